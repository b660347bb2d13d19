package provenance_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

// The running example of Mani, Singaraj and Liu.
const (
	paperTables = `CREATE TABLE customers (c_key text PRIMARY KEY, c_name text, c_address text);
		CREATE TABLE orders (o_key text PRIMARY KEY, c_key text, o_date text);
		CREATE TABLE lineitem (o_key text, linenum text, qty int, PRIMARY KEY (o_key, linenum));
		INSERT INTO customers VALUES ('c1', 'n1', 'a1');
		INSERT INTO orders VALUES ('o1', 'c1', 'd1'), ('o2', 'c1', 'd2');
		INSERT INTO lineitem VALUES ('o1', 'l1', 200), ('o1', 'l2', 150), ('o2', 'l1', 100), ('o2', 'l2', 160);
		CREATE VIEW q18_tmp AS SELECT o_key, sum(qty) AS t_sum_qty FROM lineitem GROUP BY o_key;`
	paperQuery = `SELECT c_name, c_key, o_key, o_date, sum(qty) AS tot_qty
		FROM customers NATURAL JOIN orders NATURAL JOIN lineitem NATURAL JOIN q18_tmp
		WHERE t_sum_qty > 300 GROUP BY c_name, c_key, o_key, o_date`
	paperAnswer = "customers[c1,n1,a1] orders[o1,c1,d1] lineitem[o1,l1,200 o1,l2,150] q18_tmp.lineitem[o1,l1,200 o1,l2,150]"
)

func joinsOf(answer *provenance.Answer) string {
	var joins []string
	for _, table := range answer.Tables {
		joins = append(joins, fmt.Sprintf("%d/%d", table.Joins, table.NaiveJoins))
	}
	return strings.Join(joins, " ")
}

func (d *desk) temporaryTables() string {
	return d.value("SELECT count(*) FROM pg_class WHERE relnamespace = pg_my_temp_schema() AND relkind = 'r'")
}

func TestThePapersExample(t *testing.T) {
	d := quietDesk(t, paperTables)
	frame := d.run(paperQuery)
	if got := joinsOf(d.expect(frame, paperAnswer, provenance.Minimized)); got != "1/4 1/4 1/4 2/5" {
		t.Errorf("minimized joins: %s", got)
	}
	rk := d.materialize(provenance.Materialize{Frame: frame, Preview: 5})
	if got := fmt.Sprint(rk.Keys, len(rk.Columns), rk.Count, len(rk.Preview), rk.Options[0].Benefit); got != "[q18_tmp.lineitem] 6 2 2 1.25" {
		t.Errorf("keys, columns, rows, preview and benefit: %s", got)
	}
	if got := joinsOf(d.expect(frame, paperAnswer, provenance.Auto, provenance.Hybrid)); got != "1/4 1/4 1/4 1/5" {
		t.Errorf("hybrid joins: %s", got)
	}
	if pview := d.materialize(provenance.Materialize{Frame: frame, Eager: true}); pview.Count != 4 {
		t.Errorf("PView has %d rows", pview.Count)
	}
	d.expect(frame, paperAnswer, provenance.Eager)
	if single := d.materialize(provenance.Materialize{Frame: d.run("SELECT qty > 120, count(*) FROM lineitem GROUP BY 1"), DryRun: true}); len(single.Keys) > 0 {
		t.Errorf("one table needs no key, but got %v", single.Keys)
	}
	if had, err := d.Release(t.Context(), frame); !had || err != nil || d.temporaryTables() != "0" {
		t.Errorf("released: %v, %v, with %s tables left", had, err, d.temporaryTables())
	}
}

