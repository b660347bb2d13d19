package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/changes"
)

// Comparing is what an Impact and a Diff share: the Frame, the Key that pairs rows, and a Limit on the changes listed.
type Comparing struct {
	Frame *Frame
	// Key names the columns that pair rows. With none, a key of the query does.
	Key []string
	// Limit is the most changes to list. They are always counted in full. A negative one lists all.
	Limit int64
	// NewStore, if not nil, makes the stores for the rows to compare, which are otherwise kept in memory.
	NewStore func() Store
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
	Other *Frame
}

// Changes is how two results differ.
type Changes struct {
	differences
	// Touched holds the frame's rows whose provenance has a row that an Impact names.
	Touched []Range
}

type differences = changes.Changes

// Change is a row that was changed, removed or added.
type Change = changes.Change

// Impact answers as if the change had been made and the query run again. It writes nothing.
func (s *Session) Impact(ctx context.Context, request Impact) (*Changes, error) {
	answer, err := changes.Suppose(ctx, s.engine, changes.Impact{Comparing: request.inward(), Table: request.Table,
		Where: request.Where, Set: request.Set, IfRead: request.IfRead})
	return maybe(answer, outwardChanges), err
}

// Diff compares two results as bags.
func (s *Session) Diff(ctx context.Context, request Diff) (*Changes, error) {
	answer, err := changes.Compare(ctx, s.engine, changes.Diff{Comparing: request.inward(), Other: request.Other.inward()})
	return maybe(answer, outwardChanges), err
}

func (c Comparing) inward() changes.Comparing {
	return changes.Comparing{Frame: c.Frame.inward(), Key: c.Key, Limit: c.Limit, NewStore: inwardStores(c.NewStore)}
}

func outwardChanges(c changes.Changes) Changes { return Changes{c, outwardRanges(c.Touched)} }
