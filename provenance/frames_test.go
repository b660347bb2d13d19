package provenance_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestFramesWorkLikeViews(t *testing.T) {
	d := openDesk(t, library)
	d.frames["cheap"] = d.run("SELECT id, author FROM book WHERE price < 6; -- a comment")
	d.frames["Top"] = d.run("TABLE cheap")
	d.frames["author"] = d.frames["cheap"]
	d.expect(d.run(`SELECT name FROM author a JOIN "Top" t ON t.author = a.id`), "a[1,Austen,UK] t.cheap.book[10,1,5]")
	d.expect(d.run("WITH book AS (SELECT 0 AS id) SELECT cheap.id FROM cheap, book"), "cheap.book[10,1,5]")

	d.run("CREATE TABLE copy AS SELECT * FROM cheap", "INSERT INTO copy SELECT * FROM cheap", "EXPLAIN SELECT * FROM cheap", "UPDATE book SET price = 1")
	if got := d.value("SELECT (SELECT count(*) FROM copy), count(*) FROM cheap"); got != "2,4" {
		t.Errorf("got %s, want the copy's 2 rows and the query's current 4", got)
	}
	const typed = "SELECT 'é' FROM cheap WHERE nothing"
	_, err := d.try(typed)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || string([]rune(typed)[refusal.Position-1:]) != "nothing" {
		t.Errorf("the error does not point at the typed name: %#v", err)
	}
}

func TestFramesThatCannotRunAgainAreTheirRows(t *testing.T) {
	d := openDesk(t, library+"CREATE SEQUENCE ticket")
	d.frames["drawn"] = d.run(`SELECT id, nextval('ticket') AS n, '{"a": 1}'::json AS j FROM book WHERE id < 12`)
	d.frames["gone"] = d.run("DELETE FROM sale WHERE book = 10 RETURNING *")
	d.frames["none"] = d.run("DELETE FROM sale WHERE false RETURNING *")
	d.frames["kept"] = d.ask(firstRow(d.run("SELECT * FROM shelf ORDER BY 1"), provenance.Auto)).Tables[0].Frame("kept")
	d.expect(d.run("SELECT j->>'a' FROM drawn WHERE n = 2"), `drawn[11,2,{"a": 1}]`)
	d.expect(d.run("SELECT price FROM gone JOIN book ON id = book"), "gone[10,east 10,east] book[10,1,5]")
	d.expect(d.run("SELECT count(*) FROM none"), "none[]")
	d.expect(d.run("SELECT max(price) FROM kept"), "kept[10,1,5 11,1,8]")
}

func TestTablesAreFoundByNameAndPath(t *testing.T) {
	d := openDesk(t, library)
	frame := d.run(`SELECT "A".id FROM author "A" JOIN shelf ON author = "A".id WHERE EXISTS (SELECT FROM book) AND EXISTS (SELECT FROM book)`)
	for typed, want := range map[string]string{
		`"A"`: `"A"`, "Author": `"A"`, "public.shelf": "shelf", "SHELF.book": "shelf.book", "book#2": "book#2", "book": "shelf.book book#1 book#2",
	} {
		var got []string
		for _, table := range d.ask(firstRow(frame, provenance.Auto, typed)).Tables {
			got = append(got, table.Occurrence)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s finds %v, want %s", typed, got, want)
		}
	}
	for typed, words := range map[string]string{"autor": "Did you mean author?", "book#3": "book#1", `"`: "It reads", "a": "no table named a"} {
		_, err := d.Trace(t.Context(), firstRow(frame, provenance.Auto, typed))
		d.refused(err, provenance.UsageError, words)
	}
}

func TestLimitCutsRowsButNotCounts(t *testing.T) {
	d := openDesk(t, library)
	frame := d.run("SELECT count(*) FROM author a JOIN book b ON b.author = a.id LEFT JOIN sale ON book = b.id, shelf")
	for _, strategy := range lazyStrategies {
		for limit, want := range []string{"3/0 4/0 3/0 3/0", "3/1 4/1 3/1 3/1"} {
			question := firstRow(frame, strategy, "a", "b", "sale", "shelf")
			question.Limit = int64(limit)
			var got []string
			for _, table := range d.ask(question).Tables {
				got = append(got, fmt.Sprintf("%d/%d", table.Count, table.Rows.Len()))
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%s with limit %d: got %v, want %s", strategy, limit, got, want)
			}
		}
	}
}

