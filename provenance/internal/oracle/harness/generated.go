package harness

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// Outcome is what came of one generated case.
type Outcome struct {
	Seed         uint64
	Uses         generate.Constructs
	Surroundings []string
	NonEmpty     bool // the selected rows have a provenance in some base table
	Materialized bool
	Refusals     []string
	Failed       *Counterexample
}

// Counterexample is a generated case that failed.
type Counterexample struct {
	Seed   uint64
	Script Script
	Probe  Probe
	Err    error

	generated *oracle.Case
}

// Kind tells failures apart by what went wrong.
func (c *Counterexample) Kind() string { return kindOf(c.Err) }

func (c *Counterexample) String() string {
	return fmt.Sprintf("seed %d, %s\n\n%s\n%v", c.Seed, c.Probe, c.Script, c.Err)
}

// OpenCase runs a case on the server and in the evaluator, and checks that they give the same rows.
func (db *Database) OpenCase(ctx context.Context, c *oracle.Case) (*Notebook, *oracle.Result, error) {
	return db.openCase(ctx, c, ScriptOf(c), false)
}

func (db *Database) surroundingsOf(seed uint64) surroundings {
	if db.Plain {
		return surroundings{}
	}
	return surroundingsOf(seed, !db.Pooled)
}

// ScriptOfSeed returns a seed's case within its surroundings, as a script that has no selection yet.
func (db *Database) ScriptOfSeed(seed uint64, c *oracle.Case) Script {
	script := db.surroundingsOf(seed).scriptOf(c)
	script.Name = fmt.Sprintf("seed_%d", seed)
	return script
}

func (db *Database) openCase(ctx context.Context, c *oracle.Case, script Script, shared bool) (*Notebook, *oracle.Result, error) {
	result, err := oracle.Evaluate(c)
	if err != nil {
		return nil, nil, err
	}
	n, err := db.open(ctx, script, shared)
	if err != nil {
		return nil, nil, fmt.Errorf("running the query: %w", err)
	}
	return n, result, n.agrees(result)
}

func (n *Notebook) agrees(result *oracle.Result) error {
	got, want := slices.Sorted(slices.Values(n.Rows)), slices.Sorted(slices.Values(result.Rows))
	possible := len(got) == len(want) && !slices.ContainsFunc(got, func(row string) bool { return !result.MayHold(row) })
	if !possible || result.Determined && !slices.Equal(got, want) {
		return failure(Disagreement, "the server gives %q, the evaluator %q", got, want)
	}
	return nil
}

// Values returns the frame's distinct rows, sorted.
func (n *Notebook) Values() []string { return slices.Compact(slices.Sorted(slices.Values(n.Rows))) }

// CheckSeed runs the generated case of a seed. If strategies is not empty, it asks under those alone.
func (db *Database) CheckSeed(ctx context.Context, seed uint64, allowed generate.Constructs, strategies []provenance.Strategy) Outcome {
	generated := generate.New(seed, allowed)
	outcome := Outcome{Seed: seed, Uses: generated.Uses, Surroundings: db.surroundingsOf(seed).names()}
	script := db.ScriptOfSeed(seed, generated.Case)
	n, result, err := db.openCase(ctx, generated.Case, script, true)
	if db.refusesValidQuery(err) {
		outcome.Refusals = []string{"by the server: " + kindOf(err)}
		return outcome
	} else if err != nil {
		outcome.Failed = &Counterexample{Seed: seed, Script: script, Err: err, generated: generated.Case}
		return outcome
	}
	if len(n.Rows) == 0 {
		return outcome
	}
	random := rand.New(rand.NewPCG(seed, 3))
	script.Selected = someOf(random, n.Values())
	script.Expected = result.Provenance(script.Selected)
	outcome.NonEmpty = slices.ContainsFunc(script.Expected, func(p oracle.Provenance) bool { return p.Kind == oracle.BaseTable && len(p.Rows) > 0 })

	for _, probe := range n.someProbes(ctx, random, script) {
		probe, asks := probe.Only(strategies)
		if !asks {
			continue
		}
		outcome.Materialized = outcome.Materialized || probe.Materialize != nil
		if err := n.Check(ctx, script, probe); isRefusal(err) && !admitsFault(err) {
			outcome.Refusals = append(outcome.Refusals, kindOf(err))
		} else if err != nil {
			outcome.Failed = &Counterexample{Seed: seed, Script: script, Probe: probe, Err: err, generated: generated.Case}
			break
		}
	}
	return outcome
}

