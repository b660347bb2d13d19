package magics_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

const shopSchema = `CREATE TABLE customers (id int PRIMARY KEY, name text NOT NULL, größe int);
	COMMENT ON TABLE customers IS 'People who <b>buy</b>';
	COMMENT ON COLUMN customers.name IS 'As on the invoice';
	CREATE TABLE orders (id serial PRIMARY KEY, customer_id int REFERENCES customers, total numeric CHECK (total > 0));
	CREATE INDEX by_total ON orders (total);
	CREATE TABLE "Order Lines" ("Unit Price" numeric, "select" int);
	CREATE VIEW big_sales AS SELECT id FROM orders WHERE total > 100;
	CREATE SCHEMA archive; CREATE TABLE archive.old_orders (closed date); CREATE TABLE archive.übung ();
	CREATE FUNCTION tax_of(amount numeric) RETURNS numeric LANGUAGE sql AS 'SELECT amount / 5';
	%%frame spenders
	SELECT c.name, sum(total) AS spent FROM customers c JOIN orders ON customer_id = c.id GROUP BY 1`

func openShop(t testing.TB) *kerneltest.Notebook {
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(shopSchema)
	return notebook
}

// completions returns the matches where code has ‸.
func completions(t testing.TB, notebook *kerneltest.Notebook, code string) (matches []string) {
	for _, match := range notebook.Kernel.Complete(t.Context(), strings.Replace(code, "‸", "", 1), strings.Index(code, "‸")).Matches {
		matches = append(matches, match.Text)
	}
	return matches
}

func TestCompletion(t *testing.T) {
	notebook := openShop(t)
	// The matches are parted by |, and ... stands for any further ones.
	for code, want := range map[string]string{
		"SEL‸":                       "SELECT",
		"select * fr‸":               "from",
		"SELECT * FROM orders o WH‸": "WHEN|WHERE",
		"SELECT 1::nume‸":            "numeric",
		"SELECT tax_‸":               "tax_of",
		"SELECT string_ag‸":          "string_agg",
		"SELECT coal‸":               "coalesce",

		"%provenance semantics=wh‸":                  "which|why|where",
		"%provenance semiring=t‸":                    "tropical",
		"%provenance weight=orders.t‸":               "orders.total",
		"%provenance weight=[orders.id,customers.n‸": "customers.name",
		"%provenance without=‸":                      "customers(|orders(",

		"SELECT * FROM ‸":                                  `"Order Lines"|big_sales|customers|orders|spenders|archive|public`,
		"SELECT * FROM customers, ORD‸":                    `"Order Lines"|orders`,
		`SELECT * FROM "Order L‸`:                          `"Order Lines"`,
		"SELECT * FROM customers JOIN archive.Ü‸":          "übung",
		"SELECT * FROM customers JOIN archive.o‸":          "old_orders",
		"SELECT * FROM pg_cla‸":                            "pg_class",
		"WITH recent AS (SELECT 1) SELECT * FROM rece‸":    "recent",
		"DROP TABLE IF EXISTS cust‸":                       "customers",
		"SELECT 'é😀' AS größe; -- ünï\nSELECT * FROM cus‸": "customers",

		"SELECT c.‸ FROM customers c":                                  "id|name|größe",
		"SELECT c.‸\nFROM customers AS c; SELECT 1 FROM orders c":      "id|name|größe",
		"SELECT grö‸ FROM customers":                                   "größe",
		"SELECT na‸me FROM customers":                                  "name|...",
		"SELECT ‸ FROM orders o":                                       "id|customer_id|total|o",
		"SELECT sum(‸ FROM orders":                                     "id|customer_id|total|orders",
		"SELECT sum(o.t‸) FROM customers c LEFT JOIN orders o ON (":    "total",
		"SELECT * FROM customers c JOIN orders o ON o.cu‸":             "customer_id",
		"SELECT o.t‸ FROM (customers c JOIN orders o USING (id))":      "total",
		"SELECT extract(year FROM cl‸) FROM archive.old_orders":        "closed|...",
		"SELECT archive.old_orders.‸":                                  "closed",
		`SELECT l.‸ FROM "Order Lines" l`:                              `"Unit Price"|"select"`,
		`SELECT "U‸" FROM "Order Lines"`:                               `"Unit Price"|...`,
		"SELECT s.‸ FROM spenders s":                                   "name|spent",
		"SELECT total AS due FROM orders ORDER BY du‸":                 "due",
		"SELECT g.‸ FROM generate_series(1, 3) g(n)":                   "n",
		"UPDATE orders SET to‸":                                        "total|...",
		"INSERT INTO customers (na‸":                                   "name|...",
		"SELECT x.id FROM orders x UNION SELECT x.n‸ FROM customers x": "name",

		"SELECT * FROM orders o WHERE EXISTS (SELECT FROM customers c WHERE c.id = o.c‸":            "customer_id",
		"SELECT * FROM orders x WHERE id IN (SELECT x.‸ FROM big_sales x)":                          "id",
		"SELECT s.‸ FROM (SELECT id, total * 2 AS twice, count(*), o.total::int FROM orders o) s":   "id|twice|count|total",
		"WITH a AS (SELECT * FROM customers), b(k) AS (SELECT a.*, 1 one FROM a) SELECT b.‸ FROM b": "k|name|größe|one",
		"WITH orders AS (SELECT total AS t FROM orders) SELECT o.‸ FROM orders o":                   "t",
		"WITH RECURSIVE r AS (SELECT 1 AS n UNION SELECT r.‸ FROM r) TABLE r":                       "n",

		"SELECT 'FROM cus‸":           "",
		"SELECT 1 -- FROM cus‸":       "",
		"SELECT 5 %prov‸":             "",
		"%prov‸":                      "%provenance",
		"SELECT 1;\n  %%fr‸":          "%%frame",
		"%provenance strat‸":          "strategy=",
		"%provenance strategy=m‸":     "minimized",
		"%provenance frame=sp‸":       "spenders",
		`%provenance where="1 < spe‸`: "spent|...",
		"%show spe‸":                  "spenders",
		"%plot h‸":                    "hist",
		"%plot bar y=‸":               "name|spent",
		"%help expo‸":                 "export",
		"%sample pap‸":                "paper",
		"%load x.csv rep‸":            "replace",
		"%load x.csv table=cu‸":       "customers",
		`\tim‸`:                       `\timing`,
		`\d cus‸`:                     "customers",
		`\copy cus‸`:                  "customers",
	} {
		got := strings.Join(completions(t, notebook, code), "|")
		if start, open := strings.CutSuffix(want, "|..."); got != start && (!open || !strings.HasPrefix(got, start+"|")) {
			t.Errorf("%s\ngot  %s\nwant %s", code, got, want)
		}
	}
}

func TestCompletionOfPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	if os.Mkdir("data", 0o700) != nil || os.WriteFile("data/my sales.csv", nil, 0o600) != nil {
		t.Fatal("cannot make the files")
	}
	notebook := kerneltest.Unconnected(t, magics.All{})
	for code, want := range map[string]string{
		"%load d‸":               "data/",
		"%load data/m‸":          `"data/my sales.csv"`,
		`%load "data/my s‸`:      `data/my sales.csv"`,
		`\copy t from 'data/m‸'`: "data/my sales.csv",
	} {
		if got := completions(t, notebook, code); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, want %s", code, got, want)
		}
	}
}

func TestCompletionFollowsTheDatabaseAndLeavesItAlone(t *testing.T) {
	notebook := openShop(t)
	expect := func(want ...string) {
		t.Helper()
		if got := completions(t, notebook, "TABLE new‸"); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	expect()
	pgtest.Exec(t, notebook.URL, "CREATE TABLE new_theirs ()")
	expect("new_theirs")
	notebook.Must("BEGIN; CREATE TEMP TABLE new_ours (); DROP TABLE new_theirs")
	expect("new_ours")
	notebook.Must("TABLE new_ours")
	notebook.Fails("SELECT 1 / 0", "SQLError")
	expect()
	notebook.Must("ROLLBACK")
	expect("new_theirs")

	pgtest.Exec(t, notebook.URL, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()")
	completions(t, notebook, "TABLE new‸")
	completions(t, notebook, "TABLE new‸")
	notebook.Fails("SELECT 1", "ConnectionError", "Temporary tables")
}

func TestInspection(t *testing.T) {
	notebook := openShop(t)
	for code, want := range map[string][]string{
		"SELECT * FROM cus‸tomers":         {"Table public.customers", "größe", "not null", "PRIMARY KEY (id)", "People who", "As on the invoice", "Referenced by"},
		"SELECT o‸.id FROM orders o":       {"Table public.orders", "REFERENCES customers(id)", "CHECK", "btree (total)"},
		"SELECT total‸ FROM orders":        {"Table public.orders"},
		"TABLE arch‸ive.old_orders":        {"closed"},
		`SELECT 'é' FROM "Order‸ Lines"`:   {"Unit Price"},
		"big_sales‸":                       {"View public.big_sales", "total > 100"},
		"SELECT * FROM spenders‸":          {"Frame spenders", "spent", "0 rows", "GROUP BY 1"},
		"SELECT tax_of(‸":                  {"amount numeric"},
		"‸%load":                           {"Makes a table", "encoding=NAME"},
		"%provenance customers‸ rows=[0]":  {"Table public.customers"},
		"%provenance customers rows=[0]‸":  {"strategy="},
		`\d‸t`:                             {"Lists tables"},
		"SELECT nothing‸ FROM nowhere":     nil,
		"WITH w AS (SELECT 1 n) TABLE w‸ ": {"Subquery w"},
	} {
		bundle := notebook.Kernel.Inspect(t.Context(), strings.Replace(code, "‸", "", 1), strings.Index(code, "‸"))
		if (bundle == nil) != (want == nil) || strings.Contains(fmt.Sprint(bundle["text/html"]), "<b>buy") {
			t.Errorf("%s: got %v", code, bundle)
		}
		for _, phrase := range want {
			if !strings.Contains(fmt.Sprint(bundle["text/plain"]), phrase) {
				t.Errorf("%s lacks %q:\n%s", code, phrase, bundle["text/plain"])
			}
		}
	}
}

// FuzzAssist asks at every place in the text, so each seed also stands for all its unfinished forms.
func FuzzAssist(f *testing.F) {
	f.Add(`WITH a(x) AS MATERIALIZED (SELECT DISTINCT ON (1) t.*, f(y) OVER w, 1::int FROM s.t), b AS (TABLE a) ` +
		`SELECT "é".x[1] /* c */ FROM ((SELECT * FROM b) "é" JOIN LATERAL g() WITH ORDINALITY z(p) USING (q)), (SELECT 1) ORDER BY 1;`)
	f.Add("%provenance a,b where=\"x = 'y'\" frame=_1\n\\copy (SELECT 1) to 'x\n%materialize keys=[a,b]\n%load \"")
	f.Add(strings.Repeat("(SELECT * FROM ", 60))
	f.Fuzz(func(t *testing.T, code string) {
		if !utf8.ValidString(code) || len(code) > 1000 {
			return
		}
		t.Setenv("DATABASE_URL", "")
		kernel := kerneltest.Unconnected(t, magics.All{}).Kernel
		for cursor := range code + " " {
			for _, text := range []string{code, code[:cursor]} {
				kernel.Inspect(t.Context(), text, cursor)
				if got := kernel.Complete(t.Context(), text, cursor); got.Start < 0 || got.Start > cursor || got.End < cursor || got.End > len(text) {
					t.Fatalf("at %d of %q, it would replace %d to %d", cursor, text, got.Start, got.End)
				}
			}
		}
	})
}

// BenchmarkCompletion reports the mean and the slowest time of a key press among 5,000 tables.
func BenchmarkCompletion(b *testing.B) {
	notebook := kerneltest.New(b, magics.All{})
	pgtest.Exec(b, notebook.URL, `DO $$ BEGIN FOR i IN 1..5000 LOOP
		EXECUTE format('CREATE TABLE table_%s (id int PRIMARY KEY, name text, a int, b int, c int, d date, e date, f numeric)', i);
		IF i % 100 = 0 THEN COMMIT; END IF; END LOOP; END $$`)
	for name, code := range map[string]string{
		"all tables":  "SELECT * FROM ‸",
		"some tables": "SELECT * FROM table_42‸",
		"columns":     "WITH w AS (SELECT * FROM table_7) SELECT w.‸ FROM w",
		"expression":  "SELECT n‸ FROM table_1 JOIN table_2 USING (id) JOIN table_3 USING (id)",
		"no FROM":     "SELECT t‸",
		"types":       "SELECT 1::t‸",
	} {
		b.Run(name, func(b *testing.B) {
			var slowest time.Duration
			for b.Loop() {
				start := time.Now()
				if len(completions(b, notebook, code)) == 0 {
					b.Fatal("no matches")
				}
				slowest = max(slowest, time.Since(start))
			}
			b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
		})
	}
}

func TestCompletionOfOccurrences(t *testing.T) {
	notebook := openShop(t)
	notebook.Must("SELECT * FROM big_sales JOIN customers USING (id)")
	for code, want := range map[string][]string{
		"%provenance big‸":                         {"big_sales", "big_sales.orders"},
		"%provenance big_sales.‸ rows=0":           {"big_sales.orders"},
		"%provenance big_sales,cu‸":                {"customers"},
		"%provenance ord‸":                         {"big_sales.orders", "order="},
		"%provenance ord‸ frame=spenders":          {"orders", "order="},
		"%materialize keys=[customers,big_sales.‸": {"big_sales.orders"},
	} {
		if got := completions(t, notebook, code); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
