package provenance_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

// An explanation must be of the plan that Trace runs, and must account for every join in it.
func TestExplanationsOfGeneratedQueries(t *testing.T) {
	t.Parallel()
	db := connectHarness(t, pgtest.Database(t))
	seeds, explained := chosenSeeds(t, 4), 0
	for _, seed := range seeds {
		script := harness.ScriptOf(generate.New(seed, chosenConstructs(t)).Case)
		n, err := db.Open(t.Context(), script)
		if err != nil {
			t.Fatal(err)
		}
		if len(n.Rows) == 0 {
			continue
		}
		question := provenance.Question{Frame: n.Frame, Rows: []provenance.Range{{To: min(int64(seed%2)+1, n.Frame.Rows.Len())}},
			Strategy: []provenance.Strategy{provenance.Minimized, provenance.Auto, provenance.Naive}[seed%3]}
		if question.Tables, err = n.Session.Occurrences(t.Context(), n.Frame); err != nil {
			t.Fatal(err)
		}
		answer, err := n.Session.Trace(t.Context(), question)
		if _, refused := errors.AsType[*provenance.Error](err); refused {
			continue
		}
		explanation, explainErr := n.Session.Explain(t.Context(), question, false)
		if err = errors.Join(err, explainErr); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for i, table := range answer.Tables {
			if err := accountsFor(explanation.Tables[i], table); err != nil {
				t.Fatalf("seed %d, %s: %v\n%s\n%s\n%+v", seed, table.Occurrence, err, script.Query, strings.Join(explanation.Rules, "\n"), explanation.Tables[i])
			}
		}
		explained++
	}
	if explained < len(seeds)/2 {
		t.Errorf("only %d of %d cases were explained", explained, len(seeds))
	}
}

func accountsFor(explained provenance.ExplainedTable, table provenance.Table) error {
	joins := 0
	for _, stage := range explained.Stages {
		joins += stage.Joins
		if slices.ContainsFunc(stage.Atoms, func(atom provenance.ExplainedAtom) bool {
			return strings.Contains(atom.Why, "which is fixed") || !atom.Kept && stage.Method != "minimized"
		}) {
			return errors.New("an atom is dropped for no stated reason")
		}
	}
	switch stages := explained.Stages; {
	case explained.SQL != table.SQL:
		return fmt.Errorf("Trace shows other SQL:\n%s", table.SQL)
	case joins != table.Joins:
		return fmt.Errorf("the stages have %d joins, and Trace has %d", joins, table.Joins)
	case stages == nil && (table.Count > 0 || explained.Remark == ""):
		return errors.New("there is no stage")
	case stages != nil && (stages[0].Rule != "R" || len(stages[len(stages)-1].Atoms) == 0):
		return errors.New("the stages do not lead from R to the table")
	}
	return nil
}
