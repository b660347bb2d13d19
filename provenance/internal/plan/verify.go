package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Missing returns a query with a row if some selected row is not in the result now. A row that ties at the edge
// of a LIMIT counts as in it. Unless exact, sums that depend on the order of rows need only be close.
func (t *Tree) Missing(sel *Selection, exact bool) *rule.Query {
	q := t.checked(sel)
	return missing(q, q, sel, exact)
}

// Check is Missing in whichever form is quicker. Its outputs mean nothing.
func (t *Tree) Check(sel *Selection, exact bool) *rule.Query {
	q := t.checked(sel)
	return check(q, q, sel, exact)
}

// check compares many rows by EXCEPT, since a low estimate would make NOT EXISTS compare each with each.
func check(q, rows *rule.Query, sel *Selection, exact bool) *rule.Query {
	described := rule.Hide("result", q)
	unsteady := slices.ContainsFunc(described.Columns[:len(sel.Values)], func(c *rule.Column) bool { return !steady(c) })
	if unsteady || !varies(sel.Values...) || sel.Values[0].Few {
		return missing(q, rows, sel, exact)
	}
	result := rule.Hide("result", rows)
	selected, found := sel.query(rule.Body{}), narrowed(result, described, sel)
	except := &rule.Query{Kind: rule.SetOp, Operator: "EXCEPT", Generated: true, Branches: []*rule.Query{selected, found}}
	found.Out = nil
	for i, value := range sel.Values {
		c := result.Columns[i]
		except.Add(c.Name, nil)
		selected.Add(c.Name, value.Expr)
		if found.Add(c.Name, c.Ref()); value.Text {
			found.Out[i].Expr = rule.CastTo(c.Ref(), "text")
		}
	}
	return except
}

// checked returns the query that must have the selected rows. A row that shows its key or its sort keys has the same
// sources whether or not others have pushed it out of the outermost LIMIT, so that is left out.
func (t *Tree) checked(sel *Selection) *rule.Query {
	q := t.Root
	for q.Kind == rule.Top && (t.looksThrough(q, sel) || q.Volatile != "" || len(q.SortColumns()) == 0) {
		q = q.Input().Query
	}
	if q.Kind == rule.Top {
		return eligible(q)
	}
	return q
}

// looksThrough reports whether the check reads a Top's input in its place.
func (t *Tree) looksThrough(top *rule.Query, sel *Selection) bool {
	if !top.Cuts() {
		return true
	}
	return top == t.Root && top.DistinctOn == nil && (every(top.SortColumns(), sel.fixes) || deps.Covered(top.Input().Query, sel.fixes))
}

// missing looks for the selected rows of q in rows, which is q or gives the same matching rows.
func missing(q, rows *rule.Query, sel *Selection, exact bool) *rule.Query {
	described, result := rule.Hide("result", q), rule.Hide("result", rows)
	if slices.ContainsFunc(described.Columns, func(c *rule.Column) bool { return deps.Unrepeatable(c) != "" && !isFraction(c.Type()) }) {
		// With no condition moved into it, the query has the plan that it had, and so its rows arrive in the same order.
		fenced := rule.Select(rule.Rule, result)
		fenced.Offset = rule.Constant("0", "integer")
		result = rule.Hide("result", fenced.Seal())
	}
	if sel.Rel != nil && q.FindServer().Distributed() {
		result = Step("gathered", narrowed(result, described, sel)) // Citus cannot correlate a subquery on the shards with the selection
	}
	present := &rule.Query{Generated: true, Body: rule.From(result)}
	for i, value := range sel.Values {
		switch was, c := described.Columns[i], result.Columns[i]; {
		case was.Volatility() != "" || value.Expr == nil:
		case !exact && !value.Null && deps.Unrepeatable(was) != "" && isFraction(was.Type()):
			present.Where = append(present.Where, rule.AnyOf(value.match(c.Ref(), was.Type), nearly(c.Ref(), was.Type(), value)))
		default:
			present.Where = append(present.Where, value.pushed(c)...)
		}
	}
	notFound := rule.Negate(rule.Nested(rule.Exists, present))
	if rows == q && sel.Rel == nil && isGrouped(q) && deps.Covered(q, sel.fixes) {
		// Under EXISTS the server would plan for the first of many groups, but this one must be read whole.
		notFound = rule.Equals(scalar(present, rule.Call("count(*)").As(rule.Aggregate)), rule.Constant("0", "integer"))
	}
	absent := sel.query(rule.Body{Where: []*rule.Expr{notFound}})
	absent.Limit = rule.Constant("1", "integer")
	return absent
}

func isGrouped(q *rule.Query) bool {
	return len(q.Items) == 1 && q.Input() != nil && q.Input().Query != nil && q.Input().Query.Kind == rule.Group
}

// narrowed returns the rows of a result that may match, as far as constants can say.
func narrowed(result, described *rule.Source, sel *Selection) *rule.Query {
	q := RowsOf(result)
	for i, value := range sel.Values {
		switch c := result.Columns[i]; {
		case value.Expr == nil || !steady(described.Columns[i]):
		case !value.Varies:
			q.Where = append(q.Where, value.pushed(c)...)
		case value.Among != nil:
			q.Where = append(q.Where, value.among(c))
		}
	}
	return q
}

func isFraction(typ rule.Type) bool { return typ.Float || typ.Name == "numeric" }

// nearly holds for numbers that differ by rounding.
func nearly(e *rule.Expr, typ rule.Type, value Value) *rule.Expr {
	tolerance := "1e-9"
	if typ.Name == "real" {
		tolerance = "1e-4"
	}
	now, then := rule.CastTo(e, "float8"), rule.CastTo(value.Expr, "float8")
	return rule.Operator(rule.Call("abs(", now, " - ", then, ")"), " <= ", rule.Call("("+tolerance+" * abs(", then, "))"))
}
