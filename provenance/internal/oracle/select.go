package oracle

import (
	"maps"
	"slices"
)

// query computes a query inside another, whose result must not depend on a choice among ties.
func (e *evaluator) query(q *Query, outer *scope) []row {
	rows, candidates, determined := e.choose(q, outer)
	require(determined, "an inner LIMIT or DISTINCT ON chooses among ties")
	shared, causes := lineageByValue(candidates), causesByValue(candidates)
	return mapped(rows, func(r row) row {
		r = r.sharing(causes[r.key()], len(candidates) > len(rows))
		r.lineage = shared[r.key()]
		return r
	})
}

// sortedRow is a row with its sort keys.
type sortedRow struct {
	row
	keys []Value
}

// place is a position in a sorted result, with the tied rows that DISTINCT ON could put there.
type place []sortedRow

// choose returns one right result, and every row that could stand in a right result.
func (e *evaluator) choose(q *Query, outer *scope) (rows, candidates []row, determined bool) {
	e.step()
	sorted := e.unsorted(q, &scope{parent: outer, occurrence: outer.occurrence, ctes: q.With})
	require(len(sorted) <= maxRows, "too many rows")
	slices.SortStableFunc(sorted, func(a, b sortedRow) int { return compareKeys(q.Order, a.keys, b.keys) })
	places := placesOf(q, sorted)

	from, to := 0, len(places)
	if q.Limit != nil {
		from = q.Limit.Offset
		if q.Limit.Count >= 0 {
			to = from + q.Limit.Count
		}
	}
	determined = true
	start := 0
	for _, tied := range partition(places, func(p place) string { return spell(p[0].keys) }) {
		end := start + len(tied)
		if q.Limit != nil && q.Limit.WithTies && start < to && from < to {
			to = max(to, end)
		}
		if taken := min(end, to) - max(start, from); taken > 0 {
			options := mapped(slices.Concat(tied...), func(r sortedRow) row { return r.row })
			rows = append(rows, options[:taken]...)
			candidates = append(candidates, options...)
			determined = determined && (taken == len(options) || len(partition(options, row.key)) == 1)
		}
		start = end
	}
	return rows, candidates, determined
}

func placesOf(q *Query, sorted []sortedRow) []place {
	if q.DistinctOn == 0 {
		return mapped(sorted, func(r sortedRow) place { return place{r} })
	}
	groups := partition(sorted, func(r sortedRow) string { return spell(r.keys[:q.DistinctOn]) })
	return mapped(groups, func(group []sortedRow) place {
		return partition(group, func(r sortedRow) string { return spell(r.keys) })[0]
	})
}

func compareKeys(order []SortKey, a, b []Value) int {
	for i, key := range order {
		sign := compare(a[i], b[i])
		reversed := key.Desc
		if a[i].IsNull || b[i].IsNull {
			reversed = key.NullsFirst
		}
		if reversed {
			sign = -sign
		}
		if sign != 0 {
			return sign
		}
	}
	return 0
}

func (e *evaluator) unsorted(q *Query, sc *scope) []sortedRow {
	var rows []sortedRow
	if q.SetOp != "" {
		for _, r := range combine(q, e.query(q.Left, sc), e.query(q.Right, sc)) {
			rows = append(rows, e.withSortKeys(q, r, sc))
		}
		return rows
	}
	tuples := e.filter(e.from(q.From, sc), q.Where, sc)
	if q.Group != nil {
		tuples = e.filter(e.groups(q.Group, tuples, sc), q.Having, sc)
	}
	e.computeWindows(q, tuples, sc)
	for _, t := range tuples {
		for _, r := range e.project(q.Items, sc.with(t)) {
			rows = append(rows, e.withSortKeys(q, r, sc.with(t)))
		}
	}
	if !q.Distinct {
		return rows
	}
	return mapped(partition(rows, sortedRow.key), func(equal []sortedRow) sortedRow {
		for _, duplicate := range equal[1:] {
			equal[0].lineage.add(duplicate.lineage)
		}
		equal[0].row = merged(mapped(equal, func(r sortedRow) row { return r.row }))
		return equal[0]
	})
}

