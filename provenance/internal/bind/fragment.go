package bind

import (
	pg "github.com/pganalyze/pg_query_go/v5"
	"google.golang.org/protobuf/proto"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Fragment is expressions that a user gave a question. They are parsed and printed again, so none of their text is pasted into SQL.
type Fragment struct {
	Tree *Tree
	// Columns holds the column that each expression is assigned to, if they are assignments.
	Columns []string

	nodes []*pg.Node
}

// ParseCondition returns nil unless the text is one expression and nothing more.
func ParseCondition(text string) *Fragment {
	tree, err := Parse("SELECT WHERE " + text)
	if err != nil || !tree.IsQuery() {
		return nil
	}
	alone := &pg.SelectStmt{WhereClause: tree.query.WhereClause, Op: pg.SetOperation_SETOP_NONE, LimitOption: pg.LimitOption_LIMIT_OPTION_DEFAULT}
	if !proto.Equal(alone, tree.query) {
		return nil
	}
	return &Fragment{Tree: tree, nodes: []*pg.Node{alone.WhereClause}}
}

// ParseAssignments returns nil unless the text is COLUMN = EXPRESSION, ... and nothing more.
func ParseAssignments(text string) *Fragment {
	sql := "UPDATE t SET " + text
	if _, err := Parse(sql); err != nil { // it checks the limits, and that there is one statement
		return nil
	}
	parsed, err := pg.Parse(sql)
	if err != nil {
		return nil
	}
	update := parsed.Stmts[0].Stmt.GetUpdateStmt()
	if !proto.Equal(update, &pg.UpdateStmt{Relation: update.Relation, TargetList: update.TargetList}) {
		return nil
	}
	f := &Fragment{Tree: &Tree{Text: sql}}
	for _, node := range update.TargetList {
		target := node.GetResTarget()
		value := target.Val
		if several := value.GetMultiAssignRef(); several != nil {
			values := several.Source.GetRowExpr().GetArgs()
			if len(values) != int(several.Ncolumns) {
				return nil
			}
			value = values[several.Colno-1]
		}
		if f.Tree.survey(value.ProtoReflect(), nil); f.Tree.Writes || target.Indirection != nil || value.GetSetToDefault() != nil {
			return nil
		}
		f.Columns, f.nodes = append(f.Columns, target.Name), append(f.nodes, value)
	}
	return f
}

// Bind resolves the expressions against the columns of one source, which also goes by the other names.
func (f *Fragment) Bind(text *Text, moment Moment, c *catalog.Catalog, source *rule.Source, otherNames ...string) []*rule.Expr {
	b := newBinder(text, moment, c)
	s := b.enter(&scope{text: text})
	s.items, s.sources = []item{itemOf(source)}, []*rule.Source{source}
	for _, name := range otherNames {
		other := itemOf(source)
		other.name, other.qualifiedOnly = name, true
		s.items = append(s.items, other)
	}
	exprs := b.exprs(f.nodes, s)
	probe := b.newQuery(rule.Rule, rule.Body{})
	for _, e := range exprs {
		if probe.Add("", e); s.aggregates || e.Has(rule.WindowCall) || e.Has(rule.SetReturning) {
			fault.Refuse("An aggregate, a window function or a function that returns several rows may stand only in a subquery there.")
		}
	}
	b.freezeStrings(probe, b.clock.copies)
	return exprs
}
