package why

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// names gives the parts of a bound query the names that the user knows them by.
type names struct {
	frame       string
	occurrences map[*rule.Source]*plan.Occurrence
	tables      []*rule.Source
	// beside holds the sources in one FROM list with each source, and around the view that each query is part of.
	beside map[*rule.Source][]*rule.Source
	around map[*rule.Query]*plan.Occurrence
}

func newNames(in *inquiry.Inquiry) *names {
	n := &names{frame: cmp.Or(in.Frame.Name, "result"), occurrences: map[*rule.Source]*plan.Occurrence{},
		beside: map[*rule.Source][]*rule.Source{}, around: map[*rule.Query]*plan.Occurrence{}}
	for _, o := range in.Tree.Occurrences {
		if n.occurrences[o.Source] = o; !o.IsView() {
			n.tables = append(n.tables, o.Source)
			continue
		}
		// A view comes before those in it, which then take their own queries.
		o.Source.Query.Walk(func(q *rule.Query) { n.around[q] = o })
	}
	in.Query.Walk(func(q *rule.Query) {
		sources := q.Sources()
		for _, source := range sources {
			n.beside[source] = sources
		}
	})
	return n
}

// of returns the path of a source, and the name that its rows' names begin with. A hidden step takes its view's.
func (n *names) of(source *rule.Source) (path, name string) {
	o := n.occurrences[source]
	switch {
	case source.Table != nil && o != nil:
		return o.Name(), derivation.TableName(source, n.tables)
	case source.Table != nil, source.Self, o == nil && (source.Query.Kind == rule.Function || source.Query.Kind == rule.Values):
		return sqltext.Step(source.Alias), sqltext.Step(source.Alias)
	case o == nil:
		o = n.around[source.Query]
	}
	if o == nil {
		return n.frame, n.frame
	}
	_, name = o.Relation()
	return o.Name(), sqltext.Step(name)
}

var (
	lineBreak   = regexp.MustCompile(`\n *`)
	insideEdges = strings.NewReplacer("( ", "(", " )", ")")
)

// expression writes an expression on one line, much as it was typed.
func (n *names) expression(e *rule.Expr) string {
	text := printer.New(printer.Options{Unbound: n.column}).Part(&rule.Query{Out: []*rule.Output{{Expr: e}}})
	if text = strings.TrimPrefix(text, "SELECT "); e.Has(rule.Subquery) {
		text = insideEdges.Replace(lineBreak.ReplaceAllString(text, " "))
	}
	return text
}

func (n *names) column(c *rule.Column) string {
	source := c.Source
	if c.Name == rule.WholeRow {
		return sqltext.Name(source.Alias)
	}
	if source.Hidden && c.Index >= 0 && source.Query.Out[c.Index].Expr != nil {
		e := source.Query.Out[c.Index].Expr
		if e.Open {
			return "(" + n.expression(e) + ")"
		}
		return n.expression(e)
	}
	if slices.ContainsFunc(n.beside[source], func(other *rule.Source) bool {
		return other != source && slices.ContainsFunc(other.Columns, func(d *rule.Column) bool { return d.Name == c.Name })
	}) {
		return sqltext.Step(source.Alias) + "." + sqltext.Step(c.Name)
	}
	return sqltext.Step(c.Name)
}

// bare is expression without the parentheses that a hidden step's column would get.
func (n *names) bare(e *rule.Expr) string {
	for e.Op == rule.Ref && e.Column.Source.Hidden && e.Column.Index >= 0 && e.Column.Source.Query.Out[e.Column.Index].Expr != nil {
		e = e.Column.Source.Query.Out[e.Column.Index].Expr
	}
	return n.expression(e)
}

// rowName is a row before equal rows have been numbered.
type rowName struct {
	table string
	key   []*string
	// id tells equal rows of a table with no key apart.
	id string
}

func nameFrom(table string, record *string, columns int, id []*string) rowName {
	name := rowName{table: table, key: sqltext.Fields(*record)[:columns]}
	for _, part := range id {
		if part != nil {
			name.id += *part
		}
	}
	return name
}

func (r rowName) String() string { return r.table + derivation.Spell(r.key) }

func compareNames(a, b rowName) int {
	return cmp.Or(cmp.Compare(a.table, b.table), slices.CompareFunc(a.key, b.key, derivation.CompareValues), derivation.CompareIDs(a.id, b.id))
}

// numbering returns a function that spells each of the rows, with #1, #2 and so on for those that are equal.
func numbering(rows []rowName) func(rowName) string {
	ids := map[string][]string{}
	for _, row := range slices.SortedFunc(slices.Values(rows), compareNames) {
		ids[row.String()] = slices.Compact(append(ids[row.String()], row.id))
	}
	return func(row rowName) string {
		if equal := ids[row.String()]; len(equal) > 1 {
			return row.String() + "#" + strconv.Itoa(slices.Index(equal, row.id)+1)
		}
		return row.String()
	}
}

func steps(names []string) []string {
	typed := make([]string, len(names))
	for i, name := range names {
		typed[i] = sqltext.Step(name)
	}
	return typed
}

func choices(names []string) string {
	const mostListed = 60
	if len(names) > mostListed {
		names = append(slices.Clip(names[:mostListed]), "...")
	}
	return strings.Join(names, ", ")
}
