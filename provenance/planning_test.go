package provenance_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rowtrace/rowtrace/provenance"
)

const sites = "CREATE TABLE site (id int PRIMARY KEY, v int); INSERT INTO site VALUES (1, 10), (2, 20);"

// stacked returns definitions that each read the one before three times, so that the last reads site 3^levels times.
func stacked(levels int, format string) (definitions []string) {
	definitions = append(definitions, fmt.Sprintf(format, "c0", "SELECT id, max(v) AS m FROM site GROUP BY id"))
	for level := range levels {
		definitions = append(definitions, fmt.Sprintf(format, fmt.Sprint("c", level+1), fmt.Sprintf("SELECT a.id, CASE WHEN a.m > b.m THEN a.m ELSE c.m END AS m "+
			"FROM c%d a LEFT JOIN c%[1]d b ON b.id = a.id LEFT JOIN c%[1]d c ON c.id = a.id", level)))
	}
	return definitions
}

func stackedCTEs(levels int) string {
	return fmt.Sprintf("WITH %s SELECT * FROM c%d ORDER BY id", strings.Join(stacked(levels, "%s AS (%s)"), ", "), levels)
}

// BenchmarkPlanning asks about 27, 81 and 243 occurrences of a table, which have half as many again of CTEs or views above them.
// Each question binds the query anew. The kernel's share is the time that this process computes, as opposed to waiting for the server.
func BenchmarkPlanning(b *testing.B) {
	for _, levels := range []int{3, 4, 5} {
		views := sites + strings.Join(stacked(levels, "CREATE VIEW %s AS %s"), ";")
		for _, shape := range [][3]string{{"ctes", sites, stackedCTEs(levels)}, {"views", views, fmt.Sprintf("SELECT * FROM c%d ORDER BY id", levels)}} {
			for _, strategy := range lazyStrategies {
				b.Run(fmt.Sprintf("%s/%s/%d", shape[0], strategy, levels), func(b *testing.B) {
					session, _ := benchmarkSession(b, shape[1], shape[2])
					started, tables := processTime(b), 0
					for b.Loop() {
						frame, _, err := session.Run(b.Context(), provenance.Statement{SQL: shape[2]})
						if err != nil {
							b.Fatal(err)
						}
						tables = len(must(session.Trace(b.Context(), firstRow(frame, strategy))).Tables)
					}
					b.ReportMetric(float64((processTime(b)-started).Milliseconds())/float64(b.N), "kernel-ms/op")
					b.ReportMetric(float64(tables), "occurrences")
				})
			}
		}
	}
}

func processTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// countedContext is cancelled once it has been asked so many times whether it is.
type countedContext struct {
	context.Context
	left *int
}

func (c countedContext) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptStopsEveryStage(t *testing.T) {
	d := openDesk(t, sites)
	const plenty = 1 << 30
	ask := func(left int) (int, error) {
		_, err := d.Trace(countedContext{d.Context(), &left}, firstRow(d.run(stackedCTEs(3)), provenance.Auto))
		return left, err
	}
	left, err := ask(plenty)
	// Binding, planning and printing each look at least once for each of the 27 occurrences.
	looks := plenty - left
	if err != nil || looks < 3*27 {
		t.Fatalf("a whole question looked for an interrupt %d times, and gave %v", looks, err)
	}
	for _, share := range []int{2, 20, 50, 80} {
		if left, err := ask(looks * share / 100); !errors.Is(err, context.Canceled) || left < -5 {
			t.Errorf("interrupted after %d%%, it looked %d more times and gave %v", share, -left, err)
		}
	}
}

func TestWideSummariesAndFloatSums(t *testing.T) {
	var maxima []string
	for i := range 20 {
		maxima = append(maxima, fmt.Sprintf("max(v + %d) AS c%[1]d", i))
	}
	d := openDesk(t, sites+"CREATE VIEW w AS SELECT id, "+strings.Join(maxima, ", ")+` FROM site GROUP BY id;
		CREATE TABLE drip (id int PRIMARY KEY, bed int, hour int, ml float8);
		INSERT INTO drip SELECT g, g % 3, g / 3, (g * 37 % 101) / 10.0 FROM generate_series(1, 60) g; ANALYZE`)
	d.run("SET statement_timeout = '10s'")
	sql, want := "SELECT * FROM site", "site[1,10]"
	for _, alias := range strings.Fields("a b c d e f") {
		sql, want = sql+" LEFT JOIN w "+alias+" USING (id)", want+" "+alias+".site[1,10]"
	}
	d.expect(d.run(sql+" ORDER BY id"), want)

	for _, condition := range []string{"", "WHERE total > 0"} {
		frame := d.run(`WITH h AS (SELECT bed, hour, sum(ml) AS ml FROM drip GROUP BY 1, 2),
			w AS (SELECT a.bed, a.hour, sum(b.ml) AS total FROM h a LEFT JOIN h b ON a.bed = b.bed AND b.hour <= a.hour GROUP BY 1, 2)
			SELECT * FROM w ` + condition + " ORDER BY 1, 2")
		for _, strategy := range lazyStrategies {
			question := firstRow(frame, strategy)
			question.Rows[0].To = frame.Rows.Len()
			if tables := d.ask(question).Tables; tables[0].Count != 60 || tables[1].Count != 60 {
				t.Errorf("%s under %s: got %d and %d rows, want all 60", frame.SQL, strategy, tables[0].Count, tables[1].Count)
			}
		}
	}
}

func TestAGroupedSubqueryIsCheckedForTheSelectedKeysOnly(t *testing.T) {
	d := openDesk(t, `CREATE TABLE bill (id int PRIMARY KEY); CREATE TABLE item (id int PRIMARY KEY, bill int, n int);
		INSERT INTO bill SELECT generate_series(1, 5); INSERT INTO item SELECT g, 1 + g % 5, g FROM generate_series(1, 10) g`)
	frame := d.run(`SELECT b.id, count(*) FROM bill b JOIN item i ON i.bill = b.id
		WHERE b.id IN (SELECT bill FROM item GROUP BY bill HAVING sum(n) > 10) GROUP BY b.id ORDER BY b.id`)
	question := firstRow(frame, provenance.Auto)
	question.Rows[0].To = 2
	d.run("UPDATE item SET n = 0 WHERE bill = 5")
	answer := d.ask(question)
	if narrowed := "groups.bill = ANY"; !strings.Contains(answer.RanSQL, narrowed) || answer.Tables[0].Count != 2 || answer.Tables[1].Count != 4 {
		t.Errorf("want 2 bills and 4 items by way of %q, got %d and %d by %s", narrowed, answer.Tables[0].Count, answer.Tables[1].Count, answer.RanSQL)
	}
	d.run("UPDATE item SET n = 0 WHERE bill = 4")
	var refusal *provenance.Error
	if _, err := d.Trace(d.Context(), question); !errors.As(err, &refusal) || refusal.Kind != provenance.StaleFrame {
		t.Errorf("bill 4 has left the result, but the error is %v", err)
	}
}