// refusesValidQuery knows a bug of PostgreSQL 13.23, which misplaces an aggregate whose argument reads an outer CTE.
func (db *Database) refusesValidQuery(err error) bool {
	const groupingError = "42803"
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && refusal.Code == groupingError && strings.HasPrefix(db.conn.ParameterStatus("server_version"), "13.")
}

// someOf picks one row, a few or all.
func someOf(random *rand.Rand, rows []string) []string {
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	count := []int{1, 1, 1, 1, 1, 2, 2, 3, len(rows)}[random.IntN(9)]
	return rows[:min(count, len(rows))]
}

// someProbes asks under each lazy strategy, and in a third of the cases through a materialization too.
func (n *Notebook) someProbes(ctx context.Context, random *rand.Rand, script Script) []Probe {
	names := occurrenceNames(script.Expected)
	if len(names) == 0 {
		return nil
	}
	everyTable := func() []string { return [][]string{nil, names}[random.IntN(2)] }
	oneTable := func() []string { return []string{names[random.IntN(len(names))]} }
	var probes []Probe
	for i := range lazyStrategies {
		probe := Probe{Strategies: lazyStrategies[i : i+1], Tables: everyTable(), RunSQL: random.IntN(8) == 0}
		probes = append(probes, probe)
		if random.IntN(4) == 0 {
			probe.Tables = oneTable()
			probes = append(probes, probe)
		}
	}
	if random.IntN(3) == 0 {
		probe := materialized(n.someMaterialization(ctx, random))
		probe.Tables = [][]string{nil, everyTable(), oneTable()}[random.IntN(3)]
		probes = append(probes, probe)
	}
	return probes
}

func (n *Notebook) someMaterialization(ctx context.Context, random *rand.Rand) provenance.Materialize {
	switch random.IntN(8) {
	case 0:
		return provenance.Materialize{Model: provenance.PaperModel}
	case 1:
		return provenance.Materialize{Model: provenance.PlannerModel}
	case 2, 3:
		return provenance.Materialize{Eager: true}
	case 4, 5, 6:
		var all *provenance.Materialization
		err := guard(func() (err error) {
			all, err = n.Session.Materialize(ctx, provenance.Materialize{Frame: n.Frame, AllKeys: true, DryRun: true})
			return err
		})
		// An error shows again, and is reported, when AllKeys is built.
		if err == nil {
			// A table without an alias is left out, since its name also matches its other occurrences.
			keys := slices.DeleteFunc(append([]string{}, all.Keys...), func(key string) bool {
				return random.IntN(2) == 0 || strings.HasPrefix(key, "t")
			})
			return provenance.Materialize{Keys: keys}
		}
	}
	return provenance.Materialize{AllKeys: true}
}

// Shrink makes a counterexample as small as it can, while it fails in the same way.
func (db *Database) Shrink(ctx context.Context, c *Counterexample) {
	kind := c.Kind()
	oracle.Shrink(c.generated, func() bool {
		script := db.ScriptOfSeed(c.Seed, c.generated)
		n, result, err := db.openCase(ctx, c.generated, script, false)
		if err != nil {
			same := !errors.Is(err, oracle.ErrNoAnswer) && len(c.Probe.Strategies) == 0 && kindOf(err) == kind
			if same {
				c.Script, c.Err = script, err
			}
			return same
		}
		for _, selected := range selectionsLike(c.Script.Selected, n.Values()) {
			script.Selected, script.Expected = selected, result.Provenance(selected)
			probe := c.Probe.within(occurrenceNames(script.Expected))
			if err := n.Check(ctx, script, probe); err != nil && kindOf(err) == kind {
				if probe.Materialize != nil {
					script.Keys = probe.Materialize.Keys
				}
				c.Script, c.Probe, c.Err = script, probe, err
				return true
			}
		}
		return false
	})
}

// selectionsLike returns the selections to try once an edit may have changed the rows.
func selectionsLike(earlier, rows []string) (selections [][]string) {
	if len(earlier) == 0 || len(rows) == 0 {
		return nil
	}
	if !slices.ContainsFunc(earlier, func(row string) bool { return !slices.Contains(rows, row) }) {
		rows = earlier
	}
	for i := range min(len(rows), 3) {
		selections = append(selections, rows[i:i+1])
	}
	if len(rows) > 1 {
		selections = append(selections, rows)
	}
	return selections
}

// within returns a probe that names only occurrences that still exist.
func (p Probe) within(names []string) Probe {
	gone := func(name string) bool { return !slices.Contains(names, name) }
	if slices.ContainsFunc(p.Tables, gone) {
		p.Tables = names
	}
	if p.Materialize != nil {
		request := *p.Materialize
		request.Keys = slices.DeleteFunc(slices.Clone(request.Keys), gone)
		p.Materialize = &request
	}
	return p
}
