package why

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// joined is a body with the views in it opened up, as far as each of their rows is one combination of other rows.
// What is left are the leaves: tables, and views that group or merge rows.
type joined struct {
	body    *rule.Body
	sources []*rule.Source
	leaves  []*rule.Source
	// inside holds the sources of each opened view. A branch of a UNION ALL is given a source of its own.
	inside map[*rule.Source][]*rule.Source
	// padded is true if a row of the body may lack a row of some leaf.
	padded bool
}

func open(body *rule.Body) *joined {
	j := &joined{body: body, inside: map[*rule.Source][]*rule.Source{}}
	j.addBody(body)
	return j
}

func (j *joined) addBody(body *rule.Body) []*rule.Source {
	sources := body.Sources()
	for _, source := range sources {
		j.padded = j.padded || !body.Joins(source)
		j.add(source)
	}
	return sources
}

func (j *joined) add(source *rule.Source) {
	j.sources = append(j.sources, source)
	q := source.Query
	switch {
	case q == nil || source.Self || q.Untraceable != "":
	case q.Kind == rule.SetOp && q.Operator == "UNION" && q.All:
		for _, branch := range q.Branches {
			part := rule.Hide("branch", branch)
			j.inside[source], j.padded = append(j.inside[source], part), true
			j.add(part)
		}
		return
	case q.Kind == rule.Top, q.Kind == rule.Window, q.Kind == rule.Rule && !q.Distinct && len(q.Items) > 0:
		j.inside[source] = j.addBody(&q.Body)
		return
	}
	j.leaves = append(j.leaves, source)
}

func (j *joined) has(source *rule.Source) bool { return slices.Contains(j.sources, source) }

func (j *joined) isLeaf(source *rule.Source) bool { return j.inside[source] == nil }

// reading is the leaves whose cells some expressions read.
type reading struct {
	leaves  []*rule.Source
	columns []*rule.Column
}

func (j *joined) reads(exprs ...*rule.Expr) reading {
	var r reading
	for _, c := range rule.Reads(exprs...) {
		j.readColumn(c, &r)
	}
	return r
}

func (j *joined) readColumn(c *rule.Column, r *reading) {
	source := c.Source
	if !j.has(source) || slices.Contains(r.columns, c) {
		return
	}
	if r.columns = append(r.columns, c); j.isLeaf(source) {
		j.readRow(source, r)
		return
	}
	for _, i := range c.Outputs() {
		switch e := source.Query.Out[i].Expr; {
		case e == nil:
			for _, branch := range j.inside[source] {
				j.readColumn(branch.Columns[i], r)
			}
		case e.Op == rule.WindowCall: // its value belongs to the row as a whole
			j.readRow(source, r)
		default:
			for _, inner := range rule.Reads(e) {
				j.readColumn(inner, r)
			}
		}
	}
}

// readRow adds the leaves that a source's row consists of, with those that a LATERAL one is computed from.
func (j *joined) readRow(source *rule.Source, r *reading) {
	for _, inner := range j.inside[source] {
		j.readRow(inner, r)
	}
	if !j.isLeaf(source) || slices.Contains(r.leaves, source) {
		return
	}
	r.leaves = append(r.leaves, source)
	if source.Query != nil && !source.Self {
		for _, c := range source.Query.Free() {
			j.readColumn(c, r)
		}
	}
}

// rowOf lists the leaves that together tell a leaf's rows apart.
func (j *joined) rowOf(leaf *rule.Source) []*rule.Source {
	var r reading
	j.readRow(leaf, &r)
	return r.leaves
}

// place is an aggregate, as an output of a Group or a Window.
type place struct {
	query  *rule.Query
	output int
}

// aggregatesBehind lists the aggregates that an output is computed from, but not those in their arguments.
func aggregatesBehind(q *rule.Query, output int) (found []place) {
	seen := map[place]bool{}
	var visit func(place)
	visit = func(at place) {
		if seen[at] {
			return
		}
		seen[at] = true
		root := at.query.Out[at.output].Expr
		if root != nil && (root.Op == rule.Aggregate || root.Op == rule.WindowCall && root.Window.Framed && !slices.Contains(shifting, root.Args[0].Function)) {
			found = append(found, at)
			return
		}
		for i, branch := range at.query.Branches {
			if i == 0 || at.query.Operator != "EXCEPT" {
				visit(place{branch, at.output})
			}
		}
		if root != nil && root.Op == rule.WindowCall {
			root = root.Args[0]
		}
		root.Walk(func(e *rule.Expr) {
			if e.Op == rule.Ref && e.Column.Index >= 0 && e.Column.Source.Query != nil {
				visit(place{e.Column.Source.Query, e.Column.Index})
			} else if isScalarSubquery(e) {
				visit(place{e.Sub.Query, 0})
			}
		})
	}
	visit(place{q, output})
	return found
}
