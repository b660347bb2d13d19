package catalog

import (
	"context"
	"regexp"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/cell"
)

// Pattern selects objects as psql's commands do.
type Pattern struct {
	// Text is [schema.]name, with * and ? as wildcards and SQL's rules for case and quotes. Empty selects all.
	Text string
	// System includes the system's objects even when Text is empty.
	System bool
}

// args gives regular expressions for the schema and the name, and whether system objects count.
func (p Pattern) args() []string {
	var schema, name string
	for token := range cell.Tokens(p.Text) {
		switch token.Text {
		case ".":
			schema, name = "^("+name+")$", ""
		case "*":
			name += ".*"
		case "?":
			name += "."
		case "|", "(", ")", "[", "]", "-":
			name += token.Text
		default:
			name += regexp.QuoteMeta(cell.Fold(token.Text))
		}
	}
	if name != "" {
		name = "^(" + name + ")$"
	}
	return []string{schema, name, strconv.FormatBool(p.System || p.Text != "")}
}

// matching is the condition for a Pattern's args on an object in the schema n.
func matching(name, visible string) string {
	return name + ` ~ $2::text AND CASE $1::text WHEN '' THEN ` + visible + ` ELSE n.nspname ~ $1 END
		AND ($3::boolean OR n.nspname !~ '^(pg_catalog$|pg_toast|information_schema$)')`
}

// field is one column of a list. An extra one is shown only by the command's + form.
type field struct {
	heading, sql string
	extra        bool
}

func (c Catalog) list(ctx context.Context, title string, fields []field, verbose bool, rest string, args ...string) (Listing, error) {
	return c.tabulate(ctx, title, fields, verbose, rest+" ORDER BY 1, 2", args...)
}

func (c Catalog) tabulate(ctx context.Context, title string, fields []field, verbose bool, rest string, args ...string) (Listing, error) {
	listing := Listing{Title: title}
	var selected []string
	for _, field := range fields {
		if verbose || !field.extra {
			listing.Columns, selected = append(listing.Columns, field.heading), append(selected, field.sql)
		}
	}
	var err error
	listing.Rows, err = c(ctx, "SELECT "+strings.Join(selected, ", ")+" "+rest, args...)
	return listing, err
}

// ListRelations lists the relations whose pg_class.relkind is one of the letters in kinds.
func (c Catalog) ListRelations(ctx context.Context, kinds string, pattern Pattern, verbose bool) (Listing, error) {
	fields := []field{
		{"Schema", "n.nspname", false},
		{"Name", "c.relname", false},
		{"Type", relationKind, false},
		{"Owner", "pg_get_userbyid(c.relowner)", false},
	}
	if strings.Contains(kinds, "i") {
		fields = append(fields, field{"Table", "(SELECT indrelid::regclass FROM pg_catalog.pg_index WHERE indexrelid = c.oid)", false})
	}
	fields = append(fields, field{"Size", "pg_size_pretty(pg_table_size(c.oid))", true}, field{"Comment", "obj_description(c.oid, 'pg_class')", true})
	return c.list(ctx, "Relations", fields, verbose, `FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
		WHERE strpos($4, c.relkind::text) > 0 AND `+matching("c.relname", "pg_table_is_visible(c.oid)"), append(pattern.args(), kinds)...)
}

// ListSchemas lists schemas.
func (c Catalog) ListSchemas(ctx context.Context, pattern Pattern, verbose bool) (Listing, error) {
	return c.list(ctx, "Schemas", []field{
		{"Name", "nspname", false},
		{"Owner", "pg_get_userbyid(nspowner)", false},
		{"Comment", "obj_description(oid, 'pg_namespace')", true},
	}, verbose, `FROM pg_catalog.pg_namespace n WHERE `+matching("nspname", "true")+` AND ($3 OR nspname !~ '^pg_')`, pattern.args()...)
}

// ListFunctions lists functions, aggregates and procedures.
func (c Catalog) ListFunctions(ctx context.Context, pattern Pattern, verbose bool) (Listing, error) {
	return c.list(ctx, "Functions", []field{
		{"Schema", "n.nspname", false},
		{"Name", "p.proname", false},
		{"Result", "pg_get_function_result(p.oid)", false},
		{"Arguments", "pg_get_function_arguments(p.oid)", false},
		{"Type", "CASE prokind WHEN 'a' THEN 'aggregate' WHEN 'w' THEN 'window' WHEN 'p' THEN 'procedure' ELSE 'function' END", false},
		{"Volatility", "CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END", true},
		{"Language", "(SELECT lanname FROM pg_catalog.pg_language WHERE oid = prolang)", true},
		{"Source", "prosrc", true},
		{"Comment", "obj_description(p.oid, 'pg_proc')", true},
	}, verbose, `FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
		WHERE `+matching("p.proname", "pg_function_is_visible(p.oid)"), pattern.args()...)
}

// ListDatabases lists the server's databases.
func (c Catalog) ListDatabases(ctx context.Context, pattern Pattern, verbose bool) (Listing, error) {
	return c.list(ctx, "Databases", []field{
		{"Name", "datname", false},
		{"Owner", "pg_get_userbyid(datdba)", false},
		{"Encoding", "pg_encoding_to_char(encoding)", false},
		{"Collate", "datcollate", false},
		{"Ctype", "datctype", false},
		{"Size", "CASE WHEN has_database_privilege(oid, 'CONNECT') THEN pg_size_pretty(pg_database_size(oid)) END", true},
		{"Comment", "shobj_description(oid, 'pg_database')", true},
	}, verbose, `FROM pg_catalog.pg_database WHERE datname ~ $1::text`, pattern.args()[1])
}

// ListRoles lists users and groups.
func (c Catalog) ListRoles(ctx context.Context, pattern Pattern, verbose bool) (Listing, error) {
	return c.list(ctx, "Roles", []field{
		{"Name", "rolname", false},
		{"Attributes", `concat_ws(', ', CASE WHEN rolsuper THEN 'superuser' END, CASE WHEN rolcreaterole THEN 'create role' END,
			CASE WHEN rolcreatedb THEN 'create database' END, CASE WHEN NOT rolcanlogin THEN 'cannot log in' END)`, false},
		{"Member of", "(SELECT string_agg(roleid::regrole::text, ', ') FROM pg_catalog.pg_auth_members WHERE member = r.oid)", false},
		{"Comment", "shobj_description(oid, 'pg_authid')", true},
	}, verbose, `FROM pg_catalog.pg_roles r WHERE rolname ~ $1::text AND ($2::boolean OR rolname !~ '^pg_')`, pattern.args()[1:]...)
}
