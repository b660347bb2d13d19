package why

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// population is the rows of a group or a frame, as a CTE that gains a column for all that is asked of it.
type population struct {
	*asking
	*joined
	group *group
	rows  *rule.Source
	// fields holds the field behind each column of rows that has one.
	fields  map[int]*field
	tracked map[*rule.Source]*tracked
}

// tracked is the columns of a population that say which row of a leaf took part.
type tracked struct {
	// id tells its rows apart. The first is NULL just where there is none.
	id []*rule.Expr
	// name and outer are records: of the values that name the row, and of the outer columns that it is computed from.
	name, outer *rule.Expr
}

func (w *asking) populate(g *group) *population {
	return &population{asking: w, joined: open(&g.query.Body), group: g, rows: plan.Step("taken", &rule.Query{}),
		fields: map[int]*field{}, tracked: map[*rule.Source]*tracked{}}
}

func (p *population) carry(f *field) *rule.Expr {
	for i, other := range p.fields {
		if f.expr.Op == rule.Ref && other.expr.Column == f.expr.Column {
			return p.rows.Columns[i].Ref()
		}
	}
	p.fields[len(p.rows.Columns)] = f
	return provide(p.rows, f.name, rule.Call(f.expr))
}

// column carries a column of any source of the join.
func (p *population) column(c *rule.Column) *rule.Expr {
	name := c.Name
	if c.Index < 0 {
		name = c.Source.Alias + "_row"
	}
	return p.carry(&field{source: c.Source, name: name, expr: c.Ref(), typeName: c.Type().Name})
}

func (p *population) track(leaf *rule.Source) *tracked {
	if t := p.tracked[leaf]; t != nil {
		return t
	}
	t, key := &tracked{}, leaf.Identity()
	if leaf.Query != nil {
		key = steadyKey(leaf)
	}
	switch {
	case key == nil:
		t.id = []*rule.Expr{p.carry(&field{leaf, "row_number", rule.Call("row_number() OVER ()"), true, "bigint"})}
	case leaf.Query != nil:
		t.id = []*rule.Expr{p.carry(&field{leaf, "present", yes, true, "boolean"})}
	}
	for _, c := range key {
		t.id = append(t.id, p.column(c))
	}
	p.tracked[leaf] = t
	return t
}

// steadyKey returns a key of a view that can be grouped by, or nil. It is empty for a view with one row.
func steadyKey(view *rule.Source) []*rule.Column {
	for _, key := range deps.SourceKeys(view) {
		if columns := view.Pick(key); !slices.ContainsFunc(columns, func(c *rule.Column) bool { return !c.Type().Comparable() || deps.Unrepeatable(c) != "" }) {
			return columns
		}
	}
	return nil
}

// ids returns the columns that tell combinations of the leaves' rows apart.
func (p *population) ids(leaves []*rule.Source) (ids []*rule.Expr) {
	for _, leaf := range leaves {
		ids = append(ids, p.track(leaf).id...)
	}
	return ids
}

// anyPresent is the condition that some of the leaves has a row, or nil if all have.
func (p *population) anyPresent(leaves []*rule.Source) *rule.Expr {
	if !p.padded {
		return nil
	}
	var present []*rule.Expr
	for _, leaf := range leaves {
		present = append(present, rule.Operator(p.track(leaf).id[0], " IS DISTINCT FROM NULL"))
	}
	return rule.AnyOf(present...)
}

// namedBy returns the columns whose values name a leaf's rows.
func namedBy(leaf *rule.Source) []*rule.Column {
	switch {
	case leaf.Table != nil:
		return derivation.NamedBy(leaf)
	case leaf.Query.Kind == rule.Group:
		return leaf.Columns[:len(leaf.Query.GroupBy)]
	}
	return slices.DeleteFunc(slices.Clone(leaf.Columns), func(c *rule.Column) bool { return c.Volatility() != "" })
}

// name returns an expression for the record that names a leaf's row. Pass moves a column of the population to where it is needed.
func (p *population) name(leaf *rule.Source, pass func(*rule.Expr) *rule.Expr) *rule.Expr {
	t := p.track(leaf)
	var id []*rule.Expr
	for _, e := range t.id {
		id = append(id, pass(e))
	}
	if leaf.Key() != nil {
		return record(id)
	}
	if leaf.Address() != nil {
		// Only the few rows that are shown need all their values.
		again := leaf.Another()
		again.Sample = nil
		lookUp := selectFrom(again)
		for i, c := range again.Address() {
			lookUp.Where = append(lookUp.Where, rule.Equals(c.Ref(), id[i]))
		}
		return scalar(lookUp, record(rule.Refs(again.Readable())))
	}
	if t.name == nil {
		columns := namedBy(leaf)
		if leaf.Query != nil && leaf.Query.Kind == rule.Group {
			columns = leaf.Pick(plan.GroupOutputs(leaf.Query))
		}
		t.name = p.carry(&field{source: leaf, name: leaf.Alias, expr: record(rule.Refs(columns)), typeName: "text"})
	}
	return pass(t.name)
}

// outer returns the record of the outer columns that a group is computed from.
func (p *population) outer(leaf *rule.Source) *rule.Expr {
	t := p.track(leaf)
	if t.outer == nil {
		t.outer = p.carry(&field{source: leaf, name: "outer_values", expr: record(rule.Refs(leaf.Query.Free())), typeName: "text"})
	}
	return t.outer
}

// selectionOf selects the group that the two records describe.
func selectionOf(leaf *rule.Source, name, outer string) *plan.Selection {
	sel := &plan.Selection{Sure: true, Params: map[*rule.Column]plan.Value{}}
	for i, text := range sqltext.Fields(name)[:len(plan.GroupOutputs(leaf.Query))] {
		sel.Values = append(sel.Values, plan.Constant(text, new(leaf.Columns[i].Type())))
	}
	for i, c := range leaf.Query.Free() {
		sel.Params[c] = plan.Constant(sqltext.Fields(outer)[i], new(c.Type()))
	}
	return sel
}

// query returns the rows of a group of the same query, with the columns that have been asked for so far.
func (p *population) query(g *group) *rule.Query {
	c := &carrier{joined: p.joined, at: map[*field]*rule.Expr{}}
	for i := range p.rows.Columns {
		if f := p.fields[i]; f != nil {
			c.fields = append(c.fields, f)
		}
	}
	var q *rule.Query
	if g.query.Kind == rule.Group {
		q, c.narrowed = p.descent.Group(g.query, g.sel).RowsByPeriod(func(source *rule.Source) bool { return !p.isLeaf(source) })
		c.into(q)
	} else {
		window, carried := c.query(g.query)
		site, member := p.descent.Frame(window, g.sel, g.outputs[0])
		q = site.Rows()
		for i, column := range g.query.Input().Columns {
			q.Params[column] = member.Columns[i].Ref()
		}
		for i, f := range carried {
			c.at[f] = member.Columns[len(g.query.Out)+i].Ref()
		}
	}
	for i, out := range p.rows.Query.Out {
		if f := p.fields[i]; f != nil {
			q.Add(out.Name, c.at[f])
		} else {
			q.Add(out.Name, out.Expr)
		}
	}
	return q
}
