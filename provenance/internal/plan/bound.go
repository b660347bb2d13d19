package plan

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Overflow is in the message of the error that a bounded join raises.
const Overflow = "rowtrace: too many rows"

// Bound makes each generated join in the queries fail once it has over most rows. A LIMIT on the whole cannot do that,
// since a sort or a hash table below it reads all its input first.
func Bound(most int64, queries ...*rule.Query) {
	for _, q := range generatedJoins(queries) {
		bound(most, q)
	}
}

// generatedJoins lists the joins that the planner wrote in some queries, but for those that read outer columns or a recursion.
func generatedJoins(queries []*rule.Query) []*rule.Query {
	var joins []*rule.Query
	for _, root := range queries {
		root.Walk(func(q *rule.Query) {
			if q.Generated && q.Kind == rule.Rule && len(q.Sources()) > 1 && q.Offset == nil && len(q.Free()) == 0 && !slices.Contains(joins, q) &&
				!slices.ContainsFunc(q.Sources(), func(source *rule.Source) bool { return source.Self }) {
				joins = append(joins, q)
			}
		})
	}
	return joins
}

func bound(most int64, q *rule.Query) {
	// In a chain of FULL JOINs, each may be hashed whole for the next.
	if item := q.Items[0]; len(q.Items) == 1 && item.Left != nil && len(item.Left.Sources()) > 1 {
		left := rule.Hide("paired", &rule.Query{Generated: true, Body: *item.Left, Params: q.Params})
		over, body := generatedCopy(q), rule.From(left)
		for _, c := range rule.Reads(slices.Concat(q.Exprs(), q.DistinctOn, q.Where, item.On)...) {
			if slices.Contains(item.Left.Sources(), c.Source) {
				over.Params[c] = column(left, nameOf(c), c.Ref())
			}
		}
		bound(most, left.Query)
		over.Items = []*rule.Item{{Left: &body, Right: item.Right, On: item.On}}
		*q = *over
	}
	counted := rule.Hide("counted", &rule.Query{Generated: true, Body: q.Body, Params: q.Params})
	over := rebased(q, counted)
	number := column(counted, "row_count", rule.CallOver(rule.Call("pg_catalog.row_number()"), nil, nil, nil))
	fail := rule.CastTo(rule.Call("('"+Overflow+" ' || ", number, ")"), "boolean")
	over.Where = []*rule.Expr{rule.When(rule.Operator(number, " <= "+strconv.FormatInt(most, 10)), yes, fail)}
	*q = *over
}
