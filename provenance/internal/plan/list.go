package plan

import (
	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Listing holds one table's rows for every selected row at once.
type Listing struct {
	*Occurrence
	// Rows has a tag and then the chosen expressions, once for each pair of a selected row and a row of the table.
	// It is nil if no row can contribute.
	Rows *rule.Query
	// Shared means that all selected rows have the same rows, which are listed once with a NULL tag.
	Shared bool
}

// List follows a tagged selection down to each target. The expressions chosen for a table must tell its rows apart.
func (t *Tree) List(sel *Selection, targets []*Occurrence, options Options, chosen func(*rule.Source) []*rule.Expr) ([]*Listing, Outcome) {
	listings := make([]*Listing, len(targets))
	for i, target := range targets {
		listings[i] = &Listing{Occurrence: target}
	}
	options.Share = true
	return listings, t.visit(sel, targets, options, func(i int, r reader, e *edge) {
		once := (r.sel.Rel == nil || r.sel.OwnTag) && r.block.body.Joins(e.source) && r.fixedBy(e.source)
		q := &rule.Query{Generated: true, Distinct: !once}
		if r.sel.Tag != nil {
			q.Add("row_number", r.sel.Tag)
		}
		for _, expr := range chosen(e.source) {
			q.Add("key", expr)
		}
		r.fill(q, e)
		if r.sel.Tag == nil {
			q.Out = append([]*rule.Output{{Name: "row_number", Expr: rule.Typed(nil, "bigint")}}, q.Out...)
		}
		listings[i].Rows, listings[i].Shared = q, r.sel.Tag == nil
	})
}

// Independent returns the tables under an uncorrelated subquery, or a view of one row, that stands beside other tables.
// Their rows go with every derivation, so one table with all the keys would hold each many times over.
func (t *Tree) Independent() map[*rule.Source]bool {
	found := map[*rule.Source]bool{}
	var visit func(q *rule.Query, independent bool)
	visit = func(q *rule.Query, independent bool) {
		for _, branch := range q.Branches {
			visit(branch, independent)
		}
		edges := t.edgesOf(q)
		for _, e := range edges {
			if e.inner == nil {
				found[e.source] = independent
			} else if e.source == nil || !e.source.Self {
				single := e.source == nil || deps.Covered(e.inner, func(int) bool { return false })
				visit(e.inner, independent || len(edges) > 1 && single && len(t.freeOf(e.inner)) == 0)
			}
		}
	}
	visit(t.Root, false)
	return found
}
