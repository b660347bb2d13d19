package provenance_test

import (
	"errors"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

func TestGeneratedWhy(t *testing.T) {
	t.Parallel()
	db := connectHarness(t, pgtest.Database(t))
	allowed, failed := chosenConstructs(t), 0
	var totals harness.WhyTotals
	for _, seed := range chosenSeeds(t, 3) {
		c := generate.New(seed, allowed).Case
		if seed%2 == 1 {
			c = harness.Summed(c, seed)
		}
		// Under an aggregate, a LIMIT that chooses among ties leaves the evaluator with no answer.
		if err := db.CheckWhy(t.Context(), c, seed, &totals); err != nil && !errors.Is(err, oracle.ErrNoAnswer) {
			t.Error(db.ShrinkWhy(t.Context(), c, seed, err))
			if failed++; failed >= *keepGoing {
				return
			}
		}
	}
	t.Logf("%+v", totals)
	if totals.Values >= 200 && (totals.Cells == 0 || totals.Inputs == 0 || totals.Repeats == 0 || totals.Refused > totals.Values/20) {
		t.Error("too little was compared, or too much was refused, for the run to prove much")
	}
}
