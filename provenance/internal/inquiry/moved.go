package inquiry

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// withMoves adds to the StaleFrame of a row that was not found what its values are now, and where to see more.
func (in *Inquiry) withMoves(ctx context.Context, err error) error {
	if in.lost == nil || !fault.Is(err, fault.Stale) {
		return err
	}
	moves, again := "", &Inquiry{Session: in.Session, Frame: in.Frame, Origin: in.Origin, precautions: in.precautions}
	// The error stands whatever comes of this.
	_ = in.Session.Within(ctx, false, func(work *server.Work) {
		again.begin(work)
		moves = again.moves(*in.lost)
	})
	return fault.New(fault.Stale, "%s%s %s shows what changed. Run the cell again to ask about the new values.",
		strings.TrimSuffix(err.Error(), " Run the cell again."), moves, strings.TrimSpace("%diff "+in.Frame.Name))
}

// moves finds the picked rows by their key, and describes the first that differs. It returns "" if there is no key.
func (in *Inquiry) moves(picked plan.Picked) string {
	const mostCompared = 1000
	result := rule.Hide("result", in.Query)
	unsteady := func(i int) bool {
		return result.Columns[i].Volatility() != "" || deps.Unrepeatable(result.Columns[i]) != ""
	}
	keys := slices.DeleteFunc(slices.Clone(deps.Keys(in.Query)), func(key []int) bool { return slices.ContainsFunc(key, unsteady) })
	if len(keys) == 0 || len(picked.Rows) == 0 {
		return ""
	}
	picked.Rows = picked.Rows[:min(len(picked.Rows), mostCompared)]
	key := keys[0]
	q := picked.Selection(true).Only(key).Join(result)
	q.Out = plan.SteadyOutputs(result)
	compared := func(row kept.Row, columns ...int) string {
		values := make(kept.Row, len(columns))
		for n, i := range columns {
			if row[i] != nil {
				values[n] = new(kept.Compared(in.Frame.Columns[i], *row[i]))
			}
		}
		return kept.Key(values)
	}
	current := map[string]kept.Row{}
	in.Stream(q, func(row kept.Row) error { current[compared(row, key...)] = row; return nil })
	for _, old := range picked.Rows {
		var naming, moves []string
		for _, i := range key {
			naming = append(naming, picked.Names[i]+" "+words.Value(old[i]))
		}
		now := current[compared(old, key...)]
		if now == nil {
			return " " + strings.TrimSuffix("There is no longer a row for "+strings.Join(naming, ", "), " for ") + "."
		}
		for i, name := range picked.Names {
			if result.Columns[i].Volatility() == "" && compared(old, i) != compared(now, i) {
				moves = append(moves, fmt.Sprintf("%s was %s and is now %s", name, words.Value(old[i]), words.Value(now[i])))
			}
		}
		if moves != nil && naming != nil {
			return " For " + strings.Join(naming, ", ") + ", " + strings.Join(moves, "; ") + "."
		} else if moves != nil {
			return " Its " + strings.Join(moves, "; ") + "."
		}
	}
	return ""
}
