package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Stored returns the occurrences that a typed name means. It throws unless they are all of one stored table.
func (t *Tree) Stored(typed string) []*Occurrence {
	found := t.Find([]string{typed})
	tables := Without(found, (*Occurrence).IsView)
	if len(tables) == 0 {
		inside := Without(t.Tables(), func(o *Occurrence) bool {
			for o != nil && !slices.Contains(found, o) {
				o = o.Parent
			}
			return o == nil
		})
		fault.Throw(fault.New(fault.Usage, "%s is not a stored table. Name one that it reads: %s.", typed, strings.Join(Names(inside), ", ")))
	}
	if slices.ContainsFunc(tables, func(o *Occurrence) bool { return o.RelationName() != tables[0].RelationName() }) {
		fault.Throw(fault.New(fault.Usage, "%s names several tables. Choose one of: %s.", typed, strings.Join(Names(tables), ", ")))
	}
	return tables
}

// StoredSources lists the source of each occurrence of a stored table.
func (t *Tree) StoredSources() (sources []*rule.Source) {
	for _, o := range t.Tables() {
		sources = append(sources, o.Source)
	}
	return sources
}

// Plain returns another occurrence of a table, under the table's own names for itself and its columns.
func Plain(source *rule.Source) *rule.Source {
	plain := source.Another()
	plain.Alias = source.Table.Name
	for i, name := range source.Table.Columns {
		plain.Columns[i].Name = name
	}
	return plain
}

// Whole writes a whole number.
func Whole[T int | int64](n T) *rule.Expr {
	return rule.Constant(strconv.FormatInt(int64(n), 10), "integer")
}

// Spread returns a selection on some outputs as one on all the outputs, with the others left open.
func (s *Selection) Spread(outputs []int) *Selection {
	values := make([]Value, slices.Max(append(slices.Clip(outputs), -1))+1)
	for i, output := range outputs {
		values[output] = s.value(i)
	}
	return s.with(values)
}

// SteadyOutputs selects a source's columns, with NULL for those that are volatile.
func SteadyOutputs(source *rule.Source) (outputs []*rule.Output) {
	for _, c := range source.Columns {
		out := &rule.Output{Name: c.Name, Expr: c.Ref()}
		if c.Volatility() != "" {
			out.Expr = rule.Typed(nil, c.Type().Name)
		}
		outputs = append(outputs, out)
	}
	return outputs
}

// Only returns the selection with all but some outputs left open.
func (s *Selection) Only(outputs []int) *Selection {
	values := make([]Value, len(s.Values))
	for _, i := range outputs {
		values[i] = s.value(i)
	}
	return s.with(values)
}
