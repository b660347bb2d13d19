package derivation

import (
	"math"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
)

// Evaluator computes the value of nodes in a commutative semiring with monus, each node once.
type Evaluator[T any] struct {
	// Sum of nothing is the semiring's zero, and Product of nothing its one.
	Sum, Product func([]T) T
	Variable     func(*Row) T
	// Once is δ: zero for zero, and one for any count above it. Absent is 1 ∸ δ.
	Once, Absent func(T) T
	// Less is left ∸ right, for a node of an EXCEPT ALL.
	Less func(node *Node, left, right T) T
	// Value is the factor for a subquery whose value is held fixed. If nil, that is one.
	Value func(node *Node, rows func() T) T
	// Held, if not nil, replaces the sum over a group whose aggregates must keep their values.
	Held func(node *Node, sum T) T
	// Same, if not nil, lets Solve go round cycles. It tells when another round would change nothing.
	Same func(a, b T) bool

	// emptyTotals gives an outermost aggregate over no rows the value one, although its sum is empty.
	emptyTotals bool
	// exact counts the copies of a row that SQL gives, rather than its derivations. Twin is the evaluator that does.
	exact bool
	twin  *Evaluator[T]
	// assumed holds, for each node that closes a cycle, its value in the round before.
	known, values map[*Node]*T
	assumed       map[*Node]T
}

// copies returns an evaluator in which a row counts as often as the query gives it.
func (e *Evaluator[T]) copies() *Evaluator[T] {
	if e.exact {
		return e
	}
	if e.twin == nil {
		e.twin = new(*e)
		e.twin.exact, e.twin.known, e.twin.values, e.twin.assumed = true, nil, nil, nil
	}
	return e.twin
}

// needingAll makes a value that is held fixed need every row behind it.
func (e *Evaluator[T]) needingAll() {
	e.Value = func(node *Node, _ func() T) T { return e.all(node) }
	e.Held = func(node *Node, _ T) T { return e.all(node) }
}

func (e *Evaluator[T]) all(node *Node) T {
	var values []T
	for _, row := range Under(node) {
		values = append(values, e.Variable(row))
	}
	return e.Product(values)
}

// Solve is Of for an evaluator with Same. Round by round, it finds the least values that agree with a cycle.
func (e *Evaluator[T]) Solve(node *Node) T {
	e.assumed = map[*Node]T{}
	for round := 0; ; round++ {
		value, settled := e.Of(node), true
		for closing, before := range e.assumed {
			e.assumed[closing], settled = *e.known[closing], settled && e.Same(before, *e.known[closing])
		}
		if len(e.assumed) > 0 {
			e.known = nil
		}
		// Whichever rows are present, each round but the last makes another of these nodes true.
		if settled || round >= len(e.assumed) {
			return value
		}
	}
}

