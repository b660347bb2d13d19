package magics

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

const peopleTable = `CREATE TABLE person (id int PRIMARY KEY, city text, p numeric);
INSERT INTO person VALUES (1, 'Oslo', 0.5), (2, 'Oslo', 0.2), (3, 'Oslo', 0.1), (4, 'Lima', 0.9), (5, 'Lima', NULL);
`

func TestProbabilitiesAreExact(t *testing.T) {
	n := newNotebook(t)
	n.Must(peopleTable)
	for query, want := range map[string]string{
		"SELECT DISTINCT city FROM person ORDER BY 1":                                                      `["1","0.64"]`,
		"SELECT DISTINCT a.city FROM person a JOIN person b ON a.city = b.city AND a.id < b.id ORDER BY 1": `["0.9","0.15"]`,
		"SELECT city, count(*) FROM person GROUP BY city HAVING count(*) > 1 ORDER BY 1":                   `["0.9","0.15"]`,
		"SELECT DISTINCT city FROM person a WHERE NOT EXISTS (SELECT FROM person b WHERE b.id < a.id)":     `["0.64"]`,
		"SELECT id FROM person WHERE id = (SELECT max(id) FROM person WHERE city = 'Oslo' AND id < 3)":     `["0.2"]`,
		"SELECT id FROM (SELECT id, rank() OVER (ORDER BY id) FROM person) ranked WHERE rank = 2":          `["0.1"]`,
		"SELECT city FROM person WHERE id < 3 EXCEPT ALL SELECT city FROM person WHERE id = 3":             `["0.55"]`,
	} {
		wantJSON(t, n.Must(query+";\n%provenance rows=all semiring=probability weight=person.p"), want, "values")
	}
	n.Must("SELECT DISTINCT city FROM person ORDER BY 1")
	wantJSON(t, n.Must("%provenance rows=all semiring=probability weight=person.p without=[person(1), person(5)]"), `["0.9","0.28"]`, "values")
	n.Must("%provenance rows=0 semiring=probability weight=person.p").Has("NULL has no weight, so it is certain")

	// HAVING takes each group's own rows alone. Anything else would take every row of the table.
	n.Must("INSERT INTO person SELECT id, 'town ' || id, 0.5 FROM generate_series(6, 200) id")
	wantJSON(t, n.Must("SELECT city FROM person GROUP BY city HAVING count(*) > 2;\n%provenance semiring=probability weight=person.p"), `["0.01"]`, "values")
	n.Fails("SELECT id FROM person WHERE id = (SELECT max(id) FROM person);\n%provenance semiring=probability weight=person.p", "LimitExceeded", "at most 12 rows")
	n.Must("SELECT DISTINCT 1 FROM person WHERE id > 5;\n%provenance semiring=probability weight=person.p").Has("rounded to 50")
	// The last row is first only if the 194 before it are absent: 2 to the power of -195.
	n.Must(`SELECT DISTINCT 1 FROM person a WHERE id IN (1, 200) AND NOT EXISTS (SELECT FROM person b WHERE b.id > 5 AND b.id < a.id);
%provenance semiring=probability weight=person.p without=person(1)`).Has("≈ 1.991364889e-59")
}

func TestAPathThroughACycleHasAProbability(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE e (x text, y text, p numeric DEFAULT 0.5, PRIMARY KEY (x, y));
INSERT INTO e VALUES ('s', 'a'), ('s', 'b'), ('a', 'b'), ('b', 'a'), ('a', 't'), ('b', 't');
WITH RECURSIVE reach (n) AS (SELECT 's' UNION SELECT y FROM reach JOIN e ON x = n) SELECT n FROM reach ORDER BY n`)
	wantJSON(t, n.Must("%provenance rows=all semiring=probability weight=e.p").Has("no finite polynomial"), `["0.625","0.625","1","0.5"]`, "values")
}

func TestSharesAreExactAndDrawnAsBars(t *testing.T) {
	n := newNotebook(t)
	n.Must(peopleTable + "CREATE TABLE city (name text PRIMARY KEY); INSERT INTO city VALUES ('Lima'); SELECT DISTINCT name FROM city JOIN person ON city = name")
	shares := func(options string, want ...string) {
		t.Helper()
		var values []struct{ Variable, Exact string }
		if err := json.Unmarshal([]byte(jsonAt(t, n.Must("%provenance "+options), "contributions", 0, "values")), &values); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, value := range values {
			got = append(got, value.Variable+" "+value.Exact)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %q, not %q", options, got, want)
		}
	}
	shares("semantics=shapley", "city(Lima) 2/3", "person(4) 1/6", "person(5) 1/6")
	shares("semantics=banzhaf", "city(Lima) 3/4", "person(4) 1/4", "person(5) 1/4")
	shares("semantics=shapley players=person", "person(4) 1/2", "person(5) 1/2")
	shares("semantics=shapley players=[city, person] without=person(4) limit=1", "city(Lima) 1/2")
	wantJSON(t, n.Must("%provenance semantics=shapley").Has("0.666667", "████", "2/3"), `"0.166667"`, "contributions", 0, "values", 1, "value")

	n.Must("SELECT DISTINCT 1 FROM person WHERE id IN (1, 4) AND city NOT IN (SELECT name FROM city)")
	shares("semantics=shapley", "person(1) 5/6", "person(4) 1/3", "city(Lima) -1/6")
}

func TestHardFormulasAreRefusedOrInterrupted(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE node AS SELECT generate_series(1, 2001) AS id, 0.5 AS p; ALTER TABLE node ADD PRIMARY KEY (id); SELECT DISTINCT 1 FROM node`)
	n.Fails("%provenance semantics=shapley", "LimitExceeded", "2000 stored rows", "players=")

	n.Must("SELECT DISTINCT 1 FROM node a JOIN node b ON a.id < b.id AND b.id <= 300 AND (a.id * 7919 + b.id * b.id) % 37 = 0")
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	n.RunContext(ctx, "%provenance semiring=probability weight=node.p").Failed("Interrupted")
	n.Must("SELECT 1").Rows("1")
}

// A polynomial with n put in for each row counts the derivations from a table that holds the row n times. Three values of each
// variable fix a polynomial of degree two, so this works out the example's polynomials without the code that writes them.
func TestTheExampleAgreesWithRunningItsQuery(t *testing.T) {
	n := newNotebook(t)
	n.Must(semiringsTable)
	for i := range 27 {
		p, r, s := i%3, i/3%3, i/9
		var want []string
		for _, count := range []int{2 * p * p, p * r, p * r, 2*r*r + r*s, r*s + 2*s*s} {
			want = append(want, strconv.Itoa(count))
		}
		n.Must(fmt.Sprintf(`WITH bag AS (SELECT a, b, c FROM t, generate_series(1, CASE id WHEN 'p' THEN %d WHEN 'r' THEN %d ELSE %d END))
SELECT count(found.a) FROM (`+semiringsQuery+`) result LEFT JOIN (
  SELECT x.a, y.c FROM bag x JOIN bag y ON x.b = y.b UNION ALL SELECT x.a, y.c FROM bag x JOIN bag y ON x.c = y.c
) found USING (a, c) GROUP BY a, c ORDER BY a, c`, p, r, s)).Rows(strings.Join(want, ";"))
	}
}
