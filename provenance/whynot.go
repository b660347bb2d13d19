package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/whynot"
)

// WhyNot asks where the rows of Table that meet Where are lost.
// With no Table, Where is on the frame's columns, and describes the row that is missing.
type WhyNot struct {
	Frame        *Frame
	Table, Where string
	// Examples is the most to give for each reason. With 0 a few are given, and with a negative number up to 1,000.
	Examples int64
}

// Losses answers a WhyNot.
type Losses struct {
	whynot.Answer
	// PresentRows holds the frame's rows that were asked for.
	PresentRows []Range
}

// LossReason is one join, condition or limit that loses rows.
type LossReason = whynot.Reason

// LostRow is an example of a LossReason.
type LostRow = whynot.Example

// NearMiss is a stored value that nearly matches.
type NearMiss = whynot.Near

// Funnel counts the rows of a table down to the result.
type Funnel = whynot.Funnel

// WhyNot finds every reason why rows are not in a frame, whatever the order of the query's tables and conditions.
func (s *Session) WhyNot(ctx context.Context, request WhyNot) (*Losses, error) {
	answer, err := whynot.Ask(ctx, s.engine,
		whynot.Request{Frame: request.Frame.inward(), Table: request.Table, Where: request.Where, Examples: request.Examples})
	return maybe(answer, func(a whynot.Answer) Losses { return Losses{a, outwardRanges(a.PresentRows)} }), err
}
