package catalog

import (
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Custom is what users and extensions have added to the language, as far as it changes what plain SQL means.
type Custom struct {
	Version   int
	Operators []ownName
	// Functions and Types hold only those that have the name of a built-in one.
	Functions, Types []ownName
	// Equalities gives the operator of each type whose default operator class is not built in, by the type's name.
	Equalities map[string]string
	// MayConvert is false if there is surely no Conversion.
	MayConvert bool

	conversions []Conversion
	implicit    [][2]uint32
	named       map[string][]namedType
}

type ownName struct {
	Schema, Name string
	// Apart marks an operator on an extension's own type, which no comparison of other types can come to mean.
	Apart bool
}

const customQuery = `SELECT current_setting('server_version_num')::int AS version,
	(SELECT json_agg(json_build_object('schema', (SELECT nspname FROM pg_namespace WHERE oid = oprnamespace), 'name', oprname,
		'apart', (SELECT count(*) > 0 FROM pg_type WHERE oid = ANY (ARRAY[oprleft, oprright]) AND oid >= 16384 AND typtype = 'b' AND typelem = 0)))
		FROM pg_operator WHERE oid >= 16384) AS operators,
	(SELECT json_agg(json_build_object('schema', (SELECT nspname FROM pg_namespace WHERE oid = p.pronamespace), 'name', proname))
		FROM pg_proc p WHERE oid >= 16384 AND (SELECT true FROM pg_proc WHERE proname = p.proname AND pronamespace = 11 LIMIT 1)) AS functions,
	(SELECT json_agg(json_build_object('schema', (SELECT nspname FROM pg_namespace WHERE oid = t.typnamespace), 'name', typname))
		FROM pg_type t WHERE oid >= 16384 AND typname = ANY (ARRAY(SELECT typname FROM pg_type WHERE oid < 10000 AND typrelid = 0))) AS types,
	(SELECT json_object_agg(format_type(opcintype, -1), (SELECT format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) FROM pg_operator
			WHERE oid = (SELECT amopopr FROM pg_amop WHERE amopfamily = opcfamily AND amoplefttype = opcintype AND amoprighttype = opcintype AND amopstrategy = 3)))
		FROM pg_opclass WHERE oid >= 16384 AND opcdefault AND opcmethod = 403) AS equalities,
	EXISTS (SELECT FROM pg_cast WHERE oid >= 16384 AND castfunc <> 0) OR EXISTS (SELECT FROM pg_constraint WHERE contypid >= 16384) AS mayconvert`

// Custom returns what has been added to the language.
func (c *Catalog) Custom() *Custom {
	if c.functions[customKey] == nil {
		c.Prefetch(nil, nil)
	}
	return c.functions[customKey][0].custom
}

// Shadowed returns the built-in names that may mean something else under a search path:
// an operator as it is, a function with "(" after it, and a type with "::" before it.
func (custom *Custom) Shadowed(path []string) map[string]bool {
	ahead := path[:max(slices.Index(path, "pg_catalog"), 0)]
	shadowed := map[string]bool{}
	for _, operator := range custom.Operators {
		if !operator.Apart && slices.Contains(path, operator.Schema) {
			shadowed[operator.Name] = true
		}
	}
	for _, f := range custom.Functions {
		if slices.Contains(path, f.Schema) {
			shadowed[f.Name+"("] = true
		}
	}
	for _, typ := range custom.Types {
		if slices.Contains(ahead, typ.Schema) {
			shadowed["::"+typ.Name] = true
		}
	}
	return shadowed
}

// ask runs a query of the catalog, in which every name is a built-in one.
func ask[T any](c *Catalog, sql string) []T {
	entries := []T{}
	neutral := server.Step{SQL: "SELECT pg_catalog.set_config('search_path', '', true)"}
	fault.Check(c.Work.Aside(neutral, decoded(sql, func(entry *T) { entries = append(entries, *entry) })))
	return entries
}

// Conversion is a cast that runs a function which is volatile or may read tables. With no Source, it is the
// check of a domain that the Target is or holds.
type Conversion struct {
	Source, Target uint32
	Calls          Calls
}

var conversionQuery = `WITH RECURSIVE direct (source, target, calls) AS (
	SELECT castsource, casttarget, ` + callsOf("ARRAY[castfunc]") + `::jsonb FROM pg_cast WHERE oid >= 16384 AND castfunc <> 0
	UNION ALL SELECT 0, contypid, ` + callsOf("ARRAY(SELECT "+calledIn("conbin::text")+")") + `::jsonb FROM pg_constraint WHERE contypid >= 16384),
reached AS (SELECT * FROM direct WHERE calls ->> 'volatile' IS NOT NULL OR calls ->> 'reads' IS NOT NULL
	UNION SELECT holder.*, calls FROM reached, LATERAL (
		SELECT source, oid FROM pg_type WHERE typbasetype = target
		UNION ALL SELECT COALESCE((SELECT typarray FROM pg_type WHERE oid = source), 0), typarray FROM pg_type WHERE oid = target AND typarray <> 0
		UNION ALL SELECT source, reltype FROM pg_attribute JOIN pg_class ON oid = attrelid WHERE source = 0 AND atttypid = target AND reltype <> 0) AS holder)
SELECT source::int8, target::int8, calls FROM reached`

// Conversions lists the casts and domains that hide a call.
func (c *Catalog) Conversions() []Conversion {
	custom := c.Custom()
	if custom.MayConvert && custom.conversions == nil {
		custom.conversions = ask[Conversion](c, conversionQuery)
	}
	return custom.conversions
}

func (c *Catalog) isImplicit(source, target uint32) bool {
	custom := c.Custom()
	if custom.implicit == nil {
		for _, cast := range ask[Conversion](c, "SELECT castsource::int8 AS source, casttarget::int8 AS target FROM pg_cast WHERE castcontext = 'i'") {
			custom.implicit = append(custom.implicit, [2]uint32{cast.Source, cast.Target})
		}
	}
	return slices.Contains(custom.implicit, [2]uint32{source, target})
}

type namedType struct {
	Schema     string
	OID, Array uint32
}

// TypeNamed returns the schema and the OID of the type, or of its array, that a search of the schemas finds. They are empty if it finds none.
func (c *Catalog) TypeNamed(schemas []string, name string, array bool) (string, uint32) {
	custom := c.Custom()
	if custom.named == nil {
		custom.named = map[string][]namedType{}
	}
	if custom.named[name] == nil {
		custom.named[name] = ask[namedType](c, fmt.Sprintf(`SELECT nspname AS schema, t.oid::int8, typarray::int8 AS array
			FROM pg_type t JOIN pg_namespace n ON n.oid = typnamespace WHERE typname = %s`, sqltext.Literal(name)))
	}
	for _, schema := range schemas {
		for _, typ := range custom.named[name] {
			if typ.Schema == schema && array {
				return schema, typ.Array
			} else if typ.Schema == schema {
				return schema, typ.OID
			}
		}
	}
	return "", 0
}
