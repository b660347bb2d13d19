package magics

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

const orchard = `
CREATE TABLE farm (id int PRIMARY KEY, name text NOT NULL, valley text, notes json);
INSERT INTO farm VALUES (1, 'Elm', 'north', '{}'), (2, 'Oak', 'North ', NULL), (3, 'Ash', NULL, NULL), (4, 'Yew', 'south', NULL);
CREATE TABLE valley (name text PRIMARY KEY, rain int);
INSERT INTO valley VALUES ('north', 800), ('south', 0);
CREATE TABLE crop (id int PRIMARY KEY, farm int, kilos numeric(6,1), picked timestamp, crates int GENERATED ALWAYS AS (kilos / 10) STORED);
INSERT INTO crop VALUES (1, 1, 50, '2025-09-01 08:00'), (2, 1, 70, '2025-09-30 14:00'), (3, 2, 20, '2025-09-10 09:00'), (4, NULL, 10, '2025-10-02 10:00');
CREATE TABLE frost (farm int, night text);
INSERT INTO frost VALUES (1, 'mon'), (1, 'mon'), (4, 'tue');
CREATE TABLE spray (id int, year int) PARTITION BY LIST (year);
CREATE TABLE spray_24 PARTITION OF spray FOR VALUES IN (2024);
CREATE TABLE spray_25 PARTITION OF spray FOR VALUES IN (2025);
INSERT INTO spray VALUES (1, 2024), (2, 2025);
CREATE VIEW harvest AS SELECT farm, sum(kilos) AS kilos, count(*) AS loads FROM crop GROUP BY farm;`

func newOrchard(t *testing.T) *kerneltest.Notebook {
	n := newNotebook(t)
	n.Must(orchard)
	return n
}

// losses writes an answer of %whynot as "VERDICT REACHED/START [PRESENT]; KIND COUNT EXAMPLE<BLOCKER ...".
func losses(output *kerneltest.Output) string {
	var answer struct {
		Verdict string
		Start   int   `json:"start_count"`
		Reached int   `json:"reached_count"`
		Present []int `json:"present_rows"`
		Reasons []struct {
			Kind     string
			Count    int `json:"row_count"`
			Examples []struct{ Rows, Blockers []string }
		}
	}
	output.Decode(&answer)
	text := fmt.Sprintf("%s %d/%d %v", answer.Verdict, answer.Reached, answer.Start, answer.Present)
	for _, reason := range answer.Reasons {
		text += fmt.Sprintf("; %s %d", reason.Kind, reason.Count)
		for _, example := range reason.Examples {
			text += " " + strings.Join(slices.Concat(example.Rows, example.Blockers), "<")
		}
	}
	return text
}

