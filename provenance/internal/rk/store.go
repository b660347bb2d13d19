// Package rk chooses, builds and reads the paper's RK, a result stored with some of its sources' keys,
// and PView, a result stored with all its sources' rows.
package rk

import (
	"slices"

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
	// Once is true if each of the table's rows is stored once for a row of the frame.
	Once bool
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
		return &plan.Retrieval{Occurrence: o, Rows: keys}
	}
	found := *keys
	found.Distinct = !carried.Once || sel.Rel != nil || len(sel.Values) == 0
	key := o.Source.Key()
	return &plan.Retrieval{Occurrence: o, Rows: plan.RowsOf(o.Source, plan.In(key, keys)), Found: &found, By: key,
		Cheap: !found.Distinct, Trail: []*plan.Stage{{Joins: 1}}}
}

// Changed returns a query with a row if a stored key's row is gone, or was written by a transaction from xmin on.
// It returns nil if that cannot be told, as where a partition could have been swapped for an older table.
func (s *Store) Changed(sel *plan.Selection, o *plan.Occurrence, xmin string) *rule.Query {
	if !o.Source.Table.Stored || o.Source.Table.Inherited {
		return nil
	}
	keys := s.present(sel, s.Find(o))
	same := &rule.Query{Generated: true, Body: rule.From(o.Source)}
	for i, c := range o.Source.Key() {
		same.Where = append(same.Where, rule.Equals(c.Ref(), keys.Out[i].Expr))
	}
	age := rule.Call("pg_catalog.age(", o.Source.System("xmin").Ref(), ")")
	same.Where = append(same.Where, rule.Operator(age, " > ", rule.Call("pg_catalog.age(", rule.Typed(&xmin, "xid"), ")")))
	keys.Where = append(keys.Where, rule.Negate(rule.Nested(rule.Exists, same)))
	return keys
}

// Extend returns the selection as RK′, with the stored keys beside the selected values, for the paper's Case 2.
func (s *Store) Extend(picked *plan.Picked, tree *plan.Tree, constants bool) *plan.Selection {
	q := s.matching(picked.Selection(true))
	q.Distinct = true
	for i, c := range s.Source.Columns {
		if i < len(picked.Names) && picked.AsText(i) {
			q.Add(c.Name, rule.CastTo(c.Ref(), "text"))
		} else {
			q.Add(c.Name, c.Ref())
		}
	}
	rel := plan.Step("selected_keys", q)
	sel := picked.Over(rel, constants)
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
