package bind_test

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// deepShapes each nest a parse tree in another way, as head, repeated part, middle and repeated tail.
var deepShapes = [][4]string{
	{"SELECT 1", "+1"}, {"SELECT ", "- ", "1"}, {"SELECT ", "+-", "1"}, {"SELECT ", "NOT ", "true"}, {"SELECT 1", "::int"},
	{"SELECT a", "||a"}, {"SELECT a", " IS NULL"}, {"SELECT a", " ISNULL"}, {"SELECT a", ` COLLATE "C"`}, {"SELECT a", " AT TIME ZONE b"},
	{"SELECT a", " BETWEEN 1 AND 2 IS TRUE"}, {"SELECT a", " IN (1, 2)"}, {"SELECT a", " OPERATOR(s.+) a"}, {"SELECT a", "+f(1, 2)"},
	{"SELECT a", " = ANY (b)"}, {"SELECT a", "+t.and"}, {"SELECT a", "+CASE WHEN b THEN 1 ELSE 2 END"}, {"SELECT a", "*'('"}, {"SELECT a", "*$$)$$"},
	{"SELECT 1, 2", " UNION SELECT 1, 2"}, {"SELECT 1 end", " UNION SELECT 1 end"}, {"SELECT 1", ", 1 case UNION SELECT 1 end"},
	{"SELECT FROM t", " JOIN t ON a AND b"}, {"SELECT FROM t", " NATURAL JOIN t"}, {"SELECT FROM t", " JOIN t", "", " ON a"},
	{"SELECT ", "f(", "1", ")"}, {"SELECT ", "(SELECT ", "1", ")"}, {"SELECT ", "ARRAY[", "1", "]"}, {"SELECT ", "(a AND ", "b", " OR c)"},
	{"SELECT ", "CASE WHEN a AND b THEN ", "1", " END"}, {"SELECT FROM ", "(SELECT FROM ", "t", ") t"},
	{"", "WITH w AS (", "SELECT", ") SELECT"}, {"SELECT a", "*/* c */a"}, {"SELECT a", "*-- c\na"}, {"SELECT a", "*E'\\''"}, {"SELECT 1", "*1e1"}, {"SELECT 1", "*.1"}, {"SELECT 1.", "*1."},
}

// A stack overflow in the parser's C code would end the test binary.
func TestNoTextOverflowsTheParser(t *testing.T) {
	for _, shape := range deepShapes {
		for _, times := range []int{100, 330, 990, 30_000} {
			_, err := bind.Parse(shape[0] + strings.Repeat(shape[1], times) + shape[2] + strings.Repeat(shape[3], times))
			if limited := fault.Is(err, fault.Limit); times == 100 && err != nil || times == 30_000 && !limited {
				t.Errorf("%q %d times: %v", shape, times, err)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, shape := range deepShapes {
		f.Add(shape[0], shape[1], shape[2], shape[3])
	}
	f.Fuzz(func(t *testing.T, head, part, middle, tail string) {
		const times = 6000
		tree, err := bind.Parse(head + strings.Repeat(part, times) + middle + strings.Repeat(tail, times))
		if (tree == nil) == (err == nil) {
			t.Errorf("got the tree %v and the error %v", tree, err)
		}
	})
}

// FuzzPrinter checks that a bound and printed expression has the values that the typed one has.
func FuzzPrinter(f *testing.F) {
	conn, err := pgconn.Connect(f.Context(), pgtest.Database(f))
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { _ = conn.Close(context.Background()) })
	err = conn.Exec(f.Context(), `CREATE TABLE t AS SELECT * FROM (VALUES (1), (-2), (NULL)) n (n), (VALUES (true), (false), (NULL)) a (a),
		(VALUES (true), (NULL)) b (b), (VALUES ('x'), (E'\\'''), (NULL)) s (s); SET statement_timeout = '1s'`).Close()
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range []string{"(a OR b) IS NULL", "(a AND b) IN (a, b)", "(a OR b) = ANY (ARRAY[b])", "(a OR b) BETWEEN b AND a", "(a OR b)::int",
		"NOT a = b", "(NOT a) = b", "-n ^ 2", "-(n ^ 2)", "n - (n - -1)", "(-1)::text || s", "(a = b) = a", "a OR b AND NOT (a OR b)",
		"(s || 'a') LIKE (s || '%')", "(ARRAY[n, 2])[1 : n]", "CASE a OR b WHEN a THEN 1 END", "(a IS NULL) IS DISTINCT FROM (b IS TRUE)",
		"(a OR b) IN (SELECT a)", "(n, a) < (SELECT 1, b)", "s = E'\\\\\\''", "sum(n) OVER (ORDER BY n ROWS (1 + 1) PRECEDING) IS NULL"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, expression string) {
		sql := "SELECT " + expression + "\nFROM t"
		tree, err := bind.Parse(sql)
		if err != nil || !tree.IsQuery() || strings.ContainsRune(sql, 0) {
			return
		}
		work, c := server.Begin(t.Context(), conn, false), catalog.New()
		defer work.Close()
		// Like a frame's query, the text must have been accepted by the server. It runs only if nothing in it is volatile.
		if _, err := work.Describe(sql); err != nil {
			return
		}
		var printed string
		c.Work = work
		steady := false
		if fault.Try(func() {
			bound := bind.Bind(&bind.Text{Tree: tree, Path: []string{"pg_catalog", "public"}, Schemas: map[string]string{"t": "public"}}, bind.Moment{Now: "now", User: "postgres", SessionUser: "postgres"}, c)
			printed, steady = new(printer.Printer).Statement(bound.Query), bound.Unsteady == "" && bound.Query.Volatility() == ""
		}) != nil || !steady {
			return
		}
		sorted := func(sql string) ([]server.Row, error) {
			return work.Rows("SELECT q::text FROM (" + sql + "\n) q ORDER BY 1")
		}
		want, err := sorted(sql)
		if err != nil {
			return
		}
		if got, err := sorted(printed); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s\nwas printed as\n%s\nwhich gives other rows, or the error %v", sql, printed, err)
		}
	})
}