func TestWhyNotNamesEachCause(t *testing.T) {
	n := newOrchard(t)
	for _, c := range []struct{ query, question, want, says string }{
		{"SELECT f.name FROM farm f JOIN valley v ON v.name = f.valley ORDER BY 1", "farm", "missing 2/4 [0 1]; join 2 farm(2) farm(3)",
			"valley(north) has 'north', which differs only in case or spaces"},
		{"SELECT f.name FROM farm f JOIN valley v ON v.name = f.valley", `where="name = 'Ash'"`, "missing 0/1 []; join 1 farm(3)", "f.valley is NULL"},
		{"SELECT f.name FROM farm f LEFT JOIN crop c ON c.farm = f.id WHERE c.kilos > 0", `where="name = 'Yew'"`, "missing 0/1 []; filter 1 farm(4)", "undoes the outer join"},
		{"SELECT id FROM crop WHERE picked BETWEEN '2025-09-01' AND '2025-09-30'", "where=id=2", "missing 0/1 []; filter 1 crop(2)", "past the midnight"},
		{"SELECT id FROM farm WHERE valley = 'north'", "where=id=2", "missing 0/1 []; filter 1 farm(2)", "differs only in case or spaces"},
		{"SELECT id FROM farm WHERE valley <> 'north'", "where=id=3", "missing 0/1 []; filter 1 farm(3)", "IS DISTINCT FROM"},
		{"SELECT id FROM farm WHERE id NOT IN (SELECT farm FROM crop)", "where=id=2", "missing 0/1 []; excluded 1 farm(2)<crop(3)<crop(4)", "farm.id NOT IN (SELECT crop.farm FROM crop)"},
		{"SELECT id FROM farm WHERE id NOT IN (SELECT farm FROM crop)", "where=id=4", "missing 0/1 []; excluded 1 farm(4)<crop(4)", "the subquery gives a NULL"},
		{"SELECT id FROM farm f WHERE NOT EXISTS (SELECT FROM frost WHERE farm = f.id)", "where=id=1", "missing 0/1 []; excluded 1 farm(1)<frost(1,mon)#1<frost(1,mon)#2", "keeps it out"},
		{"SELECT id FROM farm WHERE id IN (SELECT farm FROM harvest WHERE loads > 1)", "where=id=2", "missing 0/1 []; filter 1 farm(2)", "no matching row"},
		{"SELECT id FROM farm EXCEPT SELECT farm FROM harvest", "where=id=2", "missing 0/1 []; excluded 1 farm(2)<crop(3)", "the other side also has"},
		{"SELECT farm FROM crop EXCEPT ALL SELECT id FROM farm ORDER BY 1", "crop where=id=4", "present 1/1 [1]", "Nothing is missing"},
		{"SELECT farm FROM crop GROUP BY ROLLUP (farm) HAVING sum(kilos) > 100", "where=farm=2", "missing 0/1 []; having 1 crop(3)", "sum(crop.kilos) is 20.0"},
		{"SELECT string_agg(id::text, '') FROM crop GROUP BY farm", "crop where=id=3", "present 1/1 [0 1 2]", "cannot be told apart"},
		{"SELECT id FROM farm INTERSECT SELECT farm FROM frost", "where=id=2", "missing 0/1 []; join 1 farm(2)", "INTERSECT"},
		{"SELECT DISTINCT ON (farm) id FROM crop ORDER BY farm, kilos DESC", "where=id=1", "missing 0/1 []; excluded 1 crop(1)<crop(2)", "DISTINCT ON (crop.farm)"},
		{"SELECT * FROM harvest ORDER BY kilos DESC LIMIT 1 OFFSET 1", "crop", "missing 1/4 [0]; limit 3 crop(1) crop(2) crop(4)", "its rank is 3"},
		{"SELECT id FROM (SELECT * FROM crop ORDER BY id) c ORDER BY farm LIMIT 1", "crop where=farm=1", "missing 1/2 [0]; limit 1 crop(2)", "ties with the rows that were kept"},
		{"SELECT farm FROM crop GROUP BY ROLLUP (farm) HAVING sum(kilos) < 100 AND count(*) < 3", "crop where=id=1", "missing 0/1 []; having 1 crop(1)", "sum(crop.kilos) is 120.0"},
		{"SELECT id FROM (SELECT id, rank() OVER (PARTITION BY farm ORDER BY kilos) AS place FROM crop) c WHERE place = 1", "where=id=2", "missing 0/1 []; filter 1 crop(2)", "c.place is 2"},
		{"SELECT f.id FROM farm f LEFT JOIN harvest h ON h.farm = f.id AND h.loads > 1 ORDER BY 1", "crop where=id<4", "missing 2/3 [0]; filter 1 crop(3)", "h.loads is 1"},
		{"SELECT * FROM harvest", `where="farm = 1 AND kilos > 500"`, "missing 0/2 []; differs 2 crop(1)", "other values: kilos is 120.0"},
		{"SELECT f.name, c.kilos FROM farm f JOIN crop c ON c.farm = f.id WHERE c.id <> 2", `where="name = 'Elm' AND kilos = 70"`, "missing 0/1 []; filter 1 crop(2)", "c.id <> 2"},
		{"SELECT name FROM farm WHERE id > 1 UNION SELECT name FROM farm WHERE valley = 'north' ORDER BY 1", "farm", "present 4/4 [0 1 2 3]", "Nothing is missing"},
		{"SELECT name FROM farm WHERE id > 3 UNION SELECT name FROM farm WHERE id < 3 ORDER BY 1", "farm", "missing 3/4 [0 1 2]; filter 1 farm(3); filter 1 farm(3)", "farm#2"},
		{"SELECT d FROM generate_series(1, 4) d JOIN crop ON farm = d", "where=d=3", "missing 0/1 []; join 1 d(3)", "crop has no row"},
		{"SELECT id FROM spray WHERE year > 2024", "spray", "missing 1/2 [0]; filter 1 spray(1,2024)", "spray.year is 2024"},
		{"SELECT name FROM valley WHERE rain <> 0 AND 100 / rain = 0", "valley", "missing 1/2 [0]; filter 1 valley(south)", "tested only on rows that pass the others"},
		{"SELECT name FROM farm", `where="name = 'oak '"`, "absent 0/0 []", "the nearest stored value is 'Oak'"},
		{"SELECT name FROM farm", `where="name = 'Elms'"`, "absent 0/0 []", "'Elm'"},
		{"SELECT f.x FROM farm f (x)", `farm where="id IN (SELECT farm FROM frost)"`, "present 2/2 [0 3]", "rows 0 and 3"},
	} {
		n.Must(c.query)
		if got := losses(n.Must("%whynot " + c.question).Has(c.says)); got != c.want {
			t.Errorf("%s\n%%whynot %s\n got %s\nwant %s", c.query, c.question, got, c.want)
		}
	}
}

