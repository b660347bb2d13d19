package deps

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Arbitrary reports whether a LIMIT or DISTINCT ON chooses among tied rows that differ.
func Arbitrary(q *rule.Query) bool {
	if q.Kind != rule.Top || !q.Cuts() || q.WithTies && q.Offset == nil {
		return false
	}
	return !settles(q.Input().Query, q.SortColumns(), len(q.Out))
}

// settles reports whether rows that agree on the sorted outputs agree on the first n.
func settles(q *rule.Query, sorted []int, n int) bool {
	isSorted := func(i int) bool { return slices.Contains(sorted, i) }
	return !slices.ContainsFunc(rule.Indexes(n), func(i int) bool { return !isSorted(i) }) || Covered(q, isSorted)
}

// positional window functions count rows, so the order of peers matters to them.
var positional = []string{"row_number", "lag", "lead", "ntile", "first_value", "last_value", "nth_value"}

// Tied reports whether a window function of q depends on the order of peers that differ.
func Tied(q *rule.Query, call *rule.Expr) bool {
	if !call.Window.Rows && !slices.Contains(positional, call.Args[0].Function) {
		return false
	}
	var sorted []int
	for _, key := range call.Args[2:] {
		sorted = append(sorted, key.Column.Index)
	}
	return !settles(q.Input().Query, sorted, len(q.Input().Columns))
}

// steady aggregates give the same value whatever the order of their input.
var steady = []string{"count", "min", "max", "bool_and", "bool_or", "every", "bit_and", "bit_or", "bit_xor",
	"regr_count", "range_agg", "range_intersect_agg"}

// arithmetic aggregates are steady on exact numbers.
var arithmetic = []string{"sum", "avg", "stddev", "stddev_pop", "stddev_samp", "variance", "var_pop", "var_samp"}

// Unrepeatable names an aggregate or window function that may give the column another value on the same data,
// because it depends on the order in which rows arrive.
func Unrepeatable(column *rule.Column) string {
	if column.Source.Self {
		return ""
	}
	for _, i := range column.Outputs() {
		if name := UnrepeatableOutput(column.Source.Query, i); name != "" {
			return name
		}
	}
	return ""
}

// UnrepeatableOutput is Unrepeatable for an output of a query.
func UnrepeatableOutput(q *rule.Query, i int) string {
	out := q.Out[i]
	if q.Generated {
		return ""
	}
	if out.Unrepeatable == nil {
		out.Unrepeatable = new(findUnrepeatable(q, i))
	}
	return *out.Unrepeatable
}

func findUnrepeatable(q *rule.Query, i int) string {
	var names []string
	for _, branch := range q.Branches {
		names = append(names, UnrepeatableOutput(branch, i))
	}
	q.Out[i].Expr.Walk(func(e *rule.Expr) {
		switch {
		case e.Op == rule.Ref:
			names = append(names, Unrepeatable(e.Column))
		case e.Sub != nil && (e.Sub.Kind == rule.Scalar || e.Sub.Kind == rule.Array):
			names = append(names, UnrepeatableOutput(e.Sub.Query, 0))
		case e.Op == rule.WindowCall && q.Kind == rule.Window && Tied(q, e):
			names = append(names, e.Args[0].Function+"() over tied rows")
		case e.Function == "" || e.Ordered || slices.Contains(steady, e.Function):
		case !slices.Contains(arithmetic, e.Function):
			names = append(names, e.Function+"() with no ORDER BY")
		case q.Type(i).Float:
			names = append(names, e.Function+"() of floats")
		}
	})
	return slices.Max(append(names, ""))
}

// Splits reports whether a query computes an output from a value that stands for several equal ones, as 5 does
// for 5.0 in a group key. The server would move a test of that output below the grouping, and split the group.
func Splits(root *rule.Query) bool {
	found := false
	root.Walk(func(q *rule.Query) {
		for _, out := range q.Out {
			if out.Expr != nil && out.Expr.Op != rule.Ref {
				found = found || slices.ContainsFunc(rule.Reads(out.Expr), func(c *rule.Column) bool {
					return slices.ContainsFunc(c.Outputs(), func(i int) bool { return !c.Source.Self && merges(c.Source.Query, i) })
				}) && out.Expr.Op != rule.Aggregate && out.Expr.Op != rule.WindowCall
			}
		}
	})
	return found
}

func merges(q *rule.Query, i int) bool {
	merged := q.Distinct || q.DistinctOn != nil || i < len(q.GroupBy) || q.Branches != nil && (!q.All || q.Operator != "UNION")
	if merged && !q.Type(i).Identical() {
		return true
	}
	if e := q.Out[i].Expr; e != nil && e.Op == rule.Ref && !e.Column.Source.Self {
		return slices.ContainsFunc(e.Column.Outputs(), func(i int) bool { return merges(e.Column.Source.Query, i) })
	}
	return slices.ContainsFunc(q.Branches, func(branch *rule.Query) bool { return merges(branch, i) })
}
