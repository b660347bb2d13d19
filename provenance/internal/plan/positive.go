package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// refuse says why a construct has no polynomial.
func refuse(reason string) {
	fault.Refuse("%s; semantics=which and %%explore still work here.", reason)
}

// onlyPresence ends a sentence on a kind of negation.
const onlyPresence = ", and that is negation: witnesses and polynomials can only speak of rows that are present"

// requirePositive refuses a step whose rows may go when its tables gain rows.
func requirePositive(q *rule.Query, isResult bool) {
	switch {
	case q.Untraceable != "":
		fault.Refuse("%s", q.Untraceable)
	case q.Operator == "EXCEPT":
		refuse("EXCEPT keeps a row because an equal one is absent" + onlyPresence)
	case slices.ContainsFunc(q.Items, func(item *rule.Item) bool { return item.Source == nil }):
		refuse("An outer join pads a row because a match is absent" + onlyPresence)
	case q.Kind == rule.Window:
		refuse("A window function's value depends on which other rows are present and absent, so no sum of products of rows describes it")
	case q.DistinctOn != nil:
		refuse("DISTINCT ON keeps a row because an earlier one is absent" + onlyPresence)
	case q.Cuts() && !isResult:
		refuse("A LIMIT or OFFSET inside a query keeps a row because earlier ones are absent" + onlyPresence)
	case q.Sets != nil:
		refuse("ROLLUP, CUBE and GROUPING SETS put one row in several groups, so write the grouping that you mean as a plain GROUP BY")
	}
	values := slices.Concat(q.Exprs(), []*rule.Expr{q.Limit, q.Offset, q.Call})
	for _, source := range q.Sources() {
		values = append(values, source.Sample)
	}
	if slices.ContainsFunc(values, hasTable) {
		refuseValue()
	}
}

func refuseValue() {
	refuse("A subquery that is used as a value can give another value when a row comes or goes, so it has no polynomial " +
		"(a join, or EXISTS or IN as a condition, has one)")
}

func readsTable(q *rule.Query) (found bool) {
	q.Walk(func(inner *rule.Query) {
		found = found || slices.ContainsFunc(inner.Sources(), func(source *rule.Source) bool { return source.Table != nil })
	})
	return found
}

func hasTable(e *rule.Expr) (found bool) {
	e.Walk(func(e *rule.Expr) { found = found || e.Sub != nil && readsTable(e.Sub.Query) })
	return found
}

// FormulaKind is what a Formula stands for.
type FormulaKind int

// The kinds of formula.
const (
	AllOf    FormulaKind = iota // the product of Parts
	AnyOf                       // their sum
	OfFactor                    // the subquery that is the factor at Index
	OfTest                      // 1 if the test at Index is true, and else 0
)

// Formula is a condition with positive subqueries in it.
type Formula struct {
	Kind  FormulaKind
	Parts []Formula
	Index int
}

// formulas collects the subqueries and the plain tests that formulas refer to.
type formulas struct {
	firstFactor int
	subqueries  []*edge
	tests       []*rule.Expr
}

// where leaves out the conditions that read no table, since they hold of every row of the join.
func (f *formulas) where(conditions []*rule.Expr) (all Formula) {
	for _, condition := range conditions {
		if hasTable(condition) {
			all.Parts = append(all.Parts, f.of(condition, true, edge{place: rule.Place{Condition: condition}, always: true}))
		}
	}
	return all
}

// of is the formula for e being true, or being false. A subquery's edge is made from the template.
func (f *formulas) of(e *rule.Expr, truth bool, template edge) Formula {
	switch {
	case !hasTable(e):
		if !truth {
			e = rule.Negate(e)
		}
		f.tests = append(f.tests, rule.Operator(e, " IS TRUE"))
		return Formula{Kind: OfTest, Index: len(f.tests) - 1}
	case e.Op == rule.Not:
		return f.of(e.Args[0], !truth, template)
	case e.Op == rule.And || e.Op == rule.Or:
		var formula Formula
		if truth == (e.Op == rule.Or) {
			formula.Kind, template.always = AnyOf, false
		}
		for _, arg := range e.Args {
			formula.Parts = append(formula.Parts, f.of(arg, truth, template))
		}
		return formula
	case e.Sub == nil || e.Sub.Kind > rule.All || slices.ContainsFunc(e.Args, hasTable):
		refuseValue()
	case truth == (e.Sub.Kind == rule.All):
		name := map[rule.SublinkKind]string{rule.Exists: "NOT EXISTS", rule.Any: "NOT IN", rule.All: "ALL"}[e.Sub.Kind]
		refuse(name + " holds because certain rows are absent" + onlyPresence)
	}
	template.inner = contributing(e)
	f.subqueries = append(f.subqueries, &template)
	return Formula{Kind: OfFactor, Index: f.firstFactor + len(f.subqueries) - 1}
}
