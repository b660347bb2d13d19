package oracle_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// keepRows removes from a case's tables the rows that are not listed.
func keepRows(c *oracle.Case, listed []string) {
	for _, table := range c.Tables {
		table.Rows, table.Inherited = slices.DeleteFunc(table.AllRows(), func(row []oracle.Value) bool {
			var values []string
			for _, value := range row {
				values = append(values, value.Stored())
			}
			return !slices.Contains(listed, strings.Join(values, oracle.Separator))
		}), nil
	}
}

func storedRows(result *oracle.Result, selected []string) (rows []string) {
	for _, p := range result.Provenance(selected) {
		if p.Kind == oracle.BaseTable {
			rows = append(rows, p.Rows...)
		}
	}
	return rows
}

// A monotone query, run on a row's provenance alone, gives that row again with the same provenance.
func TestLineageOfMonotoneQueriesSuffices(t *testing.T) {
	const monotone = generate.InnerJoins | generate.Distinct | generate.Views | generate.Frames | generate.CTEs |
		generate.FromSubqueries | generate.Lateral | generate.PositiveSubqueries | generate.Unions | generate.Intersections |
		generate.Recursion | generate.Values | generate.SetFunctions
	for seed := range uint64(1000) {
		c := generate.New(seed, monotone).Case
		before, err := oracle.Evaluate(c)
		if err != nil {
			t.Fatal(err)
		}
		selected := before.Rows[:min(1, len(before.Rows))]
		want := storedRows(before, selected)
		keepRows(c, want)
		after, err := oracle.Evaluate(c)
		if err != nil {
			t.Fatal(err)
		}
		if got := storedRows(after, selected); !slices.Equal(got, want) || len(selected) > 0 && !after.MayHold(selected[0]) {
			t.Errorf("seed %d: the provenance of %q went from %q to %q in\n%s", seed, selected, want, got, c.Query.SQL())
		}
	}
}
