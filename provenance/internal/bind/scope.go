package bind

import (
	"slices"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// scope holds the names visible at one place in a SELECT.
type scope struct {
	outer *scope
	text  *Text
	view  *viewAccess
	ctes  []*cte
	items []item
	*level
}

// level is the state of one SELECT, which all its scopes share.
type level struct {
	id         int
	sources    []*rule.Source
	windows    []*pg.Node
	aggregates bool
	// listing is true while the select list is being bound.
	listing bool
}

// item is a FROM item, as far as names go.
type item struct {
	name    string // empty for a join with no alias
	source  *rule.Source
	columns []named
	// joins holds the sources of a join.
	joins []*rule.Source
	// qualifiedOnly is true for an item inside a join, whose columns the join offers in its place.
	qualifiedOnly bool
}

type named struct {
	name string
	expr *rule.Expr
	// unlisted is true for a column that * leaves out.
	unlisted bool
}

func (b *binder) enter(outer *scope) *scope {
	b.levels++
	return &scope{outer: outer, text: outer.text, view: outer.view, ctes: outer.ctes, level: &level{id: b.levels}}
}

// seeing returns the scope with other FROM items visible.
func (s *scope) seeing(items []item) *scope {
	changed := *s
	changed.items = items
	return &changed
}

func itemOf(source *rule.Source) item {
	it := item{name: source.Alias, source: source}
	for _, column := range source.Columns {
		it.columns = append(it.columns, named{name: column.Name, expr: column.Ref()})
	}
	return it
}

func find(columns []named, name string) int {
	return slices.IndexFunc(columns, func(column named) bool { return column.name == name })
}

func (it item) column(name string) *rule.Expr {
	if i := find(it.columns, name); i >= 0 {
		return it.columns[i].expr
	}
	if it.source != nil && name != rule.WholeRow && it.source.System(name) != nil {
		return it.source.System(name).Ref()
	}
	return nil
}

func (b *binder) wholeRow(it item) *rule.Expr {
	if it.source != nil {
		return it.source.System(rule.WholeRow).Ref()
	}
	// A join's row is its columns under their names. Since 16 it is NULL where an outer join has padded all of it.
	fields := b.newQuery(rule.Rule, rule.Body{})
	for _, column := range it.columns {
		fields.Add(column.name, column.expr)
	}
	joined := rule.Hide(it.name, fields.Seal())
	row := b.newQuery(rule.Rule, rule.From(joined))
	row.Add(it.name, joined.System(rule.WholeRow).Ref())
	value := rule.Nested(rule.Scalar, row.Seal())
	if dialectOf(b.catalog.Custom().Version) == before16 {
		return value
	}
	var present []*rule.Expr
	for _, source := range it.joins {
		present = append(present, source.Present())
	}
	return rule.When(rule.AnyOf(present...), value, null)
}

// local finds an unqualified column in this SELECT alone. The server has already refused ambiguous names.
func (s *scope) local(name string) *rule.Expr {
	for _, it := range s.items {
		if e := it.column(name); e != nil && !it.qualifiedOnly {
			return e
		}
	}
	return nil
}

// relation finds the item that a qualifier such as t or public.t names.
func (s *scope) relation(qualifier []string) (item, bool) {
	name := qualifier[len(qualifier)-1]
	for at := s; at != nil; at = at.outer {
		for _, it := range at.items {
			if it.name == name && (len(qualifier) == 1 || inSchema(it.source, qualifier[len(qualifier)-2])) {
				return it, true
			}
		}
	}
	return item{}, false
}

func inSchema(source *rule.Source, schema string) bool {
	if source == nil {
		return false
	}
	table := source.Table
	if source.Definition != nil {
		table = source.Definition.View
	}
	return table != nil && (table.Schema == schema || table.Schema == "pg_temp" && strings.HasPrefix(schema, "pg_temp"))
}

func (b *binder) column(ref *pg.ColumnRef, s *scope) *rule.Expr {
	names := words(ref.Fields)
	qualifier, name := names[:len(names)-1], names[len(names)-1]
	if len(qualifier) == 0 {
		for at := s; at != nil; at = at.outer {
			if e := at.local(name); e != nil {
				return e
			}
		}
		qualifier, name = names, ""
	}
	if it, found := s.relation(qualifier); found {
		if name == "" {
			return b.wholeRow(it)
		}
		if e := it.column(name); e != nil {
			return e
		}
		if b.catalog.Functions(s.text.Path, name, 1) != nil {
			return b.computedField(b.wholeRow(it), name, s)
		}
	}
	fault.Throw(fault.New(fault.Stale, "The query names %s, which is not a column now. Run the cell again.", strings.Join(names, ".")))
	return nil
}

// star expands * or t.*, and reports whether the node is one.
func (s *scope) star(node *pg.Node) ([]named, bool) {
	fields := node.GetColumnRef().GetFields()
	if len(fields) == 0 || fields[len(fields)-1].GetAStar() == nil {
		return nil, false
	}
	if len(fields) == 1 {
		return listed(offered(s.items)), true
	}
	it, _ := s.relation(words(fields[:len(fields)-1]))
	return listed(it.columns), true
}

func listed(columns []named) []named {
	return slices.DeleteFunc(slices.Clone(columns), func(column named) bool { return column.unlisted })
}

// offered lists the columns that need no qualifier.
func offered(items []item) []named {
	var columns []named
	for _, it := range items {
		if !it.qualifiedOnly {
			columns = append(columns, it.columns...)
		}
	}
	return columns
}

// owner returns the innermost SELECT that any column of an aggregate comes from, or this one.
// As for the server, those that it reads only through a CTE from around it do not count; but they would once the CTE is written out.
func (s *scope) owner(aggregate *rule.Expr) *level {
	var ctes []*rule.Definition
	for _, c := range s.ctes {
		ctes = append(ctes, c.definition)
	}
	owner := s.innermost(rule.ReadsOutside(ctes, aggregate))
	if owner != s.innermost(rule.Reads(aggregate)) {
		fault.Refuse("An aggregate that reads an outer column only through a CTE cannot be traced. Join the CTE in FROM instead.")
	}
	return owner
}

func (s *scope) innermost(columns []*rule.Column) *level {
	for at := s; at != nil && at.level != nil; at = at.outer {
		if slices.ContainsFunc(columns, func(c *rule.Column) bool { return slices.Contains(at.sources, c.Source) }) {
			return at.level
		}
	}
	return s.level
}
