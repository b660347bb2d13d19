package derive

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
)

// Exploration is a provenance as a tree, from result rows down through views to stored rows.
type Exploration struct {
	// Numbers lists the selected rows. Result has an entry for each, unless they could only be traced together.
	Numbers []int64
	Result  Branch
	Notes   []string
	Elapsed time.Duration
}

// Branch is the rows of one occurrence that contribute to the row above it.
type Branch struct {
	Occurrence, Relation string
	View                 bool
	// Distinct is true for a view that may have equal rows, which are listed and counted once.
	Distinct bool
	Columns  []kept.Column
	// Rows is the first of Count rows.
	Rows  kept.MemoryStore
	Count int64
	// Below has the branches under each of Rows. Where it is nil, Together has those under all Count rows.
	Below    [][]Branch
	Together []Branch
}

const (
	// maxLinkedRows bounds each join of an exploration, beyond which rows are traced together.
	maxLinkedRows = 20_000
	// treeRows is about how many rows a tree lists, unless all were asked for.
	treeRows = 2000
)

// Explore answers a question as a tree. It answers wherever Trace does.
func Explore(ctx context.Context, s *session.Session, question trace.Question) (*Exploration, error) {
	started := time.Now()
	question.NewStore = nil
	if question.Limit < 0 || question.Limit > maxLinkedRows {
		question.Limit = maxLinkedRows
	}
	var exploration *Exploration
	err := inquiry.Ask(ctx, s, question.Frame, func(in *inquiry.Inquiry) {
		exploration = &Exploration{}
		(&explorer{in: in, Question: question, Exploration: exploration}).run()
	})
	if err != nil {
		return nil, err
	}
	exploration.Elapsed = time.Since(started)
	return exploration, nil
}

type explorer struct {
	in *inquiry.Inquiry
	trace.Question
	*Exploration
	// shown holds the occurrences that were asked for, with those around them and in them.
	shown []*plan.Occurrence
}

func (e *explorer) run() {
	answer := trace.Within(e.in, e.Question)
	picked, positions := e.begin()
	err := derivation.ErrTooMany
	if !slices.ContainsFunc(answer.Tables, func(table trace.Table) bool { return table.Count > maxLinkedRows }) {
		err = e.in.Attempt(func() { e.link(picked, positions) })
	}
	switch {
	case errors.Is(err, derivation.ErrTooMany):
		e.together(answer, "There are too many rows to follow one by one")
	case fault.Is(err, fault.Unsupported), fault.Is(err, fault.Stale):
		e.together(answer, "The query cannot be run again row by row")
	default:
		fault.Check(err)
	}
	e.Notes = e.in.Notes.Texts()
}

func (e *explorer) begin() (picked *plan.Picked, positions []int) {
	in := e.in
	targets := in.Tree.Occurrences
	if len(e.Tables) > 0 {
		targets = in.Tree.Find(e.Tables)
	}
	e.shown = plan.Without(in.Tree.Occurrences, func(o *plan.Occurrence) bool {
		return !slices.ContainsFunc(targets, func(target *plan.Occurrence) bool { return isWithin(o, target) || isWithin(target, o) })
	})
	picked, e.Numbers, positions = pickEach(in, e.Rows, maxLinkedRows)
	e.Result = Branch{Occurrence: in.Frame.Name, View: true, Columns: in.Frame.Columns, Count: int64(len(positions))}
	for _, position := range positions {
		e.Result.Rows = append(e.Result.Rows, picked.Rows[position])
	}
	return picked, positions
}

func isWithin(o, view *plan.Occurrence) bool {
	return o != nil && (o == view || isWithin(o.Parent, view))
}

func (e *explorer) under(view *plan.Occurrence) []*plan.Occurrence {
	return plan.Without(e.shown, func(o *plan.Occurrence) bool { return o.Parent != view })
}

// link follows each row to its own sources.
func (e *explorer) link(picked *plan.Picked, positions []int) {
	in := e.in
	in.RefuseEndless()
	graph := derivation.NewGraph(in.Tree.Derive(picked, plan.Lineage, maxLinkedRows, in.Options(plan.Auto)), maxLinkedRows)
	if len(graph.Joins) > 0 {
		reading(in, graph, picked).Run()
	}
	graph.Name(tableSources(in.Tree))
	for _, position := range positions {
		e.Result.Below = append(e.Result.Below, e.branches(nil, graph.Result(position), max(treeRows, 10*e.Limit)/int64(len(positions))))
	}
	in.Notes = in.Notes.Without(inquiry.AboutChanges) // they may speak of stored rows, and the tree has the current ones
	in.NoteChanges()
}

// branches lists about as many rows under a node as there is room for. A view's rows share the room that is left.
func (e *explorer) branches(view *plan.Occurrence, node *derivation.Node, room int64) (branches []Branch) {
	const fewest, roomPerViewRow = 3, 4
	sources, occurrences := derivation.Sources(node), e.under(view)
	for _, o := range occurrences {
		nodes, share := sources[o.Source], room/int64(len(occurrences))
		branch := branchOf(o)
		branch.Count, branch.Distinct = int64(len(nodes)), o.IsView() && len(nodes) > 0 && len(deps.SourceKeys(o.Source)) == 0
		if !o.IsView() {
			for _, row := range firstOf(nodes, min(e.Limit, max(share, fewest))) {
				branch.Rows = append(branch.Rows, row.Row.Values(o.Source))
			}
		} else {
			nodes = firstOf(nodes, min(e.Limit, max(share/roomPerViewRow, 1)))
			for _, row := range nodes {
				branch.Rows, branch.Below = append(branch.Rows, row.Values), append(branch.Below, e.branches(o, row, share/int64(len(nodes))))
			}
		}
		branches = append(branches, branch)
	}
	return branches
}

func branchOf(o *plan.Occurrence) Branch {
	return Branch{Occurrence: o.Name(), Relation: o.RelationName(), View: o.IsView(), Columns: kept.ColumnsOf(o.Source)}
}

// together arranges the which-provenance of all the selected rows by view. A view whose rows cannot be given is left out.
func (e *explorer) together(answer *trace.Answer, reason string) {
	e.in.Note("%s, so each table is listed once, for all the rows above it together.", reason)
	tables := map[string]trace.Table{}
	keep := func(answer *trace.Answer) {
		for _, table := range answer.Tables {
			tables[table.Occurrence] = table
		}
	}
	keep(answer)
	for _, o := range e.shown {
		if _, traced := tables[o.Name()]; traced {
			continue
		}
		question := e.Question
		question.Tables = []string{o.Name()}
		err := e.in.Attempt(func() { keep(trace.Within(e.in, question)) })
		if fault.Is(err, fault.Unsupported) || fault.Is(err, fault.Usage) {
			e.in.Note("The rows of %s are left out. %s", o.Name(), err)
		} else {
			fault.Check(err)
		}
	}
	e.Result.Together = e.arrange(nil, tables)
}

func (e *explorer) arrange(view *plan.Occurrence, tables map[string]trace.Table) (branches []Branch) {
	for _, o := range e.under(view) {
		table, traced := tables[o.Name()]
		if !traced {
			branches = append(branches, e.arrange(o, tables)...)
			continue
		}
		branches = append(branches, Branch{Occurrence: table.Occurrence, Relation: table.Relation, View: table.View, Columns: table.Columns,
			Rows: *table.Rows.(*kept.MemoryStore), Count: table.Count, Together: e.arrange(o, tables)})
	}
	return branches
}
