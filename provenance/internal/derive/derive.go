// Package derive answers semantics= and %explore: how a row's sources combine, derivation by derivation.
package derive

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
)

// Answer gives the witnesses, polynomials or copied cells of some rows, or evaluates their polynomials.
func Answer(ctx context.Context, s *session.Session, request Derive) (*Derivation, error) {
	started := time.Now()
	request.MaxDerivations = cmp.Or(request.MaxDerivations, DefaultDerivations)
	if err := request.check(); err != nil {
		return nil, err
	}
	var answer *Derivation
	err := inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		notes := slices.Clone(in.Notes)
		answer = (&deriving{Inquiry: in, Derive: request, ctx: ctx}).run()
		if answer.Elapsed = time.Since(started); request.Sources != nil {
			in.Notes = notes
			answer.Sources = trace.Within(in, *request.Sources)
		}
	})
	switch {
	case errors.Is(err, derivation.ErrTooMany):
		return nil, fault.New(fault.Limit, "The selected rows have more than %d derivations, the most that are listed. "+
			"Select fewer rows, use semantics=which, or raise %%config derivations.", request.MaxDerivations)
	case errors.Is(err, derivation.ErrTooHard):
		return nil, fault.New(fault.Limit, "The derivations share their rows in so many ways that an exact answer takes more than %d million steps, "+
			"the limit. Select fewer rows, or name fewer tables in weight= or players=.", derivation.MaxSteps/1_000_000)
	case errors.Is(err, derivation.ErrTooManyPlayers):
		return nil, fault.New(fault.Limit, "More than %d stored rows share in one selected row, the most whose exact shares are computed. "+
			"Name a smaller table in players=.", derivation.MaxPlayers)
	case err != nil:
		return nil, err
	}
	return answer, nil
}

func (d Derive) check() error {
	semiring := derivation.Semirings[d.Semiring]
	switch {
	case !slices.Contains([]Semantics{"", Which, Why, MinWhy, How, Where, Shapley, Banzhaf}, d.Semantics):
		return fault.New(fault.Usage, "There is no semantics %q. Choose which, why, minwhy, how, where, shapley or banzhaf.", d.Semantics)
	case d.Players != nil && !d.Semantics.shares():
		return fault.New(fault.Usage, "players= names the tables whose rows get shares. Add semantics=shapley or semantics=banzhaf.")
	case d.Semiring == "" && d.Weights != nil:
		return fault.New(fault.Usage, "weight= gives rows their values in a semiring. Add semiring=counting, boolean, tropical, security or probability.")
	case d.Semiring != "" && semiring == nil:
		return fault.New(fault.Usage, "There is no semiring %q. Choose from %s.", d.Semiring, strings.Join(derivation.SemiringNames(), ", "))
	case semiring != nil && semiring.NeedsWeights && len(d.Weights) == 0:
		return fault.New(fault.Usage, "semiring=%s needs weight=TABLE.COLUMN, a column that gives each row %s.", d.Semiring, semiring.Wants)
	}
	return nil
}

func (s Semantics) shares() bool { return s == Shapley || s == Banzhaf }

// deriving is one try at a Derive.
type deriving struct {
	*inquiry.Inquiry
	Derive
	ctx context.Context
	// numbers has the selected rows, and positions their places in picked.
	picked    *plan.Picked
	numbers   []int64
	positions []int

	graph *derivation.Graph
	// acyclic refuses the nodes that lie on a cycle.
	acyclic  *derivation.Evaluator[int64]
	deletion *deletion
	deleted  map[*derivation.Row]bool
	// named holds the rows that the answer mentions, and terms counts the terms that it has.
	named map[*derivation.Row]bool
	terms int64
}

func (d *deriving) run() (answer *Derivation) {
	d.picked, d.numbers, d.positions = pickEach(d.Inquiry, d.Rows, d.MaxDerivations)
	detail := max(map[Semantics]plan.Detail{"": plan.Inputs, How: plan.Inputs, Where: plan.Cells}[d.Semantics], plan.Polynomials)
	d.RefuseEndless()
	if d.Semantics == Where && d.Semiring == "" {
		return d.answer(d.Tree.DeriveCurrent(d.picked, detail, d.MaxDerivations, d.Options(plan.Auto)))
	}
	all := d.Tree.Derive(d.picked, detail, d.MaxDerivations, d.Options(plan.Auto))
	if !all.Widened {
		return d.answer(all)
	}
	notes := slices.Clone(d.Notes)
	err := d.Attempt(func() { answer = d.answer(all) })
	if !errors.Is(err, derivation.ErrTooMany) && !fault.Is(err, fault.Unsupported) && !fault.Is(err, fault.Stale) {
		fault.Check(err)
		return answer
	}
	// The blocked derivations are too many, or an expression fails on one, as a division by a padded row's 0 does.
	d.Notes = notes
	return d.answer(d.Tree.DeriveCurrent(d.picked, detail, d.MaxDerivations, d.Options(plan.Auto)))
}

