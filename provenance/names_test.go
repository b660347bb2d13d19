package provenance_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

// idsText writes the first column of each table's rows, as "u[1 2] v[]".
func idsText(answer *provenance.Answer) string {
	var tables []string
	for _, table := range answer.Tables {
		var ids []string
		_ = table.Rows.Scan(provenance.Range{To: table.Rows.Len()}, func(row provenance.Row) error {
			ids = append(ids, *row[0])
			return nil
		})
		slices.Sort(ids)
		tables = append(tables, table.Occurrence+"["+strings.Join(ids, " ")+"]")
	}
	return strings.Join(tables, " ")
}

// expectIDs runs a query, asks about its first rows under the lazy strategies and through RK, and returns the last answer.
func (d *desk) expectIDs(sql string, rows int64, want string) (answer *provenance.Answer) {
	d.Helper()
	frame := d.run(sql)
	for _, strategy := range append(slices.Clone(lazyStrategies), provenance.Hybrid) {
		if strategy == provenance.Hybrid {
			d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
		}
		question := firstRow(frame, strategy)
		question.Rows[0].To = rows
		if answer = d.ask(question); idsText(answer) != want {
			d.Errorf("%s under %s:\n got %s\nwant %s\n%s", sql, strategy, idsText(answer), want, answer.Tables[0].SQL)
			break
		}
	}
	return answer
}

func (d *desk) version() int { return must(strconv.Atoi(d.value("SHOW server_version_num"))) / 10000 }

func TestExtensionTypesOffThePath(t *testing.T) {
	d := openDesk(t, `CREATE SCHEMA ext; CREATE EXTENSION citext SCHEMA ext; CREATE EXTENSION ltree SCHEMA ext;
		CREATE DOMAIN address AS ext.citext;
		CREATE TABLE u (id int PRIMARY KEY, email ext.citext, home address, place ext.ltree);
		INSERT INTO u VALUES (1, 'Ann', 'Ann', 'a.b'), (2, 'ann', 'ANN', 'a.b'), (3, NULL, NULL, NULL), (4, 'bob', 'bob', 'c');
		CREATE TABLE login (id int NOT NULL, email ext.citext, place ext.ltree, PRIMARY KEY (email, place));
		INSERT INTO login VALUES (7, 'ann', 'a.b'), (8, 'BOB', 'c');
		CREATE VIEW exact AS SELECT email::text FROM u JOIN login USING (email);
		SET search_path = public, ext;
		CREATE VIEW loose AS SELECT lower(email) FROM u JOIN login USING (email) WHERE u.email IS DISTINCT FROM 'BOB';
		CREATE VIEW paired AS SELECT count(*) FROM u WHERE (place, email) IN (SELECT place, email FROM login WHERE id = 7)`)
	for _, key := range []string{"email", "home", "place", "lower(email)::ext.citext"} {
		sql := "SELECT " + key + ", count(*) FROM u GROUP BY 1 ORDER BY 2 DESC, 1 NULLS FIRST"
		d.expectIDs(sql, 1, "u[1 2]")
		d.expectIDs(sql, 2, "u[1 2 3]")
	}
	// Off the path, the user's own = is that of text.
	d.expectIDs("SELECT count(*) FROM u JOIN login ON u.email = login.email", 1, "u[2] login[7]")
	d.expectIDs("SELECT count(*) FROM u WHERE email = 'ann'", 1, "u[2]")
	d.expectIDs("SELECT count(*) FROM u WHERE email IN (SELECT email FROM login)", 1, "u[2] login[7]")
	d.expectIDs("SELECT count(*) FROM exact", 1, "exact.u[2] exact.login[7]")
	d.expectIDs("SELECT count(*) FROM loose", 1, "loose.u[1 2] loose.login[7]")
	d.expectIDs("SELECT * FROM paired", 1, "paired.u[1 2] paired.login[7]")

	d.run("SET search_path = public, ext")
	d.expectIDs("SELECT count(*) FROM u JOIN login ON u.email = login.email", 1, "u[1 2 4] login[7 8]")
	d.expectIDs("SELECT count(*) FROM exact", 1, "exact.u[2] exact.login[7]")
	d.frames["anns"] = d.run(`SELECT id, 'x'::citext AS tag FROM u WHERE email = 'ANN' AND email IN ('ANN', 'x') AND email BETWEEN 'AN' AND 'AO'
		AND NULLIF(email, 'aNN') IS NULL AND CASE email WHEN 'aNn' THEN true END AND email LIKE 'A%' AND nlevel(place) = 2`)
	d.run("RESET search_path")
	d.expectIDs("SELECT count(*) FROM anns", 1, "anns.u[1 2]")
}

