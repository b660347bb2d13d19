package why

import (
	"cmp"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// cellFinder plans the stored cells that a value is, for all rows that give it.
type cellFinder struct {
	*asking
	found []*storedColumn
	// outer holds, for each subquery and LATERAL on the way, the site that its outer columns belong to.
	outer []plan.Site
}

// storedColumn is a column of a table, with a query for its cells from each place that reads it.
type storedColumn struct {
	table, name string
	column      *rule.Column
	queries     []*rule.Query
}

type storedCell struct {
	row    rowName
	column string
	value  *string
}

func (w *asking) findCells(sel *plan.Selection, column int) {
	const named = 3 // by the summary
	finder := &cellFinder{asking: w}
	if finder.output(w.in.Query, column, sel); finder.found == nil {
		return
	}
	var cells []storedCell
	var rows []rowName
	batch := w.in.Batch(w.picked)
	for _, stored := range finder.found {
		counted := false
		batch.Queue(stored.page(w.limit(named)), func(row kept.Row) error {
			if !counted {
				w.answer.CellCount, counted = w.answer.CellCount+whole(row[0]), true
			}
			name := nameFrom(stored.table, row[1], len(derivation.NamedBy(stored.column.Source)), row[2:3])
			cells, rows = append(cells, storedCell{name, stored.name, sqltext.Fields(*row[3])[0]}), append(rows, name)
			return nil
		})
	}
	w.send(batch)
	slices.SortFunc(cells, func(a, b storedCell) int { return cmp.Or(compareNames(a.row, b.row), cmp.Compare(a.column, b.column)) })
	spell := numbering(rows)
	for _, cell := range cells {
		w.answer.Cells = append(w.answer.Cells, Cell{spell(cell.row), cell.column, cell.value})
	}
}

// limit is the request's, but at least what the summary needs. It is nil for no limit.
func (w *asking) limit(least int64) *rule.Expr {
	if w.Limit < 0 {
		return nil
	}
	return integer(max(w.Limit, least))
}

// page returns the count of all cells, and the first cells' name, identity and value.
func (s *storedColumn) page(limit *rule.Expr) *rule.Query {
	found := rule.Hide("found", unionAll(s.queries...))
	distinct := plan.RowsOf(found)
	distinct.Distinct = true
	cells := plan.Step("cells", distinct)
	q := selectFrom(cells)
	q.Add("total", scalar(selectFrom(cells), countOf(nil)))
	for _, c := range cells.Columns[:3] {
		q.Add(c.Name, c.Ref())
	}
	for _, c := range slices.Concat(cells.Columns[3:], cells.Columns[:2]) {
		q.Order = append(q.Order, rule.Sort{Expr: c.Ref()})
	}
	q.Limit = limit
	return q
}

func (f *cellFinder) output(q *rule.Query, i int, sel *plan.Selection) {
	e := q.Out[i].Expr
	switch q.Kind {
	case rule.Rule:
		f.at(f.descent.Rule(q, sel), e)
	case rule.Top:
		f.output(q.Input().Query, i, f.descent.Below(q, sel, i))
	case rule.Group:
		f.grouped(q, i, sel)
	case rule.Window:
		f.window(q, i, sel)
	case rule.SetOp, rule.Recursive, rule.Values:
		sel = f.descent.InBranches(q, sel)
		for _, branch := range givingBranches(q) {
			f.output(branch, i, sel)
		}
	}
}

// isExtreme reports whether an aggregate is the min or max of values that can be compared with it.
func isExtreme(q *rule.Query, output int) bool {
	c := shapeOf(place{q, output})
	return (c.kind == least || c.kind == greatest) && slices.Contains([]string{"min", "max"}, c.expr.Function) && q.Type(output).Comparable()
}

func (f *cellFinder) grouped(q *rule.Query, i int, sel *plan.Selection) {
	switch e := q.Out[i].Expr; {
	case e.Op == rule.Aggregate && isExtreme(q, i):
		f.at(f.descent.Extreme(q, sel, i), e.Args[0])
	case e.Op == rule.Aggregate:
	case q.Sets != nil && i < len(q.GroupBy):
		// A key that is rolled up is NULL, and no cell.
		site, source := f.descent.Result(q, sel)
		kept := site.Where(rule.Equals(source.Columns[len(q.GroupBy)+i].Ref(), integer(0)))
		f.at(f.descent.Group(q, kept.All(source)), e)
	default:
		f.at(f.descent.Group(q, sel), e)
	}
}

func (f *cellFinder) window(q *rule.Query, i int, sel *plan.Selection) {
	e, input := q.Out[i].Expr, q.Input().Query
	if e.Op != rule.WindowCall {
		f.output(input, i, f.descent.Below(q, sel, i))
		return
	}
	switch call := e.Args[0]; {
	case isExtreme(q, i):
		if site, c := f.descent.FrameExtreme(q, sel, i); c != nil {
			sel := site.All(c.Source)
			sel.Values = sel.Values[:len(input.Out)]
			f.output(input, c.Index, sel)
		}
	case slices.Contains(shifting, call.Function):
		found, notFound := f.descent.Shifted(q, sel, i)
		if argument := call.Args[0]; argument.Op == rule.Ref {
			f.output(input, argument.Column.Index, found)
		}
		if len(call.Args) == 3 && call.Args[2].Op == rule.Ref {
			f.output(input, call.Args[2].Column.Index, notFound)
		}
	}
}

func (f *cellFinder) at(site plan.Site, e *rule.Expr) {
	switch {
	case isMereCast(e):
		f.at(site, e.Args[0])
	case e.Op == rule.Cast:
		// A view's stored text spells out its casts. One that leaves the value as it reads still gives the cell.
		if arg := e.Args[0]; arg.Op != rule.Const {
			f.at(site.Where(rule.Operator(rule.CastTo(e, "text"), ` COLLATE "C" IS NOT DISTINCT FROM `, rule.CastTo(arg, "text"))), arg)
		}
	case e.Op == rule.Ref && e.Column.Index >= 0:
		f.column(site, e.Column)
	case isScalarSubquery(e):
		f.inside(site, e.Sub.Query, 0, site.IntoSubquery(e.Sub.Query))
	case e.Op == rule.Case:
		for i, arm := range e.Args {
			if i%2 == 1 || i == len(e.Args)-1 {
				f.at(site.Where(plan.Reaches(e, i)), arm)
			}
		}
	case e.Op == rule.Coalesce, len(e.Parts) > 0 && e.Parts[0] == "COALESCE(": // the second is the column of a USING
		for _, arm := range e.Args {
			given := rule.Operator(arm, " IS DISTINCT FROM NULL")
			f.at(site.Where(given), arm)
			site = site.Where(rule.Negate(given))
		}
	}
}

func (f *cellFinder) inside(site plan.Site, q *rule.Query, i int, sel *plan.Selection) {
	f.outer = append(f.outer, site)
	f.output(q, i, sel)
	f.outer = f.outer[:len(f.outer)-1]
}

func (f *cellFinder) column(site plan.Site, c *rule.Column) {
	switch source := c.Source; {
	case !site.Owns(source):
		f.outerColumn(site, c)
	case source.Self:
		f.in.Note("A value that a recursion hands on from one step to the next is not followed to its stored cell.")
	case source.Table == nil:
		f.inside(site, source.Query, c.Index, site.Into(c))
	default:
		f.add(site, c)
	}
}

// outerColumn goes back to the query that a column belongs to, with those of its rows that the site was reached for.
func (f *cellFinder) outerColumn(site plan.Site, c *rule.Column) {
	outer, last := f.outer, len(f.outer)-1
	f.outer = outer[:last:last]
	f.column(outer[last].Where(site.ReachedFrom(outer[last])), c)
	f.outer = outer
}

func (f *cellFinder) add(site plan.Site, c *rule.Column) {
	source := c.Source
	_, table := f.names.of(source)
	name := derivation.ColumnName(c)
	i := slices.IndexFunc(f.found, func(s *storedColumn) bool {
		return s.table == table && s.name == name && len(s.column.Source.Key()) == len(source.Key())
	})
	if i < 0 {
		i, f.found = len(f.found), append(f.found, &storedColumn{table: table, name: name, column: c})
	}
	id := rule.Typed(nil, "text")
	if source.Key() == nil && source.Address() != nil {
		id = plan.RowID(source)
	}
	// The value travels in a record, whose text is the type's own output. A cast to text may differ from that.
	exprs := []*rule.Expr{record(rule.Refs(derivation.NamedBy(source))), id, record([]*rule.Expr{c.Ref()})}
	f.found[i].queries = append(f.found[i].queries, site.Values(source, append(exprs, rule.Refs(source.Key())...)...))
}
