package generate

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

func operandsOf(alias string, columns []oracle.Column, table *oracle.Table) []operand {
	operands := make([]operand, len(columns))
	for i, column := range columns {
		x := oracle.Expr{Op: oracle.ColumnRef, Type: column.Type, Table: alias, Name: column.Name}
		operands[i] = operand{Expr: x, table: table, nested: &x}
	}
	return operands
}

func keyOperands(operands []operand) []operand {
	return slices.DeleteFunc(slices.Clone(operands), func(o operand) bool { return o.table == nil || !slices.Contains(o.table.Key, o.Name) })
}

func countNamed(operands []operand, name string) (count int) {
	for _, o := range operands {
		if o.Name == name {
			count++
		}
	}
	return count
}

// rowSource makes the FROM and WHERE of a SELECT, and returns what the rest of it may use.
func (g *generator) rowSource(r request) (*oracle.Query, env) {
	q, e := &oracle.Query{}, r.env
	source, columns := g.item(e, nil)
	if source.Kind == oracle.Named && e.outermost && g.chance(25) {
		source.Alias = source.Name
		for i := range columns {
			columns[i].Table, columns[i].nested.Table = source.Name, source.Name
		}
		e.outer = slices.DeleteFunc(slices.Clone(e.outer), func(o operand) bool { return o.Table == source.Name })
	}
	source, e.local = g.joins(source, columns, e)
	q.From = []*oracle.Source{source}
	for g.want(InnerJoins, 20) {
		source, columns = g.item(e, e.local)
		q.From = append(q.From, source)
		if g.chance(85) {
			q.Where = conjoin(q.Where, g.link(e.local, columns, g.linkOperator()))
		}
		e.local = slices.Concat(e.local, columns)
	}
	e.local = g.chooseBareNames(q, e.local)
	if g.chance(4) {
		for _, column := range g.someKey(e.local) {
			q.Where = conjoin(q.Where, call(oracle.Bool, "=", column.expr(), g.literal(column.Type)))
		}
	}
	if g.chance(r.correlation) {
		q.Where = conjoin(q.Where, g.link(e.local, e.outer, g.linkOperator()))
	}
	if g.chance(55) && (!g.manyJoins || g.chance(50)) {
		where := e
		where.positive = true
		q.Where = conjoin(q.Where, g.condition(where))
	}
	return q, e
}

// chooseBareNames drops the alias from some unambiguous columns, and adds the column of an outermost USING.
func (g *generator) chooseBareNames(q *oracle.Query, columns []operand) []operand {
	for i, column := range columns {
		columns[i].Bare = column.table != nil && countNamed(columns, column.Name) == 1 && g.chance(50)
	}
	// A view's column is never bare: in ORDER BY its name would mean a column of the result.
	name := q.From[0].Using
	if at := slices.IndexFunc(columns, func(o operand) bool { return o.table != nil && o.Name == name }); at >= 0 && countNamed(columns, name) == 2 {
		return append(columns, operand{Expr: oracle.Expr{Op: oracle.ColumnRef, Type: columns[at].Type, Name: name, Bare: true}})
	}
	return columns
}

// joins joins more items to a source.
func (g *generator) joins(left *oracle.Source, columns []operand, e env) (*oracle.Source, []operand) {
	for {
		join := &oracle.Source{Kind: oracle.Join, Left: left, Join: "INNER"}
		if g.want(OuterJoins, 30) {
			join.Join = pick(g, "LEFT", "LEFT", "LEFT", "RIGHT", "FULL")
		} else if !g.want(InnerJoins, 35) && (!g.manyJoins || !g.want(InnerJoins, 45)) {
			return left, columns
		}
		var visible, right []operand
		if join.Join == "INNER" || join.Join == "LEFT" {
			visible = columns
		}
		join.Right, right = g.item(e, visible)
		if !join.Right.Lateral && join.Right.Kind != oracle.Function && g.chance(25) {
			join.Right, right = g.joins(join.Right, right, e)
		}
		g.joinCondition(join, columns, right, e)
		left, columns = join, slices.Concat(columns, right)
	}
}

