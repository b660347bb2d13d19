package provenance

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// maxSelectedBytes bounds the selected rows, which go to the server as constants.
const maxSelectedBytes = 4 << 20

// originOf also serves a frame that a caller made by hand, whose columns count as text.
func originOf(frame *Frame) *origin {
	if frame.origin != nil {
		return frame.origin
	}
	o := &origin{refusal: fault.New(fault.Unsupported, "The frame %s was not made by a query, so it has no provenance.", frame.Name)}
	o.types = slices.Repeat([]rule.Type{{Name: "text", Shown: "text", Family: "text"}}, len(frame.Columns))
	return o
}

// describe returns none of a frame's rows, yet.
func describe(frame *Frame) *plan.Picked {
	o := originOf(frame)
	picked := &plan.Picked{Types: o.types}
	if o.refusal == nil {
		picked.RoundedFloats, picked.NamedZones = o.state.RoundsFloats(), !strings.HasPrefix(o.state.Settings["DateStyle"], "ISO")
	}
	for _, column := range frame.Columns {
		picked.Names = append(picked.Names, column.Name)
	}
	return picked
}

// normalize checks ranges against a frame, and merges those that overlap.
func normalize(frame *Frame, ranges []Range) (merged []Range, count int64) {
	for _, span := range slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return int(a.From - b.From) }) {
		if span.From < 0 || span.To > frame.Rows.Len() {
			fault.Throw(fault.New(fault.Usage, "The frame %s has %d rows, numbered from 0.", frame.Name, frame.Rows.Len()))
		}
		if last := len(merged) - 1; last >= 0 && span.From <= merged[last].To {
			merged[last].To = max(merged[last].To, span.To)
		} else if span.From < span.To {
			merged = append(merged, span)
		}
	}
	for _, span := range merged {
		count += span.To - span.From
	}
	return merged, count
}

// pick reads the distinct selected rows, or throws LimitExceeded.
func pick(frame *Frame, ranges []Range) *plan.Picked {
	picked, seen, size := describe(frame), map[string]bool{}, 0
	for _, span := range ranges {
		fault.Check(frame.Rows.Scan(span, func(row Row) error {
			if key := rowKey(row, nil); !seen[key] {
				seen[key], size, picked.Rows = true, size+bytesOf(row), append(picked.Rows, row)
			}
			if size > maxSelectedBytes {
				return fault.New(fault.Limit, "The selected rows take more than %d MB, the limit for one question. "+
					"Select fewer, or put the condition in a query on the frame and ask about all of its rows.", maxSelectedBytes>>20)
			}
			return nil
		}))
	}
	return picked
}

// rowKey is the same for two rows with the same text. Given types, it ignores a numeric's trailing zeros.
func rowKey(row Row, types []rule.Type) string {
	var key strings.Builder
	for i, value := range row {
		switch {
		case value == nil:
			key.WriteString("\x00n")
		case types != nil && types[i].Name == "numeric" && strings.Contains(*value, "."):
			key.WriteString("\x00v" + strings.TrimSuffix(strings.TrimRight(*value, "0"), "."))
		default:
			key.WriteString("\x00v" + *value)
		}
	}
	return key.String()
}

// equalRowsNote says so if any selected row has an equal in the frame.
func equalRowsNote(frame *Frame, picked *plan.Picked) []string {
	const mostScanned = 200_000
	if frame.Rows.Len() > mostScanned || picked.Rows == nil {
		return []string{"A selection picks values: any rows of the frame that are equal in every column share one provenance."}
	}
	times, repeated := map[string]int{}, false
	for _, row := range picked.Rows {
		times[rowKey(row, picked.Types)] = 0
	}
	fault.Check(frame.Rows.Scan(Range{0, frame.Rows.Len()}, func(row Row) error {
		key := rowKey(row, picked.Types)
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
