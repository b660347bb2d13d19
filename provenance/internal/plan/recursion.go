package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// closure selects a recursive query's rows on every derivation of the selected ones. It is itself a recursive
// query, which steps from each row to those that it was made from. Its UNION ends cycles.
func (p *planner) closure(q *rule.Query, sel *Selection) *Selection {
	self, all := selfOf(q), rule.Indexes(len(q.Out))
	whole := rule.Hide(self.Alias, q)
	whole.Definition = self.Definition
	start := p.resolveSource(whole, sel, all, false)

	// Both branches cast, since a recursive query's must agree on each type's modifier too.
	typed := func(i int, value Value) *rule.Expr {
		if start.Values[i].Text {
			return rule.CastTo(value.Expr, "text")
		}
		return rule.CastTo(value.Expr, q.Type(i).Name)
	}
	closure := &rule.Query{Kind: rule.Recursive, Operator: "UNION"}
	first := start.query(rule.Body{})
	for _, c := range start.Rel.Columns {
		closure.Add(c.Name, nil)
		first.Add(c.Name, c.Ref())
	}
	for i, value := range start.Values {
		first.Out[value.Expr.Column.Index].Expr = typed(i, value)
	}
	result := p.named("ancestors", closure)
	previous := rule.Hide("child", closure)
	previous.Self = true

	var parents *Selection
	inner := p.planner(p.Options, map[*rule.Source]bool{self: true})
	inner.inline, inner.Share = true, false
	child := start.movedTo(previous, false).unsure()
	child.Rel, child.Tag = nil, nil
	inner.walk(inner.expand(q.Branches[1], child), func(r reader, e *edge) { parents = r.selection(e, self.Columns, false) })
	if parents == nil {
		return start
	}
	next := &rule.Query{Generated: true, Body: rule.From(previous, parents.Rel)}
	for _, c := range previous.Columns {
		next.Add(c.Name, c.Ref())
	}
	for i, value := range start.Values {
		next.Out[value.Expr.Column.Index].Expr = typed(i, parents.Values[i])
	}
	closure.Branches = []*rule.Query{first, next}
	return start.movedTo(result, true)
}

func selfOf(q *rule.Query) (self *rule.Source) {
	q.Walk(func(inner *rule.Query) {
		if i := slices.IndexFunc(inner.Sources(), func(s *rule.Source) bool { return s.Self && s.Query == q }); i >= 0 {
			self = inner.Sources()[i]
		}
	})
	return self
}

// movedTo returns a selection that reads the same positions of another relation, and knows nothing more of their values.
func (s *Selection) movedTo(rel *rule.Source, varies bool) *Selection {
	move := func(value Value) Value {
		if !value.Varies {
			return value
		}
		return Value{Expr: rel.Columns[value.Expr.Column.Index].Ref(), Varies: varies, Text: value.Text}
	}
	moved := &Selection{Rel: rel, Params: map[*rule.Column]Value{}, Sure: true, Trail: s.Trail}
	for _, value := range s.Values {
		moved.Values = append(moved.Values, move(value))
	}
	for param, value := range s.Params {
		moved.Params[param] = move(value)
	}
	if s.Tag != nil {
		moved.Tag = rel.Columns[s.Tag.Column.Index].Ref()
	}
	return moved
}

// Endless returns a query for each recursion that only a LIMIT may stop, with a row if it has more than most rows.
func (t *Tree) Endless(most string) []*rule.Query {
	var probes []*rule.Query
	seen := map[*rule.Query]bool{}
	t.Root.Walk(func(top *rule.Query) {
		if top.Limit == nil || top.Order != nil {
			return
		}
		top.Walk(func(q *rule.Query) {
			if q.Kind == rule.Recursive && !seen[q] && q.Volatile == "" && len(t.freeOf(q)) == 0 {
				seen[q] = true
				probes = append(probes, overflow(q, most))
			}
		})
	})
	return probes
}

// overflow has a row if q has more than most rows, or 100 bytes for each of those. A row that holds its path grows with each round.
func overflow(q *rule.Query, most string) *rule.Query {
	rows := rule.Hide("recursion", q)
	soFar := func(call *rule.Expr) *rule.Expr {
		return rule.CallOver(call, nil, nil, rule.Call("ROWS UNBOUNDED PRECEDING"))
	}
	sizes := &rule.Query{Generated: true, Body: rule.From(rows)}
	sizes.Add("count", soFar(rule.Call("count(*)")))
	sizes.Add("bytes", soFar(rule.Call("sum(pg_column_size(ROW(", rule.Refs(rows.Pick(repeatable(rows.Columns))), ")))")))
	sized := rule.Hide("sizes", sizes)
	probe := &rule.Query{Generated: true, Body: rule.From(sized), Limit: rule.Constant("1", "integer")}
	probe.Where = []*rule.Expr{rule.AnyOf(rule.Operator(sized.Columns[0].Ref(), " > "+most), rule.Operator(sized.Columns[1].Ref(), " > "+most+"00"))}
	return probe
}
