package changes

import (
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// edit is the deletion or update that is supposed.
type edit struct {
	*inquiry.Inquiry
	Impact
	// table is an occurrence of the named table, and aliases are the names that the query gives it.
	table   *rule.Source
	aliases []string
	// generated holds the assignments that follow from others, to the table's generated columns.
	generated string
}

func newEdit(in *inquiry.Inquiry, request Impact) *edit {
	e := &edit{Inquiry: in, Impact: request}
	for _, o := range in.Tree.Stored(request.Table) {
		e.table, e.aliases = o.Source, append(e.aliases, o.Source.Alias)
	}
	e.aliases = append(e.aliases, e.table.Table.Name)
	if relation := e.relation(e.table); request.Set != "" && relation != nil {
		rows, err := in.Work.Rows(fmt.Sprintf(`SELECT pg_catalog.string_agg(pg_catalog.format('%%I = %%s', attname, pg_catalog.pg_get_expr(adbin, adrelid)), ', ')
			FROM pg_catalog.pg_attribute JOIN pg_catalog.pg_attrdef ON adrelid = attrelid AND adnum = attnum
			WHERE attrelid = %d AND attgenerated <> '' AND pg_catalog.has_column_privilege(attrelid, attnum, 'SELECT')`, relation.OID))
		if fault.Check(err); rows[0][0] != nil {
			e.generated = *rows[0][0]
		}
		if relation.Filtered {
			in.Note("Row security is not applied again to the updated rows of %s.", relation.Name)
		}
	}
	return e
}

func (e *edit) relation(source *rule.Source) *catalog.Relation {
	for _, relation := range e.Relations {
		if relation.Schema == source.Table.Schema && relation.Name == source.Table.Name {
			return relation
		}
	}
	return nil
}

// reaches reports whether an occurrence reads the table, or one of its partitions, children or parents.
func (e *edit) reaches(source *rule.Source) bool {
	own, other := e.relation(e.table), e.relation(source)
	return source.Table.SQL() == e.table.Table.SQL() ||
		own != nil && other != nil && slices.ContainsFunc(own.Members, func(oid uint32) bool { return slices.Contains(other.Members, oid) })
}

// occurrences lists those that the edit reaches.
func (e *edit) occurrences() []*plan.Occurrence {
	return plan.Without(e.Tree.Tables(), func(o *plan.Occurrence) bool { return !e.reaches(o.Source) })
}

// whole returns all of the named table, and the condition on it.
func (e *edit) whole() (*rule.Source, *rule.Expr) {
	source, table := plan.Plain(e.table), *e.table.Table
	if relation := e.relation(e.table); table.Only && relation != nil {
		table.Only, table.Inherited, table.Keys = false, relation.Children, nil
	}
	source.Table, source.Sample = &table, nil
	return source, e.Inquiry.Where(e.Impact.Where, source, e.aliases...)
}

// standIn returns an occurrence's rows as they would be, or nil if the edit does not reach it.
func (e *edit) standIn(occurrence *rule.Source) *rule.Query {
	if !e.reaches(occurrence) {
		return nil
	}
	return e.on(occurrence).table()
}

// edited is the edit as one occurrence sees it.
type edited struct {
	source *rule.Source
	hit    *rule.Expr
	// values has the new value of each column that is assigned. It is nil for a deletion.
	values []*rule.Expr
}

func (e *edit) on(occurrence *rule.Source) edited {
	on := edited{source: plan.Plain(occurrence)}
	if occurrence.Table.SQL() == e.table.Table.SQL() {
		on.hit = e.Inquiry.Where(e.Impact.Where, on.source, e.aliases...)
	} else {
		whole, hit := e.whole()
		if whole.Address() == nil || on.source.Address() == nil || e.Set != "" {
			fault.Refuse("The query reads both %s and %s, which share rows. Only a deletion can be followed through both, and only if you may read all of their columns.",
				whole.Alias, on.source.Alias)
		}
		named := &rule.Query{Generated: true, Body: plan.RowsOf(whole, hit).Body}
		named.Add("row_id", plan.RowID(whole))
		on.hit = rule.Nested(rule.Any, named, plan.RowID(on.source))
	}
	if e.Set != "" {
		on.values = e.Assignments(e.Set, on.source, e.aliases...)
		e.regenerate(on)
		on.collate()
	}
	return on
}

func (e *edit) regenerate(on edited) {
	if e.generated == "" {
		return
	}
	for i, value := range e.Assignments(e.generated, on.source) {
		if value == nil {
			continue
		}
		if on.values[i] != nil {
			fault.Throw(fault.New(fault.Usage, "%s is a generated column. Set the columns that it is computed from.", sqltext.Name(on.source.Columns[i].Name)))
		}
		fresh := value.Replace(func(part *rule.Expr) *rule.Expr {
			if part.Op == rule.Ref && part.Column.Index >= 0 {
				return on.values[part.Column.Index]
			}
			return nil
		})
		if fresh != value {
			on.values[i] = fresh
		}
	}
}

// collate gives each new value its column's collation. COLLATE would outrank those that it is compared with.
func (on edited) collate() {
	for i, c := range on.source.Columns {
		if on.values[i] != nil && c.Type().Collation != "" {
			on.values[i] = rule.When(rule.Constant("true", "boolean"), on.values[i], c.Ref())
		}
	}
}

// rows selects every column, with value's expression for those that are assigned. Value may be nil.
func (on edited) rows(value func(assigned *rule.Expr, c *rule.Column) *rule.Expr, where ...*rule.Expr) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(on.source)}
	q.Where = where
	for i, c := range on.source.Columns {
		switch {
		case c.Denied:
			q.Add(c.Name, rule.Typed(nil, c.Type().Name))
		case value != nil && on.values[i] != nil:
			q.Add(c.Name, value(on.values[i], c))
		default:
			q.Add(c.Name, c.Ref())
		}
	}
	return q
}

// before and after return the named rows.
func (on edited) before() *rule.Query { return on.rows(nil, on.hit) }

func (on edited) after() *rule.Query {
	return on.rows(func(assigned *rule.Expr, _ *rule.Column) *rule.Expr { return assigned }, on.hit)
}

// table returns all the rows, as they would be.
func (on edited) table() *rule.Query {
	others := on.rows(nil, rule.Operator(on.hit, " IS NOT TRUE"))
	if on.values == nil {
		return others
	}
	indexed := slices.Concat(slices.Concat(on.source.Table.Keys...), on.source.Table.Indexed)
	if !slices.ContainsFunc(indexed, func(i int) bool { return on.values[i] != nil }) {
		return on.rows(func(assigned *rule.Expr, c *rule.Column) *rule.Expr { return rule.When(on.hit, assigned, c.Ref()) })
	}
	// No index serves a CASE, and a correlated subquery would scan the table for each outer row.
	union := &rule.Query{Kind: rule.SetOp, Generated: true, Operator: "UNION", All: true,
		Branches: []*rule.Query{others, on.after()}}
	for _, name := range others.Names() {
		union.Add(name, nil)
	}
	return union
}
