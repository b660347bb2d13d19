package kernel_test

import (
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

// BenchmarkCell reports the median time of a cell over that of the same query through bare pgx, run by turns.
// Bare pgx only reads the rows off the wire; the cell also keeps and shows them.
func BenchmarkCell(b *testing.B) {
	n := kerneltest.New(b, magics.All{})
	n.Must(`CREATE TABLE t AS SELECT n, n % 7 AS kind, n * 1.25 AS price, md5(n::text) AS note, date '2020-01-01' + n % 999 AS day
		FROM generate_series(1, 300000) n; VACUUM ANALYZE t`)
	conn := must(pgx.Connect(b.Context(), n.URL))
	defer func() { _ = conn.Close(b.Context()) }()
	for _, query := range []struct{ name, sql string }{
		{"one value", "SELECT 1"},
		{"aggregate", "SELECT kind, sum(price) FROM t GROUP BY kind"},
		{"many rows", "SELECT * FROM t"},
	} {
		b.Run(query.name, func(b *testing.B) {
			var ratios, extras []float64
			for b.Loop() {
				began := time.Now()
				rows := must(conn.Query(b.Context(), query.sql, pgx.QueryExecModeExec))
				for rows.Next() {
				}
				if rows.Err() != nil {
					b.Fatal(rows.Err())
				}
				bare := time.Since(began)
				n.Must(query.sql)
				cell := time.Since(began) - bare
				n.Kernel.Frames.Drop(must(n.Kernel.Frames.Find("")))
				n.Kernel.Frames.Tidy()
				ratios, extras = append(ratios, float64(cell)/float64(bare)), append(extras, (cell-bare).Seconds()*1000)
			}
			b.ReportMetric(median(ratios), "cell/pgx")
			b.ReportMetric(median(extras), "extra-ms")
		})
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