func (g *generator) joinCondition(join *oracle.Source, left, right []operand, e env) {
	shared := pick(g, right...)
	if countNamed(ofType(left, shared.Type), shared.Name) == 1 && countNamed(slices.Concat(left, right), shared.Name) == 2 && g.chance(15) {
		join.Using = shared.Name
		return
	}
	operator := g.linkOperator()
	if join.Join == "FULL" {
		operator = "=" // the server needs one equality to plan a full join
	}
	if join.Join == "FULL" || g.chance(88) {
		join.On = g.link(left, right, operator)
	}
	e.local, e.positive = slices.Concat(left, right), join.Join == "INNER"
	switch {
	case join.On == nil && (join.Join == "FULL" || g.chance(50)):
		join.On = oracle.Constant(oracle.Truth(true))
	case join.On == nil && join.Join == "INNER":
		join.Join = "CROSS"
	case join.On == nil || g.chance(22):
		join.On = conjoin(join.On, g.condition(e))
	case g.chance(10):
		join.On = conjoin(join.On, g.link(left, right, "="))
	}
}

// item makes one item of FROM, which may name the columns to its left only through LATERAL.
func (g *generator) item(e env, left []operand) (*oracle.Source, []operand) {
	source := &oracle.Source{Alias: g.name("a")}
	e.local = left
	lateral := e.nested()
	lateral.outermost = false
	inner := env{outer: e.outer}
	var types []oracle.Type
	switch {
	case len(left) > 0 && g.want(Lateral, 30):
		source.Kind, source.Lateral, source.Query = oracle.Subquery, true, g.query(request{env: lateral, correlation: 90})
		types = source.Query.Types()
	case g.want(FromSubqueries, 25):
		source.Kind, source.Query = oracle.Subquery, g.query(request{env: inner, correlation: 15})
		types = source.Query.Types()
	case g.want(Values, 7):
		source.Kind, types = oracle.Values, []oracle.Type{oracle.Number, g.comparableType()}
		for range g.between(1, 3) {
			source.Rows = append(source.Rows, g.values(types, inner))
		}
	case len(left) > 0 && g.want(SetFunctions, 18):
		source.Kind, source.Call, types = oracle.Function, g.setFunction(lateral), []oracle.Type{oracle.Number, oracle.Number}
	default:
		named := g.relation()
		source.Name = named.name
		return source, operandsOf(source.Alias, named.columns, named.table)
	}
	return source, operandsOf(source.Alias, columnsOf(types), nil)
}

// relation picks a name for FROM, and favours the CTEs and frames that were made to be read.
func (g *generator) relation() relation {
	for _, kind := range []Constructs{CTEs, Frames, Views} {
		options := slices.DeleteFunc(slices.Clone(g.relations), func(r relation) bool { return r.kind != kind })
		if len(options) > 0 && (kind == Views && g.want(Views, 30) || kind != Views && g.chance(55)) {
			chosen := pick(g, options...)
			g.uses |= chosen.uses
			if chosen.uses&Recursion == 0 || kind != CTEs {
				g.uses |= kind
			}
			return chosen
		}
	}
	return pick(g, g.relations[:len(g.made.Tables)]...)
}

func (g *generator) setFunction(e env) *oracle.Expr {
	x := &oracle.Expr{Op: oracle.SetOf, Name: "unnest"}
	if g.chance(50) {
		x.Args = []*oracle.Expr{g.arm(oracle.Array, e)}
		if x.Args[0].Op != oracle.Literal {
			return x
		}
	}
	x.Name, x.Args = "generate_series", []*oracle.Expr{integer(g.between(1, 2)), call(oracle.Number, "int", g.value(oracle.Number, e))}
	return x
}
