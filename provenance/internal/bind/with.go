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
		if s.view == nil && !slices.Equal(s.text.Path, b.path) {
			b.elsewhere = append(b.elsewhere, definition)
		}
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
	var searchAndCycle func(step *rule.Query)
	if c.node.SearchClause != nil || c.node.CycleClause != nil {
		searchAndCycle = b.searchAndCycle(c, q, s)
	}
	b.recursions++
	step := b.query(statement.Rarg, s)
	b.recursions--
	c.open = nil
	if c.self == nil {
		union := b.combine(statement, start, step)
		rename(union, c.node.Aliascolnames)
		return union
	}
	q.Branches = append(q.Branches, b.castTo(step, q))
	if searchAndCycle != nil {
		searchAndCycle(q.Branches[1])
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

// added counts the columns that SEARCH and CYCLE add.
func (c *cte) added() (count int) {
	if c.node.SearchClause != nil {
		count++
	}
	if c.node.CycleClause != nil {
		count += 2
	}
	return count
}

// searchAndCycle adds the columns of SEARCH and CYCLE, as the SQL standard spells them out. The recursive part
// may read them, so they come first to the query and its start. The returned function gives them to that part.
func (b *binder) searchAndCycle(c *cte, q *rule.Query, s *scope) func(step *rule.Query) {
	start, search, cycle := b.wrap(q.Start()), c.node.SearchClause, c.node.CycleClause
	q.Branches[0], q.Describe = start, func(*rule.Query) []rule.Type { return b.describe(start) }
	fields := func(branch *rule.Query, names []*pg.Node) (exprs []*rule.Expr) {
		for _, name := range words(names) {
			exprs = append(exprs, branch.Out[slices.Index(q.Names(), name)].Expr)
		}
		return exprs
	}
	add := func(name string, first *rule.Expr) {
		start.Add(name, first)
		q.Add(name, nil)
	}
	if search.GetSearchBreadthFirst() {
		add(search.SearchSeqColumn, rule.Call("ROW(0::bigint, ", fields(start, search.SearchColList), ")"))
	} else if search != nil {
		add(search.SearchSeqColumn, rule.Call("ARRAY[ROW(", fields(start, search.SearchColList), ")]"))
	}
	var closed, open *rule.Expr
	if cycle != nil {
		closed, open = b.expr(cycle.CycleMarkValue, s), b.expr(cycle.CycleMarkDefault, s)
		add(cycle.CycleMarkColumn, rule.Call("COALESCE(", open, ", ", closed, ")"))
		add(cycle.CyclePathColumn, rule.Call("ARRAY[ROW(", fields(start, cycle.CycleColList), ")]"))
	}
	return func(step *rule.Query) {
		if step.Kind != rule.Rule || !step.Joins(c.self) {
			fault.Refuse("SEARCH and CYCLE can be traced only where the recursive part joins %s directly.", c.node.Ctename)
		}
		previous := func() *rule.Expr { return c.self.Columns[len(step.Out)].Ref() }
		if search.GetSearchBreadthFirst() {
			depth := rule.Call("split_part(substr(", rule.CastTo(previous(), "text"), ", 2), ',', 1)::bigint")
			step.Add(search.SearchSeqColumn, rule.Call("ROW(", depth, " + 1, ", fields(step, search.SearchColList), ")"))
		} else if search != nil {
			step.Add(search.SearchSeqColumn, rule.Operator(previous(), " || ", rule.Call("ROW(", fields(step, search.SearchColList), ")")))
		}
		if cycle != nil {
			row, path := rule.Call("ROW(", fields(step, cycle.CycleColList), ")"), c.self.Columns[len(step.Out)+1].Ref()
			step.Where = append(step.Where, b.binary([]string{"<>"}, previous(), closed, s))
			step.Add(cycle.CycleMarkColumn, rule.When(rule.Operator(row, " = ANY (", path, ")"), closed, open))
			step.Add(cycle.CyclePathColumn, rule.Operator(path, " || ", row))
		}
	}
}