func TestOwnOperatorsAndNamesakes(t *testing.T) {
	d := openDesk(t, `CREATE SCHEMA ahead;
		CREATE TABLE n (id int PRIMARY KEY, v int, s varchar, day date);
		INSERT INTO n VALUES (1, 1, 'a', '2024-01-01'), (2, 11, 'A', '2024-01-02'), (3, NULL, 'b', '2024-01-01'), (4, 1, 'b', NULL);
		CREATE VIEW ones AS SELECT id, abs(v) AS v, now() AS at FROM n WHERE v = 1 AND v IS NOT DISTINCT FROM 1;
		CREATE FUNCTION same_digit(int, int) RETURNS boolean IMMUTABLE STRICT LANGUAGE sql AS 'SELECT int4eq($1 % 10, $2 % 10)';
		CREATE FUNCTION same_letter(varchar, varchar) RETURNS boolean IMMUTABLE STRICT LANGUAGE sql AS 'SELECT texteq(lower($1), lower($2))';
		CREATE OPERATOR ahead.= (LEFTARG = int, RIGHTARG = int, FUNCTION = same_digit);
		CREATE OPERATOR = (LEFTARG = varchar, RIGHTARG = varchar, FUNCTION = same_letter);
		CREATE FUNCTION ahead.abs(int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 99';
		CREATE FUNCTION ahead.now() RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 3';
		CREATE FUNCTION ahead.dense_rank() RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 0';
		CREATE DOMAIN ahead.date AS int`)
	d.expectIDs("SELECT s, count(*) FROM n WHERE id < 3 GROUP BY s", 2, "n[1 2]")
	d.expectIDs("SELECT s FROM n WHERE s::text = 'a'", 1, "n[1]")
	d.expectIDs("SELECT a.id FROM n a JOIN n b ON a.s = b.s ORDER BY 1", 1, "a[1] b[1 2]")
	d.frames["before"] = d.run("SELECT id FROM n WHERE v = 1")

	d.run("SET search_path = ahead, pg_catalog, public")
	d.expectIDs("SELECT v, count(*) FROM n GROUP BY v ORDER BY v", 1, "n[1 4]")
	d.expectIDs("SELECT v, count(*) FROM n GROUP BY v ORDER BY v NULLS FIRST", 2, "n[1 3 4]")
	d.expectIDs("SELECT day, count(*) FROM n GROUP BY day ORDER BY day", 1, "n[1 3]")
	d.expectIDs("SELECT a.id FROM n a JOIN n b USING (v) ORDER BY 1", 1, "a[1] b[1 2 4]")
	d.expectIDs("SELECT count(*) FROM n WHERE v = 1", 1, "n[1 2 4]")
	d.expectIDs("SELECT count(*) FROM n WHERE id = now() AND 1::date > 0", 1, "n[3]")
	d.expectIDs("SELECT v, count(*) FROM ones GROUP BY v", 1, "ones.n[1 4]")
	d.expectIDs("SELECT count(*) FROM before", 1, "before.n[1 4]")
	d.expectIDs("SELECT id, count(*) OVER (PARTITION BY v) FROM n ORDER BY id", 1, "n[1 4]")
}

