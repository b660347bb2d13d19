package session

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// maxSelectedBytes bounds the selected rows, which go to the server as constants.
const maxSelectedBytes = 4 << 20

// OriginOf also serves a frame that a caller made by hand, whose columns count as text.
func OriginOf(frame *Frame) *Origin {
	if frame.origin != nil {
		return frame.origin
	}
	o := &Origin{Refusal: fault.New(fault.Unsupported, "The frame %s was not made by a query, so it has no provenance.", frame.Name)}
	o.Types = slices.Repeat([]rule.Type{{Name: "text", Shown: "text", Family: "text"}}, len(frame.Columns))
	return o
}

// Describe returns none of a frame's rows, yet.
func Describe(frame *Frame) *plan.Picked {
	o := OriginOf(frame)
	picked := &plan.Picked{Types: o.Types, RoundedFloats: o.State.RoundsFloats(), NamedZones: o.State.NamesZones()}
	for _, column := range frame.Columns {
		picked.Names = append(picked.Names, column.Name)
	}
	return picked
}

// Normalize checks ranges against a frame, and merges those that overlap.
func Normalize(frame *Frame, ranges []kept.Range) (merged []kept.Range, count int64) {
	for _, span := range slices.SortedFunc(slices.Values(ranges), func(a, b kept.Range) int { return int(a.From - b.From) }) {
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

// Pick reads the distinct selected rows, or throws LimitExceeded.
func Pick(frame *Frame, ranges []kept.Range) *plan.Picked {
	picked, seen, size := Describe(frame), map[string]bool{}, 0
	for _, span := range ranges {
		fault.Check(frame.Rows.Scan(span, func(row kept.Row) error {
			if key := kept.Key(row); !seen[key] {
				seen[key], size, picked.Rows = true, size+kept.Bytes(row), append(picked.Rows, row)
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
