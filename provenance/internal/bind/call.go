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
	if f := s.text.Tree.forms[name]; f != nil {
		e := verbatim(rule.Call(b.exprs(node.Args, s)))
		e.Parts, e.Tight = f.parts, true
		return e
	}
	if node.Over == nil && slices.Contains(clockFunctions, name) {
		if e := b.frozenCall(names, node.Args, s); e != nil {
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
	args := slices.Clone(e.Args[:len(node.Args)])
	if node.AggWithinGroup {
		args = e.Args[:len(node.Args)+len(node.AggOrder)]
	}
	if node.FuncVariadic || slices.ContainsFunc(node.Args, func(arg *pg.Node) bool { return arg.GetNamedArgExpr() != nil }) {
		args = make([]*rule.Expr, len(args))
	}
	m := b.callee(e, names, args, s)
	if name == "date_trunc" && len(node.Args) == 2 && !m.any(isOwn) {
		e.Period = unitOf(node.Args[0])
	}
	isAggregate := m.any(aggregates) && (node.Over == nil || !slices.Contains(rankings, name)) || node.AggWithinGroup
	if isAggregate || node.Over != nil {
		e.Function, e.Filtered = name, node.AggFilter != nil
		e.Ordered = !isAggregate || sortsAllItReads(node) || node.AggDistinct
	}
	if node.Over != nil {
		return b.over(e, isAggregate, node.Over, s)
	}
	return classified(e, isAggregate, m, s)
}

func aggregates(f catalog.Function) bool { return f.Aggregate }

// classified marks a call as an aggregate of the SELECT that it belongs to, or as returning a set.
func classified(e *rule.Expr, isAggregate bool, m meaning, s *scope) *rule.Expr {
	if isAggregate {
		owner := s.owner(e)
		e.Op, e.Level, e.Outer, owner.aggregates = rule.Aggregate, owner.id, owner != s.level, true
	} else if m.any(func(f catalog.Function) bool { return f.ReturnsSet }) {
		e.Op = rule.SetReturning
	}
	return e
}

// computedField binds t.f or (x).f as the call f(x), or returns nil if there is no such function.
func (b *binder) computedField(record *rule.Expr, name string, s *scope) *rule.Expr {
	if b.catalog.Functions(s.text.Path, name, 1) == nil {
		return nil
	}
	e := rule.Call("(", record, ")")
	m := b.callee(e, []string{name}, []*rule.Expr{record}, s)
	if m.any(aggregates) {
		e.Function = name
	}
	return classified(e, m.any(aggregates), m, s)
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

// callPieces binds all of a call but its name.
func (b *binder) callPieces(node *pg.FuncCall, s *scope) []any {
	pieces := []any{"("}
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
		pieces = append(pieces, ") FILTER (WHERE ", b.condition(node.AggFilter, s))
	}
	return append(pieces, ")")
}

// callee resolves the function of a call, writes its name in front, and notes what makes it hard to trace.
func (b *binder) callee(e *rule.Expr, names []string, args []*rule.Expr, s *scope) meaning {
	name := names[len(names)-1]
	m := b.resolve(lookup{find: b.catalog.Functions, names: names, path: s.text.Path, args: args})
	if m.candidates == nil && len(args) == 1 { // a cast, written as a call
		m.names = b.typeNames(names, s)
		b.converted(e, func() uint32 { return b.typeOID(names, false, s) })
	}
	written := sqltext.Names(m.names, ".")
	if written == `pg_catalog."substring"` && !b.server.Shadowed["substring("] {
		written = "substring"
	}
	e.Parts[0] = written + e.Parts[0]
	b.runs(verbatim(e), m.calls)
	if e.Volatile == "" && (slices.Contains(sessionFunctions, name) || strings.HasPrefix(name, "pg_")) {
		b.Unsteady = name + "()"
	}
	for i, arg := range args {
		if arg != nil && arg.Op == rule.Ref && arg.Column.Name == rule.WholeRow && arg.Column.Source.Query != nil && m.any(isOwn) {
			e.Args[i] = b.rowFor(m, i, arg)
		}
	}
	return m
}

// rowFor gives the whole row of a view or subquery the row type that a function takes. Written out, it has none.
func (b *binder) rowFor(m meaning, position int, row *rule.Expr) *rule.Expr {
	source := row.Column.Source
	var names []string
	for _, f := range m.candidates {
		if parameters := b.catalog.Parameters(f); position < len(parameters) && parameters[position].Composite {
			names = append(names, parameters[position].Name)
		}
	}
	if definition := source.Definition; len(names) > 1 && definition != nil && definition.View != nil && slices.Contains(names, definition.View.SQL()) {
		names = []string{definition.View.SQL()}
	}
	if len(names) != 1 || source.Query.Kind == rule.Function && len(source.Columns) == 1 {
		return row
	}
	return rule.When(source.Present(), rule.CastTo(rule.Call("ROW(", rule.Refs(source.Columns), ")"), names[0]), null)
}

// sessionFunctions are stable, yet can change between statements with no write.
var sessionFunctions = []string{"current_setting", "txid_current", "txid_current_snapshot", "inet_client_port"}
