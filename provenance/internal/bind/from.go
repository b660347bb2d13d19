package bind

import (
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// from binds a FROM list, and leaves its names in the scope.
func (b *binder) from(nodes []*pg.Node, s *scope) rule.Body {
	var body rule.Body
	for _, node := range nodes {
		part, items := b.fromItem(node, s)
		body, s.items = concat(body, part), slices.Concat(s.items, items)
	}
	return body
}

func concat(left, right rule.Body) rule.Body {
	return rule.Body{Items: slices.Concat(left.Items, right.Items), Where: slices.Concat(left.Where, right.Where)}
}

// fromItem binds one item. The scope holds what a LATERAL there would see.
func (b *binder) fromItem(node *pg.Node, s *scope) (rule.Body, []item) {
	var source *rule.Source
	var alias *pg.Alias
	var where []*rule.Expr
	switch n := node.Node.(type) {
	case *pg.Node_JoinExpr:
		return b.join(n.JoinExpr, s)
	case *pg.Node_RangeVar:
		source, alias = b.relation(n.RangeVar, s), n.RangeVar.Alias
	case *pg.Node_RangeTableSample:
		name := n.RangeTableSample.Relation.GetRangeVar()
		source, alias = b.relation(name, s), name.Alias
		where = b.sample(n.RangeTableSample, source, s.seeing(nil))
	case *pg.Node_RangeSubselect:
		visible, statement := s, n.RangeSubselect.Subquery.GetSelectStmt()
		if !n.RangeSubselect.Lateral {
			visible = s.seeing(nil)
		}
		source, alias = rule.Over("unnamed_subquery", b.query(statement, visible)), n.RangeSubselect.Alias
		source.Location = location(statement)
	case *pg.Node_RangeFunction:
		alias = n.RangeFunction.Alias
		source = b.function(b.functionCall(n.RangeFunction, s), alias, functionName(n.RangeFunction))
	case *pg.Node_RangeTableFunc:
		alias = n.RangeTableFunc.Alias
		source = b.function(b.xmlTable(n.RangeTableFunc, s), alias, "xmltable")
	default:
		fault.Refuse("%s in FROM cannot be traced.", kindOf(node))
	}
	b.countSource()
	if q := source.Query; q != nil && b.recursions == 0 && len(q.Free()) == 0 {
		q.Closed = true
	}
	if alias != nil {
		source.Alias = alias.Aliasname
		for i, name := range words(alias.Colnames) {
			source.Columns[min(i, len(source.Columns)-1)].Name = name
		}
	}
	s.sources = append(s.sources, source)
	body := rule.From(source)
	body.Where = where
	it := itemOf(source)
	for _, c := range s.ctes {
		// The server's * has the columns of SEARCH and CYCLE only in the SELECT that the WITH belongs to.
		if c.definition == source.Definition && c.scope.level != s.level {
			for i := len(it.columns) - c.added(); i < len(it.columns); i++ {
				it.columns[i].unlisted = true
			}
		}
	}
	return body, []item{it}
}

// location is an offset within a subquery's text.
func location(statement *pg.SelectStmt) int {
	for statement.Larg != nil {
		statement = statement.Larg
	}
	if len(statement.TargetList) > 0 {
		return int(statement.TargetList[0].GetResTarget().Location)
	}
	return 0
}

// sample returns a volatile condition in place of a sample that cannot be drawn again.
func (b *binder) sample(sample *pg.RangeTableSample, source *rule.Source, s *scope) []*rule.Expr {
	if sample.Repeatable == nil {
		b.rewritten++
		return unrepeatable("TABLESAMPLE, which draws other rows on each run. Add REPEATABLE (1).")
	}
	source.Sample = rule.Call("TABLESAMPLE "+sqltext.Names(words(sample.Method), ".")+" (", b.exprs(sample.Args, s),
		") REPEATABLE (", b.expr(sample.Repeatable, s), ")")
	return nil
}

func functionName(from *pg.RangeFunction) string {
	name, _ := columnName(from.Functions[0].GetList().Items[0])
	return name
}

// functionCall writes the function of a FROM item, with any column definitions inside ROWS FROM.
func (b *binder) functionCall(from *pg.RangeFunction, s *scope) *rule.Expr {
	var calls []*rule.Expr
	rowsFrom := from.IsRowsfrom
	for _, function := range from.Functions {
		pair := function.GetList().Items
		call := b.expr(pair[0], s)
		if pair[0].GetFuncCall() == nil && call.Op == rule.Cast {
			volatile := call.Volatile
			call = verbatim(rule.Call("CAST(", call.Args[0], " AS "+call.TypeName+")"))
			call.Volatile = volatile
		}
		if definitions := slices.Concat(pair[1].GetList().GetItems(), from.Coldeflist); len(definitions) > 0 {
			var columns []*rule.Expr
			for _, node := range definitions {
				column := node.GetColumnDef()
				definition := sqltext.Name(column.Colname) + " " + b.typeName(column.TypeName, s)
				collation := sqltext.Names(words(column.CollClause.GetCollname()), ".")
				if collation != "" {
					definition += " COLLATE " + collation
				}
				columns = append(columns, verbatim(rule.Call(definition)))
				columns[len(columns)-1].Collation = collation
			}
			call, rowsFrom = rule.Call(call, " AS (", columns, ")"), true
		}
		calls = append(calls, call)
	}
	call := calls[0]
	if rowsFrom {
		call = rule.Call("ROWS FROM (", calls, ")")
	}
	if from.Ordinality {
		call = rule.Call(call, " WITH ORDINALITY")
	}
	return call
}

// function makes a source of a call, whose columns only the server knows.
func (b *binder) function(call *rule.Expr, alias *pg.Alias, name string) *rule.Source {
	if alias != nil {
		name = alias.Aliasname
	}
	q := b.newQuery(rule.Function, rule.Body{})
	q.Call = call
	names, types := b.describeSQL(printer.Shape(q) + " AS " + sqltext.Name(name))
	for _, column := range names {
		q.Add(column, nil)
	}
	q.Expect(types)
	return rule.Hide(name, q.Seal())
}

func (b *binder) join(join *pg.JoinExpr, s *scope) (rule.Body, []item) {
	left, leftItems := b.fromItem(join.Larg, s)
	right, rightItems := b.fromItem(join.Rarg, s.seeing(slices.Concat(s.items, leftItems)))
	items := slices.Concat(leftItems, rightItems)
	merged, rest, on := b.using(join, offered(leftItems), offered(rightItems), s)
	if join.Quals != nil {
		on = b.condition(join.Quals, s.seeing(items)).Conjuncts()
	}

	sources := slices.Concat(left.Sources(), right.Sources())
	joined := item{columns: slices.Concat(merged, rest), joins: sources}
	for i := range items {
		items[i].qualifiedOnly = true
	}
	if join.JoinUsingAlias != nil {
		items = append(items, item{name: join.JoinUsingAlias.Aliasname, columns: merged, joins: sources, qualifiedOnly: true})
	}
	if join.Alias != nil {
		items, joined.name = nil, join.Alias.Aliasname
		for i, name := range words(join.Alias.Colnames) {
			joined.columns[i].name = name
		}
	}
	return joinBodies(join.Jointype, left, right, on), append(items, joined)
}

func joinBodies(kind pg.JoinType, left, right rule.Body, on []*rule.Expr) rule.Body {
	switch kind {
	case pg.JoinType_JOIN_RIGHT:
		return joinBodies(pg.JoinType_JOIN_LEFT, right, left, on)
	case pg.JoinType_JOIN_LEFT:
		optional := concat(right, rule.Body{Where: on})
		return concat(left, rule.Body{Items: []*rule.Item{{Optional: &optional}}})
	case pg.JoinType_JOIN_FULL:
		return rule.Body{Items: []*rule.Item{{Left: &left, Right: &right, On: on}}}
	}
	return concat(concat(left, right), rule.Body{Where: on})
}

// using merges the columns that USING or NATURAL names.
func (b *binder) using(join *pg.JoinExpr, left, right []named, s *scope) (merged, rest []named, on []*rule.Expr) {
	names := words(join.UsingClause)
	for _, column := range left {
		if join.IsNatural && find(right, column.name) >= 0 {
			names = append(names, column.name)
		}
	}
	for _, name := range names {
		if find(left, name) < 0 || find(right, name) < 0 {
			fault.Throw(fault.New(fault.Stale, "The query joins on %s, which is not a column now. Run the cell again.", name))
		}
		first, second := left[find(left, name)].expr, right[find(right, name)].expr
		on = append(on, b.binary(nil, first, second, s))
		if join.Jointype == pg.JoinType_JOIN_RIGHT {
			first, second = second, first
		}
		merged = append(merged, named{name: name, expr: mergedColumn(join.Jointype, first, second)})
	}
	rest = slices.DeleteFunc(slices.Concat(left, right), func(column named) bool { return slices.Contains(names, column.name) })
	return merged, rest, on
}

// mergedColumn follows the server: the column that already has the common type, where the join allows it.
func mergedColumn(kind pg.JoinType, first, second *rule.Expr) *rule.Expr {
	either := rule.Call("COALESCE(", first, ", ", second, ")")
	if kind == pg.JoinType_JOIN_FULL || first.Op != rule.Ref || second.Op != rule.Ref {
		return either
	}
	a, b := first.Column.Type(), second.Column.Type()
	widths := []string{"smallint", "integer", "bigint", "numeric"}
	widthA, widthB := slices.Index(widths, a.Name), slices.Index(widths, b.Name)
	switch {
	case a.OID == b.OID, a.Family == "text" && b.Family == "text", widthA > widthB && widthB >= 0:
		return first
	case kind == pg.JoinType_JOIN_INNER && widthB > widthA && widthA >= 0 && !b.Loose:
		return second
	}
	return either
}
