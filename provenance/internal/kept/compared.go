package kept

import "strings"

// Compared is the text that stands for a value of a column where rows are matched. Numbers go by value, so 1.50 is 1.5.
func Compared(column Column, value string) string {
	if column.Numeric && strings.Contains(value, ".") && !strings.Contains(value, "e") {
		return strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
	}
	return value
}

// Extend adds a row's number, which is past all that are there, to some ranges.
func Extend(ranges []Range, row int64) []Range {
	if last := len(ranges) - 1; last >= 0 && ranges[last].To == row {
		ranges[last].To++
		return ranges
	}
	return append(ranges, Range{From: row, To: row + 1})
}
