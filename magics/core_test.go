package magics

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
)

func newNotebook(t *testing.T) *kerneltest.Notebook {
	t.Parallel()
	return kerneltest.New(t, All{})
}

func TestFramesAreNumberedNamedAndDropped(t *testing.T) {
	n := newNotebook(t)
	n.Fails("%show", "UsageError", "no frame yet")
	n.Must("SELECT 'a'; SELECT 'b'")
	n.Must("%show _3").Rows("a")
	n.Must("%show frame=_3_2").Rows("b")
	if name := n.Must("%%frame Mine\nSELECT 'c'; SELECT 'd';\n%show MINE").Rows("d").Result().Name; name != "mine" {
		t.Errorf("the frame is named %s", name)
	}
	n.Must("%%frame mine\nSELECT 'e'")
	n.Must("%show _6_2").Rows("d")
	n.Fails("%%frame mine\nSELECT 1/0", "SQLError")
	n.Must("%frames").Has("_3_2", "mine", "SELECT 'e'")
	n.Fails("%drop _3 mien", "UsageError", "Did you mean mine?")
	n.Must("%drop mine, _7 _6_2\n%show").Rows("c")
	n.Fails("%show _7", "UsageError")
	n.Must("%show _3").Rows("a")
}

func TestFrameNamesThatCouldNotWork(t *testing.T) {
	n := newNotebook(t)
	for name, reason := range map[string]string{"": "needs NAME", "_4": "numbered", "a-b": "cannot name", "Order": "reserved", "a b": "does not expect"} {
		n.Fails("%%frame "+name+"\nSELECT 1", "UsageError", reason)
	}
	n.Fails("%%frame a\nCREATE TABLE t ()", "UsageError", "no result")
	n.Must("%%frame t\nSELECT 1").Has("relation named t")
	n.Must("%%frame \"A b\"\nSELECT 2;\n%show frame=\"A b\"").Rows("2")
}

func TestRowSelection(t *testing.T) {
	n := newNotebook(t)
	n.Must("SELECT generate_series(0, 5)")
	for rows, want := range map[string]string{
		"3": "3", "[0]": "0", "[2, 0]": "2;0", "[0:2]": "0;1", "[-1]": "5", "[-2:]": "4;5", "[4:99]": "4;5", "[ :1, 5, ]": "0;5", "all": "0;1;2;3;4;5",
	} {
		n.Must("%show rows=" + rows).Rows(want)
	}
	for _, rows := range []string{"6", "[-7]", "[3:3]", "[6:9]", "9223372036854775807"} {
		n.Fails("%show rows="+rows, "UsageError", "0 to 5")
	}
	for _, rows := range []string{"", "[]", "[a]", "[1.5]", "[0:4:2]", "[0 1]", "[0", "99999999999999999999"} {
		n.Fails("%show rows="+rows, "UsageError")
	}
}

func TestWrongNamesSuggestTheNearest(t *testing.T) {
	n := newNotebook(t)
	n.Must("SELECT 1")
	for code, nearest := range map[string]string{
		"%provenence": "%provenance", "%prov": "%provenance", "%frame a": "%%frame", "%provenance row=0": "rows", "%provenance strategy=minimised": "minimized",
		"%materialize dryrun": "dry_run", "%config display_row=1": "display_rows", "%config notice": "notices", "%sample papr": "paper", "%help shwo": "%show",
	} {
		n.Fails(code, "UsageError", "Did you mean "+nearest+"?")
	}
	n.Fails("%show rows=0 rows=0", "UsageError", "twice")
	n.Fails("%materialize drop=yes", "UsageError", "no value")
	n.Fails("%connect shop", "UsageError", "dbname=shop")
}

func TestConfig(t *testing.T) {
	n := newNotebook(t)
	n.Must("%config display_rows=2\nSELECT generate_series(1, 9)").Rows("1;2")
	n.Fails("%config display_rows=3 frame_storage=lots", "UsageError", "frame_storage takes")
	n.Fails("%config display_rows=0", "UsageError")
	n.Must("%show").Rows("1;2")
	n.Must("%config frame_storage=1.5gb\n%config").Has("1.5GB", "statement_size")
}

func TestSampleNeverTouchesAUsersTables(t *testing.T) {
	n := newNotebook(t)
	n.Must("%sample").Has("paper", "customers, orders, lineitem")
	n.Must("CREATE TABLE orders AS SELECT 'mine'; CREATE SCHEMA first; SET search_path = first, public")
	n.Fails("BEGIN;\n%sample paper", "UsageError", "already has: orders", "transaction is open")
	n.Must("SELECT *, to_regclass('customers') FROM orders; COMMIT").Rows("mine,NULL")
	n.Must("SET search_path = first;\n%sample paper\nTABLE r18").Rows("n1,c1,o1,d1,350")
	n.Must("DELETE FROM lineitem;\n%sample paper\nSELECT count(*) FROM lineitem").Has("already here").Rows("0")
}

func TestEveryMagicIsDocumentedWithValidExamples(t *testing.T) {
	n := newNotebook(t)
	manual, err := os.ReadFile("../docs/magics.md")
	if err != nil {
		t.Fatal(err)
	}
	for name, m := range registry {
		n.Must("%help").Has(name)
		n.Must("%help "+strings.TrimLeft(name, "%")).Has(m.summary, m.examples[0])
		if !strings.Contains(string(manual), "`"+name) {
			t.Errorf("docs/magics.md lacks %s", name)
		}
		for line := range strings.Lines(strings.Join(m.examples, "\n")) {
			if first, rest := splitName(strings.TrimSpace(line)); first == name {
				if _, err := m.parse(rest); err != nil {
					t.Errorf("%s: %v", line, err)
				}
			}
		}
	}
}

var argumentLines = map[string]map[string]string{
	`rows=[0, 2] where="a = 'x y'"`:       {"rows": "[0, 2]", "where": "a = 'x y'"},
	`ROWS = 1 where='"A b" = ''x'''`:      {"rows": "1", "where": `"A b" = 'x'`},
	`where="\"A\" ~ '\d' or ""B""" -- hm`: {"where": `"A" ~ '\d' or "B"`},
	`"My Table".x limit= all # it's fine`: {"limit": "all"},
}

func TestArguments(t *testing.T) {
	for line, want := range argumentLines {
		if args, err := registry["%provenance"].parse(line); err != nil || !reflect.DeepEqual(args.given, want) {
			t.Errorf("%s gave %v, %v", line, args.given, err)
		}
	}
}
