package generate

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// request says what kind of query is wanted.
type request struct {
	env
	types       []oracle.Type // nil for any
	correlation int           // the chance, in percent, that WHERE names an outer column
	shown       bool          // it is the statement itself, so its result may depend on ties
}

func output(position int) *oracle.Expr { return &oracle.Expr{Op: oracle.Output, Index: position} }

func (g *generator) query(r request) *oracle.Query {
	inScope := slices.Clip(g.relations)
	defer func() { g.relations = inScope }()
	g.relations = inScope
	with := g.with(env{outer: r.outer})

	var q *oracle.Query
	switch {
	case g.want(Unions, 14):
		q = g.setOperation("UNION", r)
	case g.want(Intersections, 7):
		q = g.setOperation("INTERSECT", r)
	case g.want(Differences, 7):
		q = g.setOperation("EXCEPT", r)
	default:
		q = g.plainSelect(r)
	}
	q.With = with
	return q
}

// with makes the CTEs of a query. They count as used only when FROM picks them.
func (g *generator) with(outer env) (ctes []*oracle.Definition) {
	uses := g.uses
	for g.want(CTEs, 15) {
		cte := g.define("w", CTEs, outer)
		cte.Hint = pick(g, "", "", "", "MATERIALIZED", "NOT MATERIALIZED")
		ctes = append(ctes, cte)
	}
	if g.want(Recursion, 9) {
		ctes = append(ctes, g.recursive())
	}
	g.uses = uses
	return ctes
}

// recursive makes a CTE that follows a table's rows as edges: round cycles under UNION, and to a set depth under UNION ALL.
func (g *generator) recursive() *oracle.Definition {
	const t = oracle.Number
	uses := g.uses
	g.uses = Recursion
	name := g.name("r")
	columns := columnsOf([]oracle.Type{t, t})
	start, startEnv := g.rowSource(request{})
	step, e := g.rowSource(request{})

	self := &oracle.Source{Name: name, Alias: g.name("a")}
	previous := operandsOf(self.Alias, columns, nil)
	step.From = slices.Insert(step.From, g.between(0, len(step.From)), self)
	step.Where = conjoin(g.link(previous[:1], e.local, g.linkOperator()), step.Where)

	first, next := g.value(t, startEnv), pick(g, previous[1].expr(), g.leaf(t, e))
	all := g.chance(50)
	if all {
		first, next = integer(0), call(t, "+", previous[1].expr(), integer(1))
		step.Where = conjoin(step.Where, call(oracle.Bool, "<", previous[1].expr(), integer(g.between(1, 3))))
	}
	start.Items = []*oracle.Expr{call(t, "int", g.value(t, startEnv)), call(t, "int", first)}
	step.Items = []*oracle.Expr{call(t, "int", g.value(t, e)), call(t, "int", next)}

	g.relations = append(g.relations, relation{name: name, columns: columns, kind: CTEs, uses: g.uses})
	g.uses = uses
	return &oracle.Definition{Name: name, Recursive: true, Query: &oracle.Query{SetOp: "UNION", All: all, Left: start, Right: step}}
}

func (g *generator) setOperation(operator string, r request) *oracle.Query {
	r.shown = false
	if r.types == nil {
		for range pick(g, 1, 1, 2) {
			r.types = append(r.types, g.comparableType())
		}
	}
	q := &oracle.Query{SetOp: operator, All: g.chance(50), Left: g.query(r), Right: g.query(r)}
	if g.want(Limits, 15) {
		q.Order = g.orderByOutputs(q)
		g.limit(q)
	}
	return q
}

