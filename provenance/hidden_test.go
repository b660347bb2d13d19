package provenance_test

import (
	"slices"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

// hiding defines each way to hide a call of a function, which has a given volatility and runs a given statement.
func hiding(volatility, statement string) string {
	body := " " + volatility + " LANGUAGE plpgsql AS $$BEGIN " + statement + "; RETURN "
	return library + `CREATE TABLE visit (n int); CREATE TYPE tag AS (n int); CREATE TYPE label AS (n int); CREATE TYPE mark AS (n int);
		CREATE FUNCTION peek(b book) RETURNS int` + body + `1; END$$;
		CREATE FUNCTION peek(n int) RETURNS int` + body + `1; END$$;
		CREATE FUNCTION peek(n int, m int) RETURNS int` + body + `1; END$$;
		CREATE FUNCTION peek(n int, m mark) RETURNS boolean` + body + `true; END$$;
		CREATE FUNCTION peek(n int, m int, o boolean) RETURNS tag` + body + `ROW(1)::tag; END$$;
		CREATE FUNCTION peek(m mark) RETURNS label` + body + `ROW(1)::label; END$$;
		CREATE FUNCTION peek(n text) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 1';
		CREATE OPERATOR @@@ (LEFTARG = int, RIGHTARG = int, FUNCTION = peek);
		CREATE OPERATOR = (LEFTARG = int, RIGHTARG = mark, FUNCTION = peek);
		CREATE CAST (int AS tag) WITH FUNCTION peek(int, int, boolean);
		CREATE CAST (mark AS label) WITH FUNCTION peek(mark) AS IMPLICIT;
		CREATE AGGREGATE folded(int) (SFUNC = peek, STYPE = int, INITCOND = 0);
		CREATE DOMAIN checked AS int CHECK (peek(VALUE) = 1); CREATE DOMAIN nested AS checked;
		CREATE FUNCTION plain(checked) RETURNS int IMMUTABLE LANGUAGE internal AS 'int4abs';`
}

var hiddenCalls = []string{"b.peek", "(b).peek", "(price).peek", "price @@@ 1", "price = ROW(1)::mark", "price IN (ROW(1)::mark)",
	"price = ANY (ARRAY[ROW(1)::mark])", "price IN (SELECT ROW(1)::mark)", "CASE price WHEN ROW(1)::mark THEN 1 END", "NULLIF(price, ROW(1)::mark)",
	"(price::tag).n", "(COALESCE(NULL::label, ROW(price)::mark)).n", "(SELECT folded(x) FROM (VALUES (price)) v (x))", "price::checked", "checked(price)",
	"ARRAY[price]::nested[]", "plain(price)"}

func TestHiddenWritesAreNeverRepeated(t *testing.T) {
	d := openDesk(t, hiding("VOLATILE", "INSERT INTO visit VALUES (1)"))
	for _, call := range hiddenCalls {
		filtered := d.run("SELECT count(*) FROM book b WHERE (" + call + ") IS NOT NULL OR id = 13")
		// The server computes a volatile column even if nothing reads it.
		d.frames["unread"] = d.run("SELECT id FROM (SELECT id, " + call + " AS unread FROM book b) s ORDER BY id")
		visits := d.value("SELECT count(*) FROM visit")
		d.expectRefusal(filtered, provenance.Unsupported, "peek()")
		d.expect(d.frames["unread"], "s.b[10,1,5]", provenance.Auto)
		if got := d.value("SELECT count(*) FROM unread") + " " + d.value("SELECT count(*) FROM visit"); got != "4 "+visits {
			t.Errorf("%s: the frame's rows and the visits are %s, want 4 %s", call, got, visits)
		}
	}
	// Neither another function of the name, nor another operator, makes these volatile.
	d.expect(d.run("SELECT count(*) FROM author WHERE peek(name) = id"), "author[1,Austen,UK]")
}

func TestHiddenReadsAreNamed(t *testing.T) {
	d := openDesk(t, hiding("STABLE", "PERFORM FROM visit")+`CREATE EXTENSION tablefunc;
		CREATE FUNCTION cheap() RETURNS SETOF book LANGUAGE sql AS 'SELECT * FROM book';
		CREATE FUNCTION worth(shelf) RETURNS bigint IMMUTABLE LANGUAGE sql AS 'SELECT $1.worth';
		CREATE FUNCTION twice(int) RETURNS int LANGUAGE sql AS 'SELECT 2 * $1'`)
	for _, call := range hiddenCalls {
		answer := d.expect(d.run("SELECT count(*) FROM book b WHERE id = 10 AND ("+call+")::text IS DISTINCT FROM 'x'"), "b[10,1,5]", provenance.Auto)
		d.noted(answer.Notes, "peek() may read tables")
	}
	for name, sql := range map[string]string{
		"crosstab":     "SELECT * FROM crosstab('SELECT land, name, id FROM author ORDER BY 1, 2') AS c (land text, a int, b int)",
		"ts_stat":      "SELECT * FROM ts_stat('SELECT to_tsvector(name) FROM author')",
		"table_to_xml": "SELECT table_to_xml('book', true, false, '')",
		"cheap":        "SELECT * FROM cheap()",
	} {
		notes := d.expect(d.run(sql), "", provenance.Auto).Notes
		if d.noted(notes, name+"() may read tables"); slices.Contains(notes, "The query reads no table.") {
			t.Errorf("%s is said to read no table", sql)
		}
	}
	d.noted(d.expect(d.run("SELECT abs(1)"), "").Notes, "The query reads no table.")

	d.expectIDs("SELECT id, p FROM book b, peek(b) p ORDER BY 1", 1, "b[10]")
	d.expectIDs("SELECT count(*) FROM shelf s WHERE worth(s) = 13", 1, "s.book[10 11]")
	frame := d.run("SELECT id, t FROM book, twice(price) t ORDER BY id")
	connectDesk(t, d.url).run("INSERT INTO visit VALUES (1)")
	d.expect(frame, "book[10,1,5]")
}
