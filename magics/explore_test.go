package magics

import (
	"strings"
	"testing"
)

const sums = smallTables + "CREATE VIEW sums AS SELECT a, sum(k) AS total FROM r GROUP BY a;\n"

func TestExploreLinksEachViewRowToItsOwnSources(t *testing.T) {
	n := newNotebook(t)
	tree := n.Must(sums + "SELECT count(*) FROM sums LEFT JOIN s ON s.a = sums.a AND note = 'x' WHERE NOT EXISTS (SELECT FROM v WHERE v.a = total);\n%explore")
	tree.Has("- row 0: count = 3 · from 2 rows of sums, 2 rows of s\n    - sums · view · 2 rows\n        - a = 10, total = 3 · from 2 rows of sums.r\n",
		"- a = 30, total = 3 · from 1 row of sums.r", "- v · view · 0 rows")
	wantJSON(t, tree, `[["1","10"],["2","10"]]`, "tree", "below", 0, 0, "below", 0, 0, "rows")
	wantJSON(t, tree, `[["3","30"]]`, "tree", "below", 0, 0, "below", 1, 0, "rows")
	if html := tree.HTML(); strings.Count(html, "<details") != 7 || strings.Count(html, "</details>") != 7 || strings.Contains(html, "<script") {
		t.Errorf("the tree should be seven <details>:\n%s", html)
	}
	n.Must("%explore sums.r limit=1").Has("and 1 more row").Lacks("- s ·", "a = 30")
	n.Must("SELECT DISTINCT a FROM v ORDER BY a;\n%explore rows=all").Has("row 0: a = 10 · from 1 distinct row of v", "row 1: a = 30")
	n.Must("SELECT '<i>' AS \"<u>\";\n%explore").Has("from no stored row")
	if html := n.Must("%explore").HTML(); strings.Contains(html, "<i>") || strings.Contains(html, "<u>") {
		t.Errorf("values and names should stay text:\n%s", html)
	}
	n.Must("%config display_rows=2\nSELECT k FROM r;\n%explore rows=all").Has("first 2 of the 3 selected rows")
	n.Fails("%explore nothing rows=0", "UsageError", "no table named")
	n.Fails("DELETE FROM r;\n%explore rows=0", "StaleFrame")
}

func TestExploreAnswersWhereRowsCannotBeLinked(t *testing.T) {
	n := newNotebook(t)
	n.Must(sums + "INSERT INTO r SELECT generate_series(4, 20003), 30; SELECT count(*) FROM sums")
	tree := n.Must("%explore limit=2").Has("too many rows", "- sums · view · 2 rows", "- sums.r · 20,003 rows", "and 20,001 more rows")
	wantJSON(t, tree, "20003", "tree", "together", 0, "together", 0, "row_count")
	n.Must("SELECT k FROM (SELECT k, random() FROM r) noisy WHERE k = 1;\n%explore").Has("noisy.r · 1 row")
	n.Must("SELECT k FROM r ORDER BY random() LIMIT 1;\n%explore").Has("r · 1 row")
}

func TestDerivationsSayThatTheyAreNotFromTheMaterialization(t *testing.T) {
	n := newNotebook(t)
	n.Must(smallTables + "SELECT DISTINCT a FROM r WHERE a = 30;\n%materialize mode=eager\nINSERT INTO r VALUES (4, 30)")
	n.Must("%explore strategy=eager").Has("r · 2 rows", "current rows").Lacks("exactly as they were")
	n.Must("%provenance strategy=eager semantics=how").Has("r(3) + r(4)", "come from the current rows")
}
