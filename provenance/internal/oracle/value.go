package oracle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Type is a family of SQL types whose members compare with one another.
type Type int

// The types. Number covers int, bigint and numeric; Array is int[].
const (
	Number Type = iota
	Text
	Bool
	Array
)

// unit is the number one. Numbers are kept in hundredths, so that all arithmetic is exact.
const unit = 100

// Value is one SQL value.
type Value struct {
	Type   Type
	IsNull bool

	hundredths int64
	scale      int // digits after the point, known only for stored values and literals
	text       string
	truth      bool
	elements   []Value

	cause cause
}

// Null returns the NULL of a type.
func Null(t Type) Value { return Value{Type: t, IsNull: true} }

// Int returns a whole number.
func Int(n int) Value { return Value{hundredths: int64(n) * unit} }

// String returns a text value.
func String(s string) Value { return Value{Type: Text, text: s} }

// Truth returns a boolean value.
func Truth(b bool) Value { return Value{Type: Bool, truth: b} }

// Decimal reads a number with at most two digits after the point, and keeps its scale. It panics on other text.
func Decimal(text string) Value {
	number, err := strconv.ParseFloat(text, 64)
	_, fraction, _ := strings.Cut(text, ".")
	if err != nil || len(fraction) > 2 {
		panic(fmt.Sprintf("oracle: %q is not a decimal", text))
	}
	return Value{hundredths: int64(math.Round(number * unit)), scale: len(fraction)}
}

// Parse reads the server's text for a stored number or string. Nil is NULL.
func Parse(t Type, text *string) Value {
	switch {
	case text == nil:
		return Null(t)
	case t == Text:
		return String(*text)
	}
	return Decimal(*text)
}

func (v Value) isTrue() bool  { return !v.IsNull && v.truth }
func (v Value) isFalse() bool { return !v.IsNull && !v.truth }
func (v Value) whole() int    { return int(roundedQuotient(v.hundredths, unit)) }

// roundedQuotient rounds halves away from zero, as numeric does.
func roundedQuotient(dividend, divisor int64) int64 {
	if dividend < 0 {
		return -roundedQuotient(-dividend, divisor)
	}
	return (2*dividend + divisor) / (2 * divisor)
}

// Canonical spells a value so that equal values, such as 1.0 and 1.00, have one spelling.
func (v Value) Canonical() string {
	switch {
	case v.IsNull:
		return "NULL"
	case v.Type == Number:
		return strconv.FormatFloat(float64(v.hundredths)/unit, 'f', -1, 64)
	case v.Type == Bool:
		return strconv.FormatBool(v.truth)[:1]
	case v.Type == Array:
		return "{" + join(v.elements, ",", Value.Canonical) + "}"
	case v.text == "":
		return "''"
	}
	return v.text
}

// Stored spells a value as Canonical does, but a number keeps its scale.
func (v Value) Stored() string {
	if v.Type == Number && !v.IsNull {
		return strconv.FormatFloat(float64(v.hundredths)/unit, 'f', v.scale, 64)
	}
	return v.Canonical()
}

// SQL spells a value as a constant.
func (v Value) SQL() string {
	switch {
	case v.IsNull:
		return "NULL::" + [...]string{Number: "int", Text: "text", Bool: "boolean", Array: "int[]"}[v.Type]
	case v.Type == Text:
		return "'" + strings.ReplaceAll(v.text, "'", "''") + "'"
	case v.Type == Bool:
		return strconv.FormatBool(v.truth)
	}
	return v.Stored()
}

// Separator stands between the values of a spelled row.
const Separator = " | "

func spell(row []Value) string { return join(row, Separator, Value.Canonical) }

// compare orders values as an ascending sort does: NULL equals NULL, and comes last.
func compare(a, b Value) int {
	switch {
	case a.IsNull || b.IsNull:
		return cmp.Compare(ordinal(a.IsNull), ordinal(b.IsNull))
	case a.Type == Text:
		return strings.Compare(a.text, b.text)
	case a.Type == Bool:
		return cmp.Compare(ordinal(a.truth), ordinal(b.truth))
	case a.Type == Array:
		return slices.CompareFunc(a.elements, b.elements, compare)
	}
	return cmp.Compare(a.hundredths, b.hundredths)
}

func ordinal(b bool) int {
	if b {
		return 1
	}
	return 0
}

func mapped[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func join[T any](items []T, separator string, text func(T) string) string {
	return strings.Join(mapped(items, text), separator)
}

// partition gathers the items that share a key, in order of first appearance.
func partition[T any](items []T, key func(T) string) [][]T {
	var parts [][]T
	places := map[string]int{}
	for _, item := range items {
		k := key(item)
		place, seen := places[k]
		if !seen {
			place = len(parts)
			places[k] = place
			parts = append(parts, nil)
		}
		parts[place] = append(parts[place], item)
	}
	return parts
}
