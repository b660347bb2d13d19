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

// layers are queries that each read the one before, BEFORE, two or three times. A stack of the given height reads site about 250 times.
var layers = []struct {
	name, sql string
	height    int
}{
	{"outer joins", "SELECT a.id, CASE WHEN a.m > b.m THEN a.m ELSE c.m END AS m FROM BEFORE a LEFT JOIN BEFORE b ON b.id = a.id LEFT JOIN BEFORE c ON c.id = a.id", 5},
	{"subqueries", "SELECT id, (SELECT max(m) FROM BEFORE) AS m FROM BEFORE a WHERE id IN (SELECT id FROM BEFORE)", 5},
	{"unions", "SELECT * FROM BEFORE UNION SELECT id, m + 1 FROM BEFORE WHERE id = 1", 8},
	{"windows", "SELECT a.id, sum(b.m) OVER (PARTITION BY a.m) AS m FROM BEFORE a JOIN BEFORE b USING (id)", 8},
	{"ties", "SELECT DISTINCT ON (a.id) a.id, b.m FROM BEFORE a FULL JOIN BEFORE b ON a.id = b.id ORDER BY a.id, a.m", 8},
	{"float sums", "SELECT a.id, avg(a.m::float8 + b.m) AS m FROM BEFORE a LEFT JOIN BEFORE b ON a.id = b.id GROUP BY 1", 8},
}

// stacked defines c0 over site, and c1 and so on by a layer.
func stacked(layer string, height int, format string) (definitions []string) {
	definitions = append(definitions, fmt.Sprintf(format, "c0", "SELECT id, max(v) AS m FROM site GROUP BY id"))
	for level := range height {
		definitions = append(definitions, fmt.Sprintf(format, fmt.Sprint("c", level+1), strings.ReplaceAll(layer, "BEFORE", fmt.Sprint("c", level))))
	}
	return definitions
}

func stackedCTEs(layer string, height int) string {
	return fmt.Sprintf("WITH %s SELECT * FROM c%d ORDER BY id", strings.Join(stacked(layer, height, "%s AS (%s)"), ", "), height)
}

// BenchmarkPlanning asks about every table under a stack of each layer, at its full height and two below that, on a live server.
// Each question binds the query anew. The kernel's share is the time that this process computes, as opposed to waiting for the server.
func BenchmarkPlanning(b *testing.B) {
	for _, layer := range layers {
		for _, height := range []int{layer.height - 2, layer.height} {
			views := sites + strings.Join(stacked(layer.sql, height, "CREATE VIEW %s AS %s"), ";")
			for _, shape := range [][3]string{{"ctes", sites, stackedCTEs(layer.sql, height)}, {"views", views, fmt.Sprintf("SELECT * FROM c%d ORDER BY id", height)}} {
				for _, strategy := range lazyStrategies {
					b.Run(fmt.Sprintf("%s/%s/%s/%d", strategy, layer.name, shape[0], height), func(b *testing.B) { timePlanning(b, shape[1], shape[2], strategy) })
				}
			}
		}
	}
}

func timePlanning(b *testing.B, setup, query string, strategy provenance.Strategy) {
	session, _ := benchmarkSession(b, setup, "SET jit = off")
	run := func(sql string) *provenance.Frame {
		frame, _, err := session.Run(b.Context(), provenance.Statement{SQL: sql})
		if err != nil {
			b.Fatal(err)
		}
		return frame
	}
	started, tables := processTime(b), 0
	for b.Loop() {
		frame := run(query)
		run("SELECT pg_current_xact_id()")
		tables = len(must(session.Trace(b.Context(), firstRow(frame, strategy))).Tables)
	}
	b.ReportMetric(float64((processTime(b)-started).Milliseconds())/float64(b.N), "kernel-ms/op")
	b.ReportMetric(float64(tables), "occurrences")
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
	trace := func(ctx context.Context, question provenance.Question) error {
		_, err := d.Trace(ctx, question)
		return err
	}
	derive := func(ctx context.Context, question provenance.Question) error {
		_, err := d.Derive(ctx, provenance.Derive{Question: question})
		return err
	}
	for name, c := range map[string]struct {
		ask   func(context.Context, provenance.Question) error
		layer string
	}{
		"Trace of outer joins": {trace, layers[0].sql},
		"Trace of subqueries":  {trace, layers[1].sql},
		"Derive of subqueries": {derive, layers[1].sql},
	} {
		try := func(left int) (int, error) {
			err := c.ask(countedContext{d.Context(), &left}, firstRow(d.run(stackedCTEs(c.layer, 3)), provenance.Auto))
			return left, err
		}
		const plenty = 1 << 30
		left, err := try(plenty)
		// Binding, planning and printing each look at least once for each of the 27 occurrences.
		looks := plenty - left
		if err != nil || looks < 3*27 {
			t.Fatalf("%s looked for an interrupt %d times, and gave %v", name, looks, err)
		}
		for _, share := range []int{2, 20, 50, 80} {
			if left, err := try(looks * share / 100); !errors.Is(err, context.Canceled) || left < -5 {
				t.Errorf("%s, interrupted after %d%%, looked %d more times and gave %v", name, share, -left, err)
			}
		}
	}
}

func TestATallStackOfOuterJoinsListsOnlyTheDerivationsThatHold(t *testing.T) {
	d := openDesk(t, sites)
	const layer, partial = "SELECT a.id, b.m FROM BEFORE a FULL JOIN BEFORE b ON a.id = b.id", "Only the derivations that hold now"
	derive := func(height int) *provenance.Derivation {
		question := firstRow(d.run(stackedCTEs(layer, height)), provenance.Auto)
		return must(d.Derive(d.Context(), provenance.Derive{Question: question, Semiring: "counting"}))
	}
	if notes := strings.Join(derive(1).Notes, " "); strings.Contains(notes, partial) {
		t.Errorf("one outer join should list every derivation: %s", notes)
	}
	tall := derive(6)
	if d.noted(tall.Notes, partial); tall.Rows[0].Value != "1" {
		t.Errorf("the row has one derivation, but counts %q", tall.Rows[0].Value)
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
