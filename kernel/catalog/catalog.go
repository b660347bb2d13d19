// Package catalog lists and describes a database's objects, for completion, Shift-Tab and psql's commands.
//
// Nothing is cached. Each look-up is one short query, so it is right after anyone's DDL, a rollback or a new search_path.
package catalog

import (
	"context"
	"fmt"
)

// Catalog runs a read-only query with text parameters. NULL comes back as "".
type Catalog func(ctx context.Context, sql string, args ...string) ([][]string, error)

// Name is an object's name with no quotes. An empty Schema means the search path.
type Name struct{ Schema, Object string }

// Entry is one object that a name could be completed to.
type Entry struct{ Name, Kind, Detail string }

const (
	relationKind = `CASE c.relkind WHEN 'r' THEN 'table' WHEN 'p' THEN 'partitioned table' WHEN 'v' THEN 'view'
		WHEN 'm' THEN 'materialized view' WHEN 'f' THEN 'foreign table' WHEN 'S' THEN 'sequence'
		WHEN 'c' THEN 'composite type' WHEN 't' THEN 'TOAST table' ELSE 'index' END`

	// searched is the schema $1, or else those of the search path.
	searched = `ANY (ARRAY(SELECT oid FROM pg_catalog.pg_namespace
		WHERE CASE $1::text WHEN '' THEN nspname = ANY (current_schemas(true)) ELSE nspname = $1 END))`
)

func (c Catalog) entries(ctx context.Context, sql string, args ...string) ([]Entry, error) {
	rows, err := c(ctx, sql, args...)
	entries := make([]Entry, len(rows))
	for i, row := range rows {
		entries[i] = Entry{row[0], row[1], row[2]}
	}
	return entries, err
}

// Relations lists the tables and views whose names start with prefix.Object, in any case.
// The system's own are left out until "pg_" or their schema is typed.
func (c Catalog) Relations(ctx context.Context, prefix Name) ([]Entry, error) {
	return c.entries(ctx, `SELECT relname, `+relationKind+`, '' FROM pg_catalog.pg_class c
		WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND relnamespace = `+searched+` AND `+startsWith("relname", "$2")+`
		AND ($1 <> '' OR starts_with($2, 'pg_') OR relnamespace <> 'pg_catalog'::regnamespace) ORDER BY relname`,
		prefix.Schema, prefix.Object)
}

// startsWith ignores case. "C" lowers only ASCII, but is several times faster, so it serves where it is enough.
func startsWith(column, parameter string) string {
	under := func(collation string) string {
		return fmt.Sprintf(`starts_with(lower(%s::text COLLATE %q), lower(%s::text COLLATE %[2]q))`, column, collation, parameter)
	}
	return fmt.Sprintf(`CASE WHEN octet_length(%[1]s::text) = length(%[1]s::text) THEN %s ELSE %s END`, parameter, under("C"), under("default"))
}

// Schemas lists the schemas whose names start with prefix.
func (c Catalog) Schemas(ctx context.Context, prefix string) ([]Entry, error) {
	return c.entries(ctx, `SELECT nspname, 'schema', '' FROM pg_catalog.pg_namespace
		WHERE `+startsWith("nspname", "$1")+` AND nspname !~ '^pg_(toast|temp)'
		AND ($1 <> '' OR nspname NOT IN ('pg_catalog', 'information_schema')) ORDER BY 1`, prefix)
}

// Functions lists the functions that start with prefix, without those that only implement an operator or a type.
func (c Catalog) Functions(ctx context.Context, prefix Name) ([]Entry, error) {
	return c.entries(ctx, `SELECT DISTINCT proname, 'function', '' FROM pg_catalog.pg_proc p
		WHERE pronamespace = `+searched+` AND `+startsWith("proname", "$2")+`
		AND NOT (proargtypes::oid[] || prorettype) && '{internal,cstring}'::regtype[]::oid[]
		AND p.oid NOT IN (SELECT objoid FROM pg_catalog.pg_description
			WHERE objoid < 16384 AND description ^@ ANY ('{implementation of,aggregate transition,aggregate final,aggregate combine}'))
		ORDER BY 1`, prefix.Schema, prefix.Object)
}

// Types lists the types that start with prefix, without arrays and tables' row types.
func (c Catalog) Types(ctx context.Context, prefix Name) ([]Entry, error) {
	return c.entries(ctx, `SELECT DISTINCT name, 'type', '' FROM pg_catalog.pg_type t,
		LATERAL (VALUES (typname::text), (CASE WHEN format_type(t.oid, NULL) ~ '^[a-z]+$' THEN format_type(t.oid, NULL) END)) spelt(name)
		WHERE typtype IN ('b', 'd', 'e', 'r', 'm') AND typcategory <> 'A' AND typnamespace = `+searched+`
		AND `+startsWith("name", "$2")+` ORDER BY 1`, prefix.Schema, prefix.Object)
}

// resolved is the relation $2 in the schema $1. Unlike to_regclass, it raises no error for a schema without USAGE.
const resolved = `(SELECT c.oid FROM pg_catalog.pg_class c WHERE relname = $2::name AND relnamespace = ` + searched + `
	AND ($1 <> '' OR pg_table_is_visible(c.oid)))`

// Columns lists a relation's columns, with their types as Detail. There are none if it does not exist.
func (c Catalog) Columns(ctx context.Context, relation Name) ([]Entry, error) {
	return c.entries(ctx, `SELECT attname, 'column', format_type(atttypid, atttypmod) FROM pg_catalog.pg_attribute
		WHERE attrelid = `+resolved+` AND attnum > 0 AND NOT attisdropped ORDER BY attnum`, relation.Schema, relation.Object)
}