func TestAFailedBuildKeepsTheEarlierOne(t *testing.T) {
	d := quietDesk(t, library)
	frame := d.run("SELECT count(*) FROM book JOIN sale ON book = id, shelf WHERE shelf.author = 3")
	d.materialize(provenance.Materialize{Frame: frame, Keys: []string{}})
	for words, request := range map[string]provenance.Materialize{
		"Did you mean book?": {Keys: []string{"bok"}},
		"sale has no key":    {Keys: []string{"sale"}},
		"is a view":          {Keys: []string{"shelf"}},
		"already exists":     {Into: "Author"},
		"does not name":      {Into: "x; DROP TABLE book"},
		"no cost model":      {Model: "best"},
	} {
		request.Frame = frame
		_, err := d.Materialize(t.Context(), request)
		d.refused(err, provenance.UsageError, words)
	}
	for _, request := range []provenance.Materialize{{Frame: frame, AllKeys: true, MaxRows: 1}, {Frame: frame, Eager: true, MaxRows: 2}} {
		_, err := d.Materialize(t.Context(), request)
		d.refused(err, provenance.LimitExceeded, "max_rows")
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if _, err := d.Materialize(ctx, provenance.Materialize{Frame: frame, Progress: func(stage string) {
		if strings.HasPrefix(stage, "Indexing") {
			interrupt()
		}
	}}); err == nil {
		t.Error("an interrupted build succeeded")
	}
	if tables := d.temporaryTables(); tables != "1" {
		t.Errorf("%s temporary tables are left", tables)
	}
	d.expect(frame, "book[10,1,5 12,2,8] sale[10,east 10,east 12,west] shelf.book[13,3,9]", provenance.Hybrid, provenance.Auto)
	if within := d.materialize(provenance.Materialize{Frame: frame, MaxRows: 1}); within.Count != 1 {
		t.Errorf("keys=auto stored %d rows", within.Count)
	}
}

func TestIntoKeepsTheTable(t *testing.T) {
	d := quietDesk(t, library)
	frame := d.run("SELECT land FROM author ORDER BY land DESC LIMIT 1")
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true, Into: `"My RK"`})
	d.expect(frame, "author[1,Austen,UK 2,Eliot,UK]", provenance.Hybrid)
	if _, err := d.Release(t.Context(), frame); err != nil || connectDesk(t, d.url).value(`TABLE "My RK"`) != "UK,1 UK,2" {
		t.Errorf("the table was not kept whole: %v", err)
	}
}

func TestLargeAndEmptyFramesMaterialize(t *testing.T) {
	d := quietDesk(t, `CREATE TABLE item (id int PRIMARY KEY, lot int, note json);
		INSERT INTO item SELECT n, nullif(n / 2, 7), to_json(E'\t\\' || n / 2) FROM generate_series(0, 5999) n`)
	for _, sql := range []string{"SELECT lot, note FROM item ORDER BY id", "SELECT lot, count(*) FROM item GROUP BY lot ORDER BY lot"} {
		frame := d.run(sql)
		for strategy, eager := range map[provenance.Strategy]bool{provenance.Hybrid: false, provenance.Eager: true} {
			d.materialize(provenance.Materialize{Frame: frame, AllKeys: true, DryRun: true})
			if built := d.materialize(provenance.Materialize{Frame: frame, AllKeys: !eager, Eager: eager}); built.Count != 6000 {
				t.Errorf("%s: %d rows are stored", sql, built.Count)
			}
			d.expect(frame, `item[0,0,"\t\\0" 1,0,"\t\\0"]`, strategy, provenance.Auto)
		}
	}
	if empty := d.materialize(provenance.Materialize{Frame: d.run("SELECT lot FROM item WHERE id < 0"), AllKeys: true}); empty.Count != 0 {
		t.Errorf("an empty frame stores %d rows", empty.Count)
	}
	if tables := d.temporaryTables(); tables != "3" {
		t.Errorf("three frames have %s temporary tables", tables)
	}
}

func TestThePlannerModelFollowsTheQuestions(t *testing.T) {
	d := quietDesk(t, `CREATE TABLE big (id int PRIMARY KEY, lot int NOT NULL); CREATE TABLE lot (id int PRIMARY KEY);
		INSERT INTO big SELECT n, n / 5 FROM generate_series(1, 50000) n; INSERT INTO lot SELECT generate_series(1, 20); ANALYZE`)
	frame := d.run("SELECT lot.id, count(*) FROM lot JOIN big ON lot = lot.id GROUP BY 1")
	keys := func(model provenance.Model, lookups int) []string {
		return d.materialize(provenance.Materialize{Frame: frame, Model: model, Lookups: lookups, DryRun: true}).Keys
	}
	if paper, planner := keys(provenance.PaperModel, 0), keys(provenance.PlannerModel, 10); len(paper) > 0 || !slices.Equal(planner, []string{"big"}) {
		t.Errorf("one join that scans a large table: paper %v, planner %v", paper, planner)
	}
	for range 5 {
		d.ask(firstRow(frame, provenance.Auto, "lot"))
	}
	if planner := keys(provenance.PlannerModel, 10); len(planner) > 0 {
		t.Errorf("nobody asks about %v", planner)
	}
	d.materialize(provenance.Materialize{Frame: frame, Model: provenance.PlannerModel, AllKeys: true})
	if sql := d.ask(firstRow(frame, provenance.Auto, "big")).Tables[0].SQL; !strings.Contains(sql, "big.id = ANY") || d.temporaryTables() != "0" {
		t.Errorf("the kernel should keep the keys, and send them:\n%s", sql)
	}
}

