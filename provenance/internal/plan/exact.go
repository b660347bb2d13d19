package plan

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// exact plans a positive query, with each derivation once. Outermost means that its rows are only passed on to the result.
func (d *deriver) exact(q *rule.Query, sel *Selection, outermost bool) *Part {
	if d.isConstant(q) {
		rows := sel.Join(rule.Hide("constant", q))
		rows.Limit = d.limit
		return d.add(&Part{Counted: true}, rows, sel.Tag)
	}
	requirePositive(q, q == d.Root)
	d.Merges = d.Merges || q.Distinct || q.Kind == rule.Group || q.Branches != nil && (!q.All || q.Operator != "UNION")
	switch {
	case q.Kind == rule.Top:
		return d.sorted(q, sel, outermost)
	case q.Kind == rule.Recursive:
		return d.ancestor(d.recursion(q, sel), sel)
	case q.Operator == "UNION":
		return &Part{Parts: d.both(q, sel.unsure(), outermost)}
	case q.Operator == "INTERSECT":
		return d.through(q, sel, rule.Indexes(len(q.Out)), func(rows *Selection) *Part { return &Part{Parts: d.both(q, rows, false), Joint: true} })
	case q.Kind == rule.Group:
		s := d.group(q, sel)
		return d.rule(s.block, s.sel, outermost)
	}
	return d.rule(d.blockOf(q), sel, outermost)
}

func (d *deriver) both(q *rule.Query, sel *Selection, outermost bool) []*Part {
	return []*Part{d.exact(q.Branches[0], sel, outermost), d.exact(q.Branches[1], sel, outermost)}
}

// isConstant reports whether a query's rows need only be counted, because no table's rows or cells are in them.
func (d *deriver) isConstant(q *rule.Query) bool {
	switch {
	case readsTable(q):
		return false
	case d.detail != Cells || len(d.freeOf(q)) == 0:
		return true
	case slices.ContainsFunc(slices.Concat(q.Rows...), func(e *rule.Expr) bool { return e.Op == rule.Ref }):
		fault.Refuse("Cells are not followed through a VALUES list of columns; write it as SELECT ... UNION ALL SELECT ...")
	}
	return q.Kind == rule.Values || q.Kind == rule.Function || q.Kind == rule.Generator
}

// through computes a query's matching rows, and hands them on one by one, as told apart by some outputs.
func (d *deriver) through(q *rule.Query, sel *Selection, outputs []int, follow func(*Selection) *Part) *Part {
	source := rule.Hide("result", q)
	body := rule.From(source)
	e := &edge{source: source, inner: q, place: rule.Place{Source: source}}
	w := d.write(&block{body: &body, outs: rule.Refs(source.Columns), types: q.Type}, sel.unsure(), nil)
	w.factor(e, source.Pick(outputs), follow)
	w.part.Through = true
	return w.finish()
}

// sorted looks through an ORDER BY. Under the result's own LIMIT, a hidden sort key tells which rows are meant.
func (d *deriver) sorted(q *rule.Query, sel *Selection, outermost bool) *Part {
	input := q.Input()
	follow := func(rows *Selection) *Part { return d.exact(input.Query, rows, outermost) }
	if d.Cut = d.Cut || q.Cuts(); !q.Cuts() || every(q.SortColumns(), sel.fixes) || deps.Covered(input.Query, sel.fixes) {
		return follow(sel)
	}
	return d.through(eligible(q), sel, identity(input), follow)
}

func (d *deriver) rule(b *block, sel *Selection, outermost bool) *Part {
	q := b.query
	edges := slices.DeleteFunc(slices.Clone(b.edges), func(e *edge) bool { return e.source == nil })
	f := formulas{firstFactor: len(edges)}
	condition := f.where(q.Where)
	d.Merges = d.Merges || len(f.subqueries) > 0

	w := d.write(b, sel, slices.Concat(edges, f.subqueries))
	inputs := d.aggregates(q, w.part, outermost)
	passesOn := outermost && q.Kind == rule.Rule && len(edges) == 1 && !slices.ContainsFunc(rule.Reads(q.Where...), isAggregated)
	for _, e := range slices.Concat(edges, f.subqueries) {
		read := slices.DeleteFunc(rule.Reads(inputs...), func(c *rule.Column) bool { return c.Source != e.source })
		if i := slices.IndexFunc(read, func(c *rule.Column) bool { return c.Index < 0 }); i >= 0 {
			read = e.source.Columns
		}
		w.factor(e, with(w.columnsFor(e), read), func(rows *Selection) *Part {
			if e.source != nil && e.source.Self {
				return d.ancestor(d.recursions[e.inner], rows)
			}
			return d.exact(e.inner, rows, passesOn && e.source != nil)
		})
	}
	for _, e := range slices.Concat(f.tests, inputs) {
		w.fields = append(w.fields, w.read("value", e))
	}
	w.part.Condition, w.part.Tests = condition, len(f.tests)
	for _, out := range q.Out {
		w.part.Copies = append(w.part.Copies, copied(out))
	}
	return w.finish()
}

