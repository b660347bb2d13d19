package provenance

import (
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Row holds each value as the server's own text. NULL is nil.
type Row = []*string

// Column describes one column of a result.
type Column struct {
	Name string
	// Type is the type as SQL spells it, such as "numeric(15,2)".
	Type string
	// Numeric is true for the types that hold numbers.
	Numeric bool
}

// Range is the rows From to To-1, counted from 0.
type Range struct{ From, To int64 }

// Rows is a kept sequence of rows.
type Rows interface {
	Len() int64
	// Scan calls visit for each row of span in order, and stops at its first error.
	Scan(span Range, visit func(Row) error) error
}

// Store collects rows. It may keep the slices that Append is given.
// If it also has AppendRaw([][]byte) error, Run gives it each row in place, which is faster.
type Store interface {
	Rows
	Append(Row) error
}

// MemoryStore is a Store that keeps its rows in a slice.
type MemoryStore []Row

// Len returns the number of rows.
func (m *MemoryStore) Len() int64 { return (*kept.MemoryStore)(m).Len() }

// Append adds a row.
func (m *MemoryStore) Append(row Row) error { return (*kept.MemoryStore)(m).Append(row) }

// Scan visits the rows of span.
func (m *MemoryStore) Scan(span Range, visit func(Row) error) error {
	return (*kept.MemoryStore)(m).Scan(kept.Range(span), visit)
}

// Frame is a kept result, with what is needed to trace it later. It outlives the Session that made it.
type Frame struct {
	Name    string
	Columns []Column
	Rows    Rows
	// SQL is the statement as it was typed.
	SQL string

	inner session.Frame
}

// Setting returns what DateStyle, IntervalStyle or TimeZone was when the frame's query ran, or "" if that is not known.
func (f *Frame) Setting(name string) string { return f.inner.Setting(name) }

// Traceable reports whether the frame came from a statement that has provenance.
func (f *Frame) Traceable() bool { return f.inner.Traceable() }

// Aggregated reports whether a column is computed by an aggregate. It is only a hint for display.
func (f *Frame) Aggregated(column int) bool { return f.inner.Aggregated(column) }

// Statement is one SQL statement to run.
type Statement struct {
	SQL string
	// Frames finds a frame that SQL names, or returns nil. It may itself be nil.
	Frames func(name string) *Frame
	// Store receives the rows. If nil, they are kept in memory.
	Store Store
}
