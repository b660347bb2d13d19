package bind

import (
	"slices"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

func (b *binder) call(node *pg.FuncCall, s *scope) *rule.Expr {
	names := words(node.Funcname)
	name := names[len(names)-1]
	builtIn := len(names) == 1 || names[0] == "pg_catalog"
	if builtIn && node.Over == nil {
		if e := b.frozenCall(name, node.Args, s); e != nil {
			return e
		}
	}
	if field := node.GetArgs(); name == "extract" && node.Funcformat == pg.CoercionForm_COERCE_SQL_SYNTAX {
		// PostgreSQL 13 has the syntax, but no function of this name.
		e := rule.Call("EXTRACT("+sqltext.Literal(unitOf(field[0]))+" FROM ", b.expr(field[1], s), ")").As(rule.Extract)
		e.Period = unitOf(field[0])
		return e
	}
	e := rule.Call(b.callPieces(node, s)...)
	arguments := len(node.Args)
	if node.AggWithinGroup {
		arguments += len(node.AggOrder)
	}
	function := b.inspect(e, names, arguments, s)
	if name == "date_trunc" && len(node.Args) == 2 && !function.Own {
		e.Period = unitOf(node.Args[0])
	}
	isAggregate := function.Aggregate && (node.Over == nil || !slices.Contains(rankings, name)) || node.AggWithinGroup
	if isAggregate || node.Over != nil {
		e.Function, e.Filtered = name, node.AggFilter != nil
		e.Ordered = !isAggregate || sortsAllItReads(node) || node.AggDistinct
	}
	switch {
	case node.Over != nil:
		return b.over(e, isAggregate, node.Over, s)
	case isAggregate:
		owner := s.owner(rule.Reads(e))
		e.Op, e.Level, e.Outer, owner.aggregates = rule.Aggregate, owner.id, owner != s.level, true
	case function.ReturnsSet:
		e.Op = rule.SetReturning
	}
	return e
}

// unitOf reads a constant such as 'month', which a view's stored text casts.
func unitOf(node *pg.Node) string {
	if cast := node.GetTypeCast(); cast != nil {
		node = cast.Arg
	}
	return strings.ToLower(node.GetAConst().GetSval().GetSval())
}

// rankings are both window functions and, with WITHIN GROUP, aggregates.
var rankings = []string{"rank", "dense_rank", "percent_rank", "cume_dist"}

// sortsAllItReads reports whether an aggregate's own ORDER BY leaves no tie that could change its value.
func sortsAllItReads(node *pg.FuncCall) bool {
	sorted := func(arg *pg.Node) bool {
		return arg.GetAConst() != nil || slices.ContainsFunc(node.AggOrder, func(sort *pg.Node) bool {
			key := sort.GetSortBy().Node.GetColumnRef()
			return key != nil && slices.Equal(words(key.Fields), words(arg.GetColumnRef().GetFields()))
		})
	}
	return node.AggWithinGroup || node.AggOrder != nil && !slices.ContainsFunc(node.Args, func(arg *pg.Node) bool { return !sorted(arg) })
}

func (b *binder) callPieces(node *pg.FuncCall, s *scope) []any {
	name := sqltext.Names(words(node.Funcname), ".")
	if name == `pg_catalog."substring"` {
		name = "substring"
	}
	pieces := []any{name + "("}
	if node.AggStar {
		pieces = append(pieces, "*")
	}
	if node.AggDistinct {
		pieces = append(pieces, "DISTINCT ")
	}
	for i, arg := range node.Args {
		if i > 0 {
			pieces = append(pieces, ", ")
		}
		if node.FuncVariadic && i == len(node.Args)-1 {
			pieces = append(pieces, "VARIADIC ")
		}
		if named := arg.GetNamedArgExpr(); named != nil {
			pieces, arg = append(pieces, sqltext.Name(named.Name)+" => "), named.Arg
		}
		pieces = append(pieces, b.expr(arg, s))
	}
	switch {
	case node.AggWithinGroup:
		pieces = append(pieces, ") WITHIN GROUP (ORDER BY ", b.sorts(node.AggOrder, s))
	case node.AggOrder != nil:
		pieces = append(pieces, " ORDER BY ", b.sorts(node.AggOrder, s))
	}
	if node.AggFilter != nil {
		pieces = append(pieces, ") FILTER (WHERE ", b.expr(node.AggFilter, s))
	}
	return append(pieces, ")")
}

// inspect looks up a function or operator, and notes what makes it hard to trace.
func (b *binder) inspect(e *rule.Expr, names []string, arguments int, s *scope) catalog.Function {
	schemas, name := s.text.Path, names[len(names)-1]
	if len(names) > 1 {
		schemas = names[len(names)-2 : len(names)-1]
	}
	function := b.catalog.Function(schemas, name, arguments)
	switch {
	case function.Volatile && function.Own:
		e.Volatile = name + "(), which is volatile and so is never run again. If it only reads, declare that with " +
			"ALTER FUNCTION " + sqltext.Names(names, ".") + " STABLE, and run the cell again."
	case function.Volatile:
		e.Volatile = volatileCall(name)
	case function.Interpreted:
		b.note("The function %s() may read tables. They are not traced.", name)
		b.Unsteady = name + "()"
	case slices.Contains(sessionFunctions, name) || strings.HasPrefix(name, "pg_"):
		b.Unsteady = name + "()"
	}
	return function
}

func volatileCall(name string) string {
	return name + "(), which is volatile and so is never run again. Show a key of each table in the result, " +
		"or keep the result as a frame and query that."
}

// sessionFunctions are stable, yet can change between statements with no write.
var sessionFunctions = []string{"current_setting", "txid_current", "txid_current_snapshot", "inet_client_port"}
