package plan

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Descent follows one value down a query, a step at a time. Plan follows whole rows to all their sources.
type Descent struct{ p *planner }

// Descend starts a descent. It may be given queries that are not in the tree.
func (t *Tree) Descend(options Options) Descent {
	own := &Tree{Root: t.Root, edges: map[*rule.Query][]*edge{}, free: map[*rule.Query][]*rule.Column{}}
	return Descent{own.planner(options, nil)}
}

// Notes says what the steps so far could not settle.
func (d Descent) Notes() []string { return *d.p.notes }

// Site is the rows of a body that give the selected rows of its query.
type Site struct {
	j     *join
	guard *rule.Expr
}

// Rule returns the site of a rule's selected rows.
func (d Descent) Rule(q *rule.Query, sel *Selection) Site {
	if q.Untraceable != "" {
		fault.Refuse("%s", q.Untraceable)
	}
	return Site{j: d.p.join(d.p.blockOf(q), sel)}
}

// Result returns the selected rows themselves, as the rows of a source.
func (d Descent) Result(q *rule.Query, sel *Selection) (Site, *rule.Source) {
	source := rule.Hide("result", q)
	body := rule.From(source)
	return Site{j: d.p.join(&block{body: &body, outs: rule.Refs(source.Columns), types: q.Type}, sel)}, source
}

// InBranches returns the selection for each branch of a query, which may lack its rows.
func (d Descent) InBranches(q *rule.Query, sel *Selection) *Selection {
	if q.Kind == rule.SetOp && q.Operator != "UNION" && !sel.givesWholeRows(q) {
		site, source := d.Result(q, sel)
		sel = site.All(source)
	}
	return sel.unsure()
}

// Group returns the rows of the selected groups.
func (d Descent) Group(q *rule.Query, sel *Selection) Site {
	s := d.p.group(q, sel)
	return Site{j: d.p.join(s.block, s.sel)}
}

// Extreme returns those rows of the selected groups that hold the value of a min or max, which is an output.
func (d Descent) Extreme(q *rule.Query, sel *Selection, output int) Site {
	if !sel.gives(output) {
		sel = d.p.resolve(q, sel, append(GroupOutputs(q), output))
	}
	tagged, value := *sel, sel.Values[output]
	tagged.Tag = value.Expr // a tag stays with its tuple through the step
	site := d.Group(q, &tagged)
	value.Expr, site.j.sel.Tag = site.j.sel.Tag, nil
	return site.holding(q.Out[output].Expr, value, nil)
}

// GroupOutputs lists the outputs that tell a Group's groups apart.
func GroupOutputs(q *rule.Query) []int {
	if q.Sets != nil {
		return rule.Indexes(2 * len(q.GroupBy))
	}
	return rule.Indexes(len(q.GroupBy))
}

// holding keeps the rows that give an aggregate the value. Over, if not nil, moves an expression to the site.
func (s Site) holding(call *rule.Expr, value Value, over func(*rule.Expr) *rule.Expr) Site {
	if over != nil {
		call = call.Replace(over)
	}
	if call.Filtered {
		s = s.Where(call.Args[len(call.Args)-1])
	}
	value.Strict, value.Null = true, false
	return s.Where(value.match(call.Args[0], nil))
}

// Below returns the selection on the input of a Top or a Window. It gives the output, which is one of the input's.
func (d Descent) Below(q *rule.Query, sel *Selection, output int) *Selection {
	if q.Kind == rule.Top {
		return d.p.taken(q, sel)
	}
	input := q.Input()
	usesWindow := slices.ContainsFunc(rule.Indexes(len(q.Out))[len(input.Columns):], sel.gives)
	if usesWindow && (!sel.Sure || !deps.Covered(q, sel.fixes)) {
		return d.p.resolve(q, sel, append(identity(input), output))
	}
	return sel.with(sel.Values[:min(len(sel.Values), len(input.Columns))])
}

// Where keeps the rows that meet a condition, which is tried only on those that were kept before.
func (s Site) Where(condition *rule.Expr) Site {
	if s.guard != nil {
		condition = rule.When(s.guard, condition, no)
	}
	return Site{s.j, condition}
}

