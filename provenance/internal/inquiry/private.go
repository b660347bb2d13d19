package inquiry

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Private returns a copy of the frame's bound query that the caller may change. Its views are written out, not named.
// Replace, if not nil, is given each occurrence of a stored table. It returns the query to read in the table's place,
// with an output for each of its columns, or nil to leave it. That query may read the source that Replace is given.
func (in *Inquiry) Private(replace func(table *rule.Source) *rule.Query) *rule.Query {
	bound := in.Session.BindAnew(in.Origin)
	bound.Query.Expect(in.Origin.Types)
	var queries []*rule.Query
	bound.Query.Walk(func(q *rule.Query) { q.Keys, q.KeysKnown, queries = nil, false, append(queries, q) })
	replaced := map[*rule.Source]*rule.Table{}
	for _, q := range queries {
		for _, source := range q.Sources() {
			if source.Definition != nil {
				source.Definition.ByName = false
			}
			if source.Table == nil || replace == nil {
				continue
			}
			if standIn := replace(source.Another()); standIn != nil {
				source.Table, source.Sample, source.Query, replaced[source] = nil, nil, standIn, source.Table
				for _, c := range source.Columns {
					c.NotNull = false
				}
			}
		}
	}
	for _, q := range queries {
		doWithoutTables(q, replaced)
	}
	return bound.Query
}

// doWithoutTables mends a query that relied on the replaced sources being tables.
func doWithoutTables(q *rule.Query, replaced map[*rule.Source]*rule.Table) {
	q.EachExpr(func(slot **rule.Expr) {
		*slot = (*slot).Replace(func(e *rule.Expr) *rule.Expr {
			c := e.Column
			switch {
			case c == nil || replaced[c.Source] == nil || c.Index >= 0:
				return nil
			case c.Name != rule.WholeRow:
				fault.Refuse("The query reads %s.%s, which a row that is not stored does not have.", c.Source.Alias, c.Name)
			case replaced[c.Source].Text != "":
				return nil // a frame's rows have no type
			}
			// A function or a cast may need the table's own row type.
			return rule.When(c.Source.Present(), rule.CastTo(rule.Call("ROW(", rule.Refs(c.Source.Columns), ")"), replaced[c.Source].SQL()), rule.Constant("NULL", ""))
		})
	})
	if q.Kind != rule.Group {
		return
	}
	// The server accepts a column outside GROUP BY only when it sees that a table's primary key is inside.
	for i, out := range q.Out {
		if c := out.Expr.Column; c == nil || replaced[c.Source] == nil || slices.Contains(q.GroupBy, out.Expr) {
			continue
		}
		if typ := q.Type(i); !typ.Comparable() {
			out.Expr = rule.CastTo(rule.Call("pg_catalog.min(", rule.CastTo(out.Expr, "text"), ")").As(rule.Aggregate), typ.Name)
			continue
		}
		for n, set := range q.Sets {
			q.Sets[n] = append(slices.Clip(set), len(q.GroupBy))
		}
		q.GroupBy = append(q.GroupBy, out.Expr)
	}
}

// Stream runs a query as a statement of its own, and returns that. Unlike a Batch it pins nothing, so the server
// plans it as it would the user's query. The caller ends its statements with Settle.
func (in *Inquiry) Stream(q *rule.Query, visit func(kept.Row) error) string {
	sql := in.Statement(q)
	fault.Check(in.Work.Run(server.Step{SQL: sql, Visit: visit}))
	return sql
}

// Settle makes sure that the statements so far saw the data that the inquiry began with. If they did not, and took
// it to be the frame's, it asks for another try.
func (in *Inquiry) Settle() {
	unchanged := in.Unchanged
	in.ran = true
	if in.Batch(nil).Run(); unchanged && !in.Unchanged {
		in.Doubt()
	}
}
