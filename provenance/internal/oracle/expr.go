package oracle

import "slices"

// expr computes an expression, and adds the lineage of each subquery that it reaches to used.
// Both sides of AND and OR are reached; only CASE and COALESCE pass over an arm.
func (e *evaluator) expr(x *Expr, sc *scope, used *lineage) Value {
	switch x.Op {
	case Literal:
		return x.Value
	case ColumnRef:
		return sc.column(x)
	case Call:
		f, args := functions[x.Name], e.exprs(x.Args, sc, used)
		if !f.seesNulls && slices.ContainsFunc(args, func(v Value) bool { return v.IsNull }) {
			return Null(x.Type).resultOf(x, args)
		}
		return f.apply(args).resultOf(x, args)
	case When:
		condition := e.expr(x.Args[0], sc, used)
		return e.expr(x.Args[2-ordinal(condition.isTrue())], sc, used).after(condition)
	case Coalesce:
		var passed []Value
		for _, arg := range x.Args {
			v := e.expr(arg, sc, used)
			if !v.IsNull {
				return v.after(passed...)
			}
			passed = append(passed, v)
		}
		return Null(x.Type).after(passed...)
	case Any, All:
		return e.quantified(x, sc, used)
	case Exists, Scalar, ArrayOf, CompareRow:
		return e.wholeSubquery(x, sc, used)
	case Aggregate, GroupKey, GroupingBit:
		return e.ofGroup(x, sc, used)
	}
	computed, found := sc.tuple.windows[x]
	require(found, "an expression stands where it may not")
	used.add(computed.lineage)
	return computed.value
}

func (e *evaluator) exprs(list []*Expr, sc *scope, used *lineage) []Value {
	return mapped(list, func(x *Expr) Value { return e.expr(x, sc, used) })
}

// quantified computes ANY or ALL. The rows that decide it contribute: those that make ANY true, or ALL false.
func (e *evaluator) quantified(x *Expr, sc *scope, used *lineage) Value {
	left := e.exprs(x.Args, sc, used)
	decided := Truth(false)
	for _, r := range e.query(x.Query, sc) {
		decides := compareWithRow(x, left, r)
		if x.Op == All {
			decides = not(decides)
		}
		if decides.isTrue() {
			used.add(r.lineage)
		}
		decided = or(decided, decides)
	}
	if x.Op == All {
		return not(decided).after(left...)
	}
	return decided.after(left...)
}

func compareWithRow(x *Expr, left []Value, r row) Value {
	require(len(left) == len(r.values), "a subquery has the wrong number of columns")
	return holdsForRows(x.Name, left, r.values)
}

// wholeSubquery computes a subquery all of whose rows contribute.
func (e *evaluator) wholeSubquery(x *Expr, sc *scope, used *lineage) Value {
	left := e.exprs(x.Args, sc, used)
	rows := e.query(x.Query, sc)
	for _, r := range rows {
		used.add(r.lineage)
	}
	switch {
	case x.Op == Exists:
		return Truth(len(rows) > 0)
	case x.Op == ArrayOf:
		return Value{Type: Array, elements: mapped(rows, func(r row) Value { return r.values[0] })}
	case len(rows) == 0:
		return Null(x.Type).after(left...)
	}
	require(len(rows) == 1, "a scalar subquery has several rows")
	if x.Op == CompareRow {
		return compareWithRow(x, left, rows[0]).after(left...).after(rows[0].values...)
	}
	return rows[0].values[0]
}

// elements computes a set-returning function.
func (e *evaluator) elements(x *Expr, sc *scope, used *lineage) []Value {
	require(x.Op == SetOf, "a plain expression stands in FROM")
	args := e.exprs(x.Args, sc, used)
	if x.Name == "unnest" {
		return args[0].elements
	}
	var series []Value
	for n := args[0].whole(); !args[0].IsNull && !args[1].IsNull && n <= args[1].whole(); n++ {
		e.step()
		series = append(series, Int(n))
	}
	return series
}
