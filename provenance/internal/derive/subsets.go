package derive

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

const (
	// maxUncertain bounds the rows on whose every subset the query is run, and maxRuns the runs of one question.
	maxUncertain = 12
	maxRuns      = 1 << 15
)

// trial is some picked rows, with the stored rows that may bear on them.
type trial struct {
	positions         []int
	uncertain, absent []*derivation.Row
	// gives holds a truth table for each of the positions.
	gives [][]bool
}

// enumerate finds the picked rows' conditions by running the query on every subset of the uncertain rows.
func (d *deriving) enumerate(formulas *derivation.Formulas, assumed assumptions) []derivation.Formula {
	shown := d.withoutLimit(d.Query)
	refuseDetachedAggregates(shown)
	// An aggregate that is only shown may change, so long as the other columns say which row is meant.
	compared := func(i int) bool { return !plan.ComputedOverRows(shown, i) }
	keyed := deps.Covered(shown, func(i int) bool { return i < len(d.picked.Names) && compared(i) })
	if !keyed {
		compared = func(int) bool { return true }
	}
	trials, runs := d.trials(assumed, keyed && d.filtersOneGrouping(shown)), 0
	batch := d.Batch(nil)
	for _, t := range trials {
		if len(t.uncertain) > maxUncertain || runs+1<<len(t.uncertain) > maxRuns {
			fault.Throw(fault.New(fault.Limit, "The answer depends on %s, which no formula of the rows decides, so the query would have to run on every subset "+
				"of the uncertain rows. That is done for at most %d rows, in at most %d runs. Select fewer rows, or name a smaller table in weight= or players=.",
				d.whatIsHeld(), maxUncertain, maxRuns))
		}
		runs += 1 << len(t.uncertain)
		batch.Queue(d.trialQuery(t, compared), t.receive)
	}
	batch.Run()

	conditions := make([]derivation.Formula, len(d.picked.Rows))
	for _, t := range trials {
		for i, position := range t.positions {
			conditions[position] = formulas.FromTable(t.uncertain, t.gives[i])
		}
	}
	where := "on each subset of the uncertain rows"
	if runs == len(trials) {
		where = "on the rows that are present"
	}
	d.Note("The answer depends on %s, so the query itself was run %s, with nothing held fixed.", d.whatIsHeld(), where)
	if slices.ContainsFunc(rule.Indexes(len(d.picked.Names)), func(i int) bool { return !compared(i) }) {
		d.Note("A row counts as given even where its aggregates or window functions show other values.")
	}
	return conditions
}

// refuseDetachedAggregates refuses an aggregate of nothing but a subquery. Once that reads the subset's number,
// SQL would make the aggregate belong to the query that lists the subsets.
func refuseDetachedAggregates(root *rule.Query) {
	root.Walk(func(q *rule.Query) {
		for _, e := range q.Exprs() {
			if e != nil && e.Op == rule.Aggregate && e.Has(rule.Subquery) && len(rule.Reads(e)) == 0 {
				fault.Refuse("%s() reads a subquery and no column, so the query cannot be run on subsets of the rows; semantics=how and which still work here.", e.Function)
			}
		}
	})
}

// withoutLimit takes off the result's own LIMIT, if it has one.
func (d *deriving) withoutLimit(q *rule.Query) *rule.Query {
	if d.graph.Cut {
		return q.Input().Query
	}
	return q
}

// filtersOneGrouping reports whether a query only filters the groups of one GROUP BY, as HAVING does.
// Then no row bears on a group but those in its polynomial.
func (d *deriving) filtersOneGrouping(q *rule.Query) bool {
	if g := d.graph; g.Values || g.Limits || g.Windows || g.Partial || g.Respelled {
		return false
	}
	for q.Kind != rule.Group {
		subquery := slices.ContainsFunc(slices.Concat(q.Where, q.Exprs()), func(e *rule.Expr) bool { return e.Has(rule.Subquery) })
		if q.Distinct || subquery || len(q.Items) != 1 || q.Input() == nil || q.Input().Query == nil {
			return false
		}
		q = q.Input().Query
	}
	groupings := 0
	q.Walk(func(inner *rule.Query) {
		if inner.Kind == rule.Group {
			groupings++
		}
	})
	return groupings == 1 && q.Sets == nil
}

// trials makes one trial for each picked row if only its own derivations' rows bear on it, and else one for them all.
func (d *deriving) trials(assumed assumptions, apart bool) (trials []*trial) {
	for _, table := range assumed.tables {
		if plan.RowID(table) == nil {
			fault.Refuse("The answer depends on %s, so the query must run again without some rows, but those of %s have no key to tell them apart.",
				d.whatIsHeld(), table.Table.Name)
		}
	}
	add := func(positions []int, rows []*derivation.Row) {
		t := &trial{positions: positions}
		for _, row := range rows {
			switch presence := assumed.of(row); {
			case presence == uncertain:
				t.uncertain = append(t.uncertain, row)
			case presence == absent && !d.deleted[row]:
				t.absent = append(t.absent, row)
			}
		}
		trials = append(trials, t)
	}
	if apart && d.Semiring != "boolean" {
		for position, node := range d.results() {
			add([]int{position}, derivation.Under(node))
		}
		return trials
	}
	if d.includeAll(assumed.tables); assumed.extended != nil {
		assumed.extended()
	}
	add(rule.Indexes(len(d.picked.Rows)), d.graph.Rows)
	return trials
}

