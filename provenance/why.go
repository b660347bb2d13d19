package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/why"
)

// WhyRequest asks why one value of a frame is what it is.
type WhyRequest struct {
	Frame *Frame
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
	NewStore func() Store
}

// WhyAnswer explains a value: by its formula, the stored cells that it is, and the inputs of its aggregates.
type WhyAnswer struct{ why.Answer }

// Inputs returns the rows that went to the request's store as a frame, or nil if no aggregate has inputs.
func (a *WhyAnswer) Inputs(name string) *Frame { return outwardFrame(a.Answer.Inputs(name)) }

// WhyStep is one expression of a formula, with its value.
type WhyStep = why.Step

// WhyCell is a stored cell that a value is.
type WhyCell = why.Cell

// WhyAggregate is one aggregate over one group or window frame.
type WhyAggregate = why.Aggregate

// WhyInput is a combination of stored rows whose cells an aggregate reads.
type WhyInput = why.Input

// WhyRepeats says how a join multiplies an aggregate's inputs.
type WhyRepeats = why.Repeats

// WhyTable is the number of different rows that a table gave to a count.
type WhyTable = why.TableCount

// WhySegment is an aggregate over its rows that have one value in a column.
type WhySegment = why.Segment

// Why explains one value. It answers wherever Trace does, unless the value itself is volatile.
func (s *Session) Why(ctx context.Context, request WhyRequest) (*WhyAnswer, error) {
	answer, err := why.Ask(ctx, s.engine, why.Request{Frame: request.Frame.inward(), Row: request.Row, Column: request.Column,
		Versus: request.Versus, By: request.By, Limit: request.Limit, NewStore: inwardStores(request.NewStore)})
	return maybe(answer, func(a why.Answer) WhyAnswer { return WhyAnswer{a} }), err
}
