package bind

import (
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// spellings gives built-in types the names that the server prints.
var spellings = map[string]string{"int2": "smallint", "int4": "integer", "int8": "bigint", "float4": "real",
	"float8": "double precision", "bool": "boolean", "varchar": "character varying", "numeric": "numeric",
	"bpchar": "bpchar", "interval": "interval", "timestamp": "timestamp", "timestamptz": "timestamptz",
	"time": "time", "timetz": "timetz"}

// intervalFields names the modifiers that stand for one field of an interval.
var intervalFields = map[string]string{"2": "month", "4": "year", "8": "day", "1024": "hour", "2048": "minute", "4096": "second"}

func (b *binder) typeName(node *pg.TypeName, s *scope) string {
	names := b.typeNames(words(node.Names), s)
	name := sqltext.Names(names, ".")
	if spelling := spellings[last(node.Names)]; spelling != "" && len(names) == 2 && names[0] == "pg_catalog" && !b.server.Shadowed["::"+spelling] {
		name = spelling
	}
	var modifiers []string
	for _, modifier := range node.Typmods {
		if word := modifier.GetColumnRef(); word != nil {
			modifiers = append(modifiers, sqltext.Name(last(word.Fields)))
		} else {
			modifiers = append(modifiers, printer.Show(b.expr(modifier, s)))
		}
	}
	list := strings.Join(modifiers, ", ")
	switch {
	case name == "interval" && intervalFields[list] != "":
		name += " " + intervalFields[list]
	case name == "interval" && list != "":
		name = `pg_catalog."interval"(` + list + ")"
	case list != "":
		name += "(" + list + ")"
	}
	return name + strings.Repeat("[]", len(node.ArrayBounds))
}

// columnName follows the server's rules for naming an expression with no AS. A firm name survives a cast.
// The name is empty for a scalar subquery of *, which takes its column's.
func columnName(node *pg.Node) (name string, firm bool) {
	lastWord := func(nodes []*pg.Node) string {
		name := ""
		for _, word := range words(nodes) {
			if word != "" {
				name = word
			}
		}
		return name
	}
	switch n := node.GetNode().(type) {
	case *pg.Node_ColumnRef:
		return lastWord(n.ColumnRef.Fields), true
	case *pg.Node_AIndirection:
		if name := lastWord(n.AIndirection.Indirection); name != "" {
			return name, true
		}
		return columnName(n.AIndirection.Arg)
	case *pg.Node_FuncCall:
		name, _, _ := strings.Cut(last(n.FuncCall.Funcname), formMark)
		return name, true
	case *pg.Node_TypeCast:
		if name, firm := columnName(n.TypeCast.Arg); firm {
			return name, true
		}
		return last(n.TypeCast.TypeName.Names), false
	case *pg.Node_CollateClause:
		return columnName(n.CollateClause.Arg)
	case *pg.Node_CaseExpr:
		if name, firm := columnName(n.CaseExpr.Defresult); firm {
			return name, true
		}
		return "case", false
	case *pg.Node_SubLink:
		return sublinkName(n.SubLink)
	case *pg.Node_MinMaxExpr:
		return keywordName(n.MinMaxExpr.Op.String(), "IS_"), true
	case *pg.Node_XmlExpr:
		if n.XmlExpr.Op != pg.XmlExprOp_IS_DOCUMENT {
			return keywordName(n.XmlExpr.Op.String(), "IS_"), true
		}
	case *pg.Node_SqlvalueFunction:
		return strings.TrimSuffix(keywordName(n.SqlvalueFunction.Op.String(), "SVFOP_"), "_n"), true
	case *pg.Node_AExpr:
		if n.AExpr.Kind == pg.A_Expr_Kind_AEXPR_NULLIF {
			return "nullif", true
		}
	case nil:
	default:
		if name := fixedNames[kindOf(node)]; name != "" {
			return name, true
		}
	}
	return "?column?", false
}

var fixedNames = map[string]string{"GroupingFunc": "grouping", "AArrayExpr": "array", "RowExpr": "row", "CoalesceExpr": "coalesce",
	"XmlSerialize": "xmlserialize", "JsonObjectConstructor": "json_object", "JsonArrayConstructor": "json_array",
	"JsonArrayQueryConstructor": "json_array", "JsonArrayAgg": "json_arrayagg", "JsonObjectAgg": "json_objectagg"}

func keywordName(constant, prefix string) string {
	return strings.ToLower(strings.TrimPrefix(constant, prefix))
}

func sublinkName(node *pg.SubLink) (string, bool) {
	switch node.SubLinkType {
	case pg.SubLinkType_EXISTS_SUBLINK:
		return "exists", true
	case pg.SubLinkType_ARRAY_SUBLINK:
		return "array", true
	case pg.SubLinkType_EXPR_SUBLINK:
		statement := node.Subselect.GetSelectStmt()
		for statement.Larg != nil {
			statement = statement.Larg
		}
		if len(statement.TargetList) == 0 {
			return "column1", true
		}
		target := statement.TargetList[0].GetResTarget()
		if target.Name != "" {
			return target.Name, true
		}
		name, _ := columnName(target.Val)
		return name, true
	}
	return "?column?", false
}
