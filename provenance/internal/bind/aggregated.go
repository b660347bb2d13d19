package bind

import (
	"cmp"
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Sketch is an output of a query, as far as its text tells. A * gives one for each output that is known, and one with no name for the rest.
type Sketch struct {
	Name string
	// Aggregated is true if an aggregate takes part in computing it.
	Aggregated bool
}

// Sketch guesses which outputs an aggregate computes, without binding, so that it costs no round trip.
// View sketches a relation, and returns nil for a table.
func (t *Text) Sketch(view func(catalog.Name) []Sketch) []Sketch {
	return sketcher{text: t, view: view}.query(t.Tree.query)
}

type sketcher struct {
	text *Text
	view func(catalog.Name) []Sketch
	// ctes and sources are those in scope, the innermost last.
	ctes, sources []sketched
}

type sketched struct {
	name    string
	outputs []Sketch
}

func (s sketcher) query(q *pg.SelectStmt) (outputs []Sketch) {
	for _, node := range q.GetWithClause().GetCtes() {
		cte := node.GetCommonTableExpr()
		s.ctes = append(slices.Clip(s.ctes), sketched{cte.Ctename, renamedSketch(s.query(cte.Ctequery.GetSelectStmt()), cte.Aliascolnames)})
	}
	if q.GetLarg() != nil {
		outputs = s.query(q.Larg)
		for i, right := range s.query(q.Rarg) {
			if i < len(outputs) && right.Aggregated {
				outputs[i].Aggregated = true
			}
		}
		return outputs
	}
	outer := len(s.sources)
	for _, item := range q.GetFromClause() {
		s.sources = s.from(item)
	}
	for _, node := range q.GetTargetList() {
		target := node.GetResTarget()
		fields := target.Val.GetColumnRef().GetFields()
		if len(fields) > 0 && fields[len(fields)-1].GetAStar() != nil {
			outputs = append(outputs, outputsOf(s.sources[outer:], fields)...)
		} else {
			outputs = append(outputs, Sketch{cmp.Or(target.Name, impliedName(target.Val)), s.aggregated(target.Val.ProtoReflect())})
		}
	}
	return outputs
}

// from returns the sources with those of one more item.
func (s sketcher) from(item *pg.Node) []sketched {
	if join := item.GetJoinExpr(); join != nil {
		s.sources = s.from(join.Larg)
		return s.from(join.Rarg)
	}
	var outputs []Sketch
	subquery, relation := item.GetRangeSubselect(), item.GetRangeVar()
	if subquery != nil {
		outputs = s.query(subquery.Subquery.GetSelectStmt())
	} else if relation != nil {
		outputs = s.relation(catalog.Name{Schema: relation.Schemaname, Name: relation.Relname})
	}
	if outputs == nil {
		outputs = []Sketch{{}}
	}
	alias := cmp.Or(subquery.GetAlias(), relation.GetAlias())
	return append(slices.Clip(s.sources), sketched{cmp.Or(alias.GetAliasname(), relation.GetRelname()), renamedSketch(outputs, alias.GetColnames())})
}

func (s sketcher) relation(name catalog.Name) []Sketch {
	if name.Schema == "" {
		for _, cte := range slices.Backward(s.ctes) {
			if cte.name == name.Name {
				return cte.outputs
			}
		}
		if frame := s.text.Frames[name.Name]; frame != nil && frame.Text != nil {
			return frame.Text.Sketched
		}
	}
	return s.view(s.text.qualify(name))
}

func renamedSketch(outputs []Sketch, names []*pg.Node) []Sketch {
	outputs = slices.Clone(outputs)
	for i, name := range words(names[:min(len(names), len(outputs))]) {
		outputs[i].Name = name
	}
	return outputs
}

// outputsOf lists the outputs of the sources that a column reference may read.
func outputsOf(sources []sketched, reference []*pg.Node) (outputs []Sketch) {
	for _, source := range sources {
		if len(reference) == 1 || last(reference[:len(reference)-1]) == source.name {
			outputs = append(outputs, source.outputs...)
		}
	}
	return outputs
}

func (s sketcher) aggregated(message protoreflect.Message) (found bool) {
	switch node := message.Interface().(type) {
	case *pg.Node:
		field := message.WhichOneof(message.Descriptor().Oneofs().Get(0))
		return field != nil && s.aggregated(message.Get(field).Message())
	case *pg.A_Const:
		return false
	case *pg.ColumnRef:
		return slices.Contains(outputsOf(s.sources, node.Fields), Sketch{last(node.Fields), true})
	case *pg.SubLink:
		return node.SubLinkType == pg.SubLinkType_EXPR_SUBLINK && slices.ContainsFunc(s.query(node.Subselect.GetSelectStmt()), func(o Sketch) bool { return o.Aggregated })
	case *pg.FuncCall:
		found = node.AggStar || node.AggDistinct || node.AggOrder != nil || node.AggFilter != nil || rule.IsBuiltInAggregate(last(node.Funcname))
	case *pg.JsonAggConstructor:
		return true
	case *pg.WindowDef: // rank() OVER (ORDER BY sum(x)) is not itself a sum
		return false
	}
	eachChild(message, func(child protoreflect.Message) { found = found || s.aggregated(child) })
	return found
}

// impliedName is what the server calls an output that has no AS, in the common cases.
func impliedName(value *pg.Node) string {
	switch {
	case value.GetColumnRef() != nil:
		return last(value.GetColumnRef().Fields)
	case value.GetFuncCall() != nil:
		return last(value.GetFuncCall().Funcname)
	case value.GetTypeCast() != nil:
		return impliedName(value.GetTypeCast().Arg)
	case value.GetCoalesceExpr() != nil:
		return "coalesce"
	}
	return "?column?"
}
