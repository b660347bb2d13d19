package generate

import "github.com/rowtrace/rowtrace/provenance/internal/oracle"

// subqueryCondition returns a test of a subquery, or nil to leave it to the caller.
func (g *generator) subqueryCondition(e env) *oracle.Expr {
	if e.flat {
		return nil
	}
	switch {
	case e.positive && g.want(PositiveSubqueries, 45):
		return g.subqueryTest(pick(g, oracle.Exists, oracle.Any), e)
	case g.want(NegativeSubqueries, 25):
		test := g.subqueryTest(pick(g, oracle.Exists, oracle.Any, oracle.All), e)
		if test.Op != oracle.All && (e.positive || g.chance(30)) {
			return call(oracle.Bool, "not", test)
		}
		return test
	case g.want(ScalarSubqueries, 4):
		types := []oracle.Type{g.comparableType(), g.comparableType()}
		return &oracle.Expr{Op: oracle.CompareRow, Type: oracle.Bool, Name: g.operator(), Args: g.values(types, e), Query: g.oneRow(types, e)}
	}
	return nil
}

func (g *generator) subqueryTest(op oracle.Op, e env) *oracle.Expr {
	x := &oracle.Expr{Op: op, Type: oracle.Bool}
	if op == oracle.Exists {
		x.Query = g.query(request{env: e.nested(), correlation: 85})
		if q := x.Query; q.SetOp == "" && q.Group == nil && len(q.Order) == 0 && g.chance(60) && !computes(q.Items) {
			q.Items, q.Star = []*oracle.Expr{integer(1)}, false
		}
		return x
	}
	types := []oracle.Type{g.comparableType()}
	if g.chance(18) {
		types = append(types, g.comparableType())
	}
	x.Name = pick(g, g.operator(), map[oracle.Op]string{oracle.Any: "=", oracle.All: "<>"}[op])
	x.Args, x.Query = g.values(types, e), g.query(request{env: e.nested(), types: types, correlation: 35})
	return x
}

// computes reports whether a select list holds more than plain columns.
func computes(items []*oracle.Expr) bool {
	for _, item := range items {
		if item.Op != oracle.ColumnRef {
			return true
		}
	}
	return false
}

func (g *generator) values(types []oracle.Type, e env) []*oracle.Expr {
	values := make([]*oracle.Expr, len(types))
	for i, t := range types {
		values[i] = g.value(t, e)
	}
	return values
}

func (g *generator) scalarSubquery(t oracle.Type, e env) *oracle.Expr {
	if t != oracle.Array {
		return &oracle.Expr{Op: oracle.Scalar, Type: t, Query: g.oneRow([]oracle.Type{t}, e)}
	}
	q, inner := g.rowSource(request{env: e.nested(), correlation: 70})
	q.Items = []*oracle.Expr{call(oracle.Number, "int", g.value(oracle.Number, inner))}
	q.Order = []oracle.SortKey{{Expr: output(0)}}
	return &oracle.Expr{Op: oracle.ArrayOf, Type: t, Query: q}
}

// oneRow makes a query that has at most one row whatever the data, so that no plan can make it fail.
func (g *generator) oneRow(types []oracle.Type, e env) *oracle.Query {
	r := request{env: e.nested(), types: types, correlation: 70}
	if table := pick(g, g.made.Tables...); table.KeyKind == oracle.PrimaryKey && table.Inherited == nil && g.chance(35) {
		return g.lookUp(table, r)
	}
	if g.allowed&Aggregates != 0 && (g.allowed&Limits == 0 || g.chance(70)) {
		g.uses |= Aggregates
		q, members := g.rowSource(r)
		q.Group = &oracle.Grouping{}
		for _, t := range types {
			q.Items = append(q.Items, g.aggregate(t, members))
		}
		return q
	}
	// A grouping set could be sorted wrongly: see sortsWrongly.
	allowed := g.allowed
	g.allowed &^= GroupingSets
	q := g.query(r)
	g.allowed = allowed
	g.uses |= Limits
	if q.Limit == nil {
		q.Order = append(q.Order, g.orderByOutputs(q)...)
	}
	q.Limit = &oracle.Limit{Count: 1}
	return q
}

func (g *generator) lookUp(table *oracle.Table, r request) *oracle.Query {
	source := &oracle.Source{Name: table.Name, Alias: g.name("a")}
	inner := r.env
	inner.local = operandsOf(source.Alias, table.Columns, table)
	q := &oracle.Query{From: []*oracle.Source{source}, Items: g.values(r.types, inner)}
	for _, key := range keyOperands(inner.local) {
		q.Where = conjoin(q.Where, call(oracle.Bool, "=", key.expr(), g.leaf(key.Type, r.env)))
	}
	return q
}