// includeAll gives the graph every row of some tables, since any of them may bear on the result.
func (d *deriving) includeAll(tables []*rule.Source) {
	batch, seen := d.Batch(nil), map[string]bool{}
	for _, table := range tables {
		if seen[table.Table.SQL()] {
			continue
		}
		seen[table.Table.SQL()] = true
		all, count := table.Another(), int64(0)
		all.Sample = nil
		q := &rule.Query{Generated: true, Body: rule.From(all), Limit: rule.Constant(strconv.FormatInt(d.MaxDerivations+1, 10), "bigint")}
		q.Add("id", plan.RowID(all))
		q.Add("source_row", plan.Record(all))
		batch.Queue(q, func(row kept.Row) error {
			if count++; count > d.MaxDerivations {
				return fault.New(fault.Limit, "The answer depends on %s, so every row of %s may bear on it, and there are more than %d, the most that are read.",
					d.whatIsHeld(), table.Table.Name, d.MaxDerivations)
			}
			d.graph.Include(table, *row[0], *row[1])
			return nil
		})
	}
	batch.Run()
	d.graph.Name(tableSources(d.Tree))
	d.deleted = d.deletion.rows(d.graph)
}

// trialQuery has a row for each subset, as a number with a bit for each uncertain row, and each picked row that the query then gives.
func (d *deriving) trialQuery(t *trial, compared func(int) bool) *rule.Query {
	numbers := &rule.Query{Generated: true}
	numbers.ExpectAt(numbers.Add("subset", rule.Call("pg_catalog.generate_series(0, "+strconv.Itoa(1<<len(t.uncertain)-1)+"::bigint)")), rule.Bigint)
	subsets := rule.Hide("subsets", numbers)
	result := rule.Hide("result", d.withoutLimit(d.filtered(func(table *rule.Source) []*rule.Expr {
		return append(d.deletion.spares(table), d.within(t, subsets.Columns[0].Ref(), table)...)
	})))
	picked := *d.picked
	picked.Rows = nil
	for _, position := range t.positions {
		picked.Rows, t.gives = append(picked.Rows, d.picked.Rows[position]), append(t.gives, make([]bool, 1<<len(t.uncertain)))
	}
	sel := picked.Tagged()
	for i := range sel.Values {
		if !compared(i) || result.Columns[i].Volatility() != "" {
			sel.Values[i] = plan.Value{}
		}
	}
	given := sel.Join(result)
	given.Distinct = true
	given.Add("position", sel.Tag)
	q := &rule.Query{Generated: true, Body: rule.From(subsets, rule.Hide("given", given))}
	for _, source := range q.Sources() {
		q.Add(source.Columns[0].Name, source.Columns[0].Ref())
	}
	return q
}

// within returns the conditions for a table's row being in a subset.
func (d *deriving) within(t *trial, subset *rule.Expr, table *rule.Source) (conditions []*rule.Expr) {
	identities := func(rows []*derivation.Row) *rule.Expr {
		var array sqltext.ArrayBuilder
		relevant := false
		for _, row := range rows {
			if mayShareRows(table, row.Source) {
				relevant = true
				array.Add(new(row.ID()))
			} else {
				array.Add(nil)
			}
		}
		if !relevant {
			return nil
		}
		return rule.Call(d.Work.Parameter(array.Bytes()))
	}
	if ids := identities(t.uncertain); ids != nil {
		bit := rule.Call("((", subset, " * 2) >> pg_catalog.array_position(", ids, ", ", plan.RowID(table), `)) & 1`)
		bit.Open = true
		conditions = append(conditions, rule.Operator(bit, " IS DISTINCT FROM 0"))
	}
	if ids := identities(t.absent); ids != nil {
		listed := &rule.Query{Generated: true}
		listed.Add("id", rule.Call("pg_catalog.unnest(pg_catalog.array_remove(", ids, ", NULL))"))
		conditions = append(conditions, rule.Negate(rule.Nested(rule.Any, listed, plan.RowID(table))))
	}
	return conditions
}

func (t *trial) receive(row kept.Row) error {
	subset, err := strconv.Atoi(*row[0])
	if err != nil {
		return err
	}
	i, err := strconv.Atoi(*row[1])
	if err == nil {
		t.gives[i][subset] = true
	}
	return err
}
