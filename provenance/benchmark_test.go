package provenance_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

// benchmarkSession opens a session on a new database, and runs a query there.
func benchmarkSession(b *testing.B, setup, query string) (*provenance.Session, *provenance.Frame) {
	b.Helper()
	url := pgtest.Database(b)
	pgtest.Exec(b, url, setup+"; ANALYZE")
	conn := must(pgconn.Connect(b.Context(), url))
	b.Cleanup(func() { _ = conn.Close(context.Background()) })
	session := provenance.NewSession(conn)
	frame, _, err := session.Run(b.Context(), provenance.Statement{SQL: query})
	if err != nil {
		b.Fatal(err)
	}
	return session, frame
}

// BenchmarkChoosingKeys times the search for RK's keys over 40 tables, joined in a chain and in a star.
func BenchmarkChoosingKeys(b *testing.B) {
	const tables = 40
	for shape, parent := range map[string]func(int) int{"chain": func(i int) int { return i - 1 }, "star": func(int) int { return 0 }} {
		var setup []string
		query := "SELECT t0.lot, count(*) FROM t0"
		for i := range tables {
			setup = append(setup, fmt.Sprintf("CREATE TABLE t%d (id int PRIMARY KEY, lot int); INSERT INTO t%[1]d SELECT n, n FROM generate_series(1, 100) n", i))
			if i > 0 {
				query += fmt.Sprintf(" JOIN t%d ON t%[1]d.lot = t%d.id", i, parent(i))
			}
		}
		session, frame := benchmarkSession(b, strings.Join(setup, ";"), query+" GROUP BY 1")
		for _, model := range []provenance.Model{provenance.PaperModel, provenance.PlannerModel} {
			b.Run(shape+"/"+string(model), func(b *testing.B) {
				for b.Loop() {
					must(session.Materialize(b.Context(), provenance.Materialize{Frame: frame, Model: model, DryRun: true}))
				}
			})
		}
	}
}

// BenchmarkLongConditions times a question on a condition of 3,000 ORs, and on one ten times as long.
func BenchmarkLongConditions(b *testing.B) {
	for _, terms := range []int{3000, 30_000} {
		b.Run(fmt.Sprint(terms), func(b *testing.B) {
			session, frame := benchmarkSession(b, library, "SELECT count(*) FROM book WHERE id = 10"+strings.Repeat(" OR price + 1 = -7", terms))
			b.ReportAllocs()
			for b.Loop() {
				must(session.Trace(b.Context(), firstRow(frame, provenance.Auto)))
			}
		})
	}
}
