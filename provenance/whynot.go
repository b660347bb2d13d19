package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/whynot"
)

// WhyNot asks where the rows of Table that meet Where are lost.
// With no Table, Where is on the frame's columns, and describes the row that is missing.
type WhyNot = whynot.Request

// Losses answers a WhyNot.
type Losses = whynot.Answer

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
	return whynot.Ask(ctx, s.engine, request)
}
