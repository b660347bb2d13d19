package whynot

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// mostFound is how many blockers or near misses are named from each table.
const mostFound = 5

// digging gathers the searches for the examples' blockers and near misses into one statement.
type digging struct {
	*asker
	batch *inquiry.Batch
	// finish holds what is left to do once the rows are in.
	finish []func()
}

// dig runs the searches that queue adds. The reasons stand without them, so a failure is only noted.
func (a *asker) dig(queue func(*digging)) {
	err := a.Attempt(func() {
		d := &digging{asker: a, batch: a.Batch(nil)}
		if queue(d); d.batch.Len() == 0 {
			return
		}
		a.ran = append(a.ran, d.batch.Run())
		for _, finish := range d.finish {
			finish()
		}
	})
	if fault.Is(err, fault.Unsupported) || fault.Is(err, fault.Stale) {
		a.Note("The rows that keep the examples out, or nearly match them, could not be found. %s", err)
	} else {
		fault.Check(err)
	}
}

// selecting picks the rows that have the given values in some columns.
func (d *digging) selecting(columns []*rule.Column, values []*string) *plan.Selection {
	picked := d.picking(columns)
	picked.Rows = []kept.Row{values[:len(columns)]}
	sel := picked.Selection(true)
	sel.Sure, sel.Certain = false, false
	return sel
}

// blockers names the stored rows behind the selected rows of a query.
func (d *digging) blockers(e *Example, q *rule.Query, sel *plan.Selection) {
	tree := plan.NewTree(q)
	retrievals, _ := tree.Plan(sel, tree.Tables(), d.Options(plan.Auto))
	for _, retrieval := range retrievals {
		if retrieval.Rows == nil {
			continue
		}
		source, rows := retrieval.Source, rule.Hide("blockers", retrieval.Rows)
		first := &rule.Query{Generated: true, Body: rule.From(rows), Limit: plan.Whole(mostFound)}
		for _, c := range derivation.NamedBy(source) {
			first.Add(c.Name, rows.Columns[slices.Index(source.Readable(), c)].Ref())
		}
		var keys []kept.Row
		d.batch.Queue(first, func(row kept.Row) error { keys = append(keys, row); return nil })
		d.finish = append(d.finish, func() {
			derivation.SortKeys(keys)
			for _, name := range derivation.StoredNames(source, d.Tree.StoredSources(), keys...) {
				if !slices.Contains(e.Blockers, name) && (name != e.Row || q.DistinctOn == nil) {
					e.Blockers = append(e.Blockers, name)
				}
			}
		})
	}
}

// subqueryBlockers finds the rows that make NOT EXISTS, NOT IN or ALL fail, given the values of the columns that it reads.
func (d *digging) subqueryBlockers(e *Example, subquery *rule.Expr, reads []*rule.Expr, values []*string) {
	sel := &plan.Selection{Params: map[*rule.Column]plan.Value{}}
	for i, read := range reads {
		typ := read.Column.Type()
		if typ.Pseudo {
			return
		}
		sel.Params[read.Column] = plan.Value{Expr: rule.Typed(values[i], typ.Name), Strict: values[i] != nil, Null: values[i] == nil, Few: true, Type: &typ}
	}
	if subquery.Sub.Kind == rule.Exists {
		d.blockers(e, subquery.Sub.Query, sel)
		return
	}
	source := rule.Hide("compared", subquery.Sub.Query)
	left, right := subquery.Args[0], source.Columns[0].Ref()
	if len(subquery.Args) > 1 {
		left = rule.Call("ROW(", subquery.Args, ")")
	}
	if len(source.Columns) > 1 {
		right = rule.Call("ROW(", rule.Refs(source.Columns), ")")
	}
	test := rule.Operator(left, " "+subquery.Sub.Operator+" ", right)
	decides := test
	if subquery.Sub.Kind == rule.All {
		decides = rule.Negate(test)
	}
	for _, condition := range []*rule.Expr{decides, rule.Operator(test, " IS NULL")} {
		q := &rule.Query{Body: rule.From(source), Comparison: true}
		q.Where = []*rule.Expr{condition}
		d.blockers(e, q, sel)
	}
}

