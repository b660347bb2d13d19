package trace

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

const (
	mayShare = "A selection picks values: any rows of the frame that are equal in every column share one provenance."
	doShare  = "The frame has rows that are equal to a selected row in every column. Equal rows share one provenance, so this is the provenance of them all."
)

// equalRowsNote says so if any selected row has an equal in the frame. It may ask the server, so it comes before the last statement.
func (in tracer) equalRowsNote(picked *plan.Picked) []string {
	const mostScanned, mostSentBytes = 200_000, 1 << 20
	rows := in.Frame.Rows
	// A key that is compared as text, such as a float with too few digits, need not tell the rows apart.
	if rows.Len() < 2 || deps.Covered(in.Query, func(i int) bool { return !picked.AsText(i) }) {
		return nil
	} else if rows.Len() > mostScanned || picked.Rows == nil {
		return []string{mayShare}
	}
	// Rows with one key are equal, unless they differ in a column that only the server can compare.
	unclear := slices.DeleteFunc(rule.Indexes(len(picked.Types)), func(i int) bool { return !in.needsServer(picked, i) })
	alike, selected := map[string][]int64{}, map[string]int{}
	for _, row := range picked.Rows {
		alike[valueKey(row, picked.Types, unclear)], selected[kept.Key(row)] = nil, 0
	}
	number, size, repeated, isSelected := int64(0), 0, false, map[int64]bool{}
	fault.Check(rows.Scan(kept.All(rows), func(row kept.Row) error {
		key := valueKey(row, picked.Types, unclear)
		if numbers, wanted := alike[key]; wanted {
			alike[key], size = append(numbers, number), size+kept.Bytes(row)
			if times, found := selected[kept.Key(row)]; found {
				selected[kept.Key(row)], isSelected[number], repeated = times+1, true, repeated || times > 0
			}
		}
		number++
		return nil
	}))
	var candidates [][]int64
	for _, numbers := range alike {
		if len(numbers) > 1 {
			candidates = append(candidates, numbers)
		}
	}
	switch {
	case candidates == nil:
		return nil
	case repeated || len(unclear) == 0:
	case size > mostSentBytes:
		return []string{mayShare}
	case !in.anyEqual(candidates, unclear, isSelected):
		return nil
	}
	return []string{doShare}
}

// needsServer reports whether a column's equal values can print differently, in ways that valueKey does not know.
func (in tracer) needsServer(picked *plan.Picked, i int) bool {
	typ := picked.Types[i]
	if typ.Collatable {
		typ = in.Query.Type(i) // a frame's own columns have no collation
	}
	return !picked.AsText(i) && !typ.Identical() && !typ.Float && typ.Name != "numeric"
}

// anyEqual asks the server whether, in some group of rows, a selected row equals another in the columns.
func (in tracer) anyEqual(groups [][]int64, columns []int, isSelected map[int64]bool) bool {
	var ranges []kept.Range
	groupOf := map[int64]int{}
	for group, numbers := range groups {
		for _, number := range numbers {
			groupOf[number] = group
		}
	}
	for _, number := range slices.Sorted(slices.Values(slices.Concat(groups...))) {
		if last := len(ranges) - 1; last >= 0 && ranges[last].To == number {
			ranges[last].To++
		} else {
			ranges = append(ranges, kept.Range{From: number, To: number + 1})
		}
	}
	described, sent := in.Send(in.Frame, ranges)
	described.Types = slices.Clone(described.Types)
	var order []rule.Sort
	for _, i := range columns {
		described.Types[i] = in.Query.Type(i)
		value, _ := described.Restored(i, sent.Columns[i].Ref())
		order = append(order, rule.Sort{Expr: value})
	}
	q := &rule.Query{Generated: true, Body: rule.From(sent)}
	q.Add("row_number", sent.Columns[len(described.Names)].Ref())
	q.Add("class", rule.CallOver(rule.Call("pg_catalog.dense_rank()"), nil, order, nil))
	ranked, err := in.Work.Rows(in.Statement(q))
	fault.Check(err)

	type class struct {
		group int
		rank  string
	}
	hasSelected := map[class]bool{}
	for _, row := range ranked {
		number, err := strconv.ParseInt(*row[0], 10, 64)
		fault.Check(err)
		key := class{groupOf[number], *row[1]}
		selected, seen := hasSelected[key]
		if seen && (selected || isSelected[number]) {
			return true
		}
		hasSelected[key] = isSelected[number]
	}
	return false
}

// valueKey is the same for two rows with the same text, but for a numeric's trailing zeros, the sign of a float's zero and the ignored columns.
func valueKey(row kept.Row, types []rule.Type, ignored []int) string {
	row = slices.Clone(row)
	for i, value := range row {
		switch {
		case value == nil:
		case slices.Contains(ignored, i):
			row[i] = new("")
		case types[i].Float && *value == "-0":
			row[i] = new("0")
		case types[i].Name == "numeric" && strings.Contains(*value, "."):
			row[i] = new(strings.TrimSuffix(strings.TrimRight(*value, "0"), "."))
		}
	}
	return kept.Key(row)
}
