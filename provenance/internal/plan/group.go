package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// group finds the selected groups' keys. An aggregate's value fixes nothing, so where the selection
// relies on one, the groups are computed first.
func (p *planner) group(q *rule.Query, sel *Selection) step {
	b, keys := p.blockOf(q), len(q.GroupBy)
	if sel.need != needsMore {
		sel = sel.needing(needsAll)
	}
	hasRows := sel.Certain && showsRows(q, sel)
	if q.Sets != nil {
		sel = p.resolve(q, sel, rule.Indexes(2*keys))
		for i, key := range q.GroupBy {
			rolledUp := rule.Operator(sel.Values[keys+i].Expr, " = 1")
			b.filters = append(b.filters, rule.AnyOf(rolledUp, sel.Values[i].match(key, func() rule.Type { return q.Type(i) })))
		}
		sel = sel.with(nil).unsure()
		sel.Certain = hasRows
		return step{block: b, sel: sel}
	}
	usesAggregate := slices.ContainsFunc(rule.Indexes(len(q.Out))[keys:], sel.gives)
	if usesAggregate && (!sel.Sure || !deps.Covered(q, sel.fixes)) {
		sel = p.resolve(q, sel, rule.Indexes(keys))
	} else if sel.Rel == nil {
		b.derivations = shownCount(q, sel)
	}
	sel = sel.with(sel.Values[:min(keys, len(sel.Values))])
	if keys == 0 {
		sel = sel.unsure() // the one group may be empty
		sel.Certain = hasRows
	}
	return step{block: b, sel: sel}
}

// shownCount returns the value that the selection gives a group's count(*), or nil.
func shownCount(q *rule.Query, sel *Selection) *int64 {
	for i, out := range q.Out {
		if e := out.Expr; e.Op == rule.Aggregate && e.Function == "count" && len(e.Args) == 0 && sel.value(i).Origin > 0 {
			if count, known := sel.Values[i].Expr.WholeNumber(); known {
				return &count
			}
		}
	}
	return nil
}

// nullOverNothing lists aggregates that are NULL over no rows.
var nullOverNothing = []string{"sum", "avg", "min", "max", "bool_and", "bool_or", "every", "array_agg", "string_agg"}

// showsRows reports whether the selected values prove that each selected group has a row.
func showsRows(q *rule.Query, sel *Selection) bool {
	if q.Sets != nil && !slices.ContainsFunc(q.Sets, func(set []int) bool { return len(set) == 0 }) {
		return true
	}
	for i, out := range q.Out {
		switch e, value := out.Expr, sel.value(i); {
		case value.Origin == 0 || !value.Strict:
		case i < len(q.GroupBy), e.Op == rule.Aggregate && slices.Contains(nullOverNothing, e.Function):
			return true
		case e.Op == rule.Aggregate && e.Function == "count":
			if count, _ := value.Expr.WholeNumber(); count > 0 {
				return true
			}
		}
	}
	return false
}
