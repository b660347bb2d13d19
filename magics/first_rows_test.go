package magics

import (
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

func TestFirstRowsAreReplacedOrWithdrawn(t *testing.T) {
	t.Parallel()
	n := kerneltest.New(t, All{})
	n.Must("CREATE TABLE big AS SELECT n, n % 2 AS half FROM generate_series(1, 60000) n; ANALYZE big")
	// A slow query buys its first rows a twentieth of its time. The sleep is never run again.
	n.Must("SELECT half, sum(n), (SELECT pg_sleep(10)::text) AS slept FROM big GROUP BY 1 ORDER BY 1")
	replaced := func(output *kerneltest.Output, words string) {
		t.Helper()
		output.Lacks(display.Unfinished)
		if !slices.ContainsFunc(output.Updates, func(bundle jupyter.Bundle) bool { return strings.Contains(bundle["text/plain"].(string), words) }) {
			t.Errorf("no update says %q:\n%s", words, output.Text())
		}
	}
	replaced(n.Must("%provenance rows=0"), "30,000 rows")
	n.Must("DELETE FROM big WHERE n = 60000")
	replaced(n.Fails("%provenance rows=0", "StaleFrame"), "withdrawn")
}
