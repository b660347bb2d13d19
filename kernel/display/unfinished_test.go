package display

import (
	"math"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestFirstRowsKeepToTheLimit(t *testing.T) {
	t.Parallel()
	fruit := "quince"
	rows := provenance.MemoryStore{{&fruit}, {&fruit}, {&fruit}}
	question := provenance.Question{Frame: &provenance.Frame{Name: "_1"}, Rows: First(1)}
	early := &provenance.Answer{Tables: []provenance.Table{
		{Occurrence: "sale", Columns: []provenance.Column{{Name: "fruit", Type: "text"}}, Count: 3, Rows: &rows},
	}}
	for limit, want := range map[int64]int{2: 2, 50: 3, math.MaxInt64: 3} {
		document, err := FirstRows(question, early, limit, settings.Defaults())
		if err != nil {
			t.Fatal(err)
		}
		if text := document.Bundle()["text/plain"].(string); strings.Count(text, fruit) != want {
			t.Errorf("limit %d should show %d rows:\n%s", limit, want, text)
		}
	}
}
