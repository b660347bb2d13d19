package provenance_test

import (
	"context"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

// A case of these checks takes about as long as this many of TestGeneratedQueries.
const questionCaseWeight = 3

// checkGenerated runs a check on the chosen seeds. In a long enough run, each of the outcomes must have come.
func checkGenerated(t *testing.T, check func(*harness.Database, context.Context, uint64, harness.Tally) error, outcomes ...string) {
	t.Parallel()
	db := connectHarness(t, pgtest.Database(t))
	seeds, tally, failures := chosenSeeds(t, questionCaseWeight), harness.Tally{}, 0
	for _, seed := range seeds {
		if err := check(db, t.Context(), seed, tally); err != nil {
			if failures++; failures <= max(*keepGoing, 1) {
				t.Errorf("seed %d\n\n%v", seed, err)
			}
			if *keepGoing == 0 {
				return
			}
		}
	}
	t.Logf("%d cases, %d wrong: %v", len(seeds), failures, tally)
	for _, outcome := range outcomes {
		if len(seeds) >= 100 && (tally[outcome] == 0 || tally["compared"] < len(seeds)/2) {
			t.Errorf("too few answers were compared, or none was %q", outcome)
		}
	}
}

func TestGeneratedImpact(t *testing.T) {
	checkGenerated(t, (*harness.Database).CheckImpact, "removed", "added", "touched")
}

func TestGeneratedDiff(t *testing.T) {
	checkGenerated(t, (*harness.Database).CheckDiff, "changed", "removed", "added")
}

func TestGeneratedWhyNot(t *testing.T) {
	checkGenerated(t, func(db *harness.Database, ctx context.Context, seed uint64, tally harness.Tally) error {
		chooseFetching(db, seed)
		return db.CheckWhyNot(ctx, seed, tally)
	}, "join", "filter", "limit", "excluded", "differs", "present", "absent", "reordered")
}
