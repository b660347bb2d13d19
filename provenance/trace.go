package provenance

import (
	"context"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/explain"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
)

// Strategy is a way to compute provenance. All strategies give the same rows.
type Strategy string

// The strategies, with the paper's names for them.
const (
	Auto      = Strategy(trace.Auto)      // the fastest correct way known
	Naive     = Strategy(trace.Naive)     // W: the whole rule body
	Minimized = Strategy(trace.Minimized) // O1: Algorithm 1
	Hybrid    = Strategy(trace.Hybrid)    // O2: through RK
	Eager     = Strategy(trace.Eager)     // G: look-ups in PView
)

// AllRows as a Question's Limit fetches every row.
const AllRows = trace.AllRows

// Question asks where some Rows of a Frame came from, in some Tables or in all.
type Question struct {
	Frame *Frame
	// Rows selects the frame's rows.
	Rows []Range
	// Tables holds names or paths as a user types them. None means every base table.
	Tables []string
	// Filter and Order, if not empty, are a SQL condition and a sort order on the rows of the one table that is asked about.
	// Only Trace heeds them.
	Filter, Order string
	// Strategy is Auto if empty.
	Strategy Strategy
	// Limit is the most rows to fetch of each table, or AllRows. Rows are always counted in full.
	Limit int64
	// NewStore makes the place for one table's rows. If nil, they are kept in memory.
	NewStore func() Store
	// Early, if not nil, may be given a few rows of some tables while a slow answer is found. They are unchecked and
	// uncounted, and mean nothing if the question then fails.
	Early func(*Answer)
}

// Answer is the provenance of the selected rows.
type Answer struct {
	Strategy Strategy
	Tables   []Table
	// Notes are whole sentences on what the answer does and does not say.
	Notes []string
	// RanSQL is the statement that was run, where that is more than the tables' own SQL.
	RanSQL  string
	Elapsed time.Duration
}

// Table is the provenance in one occurrence of a table or view.
type Table struct {
	Occurrence string // the path of aliases, such as "q18_tmp.lineitem" or "emp#2"
	Relation   string // such as "public.lineitem"
	View       bool
	Columns    []Column
	Count      int64 // all the rows, fetched or not
	Rows       Rows
	SQL        string
	Joins      int
	NaiveJoins int
	// Key and Read are positions in Columns: those of a key, if there is one, and those that the query shows or tests.
	Key, Read []int

	inner trace.Table
}

// Frame keeps an answer, fetched with AllRows, as a frame of its own. In later SQL it stands for those rows.
func (t Table) Frame(name string) *Frame {
	table := t.inner
	table.Columns, table.Rows, table.SQL = inwardColumns(t.Columns), inwardRows(t.Rows), t.SQL
	return outwardFrame(table.Frame(name))
}

// Trace answers a question.
func (s *Session) Trace(ctx context.Context, question Question) (*Answer, error) {
	answer, err := trace.Trace(ctx, s.engine, question.inward())
	return maybe(answer, outwardAnswer), err
}

// Explanation says how a question would be answered.
type Explanation struct {
	Strategy Strategy
	// Rules is the query in the paper's notation. The last rule, R, is the result.
	Rules  []string
	Tables []ExplainedTable
	Notes  []string
}

// ExplainedTable is the way to the rows of one occurrence.
type ExplainedTable struct {
	Occurrence        string
	Joins, NaiveJoins int
	SQL, NaiveSQL     string
	// Stages has an entry for each rule on the way. Where there is none, Remark says why.
	Stages []ExplainedRule
	Remark string
}

// ExplainedRule is the work in one rule: its Method and Steps, the Dependencies applied, and its join graph.
type ExplainedRule = explain.Stage

// ExplainedAtom is a table of a join graph: its Name, whether it was Kept, and Why.
type ExplainedAtom = explain.Atom

// ExplainedEdge is a join between the atoms at From and To.
type ExplainedEdge = explain.Edge

