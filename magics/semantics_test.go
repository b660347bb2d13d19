package magics

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

// jsonAt returns the part of an output's JSON that a path of keys and indexes leads to, with sorted keys.
func jsonAt(t *testing.T, output *kerneltest.Output, path ...any) string {
	t.Helper()
	encoded, err := json.Marshal(output.Bundles[len(output.Bundles)-1][display.MIME])
	var value any
	if err != nil || json.Unmarshal(encoded, &value) != nil {
		t.Fatalf("no JSON in %s", output.Text())
	}
	for _, step := range path {
		if index, isIndex := step.(int); isIndex {
			value = value.([]any)[index]
		} else {
			value = value.(map[string]any)[step.(string)]
		}
	}
	encoded, _ = json.Marshal(value)
	return string(encoded)
}

func wantJSON(t *testing.T, output *kerneltest.Output, want string, path ...any) {
	t.Helper()
	if got := jsonAt(t, output, path...); got != want {
		t.Errorf("%v is\n%s, not\n%s", path, got, want)
	}
}

func wantPolynomials(t *testing.T, n *kerneltest.Notebook, query string, want ...string) {
	t.Helper()
	var polynomials []struct{ Text string }
	if err := json.Unmarshal([]byte(jsonAt(t, n.Must(query+";\n%provenance rows=all semantics=how"), "polynomials")), &polynomials); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, polynomial := range polynomials {
		got = append(got, polynomial.Text)
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s\ngives %q\n  not %q", query, got, want)
	}
}

// The relation and the query are those of "Provenance Semirings" (Green, Karvounarakis and Tannen, PODS 2007).
// TestTheExampleAgreesWithRunningItsQuery works out the values that are expected of them.
const (
	semiringsTable = `CREATE TABLE t (id text PRIMARY KEY, a text, b text, c text, n int, ok boolean, level text);
INSERT INTO t VALUES ('p', 'a', 'b', 'c', 2, true, 'public'), ('r', 'd', 'b', 'e', 5, false, 'Top Secret'), ('s', 'f', 'g', 'e', 1, true, 'secret');
`
	semiringsQuery = `SELECT x.a, y.c FROM t x JOIN t y ON x.b = y.b UNION SELECT x.a, y.c FROM t x JOIN t y ON x.c = y.c ORDER BY 1, 2`
)

func TestTheExampleOfProvenanceSemirings(t *testing.T) {
	n := newNotebook(t)
	n.Must(semiringsTable)
	wantPolynomials(t, n, semiringsQuery, "2·t(p)²", "t(p)·t(r)", "t(p)·t(r)", "2·t(r)² + t(r)·t(s)", "t(r)·t(s) + 2·t(s)²")
	how := n.Must("%provenance rows=3 semantics=how").Has("2·t(r)² + t(r)·t(s)", "t(s) | s  | f")
	wantJSON(t, how, `[{"coefficient":2,"variables":["t(r)","t(r)"]},{"coefficient":1,"variables":["t(r)","t(s)"]}]`, "polynomials", 0, "terms")
	wantJSON(t, how, `["t(r)","t(s)"]`, "legend", 0, "variables")
	wantJSON(t, how, `"provenance"`, "kind")
	wantJSON(t, how, `"x#1"`, "tables", 0, "occurrence")

	wantJSON(t, n.Must("%provenance rows=3 semantics=why").Has("{t(r)}, {t(r), t(s)}"), `[["t(r)"],["t(r)","t(s)"]]`, "witnesses", 0, "sets")
	wantJSON(t, n.Must("%provenance rows=3 semantics=minwhy"), `[["t(r)"]]`, "witnesses", 0, "sets")
	for options, want := range map[string]string{
		"counting weight=t.n":              `["8","10","10","55","7"]`,
		"counting":                         `["2","1","1","3","3"]`,
		"counting weight=x.n without=t(s)": `["8","10","10","50","0"]`,
		"boolean weight=t.ok":              `["true","false","false","false","true"]`,
		"tropical weight=T.N":              `["4","7","7","6","2"]`,
		"tropical weight=t.n without=t(p)": `["Infinity","Infinity","Infinity","6","2"]`,
		"security weight=t.level":          `["public","top secret","top secret","top secret","secret"]`,
		"security weight=t.n without=t(s)": `["2","5","5","5","nobody"]`,
	} {
		wantJSON(t, n.Must("%provenance rows=all semiring="+options), want, "values")
	}
	wantJSON(t, n.Must("%provenance rows=all without=t(r)"), `[true,false,false,false,true]`, "survives")
	wantJSON(t, n.Must("%provenance rows=all without=[t(p), t(s)]"), `[false,false,false,true,false]`, "survives")
	wantJSON(t, n.Must("%provenance rows=0 without=t(s)").Has("no derivation"), `[true]`, "survives")
}