func TestKeywordsOfOtherVersions(t *testing.T) {
	d := openDesk(t, `CREATE TABLE a (id int PRIMARY KEY, "system_user" text, at timestamptz, doc jsonb);
		INSERT INTO a VALUES (1, 'x', '2024-01-01 10:00+00', '{"k": 1, "l": [5, 6]}'), (2, 'y', '2024-01-03 10:00+00', '{"k": 2, "l": [7]}');
		CREATE FUNCTION "json_array"(int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT $1';
		CREATE FUNCTION "json_value"(int, int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT $1'`)
	queries := []string{"SELECT (at AT TIME ZONE 'Europe/Paris')::date, count(*) FROM a GROUP BY 1 ORDER BY 1"}
	if d.version() < 16 {
		queries = append(queries, "SELECT system_user, count(*) FROM a GROUP BY 1 ORDER BY 1", "SELECT count(*) FROM a WHERE json_array(id) = 1")
	}
	if d.version() >= 16 {
		queries = append(queries, "SELECT id, JSON_ARRAYAGG(doc::text FORMAT JSON ORDER BY at NULL ON NULL RETURNING jsonb) FILTER (WHERE id > 0) FROM a GROUP BY id ORDER BY id",
			"SELECT JSON_OBJECTAGG(id: doc ABSENT ON NULL WITH UNIQUE KEYS) FROM a WHERE id = 1", "SELECT JSON_ARRAYAGG(id) OVER (ORDER BY id) FROM a ORDER BY id")
		d.expectIDs("SELECT JSON_ARRAY(SELECT doc FROM a WHERE id = 1 RETURNING jsonb)", 1, "a[1]")
	}
	if d.version() < 17 {
		queries = append(queries, "SELECT count(*) FROM a WHERE json_value(id, 0) = 1")
	} else {
		queries = append(queries,
			"SELECT JSON_VALUE(doc, '$.k') AS k, count(*) FROM a GROUP BY json_value(doc,'$.k') ORDER BY 1",
			"SELECT count(*) FROM a WHERE JSON_VALUE(doc::text FORMAT JSON, '$.k ? (@ < $top)' PASSING 1 + 1 AS top, id AS x RETURNING numeric(3, 1) DEFAULT -1 ON EMPTY ERROR ON ERROR) > 0",
			"SELECT json_query(doc, '$.l[*]' WITH CONDITIONAL ARRAY WRAPPER EMPTY ARRAY ON EMPTY) FROM a WHERE json_exists(doc, '$.l[1]' FALSE ON ERROR)",
			"SELECT JSON_SERIALIZE(JSON(doc::text WITH UNIQUE KEYS) RETURNING bytea), JSON_SCALAR(id), json(doc::text) FROM a ORDER BY id",
			"SELECT t.n FROM a, JSON_TABLE(doc, '$' AS root COLUMNS (k int DEFAULT 0 ON EMPTY, NESTED PATH '$.l[*]' COLUMNS (i FOR ORDINALITY, n int PATH '$'))) t ORDER BY 1",
			"SELECT (at AT LOCAL)::date, count(*) FROM a GROUP BY 1 ORDER BY 1")
	}
	for _, sql := range queries {
		d.expectIDs(sql, 1, "a[1]")
		d.run("CREATE VIEW v AS " + sql)
		d.expectIDs("SELECT * FROM v", 1, "v.a[1]")
		d.run("DROP VIEW v")
	}
}

func TestALaterFunctionDoesNotTakeACallOver(t *testing.T) {
	d := openDesk(t, `CREATE TABLE word (id int PRIMARY KEY, s varchar); INSERT INTO word VALUES (1, 'ab'), (2, 'abc'); CREATE SCHEMA first;
		CREATE FUNCTION size(text) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT length($1)';
		CREATE FUNCTION longer(varchar, varchar) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT length($1) > length($2)'`)
	d.run("SET search_path = first, public")
	for condition, later := range map[string]string{
		"octet_length(s) = 2": "CREATE FUNCTION octet_length(varchar) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT length($1) - 1'",
		"size(s) = 2":         "CREATE FUNCTION first.size(text) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT length($1) - 1'",
		"s <= 'ab'::varchar":  "CREATE OPERATOR <= (LEFTARG = varchar, RIGHTARG = varchar, FUNCTION = longer)",
	} {
		frame := d.run("SELECT count(*) FROM word WHERE " + condition)
		d.elsewhere(later)
		d.expectRefusal(frame, provenance.StaleFrame, "created or changed after the query ran")
	}
	// These cannot take the calls over.
	frame := d.run("SELECT count(*) FROM word WHERE abs(id) = 1 AND size(s) > 0")
	d.elsewhere("CREATE EXTENSION citext; CREATE FUNCTION abs(point) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 0'")
	d.expect(frame, "word[1,ab]")
}

func TestTheWholeRowOfAJoin(t *testing.T) {
	d := openDesk(t, library)
	d.expectIDs("SELECT to_jsonb(j) FROM (book b JOIN sale s ON book = id) j ORDER BY shop DESC", 1, "b[12] s[12]")
	d.expectIDs("SELECT count(*) FROM (book b JOIN sale s ON book = id) j (n) WHERE to_jsonb(j) ->> 'n' = '10'", 1, "b[10] s[10 10]")
	padded := map[bool]string{true: "to_jsonb(j) IS NULL", false: "to_jsonb(j) -> 'id' = 'null'"}[d.version() >= 16]
	d.expectIDs("SELECT count(*) FROM author a LEFT JOIN (book b JOIN sale s ON book = id) j ON author = a.id WHERE "+padded, 1, "a[3] b[] s[]")
}