// filter keeps the tuples that meet a condition, each with the lineage of the condition's subqueries.
func (e *evaluator) filter(tuples []tuple, condition *Expr, sc *scope) []tuple {
	if condition == nil {
		return tuples
	}
	var kept []tuple
	for _, t := range tuples {
		if e.expr(condition, sc.with(t), &t.lineage).isTrue() {
			kept = append(kept, t)
		}
	}
	return kept
}

// project computes the select list: one row, or one for each element of a set-returning item.
func (e *evaluator) project(items []*Expr, sc *scope) []row {
	base := row{make([]Value, len(items)), sc.tuple.lineage, sc.tuple.leaves}
	setAt := slices.IndexFunc(items, func(item *Expr) bool { return item.Op == SetOf })
	for i, item := range items {
		if i != setAt {
			base.values[i] = e.expr(item, sc, &base.lineage)
			base.values[i].cause.reads = readBy(item, sc)
		}
	}
	if sc.tuple.bindings == nil && sc.tuple.group == nil {
		base = base.asLeaf(slices.ContainsFunc(base.values, func(v Value) bool { return v.cause.reads.unsure || v.cause.reads.rows != nil }))
	}
	if setAt < 0 {
		return []row{base}
	}
	return mapped(e.elements(items[setAt], sc, &base.lineage), func(element Value) row {
		values := slices.Clone(base.values)
		values[setAt] = element
		values[setAt].cause = cause{reads: reading{unsure: true}}
		return row{values, base.lineage, base.leaves.and(reading{unsure: true})}
	})
}

func (e *evaluator) withSortKeys(q *Query, r row, sc *scope) sortedRow {
	keys := mapped(q.Order, func(key SortKey) Value {
		if key.Expr.Op == Output {
			require(key.Expr.Index < len(r.values), "ORDER BY is past the select list")
			return r.values[key.Expr.Index]
		}
		return e.expr(key.Expr, sc, &r.lineage)
	})
	return sortedRow{r, keys}
}

// combine computes a set operation.
func combine(q *Query, left, right []row) []row {
	require(slices.Equal(q.Left.Types(), q.Right.Types()), "the branches of %s differ", q.SetOp)
	inLeft, inRight := countByValue(left), countByValue(right)
	contributing := left
	if q.SetOp != "EXCEPT" {
		contributing = slices.Concat(left, right)
	}
	var rows []row
	for _, equal := range partition(shareAmongEqual(contributing), row.key) {
		if q.SetOp != "UNION" || !q.All {
			whole := merged(equal)
			equal = mapped(equal, func(row) row { return whole.asLeaf(false) })
		}
		l, r := inLeft[equal[0].key()], inRight[equal[0].key()]
		if !q.All {
			l, r = min(l, 1), min(r, 1)
		}
		copies := map[string]int{"UNION": l + r, "INTERSECT": min(l, r), "EXCEPT": max(l-r, 0)}[q.SetOp]
		if !q.All {
			copies = min(copies, 1)
		}
		rows = append(rows, equal[:copies]...)
	}
	return rows
}

func countByValue(rows []row) map[string]int {
	counts := map[string]int{}
	for _, r := range rows {
		counts[r.key()]++
	}
	return counts
}

// recursion is the rows that a recursive CTE's own name stands for.
type recursion struct {
	name string
	rows []row
}

// recursive finds the rows first, and then passes lineage along every derivation until none grows.
func (e *evaluator) recursive(cte *Definition, sc *scope) []row {
	require(slices.Equal(cte.Query.Left.Types(), cte.Query.Right.Types()), "the branches of %s differ", cte.Name)
	derive := func(from []row) []row {
		return e.query(cte.Query.Right, &scope{parent: sc, occurrence: sc.occurrence, recursion: &recursion{cte.Name, from}})
	}
	var rows []row
	seen := map[string]bool{}
	for fresh := e.query(cte.Query.Left, sc); len(fresh) > 0; fresh = derive(fresh) {
		fresh = slices.DeleteFunc(fresh, func(r row) bool {
			repeated := seen[r.key()] && !cte.Query.All
			seen[r.key()] = true
			return repeated
		})
		rows = append(rows, fresh...)
		require(len(rows) <= maxRows, "too many rows")
	}
	for {
		grown := shareAmongEqual(slices.Concat(rows, derive(rows)))[:len(rows)]
		if maps.EqualFunc(lineageByValue(rows), lineageByValue(grown), slices.Equal) {
			return mapped(grown, row.recursed)
		}
		rows = grown
	}
}