// Reaches is the condition that a CASE or COALESCE evaluates its ith argument. It is nil if it always does.
func Reaches(e *rule.Expr, i int) *rule.Expr {
	if !hasArms(e, i) {
		return nil
	}
	return armReached(e, i, yes)
}

// Owns reports whether a source is in the site's body, rather than outside its query.
func (s Site) Owns(source *rule.Source) bool { return s.j.graph.AtomOf(source) != nil }

// Presence lists conditions that all hold where no outer join has padded a source.
func (s Site) Presence(source *rule.Source) []*rule.Expr {
	return s.j.block.body.Presence(rule.Place{Source: source})
}

// Rows returns a query with no outputs yet, and exactly one row for each of the site's.
func (s Site) Rows() *rule.Query {
	q := &rule.Query{Generated: true}
	reader{join: s.j, kept: s.j.graph.KeepAll()}.fill(q, &edge{guard: s.guard})
	return q
}

// Values returns a query for the values that expressions take at the site, each set of them at least once.
// If source is not nil, the rows that pad it are left out.
func (s Site) Values(source *rule.Source, exprs ...*rule.Expr) *rule.Query {
	q := &rule.Query{Generated: true}
	for _, e := range exprs {
		q.Add("value", e)
	}
	read := exprs
	if s.guard != nil {
		read = append(slices.Clip(exprs), s.guard)
	}
	place := rule.Place{Source: source}
	kept := s.j.keep(&edge{source: &rule.Source{}, place: place, guard: rule.Call(read)})
	reader{join: s.j, kept: kept}.fill(q, &edge{place: place, guard: s.guard})
	return q
}

func (s Site) edgeTo(source *rule.Source) *edge {
	return &edge{source: source, inner: source.Query, place: rule.Place{Source: source}, guard: s.guard}
}

// Known returns the selection on a view if it needs nothing read, or else nil.
func (s Site) Known(source *rule.Source) *Selection {
	sel, _ := s.j.shortcut(s.edgeTo(source))
	return sel
}

// Into returns the selection on the view that a column belongs to.
func (s Site) Into(c *rule.Column) *Selection {
	if sel := s.Known(c.Source); sel != nil {
		return sel
	}
	e := s.edgeTo(c.Source)
	return reader{join: s.j, kept: s.j.keep(e)}.selection(e, s.telling(c.Source, append(rule.Reads(s.guard), c)), true)
}

// IntoSubquery returns the selection of all rows of a subquery, for the site's values of its outer columns.
func (s Site) IntoSubquery(q *rule.Query) *Selection {
	e := &edge{inner: q, guard: s.guard}
	return reader{join: s.j, kept: s.j.keep(e)}.selection(e, nil, true)
}

// telling adds to a view's telling columns those of its own among the read ones.
func (s Site) telling(source *rule.Source, read []*rule.Column) []*rule.Column {
	if slices.Contains(read, source.System(rule.WholeRow)) {
		read = source.Columns
	}
	own := slices.DeleteFunc(slices.Clone(read), func(c *rule.Column) bool { return c.Source != source || !steady(c) })
	return with(s.j.telling(source), own)
}

// Draft is the selection at the end of an edge for one row of a site, before that row is read.
type Draft struct{ sel *Selection }

// Draft is for a view whose given columns are read.
func (s Site) Draft(source *rule.Source, read []*rule.Column) Draft {
	return Draft{s.j.draft(s.edgeTo(source), s.telling(source, read), true)}
}

// DraftRow is for one row of a view. Of a Group it reads every key, even one that may not come out the same again, or groups would merge.
func (s Site) DraftRow(source *rule.Source) Draft {
	if source.Query.Kind != rule.Group {
		return s.Draft(source, source.Columns)
	}
	return Draft{s.j.draft(s.edgeTo(source), with(s.j.telling(source), source.Pick(GroupOutputs(source.Query))), true)}
}

// DraftSubquery is for all rows of a subquery.
func (s Site) DraftSubquery(q *rule.Query) Draft { return Draft{s.j.draft(&edge{inner: q}, nil, true)} }

