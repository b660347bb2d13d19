package kernel_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

func TestKernelNeedsNoSameBackend(t *testing.T) {
	t.Parallel()
	const backends = 3
	direct := pgtest.Database(t)
	pooled := pgtest.Pooler(t, direct, backends)
	n := kerneltest.Unconnected(t, magics.All{})
	n.Must("%connect " + pooled)
	seen := map[string]bool{}
	for range 2 * backends {
		seen[n.Must("SELECT pg_backend_pid()").Result().String()] = true
	}
	if len(seen) < backends {
		t.Fatalf("the pooler gave only %d of its backends", len(seen))
	}

	file := writeFile(t, "sales.csv", "id,region\n1,Köln\n2,Graz\n")
	n.Must(fmt.Sprintf("%%load %q key=id\n%%load %[1]q replace\n%%load %[1]q append\nSELECT count(*) FROM sales", file)).Rows("4")
	n.Must("COPY sales FROM STDIN;\n3\tBern\n\\.\nCOPY sales TO STDOUT").Has("3\tBern")
	n.Must(fmt.Sprintf("\\copy sales FROM '%s' csv header\n\\d sales", file)).Has("COPY 2", "region")
	n.Must("%sample paper\n%%frame big\nSELECT * FROM sales WHERE id = 3")
	n.Must("SELECT region FROM big").Rows("Bern")
	n.Must(`%show big where="id > 2"`).Rows("3,Bern")
	n.Must("SET client_encoding = 'LATIN1'; SET DateStyle = German")
	for range backends {
		n.Must("SELECT length('ö'), date '2026-01-31'").Rows("1,31.01.2026")
	}

	for _, state := range []string{"SELECT 1", "BEGIN; CREATE TEMP TABLE mine () ON COMMIT DROP"} {
		n.Must(state)
		const code = "SELECT s. FROM sales s"
		offered := n.Kernel.Complete(t.Context(), code, strings.Index(code, " FROM")).Matches
		if !slices.ContainsFunc(offered, func(match jupyter.Match) bool { return match.Text == "region" }) {
			t.Errorf("after %s, Tab offers %v", state, offered)
		}
	}
	n.Must("TABLE mine; COMMIT")

	const sleeping = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'"
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	done := make(chan *kerneltest.Output, 1)
	go func() { done <- n.RunContext(ctx, "SELECT pg_sleep(600)") }()
	for len(done) == 0 && pgtest.Exec(t, direct, sleeping) == "0" {
		time.Sleep(10 * time.Millisecond)
	}
	interrupt()
	(<-done).Failed("Interrupted").Lacks("connection")
	n.Must(sleeping).Rows("0")

	const leftovers = `SELECT (SELECT count(*) FROM pg_class WHERE relpersistence = 't') + (SELECT count(*) FROM pg_prepared_statements)
		+ (SELECT count(*) FROM pg_settings WHERE source = 'session' AND name NOT IN ('application_name', 'client_encoding', 'DateStyle'))`
	for range backends {
		if count := pgtest.Exec(t, pooled, leftovers); count != "0" {
			t.Errorf("a backend was left with %s tables, statements or settings", count)
		}
	}
}