func (d *deriving) answer(derivations *plan.Derivations) *Derivation {
	shown := d.Targets(d.Tables)
	d.graph, d.acyclic = derivation.NewGraph(derivations, d.MaxDerivations), derivation.Found()
	d.refuseUndefined()
	weights, players := d.weightColumns(), d.playerTables()
	d.deletion = d.planDeletion()

	batch := reading(d.Inquiry, d.graph, d.picked)
	d.deletion.queue(batch)
	answer := &Derivation{Semantics: cmp.Or(d.Semantics, How), SQL: batch.Run()}
	found := derivation.Found()
	for _, node := range d.results() {
		if found.Solve(node) == 0 {
			d.refuseUnfound()
		}
	}
	d.graph.Name(tableSources(d.Tree))
	d.deleted, d.named, d.terms = d.deletion.rows(d.graph), map[*derivation.Row]bool{}, 0

	rows := make([]DerivedRow, len(d.picked.Rows))
	d.noteMeaning(answer.Semantics)
	d.survive(rows)
	d.evaluate(rows, weights)
	d.share(rows, players)
	d.describeAll(answer, rows)
	for i, number := range d.numbers {
		answer.Rows = append(answer.Rows, rows[d.positions[i]])
		answer.Rows[i].Number = number
	}
	for _, row := range d.graph.Rows {
		if d.deleted[row] {
			answer.Deleted = append(answer.Deleted, d.name(row.Index))
		}
	}
	d.NoteChanges()
	if d.StoreExists && !d.Unchanged {
		d.Note("The derivations and their legend come from the current rows, even where the which-provenance comes from the materialization.")
	}
	answer.Legend, answer.Notes = d.legend(shown), d.Notes.Texts()
	return answer
}

// results returns the node of each picked row.
func (d *deriving) results() []*derivation.Node {
	nodes := make([]*derivation.Node, len(d.picked.Rows))
	for position := range nodes {
		nodes[position] = d.graph.Result(position)
	}
	return nodes
}

// pickEach picks the distinct selected rows. It returns the number of each selected row, and its position among the picked.
func pickEach(in *inquiry.Inquiry, rows []kept.Range, most int64) (picked *plan.Picked, numbers []int64, positions []int) {
	ranges, count := session.Normalize(in.Frame, rows)
	if count > most {
		fault.Throw(derivation.ErrTooMany)
	}
	picked = in.Pick(ranges)
	position := map[string]int{}
	for i, row := range picked.Rows {
		position[kept.Key(row)] = i
	}
	for _, span := range ranges {
		number := span.From
		fault.Check(in.Frame.Rows.Scan(span, func(row kept.Row) error {
			numbers, positions, number = append(numbers, number), append(positions, position[kept.Key(row)]), number+1
			return nil
		}))
	}
	return picked, numbers, positions
}

func tableSources(tree *plan.Tree) (sources []*rule.Source) {
	for _, table := range tree.Tables() {
		sources = append(sources, table.Source)
	}
	return sources
}

// reading starts a batch that reads all of a graph.
func reading(in *inquiry.Inquiry, graph *derivation.Graph, picked *plan.Picked) *inquiry.Batch {
	batch := in.Batch(picked)
	for i, join := range graph.Joins {
		batch.QueueShaped(join.Rows, func(number, text *string) error {
			tag, err := strconv.ParseInt(*number, 10, 64)
			if err != nil {
				return err
			}
			return graph.Add(i, tag, *text)
		})
	}
	return batch
}

func (d *deriving) refuseUnfound() {
	d.Doubt()
	fault.Refuse("The selected rows are in the query's result, but their values did not lead back to a derivation. Show a key of each table in the result.")
}

// refuseUndefined refuses the deletions that neither the polynomial nor a second run answers.
func (d *deriving) refuseUndefined() {
	switch {
	case d.Without == "":
	case d.graph.Cut:
		fault.Refuse("Under a LIMIT or OFFSET a row's survival depends on the rows before it, which its polynomial does not mention; " +
			"ask about the query without it.")
	case !d.graph.Decides() && slices.Contains([]string{"counting", "tropical", "security"}, d.Semiring):
		fault.Refuse("Deleting rows may change %s, which the polynomial holds fixed. Use without= alone, or with semiring=boolean or probability.", d.whatIsHeld())
	}
}
