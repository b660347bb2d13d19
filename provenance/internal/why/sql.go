package why

import (
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

var (
	yes  = rule.Constant("true", "boolean")
	no   = rule.Constant("false", "boolean")
	null = rule.Constant("NULL", "")
	one  = integer(1)
)

func integer(n int64) *rule.Expr { return rule.Constant(strconv.FormatInt(n, 10), "integer") }

// selectFrom starts a query of a source's rows that meet the conditions. A nil condition is true.
func selectFrom(source *rule.Source, where ...*rule.Expr) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(source)}
	for _, condition := range where {
		q.Where = append(q.Where, condition.Conjuncts()...)
	}
	return q
}

// all is the AND of the conditions that are not nil. It is nil if there is none.
func all(conditions ...*rule.Expr) *rule.Expr {
	var given []*rule.Expr
	for _, condition := range conditions {
		given = append(given, condition.Conjuncts()...)
	}
	if given == nil {
		return nil
	}
	return rule.AllOf(given...)
}

// provide returns a column of a generated source that holds e, adding one if need be.
func provide(source *rule.Source, name string, e *rule.Expr) *rule.Expr {
	for i, out := range source.Query.Out {
		if out.Expr == e || e.Op == rule.Ref && out.Expr.Column == e.Column {
			return source.Columns[i].Ref()
		}
	}
	i := source.Query.Add(name, e)
	source.Extend()
	return source.Columns[i].Ref()
}

// scalar gives a query its one output, and makes it a subquery.
func scalar(q *rule.Query, value *rule.Expr) *rule.Expr {
	q.Add("", value)
	return rule.Nested(rule.Scalar, q)
}

// filtered is an aggregate over the rows that meet a condition, or all if that is nil.
func filtered(call, condition *rule.Expr) *rule.Expr {
	if condition != nil {
		call = rule.Call(call, " FILTER (WHERE ", condition, ")")
	}
	return rule.Call(call).As(rule.Aggregate)
}

func countOf(condition *rule.Expr) *rule.Expr { return filtered(rule.Call("count(*)"), condition) }

// distinctCount counts the different values of expressions in a query's rows.
func distinctCount(q *rule.Query, exprs []*rule.Expr) *rule.Expr {
	q.Distinct = true
	for _, e := range exprs {
		q.Add("id", e)
	}
	return scalar(selectFrom(rule.Hide("different", q)), countOf(nil))
}

func record(exprs []*rule.Expr) *rule.Expr { return rule.CastTo(rule.Call("ROW(", exprs, ")"), "text") }

// onlyIf is e where a condition holds, and NULL elsewhere. A nil condition is true.
func onlyIf(condition, e *rule.Expr) *rule.Expr {
	if condition == nil {
		return e
	}
	return rule.When(condition, e, null)
}

func unionAll(branches ...*rule.Query) *rule.Query {
	last := len(branches) - 1
	if last == 0 {
		return branches[0]
	}
	union := &rule.Query{Kind: rule.SetOp, Operator: "UNION", All: true, Generated: true, Branches: []*rule.Query{unionAll(branches[:last]...), branches[last]}}
	for _, name := range branches[0].Names() {
		union.Add(name, nil)
	}
	return union
}

// groupable is e, or its text if its type has no equality.
func groupable(e *rule.Expr, typ rule.Type) *rule.Expr {
	if typ.Comparable() {
		return e
	}
	return rule.CastTo(e, "text")
}

// measure is a number for a value of a type that can be summed, or nil for any other type.
func measure(e *rule.Expr, typ rule.Type) *rule.Expr {
	switch {
	case typ.Name == "interval":
		return rule.Call("EXTRACT('epoch' FROM ", e, ")")
	case typ.Name == "money":
		return rule.CastTo(e, "numeric")
	case typ.Numeric && typ.Name != "oid":
		return e
	}
	return nil
}

// measured is measure for a select list.
func measured(e *rule.Expr, typ rule.Type) *rule.Expr {
	if size := measure(e, typ); size != nil {
		return size
	}
	return integer(0)
}

// whole reads a count. NULL is 0.
func whole(text *string) int64 { return int64(fraction(text)) }

// fraction reads a measure. NULL is 0.
func fraction(text *string) float64 {
	if text == nil {
		return 0
	}
	number, _ := strconv.ParseFloat(*text, 64) // a number out of range is infinite
	return number
}

func isTrue(text *string) bool { return text != nil && *text == "t" }
