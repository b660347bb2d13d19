package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// join is a block joined with a selection.
type join struct {
	*planner
	block *block
	sel   *Selection
	graph *deps.Graph
	// given holds the values that each variable must have, constants first.
	given map[*deps.Variable][]Value
	// matched lists the block's outputs that the selection constrains, and tests the predicates that came of them.
	matched []*rule.Expr
	tests   []*deps.Predicate
}

// Stage is one rule's part in finding a table's rows.
type Stage struct {
	Query *rule.Query
	Graph *deps.Graph
	Kept  *deps.Kept
	// Joins counts the tables and views joined to the selection.
	Joins int
}

func (p *planner) join(b *block, sel *Selection) *join {
	j := &join{planner: p, block: b, sel: sel, graph: deps.NewGraph(b.body), given: map[*deps.Variable][]Value{}}
	for _, variable := range j.graph.Variables {
		for _, fixed := range variable.Fixed {
			j.given[variable] = append(j.given[variable], j.fixedValue(variable, fixed))
		}
	}
	for i, value := range sel.Values {
		if value.Expr != nil {
			j.constrain(i, value)
		}
	}
	for _, filter := range b.filters {
		j.matched, j.tests = append(j.matched, filter), append(j.tests, j.graph.Require(filter))
	}
	for _, source := range b.body.Sources() {
		for _, column := range source.Key() {
			if value, stored := sel.Stored[column]; stored && b.body.Joins(source) {
				j.give(column, value)
			}
		}
	}
	return j
}

func (j *join) fixedValue(variable *deps.Variable, fixed *rule.Expr) Value {
	value := Value{Expr: fixed}
	if fixed.Op == rule.Ref {
		value = j.sel.Params[fixed.Column]
	} else if typ := variable.Members[0].Type(); fixed.TypeName == typ.Shown && typ.Identical() {
		value.Type = &typ
	}
	value.Strict, value.Null = true, false
	return value
}

func (j *join) constrain(i int, value Value) {
	out := j.block.outs[i]
	j.matched = append(j.matched, out)
	if column := deps.Plain(out); column != nil && !value.Text && j.graph.AtomOf(column.Source) != nil {
		j.give(column, value)
		return
	}
	test := inPeriod(out, value)
	if test == nil {
		test = value.match(out, func() rule.Type { return j.block.types(i) })
	}
	j.tests = append(j.tests, j.graph.Require(test))
}

func (j *join) give(column *rule.Column, value Value) {
	variable := j.graph.Variable(column)
	variable.Selected = true
	if len(variable.Members) > 1 || len(variable.Fixed) > 0 || column.NotNull && j.block.body.Joins(column.Source) {
		value.Strict, value.Null = true, false
	}
	if given := j.given[variable]; len(given) > 0 && given[0].Varies && !value.Varies {
		j.given[variable] = append([]Value{value}, given...)
	} else {
		j.given[variable] = append(given, value)
	}
}

// valueOf returns the best value known for a column without reading its source.
func (j *join) valueOf(column *rule.Column) (Value, bool) {
	if j.graph.AtomOf(column.Source) == nil {
		value, known := j.sel.Params[column]
		return value, known
	}
	given := j.given[j.graph.Lookup(column)]
	if len(given) == 0 {
		return Value{}, false
	}
	value := given[0]
	for _, other := range given {
		value.Origin = max(value.Origin, other.Origin)
	}
	return value, true
}

// exactValueOf is valueOf for a value that must stand for the column in any expression.
func (j *join) exactValueOf(column *rule.Column) (Value, bool) {
	value, known := j.valueOf(column)
	if !known || j.graph.AtomOf(column.Source) == nil {
		return value, known
	}
	typ := column.Type()
	for _, value := range j.given[j.graph.Lookup(column)] {
		if value.Type != nil && value.Type.Shown == typ.Shown && typ.Identical() && typ.Collation == "" && !typ.Domain {
			return value, true
		}
	}
	return Value{}, false
}

