package trace

import (
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

func (q Question) narrows() bool { return q.Filter != "" || q.Order != "" }

// narrowedRoute finds those rows of one table that pass the question's filter, in its order.
func (in tracer) narrowedRoute(question Question, picked *plan.Picked, targets []*plan.Occurrence) route {
	if len(targets) == 0 {
		fault.Throw(fault.New(fault.Usage, "filter= and order= are for the rows of one table, but the query reads none."))
	} else if len(targets) > 1 {
		fault.Throw(fault.New(fault.Usage, "filter= and order= are for the rows of one table, but %d match. Name one of: %s",
			len(targets), strings.Join(plan.Names(targets), ", ")))
	}
	source := targets[0].Source
	_, name := targets[0].Relation()
	var where []*rule.Expr
	var order []rule.Sort
	if question.Filter != "" {
		where = in.Filter(question.Filter, source, name).Conjuncts()
	}
	if question.Order != "" {
		order = in.Order(question.Order, source, name)
	}
	for _, c := range source.Key() {
		order = append(order, rule.Sort{Expr: c.Ref()})
	}
	if in.StoreExists {
		in.Note("With filter= or order=, the rows come from the tables, and not from the materialization.")
	} else if question.Strategy == Hybrid || question.Strategy == Eager {
		in.route(question, picked, targets) // it says that %materialize is needed
	}
	whole := in.lazy(question.Strategy, picked, targets).ways[0].shown
	narrowed := &plan.Retrieval{Occurrence: whole.Occurrence, Trail: whole.Trail, Certain: whole.Certain && where == nil, Most: -1, Copied: true}
	if whole.Rows == nil {
		return routeOf([]*plan.Retrieval{narrowed}, []*plan.Retrieval{narrowed})
	}
	over := func(rows *rule.Source, where []*rule.Expr, order []rule.Sort) *rule.Query {
		q := plan.RowsOf(rows, where...)
		q.Order, q.Params = order, map[*rule.Column]*rule.Expr{}
		for i, c := range source.Readable() {
			q.Params[c] = rows.Columns[i].Ref()
		}
		return q
	}
	rows := rule.Hide(source.Alias, whole.Rows)
	shown, passing := *narrowed, plan.Step("passing", over(rows, where, nil))
	shown.Rows = over(rows, where, order)
	count := &rule.Query{Generated: true, Body: rule.From(passing)}
	count.Add("", rule.Call("count(*)"))
	narrowed.Rows = plan.RowsOf(rule.Hide(source.Alias, shown.Rows))
	narrowed.Count, narrowed.Quick = rule.Nested(rule.Scalar, count), over(passing, nil, order)
	return routeOf([]*plan.Retrieval{&shown}, []*plan.Retrieval{narrowed})
}
