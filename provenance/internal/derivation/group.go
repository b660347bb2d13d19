package derivation

import "math/big"

// GroupTerms is the sum over a group, with what each term gives to the group's aggregates.
// The counts of the terms are those of the rows that the aggregates see.
func (g *Graph) GroupTerms(group *Node, polynomials *Evaluator[Polynomial]) Polynomial {
	var terms []Term
	for _, step := range group.Steps {
		var derivations Polynomial
		if times := big.NewInt(int64(step.Times)); g.Widened { // the join then also has rows that the aggregates do not see
			derivations = polynomials.copies().OfStep(group, step)
		} else if derivations = polynomials.OfStep(group, step); len(derivations) > 0 && derivations.Count().Cmp(times) != 0 {
			derivations = once(derivations)
			derivations[0].Coefficient = times
		}
		for _, term := range derivations {
			term.Inputs = step.Inputs
			terms = append(terms, term)
		}
	}
	return collect(terms)
}

// Groups returns the groups with aggregates that a row is made from or reads a value of, but not through another group.
func Groups(root *Node) (groups []*Node) {
	seen := map[*Node]bool{}
	var visit func(*Node)
	visit = func(node *Node) {
		if node == nil || node.Row != nil || seen[node] {
			return
		}
		if seen[node] = true; node.Part.Aggregates != nil {
			if node.Steps != nil {
				groups = append(groups, node)
			}
			return
		}
		for i, part := range node.Parts {
			if i == 0 || !node.Part.Except {
				visit(part)
			}
		}
		for _, step := range node.Steps {
			for i, factor := range node.Part.Factors {
				if !factor.Subquery || factor.Value {
					visit(step.Factors[i])
				}
			}
		}
	}
	visit(root)
	return groups
}
