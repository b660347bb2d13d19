package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/changes"
)

// Comparing is what an Impact and a Diff share: the Frame, the Key that pairs rows, and a Limit on the changes listed.
type Comparing = changes.Comparing

// Impact asks how a frame would change if the rows of Table that meet Where were deleted, or with Set updated.
type Impact = changes.Impact

// Diff asks how a frame's kept rows differ from those of Other, or if that is nil from what its query gives now.
type Diff = changes.Diff

// Changes is how two results differ.
type Changes = changes.Changes

// Change is a row that was changed, removed or added.
type Change = changes.Change

// Impact answers as if the change had been made and the query run again. It writes nothing.
func (s *Session) Impact(ctx context.Context, request Impact) (*Changes, error) {
	return changes.Suppose(ctx, s.engine, request)
}

// Diff compares two results as bags.
func (s *Session) Diff(ctx context.Context, request Diff) (*Changes, error) {
	return changes.Compare(ctx, s.engine, request)
}
