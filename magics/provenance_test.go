package magics

import (
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

const (
	firstOrder = "o1,l1,200;o1,l2,150"
	q18        = `SELECT c_name, c_key, o_key, o_date, sum(qty) AS tot_qty FROM customers NATURAL JOIN orders NATURAL JOIN lineitem NATURAL JOIN q18_tmp
		WHERE t_sum_qty > 300 GROUP BY c_name, c_key, o_key, o_date`
	eachOrder = "SELECT o_key, sum(qty) AS total FROM lineitem GROUP BY o_key ORDER BY o_key"
)

func paperNotebook(t *testing.T) *kerneltest.Notebook {
	n := newNotebook(t)
	n.Must("%sample paper")
	return n
}

func TestProvenanceOfThePapersExample(t *testing.T) {
	n := paperNotebook(t)
	n.Must(q18)
	output := n.Must("%provenance Customers rows=[0] strategy=minimized").Rows("c1,n1,a1").Has("Provenance of row 0 of _3", "public.customers", "1 join (naive: ")
	if !strings.Contains(output.HTML(), "<details") {
		t.Error("the SQL is not folded")
	}
	n.Must(output.Result().Tables[0].SQL).Rows("c1,n1,a1")
	n.Must("%provenance frame=_3").Rows("c1,n1,a1", "o1,c1,d1", firstOrder, firstOrder)
	n.Must("%provenance customers, Q18_tmp frame=_3").Rows("c1,n1,a1", "o1,350")
	n.Fails("%provenance Custmers frame=_3", "UsageError", "customers")
}

func TestProvenanceSelection(t *testing.T) {
	n := paperNotebook(t)
	n.Must(eachOrder)
	n.Fails("%provenance", "UsageError", "numbered 0 to 1")
	n.Must("%provenance rows=[0, -2]").Rows(firstOrder).Has("row 0 of")
	n.Must(`%provenance where="total > 300"`).Rows(firstOrder)
	n.Must(`%show where="o_key = 'o2'"`).Rows("o2,260").Has("1 | o2")
	n.Fails(`%provenance rows=1 where="total > 300"`, "UsageError", "No selected row")
	n.Fails(`%provenance where="totl > 300"`, "UsageError", "totl")
	if table := n.Must("%provenance rows=all limit=1").Has("first 1 of 4 rows").Result().Tables[0]; table.Count != 4 || len(table.Rows) != 1 {
		t.Errorf("got %+v", table)
	}
	n.Must("%provenance rows=all limit=0").Rows("").Has("0 of 4 rows")
	n.Fails("SELECT * FROM orders WHERE false;\n%provenance", "UsageError", "no rows")
}

func TestAnswerKeptAsAFrame(t *testing.T) {
	n := paperNotebook(t)
	n.Fails("TABLE r18;\n%provenance lineitem as=items", "UsageError", "q18_tmp.lineitem")
	n.Must("%provenance q18_tmp.lineitem limit=1 as=items\n%show items").Rows(firstOrder)
	n.Must("%show").Rows("n1,c1,o1,d1,350")
	n.Must("SELECT sum(qty) FROM items").Rows("350")
	n.Must("%drop items\n%provenance").Rows(firstOrder)
}

func TestFramesWorkInSQLAndOutliveTheConnection(t *testing.T) {
	n := paperNotebook(t)
	n.Must("%%frame totals\n" + eachOrder)
	n.Must("COPY (SELECT total FROM totals) TO STDOUT").Has("350\n260\n")
	n.Fails("SELECT 1,\n  totl FROM totals", "SQLError", "LINE 2:   totl FROM totals\n          ^")
	n.Must("SELECT max(total) FROM totals WHERE o_key = 'o1'")
	n.Fails("SELECT pg_terminate_backend(pg_backend_pid()), pg_sleep(9)", "ConnectionError")
	n.Must("%provenance lineitem").Rows(firstOrder)
}

func TestQuestionsLeaveTheUsersTransactionUsable(t *testing.T) {
	n := paperNotebook(t)
	n.Must("BEGIN; INSERT INTO customers VALUES ('c2'); " + eachOrder)
	n.Fails(`%provenance where="1/0 = 1"`, "SQLError", "transaction is open")
	n.Must("%provenance rows=0").Rows(firstOrder)
	n.Must("COMMIT; SELECT count(*) FROM customers").Rows("2")
}

func TestAwkwardValuesAndNamesStayText(t *testing.T) {
	n := newNotebook(t)
	n.Must(`CREATE TABLE "<i>T" ("k""ey" text PRIMARY KEY); INSERT INTO "<i>T" VALUES ('<img>''\'), ('other')`)
	for _, conforming := range []string{"on", "off"} {
		output := n.Must("SET standard_conforming_strings = " + conforming + `; SELECT * FROM "<i>T" ORDER BY 1;` + "\n" + `%provenance "<i>T" rows=0`).Rows(`<img>'\`)
		if html := output.HTML(); strings.Contains(html, "<img") || strings.Contains(html, "<i>T") {
			t.Errorf("got %s", html)
		}
	}
}

func TestAnswerPastFrameStorageIsRefused(t *testing.T) {
	n := newNotebook(t)
	n.Must("%config frame_storage=100kB\nCREATE TABLE t AS SELECT generate_series(1, 100000) AS a; SELECT count(*) FROM t")
	n.Fails("%provenance limit=all", "LimitExceeded", "frame_storage")
	n.Must("%provenance").Has("of 100,000 rows")
}
