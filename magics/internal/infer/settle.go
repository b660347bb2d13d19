package infer

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// Settle gives each column its type. It returns notes on what was assumed, or an error for what is ambiguous.
func Settle(columns []*Column) (notes []string, _ error) {
	var shown readings // those that some column leaves no doubt of
	for _, c := range columns {
		if c.KeepText || c.values == 0 || c.letterT != c.letterF || c.bareExponent && !c.shapes[0].marked && !c.shapes[1].marked {
			c.open = 0
		}
		if c.open&(c.open-1) == 0 && (c.open != dayFirstDate || c.slashed) {
			shown |= c.open
		}
	}
	for _, c := range columns {
		if err := c.choose(shown); err != nil {
			return nil, err
		}
		c.Type = c.sqlType()
		notes = append(notes, c.notes()...)
	}
	return notes, nil
}

func (c *Column) choose(shown readings) error {
	c.reading = c.open & -c.open
	if c.reading == c.open || c.ambiguous.line == 0 {
		c.ambiguous = example{}
		return nil
	}
	hint := shown & c.open
	grouped := strings.Contains(c.ambiguous.text, ",")
	switch delimiter := c.options.Delimiter; {
	case c.open&dates != 0 && !c.slashed && hint&monthFirstDate == 0,
		c.open == numbers && delimiter == ',' && hint != commaNumber,
		c.open == numbers && delimiter != ';' && !grouped && hint&commaNumber == 0:
		if !grouped { // 01.02.2026 and 1.234 are then read as everyone would
			c.ambiguous = example{}
		}
	case hint != 0 && hint != c.open:
		c.reading = hint
	case c.open == numbers:
		return usage.Errorf("Column %s is ambiguous: %s on line %d could have a decimal mark or a thousands separator. "+
			"Add decimal=point or decimal=comma.", c.Name, c.ambiguous.text, c.ambiguous.line)
	default:
		return usage.Errorf("Column %s is ambiguous: the date %s on line %d could have the day or the month first, "+
			"and no other row shows which. Add dates=dmy or dates=mdy, or text=%[1]s if these are not dates.", c.Name, c.ambiguous.text, c.ambiguous.line)
	}
	return nil
}

func (c *Column) sqlType() string {
	shape := c.shapes[0]
	if c.reading == commaNumber {
		shape = c.shapes[1]
	}
	switch isNumber, isDate := c.reading&numbers != 0, c.reading&dates != 0; {
	case isNumber && (shape.fractional || shape.beyondBigint):
		return "numeric"
	case isNumber && shape.beyondInteger:
		return "bigint"
	case isNumber:
		return "integer"
	case isDate && c.seen.zone:
		return "timestamptz"
	case isDate && c.seen.clock:
		return "timestamp"
	case isDate:
		return "date"
	case c.reading == timeOfDay:
		return "time"
	case c.reading == boolean:
		return "boolean"
	case c.Declared != "" && !c.KeepText:
		return c.Declared
	case c.nested && !c.KeepText:
		return "jsonb"
	}
	return "text"
}

func (c *Column) notes() (notes []string) {
	note := func(format string, args ...any) { notes = append(notes, c.Name+": "+fmt.Sprintf(format, args...)) }
	if c.reading == 0 {
		others := c.fitted
		if c.below != nil {
			others = c.below.open
		}
		if others != 0 && (c.fitting > 0 || c.below.values > 0) && c.Type == "text" && !c.KeepText {
			note("kept as text, because %q on line %d does not fit among %s.", c.misfit.text, c.misfit.line, others.plural())
		}
		return notes
	}
	if c.ambiguous.line > 0 {
		option := "decimal="
		if c.reading&dates != 0 {
			option = "dates="
		}
		spelt, _, _ := c.Append(nil, records.Cell{Text: []byte(c.ambiguous.text), Kind: records.Plain})
		note("read %s on line %d as %s, going by the rest of the file. %s overrides that.", c.ambiguous.text, c.ambiguous.line, spelt, option)
	}
	if c.missing.line > 0 {
		note("read %q, first on line %d, as NULL.", c.missing.text, c.missing.line)
	}
	if c.unit != 0 {
		note("dropped the sign %c from the numbers.", c.unit)
	}
	if c.seen.shortYear {
		note("read two-digit years as 1969 to 2068.")
	}
	return notes
}

func (r readings) plural() string {
	switch {
	case r&numbers != 0:
		return "numbers"
	case r&dates != 0:
		return "dates"
	case r == timeOfDay:
		return "times"
	}
	return "booleans"
}

// Misfit returns an error for the value that made this a text column, if the values above it needed
// respelling. Such a column cannot be left to the server, which would read 01/02/2026 its own way.
func (c *Column) Misfit() error {
	if c.reading != 0 || c.KeepText || c.fitting == 0 || !c.respelt {
		return nil
	}
	return usage.Errorf("Line %d has %q in column %s, which does not fit the %s above it.",
		c.misfit.line, c.misfit.text, c.Name, c.fitted.plural())
}

// Empty reports whether the column held nothing at all.
func (c *Column) Empty() bool { return c.values == 0 && c.missing.line == 0 && c.Declared == "" }

// Reads reports whether text could be one of the values of a column that is not text.
func (c *Column) Reads(text string) bool {
	_, null, ok := c.Append(nil, records.Cell{Text: []byte(text), Kind: records.Plain})
	return c.reading != 0 && ok && !null
}

// Append spells a value as the server reads it. It is not ok if the value does not fit the column's type.
func (c *Column) Append(out []byte, cell records.Cell) (_ []byte, null, ok bool) {
	if c.isNull(cell, c.reading != 0) {
		return out, true, true
	}
	if c.reading == 0 {
		if c.nested && c.Type == "jsonb" && cell.Kind == records.String {
			cell.Text, _ = json.Marshal(string(cell.Text))
		}
		return append(out, cell.Text...), false, true
	}
	switch text := bytes.TrimSpace(cell.Text); {
	case c.reading == boolean:
		out, ok = append(out, text...), isBoolean(text)
	case c.reading == timeOfDay:
		out, _, ok = appendClock(out, text)
	case c.reading&dates != 0:
		out, _, ok = appendMoment(out, text, c.reading.order())
	case cell.Kind == records.Number || isPlainInteger(text) || isSpecialNumber(text):
		out, ok = append(out, text...), true
	case c.reading == commaNumber:
		out, _, ok = appendNumber(out, text, ',')
	default:
		out, _, ok = appendNumber(out, text, '.')
	}
	return out, false, ok
}

func (r readings) order() Order {
	switch r {
	case dayFirstDate:
		return DayFirst
	case monthFirstDate:
		return MonthFirst
	}
	return YearFirst
}
