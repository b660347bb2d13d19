package plan

import "github.com/rowtrace/rowtrace/provenance/internal/rule"

// JoinsLeft returns the number of joins that Algorithm 1 leaves for each table. One that never contributes has no entry.
func (t *Tree) JoinsLeft(sel *Selection, options Options) map[*rule.Source]int {
	joins, p := map[*rule.Source]int{}, t.counter(options)
	p.walk(p.expand(t.Root, sel), func(r reader, e *edge) { joins[e.source] = (&Retrieval{Trail: r.stage(r.kept)}).Joins() })
	return joins
}

// Fixed returns the tables that have at most one row for each tuple of a selection, with its stored keys.
func (t *Tree) Fixed(sel *Selection, options Options) map[*rule.Source]bool {
	fixed, p := map[*rule.Source]bool{}, t.counter(options)
	p.beside = sel.Rel
	p.walk(p.expand(t.Root, sel), func(r reader, e *edge) { fixed[e.source] = r.graph.Closure(r.kept.Atoms).Row(e.source) })
	return fixed
}

// counter is a planner for all tables, whose queries are never run.
func (t *Tree) counter(options Options) *planner {
	wanted := map[*rule.Source]bool{}
	for _, table := range t.Tables() {
		wanted[table.Source] = true
	}
	options.Careful = false // the paper counts the joins that Algorithm 1 leaves
	return t.planner(options, wanted)
}
