package printer

import (
	"fmt"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Fingerprint is equal for two expressions that read the same columns in the same way.
func Fingerprint(e *rule.Expr) string {
	p := New(Options{Unbound: func(column *rule.Column) string { return fmt.Sprintf("%p", column) }})
	return p.expr(e)
}

// Show writes an expression for people, with each column under its source's alias.
func Show(e *rule.Expr) string {
	p := New(Options{Unbound: func(column *rule.Column) string {
		return sqltext.Name(column.Source.Alias) + "." + sqltext.Name(column.Name)
	}})
	return p.expr(e)
}

// Shape writes a query for the server to describe, with a NULL of the right type for each outer column.
func Shape(q *rule.Query) string {
	p := New(Options{Unbound: func(column *rule.Column) string {
		column = passedRow(column)
		source, name := column.Source, column.Type().Name
		if table := source.Table; column.Name == rule.WholeRow && column.Index < 0 {
			if table == nil || table.Text != "" {
				return "(SELECT whole FROM (" + Shape(nullRow(source)) + ") AS whole)"
			}
			name = table.SQL()
		}
		if name = "(NULL::" + name + ")"; q.Server != nil {
			return sqltext.Qualify(name, q.Server.Shadowed)
		}
		return name
	}})
	p.shaping = true
	return p.Statement(q)
}

// passedRow returns the whole row that a column hands on, whose type the column does not know, or else the column.
func passedRow(column *rule.Column) *rule.Column {
	for c := column; c != nil; c = c.Source.Query.Out[c.Index].Expr.Column {
		if c.Index < 0 && c.Name == rule.WholeRow {
			return c
		} else if c.Index < 0 || c.Source.Query == nil || c.Source.Query.Out[c.Index].Expr == nil {
			break
		}
	}
	return column
}

// nullRow is one row with a source's columns.
func nullRow(source *rule.Source) *rule.Query {
	row := &rule.Query{Generated: true}
	for _, c := range source.Columns {
		row.Add(c.Name, rule.Typed(nil, c.Type().Name))
	}
	return row
}

func (p *Printer) exprs(exprs []*rule.Expr) []string {
	texts := make([]string, len(exprs))
	for i, e := range exprs {
		texts[i] = p.expr(e)
	}
	return texts
}

// resolve returns the expression that is written for e.
func (p *Printer) resolve(e *rule.Expr) *rule.Expr {
	for at := p.scope; e.Op == rule.Ref; {
		_, value, found := at.find(e.Column)
		if value == nil {
			break
		}
		e, at = value, found
	}
	return e
}

// operand writes an expression so that no operator beside it can split it. Nil is written as nothing.
func (p *Printer) operand(e *rule.Expr) string {
	switch {
	case e == nil:
		return ""
	case p.resolve(e).Open:
		return "(" + p.expr(e) + ")"
	}
	return p.expr(e)
}

func (p *Printer) expr(e *rule.Expr) string {
	p.refuse(e.Volatile)
	switch e = p.spelled(e); e.Op {
	case rule.Ref:
		return p.column(e.Column)
	case rule.Subquery:
		return p.subquery(e)
	case rule.WindowCall:
		return p.window(e)
	}
	if len(e.Args) == 0 {
		return e.Parts[0]
	}
	if e.Outer && p.Unbound != nil {
		// With its columns written as constants, the aggregate would belong to the subquery that it stands in.
		alone := *e
		alone.Outer = false
		return "(SELECT " + p.expr(&alone) + ")"
	}
	var out strings.Builder
	for i, arg := range e.Args {
		out.WriteString(e.Parts[i])
		inner := p.resolve(arg).Op
		if connective := e.Op == rule.And || e.Op == rule.Or; e.Tight || connective && (inner == rule.And || inner == rule.Or) {
			out.WriteString(p.operand(arg))
		} else {
			out.WriteString(p.expr(arg))
		}
	}
	return out.String() + e.Parts[len(e.Args)]
}

func (p *Printer) column(column *rule.Column) string {
	if p.Unbound == nil {
		p.refuse(column.Volatility())
		if !p.carrying && p.Found.Unrepeatable == "" {
			p.Found.Unrepeatable = deps.Unrepeatable(column)
		}
	}
	b, value, found := p.scope.find(column)
	switch {
	case value != nil:
		defer func(inner *scope) { p.scope = inner }(p.scope)
		p.scope = found
		return p.expr(value)
	case b == nil && p.Unbound != nil:
		return p.Unbound(column)
	case b == nil:
		panic("printer: no FROM list holds " + column.Source.Alias + "." + column.Name)
	case column.Index >= 0:
		return sqltext.Name(b.alias) + "." + sqltext.Name(b.columns[column.Index])
	case column.Name == rule.WholeRow:
		return "COALESCE(" + sqltext.Name(b.alias) + ".*)" // bare, the star would be expanded
	}
	return sqltext.Name(b.alias) + "." + column.Name
}

func (p *Printer) subquery(e *rule.Expr) string {
	if p.Unbound == nil && e.Sub.Kind != rule.Exists {
		for i, out := range e.Sub.Query.Out {
			p.refuse(out.Volatile)
			if !p.carrying && p.Found.Unrepeatable == "" {
				p.Found.Unrepeatable = deps.UnrepeatableOutput(e.Sub.Query, i)
			}
		}
	}
	left := "(" + strings.Join(p.exprs(e.Args), ", ") + ")"
	if len(e.Args) == 1 {
		left = p.operand(e.Args[0])
	}
	defer func(inside bool) { p.inSubquery = inside }(p.inSubquery)
	if p.inSubquery, p.tested = true, nil; e.Sub.Kind == rule.Exists && p.Unbound == nil {
		p.tested = e.Sub.Query
	}
	query := Enclose(p.query(e.Sub.Query))
	switch e.Sub.Kind {
	case rule.Exists:
		return "EXISTS " + query
	case rule.Array:
		return "ARRAY" + query
	case rule.Any:
		if e.Sub.Operator == "=" {
			return left + " IN " + query
		}
		return left + " " + e.Sub.Operator + " ANY " + query
	case rule.All:
		return left + " " + e.Sub.Operator + " ALL " + query
	}
	return query
}

func (p *Printer) window(e *rule.Expr) string {
	var clauses []string
	if partition := e.Partition(); len(partition) > 0 {
		clauses = append(clauses, "PARTITION BY "+strings.Join(p.exprs(partition), ", "))
	}
	if order := e.Order(); len(order) > 0 {
		clauses = append(clauses, "ORDER BY "+p.order(order))
	}
	if frame := p.expr(e.Args[1]); frame != "" {
		clauses = append(clauses, frame+e.Window.Exclusion)
	}
	return p.expr(e.Args[0]) + " OVER (" + strings.Join(clauses, " ") + ")"
}
