package magics

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

var (
	frameOption = option{name: "frame", value: "NAME", help: "The frame. Default: the latest that a SQL statement made."}
	rowsOption  = option{name: "rows", value: "ROWS", help: "Row numbers, from 0: 3, [0, 2], [0:5] (rows 0 to 4), [-1] (the last) or all."}
	whereOption = option{name: "where", value: `"CONDITION"`, help: "A SQL condition on the frame's columns. With rows=, a row must meet both."}
)

// findFrame returns the frame that frame= names, or the latest.
func findFrame(cell *kernel.Cell, args arguments) (*provenance.Frame, error) {
	return cell.Frames.Find(args.typed["frame"])
}

// selectRows applies rows= and where=. With neither, it selects every row.
func selectRows(ctx context.Context, cell *kernel.Cell, frame *provenance.Frame, args arguments) ([]provenance.Range, error) {
	rows, err := parseRows(cmp.Or(args.given["rows"], "all"), frame)
	if err != nil || !args.has("where") {
		return rows, err
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return nil, err
	}
	return session.Filter(ctx, frame, inOrder(rows), args.given["where"])
}

// parseRows reads a value of rows=, and keeps its order.
func parseRows(text string, frame *provenance.Frame) ([]provenance.Range, error) {
	count := frame.Rows.Len()
	if strings.EqualFold(text, "all") {
		return display.Head(display.First(count), count), nil
	}
	var spans []provenance.Range
	for _, item := range splitList(text) {
		span, err := parseSpan(item, count)
		if err != nil {
			return nil, usage.Errorf("%q is not a row. Write rows=3, rows=[0, 2], rows=[0:5], rows=[-1] or rows=all.", usage.Shorten(item))
		}
		if count == 0 {
			return nil, usage.Errorf("%s has no rows.", frame.Name)
		}
		if span.From < 0 || span.From >= span.To || span.To > count {
			return nil, usage.Errorf("rows=[%s] selects nothing: %s has %s, numbered 0 to %d.", item, frame.Name, display.Count(count, "row"), count-1)
		}
		spans = append(spans, span)
	}
	if spans == nil {
		return nil, usage.Errorf("rows=%s selects nothing. Write rows=[0], or rows=all.", usage.Shorten(text))
	}
	return spans, nil
}

// parseSpan reads an index or a slice as Python does: a negative number counts from the end, and a slice stops at the ends.
func parseSpan(item string, count int64) (provenance.Range, error) {
	index := func(text string, otherwise int64) (int64, error) {
		if text = strings.TrimSpace(text); text == "" {
			return otherwise, nil
		}
		number, err := strconv.ParseInt(text, 10, 64)
		if number < 0 {
			number += count
		}
		return number, err
	}
	first, last, isSlice := strings.Cut(item, ":")
	from, err := index(first, 0)
	if err != nil || !isSlice {
		return provenance.Range{From: from, To: from + 1}, err
	}
	to, err := index(last, count)
	return provenance.Range{From: max(from, 0), To: min(to, count)}, err
}

// inOrder sorts spans and joins those that touch, so that each row is there once.
func inOrder(spans []provenance.Range) (merged []provenance.Range) {
	for _, span := range slices.SortedFunc(slices.Values(spans), func(a, b provenance.Range) int { return cmp.Compare(a.From, b.From) }) {
		if last := len(merged) - 1; last >= 0 && span.From <= merged[last].To {
			merged[last].To = max(merged[last].To, span.To)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}
