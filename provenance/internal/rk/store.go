// Package rk chooses, builds and reads the paper's RK, a result stored with some of its sources' keys,
// and PView, a result stored with all its sources' rows.
package rk

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Store describes a stored RK or PView. Its first columns are the frame's.
type Store struct {
	Source *rule.Source
	Eager  bool
	// Lookup lists the frame's columns that pick its rows, and Indexed those that the index covers.
	Lookup, Indexed []int
	// Carried is by occurrence path, which outlives a binding of the query.
	Carried map[string]*Carried
}

// Carried says where a store holds one table's columns.
type Carried struct {
	// Identity holds the positions of the table's key or address. In PView, Row holds those of its readable columns.
	Identity, Row []int
	// Certain is true if every derivation has a row of the table.
	Certain bool
	// Shape changes if the table's name, key or columns do.
	Shape []string
}

func shapeOf(source *rule.Source) []string {
	shape := []string{source.Table.SQL(), source.Table.Signature}
	for _, c := range slices.Concat(source.Identity(), source.Readable()) {
		shape = append(shape, c.Name, c.Type().Shown)
	}
	return shape
}

// Find returns where the store holds an occurrence, or nil.
func (s *Store) Find(o *plan.Occurrence) *Carried {
	if carried := s.Carried[o.Name()]; carried != nil && !o.IsView() && slices.Equal(carried.Shape, shapeOf(o.Source)) {
		return carried
	}
	return nil
}

// matching starts a query for the stored rows of the selected rows: the paper's RK′.
func (s *Store) matching(sel *plan.Selection) *rule.Query {
	narrowed := *sel
	narrowed.Values = slices.Clone(sel.Values)
	for i := range narrowed.Values {
		if !slices.Contains(s.Lookup, i) {
			narrowed.Values[i] = plan.Value{}
		}
	}
	return narrowed.Join(s.Source)
}

// present is matching for the rows that have a row of a table, with that row's identity as outputs.
func (s *Store) present(sel *plan.Selection, carried *Carried) *rule.Query {
	q := s.matching(sel)
	for _, c := range s.Source.Pick(carried.Identity) {
		q.Add(c.Name, c.Ref())
		if !c.NotNull {
			q.Where = append(q.Where, rule.Operator(c.Ref(), c.Type().NullTest(false)))
		}
	}
	return q
}

// Retrieve looks up a table that the store carries: the paper's Case 1 in RK, or its rows in PView.
func (s *Store) Retrieve(sel *plan.Selection, o *plan.Occurrence) *plan.Retrieval {
	carried := s.Find(o)
	keys := s.present(sel, carried)
	if s.Eager {
		keys.DistinctOn, keys.Out = keys.Exprs(), nil
		for i, c := range o.Source.Readable() {
			keys.Add(c.Name, s.Source.Columns[carried.Row[i]].Ref())
		}
		return &plan.Retrieval{Occurrence: o, Rows: keys, Copied: true, Most: -1}
	}
	found := *keys
	found.Distinct = true
	key := o.Source.Key()
	return &plan.Retrieval{Occurrence: o, Rows: plan.RowsOf(o.Source, plan.In(key, keys)), Found: &found, By: key, Most: -1, Trail: []*plan.Stage{{Joins: 1}}}
}

// Extend returns the selection as RK′, with the stored keys beside the selected values, for the paper's Case 2.
func (s *Store) Extend(picked *plan.Picked, selected *plan.Selection, tree *plan.Tree) *plan.Selection {
	q := s.matching(selected)
	q.Distinct = true
	for i, c := range s.Source.Columns {
		if i < len(picked.Names) && picked.AsText(i) {
			q.Add(c.Name, rule.CastTo(c.Ref(), "text"))
		} else {
			q.Add(c.Name, c.Ref())
		}
	}
	if selected.Tag != nil {
		q.Add("row_number", selected.Tag)
	}
	rel := plan.Step("selected_keys", q)
	sel := picked.Over(rel, false)
	if selected.Tag != nil {
		sel.Tag = rel.Columns[len(s.Source.Columns)].Ref()
	}
	sel.Stored = map[*rule.Column]plan.Value{}
	for _, o := range tree.Tables() {
		if carried := s.Find(o); carried != nil {
			storeKey(sel, o, rel.Pick(carried.Identity))
		}
	}
	return sel
}

func storeKey(sel *plan.Selection, o *plan.Occurrence, values []*rule.Column) {
	for i, c := range o.Source.Key() {
		sel.Stored[c] = plan.Value{Expr: values[i].Ref(), Varies: true, Strict: true}
	}
}

// Differs returns a query with a row unless the store has, for the picked rows, just what it would if it were built now.
func (s *Store) Differs(in *inquiry.Inquiry, picked *plan.Picked) *rule.Query {
	tables := plan.Without(in.Tree.Tables(), func(o *plan.Occurrence) bool { return s.Find(o) == nil })
	fresh := (&Result{Inquiry: in, Picked: picked, Rel: plan.Step("result", picked.Numbered(0)), Widths: make([]int, len(picked.Names))}).Design(tables, false)
	texts := func(name string, q rule.Query, columns []*rule.Expr, of *Store) *rule.Query {
		positions := slices.Clone(s.Lookup)
		for _, o := range tables {
			if carried := of.Carried[o.Name()]; carried != nil {
				positions = append(positions, carried.Identity...)
			}
		}
		var fields []*rule.Expr
		for _, i := range positions {
			fields = append(fields, columns[i])
		}
		q.Out = nil
		q.Add("keys", rule.Call("ROW(", fields, ")::text"))
		return plan.RowsOf(plan.Step(name, &q))
	}
	then := texts("stored_keys", *s.matching(picked.Selection(true)), rule.Refs(s.Source.Columns), s)
	now := texts("current_keys", *fresh.Query, fresh.Query.Exprs(), fresh.Store)
	combine := func(operator string, branches ...*rule.Query) *rule.Query {
		return &rule.Query{Kind: rule.SetOp, Operator: operator, Generated: true, Branches: branches, Out: []*rule.Output{{Name: "keys"}}}
	}
	return combine("UNION", combine("EXCEPT", then, now), combine("EXCEPT", now, then))
}
