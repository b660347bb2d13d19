package provenance_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

// A case with writes asks many questions, so it takes about as long as this many without.
const writeCaseWeight = 5

func TestWritesBetweenQuestions(t *testing.T) {
	t.Parallel()
	url := pgtest.Database(t)
	own, other := connectHarness(t, url), connectHarness(t, url)
	var totals harness.WriteTotals
	seeds, failures := chosenSeeds(t, writeCaseWeight), 0
	for _, seed := range seeds {
		if err := own.CheckWrites(t.Context(), other, seed, &totals); err != nil {
			if failures++; failures <= max(*keepGoing, 1) {
				t.Errorf("seed %d\n\n%v", seed, err)
			}
			if *keepGoing == 0 {
				return
			}
		}
	}
	t.Logf("%d cases, %d wrong; answers: %+v", len(seeds), failures, totals)
	if len(seeds) >= 50 && (totals.Unchanged == 0 || totals.Current == 0 || totals.Stale == 0 || totals.Refused > totals.Unchanged/5) {
		t.Errorf("some kind of answer never came, or too many were refused: %+v", totals)
	}
}
