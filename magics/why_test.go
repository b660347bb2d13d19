package magics

import (
	"strings"
	"testing"
)

const bills = `
CREATE TABLE bill (id int PRIMARY KEY, land text, total numeric);
CREATE TABLE item (id int PRIMARY KEY, bill int, part int);
CREATE TABLE part (id int PRIMARY KEY, name text);
INSERT INTO bill VALUES (1, 'UK', 40.5), (2, 'UK', 12), (3, 'FR', 40.5), (4, 'FR', NULL), (5, 'FR', 30), (6, 'FR', 25);
INSERT INTO item VALUES (1, 1, 1), (2, 1, 2), (3, 2, 1), (4, 2, 2), (5, 2, 3), (6, 3, 1);
INSERT INTO part VALUES (1, 'nut'), (2, 'bolt'), (3, '<b>');
CREATE VIEW by_land AS SELECT land, sum(total) AS total FROM bill GROUP BY land;
CREATE TABLE loose_bill AS TABLE bill; CREATE TABLE loose_item AS TABLE item; CREATE TABLE loose_part AS TABLE part;
`

const billed = "SELECT sum(total) FROM bill JOIN item ON item.bill = bill.id JOIN part ON part.id = item.part;\n"

func TestWhySentences(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills)
	for code, want := range map[string]string{
		"SELECT string_agg(DISTINCT lower(land), '+' ORDER BY lower(land)) AS lands FROM bill;\n%why": "lands is fr+uk",
		"SELECT land, grouping(land) FROM bill GROUP BY land;\n%why rows=0":                           "grouping is 0, computed as GROUPING(land).",
		billed + "%why": "sum is 157.5, a sum of 6 values. 2 rows of bill are counted more than once, because each is joined to several rows of item. Counted once each, it is 93.0.",
		"SELECT sum(total) FROM loose_part p, loose_item i, loose_bill b WHERE i.bill = b.id AND p.id = i.part;\n%why": "joined to several rows of loose_item. Counted once each, it is 93.0.",
		"SELECT sum(total) FROM bill WHERE total > 20;\n%why":                                                          "sum is 136.0, a sum of 4 values. Nothing stands out: no row is counted twice, and no single row dominates.",
		"SELECT sum(total) FROM bill WHERE land = 'UK';\n%why":                                                         "bill(1) alone gives 40.5, which is 77% of it. Without that, it is 12.0.",
		"SELECT avg(total) FROM bill WHERE land = 'FR' AND id > 3;\n%why":                                              "avg is 27.5, an average of 2 values. 1 row is left out, because total is NULL.",
		"SELECT max(total) FROM bill;\n%why":                                                                           "max is 40.5, the largest of 5 values. It is the total of bill(1) and bill(3).",
		"SELECT count(*) FROM bill JOIN item ON item.bill = bill.id;\n%why":                                            "Each is a different row of item, and they go with 3 rows of bill.",
		"SELECT count(item.id) FROM bill LEFT JOIN item ON bill = bill.id WHERE bill.id = 5;\n%why":                    "count is 0, because the outer join found no row of item.",
		"SELECT sum(coalesce(part, 1)) FROM bill LEFT JOIN item ON bill = bill.id;\n%why":                              "Nothing stands out",
		"SELECT total * 2 AS twice FROM bill WHERE id = 2;\n%why":                                                      "twice is 24, computed as total * 2, where the total of bill(2) is 12.",
		"SELECT total - lag(total) OVER (ORDER BY land) AS d FROM by_land ORDER BY land;\n%why rows=1":                 "computed as total - lag(total) OVER (ORDER BY land), which is 52.5 - 95.5.",
		"SELECT sum(x) FROM unnest('{1,NaN,3}'::float8[]) x;\n%why":                                                    "x(NaN) stands out, with NaN. Without that, it is 4.",
		"SELECT sum(x) FROM unnest('{1,1e20,3}'::float8[]) x;\n%why":                                                   "Without that, it is 4.",
		"SELECT sum(x) FROM (VALUES (interval '9 days'), ('1 hour')) v (x);\n%why":                                     "Without that, it is 01:00:00.",
		"SELECT max(s) FROM (SELECT sum(total) s FROM bill JOIN item ON bill = bill.id GROUP BY land) v;\n%why":        "In v(UK), which is 117.0, 2 rows of bill are counted more than once",
	} {
		if summary := jsonAt(t, n.Must(code), "summary"); !strings.Contains(summary, want) {
			t.Errorf("%s\n got %s\nwant %s", code, summary, want)
		}
	}
}

