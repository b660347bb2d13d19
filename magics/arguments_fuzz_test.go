package magics

import (
	"errors"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/provenance"
)

func FuzzArguments(f *testing.F) {
	for line := range argumentLines {
		f.Add(line)
	}
	f.Add("[-1, 2:9]")
	frame := &provenance.Frame{Rows: new(make(provenance.MemoryStore, 7))}
	f.Fuzz(func(t *testing.T, text string) {
		for _, m := range registry {
			_, err := m.parse(text)
			if refusal, ok := errors.AsType[*provenance.Error](err); err != nil && (!ok || refusal.Kind != provenance.UsageError) {
				t.Fatalf("%s gave %v", m.name, err)
			}
		}
		spans, _ := parseRows(text, frame)
		end := int64(-1)
		for _, span := range inOrder(spans) {
			if span.From <= end || span.From >= span.To || span.To > 7 {
				t.Fatalf("the rows are %v", spans)
			}
			end = span.To
		}
		// Any text can be passed as a value, unless it has a backslash before a quote.
		if quoted := `"` + strings.ReplaceAll(text, `"`, `""`) + `"`; text != "" && !strings.Contains(quoted, `\"`) {
			if args, err := registry["%show"].parse("where=" + quoted + " rows=1"); err != nil || args.given["where"] != text {
				t.Fatalf("%s came back as %q, %v", quoted, args.given["where"], err)
			}
		}
	})
}
