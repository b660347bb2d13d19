package rule

import (
	"slices"
	"strings"
)

var builtInAggregates = strings.Fields(`any_value array_agg avg bit_and bit_or bit_xor bool_and bool_or corr count covar_pop covar_samp
	every json_agg json_object_agg jsonb_agg jsonb_object_agg max min range_agg range_intersect_agg stddev stddev_pop stddev_samp
	string_agg sum var_pop var_samp variance xmlagg`)

// IsBuiltInAggregate knows PostgreSQL's own aggregates by name, but for those that need WITHIN GROUP.
func IsBuiltInAggregate(name string) bool {
	return slices.Contains(builtInAggregates, name) || strings.HasPrefix(name, "regr_")
}

// Aggregated reports whether an aggregate takes part in computing an output, here or in a query below.
func (q *Query) Aggregated(output int) bool { return q.aggregated(output, map[*Output]bool{}) }

func (q *Query) aggregated(i int, seen map[*Output]bool) (found bool) {
	if i >= len(q.Out) || seen[q.Out[i]] {
		return false
	}
	seen[q.Out[i]] = true
	for _, branch := range q.Branches {
		found = found || branch.aggregated(i, seen)
	}
	if q.Out[i].Expr == nil {
		return found
	}
	q.Out[i].Expr.Walk(func(e *Expr) {
		switch {
		case found:
		case e.Op == Aggregate:
			found = true
		case e.Op == WindowCall:
			found = IsBuiltInAggregate(e.Args[0].Function)
		case e.Sub != nil && e.Sub.Kind == Scalar:
			found = e.Sub.Query.aggregated(0, seen)
		case e.Op == Ref && e.Column.Source.Query != nil && e.Column.Index >= 0:
			found = e.Column.Source.Query.aggregated(e.Column.Index, seen)
		}
	})
	return found
}
