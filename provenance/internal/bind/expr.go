package bind

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

func (b *binder) exprs(nodes []*pg.Node, s *scope) []*rule.Expr {
	exprs := make([]*rule.Expr, len(nodes))
	for i, node := range nodes {
		exprs[i] = b.expr(node, s)
	}
	return exprs
}

// expanded binds a list in which t.* stands for all of t's columns.
func (b *binder) expanded(nodes []*pg.Node, s *scope) []*rule.Expr {
	var exprs []*rule.Expr
	for _, node := range nodes {
		columns, isStar := b.star(node, s)
		if !isStar {
			exprs = append(exprs, b.expr(node, s))
		}
		for _, column := range columns {
			exprs = append(exprs, column.expr)
		}
	}
	return exprs
}

func (b *binder) sorts(nodes []*pg.Node, s *scope) []rule.Sort {
	var order []rule.Sort
	for _, node := range nodes {
		order = append(order, rule.Sort{Expr: b.expr(node.GetSortBy().Node, s), Direction: direction(node.GetSortBy())})
	}
	return order
}

func (b *binder) expr(node *pg.Node, s *scope) *rule.Expr {
	switch n := node.Node.(type) {
	case *pg.Node_ColumnRef:
		return b.column(n.ColumnRef, s)
	case *pg.Node_AConst:
		return b.constant(n.AConst, s)
	case *pg.Node_AExpr:
		return b.operation(n.AExpr, s)
	case *pg.Node_BoolExpr:
		args := make([]*rule.Expr, len(n.BoolExpr.Args))
		for i, arg := range n.BoolExpr.Args {
			args[i] = b.condition(arg, s)
		}
		return connective(n.BoolExpr.Boolop, args)
	case *pg.Node_FuncCall:
		return b.call(n.FuncCall, s)
	case *pg.Node_TypeCast:
		return b.typeCast(n.TypeCast, s)
	case *pg.Node_NullTest:
		return rule.Operator(b.expr(n.NullTest.Arg, s), spaced(n.NullTest.Nulltesttype))
	case *pg.Node_BooleanTest:
		return rule.Operator(b.condition(n.BooleanTest.Arg, s), spaced(n.BooleanTest.Booltesttype))
	case *pg.Node_SubLink:
		return b.sublink(n.SubLink, s)
	case *pg.Node_CaseExpr:
		return b.unified(b.caseExpr(n.CaseExpr, s))
	case *pg.Node_CoalesceExpr:
		return b.unified(rule.Call("COALESCE(", b.exprs(n.CoalesceExpr.Args, s), ")").As(rule.Coalesce))
	case *pg.Node_MinMaxExpr:
		return b.unified(rule.Call(strings.TrimPrefix(n.MinMaxExpr.Op.String(), "IS_")+"(", b.exprs(n.MinMaxExpr.Args, s), ")"))
	case *pg.Node_RowExpr:
		return rule.Call("ROW(", b.expanded(n.RowExpr.Args, s), ")")
	case *pg.Node_AArrayExpr:
		return b.array(b.exprs(n.AArrayExpr.Elements, s))
	case *pg.Node_AIndirection:
		return b.indirection(n.AIndirection, s)
	case *pg.Node_CollateClause:
		name := sqltext.Names(words(n.CollateClause.Collname), ".")
		e := rule.Operator(b.expr(n.CollateClause.Arg, s), " COLLATE "+name)
		e.Collation = name
		return e
	case *pg.Node_GroupingFunc:
		e := rule.Call("GROUPING(", b.exprs(n.GroupingFunc.Args, s), ")").As(rule.Grouping)
		e.Level = s.owner(e).id
		return e
	case *pg.Node_SqlvalueFunction:
		return b.valueFunction(n.SqlvalueFunction)
	case *pg.Node_JsonArrayAgg:
		return b.jsonArrayAgg(n.JsonArrayAgg, s)
	case *pg.Node_JsonObjectAgg:
		return b.jsonObjectAgg(n.JsonObjectAgg, s)
	case *pg.Node_JsonArrayQueryConstructor:
		return b.jsonArrayOfQuery(n.JsonArrayQueryConstructor, s)
	}
	return b.special(node, s)
}

func spaced(keyword fmt.Stringer) string { return " " + strings.ReplaceAll(keyword.String(), "_", " ") }

func kindOf(node *pg.Node) string {
	return strings.TrimPrefix(fmt.Sprintf("%T", node.Node), "*pg_query.Node_")
}

func constant(c *pg.A_Const) *rule.Expr {
	switch value := c.Val.(type) {
	case *pg.A_Const_Ival:
		return rule.Constant(strconv.Itoa(int(value.Ival.Ival)), "integer")
	case *pg.A_Const_Fval:
		return rule.Constant(value.Fval.Fval, "numeric")
	case *pg.A_Const_Boolval:
		return rule.Constant(strconv.FormatBool(value.Boolval.Boolval), "boolean")
	case *pg.A_Const_Sval:
		return rule.Constant(sqltext.Literal(value.Sval.Sval), "")
	case *pg.A_Const_Bsval:
		return rule.Constant(value.Bsval.Bsval[:1]+sqltext.Literal(value.Bsval.Bsval[1:]), "bit string")
	}
	return rule.Constant("NULL", "")
}

