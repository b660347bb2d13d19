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
		answer = (&deriving{Inquiry: in, Derive: request}).run(ctx)
		if answer.Elapsed = time.Since(started); request.Sources != nil {
			in.Notes = notes
			answer.Sources = trace.Within(in, *request.Sources)
		}
	})
	if errors.Is(err, derivation.ErrTooMany) {
		return nil, fault.New(fault.Limit, "The selected rows have more than %d derivations, the most that are listed. "+
			"Select fewer rows, use semantics=which, or raise %%config derivations.", request.MaxDerivations)
	}
	if err != nil {
		return nil, err
	}
	return answer, nil
}

func (d Derive) check() error {
	semiring := derivation.Semirings[d.Semiring]
	switch {
	case !slices.Contains([]Semantics{"", Which, Why, MinWhy, How, Where}, d.Semantics):
		return fault.New(fault.Usage, "There is no semantics %q. Choose which, why, minwhy, how or where.", d.Semantics)
	case d.Semiring == "" && d.Weights != nil:
		return fault.New(fault.Usage, "weight= gives rows their values in a semiring. Add semiring=counting, boolean, tropical or security.")
	case d.Semiring != "" && semiring == nil:
		return fault.New(fault.Usage, "There is no semiring %q. Choose from %s.", d.Semiring, strings.Join(derivation.SemiringNames(), ", "))
	case semiring != nil && semiring.NeedsWeights && len(d.Weights) == 0:
		return fault.New(fault.Usage, "semiring=%s needs weight=TABLE.COLUMN, a column that gives each row %s.", d.Semiring, semiring.Wants)
	}
	return nil
}

// deriving is one try at a Derive.
type deriving struct {
	*inquiry.Inquiry
	Derive
	graph   *derivation.Graph
	deleted map[*derivation.Row]bool
	// named holds the rows that the answer mentions.
	named map[*derivation.Row]bool
}

func (d *deriving) run(ctx context.Context) *Derivation {
	shown := d.Targets(d.Tables)
	picked, numbers, positions := pickEach(d.Inquiry, d.Rows, d.MaxDerivations)
	detail := map[Semantics]plan.Detail{"": plan.Inputs, How: plan.Inputs, Where: plan.Cells}[d.Semantics]
	d.RefuseEndless()
	d.graph = derivation.NewGraph(d.Tree.Derive(picked, max(detail, plan.Polynomials), d.MaxDerivations, d.Options(plan.Auto)), d.MaxDerivations)
	d.refuseUndefined()
	weights, deletion := d.weightColumns(), d.planDeletion(picked)

	batch := reading(d.Inquiry, d.graph, picked)
	deletion.queue(batch)
	answer := &Derivation{Semantics: cmp.Or(d.Semantics, How), SQL: batch.Run()}
	found := derivation.Found()
	for position := range picked.Rows {
		if !found.Of(d.graph.Result(position)) {
			d.refuseUnfound()
		}
	}
	d.graph.Name(tableSources(d.Tree))
	d.deleted, d.named = deletion.rows(d.graph), map[*derivation.Row]bool{}

	rows := d.describeAll(ctx, answer, len(picked.Rows))
	d.evaluate(rows, weights, deletion)
	for i, number := range numbers {
		answer.Rows = append(answer.Rows, rows[positions[i]])
		answer.Rows[i].Number = number
	}
	for _, row := range d.graph.Rows {
		if d.deleted[row] {
			answer.Deleted = append(answer.Deleted, d.name(row.Index))
		}
	}
	d.noteMeaning(answer.Semantics)
	d.NoteChanges()
	if d.StoreExists && !d.Unchanged {
		d.Note("The derivations and their legend come from the current rows, even where the which-provenance comes from the materialization.")
	}
	answer.Legend, answer.Notes = d.legend(shown), d.Notes.Texts()
	return answer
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

// refuseUndefined refuses the questions that a polynomial with aggregates or a LIMIT around it does not answer.
func (d *deriving) refuseUndefined() {
	witnesses := d.Semantics == Why || d.Semantics == MinWhy
	switch {
	case d.graph.UsesAggregates && (witnesses || d.Semiring != "" && (d.Semiring != "counting" || d.Without != "")):
		fault.Refuse("The query filters, joins or groups by what an aggregate gives, which depends on a whole group, " +
			"so no single derivation is enough for the row; semantics=how still shows what feeds it.")
	case d.graph.Cut && d.Without != "":
		fault.Refuse("Under a LIMIT or OFFSET a row's survival depends on the rows before it, which its polynomial does not mention; " +
			"ask about the query without it.")
	}
}

func (d *deriving) noteMeaning(semantics Semantics) {
	if semantics == Where && d.Semiring == "" {
		return
	}
	switch {
	case d.graph.UsesAggregates:
		d.Note("Each group stands for the sum over its rows. The query also uses an aggregate's value, as HAVING does, " +
			"and that depends on the whole group: one term alone need not give the row.")
	case d.graph.Aggregates && (semantics == Why || semantics == MinWhy || d.Semiring != ""):
		d.Note("This is about the row's group. One derivation is enough for the group to have rows, but its aggregates' values depend on them all.")
	case d.graph.Merges && d.Semiring == "counting":
		d.Note("This counts derivations. DISTINCT, UNION, INTERSECT, GROUP BY, EXISTS and IN give one row for several of them, " +
			"so the result may hold the row fewer times.")
	}
	if d.graph.Cut {
		d.Note("The LIMIT or OFFSET only picks the rows to show. These are their derivations in the query without it.")
	}
}
