package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// Probe is one way to ask a script's question.
type Probe struct {
	// Materialize, if not nil, is built first. Its Frame is filled in.
	Materialize *provenance.Materialize
	Strategies  []provenance.Strategy
	// Tables is nil to ask for every base table.
	Tables []string
	// RunSQL also runs each table's SQL alone.
	RunSQL bool
}

func (p Probe) String() string {
	text := fmt.Sprintf("strategy=%v tables=%v", p.Strategies, p.Tables)
	if m := p.Materialize; m != nil {
		text += fmt.Sprintf(" after Materialize{Keys: %#v, AllKeys: %t, Eager: %t, Model: %q}", m.Keys, m.AllKeys, m.Eager, m.Model)
	}
	return text
}

// Only keeps those of a probe's strategies that are listed, or all if none is, and reports whether it still asks anything.
// A materialization is built only for hybrid or eager.
func (p Probe) Only(strategies []provenance.Strategy) (Probe, bool) {
	if len(strategies) == 0 {
		return p, true
	}
	asks := slices.Contains(strategies, p.Strategies[0])
	p.Strategies = slices.DeleteFunc(slices.Clone(p.Strategies), func(s provenance.Strategy) bool { return !slices.Contains(strategies, s) })
	return p, asks || p.Materialize == nil && len(p.Strategies) > 0
}

var lazyStrategies = []provenance.Strategy{provenance.Auto, provenance.Minimized, provenance.Naive}

// maxStoredRows keeps PView, which has a row for each derivation, quick to build.
const maxStoredRows = 200_000

// materialized returns the probe that builds RK or PView, and asks through it.
func materialized(request provenance.Materialize) Probe {
	request.MaxRows = maxStoredRows
	through := provenance.Hybrid
	if request.Eager {
		through = provenance.Eager
	}
	return Probe{Materialize: &request, Strategies: []provenance.Strategy{through, provenance.Auto}}
}

func occurrenceNames(expected []oracle.Provenance) (names []string) {
	for _, p := range expected {
		names = append(names, p.Occurrence)
	}
	return names
}

// EveryProbe returns the probes of a data test: all five strategies, for all tables at once and for each alone.
func (s Script) EveryProbe() []Probe {
	ways := []Probe{
		{Strategies: lazyStrategies, RunSQL: true},
		materialized(provenance.Materialize{}),
		materialized(provenance.Materialize{Model: provenance.PlannerModel}),
		materialized(provenance.Materialize{Keys: []string{}}),
		materialized(provenance.Materialize{AllKeys: true}),
		materialized(provenance.Materialize{Eager: true}),
	}
	if s.Keys != nil {
		ways = append(ways, materialized(provenance.Materialize{Keys: s.Keys}))
	}
	names := occurrenceNames(s.Expected)
	var probes []Probe
	for _, way := range ways {
		probes = append(probes, way)
		way.Tables = names
		probes = append(probes, way)
		for _, name := range names {
			way.Tables = []string{name}
			probes = append(probes, way)
		}
	}
	return probes
}

// Check asks a script's question as a probe says, and returns an error unless every answer is the expected one.
func (n *Notebook) Check(ctx context.Context, script Script, probe Probe) error {
	if script.Unchanged == "" {
		return errors.Join(n.check(ctx, script, probe), n.db.neighbour.err)
	}
	before, err := n.db.Query(ctx, script.Unchanged)
	if err != nil {
		return err
	}
	failed := n.check(ctx, script, probe)
	if after, err := n.db.Query(ctx, script.Unchanged); err != nil || !reflect.DeepEqual(before, after) {
		return cmp.Or(err, error(failure(RepeatedWrite, "%s gave other rows after the question", script.Unchanged)))
	}
	return failed
}

func (n *Notebook) check(ctx context.Context, script Script, probe Probe) error {
	return guard(func() error {
		if err := n.Materialize(ctx, probe.Materialize); err != nil {
			return err
		}
		for _, strategy := range probe.Strategies {
			answer, err := n.Trace(ctx, script.Selected, probe.Tables, strategy)
			if err == nil {
				err = n.compare(ctx, answer, script.Expected, probe)
			}
			if err != nil {
				return fmt.Errorf("under %s: %w", strategy, err)
			}
		}
		return nil
	})
}

