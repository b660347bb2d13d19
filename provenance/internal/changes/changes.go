// Package changes answers %impact and %diff. Both get two bags of rows, and share their comparison and their answer.
package changes

import (
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Comparing is what both questions take.
type Comparing struct {
	Frame *session.Frame
	// Key names the columns that pair rows. With none, a key of the query does.
	Key []string
	// Limit is the most changes to list. They are always counted in full. A negative one lists all.
	Limit int64
	// NewStore, if not nil, makes the stores for the rows to compare, which are otherwise kept in memory.
	NewStore func() kept.Store
}

// Impact asks how a frame would change if the rows of Table that meet Where were deleted, or with Set updated.
type Impact struct {
	Comparing
	Table, Where, Set string
	// IfRead answers with no changes and no SQL, rather than an error, if the query does not read the table.
	IfRead bool
}

// Diff asks how a frame's kept rows differ from those of Other, or if that is nil from what its query gives now.
type Diff struct {
	Comparing
	Other *session.Frame
}

// Changes is how two results differ.
type Changes struct {
	// Summary is the answer in a sentence.
	Summary string
	// Key holds the columns that paired rows.
	Key []string
	// Changes holds the first of them, in the frame's order and with added rows last.
	Changes                            []Change
	Changed, Removed, Added, Unchanged int64
	// Touched holds the frame's rows whose provenance has a row that an Impact names.
	Touched []kept.Range
	// Written and Deleted name source rows of the rows that a Diff found to differ.
	Written, Deleted []string
	Notes            []string
	SQL              string
	Elapsed          time.Duration
}

// Count is the number of all changes.
func (c *Changes) Count() int64 { return c.Changed + c.Removed + c.Added }

// Change is a row that differs. Before is nil for an added row, and After for a removed one.
type Change struct {
	// Row is its number in the frame, or -1.
	Row           int64
	Before, After kept.Row
	// Cells lists the columns that differ between the two.
	Cells []int
}

// Kind is "changed", "removed" or "added".
func (c Change) Kind() string {
	switch {
	case c.Before == nil:
		return "added"
	case c.After == nil:
		return "removed"
	}
	return "changed"
}

func (c Comparing) store() kept.Store {
	if c.NewStore == nil {
		return new(kept.MemoryStore)
	}
	return c.NewStore()
}
