package rule

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Table is a relation that is not traced any further.
type Table struct {
	Schema, Name string
	Columns      []string
	// Signature changes when the table, or a column of it, is replaced by another of the same name.
	Signature string
	// Text, if set, stands for the table in SQL. It holds a frame's kept rows.
	Text string
	// Keys are sets of NOT NULL columns that no two rows agree on.
	Keys [][]int
	// Indexed lists the columns that lead an index.
	Indexed []int
	// Stored is true where rows have a readable ctid and xmin. Inherited rows need tableoid too.
	Stored, Inherited bool
	// Remote is true if any of the rows live on another server.
	Remote bool
	Only   bool
	// Volatile names what may give a view that is not unfolded other rows on each run.
	Volatile string
	Rows     float64 // the planner's estimate
	Server   *Server
}

// SQL is the table's schema-qualified name.
func (t *Table) SQL() string {
	if t.Schema == "" {
		return sqltext.Name(t.Name)
	}
	return sqltext.Name(t.Schema) + "." + sqltext.Name(t.Name)
}

// Definition is a view, a CTE or a frame, or a step of a generated statement. Its uses share it.
type Definition struct {
	Name string
	// View is set for a view. ByName is false where its text must be changed to mean what it meant.
	View   *Table
	ByName bool
	// Arbitrary caches whether a LIMIT or DISTINCT ON in it chooses among ties.
	Arbitrary *bool
	// Materialized asks that it be computed once. Uses counts the references to it in the user's query.
	Materialized bool
	Uses         int
}

// Source is one occurrence of a table or a query in a FROM list.
type Source struct {
	Alias   string
	Columns []*Column

	Table  *Table
	Sample *Expr // a repeatable TABLESAMPLE clause

	Query      *Query
	Definition *Definition
	// Hidden marks a source that the user did not write as a table, view or subquery.
	Hidden bool
	// Self marks a recursive query's reference to itself.
	Self bool

	// Location is the offset in the text that names the source.
	Location int

	system []*Column
}

// Column is a column of one source.
type Column struct {
	Name   string
	Source *Source
	// Index is the position in Source.Columns, or -1 for a system column or the whole row.
	Index int
	// NotNull holds unless an outer join pads the source.
	NotNull bool
	// Denied is true if the user may not read the column.
	Denied bool

	typ *Type
}

// WholeRow is the name of the column that stands for a source's whole row.
const WholeRow = "*"

// UnnamedKey is the name of a group key that is an expression, and is not in the select list.
const UnnamedKey = "key"

// Over makes a source of a query's rows.
func Over(alias string, q *Query) *Source {
	source := &Source{Alias: alias, Query: q}
	source.Extend()
	return source
}

// Another returns a second occurrence of a table.
func (s *Source) Another() *Source {
	other := &Source{Alias: s.Alias, Table: s.Table, Sample: s.Sample, Location: s.Location}
	for _, c := range s.Columns {
		copied := *c
		copied.Source, other.Columns = other, append(other.Columns, &copied)
	}
	return other
}

// Extend gives a source a column for each output that its query has gained.
func (s *Source) Extend() {
	for i := len(s.Columns); i < len(s.Query.Out); i++ {
		s.Columns = append(s.Columns, &Column{Name: s.Query.Out[i].Name, Source: s, Index: i, NotNull: s.Query.notNull(i)})
	}
}

// Hide makes a hidden source of a query's rows.
func Hide(alias string, q *Query) *Source {
	source := Over(alias, q)
	source.Hidden = true
	return source
}

func (q *Query) notNull(i int) bool {
	e := q.Out[i].Expr
	if e == nil {
		return q.Kind == SetOp && q.Branches[0].notNull(i) && q.Branches[1].notNull(i)
	}
	return e.Op == Ref && e.Column.NotNull && q.Sets == nil && q.Joins(e.Column.Source)
}

