package provenance_test

import (
	"context"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

// A case of these checks takes about as long as this many of TestGeneratedQueries.
const questionCaseWeight = 5

// checkGenerated runs a check on the chosen seeds. The common outcomes must come in a quick run, and the rare ones too in a long one.
func checkGenerated(t *testing.T, check func(*harness.Database, context.Context, uint64, harness.Tally) error, common, rare string) {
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
	if len(seeds) >= 1000 {
		common += " " + rare
	}
	for _, outcome := range strings.Fields(common) {
		if len(seeds) >= 60 && (tally[outcome] == 0 || tally["compared"] < len(seeds)/2) {
			t.Errorf("too few answers were compared, or none was %q", outcome)
		}
	}
}

func TestGeneratedImpact(t *testing.T) {
	checkGenerated(t, (*harness.Database).CheckImpact, "removed touched", "changed added")
}

func TestGeneratedDiff(t *testing.T) {
	checkGenerated(t, (*harness.Database).CheckDiff, "removed added", "changed")
}

func TestGeneratedWhyNot(t *testing.T) {
	checkGenerated(t, func(db *harness.Database, ctx context.Context, seed uint64, tally harness.Tally) error {
		chooseFetching(db, seed)
		return db.CheckWhyNot(ctx, seed, tally)
	}, "join filter differs present absent reordered", "having limit excluded")
}
