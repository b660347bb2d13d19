package rk

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// fill builds the table, if there is one, and the kernel's lists.
//
// Beside a table there are lists too. They hold the keys of the tables that stand apart, and a copy of the table's,
// with those that its keys fix. The copies give auto its counts and first rows, and add nothing to the rows that are reported.
func (b *build) fill(store *Stored, tables []*plan.Occurrence, table *rule.Table) {
	r := b.result
	fixed := b.fixedBy(tables)
	if !b.onServer {
		b.progress("Listing the keys")
		b.report.SQL, b.report.Columns = b.list(store.lists, b.plain(slices.Concat(tables, fixed))), listColumns
		b.report.Bytes = store.lists.spool.size()
		return
	}
	b.createTable(store, tables, table)
	inTable := b.report.Count
	apart := b.plain(plan.Without(tables, func(o *plan.Occurrence) bool { return !b.chooser.isApart(o) }))
	if sql := b.list(store.lists, apart); sql != "" {
		b.report.SQL += "\n" + sql + ";"
		b.Note("The keys of %s go with every row alike, so the kernel keeps them once, beside the table: %d of the rows counted here.",
			strings.Join(apart.names(), ", "), b.report.Count-inTable)
	}
	copies := planned{copied: true}
	for _, o := range plan.Without(tables, b.chooser.isApart) {
		if carried := store.Table.Find(o); carried != nil && o.Source.Table.Stored && r.listable(o) {
			rows := store.Table.present(r.Selection(true), carried)
			rows.Distinct, rows.Out = true, append([]*rule.Output{{Name: "row_number", Expr: r.Selection(true).Tag}}, rows.Out...)
			copies.listings = append(copies.listings, &plan.Listing{Occurrence: o, Rows: rows})
		} else if carried != nil && !b.Eager {
			fixed = append(fixed, o)
		}
	}
	// These read the user's tables again, which must be as the table's build saw them.
	if b.Now.OneSnapshot {
		copies.listings = append(copies.listings, r.listings(store.Table.Extend(r.Picked, r.Selection(true), b.Tree), fixed, false).listings...)
	}
	b.list(store.lists, copies)
}

// rehearse reports what fill would store.
func (b *build) rehearse(tables []*plan.Occurrence, table *rule.Table) {
	if b.onServer {
		b.design(tables, table)
		return
	}
	batch := b.Batch(nil)
	for _, listing := range b.plain(tables).listings {
		batch.QueueShaped(shaped(batch.Len(), listing), nil)
	}
	b.report.SQL, b.report.Columns = batch.SQL(), listColumns
}

var listColumns = []kept.Column{{Name: "table", Type: "text"}, {Name: "row", Type: "bigint", Numeric: true}, {Name: "key", Type: "text"}}

// fixedBy returns the other tables that have at most one row for each row of RK. Under model=planner each is weighed by itself.
func (b *build) fixedBy(tables []*plan.Occurrence) []*plan.Occurrence {
	if b.Eager || !b.onServer && b.Model == PlannerModel {
		return nil
	}
	fixed := b.result.fixed(plan.Without(tables, b.chooser.isApart))
	return plan.Without(b.Tree.Tables(), func(o *plan.Occurrence) bool { return slices.Contains(tables, o) || !fixed[o.Source] })
}

// planned is the queries for some lists.
type planned struct {
	listings []*plan.Listing
	outcome  plan.Outcome
	eager    bool
	// copied means that they come from the table, and so are within the budget.
	copied bool
}

func (p planned) names() (names []string) {
	for _, listing := range p.listings {
		names = append(names, listing.Name())
	}
	return names
}

func (b *build) plain(tables []*plan.Occurrence) planned {
	return b.result.listings(b.result.Selection(true), tables, b.Eager)
}

// listings plans the lists of those of the tables that can have one.
func (r *Result) listings(sel *plan.Selection, tables []*plan.Occurrence, eager bool) planned {
	options := r.Options(plan.Auto)
	tables = plan.Without(r.Tree.Tables(), func(o *plan.Occurrence) bool { return !slices.Contains(tables, o) || !r.listable(o) })
	listings, outcome := r.Tree.List(sel, tables, options, func(source *rule.Source) []*rule.Expr { return formOf(source, eager).entry(source) })
	cannotRun := func(listing *plan.Listing) bool {
		if listing.Rows == nil {
			return true
		}
		_, runs := r.Print(listing.Rows)
		return !runs
	}
	if r.Query.Volatility() == "" {
		cannotRun = func(listing *plan.Listing) bool { return listing.Rows == nil }
	}
	return planned{listings: slices.DeleteFunc(listings, cannotRun), outcome: outcome, eager: eager}
}

// listable reports whether a table's rows have an identity whose text leads back to them.
func (r *Result) listable(o *plan.Occurrence) bool {
	key := *r.Picked
	key.Types = nil
	for _, c := range o.Source.Identity() {
		key.Types = append(key.Types, c.Type())
	}
	return key.Types != nil && !slices.ContainsFunc(rule.Indexes(len(key.Types)), key.AsText)
}

// shaped is a listing as a part of a batch.
func shaped(number int, listing *plan.Listing) *rule.Query {
	listed := rule.Hide("listed", listing.Rows)
	q := &rule.Query{Generated: true, Body: rule.From(listed)}
	q.Add("part", rule.Constant(strconv.Itoa(number), "integer"))
	q.Add("row_number", rule.CastTo(listed.Columns[0].Ref(), "bigint"))
	q.Add("key", rule.Call("ROW(", rule.Refs(listed.Columns[1:]), ")::text"))
	return q
}

// list runs the queries for some lists in one statement, which it returns.
func (b *build) list(into *lists, p planned) string {
	if b.result.Rows == 0 {
		return ""
	}
	batch, budget := b.Batch(b.result.toCheck()), b.budget()
	batch.CheckWith(p.outcome)
	var queries []*rule.Query
	for _, listing := range p.listings {
		to := &list{form: formOf(listing.Source, p.eager), shape: shapeOf(listing.Source), shared: listing.Shared, open: map[int64]*gathered{}}
		name := listing.Name()
		into.byTable[name], queries = to, append(queries, listing.Rows)
		batch.QueueShaped(shaped(batch.Len(), listing), func(number, entry *string) error {
			if !p.copied {
				if b.report.Count++; b.report.Count > budget {
					return errTooMany
				}
			}
			if !b.onServer && len(b.report.Preview) < b.Preview {
				b.report.Preview = append(b.report.Preview, kept.Row{&name, number, entry})
			}
			var tag int64
			if number != nil {
				tag, _ = strconv.ParseInt(*number, 10, 64)
			}
			return into.add(to, tag, *entry)
		})
	}
	if !p.copied {
		plan.Bound(joinBound(budget), queries...)
	}
	sql := batch.Run()
	fault.Check(into.finish())
	if queries == nil {
		return ""
	}
	return sql
}

// toCheck is the rows that must still be in the result, or nil.
func (r *Result) toCheck() *plan.Picked {
	if r.Rows == 0 {
		return nil
	}
	return r.Picked
}