// minimizes reports whether atoms may be dropped. Even the naive strategy drops what it cannot run again.
func (j *join) minimizes() bool {
	if !j.sel.Sure {
		return false
	}
	volatile := j.block.query != nil && j.block.query.Volatile != "" ||
		slices.ContainsFunc(j.matched, func(e *rule.Expr) bool { return e.Volatility() != "" })
	return volatile || j.Mode != Naive && !j.Careful
}

// keep returns the part of the block that must be read in order to follow the edges.
func (j *join) keep(edges ...*edge) *deps.Kept {
	if !j.minimizes() {
		return j.graph.KeepAll()
	}
	var start []*deps.Atom
	for _, e := range edges {
		for _, atom := range j.graph.Atoms {
			if atom.Item.Holds(e.place) {
				start = append(start, atom)
			}
		}
		columns := rule.Reads(e.guard)
		if e.source == nil {
			columns = append(columns, j.freeOf(e.inner)...)
		}
		for _, column := range columns {
			if atom := j.graph.AtomOf(column.Source); atom != nil {
				start = append(start, atom)
			}
		}
	}
	return j.graph.Minimize(start, j.AsPrinted)
}

// body returns the kept atoms and conditions, without the selection's relation.
func (j *join) body(kept *deps.Kept) rule.Body {
	var body rule.Body
	for _, atom := range j.graph.Atoms {
		if kept.Atoms[atom.Index] {
			body.Items = append(body.Items, atom.Item)
		}
	}
	var joins []*rule.Expr
	for _, variable := range j.graph.Variables {
		members := slices.DeleteFunc(slices.Clone(variable.Members), func(c *rule.Column) bool {
			return !kept.Atoms[j.graph.AtomOf(c.Source).Index]
		})
		if len(j.given[variable]) > 0 {
			body.Where = append(body.Where, j.matches(members, j.given[variable], kept.Closure != nil)...)
			continue
		}
		for i := 1; i < len(members); i++ {
			joins = append(joins, rule.Equals(members[i-1].Ref(), members[i].Ref()))
		}
	}
	body.Where = append(body.Where, joins...)
	for i, predicate := range j.graph.Predicates {
		condition := predicate.Expr
		if j.Careful && len(j.block.body.Where) > 0 && kept.Closure == nil && slices.Contains(j.tests, predicate) {
			condition = rule.When(rule.AllOf(j.block.body.Where...), condition, no)
		}
		if kept.Predicates[i] {
			if j.Mode == Auto && !j.Careful && !j.inline {
				condition = j.joinAggregates(j.narrowIn(condition), &body)
			}
			body.Where = append(body.Where, condition)
		}
	}
	body.Where = j.bundled(body.Where)
	return body
}

// narrowIn restricts a grouped subquery under IN to the selected values. The server does that for one constant, but for
// a join it computes every group, and may do so again for each selected row.
func (j *join) narrowIn(condition *rule.Expr) *rule.Expr {
	sub := condition.Sub
	if sub == nil || sub.Kind != rule.Any || !slices.Equal(sub.Equalities, []bool{true}) || len(condition.Args) != 1 ||
		len(sub.Query.Out) != 1 || sub.Query.Kind != rule.Rule || len(sub.Query.Items) != 1 || sub.Query.Input() == nil {
		return condition
	}
	left, input := condition.Args[0], sub.Query.Input().Query
	if left.Op != rule.Ref || input == nil || input.Kind != rule.Group || len(j.freeOf(sub.Query)) > 0 {
		return condition
	}
	value, known := j.exactValueOf(left.Column)
	if !known || value.Among == nil || sub.Query.Type(0).Shown != left.Column.Type().Shown || sub.Query.Type(0).Collation != "" {
		return condition
	}
	groups := rule.Hide("groups", sub.Query)
	selected := &rule.Query{Generated: true, Body: rule.From(groups)}
	selected.Add("key", groups.Columns[0].Ref())
	selected.Where = []*rule.Expr{value.among(groups.Columns[0])}
	narrowed := *condition
	narrowed.Sub = &rule.Sublink{Kind: sub.Kind, Operator: sub.Operator, Query: selected, Equalities: sub.Equalities}
	return &narrowed
}

