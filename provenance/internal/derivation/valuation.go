package derivation

import (
	"maps"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Valuation gives rows their elements of a semiring. A row that was given none has the semiring's one.
type Valuation struct {
	*Semiring
	name            string
	weights         map[*Row]*big.Rat
	named, numbered bool
}

// NewValuation begins a valuation in one of the Semirings.
func NewValuation(name string) *Valuation {
	return &Valuation{Semiring: Semirings[name], name: name, weights: map[*Row]*big.Rat{}}
}

// Weigh gives a row its weight, and reports whether the semiring takes it. Named and numbered levels do not mix.
func (v *Valuation) Weigh(row *Row, text string) bool {
	weight, ok := v.parse(text)
	_, isNumber := parseNumber(text)
	v.weights[row], v.numbered, v.named = weight, v.numbered || isNumber, v.named || !isNumber
	return ok && (v.name != "security" || !v.named || !v.numbered)
}

// Delete gives a row the semiring's zero.
func (v *Valuation) Delete(row *Row) { v.weights[row] = v.zero }

// Weight returns a row's element, in which nil is infinity.
func (v *Valuation) Weight(row *Row) *big.Rat {
	if weight, given := v.weights[row]; given {
		return weight
	}
	return v.one
}

func (v *Valuation) isZero(value *big.Rat) bool { return !less(value, v.zero) && !less(v.zero, value) }

// Values evaluates the polynomials of a graph's nodes. All weights must have been given.
func (v *Valuation) Values(g *Graph, nodes []*Node) []string {
	of := v.evaluator().Of
	switch {
	case v.name == "boolean":
		count := Count(func(row *Row) bool { return !v.isZero(v.Weight(row)) })
		of = func(node *Node) *big.Rat { return big.NewRat(min(count.Solve(node), 1), 1) }
	case v.name == "security" && (g.Widened || g.Excepts):
		of = v.clearance()
	}
	values := make([]string, len(nodes))
	for i, node := range nodes {
		values[i] = v.format(of(node), v.named)
	}
	return values
}

func (v *Valuation) evaluator() *Evaluator[*big.Rat] {
	fold := func(start *big.Rat, combine func(a, b *big.Rat) *big.Rat) func([]*big.Rat) *big.Rat {
		return func(values []*big.Rat) *big.Rat {
			result := start
			for _, value := range values {
				result = combine(result, value)
			}
			return result
		}
	}
	byZero := func(ifZero, otherwise *big.Rat) func(*big.Rat) *big.Rat {
		return func(value *big.Rat) *big.Rat {
			if v.isZero(value) {
				return ifZero
			}
			return otherwise
		}
	}
	e := &Evaluator[*big.Rat]{Sum: fold(v.zero, v.plus), Product: fold(v.one, v.times), Variable: v.Weight,
		Once: byZero(v.zero, v.one), Absent: byZero(v.one, v.zero)}
	e.Less = func(_ *Node, left, right *big.Rat) *big.Rat {
		if v.less != nil {
			return v.less(left, right)
		} else if !v.isZero(right) {
			fault.Refuse("semiring=%s has no monus that can say how many copies EXCEPT ALL leaves. Use EXCEPT, or semiring=counting.", v.name)
		}
		return left
	}
	if v.less == nil {
		e.Once = func(value *big.Rat) *big.Rat { return value } // a sum already picks one derivation
		e.needingAll()
	}
	return e
}

// clearance finds the lowest level at which a reader, who sees no row above it, gets a row. The security semiring's
// monus would not: with it, a product does not distribute over a difference.
func (v *Valuation) clearance() func(*Node) *big.Rat {
	const mostLevels = 100
	distinct := map[string]*big.Rat{"0": ratZero}
	for _, weight := range v.weights {
		if weight != nil {
			distinct[weight.RatString()] = weight
		}
	}
	if len(distinct) > mostLevels+1 {
		fault.Throw(fault.New(fault.Limit, "Under negation, semiring=security tries each level in turn, and takes at most %d different ones.", mostLevels))
	}
	ascending := slices.SortedFunc(maps.Values(distinct), (*big.Rat).Cmp)
	readers := make([]*Evaluator[int64], len(ascending))
	for i, level := range ascending {
		readers[i] = Count(func(row *Row) bool { return !less(level, v.Weight(row)) })
		readers[i].needingAll()
	}
	return func(node *Node) *big.Rat {
		if i := slices.IndexFunc(readers, func(reader *Evaluator[int64]) bool { return reader.Solve(node) > 0 }); i >= 0 {
			return ascending[i]
		}
		return nil
	}
}
