package infer

import (
	"bytes"
	"fmt"
	"net/netip"
	"regexp"

	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const decimalMarks = ".,"

type numberFacts struct {
	shapes       [2]numberShape // with a point; with a comma
	unit         rune
	bareExponent bool
	dash         example // accounting's zero, such as $ -
	// These stay false while every value is a number in a string, and while each is a recent date as a spreadsheet counts days.
	notNumberStrings, notDays bool
	// The three ways to write a share: a workbook's 0.12 shown as 12%, the text 12%, and a number with no sign.
	fraction, signed, bare, bareAboveOne example
}

// numberShape is what the values show under one decimal mark.
type numberShape struct {
	fractional, marked, beyondInteger, beyondBigint bool

	decimal    example // the first with a decimal mark
	grouped    example // the first with groups of digits
	manyGroups example // the first with three or more
	// amount says that some value is written as no list of numbers would be, and noAddress as no IP address.
	amount, noAddress bool
}

func isInfinite(text []byte) bool {
	switch string(text) {
	case "Infinity", "-Infinity", "inf", "-inf", "Inf", "-Inf":
		return true
	}
	return false
}

func (c *Column) fitNumber(cell records.Cell) (fit readings) {
	c.notDays = c.notDays || digitRun(cell.Text) != 5 || cell.Text[0] < '2' || cell.Text[0] > '5'
	if isPlainInteger(cell.Text) {
		c.shapes[1].noAddress = true
		c.noteScale(cell, 0)
		return numbers
	}
	if isInfinite(cell.Text) {
		c.shapes[0].fractional, c.shapes[1].fractional = true, true
		return numbers
	}
	if unit := accountingZero(cell.Text); unit != 0 && (c.unit == 0 || c.unit == unit) {
		c.keep(&c.dash, cell.Text)
		c.unit, c.respelt, c.rewritten = unit, true, true
		return numbers
	}
	exact := cell.Kind == records.Number || cell.Kind == records.Percent
	for i := range c.shapes {
		mark := decimalMarks[i]
		if exact {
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
		c.bareExponent = c.bareExponent || n.bareExponent && !exact
		if !bytes.Equal(spelt, cell.Text) {
			c.respelt, c.rewritten = true, true
		}
		c.noteShape(&c.shapes[i], cell.Text, spelt, n)
		c.noteScale(cell, n.unit)
	}
	if fit == numbers && !bytes.Equal(c.scratch[0], c.scratch[1]) {
		c.keep(&c.ambiguous, cell.Text)
	}
	return fit
}

func (c *Column) noteShape(shape *numberShape, text, spelt []byte, n number) {
	shape.fractional = shape.fractional || n.fractional
	shape.beyondInteger = shape.beyondInteger || !fits(spelt, "2147483647")
	shape.beyondBigint = shape.beyondBigint || !fits(spelt, "9223372036854775807")
	if n.fractional && !n.bareExponent {
		shape.marked = true
		c.keep(&shape.decimal, text)
	}
	shape.amount = shape.amount || n.fractional || n.unit != 0 || spelt[0] == '-' || n.groups > 1 && !n.listLike
	if n.groups > 1 {
		c.keep(&shape.grouped, text)
	}
	if n.groups > 2 {
		c.keep(&shape.manyGroups, text)
	}
	if !shape.noAddress {
		_, err := netip.ParseAddr(string(text))
		shape.noAddress = err != nil
	}
}

func (c *Column) noteScale(cell records.Cell, unit rune) {
	switch {
	case cell.Kind == records.Percent:
		c.keep(&c.fraction, cell.Text)
	case unit == '%':
		c.keep(&c.signed, cell.Text)
	case c.bareAboveOne.found() || len(bytes.Trim(cell.Text, "0.,")) == 0: // zero is the same on every scale
	default:
		if c.keep(&c.bare, cell.Text); bytes.TrimLeft(cell.Text, "-")[0] != '0' && string(cell.Text) != "1" {
			c.keep(&c.bareAboveOne, cell.Text)
		}
	}
}

func (c *Column) shape() *numberShape {
	if c.open&numbers == commaNumber || c.reading == commaNumber {
		return &c.shapes[1]
	}
	return &c.shapes[0]
}

// doubtNumbers says why a column whose values all fit is more likely not one of numbers, or returns "".
func (c *Column) doubtNumbers() string {
	switch shape := c.shape(); {
	case c.signed.found() && c.bare.found() && !c.fraction.found():
		return fmt.Sprintf("%s on %s and %s on %s may be on two scales.", c.signed.text, c.signed.place(), c.bare.text, c.bare.place())
	case c.fraction.found() && c.bareAboveOne.found():
		return fmt.Sprintf("the percentage on %s and %s on %s may be on two scales.", c.fraction.place(), c.bareAboveOne.text, c.bareAboveOne.place())
	case !shape.manyGroups.found():
	case !shape.noAddress:
		return fmt.Sprintf("%s on %s looks like an IP address.", shape.manyGroups.text, shape.manyGroups.place())
	case !shape.amount && c.options.Decimal == 0:
		return fmt.Sprintf("%s on %s may be a list or a code. If it is a number, add decimal=%s.",
			shape.manyGroups.text, shape.manyGroups.place(), map[bool]string{true: "comma", false: "point"}[c.open == commaNumber])
	}
	return ""
}

var dateName = regexp.MustCompile(`(^|_)(date|day|datum|fecha|timestamp|at|on)(_|$)|date$|datum$`)

// spellNumber puts a text such as 15% on the scale of a workbook's percentages, if the column has any.
func (c *Column) spellNumber(out []byte, cell records.Cell) (_ []byte, ok bool) {
	text := cell.Text
	switch {
	case cell.Kind == records.Number || cell.Kind == records.Percent || isPlainInteger(text) || isInfinite(text) || isNaN(text):
		return append(out, text...), true
	case c.dash.found() && accountingZero(text) != 0:
		return append(out, '0'), true
	}
	out, n, ok := appendNumber(out, text, decimalMarks[c.reading/commaNumber])
	if n.unit == '%' && c.fraction.found() {
		out = append(out, "e-2"...)
	}
	return out, ok
}
