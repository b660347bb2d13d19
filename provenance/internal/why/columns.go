package why

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// pathOf returns the aliases that lead to a source.
func (p *population) pathOf(source *rule.Source) []string {
	path, _ := p.names.of(source)
	return sqltext.Path(strings.Split(path, "#")[0])
}

// label names a column by its table's alias.
func (p *population) label(c *rule.Column) string {
	path, _ := p.names.of(c.Source)
	alias := p.aliasOf(c.Source)
	if slices.ContainsFunc(p.sources, func(other *rule.Source) bool {
		otherPath, _ := p.names.of(other)
		return otherPath != path && p.aliasOf(other) == alias
	}) {
		alias = path
	}
	if !p.goesByItsName(c) {
		return p.names.bare(c.Ref()) + " in " + alias
	}
	return alias + "." + sqltext.Step(c.Name)
}

// goesByItsName is false for a column inside a view's grouping whose name is made up, or is also that of another column of the view.
func (p *population) goesByItsName(c *rule.Column) bool {
	if !c.Source.Hidden || c.Source.Query.Kind != rule.Group {
		return true
	}
	path, _ := p.names.of(c.Source)
	op := c.Source.Query.Out[c.Index].Expr.Op
	known := op == rule.Ref || op != rule.Grouping && c.Name != rule.UnnamedKey
	for _, source := range p.sources {
		if otherPath, _ := p.names.of(source); otherPath != path {
			continue
		}
		for _, other := range source.Columns {
			switch {
			case other == c || other.Name != c.Name:
			case source == c.Source:
				known = false
			case !source.Hidden:
				return p.copies(other, c)
			}
		}
	}
	return known
}

// copies reports whether a column of an opened view is another column, unchanged.
func (j *joined) copies(c, original *rule.Column) bool {
	for c != original && c.Index >= 0 && !j.isLeaf(c.Source) {
		e := c.Source.Query.Out[c.Index].Expr
		if e == nil || e.Op != rule.Ref {
			return false
		}
		c = e.Column
	}
	return c == original
}

func (p *population) aliasOf(source *rule.Source) string {
	if path := p.pathOf(source); source.Hidden && path != nil {
		return sqltext.Step(path[len(path)-1])
	}
	return sqltext.Step(source.Alias)
}

// describing lists the leaves, but a UNION ALL in place of those in it, whose columns only some of the rows have.
func (j *joined) describing(sources []*rule.Source) (found []*rule.Source) {
	for _, source := range sources {
		if j.isLeaf(source) || source.Query.Kind == rule.SetOp {
			found = append(found, source)
		} else {
			found = append(found, j.describing(j.inside[source])...)
		}
	}
	return found
}

// offered lists the columns that by= may name: those of the joined tables and views, outermost first.
func (p *population) offered() (columns []*rule.Column) {
	for _, source := range p.sources {
		if !source.Hidden || p.isLeaf(source) && slices.Contains(p.describing(p.body.Sources()), source) {
			columns = append(columns, slices.DeleteFunc(source.Readable(), func(c *rule.Column) bool { return c.Volatility() != "" || !p.goesByItsName(c) })...)
		}
	}
	return columns
}

// namedColumns returns those of the request's columns that the population has.
func (p *population) namedColumns() (columns []*rule.Column) {
	offered := p.offered()
	for _, c := range offered {
		if label := p.label(c); p.By != nil && !slices.Contains(p.choices, label) {
			p.choices = append(p.choices, label)
		}
	}
	for _, typed := range p.By {
		path := sqltext.Path(typed)
		matches := slices.DeleteFunc(slices.Clone(offered), func(c *rule.Column) bool { return !p.isNamed(c, path) })
		if len(matches) == 0 {
			continue
		}
		// A view's column hides those that it is made of, and columns that a join equates are one.
		same := p.fix(given{columns: matches[:1], present: p.needs(matches[0].Ref(), nil)})
		read := p.reads(matches[0].Ref()).columns
		labels := []string{p.label(matches[0])}
		for _, c := range matches[1:] {
			if !slices.Contains(read, c) && (!same.columns[c] || !p.fix(given{columns: []*rule.Column{c}, present: p.needs(c.Ref(), nil)}).columns[matches[0]]) {
				labels = append(labels, p.label(c))
			}
		}
		if len(labels) > 1 {
			fault.Throw(fault.New(fault.Usage, "by=%s may mean several columns. Choose from: %s.", typed, choices(labels)))
		}
		if p.split[typed] = true; !slices.Contains(columns, matches[0]) {
			columns = append(columns, matches[0])
		}
	}
	return columns
}

func (p *population) isNamed(c *rule.Column, typed []string) bool {
	if len(typed) == 0 || typed[len(typed)-1] != c.Name {
		return false
	}
	_, name := p.names.of(c.Source)
	qualifier, path := typed[:len(typed)-1], p.pathOf(c.Source)
	return len(qualifier) <= len(path) && slices.Equal(qualifier, path[len(path)-len(qualifier):]) || slices.Equal(qualifier, sqltext.Path(name))
}

