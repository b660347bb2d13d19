package bind

import (
	"slices"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// operator is an operator as it applies to given operands.
type operator struct {
	// text is its bare name, or OPERATOR(schema.name).
	text  string
	calls catalog.Calls
	// equality is true if it is the one that GROUP BY would compare the operands by.
	equality bool
	// own means that it may not be built in.
	own bool
}

func operatorName(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return "OPERATOR(" + sqltext.Names(names[:len(names)-1], ".") + "." + names[len(names)-1] + ")"
}

func isQualified(text string) bool { return strings.HasPrefix(text, "OPERATOR(") }

func isRow(e *rule.Expr) bool {
	return e != nil && len(e.Args) > 0 && e.Op == rule.Opaque && e.Parts[0] == "ROW("
}

// operator resolves an operator. With no names it is the = that a form such as USING implies.
func (b *binder) operator(names []string, s *scope, operands ...*rule.Expr) operator {
	if len(operands) == 2 && isRow(operands[0]) && isRow(operands[1]) {
		whole, _ := b.pairwise(names, s, operands[0].Args, operands[1].Args)
		return whole
	}
	if len(operands) == 2 && isRow(operands[0]) && operands[1].Sub != nil && len(operands[1].Sub.Query.Out) > 1 {
		var fields []*rule.Expr
		for i := range operands[1].Sub.Query.Out {
			fields = append(fields, rule.Typed(nil, operands[1].Sub.Query.Type(i).Name))
		}
		whole, _ := b.pairwise(names, s, operands[0].Args, fields)
		return whole
	}
	l := lookup{find: b.catalog.Operators, names: names, path: s.text.Path, args: operands}
	switch {
	case names == nil:
		l.names, l.path = []string{"="}, b.impliedPath(s)
	case s.view != nil && len(names) == 1 && b.server.Shadowed[names[0]]:
		l.names = []string{"pg_catalog", names[0]}
	case s.view != nil && len(names) == 1:
		// A view's text has a schema on every operator that is not built in, and spells out the casts.
		return operator{text: names[0], equality: names[0] == "="}
	}
	isEquals := l.names[len(l.names)-1] == "="
	l.byType = isEquals && !slices.ContainsFunc(operands, isComputed)
	m := b.resolve(l)
	return operator{operatorName(m.names), m.calls, isEquals && b.isEquality(m, l), m.any(isOwn)}
}

// isComputed reports whether an operand is more than a column or a constant, perhaps cast.
func isComputed(e *rule.Expr) bool {
	if e != nil && e.Op == rule.Cast {
		e = e.Args[0]
	}
	return e == nil || e.Op != rule.Ref && e.Op != rule.Const
}

func (b *binder) isEquality(m meaning, l lookup) bool {
	if len(b.server.Equalities) == 0 || !l.byType {
		return len(b.server.Equalities) == 0 && !m.any(isOwn)
	}
	for _, typ := range b.typesOf(l.args) {
		own := b.server.Equalities[typ.Name]
		isOther := func(f catalog.Function) bool {
			return operatorName([]string{f.Schema, f.Name}) != own || f.Arguments[0] != typ.OID || f.Arguments[1] != typ.OID
		}
		if own == "" && typ.OID != 0 && m.any(isOwn) || own != "" && (m.candidates == nil || m.any(isOther)) {
			return false
		}
	}
	return true
}

// impliedPath is where an = that is not written was found. A view's text does not say, but its dependencies do.
func (b *binder) impliedPath(s *scope) []string {
	if s.view == nil || b.catalog.Operators([]string{"pg_catalog"}, "=", 2) == nil {
		return s.text.Path
	}
	if s.view.equalsPath == nil {
		_, schemas := b.catalog.ViewCalls(s.view.oid)
		s.view.equalsPath = append(schemas, "pg_catalog")
	}
	return s.view.equalsPath
}

// pairwise resolves an operator between two rows, which applies to each pair of fields. It reports which of those are equalities.
func (b *binder) pairwise(names []string, s *scope, left, right []*rule.Expr) (whole operator, equalities []bool) {
	builtIn := true
	for i := range min(len(left), len(right)) {
		op := b.operator(names, s, left[i], right[i])
		if builtIn = builtIn && !op.own; i > 0 && op.text != whole.text && builtIn {
			if !isQualified(op.text) {
				op.text = whole.text // the schema that one field needs suits them all
			}
		} else if i > 0 && op.text != whole.text {
			fault.Refuse("The fields of a row are compared by operators of several schemas, under another search_path. Compare them one by one.")
		}
		whole.text, whole.calls, equalities = op.text, whole.calls.Or(op.calls), append(equalities, op.equality)
	}
	return whole, equalities
}

var patternWords = map[string]string{"~~": "LIKE", "!~~": "NOT LIKE", "~~*": "ILIKE", "!~~*": "NOT ILIKE"}

// binary applies an operator to two operands.
func (b *binder) binary(names []string, left, right *rule.Expr, s *scope) *rule.Expr {
	op := b.operator(names, s, left, right)
	if word := patternWords[op.text]; word != "" {
		op.text = word
	}
	e := b.runs(verbatim(rule.Operator(left, " "+op.text+" ", right)), op.calls)
	if op.equality {
		e.Op = rule.Equal
	}
	return e
}

// shorthand returns a form such as BETWEEN, unless an operator that it stands for needs a schema. Then it returns the long form.
func shorthand(short, long *rule.Expr, comparisons ...*rule.Expr) *rule.Expr {
	for _, comparison := range comparisons {
		if isQualified(strings.TrimSpace(comparison.Parts[1])) {
			return long
		}
		if comparison.Volatile != "" {
			short.Volatile = comparison.Volatile
		}
	}
	return verbatim(short)
}

var null = rule.Constant("NULL", "")

func (b *binder) operation(node *pg.A_Expr, s *scope) *rule.Expr {
	names := words(node.Name)
	if node.Lexpr == nil {
		operand := b.expr(node.Rexpr, s)
		op := b.operator(names, s, operand)
		return b.runs(verbatim(rule.Operator(op.text+" ", operand)), op.calls)
	}
	left := b.expr(node.Lexpr, s)
	if list := node.Rexpr.GetList(); list != nil {
		items := b.exprs(list.Items, s)
		if node.Kind == pg.A_Expr_Kind_AEXPR_IN {
			return b.in(names, left, items, s)
		}
		return b.between(names[0], left, items[0], items[1], s)
	}
	right := b.expr(node.Rexpr, s)
	switch node.Kind {
	case pg.A_Expr_Kind_AEXPR_OP_ANY, pg.A_Expr_Kind_AEXPR_OP_ALL:
		var element *rule.Expr
		if !right.IsUntyped() {
			element = rule.Call("(", right, ")[1]")
		}
		op, quantifier := b.operator(names, s, left, element), strings.TrimPrefix(node.Kind.String(), "AEXPR_OP_")
		return b.runs(verbatim(rule.Operator(left, " "+op.text+" "+quantifier+" (", right, ")")), op.calls)
	case pg.A_Expr_Kind_AEXPR_DISTINCT, pg.A_Expr_Kind_AEXPR_NOT_DISTINCT:
		return b.distinct(node, left, right, s)
	case pg.A_Expr_Kind_AEXPR_NULLIF:
		equal := b.binary(nil, left, right, s)
		return shorthand(rule.Call("NULLIF(", left, ", ", right, ")"), rule.When(equal, null, left), equal)
	}
	if !slices.Equal(names, []string{"="}) || !node.Lexpr.GetAConst().GetIsnull() && !node.Rexpr.GetAConst().GetIsnull() {
		return b.binary(names, left, right, s)
	}
	switch {
	case b.moment.Settings["transform_null_equals"] != "on":
		return b.binary(names, left, right, s).As(rule.Opaque)
	case node.Rexpr.GetAConst().GetIsnull():
		return rule.Operator(left, " IS NULL")
	}
	return rule.Operator(right, " IS NULL")
}

func (b *binder) in(names []string, left *rule.Expr, items []*rule.Expr, s *scope) *rule.Expr {
	short, connect := rule.Operator(left, " IN (", items, ")"), rule.AnyOf
	if names[0] != "=" {
		short, connect = rule.Operator(left, " NOT IN (", items, ")"), rule.AllOf
	}
	if b.catalog.Operators([]string{"pg_catalog"}, names[0], 2) == nil {
		return verbatim(short)
	}
	comparisons := make([]*rule.Expr, len(items))
	for i, item := range b.ofCommonType(left, items) {
		comparisons[i] = b.binary(names, left, item, s)
	}
	return shorthand(short, connect(comparisons...), comparisons...)
}

// ofCommonType casts the items of an IN list as the server does before it picks the operator: if several read
// no column, they take the type that they have in common with the left side.
func (b *binder) ofCommonType(left *rule.Expr, items []*rule.Expr) []*rule.Expr {
	readsColumn := func(e *rule.Expr) bool { return len(rule.Reads(e)) > 0 }
	constants := slices.DeleteFunc(slices.Clone(items), readsColumn)
	if len(constants) < 2 || isRow(left) {
		return items
	}
	constants = slices.CompactFunc(constants, func(x, y *rule.Expr) bool {
		return x.Op == rule.Const && y.Op == rule.Const && x.TypeName == y.TypeName
	})
	var samples []*rule.Expr
	seen := map[uint32]bool{0: true}
	for _, typ := range b.typesOf(append([]*rule.Expr{left}, constants...)) {
		if !seen[typ.OID] {
			seen[typ.OID], samples = true, append(samples, rule.Typed(nil, typ.Name))
		}
	}
	if len(samples) < 2 {
		return items
	}
	common, cast := b.typeOf(rule.Call("COALESCE(", samples, ")")), slices.Clone(items)
	for i, item := range items {
		if !readsColumn(item) {
			cast[i] = rule.CastTo(item, common.Name)
		}
	}
	return cast
}

func (b *binder) between(keywords string, value, low, high *rule.Expr, s *scope) *rule.Expr {
	above, below, both, either := ">=", "<=", rule.AllOf, rule.AnyOf
	if strings.HasPrefix(keywords, "NOT") {
		above, below, both, either = "<", ">", rule.AnyOf, rule.AllOf
	}
	within := func(low, high *rule.Expr) *rule.Expr {
		return both(b.binary([]string{above}, value, low, s), b.binary([]string{below}, value, high, s))
	}
	short, long := rule.Operator(value, " "+keywords+" ", low, " AND ", high), within(low, high)
	if !strings.HasSuffix(keywords, "SYMMETRIC") {
		return shorthand(short, long, long.Args...)
	}
	swapped := within(high, low)
	return shorthand(short, either(long, swapped), slices.Concat(long.Args, swapped.Args)...)
}

func (b *binder) distinct(node *pg.A_Expr, left, right *rule.Expr, s *scope) *rule.Expr {
	short := rule.Operator(left, " IS NOT DISTINCT FROM ", right)
	if node.Kind == pg.A_Expr_Kind_AEXPR_DISTINCT {
		short = rule.Operator(left, " IS DISTINCT FROM ", right)
	}
	if node.Lexpr.GetAConst().GetIsnull() || node.Rexpr.GetAConst().GetIsnull() {
		return verbatim(short) // this needs no operator
	}
	lefts, rights := []*rule.Expr{left}, []*rule.Expr{right}
	if isRow(left) && isRow(right) {
		lefts, rights = left.Args, right.Args
	}
	var comparisons, same []*rule.Expr
	for i := range min(len(lefts), len(rights)) {
		comparisons = append(comparisons, b.binary(nil, lefts[i], rights[i], s))
		same = append(same, rule.Same(comparisons[i]))
	}
	if node.Kind == pg.A_Expr_Kind_AEXPR_DISTINCT {
		return shorthand(short, rule.Negate(rule.AllOf(same...)), comparisons...)
	}
	return shorthand(short, rule.AllOf(same...), comparisons...)
}

// compareWith resolves the operator between the left side of an IN, ANY or ALL and the rows of its subquery.
func (b *binder) compareWith(e *rule.Expr, names []string, s *scope) {
	left, right := e.Args, rule.Refs(rule.Hide("compared", e.Sub.Query).Columns)
	if len(left) != len(right) {
		left = []*rule.Expr{rule.Call("ROW(", left, ")")}
	}
	isEquals := names == nil || names[len(names)-1] == "="
	if isEquals && s.view != nil && len(left) > 1 {
		names = nil // the view's text has the first field's operator alone
	}
	op, equalities := b.pairwise(names, s, left, right)
	if e.Sub.Operator = op.text; isEquals {
		e.Sub.Equalities = equalities
	}
	b.runs(verbatim(e), op.calls)
}
