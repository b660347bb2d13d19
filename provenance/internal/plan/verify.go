package plan

import (
	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Missing returns a query with a row if some selected row is not in the result now. A row that ties at the edge
// of a LIMIT counts as in it. Unless exact, values that depend on the order of rows need only be close.
func (t *Tree) Missing(sel *Selection, exact bool) *rule.Query {
	q := t.Root
	for q.Kind == rule.Top && (!q.Cuts() || q.Volatile != "" || len(q.SortColumns()) == 0) {
		q = q.Input().Query
	}
	if q.Kind == rule.Top {
		q = eligible(q)
	}
	result := rule.Hide("result", q)
	present := &rule.Query{Generated: true, Body: rule.From(result)}
	for i, value := range sel.Values {
		switch c := result.Columns[i]; {
		case c.Volatility() != "" || value.Expr == nil:
		case !exact && !value.Null && deps.Unrepeatable(c) != "":
			present.Where = append(present.Where, rule.AnyOf(value.match(c.Ref(), c.Type), nearly(c, value)))
		default:
			present.Where = append(present.Where, value.filters(c)...)
		}
	}
	missing := sel.query(rule.Body{Where: []*rule.Expr{rule.Negate(rule.Nested(rule.Exists, present))}})
	missing.Limit = rule.Constant("1", "integer")
	return missing
}

// nearly holds for numbers that differ by rounding, and for other values that are made of the same characters.
func nearly(c *rule.Column, value Value) *rule.Expr {
	if typ := c.Type(); typ.Float || typ.Name == "numeric" {
		tolerance := "1e-9"
		if typ.Name == "real" {
			tolerance = "1e-4"
		}
		now, then := rule.CastTo(c.Ref(), "float8"), rule.CastTo(value.Expr, "float8")
		return rule.Operator(rule.Call("abs(", now, " - ", then, ")"), " <= ", rule.Call("("+tolerance+" * greatest(abs(", then, "), 1))"))
	}
	letters := func(e *rule.Expr) *rule.Expr {
		return rule.Call(`ARRAY(SELECT letter FROM unnest(string_to_array(`, rule.CastTo(e, "text"), `, NULL)) AS letters (letter) ORDER BY letter COLLATE "C")`)
	}
	if c.Type().Numeric {
		return no
	}
	return rule.Equals(letters(c.Ref()), letters(value.Expr))
}
