// Package explain puts a bound query, and the plans that were made for it, into the paper's notation and into words.
// It decides nothing itself: every step that it reports is one that the minimizer recorded.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Program is a query as rules, one for each SELECT.
type Program struct {
	// Rules has each rule after those that it reads.
	Rules []string

	ruleOf   map[*rule.Query]*written
	holder   map[*rule.Source]*written
	folded   map[*rule.Source]bool
	variable map[*rule.Column]string
	// named says what each rule's name stands for. The uses of one view share a name.
	named   map[string]any
	numbers numbers
	// firstUse holds the numbers at which a definition was first written, so that its other uses read the same.
	firstUse map[*rule.Definition]numbers
}

// numbers counts the rules that have no name in the query.
type numbers struct{ subqueries, branches int }

// written is one rule. It stands for a chain of queries, of which base has the FROM list.
type written struct {
	name   string
	parent *written
	base   *rule.Query
}

// NewProgram writes a query's rules. The result is named R, as in the paper.
func NewProgram(root *rule.Query) *Program {
	p := &Program{ruleOf: map[*rule.Query]*written{}, holder: map[*rule.Source]*written{}, folded: map[*rule.Source]bool{},
		variable: map[*rule.Column]string{}, named: map[string]any{}, firstUse: map[*rule.Definition]numbers{}}
	p.write(root, "R", root, nil)
	return p
}

// write adds the rule for q unless it has one, and returns its name.
func (p *Program) write(q *rule.Query, name string, identity any, parent *written) string {
	if known := p.ruleOf[q]; known != nil {
		return known.name
	}
	name = sqltext.Fresh(name, func(name string) bool { return p.named[name] != nil && p.named[name] != identity })
	p.named[name] = identity
	chain := p.fold(q)
	w := &written{name: sqltext.Name(name), parent: parent, base: chain[len(chain)-1]}
	if parent == nil {
		w.name = name
	}
	for _, link := range chain {
		p.ruleOf[link] = w
	}
	graph := deps.NewGraph(&w.base.Body)
	p.nameVariables(w.base, graph, q.Free())

	body := p.body(w, graph)
	text := wrap(w.name+"(", p.head(w, q), ")")
	if len(body) > 0 {
		text += " :-\n    " + strings.Join(body, ",\n    ")
	}
	for _, link := range slices.Backward(chain) {
		for _, clause := range p.clauses(w, link) {
			text += "\n    | " + clause
		}
	}
	if text += "."; !slices.Contains(p.Rules, text) {
		p.Rules = append(p.Rules, text)
	}
	return w.name
}

// fold returns the queries that one SELECT was bound to, from the outermost in.
func (p *Program) fold(q *rule.Query) []*rule.Query {
	if len(q.Items) == 1 && q.Input() != nil && q.Input().Hidden && q.Input().Query != nil &&
		slices.Contains([]rule.Kind{rule.Rule, rule.Group, rule.Window, rule.Top}, q.Input().Query.Kind) {
		p.folded[q.Input()] = true
		return append([]*rule.Query{q}, p.fold(q.Input().Query)...)
	}
	return []*rule.Query{q}
}

func (p *Program) head(w *written, q *rule.Query) []string {
	head := make([]string, len(q.Out))
	for i, out := range q.Out {
		name := sqltext.Name(out.Name)
		if head[i] = name; out.Expr == nil {
			continue
		}
		if head[i] = p.text(w, out.Expr); head[i] != name && !strings.HasSuffix(head[i], "."+name) && out.Name != "" && out.Name != "?column?" {
			head[i] += " as " + name
		}
	}
	return head
}

func (p *Program) body(w *written, graph *deps.Graph) []string {
	q := w.base
	switch q.Kind {
	case rule.SetOp, rule.Recursive:
		operator := strings.ToLower(q.Operator)
		if q.All {
			operator += " all"
		}
		names := make([]string, len(q.Branches))
		for i, branch := range q.Branches {
			p.numbers.branches++
			name := fmt.Sprintf("branch%d", p.numbers.branches)
			names[i] = p.write(branch, name, name, w)
		}
		return []string{strings.Join(names, " "+operator+" ")}
	case rule.Values:
		return []string{"values"}
	case rule.Function:
		return []string{p.text(w, q.Call)}
	}
	parts := p.items(w, q.Items)
	for _, condition := range q.Where {
		if !isVariable(graph, condition) {
			parts = append(parts, p.text(w, condition))
		}
	}
	return parts
}

