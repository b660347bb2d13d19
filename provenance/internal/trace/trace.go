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
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/why"
)

// Trace answers a question.
func Trace(ctx context.Context, s *session.Session, question Question) (*Answer, error) {
	started := time.Now()
	var answer *Answer
	err := cmp.Or(question.Strategy, Auto).check()
	if err == nil {
		err = inquiry.Ask(ctx, s, question.Frame, func(in *inquiry.Inquiry) { answer = tracer{in}.trace(question, true) })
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
	answer := tracer{in}.trace(question, false)
	answer.Elapsed = time.Since(started)
	return answer
}

type tracer struct{ *inquiry.Inquiry }

func (s Strategy) check() error {
	if !slices.Contains([]Strategy{Auto, Naive, Minimized, Hybrid, Eager}, s) {
		return fault.New(fault.Usage, "There is no strategy %q. Choose auto, naive, minimized, hybrid or eager.", s)
	}
	return nil
}

// trace answers a question. Last is true if nothing follows in the inquiry.
func (in tracer) trace(question Question, last bool) *Answer {
	question.Strategy = cmp.Or(question.Strategy, Auto)
	targets := in.Targets(question.Tables)
	picked := in.PickMany(question.Rows)
	route := in.route
	if question.narrows() {
		route, question.Early = in.narrowedRoute, nil
	}
	r := route(question, picked, targets)

	answer := &Answer{Strategy: question.Strategy}
	for _, retrieval := range r.shown() {
		answer.Tables = append(answer.Tables, in.table(retrieval, question))
	}
	markColumns(answer.Tables, targets, in.Query)
	why.NoteRepeats(in.Inquiry)
	equalRows := in.equalRowsNote(picked)
	in.showEarly(question, r, picked, targets)
	losesDigits := question.Limit == AllRows && in.Origin.State.RoundsFloats()
	unwritten := in.fetch(r, picked, answer, question.Limit, last && !losesDigits)
	if losesDigits {
		in.fetchExactly(r, answer.Tables, question)
	}

	switch {
	case r.asTheyWere:
		in.NoteStored(rk.Of(in.Frame).Exact)
	case r.stored != nil: // the route has said which rows are of which moment
	case unwritten:
		in.NoteUnwritten()
	default:
		in.NoteChanges()
	}
	in.Notes.AddTexts(equalRows)
	in.noteTables(answer.Tables, targets, question.Filter != "")
	if question.Strategy == Auto {
		in.suggestIndexes(answer.Tables, r.shown())
	}
	answer.notes, answer.Notes = in.Notes, in.Notes.Texts()
	in.Origin.Questions++
	for _, table := range answer.Tables {
		in.Origin.Asked[table.Occurrence]++
	}
	return answer
}

// table describes an answer that has no rows yet.
func (in tracer) table(retrieval *plan.Retrieval, question Question) Table {
	table := describe(retrieval, question.store())
	table.SQL, table.settings = in.Statement(retrieval.Query()), in.Origin.State.Settings
	return table
}

func describe(retrieval *plan.Retrieval, rows kept.Store) Table {
	table := Table{Occurrence: retrieval.Name(), Relation: retrieval.RelationName(), View: retrieval.IsView(), Rows: rows,
		Columns: kept.ColumnsOf(retrieval.Source), Joins: retrieval.Joins(), NaiveJoins: retrieval.NaiveJoins}
	for _, column := range retrieval.Source.Readable() {
		table.types = append(table.types, column.Type())
	}
	return table
}

func (q Question) store() kept.Store {
	if q.NewStore == nil {
		return new(kept.MemoryStore)
	}
	return q.NewStore()
}

func (in tracer) noteTables(tables []Table, targets []*plan.Occurrence, filtered bool) {
	for i, table := range tables {
		if table.Count == 0 && !filtered && targets[i].WhyEmpty != "" {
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
