package provenance_test

import (
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

// quietDesk has a server to itself. On a shared one, any other test's commit counts as a change.
func quietDesk(t *testing.T, setup string) *desk {
	t.Helper()
	t.Parallel()
	url := startServer(t, embedded.Options{Settings: map[string]string{"autovacuum": "off"}}).URL("postgres")
	pgtest.Exec(t, url, setup)
	return connectDesk(t, url)
}

func TestUnchangedDataCostsNoSecondRun(t *testing.T) {
	d := quietDesk(t, library)
	frame := d.run("SELECT a.id, worth FROM author a JOIN shelf ON author = a.id ORDER BY 1")
	d.materialize(provenance.Materialize{Frame: d.run("SELECT * FROM sale")})

	other := connectDesk(t, d.url)
	d.ask(firstRow(frame, provenance.Auto))
	if got := d.value("SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND relation::regclass::text IN ('book', 'author')"); got != "0" || d.conn.TxStatus() != 'I' {
		t.Errorf("%s locks are left, in state %c", got, d.conn.TxStatus())
	}
	answer := d.ask(firstRow(frame, provenance.Auto, "a"))
	if len(answer.Notes) > 0 || answer.RanSQL != "" || strings.Contains(answer.Tables[0].SQL, "shelf") {
		t.Errorf("the question did more than read author: %q\n%s", answer.Notes, answer.RanSQL)
	}
	other.run("INSERT INTO sale VALUES (13, 'north')")
	answer = d.ask(firstRow(frame, provenance.Auto, "a"))
	d.noted(answer.Notes, "None of those shown has been written")
	if !strings.Contains(answer.RanSQL, "shelf") {
		t.Errorf("after a write the row is not checked:\n%s", answer.RanSQL)
	}
}

func TestChangedDefinitions(t *testing.T) {
	d := openDesk(t, library)
	star, view, sales := d.run("SELECT * FROM author ORDER BY id"), d.run("SELECT * FROM shelf ORDER BY 1"), d.run("SELECT shop FROM sale")
	d.expect(view, austensShelf)
	d.run("ALTER TABLE author ADD born int", "DROP TABLE sale",
		"CREATE OR REPLACE VIEW shelf AS SELECT author, sum(price + 8) AS worth FROM book WHERE id <> 11 GROUP BY author")
	d.expectRefusal(star, provenance.StaleFrame, "columns")
	d.expectRefusal(sales, provenance.StaleFrame, "no longer exists")
	d.noted(d.expect(view, "shelf.book[10,1,5]").Notes, "may differ")
}

func TestQuestionsLeaveTheUsersTransactionAsItWas(t *testing.T) {
	d := openDesk(t, library)
	d.run("BEGIN", "SET LOCAL jit = on", "INSERT INTO book VALUES (14, 1, 1)")
	frame := d.run("SELECT * FROM shelf ORDER BY 1")
	const want = "shelf.book[10,1,5 11,1,8 14,1,1]"
	d.noted(d.expect(frame, want).Notes, "uncommitted")
	if _, err := d.Filter(t.Context(), frame, []provenance.Range{{To: 1}}, "1 / 0 = 1"); err == nil {
		t.Error("a division by zero passed")
	}
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.expect(frame, want, provenance.Hybrid)
	if got := d.value("SHOW jit"); got != "on" {
		t.Errorf("jit is %s", got)
	}
	d.run("ROLLBACK")
	d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
	_, err := d.Trace(t.Context(), firstRow(frame, provenance.Hybrid))
	d.refused(err, provenance.UsageError, "is gone")
}

func TestAMaterializationOutlivesUnrelatedWrites(t *testing.T) {
	d := quietDesk(t, library)
	frame := d.run("SELECT * FROM shelf ORDER BY 1")
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.run("UPDATE book SET price = 0 WHERE id = 13")
	d.noted(d.expect(frame, austensShelf, provenance.Hybrid).Notes, "exactly as they were")

	d.run("UPDATE book SET price = 13 - price WHERE author = 1")
	d.noted(d.expect(frame, "shelf.book[10,1,8 11,1,5]", provenance.Hybrid).Notes, "current rows")
	d.run("DELETE FROM book WHERE id = 10")
	_, err := d.Trace(t.Context(), firstRow(frame, provenance.Hybrid))
	d.refused(err, provenance.StaleFrame, "Run the cell again")
	_, err = d.Materialize(t.Context(), provenance.Materialize{Frame: frame})
	d.refused(err, provenance.StaleFrame, "Run the cell again")
}

func TestRKDoesNotLeadToReplacedTablesOrColumns(t *testing.T) {
	d := quietDesk(t, "SELECT")
	for _, change := range []string{
		"ALTER TABLE plain RENAME TO gone; ALTER TABLE spare RENAME TO plain",
		"ALTER TABLE plain DROP x; ALTER TABLE plain ADD x int DEFAULT 5",
		"ALTER TABLE parted DETACH PARTITION part; ALTER TABLE parted ATTACH PARTITION spare DEFAULT",
	} {
		pgtest.Exec(t, d.url, `DROP TABLE IF EXISTS plain, parted, part, spare, gone;
			CREATE TABLE plain (id int PRIMARY KEY, x int); CREATE TABLE spare (LIKE plain INCLUDING ALL);
			CREATE TABLE parted (LIKE plain INCLUDING ALL) PARTITION BY LIST (id); CREATE TABLE part PARTITION OF parted DEFAULT;
			INSERT INTO plain VALUES (1, 10); INSERT INTO parted VALUES (1, 20); INSERT INTO spare VALUES (1, 777)`)
		frame := d.run("SELECT sum(plain.x + parted.x) FROM plain JOIN parted USING (id)")
		d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
		pgtest.Exec(t, d.url, change)
		_, err := d.Trace(t.Context(), firstRow(frame, provenance.Hybrid))
		d.refused(err, provenance.StaleFrame, "Run the cell again")
	}
}

func TestSlightChangesAreStale(t *testing.T) {
	d := openDesk(t, "CREATE TABLE m (id int PRIMARY KEY, n int, tiny float8); INSERT INTO m VALUES (1, 12, 1e-12), (2, 30, 2e-12)")
	var frames []*provenance.Frame
	for _, aggregate := range []string{"array_agg(n ORDER BY id)", "string_agg(n::text, ',')", "sum(tiny)"} {
		frames = append(frames, d.run("SELECT "+aggregate+" FROM m"))
	}
	d.run("UPDATE m SET n = 21, tiny = 1e-10 WHERE id = 1")
	for _, frame := range frames {
		d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
	}
}
