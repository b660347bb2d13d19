package why

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// fixed is what the keys and the join conditions fix, across opened views, once some rows and columns are given.
type fixed struct {
	*joined
	rows    map[*rule.Source]bool
	columns map[*rule.Column]bool
	// present holds the sources that no outer join pads in the rows that matter.
	present map[*rule.Source]bool
}

// given is some of a join's rows and columns.
type given struct {
	rows    []*rule.Source
	columns []*rule.Column
	present map[*rule.Source]bool
}

func (j *joined) fix(g given) *fixed {
	f := &fixed{j, map[*rule.Source]bool{}, map[*rule.Column]bool{}, g.present}
	for _, source := range g.rows {
		f.rows[source] = true
	}
	for _, c := range g.columns {
		f.columns[c] = true
	}
	for before := -1; before < len(f.rows)+len(f.columns); {
		before = len(f.rows) + len(f.columns)
		f.within(j.body)
	}
	return f
}

// open lists the leaves whose rows are not fixed.
func (f *fixed) open() []*rule.Source {
	return slices.DeleteFunc(slices.Clone(f.leaves), func(leaf *rule.Source) bool { return f.rows[leaf] })
}

func (f *fixed) all(sources []*rule.Source) bool {
	return !slices.ContainsFunc(sources, func(source *rule.Source) bool { return !f.rows[source] })
}

func (f *fixed) setRow(source *rule.Source) {
	f.rows[source] = true
	for _, inner := range f.inside[source] {
		f.setRow(inner)
	}
}

func (f *fixed) within(body *rule.Body) *deps.Closure {
	matched := *body
	var known []*rule.Column
	for _, source := range body.Sources() {
		if f.present[source] {
			matched = matched.Matched(rule.Place{Source: source})
		}
		for _, c := range source.Columns {
			if f.rows[source] || f.columns[c] {
				known = append(known, c)
			}
		}
	}
	graph := deps.NewGraph(&matched)
	closure := graph.Closure(nil, known...)
	for _, atom := range graph.Atoms {
		for _, source := range atom.Sources {
			if closure.Row(source) {
				f.setRow(source)
			}
			for _, c := range source.Columns {
				if closure.Equal(c) {
					f.columns[c] = true
				}
			}
		}
		switch source := atom.Item.Source; {
		case slices.ContainsFunc(atom.Inputs, func(c *rule.Column) bool { return !f.rows[c.Source] && !closure.Exact(c) }):
		case atom.Item.Optional != nil:
			f.within(atom.Item.Optional)
		case source != nil:
			f.view(source)
		}
	}
	return closure
}

// view passes what is known of an opened view's columns down, and what follows from that up.
func (f *fixed) view(source *rule.Source) {
	if f.isLeaf(source) || f.rows[source] {
		return
	}
	q := source.Query
	if q.Kind == rule.SetOp {
		// A row of one branch says which branch it is.
		for _, branch := range f.inside[source] {
			f.view(branch)
		}
		if !slices.ContainsFunc(f.inside[source], func(branch *rule.Source) bool { return !f.present[branch] || !f.rows[branch] }) {
			f.rows[source] = true
		}
		return
	}
	for i, c := range source.Columns {
		if e := q.Out[i].Expr; f.columns[c] && e.Op == rule.Ref && slices.Contains(f.inside[source], e.Column.Source) {
			f.columns[e.Column] = true
		}
	}
	closure := f.within(&q.Body)
	if f.all(f.inside[source]) {
		f.rows[source] = true
	}
	for i, c := range source.Columns {
		if e := q.Out[i].Expr; e.Op != rule.WindowCall && closure.Fixes(e) {
			f.columns[c] = true
		}
	}
}

// needs returns the sources that have a row wherever an input that is not NULL has one of any of the leaves.
func (j *joined) needs(argument *rule.Expr, leaves []*rule.Source) map[*rule.Source]bool {
	present := map[*rule.Source]bool{}
	var strict func(*rule.Expr)
	strict = func(e *rule.Expr) {
		switch {
		case e == nil:
		case e.Op == rule.Cast, e.Tight && len(e.Args) == 2 && slices.Contains([]string{"+", "-", "*", "/"}, strings.TrimSpace(e.Parts[1])):
			for _, arg := range e.Args {
				strict(arg)
			}
		case e.Op == rule.Ref && e.Column.Index >= 0 && j.has(e.Column.Source):
			source := e.Column.Source
			if j.isLeaf(source) {
				present[source] = true
			} else if source.Query.Kind != rule.SetOp {
				strict(source.Query.Out[e.Column.Index].Expr)
			} else {
				for _, branch := range j.inside[source] {
					strict(branch.Columns[e.Column.Index].Ref())
				}
			}
		}
	}
	strict(argument)
	if len(leaves) == 1 {
		present[leaves[0]] = true
	}
	for _, source := range slices.Backward(j.sources) {
		if slices.ContainsFunc(j.inside[source], func(inner *rule.Source) bool { return present[inner] }) {
			present[source] = true
		}
	}
	return present
}

// keysOf lists the columns that have one value in each group of a query.
func keysOf(q *rule.Query) (columns []*rule.Column) {
	for _, key := range q.GroupBy {
		if q.Sets == nil && key.Op == rule.Ref {
			columns = append(columns, key.Column)
		}
	}
	return columns
}

// multipliers lists the leaves that may give several rows for what is given, less those that another of them fixes.
// It also reports whether there can be several rows at all.
func (j *joined) multipliers(g given) (leaves []*rule.Source, several bool) {
	f := j.fix(g)
	if f.all(j.body.Sources()) {
		return nil, false
	}
	leaves = f.open()
	// Of two that fix each other, the one that needs nothing else to do so stays.
	for _, beside := range []given{{}, g} {
		for _, leaf := range f.open() {
			if slices.Contains(leaves, leaf) && len(leaves) > 1 {
				with := j.fix(given{slices.Concat(beside.rows, j.rowOf(leaf)), beside.columns, g.present})
				leaves = slices.DeleteFunc(leaves, func(other *rule.Source) bool { return other != leaf && with.rows[other] })
			}
		}
	}
	return leaves, true
}
