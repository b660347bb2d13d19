package magics

import (
	"encoding/json"
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

var buttonArguments = regexp.MustCompile(`data-commandlinker-args='([^']*)'`)

// clicks lists what the buttons of an output would run.
func clicks(t *testing.T, output *kerneltest.Output) (commands []string) {
	t.Helper()
	for _, match := range buttonArguments.FindAllStringSubmatch(output.HTML(), -1) {
		var link struct{ Args struct{ Text string } }
		if err := json.Unmarshal([]byte(html.UnescapeString(match[1])), &link); err != nil {
			t.Fatal(err)
		}
		commands = append(commands, link.Args.Text)
	}
	return commands
}

func TestAClickOnARowAsksForThatRow(t *testing.T) {
	n := paperNotebook(t)
	n.Must("%%frame \"it's <b> \"\"x\"\"\"\nSELECT o_key FROM orders ORDER BY 1")
	commands := clicks(t, n.Must("SELECT 1 WHERE false;\n%show \"it's <b> \"\"x\"\"\" rows=1"))
	if len(commands) != 1 {
		t.Fatalf("got %q", commands)
	}
	n.Must(commands[0]).Rows("o2,c1,d2")
	for _, untraceable := range []string{"SHOW work_mem", "UPDATE orders SET o_date = 'd' RETURNING *"} {
		if commands := clicks(t, n.Must(untraceable)); commands != nil {
			t.Errorf("%s has the buttons %q", untraceable, commands)
		}
	}
}

func TestAClickOnAValueAsksWhy(t *testing.T) {
	n := paperNotebook(t)
	commands := clicks(t, n.Must(`SELECT o_key, sum(qty) AS "a=b, ""C"" [", max(qty), max(-qty), min(qty) AS U&"line\000Abreak", count(*) AS "{{x}}"
		FROM lineitem WHERE o_key = 'o1' GROUP BY 1`))
	if len(commands) != 2 {
		t.Fatalf("only the row and the sum can be named safely, but got %q", commands)
	}
	n.Must(commands[1]).Has(" is 350")
}

func TestWhichColumnsAnAggregateComputes(t *testing.T) {
	n := paperNotebook(t)
	n.Must(`CREATE VIEW outer_view AS SELECT o_key, t_sum_qty * 2 AS twice, sum(1) OVER () AS running, rank() OVER () AS place FROM q18_tmp;
		%%frame totals
		` + eachOrder)
	for sql, want := range map[string]string{
		"TABLE orders": "[]",
		"SELECT upper(o_key), round(avg(qty), 1), count(*), rank() OVER (ORDER BY sum(qty)) FROM lineitem GROUP BY 1": "[1 2]",
		"SELECT *, (SELECT max(qty) FROM lineitem) AS most, EXISTS (SELECT count(*)) FROM orders":                     "[3]",
		"WITH t(k, n) AS (" + eachOrder + ") SELECT k, n + 1 FROM t UNION ALL SELECT 'x', 1":                          "[1]",
		"SELECT o.o_key AS total, t.total AS other FROM orders o JOIN totals t USING (o_key)":                         "[1]",
		"SELECT * FROM public.outer_view":                   "[1 2]",
		"SELECT o_key, round(twice) FROM outer_view":        "[1]",
		"SELECT * FROM (SELECT sum(qty) FROM lineitem) sub": "[0]",
	} {
		frame, got := n.Kernel.Frames.Lookup(n.Must(sql).Result().Name), []int{}
		for i := range frame.Columns {
			if frame.Aggregated(i) {
				got = append(got, i)
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", sql, got, want)
		}
	}
}

func TestLookingForViewsFailsNoQuery(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE SCHEMA hidden; CREATE TABLE hidden.t (); CREATE TABLE t AS SELECT 1; GRANT SELECT ON t TO pg_monitor;
		REVOKE SELECT ON pg_class FROM PUBLIC; SET ROLE pg_monitor`)
	n.Must("TABLE public.t UNION TABLE t").Rows("1")
	n.Fails("TABLE hidden.t", "SQLError", "permission denied", "LINE 1")
	n.Fails("TABLE nowhere.t", "SQLError", "does not exist", "LINE 1")
}

func TestProvenanceOpensWithCountsAndPutsWhatWasReadFirst(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE invoice (note varchar(70), at timestamp(0) with time zone, total numeric, buyer int, id int PRIMARY KEY);
		CREATE TABLE buyer (name text, id int PRIMARY KEY); CREATE VIEW everything AS TABLE invoice;
		INSERT INTO buyer VALUES ('Ann', 1); INSERT INTO invoice SELECT 'x', NULL, 5, 1, generate_series(1, 12);
		SELECT sum(total) FROM everything i JOIN buyer b ON b.id = i.buyer;
		%config display_columns=4`)
	output := n.Must("%provenance").Has("\n  i.invoice: 12 rows\n  buyer (b): 1 row\n", "id | total | buyer | note\n", "id | name\n")
	if table := output.Result().Tables[0]; table.Columns[0].Type != "character varying(70)" || *table.Rows[0][0] != "x" {
		t.Errorf("the JSON is not in the table's own order: %+v", table)
	}
	unfolded := regexp.MustCompile(`(?s)<details.*?</details>`).ReplaceAllString(output.HTML(), "")
	for phrase, want := range map[string]int{"integer · key": 2, "varchar(70)": 1, "max-height": 1, "border-bottom:2px": 4, "strategy": 0, "join": 0} {
		if got := strings.Count(unfolded, phrase); got != want {
			t.Errorf("%q stands %d times outside the folded SQL, want %d", phrase, got, want)
		}
	}
	if markup := n.Must("TABLE invoice").HTML(); !strings.Contains(markup, ">timestamptz(0)<") {
		t.Errorf("got %s", markup)
	}
}
