package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// run is one run of the minimizer on a rule.
type run struct {
	Narrator
	*deps.Graph
	kept *deps.Kept
	rule *written
}

func nameOf(atom *deps.Atom) string {
	var names []string
	for _, source := range atom.Sources {
		names = append(names, label(source))
	}
	if len(names) == 1 {
		return names[0]
	}
	return "the outer join of " + and(names)
}

func (r run) isKept(column *rule.Column) bool {
	atom := r.AtomOf(column.Source)
	return atom != nil && r.kept.Atoms[atom.Index]
}

// pull returns the step that kept an atom, or nil for one that the search began with.
func (r run) pull(atom *deps.Atom) *deps.Step {
	if i := slices.IndexFunc(r.kept.Steps, func(step deps.Step) bool { return step.Atom == atom }); i >= 0 {
		return &r.kept.Steps[i]
	}
	return nil
}

func (r run) steps() []string {
	start := []string{"the selection"}
	var dropped []string
	for _, atom := range r.Atoms {
		if !r.kept.Atoms[atom.Index] {
			dropped = append(dropped, "Drop "+nameOf(atom)+": "+r.whyDropped(atom)+".")
		} else if r.pull(atom) == nil {
			start = append(start, nameOf(atom))
		}
	}
	steps := []string{"Start with " + and(start) + "."}
	for _, step := range r.kept.Steps {
		if step.Atom != nil {
			steps = append(steps, "Keep "+nameOf(step.Atom)+": "+r.whyKept(step)+".")
		} else if condition := r.text(r.rule, step.Predicate.Expr); step.Column == nil {
			steps = append(steps, "Keep the condition "+condition+": it is volatile.")
		} else {
			steps = append(steps, "Keep the condition "+condition+": "+r.open(step.Column)+".")
		}
	}
	steps = append(steps, dropped...)
	for i, predicate := range r.Predicates {
		if !r.kept.Predicates[i] {
			steps = append(steps, "Drop the condition "+r.text(r.rule, predicate.Expr)+": "+r.whyHolds(predicate)+".")
		}
	}
	return steps
}

// open says why a column could not be left to the dropped atoms, at the time of its step.
func (r run) open(column *rule.Column) string {
	if variable := r.Lookup(column); variable != nil && (variable.Selected || len(variable.Fixed) > 0) {
		return r.column(column) + " is known only up to equality, and equal values of its type can differ, as 1.0 and 1.00 do"
	}
	return "nothing so far fixes " + r.column(column)
}

func (r run) whyKept(step deps.Step) string {
	switch {
	case step.Column == nil && step.Predicate == nil:
		return "a kept outer join or LATERAL reads its columns"
	case step.Column == nil:
		return "the volatile condition " + r.text(r.rule, step.Predicate.Expr) + " reads it"
	case step.Predicate != nil:
		return fmt.Sprintf("the condition %s ties it to %s, and %s", r.text(r.rule, step.Predicate.Expr), label(step.Column.Source), r.open(step.Column))
	case slices.Contains(step.Atom.Inputs, step.Column):
		return fmt.Sprintf("its rows depend on %s, and %s", r.column(step.Column), r.open(step.Column))
	}
	return fmt.Sprintf("it shares %s with %s, and %s", r.column(step.Column), label(step.Column.Source), r.open(step.Column))
}

// shared lists the columns of kept atoms that a dropped atom is tied to.
func (r run) shared(atom *deps.Atom) []*rule.Column {
	columns := slices.Clone(atom.Inputs)
	tie := func(together []*rule.Column) {
		if slices.ContainsFunc(together, func(c *rule.Column) bool { return r.AtomOf(c.Source) == atom }) {
			columns = append(columns, together...)
		}
	}
	for _, variable := range r.Variables {
		tie(variable.Members)
	}
	for _, predicate := range r.Predicates {
		tie(predicate.Columns)
	}
	return slices.DeleteFunc(columns, func(c *rule.Column) bool { return !r.isKept(c) })
}

