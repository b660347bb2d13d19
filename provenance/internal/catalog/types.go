package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// TypeRef is a type with its modifier, such as numeric with (15,2).
type TypeRef struct {
	OID      uint32
	Modifier int32
}

const (
	textOID  = pgtype.TextOID
	moneyOID = 790
)

type typeEntry struct {
	TypeRef
	Name, Shown, Kind   string
	Base                TypeRef
	Element             uint32
	Fields              []TypeRef
	Collatable, Ordered bool
}

const typeQuery = `SELECT t.oid::int8, asked.modifier, pg_catalog.format_type(t.oid, asked.modifier) AS shown,
	CASE WHEN t.oid < 12000 THEN pg_catalog.format_type(t.oid, -1)
		ELSE t.typnamespace::regnamespace::text || '.' || pg_catalog.quote_ident(t.typname) END AS name,
	t.typtype AS kind, pg_catalog.json_build_object('oid', t.typbasetype::int8, 'modifier', t.typtypmod) AS base,
	CASE WHEN t.typlen = -1 THEN t.typelem::int8 ELSE 0 END AS element, t.typcollation <> 0 AS collatable,
	t.oid = ANY (SELECT opcintype FROM pg_catalog.pg_opclass WHERE opcdefault AND opcmethod = 403) AS ordered,
	CASE WHEN t.typrelid <> 0 THEN (SELECT pg_catalog.json_agg(pg_catalog.json_build_object('oid', atttypid::int8, 'modifier', atttypmod))
		FROM pg_catalog.pg_attribute WHERE attrelid = t.typrelid AND attnum > 0 AND NOT attisdropped) END AS fields
FROM (VALUES %s) AS asked (oid, modifier) JOIN pg_catalog.pg_type t ON t.oid = asked.oid::oid`

// The query runs under the user's search path, which decides how a type is shown.
var qualifiedTypeQuery = sqltext.Qualify(typeQuery, map[string]bool{"=": true, "<": true, ">": true, "<>": true, "||": true, "::text": true})

// Types describes types.
func (c *Catalog) Types(refs []TypeRef) []rule.Type {
	var missing []string
	for _, ref := range refs {
		if _, known := c.types[ref]; !known {
			missing = append(missing, fmt.Sprintf("(%d, %d)", ref.OID, ref.Modifier))
		}
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		var entries []*typeEntry
		sql := fmt.Sprintf(qualifiedTypeQuery, strings.Join(slices.Compact(missing), ", "))
		fault.Check(c.Work.Run(decoded(sql, func(entry *typeEntry) { entries = append(entries, entry) })))
		for _, entry := range entries {
			c.types[entry.TypeRef] = c.classify(entry)
		}
	}
	types := make([]rule.Type, len(refs))
	for i, ref := range refs {
		var known bool
		if types[i], known = c.types[ref]; !known {
			types[i] = rule.Type{Name: "text", Shown: "unknown", Pseudo: true} // dropped since it was used
		}
	}
	return types
}

// plainTypes have no two values that are equal and yet differ.
var plainTypes = []uint32{pgtype.BoolOID, pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.TextOID,
	pgtype.VarcharOID, pgtype.NameOID, pgtype.DateOID, pgtype.TimeOID, pgtype.TimestampOID, pgtype.TimestamptzOID,
	pgtype.UUIDOID, pgtype.OIDOID, pgtype.ByteaOID, pgtype.QCharOID, pgtype.TIDOID, moneyOID}

func (c *Catalog) classify(entry *typeEntry) rule.Type {
	if entry.Kind == "d" {
		base := c.Types([]TypeRef{entry.Base})[0]
		base.Domain = true
		return base
	}
	typ := rule.Type{OID: entry.OID, Name: entry.Name, Shown: entry.Shown, Collatable: entry.Collatable,
		Pseudo: entry.Kind == "p", Loose: entry.Kind != "e" && !slices.Contains(plainTypes, entry.OID)}
	// Anonymous records are compared as text: whether their fields have an equality shows only when it is tried.
	ordered := entry.Ordered && !typ.Pseudo || strings.Contains("erm", entry.Kind) || entry.OID == pgtype.CIDROID
	if entry.Element != 0 {
		typ.Array, ordered = true, c.Types([]TypeRef{{entry.Element, -1}})[0].Comparable()
	}
	if entry.Fields != nil {
		typ.Composite, ordered = true, !slices.ContainsFunc(c.Types(entry.Fields), func(field rule.Type) bool { return !field.Comparable() })
	}
	if ordered {
		typ.Family = typ.Name
	}
	switch entry.OID {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID:
		typ.Family, typ.Numeric = "integer", true
	case pgtype.VarcharOID:
		typ.Family = "text"
	case pgtype.NumericOID, pgtype.BPCharOID:
		typ.Loose, typ.Numeric = entry.Modifier < 0, entry.OID == pgtype.NumericOID
	case pgtype.Float4OID, pgtype.Float8OID:
		typ.Float, typ.Numeric = true, true
	case moneyOID, pgtype.OIDOID:
		typ.Numeric = true
	}
	return typ
}

// FieldTypes describes the types of a result's columns.
func (c *Catalog) FieldTypes(fields []pgconn.FieldDescription) []rule.Type {
	refs := make([]TypeRef, len(fields))
	for i, field := range fields {
		refs[i] = TypeRef{field.DataTypeOID, field.TypeModifier}
	}
	return c.Types(refs)
}

// Describe returns the names and types of a statement's columns.
func (c *Catalog) Describe(sql string) ([]string, []rule.Type) {
	description, err := c.Work.Describe(sql)
	fault.Check(err)
	fields := description.Fields
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names, c.FieldTypes(fields)
}

// ParameterTypes returns the types that a statement's $1, $2 and so on take from where they stand.
func (c *Catalog) ParameterTypes(sql string) []rule.Type {
	description, err := c.Work.Describe(sql)
	fault.Check(err)
	return c.Parameters(Function{Arguments: description.ParamOIDs})
}