// isVariable reports whether a condition is written by giving two columns one name.
func isVariable(graph *deps.Graph, condition *rule.Expr) bool {
	if condition.Op != rule.Equal || slices.ContainsFunc(graph.Predicates, func(p *deps.Predicate) bool { return p.Expr == condition }) {
		return false
	}
	left, right := deps.Plain(condition.Args[0]), deps.Plain(condition.Args[1])
	return left != nil && right != nil && graph.Lookup(left) != nil && graph.Lookup(left) == graph.Lookup(right)
}

func (p *Program) items(w *written, items []*rule.Item) (parts []string) {
	side := func(body *rule.Body) string {
		return "[" + strings.Join(append(p.items(w, body.Items), p.texts(w, body.Where)...), ", ") + "]"
	}
	for _, item := range items {
		switch {
		case item.Source != nil:
			parts = append(parts, p.atom(w, item.Source))
		case item.Optional != nil:
			parts = append(parts, "left join "+side(item.Optional))
		default:
			parts = append(parts, side(item.Left)+" full join "+side(item.Right)+" on "+p.text(w, rule.AllOf(item.On...)))
		}
	}
	return parts
}

// atom writes a source with the columns that matter to its rule.
func (p *Program) atom(w *written, source *rule.Source) string {
	p.holder[source] = w
	var name string
	switch {
	case source.Table != nil:
		name = sqltext.Name(source.Table.Name)
	case source.Definition != nil:
		name = p.define(w, source)
	default:
		name = p.write(source.Query, source.Alias, fmt.Sprint(w.name, " ", source.Location), w)
	}
	if name != label(source) {
		name += " as " + label(source)
	}
	var columns []string
	for _, column := range source.Columns {
		switch variable, own := p.variable[column], sqltext.Name(column.Name); variable {
		case "":
		case own, qualified(column):
			columns = append(columns, variable)
		default:
			columns = append(columns, own+" as "+variable)
		}
	}
	if len(columns) < len(source.Columns) {
		columns = append(columns, "…")
	}
	text := name + "(" + strings.Join(columns, ", ") + ")"
	if source.Sample != nil {
		text += " " + p.text(w, source.Sample)
	}
	return text
}

// define writes the rule of a view, CTE or frame.
func (p *Program) define(w *written, source *rule.Source) string {
	if first, used := p.firstUse[source.Definition]; used {
		defer func(now numbers) { p.numbers = now }(p.numbers)
		p.numbers = first
	} else {
		p.firstUse[source.Definition] = p.numbers
	}
	return p.write(source.Query, source.Definition.Name, source.Definition, w)
}

// clauses writes what a link of a chain does beyond the paper's two kinds of rule.
func (p *Program) clauses(w *written, q *rule.Query) (clauses []string) {
	add := func(keyword string, parts ...string) {
		if len(parts) > 0 {
			clauses = append(clauses, keyword+strings.Join(parts, ", "))
		}
	}
	if keys := p.texts(w, q.GroupBy); q.Sets == nil {
		add("group by ", keys...)
	} else {
		sets := make([]string, len(q.Sets))
		for i, set := range q.Sets {
			members := make([]string, len(set))
			for j, key := range set {
				members[j] = keys[key]
			}
			sets[i] = "(" + strings.Join(members, ", ") + ")"
		}
		add("group by the sets ", sets...)
	}
	if q != w.base {
		add("having ", p.texts(w, q.Where)...)
	}
	if q.Distinct {
		add("distinct", "")
	}
	add("distinct on ", p.texts(w, q.DistinctOn)...)
	var order []string
	for _, sort := range q.Order {
		order = append(order, p.text(w, sort.Expr)+strings.ToLower(sort.Direction))
	}
	add("order by ", order...)
	if q.Offset != nil {
		add("offset ", p.text(w, q.Offset))
	}
	if q.Limit != nil && q.WithTies {
		add("limit ", p.text(w, q.Limit)+" with ties")
	} else if q.Limit != nil {
		add("limit ", p.text(w, q.Limit))
	}
	return clauses
}

// wrap writes a list between two ends, and breaks long lines.
func wrap(open string, items []string, end string) string {
	const width = 100
	text, line := open, len(open)
	for i, item := range items {
		switch {
		case i > 0 && line+len(item) > width:
			text, line = text+",\n  ", 2
		case i > 0:
			text, line = text+", ", line+2
		}
		text, line = text+item, line+len(item)
	}
	return text + end
}
