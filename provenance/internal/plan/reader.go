package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// reader reads from the kept part of a join: directly, or from a CTE that computes it once.
type reader struct {
	*join
	kept   *deps.Kept
	stored *rule.Source
	// large means that the join is expected to have many more rows than are shown.
	large bool
}

// store returns a reader whose CTE gains a column for each expression that is read.
func (j *join) store(kept *deps.Kept) reader {
	return reader{join: j, kept: kept, stored: j.named("joined", j.sel.query(j.body(kept)))}
}

func (p *planner) named(name string, q *rule.Query) *rule.Source {
	source := Step(name, q)
	if p.inline {
		source.Definition = nil
	}
	return source
}

// column returns a column of a generated source that holds e, adding one if need be.
func column(source *rule.Source, name string, e *rule.Expr) *rule.Expr {
	i := slices.IndexFunc(source.Query.Out, func(out *rule.Output) bool {
		return out.Expr == e || e.Op == rule.Ref && out.Expr.Column == e.Column
	})
	if i < 0 {
		i = source.Query.Add(name, e)
		source.Extend()
	}
	return source.Columns[i].Ref()
}

func nameOf(c *rule.Column) string {
	if c.Index < 0 {
		return c.Source.Alias + "_row"
	}
	return c.Name
}

// reached is the condition that a row of the join has a row at the end of the edge, or nil if all have.
func (j *join) reached(e *edge) *rule.Expr {
	present := j.block.body.Presence(e.place)
	switch {
	case present == nil:
		return e.guard
	case e.guard == nil:
		return rule.AllOf(present...)
	}
	return rule.When(rule.AllOf(present...), e.guard, no)
}

// fill makes q, whose outputs are expressions over the join, read the join's rows that reach the edge.
func (r reader) fill(q *rule.Query, e *edge) {
	if r.stored == nil {
		body := r.body(r.kept)
		body = body.Matched(e.place)
		if guard := e.guard; guard != nil {
			if r.Careful && len(body.Where) > 0 {
				guard = rule.When(rule.AllOf(body.Where...), guard, no)
			}
			body.Where = append(body.Where, guard)
		}
		read := r.sel.query(body)
		q.Body, q.Params = read.Body, read.Params
		return
	}
	q.Body = rule.From(r.stored)
	for _, out := range q.Out {
		out.Expr = column(r.stored, out.Name, out.Expr)
	}
	for i, key := range q.DistinctOn {
		q.DistinctOn[i] = column(r.stored, "key", key)
	}
	if reached := r.reached(e); reached != nil {
		q.Where = []*rule.Expr{column(r.stored, "reached", reached)}
	}
}

// selection computes the selection at the end of an edge. With constants, a column that has one value stays a constant.
func (r reader) selection(e *edge, columns []*rule.Column, constants bool) *Selection {
	sel := r.draft(e, columns, constants)
	sel.Trail = r.stage(r.kept)
	if r.sel.Tag != nil {
		sel.Tag = column(sel.Rel, "row_number", r.sel.Tag)
	}
	r.distinct(sel.Rel.Query)
	r.fill(sel.Rel.Query, e)
	return sel
}

// draft makes a selection whose relation has its outputs, as expressions over the join, but no FROM yet.
func (j *join) draft(e *edge, columns []*rule.Column, constants bool) *Selection {
	name := "outer_rows"
	if e.source != nil {
		name = "selected_" + e.source.Alias
	}
	sel := &Selection{Rel: j.named(name, &rule.Query{}), Params: map[*rule.Column]Value{}, Sure: e.source != nil || e.always}
	sel.Certain = sel.Sure && j.reaches(e)
	if e.inner != nil {
		for _, param := range j.freeOf(e.inner) {
			value, known := j.exactValueOf(param)
			if !known || value.Varies {
				value = j.computed(sel.Rel, param)
				if !param.Type().Identical() {
					sel.Rel.Query.Exact = append(sel.Rel.Query.Exact, param)
				}
			}
			sel.Params[param] = value
		}
	}
	for _, c := range columns {
		value, known := j.valueOf(c)
		switch {
		case known && constants && !value.Varies:
		case c.Type().Comparable():
			value = j.computed(sel.Rel, c)
		default:
			value = Value{Expr: column(sel.Rel, c.Name, rule.CastTo(c.Ref(), "text")), Varies: true, Text: true}
		}
		sel.Values = append(sel.Values, make([]Value, max(0, c.Index+1-len(sel.Values)))...)
		sel.Values[c.Index] = value
	}
	return sel
}

// computed carries a column into a selection's relation, with all that is known of it.
func (j *join) computed(rel *rule.Source, c *rule.Column) Value {
	known, _ := j.valueOf(c)
	value := Value{Expr: column(rel, nameOf(c), c.Ref()), Varies: true, Type: new(c.Type()), Among: known.Among, Origin: known.Origin}
	variable := j.graph.Lookup(c)
	value.Strict = variable != nil && (len(variable.Members) > 1 || known.Strict) || c.NotNull && j.block.body.Joins(c.Source)
	return value
}

// distinct removes a selection's repeated tuples. An outer column's values stay apart unless they are identical.
func (p *planner) distinct(q *rule.Query) {
	keys, plain := identifying(q)
	switch {
	case p.inline: // the recursion's UNION does it, and without it the server can flatten the subquery
	case len(keys) == 0:
		q.Limit = rule.Constant("1", "integer")
	case plain:
		q.Distinct = true
	default:
		q.DistinctOn = keys
	}
}

// identifying returns sortable expressions that tell a draft's tuples apart, and whether those are just its outputs.
func identifying(q *rule.Query) (keys []*rule.Expr, plain bool) {
	for _, e := range q.Exprs() {
		if !slices.Contains(q.Exact, e.Column) || e.Column.Type().Comparable() {
			keys = append(keys, e)
		}
	}
	for _, c := range q.Exact {
		keys = append(keys, rule.CastTo(c.Ref(), "text"))
	}
	return keys, len(q.Exact) == 0
}
