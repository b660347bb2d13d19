package plan

import (
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Retrieval finds the provenance in one occurrence.
type Retrieval struct {
	*Occurrence
	// Rows returns the occurrence's readable columns. It is nil if no row can contribute.
	Rows *rule.Query
	// Found, if set, returns the distinct values of By, which identify those rows. It is cheaper to count.
	Found *rule.Query
	By    []*rule.Column
	// Cheap means that running Found twice, to count and to take the first few, beats keeping its rows.
	Cheap bool
	// Count and Quick, if set, are better still: the number of rows, and the rows from a query that can stop early.
	Count *rule.Expr
	Quick *rule.Query
	// Certain means that there must be a row.
	Certain bool
	// Least and Most bound the number of rows, by the count(*) that the selected row shows. Most is -1 if there is none.
	Least, Most int64
	// Copied means that the rows are read from a copy, and not from the table.
	Copied bool
	// Scans means that a large table is read, starting from no key.
	Scans bool
	// Single means that there is at most one.
	Single bool
	// Unindexed is a column that the rows are picked by, if no such column leads an index.
	Unindexed *rule.Column
	Trail     []*Stage
}

// Joins counts the joins over all the rules on the way.
func (r *Retrieval) Joins() int {
	joins := 0
	for _, stage := range r.Trail {
		joins += stage.Joins
	}
	return joins
}

// Query is Rows, or a query for no rows.
func (r *Retrieval) Query() *rule.Query {
	if r.Rows != nil {
		return r.Rows
	}
	if r.Source.Table != nil {
		return RowsOf(r.Source, no)
	}
	q := &rule.Query{Generated: true, Body: rule.Body{Where: []*rule.Expr{no}}}
	for _, c := range r.Source.Columns {
		q.Add(c.Name, rule.Typed(nil, c.Type().Name))
	}
	return q
}

// Plan returns a Retrieval for each target, and notes on them.
func (t *Tree) Plan(sel *Selection, targets []*Occurrence, options Options) ([]*Retrieval, []string) {
	retrievals, outcome := t.PlanChecked(sel, targets, options)
	return retrievals, outcome.Notes
}

// Outcome is what a plan has beside its queries.
type Outcome struct {
	Notes []string
	// Check, if not nil, is Missing in a form that shares the queries' reading.
	Check *rule.Query
}

// PlanChecked is Plan with all of its outcome.
func (t *Tree) PlanChecked(sel *Selection, targets []*Occurrence, options Options) ([]*Retrieval, Outcome) {
	retrievals := make([]*Retrieval, len(targets))
	for i, target := range targets {
		retrievals[i] = &Retrieval{Occurrence: target, Most: -1}
	}
	return retrievals, t.visit(sel, targets, options, func(i int, r reader, e *edge) { r.retrieve(e, retrievals[i]) })
}

// visit follows a selection down to each target that can contribute.
func (t *Tree) visit(sel *Selection, targets []*Occurrence, options Options, found func(target int, r reader, e *edge)) (outcome Outcome) {
	wanted, position := map[*rule.Source]bool{}, map[*rule.Source]int{}
	for i, target := range targets {
		wanted[target.Source], position[target.Source] = true, i
	}
	p := t.planner(options, wanted)
	if options.Check && options.Share && !options.Careful && t.sharesCheck() {
		sel = sel.needing(needsOne)
		p.passes = &passes{root: sel, standIns: map[*rule.Query]*rule.Query{}}
	}
	p.walk(p.expand(t.Root, sel), func(r reader, e *edge) { found(position[e.source], r, e) })
	if outcome.Notes = *p.notes; p.passes != nil {
		outcome.Check = p.passes.check(t)
	}
	return outcome
}

// walk follows a step down to each wanted source.
func (p *planner) walk(s step, found func(reader, *edge)) {
	for _, part := range s.parts {
		p.walk(part, found)
	}
	if s.block == nil || p.beside != nil && s.sel.Rel != p.beside {
		return
	}
	j := p.join(s.block, s.sel)
	var reading []*edge
	shortcuts := map[*edge]*Selection{}
	for _, e := range s.block.edges {
		if p.descends(e) {
			shortcuts[e] = j.passedOn(e)
		}
		if p.wanted[e.source] || p.descends(e) && shortcuts[e] == nil {
			reading = append(reading, e)
		}
	}
	readers := j.readers(reading)
	for _, e := range s.block.edges {
		if p.wanted[e.source] {
			found(readers[e], e)
		}
		if !p.descends(e) {
			continue
		}
		sel := shortcuts[e]
		if sel == nil && p.beside != nil {
			continue
		} else if sel == nil {
			sel = readers[e].selection(e, j.columnsFor(e), p.Mode == Auto)
		}
		p.walk(p.expand(e.inner, sel), found)
	}
}

// passedOn is the shortcut to the end of an edge, or nil.
func (j *join) passedOn(e *edge) *Selection {
	sel, _ := j.shortcut(e)
	if sel == nil || !j.Share {
		return sel
	}
	if j.sel.Certain && sel.Stored == nil && !varies(slices.AppendSeq(slices.Clone(sel.Values), maps.Values(sel.Params))...) {
		sel = sel.detached()
	}
	if e.inner.Comparison || len(j.freeOf(e.inner)) > 0 {
		sel = sel.needing(needsMore)
	}
	return sel
}

func (j *join) columnsFor(e *edge) []*rule.Column {
	if e.source == nil {
		return nil
	}
	return j.telling(e.source)
}
