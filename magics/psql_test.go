package magics_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

// inFolder makes the working folder a new one with these files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func expectFile(t *testing.T, name, want string) {
	t.Helper()
	if got, err := os.ReadFile(name); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
	}
}

func TestListingCommands(t *testing.T) {
	notebook := openShop(t)
	notebook.Must(`\d`).Has("customers", "big_sales", "orders_id_seq").Lacks("old_orders", "pg_class", "by_total")
	notebook.Must(`\dt`).Has("customers", "Order Lines").Lacks("big_sales")
	notebook.Must(`\dt+ CUST*`).Has("People who", "bytes").Lacks("orders")
	notebook.Must(`\dt *.*orders`).Has("old_orders", "public").Lacks("customers")
	notebook.Must(`\dt archive.`).Has("old_orders").Lacks("public")
	notebook.Must(`\dtS`).Has("pg_class")
	notebook.Must(`\dv`).Has("big_sales").Lacks("customers")
	notebook.Must(`\di`).Has("by_total", "customers_pkey")
	notebook.Must(`\dn`).Has("archive", "public").Lacks("pg_toast", "information_schema")
	notebook.Must(`\df+`).Has("tax_of", "amount numeric", "volatile").Lacks("lower")
	notebook.Must(`\l+`).Has("template0", "UTF8")
	notebook.Must(`\du+`).Has("superuser")
	notebook.Must(`\d "Order Lines";`).Has("Unit Price")
	notebook.Must(`\d by_total`).Has("Index public.by_total", "CREATE INDEX")
	notebook.Must(`\d spenders`).Has("Frame spenders")
	notebook.Must("CREATE TABLE p (n int) PARTITION BY LIST (n); CREATE TABLE p1 PARTITION OF p FOR VALUES IN (1);\n\\d p").
		Has("LIST (n)", "p1 FOR VALUES IN (1)")
	notebook.Fails(`\d custmers`, "UsageError", "Did you mean customers?")
	notebook.Fails(`\timin`, "UsageError", `Did you mean \timing?`)
	notebook.Must(`\dt x';DROP/**/TABLE/**/orders;--`).Has("none")
	notebook.Must("%show").Has("spenders") // a listing is not a frame

	notebook.Must("BEGIN")
	notebook.Fails(`\dt (`, "SQLError", "regular expression")
	notebook.Must("TABLE orders; COMMIT")
}

func TestExpandedAndTiming(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("\\x\n\\timing on\nSELECT 1 AS one, NULL AS other").Has("row 0", "one   | 1", "other | NULL", "Time: ").Rows("1,NULL")
	notebook.Must("\\x\n\\timing off\nSELECT 1 AS one").Lacks("row 0", "Time: ")
	notebook.Fails(`\x sideways`, "UsageError", "on or off")
}

func TestInclude(t *testing.T) {
	inFolder(t, map[string]string{
		"set up.sql": "\ufeffCREATE TABLE t (n int);\r\n\\i rows.sql\r\n",
		"rows.sql":   "\\restrict k\nCOPY t FROM stdin;\n1\n2\n\\.\n\\unrestrict k\n",
		"wrong.sql":  "INSERT INTO t VALUES (3);\nSELECT n,\n  nothing FROM t;\nINSERT INTO t VALUES (4);",
		"self.sql":   `\i self.sql`,
		"dump.sql":   "\\restrict k\n\\copy t to out.txt",
	})
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("\\i 'set up.sql'\nSELECT sum(n) FROM t").Rows("3")
	notebook.Fails("\\i wrong.sql\nDELETE FROM t", "SQLError", "wrong.sql, line 3")
	notebook.Must("SELECT sum(n) FROM t").Rows("6")
	notebook.Fails(`\i self.sql`, "UsageError", "include itself")
	notebook.Fails(`\i dump.sql`, "UsageError", "dump.sql, line 2", "restrict")
	notebook.Fails(`\i missing.sql`, "UsageError", "There is no file")
}

func TestIncludeReadsADump(t *testing.T) {
	inFolder(t, nil)
	source := openShop(t)
	source.Must(`INSERT INTO customers VALUES (1, E'%a;\\\n''b', NULL)`)
	installation, err := embedded.Find(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command(filepath.Join(installation.Bin, "pg_dump"), "--file=dump.sql", source.URL).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	kerneltest.New(t, magics.All{}).Must("\\i dump.sql\nTABLE public.customers").Rows("1,%a;\\\n'b,NULL")
}

func TestCopyCommand(t *testing.T) {
	inFolder(t, map[string]string{"it's.csv": "n;s\n1;a\n2;b\n", "bad.txt": "x\ty\n"})
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("CREATE TABLE t (n int, s text);\n\\copy t (n, s) from 'it''s.csv' with (format csv, header, delimiter ';');").Has("COPY 2")
	notebook.Must(`\copy (SELECT s FROM t WHERE n = 2) TO out.csv csv header`).Has("COPY 1")
	notebook.Fails(`\copy (SELECT 1 / (2 - n) FROM t) TO out.csv`, "SQLError", "division by zero")
	expectFile(t, "out.csv", "s\nb\n")
	notebook.Must(`\copy t to stdout csv`).Has("1,a\n2,b\n")
	notebook.Fails(`\copy t from bad.txt`, "SQLError", "line 1")
	notebook.Fails(`\copy t from missing.txt`, "UsageError", "There is no file")
	notebook.Fails(`\copy t from program 'date'`, "UsageError", "does not run programs")
	notebook.Fails(`\copy t`, "UsageError", "Usage")
}

func TestProgress(t *testing.T) {
	notebook := kerneltest.New(t, magics.All{})
	// The rows are wide enough for the server to send them before it sleeps.
	output := notebook.Must("SELECT repeat('x', 20000), pg_sleep(CASE n WHEN 4 THEN 2 ELSE 0 END) FROM generate_series(1, 4) n")
	if output.Has("Ran for"); len(output.Bundles) != 2 || len(output.Updates) < 2 {
		t.Fatalf("got %d outputs and %d updates", len(output.Bundles), len(output.Updates))
	}
	if text := output.Updates[0]["text/plain"].(string); !strings.Contains(text, "Running") || strings.Contains(text, " 0 rows") || !strings.Contains(text, "rows so far") {
		t.Errorf("the first update is %q", text)
	}
}
