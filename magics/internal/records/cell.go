package records

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// Kind is what the file itself says about a cell.
type Kind uint8

// The kinds of cell.
const (
	Null     Kind = iota
	Plain         // text that may spell any type
	Quoted        // the same, in quotes
	String        // text that is never a number, such as a JSON string
	Exact         // text that is nothing else
	Nested        // a JSON object or array
	Number        // written with a decimal point and no grouping
	Percent       // a Number that is shown a hundred times as large
	Duration      // hours:minutes:seconds
	Boolean       // true or false

	uncalculated // a formula with no result, which Scan refuses; the text is its address
)

// Cell is one value. Its Text is UTF-8, and valid only until the next row is read.
type Cell struct {
	Text []byte
	Kind Kind
}

func plain(text []byte) Cell {
	if len(text) > 0 && text[0]-'!' < 94 && text[len(text)-1]-'!' < 94 { // printable ASCII, so there is nothing to trim
		return Cell{text, Plain}
	}
	if text = bytes.TrimSpace(text); len(text) == 0 {
		return Cell{}
	}
	return Cell{text, Plain}
}

// IsMissing recognises how R, pandas, spreadsheets and database dumps mark a value that is not there.
func IsMissing(text []byte) bool {
	if len(text) > 0 && text[0]-'0' < 10 {
		return false
	}
	switch string(text) {
	case "", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaT", "NULL", "null", "None", `\N`, "-", "–", "—",
		"#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!":
		return true
	}
	return false
}

var signedNumber = regexp.MustCompile(`^[-+]\d+(\.\d+)?$`)

// NeedsMark reports whether text needs a ' before it in a CSV file: a spreadsheet would run it as a formula,
// or it already looks marked, and would lose its ' when it is loaded.
func NeedsMark(text string) bool {
	text = strings.TrimSpace(strings.TrimLeft(text, "'"))
	return len(text) > 1 && strings.ContainsAny(text[:1], "=+-@") && !signedNumber.MatchString(text)
}

// shape is as much of a cell's type as it takes to tell a header from data.
type shape uint8

const (
	nothing shape = iota
	word
	figure // a number, a date or the like
)

func shapeOf(cell Cell) shape {
	text := cell.Text
	switch {
	case IsMissing(text) || bytes.EqualFold(text, []byte("nan")):
		return nothing
	case cell.Kind >= Number || bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false")):
		return figure
	}
	digits, letters := 0, 0
	for _, r := range string(text) {
		if unicode.IsDigit(r) {
			digits++
		} else if unicode.IsLetter(r) {
			letters++
		}
	}
	if digits > letters && (letters == 0 || text[0] <= '9') {
		return figure
	}
	return word
}

// IsYear spots the one kind of number that is common as a heading.
func IsYear(text string) bool {
	return len(text) == 4 && (text[:2] == "19" || text[:2] == "20") && text[2]-'0' < 10 && text[3]-'0' < 10
}

func filled(cells []Cell) (count int) {
	for _, cell := range cells {
		if len(cell.Text) > 0 {
			count++
		}
	}
	return count
}

func firstFilled(cells []Cell) int {
	return slices.IndexFunc(cells, func(cell Cell) bool { return len(cell.Text) > 0 })
}

// row is a copy of a row.
type row struct {
	line  int64
	cells []Cell
	// setOff is true below an empty line.
	setOff bool
}

func copyRow(line int64, cells []Cell) row {
	copied := row{line: line, cells: slices.Clone(cells)}
	for i := range copied.cells {
		copied.cells[i].Text = bytes.Clone(copied.cells[i].Text)
	}
	return copied
}

func (r row) at(column int) Cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return Cell{}
}

// quote shows a row's values in a message.
func quote(cells []Cell) string {
	var texts []string
	for _, cell := range cells {
		if len(cell.Text) > 0 {
			texts = append(texts, string(cell.Text))
		}
	}
	return fmt.Sprintf("%q", usage.Shorten(strings.Join(texts, ", ")))
}

// tally counts the lines of one sort, and keeps the first for a note.
type tally struct {
	count, first int64
	text         string
}

func (t *tally) add(line int64, cells ...Cell) {
	if t.count++; t.count == 1 {
		t.first, t.text = line, quote(cells)
	}
}

// lines gives "line 4", or "line 4 and 2 more".
func (t tally) lines() string {
	if t.count == 1 {
		return fmt.Sprint("line ", t.first)
	}
	return fmt.Sprintf("line %d and %d more", t.first, t.count-1)
}

// report adds a note if anything was counted. In format, {lines} and {text} stand for where and what.
func (t tally) report(notes []string, format string) []string {
	if t.count == 0 {
		return notes
	}
	return append(notes, strings.NewReplacer("{lines}", t.lines(), "{text}", t.text).Replace(format))
}
