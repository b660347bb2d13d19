package bind

import (
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// cte is one entry of a WITH clause. It is bound anew at each use.
type cte struct {
	node       *pg.CommonTableExpr
	scope      *scope
	definition *rule.Definition
	recursive  bool
	// open is the query whose recursive branch is being bound, and self is that branch's reference to it.
	open *rule.Query
	self *rule.Source
}

func (b *binder) with(with *pg.WithClause, s *scope) {
	first := len(s.ctes)
	for _, node := range with.GetCtes() {
		entry := node.GetCommonTableExpr()
		definition := &rule.Definition{Name: entry.Ctename, Materialized: entry.Ctematerialized == pg.CTEMaterialize_CTEMaterializeAlways}
		s.ctes = append(slices.Clip(s.ctes), &cte{node: entry, scope: s.seeing(nil), definition: definition, recursive: with.Recursive})
	}
	for _, c := range s.ctes[first:] {
		if c.recursive {
			c.scope.ctes = s.ctes
		}
	}
}

func (b *binder) cteSource(c *cte) *rule.Source {
	if c.open != nil {
		c.self = rule.Over(c.node.Ctename, c.open)
		c.self.Definition, c.self.Self = c.definition, true
		return c.self
	}
	c.definition.Uses++
	var q *rule.Query
	statement := c.node.Ctequery.GetSelectStmt()
	if c.recursive && statement.Op == pg.SetOperation_SETOP_UNION && statement.LimitCount == nil && statement.LimitOffset == nil && statement.SortClause == nil {
		q = b.recursion(c, statement)
	} else {
		q = b.query(statement, c.scope)
		rename(q, c.node.Aliascolnames)
	}
	source := rule.Over(c.node.Ctename, q)
	source.Definition = c.definition
	return source
}

func rename(q *rule.Query, names []*pg.Node) {
	for i, name := range words(names) {
		q.Out[i].Name = name
	}
}

// recursion binds a UNION in WITH RECURSIVE, which may or may not read itself.
func (b *binder) recursion(c *cte, statement *pg.SelectStmt) *rule.Query {
	s := b.enter(c.scope)
	b.with(statement.WithClause, s)
	start := b.query(statement.Larg, s)
	q := b.setQuery(statement, start)
	rename(q, c.node.Aliascolnames)
	q.Kind, q.Describe = rule.Recursive, func(*rule.Query) []rule.Type { return b.describe(start) }

	q.Branches, c.open, c.self = []*rule.Query{start}, q, nil
	step := b.query(statement.Rarg, s)
	c.open = nil
	if c.self == nil {
		union := b.combine(statement, start, step)
		rename(union, c.node.Aliascolnames)
		return union
	}
	q.Branches = []*rule.Query{start, step}
	q.Branches[1] = b.castTo(step, q)
	if c.node.SearchClause != nil || c.node.CycleClause != nil {
		b.searchAndCycle(c, q, s)
	}
	step.Walk(func(inner *rule.Query) {
		if (inner.Kind == rule.Window || inner.Kind == rule.Group || inner.Cuts()) && readsDirectly(inner, c.self) {
			q.Untraceable = "The recursive part of " + c.node.Ctename + " ranks, groups or limits the rows of each round, " +
				"so it cannot be traced. Move that step out of the WITH RECURSIVE."
		}
	})
	return q.Seal()
}

// readsDirectly reports whether self is below q, without going round the recursion.
func readsDirectly(q *rule.Query, self *rule.Source) bool {
	return slices.ContainsFunc(q.Branches, func(branch *rule.Query) bool { return readsDirectly(branch, self) }) ||
		slices.ContainsFunc(q.Sources(), func(source *rule.Source) bool {
			return source == self || source.Query != nil && !source.Self && readsDirectly(source.Query, self)
		})
}

// searchAndCycle adds the columns of SEARCH and CYCLE, as the SQL standard spells them out.
func (b *binder) searchAndCycle(c *cte, q *rule.Query, s *scope) {
	start, step := b.wrap(q.Branches[0]), q.Branches[1]
	if step.Kind != rule.Rule || !step.Joins(c.self) {
		fault.Refuse("SEARCH and CYCLE can be traced only where the recursive part joins %s directly.", c.node.Ctename)
	}
	q.Branches[0], q.Describe = start, func(*rule.Query) []rule.Type { return b.describe(start) }
	fields := func(branch *rule.Query, names []*pg.Node) (exprs []*rule.Expr) {
		for _, name := range words(names) {
			exprs = append(exprs, branch.Out[slices.Index(q.Names(), name)].Expr)
		}
		return exprs
	}
	add := func(name string, first *rule.Expr) *rule.Expr {
		start.Add(name, first)
		column := &rule.Column{Name: name, Source: c.self, Index: q.Add(name, nil)}
		c.self.Columns = append(c.self.Columns, column)
		return column.Ref()
	}
	addPath := func(name string, names []*pg.Node) (path, next *rule.Expr) {
		path, row := add(name, rule.Call("ARRAY[ROW(", fields(start, names), ")]")), rule.Call("ROW(", fields(step, names), ")")
		return path, row
	}
	if search := c.node.SearchClause; search.GetSearchBreadthFirst() {
		previous := add(search.SearchSeqColumn, rule.Call("ROW(0::bigint, ", fields(start, search.SearchColList), ")"))
		depth := rule.Call("split_part(substr(", rule.CastTo(previous, "text"), ", 2), ',', 1)::bigint")
		step.Add(search.SearchSeqColumn, rule.Call("ROW(", depth, " + 1, ", fields(step, search.SearchColList), ")"))
	} else if search != nil {
		path, row := addPath(search.SearchSeqColumn, search.SearchColList)
		step.Add(search.SearchSeqColumn, rule.Operator(path, " || ", row))
	}
	if cycle := c.node.CycleClause; cycle != nil {
		closed, open := b.expr(cycle.CycleMarkValue, s), b.expr(cycle.CycleMarkDefault, s)
		mark := add(cycle.CycleMarkColumn, rule.Call("COALESCE(", open, ", ", closed, ")"))
		path, row := addPath(cycle.CyclePathColumn, cycle.CycleColList)
		step.Add(cycle.CycleMarkColumn, rule.When(rule.Operator(row, " = ANY (", path, ")"), closed, open))
		step.Add(cycle.CyclePathColumn, rule.Operator(path, " || ", row))
		step.Where = append(step.Where, rule.Operator(mark, " <> ", closed))
	}
}
