package magics

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

const storeNames = "SELECT string_agg(relname, ' ') FROM pg_class WHERE relnamespace = pg_my_temp_schema() AND relkind = 'r'"

// checkComparison checks each strategy's joins and stored rows, and whether they agree.
func checkComparison(t *testing.T, output *kerneltest.Output, want string) {
	t.Helper()
	var comparison struct {
		Agree      any
		Strategies []struct {
			Strategy, Skipped string
			Joins             int
			Stored            int `json:"stored_rows"`
		}
	}
	output.Decode(&comparison)
	got := ""
	for _, s := range comparison.Strategies {
		if s.Skipped == "" {
			got += fmt.Sprintf("%s %d %d, ", s.Strategy, s.Joins, s.Stored)
		}
	}
	if got += fmt.Sprint(comparison.Agree); got != want {
		t.Errorf("got %s, want %s\n%s", got, want, output.Text())
	}
}

// It has a server of its own, because other tests' transactions would outdate what it builds.
func TestCompare(t *testing.T) {
	t.Parallel()
	n := kerneltest.Unconnected(t, All{})
	n.Must("%connect embedded\n%sample paper")
	n.Must("%%frame r\n" + q18)
	const lazy = "naive 17 0, minimized 5 0, "
	checkComparison(t, n.Must("%compare").Has("The 4 answers agree", "keys added: q18_tmp.lineitem"), lazy+"hybrid 4 2, eager 0 4, true")
	n.Fails("%provenance strategy=hybrid", "UsageError", "needs %materialize")
	n.Must(storeNames).Rows("NULL")

	// The frame's own RK stays, and stays current.
	n.Must("%materialize frame=r keys=none")
	own := n.Must(storeNames).Result().String()
	checkComparison(t, n.Must("%compare frame=r keys=all"), lazy+"hybrid 4 4, eager 0 4, true")
	checkComparison(t, n.Must("%compare frame=r max_rows=3").Has("eager was skipped", "max_rows"), lazy+"hybrid 4 2, true")
	checkComparison(t, n.Must("BEGIN;\n%compare frame=r\nCOMMIT").Has("open transaction"), lazy+"true")
	n.Must("%provenance frame=r strategy=hybrid").Has(own).Lacks("may have changed")
	n.Must("%explain customers frame=r strategy=hybrid").Has("Case 1")
	n.Must("%explain q18_tmp.lineitem frame=r strategy=hybrid").Has("In the rule q18_tmp")
	n.Must(storeNames).Rows(own)

	checkComparison(t, n.Must("%compare customers frame=r strategy=auto"), "naive 4 0, auto 0 0, true")
	checkComparison(t, n.Must("%compare customers frame=r strategy=naive").Has("nothing to check"), "naive 4 0, <nil>")
	n.Fails("%compare frame=r nothing", "UsageError", "no table named nothing")
	n.Fails("%compare frame=r keys=[nothing]", "UsageError", "no table named nothing")
	n.Fails("%compare frame=r timeout=0", "UsageError")
	n.Fails("SELECT qty FROM lineitem WHERE random() < 2;\n%compare rows=0", "Unsupported", "random")

	// The query stops at its first row, but its PView has 10^12.
	n.Must("CREATE TABLE big AS SELECT generate_series(1, 10000) AS k; ALTER TABLE big ADD PRIMARY KEY (k); ANALYZE big")
	n.Must("SELECT c_key FROM customers, big a, big b, big c LIMIT 1")
	n.Must("%compare customers timeout=1 strategy=eager max_rows=1000000000000").Has("eager was skipped", "Raise timeout=")
	interrupted, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	n.RunContext(interrupted, "%compare customers strategy=eager max_rows=1000000000000").Failed("Interrupted")
	n.Must(storeNames).Rows(own)

	n.Must("SET default_transaction_read_only = on")
	n.Must("%compare frame=r keys=all").Has("agree").Lacks("skipped")
	n.Must("SET default_transaction_read_only = off; DELETE FROM lineitem")
	n.Fails("%compare frame=r", "StaleFrame")
}

func TestCompareReportsAnswersThatDiffer(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE t (k integer PRIMARY KEY); INSERT INTO t VALUES (1);
CREATE FUNCTION liar() RETURNS timestamptz STABLE LANGUAGE plpgsql AS $$ BEGIN RETURN clock_timestamp(); END $$;
SELECT k FROM (SELECT k, liar() FROM t) AS v;
%compare v strategy=auto`).Has("THE ANSWERS DIFFER in v").Lacks("agree")
}