func TestWhyNotCountsManyRowsOnTheServer(t *testing.T) {
	n := newOrchard(t)
	n.Must(`CREATE TABLE tree AS SELECT n AS id, n % 5 AS farm FROM generate_series(1, 1000) n;
		SELECT t.id FROM tree t JOIN farm f ON f.id = t.farm WHERE t.id > 100 AND NOT EXISTS (SELECT FROM frost WHERE farm = f.id) ORDER BY 1 LIMIT 300`)
	output := n.Must("%whynot tree limit=1").Has("rows of t", "1,000", "loses 200", "loses 400", "loses 40", "loses 60", "reach the result")
	if got := losses(output); !regexp.MustCompile(`^missing 300/1000 \[\]; excluded 400 \S+<frost\S+; join 200 \S+; filter 100 \S+; limit 60 \S+$`).MatchString(got) {
		t.Errorf("got %s", got)
	}
}

// changes writes an answer of %impact or %diff as its lists: changes, touched, written and deleted.
func changes(output *kerneltest.Output) string {
	var answer struct {
		Changes []struct {
			Change        string
			Row           any
			Before, After []any
		}
		Touched          []int
		Written, Deleted []string
	}
	output.Decode(&answer)
	return fmt.Sprint(answer.Changes, answer.Touched, answer.Written, answer.Deleted)
}

