package provenance_test

import (
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

func TestAQuestionRunsUnderTheFramesSettings(t *testing.T) {
	d := openDesk(t, `CREATE EXTENSION pg_trgm; CREATE TABLE word (id int PRIMARY KEY, s text);
		INSERT INTO word VALUES (1, 'smith'), (2, 'smyth'), (3, 'cats'), (4, 'cat');
		CREATE VIEW mine AS SELECT * FROM word WHERE id = current_setting('app.id')::int;
		CREATE FUNCTION pick(int) RETURNS text LANGUAGE sql AS $$SELECT set_config('app.picked', $1::text, false)$$;
		CREATE PROCEDURE put(k text, v text) LANGUAGE sql AS $$SELECT set_config('app.' || k, v, false)$$;
		CREATE FUNCTION wanted() RETURNS int STABLE LANGUAGE sql AS $$SELECT current_setting('app.wanted')::int$$;
		CREATE VIEW picked AS SELECT * FROM word WHERE id = current_setting('app.picked')::int`)
	for _, c := range []struct{ before, sql, after, want string }{
		{"SELECT", "SELECT count(*) FROM word WHERE s % 'smith'", "SET pg_trgm.similarity_threshold = 0.9", "word[1 2]"},
		{"SET default_text_search_config = english", "SELECT count(*) FROM word WHERE to_tsvector(s) @@ 'cat'", "SET default_text_search_config = simple", "word[3 4]"},
		{"SELECT set_config('app.id', '1', false)", "SELECT count(*) FROM mine", "SET app.id = 2", "mine.word[1]"},
		{"CALL put('wanted', '1')", "SELECT count(*) FROM word WHERE id = wanted()", "CALL put('wanted', '2')", "word[1]"},
		{"SELECT pick(1)", "SELECT count(*) FROM picked", "SELECT pick(2)", "picked.word[1]"},
		{"SET application_name = cat", "SELECT count(*) FROM word WHERE s = current_setting('application_name')", "SET application_name = cats", "word[4]"},
		{"SET app.région = 1", "SELECT count(*) FROM word WHERE id = current_setting($$app.région$$)::int", "SET app.région = 2", "word[1]"},
		{"BEGIN; SET LOCAL app.id = 3", "SELECT count(*) FROM mine", "COMMIT", "mine.word[3]"},
	} {
		d.run(strings.Split(c.before, "; ")...)
		frame := d.run(c.sql)
		d.run(c.after)
		d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
		for _, strategy := range []provenance.Strategy{provenance.Auto, provenance.Naive, provenance.Hybrid} {
			if got := idsText(d.ask(firstRow(frame, strategy))); got != c.want {
				t.Errorf("%s after %s, under %s: got %s, want %s", c.sql, c.after, strategy, got, c.want)
			}
		}
	}
	if got := d.value("SHOW app.id"); got != "2" {
		t.Errorf("app.id is left at %s", got)
	}
	d.run("SET array_nulls = off")
	d.expectRefusal(d.run("SELECT 1"), provenance.Unsupported, "array_nulls")
}

func TestATenantSetOnConnectingIsKept(t *testing.T) {
	d := openDesk(t, `CREATE TABLE doc (id int PRIMARY KEY, tenant int); INSERT INTO doc VALUES (1, 1), (2, 2);
		ALTER TABLE doc ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON doc USING (tenant = current_setting('app.tenant')::int)`)
	if err := d.conn.Exec(t.Context(), "SET app.tenant = 1").Close(); err != nil {
		t.Fatal(err)
	}
	d.becomeReader("GRANT SELECT ON doc TO %s")
	frame := d.run("SELECT count(*) FROM doc")
	d.run("SET app.tenant = 2")
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	d.expect(frame, "doc[1,1]", provenance.Naive, provenance.Auto, provenance.Hybrid)
}

func TestAnotherRolesRowsAreNotTheProvenance(t *testing.T) {
	d := openDesk(t, `CREATE TABLE doc (id int PRIMARY KEY, public boolean); INSERT INTO doc VALUES (1, true), (2, false);
		ALTER TABLE doc ENABLE ROW LEVEL SECURITY; CREATE POLICY shown ON doc USING (public)`)
	frame := d.run("SELECT count(*) > 0 FROM doc")
	d.becomeReader("GRANT SELECT ON doc TO %s")
	d.expectRefusal(frame, provenance.StaleFrame, "row security")
	d.run("RESET ROLE")
	d.expect(frame, "doc[1,t 2,f]")
}

// Each condition holds of the first row alone when the query runs, and of both once the clock has moved on.
func TestWordsThatReadTheClockKeepTheirValues(t *testing.T) {
	d := openDesk(t, `CREATE TABLE task (id int PRIMARY KEY, due timestamptz, done timestamptz, state text);
		INSERT INTO task VALUES (1, '2020-01-01', NULL, 'now'), (2, 'infinity', NULL, 'now');
		CREATE VIEW overdue AS SELECT id FROM task WHERE due < 'now'::text::timestamptz`)
	for _, condition := range []string{"due < 'now'", "due < COALESCE(done, 'NOW')", "due <@ tstzrange(NULL, 'now')", "due <@ '(,now)'::tstzrange",
		"due < ALL ('{tomorrow 9:00,now}')", "due < 'now'::text::timestamptz", "id IN (TABLE overdue)", "due < (SELECT min(at) FROM (SELECT done UNION SELECT 'now') u (at))",
		"state = 'now' AND concat('now', id) LIKE 'now_' AND due < GREATEST(done, 'now')",
		"id IN (WITH c AS (SELECT id, COALESCE(done, 'now') AS at FROM task) SELECT id FROM c a JOIN c b USING (id, at) WHERE due < b.at)"} {
		d.run("UPDATE task SET due = 'infinity' WHERE id = 2")
		frame := d.run("SELECT count(*) > 0 FROM task t WHERE " + condition)
		d.run("UPDATE task SET due = now() WHERE id = 2")
		for _, strategy := range lazyStrategies {
			if got := idsText(d.ask(firstRow(frame, strategy, "t"))); got != "t[1]" {
				t.Errorf("%s under %s: got %s", condition, strategy, got)
			}
		}
	}
}

func TestKeptRowsKeepTheirValues(t *testing.T) {
	d := openDesk(t, `CREATE TABLE odd (id int PRIMARY KEY, day date, at timestamptz, span interval, x float8, xs float4[]);
		INSERT INTO odd VALUES (1, '2024-02-03', '2024-02-03 10:00+00', '-1 day -2 hours', 3100000000000001, '{700000.25}')`)
	const same = "SELECT count(*) FROM kept JOIN odd USING (day, at, span"
	d.run("SET DateStyle = 'SQL, DMY'", "SET TimeZone = 'Asia/Kolkata'", "SET IntervalStyle = sql_standard")
	returned, sources := d.run("UPDATE odd SET id = id RETURNING *"), d.ask(firstRow(d.run("SELECT id FROM odd"), provenance.Auto)).Tables[0]
	d.run("SET extra_float_digits = 0")
	rounded := d.ask(firstRow(d.run("SELECT id FROM odd"), provenance.Auto)).Tables[0]
	d.run("RESET ALL")
	for name, frame := range map[string]*provenance.Frame{"RETURNING": returned, "as=": sources.Frame("kept"), "as= with few digits": rounded.Frame("kept")} {
		if d.frames["kept"] = frame; d.value(same+", x, xs)") != "1" {
			t.Errorf("%s gives %s", name, d.value("TABLE kept"))
		}
	}
}

func TestGroupsThatPrintAlikeAreSaidToShare(t *testing.T) {
	d := openDesk(t, "CREATE TABLE meter (id int PRIMARY KEY, reading real); INSERT INTO meter VALUES (1, 700000.25), (2, 700000.125), (3, 4)")
	d.run("SET extra_float_digits = 0")
	d.noted(d.expectIDs("SELECT reading, count(*) FROM meter GROUP BY reading ORDER BY reading DESC", 1, "meter[1 2]").Notes, "share one provenance")
}
