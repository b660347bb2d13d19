package provenance_test

import (
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

func TestVolatileExpressionsAreNeverRunAgain(t *testing.T) {
	d := openDesk(t, library+`CREATE SEQUENCE ticket;
		CREATE FUNCTION coin() RETURNS bool LANGUAGE sql AS 'SELECT true';
		CREATE VIEW lucky AS SELECT id, nextval('ticket') AS n FROM book;`)
	for _, sql := range []string{
		"SELECT id, nextval('ticket') FROM book WHERE id = 10",
		"SELECT id FROM book WHERE id = 10 AND nextval('ticket') > 0 ORDER BY random() LIMIT 1",
		"SELECT id FROM book TABLESAMPLE BERNOULLI (100) ORDER BY id",
		"SELECT id FROM book TABLESAMPLE BERNOULLI (100) REPEATABLE (1) ORDER BY id",
		"SELECT price FROM book WHERE price = 5 ORDER BY random()",
		"SELECT id, clock_timestamp(), statement_timestamp() FROM book ORDER BY id",
	} {
		frame, before := d.run(sql), d.value("SELECT last_value FROM ticket")
		d.expect(frame, "book[10,1,5]")
		d.run("CREATE TEMP TABLE unrelated ()", "DROP TABLE unrelated")
		d.expect(frame, "book[10,1,5]")
		if after := d.value("SELECT last_value FROM ticket"); after != before {
			t.Errorf("%s: the sequence went from %s to %s", sql, before, after)
		}
	}
	d.expect(d.run("SELECT * FROM lucky ORDER BY id"), "lucky.book[10,1,5]")
	d.expect(d.run("SELECT count(*) FROM lucky WHERE id = 10"), "lucky.book[10,1,5]")

	d.expectRefusal(d.run("SELECT count(*) FROM book WHERE random() < 2"), provenance.Unsupported, "random()")
	d.expectRefusal(d.run("SELECT author FROM book ORDER BY random() LIMIT 1"), provenance.Unsupported, "random()")
	d.expectRefusal(d.run("SELECT count(*) FROM lucky WHERE n > 0"), provenance.Unsupported, "nextval()")
	d.expectRefusal(d.run("SELECT count(*) FROM book TABLESAMPLE SYSTEM (100)"), provenance.Unsupported, "REPEATABLE")
	d.expectRefusal(d.run("SELECT count(*) FROM book WHERE coin()"), provenance.Unsupported, "ALTER FUNCTION coin STABLE")
	d.expectRefusal(d.run("SELECT land, b.id FROM author LEFT JOIN book b ON coin()"), provenance.Unsupported, "coin()")
}

func TestStatementsThatWriteHaveNoProvenance(t *testing.T) {
	d := openDesk(t, library)
	for _, sql := range []string{"INSERT INTO sale VALUES (13, 'north') RETURNING *", "WITH gone AS (DELETE FROM sale WHERE book = 12 RETURNING *) SELECT * FROM gone"} {
		d.expectRefusal(d.run(sql), provenance.Unsupported, "never run again")
	}
	if got := d.value("SELECT * FROM sale"); got != "10,east 10,east 13,north" {
		t.Errorf("sale holds %s", got)
	}
}

func TestTimeAndSettingsKeepTheirMeaning(t *testing.T) {
	d := openDesk(t, `CREATE TABLE event (id int, at timestamptz, span interval);
		INSERT INTO event VALUES (1, '2020-01-02 23:30+00', '-1 day -2 hours'), (2, '2020-02-01 12:00+00', '1 day');
		CREATE VIEW aged AS SELECT id, now() - at AS age FROM event;
		CREATE SCHEMA other; CREATE TABLE other.event AS SELECT * FROM event WHERE id = 2;`)
	const first = "event[1,2020-01-02 23:30:00+00,-1 days -02:00:00]"
	d.run("SET TimeZone = 'UTC'")
	for _, sql := range []string{"now() - at", "current_timestamp(6) - at", "'now'::timestamptz - at", "age(at), localtimestamp, current_time", "at::date, at < 'today'"} {
		frame := d.run("SELECT " + sql + " FROM event ORDER BY at")
		d.run("SET TimeZone = 'Asia/Tokyo'", "SET search_path = other", "SET DateStyle = 'SQL, DMY'", "SET IntervalStyle = sql_standard")
		d.expect(frame, first)
		if got := d.value("SHOW TimeZone") + d.value("SHOW search_path") + d.value("SHOW jit"); got != "Asia/Tokyootheron" && got != "Asia/Tokyootheroff" {
			t.Errorf("the settings leaked: %s", got)
		}
		d.run("RESET ALL", "SET TimeZone = 'UTC'")
	}
	d.expect(d.run("SELECT age FROM aged ORDER BY age DESC"), "aged."+first)

	frame := d.run("SELECT id FROM event ORDER BY id")
	d.run("CREATE TEMP TABLE event (id int)")
	d.expect(frame, first)
}

func TestStableFunctionsAreNoted(t *testing.T) {
	d := openDesk(t, library+"CREATE FUNCTION sold(int) RETURNS bigint STABLE LANGUAGE sql AS 'SELECT count(*) FROM sale WHERE book = $1'")
	d.noted(d.expect(d.run("SELECT count(*) FROM book WHERE sold(id) > 1"), "book[10,1,5]").Notes, "sold() may read tables")

	d.run("SET app.floor = '8'")
	frame := d.run("SELECT id FROM book WHERE price > current_setting('app.floor')::int")
	if err := d.conn.Exec(t.Context(), "SET app.floor = '9'").Close(); err != nil {
		t.Fatal(err)
	}
	d.noted(d.expect(frame, "book[13,3,9]").Notes, "current_setting")

	d.run("CREATE TABLE unrelated ()")
	for _, words := range []string{"may have changed", "current_setting"} {
		d.noted(d.expect(frame, "book[13,3,9]").Notes, words)
		d.noted(must(d.WhyNot(d.Context(), provenance.WhyNot{Frame: frame, Table: "book"})).Notes, words)
	}
}

func TestOrderDependentValuesAreCheckedAgain(t *testing.T) {
	d := quietDesk(t, `CREATE TABLE part (id int PRIMARY KEY, lot int, weight float8);
		INSERT INTO part VALUES (3, 1, 0.3), (2, 1, 0.2), (1, 1, 0.1), (4, 2, 7); ANALYZE part`)
	const lot = "part[1,1,0.1 2,1,0.2 3,1,0.3]"
	hidden, shown := d.run("SELECT sum(weight) FROM part GROUP BY lot ORDER BY 1"), d.run("SELECT lot, sum(weight), string_agg(id::text, '') FROM part GROUP BY lot ORDER BY 1")
	limited := d.run("SELECT sum(id) FROM (SELECT id FROM part LIMIT 1) first")
	d.expect(hidden, lot)
	d.noted(d.expect(limited, "first.part[3,1,0.3]").Notes, "no total order")

	// Read through the index, the same rows come in another order.
	d.run("SET enable_seqscan = off")
	d.expectRefusal(limited, provenance.Unsupported, "no total order")
	d.run("RESET enable_seqscan", "CREATE TABLE unrelated ()")
	d.expect(shown, lot)
	sum := d.run("SELECT lot, sum(weight) FROM part GROUP BY lot ORDER BY 1")
	d.run("CLUSTER part USING part_pkey")
	d.expect(sum, lot)
}

func TestFloatSumThatIsNotFoundAgain(t *testing.T) {
	d := quietDesk(t, `CREATE TABLE part (id int PRIMARY KEY, lot int, weight float8);
		INSERT INTO part VALUES (3, 1, 0.3), (2, 1, 0.2), (1, 1, 0.1); ANALYZE part`)
	frame := d.run("SELECT sum(weight) FROM part WHERE id > 0 GROUP BY lot")
	d.run("SET enable_seqscan = off", "SET enable_bitmapscan = off")
	d.expectRefusal(frame, provenance.Unsupported, "sum() of floats")
}

func TestRoundedFloatsAreMatchedAsText(t *testing.T) {
	d := openDesk(t, "CREATE TABLE m (x float8); INSERT INTO m VALUES (1::float8 / 3), (2)")
	d.run("SET extra_float_digits = -10")
	frame := d.run("SELECT x FROM m ORDER BY x")
	d.run("RESET extra_float_digits")
	d.expect(frame, "m[0.33333]")
}

func TestAmbiguousZoneNamesAreMatchedAsText(t *testing.T) {
	d := openDesk(t, "CREATE TABLE m (id int PRIMARY KEY, at timestamptz); INSERT INTO m VALUES (1, '2020-01-01 12:00+05:30'), (2, '2020-01-01 12:00+02')")
	d.run("SET DateStyle = German", "SET TimeZone = 'Asia/Kolkata'")
	frame := d.run("SELECT at FROM m ORDER BY at")
	d.expect(frame, "m[1,01.01.2020 12:00:00 IST]")
	if rows, err := d.Filter(t.Context(), frame, []provenance.Range{{To: 2}}, "at = '2020-01-01 06:30+00'"); err != nil || len(rows) != 1 || rows[0].To != 1 {
		t.Errorf("where= selects %v, %v", rows, err)
	}
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.expect(frame, "m[1,01.01.2020 12:00:00 IST]", provenance.Hybrid)
}

func TestDroppedJoinsDoNotExposeErrors(t *testing.T) {
	d := openDesk(t, `CREATE TABLE num (id int PRIMARY KEY, n int); INSERT INTO num VALUES (1, 0), (2, 5);
		CREATE TABLE safe (id int); INSERT INTO safe VALUES (2)`)
	d.expect(d.run("SELECT 10 / n FROM num JOIN safe USING (id)"), "num[2,5] safe[2]")
	d.expect(d.run("SELECT count(*), q FROM (SELECT 10 / n AS q FROM num JOIN safe USING (id)) v GROUP BY q"), "v.num[2,5] v.safe[2]")
}

func TestEndlessRecursionIsRefused(t *testing.T) {
	d := openDesk(t, library)
	frame := d.run("WITH RECURSIVE n(i) AS (SELECT id FROM author WHERE id = 1 UNION ALL SELECT i + 1 FROM n) SELECT * FROM n LIMIT 3")
	_, err := d.Trace(t.Context(), firstRow(frame, provenance.Auto))
	d.refused(err, provenance.LimitExceeded, "ends it")
}

func TestEmptyOccurrencesAndEqualRowsAreExplained(t *testing.T) {
	d := openDesk(t, library)
	for sql, words := range map[string]string{
		"SELECT id FROM book WHERE NOT EXISTS (SELECT FROM sale WHERE book = id)": "NOT EXISTS",
		"SELECT id FROM book LEFT JOIN sale ON book = id ORDER BY id DESC":        "padded",
		"SELECT id FROM book EXCEPT SELECT book FROM sale":                        "right of EXCEPT",
		"SELECT count(*) FROM book WHERE price > 100":                             "aggregate over no rows",
		"SELECT land FROM author ORDER BY 1 DESC":                                 "Equal rows share",
	} {
		d.noted(d.ask(firstRow(d.run(sql), provenance.Auto)).Notes, words)
	}
	if notes := d.ask(firstRow(d.run("SELECT name FROM author"), provenance.Auto)).Notes; strings.Contains(strings.Join(notes, ""), "Equal") {
		t.Errorf("rows that differ are called equal: %q", notes)
	}
}

func TestEqualValuesThatLookDifferentStayTogether(t *testing.T) {
	d := openDesk(t, `CREATE EXTENSION citext; CREATE TYPE pair AS (a int, b numeric);
		CREATE TABLE u (id int PRIMARY KEY, name citext, price numeric, p pair);
		INSERT INTO u VALUES (1, 'Ann', 5, (NULL, 1.0)), (2, 'ann', 5.0, (NULL, 1.00)), (3, 'Al', 7, (NULL, NULL)), (4, 'Bo', 8, NULL)`)
	const anns = "u[1,Ann,5,(,1.0) 2,ann,5.0,(,1.00)]"
	for sql, want := range map[string]string{
		"SELECT left(name, 1), count(*) FROM u GROUP BY name ORDER BY name":  "u[3,Al,7,(,)]",
		"SELECT '$' || price, count(*) FROM u GROUP BY price ORDER BY price": anns,
		"SELECT DISTINCT p FROM u ORDER BY p":                                anns,
		"SELECT p, count(*) FROM u GROUP BY p ORDER BY p":                    anns,
		"SELECT p FROM u ORDER BY id DESC":                                   "u[4,Bo,8,NULL]",
	} {
		d.expect(d.run(sql), want)
	}
}

func TestAVolatileRightSideOfExceptTakesNoRowAway(t *testing.T) {
	d := openDesk(t, library)
	frame := d.run("SELECT id FROM author WHERE id = 1 EXCEPT SELECT author FROM book WHERE random() > 2")
	d.unrelatedCommit()
	d.expect(frame, "author[1,Austen,UK] book[]")
}

func TestATiedDistinctOnKeepsTheValuesThatShowItsChoice(t *testing.T) {
	d := openDesk(t, "CREATE TABLE t (id int, a int); INSERT INTO t VALUES (3, 1), (3, 3)")
	frame := d.run("SELECT DISTINCT ON (id) id, array_agg(a) FROM t GROUP BY id, a ORDER BY id")
	for _, value := range []string{"1", "3"} { // either is a right result
		frame.Rows = &provenance.MemoryStore{{new("3"), new("{" + value + "}")}}
		d.expect(frame, "t[3,"+value+"]")
	}
}
