// Package printer writes bound queries as SQL: indented, schema-qualified, under the user's own aliases,
// and with one CTE for each named step.
package printer

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Options says how a statement is written.
type Options struct {
	// Pin computes each unrepeatable query once, so that all parts of the statement see the same rows of it.
	Pin bool
	// Fence keeps conditions out of views, where they might be tried on rows that the query never reached.
	Fence bool
	// Unbound writes a column that no FROM list holds. If set, the text is not to be run, and may be volatile.
	Unbound func(*rule.Column) string
	// Server is where the statement will run. If nil, it is that of the first bound query in the statement.
	Server *rule.Server
}

// Findings is what in a statement may not repeat an earlier run.
type Findings struct {
	// Arbitrary is set once a LIMIT or DISTINCT ON that chooses among ties is written.
	Arbitrary bool
	// Unrepeatable names an order-dependent value that the statement depends on.
	Unrepeatable string
}

// Printer writes one statement. It throws Unsupported rather than write anything volatile.
type Printer struct {
	Options
	Found Findings

	// relaxed is true inside Relaxed.
	relaxed bool
	// shaping is true for a statement that is only described.
	shaping   bool
	steps     []*step
	named     map[any]*step
	names     sqltext.Namer
	recursive bool
	scope     *scope
	// pinning is the query being written as a pinned CTE, and tested the one under EXISTS, whose select list is idle.
	pinning, tested *rule.Query
	// carrying is true in an inner select list, whose values matter only if something reads them.
	carrying   bool
	inSubquery bool
	// defining holds the recursive queries being written, with their names.
	defining map[*rule.Query]string
}

// New returns a printer for one statement.
func New(options Options) *Printer { return &Printer{Options: options} }

// step is a CTE.
type step struct {
	name, body   string
	columns      []string
	listColumns  bool
	materialized bool
}

// Statement writes a query with the CTEs that it needs.
func (p *Printer) Statement(q *rule.Query) string { return p.With(p.Part(q)) }

// Part writes a query whose CTEs a later call of With puts in front.
func (p *Printer) Part(q *rule.Query) string {
	if p.Server == nil {
		p.Server = q.FindServer()
	}
	return p.query(q)
}

// Relaxed is Part without volatile conditions and limits, which gives every row that the query might have had.
// It is for checks, so it adds nothing to the findings.
func (p *Printer) Relaxed(q *rule.Query) string {
	defer func(found Findings) { p.relaxed, p.Found = false, found }(p.Found)
	p.relaxed = true
	return p.Part(q)
}

// With puts the CTEs of all parts so far in front of body.
func (p *Printer) With(body string) string {
	if len(p.steps) == 0 {
		return body
	}
	definitions := make([]string, len(p.steps))
	for i, s := range p.steps {
		definitions[i] = s.String()
	}
	keyword := "WITH "
	if p.recursive {
		keyword = "WITH RECURSIVE "
	}
	return keyword + strings.Join(definitions, ",\n") + "\n" + body
}

func (s *step) String() string {
	head := sqltext.Name(s.name)
	if s.listColumns {
		head += " (" + sqltext.Names(s.columns, ", ") + ")"
	}
	head += " AS "
	if s.materialized {
		head += "MATERIALIZED "
	}
	return head + "(\n" + indent(s.body) + "\n)"
}

// hoist returns the CTE for a query that reads no outer column. Queries with one key share it.
func (p *Printer) hoist(key any, name string, q *rule.Query) *step {
	if s := p.named[key]; s != nil {
		return s
	}
	s := p.newStep(name, q)
	p.named[key] = s
	scope, carrying, inSubquery := p.scope, p.carrying, p.inSubquery
	p.scope, p.carrying, p.inSubquery = nil, false, false
	p.define(s, q)
	p.scope, p.carrying, p.inSubquery = scope, carrying, inSubquery
	p.steps = append(p.steps, s)
	p.recursive = p.recursive || q.Kind == rule.Recursive
	return s
}

func (p *Printer) newStep(name string, q *rule.Query) *step {
	if p.named == nil {
		p.named, p.names, p.defining = map[any]*step{}, sqltext.Namer{}, map[*rule.Query]string{}
	}
	return &step{name: p.names.Fresh(name), columns: sqltext.Distinct(q.Names()), listColumns: q.Out != nil && q.Out[0].Expr == nil}
}

func (p *Printer) define(s *step, q *rule.Query) {
	if q.Kind != rule.Recursive {
		s.body = p.query(q)
		return
	}
	p.refuse(q.Volatile)
	p.defining[q] = s.name
	s.body = p.setOperation(q)
	delete(p.defining, q)
}

// localRecursion writes a recursive query that cannot go in front, because it reads outer columns.
func (p *Printer) localRecursion(q *rule.Query) string {
	s := p.newStep("recursion", q)
	p.define(s, q)
	return "WITH RECURSIVE " + s.String() + "\nSELECT * FROM " + sqltext.Name(s.name)
}

// pinned reports whether a query is to be computed once for the whole statement.
func (p *Printer) pinned(q *rule.Query) bool {
	if !p.Pin || q.Generated {
		return false
	}
	if q.Kind == rule.Group || q.Kind == rule.Window {
		return slices.ContainsFunc(rule.Indexes(len(q.Out)), func(i int) bool { return deps.UnrepeatableOutput(q, i) != "" })
	}
	return deps.Arbitrary(q)
}

// byName reports whether a view can be written as its name.
func (p *Printer) byName(source *rule.Source) bool {
	if source.Definition == nil || !source.Definition.ByName {
		return false
	}
	if p.Unbound != nil {
		return true
	}
	if source.Definition.Arbitrary == nil {
		found := false
		source.Query.Walk(func(q *rule.Query) { found = found || deps.Arbitrary(q) })
		source.Definition.Arbitrary = &found
	}
	return !p.Pin && !p.Fence && !*source.Definition.Arbitrary
}

func (p *Printer) refuse(volatile string) {
	if volatile != "" && p.Unbound == nil {
		fault.Refuse("The answer depends on %s", volatile)
	}
}

func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }

// Enclose puts a query in parentheses, on lines of its own unless it is short.
func Enclose(query string) string {
	const short = 60
	if len(query) <= short {
		return "(" + strings.ReplaceAll(query, "\n", " ") + ")"
	}
	return "(\n" + indent(query) + "\n)"
}

// list joins items with commas, and breaks long lines.
func list(items []string) string {
	const width = 90
	var out strings.Builder
	line := 0
	for i, item := range items {
		switch {
		case i > 0 && line+len(item) > width:
			out.WriteString(",\n  ")
			line = 0
		case i > 0:
			out.WriteString(", ")
		}
		out.WriteString(item)
		line += len(item) + 2
	}
	return out.String()
}