const smallTables = `CREATE TABLE r (k int PRIMARY KEY, a int); INSERT INTO r VALUES (1, 10), (2, 10), (3, 30);
CREATE TABLE s (a int, note varchar); INSERT INTO s VALUES (10, 'x'), (10, 'x'), (30, NULL), (40, 'a, "b"');
CREATE VIEW v AS SELECT a FROM r;
`

func TestPolynomialsHaveExactMultiplicities(t *testing.T) {
	n := newNotebook(t)
	n.Must(smallTables)
	for query, want := range map[string][]string{
		"SELECT DISTINCT a FROM s ORDER BY a":                                                                          {"s(10,x)#1 + s(10,x)#2", "s(30,NULL)", `s(40,"a, ""b""")`},
		"SELECT DISTINCT x.a FROM v x, v y WHERE x.a = 10 AND y.a = 10":                                                {"r(1)² + 2·r(1)·r(2) + r(2)²"},
		"SELECT a FROM v WHERE a = 10":                                                                                 {"r(1) + r(2)", "r(1) + r(2)"},
		"SELECT DISTINCT k FROM r, (VALUES (1), (1), (2)) c (n), generate_series(1, k) WHERE k = 2":                    {"6·r(2)"},
		"SELECT a FROM r WHERE k = 3 UNION SELECT 30":                                                                  {"1 + r(3)"},
		"SELECT a FROM r WHERE a < 20 INTERSECT SELECT a FROM v":                                                       {"r(1)² + 2·r(1)·r(2) + r(2)²"},
		"SELECT DISTINCT 1 FROM (SELECT k FROM r INTERSECT SELECT k FROM r) i":                                         {"r(1)² + r(2)² + r(3)²"},
		"SELECT k FROM r WHERE k = 1 AND a IN (SELECT a FROM s)":                                                       {"r(1)·s(10,x)#1 + r(1)·s(10,x)#2"},
		"SELECT k FROM r WHERE k = 1 OR EXISTS (SELECT FROM s WHERE s.a = r.a AND k <> 2 AND note IS NULL) ORDER BY k": {"r(1)", "r(3)·s(30,NULL)"},
		"SELECT k FROM r WHERE NOT (k < 3 OR a <> ALL (SELECT a FROM s))":                                              {"r(3)·s(30,NULL)"},
		"SELECT k FROM r WHERE k NOT IN (VALUES (1), (2))":                                                             {"r(3)"},
		"SELECT a FROM r ORDER BY k DESC LIMIT 2":                                                                      {"r(3)", "r(2)"},
		"SELECT count(*) FROM r WHERE k > 5":                                                                           {"0"},
		"SELECT k FROM r, (SELECT count(*) FROM s WHERE a < 0) none WHERE k = 1":                                       {"r(1)"},
		"SELECT 1": {"1"},
	} {
		wantPolynomials(t, n, query, want...)
	}
	n.Must("%%frame kept\nINSERT INTO s VALUES (7, 'y'), (7, 'y') RETURNING a")
	wantPolynomials(t, n, "SELECT DISTINCT x.a FROM kept x, kept y", "kept(7)#1² + 2·kept(7)#1·kept(7)#2 + kept(7)#2²")
	wantJSON(t, n.Must("%provenance without=kept(7)#2 semiring=counting"), `["1"]`, "values")

	// Equal values of a view are one row, though a correlated subquery runs for each spelling.
	n.Must("CREATE TABLE d (k int PRIMARY KEY, x numeric); INSERT INTO d VALUES (1, 3.0), (2, 3.00)")
	wantPolynomials(t, n, "SELECT DISTINCT 1 FROM (SELECT x FROM d) y, LATERAL (SELECT a FROM r WHERE k = x) z", "d(1)·r(3) + d(2)·r(3)")
	wantPolynomials(t, n, "SELECT DISTINCT 1 FROM (SELECT x FROM d) y WHERE EXISTS (SELECT FROM r WHERE k = x)", "d(1)·r(3) + d(2)·r(3)")
	wantPolynomials(t, n, "SELECT DISTINCT 1 FROM d WHERE EXISTS (SELECT FROM r WHERE k = scale(x))", "d(1)·r(1) + d(2)·r(2)")
	wantJSON(t, n.Must("SELECT 1 FROM (SELECT x FROM d) y WHERE scale(x) = 1;\n%provenance without=d(1)"), `[false]`, "survives")

	n.Must(`CREATE TABLE whole (k int PRIMARY KEY) PARTITION BY LIST (k); CREATE TABLE part PARTITION OF whole DEFAULT; INSERT INTO whole VALUES (1)`)
	wantPolynomials(t, n, "SELECT k FROM whole JOIN part USING (k)", "whole(1)²")
}

