package why

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// group is one group of a GROUP BY, or the frame of one window function in one row, with the aggregates that are asked about.
type group struct {
	query *rule.Query
	sel   *plan.Selection
	key   rowKey

	outputs    []int
	aggregates []*Aggregate
	// nested marks the group behind an input of another aggregate.
	nested, analysed bool
	// inner holds those of its own aggregates' inputs.
	inner []*group
}

// aggregate returns the place for an output's analysis, which analyse fills.
func (g *group) aggregate(w *asking, output int) *Aggregate {
	if i := slices.Index(g.outputs, output); i >= 0 {
		return g.aggregates[i]
	}
	a := &Aggregate{Expression: w.names.bare(g.query.Out[output].Expr), call: callAt(place{g.query, output}, w.in.Origin.State.Path)}
	if len(a.call.arguments) > 0 {
		a.argument = w.names.bare(a.call.arguments[0])
	}
	g.outputs, g.aggregates = append(g.outputs, output), append(g.aggregates, a)
	return a
}

// analyse takes one statement for the groups, and one more for each level of aggregates under them.
func (w *asking) analyse(groups []*group) {
	batch := w.in.Batch(w.picked)
	var afterwards []func()
	groups = slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.analysed })
	if len(groups) == 0 {
		return
	}
	for _, g := range groups {
		g.analysed = true
		afterwards = append(afterwards, w.populate(g).queue(batch)...)
	}
	w.send(batch)
	for _, complete := range afterwards {
		complete()
	}
	var inner []*group
	for _, g := range groups {
		inner = append(inner, g.inner...)
	}
	w.analyse(inner)
}

// taking is one aggregate over a population. Its expressions read the population's rows.
type taking struct {
	*population
	*Aggregate
	// applied is the call, without FILTER. passes is its FILTER, and taken also leaves out NULLs; either may be nil.
	applied, passes, taken *rule.Expr
	arguments              []*rule.Expr
	read                   reading
	// totals has one row, of aggregates over the whole population.
	totals *rule.Source
}

// queue adds all the queries about a population, and returns what must be done once they have run.
func (p *population) queue(batch *inquiry.Batch) (afterwards []func()) {
	totals := plan.Step("totals", selectFrom(p.rows))
	var takings []*taking
	for _, a := range p.group.aggregates {
		t := p.take(a, totals)
		takings = append(takings, t)
		t.queueTotals(batch)
		if len(t.read.leaves) == 0 {
			t.queueTables(batch)
		} else {
			afterwards = append(afterwards, t.queueInputs(batch))
		}
	}
	splits := p.splits(takings)
	own, other := p.query(p.group), p.otherRows()
	*p.rows.Query = *own
	return append(afterwards, splits.queue(batch, other))
}

// otherRows returns the same query's group for the row that is compared with, or nil.
func (p *population) otherRows() *rule.Query {
	if g := p.otherGroup(); g != nil {
		return p.query(g)
	}
	return nil
}

func (p *population) otherGroup() *group {
	for _, g := range p.others {
		if g.query == p.group.query && !p.group.nested && (g.query.Kind == rule.Group || g.outputs[0] == p.group.outputs[0]) {
			return g
		}
	}
	return nil
}

func (p *population) take(a *Aggregate, totals *rule.Source) *taking {
	c := a.call
	t := &taking{population: p, Aggregate: a, totals: totals, read: p.reads(c.arguments...)}
	if c.filter != nil {
		t.passes = provide(p.rows, "passes", c.filter)
	}
	// Under DISTINCT, a sort key must be the very column that its argument is.
	columns := map[string]*rule.Expr{}
	t.applied = c.over(func(arg *rule.Expr) *rule.Expr {
		key := printer.Fingerprint(arg)
		if columns[key] != nil {
			return columns[key]
		}
		// An argument before WITHIN GROUP is one value for the whole group.
		if columns[key] = arg; arg.Op != rule.Const && (slices.Contains(c.arguments, arg) || len(p.reads(arg).columns) > 0) {
			columns[key] = provide(p.rows, "input", onlyIf(c.filter, arg))
		}
		return columns[key]
	})
	t.taken = t.passes
	for i, arg := range c.arguments {
		if t.arguments = append(t.arguments, columns[printer.Fingerprint(arg)]); i < c.strict {
			t.taken = all(t.taken, rule.Operator(t.arguments[i], c.input.NullTest(false)))
		}
	}
	return t
}

// total reads an aggregate over the whole population.
func (t *taking) total(name string, aggregate *rule.Expr) *rule.Expr {
	return scalar(selectFrom(t.totals), t.totalColumn(name, aggregate))
}

func (t *taking) totalColumn(name string, aggregate *rule.Expr) *rule.Expr {
	for _, e := range t.totals.Query.Exprs() {
		if printer.Fingerprint(e) == printer.Fingerprint(aggregate) {
			aggregate = e
		}
	}
	return provide(t.totals, name, aggregate)
}

func (t *taking) value() *rule.Expr { return t.total("value", filtered(t.applied, t.passes)) }

func (t *taking) queueTotals(batch *inquiry.Batch) {
	q := selectFrom(t.totals)
	value := t.totalColumn("value", filtered(t.applied, t.passes))
	q.Add("value", value)
	q.Add("size", measured(value, t.call.result))
	for _, condition := range []*rule.Expr{nil, t.passes, t.taken} {
		q.Add("rows", t.totalColumn("rows", countOf(condition)))
	}
	batch.Queue(q, func(row kept.Row) error {
		t.Value, t.size, t.InputCount = row[0], fraction(row[1]), whole(row[4])
		t.IgnoredCount, t.NullCount = whole(row[2])-t.InputCount, whole(row[3])-t.InputCount
		return nil
	})
}

// queueTables counts the different rows that each leaf gave.
func (t *taking) queueTables(batch *inquiry.Batch) {
	q := &rule.Query{Generated: true}
	for _, leaf := range t.leaves {
		path, name := t.names.of(leaf)
		t.Tables = append(t.Tables, TableCount{Occurrence: path, name: name})
		rows := t.rowOf(leaf)
		taken := all(t.taken, t.anyPresent([]*rule.Source{leaf}))
		if t.fix(given{rows, keysOf(t.group.query), t.needs(nil, []*rule.Source{leaf})}).all(t.body.Sources()) {
			q.Add("rows", t.total("rows", countOf(taken)))
		} else {
			q.Add("rows", distinctCount(selectFrom(t.rows, taken), t.ids(rows)))
		}
	}
	batch.Queue(q, func(row kept.Row) error {
		for i, count := range row {
			t.Tables[i].Count = whole(count)
		}
		return nil
	})
}
