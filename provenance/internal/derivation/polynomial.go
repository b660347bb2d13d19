package derivation

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Term is a monomial with its coefficient. Rows holds sorted indexes into Graph.Rows, repeated for a power.
type Term struct {
	Coefficient *big.Int
	Rows        []int
	// Inputs is what the derivation gives to each aggregate of a group.
	Inputs []*string
	// Once is a further factor, δ(Once): a sum that gives a group one row however many terms it has.
	Once Polynomial
}

// Polynomial is sorted, and has each monomial once. Neither it nor its terms are changed once made.
type Polynomial []Term

var one = big.NewInt(1)

// Polynomials multiplies nodes out. It throws ErrTooMany rather than make a polynomial of more than most terms,
// or do far more work than one of that size takes.
func Polynomials(most int64) *Evaluator[Polynomial] {
	const workPerTerm = 200
	work := most * workPerTerm
	spend := func(terms, effort int64) {
		if work -= effort; terms > most || work < 0 {
			fault.Throw(ErrTooMany)
		}
	}
	return &Evaluator[Polynomial]{
		Variable: func(row *Row) Polynomial { return Polynomial{{Coefficient: one, Rows: []int{row.Index}}} },
		Sum: func(parts []Polynomial) Polynomial {
			for _, part := range parts {
				spend(0, 8*int64(len(part))) // a term takes as much memory as eight variables
			}
			sum := collect(slices.Concat(parts...))
			spend(int64(len(sum)), 0)
			return sum
		},
		Product: func(factors []Polynomial) Polynomial {
			if slices.ContainsFunc(factors, func(factor Polynomial) bool { return len(factor) == 0 }) {
				return nil
			}
			product := Polynomial{{Coefficient: one}}
			for _, factor := range factors {
				spend(int64(len(product))*int64(len(factor)), 0)
				terms := make([]Term, 0, len(product)*len(factor))
				for _, a := range product {
					for _, b := range factor {
						spend(0, int64(1+len(a.Rows)+len(b.Rows)))
						terms = append(terms, multiply(a, b))
					}
				}
				product = collect(terms)
			}
			return product
		},
	}
}

func multiply(a, b Term) Term {
	term := Term{Coefficient: a.Coefficient, Rows: slices.Concat(a.Rows, b.Rows)}
	if b.Coefficient != one {
		term.Coefficient = new(big.Int).Mul(a.Coefficient, b.Coefficient)
	}
	slices.Sort(term.Rows)
	return term
}

func compareTerms(a, b Term) int {
	if order := slices.Compare(a.Rows, b.Rows); order != 0 {
		return order
	}
	return cmp.Or(slices.CompareFunc(a.Inputs, b.Inputs, CompareValues), slices.CompareFunc(a.Once, b.Once, compareTerms))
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

// GroupTerms is the sum over a group, with what each term gives to the group's aggregates.
// The coefficients count the rows that the aggregates see.
func GroupTerms(group *Node, polynomials *Evaluator[Polynomial]) Polynomial {
	var terms []Term
	for _, step := range group.Steps {
		derivations, count, times := polynomials.OfStep(group, step), new(big.Int), big.NewInt(int64(step.Times))
		for _, term := range derivations {
			count.Add(count, term.Coefficient)
		}
		if count.Cmp(times) != 0 && len(derivations) > 0 {
			derivations = Polynomial{factorOut(derivations, times)}
		}
		for _, term := range derivations {
			term.Inputs = step.Inputs
			terms = append(terms, term)
		}
	}
	return collect(terms)
}

// factorOut makes one term of the derivations that an inner DISTINCT, group or subquery has merged.
func factorOut(derivations Polynomial, coefficient *big.Int) Term {
	common := derivations[0].Rows
	for _, term := range derivations {
		common = divide(common, divide(common, term.Rows))
	}
	merged := Term{Coefficient: coefficient, Rows: common}
	if len(derivations) > 1 {
		for _, term := range derivations {
			merged.Once = append(merged.Once, Term{Coefficient: term.Coefficient, Rows: divide(term.Rows, common)})
		}
	}
	return merged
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

// Groups returns the groups with aggregates that a row is made from directly, and not through another group or a subquery.
func Groups(root *Node) (groups []*Node) {
	seen := map[*Node]bool{}
	var visit func(*Node)
	visit = func(node *Node) {
		if node.Row != nil || seen[node] {
			return
		}
		if seen[node] = true; node.Part.Aggregates != nil {
			if node.Steps != nil {
				groups = append(groups, node)
			}
			return
		}
		for _, part := range node.Parts {
			visit(part)
		}
		for _, step := range node.Steps {
			for i, factor := range step.Factors {
				if !node.Part.Factors[i].Subquery {
					visit(factor)
				}
			}
		}
	}
	visit(root)
	return groups
}

// Witnesses drops the coefficients and powers. The smallest come first.
func (p Polynomial) Witnesses() [][]int {
	witnesses := make([][]int, len(p))
	for i, term := range p {
		witnesses[i] = slices.Compact(slices.Clone(term.Rows))
	}
	slices.SortFunc(witnesses, func(a, b []int) int { return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b)) })
	return slices.CompactFunc(witnesses, slices.Equal)
}

// Minimal keeps those of Witnesses that hold no other.
func Minimal(witnesses [][]int) (minimal [][]int) {
	if len(witnesses) > 0 && len(witnesses[0]) == 0 {
		return witnesses[:1]
	}
	uses := map[int]int{}
	for _, witness := range witnesses {
		for _, row := range witness {
			uses[row]++
		}
	}
	// Each is filed under its rarest row, so that a witness is compared with few others, and only with smaller ones.
	filed := map[int][][]int{}
	holdsAnother := func(witness []int) bool {
		for _, row := range witness {
			for _, other := range filed[row] {
				if len(other) == len(witness) {
					break
				}
				if !slices.ContainsFunc(other, func(row int) bool { return !slices.Contains(witness, row) }) {
					return true
				}
			}
		}
		return false
	}
	for _, witness := range witnesses {
		if !holdsAnother(witness) {
			rarest := slices.MinFunc(witness, func(a, b int) int { return uses[a] - uses[b] })
			minimal, filed[rarest] = append(minimal, witness), append(filed[rarest], witness)
		}
	}
	return minimal
}
