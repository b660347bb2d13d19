package provenance_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

const shop = `CREATE TABLE buyer (id int PRIMARY KEY, land text NOT NULL);
	CREATE TABLE line (id int PRIMARY KEY, buyer int NOT NULL, amount int);
	INSERT INTO buyer VALUES (1, 'UK'), (2, 'UK'), (3, 'FR');
	INSERT INTO line VALUES (10, 1, 5), (11, 1, 8), (12, 2, 0), (13, 3, 9)`

// elsewhere commits on another connection.
func (d *desk) elsewhere(sql string) { pgtest.Exec(d.T, d.url, sql) }

func (d *desk) unrelatedCommit() { d.elsewhere("SELECT pg_current_xact_id()") }

// The checks are narrowed to the selected row's own sources, so each kind of change to those must still show.
func TestEachChangeToASourceShows(t *testing.T) {
	d := quietDesk(t, "SELECT")
	const ukBefore = "buyer[1,UK 2,UK] line[10,1,5 11,1,8 12,2,0]"
	for _, c := range []struct{ change, want, note string }{
		{"UPDATE line SET amount = 99 WHERE id = 13", ukBefore, "None of those shown"}, // pushes the row out of the LIMIT
		{"UPDATE line SET amount = 13 - amount WHERE buyer = 1", "buyer[1,UK 2,UK] line[10,1,8 11,1,5 12,2,0]", "may differ"},
		{"INSERT INTO line VALUES (14, 2, 0)", "buyer[1,UK 2,UK] line[10,1,5 11,1,8 12,2,0 14,2,0]", "may differ"},
		{"DELETE FROM line WHERE id = 12", "buyer[1,UK] line[10,1,5 11,1,8]", "current rows"},
		{"DELETE FROM line WHERE id = 10", "", ""},
		{"INSERT INTO line VALUES (14, 2, 1)", "", ""},
		{"UPDATE buyer SET land = 'UK'", "", ""},
	} {
		for _, sql := range []string{
			"SELECT land, sum(amount) FROM buyer JOIN line ON buyer = buyer.id GROUP BY land ORDER BY 2 DESC LIMIT 1",
			"SELECT land, sum(amount) FROM (SELECT land, amount FROM buyer, line WHERE buyer = buyer.id) j GROUP BY land ORDER BY 2 DESC LIMIT 1",
		} {
			d.elsewhere("DROP TABLE IF EXISTS buyer, line;" + shop)
			frame := d.run(sql)
			if d.elsewhere(c.change); c.want == "" {
				d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
				continue
			}
			answer := d.ask(firstRow(frame, provenance.Auto))
			if got := strings.ReplaceAll(answerText(answer), "j.", ""); got != c.want {
				t.Errorf("after %s:\n got %s\nwant %s", c.change, got, c.want)
			}
			d.noted(answer.Notes, c.note)
		}
	}
}

func TestTheCheckReadsTheSourcesOnce(t *testing.T) {
	d := openDesk(t, shop)
	provenance.TreatAllJoinsAsLarge(d.Session)
	frame := d.run("SELECT land, sum(amount) FROM buyer JOIN line ON buyer = buyer.id GROUP BY land ORDER BY 2 DESC LIMIT 1")
	d.unrelatedCommit()
	sql := d.ask(firstRow(frame, provenance.Auto)).RanSQL
	if _, check, found := strings.Cut(sql, "SELECT -1"); !found || strings.Contains(check, "public.") || !strings.Contains(check, "FROM joined") {
		t.Errorf("the check reads the tables itself:\n%s", sql)
	}
}

func TestAYearsGroupIsCheckedWithoutMisleadingThePlanner(t *testing.T) {
	d := openDesk(t, "CREATE TABLE sale (id int PRIMARY KEY, day date, n int); INSERT INTO sale VALUES (1, '2020-01-01', 5), (2, '2020-06-01', 6), (3, '2021-01-01', 7)")
	frame := d.run("SELECT extract(year FROM day) AS year, sum(n) FROM sale GROUP BY 1 ORDER BY 1")
	d.elsewhere("UPDATE sale SET n = 8 WHERE id = 3")
	sql := d.expect(frame, "sale[1,2020-01-01,5 2,2020-06-01,6]", provenance.Naive).RanSQL
	if !strings.Contains(sql, "COALESCE(result.year = ") || strings.Contains(sql, "NOT EXISTS") {
		t.Errorf("the check invites a plan for few rows, or for the first:\n%s", sql)
	}
	d.elsewhere("UPDATE sale SET day = '2021-06-01' WHERE id = 2")
	d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
}

