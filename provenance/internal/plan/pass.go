package plan

import (
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// The check that the selected rows are still in the result must compute them again, and so must read the very rows
// that are their provenance. A pass reads those once for both: it is a CTE of one block's whole join, cut down by the
// selection, from which the tables' rows are taken, and which stands in for that block in the check.

// need says what the check needs of a query, given a selection on it.
type need int

const (
	// The check reads rows that the selection does not match, as under a LIMIT or a window; or there is no check.
	needsMore need = iota
	needsOne       // only matching rows, and perhaps just the first
	needsAll       // only matching rows, but all of them, since they are aggregated
)

// passes collects the passes of one plan.
type passes struct {
	root *Selection
	// standIns gives, for a query, one with just its matching rows, which reads a pass.
	standIns map[*rule.Query]*rule.Query
	steps    []*rule.Source
}

// sharesCheck reports whether the result would be the same if its parts were computed in another order.
func (t *Tree) sharesCheck() bool {
	outermost := map[*rule.Query]bool{}
	for q := t.Root; q != nil && len(q.Items) == 1 && q.Input() != nil; q = q.Input().Query {
		if outermost[q] = true; q.Where != nil || q.Kind == rule.Group {
			break
		}
		outermost[q.Input().Query] = true
	}
	same := true
	t.Root.Walk(func(q *rule.Query) {
		same = same && q.Volatility() == "" && (q == t.Root || !deps.Arbitrary(q))
		for i := range q.Out {
			// The check allows for rounding in the result's own sums.
			same = same && (deps.UnrepeatableOutput(q, i) == "" || outermost[q] && isFraction(q.Type(i)))
		}
	})
	return same
}

// servesCheck reports whether the join, kept whole, has each row that the check needs of it exactly once.
func (j *join) servesCheck() bool {
	if j.passes == nil || j.sel.need == needsMore || j.sel.Stored != nil || slices.ContainsFunc(j.sel.Values, func(v Value) bool { return v.Text }) {
		return false
	}
	root := j.passes.root
	tellsApart := func(i int) bool {
		return root.fixes(i) && (!root.Values[i].Varies || slices.ContainsFunc(j.sel.Values, func(v Value) bool { return v.Expr != nil && v.Origin == i+1 }))
	}
	return j.sel.Rel == nil || j.sel.Rel == root.Rel && deps.Covered(j.Root, tellsApart)
}

// pass returns a reader of the block's whole join, if the check can share it. Largest is the most that an edge needs anyway.
func (j *join) pass(largest reader) (reader, bool) {
	q, all := j.block.query, j.graph.KeepAll()
	if q == nil || j.block.body != &q.Body || !j.servesCheck() || len(j.freeOf(q)) > 0 || !canRebase(q) {
		return reader{}, false
	}
	if j.sel.need == needsOne && !largest.kept.Covers(all) {
		return reader{}, false
	}
	// Scanning one table twice is quicker than keeping millions of its rows.
	const tooMany = 200
	if len(j.graph.Atoms) == 1 && j.Many > 0 && largest.hasOver(tooMany*j.Many) {
		return reader{}, false
	}
	r := j.store(all)
	j.passes.standIns[q], j.passes.steps = rebased(q, r.stored), append(j.passes.steps, r.stored)
	return r, true
}

// passOver is pass for a query that must be computed whole in order to find its matching rows.
func (j *join) passOver(source *rule.Source) reader {
	q, all := source.Query, j.graph.KeepAll()
	if q.Generated || q.Kind != rule.Group || !j.servesCheck() || len(j.freeOf(q)) > 0 {
		return reader{join: j, kept: all}
	}
	r := j.store(all)
	j.passes.standIns[q] = rebased(rule.Select(rule.Rule, source), r.stored)
	return r
}

// ownColumns lists the columns of a query's own sources that it reads outside its FROM and WHERE.
func ownColumns(q *rule.Query) []*rule.Column {
	sources := q.Sources()
	outside := &rule.Query{Out: q.Out, DistinctOn: q.DistinctOn, Order: q.Order, Params: q.Params}
	return slices.DeleteFunc(outside.Free(), func(c *rule.Column) bool { return !slices.Contains(sources, c.Source) })
}

// canRebase reports whether a user's query means the same as a generated one over other sources.
func canRebase(q *rule.Query) bool {
	if q.Kind != rule.Rule && q.Kind != rule.Group || q.Sets != nil || q.Generated {
		return false
	}
	for i, out := range q.Out {
		if q.Kind == rule.Group && out.Expr.Op != rule.Aggregate && (out.Expr.Has(rule.Subquery) || out.Expr.Has(rule.Grouping) || !q.Type(i).Comparable()) {
			return false
		}
	}
	all := slices.Concat(q.Exprs(), q.Conditions())
	for _, item := range q.Items {
		all = append(all, rule.Refs(item.Free())...)
	}
	return !slices.ContainsFunc(rule.Reads(all...), func(c *rule.Column) bool { return c.Index < 0 })
}

// generatedCopy returns a copy of a query whose sources and expressions can be swapped.
func generatedCopy(q *rule.Query) *rule.Query {
	copied := *q
	copied.Generated, copied.GroupBy, copied.Params = true, nil, map[*rule.Column]*rule.Expr{}
	copied.Items, copied.Where, copied.Out = slices.Clone(q.Items), slices.Clone(q.Where), nil
	maps.Copy(copied.Params, q.Params)
	for _, out := range q.Out {
		copied.Out = append(copied.Out, new(*out))
	}
	return &copied
}

// rebased returns q over a generated source that holds its body's rows.
func rebased(q *rule.Query, rows *rule.Source) *rule.Query {
	over := generatedCopy(q)
	over.Body = rule.From(rows)
	for _, c := range ownColumns(q) {
		over.Params[c] = column(rows, nameOf(c), c.Ref())
	}
	return over
}

// substitute returns q with the stand-ins below it in place, or q itself if it can use none.
func (p *passes) substitute(q *rule.Query) *rule.Query {
	if standIn := p.standIns[q]; standIn != nil {
		return p.substituteIn(standIn)
	}
	if len(p.standIns) == 0 || !canRebase(q) {
		return q
	}
	return p.substituteIn(q)
}

func (p *passes) substituteIn(q *rule.Query) *rule.Query {
	copied, changed := generatedCopy(q), false
	for i, item := range q.Items {
		source := item.Source
		if source == nil || source.Query == nil || source.Self {
			continue
		}
		if inner := p.substitute(source.Query); inner != source.Query {
			swapped := rule.Hide(source.Alias, inner)
			copied.Items[i], changed = &rule.Item{Source: swapped}, true
			for _, c := range source.Columns {
				copied.Params[c] = swapped.Columns[c.Index].Ref()
			}
		}
	}
	swap := func(e *rule.Expr) *rule.Expr {
		if e.Sub == nil || len(e.Args) > 0 {
			return nil
		}
		sub := *e.Sub
		if sub.Query = p.substitute(e.Sub.Query); sub.Query == e.Sub.Query {
			return e
		}
		swapped := *e
		swapped.Sub, changed = &sub, true
		return &swapped
	}
	for i, condition := range q.Where {
		copied.Where[i] = condition.Replace(swap)
	}
	for _, out := range copied.Out {
		out.Expr = out.Expr.Replace(swap)
	}
	if !changed {
		return q
	}
	return copied
}

// check finishes the passes, each of which may read those below it, and returns the check.
func (p *passes) check(t *Tree) *rule.Query {
	for _, step := range p.steps {
		*step.Query = *p.substituteIn(step.Query)
	}
	result := t.checked(p.root)
	return check(result, p.substitute(result), p.root, false)
}
