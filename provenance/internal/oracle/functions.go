package oracle

import (
	"slices"
	"strings"
)

// function is a scalar function or operator.
type function struct {
	format    string
	seesNulls bool // otherwise a NULL argument gives NULL
	apply     func(args []Value) Value
}

var functions = map[string]function{
	"+":      {"%s + %s", false, func(a []Value) Value { return Value{hundredths: a[0].hundredths + a[1].hundredths} }},
	"-":      {"%s - %s", false, func(a []Value) Value { return Value{hundredths: a[0].hundredths - a[1].hundredths} }},
	"double": {"%s * 2", false, func(a []Value) Value { return Value{hundredths: a[0].hundredths * 2} }},
	"half":   {"%s::int / 2", false, func(a []Value) Value { return Int(a[0].whole() / 2) }},
	"mod":    {"%s %% 3", false, func(a []Value) Value { return Value{hundredths: a[0].hundredths % (3 * unit)} }},
	"abs":    {"abs(%s)", false, func(a []Value) Value { return Value{hundredths: max(a[0].hundredths, -a[0].hundredths)} }},
	"int":    {"%s::int", false, func(a []Value) Value { return Int(a[0].whole()) }},
	"bigint": {"%s::bigint", false, func(a []Value) Value { return Int(a[0].whole()) }},
	"round":  {"round(%s, 2)", false, func(a []Value) Value { return a[0] }},
	"scale":  {"scale(%s)", false, func(a []Value) Value { return Int(a[0].scale) }},

	"||":     {"%s || %s", false, func(a []Value) Value { return String(a[0].text + a[1].text) }},
	"length": {"length(%s)", false, func(a []Value) Value { return Int(len(a[0].text)) }},
	"like":   {"%s LIKE 'a%%'", false, func(a []Value) Value { return Truth(strings.HasPrefix(a[0].text, "a")) }},
	"text":   {"%s::text", false, func(a []Value) Value { return a[0] }},

	"pair":        {"ARRAY[%s::int, %s::int]", true, func(a []Value) Value { return Value{Type: Array, elements: mapped(a, toInt)} }},
	"cardinality": {"cardinality(%s)", false, func(a []Value) Value { return Int(len(a[0].elements)) }},

	"=": comparison("="), "<>": comparison("<>"), "<": comparison("<"), "<=": comparison("<="), ">": comparison(">"), ">=": comparison(">="),

	"and":     {"%s AND %s", true, func(a []Value) Value { return and(a[0], a[1]) }},
	"or":      {"%s OR %s", true, func(a []Value) Value { return or(a[0], a[1]) }},
	"not":     {"NOT %s", true, func(a []Value) Value { return not(a[0]) }},
	"null":    {"%s IS NULL", true, func(a []Value) Value { return Truth(a[0].IsNull) }},
	"notnull": {"%s IS NOT NULL", true, func(a []Value) Value { return Truth(!a[0].IsNull) }},
	"nottrue": {"%s IS NOT TRUE", true, func(a []Value) Value { return Truth(!a[0].isTrue()) }},
	"same":    {"%s IS NOT DISTINCT FROM %s", true, func(a []Value) Value { return Truth(compare(a[0], a[1]) == 0) }},
	"between": {"%s BETWEEN %s AND %s", true, func(a []Value) Value { return and(holds(">=", a[0], a[1]), holds("<=", a[0], a[2])) }},
	"in":      {"%s IN (%s, %s)", true, func(a []Value) Value { return or(holds("=", a[0], a[1]), holds("=", a[0], a[2])) }},
	"nullif": {"nullif(%s, %s)", true, func(a []Value) Value {
		if holds("=", a[0], a[1]).isTrue() {
			return Null(a[0].Type)
		}
		return a[0]
	}},
}

func toInt(v Value) Value {
	if v.IsNull {
		return v
	}
	return Int(v.whole())
}

func comparison(operator string) function {
	return function{"%s " + operator + " %s", true, func(a []Value) Value { return holds(operator, a[0], a[1]) }}
}

func holds(operator string, a, b Value) Value {
	if a.IsNull || b.IsNull {
		return Null(Bool)
	}
	// Each operator is spelled with just the signs for which it is true.
	return Truth(strings.Contains(operator, [...]string{"<", "=", ">"}[compare(a, b)+1]))
}

// holdsForRows is SQL's row comparison.
func holdsForRows(operator string, a, b []Value) Value {
	first := holds(operator, a[0], b[0])
	if len(a) == 1 {
		return first
	}
	rest := holdsForRows(operator, a[1:], b[1:])
	switch {
	case operator == "=":
		return and(first, rest)
	case operator == "<>":
		return or(first, rest)
	case holds("=", a[0], b[0]).isTrue():
		return rest
	}
	return first
}

func not(v Value) Value { return Value{Type: Bool, IsNull: v.IsNull, truth: v.isFalse()} }

func and(a, b Value) Value {
	if a.isFalse() || b.isFalse() {
		return Truth(false)
	}
	return Value{Type: Bool, IsNull: a.IsNull || b.IsNull, truth: true}
}

func or(a, b Value) Value { return not(and(not(a), not(b))) }

// aggregate is an aggregate function. Its apply is given the inputs sorted, and at least one.
type aggregate struct {
	format string
	apply  func(sorted []Value) Value
}

var aggregates = map[string]aggregate{
	"count": {"count(%s)", func(v []Value) Value { return Int(len(v)) }},
	"sum":   {"sum(%s)", func(v []Value) Value { return Value{hundredths: total(v)} }},
	// The average is rounded here, so it must stand in a call of "round".
	"avg":     {"avg(%s)", func(v []Value) Value { return Value{hundredths: roundedQuotient(total(v), int64(len(v)))} }},
	"min":     {"min(%s)", func(v []Value) Value { return v[0] }},
	"max":     {"max(%s)", func(v []Value) Value { return v[len(v)-1] }},
	"bool_or": {"bool_or(%s)", func(v []Value) Value { return v[len(v)-1] }},
	"string_agg": {"string_agg(%[1]s, '' ORDER BY %[1]s)", func(v []Value) Value {
		return String(join(v, "", func(part Value) string { return part.text }))
	}},
	"array_agg": {"array_agg(%[1]s ORDER BY %[1]s)", func(v []Value) Value { return Value{Type: Array, elements: v} }},
	"median":    {"percentile_disc(0.5) WITHIN GROUP (ORDER BY %s)", func(v []Value) Value { return v[(len(v)-1)/2] }},
	"mode": {"mode() WITHIN GROUP (ORDER BY %s)", func(v []Value) Value {
		return slices.MaxFunc(partition(v, Value.Canonical), func(a, b []Value) int { return len(a) - len(b) })[0]
	}},
}

func total(values []Value) (sum int64) {
	for _, v := range values {
		sum += v.hundredths
	}
	return sum
}
