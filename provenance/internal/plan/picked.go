package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Picked is some rows of a frame.
type Picked struct {
	Names []string
	Types []rule.Type
	// Rows is nil where they are too many to hold. Nulls may then say which columns have a NULL.
	Rows  [][]*string
	Nulls []bool
	// Sent, if not nil, is a relation whose first columns hold the rows that are too many.
	Sent *rule.Source
	// RoundedFloats is true if the floats' text lost digits. NamedZones is true if times have a zone's
	// abbreviation for an offset: IST may be read back as India's, Ireland's or Israel's.
	RoundedFloats, NamedZones bool
}

// AsText reports whether a column must be compared as text.
func (p *Picked) AsText(i int) bool {
	typ := p.Types[i]
	zoned := strings.HasPrefix(typ.Name, "timestamp with time zone") || strings.HasPrefix(typ.Name, "tstz")
	return !typ.Comparable() || p.RoundedFloats && (typ.Float || typ.Array) || p.NamedZones && zoned
}

// TypeName is the type that a column's values are written as.
func (p *Picked) TypeName(i int) string {
	if p.AsText(i) {
		return "text"
	}
	return p.Types[i].Name
}

// Literals returns the rows as a VALUES query.
func (p *Picked) Literals() *rule.Query {
	q := &rule.Query{Kind: rule.Values, Generated: true}
	for _, name := range p.Names {
		q.Add(name, nil)
	}
	for n, row := range p.Rows {
		exprs := make([]*rule.Expr, len(row))
		for i, value := range row {
			if exprs[i] = rule.Typed(value, p.TypeName(i)); n > 0 {
				exprs[i] = exprs[i].Args[0] // the first row settles the types
			}
		}
		q.Rows = append(q.Rows, exprs)
	}
	return q
}

// Selection selects the rows. With constants, a column that has one value is written as that value,
// so that the server can push it down; without, all comes from a relation, as in the paper.
// With no Rows and none Sent it selects the whole result, which must not be empty.
func (p *Picked) Selection(constants bool) *Selection {
	if p.Sent != nil && len(p.Names) > 0 {
		return p.Over(p.Sent, constants)
	}
	if len(p.Names) == 0 || p.Rows == nil {
		return &Selection{Sure: true, Certain: true}
	}
	s := p.Over(Step("selected", p.Literals()), constants)
	if !varies(s.Values...) {
		s.Rel = nil
	}
	return s
}

// Over selects the rows through a relation whose first columns hold them.
func (p *Picked) Over(rel *rule.Source, constants bool) *Selection {
	const few, mostAmong = 20, 1000
	s := &Selection{Rel: rel, Sure: true, Certain: true}
	for i := range p.Names {
		values, nulls := p.distinct(i)
		if p.Rows == nil {
			nulls = p.Nulls == nil || p.Nulls[i]
		}
		v := Value{Expr: rel.Columns[i].Ref(), Varies: true, Text: p.AsText(i), Few: p.Rows != nil && len(p.Rows) <= few, Origin: i + 1,
			Strict: !nulls, Null: p.Rows != nil && len(values) == 0}
		if !v.Text {
			v.Type = &p.Types[i]
		}
		switch {
		case !constants || len(p.Rows) == 0:
		case v.Null || len(values) == 1 && !nulls:
			v.Expr, v.Varies = rule.Typed(p.Rows[0][i], p.TypeName(i)), false
		case !nulls && !v.Text && !p.Types[i].Array && len(values) <= mostAmong:
			v.Among = rule.CastTo(rule.Constant(sqltext.Array(values), ""), p.TypeName(i)+"[]")
		}
		s.Values = append(s.Values, v)
	}
	return s
}

// Holds returns conditions that each column has one of the rows' values, as far as a constant can say so.
func (p *Picked) Holds(columns []*rule.Column) (conditions []*rule.Expr) {
	for i, value := range p.Selection(true).Values {
		if !value.Varies {
			conditions = append(conditions, value.match(columns[i].Ref(), columns[i].Type))
		} else if value.Among != nil {
			conditions = append(conditions, value.among(columns[i]))
		}
	}
	return conditions
}

func (p *Picked) distinct(column int) (values []string, nulls bool) {
	for _, row := range p.Rows {
		if row[column] == nil {
			nulls = true
		} else {
			values = append(values, *row[column])
		}
	}
	slices.Sort(values)
	return slices.Compact(values), nulls
}

// Numbered is Literals with a last column that counts the rows from first.
func (p *Picked) Numbered(first int) *rule.Query {
	q := p.Literals()
	q.Add("row_number", nil)
	for n := range q.Rows {
		q.Rows[n] = append(q.Rows[n], rule.Constant(strconv.Itoa(first+n), "integer"))
	}
	return q
}

// Restored gives a column its collation back, and if it was written as text, its own type too, where that can be read from text.
func (p *Picked) Restored(i int, e *rule.Expr) (*rule.Expr, rule.Type) {
	typ := p.Types[i]
	switch {
	case !p.AsText(i):
	case typ.Pseudo:
		return e, rule.Type{Name: "text", Shown: "text"}
	case typ.Name == "timestamp with time zone":
		// An abbreviation that reads back as another zone's is left out, since the session's zone is the right one.
		read := rule.CastTo(e, typ.Name)
		e = rule.When(rule.Equals(rule.CastTo(read, "text"), e), read, rule.CastTo(rule.CastTo(e, "timestamp"), typ.Name))
	default:
		e = rule.CastTo(e, typ.Name)
	}
	if typ.Collatable && typ.Collation != "" {
		e = rule.Operator(e, " COLLATE "+typ.Collation)
	}
	return e, typ
}
