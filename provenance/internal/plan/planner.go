package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Mode says how much of each rule is read.
type Mode int

// The modes.
const (
	Naive     Mode = iota // the whole body
	Minimized             // Algorithm 1, rule by rule
	Auto                  // Algorithm 1, and no view is computed where its selection is already known
)

// Options tunes a plan.
type Options struct {
	Mode Mode
	// Share computes a join once for all the tables that need it. The queries then no longer stand alone.
	Share bool
	// Many is the number of rows from which, under Share, counting them and stopping at the first few beats
	// keeping them all. Estimate asks the server's planner how many rows a query has.
	Many     float64
	Estimate func(*rule.Query) float64
	// Check, under Share, also plans the check that the selected rows are in the result, from the same reading of their sources.
	Check bool
	// First, under Share, is the number of derivations after which each join may stop, or 0.
	First int64
	// Careful evaluates select lists only on rows that the query itself evaluated them on.
	Careful bool
	// AsPrinted uses the paper's uncorrected Theorem 1.
	AsPrinted bool
}

type planner struct {
	*Tree
	Options
	wanted  map[*rule.Source]bool
	leadsTo map[*rule.Query]bool
	// inline makes selections subqueries, for a place where they read outer columns.
	inline bool
	// notes is shared by all planners of one question.
	notes *[]string
	// passes is nil unless the check shares the reading.
	passes *passes
	// beside, if not nil, ends the walk wherever a selection has another relation than this.
	beside *rule.Source
}

func (t *Tree) planner(options Options, wanted map[*rule.Source]bool) *planner {
	return &planner{Tree: t, Options: options, wanted: wanted, leadsTo: map[*rule.Query]bool{}, notes: new([]string)}
}

// wants reports whether a wanted source lies below q.
func (p *planner) wants(q *rule.Query) bool {
	found, known := p.leadsTo[q]
	if !known {
		found = slices.ContainsFunc(q.Branches, p.wants) || slices.ContainsFunc(p.edgesOf(q), p.follows)
		p.leadsTo[q] = found
	}
	return found
}

func (p *planner) follows(e *edge) bool { return p.wanted[e.source] || p.descends(e) }

func (p *planner) descends(e *edge) bool {
	return e.inner != nil && !e.never && (e.source == nil || !e.source.Self) && p.wants(e.inner)
}

// step is what a selection on a query comes to: a selection on a block, or else several parts.
type step struct {
	block *block
	sel   *Selection
	parts []step
	// alternatives means that a derivation uses one of the parts, rather than all.
	alternatives bool
}

// block is a body, with the expressions that a selection gives values for.
type block struct {
	query *rule.Query
	body  *rule.Body
	outs  []*rule.Expr
	types func(int) rule.Type
	edges []*edge
	// filters are further conditions from the selection.
	filters []*rule.Expr
	// derivations, if set, is what the frame shows as the number of the body's rows that match the selection.
	derivations *int64
}

func (p *planner) blockOf(q *rule.Query) *block {
	return &block{query: q, body: &q.Body, outs: q.Exprs(), types: q.Type, edges: p.edgesOf(q)}
}

func (p *planner) expand(q *rule.Query, sel *Selection) step {
	if !p.wants(q) || p.beside != nil && sel.Rel != p.beside {
		return step{}
	}
	q.Server.Yield()
	if q.Untraceable != "" {
		fault.Refuse("%s", q.Untraceable)
	}
	sel = p.withoutUnrepeatable(q, sel)
	if q.Kind != rule.Rule && q.Kind != rule.Group && (q.Kind != rule.Top || !p.looksThrough(q, sel)) {
		sel = sel.needing(needsMore)
	}
	switch q.Kind {
	case rule.Rule:
		return step{block: p.blockOf(q), sel: sel}
	case rule.Group:
		return p.group(q, sel)
	case rule.Window:
		return p.expand(q.Input().Query, p.window(q, sel))
	case rule.Top:
		return step{parts: []step{p.top(q, sel), p.arguments(q, sel)}}
	case rule.SetOp:
		return p.setOperation(q, sel)
	case rule.Recursive:
		return p.branches(q, p.closure(q, sel))
	}
	return p.arguments(q, sel)
}

// arguments traces the subqueries in a LIMIT or in a function's arguments. They serve every row alike.
func (p *planner) arguments(q *rule.Query, sel *Selection) step {
	edges := slices.DeleteFunc(slices.Clone(p.edgesOf(q)), func(e *edge) bool { return e.source != nil || !p.follows(e) })
	if len(edges) == 0 {
		return step{}
	}
	if !sel.Sure {
		sel = p.resolve(q, sel, nil)
	}
	return step{block: &block{query: q, body: &rule.Body{}, edges: edges}, sel: sel.with(nil)}
}

// resolve computes a query, and selects the given outputs of its rows that match.
func (p *planner) resolve(q *rule.Query, sel *Selection, outputs []int) *Selection {
	names := map[rule.Kind]string{rule.Group: "groups", rule.Top: "first", rule.SetOp: "combined"}
	name := names[q.Kind]
	if name == "" {
		name = "result"
	}
	return p.resolveSource(rule.Hide(name, q), sel, outputs, true)
}

func (p *planner) resolveSource(source *rule.Source, sel *Selection, outputs []int, constants bool) *Selection {
	body := rule.From(source)
	j := p.join(&block{body: &body, outs: rule.Refs(source.Columns), types: source.Query.Type}, sel)
	e := &edge{source: source, inner: source.Query}
	return j.passOver(source).selection(e, source.Pick(outputs), constants)
}
