package plan

import (
	"slices"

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
	outcome := t.visit(sel, targets, options, func(i int, r reader, e *edge) {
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
	var queries []*rule.Query
	for _, listing := range listings {
		if listing.Rows != nil {
			queries = append(queries, listing.Rows)
		}
	}
	for _, q := range generatedJoins(queries) {
		t.tagLast(q, sel)
	}
	return listings, outcome
}

// tagLast takes the selection out of a join that it cannot start, and joins it to the result. The server has no statistics
// on it, and a test such as extract(year FROM d) = selected.year would draw it away from the query's own plan.
func (t *Tree) tagLast(q *rule.Query, sel *Selection) {
	if sel.Rel == nil || q.Items[0].Source != sel.Rel || len(q.Params) > 0 || len(q.Sources()) < 3 {
		return
	}
	join := &rule.Query{Generated: true, Body: rule.Body{Items: q.Items[1:]}, Offset: rule.Constant("0", "integer")}
	var matches []*rule.Expr
	var matched []*rule.Column
	narrow := t.Root.Kind == rule.Top && t.Root.Cuts()
	for _, condition := range q.Where {
		read := slices.DeleteFunc(rule.Reads(condition), func(c *rule.Column) bool { return c.Source != sel.Rel })
		if len(read) == 0 {
			join.Where = append(join.Where, condition)
			continue
		}
		if slices.Contains(matched, read[0]) {
			return // two tables are joined through it
		}
		matches, matched = append(matches, condition), append(matched, read...)
		if condition.Op != rule.Equal || condition.Args[0].Op != rule.Ref || condition.Args[1].Column != read[0] {
			continue
		}
		c := condition.Args[0].Column
		if c.Source.Table == nil || slices.Contains(c.Source.Table.Indexed, c.Index) {
			return
		}
		// One list is enough. The server would take several to be independent, and expect far too few rows.
		if value := sel.value(read[0].Index); narrow && value.Among != nil {
			join.Where, narrow = append(join.Where, value.among(c)), false
		}
	}
	if len(join.Free()) > 0 {
		return
	}
	rows, over := rule.Hide("derivations", join), generatedCopy(q)
	over.Body = rule.Body{Items: rule.From(sel.Rel, rows).Items, Where: matches}
	for _, c := range rule.Reads(slices.Concat(q.Exprs(), matches)...) {
		if c.Source != sel.Rel {
			over.Params[c] = column(rows, nameOf(c), c.Ref())
		}
	}
	*q = *over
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
