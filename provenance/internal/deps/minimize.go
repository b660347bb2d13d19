package deps

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Kept is the part of a body that must be read.
type Kept struct {
	Atoms      []bool
	Predicates []bool
	// Steps says why each atom beyond the first ones was kept.
	Steps []Step
	// Closure is what the kept atoms fix. It is nil if all was kept without a look.
	Closure *Closure
}

// Step records that a column which nothing fixes pulled in an atom, or a predicate with no new atom.
type Step struct {
	Column    *rule.Column // nil for a volatile predicate, and for an atom that a kept one reads
	Predicate *Predicate   // nil for an equality, an ON or a LATERAL
	Atom      *Atom
}

// KeepAll keeps the whole body.
func (g *Graph) KeepAll() *Kept {
	return &Kept{Atoms: slices.Repeat([]bool{true}, len(g.Atoms)), Predicates: slices.Repeat([]bool{true}, len(g.Predicates))}
}

// Covers reports whether k keeps every atom that other keeps.
func (k *Kept) Covers(other *Kept) bool {
	for i, kept := range other.Atoms {
		if kept && !k.Atoms[i] {
			return false
		}
	}
	return true
}

// Count is the number of atoms kept.
func (k *Kept) Count() int {
	count := 0
	for _, kept := range k.Atoms {
		if kept {
			count++
		}
	}
	return count
}

// Minimize is Algorithm 1. It starts from the given atoms, and needs each selected row to have a derivation.
// With asPrinted it uses the dependencies of dropped atoms too, as the paper's Theorem 1 does, and is unsound.
func (g *Graph) Minimize(start []*Atom, asPrinted bool) *Kept {
	m := minimizer{graph: g, Kept: &Kept{Atoms: make([]bool, len(g.Atoms)), Predicates: make([]bool, len(g.Predicates))}}
	for _, atom := range start {
		m.Atoms[atom.Index] = true
	}
	for _, atom := range start {
		m.keepInputs(atom)
	}
	m.idle = g.idleJoins(m.Atoms)
	enforcing := m.Atoms
	if asPrinted {
		enforcing = nil
	}
	m.Closure = g.Closure(enforcing)
	for m.pullByVariable() || m.pullByInput() || m.pullByPredicate() {
		m.Closure.extend(enforcing)
	}
	return m.Kept
}

type minimizer struct {
	*Kept
	graph *Graph
	idle  []bool
}

// idleJoins finds the LEFT JOINs that nothing reads. They never remove a row.
func (g *Graph) idleJoins(kept []bool) []bool {
	read := slices.Clone(kept)
	mark := func(columns []*rule.Column) {
		for _, column := range columns {
			read[g.atomOf[column.Source].Index] = true
		}
	}
	for _, variable := range g.Variables {
		mark(variable.Members)
	}
	for _, predicate := range g.Predicates {
		mark(predicate.Columns)
	}
	idle := make([]bool, len(g.Atoms))
	for i, atom := range slices.Backward(g.Atoms) {
		if idle[i] = atom.Item.Optional != nil && !read[i]; !idle[i] {
			mark(atom.Inputs)
		}
	}
	return idle
}

func (m *minimizer) isKept(column *rule.Column) bool {
	return m.Atoms[m.graph.atomOf[column.Source].Index]
}

func (m *minimizer) keep(step Step) bool {
	if m.Atoms[step.Atom.Index] {
		return false
	}
	m.Atoms[step.Atom.Index] = true
	m.Steps = append(m.Steps, step)
	m.keepInputs(step.Atom)
	return true
}

func (m *minimizer) keepInputs(atom *Atom) {
	for _, input := range atom.Inputs {
		m.keep(Step{Atom: m.graph.atomOf[input.Source]})
	}
}

// open returns one of the columns that is kept but not fixed, or nil.
func (m *minimizer) open(columns []*rule.Column, fixed func(*rule.Column) bool) *rule.Column {
	if i := slices.IndexFunc(columns, func(c *rule.Column) bool { return m.isKept(c) && !fixed(c) }); i >= 0 {
		return columns[i]
	}
	return nil
}

func (m *minimizer) pullByVariable() bool {
	for _, variable := range m.graph.Variables {
		column := m.open(variable.Members, m.Closure.Equal)
		for _, member := range variable.Members {
			if column != nil && m.keep(Step{Column: column, Atom: m.graph.atomOf[member.Source]}) {
				return true
			}
		}
	}
	return false
}

func (m *minimizer) pullByInput() bool {
	for _, atom := range m.graph.Atoms {
		if column := m.open(atom.Inputs, m.Closure.Exact); column != nil && !m.idle[atom.Index] && m.keep(Step{Column: column, Atom: atom}) {
			return true
		}
	}
	return false
}

func (m *minimizer) pullByPredicate() bool {
	for i, predicate := range m.graph.Predicates {
		if m.Predicates[i] {
			continue
		}
		column := m.open(predicate.Columns, m.Closure.Exact)
		if column == nil && (!predicate.Volatile || m.Closure.AllKept(m.Atoms)) {
			continue
		}
		m.Predicates[i] = true
		pulled := false
		for _, other := range predicate.Columns {
			pulled = m.keep(Step{column, predicate, m.graph.atomOf[other.Source]}) || pulled
		}
		if pulled {
			return true
		}
		m.Steps = append(m.Steps, Step{Column: column, Predicate: predicate})
	}
	return false
}
