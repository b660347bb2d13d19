package derive

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// deletion is the rows that without= names.
type deletion struct {
	names []*deletedName
	// rerun is set where the polynomial does not decide, because values would change or the query may tell equal
	// values apart. It finds the positions in gone.
	rerun *rule.Query
	gone  map[int]bool
}

// deletedName is one name, with the identities of the rows that it means.
type deletedName struct {
	derivation.Name
	source *rule.Source
	ids    []string
}

func (d *deriving) planDeletion() *deletion {
	del := &deletion{gone: map[int]bool{}}
	if d.Without == "" {
		return del
	}
	names, ok := derivation.ParseNames(d.Without)
	if !ok {
		fault.Throw(fault.New(fault.Usage, "without= takes rows by the names that semantics=how gives them, "+
			"as in without=orders(o1) or without=[orders(o1), lineitem(o1,l2)]; not %.200s.", d.Without))
	}
	for _, name := range names {
		deleted := &deletedName{Name: name, source: d.table("without", name.Table)}
		d.requireRow(deleted)
		del.names = append(del.names, deleted)
	}
	if d.graph.Aggregates || d.graph.Windows || d.graph.Loose || !d.graph.Decides() {
		del.rerun = d.rerunWithout(del)
	}
	return del
}

// requireRow tells a mistyped name from a row that merely takes no part.
func (d *deriving) requireRow(name *deletedName) {
	var columns []string
	for _, c := range derivation.NamedBy(name.source) {
		columns = append(columns, derivation.ColumnName(c))
	}
	var rows []kept.Row
	if len(columns) == len(name.Values) {
		err := d.Work.Aside(server.Collect(new(printer.Printer).Statement(name.query()), &rows))
		if !strings.HasPrefix(server.Code(err), "22") {
			fault.Check(err)
		}
	}
	if len(rows) < max(name.Duplicate, 1) {
		fault.Throw(fault.New(fault.Usage, "There is no row %.200s to delete. That table's rows are named as %s(%s).",
			name.Text, name.Table, strings.Join(columns, ",")))
	}
}

// query finds the identities of the rows with the name's values: the one with its number, or all.
func (n *deletedName) query() *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(n.source)}
	columns := derivation.NamedBy(n.source)
	for i, c := range columns {
		switch value := rule.Typed(n.Values[i], c.Type().Name); {
		case n.source.Key() != nil:
			q.Where = append(q.Where, rule.Equals(c.Ref(), value))
		default: // 1.0 and 1.00 have different names
			q.Where = append(q.Where, rule.Operator(rule.CastTo(c.Ref(), "text"), " IS NOT DISTINCT FROM ", rule.CastTo(value, "text")))
		}
	}
	q.Add("id", identityOf(n.source))
	return q
}

func identityOf(source *rule.Source) *rule.Expr {
	if id := plan.RowID(source); id != nil {
		return id
	}
	return plan.Record(source)
}

// queue adds the deletion's queries, which must see the same rows as the derivations.
func (del *deletion) queue(batch *inquiry.Batch) {
	for _, name := range del.names {
		batch.Queue(name.query(), func(row kept.Row) error { name.ids = append(name.ids, *row[0]); return nil })
	}
	if del.rerun != nil {
		batch.Queue(del.rerun, func(row kept.Row) error {
			position, err := strconv.Atoi(*row[0])
			del.gone[position] = true
			return err
		})
	}
}

// rows returns the deleted rows that the graph reads.
func (del *deletion) rows(graph *derivation.Graph) map[*derivation.Row]bool {
	rows := map[*derivation.Row]bool{}
	for _, name := range del.names {
		slices.SortFunc(name.ids, derivation.CompareIDs)
		for i, id := range name.ids {
			if row := graph.Find(name.source, id, i+1); row != nil && (name.Duplicate == 0 || name.Duplicate == i+1) {
				rows[row] = true
			}
		}
	}
	return rows
}

// rerunWithout writes a query for the picked rows that the result lacks once the named rows are left out of every table.
func (d *deriving) rerunWithout(del *deletion) *rule.Query {
	private, sel := d.filtered(del.spares), d.picked.Tagged()
	missing := plan.NewTree(private).Missing(sel, false)
	missing.Limit, missing.Out = nil, nil
	missing.Add("position", sel.Tag)
	return missing
}

// filtered returns a copy of the query that reads only the rows of each table that meet some conditions.
func (d *deriving) filtered(conditions func(table *rule.Source) []*rule.Expr) *rule.Query {
	private := d.Private(nil)
	var queries []*rule.Query
	private.Walk(func(q *rule.Query) { queries = append(queries, q) })
	var filter func(*rule.Body)
	filter = func(body *rule.Body) {
		for _, item := range body.Items {
			for _, side := range item.Sides() {
				filter(side)
			}
			if item.Source != nil && item.Source.Table != nil {
				body.Where = append(slices.Clip(body.Where), conditions(item.Source)...)
			}
		}
	}
	for _, q := range queries {
		filter(&q.Body)
		q.Closed = false // a condition may read an outer column
	}
	return private
}

// spares returns the conditions for a table's row not being deleted.
func (del *deletion) spares(table *rule.Source) (conditions []*rule.Expr) {
	for _, name := range del.names {
		if mayShareRows(table, name.source) {
			conditions = append(conditions, rule.Negate(rule.Nested(rule.Any, name.identities(), identityOf(table))))
		}
	}
	return conditions
}

// mayShareRows reports whether the identities of one table's rows mean the same in another, as in a parent and its child.
func mayShareRows(a, b *rule.Source) bool {
	return a.Table.SQL() == b.Table.SQL() || a.Address() != nil && b.Address() != nil
}

// identities is query for the server to use: only the row with the name's number.
func (n *deletedName) identities() *rule.Query {
	q := n.query()
	if n.Duplicate == 0 {
		return q
	}
	if plan.RowID(n.source) == nil {
		fault.Refuse("The equal rows of %s cannot be told apart, so the query can only be run without them all; leave out the #%d.", n.Table, n.Duplicate)
	}
	id := q.Out[0].Expr
	q.Order = []rule.Sort{{Expr: rule.Call("length(", id, ")")}, {Expr: rule.Operator(id, ` COLLATE "C"`)}}
	q.Offset, q.Limit = rule.Constant(strconv.Itoa(n.Duplicate-1), "integer"), rule.Constant("1", "integer")
	return q
}
