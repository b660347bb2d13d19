package plan

import "github.com/rowtrace/rowtrace/provenance/internal/rule"

func (p *planner) setOperation(q *rule.Query, sel *Selection) step {
	if q.Operator == "UNION" {
		return p.branches(q, sel)
	}
	if all := rule.Indexes(len(q.Out)); !sel.Sure || !every(all, sel.gives) {
		sel = p.resolve(q, sel, all)
	}
	if q.Operator == "EXCEPT" {
		return p.expand(q.Branches[0], sel)
	}
	return step{parts: []step{p.expand(q.Branches[0], sel), p.expand(q.Branches[1], sel)}}
}

// branches hands a selection to both sides of a union. Either may lack a given row.
func (p *planner) branches(q *rule.Query, sel *Selection) step {
	return step{alternatives: true, parts: []step{p.expand(q.Branches[0], sel.unsure()), p.expand(q.Branches[1], sel.unsure())}}
}