// nearPartners finds the rows that a join would match but for case or spaces.
func (d *digging) nearPartners(e *Example, next *join, wanted []*string) {
	i := slices.IndexFunc(next.pairs, func(pair [2]*rule.Expr) bool { return isText(pair[0]) })
	if i < 0 || slices.Contains(wanted, nil) {
		return
	}
	source := next.item.Source
	q := &rule.Query{Generated: true, Body: rule.From(source), Limit: plan.Whole(mostFound)}
	for n, pair := range next.pairs {
		value := rule.Typed(wanted[n], "text")
		q.Where = append(q.Where, rule.Equals(squashed(pair[0]), squashed(value)))
		q.Add("value", pair[0])
	}
	if source.Table != nil {
		for _, c := range derivation.NamedBy(source) {
			q.Add(c.Name, c.Ref())
		}
	}
	d.batch.Queue(q, func(row kept.Row) error {
		for n := range next.pairs {
			if isText(next.pairs[n][0]) && *row[n] != *wanted[n] {
				i = n
			}
		}
		near := Near{Column: show(next.pairs[i][0]), Value: *row[i]}
		if source.Table != nil {
			near.Row = derivation.StoredNames(source, d.Tree.StoredSources(), row[len(next.pairs):])[0]
		}
		if e.Near = append(e.Near, near); len(e.Near) == 1 {
			e.Cause += ", though " + cmp.Or(near.Row, "one") + " has " + sqltext.Literal(words.Short(near.Value)) + ", which differs only in case or spaces"
			e.Hint = spellingHint
		}
		return nil
	})
}

// nearValues finds stored texts that are spelled nearly as a start condition asks.
func (a *asker) nearValues(r *route) {
	for _, condition := range r.start {
		column, options := compared(condition)
		if column == nil || !isText(column) {
			continue
		}
		for _, option := range options[:min(len(options), mostFound)] {
			if len(rule.Reads(option)) == 0 {
				a.spelledLike(r, column, rule.CastTo(option, "text"))
			}
		}
	}
}

func (a *asker) spelledLike(r *route, column, asked *rule.Expr) {
	const mostEdits = 2
	stored, wanted := squashed(column), squashed(asked)
	end := func(side string, e *rule.Expr) *rule.Expr { return rule.Call("pg_catalog."+side+"(", e, ", 1)") }
	q := &rule.Query{Generated: true, Distinct: true, Body: rule.From(r.source)}
	q.Where = []*rule.Expr{
		rule.Operator(rule.Call("abs(length(", stored, ") - length(", wanted, "))"), " <= ", plan.Whole(mostEdits)),
		rule.AnyOf(rule.Equals(end("left", stored), end("left", wanted)), rule.Equals(end("right", stored), end("right", wanted))),
	}
	q.Add("stored", rule.CastTo(column, "text"))
	q.Add("asked", asked)
	type candidate struct {
		value string
		edits int
	}
	var best []candidate
	exists := false
	a.stream(q, func(row kept.Row) error {
		exists = exists || *row[0] == *row[1]
		want := squash(*row[1])
		if edits := levenshtein.ComputeDistance(squash(*row[0]), want); edits <= min(mostEdits, (len(want)+1)/4) {
			best = append(best, candidate{*row[0], edits})
			slices.SortFunc(best, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.edits, b.edits), cmp.Compare(a.value, b.value)) })
			best = best[:min(len(best), mostFound)]
		}
		return nil
	})
	for _, found := range best {
		if near := (Near{Column: show(column), Value: found.value}); !exists && !slices.Contains(a.answer.Near, near) {
			a.answer.Near = append(a.answer.Near, near)
		}
	}
}

func squash(text string) string {
	return strings.ToLower(strings.Join(strings.FieldsFunc(text, unicode.IsSpace), ""))
}
