package provenance_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

// becomeReader switches to a new role with the given grants, in which %[1]s is its name.
func (d *desk) becomeReader(grants ...string) {
	role := "reader_" + d.value("SELECT oid FROM pg_database WHERE datname = current_database()")
	d.run("CREATE ROLE "+role, "REVOKE TEMP ON DATABASE "+d.value("SELECT current_database()")+" FROM PUBLIC")
	d.Cleanup(func() { pgtest.Exec(d.T, d.url, "DROP OWNED BY "+role+"; DROP ROLE "+role) })
	for _, grant := range grants {
		d.run(fmt.Sprintf(grant, role))
	}
	d.run("SET ROLE " + role)
}

const austensShelf = "shelf.book[10,1,5 11,1,8]"

func TestSelectRightsSuffice(t *testing.T) {
	d := openDesk(t, library)
	d.becomeReader("GRANT SELECT ON book, shelf TO %s")
	frame := d.run("SELECT * FROM shelf ORDER BY 1")
	d.noted(d.materialize(provenance.Materialize{Frame: frame, AllKeys: true}).Notes, "may not make temporary tables")
	d.expect(frame, austensShelf, provenance.Auto, provenance.Naive, provenance.Hybrid)

	d.run("RESET ROLE", "BEGIN READ ONLY")
	_, err := d.Materialize(t.Context(), provenance.Materialize{Frame: frame, Into: "kept"})
	d.refused(err, provenance.UsageError, "read-only")
	d.materialize(provenance.Materialize{Frame: frame, DryRun: true})
	d.noted(d.materialize(provenance.Materialize{Frame: frame, Eager: true}).Notes, "read-only")
	d.expect(frame, austensShelf, provenance.Auto, provenance.Naive, provenance.Eager)
	if d.conn.TxStatus() != 'T' {
		t.Errorf("the user's transaction is in state %c", d.conn.TxStatus())
	}
}

func TestGrantsAndRowSecurity(t *testing.T) {
	d := openDesk(t, library+`ALTER TABLE sale ENABLE ROW LEVEL SECURITY; CREATE POLICY east ON sale USING (shop = 'east');
		CREATE VIEW takings AS SELECT count(*) AS n FROM sale;`)
	d.becomeReader("GRANT SELECT ON shelf, sale, takings TO %s", "GRANT SELECT (name, land) ON author TO %s")
	d.noted(d.expect(d.run("SELECT worth FROM shelf ORDER BY author"), "shelf[1,13]").Notes, "traced no further")
	d.noted(d.expect(d.run("SELECT n FROM takings"), "takings[3]").Notes, "traced no further")
	d.expect(d.run("SELECT count(*) FROM sale"), "sale[10,east 10,east]")
	answer := d.expect(d.run("SELECT count(*) FROM author, sale, shelf WHERE land = 'UK' AND author = 3"),
		"author[Austen,UK Eliot,UK] sale[10,east 10,east] shelf[3,9]")
	d.noted(answer.Notes, "columns of author that you may read")
}

func startServer(t *testing.T, options embedded.Options) *embedded.Server {
	t.Helper()
	server, err := embedded.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Stop)
	return server
}

func TestHotStandby(t *testing.T) {
	t.Parallel()
	primary, standby := pgtest.Standby(t)
	pgtest.Exec(t, primary, library)
	d := connectDesk(t, standby)
	frame := d.run("SELECT * FROM shelf ORDER BY 1")
	d.noted(d.materialize(provenance.Materialize{Frame: frame, AllKeys: true}).Notes, "standby")
	if notes := d.expect(frame, austensShelf, provenance.Naive, provenance.Hybrid).Notes; len(notes) > 0 {
		t.Errorf("unchanged data has notes: %q", notes)
	}
	pgtest.Exec(t, primary, "UPDATE book SET price = 0 WHERE id = 13")
	d.noted(d.expect(frame, austensShelf, provenance.Hybrid).Notes, "exactly as they were")
	pgtest.Exec(t, primary, "UPDATE book SET price = 13 - price WHERE author = 1")
	d.noted(d.expect(frame, "shelf.book[10,1,8 11,1,5]", provenance.Hybrid).Notes, "may differ")
}

func TestShards(t *testing.T) {
	d := openDesk(t, `CREATE EXTENSION postgres_fdw; CREATE TABLE sale (shop int, item text, price int) PARTITION BY LIST (shop)`)
	var shards []string
	for shop := range 2 {
		shard := startServer(t, embedded.Options{}).URL("postgres")
		pgtest.Exec(t, shard, fmt.Sprintf("CREATE TABLE sale (shop int, item text, price int); INSERT INTO sale VALUES (%d, 'tea', 3), (%[1]d, 'tea', 3), (%[1]d, 'jam', 4)", shop))
		address, _ := url.Parse(shard)
		port := pgtest.Exec(t, shard, "SHOW port")
		d.run(fmt.Sprintf("CREATE SERVER shard%d FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '%s', port '%s', dbname 'postgres')", shop, address.Query().Get("host"), port),
			fmt.Sprintf("CREATE USER MAPPING FOR PUBLIC SERVER shard%d OPTIONS (user 'postgres')", shop),
			fmt.Sprintf("CREATE FOREIGN TABLE sale%d PARTITION OF sale FOR VALUES IN (%[1]d) SERVER shard%[1]d OPTIONS (table_name 'sale')", shop))
		shards = append(shards, shard)
	}
	frame := d.run("SELECT item, sum(price) FROM sale GROUP BY item ORDER BY item DESC")
	d.expect(frame, "sale[0,tea,3 0,tea,3 1,tea,3 1,tea,3]")
	for _, rows := range []int64{1, 2} {
		question := firstRow(frame, provenance.Auto)
		question.Rows[0].To = rows
		plan := d.value("EXPLAIN (VERBOSE) " + d.ask(question).Tables[0].SQL)
		if strings.Count(plan, "FROM public.sale WHERE ((item = ") != 2 {
			t.Errorf("the selection of %d rows does not reach both shards: %s", rows, plan)
		}
	}
	// A shard's transactions do not show in this server's snapshot.
	pgtest.Exec(t, shards[1], "DELETE FROM sale")
	d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
}
