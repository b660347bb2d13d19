package generate

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// operand is a column or group key that an expression may use.
type operand struct {
	oracle.Expr
	table  *oracle.Table // the base table that it is read straight from, if any
	nested *oracle.Expr  // how a subquery names it; nil if none can
}

func (o operand) expr() *oracle.Expr { return &o.Expr }

// env is what an expression may use.
type env struct {
	local, outer []operand
	members      *env // in a grouped query, what aggregates may use
	flat         bool // no subqueries
	positive     bool // a subquery here can only add rows to the result
	outermost    bool // occurrences here have a path of one name
}

// nested returns the environment of a subquery that stands in e.
func (e env) nested() env {
	inner := env{outer: slices.Clone(e.outer), outermost: e.outermost}
	for _, o := range e.local {
		if o.nested != nil {
			inner.outer = append(inner.outer, operand{Expr: *o.nested})
		}
	}
	return inner
}

func (e env) withoutSubqueries() env {
	e.flat = true
	return e
}

func ofType(operands []operand, t oracle.Type) []operand {
	return slices.DeleteFunc(slices.Clone(operands), func(o operand) bool { return o.Type != t })
}

func call(t oracle.Type, name string, args ...*oracle.Expr) *oracle.Expr {
	return &oracle.Expr{Op: oracle.Call, Type: t, Name: name, Args: args}
}

func integer(n int) *oracle.Expr { return oracle.Constant(oracle.Int(n)) }

func conjoin(a, b *oracle.Expr) *oracle.Expr {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return call(oracle.Bool, "and", a, b)
}

func (g *generator) comparableType() oracle.Type {
	return pick(g, oracle.Number, oracle.Number, oracle.Number, oracle.Number, oracle.Text)
}

func (g *generator) operator() string {
	return pick(g, "=", "=", "=", "<>", "<", "<=", "<=", ">", ">=", ">=")
}

func (g *generator) literal(t oracle.Type) *oracle.Expr {
	switch {
	case g.chance(4) || t == oracle.Array:
		return oracle.Constant(oracle.Null(t))
	case t == oracle.Text:
		return call(t, "text", oracle.Constant(g.text()))
	case t == oracle.Bool:
		return oracle.Constant(oracle.Truth(g.chance(70)))
	case g.chance(15):
		return oracle.Constant(g.decimal())
	}
	return integer(g.between(1, 3))
}

// leaf is a column where there is one of the type.
func (g *generator) leaf(t oracle.Type, e env) *oracle.Expr {
	local, outer := ofType(e.local, t), ofType(e.outer, t)
	switch {
	case e.members != nil && (len(local) == 0 || g.chance(45)):
		return g.aggregate(t, e.members.withoutSubqueries())
	case len(outer) > 0 && (len(local) == 0 || g.chance(8)):
		return pick(g, outer...).expr()
	case len(local) > 0:
		return pick(g, local...).expr()
	case t == oracle.Array:
		return call(t, "pair", g.leaf(oracle.Number, e), g.leaf(oracle.Number, e))
	}
	return g.literal(t)
}

func (g *generator) value(t oracle.Type, e env) *oracle.Expr {
	e.positive = false
	switch {
	case t == oracle.Bool:
		return g.condition(e)
	case !e.flat && g.want(ScalarSubqueries, 12):
		return g.scalarSubquery(t, e)
	case g.chance(78) || t == oracle.Array || g.manyJoins && g.chance(60):
		return g.leaf(t, e)
	case g.chance(12):
		return g.literal(t)
	case g.chance(20):
		return &oracle.Expr{Op: oracle.When, Type: t, Args: []*oracle.Expr{g.condition(e), g.arm(t, e), g.arm(t, e)}}
	case g.chance(22):
		return &oracle.Expr{Op: oracle.Coalesce, Type: t, Args: []*oracle.Expr{g.value(t, e), g.arm(t, e)}}
	case g.chance(8):
		return call(t, "nullif", g.value(t, e), g.literal(t))
	case t == oracle.Text:
		return call(t, "||", g.value(t, e), g.leaf(t, e))
	}
	return g.arithmetic(e)
}

// arm is an arm of CASE or COALESCE, which is often a subquery so that some are not reached.
func (g *generator) arm(t oracle.Type, e env) *oracle.Expr {
	if !e.flat && g.want(ScalarSubqueries, 45) {
		return g.scalarSubquery(t, e)
	}
	return g.value(t, e)
}

