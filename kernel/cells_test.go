package kernel_test

import (
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func newNotebook(t *testing.T) *kerneltest.Notebook {
	t.Parallel()
	return kerneltest.New(t, magics.All{})
}

func TestAnyStatementThatPsqlWouldSend(t *testing.T) {
	n := newNotebook(t)
	if output := n.Must("-- nothing\n/* at; all */"); output.Text() != "" {
		t.Errorf("comments gave %q", output.Text())
	}
	n.Must(`CREATE TABLE t (a int); INSERT INTO t VALUES (1), (2); VACUUM t;
		CREATE FUNCTION f() RETURNS int LANGUAGE sql AS $f$ SELECT 1; $f$;
		DO $$ BEGIN RAISE NOTICE 'half; way'; END $$;
		SELECT f()::text || '%s :a', 7
		% 4`).Has("CREATE TABLE\nINSERT 0 2\nVACUUM\nCREATE FUNCTION\nNOTICE: half; way\nDO\n").Rows("1%s :a,3")
	n.Must("UPDATE t SET a = a + 1 WHERE a = 2 RETURNING a").Has("UPDATE 1").Rows("3")
	n.Must("SELECT /* kept */ current_query()").Rows("SELECT /* kept */ current_query()")
	n.Must("LISTEN news; NOTIFY news, 'hello'").Has("Notification on news", "hello")
	n.Must("EXPLAIN (COSTS off) SELECT * FROM t ORDER BY a").Has("Sort\n  Sort Key: a\n  ->  Seq Scan on t")
	n.Must(`SET standard_conforming_strings = off; SELECT 'a\';b'`).Rows("a';b")
}

func TestStatementsAutocommitAndStopAtTheFirstError(t *testing.T) {
	n := newNotebook(t)
	n.Fails("CREATE TABLE t AS SELECT 1; SELECT 1/0; DROP TABLE t", "SQLError", "22012")
	n.Must("TABLE t").Rows("1")
}

func TestValuesAreTheServersText(t *testing.T) {
	output := newNotebook(t).Must(`SELECT 1e30::numeric AS a, '0044-03-15 BC'::date AS a, 'infinity'::timestamp, '{"b":  1}'::json, NULL, 'NULL', ''`)
	output.Rows(`1000000000000000000000000000000,0044-03-15 BC,infinity,{"b":  1},NULL,NULL,`).Has("| NULL ", "| 'NULL' ")
	if result := output.Result(); result.Rows[0][4] != nil || result.Rows[0][5] == nil || result.Columns[1].Name != "a" {
		t.Errorf("got %+v", result)
	}
}

func TestValuesAndNamesStayText(t *testing.T) {
	output := newNotebook(t).Must(`SELECT '<img src=x>' AS "<script>", chr(27) || '[2J'`).Lacks("\x1b").Has(`\x1B[2J`)
	if html := output.HTML(); strings.Contains(html, "<img") || strings.Contains(html, "<script") || !strings.Contains(html, "&lt;img") {
		t.Errorf("got %s", html)
	}
}

func TestErrorsPointAtThePlace(t *testing.T) {
	n := newNotebook(t)
	n.Fails("SELECT 'é';\nSELECT 1,\n\t'日本', nothing", "SQLError", "SQLSTATE 42703", "LINE 3:  '日本', nothing\n                 ^")
	n.Fails("SELECT 1 +", "SQLError", "LINE 1: SELECT 1 +\n                  ^")
	n.Fails("DO $$ BEGIN RAISE 'no' USING DETAIL = 'why', HINT = 'how'; END $$", "SQLError", "DETAIL: why", "HINT: how", "CONTEXT: ")
	n.Fails("SELECT 1 FROM pg_am\n%provenance rows=[0]", "SQLError", "semicolon")
	n.Fails("SELECT $1::int", "SQLError")
	n.Fails("SELECT '\x00'", "UsageError", "NUL")
	n.Fails("SET statement_timeout = 50; SELECT pg_sleep(60)", "SQLError", "57014")
}

func TestTransactionsAreShown(t *testing.T) {
	n := newNotebook(t)
	n.Must("BEGIN; CREATE TABLE t ()").Has("transaction is open")
	n.Fails("SELECT 1/0", "SQLError", "ROLLBACK")
	n.Fails("SELECT 1", "SQLError", "25P02", "ROLLBACK")
	n.Must("%frames").Has("ROLLBACK")
	n.Must("ROLLBACK").Lacks("transaction")
	n.Must("BEGIN\n;%connect " + n.URL).Has("rolled back")
}

func TestCopy(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE t (a int, b text);\nCOPY t FROM STDIN (FORMAT csv);\n1,it's\n2,%x;\n\\.\nTABLE t").Has("COPY 2").Rows("1,it's;2,%x;")
	n.Fails("COPY t FROM STDIN", "UsageError", "no data")
	n.Fails("COPY t FROM STDIN;\nnot a number\tx", "SQLError", "line 1")
	n.Must("COPY t TO STDOUT").Has("1\tit's\n2\t%x;\nCOPY 2")
	n.Fails("COPY missing TO STDOUT", "SQLError", "42P01")
	if flood := n.Must("COPY (SELECT generate_series(1, 300000)) TO STDOUT").Has("more rows not shown", "COPY 300000"); len(flood.Text()) > 1<<20 {
		t.Errorf("%d bytes were shown", len(flood.Text()))
	}
}

func TestOtherEncodings(t *testing.T) {
	n := newNotebook(t)
	n.Must("SET client_encoding = 'LATIN1'; SELECT length('é'), 'é'").Has("stays UTF8").Rows("1,é")

	n.Must("%connect " + pgtest.DatabaseWith(t, "ENCODING 'LATIN1' LOCALE 'C'"))
	n.Must("SELECT octet_length('é'), 'é'").Rows("1,é")
	n.Fails("SELECT '日本'", "SQLError", "LATIN1")

	n.Must("%connect " + pgtest.DatabaseWith(t, "ENCODING 'SQL_ASCII' LOCALE 'C'"))
	n.Must(`CREATE TABLE t AS SELECT convert_from('caf\351', 'SQL_ASCII') AS name; SELECT 'é'`).Rows("é")
	const advice = "convert_from(convert(convert_to(name, 'SQL_ASCII'), 'LATIN1', 'UTF8'), 'UTF8')"
	n.Fails("TABLE t", "SQLError", advice)
	n.Must("SELECT " + advice + " FROM t").Rows("café")
	n.Fails("SELECT 'é', 'é', nothing", "SQLError", "LINE 1: SELECT 'é', 'é', nothing\n                         ^")
}

func TestOutputIsBounded(t *testing.T) {
	n := newNotebook(t)
	if result := n.Must("SELECT generate_series(1, 1234)").Has("first 50 of 1,234 rows").Result(); len(result.Rows) != 50 || result.Count != 1234 {
		t.Errorf("got %d of %d rows", len(result.Rows), result.Count)
	}
	n.Must("%config output_size=1kB\n%show rows=all\n%config output_size=default").Has("output_size (1kB) has room for")
	long := n.Must("SELECT repeat('é', 3000000)").Has("display_width")
	if result := long.Result(); len(long.Text()+long.HTML()) > 5000 || len(*result.Rows[0][0]) > 1<<18 || !result.Truncated {
		t.Error("a long value was not cut")
	}
	if wide := n.Must("SELECT 1" + strings.Repeat(", 1", 999)).Has("first 60 of 1000 columns"); len(wide.Result().Rows[0]) != 1000 {
		t.Error("the JSON lacks columns")
	}
	n.Must("DO $$ BEGIN FOR i IN 1..20000 LOOP RAISE NOTICE 'n%', i; END LOOP; END $$").Has("n200\nDO\n", "19,800 more notices").Lacks("n201")
	n.Must("%config notices=2\nSELECT 1; SELECT 2; SELECT 3; SELECT 4").Has("1 more result").Rows("4")
	if text := n.Fails("DO $$ BEGIN RAISE '%', repeat(E'x\\n', 1000000); END $$", "SQLError").Text(); len(text) > 50_000 {
		t.Errorf("the error has %d bytes", len(text))
	}
}

func TestLimitsRefuseAndLoseNothing(t *testing.T) {
	n := newNotebook(t)
	n.Must("%config statement_size=1kB frame_storage=1MB\nSELECT 'kept'")
	n.Fails("SELECT '"+strings.Repeat("x", 2000)+"'", "LimitExceeded", "statement_size")
	// The query has no practical end, so the refusal must also cancel it.
	n.Fails("SELECT generate_series(1, 1e15::bigint)", "LimitExceeded", "%config frame_storage=2MB")
	n.Must("%show").Rows("kept")

	const over600kB = "SELECT repeat('x', 1000) FROM generate_series(1, 600)"
	n.Must("%%frame big\n" + over600kB)
	n.Fails(over600kB, "LimitExceeded")
	n.Must("%drop big\n" + over600kB + ";\n%show rows=[-1]").Has("599 |")
}