// copied returns the column that an output shows as it is, or nil.
func copied(out *rule.Output) *rule.Column {
	e := out.Expr
	for e.Implicit {
		e = e.Args[0]
	}
	if e.Op != rule.Ref || e.Column.Index < 0 {
		return nil
	}
	return e.Column
}

// Aggregate is one aggregate of a group, and the group's output that holds it.
type Aggregate struct {
	SQL    string
	Output int
}

// aggregates notes a group's aggregates in its part, and returns what a derivation gives to each.
func (d *deriver) aggregates(q *rule.Query, part *Part, outermost bool) (inputs []*rule.Expr) {
	if q.Kind != rule.Group {
		return nil
	}
	part.Total, part.Outermost = len(q.GroupBy) == 0, outermost
	if part.Total || slices.ContainsFunc(q.Exprs(), func(e *rule.Expr) bool { return e.Op == rule.Aggregate }) {
		d.Aggregates, d.UsesAggregates = true, d.UsesAggregates || !outermost
	}
	for i, e := range q.Exprs() {
		if d.detail == Inputs && e.Op == rule.Aggregate && e.Volatility() == "" {
			part.Aggregates, inputs = append(part.Aggregates, Aggregate{printer.Show(e), i}), append(inputs, inputOf(e))
		}
	}
	return inputs
}

// inputOf is the value that an aggregate takes from a row: 1 for count(*), and NULL where its FILTER fails.
func inputOf(aggregate *rule.Expr) *rule.Expr {
	args := aggregate.Args
	if aggregate.Filtered {
		args = args[:len(args)-1]
	}
	if i := slices.IndexFunc(aggregate.Parts, func(part string) bool { return strings.Contains(part, "ORDER BY ") }); i >= 0 {
		if strings.Contains(aggregate.Parts[i], "WITHIN GROUP") {
			args = args[i:]
		} else {
			args = args[:i]
		}
	}
	for len(args) > 1 && len(rule.Reads(args[len(args)-1])) == 0 {
		args = args[:len(args)-1] // a setting, such as string_agg's separator
	}
	input := rule.Constant("1", "integer")
	if len(args) == 1 {
		input = args[0]
	} else if len(args) > 1 {
		input = record(args...)
	}
	if aggregate.Filtered {
		return rule.When(aggregate.Args[len(aggregate.Args)-1], input, null)
	}
	return input
}

// isAggregated reports whether a column's value comes from an aggregate.
func isAggregated(c *rule.Column) bool {
	return !c.Source.Self && slices.ContainsFunc(c.Outputs(), func(i int) bool { return aggregatesInto(c.Source.Query, i) })
}

func aggregatesInto(q *rule.Query, output int) bool {
	if e := q.Out[output].Expr; e != nil {
		return e.Op == rule.Aggregate || slices.ContainsFunc(rule.Reads(e), isAggregated)
	}
	return slices.ContainsFunc(q.Branches, func(branch *rule.Query) bool { return aggregatesInto(branch, output) })
}

// recursion is the rows of a recursive query that lead to the selected ones, each with a tag.
type recursion struct {
	query *rule.Query
	rows  *Selection
	part  *Part
}

func (d *deriver) recursion(q *rule.Query, sel *Selection) *recursion {
	if len(d.freeOf(q)) > 0 {
		fault.Refuse("A recursion that reads a column of the query around it is not traced derivation by derivation; " +
			"move it out, and join it on that column.")
	}
	untagged := *sel
	untagged.Tag, untagged.OwnTag = nil, false
	ancestors := d.closure(q, &untagged)
	rel := Step("numbered_ancestors", ancestors.query(rule.Body{}))
	r := &recursion{query: q, rows: &Selection{Rel: rel, OwnTag: true}, part: &Part{}}
	for i, value := range ancestors.Values {
		r.rows.Values = append(r.rows.Values, Value{Expr: column(rel, q.Out[i].Name, value.Expr), Varies: true, Text: value.Text})
	}
	r.rows.Tag = column(rel, "row_number", rule.CallOver(rule.Call("row_number()"), nil, nil, nil))
	d.recursions[q] = r
	r.part.Parts = d.both(q, r.rows, false)
	return r
}

// ancestor finds a selection's rows among those of a recursion.
func (d *deriver) ancestor(r *recursion, sel *Selection) *Part {
	body := rule.From(r.rows.Rel)
	for i, value := range sel.Values {
		if value.Expr != nil {
			body.Where = append(body.Where, value.match(r.rows.Values[i].Expr, func() rule.Type { return r.query.Type(i) }))
		}
	}
	q := sel.query(body)
	q.Limit = d.limit
	return d.add(&Part{Factors: []Factor{{Part: r.part}}, Through: true}, q, sel.Tag, r.rows.Tag, null)
}
