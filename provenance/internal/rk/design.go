package rk

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Result is a frame as the server is given it: the paper's R.
type Result struct {
	*inquiry.Inquiry
	Picked *plan.Picked
	// Rel has the frame's distinct rows, as it showed them, and last a number for each.
	Rel  *rule.Source
	Rows float64
	// Staged names the temporary table that Rel reads, if any.
	Staged string
	// Widths holds the length of each column's longest value.
	Widths []int
	// First gives, for each row that repeats an earlier one, the number of that one.
	First map[int64]int64
	// KeysHold is true if the query's keys are known to be those that held when the frame was computed.
	KeysHold bool
}

// Selection selects all the rows, each tagged with its number.
func (r *Result) Selection(constants bool) *plan.Selection {
	sel := r.Picked.Over(r.Rel, constants)
	sel.Tag, sel.OwnTag = r.Rel.Columns[len(r.Picked.Names)].Ref(), true
	return sel
}

// Design is a store that is not built yet.
type Design struct {
	*Store
	// Query returns its rows. Some may repeat, unless identities, which tell them apart, is nil.
	Query      *rule.Query
	identities []*rule.Expr
	// Added lists the tables that needed a column of their own.
	Added []*plan.Occurrence
}

// Design lays out a store that carries the given tables: their keys, or if eager their whole rows.
func (r *Result) Design(tables []*plan.Occurrence, eager bool) *Design {
	d := &Design{Store: &Store{Source: &rule.Source{Alias: "rk", Table: &rule.Table{Server: r.Query.FindServer()}}, Eager: eager, Carried: map[string]*Carried{}}}
	d.Query = &rule.Query{Generated: true, Body: rule.From(r.Rel)}
	for i, name := range r.Picked.Names {
		e, typ := r.Picked.Restored(i, r.Rel.Columns[i].Ref())
		if r.Picked.AsText(i) && typ.Comparable() {
			e, typ = r.Rel.Columns[i].Ref(), rule.Type{Name: "text", Shown: "text"} // reading it back might change it
		}
		d.add(name, e, typ)
	}
	d.Lookup, d.Indexed = r.lookup()

	wanted := map[*rule.Source][]*rule.Column{}
	for _, o := range tables {
		if wanted[o.Source] = o.Source.Identity(); eager {
			wanted[o.Source] = append(wanted[o.Source], slices.DeleteFunc(o.Source.Readable(), func(c *rule.Column) bool {
				return slices.Contains(o.Source.Identity(), c)
			})...)
		}
	}
	sel := r.Selection(true)
	links := r.Tree.Link(sel, wanted, r.Options(plan.Auto))
	for _, o := range tables {
		if _, contributes := links.Values[o.Source.Identity()[0]]; contributes {
			d.carry(o, wanted[o.Source], links)
		}
	}
	if len(d.Added) > 0 {
		links.JoinTo(d.Query, sel.Tag)
		if d.identities = append(d.identities, sel.Tag); links.Distinct {
			d.identities = nil
		}
	}
	for i, name := range sqltext.Storable(d.Query.Names()) {
		d.Source.Columns[i].Name, d.Query.Out[i].Name = name, name
		d.Source.Table.Columns = append(d.Source.Table.Columns, name)
	}
	return d
}

// Rows returns the store's rows, or some more than most if there are too many. Removing repeats reads all
// its input first, so that input is bounded too, and counts as too many if it reaches the bound.
func (d *Design) Rows(most int64) *rule.Query {
	q := *d.Query
	q.Limit = rule.Constant(strconv.FormatInt(most+1, 10), "integer")
	if d.identities == nil {
		return &q
	}
	bound := strconv.FormatInt(joinBound(most), 10)
	repeated := q
	repeated.Out, repeated.Limit = slices.Clone(q.Out), rule.Constant(bound, "integer")
	for _, identity := range d.identities {
		repeated.Add("identity", identity)
	}
	source := rule.Hide("repeated", &repeated)
	distinct := plan.RowsOf(source)
	distinct.Out, distinct.Limit = distinct.Out[:len(q.Out)], q.Limit
	distinct.DistinctOn = append(rule.Refs(source.Columns[len(q.Out):]), rule.Call("CASE WHEN count(*) OVER () = "+bound+" THEN row_number() OVER () END"))
	return distinct
}

// joinBound is the most rows that a join may have on the way to so many stored ones.
func joinBound(most int64) int64 {
	const least = 1_000_000
	return max(2*most, least)
}

func (d *Design) add(name string, e *rule.Expr, typ rule.Type) int {
	d.Source.AddColumn(name, typ)
	return d.Query.Add(name, e)
}

// carry adds a table's columns. A key column that equals one of the frame's is not stored twice,
// but one must stay to show whether a derivation uses the table at all.
func (d *Design) carry(o *plan.Occurrence, columns []*rule.Column, links *plan.Links) {
	identity := o.Source.Identity()
	carried, position, before := &Carried{Shape: shapeOf(o.Source), Certain: links.Certain[o.Source]}, map[*rule.Column]int{}, len(d.Query.Out)
	for i, c := range columns {
		value := links.Values[c]
		mustStay := d.Eager || i == len(identity)-1 && len(d.Query.Out) == before && !links.Certain[o.Source]
		if value.Origin > 0 && !mustStay && d.Source.Columns[value.Origin-1].Type().Joinable(c.Type()) {
			position[c] = value.Origin - 1
			continue
		}
		name := c.Name
		if c.Index < 0 || slices.Contains(d.Query.Names(), name) {
			name = o.Source.Alias + "_" + name
		}
		position[c] = d.add(name, value.Expr, c.Type())
		if i < len(identity) {
			d.Source.Columns[position[c]].NotNull = links.Certain[o.Source]
			d.identities = append(d.identities, value.Expr)
		}
	}
	for _, c := range identity {
		carried.Identity = append(carried.Identity, position[c])
	}
	for _, c := range o.Source.Readable() {
		carried.Row = append(carried.Row, position[c])
	}
	if d.Carried[o.Name()] = carried; len(d.Query.Out) > before {
		d.Added = append(d.Added, o)
	}
}

// lookup returns the columns that tell the frame's rows apart, and as many of them as fit in a btree entry.
func (r *Result) lookup() (lookup, indexed []int) {
	lookup = rule.Indexes(len(r.Picked.Names))
	for _, key := range deps.Keys(r.Tree.Root) {
		if len(key) > 0 && !slices.ContainsFunc(key, r.Picked.AsText) && r.KeysHold {
			lookup = key
			break
		}
	}
	const mostColumns, mostBytes = 8, 600
	bytes := 0
	for _, i := range lookup {
		if !r.Picked.AsText(i) && len(indexed) < mostColumns && bytes+r.Widths[i] <= mostBytes {
			indexed, bytes = append(indexed, i), bytes+r.Widths[i]
		}
	}
	return lookup, indexed
}