// Materialize builds RK or PView for the frame, unless the request is nil or was the last one built.
func (n *Notebook) Materialize(ctx context.Context, request *provenance.Materialize) error {
	if request == nil || request == n.built {
		return nil
	}
	filled := *request
	filled.Frame = n.Frame
	if _, err := n.Session.Materialize(ctx, filled); err != nil {
		return fmt.Errorf("in Materialize: %w", err)
	}
	n.built = request
	return nil
}

// Trace asks about the frame's first row of each selected value.
func (n *Notebook) Trace(ctx context.Context, selected, tables []string, strategy provenance.Strategy) (*provenance.Answer, error) {
	question := provenance.Question{Frame: n.Frame, Tables: tables, Strategy: strategy, Limit: provenance.AllRows}
	if n.db.Paged {
		question.Limit = 1 << 20
	}
	for position, row := range n.Rows {
		if slices.Contains(selected, row) && slices.Index(n.Rows, row) == position {
			question.Rows = append(question.Rows, provenance.Range{From: int64(position), To: int64(position) + 1})
		}
	}
	if len(question.Rows) != len(selected) {
		return nil, failure("no such row", "selected %q among %q", selected, n.Rows)
	}
	return n.Session.Trace(ctx, question)
}

func (n *Notebook) compare(ctx context.Context, answer *provenance.Answer, expected []oracle.Provenance, probe Probe) error {
	var answered []string
	for _, table := range answer.Tables {
		answered = append(answered, table.Occurrence)
	}
	asked := probe.Tables
	if asked == nil {
		asked = occurrenceNames(slices.DeleteFunc(slices.Clone(expected), func(p oracle.Provenance) bool { return p.Kind != oracle.BaseTable }))
	}
	missing := slices.ContainsFunc(asked, func(name string) bool { return !slices.Contains(answered, name) })
	if missing || probe.Tables == nil && len(answered) != len(asked) {
		return failure(WrongOccurrences, "got %q, want %q", answered, asked)
	}
	for _, table := range answer.Tables {
		// A name may match more than it was meant to, such as a recursive CTE's use of itself.
		if at := slices.Index(occurrenceNames(expected), table.Occurrence); at >= 0 {
			if err := n.compareTable(ctx, table, expected[at], probe.RunSQL); err != nil {
				return fmt.Errorf("%w\n%s", err, describe(answer, table))
			}
		}
	}
	return nil
}

func (n *Notebook) compareTable(ctx context.Context, table provenance.Table, expected oracle.Provenance, runSQL bool) error {
	rows, err := AllRows(table.Rows)
	if err != nil {
		return err
	}
	if table.View != (expected.Kind != oracle.BaseTable) {
		return failure(WrongOccurrences, "%s has View = %t", table.Occurrence, table.View)
	}
	if got := normalized(rows, expected.Kind); !slices.Equal(got, expected.Rows) || table.Count != int64(len(rows)) {
		return failure(WrongRows, "%s has %q (Count %d), want %q", table.Occurrence, got, table.Count, expected.Rows)
	}
	if !runSQL {
		return nil
	}
	if rows, err = n.db.queryAsBefore(ctx, n.script, table.SQL); err != nil {
		return fmt.Errorf("running the SQL of %s alone: %w", table.Occurrence, err)
	}
	if got := normalized(rows, expected.Kind); !slices.Equal(got, expected.Rows) {
		return failure(WrongSQL, "%s has %q, want %q", table.Occurrence, got, expected.Rows)
	}
	return nil
}

func normalized(rows []provenance.Row, kind oracle.OccurrenceKind) []string {
	sorted := slices.Sorted(slices.Values(spellRows(rows, kind)))
	if kind == oracle.Correlated {
		return slices.Compact(sorted)
	}
	return sorted
}

func describe(answer *provenance.Answer, table provenance.Table) string {
	text := "The table's SQL:\n" + table.SQL
	if answer.RanSQL != "" {
		text += "\nWhat was run:\n" + answer.RanSQL
	}
	return strings.Join(append([]string{text}, answer.Notes...), "\nNote: ")
}
