package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/explain"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
)

// Strategy is a way to compute provenance. All strategies give the same rows.
type Strategy = trace.Strategy

// The strategies, with the paper's names for them.
const (
	Auto      = trace.Auto      // the fastest correct way known
	Naive     = trace.Naive     // W: the whole rule body
	Minimized = trace.Minimized // O1: Algorithm 1
	Hybrid    = trace.Hybrid    // O2: through RK
	Eager     = trace.Eager     // G: look-ups in PView
)

// AllRows as a Question's Limit fetches every row.
const AllRows = trace.AllRows

// Question asks where some Rows of a Frame came from, in some Tables or in all.
type Question = trace.Question

// Answer is the provenance of the selected rows.
type Answer = trace.Answer

// Table is the provenance in one occurrence of a table or view.
type Table = trace.Table

// Trace answers a question.
func (s *Session) Trace(ctx context.Context, question Question) (*Answer, error) {
	return trace.Trace(ctx, s.engine, question)
}

// Explanation says how a question would be answered.
type Explanation = trace.Explanation

// ExplainedTable is the way to the rows of one occurrence.
type ExplainedTable = trace.ExplainedTable

// ExplainedRule is the work in one rule: its Method and Steps, the Dependencies applied, and its join graph.
type ExplainedRule = explain.Stage

// ExplainedAtom is a table of a join graph: its Name, whether it was Kept, and Why.
type ExplainedAtom = explain.Atom

// ExplainedEdge is a join between the atoms at From and To.
type ExplainedEdge = explain.Edge

// Explain plans a question, by Minimized unless it names a strategy, and fetches no provenance.
// With asPrinted it plans by the paper's unsound Theorem 1, so that the SQL can serve as a counterexample.
func (s *Session) Explain(ctx context.Context, question Question, asPrinted bool) (*Explanation, error) {
	return trace.Explain(ctx, s.engine, question, asPrinted)
}

// Compare asks for one question to be answered by several strategies.
type Compare = trace.Compare

// Comparison is the outcome of a Compare.
type Comparison = trace.Comparison

// Trial is what one strategy cost.
type Trial = trace.Trial

// Compare times the strategies and checks their answers against each other. It builds its own RK and PView
// and frees them, and leaves the frame's as it was.
func (s *Session) Compare(ctx context.Context, request Compare) (*Comparison, error) {
	return trace.CompareStrategies(ctx, s.engine, request)
}
