package bind

import (
	"slices"
	"strconv"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// specialSyntax lists the XML and JSON forms that are plain functions of their arguments.
var specialSyntax = []string{"XmlExpr", "XmlSerialize", "JsonObjectConstructor", "JsonArrayConstructor", "JsonIsPredicate"}

// special binds a function that has a syntax of its own.
func (b *binder) special(node *pg.Node, s *scope) *rule.Expr {
	if !slices.Contains(specialSyntax, kindOf(node)) {
		fault.Refuse("The expression form %s cannot be traced. Write it with an ordinary function.", kindOf(node))
	}
	e := b.template(&pg.SelectStmt{TargetList: []*pg.Node{pg.MakeResTargetNodeWithVal(node, 0)}}, "SELECT ", s)
	e.Open = true
	return e
}

func (b *binder) xmlTable(table *pg.RangeTableFunc, s *scope) *rule.Expr {
	bare := proto.Clone(table).(*pg.RangeTableFunc)
	bare.Alias, bare.Lateral = nil, false
	node := &pg.Node{Node: &pg.Node_RangeTableFunc{RangeTableFunc: bare}}
	return b.template(&pg.SelectStmt{FromClause: []*pg.Node{node}}, "SELECT FROM ", s)
}

// template has the parser's own printer write a form's keywords, with a placeholder for each argument.
// That printer loses parentheses, so it is never given an argument itself.
func (b *binder) template(statement *pg.SelectStmt, prefix string, s *scope) *rule.Expr {
	statement = proto.Clone(statement).(*pg.SelectStmt)
	statement.Op, statement.LimitOption = pg.SetOperation_SETOP_NONE, pg.LimitOption_LIMIT_OPTION_DEFAULT
	var form *pg.Node
	if len(statement.FromClause) > 0 {
		form = statement.FromClause[0]
	} else {
		form = statement.TargetList[0].GetResTarget().Val
	}
	var args []*rule.Expr
	var hollow func(protoreflect.Message)
	hollow = func(message protoreflect.Message) {
		switch node := message.Interface().(type) {
		case *pg.TypeName, *pg.A_Const:
			return
		case *pg.ResTarget:
			if node.Name == "" && node.Val.GetColumnRef() != nil {
				node.Name, _ = columnName(node.Val)
			}
		case *pg.Node:
			if isArgument(node) {
				args = append(args, b.expr(node, s))
				node.Node = &pg.Node_ParamRef{ParamRef: &pg.ParamRef{Number: int32(len(args))}}
				return
			}
		}
		eachChild(message, hollow)
	}
	eachChild(form.ProtoReflect(), hollow)
	sql, err := pg.Deparse(&pg.ParseResult{Stmts: []*pg.RawStmt{{Stmt: &pg.Node{Node: &pg.Node_SelectStmt{SelectStmt: statement}}}}})
	if err != nil {
		fault.Refuse("The form %s cannot be traced: %v.", kindOf(form), err)
	}
	return fill(strings.TrimPrefix(sql, prefix), args)
}

// isArgument tells an expression from the nodes that are part of a form's syntax.
// An XML form's options are boolean and integer constants, which stay.
func isArgument(node *pg.Node) bool {
	if constant := node.GetAConst(); constant != nil {
		return constant.GetSval() != nil
	}
	kind := kindOf(node)
	return node.Node != nil && !slices.Contains([]string{"ResTarget", "List", "String_", "RangeTableFuncCol", "JsonKeyValue", "JsonValueExpr"}, kind)
}

func fill(sql string, args []*rule.Expr) *rule.Expr {
	var pieces []any
	var previous sqltext.Token
	done := 0
	for token := range sqltext.Scan(sql, false) {
		if number, err := strconv.Atoi(token.Text); err == nil && previous.Is("$") {
			pieces, done = append(pieces, sql[done:previous.Start]+"(", args[number-1], ")"), token.End()
		}
		previous = token
	}
	return verbatim(rule.Call(append(pieces, sql[done:])...))
}