func TestAHiddenSortKeyOrAnInnerLimitIsStillChecked(t *testing.T) {
	d := openDesk(t, shop)
	hidden := d.run("SELECT buyer FROM line ORDER BY amount DESC LIMIT 1")
	inner := d.run("SELECT * FROM (SELECT id, amount FROM line ORDER BY amount DESC LIMIT 1) best")
	d.elsewhere("INSERT INTO line VALUES (14, 1, 50)")
	d.expectRefusal(hidden, provenance.StaleFrame, "Run the cell again")
	d.expectRefusal(inner, provenance.StaleFrame, "Run the cell again")
}

func TestRKIsUsedOnABusyServer(t *testing.T) {
	d := quietDesk(t, paperTables)
	for _, request := range []provenance.Materialize{{AllKeys: true}, {Model: provenance.PlannerModel, Lookups: 100}, {Eager: true}} {
		request.Frame = d.run(paperQuery)
		d.unrelatedCommit()
		d.materialize(request)
		d.unrelatedCommit()
		through := map[bool]provenance.Strategy{false: provenance.Hybrid, true: provenance.Eager}[request.Eager]
		for _, strategy := range []provenance.Strategy{provenance.Auto, through} {
			answer := d.expect(request.Frame, paperAnswer, strategy)
			if d.noted(answer.Notes, "when %materialize ran"); strings.Contains(answer.RanSQL, "sum(") {
				t.Errorf("%s ran the query again:\n%s", strategy, answer.RanSQL)
			}
		}
	}

	// Case 2 mixes stored keys with current rows, so the keys are found again and compared.
	frame := d.run(paperQuery)
	d.materialize(provenance.Materialize{Frame: frame})
	d.unrelatedCommit()
	if sql := d.expect(frame, paperAnswer, provenance.Hybrid).Tables[3].SQL; !strings.Contains(sql, "rowtrace_rk") {
		t.Errorf("hybrid did without RK:\n%s", sql)
	}
	d.elsewhere("INSERT INTO lineitem VALUES ('o1', 'l3', 0)")
	d.noted(d.expect(frame, strings.ReplaceAll(paperAnswer, "150]", "150 o1,l3,0]"), provenance.Hybrid).Notes, "found without it")

	comparison, err := d.Compare(t.Context(), provenance.Compare{Question: firstRow(frame, ""), Progress: func(string) { d.unrelatedCommit() }})
	if err != nil || comparison.Differing != nil || slices.ContainsFunc(comparison.Trials, func(trial provenance.Trial) bool { return trial.Skipped != "" }) {
		t.Errorf("on a busy server: %+v, %v", comparison, err)
	}
}

func TestListsOfSomeTablesAreUsedOnABusyServer(t *testing.T) {
	d := quietDesk(t, shop)
	d.run("SET default_transaction_read_only = on")
	frame := d.run("SELECT count(*) > 0 FROM line JOIN buyer ON buyer = buyer.id WHERE land = 'UK'")
	d.materialize(provenance.Materialize{Frame: frame, Keys: []string{"buyer"}})
	d.elsewhere("DELETE FROM line WHERE id = 10")
	d.noted(d.expect(frame, "line[11,1,8 12,2,0] buyer[1,UK 2,UK]", provenance.Hybrid).Notes, "The rows of line are the current ones")
	d.elsewhere("UPDATE buyer SET land = 'FR' WHERE id = 2")
	d.noted(d.expect(frame, "line[11,1,8] buyer[1,UK]", provenance.Hybrid).Notes, "found without it")

	for _, sql := range []string{frame.SQL, "SELECT buyer, count(*) FROM line GROUP BY 1"} {
		comparison := must(d.Compare(t.Context(), provenance.Compare{Question: firstRow(d.run(sql), ""), Progress: func(string) { d.unrelatedCommit() }}))
		if comparison.Differing != nil || slices.ContainsFunc(comparison.Trials, func(trial provenance.Trial) bool { return trial.Skipped != "" }) {
			t.Errorf("%s: %+v", sql, comparison)
		}
	}
}

