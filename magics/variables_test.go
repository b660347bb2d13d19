package magics_test

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

func TestVariablesInSQL(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("\\set n 2\n\\set text 'it''s \\\\ a\\tb'\n\\set col 'My \"x'\n\\set joined 1 '+' :n\n\\set late ':n * 5'\n\\set minus -1")
	for sql, want := range map[string]string{
		`SELECT :n, :joined, :late, 3-:minus`:                                              "2,3,10,4",
		`SELECT :'text', :'n'::text, 1::text`:                                              "it's \\ a\tb,2,1",
		`SELECT :"col" FROM (SELECT 7) t("My ""x")`:                                        "7",
		`SELECT ':n', $$:n$$, E'\':n', 1 AS ":n" /* :'text' */ -- :n`:                      ":n,:n,':n,1",
		`SELECT a[1:n], a[m:n], a[(1) :n], a[:m] FROM (SELECT ARRAY[5,6,7] a, 3 n, 1 m) t`: "{5,6,7},{5,6,7},{5,6,7},{5}",
		`SELECT a[:n], a[1: :n], a[1 + :n] FROM (SELECT ARRAY[5,:n,7] a) t`:                "2,{5,2},7",
		`SELECT ARRAY[[:n], [1]], ARRAY[interval :'n'], :{?n}, :{?m}`:                      "{{2},{1}},{00:00:02},t,f",
		`SELECT make_interval(days := :n)`:                                                 "2 days",
	} {
		notebook.Must(sql).Rows(want)
	}
	notebook.Must("SET standard_conforming_strings = off; SELECT 'a\\' :n', :'text'").Rows("a' :n,it's \\ a\tb")
	notebook.Must("RESET standard_conforming_strings;\n\\echo 'n is' :n :other").Has("n is 2 :other")
	notebook.Must(`\set`).Has("joined", "1+2")

	failure := notebook.Fails("SELECT :'text', :late, nothing", "SQLError").Failure.Value
	if !strings.HasSuffix(failure, "LINE 1: SELECT :'text', :late, nothing\n"+strings.Repeat(" ", 31)+"^") {
		t.Errorf("the caret is misplaced:\n%s", failure)
	}
	notebook.Fails("\\unset n\nSELECT :n", "SQLError", `":"`)
	notebook.Fails("\\set a ':a'\nSELECT :a", "UsageError", "names itself")
	notebook.Fails("\\set two 'SELECT 1; SELECT 2'\n:two", "UsageError", "one statement")
	notebook.Fails("\\set a `date`", "UsageError", "Backquotes")
	notebook.Fails(`\set a-b 1`, "UsageError", "cannot name")
	notebook.Fails(`\set AUTOCOMMIT off`, "UsageError", "BEGIN")
}

func TestGset(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("\\set gone 1\nSELECT 4 AS n, NULL AS gone \\gset\nSELECT 'x' AS n;\n\\gset p_\nSELECT :n, :'p_n', :{?gone} \\g").Rows("4,x,f")
	if output := notebook.Must(`SELECT 1 AS quiet \gset`); output.Text() != "" {
		t.Errorf("got %s", output.Text())
	}
	notebook.Must("%show").Rows("4,x,f")
	notebook.Fails(`SELECT 5 AS n WHERE false \gset`, "UsageError", "0 rows")
	notebook.Fails(`SELECT generate_series(1, 2) AS n \gset`, "UsageError", "2 rows")
	notebook.Fails(`SELECT 5 AS n, 1 + 1 \gset`, "UsageError", "?column?", "AS")
	notebook.Fails(`\gset`, "UsageError", "same cell")
	notebook.Fails(`SELECT 1 \g out.txt`, "UsageError", "%export")
	notebook.Must("SELECT :n").Rows("4")
}

func TestAFrameKeepsItsValues(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("CREATE TABLE t AS SELECT generate_series(1, 3) AS n;\n\\set least 2\n%%frame big\nSELECT n FROM t WHERE n >= :least ORDER BY n")
	notebook.Must("\\set least 3\n\\set relation t\n%provenance rows=[0]").Rows("2")
	notebook.Must(`%provenance :relation where="n = :least"`).Rows("3")
	notebook.Must("\\unset least\nSELECT count(*) FROM big").Rows("2")
	notebook.Must(`\d :relation`).Has("Table public.t")
}

