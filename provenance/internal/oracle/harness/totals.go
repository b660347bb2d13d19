package harness

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Totals counts the outcomes of generated cases.
type Totals struct {
	Cases, NonEmpty, Materialized, Refused int
	Failed                                 []*Counterexample

	constructs, surroundings, refusals, failures tally
	firstRefused                                 []uint64 // the first seed of each reason
}

// Add counts an outcome.
func (t *Totals) Add(outcome Outcome) {
	t.Cases++
	t.constructs.count(outcome.Uses.Names()...)
	t.surroundings.count(outcome.Surroundings...)
	if outcome.NonEmpty {
		t.NonEmpty++
	}
	if outcome.Materialized {
		t.Materialized++
	}
	if len(outcome.Refusals) > 0 {
		t.Refused++
		if slices.ContainsFunc(outcome.Refusals, func(reason string) bool { return t.refusals[reason] == 0 }) {
			t.firstRefused = append(t.firstRefused, outcome.Seed)
		}
		t.refusals.count(slices.Compact(slices.Sorted(slices.Values(outcome.Refusals)))...)
	}
	if outcome.Failed != nil {
		t.Failed = append(t.Failed, outcome.Failed)
		t.failures.count(outcome.Failed.Kind())
	}
}

// Smallest returns up to count failures: the smallest of each kind first, then the next smallest of each.
func (t *Totals) Smallest(count int) []*Counterexample {
	size := func(c *Counterexample) int { return len(c.Script.Query) + 100*len(c.Script.Expected) }
	sorted := slices.SortedStableFunc(slices.Values(t.Failed), func(a, b *Counterexample) int { return size(a) - size(b) })
	var seen tally
	ranks := map[*Counterexample]int{}
	for _, c := range sorted {
		seen.count(c.Kind())
		ranks[c] = seen[c.Kind()]
	}
	slices.SortStableFunc(sorted, func(a, b *Counterexample) int { return ranks[a] - ranks[b] })
	return sorted[:min(count, len(sorted))]
}

func (t *Totals) String() string {
	return fmt.Sprintf("%d cases, %d with a non-empty provenance, %d materialized, %d refused, %d wrong\n",
		t.Cases, t.NonEmpty, t.Materialized, t.Refused, len(t.Failed)) +
		t.constructs.list("Cases with each construct") + t.surroundings.list("Cases in each of the surroundings") +
		t.refusals.list(fmt.Sprintf("Refusals (each reason first came in one of the seeds %v)", t.firstRefused)) + t.failures.list("Failures")
}

type tally map[string]int

func (t *tally) count(names ...string) {
	if *t == nil {
		*t = tally{}
	}
	for _, name := range names {
		(*t)[name]++
	}
}

func (t tally) list(title string) string {
	if len(t) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString(title + ":\n")
	names := slices.Sorted(maps.Keys(t))
	slices.SortStableFunc(names, func(a, b string) int { return t[b] - t[a] })
	for _, name := range names {
		fmt.Fprintf(&text, "%8d  %s\n", t[name], name)
	}
	return text.String()
}
