package inquiry

import (
	"fmt"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Horizon tells which rows were there in an earlier state of this session, by their xmin. That holds only for tables that
// are Stored. It reports false if nothing can be told, as after a change to a table's definition.
func (in *Inquiry) Horizon(earlier *server.State) (server.Horizon, bool) {
	horizon, ordered := earlier.Horizon(in.Now)
	return horizon, ordered && !catalog.Altered(in.Relations, horizon)
}

// FrameHorizon is Horizon for the state in which the frame was computed.
func (in *Inquiry) FrameHorizon() (server.Horizon, bool) {
	horizon, ordered := in.Horizon(&in.Origin.State)
	return horizon, ordered && in.Session.Made(in.Origin)
}

// Written is the condition that a Stored table's row may have been inserted or updated since a horizon. It also holds for
// a row that was written shortly before, while an older transaction that has since ended was running.
func Written(table *rule.Source, since server.Horizon) *rule.Expr {
	xmin := rule.CastTo(rule.CastTo(table.System("xmin").Ref(), "text"), "bigint")
	return rule.Operator(xmin, " > 2 AND ", rule.Call("((", xmin, fmt.Sprintf(" - %d) & 4294967295)", since.From)), fmt.Sprintf(" < %d", since.Span))
}
