package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// RowsOf returns a source's rows that meet the conditions.
func RowsOf(source *rule.Source, where ...*rule.Expr) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(source)}
	q.Where = where
	for _, c := range source.Readable() {
		q.Add(c.Name, c.Ref())
	}
	return q
}

// In is the condition that the columns are a row of q.
func In(columns []*rule.Column, q *rule.Query) *rule.Expr {
	return rule.Nested(rule.Any, q, rule.Refs(columns)...)
}

// retrieve writes a semi-join, so that each row comes once, and each stored duplicate too.
func (r reader) retrieve(e *edge, into *Retrieval) {
	source := e.source
	into.Trail, into.Certain = r.stage(r.kept), r.reaches(e)
	into.Single = r.sel.Rel == nil && r.graph.Closure(r.kept.Atoms).Row(source)
	into.Unindexed, into.Scans = r.unindexed(source), !r.isLookUp() && r.scans(10*r.Many)
	into.Least, into.Most = r.bounds(e)
	if r.count(e, into) {
		into.Rows = into.Quick
		return
	}
	by := source.Identity()
	if address := source.Address(); r.Share && len(by) > 1 && len(address) == 1 {
		by = address // quicker to hash and to fetch than a composite key
	}
	if by != nil {
		found := &rule.Query{Generated: true}
		for _, c := range by {
			found.Add(nameOf(c), c.Ref())
		}
		r.fill(found, e)
		into.Rows = RowsOf(source, In(by, found))
		if r.Share && !r.isLookUp() {
			distinct := *found
			distinct.Distinct = !r.findsOnce(source)
			into.Found, into.By, into.Cheap = &distinct, by, r.stored != nil && !distinct.Distinct
		}
	}
	if direct := r.direct(e); direct != nil {
		into.Rows = direct
	} else if by == nil {
		into.Rows = r.byValue(e)
	}
}

// unindexed looks at the columns that have selected values, or if there are none, at those that are joined.
func (r reader) unindexed(source *rule.Source) *rule.Column {
	if source.Table == nil || !source.Table.Stored {
		return nil
	}
	for _, picks := range []func(*deps.Variable) bool{
		func(v *deps.Variable) bool { return v.Selected || len(v.Fixed) > 0 && v.Fixed[0].Op == rule.Ref },
		func(v *deps.Variable) bool { return len(v.Members) > 1 },
	} {
		columns := slices.DeleteFunc(slices.Clone(source.Columns), func(c *rule.Column) bool { return r.graph.Lookup(c) == nil || !picks(r.graph.Lookup(c)) })
		if slices.ContainsFunc(columns, func(c *rule.Column) bool { return slices.Contains(source.Table.Indexed, c.Index) }) {
			return nil
		}
		if len(columns) > 0 {
			return columns[0]
		}
	}
	return nil
}

// findsOnce reports whether each row of a source is in at most one row of the join.
func (r reader) findsOnce(source *rule.Source) bool {
	return r.sel.Rel == nil && r.block.body.Joins(source) && r.fixedBy(source)
}

// fixedBy reports whether a tuple of the selection and rows of the tables fix all other kept rows.
func (r reader) fixedBy(tables ...*rule.Source) bool {
	var keys []*rule.Column
	for _, table := range tables {
		keys = append(keys, table.Key()...)
	}
	return r.graph.Closure(r.kept.Atoms, keys...).AllKept(r.kept.Atoms, tables...)
}

// direct reads the target once, with EXISTS for the rest. It returns nil where the rest has several sources,
// because the server would have to join those to each other first.
func (r reader) direct(e *edge) *rule.Query {
	if r.stored != nil || e.inner != nil && len(r.freeOf(e.inner)) > 0 || e.source.Sample != nil && len(rule.Reads(e.source.Sample)) > 0 {
		return nil
	}
	body := r.body(r.kept)
	body = body.Matched(e.place)
	others := slices.DeleteFunc(body.Items, func(item *rule.Item) bool { return item.Source == e.source })
	if len(others) > 1 || len(others) == 1 && (others[0].Source == nil || len(others[0].Free()) > 0) {
		return nil
	}
	if (len(others) > 0 || r.sel.Rel != nil) && e.source.Identity() != nil && r.Root.FindServer().Distributed() {
		return nil // Citus cannot correlate a subquery on the shards with a table that is not sharded
	}
	rest := r.sel.query(rule.Body{Items: others})
	q := RowsOf(e.source)
	q.Params = rest.Params
	for _, condition := range body.Where {
		reads := (&rule.Query{Body: rule.Body{Where: []*rule.Expr{condition}}, Params: rest.Params}).Free()
		if slices.ContainsFunc(reads, func(c *rule.Column) bool { return rest.Joins(c.Source) }) {
			// The server can drive an index look-up from a semi-join only through equalities.
			if r.Mode == Auto && condition.Op != rule.Equal && len(others) == 0 && e.source.Identity() != nil {
				return nil
			}
			rest.Where = append(rest.Where, condition)
		} else {
			q.Where = append(q.Where, condition)
		}
	}
	if len(rest.Items) > 0 {
		q.Where = append(q.Where, rule.Nested(rule.Exists, rest))
	}
	return q
}

// byValue finds rows that have no identity. The selection's tuples differ, so no row matches two for the same outer values.
func (r reader) byValue(e *edge) *rule.Query {
	q := r.selection(e, r.telling(e.source), true).Join(e.source)
	q.Out = RowsOf(e.source).Out
	return q
}
