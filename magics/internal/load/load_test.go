package load

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

func TestTypes(t *testing.T) {
	db := connect(t)
	// Each case is one column of a file with semicolons, its values parted by |.
	for values, want := range map[string]string{
		"1|-2|NA|":                       "integer|1|-2|∅|∅",
		"2147483648":                     "bigint|2147483648",
		"9223372036854775808":            "numeric|9223372036854775808",
		"0.1234567890123456789012|.5|2":  "numeric|0.1234567890123456789012|0.5|2",
		"1.5E-3|1e3|NaN":                 "numeric|0.0015|1000|NaN",
		"1.234|2,5":                      "numeric|1234|2.5",
		"1.234|2.5":                      "numeric|1.234|2.5",
		"0,125|1'000|5-":                 "numeric|0.125|1000|-5",
		"1,23,456.5":                     "numeric|123456.5",
		"12,5%|7 %":                      "numeric|12.5|7",
		"$5|€5":                          "text|$5|€5",
		"1,5|2.5":                        "text|1,5|2.5",
		"12E3|14":                        "text|12E3|14",
		"7|007":                          "text|7|007",
		"+4930123456":                    "text|+4930123456",
		"10.0.0.1|1.2.10":                "text|10.0.0.1|1.2.10",
		"1.2.10":                         "text|1.2.10",
		`NA|DE|""|`:                      "text|NA|DE||∅",
		"t|f":                            "boolean|t|f",
		"f|f":                            "text|f|f",
		"TRUE|false":                     "boolean|t|f",
		"01.02.2026":                     "date|2026-02-01",
		"01/01/2026|2026/3/4":            "date|2026-01-01|2026-03-04",
		"31.12.68|01.01.69":              "date|2068-12-31|1969-01-01",
		"2024-02-29|2026-02-29":          "text|2024-02-29|2026-02-29",
		"13/01/2026|01/13/2026":          "text|13/01/2026|01/13/2026",
		"1/31/2026 12:05 AM|2026-02-01":  "timestamp without time zone|2026-01-31 00:05:00|2026-02-01 00:00:00",
		"2026-01-31T10:00:00.25+01:00":   "timestamp with time zone|2026-01-31 09:00:00.25+00",
		"2026-01-31 10:00Z|2026-01-31":   "text|2026-01-31 10:00Z|2026-01-31",
		"2026-01-31 10:00:00.1234567891": "text|2026-01-31 10:00:00.1234567891",
		"9:05|1:00:30 pm":                "time without time zone|09:05:00|13:00:30",
		"|":                              "text|∅|∅",
	} {
		t.Run(values, func(t *testing.T) {
			if _, err := db.load(t, "k;v\nx;"+strings.ReplaceAll(values, "|", "\nx;"), Request{Mode: Replace}); err != nil {
				t.Fatal(err)
			}
			got := db.query(t, "SELECT pg_typeof(v) FROM t LIMIT 1") + "\n" + db.query(t, "SELECT v FROM t")
			if got = strings.ReplaceAll(got, "\n", "|"); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestOptionsAndLayouts(t *testing.T) {
	db := connect(t)
	for _, c := range []struct {
		content string
		request Request
		want    string
	}{
		{"d\n01/02/2026", Request{Values: infer.Options{Order: infer.DayFirst}}, "d date\n2026-02-01"},
		{"d\n01/02/2026", Request{Values: infer.Options{Order: infer.MonthFirst}}, "d date\n2026-01-02"},
		{"d\n26/02/01", Request{Values: infer.Options{Order: infer.YearFirst}}, "d date\n2026-02-01"},
		{"d,e\n01/02/2026,01/13/2026", Request{}, "d date, e date\n2026-01-02|2026-01-13"},
		{"d,e\n01.02.2026,01.13.2026", Request{}, "d date, e date\n2026-01-02|2026-01-13"},
		{"d\n01/02/2026", Request{Text: []string{"D"}}, "d text\n01/02/2026"},
		{"a;b\n1.234;x", Request{Values: infer.Options{Decimal: ','}}, "a integer, b text\n1234|x"},
		{"a;b\n1.234;2,5", Request{}, "a integer, b numeric\n1234|2.5"},
		{"a,b\n1.234,\"1,234\"", Request{}, "a numeric, b integer\n1.234|1234"},
		{"a\n1,5\n2,25\n", Request{}, "a numeric\n1.5\n2.25"},
		{"a,b\n1,?\n?,NA", Request{Values: infer.Options{Null: new("?")}}, "a integer, b text\n1|∅\n∅|NA"},
		{"1,x\n2,y", Request{Layout: records.Options{HeaderLine: records.NoHeader}}, "column_1 integer, column_2 text\n1|x\n2|y"},
		{"p,q\na,b\n1,2", Request{Layout: records.Options{HeaderLine: 2}}, "a integer, b integer\n1|2"},
		{"land,2025\nx,7", Request{}, "land text, c_2025 integer\nx|7"},
		{",v\n0,x", Request{}, "column_1 integer, v text\n0|x"},
		{"a,b", Request{}, "a text, b text\n"},
		{"a\tb\n\"Weird\" Al\t5\" disk", Request{}, "a text, b text\n\"Weird\" Al|5\" disk"},
		{"a,b\n1,x;y;z\n2,u;v;w", Request{}, "a integer, b text\n1|x;y;z\n2|u;v;w"},
		{"Order,Name,NAME,name_2,xmin,Growth %,a\");--\n,,,,,,x", Request{},
			"order_ text, name text, name_3 text, name_2 text, xmin_ text, growth_pct text, a text\n∅|∅|∅|∅|∅|∅|x"},
	} {
		t.Run(c.content, func(t *testing.T) { db.expectTable(t, c.content, c.request, c.want) })
	}
}

func TestRefusalsNameTheCauseAndChangeNothing(t *testing.T) {
	db := connect(t)
	db.query(t, "CREATE TABLE t (id int PRIMARY KEY, day date); INSERT INTO t VALUES (9, NULL)")
	before := db.dump(t)
	replace, appending := Request{Mode: Replace}, Request{Mode: Append}
	for _, transaction := range []string{"COMMIT", "BEGIN"} {
		db.query(t, transaction)
		for _, c := range []struct {
			content string
			request Request
			want    []string
		}{
			{"id\n1", Request{}, []string{"already exists", "replace"}},
			{"d\n01/02/2026\n03/04/2026", replace, []string{"01/02/2026", "line 2", "dates=dmy"}},
			{"a;b\nx;1.234", replace, []string{"1.234", "line 2", "decimal=comma"}},
			{"a,b\n\"x\ny\",2\n\n3,4,5\n4,5", replace, []string{"Line 5 has 3 value"}},
			{"a,b\n1,2,3", replace, []string{"Line 2 has 3 value"}},
			{"a,b\nx,y,z\nx,y,z", replace, []string{"Line 2 has 3 value"}},
			{"a,b\n1,2\n3,\"open\n5,6", replace, []string{"Line 3", "quoted"}},
			{"a,b\n1,some\x00thing", replace, []string{"Line 2", "NUL"}},
			{"a\nKöln\nGießen\nM\xfcnster", replace, []string{"Line 4", "encoding="}},
			{"1,x\n2,y", replace, []string{"header=none"}},
			{"{\"a\": 1}\n{\"a\": 2", replace, []string{"Line 2", "JSON"}},
			{"{\"a\": 1, \"a\": 2}", replace, []string{"Line 1", "repeated"}},
			{gzipped(cleanFile)[:60], replace, []string{"gzip"}},
			{"\xd0\xcf\x11\xe0", replace, []string{".xls"}},
			{"\n\n", replace, []string{"empty"}},
			{"Title\nid,x\n1,a\n\n1,b", Request{Mode: Replace, Key: []string{"ID"}}, []string{"line 5 of", "duplicate key"}},
			{"id,x\n1,a\n,b", Request{Mode: Replace, Key: []string{"id"}}, []string{"line 3 of", "null"}},
			{"id\n1", Request{Mode: Replace, Key: []string{"di"}}, []string{"di", "id"}},
			{"line\n1", Request{Mode: Replace, Line: "line"}, []string{"already has"}},
			{"id,other\n1,2", appending, []string{"other", "day"}},
			{"id,day\n1,\n\nseven,", appending, []string{"line 4 of", "seven"}},
			{"id,day\n1,31.01.2026\n2,soon", appending, []string{"Line 3", "soon"}},
		} {
			t.Run(transaction+" "+c.want[0], func(t *testing.T) {
				_, err := db.load(t, c.content, c.request)
				if expectError(t, err, c.want...); db.dump(t) != before {
					t.Errorf("the table changed to\n%s", db.dump(t))
				}
			})
		}
	}
}

func TestAppendFollowsTheTable(t *testing.T) {
	db := connect(t)
	db.query(t, `CREATE TABLE t (id serial, "Unit Price" numeric, code text, day date); SET DateStyle = 'ISO, MDY'`)
	db.expectTable(t, "Day;Code;unit price\n01.02.2026;1.234;1.234,5", Request{Mode: Append},
		"id integer, \"Unit Price\" numeric, code text, day date\n1|1234.5|1.234|2026-02-01")
}

func TestTableIsNamedAfterTheFileAndCancellingLeavesNone(t *testing.T) {
	db := connect(t)
	path := filepath.Join(t.TempDir(), "2026 Sales.csv.gz")
	if err := os.WriteFile(path, []byte(gzipped("n\n"+strings.Repeat("1\n", 500_000))), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, stopAt := range []string{"Choosing types", "Loading"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := db.run(ctx, Request{Path: path, Progress: func(stage string, _ int64, _ float64) {
			if stage == stopAt {
				cancel()
			}
		}})
		if cancel(); err == nil || db.query(t, "SELECT to_regclass('t_2026_sales')") != "∅" {
			t.Errorf("cancelled at %s: got %v, or the table is there", stopAt, err)
		}
	}
	result, err := db.run(t.Context(), Request{Path: path})
	if err != nil || result.Table != "t_2026_sales" || db.query(t, "SELECT count(*) FROM t_2026_sales") != "500000" {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAssumptionsAreReported(t *testing.T) {
	db := connect(t)
	for content, want := range map[string]string{
		"a,b\n1,x\n2,y":                  "",
		"Title\na,b\n1,x":                "Took line 2 as the header",
		"a,b\n1,x\na,b\n2,y":             "repeat the header",
		"a,b\n1,x\nabout 2,y":            `"about 2" on line 3 does not fit among numbers`,
		"a,b\nkg,x\n2,y":                 `"kg" on line 2 does not fit among numbers`,
		"a,b\n1,x\n#DIV/0!,y":            "line 3, as NULL",
		"a,b\n$1,x":                      "dropped the sign $",
		"a;b\n1.234;2,5":                 "read 1.234 on line 2 as 1234",
		"a,b\n31.01.26,x":                "two-digit years",
		"a,b\nNorth,1\nSouth,2\nTotal,3": "count them twice",
	} {
		result, err := db.load(t, content, Request{Mode: Replace})
		if err != nil {
			t.Fatal(err)
		}
		if notes := strings.Join(result.Notes, "\n"); !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%q: got the notes %q, want %q", content, notes, want)
		}
	}
}