func TestWhyUnfoldsTheFormula(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills)
	out := n.Must(`SELECT CASE WHEN v.total > 0 THEN b.total / v.total ELSE 1 / (b.id - 2) END + (SELECT min(part) FROM item WHERE bill = b.id) AS x
		FROM bill b JOIN by_land v USING (land) WHERE id = 2;` + "\n%why")
	out.Has("    b.total / v.total = 0.2285…   (the arm taken)\n      bill(2).total = 12\n      v.total = sum(total) = 52.5\n  min(part) = 1\n").Lacks("    1 / (")
	wantJSON(t, out, `[]`, "cells")
	wantJSON(t, out, `"min(part)"`, "aggregates", 1, "expression")
	n.Must("SELECT (1, total) = (SELECT 1, 12) AS same FROM bill WHERE id = 2;\n%why").Has("the total of bill(2) is 12")
	n.Must("SELECT count(*) FROM item GROUP BY id ORDER BY 1;\n%why rows=0").Has("more than one way")
	wantJSON(t, n.Must("SELECT max(x) FROM bill, LATERAL (VALUES (id), (total)) v (x) WHERE id = 2;\n%why"), `[{"column":"total","row":"bill(2)","value":"12"}]`, "cells")
}

func TestWhyFollowsWholeRowsThroughSetOperations(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills)
	for query, want := range map[string]string{
		"SELECT part FROM (SELECT bill, part FROM item EXCEPT SELECT 1, 2) v WHERE part = 2":                       `[{"column":"part","row":"item(4)","value":"2"}]`,
		"SELECT part FROM (SELECT bill, part FROM item EXCEPT ALL SELECT 1, 2) v ORDER BY 1 DESC OFFSET 1 LIMIT 1": `[{"column":"part","row":"item(4)","value":"2"}]`,
		"SELECT part FROM (SELECT bill, part FROM item INTERSECT SELECT 2, 2) v":                                   `[{"column":"part","row":"item(4)","value":"2"}]`,
		"SELECT part FROM (SELECT id, part FROM item INTERSECT ALL SELECT 4, 2) v":                                 `[{"column":"part","row":"item(4)","value":"2"}]`,
	} {
		wantJSON(t, n.Must(query+";\n%why").Has("item(4)").Lacks("item(2)"), want, "cells")
	}
}

func TestWhyKeepsGroupsApartWhoseKeyDependsOnRowOrder(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills)
	out := n.Must("SELECT min(1) FROM (SELECT string_agg('x', '') AS marks FROM item GROUP BY bill) v GROUP BY marks;\n%why rows=0")
	wantJSON(t, out.Has("more than one way"), `1`, "aggregates", 0, "input_count")
}

func TestWhyNamesAViewsHiddenGroupKeys(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills)
	for view, want := range map[string]string{
		"SELECT land, count(*) AS n FROM bill GROUP BY land, id":                     "v.land",
		"SELECT count(*) AS n FROM bill GROUP BY land, id":                           "v.land",
		"SELECT lower(land) AS place, count(*) AS n FROM bill GROUP BY 1, id":        "v.place",
		"SELECT count(*) AS n FROM bill GROUP BY lower(land), id":                    "lower(land) in v",
		"SELECT id AS land, count(*) AS n FROM bill GROUP BY bill.land, id":          "land in v",
		"SELECT count(*) AS n FROM bill GROUP BY GROUPING SETS ((land, id), (land))": "v.land",
	} {
		out := n.Must("SELECT sum(n) FROM (" + view + ") v;\n%why")
		wantJSON(t, out.Lacks("By v.id_rolled_up"), `"`+want+`"`, "aggregates", 0, "segments", 0, "column")
	}
	n.Must("SELECT lower(land) AS place, sum(count(*)) OVER () FROM bill GROUP BY 1;\n%why rows=0 by=place").Has(".place:")
}

