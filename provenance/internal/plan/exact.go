package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// fate is what becomes of the values that a query's aggregates and window functions give.
type fate int

const (
	outermost fate = iota // their rows are passed on to the result
	onlyShown             // their rows are joined or grouped, but no condition reads the values
	tested                // they may decide which rows the result has
)

// exact plans a query that the widener gave, with each derivation once.
func (d *deriver) exact(q *rule.Query, sel *Selection, use fate) *Part {
	m := d.meaning(q)
	steps := m.steps
	if d.isConstant(q, m) {
		rows := sel.Join(rule.Hide("constant", q))
		rows.Limit = d.limit
		return d.add(&Part{Counted: true}, rows, sel.Tag)
	}
	merges := mergesRows(steps)
	d.Merges = d.Merges || merges || steps.Operator == "INTERSECT"
	d.Blurred = d.Blurred || merges && d.detail == Inputs && use != outermost && mergesByUnrepeatable(steps)
	switch steps.Kind {
	case rule.Top:
		return d.sorted(q, steps.Input(), sel, use)
	case rule.Window:
		return d.windowed(q, m, sel, use)
	case rule.Recursive:
		return d.ancestor(d.recursion(q, sel), sel)
	case rule.SetOp:
		return d.combined(q, steps, sel, use)
	case rule.Group:
		return d.grouped(q, m, sel, use)
	case rule.Rule:
		part := d.rule(d.blockOf(steps), m.formula, sel, use)
		part.Merges = merges
		return part
	}
	// What is left is a function with a subquery among its arguments.
	source := rule.Hide("called", q)
	part := d.rule(&block{query: &rule.Query{}, body: new(rule.From(source)), outs: rule.Refs(source.Columns), types: q.Type}, m.formula, sel.unsure(), tested)
	part.Counted = true
	return part
}

func mergesRows(q *rule.Query) bool {
	return q.Distinct || q.Kind == rule.Group || q.Branches != nil && !q.All
}

// mergesByUnrepeatable reports whether a query that merges rows compares a value that depends on row order.
func mergesByUnrepeatable(q *rule.Query) bool {
	compared := rule.Indexes(len(q.Out))
	if q.Kind == rule.Group {
		compared = compared[:len(q.GroupBy)]
	}
	return !every(compared, func(i int) bool { return deps.UnrepeatableOutput(q, i) == "" })
}

// keepingApart returns the columns that a view with no key needs, lest several merged rows in it count as one.
func keepingApart(view *rule.Source) []*rule.Column {
	if view.Query == nil || view.Self {
		return nil
	}
	merges := false
	if view.Query.Walk(func(q *rule.Query) { merges = merges || mergesRows(q) }); !merges {
		return nil
	}
	return SteadyColumns(view.Columns)
}

// outerColumns makes freeOf give, for q and each query in it, also the outer columns that only its formula reads.
func (d *deriver) outerColumns(q *rule.Query) []*rule.Column {
	m := d.meaning(q)
	// A recursion's steps still read the user's own query, and so columns that have since been copied.
	if _, known := d.free[q]; known || m == nil || q.Kind == rule.Recursive && m.constant {
		return d.freeOf(q)
	}
	columns, sources := with(q.Free(), m.steps.Free()), m.steps.Sources()
	for _, source := range sources {
		if source.Query != nil && !source.Self {
			columns = with(columns, d.outerColumns(source.Query))
		}
	}
	for _, branch := range m.steps.Branches {
		columns = with(columns, d.outerColumns(branch))
	}
	var n numbering
	n.of(m.formula, nil)
	columns = with(columns, rule.Reads(n.tests...))
	for _, e := range n.subqueries {
		columns = with(columns, slices.Concat(rule.Reads(e.guard), d.outerColumns(e.inner)))
	}
	d.free[q] = slices.DeleteFunc(columns, func(c *rule.Column) bool { return slices.Contains(sources, c.Source) })
	return d.free[q]
}

