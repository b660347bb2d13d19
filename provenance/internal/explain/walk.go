package explain

import (
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Stage is what happens in one rule on the way from the result to a table.
type Stage struct {
	Rule string `json:"rule"`
	// Method is "minimized" if Algorithm 1 ran, "whole" if all of the rule is joined, and "passed" if none of it is.
	Method string `json:"method"`
	Joins  int    `json:"joins"`
	// Steps are sentences, in the order that things were done.
	Steps        []string     `json:"steps"`
	Dependencies []Dependency `json:"dependencies"`
	Atoms        []Atom       `json:"atoms"`
	Edges        []Edge       `json:"edges"`
}

// Dependency is a functional dependency that the minimizer applied.
type Dependency struct {
	Text   string `json:"dependency"`
	Source string `json:"source"`
	// Unsound is true if the table that enforces it was dropped, which only the printed theorem allows.
	Unsound bool `json:"unsound"`
}

// Atom is a table or view in a rule's body.
type Atom struct {
	Name string `json:"name"`
	Kept bool   `json:"kept"`
	// Start is true if the search began with it.
	Start bool   `json:"start"`
	Why   string `json:"why"`
	// Selected lists its variables that the selection gives values for.
	Selected []string `json:"selected"`
}

// Edge joins two of a stage's atoms, by position.
type Edge struct {
	From int      `json:"from"`
	To   int      `json:"to"`
	On   []string `json:"on"`
}

// Narrator describes the plans that were made for a program.
type Narrator struct {
	*Program
	// Naive is true for plans that keep everything by choice.
	Naive bool
	// Constraint names what makes some columns a key of a table.
	Constraint func(table *rule.Table, key []int) string
}

// Stages follows a retrieval from the result down to its table.
func (n Narrator) Stages(retrieval *plan.Retrieval) []Stage {
	var path []*written
	for w := n.holder[retrieval.Source]; w != nil; w = w.parent {
		path = append(path, w)
	}
	again := n.recomputed(retrieval.Rows)
	var stages []Stage
	for _, w := range slices.Backward(path) {
		stage := Stage{Rule: w.name, Method: "passed", Dependencies: []Dependency{}, Atoms: []Atom{}, Edges: []Edge{}}
		if kind, isAgain := again[w]; isAgain {
			stage.Steps = append(stage.Steps, fmt.Sprintf("First compute %s again, to find %s. That reads the whole rule, and is not counted among the joins.", w.name, sought(kind)))
		}
		switch i := slices.IndexFunc(retrieval.Trail, func(s *plan.Stage) bool { return s.Query == w.base && s.Graph != nil }); {
		case i >= 0:
			n.narrate(&stage, w, retrieval.Trail[i])
		case w.base.Branches != nil:
			stage.Steps = append(stage.Steps, "Hand the values on to the branch that reads the table.")
		case stage.Steps == nil:
			stage.Steps = append(stage.Steps, "The selection already gives the values that the next rule needs, so nothing of this one is read.")
		}
		stages = append(stages, stage)
	}
	return stages
}

// recomputed finds the rules that a retrieval evaluates as they are, beside joining their atoms.
func (n Narrator) recomputed(rows *rule.Query) map[*written]rule.Kind {
	again := map[*written]rule.Kind{}
	rows.Walk(func(q *rule.Query) {
		for _, source := range q.Sources() {
			if w := n.ruleOf[source.Query]; w != nil && n.ruleOf[q] == nil && source.Hidden {
				again[w] = source.Query.Kind
			}
		}
	})
	return again
}

func sought(kind rule.Kind) string {
	switch kind {
	case rule.Group:
		return "the selected groups"
	case rule.Window:
		return "the rows that its window functions read"
	case rule.Recursive:
		return "the rows on every derivation of the selected ones"
	}
	return "which of its rows the selection stands for"
}

func (n Narrator) narrate(stage *Stage, w *written, planned *plan.Stage) {
	run := run{Narrator: n, Graph: planned.Graph, kept: planned.Kept, rule: w}
	stage.Joins, stage.Edges = planned.Joins, run.edges()
	if planned.Kept.Closure == nil {
		stage.Method, stage.Steps = "whole", append(stage.Steps, "Join the whole rule: "+n.whyWhole(w)+".")
	} else {
		stage.Method, stage.Steps, stage.Dependencies = "minimized", append(stage.Steps, run.steps()...), run.dependencies()
	}
	for _, atom := range run.Atoms {
		for _, source := range atom.Sources {
			stage.Atoms = append(stage.Atoms, run.describe(atom, source))
		}
	}
}

func (n Narrator) whyWhole(w *written) string {
	const unsure = ", and a join may be dropped only if each selected row is sure to have a derivation here"
	switch {
	case n.Naive:
		return "the naive strategy drops nothing"
	case w.base.Sets != nil:
		return "a row of a grouping set may stand for no rows at all" + unsure
	case w.base.Kind == rule.Group && len(w.base.GroupBy) == 0:
		return "an aggregate with no GROUP BY gives a row even over no rows" + unsure
	case w.parent != nil && w.parent.base.Operator == "UNION":
		return "a selected row may have come from the other branch of the union" + unsure
	}
	return "the values that reach it may match none of its rows" + unsure
}

// edges connects the sources that a condition, or a LATERAL, reads together.
func (r run) edges() []Edge {
	sources, edges := r.rule.base.Sources(), []Edge{}
	connect := func(columns []*rule.Column, on string, ends ...int) {
		for _, column := range columns {
			if i := slices.Index(sources, column.Source); i >= 0 {
				ends = append(ends, i)
			}
		}
		slices.Sort(ends)
		ends = slices.Compact(ends)
		for i := 1; i < len(ends); i++ {
			at := slices.IndexFunc(edges, func(e Edge) bool { return e.From == ends[i-1] && e.To == ends[i] })
			if at < 0 {
				at, edges = len(edges), append(edges, Edge{From: ends[i-1], To: ends[i]})
			}
			edges[at].On = appendNew(edges[at].On, on)
		}
	}
	for _, condition := range r.rule.base.Conditions() {
		if isVariable(r.Graph, condition) {
			connect(rule.Reads(condition), r.column(deps.Plain(condition.Args[0])))
		} else {
			connect(rule.Reads(condition), r.text(r.rule, condition))
		}
	}
	for i, source := range sources {
		for _, column := range (&rule.Item{Source: source}).Free() {
			connect([]*rule.Column{column}, r.column(column), i)
		}
	}
	return edges
}