// joinAggregates moves a condition's correlated aggregates into the FROM list. In WHERE, the server computes one
// for each row of the whole join; as a LATERAL, it can do so for each row of just the tables that it reads.
func (j *join) joinAggregates(condition *rule.Expr, body *rule.Body) *rule.Expr {
	return condition.Replace(func(e *rule.Expr) *rule.Expr {
		switch {
		case e.Op == rule.Case || e.Op == rule.Coalesce || e.Op == rule.Or || e.Op == rule.And:
			return e // these may not evaluate it at all
		case e.Sub == nil || e.Sub.Kind != rule.Scalar || len(e.Sub.Query.Out) != 1 || !hasOneRow(e.Sub.Query):
			return nil
		case len(body.Items) < 2 || !slices.ContainsFunc(j.freeOf(e.Sub.Query), func(c *rule.Column) bool { return j.graph.AtomOf(c.Source) != nil }):
			return nil
		}
		source := rule.Hide("aggregate", e.Sub.Query)
		body.Items = append(body.Items, &rule.Item{Source: source})
		return source.Columns[0].Ref()
	})
}

// hasOneRow reports whether a query is an aggregate with no GROUP BY and no HAVING.
func hasOneRow(q *rule.Query) bool {
	if q.Kind != rule.Rule || len(q.Items) != 1 || q.Input() == nil || len(q.Where) > 0 {
		return false
	}
	group := q.Input().Query
	return group != nil && group.Kind == rule.Group && len(group.GroupBy) == 0 && group.Sets == nil
}

// matches makes the kept members of a variable equal to its values. When minimizing, one value will do,
// and a row whose key is given needs no other test.
func (j *join) matches(members []*rule.Column, given []Value, minimizing bool) []*rule.Expr {
	var conditions []*rule.Expr
	for i, member := range members {
		if key := j.givenKey(member.Source); minimizing && key != nil && !slices.Contains(key, member) {
			continue
		}
		for n, value := range given {
			if n > 0 && (minimizing || i > 0) {
				break
			}
			conditions = append(conditions, value.filters(member)...)
		}
	}
	return conditions
}

// givenKey returns a key of a source that has values for all its columns, and so picks one row; or nil.
func (j *join) givenKey(source *rule.Source) []*rule.Column {
	if atom := j.graph.AtomOf(source); atom.Item.Source == nil || len(atom.Inputs) > 0 {
		return nil
	}
	return j.keyWithValues(source)
}

func (j *join) keyWithValues(source *rule.Source) []*rule.Column {
	for _, key := range deps.SourceKeys(source) {
		if every(key, func(i int) bool { return len(j.given[j.graph.Lookup(source.Columns[i])]) > 0 }) {
			return source.Pick(key)
		}
	}
	return nil
}

func (j *join) stage(kept *deps.Kept) []*Stage {
	stage := &Stage{Query: j.block.query, Graph: j.graph, Kept: kept}
	for _, atom := range j.graph.Atoms {
		for _, source := range atom.Sources {
			if kept.Atoms[atom.Index] && !source.Hidden {
				stage.Joins++
			}
		}
	}
	if j.sel.Rel == nil && stage.Joins > 0 {
		stage.Joins-- // constants are not a table
	}
	if j.block.query == nil {
		return j.sel.Trail
	}
	return append(slices.Clip(j.sel.Trail), stage)
}

// reaches reports whether each selected row of the frame has a row at the end of the edge.
func (j *join) reaches(e *edge) bool {
	return j.sel.Certain && e.guard == nil && (e.source != nil || e.always) && j.block.body.Presence(e.place) == nil
}
