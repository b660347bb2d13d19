package infer

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// Settle gives each column its type. It returns notes on what was assumed, or an error for what is ambiguous.
func Settle(columns []*Column) (notes []string, _ error) {
	var shown readings // those that some column leaves no doubt of
	for _, c := range columns {
		if c.narrow(); c.open&(c.open-1) == 0 && (c.open != dayFirstDate || c.slashed) && c.open != yearFirstDate {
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

// narrow closes the readings that every value fits, but that the column as a whole makes unlikely.
func (c *Column) narrow() {
	switch {
	case c.KeepText || c.letterT != c.letterF || c.bareExponent && !c.shapes[0].marked && !c.shapes[1].marked:
		c.open = 0
	case c.values == 0 && c.notANumber.found():
		c.open = numbers
	case c.values == 0 || c.open == interval && !c.duration && (c.withoutSeconds || !c.withSeconds):
		c.open = 0
	case c.open&numbers != 0:
		if c.doubt = c.doubtNumbers(); c.doubt != "" {
			c.open = 0
		}
	case c.open&yearFirstDate != 0 && c.options.Order == 0 && (!c.yearInDoubt.found() || c.yearIsLast()):
		c.open &^= yearFirstDate
	}
}

func (c *Column) choose(shown readings) error {
	if c.open&yearFirstDate != 0 && c.options.Order == 0 {
		if c.open&shown == 0 {
			return usage.Errorf("Column %s is ambiguous: the date %s on %s could have the year first or last. "+
				"Add dates=ymd, dates=dmy or dates=mdy, or text=%[1]s if these are not dates.", c.Name, c.yearInDoubt.text, c.yearInDoubt.place())
		}
		c.open &^= yearFirstDate
	}
	// Among commas, "1,2" is a list unless it is the file's way to write decimals.
	if odd := cmp.Or(c.shapes[1].decimal, c.shapes[1].grouped); c.open == commaNumber && shown&pointNumber != 0 && c.options.Delimiter == ',' && c.options.Decimal == 0 && c.unit == 0 && odd.found() {
		c.open, c.doubt = 0, fmt.Sprintf("%s on %s may be a list or a code, as other columns have decimal points.", odd.text, odd.place())
	}
	c.reading = c.open & -c.open
	if c.reading == c.open || !c.ambiguous.found() {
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
	case hint != 0 && hint != c.open && (c.open != numbers || delimiter != ',' || grouped):
		c.reading = hint
	case c.open == numbers:
		return usage.Errorf("Column %s is ambiguous: %s on %s could have a decimal mark or a thousands separator. "+
			"Add decimal=point or decimal=comma.", c.Name, c.ambiguous.text, c.ambiguous.place())
	default:
		return usage.Errorf("Column %s is ambiguous: the date %s on %s could have the day or the month first, "+
			"and no other row shows which. Add dates=dmy or dates=mdy, or text=%[1]s if these are not dates.", c.Name, c.ambiguous.text, c.ambiguous.place())
	}
	return nil
}

func (c *Column) sqlType() string {
	switch shape, isNumber, isDate := c.shape(), c.reading&numbers != 0, c.reading&dates != 0; {
	case isNumber && (shape.fractional || shape.beyondBigint || c.notANumber.found() || c.fraction.found()):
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
	case c.reading == interval:
		return "interval"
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
	note := func(e example, format string, args ...any) {
		if e.found() {
			spelt, _ := c.spell(nil, records.Cell{Text: []byte(e.text), Kind: records.Plain})
			said := strings.NewReplacer("{text}", e.text, "{place}", e.place(), "{read}", string(spelt)).Replace(fmt.Sprintf(format, args...))
			notes = append(notes, c.Name+": "+said)
		}
	}
	if c.reading&numbers != 0 {
		note(c.notANumber, "kept {text}, first on {place}, which makes a sum NaN. null={text} reads it as NULL.")
	} else if c.reading != 0 || c.bareNaN {
		note(c.notANumber, "read {text}, first on {place}, as NULL.")
	}
	if c.reading == 0 {
		others := c.fitted
		if c.below != nil {
			others = c.below.open
		}
		if c.doubt != "" {
			notes = append(notes, c.Name+": kept as text, because "+c.doubt)
		} else if c.values > 0 && !c.notNumberStrings && !c.KeepText {
			notes = append(notes, c.Name+": kept as text, because the file marks its numbers as text. Cast it with ::numeric to compute.")
		} else if others != 0 && others != interval && (c.fitting > 0 || c.below != nil && c.below.values > 0) && c.Type == "text" && !c.KeepText {
			note(c.misfit, `kept as text, because "{text}" on {place} does not fit among %s.`, others.plural())
		}
		return notes
	}
	note(c.missing, `read "{text}", first on {place}, as NULL.`)
	if c.reading&dates != 0 {
		note(c.ambiguous, "read {text} on {place} as {read}, going by the rest of the file. dates= overrides that.")
		note(c.shortYear, "read two-digit years as 1969 to 2068, so {text} on {place} is {read}.")
	}
	if c.reading&numbers == 0 {
		return notes
	}
	note(c.ambiguous, "read {text} on {place} as {read}, going by the rest of the file. decimal= or text= overrides that.")
	if shape := c.shape(); !c.ambiguous.found() && !shape.marked && c.unit == 0 {
		note(shape.grouped, "read {text} on {place} as {read}. text= keeps it as it is.")
	} else if c.reading == commaNumber && c.options.Delimiter != ';' && c.options.Decimal == 0 && !c.ambiguous.found() {
		note(shape.decimal, "read {text} on {place} as {read}. text= keeps it as it is.")
	}
	if c.values > 0 && !c.notDays && dateName.MatchString(c.Name) {
		notes = append(notes, fmt.Sprintf("%s: these numbers may be a spreadsheet's dates. If so, date '1899-12-30' + %[1]s::int is the day.", c.Name))
	}
	note(c.dash, "read {text}, first on {place}, as 0.")
	note(c.fraction, "loaded percentages as the fractions that they are, so 12%% is 0.12.")
	if c.unit != 0 && !c.fraction.found() {
		notes = append(notes, fmt.Sprintf("%s: dropped the sign %c from the numbers.", c.Name, c.unit))
	}
	return notes
}

func (r readings) plural() string {
	switch {
	case r&numbers != 0:
		return "numbers"
	case r&dates != 0:
		return "dates"
	case r&(timeOfDay|interval) != 0:
		return "times"
	}
	return "booleans"
}

// Misfit returns an error for the value that made this a text column, if the values above it needed
// respelling. Such a column cannot be left to the server, which would read 01/02/2026 its own way.
func (c *Column) Misfit() error {
	switch {
	case c.reading != 0 || c.KeepText:
	case c.doubt != "" && (c.fraction.found() || c.signed.found()):
		return usage.Errorf("In column %s, %s", c.Name, c.doubt)
	case c.fitting > 0 && c.respelt:
		return usage.Errorf("Column %s does not keep to %s. L%s has %q.", c.Name, c.fitted.plural(), c.misfit.place()[1:], c.misfit.text)
	}
	return nil
}

// Empty reports whether the column held nothing at all.
func (c *Column) Empty() bool {
	return c.values == 0 && !c.missing.found() && !c.notANumber.found() && c.Declared == ""
}

// Reads reports whether text could be one of the values of a column that is not text.
func (c *Column) Reads(text string) bool {
	cell := records.Cell{Text: []byte(text), Kind: records.Plain}
	_, ok := c.spell(nil, cell)
	return c.reading != 0 && ok && !c.isNull(cell, true) && !isNaN(cell.Text) && text[0] != 'i' && text[0] != 'I'
}

// Append spells a value as the server reads it. It is not ok if the value does not fit the column's type.
func (c *Column) Append(out []byte, cell records.Cell) (_ []byte, null, ok bool) {
	switch {
	case c.isNull(cell, c.reading != 0),
		c.notANumber.found() && c.reading&numbers == 0 && isNaN(cell.Text) && (c.reading != 0 || cell.Kind == records.Number):
		return out, true, true
	case c.reading != 0 && !c.rewritten:
		return append(out, cell.Text...), false, true
	}
	out, ok = c.spell(out, cell)
	return out, false, ok
}

func (c *Column) spell(out []byte, cell records.Cell) (_ []byte, ok bool) {
	if c.reading == 0 {
		return c.spellText(out, cell), true
	}
	switch cell.Text = bytes.TrimSpace(cell.Text); {
	case c.reading == boolean:
		out, ok = append(out, cell.Text...), isBoolean(cell.Text)
	case c.reading == timeOfDay:
		out, _, ok = appendClock(out, cell.Text)
	case c.reading == interval:
		out, ok = appendInterval(out, cell.Text)
	case c.reading&numbers != 0:
		out, ok = c.spellNumber(out, cell)
	case isEndless(cell.Text):
		out, ok = append(out, cell.Text...), true
	default:
		out, _, ok = appendMoment(out, cell.Text, c.reading.order())
	}
	return out, ok
}

func (c *Column) spellText(out []byte, cell records.Cell) []byte {
	switch {
	case c.nested && c.Type == "jsonb" && cell.Kind == records.String:
		cell.Text, _ = json.Marshal(string(cell.Text))
	case cell.Kind == records.Percent: // among other text, only its sign tells its scale
		if share, ok := new(big.Rat).SetString(string(cell.Text)); ok {
			digits, _ := share.Mul(share, big.NewRat(100, 1)).FloatPrec()
			cell.Text = []byte(share.FloatString(digits) + "%")
		}
	}
	return append(out, cell.Text...)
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
