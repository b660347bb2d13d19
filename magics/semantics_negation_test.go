package magics

import "testing"

const absenceTables = `CREATE TABLE r (k int PRIMARY KEY, a int, level text, cost int);
INSERT INTO r VALUES (1, 10, 'public', 4), (2, 10, 'secret', 1), (3, 30, 'public', 2);
CREATE TABLE s (k int PRIMARY KEY, a int, level text); INSERT INTO s VALUES (1, 10, 'confidential'), (2, 10, 'top secret'), (4, 40, 'public');
`

func TestAbsentRowsArePartOfThePolynomial(t *testing.T) {
	n := newNotebook(t)
	n.Must(absenceTables)
	for query, want := range map[string][]string{
		"SELECT k FROM r WHERE NOT EXISTS (SELECT FROM s WHERE s.a = r.a)":               {"r(3)"},
		"SELECT DISTINCT 1 FROM r WHERE k NOT IN (SELECT k FROM s)":                      {"r(1)·(1 ∸ s(1)) + r(2)·(1 ∸ s(2)) + r(3)"},
		"SELECT DISTINCT 1 FROM r WHERE k > 1 AND a > ALL (SELECT a FROM s WHERE k < 3)": {"r(2)·(1 ∸ (s(1) + s(2))) + r(3)"},
		"SELECT r.k FROM r LEFT JOIN s USING (k) WHERE k = 1":                            {"r(1)·(1 ∸ s(1)) + r(1)·s(1)"},
		"SELECT r.k, s.k FROM r FULL JOIN s USING (k) ORDER BY 1":                        {"r(1)·s(1)", "r(2)·s(2)", "r(3)", "s(4)"},
		"SELECT k FROM r FULL JOIN s USING (k) WHERE k = 1":                              {"r(1)·(1 ∸ s(1)) + r(1)·s(1) + s(1)·(1 ∸ r(1))"},
		"SELECT a FROM r EXCEPT ALL SELECT a FROM s WHERE k = 1 ORDER BY 1":              {"((r(1) + r(2)) ∸ s(1))", "r(3)"},
		"SELECT DISTINCT 1 FROM (SELECT k FROM r EXCEPT SELECT k FROM s) d":              {"r(1)·(1 ∸ s(1)) + r(2)·(1 ∸ s(2)) + r(3)"},
		"SELECT (SELECT a FROM s WHERE s.k = r.k) FROM r WHERE k > 1 ORDER BY k":         {"s(2)·r(2)", "r(2)·(1 ∸ s(2)) + r(3)"},
		"SELECT k FROM r WHERE a > (SELECT avg(a) FROM s)":                               {"r(3)·[s(1) + s(2) + s(4)]"},
		"SELECT a FROM r GROUP BY ROLLUP (a) ORDER BY a":                                 {"r(1) + r(2)", "r(3)", "r(1) + r(2) + r(3)"},
		"SELECT k, rank() OVER (ORDER BY a) FROM r ORDER BY k":                           {"r(1)", "r(2)", "r(3)"},
		"SELECT a FROM (SELECT a FROM r ORDER BY k LIMIT 1) first":                       {"r(1)"},
		"SELECT DISTINCT ON (a) a FROM r ORDER BY a, k DESC":                             {"r(2)", "r(3)"},
		"SELECT n FROM generate_series(3, (SELECT max(k) FROM r WHERE k > 1)) n":         {"[r(2) + r(3)]"},
		"SELECT k FROM r WHERE k = 2 AND NOT EXISTS (SELECT FROM r x WHERE k = 1 AND NOT EXISTS (SELECT FROM s WHERE s.k = r.k AND s.a = x.a))": {
			"r(2)·(1 ∸ r(1)·(1 ∸ s(2)))"},
		"SELECT 1 WHERE NOT EXISTS (SELECT FROM r WHERE k < 3 AND NOT EXISTS (SELECT FROM s WHERE s.k = r.k))": {
			"(1 ∸ (r(1)·(1 ∸ s(1)) + r(2)·(1 ∸ s(2))))"},
	} {
		wantPolynomials(t, n, query, want...)
		for _, option := range []string{"semantics=why", "semantics=minwhy", "semantics=where", "semiring=counting", "semiring=security weight=r.level", "without=r(1)"} {
			n.Must("%provenance rows=0 " + option)
		}
	}
	// A NULL keeps every row out of NOT IN.
	wantPolynomials(t, n, "SELECT k FROM r WHERE k = 3 AND (k NOT IN (SELECT nullif(k, 4) FROM s) OR a = 30)", "r(3) + r(3)·(1 ∸ s(4))")
	n.Fails("SELECT k FROM r ORDER BY k LIMIT 1;\n%provenance without=r(1)", "Unsupported", "rows before it")
}

