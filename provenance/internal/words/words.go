// Package words has the parts that an answer's sentence is made of.
package words

import (
	"strconv"
	"strings"
)

// Number writes a count with commas, as 6,001,215.
func Number(n int64) string {
	text := strconv.FormatInt(n, 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Agree chooses the form that goes with a count.
func Agree(n int64, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// Count writes a number of things, as "1 row" or "1,200 rows".
func Count(n int64, noun string) string { return Number(n) + " " + Agree(n, noun, noun+"s") }

// List writes "a, b and c".
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Short cuts a text that would swamp a sentence.
func Short(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// Value writes a value, in quotes if it would otherwise be misread.
func Value(value *string) string {
	switch {
	case value == nil:
		return "NULL"
	case *value == "" || *value == "NULL" || strings.TrimSpace(*value) != *value:
		return "'" + Short(*value) + "'"
	}
	return Short(*value)
}
