package plan

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Selection picks rows of a query by their values: the paper's R′, which may leave columns open.
// It is a set of tuples, one for each row of Rel.
type Selection struct {
	// Rel is nil where there is one tuple, of constants.
	Rel *rule.Source
	// Values has an entry for each of the first outputs. One with no Expr leaves that output open.
	Values []Value
	// Params gives the outer columns of a correlated query.
	Params map[*rule.Column]Value
	// Sure means that each tuple matches a row. Only then may joins be dropped.
	Sure bool
	// Certain means, further, that each selected row of the frame has a tuple here.
	Certain bool
	// Stored gives keys of tables further down, as RK′ does. Each tuple's keys belong to one derivation.
	Stored map[*rule.Column]Value

	// Tag links a tuple to the row that it was found for. OwnTag means that no other tuple has the same.
	Tag    *rule.Expr
	OwnTag bool

	// Trail lists the joins that led here.
	Trail []*Stage
}

// Value is what a selection says of one column.
type Value struct {
	Expr *rule.Expr
	// Varies is true if Expr reads the selection's relation.
	Varies bool
	// Strict means that = will do, because NULL is absent or should match nothing. Null means that it is always NULL.
	Strict, Null bool
	// Text means that Expr is the column's text, as for a type with no equality.
	Text bool
	// Few means that there are few tuples, so that a join need not be hashable.
	Few bool
	// Among is an array constant with all the values, which the server can push into views and shards.
	Among *rule.Expr
	// Type is set if Expr can stand in any expression for a column of that type.
	Type *rule.Type
	// Origin is the number, from 1, of the frame's column that it equals, or 0.
	Origin int
}

// match is the condition that e has the value.
func (v Value) match(e *rule.Expr, typ func() rule.Type) *rule.Expr {
	if v.Text {
		e = rule.CastTo(e, "text")
	}
	switch {
	case v.Null:
		return rule.Operator(e, " IS NULL")
	case v.Strict:
		return rule.Equals(e, v.Expr)
	case v.Few || !v.Text && (typ().Array || typ().Domain):
		return rule.Operator(e, " IS NOT DISTINCT FROM ", v.Expr)
	}
	// Arrays compare NULLs as equal, and unlike IS NOT DISTINCT FROM can be hashed. Their types must be the very same.
	value := v.Expr
	if !v.Text && typ().Family == "text" && (v.Type == nil || v.Type.OID != typ().OID) {
		e, value = rule.CastTo(e, "text"), rule.CastTo(value, "text")
	}
	return rule.Equals(rule.Call("ARRAY[", e, "]"), rule.Call("ARRAY[", value, "]"))
}

func (s *Selection) value(i int) Value {
	if i < len(s.Values) {
		return s.Values[i]
	}
	return Value{}
}

func (s *Selection) gives(i int) bool { return s.value(i).Expr != nil }

// fixes reports whether the selection gives an output by its type's own equality.
func (s *Selection) fixes(i int) bool { return s.gives(i) && !s.value(i).Text }

func every(indexes []int, holds func(int) bool) bool {
	return !slices.ContainsFunc(indexes, func(i int) bool { return !holds(i) })
}

// with returns the selection with other values.
func (s *Selection) with(values []Value) *Selection {
	changed := *s
	changed.Values = values
	return &changed
}

// unsure returns the selection without the promise that each tuple matches.
func (s *Selection) unsure() *Selection {
	changed := *s
	changed.Sure, changed.Certain = false, false
	return &changed
}

// query starts a generated query that reads the selection's relation, and then body.
func (s *Selection) query(body rule.Body) *rule.Query {
	q := &rule.Query{Generated: true, Body: body, Params: map[*rule.Column]*rule.Expr{}}
	if s.Rel != nil {
		q.Items = append([]*rule.Item{{Source: s.Rel}}, body.Items...)
	}
	for column, value := range s.Params {
		q.Params[column] = value.Expr
	}
	return q
}

// Join starts a query for the pairs of a tuple and a source's row that matches it.
func (s *Selection) Join(source *rule.Source) *rule.Query {
	body := rule.From(source)
	for i, value := range s.Values {
		if c := source.Columns[i]; value.Expr != nil {
			body.Where = append(body.Where, value.filters(c)...)
		}
	}
	return s.query(body)
}

// filters matches a column. For anything but a local table it adds the list of all values, which can be pushed down.
func (v Value) filters(c *rule.Column) []*rule.Expr {
	conditions := []*rule.Expr{v.match(c.Ref(), c.Type)}
	if table := c.Source.Table; v.Among != nil && (table == nil || table.Remote || table.Inherited) {
		conditions = append(conditions, rule.Operator(c.Ref(), " = ANY (", v.Among, ")"))
	}
	return conditions
}

// Step names a generated query as a CTE that is computed once.
func Step(name string, q *rule.Query) *rule.Source {
	q.Generated = true
	source := rule.Hide(name, q)
	source.Definition = &rule.Definition{Name: name, Materialized: true}
	return source
}

// Picked is some rows of a frame.
type Picked struct {
	Names []string
	Types []rule.Type
	// Rows is nil where they are too many to hold. Nulls may then say which columns have a NULL.
	Rows  [][]*string
	Nulls []bool
	// RoundedFloats is true if the floats' text lost digits.
	RoundedFloats bool
}

// AsText reports whether a column must be compared as text.
func (p *Picked) AsText(i int) bool {
	return !p.Types[i].Comparable() || p.RoundedFloats && (p.Types[i].Float || p.Types[i].Array)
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
// With no Rows it selects the whole result, which must not be empty.
func (p *Picked) Selection(constants bool) *Selection {
	if len(p.Names) == 0 || p.Rows == nil {
		return &Selection{Sure: true, Certain: true}
	}
	s := p.Over(Step("selected", p.Literals()), constants)
	if !slices.ContainsFunc(s.Values, func(v Value) bool { return v.Varies }) {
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

// Restored gives a column that was written as text its own type back, if that type can be read from text.
func (p *Picked) Restored(i int, e *rule.Expr) (*rule.Expr, rule.Type) {
	switch typ := p.Types[i]; {
	case !p.AsText(i):
		return e, typ
	case typ.Pseudo:
		return e, rule.Type{Name: "text", Shown: "text"}
	default:
		return rule.CastTo(e, typ.Name), typ
	}
}
