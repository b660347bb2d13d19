package derivation

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
)

// Evaluator computes the value of nodes in a commutative semiring, each node once.
type Evaluator[T any] struct {
	// Sum of nothing is the semiring's zero, and Product of nothing its one.
	Sum, Product func([]T) T
	Variable     func(*Row) T

	// emptyTotals gives an outermost aggregate over no rows the value one, although its sum is empty.
	emptyTotals bool
	known       map[*Node]*T
}

// Of returns a node's value. It throws Unsupported on a cycle.
func (e *Evaluator[T]) Of(node *Node) T {
	if node.Row != nil {
		return e.Variable(node.Row)
	}
	value, begun := e.known[node]
	if begun && value == nil {
		fault.Refuse("The recursion goes round a cycle in the data, so a row has infinitely many derivations and no finite polynomial; " +
			"semantics=which and %%explore still work here.")
	}
	if !begun {
		if e.known == nil {
			e.known = map[*Node]*T{}
		}
		e.known[node] = nil
		value = new(e.compute(node))
		e.known[node] = value
	}
	return *value
}

func (e *Evaluator[T]) compute(node *Node) T {
	values := make([]T, 0, len(node.Parts)+len(node.Steps))
	for _, part := range node.Parts {
		values = append(values, e.Of(part))
	}
	for _, step := range node.Steps {
		values = append(values, e.OfStep(node, step))
	}
	switch part := node.Part; {
	case len(values) == 1:
		return values[0]
	case part.Joint, len(values) == 0 && part.Total && (e.emptyTotals || !part.Outermost):
		return e.Product(values)
	}
	return e.Sum(values)
}

// OfStep returns the value of one of a node's steps.
func (e *Evaluator[T]) OfStep(node *Node, step Step) T {
	var values []T
	for i, factor := range node.Part.Factors {
		if !factor.Subquery {
			values = append(values, e.Of(step.Factors[i]))
		}
	}
	if values = append(values, e.formulas(node.Part.Condition.Parts, step)...); len(values) == 1 {
		return values[0]
	}
	return e.Product(values)
}

func (e *Evaluator[T]) formulas(formulas []plan.Formula, step Step) (values []T) {
	for _, f := range formulas {
		switch {
		case f.Kind == plan.OfFactor:
			values = append(values, e.Of(step.Factors[f.Index]))
		case f.Kind == plan.AllOf, f.Kind == plan.OfTest && *step.Tests[f.Index] == "t":
			values = append(values, e.Product(e.formulas(f.Parts, step)))
		default:
			values = append(values, e.Sum(e.formulas(f.Parts, step)))
		}
	}
	return values
}

// Boolean tells whether a node can be derived from the rows that are present.
func Boolean(present func(*Row) bool) *Evaluator[bool] {
	return &Evaluator[bool]{
		Sum:      func(values []bool) bool { return slices.Contains(values, true) },
		Product:  func(values []bool) bool { return !slices.Contains(values, false) },
		Variable: present,
	}
}

// Found tells whether the graph accounts for a node at all.
func Found() *Evaluator[bool] {
	found := Boolean(func(*Row) bool { return true })
	found.emptyTotals = true
	return found
}
