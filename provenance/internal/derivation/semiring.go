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
	parse       func(text string) (*big.Rat, bool)
	// format writes an element. Named is true if the weights were names.
	format func(value *big.Rat, named bool) string
}

var ratZero, ratOne = new(big.Rat), big.NewRat(1, 1)

// Semirings holds the semirings by name.
var Semirings = map[string]*Semiring{
	"counting": {
		Wants: "a number that is not negative", zero: ratZero, one: ratOne, plus: add, format: formatNumber,
		times: func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) },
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

// Valuation gives rows their elements of a semiring. A row that was given none has the semiring's one.
type Valuation struct {
	*Semiring
	weights         map[*Row]*big.Rat
	named, numbered bool
	evaluator       Evaluator[*big.Rat]
}

// NewValuation begins a valuation.
func (s *Semiring) NewValuation() *Valuation {
	v := &Valuation{Semiring: s, weights: map[*Row]*big.Rat{}}
	fold := func(start *big.Rat, combine func(a, b *big.Rat) *big.Rat) func([]*big.Rat) *big.Rat {
		return func(values []*big.Rat) *big.Rat {
			result := start
			for _, value := range values {
				result = combine(result, value)
			}
			return result
		}
	}
	v.evaluator = Evaluator[*big.Rat]{Sum: fold(s.zero, s.plus), Product: fold(s.one, s.times), Variable: func(row *Row) *big.Rat {
		if weight, given := v.weights[row]; given {
			return weight
		}
		return s.one
	}}
	return v
}

// Weigh gives a row its weight, and reports whether the semiring takes it. Named and numbered levels do not mix.
func (v *Valuation) Weigh(row *Row, text string) bool {
	weight, ok := v.parse(text)
	_, isNumber := parseNumber(text)
	v.weights[row], v.numbered, v.named = weight, v.numbered || isNumber, v.named || !isNumber
	return ok && (v.Semiring != Semirings["security"] || !v.named || !v.numbered)
}

// Delete gives a row the semiring's zero.
func (v *Valuation) Delete(row *Row) { v.weights[row] = v.zero }

// Of evaluates a node's polynomial. All weights must have been given.
func (v *Valuation) Of(node *Node) string { return v.format(v.evaluator.Of(node), v.named) }