func (r run) whyDropped(atom *deps.Atom) string {
	shared := r.shared(atom)
	switch {
	case len(shared) == 0:
		return "it shares no column with what is kept"
	case atom.Item.Optional != nil && slices.ContainsFunc(shared, func(c *rule.Column) bool { return !r.kept.Closure.Exact(c) }):
		return "it is a left join that nothing kept reads, and a left join removes no row"
	}
	return "it meets what is kept only in " + r.fixers(shared)
}

func (r run) whyHolds(predicate *deps.Predicate) string {
	kept := slices.DeleteFunc(slices.Clone(predicate.Columns), func(c *rule.Column) bool { return !r.isKept(c) })
	if len(kept) == 0 {
		return "it reads no kept table"
	}
	return "of what is kept it reads only " + r.fixers(kept)
}

// fixers names columns, with what fixes each.
func (r run) fixers(columns []*rule.Column) string {
	var reasons []string
	names := map[string][]string{}
	for _, column := range columns {
		reason := r.fixer(column)
		reasons, names[reason] = appendNew(reasons, reason), appendNew(names[reason], r.column(column))
	}
	for i, reason := range reasons {
		reasons[i] = and(names[reason]) + ", which " + reason
	}
	return strings.Join(reasons, ", and ")
}

func (r run) fixer(column *rule.Column) string {
	members := []*rule.Column{column}
	if variable := r.Lookup(column); variable != nil {
		if members = variable.Members; variable.Selected {
			return "the selection gives"
		} else if len(variable.Fixed) > 0 {
			return "is set to " + r.text(r.rule, variable.Fixed[0])
		}
	}
	for _, used := range r.kept.Closure.Used {
		if !slices.ContainsFunc(members, func(c *rule.Column) bool { return c.Source == used.Source }) {
			continue
		}
		if used.Key == nil {
			return "the ON of " + label(used.Source) + " fixes"
		}
		return "the key of " + label(used.Source) + " fixes"
	}
	return "is fixed"
}

func (r run) dependencies() []Dependency {
	dependencies := []Dependency{}
	var selected []string
	for _, variable := range r.Variables {
		name := r.column(variable.Members[0])
		if variable.Selected {
			selected = append(selected, name)
		}
		if len(variable.Fixed) > 0 {
			dependencies = append(dependencies, Dependency{Text: "∅ → " + name, Source: "the condition " + name + " = " + r.text(r.rule, variable.Fixed[0])})
		}
	}
	if selected != nil {
		dependencies = slices.Insert(dependencies, 0, Dependency{Text: r.rule.name + "′ → " + strings.Join(selected, ", "), Source: "the selection"})
	}
	for _, used := range r.kept.Closure.Used {
		atom := r.AtomOf(used.Source)
		from := used.Key
		if from == nil {
			from = atom.Inputs
		}
		left := strings.Join(appendNew(nil, r.columns(from)...), ", ")
		if left == "" {
			left = "∅"
		}
		dependencies = append(dependencies, Dependency{left + " → " + label(used.Source) + ".*", r.origin(used), !r.kept.Atoms[atom.Index]})
	}
	return dependencies
}

// origin says what enforces a dependency.
func (r run) origin(used deps.Dependency) string {
	source := used.Source
	if used.Key == nil {
		return "the ON of its left join, which matches at most one row"
	}
	if source.Table != nil {
		var key []int
		for _, column := range used.Key {
			key = append(key, column.Index)
		}
		return r.Constraint(source.Table, key)
	}
	w := r.ruleOf[source.Query]
	if len(w.base.GroupBy) > 0 {
		return "a key of " + w.name + ", which has one row for each group"
	}
	return "a key of " + w.name + ", which follows from its rule"
}

func (r run) describe(atom *deps.Atom, source *rule.Source) Atom {
	described := Atom{Name: label(source), Kept: r.kept.Atoms[atom.Index], Selected: []string{}}
	for _, column := range source.Columns {
		if variable := r.Lookup(column); variable != nil && variable.Selected {
			described.Selected = appendNew(described.Selected, r.column(column))
		}
	}
	switch step := r.pull(atom); {
	case r.kept.Closure == nil:
		described.Why = "the whole rule is joined"
	case !described.Kept:
		described.Why = r.whyDropped(atom)
	case step != nil:
		described.Why = r.whyKept(*step)
	default:
		described.Start, described.Why = true, "the search starts with it"
	}
	return described
}
