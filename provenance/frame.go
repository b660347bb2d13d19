package provenance

import (
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Row holds each value as the server's own text. NULL is nil.
type Row = []*string

// Column describes one column of a result.
type Column = kept.Column

// Range is the rows From to To-1, counted from 0.
type Range = kept.Range

// Rows is a kept sequence of rows.
type Rows = kept.Rows

// Store collects rows. If it also has AppendRaw([][]byte) error, Run gives it each row in place, which is faster.
type Store = kept.Store

// MemoryStore is a Store that keeps its rows in a slice.
type MemoryStore = kept.MemoryStore

// Frame is a kept result, with what is needed to trace it later. It outlives the Session that made it.
type Frame = session.Frame

// Statement is one SQL statement to run.
type Statement = session.Statement
