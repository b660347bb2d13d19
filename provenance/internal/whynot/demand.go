package whynot

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// telling returns the columns that tell a query's rows apart as far as any do, and whether they are a key.
func telling(source *rule.Source) (columns []*rule.Column, isKey bool) {
	for _, key := range deps.SourceKeys(source) {
		if len(plan.SteadyColumns(source.Pick(key))) == len(key) {
			return source.Pick(key), true
		}
	}
	return plan.SteadyColumns(source.Columns), false
}

func positions(columns []*rule.Column) (indexes []int) {
	for _, c := range columns {
		indexes = append(indexes, c.Outputs()...)
	}
	return indexes
}

// needed lists the outputs of a hop's query that the later stages read from the carried rows.
// A group whose aggregates are not among them need not be computed.
func (f *follower) needed(hop int) []int {
	all := rule.Indexes(len(f.hops[hop].Query.Out))
	if hop == len(f.hops)-1 {
		if columns, _ := telling(f.result); f.carried {
			return positions(columns)
		}
		return all
	}
	next := f.hops[hop+1]
	q := next.Query
	switch {
	case next.Source == nil:
		return all
	case q.Kind == rule.Window || q.Cuts():
		columns, _ := telling(next.Source)
		return positions(columns)
	case q.Kind == rule.Top:
		return f.needed(hop + 1)
	}
	exprs := slices.Concat(q.GroupBy, f.asked[hop+1], q.Conditions())
	if q.Kind == rule.Rule {
		for _, output := range f.needed(hop + 1) {
			exprs = append(exprs, q.Out[output].Expr)
		}
	}
	reads := rule.Reads(exprs...)
	for _, source := range q.Sources() {
		reads = append(reads, (&rule.Item{Source: source}).Free()...)
	}
	return positions(slices.DeleteFunc(reads, func(c *rule.Column) bool { return c.Source != next.Source }))
}
