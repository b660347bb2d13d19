package provenance_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestEqualRowsAreNotedHoweverTheyPrint(t *testing.T) {
	d := openDesk(t, `CREATE EXTENSION citext; CREATE TYPE pair AS (n numeric, t text); CREATE DOMAIN span AS interval`)
	types := map[string][3]string{
		"interval":  {"1 day", "24 hours", "2 hours"},
		"span":      {"1 mon", "30 days", "31 days"},
		"citext":    {"Ann", "ANN", "Bo"},
		"bpchar":    {"a", "a  ", "b"},
		"numeric":   {"1.0", "1.00", "10"},
		"float8":    {"0", "-0", "1"},
		"jsonb":     {"[1.0]", "[1.00]", "[2]"},
		"numeric[]": {"{1.0}", "{1.00}", "{2}"},
		"numrange":  {"[1,2)", "[1.0,2.0)", "[1,2]"},
		"pair":      {"(1,a)", "(1.0,a)", "(1,b)"},
	}
	if pgtest.HasICU(t) {
		d.run("CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)")
		types["text COLLATE caseless"] = types["citext"]
	}
	for typ, values := range types {
		d.run("DROP TABLE IF EXISTS t", fmt.Sprintf("CREATE TABLE t (id int PRIMARY KEY, kind int, v %s)", typ),
			fmt.Sprintf("INSERT INTO t VALUES (1, 0, '%[1]s'), (2, 0, '%[2]s'), (3, 0, '%[3]s'), (4, 1, '%[2]s'), (5, 1, '%[3]s')", values[0], values[1], values[2]))
		frame := d.run("SELECT kind, v FROM t ORDER BY id")
		for row, shares := range []bool{true, true, false, false} {
			question := firstRow(frame, provenance.Auto)
			question.Rows = []provenance.Range{{From: int64(row), To: int64(row) + 1}}
			answer := d.ask(question)
			if noted := strings.Contains(strings.Join(answer.Notes, " "), "Equal rows share"); noted != shares || (answer.Tables[0].Count == 2) != shares {
				t.Errorf("%s, row %d: %d source rows, with the notes %q", typ, row, answer.Tables[0].Count, answer.Notes)
			}
		}
	}
}