func (g *generator) arithmetic(e env) *oracle.Expr {
	const t = oracle.Number
	// scale() tells apart stored values that are equal, so that no dependency may pass through it.
	stored := slices.DeleteFunc(ofType(e.local, t), func(o operand) bool { return o.table == nil })
	switch {
	case len(stored) > 0 && g.chance(12):
		return call(t, "scale", pick(g, stored...).expr())
	case g.chance(10):
		return call(t, "length", g.value(oracle.Text, e))
	case g.chance(6):
		return call(t, "cardinality", g.arm(oracle.Array, e))
	case g.chance(50):
		return call(t, pick(g, "+", "+", "-"), g.value(t, e), g.valueOrLiteral(t, e))
	}
	return call(t, pick(g, "double", "half", "half", "mod", "abs", "int", "bigint"), g.value(t, e))
}

func (g *generator) valueOrLiteral(t oracle.Type, e env) *oracle.Expr {
	if g.chance(45) {
		return g.literal(t)
	}
	return g.value(t, e)
}

func (g *generator) condition(e env) *oracle.Expr {
	const b = oracle.Bool
	switch {
	case g.chance(22):
		return call(b, pick(g, "and", "or", "or"), g.condition(e), g.condition(e))
	case g.chance(5):
		e.positive = false
		return call(b, pick(g, "not", "nottrue", "null"), g.condition(e))
	}
	if test := g.subqueryCondition(e); test != nil {
		return test
	}
	t := g.comparableType()
	switch {
	case len(ofType(e.local, b)) > 0 && g.chance(30):
		return g.leaf(b, e)
	case g.chance(15):
		return call(b, pick(g, "null", "notnull", "notnull"), g.value(t, e))
	case g.chance(6):
		return call(b, "same", g.value(t, e), g.valueOrLiteral(t, e))
	case g.chance(10):
		return call(b, pick(g, "in", "between"), g.leaf(t, e), g.literal(t), g.valueOrLiteral(t, e.withoutSubqueries()))
	case t == oracle.Text && g.chance(20):
		return call(b, "like", g.value(t, e))
	}
	return call(b, g.operator(), g.value(t, e), g.valueOrLiteral(t, e))
}

// link compares a column of each side, or returns nil if they have no type in common.
func (g *generator) link(left, right []operand, operator string) *oracle.Expr {
	if g.chance(50) {
		left, right = right, left
	}
	if condition := g.linkToKey(g.someKey(left), right); condition != nil && operator == "=" {
		return condition
	}
	for _, t := range []oracle.Type{g.comparableType(), oracle.Number, oracle.Text} {
		if l, r := ofType(left, t), ofType(right, t); len(l) > 0 && len(r) > 0 {
			return call(oracle.Bool, operator, pick(g, l...).expr(), pick(g, r...).expr())
		}
	}
	return nil
}

func (g *generator) linkOperator() string {
	if g.chance(80) {
		return "="
	}
	return pick(g, "<", "<=", "<>", ">=", "same")
}

// someKey returns the columns of one table's key, or of what looks like one, and often nothing.
// Keys are what the minimizer reasons about, so joins, select lists and groups all favour them.
func (g *generator) someKey(operands []operand) []operand {
	keys := keyOperands(operands)
	if len(keys) == 0 || !g.chance(30) && (!g.manyJoins || !g.chance(65)) {
		return nil
	}
	alias := pick(g, keys...).Table
	return slices.DeleteFunc(keys, func(o operand) bool { return o.Table != alias })
}

// linkToKey equates each column of a key with one of the other side, as a foreign key would.
func (g *generator) linkToKey(key, other []operand) (condition *oracle.Expr) {
	for _, column := range key {
		if options := ofType(other, column.Type); len(options) > 0 {
			condition = conjoin(condition, call(oracle.Bool, "=", column.expr(), pick(g, options...).expr()))
		}
	}
	return condition
}

// aggregate makes an aggregate over the members of a group. It names no outer column, which could move it to an outer query.
func (g *generator) aggregate(t oracle.Type, members env) *oracle.Expr {
	members.outer = nil
	x := &oracle.Expr{Op: oracle.Aggregate, Type: t}
	plain := members.withoutSubqueries()
	if g.chance(12) {
		x.Filter, members = g.condition(members), plain
	}
	switch t {
	case oracle.Bool:
		x.Name, x.Args = "bool_or", []*oracle.Expr{g.condition(members)}
	case oracle.Array:
		x.Name, x.Args = "array_agg", []*oracle.Expr{call(oracle.Number, "int", g.value(oracle.Number, plain))}
	case oracle.Text:
		x.Name, x.Args = pick(g, "min", "max", "string_agg", "mode"), []*oracle.Expr{g.value(t, plain)}
	default:
		x.Name = pick(g, "count", "count", "count", "sum", "sum", "min", "max", "avg", "median")
		if x.Name != "count" || g.chance(35) {
			x.Args, x.Distinct = []*oracle.Expr{g.value(t, members)}, x.Name != "median" && g.chance(12)
		}
	}
	if x.Name == "avg" {
		return call(t, "round", x)
	}
	return x
}
