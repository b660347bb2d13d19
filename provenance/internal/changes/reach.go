package changes

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// reach is the rows of a query that some stored rows can affect, as far as those can be told without computing it.
// Each row that they affect agrees, in the known columns, with one of these.
type reach struct {
	rows  *rule.Query
	known []bool
	// exact means that each of these agrees with a row whose provenance holds one of the stored rows.
	exact bool
	// cut means that a LIMIT or DISTINCT ON has followed, so that any other row may come or go in their place.
	cut bool
	// merged means that a step has made one row of several.
	merged bool
	// linear is the first group on the way, if the rows came to it unmerged.
	linear *input
}

// input is all that some stored rows bring to a group, each as many times as the group takes it.
type input struct{ group, rows *rule.Query }

// follow carries rows of a table along its path to the result. It returns nil where nothing can be told.
func follow(rows *rule.Query, path []rule.Hop) *reach {
	r := &reach{rows: rows, known: slices.Repeat([]bool{true}, len(rows.Out)), exact: true}
	for _, hop := range path {
		switch q := hop.Query; {
		case len(q.Free()) > 0, r.cut && q.Kind != rule.Top, q.Kind == rule.Recursive, q.Sets != nil:
			return nil
		case q.Kind == rule.SetOp:
			r.exact = r.exact && q.Operator == "UNION"
		case q.Kind == rule.Top:
			r.known, r.cut, r.exact = r.known[:len(q.Out)], r.cut || q.Cuts(), r.exact && !q.Cuts()
		case q.Kind == rule.Window:
			r.partition(q)
		case !r.join(q, hop.Source):
			return nil
		}
		q := hop.Query
		if q.Kind == rule.Group && !r.merged && r.exact {
			r.linear = &input{q, r.rows}
		}
		r.merged = r.merged || q.Distinct || q.Kind == rule.Group || q.Kind == rule.SetOp && !q.All
	}
	return r
}

// partition keeps the columns that every window of a query is partitioned by.
func (r *reach) partition(q *rule.Query) {
	for _, out := range q.Out {
		for i := 0; i < len(r.known) && out.Expr.Op == rule.WindowCall; i++ {
			r.known[i] = r.known[i] && slices.ContainsFunc(out.Expr.Partition(), func(key *rule.Expr) bool { return key.Column.Index == i })
		}
	}
	padded := rule.Select(rule.Rule, rule.Hide("affected", r.rows))
	padded.Generated, padded.Out, r.exact = true, padded.Out[:len(r.known)], false
	for len(r.known) < len(q.Out) {
		padded.Add("unknown", rule.Typed(nil, "text"))
		r.known = append(r.known, false)
	}
	r.rows = padded
}

// join passes through a rule or a group, and reports whether it could.
func (r *reach) join(q *rule.Query, source *rule.Source) bool {
	unknown := func(c *rule.Column) bool { return c.Source == source && (c.Index < 0 || !r.known[c.Index]) }
	body, unsettled := q.Body, unknown
	if !q.Joins(source) {
		// A row of the preserved side may gain or lose its padding, so only the tables before the join tell.
		at := slices.IndexFunc(q.Items, func(item *rule.Item) bool { return item.Holds(rule.Place{Source: source}) })
		optional, earlier := q.Items[at].Optional, rule.Body{Items: q.Items[:at]}
		if optional == nil || !optional.Joins(source) {
			return false
		}
		unsettled = func(c *rule.Column) bool { return !slices.Contains(earlier.Sources(), c.Source) }
		where := slices.DeleteFunc(slices.Clone(q.Where), func(e *rule.Expr) bool { return slices.ContainsFunc(rule.Reads(e), unsettled) })
		body, r.exact = rule.Body{Items: slices.Concat(earlier.Items, optional.Items), Where: slices.Concat(where, optional.Where)}, false
	}
	if slices.ContainsFunc(body.Items, func(item *rule.Item) bool { return slices.ContainsFunc(item.Free(), unknown) }) {
		return false
	}
	rows := rule.Reading(rule.Body{Items: body.Items}, source, rule.Hide(source.Alias, r.rows))
	for _, condition := range body.Where {
		switch reads := rule.Reads(condition); {
		case !slices.ContainsFunc(reads, unknown):
			rows.Where = append(rows.Where, condition)
		case slices.ContainsFunc(reads, func(c *rule.Column) bool { return c.Source != source }):
			return false // without it, the join could be of every row with every other
		default:
			r.exact = false
		}
	}
	known := make([]bool, len(q.Out))
	for i, out := range q.Out {
		known[i] = out.Volatile == "" && !out.Expr.Has(rule.Aggregate) && !out.Expr.Has(rule.Grouping) && !slices.ContainsFunc(rule.Reads(out.Expr), unsettled)
		if rows.Add(out.Name, out.Expr); !known[i] {
			rows.Out[i].Expr = rule.Typed(nil, "text")
		}
	}
	r.rows, r.known = rows, known
	return true
}