func TestImpact(t *testing.T) {
	n := newOrchard(t)
	n.Must("SET default_transaction_read_only = on")
	for _, c := range []struct{ query, question, want string }{
		{"SELECT farm, sum(kilos), count(*) FROM crop GROUP BY 1 ORDER BY 1", "crop where=id=1", "[{changed 0 [1 120.0 2] [1 70.0 1]}] [0] [] []"},
		{"SELECT farm, sum(kilos), count(*) FROM crop GROUP BY 1 ORDER BY 1", "crop where=id=3", "[{removed 1 [2 20.0 1] []}] [1] [] []"},
		{"SELECT farm, sum(kilos) FROM crop GROUP BY 1 ORDER BY 1", `crop where=id=1 set="kilos = kilos / 3"`, "[{changed 0 [1 120.0] [1 86.7]}] [0] [] []"},
		{"SELECT farm, sum(kilos) FROM crop GROUP BY 1 ORDER BY 1", `crop where=id=1 set="farm = 2"`, "[{changed 0 [1 120.0] [1 70.0]} {changed 1 [2 20.0] [2 70.0]}] [0] [] []"},
		{"SELECT farm, sum(kilos), count(*) FROM crop GROUP BY 1 ORDER BY 1", `crop where=farm=1 set="kilos = NULL"`, "[{changed 0 [1 120.0 2] [1 <nil> 2]}] [0] [] []"},
		{"SELECT sum(crates) FROM crop", `crop where=id=1 set="(kilos, farm) = (500, 3)"`, "[{changed 0 [15] [60]}] [0] [] []"},
		{"SELECT id FROM farm WHERE id NOT IN (SELECT farm FROM crop)", `crop where="farm IS NULL"`, "[{added <nil> [] [3]} {added <nil> [] [4]}] [] [] []"},
		{"SELECT f.id, f.name, f.notes, count(*) FROM farm f JOIN crop ON farm = f.id GROUP BY f.id ORDER BY 1", `farm where=id=1 set="name = 'Fir'"`,
			"[{changed 0 [1 Elm {} 2] [1 Fir {} 2]}] [0] [] []"},
		{"SELECT night FROM frost ORDER BY 1", `frost where="ctid = '(0,1)'"`, "[{removed 1 [mon] []}] [0 1] [] []"},
		{"SELECT (SELECT count(*) FROM spray), count(*) FROM spray_25", "spray where=id=2", "[{changed 0 [2 1] [1 0]}] [0] [] []"},
		{"SELECT max(kilos) FROM crop", "crop where=id=1", "[] [0] [] []"},
		{"SELECT max(kilos) FROM crop", "crop where=id=99", "[] [] [] []"},
		{"SELECT n FROM generate_series(1, 2500) n, crop WHERE n % 2000 = id OR id = 4 AND n > 0 GROUP BY n HAVING count(*) > 0 AND min(crop.id) IN (SELECT id FROM crop) ORDER BY 1",
			"crop where=id=2", "[] [1 2001] [] []"},
	} {
		n.Must(c.query)
		if got := changes(n.Must("%impact " + c.question)); got != c.want {
			t.Errorf("%s\n%%impact %s\n got %s\nwant %s", c.query, c.question, got, c.want)
		}
	}
	n.Must("%%frame all_kilos\nSELECT sum(kilos) FROM crop")
	n.Must("SHOW work_mem")
	n.Must("%impact crop where=id=1 frame=all").Has("all_kilos", "sum would go from 150.0 to 100.0", "does not read crop", "there is no answer for")
	n.Must("SELECT count(*) FROM crop").Rows("4")
}

func TestImpactGivesAFunctionTheTablesRow(t *testing.T) {
	n := newOrchard(t)
	n.Must("CREATE FUNCTION half(crop) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT $1.kilos / 2'; SELECT sum(c.half) FROM crop c WHERE farm = 1")
	if got := changes(n.Must(`%impact crop where=id=1 set="kilos = 10"`)); got != "[{changed 0 [60] [40]}] [0] [] []" {
		t.Error(got)
	}
}

func TestImpactOnAnOutdatedFrame(t *testing.T) {
	n := newOrchard(t)
	n.Must("SELECT * FROM harvest ORDER BY 1; UPDATE crop SET kilos = 21 WHERE id = 3")
	output := n.Must(`%impact crop where="id IN (1, 3)"`).Has("what its query gives now")
	if got := changes(output); got != "[{changed 0 [1 120.0 2] [1 70.0 1]} {removed <nil> [2 21.0 1] []}] [0 1] [] []" {
		t.Error(got)
	}
}

