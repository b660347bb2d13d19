package magics_test

import (
	"os"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

// loadCase is a file and the table that it means, as "a integer, b text = 1,x;2,y". Says is part of a note
// or, if there is no table, of the error. If it is empty, there must be no note.
type loadCase struct{ content, options, table, says string }

func expectLoads(t *testing.T, name string, cases map[string]loadCase) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("SET TimeZone = 'UTC'")
	infinite := notebook.Run("SELECT 'Infinity'::numeric").Failure == nil // from PostgreSQL 14 on
	for title, c := range cases {
		if !infinite && strings.Contains(c.table, "numeric") && strings.Contains(c.table, "Infinity") {
			c.table, c.says = "", "invalid input syntax for type numeric"
		}
		if err := os.WriteFile(name, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		output := notebook.Run("%load " + name + " table=pg_temp.t replace " + c.options)
		table, says := "", ""
		if output.Failure != nil {
			says = output.Failure.Value
		} else {
			var columns []string
			for _, column := range output.Result().Columns {
				columns = append(columns, column.Name+" "+column.Type)
			}
			table = strings.Join(columns, ", ") + " = " + notebook.Must("TABLE t").Result().String()
			says = strings.Join(output.Result().Notes, "\n")
		}
		if table != c.table || !strings.Contains(says, c.says) || c.says == "" && says != "" {
			t.Errorf("%s:\n got %q, %q\nwant %q, %q", title, table, says, c.table, c.says)
		}
	}
}

const (
	sales      = "id,name,amount\n1,a,5\n2,b,6\n"
	salesTable = "id integer, name text, amount integer = 1,a,5;2,b,6"
)

func TestLoadFindsTheHeader(t *testing.T) {
	expectLoads(t, "t.csv", map[string]loadCase{
		"wide preamble":               {"Account,Ada Stone,GBP\n\n" + sales, "", salesTable, "line 3 as the header"},
		"wide preamble with figures":  {"Account,12345,GBP\nFrom,2026-01-01,\n" + sales, "", salesTable, "line 3 as the header"},
		"wide preamble, no gap":       {"Account,Ada Stone,Pounds\n" + sales, "", "", "header=2"},
		"pairs above two columns":     {"Exported,2026-01-01\nBy,Ada\n\nid,n\n1,2", "", "id integer, n integer = 1,2", "line 4 as the header"},
		"labels above text":           {"Report:,Staff\n\nname,town\nAda,Leeds", "", "name text, town text = Ada,Leeds", "line 3 as the header"},
		"a gap below the header":      {"id,name,amount\n\n1,a,5\n2,b,6", "", salesTable, ""},
		"a gap above text":            {"a,b\n\nc,d\ne,f", "", "", "header=3"},
		"a preamble with a date":      {"Account,Ada,Period\nIBAN,DE12,2026-01-01\n\n" + sales, "", salesTable, "line 4 as the header"},
		"units above figures alone":   {"town,people\n,thousands\nLeeds,800", "", "town text, people integer = Leeds,800", "units"},
		"words in the first row":      {"a,b,c\nx,absent,absent\ny,1,2", "", "a text, b text, c text = x,absent,absent;y,1,2", "kept as text"},
		"as psql draws it":            {" id | name \n----+-----\n 1 | a\n(1 row)", "", "id integer, name text = 1,a", "line 2"},
		"years and no header":         {"Ada,1990\nBen,1985", "", "", "header=none"},
		"addresses and no header":     {"Ada,ada@example.org\nBen,ben@example.org", "", "", "header=none"},
		"two tables":                  {"total,of,sum\n2,x,11\n\n" + sales, "", "", "header=4"},
		"the first of two tables":     {sales + "\ntotal,of,sum\n2,x,11\n", "header=1 skip=5-", salesTable, ""},
		"comments as wide":            {"# one, two, three\n# it's \"odd, \"this\n" + sales, "", salesTable, "line 3 as the header"},
		"comments above text":         {"# made by, me\nname,town\nAda,Leeds", "", "name text, town text = Ada,Leeds", "line 2 as the header"},
		"a header that is a comment":  {"# made today\n# id,name,amount\n1,a,5\n2,b,6", "", salesTable, "line 2 as the header"},
		"a column called #":           {"#,name\n1,a", "", "column_1 integer, name text = 1,a", ""},
		"units":                       {"id,name,amount\n,,kg\n1,a,5\n2,b,6", "", salesTable, "line 2, which gives units"},
		"units in brackets":           {"t,v\n[s],(m/s)\n1,2", "", "t integer, v integer = 1,2", "units"},
		"unknown units":               {"id,name,amount\nserial,word,bushels\n1,a,5\n2,b,6", "", "", "skip=2"},
		"unknown units, skipped":      {"id,name,amount\nserial,word,bushels\n1,a,5\n2,b,6", "skip=2", salesTable, ""},
		"groups":                      {"Who,,What\n" + sales, "", salesTable, "line 2 as the header"},
		"groups that tell apart":      {",2025,,2026,\nshop,Q1,Q2,Q1,Q2\na,1,2,3,4", "", "shop text, c_2025_q1 integer, c_2025_q2 integer, c_2026_q1 integer, c_2026_q2 integer = a,1,2,3,4", "Joined lines 1 and 2"},
		"many rows that are short":    {"a,b,c,d\n1,x\n2,y\n3,z", "", "a integer, b text, c text, d text = 1,x,NULL,NULL;2,y,NULL,NULL;3,z,NULL,NULL", "line 2 and 2 more"},
		"row names":                   {"\"h\",\"w\"\n\"1\",170,60\n\"2\",180,80", "", "row_name integer, h integer, w integer = 1,170,60;2,180,80", "one heading too few"},
		"row names among spaces":      {"\"h\" \"w\"\n\"a b\" 170 60", "", "row_name text, h integer, w integer = a b,170,60", "one heading too few"},
		"row names beside one column": {"h\nada\t170\nben\t180", "", "row_name text, h integer = ada,170;ben,180", "one heading too few"},
		"a comma that is not quoted":  {"id,name\n1,Stone, Ada\n2,Marsh, Ben", "", "", "rownames"},
		"row names on request":        {"h,w\n1,170,60", "rownames", "row_name integer, h integer, w integer = 1,170,60", "one heading too few"},
		"one column":                  {"Full name\nStone, Ada\nMarsh, Ben", "", "", "delimiter=none"},
		"one column on request":       {"name\nStone, Ada\n\"Marsh, Ben\"", "delimiter=none", "name text = Stone, Ada;Marsh, Ben", ""},
		"one ragged column":           {"tags\na,b\nc\nd,e,f", "", "tags text = a,b;c;d,e,f", "one value"},
		"one column with one comma":   {"town\nA\nB\nC\nD\nE, F", "", "town text = A;B;C;D;E, F", "one value"},
		"one column of lists":         {"ids\n1,2,3\n4,5,6", "", "", "delimiter=none"},
		"one column of decimals":      {"n\n1.234\n2.345", "", "n numeric = 1.234;2.345", ""},
		"a title above text":          {"Our staff\nname,town\nAda,Leeds", "", "name text, town text = Ada,Leeds", "line 2 as the header"},
		"one row":                     {"2026-01-15,Shop,-7.80", "", "", "header=none"},
		"one row of words":            {"a,b", "", "a text, b text = ", "header=none"},
		"codes and no header":         {"01067,Dresden\n04109,Leipzig", "", "", "header=none"},
		"a margin":                    {",,,\n,id,name,amount\n,1,a,5\n,2,b,6", "", salesTable, ""},
	})
}

func TestLoadFindsTheRows(t *testing.T) {
	expectLoads(t, "t.csv", map[string]loadCase{
		"footer":                  {sales + "Source: office, 2026\nAll rights reserved", "", salesTable, "footer on line 4 and 1 more"},
		"padded footer":           {sales + ",,\nFigures are provisional,,\n", "", salesTable, "footer on line 5"},
		"psql's footer":           {sales + "(2 rows)", "", salesTable, "footer"},
		"footer below text":       {"name,n\nAda,1\nSource: office", "", "name text, n integer = Ada,1", "footer"},
		"footer below one column": {"n\n1\n2\nSource: office", "", "n integer = 1;2", "footer"},
		"footer, kept":            {sales + "The end", "skip=none", "id text, name text, amount integer = 1,a,5;2,b,6;The end,NULL,NULL", "line 4"},
		"a total below ids":       {sales + "Total,,11", "", salesTable, "footer"},
		"a sentence is a footer":  {"name,n\nAda,1\nAll figures in thousands", "", "name text, n integer = Ada,1", "footer"},
		"a footer as wide":        {"name,n\nAda,1\n\nGenerated on 2026-01-01, 10:00", "", "name text, n integer = Ada,1", "footer"},
		"a last row set off":      {"name,n\nAda,1\nBen,1\n\nRows,2", "", "name text, n integer = Ada,1;Ben,1;Rows,2", "line 5"},
		"a comment among words":   {"a,b\nx,y\n# checked by hand, twice\nu,v", "", "a text, b text = x,y;u,v", "comment on line 3"},
		"a name is no footer":     {"name,n\nAda,1\nBen Marsh", "", "name text, n integer = Ada,1;Ben Marsh,NULL", "cut off"},
		"cut off":                 {sales + "3", "", salesTable + ";3,NULL,NULL", "line 4. Check"},
		"a note among the rows":   {"id,n\n1,5\nsee below\n2,6", "", "id text, n integer = 1,5;see below,NULL;2,6", "line 3"},
		"comments among the rows": {"id,name,amount\n1,a,5\n# late, by, hand\n#3\n2,b,6", "", salesTable, "comment on line 3 and 1 more"},
		"colours are no comments": {"colour,n\n#ff0000,1\n# 2,2", "", "colour text, n integer = #ff0000,1;# 2,2", ""},
		"a fence":                 {"```csv\n" + sales + "```", "", salesTable, "line 2 as the header"},
		"an empty row":            {"a,b\n1,2\n,\n3,4", "", "a integer, b integer = 1,2;3,4", "line 3"},
		"an empty row, kept":      {"a,b\n1,2\n,\n", "skip=none", "a integer, b integer = 1,2;NULL,NULL", ""},
		"empty strings":           {"a,b\nx,y\n\"\",\"\"", "", "a text, b text = x,y;,", ""},
		"a gap in one column":     {"n\n1\n\n2\n", "", "n integer = 1;NULL;2", "line 3"},
		"notes beside":            {"id,name,amount,,Notes:\n1,a,5,,by Ada\n2,b,6,,\n,,,,and Ben", "", salesTable, "beside the table"},
		"a spacer column":         {"id,,q1\n1,,5\n2,,6", "", "id integer, q1 integer = 1,5;2,6", ""},
		"no heading":              {"id,n,\n1,5,late\n2,6,", "", "id integer, n integer, column_3 text = 1,5,late;2,6,NULL", "no heading"},
		"bad lines":               {sales, "skip=3-1", "", "skip= takes"},
	})
}

func TestLoadReadsQuotes(t *testing.T) {
	expectLoads(t, "t.csv", map[string]loadCase{
		"ditto marks":           {"a,b\nx,Leeds\ny,\"\nz,\"\n", "", "", "quote=none"},
		"ditto marks, kept":     {"a,b\nx,Leeds\ny,\"\nz,\"\n", "quote=none", `a text, b text = x,Leeds;y,";z,"`, ""},
		"ditto marks by a gap":  {"a\tb\tn\nx\t\"\t\ny\t\"\t7", "", "", "quote=none"},
		"stray quotes":          {"id\tname\n1\t\"Big\n2\tnail\n3\t5\"\n", "", "", "quote=none"},
		"one value after all":   {"id,t\n1,\"a\n2,b\"", "quote=double", "id integer, t text = 1,a\n2,b", ""},
		"an address":            {"id,t\n1,\"High St\nLeeds, UK\"", "", "id integer, t text = 1,High St\nLeeds, UK", "rows of their own"},
		"inches":                {"id,t\n1,5\" nail\n2,6\" nail", "", `id integer, t text = 1,5" nail;2,6" nail`, ""},
		"escaped quotes":        {`id,t` + "\n" + `1,"a \"b\", C:\temp\x"` + "\n" + `2,"c\\"`, "", `id integer, t text = 1,a "b", C:\temp\x;2,c\`, "escape=none"},
		"a late escaped quote":  {"t,n\n" + strings.Repeat("filler,1\n", 40_000) + `"a\"b",2`, "skip=2-40001", `t text, n integer = a"b,2`, "escape=none"},
		"an escaped delimiter":  {"id,t\n1,a\\,b\n2,c", "", "id integer, t text = 1,a,b;2,c", "escape=none"},
		"paths":                 {"t,n\n\"C:\\new\\\",1\nD:\\,2", "", `t text, n integer = C:\new\,1;D:\,2`, ""},
		"COPY's text":           {"id\tt\n1\ta\\tb\\\\\n2\t\\N", "", "id integer, t text = 1,a\tb\\;2,NULL", "escape=none"},
		"single quotes":         {"id,t\n1,'a, b'\n2,'it''s'", "", "id integer, t text = 1,a, b;2,it's", "quote=none"},
		"single quotes, all":    {"'id';'t'\n'1';'it\\'s'", "", "id integer, t text = 1,it's", "quote=none"},
		"apostrophes":           {"id,t\n1,'tis\n2,dogs'\n3,'a'\n4,b", "", "id integer, t text = 1,'tis;2,dogs';3,'a';4,b", ""},
		"wrapped codes":         {"a,b,c\n=\"12\",\"=\"\"007\"\"\",=\"x,y\"\n=\"\",1,z", "", "a text, b text, c text = 12,007,x,y;NULL,1,z", "verbatim"},
		"marked formulas":       {"a\n'=1+1\n''@x", "", "a text = =1+1;'@x", "verbatim"},
		"marks, kept":           {"a,b\n'=1+1,=\"1\"", "verbatim", `a text, b text = '=1+1,="1"`, ""},
		"text marked by quotes": {"n,\"zip\"\n1,\"80331\"", "", "n integer, zip text = 1,80331", ""},
	})
}

func TestLoadReadsValues(t *testing.T) {
	// column makes a file with commas whose second column has these values.
	column := func(values ...string) string { return "k,v\nx,\"" + strings.Join(values, "\"\nx,\"") + `"` }
	table := func(sqlType string, values ...string) string {
		return "k text, v " + sqlType + " = x," + strings.Join(values, ";x,")
	}
	asText := func(says string, values ...string) loadCase {
		return loadCase{column(values...), "", table("text", values...), says}
	}
	expectLoads(t, "t.csv", map[string]loadCase{
		"addresses":                asText("IP address", "10.100.200.250", "192.168.100.201"),
		"lists":                    asText("decimal=point", "101,102,103", "7", "204,305"),
		"lists of two digits":      asText("may be a list", "5,10,100"),
		"telephone numbers":        asText("may be a list", "555 123 456"),
		"two scales":               asText("two scales", "12%", "0.15"),
		"minutes or hours":         asText("", "45:30", "26:10"),
		"lists on request":         {column("101,102,103"), "decimal=point", table("integer", "101102103"), "101102103"},
		"grouped":                  {column("101,102,103", "1,200,000"), "", table("integer", "101102103", "1200000"), "101102103"},
		"pairs beside decimals":    {"a,b\n\"1,2\",2.5", "", "a text, b numeric = 1,2,2.5", "may be a list"},
		"a spreadsheet's days":     {"due_date,n\n46053,46053", "", "due_date integer, n integer = 46053,46053", "due_date: these numbers may be"},
		"pairs beside 1.250":       {"a,b\n\"1,2\",1.250", "", "", "decimal="},
		"year first or last":       {column("26/01/15", "26/02/20"), "", "", "dates=ymd"},
		"year first":               {column("26-01-15"), "dates=ymd", table("date", "2026-01-15"), "two-digit"},
		"year first with a name":   {column("26-Jan-15", "1 Feb 2026"), "dates=ymd", table("date", "2026-01-15", "2026-02-01"), "two-digit"},
		"versions beside decimals": {"a,b\n1.100.200,2.5", "", "a text, b numeric = 1.100.200,2.5", "a code"},
		"year first alone":         {column("99-01-15"), "", "", "dates=ymd"},
		"year last":                {column("15/01/26", "16/01/26"), "", table("date", "2026-01-15", "2026-01-16"), "is 2026-01-15"},
		"year first with dots":     {column("26.01.15", "26.02.20"), "", "", "dates=ymd"},
		"accounting":               {column("1,50 €", " - € "), "", table("numeric", "1.50", "0"), "as 0"},
		"NaN among numbers":        {column("1", "NaN"), "", table("numeric", "1", "NaN"), "null=NaN"},
		"NaN among dates":          {column("nan", "2026-01-31", "infinity"), "", table("date", "NULL", "2026-01-31", "infinity"), "as NULL"},
		"lengths of time":          {column("26:00:00", "-1 days +22:00:00", "1 day, 2:00:00"), "", table("interval", "26:00:00", "-1 days +22:00:00", "1 day 02:00:00"), ""},
	})
}

func TestLoadReadsJSON(t *testing.T) {
	const rows, table = `[{"a": 1}, {"a": 2, "b": "x"}]`, "a integer, b text = 1,NULL;2,x"
	expectLoads(t, "t.json", map[string]loadCase{
		"an array":           {rows, "", table, ""},
		"with lines":         {"// today\r\n[\r\n {\r\n \"a\": 1\r\n },\r\n {\"a\": 2},\r\n]", "line=line", "a integer, line bigint = 1,3;2,6", ""},
		"indented":           {"{\n\"a\": 1\n}\n{\n\"a\": 2, \"b\": \"x\"\n}", "", table, ""},
		"under a key":        {`{"next": null, "meta": {"s": "]"}, "data": ` + rows + `, "ids": [1]}`, "", table, `key "data"`},
		"under two keys":     {`{"x": ` + rows + `, "y": [{}]}`, "", "", "part="},
		"a chosen key":       {`{"x": ` + rows + `, "y": [{}]}`, "part=x", table, ""},
		"one object":         {`{"x": [{}]}`, "part=none", "x jsonb = [{}]", ""},
		"arrays":             {`[["a", "b"], [1, null], [2, "x"]]`, "", table, ""},
		"numbers in strings": {`[{"n": "1.5"}]`, "", "n text = 1.5", "::numeric"},
		"values":             {`[1, 2.5]`, "", "value numeric = 1;2.5", ""},
		"NaN": {`[{"n": NaN, "s": NaN, "l": [NaN, "NaN"]}, {"n": -Infinity, "s": "x", "l": null}]`, "",
			`n numeric, s text, l jsonb = NaN,NULL,["NaN", "NaN"];-Infinity,x,NULL`, "s: read NaN"},
		"NaN among numbers": {`[{"n": NaN}, {"n": 1.5}]`, "", "n numeric = NaN;1.5", "null=NaN"},
		"cut off":           {"[\n{\"a\": 1},\n{\"a\": 2}", "", "", "the file ends"},
		"a bad value":       {"[\n{\"a\": 01}]", "", "", "Line 2 is not valid JSON"},
		"Python's quotes":   {"[{'a': 1}]", "", "", "double quotes"},
		"no rows":           {"[]", "", "", "empty"},
	})
}