// Of returns a node's value. It throws Unsupported on a cycle.
func (e *Evaluator[T]) Of(node *Node) T {
	if node.Row != nil {
		return e.Variable(node.Row)
	}
	value, begun := e.known[node]
	if begun && value == nil {
		return e.assume(node)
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

func (e *Evaluator[T]) assume(node *Node) T {
	if e.assumed == nil {
		fault.Refuse("The recursion goes round a cycle in the data, so a row has infinitely many derivations and no finite polynomial; " +
			"semantics=which and %%explore still work here, and so do probabilities and shares.")
	}
	if _, known := e.assumed[node]; !known {
		e.assumed[node] = e.Sum(nil)
	}
	return e.assumed[node]
}

func (e *Evaluator[T]) compute(node *Node) T {
	part := node.Part
	if !part.Merges {
		return e.combine(node)
	}
	value := e.combine(node)
	if e.exact && part.Total {
		value = e.Product(nil)
	} else if e.exact {
		value = e.Once(value)
	}
	if part.Held && e.Held != nil {
		value = e.Held(node, value)
	}
	return value
}

func (e *Evaluator[T]) combine(node *Node) T {
	part := node.Part
	switch {
	case part.Except && part.Merges:
		return e.Product([]T{e.Of(node.Parts[0]), e.Absent(e.Of(node.Parts[1]))})
	case part.Except:
		return e.Less(node, e.copies().Of(node.Parts[0]), e.copies().Of(node.Parts[1]))
	case part.Joint && e.exact && !part.Merges: // INTERSECT ALL gives the fewer copies
		left := e.Of(node.Parts[0])
		return e.Less(node, left, e.Less(node, left, e.Of(node.Parts[1])))
	}
	values := make([]T, 0, len(node.Parts)+len(node.Steps))
	for _, part := range node.Parts {
		values = append(values, e.Of(part))
	}
	for _, step := range node.Steps {
		if value := e.OfStep(node, step); part.Picks && e.exact {
			values = append(values, slices.Repeat([]T{e.Once(value)}, step.Times)...)
		} else {
			values = append(values, value)
		}
	}
	switch {
	case len(values) == 1:
		return values[0]
	case part.Joint, len(values) == 0 && part.Total && (e.emptyTotals || !part.Outermost):
		return e.Product(values)
	}
	return e.Sum(values)
}

// OfStep returns the value of one of a node's steps.
func (e *Evaluator[T]) OfStep(node *Node, step Step) T {
	values := make([]T, 0, len(step.Factors))
	for i, factor := range node.Part.Factors {
		if !factor.Subquery && step.Factors[i] != nil {
			values = append(values, e.Of(step.Factors[i]))
		}
	}
	if condition := node.Part.Condition; condition.Parts != nil && e.exact {
		values = append(values, e.Once(e.formula(condition, step)))
	} else if condition.Parts != nil {
		values = append(values, e.formula(condition, step))
	}
	if len(values) == 1 {
		return values[0]
	}
	return e.Product(values)
}

func (e *Evaluator[T]) formula(f plan.Formula, step Step) T {
	switch f.Kind {
	case plan.OfFactor:
		return e.Of(step.Factors[f.Index])
	case plan.OfValue:
		return e.value(step.Factors[f.Index])
	case plan.OfTest:
		if *step.Tests[f.Index] == "t" {
			return e.formula(f.Parts[0], step)
		}
		return e.formula(f.Parts[1], step)
	}
	values := make([]T, len(f.Parts))
	for i, part := range f.Parts {
		values[i] = e.formula(part, step)
	}
	switch f.Kind {
	case plan.AllOf:
		return e.Product(values)
	case plan.NoneOf:
		return e.Absent(e.Sum(values))
	}
	return e.Sum(values)
}

// value takes nil for a subquery that is not reached.
func (e *Evaluator[T]) value(node *Node) T {
	if node == nil || e.Value == nil {
		return e.Product(nil)
	}
	if e.values == nil {
		e.values = map[*Node]*T{}
	}
	if e.values[node] == nil {
		e.values[node] = new(e.Value(node, func() T { return e.Of(node) }))
	}
	return *e.values[node]
}

// Count counts a node's derivations from the rows that are present, up to a large number. Use Solve with it.
func Count(present func(*Row) bool) *Evaluator[int64] {
	const many = math.MaxInt32
	fold := func(start int64, combine func(a, b int64) int64) func([]int64) int64 {
		return func(values []int64) int64 {
			result := start
			for _, value := range values {
				result = min(combine(result, value), many)
			}
			return result
		}
	}
	return &Evaluator[int64]{
		Sum:     fold(0, func(a, b int64) int64 { return a + b }),
		Product: fold(1, func(a, b int64) int64 { return a * b }),
		Variable: func(row *Row) int64 {
			if present(row) {
				return 1
			}
			return 0
		},
		Once:   func(count int64) int64 { return min(count, 1) },
		Absent: func(count int64) int64 { return 1 - min(count, 1) },
		Less:   func(_ *Node, left, right int64) int64 { return max(left-right, 0) },
		Same:   func(a, b int64) bool { return min(a, 1) == min(b, 1) },
	}
}

// Found counts the derivations by which the graph accounts for a node.
func Found() *Evaluator[int64] {
	found := Count(func(*Row) bool { return true })
	found.emptyTotals = true
	return found
}