func TestKeysThatFarExceedTheirEstimateAreGivenUp(t *testing.T) {
	d := openDesk(t, `CREATE TABLE item (id int PRIMARY KEY); INSERT INTO item SELECT generate_series(1, 20000); ANALYZE`)
	// The planner expects 100 rows on each side, but there are 1,000.
	frame := d.run("SELECT count(*) FROM item a, item b WHERE a.id % 20 = 0 AND b.id % 20 = 1 AND a.id <> b.id")
	built := d.materialize(provenance.Materialize{Frame: frame, MaxRows: 20_000})
	d.noted(built.Notes, "a smaller set was taken")
	if built.Count > 1000 {
		t.Errorf("RK has %d rows, with the keys %v", built.Count, built.Keys)
	}
	for _, table := range d.ask(firstRow(frame, provenance.Hybrid)).Tables {
		if table.Count != 1000 {
			t.Errorf("%s has %d rows", table.Occurrence, table.Count)
		}
	}
}

func TestIndependentKeysAreStoredOnce(t *testing.T) {
	d := openDesk(t, "CREATE TABLE score (id int PRIMARY KEY, points int); INSERT INTO score SELECT n, n FROM generate_series(1, 1000) n; ANALYZE")
	frame := d.run("SELECT id FROM score WHERE points > (SELECT avg(points) FROM score) ORDER BY id")
	for _, model := range []provenance.Model{provenance.PaperModel, provenance.PlannerModel} {
		if built := d.materialize(provenance.Materialize{Frame: frame, Model: model, AllKeys: true}); built.Count != 1500 {
			t.Errorf("model=%s stores %d rows", model, built.Count)
		}
		if tables := d.ask(firstRow(frame, provenance.Hybrid)).Tables; tables[0].Count != 1 || tables[1].Count != 1000 {
			t.Errorf("model=%s finds %d and %d rows", model, tables[0].Count, tables[1].Count)
		}
		_, err := d.Materialize(t.Context(), provenance.Materialize{Frame: frame, Model: model, AllKeys: true, MaxRows: 1499})
		d.refused(err, provenance.LimitExceeded, "max_rows")
	}
}

func TestMaxRowsStopsJoinsBelowASort(t *testing.T) {
	d := openDesk(t, `CREATE TABLE reading (id int PRIMARY KEY, lot int); INSERT INTO reading SELECT n, 1 FROM generate_series(1, 3000) n; ANALYZE;
		CREATE VIEW total AS SELECT lot, count(*) FROM reading GROUP BY lot;
		CREATE VIEW triple AS SELECT lot, a.count + b.count + c.count AS n FROM total a JOIN total b USING (lot) JOIN total c USING (lot)`)
	d.run("SET temp_file_limit = '300MB'")
	frame := d.run("SELECT x.n + y.n FROM triple x JOIN triple y USING (lot)")
	for _, eager := range []bool{false, true} {
		_, err := d.Materialize(t.Context(), provenance.Materialize{Frame: frame, AllKeys: !eager, Eager: eager, MaxRows: 1000})
		d.refused(err, provenance.LimitExceeded, "max_rows")
	}
}

func TestAShownCountBeatsRK(t *testing.T) {
	d := quietDesk(t, "CREATE TABLE big (id int PRIMARY KEY, pad text); INSERT INTO big SELECT n, repeat('x', 500) FROM generate_series(1, 8000) n; ANALYZE")
	frame := d.run("SELECT count(*) FROM big WHERE id > 1")
	if keys := d.materialize(provenance.Materialize{Frame: frame, Model: provenance.PlannerModel, Lookups: 1000, DryRun: true}).Keys; len(keys) > 0 {
		t.Errorf("the keys %v are stored for nothing", keys)
	}
	d.materialize(provenance.Materialize{Frame: frame, AllKeys: true})
	question := firstRow(frame, provenance.Auto)
	question.Limit = 5
	if answer := d.ask(question); answer.Tables[0].Count != 7999 || strings.Contains(answer.RanSQL, "count(") {
		t.Errorf("auto finds %d rows with\n%s", answer.Tables[0].Count, answer.RanSQL)
	}
}
