package magics

import (
	"encoding/base64"
	"encoding/xml"
	"regexp"
	"strings"
	"testing"
)

func TestExplainFollowsThePapersExample(t *testing.T) {
	n := newNotebook(t)
	n.Must("%sample paper\n" + q18)
	n.Must("%explain Customers").Has(
		"q18_tmp(o_key, sum(qty) as t_sum_qty) :-\n    lineitem(o_key, linenum, qty)\n",
		"R(c_name, c_key, o_key, o_date, sum(qty) as tot_qty) :-\n    customers(c_key, c_name, …),\n    orders(o_key, c_key, o_date),",
		"customers · 1 join (naive: 4)", "customers (start), orders (dropped), lineitem (dropped), q18_tmp (dropped)",
		"Drop orders: it meets what is kept only in c_key, which the selection gives.",
		"Drop lineitem: it shares no column with what is kept.", "the primary key customers_pkey",
	).Lacks("Keep ")
	n.Must("%explain q18_tmp.lineitem").Has("In the rule q18_tmp", "only t_sum_qty, which the key of q18_tmp fixes")
	n.Must("%explain q18_tmp.lineitem strategy=auto").Has("nothing of this one is read")
	n.Must("%explain orders strategy=naive").Has("the naive strategy drops nothing").Lacks("dropped")
	n.Must("%explain").Has("Keeps orders; drops customers, lineitem, q18_tmp")
	n.Fails("%explain custmers", "UsageError", "Did you mean customers?")
	n.Fails("%explain strategy=hybrid", "UsageError", "needs %materialize")
	n.Must("%config output_size=1kB\n%explain").Has("tables fit in this output")
}

func TestExplainShowsThePrintedTheoremsMistake(t *testing.T) {
	n := newNotebook(t)
	n.Must("%sample paper\nINSERT INTO customers VALUES ('c2', 'n2', 'a2'); SELECT o_key FROM customers NATURAL JOIN orders ORDER BY 1")
	n.Must("%explain customers rows=0").Has("Keep orders: it shares c_key with customers, and nothing so far fixes c_key.")
	printed := n.Must("%explain customers rows=0 theorem=printed").Has("unsound", "orders_pkey, though its table is dropped", "differs from the corrected plan")
	n.Must("%provenance customers rows=0 strategy=minimized").Rows("c1,n1,a1")
	n.Fails("%provenance customers rows=0 theorem=printed", "UsageError")
	n.Fails("%explain rows=0 theorem=printed strategy=auto", "UsageError", "minimized")
	n.Must(printed.Result().Tables[0].SQL).Rows("c1,n1,a1;c2,n2,a2")
}

func TestExplainGivesTheReasonForEachConstruct(t *testing.T) {
	n := newNotebook(t)
	n.Must(`%sample university
CREATE UNIQUE INDEX one_title ON courses (title);
CREATE VIEW busy AS SELECT student_id FROM students s WHERE EXISTS (SELECT FROM enrolments e WHERE e.student_id = s.student_id)`)
	for query, phrases := range map[string][]string{
		"SELECT count(*) FROM students t, courses":                                                  {"Join the whole rule: an aggregate with no GROUP BY"},
		"SELECT name FROM students t, courses UNION SELECT 'x' ORDER BY 1":                          {"branch1 union branch2", "the other branch of the union"},
		"SELECT year FROM students t GROUP BY ROLLUP (year)":                                        {"group by the sets (year), ()", "a grouping set"},
		"SELECT count(*) FROM students t GROUP BY year":                                             {"First compute R again, to find the selected groups"},
		"SELECT title FROM courses t JOIN departments USING (dept)":                                 {"the unique index one_title", "dept, which the key of t fixes"},
		"SELECT credits FROM courses t JOIN departments d ON d.dept = t.dept AND d.dept = 'CS'":     {"∅ → dept", "which is set to 'CS'"},
		"SELECT t.name FROM students t JOIN students u ON t.year < u.year":                          {"Keep u: the condition t.year < u.year ties it to t"},
		"SELECT name FROM students t LEFT JOIN departments d ON dept = major":                       {"left join [departments as d(dept, …), dept = major]", "a left join removes no row"},
		"SELECT dept FROM departments WHERE NOT EXISTS (SELECT FROM students t WHERE major = dept)": {"NOT EXISTS sub1", "No row of it can contribute"},
		"SELECT u.name FROM students t NATURAL JOIN enrolments, students u":                         {"t(student_id, …)", "u(u.student_id, name, …)"},
		"SELECT name FROM students t JOIN departments ON major = dept":                              {"departments(dept as major, …)"},
	} {
		n.Must(query + ";\n%explain t rows=0").Has(phrases...)
	}
	n.Must("SELECT a.student_id FROM busy a, busy b;\n%explain a rows=0").Has("EXISTS sub1").Lacks("sub2", "busy_2")
	n.Fails("SELECT name FROM students WHERE random() < 2;\n%explain rows=0", "Unsupported", "random")
}

func TestExplainKeepsNamesAsText(t *testing.T) {
	n := newNotebook(t)
	markup := n.Must(`CREATE TABLE "<b>" ("<i>&" text PRIMARY KEY); INSERT INTO "<b>" VALUES ('<u>');
SELECT * FROM "<b>" JOIN "<b>" AS "<s>" USING ("<i>&");
%explain`).HTML()
	if tag := regexp.MustCompile(`<[ius]>|"<b>|&#34;<b>`).FindString(markup); tag != "" {
		t.Errorf("%s is not escaped", tag)
	}
	encoded := regexp.MustCompile(`base64,([^"]+)`).FindStringSubmatch(markup)[1]
	var picture struct {
		Names []string `xml:"g>text"`
	}
	if err := xml.NewDecoder(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded))).Decode(&picture); err != nil {
		t.Fatal(err)
	}
	if names := strings.Join(picture.Names, " "); names != `"<b>" "<s>"` {
		t.Errorf("the picture names %s", names)
	}
}