func TestAnOpenTransactionElsewhereHidesNoWrite(t *testing.T) {
	d := quietDesk(t, shop)
	other := connectDesk(t, d.url)
	other.run("BEGIN", "SAVEPOINT s", "UPDATE line SET amount = 13 - amount WHERE buyer = 1")
	d.elsewhere("UPDATE buyer SET land = land")
	frame := d.run("SELECT sum(amount) FROM line JOIN buyer ON buyer = buyer.id WHERE buyer = 1")
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.unrelatedCommit()
	d.noted(d.expect(frame, "line[10,1,5 11,1,8] buyer[1,UK]", provenance.Hybrid).Notes, "exactly as they were")
	other.run("COMMIT")
	d.noted(d.expect(frame, "line[10,1,8 11,1,5] buyer[1,UK]", provenance.Hybrid).Notes, "may differ")
}

func TestChangesThatWriteNoRow(t *testing.T) {
	d := quietDesk(t, "CREATE TYPE mood AS ENUM ('calm', 'sad'); CREATE TABLE day (id int PRIMARY KEY, m mood, n int); INSERT INTO day VALUES (1, 'calm', 1)")
	frame := d.run("SELECT count(*) FROM day")
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.elsewhere("ALTER TYPE mood RENAME VALUE 'calm' TO 'glad'")
	d.noted(d.expect(frame, "day[1,glad,1]", provenance.Auto, provenance.Hybrid).Notes, "may differ")

	d.elsewhere(`CREATE TYPE pair AS (a int, b int); CREATE DOMAIN pairs AS pair[]; CREATE TABLE nest (id int PRIMARY KEY, p pairs);
		INSERT INTO nest VALUES (1, ARRAY[(1, 2)::pair]); CREATE SCHEMA live; CREATE SCHEMA staged;
		CREATE TABLE live.t AS SELECT 1 AS id; CREATE TABLE staged.t AS SELECT 2 AS id`)
	for _, c := range []struct{ table, change, want string }{
		{"nest", "ALTER TYPE pair DROP ATTRIBUTE b", "nest[1,{(1)}]"},
		{"live.t", "ALTER SCHEMA live RENAME TO old; ALTER SCHEMA staged RENAME TO live", "t[2]"},
	} {
		frame = d.run("SELECT count(*) FROM " + c.table)
		d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
		d.elsewhere(c.change)
		d.noted(d.expect(frame, c.want, provenance.Auto).Notes, "may differ")
	}

	// The exported snapshot has the frame's xmax, but does not see the update.
	writer, exporter := connectDesk(t, d.url), connectDesk(t, d.url)
	writer.run("BEGIN", "UPDATE day SET n = 2")
	d.unrelatedCommit()
	exporter.run("BEGIN ISOLATION LEVEL REPEATABLE READ")
	snapshot := exporter.value("SELECT pg_export_snapshot()")
	writer.run("COMMIT")
	frame = d.run("SELECT id, n FROM day")
	d.materialize(provenance.Materialize{Frame: frame, Model: provenance.PlannerModel, AllKeys: true})
	d.run("BEGIN ISOLATION LEVEL REPEATABLE READ", "SET TRANSACTION SNAPSHOT '"+snapshot+"'")
	d.expectRefusal(frame, provenance.StaleFrame, "Run the cell again")
}

func TestTheCatalogIsWatchedAcrossCommits(t *testing.T) {
	d := openDesk(t, shop+"; CREATE FUNCTION big(int) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT $1 > 8'")
	frame := d.run("SELECT count(*) FROM line WHERE big(amount)")
	for _, sql := range []string{"SELECT", "DEALLOCATE ALL", "DISCARD ALL"} {
		d.run(sql)
		d.unrelatedCommit()
		d.expect(frame, "line[13,3,9]")
	}
	d.elsewhere("ALTER FUNCTION big VOLATILE")
	d.expectRefusal(frame, provenance.Unsupported, "big")
}

