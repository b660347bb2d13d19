// Package infer chooses a SQL type for each column of a file, and respells values for the server.
//
// A column starts out open to every reading: a number with a decimal point, one with a decimal comma,
// a date with the day first, and so on. Each value closes the readings that it does not fit. If two are
// left that disagree on some value, the rest of the file decides, or else the user is asked.
package infer

import (
	"bytes"
	"fmt"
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
	interval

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
	line       int64
	file, text string
}

// place is "line 7", with the file if there are several.
func (e example) place() string {
	if e.file == "" {
		return fmt.Sprint("line ", e.line)
	}
	return fmt.Sprint("line ", e.line, " of ", e.file)
}

func (e example) found() bool { return e.line > 0 }

// Column gathers what a column's values show. After Settle it has a type, and can spell them.
type Column struct {
	Name string
	// Type is the SQL type.
	Type string
	// KeepText leaves the values as they are written.
	KeepText bool
	// Declared is the type that the file itself gives. Such a column needs to see no value.
	Declared string
	// File names the one that is being read, if there are several.
	File string

	options Options
	open    readings
	reading readings // the one chosen; none for text
	line    int64    // of the value that is being observed

	values, fitting int64   // those that are not missing; those seen before the last reading closed
	misfit          example // the value that closed it
	fitted          readings
	below           *Column // where the very first value fits nothing, the values after it
	isBelow         bool
	doubt           string  // why values that fit a type were kept as text
	ambiguous       example // the first value on which two readings disagree
	missing         example // the first NA or the like
	notANumber      example // the first NaN, which is how pandas leaves out a value of any type
	bareNaN         bool    // it was JSON's, with no quotes
	nested          bool
	respelt         bool // the server would misread some value as it is written
	rewritten       bool // some value is not written as Append writes it

	numberFacts
	dateFacts
	// PostgreSQL writes booleans as t and f, but either alone is more likely a code.
	letterT, letterF bool

	scratch [3][]byte
}

// NewColumn returns a column that has seen no value.
func NewColumn(options Options) *Column {
	open := numbers | dates | timeOfDay | boolean | interval
	if options.Order != 0 {
		open = open&^dates | dayFirstDate<<(options.Order-DayFirst)
	}
	return &Column{options: options, open: open}
}

// keep makes the current value an example, unless there is one.
func (c *Column) keep(e *example, text []byte) {
	if !e.found() {
		*e = example{c.line, c.File, strings.ToValidUTF8(string(text[:min(len(text), 60)]), "")}
	}
}

// isNull reports whether a cell is NULL. In a text column NA may be Namibia, so there it is not.
func (c *Column) isNull(cell records.Cell, typed bool) bool {
	switch {
	case cell.Kind == records.Null:
		return true
	case c.options.Null != nil:
		return string(cell.Text) == *c.options.Null || typed && len(cell.Text) == 0
	}
	return typed && cell.Kind != records.Exact && records.IsMissing(cell.Text)
}

func isNaN(text []byte) bool { return string(text) == "NaN" || string(text) == "nan" }

// Observe takes one value into account.
func (c *Column) Observe(line int64, cell records.Cell) {
	if c.line = line; c.isNull(cell, true) {
		if len(cell.Text) > 0 && c.options.Null == nil {
			c.keep(&c.missing, cell.Text)
		}
		return
	}
	if isNaN(cell.Text) && cell.Kind != records.Exact {
		c.keep(&c.notANumber, cell.Text)
		c.bareNaN = c.bareNaN || cell.Kind == records.Number
		return
	}
	c.values++
	c.nested = c.nested || cell.Kind == records.Nested
	if !c.notNumberStrings {
		_, _, isNumber := appendNumber(nil, cell.Text, '.')
		c.notNumberStrings = !isNumber || cell.Kind != records.String
	}
	if c.open == 0 {
		if c.below != nil && c.below.open != 0 {
			c.below.Observe(line, cell)
		}
		return
	}
	if text := bytes.TrimSpace(cell.Text); len(text) < len(cell.Text) {
		cell.Text, c.rewritten = text, true
	}
	fit := c.fit(cell)
	if c.open&fit == 0 {
		c.keep(&c.misfit, cell.Text)
		c.fitting, c.fitted = c.values-1, c.open
		if c.fitting == 0 && !c.isBelow && cell.Kind != records.Exact {
			c.below = NewColumn(c.options)
			c.below.isBelow = true
		}
	}
	c.open &= fit
}

// IsText reports whether no later value can make the column anything but text.
func (c *Column) IsText() bool { return c.open == 0 }

func (c *Column) fit(cell records.Cell) readings {
	if cell.Kind == records.Exact {
		return 0
	}
	if c.open&dates != 0 && isEndless(cell.Text) {
		return dates
	}
	// JSON has no number for infinity, so that is written as a string.
	if c.open&numbers != 0 && (cell.Kind != records.String || isInfinite(cell.Text)) {
		if fit := c.fitNumber(cell); fit != 0 {
			return fit
		}
	}
	if c.open&dates != 0 {
		if fit := c.fitDate(cell.Text); fit != 0 {
			return fit
		}
	}
	if c.open&(timeOfDay|interval) != 0 {
		if fit := c.fitTime(cell); fit != 0 {
			return fit
		}
	}
	if cell.Kind != records.String && isBoolean(cell.Text) {
		c.letterT, c.letterF = c.letterT || string(cell.Text) == "t", c.letterF || string(cell.Text) == "f"
		return boolean
	}
	return 0
}

func isBoolean(text []byte) bool {
	switch string(text) {
	case "t", "f", "true", "false":
		return true
	}
	return bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false"))
}
