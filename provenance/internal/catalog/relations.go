package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Relation is a table or a view, as the current role sees it.
type Relation struct {
	Asked        Name
	Schema, Name string
	OID          uint32
	Kind         string
	Rows         float64
	// Readable is true if the role may read the whole relation.
	Readable bool
	// Policed is true if it has row security, and Filtered if that applies to the role.
	Policed, Filtered bool
	Children          bool
	// Members holds its OID, and those of its partitions and children at any depth.
	Members []uint32
	// Parts holds the relations that define the composite types in its columns, at any depth.
	Parts []uint32
	// Versions holds the xmin of each catalog row that decides what reading it gives.
	Versions []uint32
	// Keepers names what keeps the rows of its members. See Trust.
	Keepers []string
	// Definition is a view's query. RunsAsUser is true if it runs with the role's own rights.
	Definition string
	RunsAsUser bool
	Columns    []Column
	Indexes    []index
}

// Column is a column of a relation.
type Column struct {
	TypeRef
	Number            int
	Name, Collation   string
	NotNull, Readable bool
	Inexact           bool
}

type index struct {
	Columns []int
	Unique  bool
}

const relationQuery = `SELECT json_build_object('schema', asked.schema, 'name', asked.name) AS asked,
	CASE WHEN c.relpersistence = 't' THEN 'pg_temp' ELSE n.nspname END AS schema, c.relname AS name,
	c.oid::int8, c.relkind AS kind, c.reltuples AS rows, has_table_privilege(c.oid, 'SELECT') AND usable AS readable,
	c.relrowsecurity AS policed, row_security_active(c.oid) AS filtered,
	c.relhassubclass AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) AS children,
	members::int8[], parts::int8[], ` + keepersQuery + ` AS keepers,
	ARRAY(SELECT DISTINCT xmin::text::int8 FROM (SELECT xmin FROM pg_class WHERE oid = ANY (members)
		UNION ALL SELECT n.xmin UNION ALL SELECT xmin FROM pg_attribute WHERE attrelid = ANY (c.oid || parts) UNION ALL SELECT xmin FROM pg_attrdef WHERE adrelid = c.oid
		UNION ALL SELECT xmin FROM pg_rewrite WHERE ev_class = c.oid UNION ALL SELECT xmin FROM pg_inherits WHERE inhparent = ANY (members)
		UNION ALL SELECT xmin FROM pg_enum WHERE c.relkind = 'v' OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND atttypid >= 16384)
		) AS definition) AS versions,
	CASE WHEN c.relkind = 'v' THEN pg_get_viewdef(c.oid) ELSE '' END AS definition,
	pg_get_userbyid(c.relowner) = current_user OR c.reloptions::text ~* 'security_invoker=(t|y|on|1)' AS runsasuser,
	(SELECT json_agg(json_build_object('number', attnum, 'name', attname, 'oid', atttypid::int8, 'modifier', atttypmod,
			'notnull', attnotnull AND NOT EXISTS (SELECT FROM pg_constraint
				WHERE conrelid = c.oid AND contype = 'n' AND NOT convalidated AND attnum = ANY (conkey)),
			'readable', has_column_privilege(c.oid, attnum, 'SELECT') AND usable,
			'collation', CASE WHEN attcollation NOT IN (0, 100) THEN attcollation::regcollation::text END,
			'inexact', (SELECT NOT collisdeterministic FROM pg_collation WHERE oid = attcollation)) ORDER BY attnum)
		FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) AS columns,
	(SELECT json_agg(json_build_object('columns', (indkey::int2[])[0:indnkeyatts - 1],
			'unique', indisunique AND indimmediate AND NOT indisexclusion AND NOT EXISTS (
				SELECT FROM generate_series(0, indnkeyatts - 1) AS k
				WHERE NOT (SELECT opcdefault FROM pg_opclass WHERE oid = indclass[k])
					OR indcollation[k] <> (SELECT attcollation FROM pg_attribute WHERE attrelid = c.oid AND attnum = indkey[k])))
			ORDER BY indisprimary DESC, indnkeyatts, indexrelid)
		FROM pg_index WHERE indrelid = c.oid AND indisvalid AND indpred IS NULL AND indexprs IS NULL) AS indexes
FROM (VALUES %s) AS asked (schema, name) JOIN pg_class c ON c.relname = asked.name::name
JOIN pg_namespace n ON n.oid = c.relnamespace, has_schema_privilege(n.oid, 'USAGE') AS usable,
	LATERAL (WITH RECURSIVE tree (oid) AS (SELECT c.oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = tree.oid)
		SELECT array_agg(oid) AS members FROM tree) AS family,
	LATERAL (WITH RECURSIVE held (type, part) AS (SELECT atttypid, 0::oid FROM pg_attribute WHERE attrelid = c.oid AND atttypid >= 16384
		UNION SELECT unnest(ARRAY[typelem, typbasetype] || ARRAY(SELECT atttypid FROM pg_attribute WHERE attrelid = typrelid AND attnum > 0)), typrelid
			FROM held JOIN pg_type ON oid = type WHERE type >= 16384)
		SELECT array_agg(DISTINCT part) FILTER (WHERE part <> 0) AS parts FROM held) AS composites
WHERE n.nspname = asked.schema OR asked.schema = '' AND pg_table_is_visible(c.oid)
	OR asked.schema = 'pg_temp' AND n.oid = pg_my_temp_schema()`

