package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Missing returns a query with a row if some selected row is not in the result now. A row that ties at the edge
// of a LIMIT counts as in it. Unless exact, sums that depend on the order of rows need only be close.
func (t *Tree) Missing(sel *Selection, exact bool) *rule.Query {
	q := t.Root
	for q.Kind == rule.Top && (!q.Cuts() || q.Volatile != "" || len(q.SortColumns()) == 0) {
		q = q.Input().Query
	}
	if q.Kind == rule.Top {
		q = eligible(q)
	}
	result := rule.Hide("result", q)
	if slices.ContainsFunc(result.Columns, func(c *rule.Column) bool { return deps.Unrepeatable(c) != "" && !isFraction(c) }) {
		// With no condition moved into it, the query has the plan that it had, and so its rows arrive in the same order.
		fenced := rule.Select(rule.Rule, result)
		fenced.Offset = rule.Constant("0", "integer")
		result = rule.Hide("result", fenced.Seal())
	}
	present := &rule.Query{Generated: true, Body: rule.From(result)}
	for i, value := range sel.Values {
		switch c := result.Columns[i]; {
		case c.Volatility() != "" || value.Expr == nil:
		case !exact && !value.Null && deps.Unrepeatable(c) != "" && isFraction(c):
			present.Where = append(present.Where, rule.AnyOf(value.match(c.Ref(), c.Type), nearly(c, value)))
		default:
			present.Where = append(present.Where, value.filters(c)...)
		}
	}
	missing := sel.query(rule.Body{Where: []*rule.Expr{rule.Negate(rule.Nested(rule.Exists, present))}})
	missing.Limit = rule.Constant("1", "integer")
	return missing
}

func isFraction(c *rule.Column) bool { return c.Type().Float || c.Type().Name == "numeric" }

// nearly holds for numbers that differ by rounding.
func nearly(c *rule.Column, value Value) *rule.Expr {
	tolerance := "1e-9"
	if c.Type().Name == "real" {
		tolerance = "1e-4"
	}
	now, then := rule.CastTo(c.Ref(), "float8"), rule.CastTo(value.Expr, "float8")
	return rule.Operator(rule.Call("abs(", now, " - ", then, ")"), " <= ", rule.Call("("+tolerance+" * abs(", then, "))"))
}