func TestATruncateAfterTheSnapshotIsNoticed(t *testing.T) {
	d := openDesk(t, shop)
	frame, rewritten := d.run("SELECT count(*) FROM buyer WHERE NOT EXISTS (SELECT FROM line WHERE buyer = buyer.id)"), false
	d.ask(firstRow(frame, provenance.Auto))
	d.unrelatedCommit()
	question := firstRow(frame, provenance.Auto)
	question.NewStore = func() provenance.Store { // called once the question has its snapshot
		if !rewritten {
			rewritten = true
			d.elsewhere("TRUNCATE line; INSERT INTO line VALUES (1, 1, 1), (2, 2, 2), (3, 3, 3)")
		}
		return new(provenance.MemoryStore)
	}
	if got := answerText(d.ask(question)); got != "buyer[] line[]" {
		t.Errorf("got %s", got)
	}
}

func TestTheSourcesAndTheirDerivationShareASnapshot(t *testing.T) {
	d := openDesk(t, shop)
	sources := firstRow(d.run("SELECT DISTINCT land FROM buyer ORDER BY 1"), provenance.Auto)
	request := provenance.Derive{Question: sources, Sources: &sources}
	sources.NewStore = func() provenance.Store {
		d.elsewhere("INSERT INTO buyer VALUES (4, 'FR')")
		return new(provenance.MemoryStore)
	}
	if derived := must(d.Derive(t.Context(), request)); answerText(derived.Sources) != "buyer[3,FR]" {
		t.Errorf("got %s", answerText(derived.Sources))
	}
}

func TestFirstRowsComeBeforeASlowAnswer(t *testing.T) {
	d := openDesk(t, "CREATE TABLE big AS SELECT n, n % 2 AS half FROM generate_series(1, 60000) n; ANALYZE")
	question := firstRow(d.run("SELECT half, sum(n) FROM big GROUP BY 1 ORDER BY 1"), provenance.Auto)
	provenance.TreatAsSlow(question.Frame)
	var early []*provenance.Answer
	question.Limit, question.Early = 50, func(answer *provenance.Answer) { early = append(early, answer) }
	if answer := d.ask(question); answer.Tables[0].Count != 30000 || len(early) != 1 || !strings.HasPrefix(rowsText(early[0].Tables[0].Rows), "10,0 12,0 ") {
		t.Errorf("%d rows, after %d early answers", answer.Tables[0].Count, len(early))
	}
}

func TestKernelsBehindAPoolerShareNothing(t *testing.T) {
	d := openDesk(t, shop)
	pooler := pgtest.Pooler(t, d.url, 1)
	first, second := connectDesk(t, pooler), connectDesk(t, pooler)
	frames := []*provenance.Frame{first.run("SELECT count(*) FROM line WHERE id = 10"), second.run("SELECT count(*) FROM line WHERE id = 11")}
	first.noted(first.materialize(provenance.Materialize{Frame: frames[0], AllKeys: true}).Notes, "pooler")
	second.materialize(provenance.Materialize{Frame: frames[1], AllKeys: true})
	first.expect(frames[0], "line[10,1,5]", provenance.Hybrid)
	second.expect(frames[1], "line[11,1,8]", provenance.Hybrid)
	if left := first.value("SELECT count(*) FROM pg_prepared_statements") + first.temporaryTables(); left != "00" {
		t.Errorf("prepared statements and temporary tables left on the backend: %s", left)
	}
}

func TestRKIsNotAnotherTableOfItsName(t *testing.T) {
	d := openDesk(t, shop)
	frame := d.run("SELECT count(*) FROM line WHERE id = 10")
	name := d.materialize(provenance.Materialize{Frame: frame, AllKeys: true}).Table
	d.run("DROP TABLE "+name, "CREATE TABLE "+name+" AS SELECT 1::bigint AS count, 11 AS id")
	_, err := d.Trace(t.Context(), firstRow(frame, provenance.Hybrid))
	d.refused(err, provenance.UsageError, "is gone")
	if must(d.Release(t.Context(), frame)); d.temporaryTables() != "1" {
		t.Error("the user's table was dropped")
	}
}
