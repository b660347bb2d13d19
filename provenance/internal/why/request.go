package why

import (
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Request asks why one value of a frame is what it is.
type Request struct {
	Frame *session.Frame
	Row   int64
	// Column is a name as a user types it. If empty, it is the last column that an aggregate computes, or else the last.
	Column string
	// Versus, if not nil, is another row of the frame to compare with.
	Versus *int64
	// By names the columns to split each aggregate by. With none, a few are chosen.
	By []string
	// Limit is the most cells, inputs, and segments of a column in By, to list. If negative, all are.
	Limit int64
	// NewStore, if not nil, makes the place for all the inputs of the first aggregate that has any.
	NewStore func() kept.Store
}

// Answer explains a value. All values are the server's text, and nil for NULL.
type Answer struct {
	Column string
	// Value is the row's, and Other that of the row it is compared with.
	Value, Other *string
	// Summary says the most telling fact, in whole sentences.
	Summary string
	Formula *Step
	// Cells are the first of the CellCount stored cells that the value is.
	Cells     []Cell
	CellCount int64
	// Aggregates are those of the formula, in text order.
	Aggregates []*Aggregate
	Notes      []string
	// SQL has the statements that were run.
	SQL     []string
	Elapsed time.Duration

	kept      *session.Frame
	keptTypes []rule.Type
	settings  map[string]string
}

// Inputs returns the rows that went to the request's store as a frame, or nil if no aggregate has inputs.
func (a *Answer) Inputs(name string) *session.Frame {
	if a.kept == nil {
		return nil
	}
	frame := *a.kept
	frame.Name = name
	return session.Keep(frame, a.keptTypes, a.settings, nil)
}

// Step is one expression of a formula, with its value.
type Step struct {
	// Name is the column that the step was reached as, if any.
	Name, Expression string
	Value            *string
	// Row names the stored row, if the step is one of its cells. Expression is then the cell's column.
	Row string
	// Remark completes the step, as "the arm taken" does.
	Remark string
	Parts  []*Step

	aggregate *Aggregate
	// worked is a computed step's expression with its operands' values in their places.
	worked *rule.Expr
}

// Cell is one value of a stored row.
type Cell struct {
	Row, Column string
	Value       *string
}

// Aggregate is one aggregate over one group or window frame.
type Aggregate struct {
	Expression   string
	Value, Other *string
	// Compared is true if the other row has the same aggregate, whose value is Other.
	Compared bool
	// InputCount counts the rows that it took. Of the IgnoredCount others, NullCount were kept out by a NULL and the rest by FILTER.
	InputCount, IgnoredCount, NullCount int64
	// Inputs are the first of EntryCount. Unless Ranked, they are in the order of their rows.
	Inputs     []*Input
	EntryCount int64
	Ranked     bool
	// Repeats is nil unless a sum, avg or count takes some input more than once.
	Repeats *Repeats
	// Tables is for an aggregate that reads no cell, such as count(*).
	Tables []TableCount
	// Segments has those of one column together, and the column that says most first.
	Segments []Segment
	// Untried names the columns that it has too many rows to be split by unasked.
	Untried []string

	call     *call
	argument string
	// unmatched names the tables that an outer join found no row of, if that is the cause of all the NULLs.
	unmatched string
	// size is the value as a number. moved means that the first column's segments explain the difference to Other.
	size  float64
	moved bool
}

// Input is a combination of stored rows whose cells an aggregate's argument reads.
type Input struct {
	Rows []string
	// Without is the aggregate's value without the Times rows that carry the input. It is nil unless the aggregate is Ranked.
	Value, Without *string
	Times          int64
	// Size is the length of its bar: what it adds to a sum or a count, or else its value. It is 0 for what is no number.
	Size float64
	// Aggregates is set for the first input that is itself computed by aggregates.
	Aggregates []*Aggregate

	sizeWithout float64
}

// Repeats says how a join multiplies an aggregate's inputs.
type Repeats struct {
	// Count is the number of inputs that come more than once, and Through the occurrences whose rows multiply them.
	Count     int64
	Through   []string
	ValueOnce *string

	repeated, through []string
}

// TableCount is the number of different rows that an occurrence gave.
type TableCount struct {
	Occurrence string
	Count      int64

	name string
}

// Segment is an aggregate over its rows that have one value in a column.
type Segment struct {
	Column        string
	Value, Amount *string
	InputCount    int64
	// OtherAmount and Difference are set when two rows are compared.
	OtherAmount, Difference *string
	// Size is the length of its bar: the difference if there is one, or else the amount.
	Size float64

	amount, other float64
	otherCount    int64
}
