package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// FormulaKind is what a Formula stands for.
type FormulaKind int

// The kinds of formula.
const (
	AllOf    FormulaKind = iota // the product of Parts
	AnyOf                       // their sum
	NoneOf                      // 1 if their sum is 0, and else 0
	OfFactor                    // the subquery that is the factor at Index
	OfValue                     // the same, for a subquery whose value is held fixed
	OfTest                      // Parts[0] if the test at Index is true, and else Parts[1]
)

// Formula says how the subqueries of a join's row combine. Its zero value is 1.
type Formula struct {
	Kind  FormulaKind
	Parts []Formula
	Index int

	// test and subquery stand for Index until the formula is numbered.
	test     *rule.Expr
	subquery *edge
}

func product(parts ...Formula) Formula {
	return Formula{Parts: slices.DeleteFunc(parts, Formula.isOne)}
}

func (f Formula) isOne() bool { return f.Kind == AllOf && len(f.Parts) == 0 }

func depending(test *rule.Expr, then, otherwise Formula) Formula {
	if then.isOne() && otherwise.isOne() {
		return then
	}
	return Formula{Kind: OfTest, test: test, Parts: []Formula{then, otherwise}}
}

func noneOf(queries ...*rule.Query) Formula {
	none := Formula{Kind: NoneOf}
	for _, q := range queries {
		none.Parts = append(none.Parts, Formula{Kind: OfFactor, subquery: &edge{inner: q}})
	}
	return none
}

// numbering collects the subqueries and the tests that a formula refers to.
type numbering struct {
	firstFactor int
	subqueries  []*edge
	kinds       []FormulaKind
	tests       []*rule.Expr
}

// of numbers a formula that counts only where the guard, if any, holds.
func (n *numbering) of(f Formula, guard *rule.Expr) Formula {
	within := func(test *rule.Expr) *rule.Expr {
		if guard == nil {
			return test
		} else if test == nil {
			return guard
		}
		return rule.When(guard, test, no)
	}
	numbered := Formula{Kind: f.Kind}
	switch f.Kind {
	case OfFactor, OfValue:
		e := *f.subquery
		e.guard, numbered.Index = within(e.guard), n.firstFactor+len(n.subqueries)
		n.subqueries, n.kinds = append(n.subqueries, &e), append(n.kinds, f.Kind)
	case OfTest:
		numbered.Index, n.tests = len(n.tests), append(n.tests, rule.Operator(within(f.test), " IS TRUE"))
		numbered.Parts = []Formula{n.of(f.Parts[0], within(f.test)), n.of(f.Parts[1], within(rule.Operator(f.test, " IS NOT TRUE")))}
	default:
		for _, part := range f.Parts {
			numbered.Parts = append(numbered.Parts, n.of(part, guard))
		}
	}
	return numbered
}

