package main

import (
	"context"
	_ "embed"
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

//go:embed testdata/rows.sql
var fewRows string

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestHarness(t *testing.T) {
	ctx, binary := t.Context(), filepath.Join(t.TempDir(), "rowtrace")
	if said, err := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-o", binary, "github.com/rowtrace/rowtrace").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	server, err := embedded.Start(ctx, embedded.Options{})
	check(t, err)
	defer server.Stop()
	o := options{
		binary: binary, url: server.URL("postgres"), sections: strings.Join(sectionNames(), ","), queries: "q01|q02|q07|q15|q18|q21",
		scale: 0.01, repeats: 1, limit: time.Minute, paperLimit: time.Minute,
		fill: func(ctx context.Context, conn *pgconn.PgConn, _ float64) error {
			return conn.Exec(ctx, fewRows).Close()
		},
	}

	t.Run("every section has figures", func(t *testing.T) {
		var out strings.Builder
		check(t, run(ctx, o, &out))
		for _, line := range []string{
			`q02( \| [\d.,×]+){5}`, `A question, live over idle \| [\d.]+× .*`, `q18_two_step( \| [\d.,]+){12}`, `q21 \| no rows`, `Rows \| 10 \| 70 \| 490`,
			`q01, sum_charge( \| [\d.,×]+){3}`, `The kernel's memory for .%why.* \| [\d.]+ MB .*`,
			`Planning a 20-table query \| .*`, `Growth with ten times the data \| [\d.]+× .*`,
		} {
			if !regexp.MustCompile(`(?m)^\| ` + line + ` \|$`).MatchString(out.String()) {
				t.Errorf("no row matches %s in:\n%s", line, &out)
			}
		}
	})

	url, err := tpch.Ensure(ctx, o.url, o.scale, o.fill)
	check(t, err)
	r, err := newRig(ctx, o, url)
	check(t, err)
	defer r.close(ctx)
	queries, err := tpch.Queries()
	check(t, err)

	t.Run("an answer that differs is reported", func(t *testing.T) {
		query := queries[0]
		query.SQL = strings.Replace(query.SQL, "WHERE", "WHERE l_linenumber > 1 AND", 1)
		if _, err := r.lazyTimes(ctx, query); err == nil || !strings.Contains(err.Error(), "has 600 rows and shows 50, but the hand-written query has 700") {
			t.Errorf("got %v", err)
		}
	})

	t.Run("the run goes on after the time limit", func(t *testing.T) {
		if _, err := r.run("SELECT pg_sleep(600)", 300*time.Millisecond); !errors.Is(err, overLimit) {
			t.Errorf("got %v", err)
		}
		_, err := r.lazyTimes(ctx, queries[0])
		check(t, err)
	})
}
