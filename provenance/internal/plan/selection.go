package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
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

	need need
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
		return rule.Operator(e, typ().NullTest(true))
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

// needing returns the selection with what the check needs of its query.
func (s *Selection) needing(need need) *Selection {
	changed := *s
	changed.need = need
	return &changed
}

// detached returns the selection as one tuple, for rows that are the same for every selected row of the frame.
func (s *Selection) detached() *Selection {
	changed := *s
	changed.Rel, changed.Tag, changed.OwnTag = nil, nil, false
	return &changed
}

func varies(values ...Value) bool {
	return slices.ContainsFunc(values, func(v Value) bool { return v.Varies })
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
			body.Where = append(body.Where, value.pushed(c)...)
		}
	}
	return s.query(body)
}

// filters matches a column. For anything but a local table it adds the list of all values, which can be pushed down.
func (v Value) filters(c *rule.Column) []*rule.Expr {
	conditions := []*rule.Expr{v.match(c.Ref(), c.Type)}
	if table := c.Source.Table; v.Among != nil && (table == nil || table.Remote || table.Inherited) {
		conditions = append(conditions, v.among(c))
	}
	return conditions
}

func (v Value) among(c *rule.Column) *rule.Expr {
	return rule.Operator(c.Ref(), " = ANY (", v.Among, ")")
}

// Step names a generated query as a CTE that is computed once.
func Step(name string, q *rule.Query) *rule.Source {
	q.Generated = true
	source := rule.Hide(name, q)
	source.Definition = &rule.Definition{Name: name, Materialized: true}
	return source
}
