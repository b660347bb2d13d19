package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// PicksByKey reports whether a selection on the result gives a key of it, so that no other value decides which rows are meant.
func (t *Tree) PicksByKey(sel *Selection) bool { return picksByKey(t.Root, sel) }

// picksByKey reports whether a selection picks rows of q by a key that is the same on every run.
func picksByKey(q *rule.Query, sel *Selection) bool {
	return deps.Covered(q, func(i int) bool { return sel.fixes(i) && deps.UnrepeatableOutput(q, i) == "" })
}

// withoutUnrepeatable leaves open the values that may come out otherwise, as a sum of floats may, where a key picks the rows without them.
// Algorithm 1 drops those tests by itself.
func (p *planner) withoutUnrepeatable(q *rule.Query, sel *Selection) *Selection {
	if !sel.Sure || p.Mode != Naive && !p.Careful {
		return sel
	}
	values, found := slices.Clone(sel.Values), false
	for i := range min(len(values), len(q.Out)) {
		if sel.gives(i) && deps.UnrepeatableOutput(q, i) != "" {
			values[i], found = Value{}, true
		}
	}
	// A DISTINCT ON among ties has a key too, but only the other values say which of the tied rows it took.
	if found {
		q.Walk(func(inner *rule.Query) { found = found && (inner.DistinctOn == nil || !deps.Arbitrary(inner)) })
	}
	if !found || !picksByKey(q, sel) {
		return sel
	}
	return sel.with(values)
}

// bundled turns most of a long list of equalities with the selection into one plain condition. The server's planner would
// try each as the first key of a merge join, in every order of the joins. Those on keys and joined columns stay as they are.
func (j *join) bundled(conditions []*rule.Expr) []*rule.Expr {
	const many, kept = 24, 8
	var matches, rest []*rule.Expr
	for _, condition := range conditions {
		if condition.Op == rule.Equal && slices.ContainsFunc(rule.Reads(condition.Args[1]), func(c *rule.Column) bool { return c.Source == j.sel.Rel }) {
			matches = append(matches, condition)
		} else {
			rest = append(rest, condition)
		}
	}
	if len(matches) <= many {
		return conditions
	}
	var bundle []*rule.Expr
	for i, match := range matches {
		if i < kept || j.isJoinKey(match.Args[0].Column) {
			rest = append(rest, match)
		} else {
			bundle = append(bundle, match)
		}
	}
	return append(rest, rule.Operator(rule.AllOf(bundle...), " IS TRUE"))
}

func (j *join) isJoinKey(c *rule.Column) bool {
	if c == nil {
		return false
	}
	variable := j.graph.Lookup(c)
	return variable != nil && len(variable.Members) > 1 ||
		slices.ContainsFunc(deps.SourceKeys(c.Source), func(key []int) bool { return slices.Contains(key, c.Index) })
}
