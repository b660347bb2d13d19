package bind

import (
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// grouper collects the keys of a GROUP BY.
type grouper struct {
	*binder
	sel   *selection
	scope *scope
	keys  []*rule.Expr
}

// group puts a Group query under the selection, if it has one. HAVING becomes the WHERE above it.
func (b *binder) group(statement *pg.SelectStmt, sel *selection, s *scope) {
	var having *rule.Expr
	if statement.HavingClause != nil {
		having = b.condition(statement.HavingClause, s)
	}
	if statement.GroupClause == nil && having == nil && !s.aggregates {
		return
	}
	g := &grouper{binder: b, sel: sel, scope: s}
	sets := g.product(statement.GroupClause)
	q := b.newQuery(rule.Group, sel.body)
	for _, key := range g.keys {
		name := rule.UnnamedKey
		if i := slices.IndexFunc(sel.targets, func(target named) bool { return same(target.expr, key) }); i >= 0 {
			name = sel.targets[i].name
		} else if key.Op == rule.Ref {
			name = key.Column.Name
		}
		if key.Op == rule.Const {
			key = rule.Call("COALESCE(", key, ")") // a bare constant would be a position
		}
		q.Add(name, key)
	}
	b.liftSetReturning(q, len(q.Out))
	q.GroupBy = q.Exprs()
	if len(sets) > 1 {
		q.Sets = sets
		if statement.GroupDistinct {
			slices.SortFunc(q.Sets, slices.Compare)
			q.Sets = slices.CompactFunc(q.Sets, slices.Equal)
		}
		for i, key := range q.GroupBy {
			q.Add(q.Out[i].Name+"_rolled_up", rule.Call("GROUPING(", key, ")").As(rule.Grouping))
		}
	}
	source := rule.Hide("grouped", q)
	swap := func(e *rule.Expr, nested bool) *rule.Expr { return g.column(source, e, nested) }
	for i := range sel.targets {
		sel.targets[i].expr = redirect(sel.targets[i].expr, swap)
	}
	if having != nil {
		having = redirect(having, swap) // before it is split, since a key may itself be an AND
	}
	sel.body = rule.From(source)
	for _, condition := range having.Conjuncts() {
		if c := condition.Column; q.Sets != nil && c != nil && c.Source == source && q.Out[c.Index].Expr.Op == rule.And {
			q.Having = append(q.Having, q.Out[c.Index].Expr)
		} else {
			sel.body.Where = append(sel.body.Where, condition)
		}
	}
	q.Seal()
}

// column returns the group's column that stands for e, or nil.
func (g *grouper) column(source *rule.Source, e *rule.Expr, nested bool) *rule.Expr {
	q := source.Query
	if !nested || e.Op == rule.Ref {
		if i := slices.IndexFunc(g.keys, func(key *rule.Expr) bool { return key == e || e.Op != rule.Const && same(key, e) }); i >= 0 {
			return source.Columns[i].Ref()
		}
	}
	switch {
	case e.Op == rule.Aggregate && e.Level == g.scope.id:
		own := *e
		own.Outer = false
		return provide(source, e.Function, &own)
	case e.Op == rule.Grouping && e.Level == g.scope.id:
		return provide(source, "grouping", e)
	case e.Op != rule.Ref || !slices.Contains(q.Sources(), e.Column.Source):
		return nil
	}
	// The server accepts a column outside GROUP BY when its table's primary key is inside.
	key := e.Column.Source.Key()
	if key == nil || slices.ContainsFunc(key, func(c *rule.Column) bool {
		return !slices.ContainsFunc(g.keys, func(k *rule.Expr) bool { return k.Column == c })
	}) {
		fault.Refuse("%s is neither a group key nor fixed by one, so its groups cannot be traced. "+
			"Add it to GROUP BY, spelled as in the select list.", e.Column.Name)
	}
	return provide(source, e.Column.Name, e)
}

// product returns the grouping sets of a list: each combination of one set from each entry.
func (g *grouper) product(nodes []*pg.Node) [][]int {
	sets := [][]int{nil}
	for _, node := range nodes {
		sets = cross(sets, g.sets(node))
	}
	return sets
}

func cross(left, right [][]int) [][]int {
	var sets [][]int
	for _, a := range left {
		for _, b := range right {
			set := slices.Concat(a, b)
			slices.Sort(set)
			sets = append(sets, slices.Compact(set))
		}
	}
	return sets
}

func (g *grouper) sets(node *pg.Node) [][]int {
	if row := node.GetRowExpr(); row.GetRowFormat() == pg.CoercionForm_COERCE_IMPLICIT_CAST {
		return g.product(row.Args)
	}
	set := node.GetGroupingSet()
	if set == nil {
		return [][]int{{g.key(node)}}
	}
	sets := [][]int{nil}
	if set.Kind == pg.GroupingSetKind_GROUPING_SET_SETS {
		sets = nil
	}
	for _, part := range set.Content {
		switch set.Kind {
		case pg.GroupingSetKind_GROUPING_SET_ROLLUP:
			sets = append(cross(sets[:1], g.sets(part)), sets...)
		case pg.GroupingSetKind_GROUPING_SET_CUBE:
			sets = cross(sets, append(g.sets(part), nil))
		default:
			sets = append(sets, g.sets(part)...)
		}
	}
	return sets
}

// key returns the index of a group key. Here a table's column wins over a name in the select list.
func (g *grouper) key(node *pg.Node) int {
	var e *rule.Expr
	fields := node.GetColumnRef().GetFields()
	if i := g.sel.listed(node); i >= 0 && (fields == nil || g.scope.local(last(fields)) == nil) {
		e = g.sel.targets[i].expr
	} else {
		e = g.expr(node, g.scope)
	}
	if i := slices.IndexFunc(g.keys, func(key *rule.Expr) bool { return same(key, e) }); i >= 0 {
		return i
	}
	g.keys = append(g.keys, e)
	return len(g.keys) - 1
}
