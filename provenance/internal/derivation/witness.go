package derivation

import (
	"cmp"
	"slices"
)

// Witness is a sorted set of conditions on rows that together are enough for a result row.
// The row with index i being present is 2i, and its being absent is 2i+1.
type Witness = []int

// Split returns the indexes of the rows that a witness needs present, and of those that it needs absent.
func Split(witness Witness) (present, absent []int) {
	for _, literal := range witness {
		if literal%2 == 0 {
			present = append(present, literal/2)
		} else {
			absent = append(absent, literal/2)
		}
	}
	return present, absent
}

// Witnesses drops the coefficients and powers of a polynomial whose terms are plain products. The smallest come first.
func (p Polynomial) Witnesses() []Witness {
	witnesses := make([]Witness, len(p))
	for i, term := range p {
		for _, row := range slices.Compact(slices.Clone(term.Rows)) {
			witnesses[i] = append(witnesses[i], 2*row)
		}
	}
	return inOrder(witnesses)
}

func inOrder(witnesses []Witness) []Witness {
	slices.SortFunc(witnesses, func(a, b Witness) int { return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b)) })
	return slices.CompactFunc(witnesses, slices.Equal)
}

// Witnessing multiplies formulas out. It throws ErrTooMany as Polynomials does.
type Witnessing struct {
	formulas *Formulas
	budget   *budget
	known    map[Formula][]Witness
}

// NewWitnessing begins with room for most witnesses of a formula.
func NewWitnessing(formulas *Formulas, most int64) *Witnessing {
	return &Witnessing{formulas, newBudget(most), map[Formula][]Witness{True: {nil}, False: nil}}
}

// Of returns a formula's witnesses, the smallest first.
func (w *Witnessing) Of(f Formula) []Witness {
	witnesses, known := w.known[f]
	if known {
		return witnesses
	}
	switch gate := w.formulas.gate(f); {
	case gate.parts == nil && f > 0:
		witnesses = []Witness{{2 * gate.row}}
	case gate.parts == nil:
		witnesses = []Witness{{2*gate.row + 1}}
	case f > 0:
		witnesses = w.all(gate.parts)
	default:
		for _, part := range gate.parts {
			more := w.Of(-part)
			witnesses = append(witnesses, more...)
			w.budget.spend(0, 4*int64(len(more)))
		}
	}
	witnesses = inOrder(witnesses)
	w.budget.spend(int64(len(witnesses)), 0)
	w.known[f] = witnesses
	return witnesses
}

func (w *Witnessing) all(parts []Formula) []Witness {
	var common Witness
	var choices [][]Witness
	for _, part := range parts {
		if witnesses := w.Of(part); len(witnesses) == 1 {
			common = append(common, witnesses[0]...)
		} else {
			choices = append(choices, witnesses)
		}
	}
	product := []Witness{nil}
	for _, choice := range append([][]Witness{{common}}, choices...) {
		w.budget.spend(int64(len(product))*int64(len(choice)), 0)
		var next []Witness
		for _, a := range product {
			for _, b := range choice {
				w.budget.spend(0, int64(1+len(a)+len(b)))
				if both, clashes := unite(a, b); clashes == 0 {
					next = append(next, both)
				}
			}
		}
		product = inOrder(next)
	}
	return product
}

// unite joins two witnesses, without the rows that they need both present and absent. It counts those.
func unite(a, b Witness) (united Witness, clashes int) {
	all := slices.Concat(a, b)
	slices.Sort(all)
	united = all[:0]
	for _, literal := range slices.Compact(all) {
		if last := len(united) - 1; last >= 0 && united[last] == literal^1 {
			united, clashes = united[:last], clashes+1
		} else {
			united = append(united, literal)
		}
	}
	return united, clashes
}

// Prime returns all the witnesses from which no condition can be spared. Where {r, s} and {r, not s} are both enough, so is {r}.
func (w *Witnessing) Prime(witnesses []Witness) []Witness {
	witnesses = Minimal(witnesses)
	var rows []int
	for _, witness := range witnesses {
		_, absent := Split(witness)
		rows = append(rows, absent...)
	}
	slices.Sort(rows)
	// Tison's method: resolving on each row once, in any order, finds them all.
	for _, row := range slices.Compact(rows) {
		var with, without, resolved []Witness
		for _, witness := range witnesses {
			if _, found := slices.BinarySearch(witness, 2*row); found {
				with = append(with, witness)
			} else if _, found := slices.BinarySearch(witness, 2*row+1); found {
				without = append(without, witness)
			}
		}
		w.budget.spend(int64(len(with))*int64(len(without)), int64(len(witnesses)))
		for _, a := range with {
			for _, b := range without {
				w.budget.spend(0, int64(len(a)+len(b)))
				if both, clashes := unite(a, b); clashes == 1 {
					resolved = append(resolved, both)
				}
			}
		}
		if resolved != nil {
			w.budget.spend(0, 8*int64(len(witnesses)+len(resolved)))
			witnesses = Minimal(inOrder(append(resolved, witnesses...)))
		}
	}
	return witnesses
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
				if len(divide(other, witness)) == 0 {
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
