package derivation

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Term is a monomial with its coefficient. Rows holds sorted indexes into Graph.Rows, repeated for a power.
// Each further factor is left out where it is nil.
type Term struct {
	Coefficient *big.Int
	Rows        []int
	// Inputs is what the derivation gives to each aggregate of a group.
	Inputs []*string
	// Once is the factor δ(Once): a sum that gives one row however many terms it has.
	Once Polynomial
	// Absent is the factor 1 ∸ Absent, which is 1 only if that sum is 0.
	Absent Polynomial
	// Fixed is the sum over the rows of subqueries whose values are held fixed.
	Fixed Polynomial
	// Differences holds a pair for each factor a ∸ b.
	Differences []Polynomial
}

// Polynomial is sorted, and has each monomial once. Neither it nor its terms are changed once made.
type Polynomial []Term

var (
	one  = big.NewInt(1)
	unit = Polynomial{{Coefficient: one}}
)

// budget throws ErrTooMany rather than let a sum have more than most terms, or take far more work than one of that size.
type budget struct{ most, work int64 }

func newBudget(most int64) *budget {
	const workPerTerm = 200
	return &budget{most, most * workPerTerm}
}

func (b *budget) spend(terms, effort int64) {
	if b.work -= effort; terms > b.most || b.work < 0 {
		fault.Throw(ErrTooMany)
	}
}

// Polynomials multiplies nodes out. It throws ErrTooMany rather than make a polynomial of more than most terms.
func Polynomials(most int64) *Evaluator[Polynomial] {
	b := newBudget(most)
	return &Evaluator[Polynomial]{
		Variable: func(row *Row) Polynomial { return Polynomial{{Coefficient: one, Rows: []int{row.Index}}} },
		Sum:      b.sum, Product: b.product, Once: once,
		Absent: func(p Polynomial) Polynomial {
			if slices.ContainsFunc(p, Term.isConstant) {
				return nil
			}
			return Polynomial{{Coefficient: one, Absent: p}}
		},
		Less: func(_ *Node, left, right Polynomial) Polynomial {
			if len(left) == 0 || len(right) == 0 {
				return left
			}
			return Polynomial{{Coefficient: one, Differences: []Polynomial{left, right}}}
		},
		Value: func(_ *Node, rows func() Polynomial) Polynomial {
			fixed := rows()
			if len(fixed) > 0 && fixed[0].isConstant() {
				fixed = fixed[1:]
			}
			return Polynomial{{Coefficient: one, Fixed: fixed}}
		},
	}
}

func (t Term) isConstant() bool {
	return len(t.Rows)+len(t.Once)+len(t.Absent)+len(t.Fixed)+len(t.Differences) == 0
}

func (b *budget) sum(parts []Polynomial) Polynomial {
	for _, part := range parts {
		b.spend(0, 8*int64(len(part))) // a term takes as much memory as eight variables
	}
	sum := collect(slices.Concat(parts...))
	b.spend(int64(len(sum)), 0)
	return sum
}

func (b *budget) product(factors []Polynomial) Polynomial {
	if slices.ContainsFunc(factors, func(factor Polynomial) bool { return len(factor) == 0 }) {
		return nil
	} else if len(factors) == 0 {
		return unit
	}
	product := factors[0]
	for _, factor := range factors[1:] {
		b.spend(int64(len(product))*int64(len(factor)), 0)
		terms := make([]Term, 0, len(product)*len(factor))
		for _, x := range product {
			for _, y := range factor {
				b.spend(0, int64(1+len(x.Rows)+len(y.Rows)))
				terms = append(terms, b.multiply(x, y))
			}
		}
		product = collect(terms)
	}
	return product
}

