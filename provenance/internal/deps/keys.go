package deps

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// SourceKeys lists sets of a source's columns that no two of its rows agree on.
func SourceKeys(source *rule.Source) [][]int {
	if source.Table != nil {
		return source.Table.Keys
	}
	if source.Self {
		return nil
	}
	return Keys(source.Query)
}

// Keys lists some sets of outputs that no two rows of a query agree on, for given values of its outer columns.
func Keys(q *rule.Query) [][]int {
	if !q.KeysKnown {
		q.Keys = slices.DeleteFunc(findKeys(q), func(key []int) bool {
			return slices.ContainsFunc(key, func(i int) bool { return q.Out[i].Volatile != "" })
		})
		q.KeysKnown = true
	}
	return q.Keys
}

// Covered reports whether the outputs that has accepts include a key of the query.
func Covered(q *rule.Query, has func(int) bool) bool {
	return slices.ContainsFunc(Keys(q), func(key []int) bool {
		return !slices.ContainsFunc(key, func(i int) bool { return !has(i) })
	})
}

func findKeys(q *rule.Query) [][]int {
	switch q.Kind {
	case rule.Rule:
		keys := rowKeys(q)
		if q.Distinct {
			keys = append(keys, valueKeys(q, len(q.Out))...)
		}
		return keys
	case rule.Group:
		if q.Sets == nil {
			return valueKeys(q, len(q.GroupBy))
		}
	case rule.Window:
		return slices.Clone(Keys(q.Input().Query))
	case rule.Top:
		return topKeys(q)
	case rule.SetOp, rule.Recursive:
		if !q.All {
			return [][]int{rule.Indexes(len(q.Out))}
		}
	}
	return nil
}

// rowKeys finds outputs that fix the row of every source.
func rowKeys(q *rule.Query) [][]int {
	g := NewGraph(&q.Body)
	var plain []int
	for i, out := range q.Out {
		if out.Expr.Op == rule.Ref && g.AtomOf(out.Expr.Column.Source) != nil {
			plain = append(plain, i)
		}
	}
	return shrink(plain, func(key []int) bool { return closureOf(g, q, key).AllRows() })
}

// valueKeys finds which of the first n outputs, being distinct together, fix the others.
func valueKeys(q *rule.Query, n int) [][]int {
	g := NewGraph(&q.Body)
	return shrink(rule.Indexes(n), func(key []int) bool {
		closure := closureOf(g, q, key)
		for i := range n {
			if !slices.Contains(key, i) && !closure.Fixes(q.Out[i].Expr) {
				return false
			}
		}
		return true
	})
}

func closureOf(g *Graph, q *rule.Query, outputs []int) *Closure {
	var known []*rule.Column
	for _, i := range outputs {
		if e := q.Out[i].Expr; e.Op == rule.Ref && g.AtomOf(e.Column.Source) != nil {
			known = append(known, e.Column)
		}
	}
	return g.Closure(nil, known...)
}

// shrink finds up to two minimal keys within a set, by dropping from either end.
func shrink(all []int, isKey func([]int) bool) [][]int {
	if !isKey(all) {
		return nil
	}
	backward := slices.Clone(all)
	slices.Reverse(backward)
	var keys [][]int
	for _, order := range [][]int{backward, all} {
		key := all
		for _, drop := range order {
			if smaller := slices.DeleteFunc(slices.Clone(key), func(i int) bool { return i == drop }); isKey(smaller) {
				key = smaller
			}
		}
		if len(keys) == 0 || !slices.Equal(keys[0], key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// topKeys relies on a Top's outputs being the first columns of its input.
func topKeys(q *rule.Query) [][]int {
	keys := slices.Clone(Keys(q.Input().Query))
	if q.DistinctOn != nil {
		keys = append(keys, q.SortColumns()[:len(q.DistinctOn)])
	}
	return slices.DeleteFunc(keys, func(key []int) bool {
		return slices.ContainsFunc(key, func(i int) bool { return i >= len(q.Out) })
	})
}