func connective(op pg.BoolExprType, args []*rule.Expr) *rule.Expr {
	switch op {
	case pg.BoolExprType_AND_EXPR:
		return rule.AllOf(args...)
	case pg.BoolExprType_OR_EXPR:
		return rule.AnyOf(args...)
	}
	return rule.Negate(args[0])
}

func (b *binder) typeCast(node *pg.TypeCast, s *scope) *rule.Expr {
	e := verbatim(rule.CastTo(b.expr(node.Arg, s), b.typeName(node.TypeName, s)))
	b.freezeCast(e)
	return b.converted(e, func() uint32 { return b.typeOID(words(node.TypeName.Names), node.TypeName.ArrayBounds != nil, s) })
}

var sublinkKinds = map[pg.SubLinkType]rule.SublinkKind{
	pg.SubLinkType_EXISTS_SUBLINK: rule.Exists, pg.SubLinkType_ANY_SUBLINK: rule.Any, pg.SubLinkType_ALL_SUBLINK: rule.All,
	pg.SubLinkType_EXPR_SUBLINK: rule.Scalar, pg.SubLinkType_ARRAY_SUBLINK: rule.Array,
}

func (b *binder) sublink(node *pg.SubLink, s *scope) *rule.Expr {
	var left []*rule.Expr
	if row := node.Testexpr.GetRowExpr(); row != nil {
		left = b.expanded(row.Args, s)
	} else if node.Testexpr != nil {
		left = []*rule.Expr{b.expr(node.Testexpr, s)}
	}
	e := rule.Nested(sublinkKinds[node.SubLinkType], b.query(node.Subselect.GetSelectStmt(), s), left...)
	if left != nil {
		b.compareWith(e, words(node.OperName), s)
	}
	return e
}

// caseExpr writes CASE x WHEN y as CASE WHEN x = y, so that each arm has a condition.
func (b *binder) caseExpr(node *pg.CaseExpr, s *scope) *rule.Expr {
	var subject *rule.Expr
	if node.Arg != nil {
		subject = b.expr(node.Arg, s)
	}
	var args []*rule.Expr
	for _, arm := range node.Args {
		condition := b.expr(arm.GetCaseWhen().Expr, s)
		if subject != nil && arm.GetCaseWhen().Expr.GetAConst().GetIsnull() {
			// With transform_null_equals, x = NULL would be true of a NULL.
			condition = b.in([]string{"="}, subject, []*rule.Expr{condition}, s)
		} else if subject != nil {
			condition = b.binary(nil, subject, condition, s)
		} else {
			condition = b.asBoolean(condition)
		}
		args = append(args, condition, b.expr(arm.GetCaseWhen().Result, s))
	}
	if node.Defresult == nil {
		return rule.When(append(args, rule.Constant("NULL", ""))...)
	}
	return rule.When(append(args, b.expr(node.Defresult, s))...)
}

func (b *binder) indirection(node *pg.A_Indirection, s *scope) *rule.Expr {
	arg := b.expr(node.Arg, s)
	for steps := node.Indirection; len(steps) > 0; {
		if steps[0].GetAStar() != nil {
			fault.Refuse("(...).* cannot be traced in this place. Name the fields.")
		}
		if name := steps[0].GetString_(); name != nil {
			arg, steps = b.fieldOf(arg, name.Sval, s), steps[1:]
			continue
		}
		// Subscripts in a row belong together, as the dimensions of one array.
		pieces := []any{"(", arg, ")"}
		for ; len(steps) > 0 && steps[0].GetAIndices() != nil; steps = steps[1:] {
			pieces = append(pieces, b.subscript(steps[0].GetAIndices(), s)...)
		}
		arg = rule.Call(pieces...)
	}
	return arg
}

func (b *binder) subscript(indices *pg.A_Indices, s *scope) []any {
	pieces := []any{"["}
	if indices.Lidx != nil {
		pieces = append(pieces, b.expr(indices.Lidx, s))
	}
	if indices.IsSlice {
		pieces = append(pieces, " : ")
	}
	if indices.Uidx != nil {
		pieces = append(pieces, b.expr(indices.Uidx, s))
	}
	return append(pieces, "]")
}

// fieldOf binds (record).name, which calls a function if the record has no such field.
func (b *binder) fieldOf(record *rule.Expr, name string, s *scope) *rule.Expr {
	if b.catalog.Functions(s.text.Path, name, 1) == nil {
		return field(record, name)
	}
	if typ := b.typeOf(record); typ.Composite || typ.Name == "record" {
		var names []string
		// The server cannot list the fields of every anonymous record.
		_ = b.catalog.Work.Attempt(func() { names, _ = b.describeExpr(rule.Call("(", record, ").*")) })
		if slices.Contains(names, name) {
			return field(record, name)
		}
	}
	return b.computedField(record, name, s)
}