// requireSplits refuses a by= that no aggregate has a column for.
func (w *asking) requireSplits() {
	for _, typed := range w.By {
		switch {
		case len(w.answer.Aggregates) == 0:
			fault.Throw(fault.New(fault.Usage, "by= splits an aggregate, but no aggregate computes %s.", w.answer.Column))
		case !w.split[typed]:
			fault.Throw(fault.New(fault.Usage, "The tables behind %s have no column %s. Choose from: %s.", w.answer.Column, typed, choices(w.choices)))
		}
	}
}

// likelyColumns returns the columns that are worth trying, when the user named none.
func (p *population) likelyColumns(takings []*taking) (columns []*rule.Column) {
	const mostTried = 40
	skipped := p.reads(p.group.query.GroupBy...).columns
	splittable := false
	for _, t := range takings {
		if t.call.kind != unranked && measure(one, t.call.result) != nil {
			splittable = true
			// What is measured explains nothing, but a label in the argument's conditions may.
			skipped = append(skipped, slices.DeleteFunc(slices.Clone(t.read.columns), func(c *rule.Column) bool { return isLabel(c.Type()) && t.call.kind != counting })...)
		}
	}
	if !splittable {
		return nil
	}
	constant := p.fix(given{columns: keysOf(p.group.query)})
	for _, leaf := range p.describing(p.body.Sources()) {
		for _, c := range leaf.Readable() {
			if constant.rows[leaf] && !isLateral(leaf) || constant.columns[c] || slices.Contains(skipped, c) || c.Volatility() != "" || deps.Unrepeatable(c) != "" {
				continue
			}
			if !summarizes(c) && (isLabel(c.Type()) || c.Type().Family == "integer" || c.Type().Name == "date" || c.Type().Name == "numeric") {
				columns = append(columns, c)
			}
		}
	}
	slices.SortStableFunc(columns, func(a, b *rule.Column) int { return cmp.Compare(interest(b), interest(a)) })
	return firstOf(p.affordable(columns), mostTried)
}

// summarizes reports whether a column is an aggregate, or says which keys are rolled up.
func summarizes(c *rule.Column) bool {
	if c.Source.Query == nil {
		return false
	}
	e := c.Source.Query.Out[c.Index].Expr
	return e != nil && (e.Op == rule.Aggregate || e.Op == rule.Grouping)
}

func isLateral(leaf *rule.Source) bool { return leaf.Query != nil && len(leaf.Query.Free()) > 0 }

// isLabel reports whether a type is a string, a boolean or an enum.
func isLabel(typ rule.Type) bool {
	const firstUserOID = 16384
	return typ.Comparable() && !typ.Array && !typ.Composite && (typ.Collatable || typ.Name == "boolean" || typ.OID >= firstUserOID && !typ.Loose)
}

// interest prefers the columns whose values a reader recognises.
func interest(c *rule.Column) float64 {
	switch {
	case isLabel(c.Type()):
		return 1
	case c.Type().Name == "numeric":
		return 0.4
	}
	return 0.6
}

// affordable thins out the columns for a large population, by the server's statistics.
func (p *population) affordable(columns []*rule.Column) []*rule.Column {
	const (
		largeTable, largeGroup = 20_000, 2000
		// budget is how many values may be read for segments, beyond those of the fewest columns.
		budget, fewest, fewestCompared = 200_000, 2, 12
	)
	if len(columns) == 0 || !slices.ContainsFunc(p.leaves, func(leaf *rule.Source) bool { return leaf.Table == nil || leaf.Table.Rows > largeTable }) {
		return columns
	}
	rows := p.in.Estimate([]*rule.Query{p.query(p.group)})[0].Rows
	if rows <= largeGroup {
		return columns
	}
	values := p.distinctValues(columns)
	columns = slices.DeleteFunc(columns, func(c *rule.Column) bool { return values[c] == 1 || values[c] > 4*maxSegments })
	most := max(fewest, int64(budget/rows))
	if p.Versus != nil {
		most = max(most, fewestCompared)
	}
	for _, c := range columns[len(firstOf(columns, most)):] {
		for _, a := range p.group.aggregates {
			a.Untried = append(a.Untried, p.label(c))
		}
	}
	return firstOf(columns, most)
}

// distinctValues returns the server's estimate for each stored column that it has one for.
func (p *population) distinctValues(columns []*rule.Column) map[*rule.Column]float64 {
	var schemas, tables []string
	for _, c := range columns {
		if table := c.Source.Table; table != nil && !slices.Contains(tables, table.Name) {
			schemas, tables = append(schemas, table.Schema), append(tables, table.Name)
		}
	}
	rows, err := p.in.Work.Rows("SELECT schemaname, tablename, attname, n_distinct FROM pg_catalog.pg_stats WHERE schemaname = ANY (" +
		sqltext.Array(schemas) + "::name[]) AND tablename = ANY (" + sqltext.Array(tables) + "::name[])")
	fault.Check(err)
	values := map[*rule.Column]float64{}
	for _, row := range rows {
		for _, c := range columns {
			if table := c.Source.Table; table != nil && table.Schema == *row[0] && table.Name == *row[1] && table.Columns[c.Index] == *row[2] {
				// A negative number is a share of the rows.
				values[c] = max(fraction(row[3]), -fraction(row[3])*table.Rows)
			}
		}
	}
	return values
}
