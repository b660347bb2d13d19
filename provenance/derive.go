package provenance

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
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Derive gives the witnesses, polynomials or copied cells of some rows, or evaluates their polynomials.
func (s *Session) Derive(ctx context.Context, request Derive) (*Derivation, error) {
	started := time.Now()
	request.MaxDerivations = cmp.Or(request.MaxDerivations, DefaultDerivations)
	if err := request.check(); err != nil {
		return nil, err
	}
	var answer *Derivation
	err := s.inquire(ctx, request.Frame, false, func(in *inquiry) { answer = (&deriving{inquiry: in, Derive: request}).run(ctx) })
	if errors.Is(err, derivation.ErrTooMany) {
		return nil, fault.New(fault.Limit, "The selected rows have more than %d derivations, the most that are listed. "+
			"Select fewer rows, use semantics=which, or raise %%config derivations.", request.MaxDerivations)
	}
	if err != nil {
		return nil, err
	}
	answer.Elapsed = time.Since(started)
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
	*inquiry
	Derive
	graph   *derivation.Graph
	deleted map[*derivation.Row]bool
	// named holds the rows that the answer mentions.
	named map[*derivation.Row]bool
}

func (d *deriving) run(ctx context.Context) *Derivation {
	shown := d.targets(d.Tables)
	picked, numbers, positions := d.pickEach(d.Rows, d.MaxDerivations)
	detail := map[Semantics]plan.Detail{"": plan.Inputs, How: plan.Inputs, Where: plan.Cells}[d.Semantics]
	d.refuseEndless()
	d.graph = derivation.NewGraph(d.tree.Derive(picked, max(detail, plan.Polynomials), d.MaxDerivations, d.careful), d.MaxDerivations)
	d.refuseUndefined()
	weights, deletion := d.weightColumns(), d.planDeletion(picked)

	answer := &Derivation{Semantics: cmp.Or(d.Semantics, How), SQL: d.fill(d.graph, picked, deletion.extras())}
	found := derivation.Found()
	for position := range picked.Rows {
		if !found.Of(d.graph.Result(position)) {
			d.refuseUnfound()
		}
	}
	d.graph.Name(d.tableSources())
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
	d.noteChanges()
	if d.storeExists && !d.unchanged {
		d.note("The derivations and their legend come from the current rows, even where the which-provenance comes from the materialization.")
	}
	answer.Legend, answer.Notes = d.legend(shown), d.notes
	return answer
}

// pickEach picks the distinct selected rows. It returns the number of each selected row, and its position among the picked.
func (in *inquiry) pickEach(rows []Range, most int64) (picked *plan.Picked, numbers []int64, positions []int) {
	ranges, count := normalize(in.frame, rows)
	if count == 0 {
		fault.Throw(fault.New(fault.Usage, "No row is selected."))
	} else if count > most {
		fault.Throw(derivation.ErrTooMany)
	}
	picked = pick(in.frame, ranges)
	position := map[string]int{}
	for i, row := range picked.Rows {
		position[rowKey(row, nil)] = i
	}
	for _, span := range ranges {
		number := span.From
		fault.Check(in.frame.Rows.Scan(span, func(row Row) error {
			numbers, positions, number = append(numbers, number), append(positions, position[rowKey(row, nil)]), number+1
			return nil
		}))
	}
	return picked, numbers, positions
}

func (in *inquiry) tableSources() (sources []*rule.Source) {
	for _, table := range in.tree.Tables() {
		sources = append(sources, table.Source)
	}
	return sources
}

// extra is a query for a number and a text, which must see the same snapshot as the derivations.
type extra struct {
	print func(*printer.Printer) string
	visit func(number int64, text string)
}

// fill reads all of a graph in one statement, which it returns.
func (in *inquiry) fill(graph *derivation.Graph, picked *plan.Picked, extras []extra) string {
	sql, p := in.printing(func(p *printer.Printer) string {
		var parts []string
		for _, join := range graph.Joins {
			parts = append(parts, "("+p.Part(join.Rows)+")")
		}
		for i, e := range extras {
			parts = append(parts, "SELECT "+strconv.Itoa(len(graph.Joins)+i)+", * FROM "+printer.Enclose(e.print(p))+" AS extra")
		}
		if in.verify {
			parts = append(parts, "SELECT "+failedCheck+", NULL::bigint, NULL::text\nWHERE EXISTS "+printer.Enclose(in.missing(p, picked.Selection(true))))
		}
		return p.With(strings.Join(parts, "\nUNION ALL\n"))
	})
	after, failed := *in.now, false
	fault.Check(in.work.Finish(server.Step{SQL: sql, Visit: func(row Row) error {
		if *row[0] == failedCheck {
			failed = true
			return nil
		}
		part, badPart := strconv.Atoi(*row[0])
		tag, badTag := strconv.ParseInt(*row[1], 10, 64)
		if err := cmp.Or(badPart, badTag); err != nil {
			return err
		}
		if part < len(graph.Joins) {
			return graph.Add(part, tag, *row[2])
		}
		extras[part-len(graph.Joins)].visit(tag, *row[2])
		return nil
	}}, server.ReadSnapshot(&after)))
	if !failed {
		in.confirm(&after)
	}
	if in.unchanged = in.unchanged && in.now.Same(&after, in.harmless); failed {
		fault.Throw(in.notFound(p))
	}
	return sql
}

func (d *deriving) refuseUnfound() {
	if !d.verify {
		d.retryVerified()
	}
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
		d.note("Each group stands for the sum over its rows. The query also uses an aggregate's value, as HAVING does, " +
			"and that depends on the whole group: one term alone need not give the row.")
	case d.graph.Aggregates && (semantics == Why || semantics == MinWhy || d.Semiring != ""):
		d.note("This is about the row's group. One derivation is enough for the group to have rows, but its aggregates' values depend on them all.")
	case d.graph.Merges && d.Semiring == "counting":
		d.note("This counts derivations. DISTINCT, UNION, INTERSECT, GROUP BY, EXISTS and IN give one row for several of them, " +
			"so the result may hold the row fewer times.")
	}
	if d.graph.Cut {
		d.note("The LIMIT or OFFSET only picks the rows to show. These are their derivations in the query without it.")
	}
}
