package printer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// scope holds what the columns of one SELECT's sources are written as.
type scope struct {
	outer   *scope
	sources []*binding
	// values stands in for outer columns, and folded for the columns of a query merged into this SELECT.
	values map[*rule.Column]*rule.Expr
	folded []*rule.Source
	// passed holds the columns of a FULL JOIN that is written as a subquery.
	passed map[*rule.Column]*rule.Expr
}

type binding struct {
	source  *rule.Source
	alias   string
	columns []string
}

func (s *scope) substitute(source *rule.Source) { s.folded = append(s.folded, source) }

// find returns a column's source as written, or the expression that stands for the column, with its scope.
func (s *scope) find(column *rule.Column) (*binding, *rule.Expr, *scope) {
	for ; s != nil; s = s.outer {
		for _, b := range s.sources {
			if b.source == column.Source {
				return b, nil, s
			}
		}
		if slices.Contains(s.folded, column.Source) {
			return nil, column.Source.Query.Out[column.Index].Expr, s
		}
		if value := cmp.Or(s.passed[column], s.values[column]); value != nil {
			return nil, value, s
		}
	}
	return nil, nil, nil
}

// bind gives a source an alias that hides no other source.
func (s *scope) bind(source *rule.Source) *binding {
	taken := func(alias string) bool {
		for at := s; at != nil; at = at.outer {
			if slices.ContainsFunc(at.sources, func(b *binding) bool { return b.alias == alias && b.source != source }) {
				return true
			}
		}
		return false
	}
	names := make([]string, len(source.Columns))
	for i, column := range source.Columns {
		names[i] = column.Name
	}
	b := &binding{source, sqltext.Fresh(source.Alias, taken), sqltext.Distinct(names)}
	s.sources = append(s.sources, b)
	return b
}

// from writes a FROM list without the body's own conditions.
func (p *Printer) from(body *rule.Body) string {
	if slices.ContainsFunc(body.Items, func(item *rule.Item) bool { return item.Optional != nil }) {
		return p.joins(body.Items)
	}
	items := make([]string, len(body.Items))
	for i, item := range body.Items {
		items[i] = p.item(item)
	}
	return list(items)
}

func (p *Printer) joins(items []*rule.Item) string {
	var out strings.Builder
	for i, item := range items {
		switch {
		case item.Optional != nil:
			if i == 0 {
				out.WriteString(p.oneRow())
			}
			side := p.optional(item.Optional.Items)
			out.WriteString("\n  LEFT JOIN " + side + " ON " + p.expr(rule.AllOf(item.Optional.Where...)))
		case i > 0:
			out.WriteString("\n  CROSS JOIN " + p.item(item))
		default:
			out.WriteString(p.item(item))
		}
	}
	return out.String()
}

// optional writes the right side of a LEFT JOIN. The conditions inside its brackets cannot see the sources before it.
func (p *Printer) optional(items []*rule.Item) string {
	inside := &rule.Body{Items: items}
	if sources := inside.Sources(); slices.ContainsFunc(rule.Reads(inside.Conditions()...), func(c *rule.Column) bool {
		return !slices.Contains(sources, c.Source) && p.scope.isOwn(c)
	}) {
		return p.lateralJoin("outer_join", items...)
	}
	return p.side(items, nil)
}

// oneRow is a relation to hang a join on.
func (p *Printer) oneRow() string {
	return "(SELECT) AS " + p.scope.bind(&rule.Source{Alias: "one_row"}).alias
}

// side writes one side of an outer join, with conditions that hold within it.
func (p *Printer) side(items []*rule.Item, where []*rule.Expr) string {
	text := p.joins(items)
	if len(where) > 0 {
		text += "\n  JOIN " + p.oneRow() + " ON " + p.expr(rule.AllOf(where...))
	} else if len(items) == 1 && items[0].Optional == nil {
		return text
	}
	return "(" + strings.ReplaceAll(text, "\n", "\n  ") + ")"
}

func (p *Printer) item(item *rule.Item) string {
	if item.Source != nil {
		return p.source(item.Source)
	}
	if len(p.scope.sources) > 0 && slices.ContainsFunc(item.Free(), p.scope.isOwn) {
		return p.lateralJoin("full_join", item)
	}
	left := p.side(item.Left.Items, item.Left.Where)
	right := p.side(item.Right.Items, item.Right.Where)
	return "(" + left + " FULL JOIN " + right + " ON " + p.expr(rule.AllOf(item.On...)) + ")"
}

