package plan

import "github.com/rowtrace/rowtrace/provenance/internal/rule"

func (p *planner) setOperation(q *rule.Query, sel *Selection) step {
	if q.Operator == "UNION" {
		return p.branches(q, sel)
	}
	if !sel.givesWholeRows(q) {
		sel = p.resolve(q, sel, rule.Indexes(len(q.Out)))
	}
	if q.Operator == "EXCEPT" {
		return p.expand(q.Branches[0], sel)
	}
	return step{parts: []step{p.expand(q.Branches[0], sel), p.expand(q.Branches[1], sel)}}
}

// givesWholeRows reports whether each tuple is a row of the query, with all its columns. INTERSECT and EXCEPT keep or drop
// a row by all of them, so only such a selection may go on to their branches.
func (s *Selection) givesWholeRows(q *rule.Query) bool {
	return s.Sure && every(rule.Indexes(len(q.Out)), s.gives)
}

// branches hands a selection to both sides of a union. Either may lack a given row.
func (p *planner) branches(q *rule.Query, sel *Selection) step {
	return step{alternatives: true, parts: []step{p.expand(q.Branches[0], sel.unsure()), p.expand(q.Branches[1], sel.unsure())}}
}