// Explain plans a question, by Minimized unless it names a strategy, and fetches no provenance.
// With asPrinted it plans by the paper's unsound Theorem 1, so that the SQL can serve as a counterexample.
func (s *Session) Explain(ctx context.Context, question Question, asPrinted bool) (*Explanation, error) {
	explanation, err := trace.Explain(ctx, s.engine, question.inward(), asPrinted)
	return maybe(explanation, outwardExplanation), err
}

// Compare asks for one question to be answered by several strategies.
type Compare struct {
	Question
	// Keys, AllKeys and MaxRows are those of Materialize.
	Keys    []string
	AllKeys bool
	MaxRows int64
	// Timeout, if not zero, bounds each build and each look-up by cancelling its context.
	// The connection must then be one that survives a cancelled context.
	Timeout  time.Duration
	Progress func(stage string)
}

// Comparison is the outcome of a Compare.
type Comparison struct {
	Trials []Trial
	// Occurrences names the tables, in the order of each trial's Counts.
	Occurrences []string
	// Differing lists the tables in which two strategies found different rows.
	Differing []string
	Notes     []string
}

// Trial is what one strategy cost.
type Trial struct {
	Strategy Strategy
	// Skipped says why the strategy gave no answer, if it gave none.
	Skipped string
	Joins   int
	// LookUp is the quickest of Runs runs.
	Build, LookUp time.Duration
	Runs          int
	StoredRows    int64
	Keys          []string // those added to RK
	Counts        []int64
}

// Compare times the strategies and checks their answers against each other. It builds its own RK and PView
// and frees them, and leaves the frame's as it was.
func (s *Session) Compare(ctx context.Context, request Compare) (*Comparison, error) {
	comparison, err := trace.CompareStrategies(ctx, s.engine, trace.Compare{Question: request.inward(), Keys: request.Keys,
		AllKeys: request.AllKeys, MaxRows: request.MaxRows, Timeout: request.Timeout, Progress: request.Progress})
	return maybe(comparison, outwardComparison), err
}

func (q Question) inward() trace.Question {
	question := trace.Question{Frame: q.Frame.inward(), Rows: inwardRanges(q.Rows), Tables: q.Tables, Filter: q.Filter,
		Order: q.Order, Strategy: trace.Strategy(q.Strategy), Limit: q.Limit, NewStore: inwardStores(q.NewStore)}
	if q.Early != nil {
		question.Early = func(answer *trace.Answer) { q.Early(maybe(answer, outwardAnswer)) }
	}
	return question
}

func outwardAnswer(a trace.Answer) Answer {
	return Answer{Strategy: Strategy(a.Strategy), Tables: each(a.Tables, outwardTable), Notes: a.Notes, RanSQL: a.RanSQL, Elapsed: a.Elapsed}
}

func outwardTable(t trace.Table) Table {
	return Table{Occurrence: t.Occurrence, Relation: t.Relation, View: t.View, Columns: outwardColumns(t.Columns), Count: t.Count,
		Rows: outwardRows(t.Rows), SQL: t.SQL, Joins: t.Joins, NaiveJoins: t.NaiveJoins, Key: t.Key, Read: t.Read, inner: t}
}

func outwardExplanation(e trace.Explanation) Explanation {
	tables := each(e.Tables, func(t trace.ExplainedTable) ExplainedTable { return ExplainedTable(t) })
	return Explanation{Strategy: Strategy(e.Strategy), Rules: e.Rules, Tables: tables, Notes: e.Notes}
}

func outwardComparison(c trace.Comparison) Comparison {
	trials := each(c.Trials, func(t trace.Trial) Trial {
		return Trial{Strategy: Strategy(t.Strategy), Skipped: t.Skipped, Joins: t.Joins, Build: t.Build, LookUp: t.LookUp,
			Runs: t.Runs, StoredRows: t.StoredRows, Keys: t.Keys, Counts: t.Counts}
	})
	return Comparison{Trials: trials, Occurrences: c.Occurrences, Differing: c.Differing, Notes: c.Notes}
}