// isOwn reports whether a column is written as one of this SELECT's FROM list, or is computed from one.
func (s *scope) isOwn(column *rule.Column) bool {
	b, value, found := s.find(column)
	return found == s && (b != nil || slices.ContainsFunc(rule.Reads(value), s.isOwn))
}

// lateralJoin writes a join that reads a source beside it, as the selection stands for an outer column there.
// The server allows that only from within a subquery, which must then pass on all that might be read.
func (p *Printer) lateralJoin(name string, items ...*rule.Item) string {
	q := &rule.Query{Generated: true, Body: rule.Body{Items: items}, Offset: rule.Constant("0", "integer")}
	for _, source := range q.Sources() {
		for _, c := range slices.Concat(source.Readable(), source.SystemInUse()) {
			if c.Volatility() == "" {
				q.Add("c"+strconv.Itoa(len(q.Out)+1), c.Ref())
			}
		}
	}
	joined := rule.Hide(name, q)
	text := p.source(joined)
	if p.scope.passed == nil {
		p.scope.passed = map[*rule.Column]*rule.Expr{}
	}
	for i, out := range q.Out {
		p.scope.passed[out.Expr.Column] = joined.Columns[i].Ref()
	}
	return text
}

func (p *Printer) source(source *rule.Source) string {
	text, name, columns := p.relation(source)
	b := p.scope.bind(source)
	if renamed := !slices.Equal(columns, b.columns); renamed && len(b.columns) > 0 {
		text += " AS " + sqltext.Name(b.alias) + " (" + sqltext.Names(b.columns, ", ") + ")"
	} else if name != b.alias {
		text += " AS " + sqltext.Name(b.alias)
	}
	if source.Sample != nil {
		text += " " + p.expr(source.Sample)
	}
	return text
}

// relation writes what a source reads, and returns the names that it and its columns have without an alias.
func (p *Printer) relation(source *rule.Source) (text, name string, columns []string) {
	if table := source.Table; table != nil {
		p.refuse(table.Volatile)
		switch {
		case table.Text != "":
			return table.Text, "", nil
		case table.Only:
			return "ONLY " + table.SQL(), table.Name, table.Columns
		}
		return table.SQL(), table.Name, table.Columns
	}
	q, definition := source.Query, source.Definition
	if name, inside := p.defining[q]; inside && source.Self {
		return sqltext.Name(name), name, sqltext.Distinct(q.Names())
	}
	if source.Self && p.Unbound != nil {
		return Enclose(p.query(q.Start())), "", nil
	}
	if p.byName(source) {
		return definition.View.SQL(), definition.View.Name, definition.View.Columns
	}
	closed := definition != nil && q.Generated || len(q.Free()) == 0
	if definition != nil && closed && (p.Unbound == nil || p.shaping && q.Closed) && !p.readsOpenRecursion(q) {
		s := p.hoist(definition, definition.Name, q)
		// The server computes a CTE with several uses once. With one use left, it would repeat it for each outer row.
		s.materialized = s.materialized || definition.Materialized || p.Fence || definition.Uses > 1 && p.inSubquery
		return sqltext.Name(s.name), s.name, s.columns
	}
	if !closed && len(p.scope.sources) > 0 {
		text = "LATERAL "
	}
	if q.Kind == rule.Function && q.Volatile != "" && p.relaxed {
		return Enclose(p.query(nullRow(source))), "", nil
	}
	if q.Kind == rule.Function {
		p.refuse(q.Volatile)
		return text + p.expr(q.Call), "", nil
	}
	inner := p.query(q)
	if p.Fence && !p.readsOpenRecursion(q) {
		inner = "SELECT * FROM " + Enclose(inner) + " AS fenced OFFSET 0"
	}
	if len(q.Out) > 0 && q.Out[0].Expr != nil && q.Out[0].Name != "" {
		columns = sqltext.Distinct(q.Names())
	}
	return text + Enclose(inner), "", columns
}

// readsOpenRecursion reports whether a query reads a recursive query that is being written around it.
func (p *Printer) readsOpenRecursion(q *rule.Query) bool {
	found := false
	if len(p.defining) > 0 {
		q.Walk(func(inner *rule.Query) { found = found || p.defining[inner] != "" })
	}
	return found
}
