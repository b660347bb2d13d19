package provenance_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

func TestUncorrectedTheoremIsCaught(t *testing.T) {
	t.Parallel()
	db := connectHarness(t, pgtest.Database(t))
	minimized := []provenance.Strategy{provenance.Minimized}
	for seed := range uint64(400) {
		db.Configure = func(session *provenance.Session) { provenance.UseUncorrectedTheorem(session) }
		found := db.CheckSeed(t.Context(), seed, generate.Everything, minimized).Failed
		if found == nil || found.Kind() != harness.WrongRows {
			continue
		}
		db.Shrink(t.Context(), found)
		t.Log(found)

		// The theorem alone is at fault if the engine as it is answers the same case rightly.
		db.Configure = nil
		checkScript(t, db, found.Script)
		return
	}
	t.Error("no generated case shows the uncorrected theorem to be unsound")
}
