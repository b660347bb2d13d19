package deps

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Closure is what the selection fixes, through the dependencies of some atoms.
type Closure struct {
	graph     *Graph
	variables []bool
	rows      map[*rule.Source]bool
	// Used lists the dependencies that fixed a row, in the order that they did.
	Used []Dependency
}

// Dependency says that a key fixes a source's row. A nil Key means an outer join's ON fixes it.
type Dependency struct {
	Source *rule.Source
	Key    []*rule.Column
}

// Closure uses the dependencies of the kept atoms, or of all if kept is nil. The known columns count as selected.
func (g *Graph) Closure(kept []bool, known ...*rule.Column) *Closure {
	for _, column := range known {
		g.Variable(column)
	}
	c := &Closure{graph: g, variables: make([]bool, len(g.Variables)), rows: map[*rule.Source]bool{}}
	for i, variable := range g.Variables {
		c.variables[i] = variable.Selected || len(variable.Fixed) > 0
	}
	for _, column := range known {
		c.variables[g.variableOf[column].index] = true
	}
	c.extend(kept)
	return c
}

func (c *Closure) extend(kept []bool) {
	for grew := true; grew; {
		grew = false
		for _, atom := range c.graph.Atoms {
			if kept != nil && !kept[atom.Index] {
				continue
			}
			for _, source := range atom.Sources {
				grew = !c.rows[source] && c.fixRow(atom, source) || grew
			}
		}
	}
}

func (c *Closure) fixRow(atom *Atom, source *rule.Source) bool {
	inputsFixed := !slices.ContainsFunc(atom.Inputs, func(input *rule.Column) bool { return !c.Exact(input) })
	// A padded row of a query can look like one of its real rows. A table's key is never NULL, so cannot.
	usable := source.Table != nil || atom.Item.Source != nil && inputsFixed
	for _, key := range SourceKeys(source) {
		if usable && !slices.ContainsFunc(key, func(i int) bool { return !c.Equal(source.Columns[i]) }) {
			c.setRow(Dependency{source, source.Pick(key)})
			return true
		}
	}
	if optional := atom.Item.Optional; optional != nil && len(atom.Sources) == 1 && inputsFixed && atom.matchesOnce() {
		c.setRow(Dependency{Source: source})
		return true
	}
	return false
}

func (a *Atom) matchesOnce() bool {
	if a.once == nil {
		a.once = new(NewGraph(a.Item.Optional).Closure(nil).AllRows())
	}
	return *a.once
}

func (c *Closure) setRow(dependency Dependency) {
	c.rows[dependency.Source] = true
	c.Used = append(c.Used, dependency)
	for _, column := range dependency.Source.Columns {
		if variable := c.graph.variableOf[column]; variable != nil && variable.index < len(c.variables) {
			c.variables[variable.index] = true
		}
	}
}

// Row reports whether the source's row is fixed.
func (c *Closure) Row(source *rule.Source) bool { return c.rows[source] }

// AllRows reports whether the row of every source is fixed.
func (c *Closure) AllRows() bool { return len(c.rows) == len(c.graph.atomOf) }

// AllKept reports whether the row of every kept source is fixed, leaving out the given ones.
func (c *Closure) AllKept(kept []bool, given ...*rule.Source) bool {
	for source, atom := range c.graph.atomOf {
		if kept[atom.Index] && !c.rows[source] && !slices.Contains(given, source) {
			return false
		}
	}
	return true
}

// Equal reports whether the column is fixed up to its type's equality.
func (c *Closure) Equal(column *rule.Column) bool {
	variable := c.graph.variableOf[column]
	return c.rows[column.Source] || variable != nil && variable.index < len(c.variables) && c.variables[variable.index]
}

// Exact reports whether the column is fixed so that no expression can see a difference.
func (c *Closure) Exact(column *rule.Column) bool {
	return c.rows[column.Source] || c.Equal(column) && column.Type().Identical()
}

// Fixes reports whether the value of an expression is fixed.
func (c *Closure) Fixes(e *rule.Expr) bool {
	if e.Op == rule.Ref && c.Equal(e.Column) {
		return true
	}
	open := func(column *rule.Column) bool { return !c.Exact(column) }
	return e.OwnVolatility() == "" && !slices.ContainsFunc(c.graph.local(rule.Reads(e)), open)
}
