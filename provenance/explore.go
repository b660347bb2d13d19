package provenance

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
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
	Columns  []Column
	// Rows is the first of Count rows.
	Rows  MemoryStore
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
func (s *Session) Explore(ctx context.Context, question Question) (*Exploration, error) {
	started := time.Now()
	question.NewStore = nil
	if question.Limit < 0 || question.Limit > maxLinkedRows {
		question.Limit = maxLinkedRows
	}
	answer, err := s.Trace(ctx, question)
	if err != nil {
		return nil, err
	}
	e := &explorer{Question: question, Exploration: &Exploration{Notes: answer.Notes}}
	if err = derivation.ErrTooMany; !slices.ContainsFunc(answer.Tables, func(table Table) bool { return table.Count > maxLinkedRows }) {
		err = s.inquire(ctx, question.Frame, false, e.link)
	}
	if errors.Is(err, derivation.ErrTooMany) {
		err = e.together(ctx, s, answer, "There are too many rows to follow one by one")
	} else if fault.Is(err, fault.Unsupported) || fault.Is(err, fault.Stale) {
		err = e.together(ctx, s, answer, "The query cannot be run again row by row")
	}
	if err != nil {
		return nil, err
	}
	e.Elapsed = time.Since(started)
	return e.Exploration, nil
}

type explorer struct {
	Question
	*Exploration
	// shown holds the occurrences that were asked for, with those around them and in them.
	shown []*plan.Occurrence
}

func (e *explorer) begin(in *inquiry) (picked *plan.Picked, positions []int) {
	targets := in.tree.Occurrences
	if len(e.Tables) > 0 {
		targets = in.tree.Find(e.Tables)
	}
	e.shown = without(in.tree.Occurrences, func(o *plan.Occurrence) bool {
		return !slices.ContainsFunc(targets, func(target *plan.Occurrence) bool { return isWithin(o, target) || isWithin(target, o) })
	})
	picked, e.Numbers, positions = in.pickEach(e.Rows, maxLinkedRows)
	e.Result = Branch{Occurrence: in.frame.Name, View: true, Columns: in.frame.Columns, Count: int64(len(positions))}
	for _, position := range positions {
		e.Result.Rows = append(e.Result.Rows, picked.Rows[position])
	}
	return picked, positions
}

func isWithin(o, view *plan.Occurrence) bool {
	return o != nil && (o == view || isWithin(o.Parent, view))
}

func (e *explorer) under(view *plan.Occurrence) []*plan.Occurrence {
	return without(e.shown, func(o *plan.Occurrence) bool { return o.Parent != view })
}

func (e *explorer) addNotes(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(e.Notes, note) {
			e.Notes = append(e.Notes, note)
		}
	}
}

// link follows each row to its own sources.
func (e *explorer) link(in *inquiry) {
	picked, positions := e.begin(in)
	in.refuseEndless()
	graph := derivation.NewGraph(in.tree.Derive(picked, plan.Lineage, maxLinkedRows, in.careful), maxLinkedRows)
	if len(graph.Joins) > 0 {
		in.fill(graph, picked, nil)
	}
	graph.Name(in.tableSources())
	for _, position := range positions {
		e.Result.Below = append(e.Result.Below, e.branches(nil, graph.Result(position), max(treeRows, 10*e.Limit)/int64(len(positions))))
	}
	if in.storeExists && !in.unchanged {
		e.Notes = nil // they may speak of the stored rows, and the tree has the current ones
	}
	in.noteChanges()
	e.addNotes(in.notes...)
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
	branch := Branch{Occurrence: o.Name(), Relation: relationName(o), View: o.IsView()}
	for _, c := range o.Source.Readable() {
		branch.Columns = append(branch.Columns, columnOf(c.Name, c.Type()))
	}
	return branch
}

// together arranges the which-provenance of all the selected rows by view. A view whose rows cannot be given is left out.
func (e *explorer) together(ctx context.Context, s *Session, answer *Answer, reason string) error {
	if err := s.inquire(ctx, e.Frame, false, func(in *inquiry) { e.begin(in) }); err != nil {
		return err
	}
	e.addNotes(reason + ", so each table is listed once, for all the rows above it together.")
	tables := map[string]Table{}
	keep := func(answer *Answer) {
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
		switch more, err := s.Trace(ctx, question); {
		case fault.Is(err, fault.Unsupported), fault.Is(err, fault.Usage):
			e.addNotes("The rows of " + o.Name() + " are left out. " + err.Error())
		case err != nil:
			return err
		default:
			keep(more)
			e.addNotes(more.Notes...)
		}
	}
	e.Result.Together = e.arrange(nil, tables)
	return nil
}

func (e *explorer) arrange(view *plan.Occurrence, tables map[string]Table) (branches []Branch) {
	for _, o := range e.under(view) {
		table, traced := tables[o.Name()]
		if !traced {
			branches = append(branches, e.arrange(o, tables)...)
			continue
		}
		branches = append(branches, Branch{Occurrence: table.Occurrence, Relation: table.Relation, View: table.View, Columns: table.Columns,
			Rows: *table.Rows.(*MemoryStore), Count: table.Count, Together: e.arrange(o, tables)})
	}
	return branches
}