// multiplies reports whether a formula can be above 1, so that one row of the join has several derivations.
func (f Formula) multiplies() bool {
	return f.Kind == OfFactor || f.Kind == AnyOf && len(f.Parts) > 1 || f.Kind != NoneOf && slices.ContainsFunc(f.Parts, Formula.multiplies)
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

// conditions returns what the conditions become, and the formula for all of them being true.
func (w *widener) conditions(conditions []*rule.Expr) (widened []*rule.Expr, all Formula) {
	for _, condition := range conditions {
		kept, formula := w.condition(condition, true, true)
		widened, all = append(widened, kept.Conjuncts()...), product(append(all.Parts, formula)...)
	}
	return widened, all
}

// condition returns the formula for e being true, or being false, and a condition that holds wherever that formula can
// be other than 0. Nil holds everywhere. Required means that the join has only rows for which that condition holds.
func (w *widener) condition(e *rule.Expr, truth, required bool) (*rule.Expr, Formula) {
	signed := func(e *rule.Expr) *rule.Expr {
		if truth {
			return e
		}
		return rule.Negate(e)
	}
	tested := func(e *rule.Expr, then Formula) (*rule.Expr, Formula) {
		if required {
			return signed(e), then
		}
		return signed(e), depending(signed(e), then, Formula{Kind: AnyOf})
	}
	switch {
	case !hasTable(e):
		return tested(w.expr(e, w.plain), Formula{})
	case e.Op == rule.Not:
		return w.condition(e.Args[0], !truth, required)
	case e.Op == rule.And || e.Op == rule.Or:
		return w.connective(e, truth, required)
	case e.Sub == nil || e.Sub.Kind > rule.All || slices.ContainsFunc(e.Args, hasTable):
		return tested(w.values(e))
	case truth != (e.Sub.Kind == rule.All):
		e = w.expr(e, w.query)
		return signed(e), Formula{Kind: OfFactor, subquery: &edge{inner: contributing(e), always: required}}
	case !w.widen():
		return tested(w.expr(e, w.plain), Formula{})
	}
	return nil, noneOf(refuting(w.expr(e, w.query))...)
}

func (w *widener) connective(e *rule.Expr, truth, required bool) (*rule.Expr, Formula) {
	isSum := truth == (e.Op == rule.Or)
	var kept []*rule.Expr
	var parts []Formula
	for _, arg := range e.Args {
		condition, formula := w.condition(arg, truth, required && !isSum)
		if parts = append(parts, formula); condition != nil {
			kept = append(kept, condition)
		}
	}
	switch {
	case isSum && len(kept) < len(parts):
		return nil, Formula{Kind: AnyOf, Parts: parts}
	case isSum:
		return rule.AnyOf(kept...), Formula{Kind: AnyOf, Parts: parts}
	case kept == nil:
		return nil, product(parts...)
	}
	return rule.AllOf(kept...), product(parts...)
}

// refuting returns queries for the rows that keep a NOT EXISTS, a NOT IN or an ALL from being true. A NULL comparison does too.
func refuting(e *rule.Expr) []*rule.Query {
	decides := contributing(e)
	if e.Sub.Kind == rule.Exists {
		return []*rule.Query{decides}
	}
	where := func(conditions ...*rule.Expr) *rule.Query {
		q := *decides
		q.Where = conditions
		return &q
	}
	test := rule.AllOf(decides.Where...)
	if test.Op != rule.Equal || e.Args[0].IsUntyped() {
		return []*rule.Query{where(rule.Operator(test, " IS NOT FALSE"))}
	}
	// Apart, each of these can be hashed or filtered first. Together they would compare every pair of rows.
	isNull := func(e *rule.Expr) *rule.Expr {
		return rule.Operator(rule.Call("pg_catalog.num_nulls(", e, ")"), " > 0")
	}
	left, right, unknown := isNull(test.Args[0]), isNull(test.Args[1]), rule.Operator(test, " IS NULL")
	return []*rule.Query{decides, where(left, unknown), where(rule.Negate(left), right, unknown)}
}

// values copies an expression whose subqueries keep the values that they have now, and returns the formula for their rows.
func (w *widener) values(e *rule.Expr) (*rule.Expr, Formula) {
	if !hasTable(e) {
		return w.expr(e, w.plain), Formula{}
	}
	defer func(current, partial bool) { w.current, w.Partial = current, partial }(w.current, w.Partial)
	w.current, w.Values = true, true
	e = w.expr(e, w.query)
	var found edgeList
	found.scan(e, rule.Place{}, nil)
	var all Formula
	for _, subquery := range found.edges {
		if !w.meaning(subquery.inner).constant {
			all.Parts = append(all.Parts, Formula{Kind: OfValue, subquery: subquery})
		}
	}
	return e, all
}

// joinScalars returns a query in which the subqueries that look up one value are outer joins, so that each is a row or its absence.
// It leaves those that aggregate, and those that may not be evaluated at all.
func joinScalars(q *rule.Query) *rule.Query {
	joined, columns := detach(q), map[*rule.Sublink]*rule.Expr{}
	var swap func(e *rule.Expr) *rule.Expr
	swap = func(e *rule.Expr) *rule.Expr {
		switch {
		case e.Op == rule.Case || e.Op == rule.Coalesce:
			first := *e
			first.Args = append([]*rule.Expr{e.Args[0].Replace(swap)}, e.Args[1:]...)
			return &first
		case e.Op == rule.Aggregate || e.Op == rule.Or || e.Op == rule.And:
			return e
		case e.Sub == nil || e.Sub.Kind != rule.Scalar || !looksUp(e.Sub.Query):
			return nil
		case columns[e.Sub] == nil:
			source := rule.Hide("looked_up", e.Sub.Query)
			joined.Items, columns[e.Sub] = append(joined.Items, &rule.Item{Optional: new(rule.From(source))}), source.Columns[0].Ref()
		}
		return columns[e.Sub]
	}
	for _, exprs := range [][]*rule.Expr{joined.Where, joined.GroupBy} {
		for i, e := range exprs {
			exprs[i] = e.Replace(swap)
		}
	}
	for _, out := range joined.Out {
		out.Expr = out.Expr.Replace(swap)
	}
	return joined
}

func looksUp(q *rule.Query) bool {
	plain := len(q.Out) == 1 && q.Volatility() == "" && readsTable(q)
	q.Walk(func(inner *rule.Query) { plain = plain && inner.Kind != rule.Group && inner.Kind != rule.Window })
	return plain
}