func TestWhyComparesRows(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE click AS SELECT day, device, CASE WHEN i % 10 = 0 THEN 'y' ELSE 'x' END AS centre, 10 * (1 + day / 3) AS cents
		FROM generate_series(1, 3) day, unnest('{pc,phone}'::text[]) device, generate_series(1, 100) i WHERE NOT (day = 2 AND device = 'phone' AND i > 20);
		SELECT day, sum(cents) FROM click GROUP BY 1 ORDER BY 1`)
	out := n.Must("%why rows=1 vs=0").Has("sum is 1200, against 2000 in row 0. The largest difference is where click.device is phone: 200 against 1000.")
	wantJSON(t, out, `{"amount":"200","column":"click.device","difference":"-800","input_count":20,"other_amount":"1000","value":"phone"}`, "aggregates", 0, "segments", 0)
	n.Must("%why rows=2 vs=0").Has("No one segment explains it.")
	wantJSON(t, n.Must("%why rows=1 vs=0 by=centre"), `"-720"`, "aggregates", 0, "segments", 0, "difference")
}

func TestWhyReadsAViewsPeriodAsARange(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE day AS SELECT date '2023-12-30' + i AS d FROM generate_series(0, 400) i")
	for period, want := range map[string]string{"extract(year FROM d)": "366", "date_trunc('month', d)": "31"} {
		out := n.Must("SELECT p, count(*) FROM (SELECT " + period + " AS p FROM day) v GROUP BY 1 ORDER BY 1;\n%why rows=1").Has("day.d >= ")
		wantJSON(t, out, want, "aggregates", 0, "input_count")
	}
}

func TestWhyKeepsAndLimitsInputs(t *testing.T) {
	n := newNotebook(t)
	out := n.Must(bills + billed + "%why limit=1 as=counted by=name")
	wantJSON(t, out, `[{"rows":["bill(1)"],"times":2,"value":"40.5","without":"76.5"}]`, "aggregates", 0, "inputs")
	if html := out.HTML(); strings.Contains(html, "<b><") || !strings.Contains(html, "&lt;b&gt;") {
		t.Errorf("a segment's value should stay text:\n%s", html)
	}
	n.Must("SELECT count(*), sum(value * times) FROM counted").Rows("3,157.5")

	out = n.Must("CREATE AGGREGATE product (numeric) (sfunc = numeric_mul, stype = numeric); SELECT product(total) FROM bill WHERE id < 3;\n%why")
	wantJSON(t, out.Has("no telling how much"), `{"rows":["bill(2)"],"times":1,"value":"12","without":null}`, "aggregates", 0, "inputs", 1)
}

func TestWhyDoesNotTakeTheUsersOwnSumForTheBuiltInOne(t *testing.T) {
	out := newNotebook(t).Must(bills + `CREATE AGGREGATE public.sum (numeric) (sfunc = numeric_mul, stype = numeric);
		SET search_path = public, pg_catalog; SELECT sum(total) FROM bill WHERE id < 3;` + "\n%why")
	wantJSON(t, out, `false`, "aggregates", 0, "ranked")
}

func TestProvenancePointsToWhyWhereAJoinCanRepeat(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills + billed + "%provenance").Has("The join to item can make sum(total) count a row of bill more than once. To see whether it does, ask %why sum")
	for _, query := range []string{
		"SELECT sum(part) FROM bill JOIN item ON item.bill = bill.id JOIN part ON part.id = item.part",
		"SELECT sum(part) FROM bill LEFT JOIN item ON item.bill = bill.id",
		"SELECT sum(DISTINCT total), max(total), count(*) FROM bill JOIN item ON item.bill = bill.id",
		"SELECT sum(bill.total) FROM bill JOIN by_land USING (land)",
		"SELECT sum(total) FROM (TABLE bill UNION ALL TABLE loose_bill) AS both_bills",
		"SELECT item.id, sum(total) FROM bill JOIN item ON item.bill = bill.id GROUP BY 1",
	} {
		n.Must(query + ";\n%provenance rows=0").Lacks("%why")
	}
}

func TestWhyListsTheChoices(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills + "SELECT land, count(*) FROM bill JOIN item ON bill = bill.id GROUP BY 1")
	for line, want := range map[string]string{
		"%why":                     "numbered 0 to 1",
		"%why rows=all":            "explains one row, but 2 are selected",
		"%why total rows=0":        "Choose from: land, count.",
		"%why rows=0 vs=2":         "numbered 0 to 1",
		"%why rows=0 vs=0":         "is the one asked about",
		"%why rows=0 by=name":      "Choose from: bill.id, bill.land, bill.total, item.id",
		"%why rows=0 by=id":        "several columns. Choose from: bill.id, item.id.",
		"%why land rows=0 by=part": "no aggregate computes land",
		"%why rows=0 as=kept":      "count has none",
	} {
		n.Fails(line, "UsageError", want)
	}
	n.Fails("SELECT sum(total * random()) FROM bill;\n%why", "Unsupported", "random()")
}