func TestConditionsAreOnlyExpressions(t *testing.T) {
	n := newOrchard(t)
	n.Must("CREATE SEQUENCE counter; SELECT * FROM harvest; BEGIN")
	for _, condition := range []string{"true; DELETE FROM crop", "true) OR (true", "true UNION SELECT", "true LIMIT 1",
		"EXISTS (WITH gone AS (DELETE FROM crop RETURNING 1) SELECT FROM gone)"} {
		for _, magic := range []string{"%whynot", "%whynot crop", "%impact crop"} {
			n.Fails(magic+` where="`+condition+`"`, "UsageError", "one SQL condition and nothing more")
		}
	}
	for _, set := range []string{"kilos = 1; DELETE FROM crop", "kilos = 1 WHERE true", "kilos = 1 FROM farm", "kilos = 1 RETURNING id", "kilos = DEFAULT", "kilos"} {
		n.Fails(`%impact crop where=true set="`+set+`"`, "UsageError", "COLUMN = EXPRESSION")
	}
	for question, says := range map[string]string{
		`%whynot where="nextval('counter') > 0"`: "nextval()", `%impact crop where=true set="kilos = nextval('counter')"`: "nextval()",
		`%whynot where="kilo > 0"`: "There is no kilo", `%whynot where="kilos"`: "must be type boolean", `%whynot crop where="sum(kilos) > 0"`: "An aggregate",
		`%impact crop where=true set="kilo = 1"`: "no column kilo", `%impact crop where=true set="crates = 1"`: "generated column",
		`%impact crop where=true set="kilos = 1e9 * id"`: "set= fails", `%impact crop where="1 / (id - 1) = 0"`: "where= fails",
		"%impact crop": "Say which rows", "%whynot": "Describe the missing row", "%whynot harvest": "not a stored table", "%diff key=nothing": "not a column",
	} {
		n.Fails(question, "UsageError", says)
	}
	n.Must("SELECT count(*), nextval('counter') FROM crop; COMMIT").Rows("4,1")
	n.Must("SELECT id FROM farm WHERE id IN (SELECT farm FROM crop)")
	n.Fails("%whynot crop", "Unsupported", "in a subquery")
}

// It has a server of its own, since another test's long transaction would hide which rows are newer than the frame.
func TestDiff(t *testing.T) {
	t.Parallel()
	n := kerneltest.Unconnected(t, All{})
	n.Must("%connect embedded\n" + orchard)
	n.Must("%%frame plain\nSELECT * FROM harvest ORDER BY 1")
	n.Must("%diff").Has("Nothing has changed")
	n.Must("%%frame stored\nSELECT * FROM harvest ORDER BY 1")
	n.Must("CREATE TABLE unrelated ();\n%materialize")
	n.Must("UPDATE crop SET kilos = 55 WHERE id = 1; DELETE FROM crop WHERE id = 3; INSERT INTO crop VALUES (5, 4, 1)")
	const rows = "[{changed 0 [1 120.0 2] [1 125.0 2]} {removed 1 [2 20.0 1] []} {added <nil> [] [4 1.0 1]}] [] "
	if got := changes(n.Must("%diff plain").Has("120.0 → 125.0", "leaves no trace")); got != rows+"[crop(1) crop(5)] []" {
		t.Error(got)
	}
	if got := changes(n.Must("%diff stored").Has("was materialized")); got != rows+"[crop(1) crop(5)] [crop(3)]" {
		t.Error(got)
	}
	n.Fails("%provenance frame=plain rows=0", "StaleFrame", "For farm 1, kilos was 120.0 and is now 125.0.", "%diff plain")
	n.Fails("%provenance frame=plain rows=1", "StaleFrame", "There is no longer a row for farm 2.")

	n.Must("%%frame turned\nSELECT loads, kilos::numeric(9,3), farm FROM harvest")
	n.Must("%diff plain turned limit=1").Has("first 1 of 3 changes", "1 row unchanged")
	n.Must("%%frame narrow\nSELECT 1")
	n.Fails("%diff plain narrow", "UsageError", "same columns")
	n.Must("SELECT id FROM crop WHERE random() < 2")
	n.Fails("%diff", "Unsupported", "compare the two frames")
	n.Must("SELECT id, random() FROM crop;\n%diff").Has("Nothing has changed", "random is volatile")
}

func TestAnEmptyResultSuggestsWhyNot(t *testing.T) {
	n := newOrchard(t)
	n.Must("SELECT * FROM crop WHERE kilos > 100").Has("%whynot")
	n.Must("SELECT * FROM crop").Lacks("%whynot")
	n.Must("DELETE FROM crop WHERE false RETURNING id").Lacks("%whynot")
}