func TestWitnessesNameTheRowsThatMustBeAbsent(t *testing.T) {
	n := newNotebook(t)
	n.Must(absenceTables + "SELECT r.k FROM r LEFT JOIN s USING (k) WHERE k = 1")
	why := n.Must("%provenance semantics=why").Has("{r(1), s(1)}, {r(1), not s(1)}")
	wantJSON(t, why, `[{"absent":[[],["s(1)"]],"set_count":2,"sets":[["r(1)","s(1)"],["r(1)"]]}]`, "witnesses")
	wantJSON(t, n.Must("%provenance semantics=minwhy"), `[{"set_count":1,"sets":[["r(1)"]]}]`, "witnesses")
	wantJSON(t, n.Must("%provenance semantics=how"), "true", "polynomials", 0, "terms", 0, "blocked")
	wantJSON(t, n.Must("%provenance without=s(1)"), "[true]", "survives")

	n.Must("SELECT k FROM r WHERE a > (SELECT avg(a) FROM s)")
	wantJSON(t, n.Must("%provenance semantics=why").Has("held fixed"), `[["r(3)","s(1)","s(2)","s(4)"]]`, "witnesses", 0, "sets")
	wantJSON(t, n.Must("%provenance without=[s(1), s(2)]"), "[false]", "survives")
	n.Fails("%provenance without=s(1) semiring=counting", "Unsupported", "a subquery's value")
	n.Must("SELECT r.k, s.a, (SELECT a FROM r x WHERE x.k = 1) FROM r LEFT JOIN s USING (k) WHERE k = 3;\n%provenance semantics=where").Has("r(3).k", "no cell", "r(1).a")
}

func TestSemiringsUnderNegation(t *testing.T) {
	n := newNotebook(t)
	n.Must(absenceTables + "SELECT DISTINCT 1 FROM r WHERE k = 2 AND NOT EXISTS (SELECT FROM s WHERE s.k = 1) OR k = 3")
	wantJSON(t, n.Must("%provenance semiring=tropical weight=r.cost"), `["2"]`, "values")
	wantJSON(t, n.Must("%provenance semiring=tropical weight=r.cost without=s(1)"), `["1"]`, "values")
	// Whoever may see r(2) also sees s(1), which keeps it out.
	wantJSON(t, n.Must("%provenance semiring=security weight=[r.level, s.level] without=r(3)"), `["nobody"]`, "values")

	n.Must("SELECT a FROM r EXCEPT ALL SELECT DISTINCT a FROM s ORDER BY 1")
	wantJSON(t, n.Must("%provenance rows=all semiring=counting"), `["1","1"]`, "values")
	wantJSON(t, n.Must("%provenance rows=all without=r(1)"), `[false,true]`, "survives")
	n.Fails("%provenance rows=0 semiring=tropical weight=r.cost", "Unsupported", "semiring=tropical has no monus")
}

func TestBlockedDerivationsGiveWayWhereTheyCannotBeListed(t *testing.T) {
	n := newNotebook(t)
	n.Must(absenceTables)
	n.Must("SELECT 100 / coalesce(s.a, 0) FROM r LEFT JOIN s USING (k) WHERE k = 1;\n%provenance semantics=how").Has("r(1)·s(1)", "Only the derivations that hold now")
	n.Must("%config derivations=3\nSELECT count(*) FROM r LEFT JOIN s USING (k);\n%provenance semantics=how").Has("r(1)·s(1) + r(2)·s(2) + r(3)", "hold now")
	// Without its NOT EXISTS, this recursion would not end.
	n.Must(`%config derivations=100
WITH RECURSIVE c (n) AS (SELECT k FROM r WHERE k = 3 UNION ALL SELECT n + 1 FROM c WHERE NOT EXISTS (SELECT FROM s WHERE k = n)) SELECT n FROM c;
%provenance rows=1 semantics=how`).Has("r(3)", "inside a recursion")
}

func TestACountIsTheMultiplicityOrSaysWhyNot(t *testing.T) {
	n := newNotebook(t)
	n.Must(absenceTables + "CREATE TABLE d (k int PRIMARY KEY, x numeric, p numeric); INSERT INTO d VALUES (1, 1.0, 0.5), (2, 1.00, 0.25)")
	for query, reason := range map[string]string{
		"SELECT 1 FROM (SELECT x FROM d) y WHERE scale(x) = 1": "as 1.0 and 1.00 are",
		"SELECT x FROM d": "written differently",
		"SELECT a FROM (SELECT a FROM r ORDER BY a LIMIT 1) first":   "whichever of them a LIMIT",
		"SELECT a, row_number() OVER (ORDER BY a) FROM r ORDER BY 2": "window function cannot tell apart",
	} {
		wantJSON(t, n.Must(query+";\n%provenance rows=0 semiring=counting").Has("Row 0 counts 2", reason), `["2"]`, "values")
	}
	wantJSON(t, n.Must("SELECT r.a FROM r LEFT JOIN s USING (a) ORDER BY 1;\n%provenance rows=[0,4] semiring=counting").Lacks("counts 4"), `["4","1"]`, "values")
	wantJSON(t, n.Must("SELECT 1 FROM (SELECT x FROM d) y WHERE scale(x) = 1;\n%provenance semiring=probability weight=d.p"), `["0.5"]`, "values")
}
