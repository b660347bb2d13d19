//go:build tpcds

package tpcds

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

var (
	folder       = flag.String("data", "", "the folder that export.py wrote")
	queryList    = flag.String("queries", "", "the numbers of the queries to run, separated by commas; all if empty")
	strategyList = flag.String("strategy", "auto,minimized,naive", "the strategies to compare; the first must answer in time")
	timeLimit    = flag.Duration("limit", 20*time.Second, "the time limit of each statement")
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestQueries(t *testing.T) {
	conn := load(t)
	outcomes := map[string][]string{}
	for number := 1; number <= 99; number++ {
		if *queryList != "" && !slices.Contains(strings.Split(*queryList, ","), fmt.Sprint(number)) {
			continue
		}
		name := fmt.Sprintf("q%02d", number)
		q := &query{conn: conn, session: provenance.NewSession(conn), sql: strings.TrimRight(read(t, name+".sql"), "; \n")}
		outcome, err := q.check(t.Context())
		t.Logf("%s %s: %s", name, outcome, strings.Join(q.steps, ", "))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		outcomes[outcome] = append(outcomes[outcome], name)
		must(t, exec(t.Context(), conn, "DISCARD TEMP; RESET enable_nestloop"))
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%d %s: %s", len(outcomes[outcome]), outcome, strings.Join(outcomes[outcome], " "))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(*folder, name))
	must(t, err)
	return string(text)
}

func exec(ctx context.Context, conn *pgconn.PgConn, sql string) error {
	return conn.Exec(ctx, sql).Close()
}

func tableNames() []string {
	paths, _ := filepath.Glob(filepath.Join(*folder, "*.csv"))
	for i, path := range paths {
		paths[i] = strings.TrimSuffix(filepath.Base(path), ".csv")
	}
	return paths
}

func load(t *testing.T) *pgconn.PgConn {
	t.Helper()
	ctx := t.Context()
	conn, err := pgconn.Connect(ctx, pgtest.Database(t))
	must(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	must(t, exec(ctx, conn, strings.ReplaceAll(read(t, "tables.sql"), "CREATE TABLE", "CREATE UNLOGGED TABLE")))
	for _, table := range tableNames() {
		_, err := conn.CopyFrom(ctx, strings.NewReader(read(t, table+".csv")), "COPY "+table+" FROM STDIN CSV")
		must(t, err)
	}
	must(t, exec(ctx, conn, read(t, "keys.sql")))
	must(t, exec(ctx, conn, "VACUUM ANALYZE"))
	must(t, exec(ctx, conn, fmt.Sprintf("SET jit = off; SET work_mem = '64MB'; SET statement_timeout = %d", timeLimit.Milliseconds())))
	return conn
}

// query is one query under test.
type query struct {
	conn    *pgconn.PgConn
	session *provenance.Session
	sql     string
	steps   []string // what was done, and how long it took
}

func (q *query) timed(step string, start time.Time) {
	q.steps = append(q.steps, fmt.Sprintf("%s %.2fs", step, time.Since(start).Seconds()))
}

func timedOut(err error) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	return ok && server.Code == "57014"
}

// check traces the query's middle row, and says in a few words how that went.
func (q *query) check(ctx context.Context) (outcome string, err error) {
	start := time.Now()
	frame, _, err := q.session.Run(ctx, provenance.Statement{SQL: q.sql})
	q.timed("query", start)
	if timedOut(err) && exec(ctx, q.conn, "SET enable_nestloop = off") == nil {
		// The planner takes some self-joined CTEs for one row each, and loops over them.
		start = time.Now()
		frame, _, err = q.session.Run(ctx, provenance.Statement{SQL: q.sql})
		q.timed("query without nested loops", start)
	}
	switch {
	case timedOut(err):
		return "too slow in PostgreSQL", nil
	case err != nil:
		q.steps = append(q.steps, err.Error())
		if exec(ctx, q.conn, q.sql) == nil {
			return "failed", err
		}
		return "rejected by PostgreSQL", nil
	case frame.Rows.Len() == 0:
		return "without rows", nil
	}
	middle := frame.Rows.Len() / 2
	question := provenance.Question{Frame: frame, Rows: []provenance.Range{{From: middle, To: middle + 1}}, Limit: provenance.AllRows}
	first, outcome, err := q.compareStrategies(ctx, question)
	if err != nil {
		return "failed", err
	}
	rows, err := q.runOnProvenance(ctx, first)
	if err != nil {
		return "failed", fmt.Errorf("running on the provenance alone: %w", err)
	}
	selected := csvLines(frame.Rows)[middle]
	switch {
	case slices.Contains(rows, selected):
		return outcome + ", and given again by its provenance", nil
	case isMonotone(q.sql):
		return "failed", fmt.Errorf("the provenance alone does not give %s again", selected)
	}
	return outcome + ", not monotone", nil
}

func (q *query) compareStrategies(ctx context.Context, question provenance.Question) (first *provenance.Answer, outcome string, err error) {
	outcome = "answered"
	for _, strategy := range strings.Split(*strategyList, ",") {
		question.Strategy = provenance.Strategy(strategy)
		start := time.Now()
		answer, err := q.trace(ctx, question)
		q.timed(strategy, start)
		switch {
		case first != nil && (timedOut(err) || harness.IsKind(err, provenance.LimitExceeded)):
			outcome += " but not in time by " + strategy
		case err != nil:
			return nil, "", fmt.Errorf("under %s: %w", strategy, err)
		case first == nil:
			first = answer
		case !slices.EqualFunc(first.Tables, answer.Tables, sameRows):
			return nil, "", fmt.Errorf("%s gives %v, but %s gives %v", first.Strategy, counts(first), strategy, counts(answer))
		}
	}
	return first, outcome, nil
}

func (q *query) trace(ctx context.Context, question provenance.Question) (*provenance.Answer, error) {
	if question.Strategy == provenance.Hybrid || question.Strategy == provenance.Eager {
		if _, err := q.session.Materialize(ctx, provenance.Materialize{Frame: question.Frame, Eager: question.Strategy == provenance.Eager}); err != nil {
			return nil, err
		}
	}
	return q.session.Trace(ctx, question)
}

func sameRows(a, b provenance.Table) bool {
	sorted := func(t provenance.Table) []string { return slices.Sorted(slices.Values(csvLines(t.Rows))) }
	return a.Occurrence == b.Occurrence && slices.Equal(sorted(a), sorted(b))
}

func counts(answer *provenance.Answer) (counts []string) {
	for _, table := range answer.Tables {
		counts = append(counts, fmt.Sprintf("%s:%d", table.Occurrence, table.Count))
	}
	return counts
}

func csvLines(rows provenance.Rows) (lines []string) {
	_ = rows.Scan(provenance.Range{To: rows.Len()}, func(row provenance.Row) error {
		values := make([]string, len(row))
		for i, value := range row {
			if value != nil {
				values[i] = `"` + strings.ReplaceAll(*value, `"`, `""`) + `"`
			}
		}
		lines = append(lines, strings.Join(values, ",")+"\n")
		return nil
	})
	return lines
}

var finalLimit = regexp.MustCompile(`(?i)\bLIMIT \d+$`)

// runOnProvenance runs the query, less its LIMIT, on temporary tables that hide the real ones and hold only an answer's rows.
func (q *query) runOnProvenance(ctx context.Context, answer *provenance.Answer) ([]string, error) {
	defer q.timed("again", time.Now())
	for _, name := range tableNames() {
		var lines []string
		for _, table := range answer.Tables {
			if table.Relation == "public."+name {
				lines = append(lines, csvLines(table.Rows)...)
			}
		}
		slices.Sort(lines)
		if err := exec(ctx, q.conn, fmt.Sprintf("CREATE TEMP TABLE %[1]s (LIKE public.%[1]s INCLUDING INDEXES)", name)); err != nil {
			return nil, err
		}
		data := strings.NewReader(strings.Join(slices.Compact(lines), ""))
		if _, err := q.conn.CopyFrom(ctx, data, fmt.Sprintf("COPY pg_temp.%[1]s FROM STDIN CSV; ANALYZE pg_temp.%[1]s", name)); err != nil {
			return nil, err
		}
	}
	frame, _, err := provenance.NewSession(q.conn).Run(ctx, provenance.Statement{SQL: finalLimit.ReplaceAllString(q.sql, "")})
	if err != nil {
		if server, ok := errors.AsType[*pgconn.PgError](err); ok && server.Code == "22012" {
			return nil, nil // a part of some other group divides by zero
		}
		return nil, err
	}
	return csvLines(frame.Rows), nil
}

var (
	negationOrWindow = regexp.MustCompile(`(?i)\b(NOT\s+(EXISTS|IN\s*\(\s*SELECT)|EXCEPT|(LEFT|RIGHT|FULL)\s+(OUTER\s+)?JOIN|OVER)\b`)
	nestingToken     = regexp.MustCompile(`(?i)\(\s*SELECT\b|\b(sum|avg|count|min|max|stddev_samp)\s*\(|\(|\)`)
)

// isMonotone reports whether a query is monotone below its outermost aggregates, whose groups the provenance holds whole.
func isMonotone(sql string) bool {
	var inSubquery []bool // for each open parenthesis
	for _, token := range nestingToken.FindAllStringSubmatch(sql, -1) {
		switch {
		case token[0] == ")":
			inSubquery = inSubquery[:len(inSubquery)-1]
		case token[1] != "" && slices.Contains(inSubquery, true):
			return false
		default:
			inSubquery = append(inSubquery, token[1] == "" && token[0] != "(")
		}
	}
	return !negationOrWindow.MatchString(sql)
}
