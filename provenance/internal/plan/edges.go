package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// edge leads from a query to one of its sources or subqueries.
type edge struct {
	// source is nil for a subquery in an expression.
	source *rule.Source
	// inner is the source's query, or a rule for the subquery's contributing rows. It is nil for a table.
	inner *rule.Query
	place rule.Place
	// guard holds where the CASE or COALESCE arm with the subquery is reached. It may be nil.
	guard *rule.Expr
	// always and never say that each contributing row has a row of the subquery, or that none has.
	always, never bool
}

func (t *Tree) edgesOf(q *rule.Query) []*edge {
	if edges, known := t.edges[q]; known {
		return edges
	}
	var found edgeList
	for _, source := range q.Sources() {
		found.edges = append(found.edges, &edge{source: source, inner: source.Query, place: rule.Place{Source: source}})
		found.scan(source.Sample, rule.Place{Source: source}, nil)
	}
	for _, condition := range q.Conditions() {
		if !q.Comparison {
			found.condition(condition)
		}
	}
	for _, e := range append(q.Exprs(), q.Limit, q.Offset, q.Call) {
		found.scan(e, rule.Place{}, nil)
	}
	t.edges[q] = found.edges
	return found.edges
}

type edgeList struct {
	edges []*edge
	seen  []*rule.Sublink
}

// condition scans a condition that is true of every contributing row.
func (l *edgeList) condition(condition *rule.Expr) {
	first, e, positive := len(l.edges), condition, true
	l.scan(condition, rule.Place{Condition: condition}, nil)
	for e.Op == rule.Not {
		e, positive = e.Args[0], !positive
	}
	if e.Sub != nil && e.Sub.Kind != rule.Scalar && len(l.edges) > first {
		hasRows := positive != (e.Sub.Kind == rule.All)
		l.edges[first].always, l.edges[first].never = hasRows, !hasRows
	}
}

// reach turns a test that holds within an arm into a test on the whole expression.
type reach func(within *rule.Expr) *rule.Expr

var (
	yes = rule.Constant("true", "boolean")
	no  = rule.Constant("false", "boolean")
)

func (l *edgeList) scan(e *rule.Expr, place rule.Place, outer reach) {
	if e == nil {
		return
	}
	if e.Sub != nil {
		l.add(e, place, outer)
	}
	for i, arg := range e.Args {
		inner := outer
		if hasArms(e, i) {
			inner = func(within *rule.Expr) *rule.Expr {
				if outer == nil {
					return armReached(e, i, within)
				}
				return outer(armReached(e, i, within))
			}
		}
		l.scan(arg, place, inner)
	}
}

func (l *edgeList) add(e *rule.Expr, place rule.Place, reached reach) {
	var guard *rule.Expr
	if reached != nil {
		guard = reached(yes)
	}
	// One subquery can stand in several places, as the subject of a CASE does. The first is reached most often.
	if !slices.Contains(l.seen, e.Sub) {
		l.seen = append(l.seen, e.Sub)
		l.edges = append(l.edges, &edge{inner: contributing(e), place: place, guard: guard})
	}
}

// hasArms reports whether e may skip its ith argument.
func hasArms(e *rule.Expr, i int) bool {
	return (e.Op == rule.Case || e.Op == rule.Coalesce) && i > 0 || e.Filtered && i < len(e.Args)-1
}

// armReached is itself a CASE, so that it evaluates no more than e does.
func armReached(e *rule.Expr, i int, within *rule.Expr) *rule.Expr {
	switch {
	case e.Filtered:
		return rule.When(e.Args[len(e.Args)-1], within, no)
	case e.Op == rule.Coalesce:
		return rule.When(rule.Operator(rule.Call("COALESCE(", e.Args[:i], ")"), " IS NOT DISTINCT FROM NULL"), within, no)
	}
	var args []*rule.Expr
	for arm := 0; arm+1 < i; arm += 2 {
		args = append(args, e.Args[arm], no)
	}
	if i%2 == 1 {
		return rule.When(append(args, e.Args[i-1], within, no)...)
	}
	return rule.When(append(args, within)...)
}

// contributing returns a query all of whose rows contribute: for IN, ANY and ALL, those that decide the comparison.
func contributing(e *rule.Expr) *rule.Query {
	if e.Sub.Kind != rule.Any && e.Sub.Kind != rule.All {
		return e.Sub.Query
	}
	source := rule.Hide("compared", e.Sub.Query)
	right := rule.Refs(source.Columns)
	q := &rule.Query{Body: rule.From(source), Comparison: true}
	compare := func(left, right *rule.Expr) *rule.Expr {
		test := rule.Operator(left, " "+e.Sub.Operator+" ", right)
		test.Verbatim, test.Volatile = true, e.Volatile
		return test
	}
	var test *rule.Expr
	switch {
	case len(e.Args) != len(right):
		test = compare(rule.Call("ROW(", e.Args, ")"), right[0])
	case e.Sub.Equalities != nil:
		equalities := make([]*rule.Expr, len(right))
		for i, left := range e.Args {
			if equalities[i] = compare(left, right[i]); e.Sub.Equalities[i] {
				equalities[i].Op = rule.Equal
			}
		}
		test = rule.AllOf(equalities...)
	case len(right) == 1:
		test = compare(e.Args[0], right[0])
	default:
		test = compare(rule.Call("ROW(", e.Args, ")"), rule.Call("ROW(", right, ")"))
	}
	if e.Sub.Kind == rule.All {
		test = rule.Negate(test)
	}
	q.Where = test.Conjuncts()
	return q
}
