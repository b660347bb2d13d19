package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/why"
)

// WhyRequest asks why one value of a frame is what it is.
type WhyRequest = why.Request

// WhyAnswer explains a value: by its formula, the stored cells that it is, and the inputs of its aggregates.
type WhyAnswer = why.Answer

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
	return why.Ask(ctx, s.engine, request)
}