func TestAnUntraceableViewBlocksNothing(t *testing.T) {
	d := openDesk(t, library+`CREATE VIEW near AS SELECT id, count(*) OVER (ORDER BY id ROWS (SELECT 1) PRECEDING) FROM author;
		CREATE VIEW drawn AS SELECT * FROM near WHERE random() < 2 AND (SELECT count(*) OVER (ROWS (SELECT 1) PRECEDING)) = 1`)
	answer := d.expect(d.run("SELECT b.id FROM book b JOIN near ON near.id = author ORDER BY 1"), "b[10,1,5] near[1,1]")
	d.noted(answer.Notes, "The view near is traced no further")
	d.expectRefusal(d.run("SELECT count(*) FROM drawn"), provenance.Unsupported, "random()")
}

func TestClausesThatChooseRows(t *testing.T) {
	d := openDesk(t, library)
	connectDesk(t, d.url).run("BEGIN", "SELECT FROM book WHERE id = 10 FOR UPDATE")
	d.expectRefusal(d.run("SELECT author FROM book ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED"), provenance.Unsupported, "SKIP LOCKED")
	d.expectRefusal(d.run("SELECT count(*) FROM (SELECT * FROM book FOR SHARE SKIP LOCKED) b"), provenance.Unsupported, "SKIP LOCKED")
	d.expect(d.run("SELECT id FROM book ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED"), "book[11,1,8]")
	d.expect(d.run(`SELECT name FROM author, json_to_record('{"w": "a"}') AS r (w text COLLATE "C") WHERE id = 1 AND w > 'B'`), "author[1,Austen,UK]")

	d.run("SET transform_null_equals = on", "UPDATE author SET land = NULL WHERE id = 3")
	d.expectIDs("SELECT count(*) FROM author WHERE land = NULL", 1, "author[3]")
	d.expectIDs("SELECT count(*) FROM author WHERE CASE land WHEN NULL THEN false ELSE true END", 1, "author[1 2 3]")
}

func TestRowComparisonsUnderShadowedOperators(t *testing.T) {
	d := openDesk(t, `CREATE TABLE n (id bigint PRIMARY KEY, s text); INSERT INTO n VALUES (1, 'a'), (2, 'b'); CREATE SCHEMA ahead;
		CREATE FUNCTION never(text, text) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT false';
		CREATE OPERATOR ahead.= (LEFTARG = text, RIGHTARG = text, FUNCTION = never);
		CREATE OPERATOR ahead.>= (LEFTARG = text, RIGHTARG = text, FUNCTION = never)`)
	d.frames["compared"] = d.run("SELECT id FROM n WHERE (id, s) >= (SELECT 2, 'b'::text)")
	d.frames["listed"] = d.run("SELECT id FROM n a WHERE (1, s) IN (SELECT id, s FROM n b)")
	d.frames["unread"] = d.run("WITH spare AS (SELECT ('a'::text, 'a'::text) IN (SELECT s, s FROM n)) SELECT id FROM n")
	d.run("SET search_path = ahead, pg_catalog, public")
	d.expectIDs("SELECT count(*) FROM compared", 1, "compared.n[2]")
	d.expectIDs("SELECT count(*) FROM listed", 1, "listed.a[1] listed.b[1]")
	d.expectIDs("SELECT count(*) FROM unread", 1, "unread.n[1 2]")
}

func TestInListsPickTheirOperatorByTheCommonType(t *testing.T) {
	d := openDesk(t, `CREATE TABLE n (id bigint PRIMARY KEY); INSERT INTO n VALUES (1), (2), (3); CREATE SCHEMA ahead;
		CREATE FUNCTION above(bigint, bigint) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT $1 > $2';
		CREATE OPERATOR ahead.= (LEFTARG = bigint, RIGHTARG = bigint, FUNCTION = above)`)
	d.frames["before"] = d.run("SELECT id FROM n WHERE id IN (3, 1)")
	d.run("SET search_path = ahead, pg_catalog, public")
	d.expectIDs("SELECT count(*) FROM before", 1, "before.n[1 3]")
	d.frames["during"] = d.run("SELECT id FROM n WHERE id IN (3, 1)")
	d.run("RESET search_path")
	d.expectIDs("SELECT count(*) FROM during", 1, "during.n[2 3]")
}
