package explain

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

func label(source *rule.Source) string { return sqltext.Name(source.Alias) }

func qualified(column *rule.Column) string {
	if column.Name == rule.WholeRow {
		return label(column.Source) + ".*"
	}
	return label(column.Source) + "." + sqltext.Name(column.Name)
}

// mattering lists the columns of a query's sources that it reads, and their keys.
func mattering(q *rule.Query) []*rule.Column {
	var columns []*rule.Column
	q.EachExpr(func(e **rule.Expr) { columns = append(columns, rule.Reads(*e)...) })
	sources := q.Sources()
	for _, source := range sources {
		columns = append(columns, (&rule.Item{Source: source}).Free()...)
		for _, key := range deps.SourceKeys(source) {
			columns = append(columns, source.Pick(key)...)
		}
	}
	return slices.DeleteFunc(columns, func(c *rule.Column) bool { return !slices.Contains(sources, c.Source) })
}

// nameVariables gives columns that the rule makes equal one name, and all others different ones.
func (p *Program) nameVariables(q *rule.Query, graph *deps.Graph, outer []*rule.Column) {
	var variables []*deps.Variable
	for _, column := range mattering(q) {
		if variable := graph.Variable(column); !slices.Contains(variables, variable) {
			variables = append(variables, variable)
		}
	}
	uses := map[string]int{}
	for _, column := range outer {
		uses[p.column(column)]++
	}
	// Of id and student_id, the longer says more.
	namesake := func(v *deps.Variable) *rule.Column {
		return slices.MaxFunc(v.Members, func(a, b *rule.Column) int { return len(a.Name) - len(b.Name) })
	}
	joins := maps.Clone(uses)
	for _, variable := range variables {
		name := sqltext.Name(namesake(variable).Name)
		if uses[name]++; len(variable.Members) > 1 {
			joins[name]++
		}
	}
	for _, variable := range variables {
		column := namesake(variable)
		name := sqltext.Name(column.Name)
		// The only join of a name keeps it, and the columns outside that join give way.
		if onlyJoin := len(variable.Members) > 1 && joins[name] == 1; uses[name] > 1 && !onlyJoin || column.Name == rule.WholeRow {
			for name = qualified(column); uses[name] > 0; {
				name += "′"
			}
			uses[name]++
		}
		for _, member := range variable.Members {
			p.variable[member] = name
		}
	}
}

// column writes a column as its rule does.
func (p *Program) column(column *rule.Column) string { return p.text(nil, column.Ref()) }

func (p *Program) columns(columns []*rule.Column) []string { return p.texts(nil, rule.Refs(columns)) }

// text writes an expression of a rule, and adds a rule for each new subquery in it.
func (p *Program) text(w *written, e *rule.Expr) string { return printer.Show(p.rename(w, e)) }

func (p *Program) texts(w *written, exprs []*rule.Expr) (texts []string) {
	for _, e := range exprs {
		texts = append(texts, p.text(w, e))
	}
	return texts
}

func (p *Program) rename(w *written, root *rule.Expr) *rule.Expr {
	return root.Replace(func(e *rule.Expr) *rule.Expr {
		switch {
		case e.Sub != nil:
			return p.subquery(w, e)
		case e.Op != rule.Ref:
			return nil
		case p.folded[e.Column.Source] && e.Column.Index >= 0:
			return p.rename(p.ruleOf[e.Column.Source.Query], e.Column.Source.Query.Out[e.Column.Index].Expr)
		case p.variable[e.Column] != "":
			return rule.Call(p.variable[e.Column])
		}
		return rule.Call(qualified(e.Column))
	})
}

func (p *Program) subquery(w *written, e *rule.Expr) *rule.Expr {
	if p.ruleOf[e.Sub.Query] == nil {
		p.numbers.subqueries++
	}
	name := "sub" + strconv.Itoa(p.numbers.subqueries)
	name = p.write(e.Sub.Query, name, name, w)
	args := make([]*rule.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = p.rename(w, arg)
	}
	left := rule.Call("(", args, ")")
	if len(args) == 1 {
		left = args[0]
	}
	switch operator := " " + e.Sub.Operator + " "; e.Sub.Kind {
	case rule.Exists:
		return rule.Call("EXISTS " + name)
	case rule.Array:
		return rule.Call("ARRAY(" + name + ")")
	case rule.Any:
		return rule.Operator(left, strings.Replace(operator+"ANY ", " = ANY ", " IN ", 1)+name)
	case rule.All:
		return rule.Operator(left, operator+"ALL "+name)
	}
	return rule.Call("(" + name + ")")
}

// and writes a list as "a, b and c".
func and(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
