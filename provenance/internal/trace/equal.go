package trace

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// equalRowsNote says so if any selected row has an equal in the frame.
func equalRowsNote(frame *session.Frame, picked *plan.Picked) []string {
	const mostScanned = 200_000
	if frame.Rows.Len() > mostScanned || picked.Rows == nil {
		return []string{"A selection picks values: any rows of the frame that are equal in every column share one provenance."}
	}
	times, repeated := map[string]int{}, false
	for _, row := range picked.Rows {
		times[valueKey(row, picked.Types)] = 0
	}
	fault.Check(frame.Rows.Scan(kept.All(frame.Rows), func(row kept.Row) error {
		key := valueKey(row, picked.Types)
		if n, selected := times[key]; selected {
			times[key], repeated = n+1, repeated || n > 0
		}
		return nil
	}))
	if !repeated {
		return nil
	}
	return []string{"The frame has rows that are equal to a selected row in every column. Equal rows share one provenance, so this is the provenance of them all."}
}

// valueKey is the same for two rows with the same text, but for a numeric's trailing zeros.
func valueKey(row kept.Row, types []rule.Type) string {
	row = slices.Clone(row)
	for i, value := range row {
		if value != nil && types[i].Name == "numeric" && strings.Contains(*value, ".") {
			row[i] = new(strings.TrimSuffix(strings.TrimRight(*value, "0"), "."))
		}
	}
	return kept.Key(row)
}
