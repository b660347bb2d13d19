package provenance_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

// TestEverySyntaxIsTraced takes queries that the generator does not write. Each reads one table, specimen,
// and its first row comes from specimen 1 alone. A view over it tests the server's own spelling of the same syntax.
func TestEverySyntaxIsTraced(t *testing.T) {
	file, err := os.ReadFile("testdata/syntax.sql")
	if err != nil {
		t.Fatal(err)
	}
	setup, queries, _ := strings.Cut(string(file), "-- queries\n")
	if !pgtest.HasICU(t) {
		setup = strings.Replace(setup, "provider = icu, locale = 'und-u-ks-level2', deterministic = false", "locale = 'C'", 1)
	}
	d := quietDesk(t, setup)
	check := func(sql string) {
		frame := d.run(sql)
		for _, strategy := range []provenance.Strategy{provenance.Auto, provenance.Minimized, provenance.Naive, provenance.Hybrid, provenance.Eager} {
			var err error
			if strategy == provenance.Hybrid || strategy == provenance.Eager {
				_, err = d.Materialize(t.Context(), provenance.Materialize{Frame: frame, AllKeys: true, Eager: strategy == provenance.Eager})
			}
			var answer *provenance.Answer
			if err == nil {
				answer, err = d.Trace(t.Context(), firstRow(frame, strategy))
			}
			if err != nil {
				t.Errorf("%s\nunder %s: %v", sql, strategy, err)
				return
			}
			for _, table := range answer.Tables {
				if table.Count != 1 || !strings.HasPrefix(rowsText(table.Rows), "1,") {
					t.Errorf("%s\nunder %s: got %.200s from\n%s", sql, strategy, answerText(answer), table.SQL)
					return
				}
			}
		}
	}
	major, _ := strconv.Atoi(d.value("SELECT current_setting('server_version_num')::int / 10000"))
	for line := range strings.SplitSeq(strings.TrimSpace(queries), "\n") {
		sql, need, _ := strings.Cut(line, " -- needs ")
		if since, _ := strconv.Atoi(need); since > major || need == "ICU" && !pgtest.HasICU(t) {
			t.Logf("this server cannot run %s", line)
			continue
		}
		check(sql)
		// A view cannot have repeated column names or anonymous records.
		if _, err := d.try("CREATE VIEW v AS " + sql); err == nil {
			check("SELECT * FROM v")
			d.run("DROP VIEW v")
		}
	}
}
