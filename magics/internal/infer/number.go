package infer

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// number describes a value that was read as a number.
type number struct {
	unit         rune // a currency sign or %, or 0
	wholeDigits  int
	fractional   bool // it has a decimal mark or an exponent
	bareExponent bool // like 12E3, which alone is more likely a code
	groups       int
	listLike     bool // as are 101,102,103 and 5,10,100, unlike 1,234 and 100,000
}

// isPlainInteger is the fast path for the commonest value: a few digits with no leading zero.
func isPlainInteger(text []byte) bool {
	return digitRun(text) == len(text) && len(text) > 0 && len(text) < 10 && (text[0] != '0' || len(text) == 1)
}

func digitRun(text []byte) int {
	n := 0
	for n < len(text) && text[n]-'0' < 10 {
		n++
	}
	return n
}

// appendNumber reads text with the given decimal mark, and appends it as SQL spells it, digit for digit.
func appendNumber(out, text []byte, mark byte) (_ []byte, n number, ok bool) {
	text, sign, unit := stripSignAndUnit(text)
	if n.unit = unit; sign == '-' {
		out = append(out, '-')
	}
	start := len(out)
	out, text, ok = appendWhole(out, text, mark, &n)
	n.wholeDigits = len(out) - start
	if !ok || n.wholeDigits > 1 && out[start] == '0' { // a code such as 01067
		return out, n, false
	}
	if len(text) > 1 && text[0] == mark && digitRun(text[1:]) > 0 {
		end := 1 + digitRun(text[1:])
		out = append(append(out, '.'), text[1:end]...)
		text, n.fractional = text[end:], true
	}
	if len(out) == start {
		return out, n, false
	}
	if len(text) > 1 && text[0]|0x20 == 'e' {
		digits := bytes.TrimLeft(text[1:2], "+-")
		n.bareExponent = !n.fractional && len(digits) == 1
		digits = text[2-len(digits):]
		n.fractional = true
		return append(out, text...), n, len(digits) > 0 && len(digits) <= 3 && digitRun(digits) == len(digits)
	}
	phoneNumber := sign == '+' && !n.fractional && n.wholeDigits >= 7
	return out, n, len(text) == 0 && !phoneNumber
}

// appendWhole copies the digits before the decimal mark. Groups are of three, or as in India of two and then three.
func appendWhole(out, text []byte, mark byte, n *number) (_, rest []byte, ok bool) {
	run := digitRun(text)
	out, rest = append(out, text[:run]...), text[run:]
	if run == 0 || run > 3 || len(rest) == 0 || rest[0] == mark || text[0] == '0' {
		return out, rest, true
	}
	separator, size := utf8.DecodeRune(rest)
	switch separator {
	case ',', '.', ' ', '\'', '’', '\u00a0', '\u202f', '\u2009':
	default:
		return out, rest, true
	}
	n.groups, n.listLike = 1, run == 3
	padded := false
	for spelt := rest[:size]; bytes.HasPrefix(rest, spelt); rest = rest[size+run:] {
		if run = digitRun(rest[size:]); run != 3 && (run != 2 || separator != ',') {
			return out, rest, false
		}
		out = append(out, rest[size:size+run]...)
		n.groups, n.listLike, padded = n.groups+1, n.listLike || run == 2, padded || rest[size] == '0'
	}
	n.listLike = n.listLike && !padded
	return out, rest, run == 3
}

// stripSignAndUnit takes off what surrounds the digits in -5, 5-, (5), -$5, $-5, 5 € and 5%.
func stripSignAndUnit(text []byte) (digits []byte, sign byte, unit rune) {
	if len(text) == 0 || text[0]-'0' < 10 && text[len(text)-1]-'0' < 10 {
		return text, 0, 0
	}
	take := func(r rune) bool {
		switch {
		case sign == 0 && (r == '-' || r == '−'):
			sign = '-'
		case unit == 0 && (r == '%' || unicode.Is(unicode.Sc, r)):
			unit = r
		default:
			return unicode.IsSpace(r)
		}
		return true
	}
	if text[0] == '+' {
		text, sign = text[1:], '+'
	}
	text = bytes.TrimLeftFunc(text, take)
	if last := len(text) - 1; sign == 0 && last > 0 && text[0] == '(' && text[last] == ')' {
		text, sign = text[1:last], '-'
	}
	return bytes.TrimFunc(text, take), sign, unit
}

// accountingZero returns the currency sign of a zero that is written as a dash, such as $ -, and otherwise 0.
func accountingZero(text []byte) (unit rune) {
	if len(text) == 0 || text[0]-'0' < 10 || text[len(text)-1]-'0' < 10 {
		return 0
	}
	rest, sign, unit := stripSignAndUnit(text)
	if unit != '%' && (sign == '-' && len(rest) == 0 || sign == 0 && (string(rest) == "–" || string(rest) == "—")) {
		return unit
	}
	return 0
}

// fits reports whether an integer, as appendNumber spells it, is no further from zero than limit.
func fits(integer []byte, limit string) bool {
	integer = bytes.TrimPrefix(integer, []byte("-"))
	return len(integer) < len(limit) || len(integer) == len(limit) && string(integer) <= limit
}