func (d *deriver) combined(q, steps *rule.Query, sel *Selection, use fate) *Part {
	if steps.Operator == "UNION" {
		return &Part{Parts: d.both(steps, sel.unsure(), use), Merges: !steps.All}
	}
	return d.through(q, sel, rule.Indexes(len(q.Out)), func(rows *Selection) *Part {
		if steps.Operator == "INTERSECT" {
			return &Part{Parts: d.both(steps, rows, tested), Joint: true, Merges: !steps.All}
		}
		d.Excepts = true
		return &Part{Parts: d.both(steps, rows.unsure(), tested), Except: true, Merges: !steps.All}
	})
}

func (d *deriver) both(q *rule.Query, sel *Selection, use fate) []*Part {
	return []*Part{d.exact(q.Branches[0], sel, use), d.exact(q.Branches[1], sel, use)}
}

// isConstant reports whether a query's rows need only be counted, because no table's rows or cells are in them.
func (d *deriver) isConstant(q *rule.Query, m *meaning) bool {
	switch {
	case !m.constant:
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
	w.part.Through = len(q.Out)
	return w.finish()
}

// sorted looks through an ORDER BY, to the row itself. Under a LIMIT, a hidden sort key tells which rows are meant.
func (d *deriver) sorted(q *rule.Query, input *rule.Source, sel *Selection, use fate) *Part {
	follow := func(rows *Selection) *Part { return d.exact(input.Query, rows, use) }
	within := func(rows *Selection) *Part {
		if !q.Cuts() || every(q.SortColumns(), rows.fixes) || deps.Covered(input.Query, rows.fixes) {
			return follow(rows)
		}
		first := eligible(q)
		d.free[first] = with(d.freeOf(first), d.freeOf(q))
		return d.through(first, rows, identity(input), follow)
	}
	if !q.Cuts() || q == d.root && q.DistinctOn == nil {
		d.Cut = d.Cut || q.Cuts()
		return within(sel)
	}
	if d.Limits = true; sel.Sure && deps.Covered(input.Query, sel.fixes) {
		return follow(sel)
	}
	part := d.through(q, sel, slices.DeleteFunc(rule.Indexes(len(q.Out)), func(i int) bool { return !steady(input.Columns[i]) }), within)
	part.Picks = true
	return part
}

// windowed follows the row itself, and not its frame.
func (d *deriver) windowed(q *rule.Query, m *meaning, sel *Selection, use fate) *Part {
	input := m.steps.Input()
	d.Windows, d.UsesWindows = true, d.UsesWindows || use == tested || use == onlyShown && m.wider
	if sel.Sure && deps.Covered(q, sel.fixes) {
		sel = sel.with(sel.Values[:min(len(sel.Values), len(input.Columns))])
	}
	if slices.ContainsFunc(input.Columns, isComputedOverRows) {
		use = max(use, onlyShown)
	}
	part := d.through(q, sel, identity(input), func(rows *Selection) *Part { return d.exact(input.Query, rows, use) })
	part.Through, part.Picks = len(input.Columns), true
	return part
}

// rule plans a join. The formula speaks of its subqueries.
func (d *deriver) rule(b *block, formula Formula, sel *Selection, use fate, extra ...*rule.Expr) *Part {
	q := b.query
	edges := slices.DeleteFunc(slices.Clone(b.edges), func(e *edge) bool { return e.source == nil || d.markers[e.source] })
	n := numbering{firstFactor: len(edges)}
	condition := n.of(formula, nil)
	d.Merges = d.Merges || condition.multiplies()
	if slices.ContainsFunc(q.Items, func(item *rule.Item) bool { return item.Source == nil }) {
		sel = sel.unsure() // every marker is needed
	}
	tests := slices.Concat(n.tests, extra)
	w := d.write(b, sel, slices.Concat(edges, n.subqueries))
	inputs := d.inputs(q, w.part)

	decisive := rule.Reads(slices.Concat(q.Conditions(), q.GroupBy, tests)...)
	for _, e := range slices.Concat(edges, n.subqueries) {
		if decisive = append(decisive, rule.Reads(e.guard)...); e.inner != nil && (e.source == nil || !e.source.Self) {
			decisive = append(decisive, d.freeOf(e.inner)...)
		}
	}
	for _, e := range edges {
		of := func(columns []*rule.Column) []*rule.Column {
			return slices.DeleteFunc(slices.Clone(columns), func(c *rule.Column) bool { return c.Source != e.source })
		}
		read, inner := of(rule.Reads(inputs...)), use
		if steadyKey(e.source) == nil {
			read = with(with(read, of(decisive)), keepingApart(e.source))
		}
		if slices.ContainsFunc(read, func(c *rule.Column) bool { return c.Index < 0 }) {
			read = e.source.Columns
		}
		if slices.ContainsFunc(of(decisive), isComputedOverRows) {
			inner = tested
		} else if q.Kind != rule.Rule || len(edges) > 1 || len(q.Items) > 1 {
			inner = max(use, onlyShown)
		}
		w.factor(e, with(w.columnsFor(e), read), func(rows *Selection) *Part {
			if e.source.Self {
				return d.ancestor(d.recursions[e.inner], rows)
			}
			return d.exact(e.inner, rows, inner)
		})
	}
	for i, e := range n.subqueries {
		before := *d.Derivations
		w.factor(e, nil, func(rows *Selection) *Part { return d.exact(e.inner, rows, max(use, onlyShown)) })
		if n.kinds[i] == OfValue { // how a fixed value came about says nothing of the rest
			before.Joins, w.part.Factors[len(edges)+i].Value = d.Joins, true
			*d.Derivations = before
		}
	}
	spellings := d.spellings(b, sel)
	for _, e := range slices.Concat(tests, inputs, spellings) {
		w.fields = append(w.fields, w.read("value", e))
	}
	w.part.Condition, w.part.Tests, w.part.Spellings, w.part.Tags = condition, len(tests), len(spellings), sel.Rel
	for _, out := range q.Out {
		w.part.Copies = append(w.part.Copies, copied(out))
	}
	return w.finish()
}

// spellings returns the text of the values by which a view's rows are selected, if equal ones may differ in it.
func (d *deriver) spellings(b *block, sel *Selection) (texts []*rule.Expr) {
	if !d.Loose || sel.Rel == d.selected {
		return nil
	}
	for i := range sel.Values {
		if sel.fixes(i) && !b.types(i).Identical() {
			texts = append(texts, rule.CastTo(b.outs[i], "text"))
		}
	}
	return texts
}

// tellsApart reports whether a query computes with a view's column whose equal values can differ, as 1.0 and 1.00 do.
func tellsApart(root *rule.Query) (found bool) {
	isLoose := func(e *rule.Expr) bool {
		return e.Op == rule.Ref && e.Column.Source.Query != nil && (e.Column.Index < 0 || e.Column.Type().Comparable() && !e.Column.Type().Identical())
	}
	root.Walk(func(q *rule.Query) {
		q.EachExpr(func(slot **rule.Expr) {
			(*slot).Walk(func(e *rule.Expr) {
				found = found || e.Op != rule.Equal && e.Op != rule.Aggregate && slices.ContainsFunc(e.Args, isLoose)
			})
		})
	})
	return found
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
	r := &recursion{query: q, rows: &Selection{Rel: rel, OwnTag: true}, part: &Part{Merges: !q.All}}
	for i, value := range ancestors.Values {
		r.rows.Values = append(r.rows.Values, Value{Expr: column(rel, q.Out[i].Name, value.Expr), Varies: true, Text: value.Text})
	}
	r.rows.Tag = column(rel, "row_number", rule.CallOver(rule.Call("row_number()"), nil, nil, nil))
	d.recursions[q] = r
	r.part.Parts = d.both(d.meaning(q).steps, r.rows, tested)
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
	return d.add(&Part{Factors: []Factor{{Part: r.part}}, Through: len(r.query.Out)}, q, sel.Tag, r.rows.Tag, null)
}
