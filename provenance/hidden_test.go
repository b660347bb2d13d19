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
		CREATE FUNCTION peek(l label) RETURNS boolean` + body + `true; END$$; CREATE CAST (label AS boolean) WITH FUNCTION peek(label) AS ASSIGNMENT;
		CREATE FUNCTION padded(n int, m int DEFAULT peek(1)) RETURNS int IMMUTABLE LANGUAGE internal AS 'int4pl';
		CREATE AGGREGATE folded(int) (SFUNC = peek, STYPE = int, INITCOND = 0);
		CREATE DOMAIN checked AS int CHECK (peek(VALUE) = 1); CREATE DOMAIN nested AS checked;
		CREATE FUNCTION plain(checked) RETURNS int IMMUTABLE LANGUAGE internal AS 'int4abs';`
}

var hiddenCalls = []string{"b.peek", "(b).peek", "(price).peek", "price @@@ 1", "price = ROW(1)::mark", "price IN (ROW(1)::mark)",
	"price = ANY (ARRAY[ROW(1)::mark])", "price IN (SELECT ROW(1)::mark)", "CASE price WHEN ROW(1)::mark THEN 1 END", "NULLIF(price, ROW(1)::mark)",
	"(price::tag).n", "(COALESCE(NULL::label, ROW(price)::mark)).n", "(SELECT folded(x) FROM (VALUES (price)) v (x))", "price::checked", "checked(price)",
	"ARRAY[price]::nested[]", "plain(price)", "padded(price)", "CASE WHEN ROW(price)::label THEN 1 END", "NOT ROW(price)::label",
	"(SELECT 1 WHERE ROW(price)::label)", "ARRAY[NULL::label, ROW(price)::mark]", "(SELECT count(x) FROM (VALUES (NULL::label), (ROW(price)::mark)) v (x))"}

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

func TestWritesThatNoDeclarationShowsAreNeverRepeated(t *testing.T) {
	d := openDesk(t, library+`CREATE TABLE visit (n int); CREATE SEQUENCE ticket;
		CREATE FUNCTION log(book) RETURNS boolean SECURITY DEFINER LANGUAGE sql AS 'INSERT INTO visit VALUES (1) RETURNING true';
		CREATE FUNCTION logged(book) RETURNS boolean STABLE LANGUAGE plpgsql AS 'BEGIN RETURN log($1); END';
		CREATE FUNCTION drawn(book) RETURNS boolean STABLE LANGUAGE plpgsql AS $$BEGIN RETURN nextval('ticket') > 0; END$$;
		CREATE FUNCTION cheap(book) RETURNS boolean STABLE LANGUAGE sql AS 'SELECT $1.price < 6';
		ALTER TABLE book ENABLE ROW LEVEL SECURITY; CREATE POLICY audited ON book USING (log(book))`)
	// A row lock also gives the transaction an ID, and is no write.
	d.expect(d.run("SELECT id FROM book b WHERE cheap(b) FOR UPDATE"), "b[10,1,5]")

	// Inside a transaction that has written, only the question's own run shows it.
	frame := d.run("BEGIN", "INSERT INTO sale VALUES (1)", "SELECT count(*) FROM book b WHERE drawn(b)")
	d.expectRefusal(frame, provenance.Unsupported, "tried to write")
	if got := d.value("SELECT last_value FROM ticket"); got != "4" {
		t.Errorf("the sequence is at %s, want 4", got)
	}
	d.run("INSERT INTO sale VALUES (2)", "ROLLBACK")

	expectOneRun := func(sql, culprit, visits string) {
		d.frames["audited"] = d.run(sql)
		d.expectRefusal(d.frames["audited"], provenance.Unsupported, culprit)
		_, err := d.Materialize(t.Context(), provenance.Materialize{Frame: d.frames["audited"], AllKeys: true})
		d.refused(err, provenance.Unsupported, culprit)
		if got := d.value("TABLE audited") + " " + d.value("SELECT count(*) FROM visit"); got != "4 "+visits {
			t.Errorf("%s: the frame's count and the visits are %s, want 4 %s", sql, got, visits)
		}
	}
	expectOneRun("SELECT count(*) FROM book b WHERE logged(b)", "logged()", "4")
	d.becomeReader("GRANT SELECT ON book, visit TO %s")
	expectOneRun("SELECT count(*) FROM book", "policy of book", "8")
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
