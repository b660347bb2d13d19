// Package trace answers %provenance: it chooses the route to each table's rows, and fetches them.
// %explain and %compare show those routes.
package trace

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Trace answers a question.
func Trace(ctx context.Context, s *session.Session, question Question) (*Answer, error) {
	started := time.Now()
	var answer *Answer
	err := cmp.Or(question.Strategy, Auto).check()
	if err == nil {
		err = inquiry.Ask(ctx, s, question.Frame, func(in *inquiry.Inquiry) { answer = tracer{in, true}.trace(question) })
	}
	if err != nil {
		return nil, err
	}
	answer.Elapsed = time.Since(started)
	return answer, nil
}

// Within answers a question as one part of an inquiry. The answer's notes are also the inquiry's.
func Within(in *inquiry.Inquiry, question Question) *Answer {
	started := time.Now()
	fault.Check(cmp.Or(question.Strategy, Auto).check())
	answer := tracer{in, false}.trace(question)
	answer.Elapsed = time.Since(started)
	return answer
}

type tracer struct {
	*inquiry.Inquiry
	// last is true if nothing follows in the inquiry.
	last bool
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

func (in tracer) trace(question Question) *Answer {
	question.Strategy = cmp.Or(question.Strategy, Auto)
	targets := in.Targets(question.Tables)
	picked := in.PickMany(question.Rows)
	r := in.route(question.Strategy, picked, targets)

	answer := &Answer{Strategy: question.Strategy}
	for _, retrieval := range r.shown {
		answer.Tables = append(answer.Tables, in.table(retrieval, question))
	}
	markColumns(answer.Tables, targets, in.Query)
	equalRows := in.equalRowsNote(picked)
	answer.RanSQL = in.fetch(r, picked, answer.Tables, question.Limit)

	if r.asTheyWere {
		in.Notes.Add(inquiry.AboutChanges, "The data may have changed since the frame was computed. These rows come from its materialization, and are exactly as they were then.")
	} else {
		in.NoteChanges()
	}
	in.Notes.AddTexts(equalRows)
	in.noteTables(answer.Tables, targets)
	if question.Strategy == Auto {
		in.suggestIndexes(answer.Tables, r.shown)
	}
	answer.notes, answer.Notes = in.Notes, in.Notes.Texts()
	in.Origin.Questions++
	for _, table := range answer.Tables {
		in.Origin.Asked[table.Occurrence]++
	}
	return answer
}

func (in tracer) route(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	if strategy == Hybrid || strategy == Eager || strategy == Auto && in.StoreExists {
		if r, usable := in.throughStore(strategy, picked, targets); usable {
			return r
		}
	}
	return in.lazy(strategy, picked, targets)
}

func (in tracer) lazy(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	in.RefuseEndless()
	options := in.Options(plan.Auto)
	switch strategy {
	case Naive:
		options.Mode = plan.Naive
	case Minimized:
		options.Mode = plan.Minimized
	}
	sel := picked.Selection(options.Mode == plan.Auto)
	shown, notes := in.Tree.Plan(sel, targets, options)
	in.Notes.AddTexts(notes)
	if options.Mode != plan.Auto {
		return route{shown: shown, run: shown}
	}
	options.Share = true
	run, _ := in.Tree.Plan(sel, targets, options)
	return route{shown: shown, run: run}
}

// table describes an answer that has no rows yet.
func (in tracer) table(retrieval *plan.Retrieval, question Question) Table {
	table := Table{Occurrence: retrieval.Name(), View: retrieval.IsView(), Joins: retrieval.Joins(), NaiveJoins: retrieval.NaiveJoins}
	table.Relation = retrieval.Occurrence.RelationName()
	table.SQL = in.Statement(retrieval.Query())
	for _, column := range retrieval.Source.Readable() {
		table.Columns, table.types = append(table.Columns, kept.ColumnOf(column.Name, column.Type())), append(table.types, column.Type())
	}
	if table.Rows = new(kept.MemoryStore); question.NewStore != nil {
		table.Rows = question.NewStore()
	}
	return table
}

func (in tracer) noteTables(tables []Table, targets []*plan.Occurrence) {
	for i, table := range tables {
		if table.Count == 0 && targets[i].WhyEmpty != "" {
			in.Note("No row of %s contributes, because %s.", table.Occurrence, targets[i].WhyEmpty)
		}
	}
	if len(targets) == 0 && !in.HiddenReads {
		in.Note("The query reads no table.")
	}
	if in.Temporary {
		in.Notes.Add(inquiry.AboutSQL, "The SQL reads a temporary table, so it runs only on this connection.")
	}
	if in.Now.Writing {
		in.Notes.Add(inquiry.AboutSQL, "The open transaction has uncommitted changes. The SQL sees them only on this connection.")
	}
}

// suggestIndexes names an index where a large table was scanned for a small share of its rows.
func (in tracer) suggestIndexes(tables []Table, retrievals []*plan.Retrieval) {
	const large, smallShare = 100_000, 0.01
	for i, retrieval := range retrievals {
		table := retrieval.Source.Table
		if column := retrieval.Unindexed; column != nil && table.Rows >= large && float64(tables[i].Count) <= smallShare*table.Rows {
			in.Note("No index leads to these rows of %s. One may make such questions quicker: CREATE INDEX ON %s (%s);",
				table.Name, table.SQL(), sqltext.Name(table.Columns[column.Index]))
		}
	}
}