func (c *Catalog) relationSteps(names []Name, found *[]*Relation) []server.Step {
	var missing []string
	for _, name := range names {
		if c.relations[name] == nil {
			missing = append(missing, "("+sqltext.Literal(name.Schema)+", "+sqltext.Literal(name.Name)+")")
		}
	}
	if len(missing) == 0 {
		return nil
	}
	slices.Sort(missing)
	sql := fmt.Sprintf(relationQuery, strings.Join(slices.Compact(missing), ", "))
	return []server.Step{decoded(sql, func(relation *Relation) { *found = append(*found, relation) })}
}

// Relation returns a relation, or nil. With no schema, the name is that of a temporary or built-in one.
func (c *Catalog) Relation(name Name) *Relation {
	c.Prefetch([]Name{name}, nil)
	if relation := c.relations[name]; relation != nil {
		c.read[relation] = true
	}
	return c.relations[name]
}

// Source makes an occurrence of a relation that is not traced further. Only leaves out its children.
func (c *Catalog) Source(r *Relation, only bool) *rule.Source {
	trust := r.Trust()
	table := &rule.Table{Schema: r.Schema, Name: r.Name, Only: only, Rows: r.Rows, Remote: !trust.Snapshot, Inherited: r.Children && !only}
	if r.Distributed() {
		table.Rows = -1
	}
	table.Stored = r.Readable && trust.Rows
	// An inheritance child is not held to its parent's constraints.
	enforced := trust.Constraints && (r.Kind != "r" || !table.Inherited)
	source := &rule.Source{Alias: r.Name, Table: table}
	position := map[int]int{}
	table.Signature = fmt.Sprint(r.OID)
	for i, column := range r.Columns {
		typ := c.Types([]TypeRef{column.TypeRef})[0]
		typ.Collation, typ.Inexact = column.Collation, column.Inexact
		added := source.AddColumn(column.Name, typ)
		added.NotNull, added.Denied = column.NotNull && enforced, !column.Readable
		table.Columns = append(table.Columns, column.Name)
		position[column.Number] = i
		table.Signature += fmt.Sprint(" ", column.Number)
	}
	for _, index := range r.Indexes {
		key := make([]int, len(index.Columns))
		for i, number := range index.Columns {
			key[i] = position[number]
		}
		table.Indexed = append(table.Indexed, key[0])
		unfit := func(column *rule.Column) bool { return !column.NotNull || column.Denied || !column.Type().Comparable() }
		if index.Unique && !slices.ContainsFunc(source.Pick(key), unfit) {
			table.Keys = append(table.Keys, key)
		}
	}
	return source
}