func TestFilter(t *testing.T) {
	d := openDesk(t, library)
	frame := d.run(`SELECT id, price, json_build_object('p', price) AS j, 1 AS row_number FROM book ORDER BY id`)
	got, err := d.Filter(t.Context(), frame, []provenance.Range{{From: 1, To: 4}}, "(j->>'p')::int <= 8 AND row_number = 1 -- cheap")
	if want := []provenance.Range{{From: 1, To: 3}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	for _, condition := range []string{"true) OR (true", "true; DROP TABLE book", "prize > 1"} {
		_, err := d.Filter(t.Context(), frame, []provenance.Range{{To: 4}}, condition)
		d.refused(err, provenance.UsageError, "where=")
	}
}

func TestValuesAndNamesStayText(t *testing.T) {
	d := openDesk(t, `CREATE SCHEMA "it's"; CREATE TABLE "it's"."a""b\" ("x'); --" text, "line
break" text);
		INSERT INTO "it's"."a""b\" VALUES (E'\\''); DROP TABLE t; --', E'a\n  "b", (c)'), ('', '\')`)
	for _, setting := range []string{"on", "off"} {
		d.run("SET standard_conforming_strings = "+setting, "SET escape_string_warning = off", `SET search_path = "it's"`)
		pattern := map[string]string{"on": `'\\''%'`, "off": `'\\\\\'%'`}[setting]
		frame := d.run(`SELECT * FROM "a""b\" t WHERE "x'); --" LIKE ` + pattern)
		const want = "\\'); DROP TABLE t; --,a\n  \"b\", (c)"
		answer := d.expect(frame, "t["+want+"]")
		if got := d.value(answer.Tables[0].SQL); got != want {
			t.Errorf("the SQL alone gives %q", got)
		}
		d.materialize(provenance.Materialize{Frame: frame, Eager: true})
		d.expect(frame, "t["+want+"]", provenance.Eager)
	}
}

func TestLargeQueries(t *testing.T) {
	d := quietDesk(t, library)
	d.expect(d.run("SELECT count(*) FROM book WHERE id = 10"+strings.Repeat(" OR price + 1 = -7", 3000)), "book[10,1,5]")
	d.expect(d.run("SELECT price"+strings.Repeat(" + 1", 900)+" FROM book ORDER BY id"), "book[10,1,5]")
	d.expectRefusal(d.run("SELECT price"+strings.Repeat(" + 1", 1500)+" FROM book"), provenance.LimitExceeded, "nests")

	doubling := "WITH t0 AS (SELECT id FROM book WHERE id = 10)"
	for i := 1; i <= 30; i++ {
		doubling += fmt.Sprintf(", t%d AS (SELECT a.id FROM t%d a, t%[2]d b)", i, i-1)
	}
	d.expectRefusal(d.run(doubling+" SELECT * FROM t30"), provenance.LimitExceeded, "unfolded")

	d.run("CREATE TABLE many AS SELECT n, repeat('x', 900) AS pad FROM generate_series(1, 6000) n")
	frame := d.run("SELECT * FROM many")
	question := provenance.Question{Frame: frame, Rows: []provenance.Range{{To: 6000}}, Limit: 1}
	if count := d.ask(question).Tables[0].Count; count != 6000 {
		t.Errorf("all rows have %d source rows", count)
	}
	question.Rows[0].From = 1
	if count := d.ask(question).Tables[0].Count; count != 5999 {
		t.Errorf("all rows but one have %d source rows", count)
	}
	question.Rows[0].From = 1000
	if count := d.ask(question).Tables[0].Count; count != 5000 {
		t.Errorf("5,000 wide rows have %d source rows", count)
	}
	frame.Rows = &provenance.MemoryStore{{new("1"), new(strings.Repeat("x", 65<<20))}, {new("2"), new("")}}
	_, err := d.Trace(t.Context(), firstRow(frame, provenance.Auto))
	d.refused(err, provenance.LimitExceeded, "Select fewer")
}

func TestAMissingIndexIsNamedButNotMade(t *testing.T) {
	d := openDesk(t, "CREATE TABLE big AS SELECT n, n / 5 AS lot FROM generate_series(1, 100000) n; ANALYZE big")
	frame := d.run("SELECT lot, count(*) FROM big GROUP BY lot LIMIT 1")
	const advice = "CREATE INDEX ON public.big (lot);"
	d.noted(d.ask(firstRow(frame, provenance.Auto)).Notes, advice)
	if indexes := d.value("SELECT count(*) FROM pg_indexes WHERE tablename = 'big'"); indexes != "0" {
		t.Errorf("big has %s indexes", indexes)
	}
	d.run(advice)
	if notes := d.ask(firstRow(frame, provenance.Auto)).Notes; strings.Contains(strings.Join(notes, ""), advice) {
		t.Errorf("the index is still advised: %q", notes)
	}
}

func TestKeptRowsKeepTheirCollation(t *testing.T) {
	if !pgtest.HasICU(t) {
		t.Skip("without ICU, the server is not sure to have a collation that differs from the database's")
	}
	d := openDesk(t, `CREATE TABLE w (n text COLLATE "en-x-icu"); INSERT INTO w VALUES ('a'), ('B'), ('D')`)
	frame := d.run("SELECT n FROM w ORDER BY n")
	if got, err := d.Filter(t.Context(), frame, []provenance.Range{{To: 3}}, "n < 'c'"); err != nil || !slices.Equal(got, []provenance.Range{{To: 2}}) {
		t.Errorf("where= selects %v, %v", got, err)
	}
	d.frames["drawn"] = d.run("SELECT n, random() FROM w")
	d.frames["kept"] = d.ask(firstRow(d.run("SELECT count(*) FROM w"), provenance.Auto)).Tables[0].Frame("kept")
	for name := range d.frames {
		if got := d.value("SELECT n FROM " + name + " WHERE n < 'c'"); got != "B a" {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestPeriodsAreFoundAsRanges(t *testing.T) {
	d := openDesk(t, `CREATE TABLE e (id int PRIMARY KEY, day date, at timestamptz, plain timestamp);
		INSERT INTO e SELECT row_number() OVER (), t::date, t::timestamptz, t::timestamp FROM unnest(ARRAY['2017-12-31 23:59:59', '2018-01-01', '2018-02-17 23:30',
			'2018-03-31 23:00', '2018-11-04 01:30', '2018-12-31 23:59:59.9', '2019-01-01', '0044-03-15 BC', 'infinity', NULL]) t`)
	d.run("SET TimeZone = 'America/Sao_Paulo'")
	for _, key := range []string{"extract(year FROM %s)", "extract(month FROM %s)", "date_trunc('day', %s)", "date_trunc('Quarter', %s)", "date_trunc('week', %s)"} {
		for _, column := range []string{"day", "at", "plain"} {
			frame := d.run("SELECT " + fmt.Sprintf(key, column) + " FROM e GROUP BY 1")
			for row := range frame.Rows.Len() {
				question := provenance.Question{Frame: frame, Rows: []provenance.Range{{From: row, To: row + 1}}, Limit: 50}
				got := answerText(d.ask(question))
				if question.Strategy = provenance.Naive; got != answerText(d.ask(question)) {
					t.Errorf("%s, row %d: got %s", frame.SQL, row, got)
				}
			}
		}
	}
	if sql := d.ask(firstRow(d.run("SELECT extract(year FROM day) FROM e ORDER BY id"), provenance.Auto)).Tables[0].SQL; !strings.Contains(sql, "e.day < '2018-01-01'") {
		t.Errorf("the year is not a range:\n%s", sql)
	}
}
