package bind

import (
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

func (b *binder) jsonArrayAgg(node *pg.JsonArrayAgg, s *scope) *rule.Expr {
	pieces := []any{b.expr(node.Arg.RawExpr, s), jsonFormat(node.Arg.Format)}
	order := node.Constructor.AggOrder
	if order != nil {
		pieces = append(pieces, " ORDER BY ", b.sorts(order, s))
	}
	ordered := sortsAllItReads(&pg.FuncCall{Args: []*pg.Node{node.Arg.RawExpr}, AggOrder: order})
	return b.jsonAggregate("json_arrayagg", append(pieces, onNull(node.AbsentOnNull)), ordered, node.Constructor, s)
}

func (b *binder) jsonObjectAgg(node *pg.JsonObjectAgg, s *scope) *rule.Expr {
	value := node.Arg.Value
	pieces := []any{b.expr(node.Arg.Key, s), " : ", b.expr(value.RawExpr, s), jsonFormat(value.Format), onNull(node.AbsentOnNull)}
	if node.Unique {
		pieces = append(pieces, " WITH UNIQUE KEYS")
	}
	return b.jsonAggregate("json_objectagg", pieces, false, node.Constructor, s)
}

// jsonAggregate binds what the two have in common. Pieces is what stands in their brackets, up to RETURNING.
func (b *binder) jsonAggregate(name string, pieces []any, ordered bool, node *pg.JsonAggConstructor, s *scope) *rule.Expr {
	pieces = append([]any{strings.ToUpper(name) + "("}, pieces...)
	if output := node.Output; output != nil {
		pieces = append(pieces, " RETURNING "+b.typeName(output.TypeName, s)+jsonFormat(output.Returning.GetFormat()))
	}
	if node.AggFilter != nil {
		pieces = append(pieces, ") FILTER (WHERE ", b.condition(node.AggFilter, s))
	}
	e := verbatim(rule.Call(append(pieces, ")")...))
	e.Function, e.Filtered, e.Ordered = name, node.AggFilter != nil, ordered
	if node.Over != nil {
		return b.over(e, true, node.Over, s)
	}
	return classified(e, true, meaning{}, s)
}

func onNull(absent bool) string {
	if absent {
		return " ABSENT ON NULL"
	}
	return " NULL ON NULL"
}

func jsonFormat(format *pg.JsonFormat) string {
	if format.GetFormatType() != pg.JsonFormatType_JS_FORMAT_JSON {
		return ""
	}
	if format.Encoding == pg.JsonEncoding_JS_ENC_DEFAULT {
		return " FORMAT JSON"
	}
	return " FORMAT JSON ENCODING " + strings.TrimPrefix(format.Encoding.String(), "JS_ENC_")
}

// jsonArrayOfQuery spells JSON_ARRAY(query) out as the server does: (SELECT JSON_ARRAYAGG(a) FROM (query) q (a)).
func (b *binder) jsonArrayOfQuery(node *pg.JsonArrayQueryConstructor, s *scope) *rule.Expr {
	column := []*pg.Node{pg.MakeStrNode("a")}
	aggregate := &pg.JsonArrayAgg{Constructor: &pg.JsonAggConstructor{Output: node.Output}, AbsentOnNull: node.AbsentOnNull,
		Arg: &pg.JsonValueExpr{RawExpr: pg.MakeColumnRefNode(column, 0), Format: node.Format}}
	rows := &pg.RangeSubselect{Subquery: node.Query, Alias: &pg.Alias{Aliasname: "q", Colnames: column}}
	query := &pg.SelectStmt{
		TargetList: []*pg.Node{pg.MakeResTargetNodeWithVal(&pg.Node{Node: &pg.Node_JsonArrayAgg{JsonArrayAgg: aggregate}}, 0)},
		FromClause: []*pg.Node{{Node: &pg.Node_RangeSubselect{RangeSubselect: rows}}},
	}
	bound := b.query(query, s)
	bound.Input().Query.Input().Hidden = true // the user wrote no q
	return rule.Nested(rule.Scalar, bound)
}