// multiply relies on δ(a)·δ(b) being δ(a·b), and on (1 ∸ a)·(1 ∸ b) being 1 ∸ (a + b).
func (b *budget) multiply(x, y Term) Term {
	combine := func(p, q Polynomial, both func([]Polynomial) Polynomial) Polynomial {
		switch {
		case len(p) == 0:
			return q
		case len(q) == 0:
			return p
		}
		return both([]Polynomial{p, q})
	}
	term := Term{Coefficient: x.Coefficient, Rows: slices.Concat(x.Rows, y.Rows), Differences: slices.Concat(x.Differences, y.Differences),
		Once: combine(x.Once, y.Once, b.product), Absent: combine(x.Absent, y.Absent, b.sum), Fixed: combine(x.Fixed, y.Fixed, b.sum)}
	if y.Coefficient != one {
		term.Coefficient = new(big.Int).Mul(x.Coefficient, y.Coefficient)
	}
	slices.Sort(term.Rows)
	return term
}

func compareTerms(a, b Term) int {
	if order := cmp.Or(slices.Compare(a.Rows, b.Rows), slices.CompareFunc(a.Inputs, b.Inputs, CompareValues)); order != 0 {
		return order
	}
	return cmp.Or(comparePolynomials(a.Once, b.Once), comparePolynomials(a.Absent, b.Absent), comparePolynomials(a.Fixed, b.Fixed),
		slices.CompareFunc(a.Differences, b.Differences, comparePolynomials))
}

func comparePolynomials(a, b Polynomial) int {
	if len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) {
		return 0
	}
	return slices.CompareFunc(a, b, func(x, y Term) int { return cmp.Or(compareTerms(x, y), x.Coefficient.Cmp(y.Coefficient)) })
}

// collect adds up equal monomials, in place.
func collect(terms []Term) Polynomial {
	slices.SortFunc(terms, compareTerms)
	sum := terms[:0]
	for _, term := range terms {
		if last := len(sum) - 1; last >= 0 && compareTerms(sum[last], term) == 0 {
			sum[last].Coefficient = new(big.Int).Add(sum[last].Coefficient, term.Coefficient)
		} else {
			sum = append(sum, term)
		}
	}
	return sum
}

// Count is the term's value on the stored rows as they are: with each variable 1.
func (t Term) Count() *big.Int {
	count := t.Coefficient
	for i := 0; i < len(t.Differences); i += 2 {
		difference := new(big.Int).Sub(t.Differences[i].Count(), t.Differences[i+1].Count())
		if difference.Sign() <= 0 {
			return new(big.Int)
		}
		count = difference.Mul(difference, count)
	}
	if slices.ContainsFunc(t.Absent, Term.Holds) || len(t.Once) > 0 && !slices.ContainsFunc(t.Once, Term.Holds) {
		return new(big.Int)
	}
	return count
}

// Holds reports whether the term is a derivation on the stored rows as they are.
func (t Term) Holds() bool { return t.Count().Sign() > 0 }

// Count is the sum of the terms' counts.
func (p Polynomial) Count() *big.Int {
	sum := new(big.Int)
	for _, term := range p {
		sum.Add(sum, term.Count())
	}
	return sum
}

// once makes one term of derivations that are merged into one row.
func once(derivations Polynomial) Polynomial {
	if len(derivations) == 0 {
		return nil
	}
	if term := derivations[0]; len(derivations) == 1 && term.Differences == nil {
		term.Coefficient = one
		return Polynomial{term}
	}
	merged := Term{Coefficient: one, Rows: derivations[0].Rows}
	for _, term := range derivations {
		merged.Rows = divide(merged.Rows, divide(merged.Rows, term.Rows))
	}
	for _, term := range derivations {
		term.Rows = divide(term.Rows, merged.Rows)
		merged.Once = append(merged.Once, term)
	}
	return Polynomial{merged}
}

// divide returns the variables of a monomial that another does not cancel.
func divide(rows, by []int) (rest []int) {
	for _, row := range rows {
		for len(by) > 0 && by[0] < row {
			by = by[1:]
		}
		if len(by) > 0 && by[0] == row {
			by = by[1:]
		} else {
			rest = append(rest, row)
		}
	}
	return rest
}
