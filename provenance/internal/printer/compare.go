package printer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// equality returns the operator that GROUP BY would compare the values by. It is "=" where that surely means it.
func (p *Printer) equality(values ...*rule.Expr) string {
	name := ""
	for _, value := range values {
		if name == "" && len(p.Server.Equalities) > 0 {
			name = value.KnownType()
		}
	}
	if p.Server.Shadowed["="] {
		return cmp.Or(p.Server.Equalities[name], sqltext.BuiltIn("="))
	}
	return cmp.Or(p.Server.Equalities[name], "=")
}

// spelled returns an expression of the engine's own as one that the search path cannot give another meaning.
func (p *Printer) spelled(e *rule.Expr) *rule.Expr {
	if e.Verbatim || p.Server == nil || len(p.Server.Shadowed)+len(p.Server.Equalities) == 0 || e.Op == rule.Const || e.Op == rule.Ref {
		return e
	}
	if e.Sub != nil {
		return p.spelledIn(e)
	}
	changed := *e
	changed.Verbatim, changed.Parts = true, slices.Clone(e.Parts)
	if len(e.Parts) == 3 && e.Parts[0] == "" {
		switch between := e.Parts[1]; between {
		case " = ", " = ANY (":
			changed.Parts[1] = strings.Replace(between, "=", p.equality(e.Args...), 1)
			return &changed
		case " IS NOT DISTINCT FROM ":
			if p.equality(e.Args...) != "=" {
				return p.spelled(rule.Same(rule.Equals(e.Args[0], e.Args[1])))
			}
		}
	}
	for i, part := range e.Parts {
		changed.Parts[i] = sqltext.Qualify(part, p.Server.Shadowed)
	}
	return &changed
}

// spelledIn is spelled for an IN. SQL gives that one operator for all columns, so where they need several it becomes an EXISTS.
func (p *Printer) spelledIn(e *rule.Expr) *rule.Expr {
	if e.Sub.Kind != rule.Any || e.Sub.Operator != "=" {
		return e
	}
	var operators []string
	for _, left := range e.Args {
		operators = append(operators, p.equality(left))
	}
	if len(slices.Compact(operators)) == 1 {
		in := rule.Nested(rule.Any, e.Sub.Query, e.Args...)
		in.Sub.Operator = operators[0]
		return in
	}
	found := rule.Hide("found", e.Sub.Query)
	q := &rule.Query{Generated: true, Body: rule.From(found)}
	for i, left := range e.Args {
		q.Where = append(q.Where, rule.Equals(left, found.Columns[i].Ref()))
	}
	return rule.Nested(rule.Exists, q)
}
