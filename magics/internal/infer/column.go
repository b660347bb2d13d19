// Package infer chooses a SQL type for each column of a file, and respells values for the server.
//
// A column starts out open to every reading: a number with a decimal point, one with a decimal comma,
// a date with the day first, and so on. Each value closes the readings that it does not fit. If two are
// left that disagree on some value, the rest of the file decides, or else the user is asked.
package infer

import (
	"bytes"
	"strings"

	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// readings is a set of ways to read a column.
type readings uint8

const (
	pointNumber readings = 1 << iota
	commaNumber
	dayFirstDate
	monthFirstDate
	yearFirstDate
	timeOfDay
	boolean

	numbers = pointNumber | commaNumber
	dates   = dayFirstDate | monthFirstDate | yearFirstDate
)

// Options settle what a file leaves open.
type Options struct {
	Decimal byte // '.' or ',', or 0 to detect it
	Order   Order
	// Null, if not nil, is the only text that stands for NULL, and does so in every column.
	Null *string
	// Delimiter is that of the file, which hints at its decimal mark.
	Delimiter byte
}

// example is a value to quote in a message.
type example struct {
	line int64
	text string
}

func (e *example) keepFirst(line int64, text []byte) {
	if e.line == 0 {
		*e = example{line, strings.ToValidUTF8(string(text[:min(len(text), 60)]), "")}
	}
}

// Column gathers what a column's values show. After Settle it has a type, and can spell them.
type Column struct {
	Name string
	// Type is the SQL type.
	Type string
	// KeepText leaves the values as they are written.
	KeepText bool
	// Declared is the type that the file itself gives. Such a column needs to see no value.
	Declared string

	options Options
	open    readings
	reading readings // the one chosen; none for text

	values, fitting int64   // those that are not missing; those seen before the last reading closed
	misfit          example // the value that closed it
	fitted          readings
	below           *Column // where the very first value fits nothing, the values after it
	isBelow         bool
	ambiguous       example // the first value on which two readings disagree
	missing         example // the first NA or the like
	nested          bool
	respelt         bool // some value is not written as the server writes it

	shapes       [2]numberShape // with a point; with a comma
	unit         rune
	bareExponent bool
	seen         moment // what any value had
	slashed      bool   // some date depends on the order, and has no dots
	zoneless     bool
	// PostgreSQL writes booleans as t and f, but either alone is more likely a code.
	letterT, letterF bool

	scratch [2][]byte
}

type numberShape struct{ fractional, marked, beyondInteger, beyondBigint bool }

// NewColumn returns a column that has seen no value.
func NewColumn(options Options) *Column {
	open := numbers | dayFirstDate | monthFirstDate | timeOfDay | boolean
	if options.Order != 0 {
		open = open&^dates | dayFirstDate<<(options.Order-DayFirst)
	}
	return &Column{options: options, open: open}
}

// isMissing recognises how R, spreadsheets and database dumps mark a value that is not there.
func isMissing(text []byte) bool {
	switch string(text) {
	case "", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", `\N`, "-", "–",
		"#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!":
		return true
	}
	return false
}

// isNull reports whether a cell is NULL. In a text column NA may be Namibia, so there it is not.
func (c *Column) isNull(cell records.Cell, typed bool) bool {
	switch {
	case cell.Kind == records.Null:
		return true
	case c.options.Null != nil:
		return string(cell.Text) == *c.options.Null || typed && len(cell.Text) == 0
	}
	return typed && isMissing(cell.Text)
}

// Observe takes one value into account.
func (c *Column) Observe(line int64, cell records.Cell) {
	if c.isNull(cell, true) {
		if len(cell.Text) > 0 && c.options.Null == nil {
			c.missing.keepFirst(line, cell.Text)
		}
		return
	}
	c.values++
	c.nested = c.nested || cell.Kind == records.Nested
	if c.open == 0 {
		if c.below != nil && c.below.open != 0 {
			c.below.Observe(line, cell)
		}
		return
	}
	cell.Text = bytes.TrimSpace(cell.Text)
	fit := c.fit(line, cell)
	if c.open&fit == 0 {
		c.misfit.keepFirst(line, cell.Text)
		c.fitting, c.fitted = c.values-1, c.open
		if c.fitting == 0 && !c.isBelow {
			c.below = NewColumn(c.options)
			c.below.isBelow = true
		}
	}
	c.open &= fit
}

func (c *Column) fit(line int64, cell records.Cell) readings {
	if c.open&numbers != 0 && cell.Kind != records.String {
		if fit := c.fitNumber(line, cell); fit != 0 {
			return fit
		}
	}
	if c.open&dates != 0 {
		if fit := c.fitDate(line, cell.Text); fit != 0 {
			return fit
		}
	}
	if _, zone, ok := appendClock(c.scratch[0][:0], cell.Text); ok && !zone {
		return timeOfDay
	}
	if cell.Kind != records.String && isBoolean(cell.Text) {
		c.letterT, c.letterF = c.letterT || string(cell.Text) == "t", c.letterF || string(cell.Text) == "f"
		return boolean
	}
	return 0
}

func isBoolean(text []byte) bool {
	return string(text) == "t" || string(text) == "f" || bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false"))
}

const decimalMarks = ".,"

func isSpecialNumber(text []byte) bool {
	switch string(text) {
	case "NaN", "nan", "Infinity", "-Infinity", "inf", "-inf", "Inf", "-Inf":
		return true
	}
	return false
}

func (c *Column) fitNumber(line int64, cell records.Cell) (fit readings) {
	if isPlainInteger(cell.Text) {
		return numbers
	}
	if isSpecialNumber(cell.Text) {
		c.shapes[0].fractional, c.shapes[1].fractional = true, true
		return numbers
	}
	for i := range c.shapes {
		mark, shape := decimalMarks[i], &c.shapes[i]
		if cell.Kind == records.Number {
			mark = '.'
		} else if c.options.Decimal != 0 && c.options.Decimal != mark {
			continue
		}
		if c.open&(pointNumber<<i) == 0 {
			continue
		}
		spelt, n, ok := appendNumber(c.scratch[i][:0], cell.Text, mark)
		if c.scratch[i] = spelt; !ok || n.unit != 0 && c.unit != 0 && n.unit != c.unit {
			continue
		}
		fit |= pointNumber << i
		c.unit = max(c.unit, n.unit)
		c.bareExponent = c.bareExponent || n.bareExponent && cell.Kind != records.Number
		c.respelt = c.respelt || !bytes.Equal(spelt, cell.Text)
		shape.fractional = shape.fractional || n.fractional
		shape.marked = shape.marked || n.fractional && !n.bareExponent
		shape.beyondInteger = shape.beyondInteger || !fits(spelt, "2147483647")
		shape.beyondBigint = shape.beyondBigint || !fits(spelt, "9223372036854775807")
	}
	if fit == numbers && !bytes.Equal(c.scratch[0], c.scratch[1]) {
		c.ambiguous.keepFirst(line, cell.Text)
	}
	return fit
}

func (c *Column) fitDate(line int64, text []byte) (fit readings) {
	for order := DayFirst; order <= YearFirst; order++ {
		reading, scratch := dayFirstDate<<(order-DayFirst), &c.scratch[order%2]
		if c.open&reading == 0 {
			continue
		}
		spelt, m, ok := appendMoment((*scratch)[:0], text, order)
		if *scratch = spelt; !ok {
			continue
		}
		c.zoneless = c.zoneless || !m.zone
		c.seen.zone = c.seen.zone || m.zone
		c.seen.clock = c.seen.clock || m.clock
		c.seen.shortYear = c.seen.shortYear || m.shortYear
		if c.zoneless && c.seen.zone { // one type cannot hold both without inventing a time zone
			return 0
		}
		if !m.ordered {
			return dates
		}
		c.respelt, c.slashed = true, c.slashed || !m.dotted
		fit |= reading
	}
	if fit == dayFirstDate|monthFirstDate && !bytes.Equal(c.scratch[0], c.scratch[1]) {
		c.ambiguous.keepFirst(line, text)
	}
	return fit
}