func TestRecursionHasAPolynomialUnlessItCycles(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE e (x text, y text, cost numeric, PRIMARY KEY (x, y)); INSERT INTO e VALUES ('a', 'b', 1.5), ('b', 'c', 1), ('a', 'c', 3), ('c', 'd', 1)")
	const reach = "WITH RECURSIVE p AS (SELECT x, y FROM e UNION SELECT p.x, e.y FROM p JOIN e ON p.y = e.x) SELECT y FROM p WHERE x = 'a' ORDER BY y"
	wantPolynomials(t, n, reach, "e(a,b)", "e(a,b)·e(b,c) + e(a,c)", "e(a,b)·e(b,c)·e(c,d) + e(a,c)·e(c,d)")
	wantJSON(t, n.Must("%provenance rows=all semiring=tropical weight=e.cost"), `["1.5","2.5","3.5"]`, "values")
	wantPolynomials(t, n, "SELECT n FROM e, LATERAL (WITH RECURSIVE r (n) AS (SELECT cost UNION SELECT n + 1 FROM r WHERE n < 2) TABLE r) r WHERE x = 'b' ORDER BY n", "e(b,c)", "e(b,c)")
	n.Must("INSERT INTO e VALUES ('d', 'c', 1);" + reach)
	n.Must("%provenance rows=0 semantics=how").Has("e(a,b)")
	n.Fails("%provenance rows=1 semantics=how", "Unsupported", "cycle", "infinitely many")
	n.Fails("%provenance rows=1 semantics=where", "Unsupported", "cycle")
	wantJSON(t, n.Must("%provenance rows=all without=[e(a,b), e(a,c)]"), `[false,false,false]`, "survives")
	wantJSON(t, n.Must("%provenance rows=all without=e(a,b)"), `[false,true,true]`, "survives")
}