func (g *generator) plainSelect(r request) *oracle.Query {
	q, e := g.rowSource(r)
	if g.want(Aggregates, 40) {
		e = g.group(q, e)
	}
	if sortsWrongly(q, e) {
		g.selectList(q, r, e, false)
		return q
	}
	windowed := g.want(Windows, 25)
	g.selectList(q, r, e, windowed)
	if len(q.From) == 1 && q.From[0].Kind != oracle.Join && r.shown && q.Group == nil && !windowed && !computes(q.Items) && g.chance(25) {
		q.Star, q.Items = true, nil
		for _, column := range e.local {
			q.Items = append(q.Items, column.expr())
		}
	}
	expands := slices.ContainsFunc(q.Items, func(item *oracle.Expr) bool { return item.Op == oracle.SetOf })
	if q.Distinct = g.want(Distinct, 18); !q.Distinct && !expands && g.want(DistinctOn, 15) {
		q.Order, q.DistinctOn = []oracle.SortKey{g.sortKey(q, e.withoutSubqueries())}, 1
	}
	limited := g.want(Limits, 25)
	if limited || q.DistinctOn > 0 || r.shown && g.chance(15) {
		for range pick(g, 0, 1, 1, 1, 2) {
			q.Order = append(q.Order, g.sortKey(q, e))
		}
		if !r.shown && g.chance(80) {
			q.Order = append(q.Order, g.orderByOutputs(q)...)
		}
	}
	if limited {
		g.limit(q)
	}
	return q
}

func (g *generator) selectList(q *oracle.Query, r request, e env, windowed bool) {
	types := r.types
	if types == nil {
		types = []oracle.Type{oracle.Number}
		for range pick(g, 0, 1, 1, 2, 2, 3) {
			types = append(types, pick(g, g.comparableType(), g.comparableType(), g.comparableType(), g.comparableType(),
				pick(g, g.comparableType(), oracle.Bool, oracle.Bool, oracle.Array)))
		}
	}
	q.Items = make([]*oracle.Expr, len(types))
	if q.Group != nil {
		g.showGroup(q, types, e, windowed)
	}
	for _, column := range g.someKey(e.local) {
		show(q, types, column.expr())
	}
	if last := len(types) - 1; windowed {
		q.Items[last] = g.window(types[last], e)
	} else if types[0] == oracle.Number && q.Items[0] == nil && g.want(SetFunctions, 8) {
		q.Items[0] = g.setFunction(e)
	}
	for i, t := range types {
		switch {
		case q.Items[i] != nil:
		case windowed && g.chance(15):
			q.Items[i] = g.window(t, e)
		default:
			q.Items[i] = g.value(t, e)
		}
	}
}

// show puts an expression in the first free place of its type in a select list, if there is one.
func show(q *oracle.Query, types []oracle.Type, x *oracle.Expr) {
	for i, t := range types {
		if q.Items[i] == nil && t == x.Type {
			q.Items[i] = x
			return
		}
	}
}

func (g *generator) direction(x *oracle.Expr) oracle.SortKey {
	key := oracle.SortKey{Expr: x, Desc: g.chance(40)}
	key.NullsFirst = key.Desc != g.chance(25)
	return key
}

// sortKey is a column of the result, or where SQL allows it an expression that may not be shown.
func (g *generator) sortKey(q *oracle.Query, e env) oracle.SortKey {
	x := g.value(g.comparableType(), e)
	if q.Distinct || x.Op == oracle.Literal || g.chance(35) {
		x = output(g.random.IntN(len(q.Items)))
	}
	return g.direction(x)
}

// orderByOutputs sorts by every column, so that only equal rows tie.
func (g *generator) orderByOutputs(q *oracle.Query) (keys []oracle.SortKey) {
	for _, position := range g.random.Perm(len(q.Types())) {
		keys = append(keys, g.direction(output(position)))
	}
	return keys
}

func (g *generator) limit(q *oracle.Query) {
	q.Limit = &oracle.Limit{Count: g.between(1, 3), Offset: pick(g, 0, 0, 0, 1, 2), WithTies: len(q.Order) > 0 && g.chance(15)}
	if q.Limit.Offset > 0 && !q.Limit.WithTies && g.chance(25) {
		q.Limit.Count = -1
	}
}
