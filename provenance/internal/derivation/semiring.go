package derivation

import (
	"maps"
	"math/big"
	"slices"
	"strings"
)

// Semiring is a way to evaluate a polynomial. Its elements are numbers, with nil for infinity.
type Semiring struct {
	// Wants describes the weights that it takes. NeedsWeights is true if it says nothing without any.
	Wants        string
	NeedsWeights bool

	zero, one   *big.Rat
	plus, times func(a, b *big.Rat) *big.Rat
	// less is the monus, or nil if there is none that tells how many copies are left.
	less  func(a, b *big.Rat) *big.Rat
	parse func(text string) (*big.Rat, bool)
	// format writes an element. Named is true if the weights were names.
	format func(value *big.Rat, named bool) string
}

var ratZero, ratOne = new(big.Rat), big.NewRat(1, 1)

// Semirings holds the semirings by name. Probability is not one, but takes weights as they do: see Circuit.
var Semirings = map[string]*Semiring{
	"counting": {
		Wants: "a number that is not negative", zero: ratZero, one: ratOne, plus: add, format: formatNumber,
		times: func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) },
		less:  func(a, b *big.Rat) *big.Rat { return greatest(new(big.Rat).Sub(a, b), ratZero) },
		parse: func(text string) (*big.Rat, bool) {
			number, ok := parseNumber(text)
			return number, ok && number.Sign() >= 0
		},
	},
	"boolean": {
		Wants: "true or false", zero: ratZero, one: ratOne, plus: greatest, times: least,
		parse: func(text string) (*big.Rat, bool) {
			truth := map[string]*big.Rat{"t": ratOne, "true": ratOne, "1": ratOne, "f": ratZero, "false": ratZero, "0": ratZero}[text]
			return truth, truth != nil
		},
		format: func(value *big.Rat, _ bool) string { return []string{"false", "true"}[value.Sign()] },
	},
	"probability": {
		Wants: "a number from 0 to 1", NeedsWeights: true, zero: ratZero, one: ratOne,
		parse: func(text string) (*big.Rat, bool) {
			number, ok := parseNumber(text)
			return number, ok && number.Sign() >= 0 && number.Cmp(ratOne) <= 0
		},
	},
	"tropical": {
		Wants: "a cost, as a number", NeedsWeights: true, one: ratZero, plus: least, times: add, format: formatNumber,
		parse: func(text string) (*big.Rat, bool) {
			number, ok := parseNumber(text)
			return number, ok || text == "Infinity"
		},
	},
	"security": {
		Wants: "a level: a number from 0 up, or one of " + strings.Join(levels, ", "), NeedsWeights: true,
		one: ratZero, plus: least, times: greatest, parse: parseLevel,
		format: func(value *big.Rat, named bool) string {
			switch {
			case value == nil:
				return "nobody"
			case named:
				return levels[value.Num().Int64()]
			}
			return formatNumber(value, false)
		},
	},
}

// SemiringNames lists the semirings.
func SemiringNames() []string { return slices.Sorted(maps.Keys(Semirings)) }

// levels runs from what anyone may see to what the fewest may.
var levels = []string{"public", "internal", "confidential", "secret", "top secret"}

func parseLevel(text string) (*big.Rat, bool) {
	if number, ok := parseNumber(text); ok {
		return number, number.Sign() >= 0
	}
	name := strings.ToLower(strings.NewReplacer("_", " ", "-", " ").Replace(strings.TrimSpace(text)))
	level := slices.IndexFunc(levels, func(level string) bool { return name == level || name == level[:1] })
	return big.NewRat(int64(level), 1), level >= 0
}

func parseNumber(text string) (*big.Rat, bool) {
	if strings.Trim(text, "0123456789+-.e") != "" {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

func formatNumber(value *big.Rat, _ bool) string {
	if value == nil {
		return "Infinity"
	}
	digits, _ := value.FloatPrec() // sums and products of decimals are decimals
	return value.FloatString(digits)
}

func add(a, b *big.Rat) *big.Rat {
	if a == nil || b == nil {
		return nil
	}
	return new(big.Rat).Add(a, b)
}

func less(a, b *big.Rat) bool { return a != nil && (b == nil || a.Cmp(b) < 0) }

func least(a, b *big.Rat) *big.Rat {
	if less(b, a) {
		return b
	}
	return a
}

func greatest(a, b *big.Rat) *big.Rat {
	if less(a, b) {
		return b
	}
	return a
}
