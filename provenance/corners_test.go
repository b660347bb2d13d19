package provenance_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

func TestValidCornersOfSQL(t *testing.T) {
	d := openDesk(t, library+"CREATE TABLE hop (src int, dst int); INSERT INTO hop VALUES (1, 2), (2, 3), (3, 1)")
	const cheap = "author < 3 AND price < 7"
	d.expectIDs("SELECT "+cheap+", count(*) FROM book GROUP BY ROLLUP ("+cheap+") HAVING "+cheap+" ORDER BY 2", 1, "book[10]")
	d.expectIDs("SELECT count(*) FROM book GROUP BY ROLLUP ("+cheap+") HAVING count(*) > 0 AND ("+cheap+") ORDER BY 1", 1, "book[10]")
	d.expectIDs("SELECT count(*) FROM book GROUP BY "+cheap+" HAVING count(*) > 0 AND ("+cheap+")", 1, "book[10]")
	d.expectIDs(`SELECT land, (SELECT count(*) FROM book b FULL JOIN sale s ON s.book = b.id AND b.author = a.id WHERE b.id + s.book > 0)
		FROM author a ORDER BY id`, 2, "b[10 12] s[10 10 12] a[1 2]")
	// The ON inside an inner pair of brackets reads an outer column.
	d.expectIDs(`SELECT (SELECT count(s.book) FROM hop h LEFT JOIN (book b LEFT JOIN sale s ON s.book = b.id AND b.author = a.id) ON b.author = h.src WHERE h.src = 1)
		FROM author a ORDER BY id`, 2, "h[1] b[10 11] s[10 10] a[1 2 3]")
	d.expectIDs("SELECT id FROM author a WHERE 1 IN (SELECT b.author FROM book b LEFT JOIN sale s ON s.book = a.id + 9 FULL JOIN hop h ON h.src = b.author) ORDER BY id",
		2, "a[1 2] b[10 11] s[10 10] h[1]")
	// A condition gives the count that the row shows, in a form of its own.
	for _, two := range []string{"2", "2.0", "1.6::int", "'2'"} {
		d.expectIDs("SELECT author, count(*) FROM book GROUP BY 1 HAVING count(*) = "+two, 1, "book[10 11]")
		d.expectIDs("SELECT n FROM (SELECT count(*) AS n FROM book WHERE author = 1) c WHERE n = "+two, 1, "c.book[10 11]")
	}
	d.run("CREATE FUNCTION size(book) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 1'", "CREATE FUNCTION size(sale) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 2'")
	d.expectIDs("SELECT (SELECT min(src) FROM hop WHERE src = b.size), rank() OVER (PARTITION BY id), id FROM book b ORDER BY id", 1, "hop[1] b[10]")
	if d.version() < 14 {
		return // SEARCH and CYCLE came with 14
	}
	d.expectRefusal(d.run("SELECT (WITH w AS (SELECT a.id) SELECT sum((SELECT id FROM w)) FROM hop) FROM author a"), provenance.Unsupported, "through a CTE")
	d.expectIDs(`WITH RECURSIVE w (n) AS (SELECT 1 UNION ALL SELECT dst FROM w JOIN hop ON src = n WHERE NOT looped AND cardinality(trail) < 9)
		CYCLE n SET looped USING trail SELECT n FROM w WHERE n = 3`, 1, "w.hop[1 2]")
	d.expectIDs(`WITH RECURSIVE w (n) AS (SELECT 1 UNION ALL SELECT dst FROM w JOIN hop ON src = n)
		SEARCH BREADTH FIRST BY n SET place CYCLE n SET looped USING trail SELECT * FROM (SELECT * FROM w WHERE n = 2) s`, 1, "s.w.hop[1]")
	endless := d.run("WITH RECURSIVE y (n) AS (SELECT id FROM author UNION ALL SELECT n + 1 FROM y) SEARCH DEPTH FIRST BY n SET place SELECT n FROM y LIMIT 3")
	_, err := d.Trace(t.Context(), firstRow(endless, provenance.Auto))
	d.refused(err, provenance.LimitExceeded, "recursion")
}

func TestAFailureOfOurOwnSQLIsNeverStale(t *testing.T) {
	d := openDesk(t, library+"CREATE FUNCTION twice(int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 2 * $1'")
	// Only here does the server know the fields of this record.
	anonymous, calling := d.run("SELECT (r).* FROM (SELECT ROW(id, price) AS r FROM book) s"), d.run("SELECT t FROM book, twice(id) t")
	d.elsewhere("DROP FUNCTION twice")
	d.expectRefusal(anonymous, provenance.Unsupported, "refused a part of it")
	d.expectRefusal(calling, provenance.StaleFrame, "no longer runs as it did")
}

// Before 18 the server skips the second sort key here, and numbers the rows otherwise than it does for the same groups in a subquery.
func TestGroupingSetsSortedWronglyGiveNoEmptyAnswer(t *testing.T) {
	d := quietDesk(t, "CREATE TABLE pair (l int, r int); INSERT INTO pair VALUES (3, 3), (4, 4)")
	frame := d.run("SELECT l, r, row_number() OVER (ORDER BY l, r NULLS FIRST) FROM pair WHERE l = r GROUP BY ROLLUP (l, r)")
	for _, strategy := range lazyStrategies {
		if answer, err := d.Trace(t.Context(), firstRow(frame, strategy)); err != nil {
			d.refused(err, provenance.Unsupported, "not found again")
		} else if got := answerText(answer); got != "pair[3,3 4,4]" { // row_number reads its whole partition
			t.Errorf("under %s: got %s", strategy, got)
		}
	}
}