// Exprs returns what must be read of the row.
func (d Draft) Exprs() []*rule.Expr { return d.sel.Rel.Query.Exprs() }

// At returns a selection of constants, given the server's text for each of Exprs.
func (d Draft) At(row []*string) *Selection {
	fix := func(value Value) Value {
		if !value.Varies {
			return value
		}
		return Constant(row[value.Expr.Column.Index], value.Type)
	}
	sel := &Selection{Sure: d.sel.Sure, Params: map[*rule.Column]Value{}}
	for _, value := range d.sel.Values {
		sel.Values = append(sel.Values, fix(value))
	}
	for param, value := range d.sel.Params {
		sel.Params[param] = fix(value)
	}
	return sel
}

// Constant is a value from the server's text for it. With no type, it is compared as text.
func Constant(text *string, typ *rule.Type) Value {
	value := Value{Expr: rule.Typed(text, "text"), Strict: text != nil, Null: text == nil, Text: typ == nil, Few: true, Type: typ}
	if typ != nil {
		value.Expr = rule.Typed(text, typ.Name)
		if typ.Collatable && typ.Collation != "" {
			value.Expr = rule.Operator(value.Expr, " COLLATE "+typ.Collation)
		}
	}
	return value
}

// Exactly returns the constant that can stand for a column at the site, if there is one.
func (s Site) Exactly(c *rule.Column) (Value, bool) {
	value, known := s.j.exactValueOf(c)
	return value, known && !value.Varies
}

// Assuming returns a site that reads no table, and has one row, in which the columns have the values.
func (s Site) Assuming(values map[*rule.Column]Value) Site {
	maps.Copy(values, s.j.sel.Params)
	return Site{j: s.j.join(&block{body: &rule.Body{}}, &Selection{Params: values, Sure: true})}
}

// Single reports whether the selection is constants that pick exactly one row of a query.
func (s *Selection) Single(q *rule.Query) bool {
	return s.Rel == nil && s.Sure && deps.Covered(q, s.fixes)
}

// All is Into for a selection that gives every column that can be computed again.
func (s Site) All(source *rule.Source) *Selection {
	e := s.edgeTo(source)
	return reader{join: s.j, kept: s.j.keep(e)}.selection(e, s.telling(source, source.Columns), true)
}

// ReachedFrom is the condition, on a row of the site that this one's query stands in, that this one has a row for it.
func (s Site) ReachedFrom(outer Site) *rule.Expr {
	var here, there []*rule.Expr
	params := slices.SortedFunc(maps.Keys(s.j.sel.Params), func(a, b *rule.Column) int { return cmp.Compare(a.Name, b.Name) })
	for _, c := range params {
		if _, known := outer.j.sel.Params[c]; known || outer.Owns(c.Source) {
			here, there = append(here, s.j.sel.Params[c].Expr), append(there, c.Ref())
		}
	}
	rows := s.Rows()
	rows.Add("outer_values", record(here...))
	return rule.Nested(rule.Any, RowsOf(Step("reached", rows)), record(there...))
}

// RowsByPeriod is Rows for a caller that writes out some views itself. Where the year or truncated date of such a view
// has one value, it leaves that test out, and returns a range of dates for the view's WHERE, which the server can estimate.
func (s Site) RowsByPeriod(written func(*rule.Source) bool) (*rule.Query, map[*rule.Query][]*rule.Expr) {
	rows, ranges := s.Rows(), map[*rule.Query][]*rule.Expr{}
	rows.Where = slices.DeleteFunc(slices.Clone(rows.Where), func(test *rule.Expr) bool {
		if test.Op != rule.Equal || test.Args[0].Op != rule.Ref {
			return false
		}
		c := test.Args[0].Column
		if c.Index < 0 || !s.j.block.body.Joins(c.Source) || !written(c.Source) || c.Source.Query.Kind != rule.Rule {
			return false
		}
		value, known := s.j.valueOf(c)
		if !known || value.Expr != test.Args[1] {
			return false
		}
		view := c.Source.Query
		period := inPeriod(view.Out[c.Index].Expr, value)
		ranges[view] = append(ranges[view], period.Conjuncts()...)
		return period != nil
	})
	return rows, ranges
}
