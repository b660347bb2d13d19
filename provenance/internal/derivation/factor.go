package derivation

import "slices"

// factor takes the negations of a sum's terms, and returns the sum as a product, or 0 if it finds none.
// A join multiplies sums out, and a·c + a·d + b·c + b·d is far easier as (a + b)·(c + d).
func (c *Circuit) factor(negated []Formula) Formula {
	terms, nested := make([][]Formula, len(negated)), false
	for i, part := range negated {
		terms[i] = c.formulas.gate(part).parts
		nested = nested || slices.ContainsFunc(terms[i], c.isConjunction)
	}
	if product := c.factorTerms(terms); product != 0 || !nested {
		return product
	}
	for i, part := range negated {
		terms[i] = c.flatten(-part)
		slices.Sort(terms[i])
		terms[i] = slices.Compact(terms[i])
	}
	return c.factorTerms(terms)
}

func (c *Circuit) factorTerms(terms [][]Formula) Formula {
	fs := c.formulas
	groupOf, groups := c.factorGroups(terms)
	if groups < 2 {
		return 0
	}
	// The terms are a product if every way to take one piece of each group is among them.
	pieces, numbers, ways := make([][][]Formula, groups), make([]map[string]Formula, groups), map[string]bool{}
	for _, term := range terms {
		fs.spend(len(term) + 4*groups)
		split, way := make([][]Formula, groups), make([]Formula, groups)
		for _, atom := range term {
			split[groupOf[atom]] = append(split[groupOf[atom]], atom)
		}
		for group, piece := range split {
			if numbers[group] == nil {
				numbers[group] = map[string]Formula{}
			}
			key := keyOf(piece)
			if numbers[group][key] == 0 {
				pieces[group] = append(pieces[group], piece)
				numbers[group][key] = Formula(len(pieces[group]))
			}
			way[group] = numbers[group][key]
		}
		ways[keyOf(way)] = true
	}
	count := 1
	for _, group := range pieces {
		if count *= len(group); count > len(ways) {
			return 0
		}
	}
	sums := make([]Formula, groups)
	for i, group := range pieces {
		products := make([]Formula, len(group))
		for j, piece := range group {
			products[j] = fs.And(piece...)
		}
		sums[i] = fs.Or(products...)
	}
	return fs.And(sums...)
}

// factorGroups guesses which factor each atom belongs to. Those that are in every term make one. Failing that,
// two atoms that never meet in a term must be in the same.
func (c *Circuit) factorGroups(terms [][]Formula) (groupOf map[Formula]int, groups int) {
	var atoms []Formula
	termsOf := map[Formula][]int32{}
	for i, term := range terms {
		c.formulas.spend(2 * len(term))
		for _, atom := range term {
			if termsOf[atom] == nil {
				atoms = append(atoms, atom)
			}
			termsOf[atom] = append(termsOf[atom], int32(i))
		}
	}
	groupOf = map[Formula]int{}
	for _, atom := range atoms {
		if len(termsOf[atom]) == len(terms) {
			groupOf[atom] = 1
		}
	}
	if len(groupOf) > 0 {
		return groupOf, 2
	}
	metBy := map[Formula]Formula{}
	for ; len(atoms) > 0; groups++ {
		queue := []Formula{atoms[0]}
		for atoms = atoms[1:]; len(queue) > 0; queue = queue[1:] {
			atom := queue[0]
			if groupOf[atom] = groups; len(atoms) == 0 {
				continue
			}
			for _, i := range termsOf[atom] {
				c.formulas.spend(len(terms[i]))
				for _, other := range terms[i] {
					metBy[other] = atom
				}
			}
			atoms = slices.DeleteFunc(atoms, func(other Formula) bool {
				if metBy[other] != atom {
					queue = append(queue, other)
				}
				return metBy[other] != atom
			})
		}
	}
	return groupOf, groups
}