func TestParametersStayValues(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	const odd = `'; SELECT \' :n {{n}} --`
	const number = `{"type": "integer", "text": "-1"}`
	sent := `{"s": {"text": ` + strconv.Quote(odd) + `}, "n": ` + number + `, "null": {}, "empty": {"type": "list"},
		"list": {"type": "list", "items": [` + number + `, {}]}, "wrong": {"type": "int; --", "text": "1"}}`
	if err := json.Unmarshal([]byte(sent), &notebook.Kernel.Variables.Parameters); err != nil {
		t.Fatal(err)
	}
	notebook.Must(`SELECT :s, {{ s }}, '<{{s}}>', 1-:n, :null::int, '{{other}}', $${{s}}$$`).Rows(odd + "," + odd + ",<" + odd + ">,2,NULL,{{other}},{{s}}")
	notebook.Must(`SELECT -1 IN :list, -1 IN ({{list}}), -1 = ANY(:list), 1 = ANY(:empty), :list[1]`).Rows("t,t,t,f,-1")
	notebook.Must("SELECT * FROM (VALUES (2), (1)) v(x) ORDER BY :n").Rows("2;1")
	notebook.Must(`%show rows={{n}} where="x > {{n}} AND x::text <> :s"`).Rows("1")
	notebook.Fails(`SELECT 1 IN :empty`, "UsageError", "ANY")
	notebook.Fails(`SELECT {{missing}}`, "UsageError", "no Python variable missing")
	notebook.Fails(`SELECT E'{{s}}'`, "UsageError", "||")
	notebook.Fails(`SELECT :wrong`, "UsageError", "not a value")
}

func TestDescribeShowsWhatPsqlDoes(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(`CREATE UNLOGGED TABLE t (id serial PRIMARY KEY, s text COLLATE "POSIX", twice int GENERATED ALWAYS AS (id * 2) STORED)
			WITH (fillfactor = 65, toast.autovacuum_enabled = false);
		CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
		CREATE TRIGGER off BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION pass();
		CREATE TRIGGER far BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION pass();
		CREATE TRIGGER live BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION pass();
		CREATE RULE keep AS ON DELETE TO t DO INSTEAD NOTHING;
		CREATE POLICY mine ON t AS RESTRICTIVE FOR SELECT TO pg_monitor USING (id > 0);
		CREATE STATISTICS both_columns ON id, s FROM t;
		ALTER TABLE t DISABLE TRIGGER off, ENABLE REPLICA TRIGGER far, DISABLE RULE keep, CLUSTER ON t_pkey, REPLICA IDENTITY FULL, ALTER s SET STATISTICS 321;
		CREATE VIEW v WITH (security_barrier) AS TABLE t;
		CREATE TABLE p (n int PRIMARY KEY) PARTITION BY LIST (n); CREATE TABLE p1 PARTITION OF p FOR VALUES IN (1);
		CREATE TABLE child (n int REFERENCES p); ALTER TABLE child DISABLE TRIGGER ALL, ENABLE ROW LEVEL SECURITY;
		CREATE PUBLICATION feed FOR TABLE child`)
	notebook.Must(`\d t`).Has("Unlogged table", `text COLLATE "POSIX"`, ") stored", "(id) CLUSTER", "both_columns",
		"Triggers\nCREATE TRIGGER live", "disabled\nCREATE TRIGGER off", "replica only\nCREATE TRIGGER far", "Rules that are disabled\nCREATE RULE keep",
		"(row security disabled)\nmine AS RESTRICTIVE FOR SELECT TO pg_monitor USING (id > 0)").Lacks("fillfactor", "Storage")
	notebook.Must(`\d+ t`).Has("fillfactor=65", "toast.autovacuum_enabled=false", "extended", "321", "Replica identity\nFULL", "heap")
	notebook.Must(`\d+ v`).Has("security_barrier=true").Lacks("Rules")
	notebook.Must(`\d t_id_seq`).Has("AS integer START 1 INCREMENT 1", "Owned by\nt.id")
	notebook.Must(`\d+ p1`).Has("Partition constraint", "Referenced by\nchild").Lacks("riggers")
	notebook.Must(`\d child`).Has("Internal triggers that are disabled", "hides every row", "Publications\nfeed")
}