// AddColumn appends a column of a known type.
func (s *Source) AddColumn(name string, typ Type) *Column {
	column := &Column{Name: name, Source: s, Index: len(s.Columns), typ: &typ}
	s.Columns = append(s.Columns, column)
	return column
}

var systemTypes = map[string]Type{
	WholeRow:   {Name: "record", Pseudo: true},
	"ctid":     {Name: "tid", Family: "tid"},
	"tableoid": {Name: "oid", Family: "oid"},
	"xmin":     {Name: "xid"},
	"xmax":     {Name: "xid"},
	"cmin":     {Name: "cid"},
	"cmax":     {Name: "cid"},
}

// System returns a system column or the whole row, or nil if the source has none of that name.
func (s *Source) System(name string) *Column {
	typ, known := systemTypes[name]
	if !known || s.Table == nil && name != WholeRow {
		return nil
	}
	if i := slices.IndexFunc(s.system, func(c *Column) bool { return c.Name == name }); i >= 0 {
		return s.system[i]
	}
	column := &Column{Name: name, Source: s, Index: -1, NotNull: name != WholeRow, typ: &typ}
	s.system = append(s.system, column)
	return column
}

// SystemInUse lists the system columns, and the whole row, that have been asked for and that the user may read.
func (s *Source) SystemInUse() []*Column {
	if len(s.Readable()) < len(s.Columns) {
		return nil
	}
	return s.system
}

// Pick returns the columns at the given positions.
func (s *Source) Pick(indexes []int) []*Column {
	columns := make([]*Column, len(indexes))
	for i, index := range indexes {
		columns[i] = s.Columns[index]
	}
	return columns
}

// Readable returns the columns that the user may read.
func (s *Source) Readable() []*Column {
	return slices.DeleteFunc(slices.Clone(s.Columns), func(c *Column) bool { return c.Denied })
}

// Key returns a table's first key, or nil.
func (s *Source) Key() []*Column {
	if s.Table == nil || len(s.Table.Keys) == 0 {
		return nil
	}
	return s.Pick(s.Table.Keys[0])
}

// Address returns the system columns that identify a stored row while it is unchanged, or nil.
func (s *Source) Address() []*Column {
	switch {
	case s.Table == nil || !s.Table.Stored:
		return nil
	case s.Table.Inherited:
		return []*Column{s.System("tableoid"), s.System("ctid")}
	}
	return []*Column{s.System("ctid")}
}

// Identity returns the columns that tell a table's rows apart, or nil.
func (s *Source) Identity() []*Column {
	if key := s.Key(); key != nil {
		return key
	}
	return s.Address()
}

// Present is a condition that is false where an outer join has padded the source.
func (s *Source) Present() *Expr {
	for _, column := range append(s.Readable(), s.Address()...) {
		if column.NotNull && column.Type().Comparable() {
			return Operator(column.Ref(), column.Type().NullTest(false))
		}
	}
	return Operator(Call("num_nonnulls(", s.System(WholeRow).Ref(), ")"), " = 1")
}

// Ref is an expression that reads the column.
func (c *Column) Ref() *Expr { return &Expr{Op: Ref, Column: c} }

// Refs returns an expression for each column.
func Refs(columns []*Column) []*Expr {
	refs := make([]*Expr, len(columns))
	for i, column := range columns {
		refs[i] = column.Ref()
	}
	return refs
}

// Outputs lists the outputs of the source's query that the column reads.
func (c *Column) Outputs() []int {
	switch {
	case c.Source.Query == nil:
		return nil
	case c.Index >= 0:
		return []int{c.Index}
	}
	return Indexes(len(c.Source.Columns))
}

// Indexes returns 0 to n-1.
func Indexes(n int) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// Volatility names what may give the column another value on each run.
func (c *Column) Volatility() string {
	for _, i := range c.Outputs() {
		if name := c.Source.Query.Out[i].Volatile; name != "" {
			return name
		}
	}
	return ""
}