func TestAggregatesShowEachTermsValue(t *testing.T) {
	n := newNotebook(t)
	n.Must(smallTables + "SELECT a, sum(k * 2) AS total, count(*) FILTER (WHERE k > 1), string_agg(k::text, ',' ORDER BY k) FROM r GROUP BY a ORDER BY a")
	how := n.Must("%provenance rows=0 semantics=how").Has("r(1) + r(2)", "sum(r.k * 2)")
	wantJSON(t, how, `[{"coefficient":1,"values":["2",null,"1"],"variables":["r(1)"]},{"coefficient":1,"values":["4","1","2"],"variables":["r(2)"]}]`,
		"polynomials", 0, "groups", 0, "terms")
	wantJSON(t, how, `["sum(r.k * 2) = r(1)⊗2 + r(2)⊗4","count(*) FILTER (WHERE r.k \u003e 1) = r(2)⊗1",`+
		`"string_agg(r.k::text, ',' ORDER BY r.k) is taken over r(1)⊗1 + r(2)⊗2"]`, "polynomials", 0, "groups", 0, "sums")
	n.Must("%provenance rows=0 semantics=why").Has("{r(1)}, {r(2)}", "about the row's group")

	// Two derivations of one row give its value once.
	how = n.Must("SELECT sum(k) FROM r WHERE k = 2 AND a IN (SELECT a FROM s);\n%provenance semantics=how").Has("r(2)·δ(s(10,x)#1 + s(10,x)#2) | ")
	wantJSON(t, how, "1", "polynomials", 0, "groups", 0, "term_count")
	wantJSON(t, how, "2", "polynomials", 0, "groups", 0, "terms", 0, "once", "term_count")
	n.Must("SELECT sum(a) FROM v WHERE a = 10;\n%provenance semantics=how").Lacks("δ")

	// Each merged row has a δ of its own, though the view above it has no key and none of its columns is read.
	const merged = "SELECT count(*) FROM (SELECT k FROM r %s UNION SELECT 1 UNION ALL SELECT 5) u;\n%%provenance semantics=how"
	for _, condition := range []string{"", "WHERE NOT EXISTS (SELECT FROM s WHERE s.a = r.k)"} {
		wantJSON(t, n.Must(fmt.Sprintf(merged, condition)), `["count(*) = 1⊗1 + δ(1 + r(1))⊗1 + r(2)⊗1 + r(3)⊗1"]`, "polynomials", 0, "groups", 0, "sums")
	}
	n.Must("SELECT count(*) FROM (SELECT DISTINCT array_agg(k) FROM r GROUP BY a) u;\n%provenance semantics=how").Has("stand together in one δ")

	// Whether an aggregate keeps its value is not in the polynomial.
	n.Must("SELECT a, max(k) FROM r GROUP BY a ORDER BY a")
	wantJSON(t, n.Must("%provenance rows=all without=r(1)"), `[true,true]`, "survives")
	wantJSON(t, n.Must("%provenance rows=all without=r(2)"), `[false,true]`, "survives")
	n.Must("SELECT a FROM s GROUP BY a HAVING count(*) IN (1, 2) AND a = 10")
	wantJSON(t, n.Must("%provenance without=s(10,x)#2"), `[true]`, "survives")
	wantJSON(t, n.Must("%provenance without=s(10,x)"), `[false]`, "survives")
	wantJSON(t, n.Must("%provenance semantics=why").Has("whole group"), `[["s(10,x)#1","s(10,x)#2"]]`, "witnesses", 0, "sets")
	n.Must("%provenance semantics=how").Has("one term alone need not give the row")
}

func TestWhereFindsTheCopiedCells(t *testing.T) {
	n := newNotebook(t)
	n.Must(smallTables)
	cells := func(query, want string) {
		t.Helper()
		var origins []struct {
			Computed bool
			Cells    []struct{ Variable, Column string }
		}
		if err := json.Unmarshal([]byte(jsonAt(t, n.Must(query+";\n%provenance rows=0 semantics=where"), "origins", 0, "columns")), &origins); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, origin := range origins {
			var names []string
			for _, cell := range origin.Cells {
				names = append(names, cell.Variable+"."+cell.Column)
			}
			if origin.Computed {
				names = append(names, "computed")
			}
			got = append(got, strings.Join(names, " "))
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("%s\ngives %q, not %q", query, got, want)
		}
	}
	cells("SELECT s.a, k, k + 0 FROM r JOIN s ON r.a = s.a WHERE k = 1", "s(10,x)#1.a s(10,x)#2.a | r(1).k | computed")
	cells("SELECT a, count(*) FROM v GROUP BY a ORDER BY a", "r(1).a r(2).a | computed")
	cells("SELECT a FROM r WHERE k = 3 UNION SELECT 30::bigint UNION SELECT a FROM s WHERE a = 30", "r(3).a s(30,NULL).a computed")
	cells("SELECT y FROM r x (i, j), LATERAL (SELECT x.j AS y) l WHERE i = 3", "r(3).a")
	cells("SELECT a FROM r WHERE k = 3 AND a IN (SELECT a FROM s)", "r(3).a")
	output := n.Must("SELECT k, -k FROM r WHERE k = 3;\n%provenance semantics=where").Has("r(3).k", "the value is computed")
	if !strings.Contains(output.HTML(), `0.25)">3</td>`) || strings.Contains(output.HTML(), `0.25)">30</td>`) {
		t.Errorf("only the copied cell should be highlighted:\n%s", output.HTML())
	}
}

