package provenance

import (
	"context"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Trace answers a question.
func (s *Session) Trace(ctx context.Context, question Question) (*Answer, error) {
	started := time.Now()
	if question.Strategy == "" {
		question.Strategy = Auto
	}
	if err := question.Strategy.check(); err != nil {
		return nil, err
	}
	var answer *Answer
	if err := s.inquire(ctx, question.Frame, false, func(in *inquiry) { answer = in.trace(question) }); err != nil {
		return nil, err
	}
	o := question.Frame.origin
	o.questions++
	for _, table := range answer.Tables {
		o.asked[table.Occurrence]++
	}
	answer.Elapsed = time.Since(started)
	return answer, nil
}

func (s Strategy) check() error {
	if !slices.Contains([]Strategy{Auto, Naive, Minimized, Hybrid, Eager}, s) {
		return fault.New(fault.Usage, "There is no strategy %q. Choose auto, naive, minimized, hybrid or eager.", s)
	}
	return nil
}

// route is how each target of a question is found.
type route struct {
	// shown holds the queries that stand alone, and run those that are run in their place.
	shown, run []*plan.Retrieval
	// unchangedRows, if set, holds checks that replace running the query again. Each has a row if it fails.
	unchangedRows []*rule.Query
	asTheyWere    bool
}

func (in *inquiry) trace(question Question) *Answer {
	targets := in.targets(question.Tables)
	picked := in.selected(question.Rows)
	r := in.route(question.Strategy, picked, targets)

	answer := &Answer{Strategy: question.Strategy}
	for _, retrieval := range r.shown {
		answer.Tables = append(answer.Tables, in.table(retrieval, question))
	}
	answer.RanSQL = in.fetch(r, picked, answer.Tables, question.Limit)

	if r.asTheyWere {
		in.note("The data may have changed since the frame was computed. These rows come from its materialization, and are exactly as they were then.")
	} else {
		in.noteChanges()
	}
	if in.frame.Rows.Len() > 1 && len(deps.Keys(in.Query)) == 0 {
		in.notes = append(in.notes, equalRowsNote(in.frame, picked)...)
	}
	in.noteTables(answer.Tables, targets)
	if question.Strategy == Auto {
		in.suggestIndexes(answer.Tables, r.shown)
	}
	answer.Notes = in.notes
	return answer
}

func (in *inquiry) targets(names []string) []*plan.Occurrence {
	if len(names) == 0 {
		return in.tree.Tables()
	}
	return in.tree.Find(names)
}

// selected reads the selected rows. All the rows of a large, unchanged frame need not be read: they are the query's result.
func (in *inquiry) selected(rows []Range) *plan.Picked {
	const large = 5000
	ranges, count := normalize(in.frame, rows)
	if count == 0 {
		fault.Throw(fault.New(fault.Usage, "No row is selected."))
	}
	repeats := in.Query.Volatility() == ""
	in.Query.Walk(func(q *rule.Query) { repeats = repeats && !deps.Arbitrary(q) })
	if count == in.frame.Rows.Len() && count > large && !in.verify && repeats {
		return describe(in.frame)
	}
	return pick(in.frame, ranges)
}

func (in *inquiry) route(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	if strategy == Hybrid || strategy == Eager || strategy == Auto && in.storeExists {
		if r, usable := in.throughStore(strategy, picked, targets); usable {
			return r
		}
	}
	return in.lazy(strategy, picked, targets)
}

func (in *inquiry) lazy(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	in.refuseEndless()
	options := plan.Options{Mode: plan.Auto, Careful: in.careful, AsPrinted: in.asPrinted}
	switch strategy {
	case Naive:
		options.Mode = plan.Naive
	case Minimized:
		options.Mode = plan.Minimized
	}
	sel := picked.Selection(options.Mode == plan.Auto)
	shown, notes := in.tree.Plan(sel, targets, options)
	for _, note := range notes {
		in.note("%s", note)
	}
	if options.Mode != plan.Auto {
		return route{shown: shown, run: shown}
	}
	options.Share, options.Many = true, in.many
	options.Estimate = func(q *rule.Query) float64 { return in.estimate([]*rule.Query{q})[0].Rows }
	run, _ := in.tree.Plan(sel, targets, options)
	return route{shown: shown, run: run}
}

// table describes an answer that has no rows yet.
func (in *inquiry) table(retrieval *plan.Retrieval, question Question) Table {
	table := Table{Occurrence: retrieval.Name(), View: retrieval.IsView(), Joins: retrieval.Joins(), NaiveJoins: retrieval.NaiveJoins}
	table.Relation = relationName(retrieval.Occurrence)
	table.SQL = (&printer.Printer{Fence: in.fenced}).Statement(retrieval.Query())
	for _, column := range retrieval.Source.Readable() {
		table.Columns, table.types = append(table.Columns, columnOf(column.Name, column.Type())), append(table.types, column.Type())
	}
	if table.Rows = new(MemoryStore); question.NewStore != nil {
		table.Rows = question.NewStore()
	}
	return table
}

func relationName(o *plan.Occurrence) string {
	schema, name := o.Relation()
	if schema == "" {
		return sqltext.Step(name)
	}
	return sqltext.Step(schema) + "." + sqltext.Step(name)
}

func (in *inquiry) noteTables(tables []Table, targets []*plan.Occurrence) {
	for i, table := range tables {
		if table.Count == 0 && targets[i].WhyEmpty != "" {
			in.note("No row of %s contributes, because %s.", table.Occurrence, targets[i].WhyEmpty)
		}
	}
	if len(targets) == 0 {
		in.note("The query reads no table.")
	}
	if in.Temporary {
		in.note("The SQL reads a temporary table, so it runs only on this connection.")
	}
	if in.now.Writing {
		in.note("The open transaction has uncommitted changes. The SQL sees them only on this connection.")
	}
}

// suggestIndexes names an index where a large table was scanned for a small share of its rows.
func (in *inquiry) suggestIndexes(tables []Table, retrievals []*plan.Retrieval) {
	const large, smallShare = 100_000, 0.01
	for i, retrieval := range retrievals {
		table := retrieval.Source.Table
		if column := retrieval.Unindexed; column != nil && table.Rows >= large && float64(tables[i].Count) <= smallShare*table.Rows {
			in.note("No index leads to these rows of %s. One may make such questions quicker: CREATE INDEX ON %s (%s);",
				table.Name, table.SQL(), sqltext.Name(table.Columns[column.Index]))
		}
	}
}
