package bind

import (
	"slices"
	"strconv"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// selection is a SELECT on its way to being a chain of queries.
type selection struct {
	body rule.Body
	// targets holds the select list, then the sort keys that it lacks.
	targets []named
	shown   int
}

func (b *binder) query(statement *pg.SelectStmt, outer *scope) *rule.Query {
	b.server.Yield()
	s := b.enter(outer)
	s.windows = statement.WindowClause
	b.with(statement.WithClause, s)
	b.rewritten += len(statement.LockingClause) // a question takes no row locks
	b.locks = b.locks || statement.LockingClause != nil
	var whole *rule.Query
	switch {
	case statement.Larg != nil:
		whole = b.combine(statement, b.query(statement.Larg, s), b.query(statement.Rarg, s))
	case statement.ValuesLists != nil:
		whole = b.values(statement.ValuesLists, s)
	default:
		sel := &selection{body: b.from(statement.FromClause, s)}
		if statement.WhereClause != nil {
			sel.body.Where = append(sel.body.Where, b.condition(statement.WhereClause, s).Conjuncts()...)
		}
		sel.body.Where = append(sel.body.Where, b.locking(statement.LockingClause, sel.body)...)
		sel.targets = b.targets(statement.TargetList, s)
		return b.finish(statement, sel, s)
	}
	if statement.SortClause == nil && statement.LimitCount == nil && statement.LimitOffset == nil {
		return whole
	}
	source := rule.Hide("combined", whole)
	s.items, s.sources = []item{itemOf(source)}, []*rule.Source{source}
	return b.finish(statement, &selection{body: rule.From(source), targets: offered(s.items)}, s)
}

// locking returns a volatile condition in place of a FOR UPDATE or FOR SHARE that leaves rows out.
func (b *binder) locking(clauses []*pg.Node, body rule.Body) []*rule.Expr {
	if len(clauses) == 0 {
		return nil
	}
	const advice = " Show a key of each table in the result."
	if slices.ContainsFunc(clauses, func(node *pg.Node) bool { return node.GetLockingClause().WaitPolicy == pg.LockWaitPolicy_LockWaitSkip }) {
		b.Effects = true
		return unrepeatable("SKIP LOCKED, which leaves out the rows that others had locked then." + advice)
	}
	policed := false
	(&rule.Query{Body: body}).Walk(func(q *rule.Query) {
		policed = policed || slices.ContainsFunc(q.Sources(), func(source *rule.Source) bool { return b.filtered[source] })
	})
	if policed {
		return unrepeatable("FOR UPDATE or FOR SHARE under row security, which leaves out the rows that you may not update." + advice)
	}
	return nil
}

// unrepeatable is a condition that stands for a choice of rows that cannot be made again.
func unrepeatable(why string) []*rule.Expr {
	condition := rule.Constant("true", "bool")
	condition.Volatile = why
	return []*rule.Expr{condition}
}

func (b *binder) targets(nodes []*pg.Node, s *scope) []named {
	s.listing = true
	defer func() { s.listing = false }()
	var targets []named
	for _, node := range nodes {
		target := node.GetResTarget()
		if columns, isStar := b.star(target.Val, s); isStar {
			targets = append(targets, columns...)
			continue
		}
		e, name := b.expr(target.Val, s), target.Name
		if name == "" {
			name, _ = columnName(target.Val)
		}
		e.Walk(func(e *rule.Expr) {
			if name == "" && e.Sub != nil {
				name = e.Sub.Query.Out[0].Name
			}
		})
		targets = append(targets, named{name: name, expr: e})
	}
	return targets
}

// star expands *, t.* and (record).*, and reports whether the node is one of them.
func (b *binder) star(node *pg.Node, s *scope) ([]named, bool) {
	steps := node.GetAIndirection().GetIndirection()
	if len(steps) == 0 || steps[len(steps)-1].GetAStar() == nil {
		return s.star(node)
	}
	record := b.indirection(&pg.A_Indirection{Arg: node.GetAIndirection().Arg, Indirection: steps[:len(steps)-1]}, s)
	names, _ := b.describeExpr(rule.Call("(", record, ").*"))
	var columns []named
	for _, name := range names {
		columns = append(columns, named{name: name, expr: field(record, name)})
	}
	return columns, true
}

// finish builds the chain from the FROM list up.
func (b *binder) finish(statement *pg.SelectStmt, sel *selection, s *scope) *rule.Query {
	sel.shown = len(sel.targets)
	distinct := len(statement.DistinctClause) > 0 && statement.DistinctClause[0].Node == nil
	var sorted, distinctOn []int
	for _, node := range statement.SortClause {
		sorted = append(sorted, b.sortTarget(node.GetSortBy().Node, sel, s, statement.DistinctClause != nil || s.view != nil))
	}
	for _, node := range statement.DistinctClause {
		if !distinct {
			distinctOn = append(distinctOn, b.sortTarget(node, sel, s, true))
		}
	}
	checkSortOperators(statement)
	b.group(statement, sel, s)
	b.windows(sel)

	q := b.newQuery(rule.Rule, sel.body)
	q.Distinct = distinct
	for _, target := range sel.targets {
		q.Add(target.name, target.expr)
	}
	b.liftSetReturning(q, len(q.Out))
	q.Seal()

	top := func(outputs int) *rule.Query {
		outer := rule.Select(rule.Top, rule.Hide("sorted", q))
		outer.Out, outer.Describe = outer.Out[:outputs], b.describe
		for i, index := range sorted {
			outer.Order = append(outer.Order, rule.Sort{Expr: outer.Input().Columns[index].Ref(), Direction: direction(statement.SortClause[i].GetSortBy())})
		}
		return outer
	}
	limit, offset := b.bound(statement.LimitCount, s), b.bound(statement.LimitOffset, s)
	if distinctOn != nil {
		outputs := sel.shown
		if limit != nil || offset != nil {
			outputs = max(outputs, slices.Max(append(sorted, 0))+1)
		}
		q = top(outputs)
		q.DistinctOn = rule.Refs(q.Input().Pick(distinctOn))
		q.Seal()
	}
	if limit != nil || offset != nil || sorted != nil && distinctOn == nil {
		q = top(sel.shown)
		q.Limit, q.Offset, q.WithTies = limit, offset, statement.LimitOption == pg.LimitOption_LIMIT_OPTION_WITH_TIES
		q.Seal()
	}
	return q
}

// checkSortOperators refuses an ORDER BY ... USING from which the server may take another equality for the groups.
func checkSortOperators(statement *pg.SelectStmt) {
	for _, node := range statement.SortClause {
		operator := node.GetSortBy().UseOp
		merges := statement.GroupClause != nil || statement.DistinctClause != nil
		if merges && operator != nil && !slices.Contains([]string{"<", ">", "~<~", "~>~"}, last(operator)) {
			fault.Refuse("ORDER BY ... USING %s also decides which values GROUP BY or DISTINCT takes as equal, so it cannot be traced. "+
				"Sort in an outer query.", last(operator))
		}
	}
}

// bound binds a LIMIT or OFFSET. It is nil where there is none, as in LIMIT ALL.
func (b *binder) bound(node *pg.Node, s *scope) *rule.Expr {
	if node == nil || node.GetAConst().GetIsnull() {
		return nil
	}
	return b.coerced(b.expr(node, s), func() uint32 { return rule.Bigint.OID })
}

// listed finds the select list's entry that a position or a bare name refers to, or returns -1.
func (sel *selection) listed(node *pg.Node) int {
	if position := node.GetAConst().GetIval(); position != nil {
		if int(position.Ival) > sel.shown {
			changedColumns()
		}
		return int(position.Ival) - 1
	}
	if fields := node.GetColumnRef().GetFields(); len(fields) == 1 {
		return find(sel.targets[:sel.shown], last(fields))
	}
	return -1
}

func changedColumns() {
	fault.Throw(fault.New(fault.Stale, "The columns of the query's tables have changed. Run the cell again."))
}

// sortTarget returns the target that a sort key means, adding one if need be. A repeated subquery
// stays an occurrence of its own, unless it must be the listed one: under DISTINCT, or in a view's stored text.
func (b *binder) sortTarget(node *pg.Node, sel *selection, s *scope, mustShare bool) int {
	if i := sel.listed(node); i >= 0 {
		return i
	}
	e := b.expr(node, s)
	if mustShare || !e.Has(rule.Subquery) {
		if i := slices.IndexFunc(sel.targets, func(target named) bool { return same(target.expr, e) }); i >= 0 {
			return i
		}
	}
	sel.targets = append(sel.targets, named{name: "sort_key", expr: e})
	return len(sel.targets) - 1
}

func same(a, b *rule.Expr) bool {
	if a.Op != b.Op || len(a.Args) != len(b.Args) || a.Column != b.Column {
		return false
	}
	return a == b || a.Op == rule.Ref || slices.Equal(a.Parts, b.Parts) && printer.Fingerprint(a) == printer.Fingerprint(b)
}

func direction(sort *pg.SortBy) string {
	text := ""
	switch sort.SortbyDir {
	case pg.SortByDir_SORTBY_DESC:
		text = " DESC"
	case pg.SortByDir_SORTBY_USING:
		text = " USING " + operatorName(words(sort.UseOp))
	}
	switch sort.SortbyNulls {
	case pg.SortByNulls_SORTBY_NULLS_FIRST:
		text += " NULLS FIRST"
	case pg.SortByNulls_SORTBY_NULLS_LAST:
		text += " NULLS LAST"
	}
	return text
}

// liftSetReturning moves the set-returning calls in a query's first outputs to a LATERAL source.
// They stay in one select list there, and so still run in step.
func (b *binder) liftSetReturning(q *rule.Query, outputs int) {
	generator := b.newQuery(rule.Generator, rule.Body{})
	source := rule.Hide("generated", generator)
	for _, out := range q.Out[:outputs] {
		if out.Expr.Has(rule.SetReturning) {
			out.Expr = out.Expr.Replace(func(e *rule.Expr) *rule.Expr {
				if e.Op != rule.SetReturning {
					return nil
				}
				return provide(source, out.Name, e)
			})
		}
	}
	if len(generator.Out) > 0 {
		generator.Seal()
		q.Body = concat(q.Body, rule.From(source))
	}
}

// provide returns a column of a hidden source that computes e, adding one if need be.
func provide(source *rule.Source, name string, e *rule.Expr) *rule.Expr {
	q := source.Query
	i := slices.IndexFunc(q.Out, func(out *rule.Output) bool {
		return same(out.Expr, e) && slices.Equal(sublinks(out.Expr), sublinks(e))
	})
	if i < 0 {
		if e.Op == rule.Ref && e.Column.Index >= 0 {
			name = e.Column.Name
		}
		i = q.Add(name, e)
		source.Extend()
	}
	return source.Columns[i].Ref()
}

func sublinks(root *rule.Expr) (found []*rule.Sublink) {
	root.Walk(func(e *rule.Expr) {
		if e.Sub != nil {
			found = append(found, e.Sub)
		}
	})
	return found
}

// redirect rewrites e and, in place, the subqueries in it. Swap is told whether it is inside one.
func redirect(e *rule.Expr, swap func(e *rule.Expr, nested bool) *rule.Expr) *rule.Expr {
	return e.Replace(func(e *rule.Expr) *rule.Expr {
		swapped := swap(e, false)
		if swapped == nil && e.Sub != nil {
			e.Sub.Query.Walk(func(q *rule.Query) {
				q.EachExpr(func(slot **rule.Expr) {
					*slot = (*slot).Replace(func(e *rule.Expr) *rule.Expr { return swap(e, true) })
				})
			})
		}
		return swapped
	})
}

func numbered(name string, n int) string { return name + strconv.Itoa(n) }
