package harness

import (
	"flag"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

var cases = flag.Uint64("cases", 300, "how many generated queries to run on the server and in the evaluator")

func TestMain(m *testing.M) { pgtest.Main(m) }

// The engine takes no part here: frames, which only it can inline, are left out.
func TestEvaluatorAgreesWithServer(t *testing.T) {
	db, err := Connect(t.Context(), pgtest.Database(t))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var totals Totals
	for seed := range *cases {
		generated := generate.New(seed, generate.Everything&^generate.Frames)
		outcome := Outcome{Uses: generated.Uses}
		if _, _, err := db.OpenCase(t.Context(), generated.Case); err != nil {
			outcome.Failed = &Counterexample{Seed: seed, Script: ScriptOf(generated.Case), Err: err, generated: generated.Case}
		}
		totals.Add(outcome)
	}
	t.Log(&totals)
	for _, failed := range totals.Smallest(10) {
		db.Shrink(t.Context(), failed)
		t.Error(failed)
	}
}

func TestScriptSurvivesPrinting(t *testing.T) {
	script := Script{
		Name: "example", Setup: "CREATE TABLE t (a int);\nINSERT INTO t VALUES (1), (1);", Frames: []NamedQuery{{"f", "TABLE t"}},
		Query: "SELECT a, '' FROM f", Keys: []string{"f.t"}, Selected: []string{"1 | ''"},
		Expected: []oracle.Provenance{{Occurrence: "f", Kind: oracle.View}, {Occurrence: "f.t", Kind: oracle.BaseTable, Rows: []string{"1", "1"}}},
	}
	parsed, err := ParseScripts(script.String())
	if err != nil || !reflect.DeepEqual(parsed, []Script{script}) {
		t.Errorf("got %+v, %v; want %+v", parsed, err, script)
	}
}

func TestMalformedScriptIsRejected(t *testing.T) {
	for _, text := range []string{"=== a\n--- query\nSELECT 1", "=== a\n--- quarry\nSELECT 1", "=== a\nSELECT 1"} {
		if _, err := ParseScripts(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	shrunk := 0
	for seed := range uint64(200) {
		c := generate.New(seed, generate.Everything).Case
		hasFullJoin := func() bool {
			result, err := oracle.Evaluate(c)
			return err == nil && len(result.Rows) > 0 && strings.Contains(c.Query.SQL(), "FULL JOIN")
		}
		if !hasFullJoin() {
			continue
		}
		before := c.Size()
		oracle.Shrink(c, hasFullJoin)
		if shrunk++; !hasFullJoin() || c.Size() > before/2 {
			t.Errorf("seed %d went from %d to %d characters:\n%s", seed, before, c.Size(), ScriptOf(c))
		}
	}
	if shrunk == 0 {
		t.Error("no case had a full join")
	}
}

func TestGeneratorKeepsToItsConstructs(t *testing.T) {
	const positive = generate.InnerJoins | generate.Unions | generate.Views | generate.PositiveSubqueries
	others := []string{"LEFT", "FULL", "GROUP", "count(", "LIMIT", "OVER", "EXCEPT", "INTERSECT", "WITH", "NOT EXISTS", "NOT IN", "ALL ("}
	for allowed, forbidden := range map[generate.Constructs][]string{positive: others, generate.Everything: nil} {
		var used generate.Constructs
		for seed := range uint64(300) {
			generated := generate.New(seed, allowed)
			used |= generated.Uses
			sql := strings.ReplaceAll(ScriptOf(generated.Case).String(), "UNION ALL", "UNION")
			sql = strings.ReplaceAll(sql, "VALUES WITH", "")
			if at := slices.IndexFunc(forbidden, func(word string) bool { return strings.Contains(sql, word) }); at >= 0 {
				t.Fatalf("seed %d uses %s:\n%s", seed, forbidden[at], sql)
			}
		}
		if used != allowed {
			t.Errorf("used %v, want %v", used.Names(), allowed.Names())
		}
	}
}
