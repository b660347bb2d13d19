package plan

import (
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// shortcut returns the selection at the end of an edge if it is known without reading anything, or else nil.
// It also reports whether that selection is the same for all of a tuple's derivations.
func (j *join) shortcut(e *edge) (sel *Selection, fixed bool) {
	if e.guard != nil || j.block.body.Presence(e.place) != nil {
		return nil, false
	}
	params, known := j.params(e.inner)
	switch {
	case !known:
		return nil, false
	case e.source == nil && j.sel.Sure && (j.Mode != Naive || j.minimizes()):
		sel, fixed = j.sel.with(nil), true
		sel.Sure = e.always
	case e.source == nil || e.source.Self:
		return nil, false
	case !e.source.Hidden && j.Mode != Auto && e.inner.Volatility() == "":
		return nil, false
	case j.sel.Sure && j.keyWithValues(e.source) != nil:
		sel, fixed = j.sel.with(j.values(e.source)), true
	case j.onlyFilters(e):
		sel = j.sel.with(j.values(e.source))
	default:
		return nil, false
	}
	sel.Params, sel.Certain = params, sel.Sure && j.reaches(e)
	return sel, fixed
}

// params finds values for a query's outer columns.
func (j *join) params(q *rule.Query) (map[*rule.Column]Value, bool) {
	params := map[*rule.Column]Value{}
	maps.Copy(params, j.sel.Params)
	for _, column := range j.freeOf(q) {
		value, known := j.exactValueOf(column)
		if !known {
			return nil, false
		}
		params[column] = value
	}
	return params, true
}

func (j *join) values(source *rule.Source) []Value {
	values := make([]Value, len(source.Columns))
	for i, column := range source.Columns {
		values[i], _ = j.valueOf(column)
	}
	return values
}

// onlyFilters reports whether all that the block does to a source is to give values to its columns.
func (j *join) onlyFilters(e *edge) bool {
	kept := j.keep(e)
	if kept.Count() > 1 || slices.Contains(kept.Predicates, true) {
		return false
	}
	return !slices.ContainsFunc(j.graph.Variables, func(v *deps.Variable) bool {
		own := slices.DeleteFunc(slices.Clone(v.Members), func(c *rule.Column) bool { return c.Source != e.source })
		system := slices.ContainsFunc(own, func(c *rule.Column) bool { return c.Index < 0 })
		return system || len(own) > 1 && len(j.given[v]) == 0 || len(j.given[v]) > 1 && !j.sel.Sure
	})
}

// telling returns columns of a source's query that tell its contributing rows from the others.
func (j *join) telling(source *rule.Source) []*rule.Column {
	// The paper hands a view's whole rows to the next rule.
	whole := j.Mode != Auto && !source.Hidden && !j.Careful && source.Table == nil
	if key := steadyKey(source); key != nil && !whole {
		return key
	}
	used := rule.Reads(append(j.block.body.Conditions(), j.matched...)...)
	for _, other := range j.block.body.Sources() {
		used = append(used, (&rule.Item{Source: other}).Free()...)
	}
	wholeRow := slices.Contains(used, source.System(rule.WholeRow))
	return slices.DeleteFunc(slices.Clone(source.Columns), func(c *rule.Column) bool {
		return !wholeRow && !slices.Contains(used, c) && (!whole || !steady(c))
	})
}

func steady(column *rule.Column) bool {
	return column.Volatility() == "" && deps.Unrepeatable(column) == ""
}

// SteadyColumns lists the columns that have the same values each time that they are computed.
func SteadyColumns(columns []*rule.Column) []*rule.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *rule.Column) bool { return !steady(c) })
}

// steadyKey returns a key of a source that is the same on every run, or nil.
func steadyKey(source *rule.Source) []*rule.Column {
	for _, key := range deps.SourceKeys(source) {
		if every(key, func(i int) bool { return steady(source.Columns[i]) }) {
			return source.Pick(key)
		}
	}
	return nil
}