func TestSemanticsChecksItsOptions(t *testing.T) {
	n := newNotebook(t)
	n.Must(smallTables + "SELECT DISTINCT s.a FROM v JOIN s USING (a) WHERE a = 30")
	for options, phrase := range map[string]string{
		"semantics=who":                       "Did you mean",
		"weight=r.k":                          "Add semiring=",
		"semiring=tropical":                   "needs weight=",
		"semiring=tropical weight=k":          "TABLE.COLUMN",
		"semiring=tropical weight=r.kk":       "has k, a",
		"semiring=tropical weight=v.a":        "is a view",
		"semiring=tropical weight=[r.a, r.k]": "two columns",
		"semiring=tropical weight=s.note":     "s(30,NULL) is NULL",
		"semiring=boolean weight=r.a":         "true or false",
		"players=r":                           "Add semantics=shapley",
		"semantics=shapley players=v":         "is a view",
		"semantics=shapley players=[]":        "takes a table",
		"semiring=probability":                "needs weight=",
		"semiring=probability weight=r.k":     "from 0 to 1",
		"without=r":                           "names that semantics=how gives",
		"without=[]":                          "names that semantics=how gives",
		"without=r(9)":                        "no row r(9)",
		"without=r(x')":                       "no row r(x')",
		"without=r(1,2)":                      "named as r(k)",
		"without=s(10,x)#3":                   "no row s(10,x)#3",
		"without=q(1)":                        "no table named q",
	} {
		n.Fails("%provenance "+options, "UsageError", phrase)
	}
	wantJSON(t, n.Must(`%provenance without=[s(40,"a, ""b"""), s(10, x)#1]`), `[true]`, "survives")
	wantJSON(t, n.Must(`%provenance without=s(30,NULL)`), `[false]`, "survives")
	wantJSON(t, n.Must(`%provenance semiring=tropical weight=[r.k, s.a]`), `["33"]`, "values")
	n.Must("DELETE FROM r WHERE k = 3")
	n.Fails("%provenance semantics=how", "StaleFrame")
}

func TestLargeDerivationsAreCutOrRefused(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE big AS SELECT generate_series(1, 300) AS k; ALTER TABLE big ADD PRIMARY KEY (k); SELECT sum(k) FROM big")
	how := n.Must("%provenance semantics=how limit=2").Has("big(1) + big(2) + … 298 more", "first 2 of 300 terms").Lacks("big(3)")
	wantJSON(t, how, "300", "polynomials", 0, "term_count")
	wantJSON(t, n.Must("%provenance semantics=why limit=all"), `["big(300)"]`, "witnesses", 0, "sets", 299)
	n.Must("%config derivations=299")
	n.Fails("%provenance semantics=how", "LimitExceeded", "299 derivations", "%config derivations")

	// The graph of this one is small, though its polynomial is not.
	n.Must("%config derivations=300\nSELECT 1 WHERE EXISTS (SELECT FROM big) AND EXISTS (SELECT FROM big)")
	n.Fails("%provenance semantics=how", "LimitExceeded")
	wantJSON(t, n.Must("%provenance semiring=counting").Has("without being multiplied out"), `["90000"]`, "values")
}
