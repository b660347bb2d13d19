// Package harness puts questions to the engine on a real server, and compares its answers with expected ones.
// It is for tests only.
package harness

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// Script is a data test: a question, and its answer. docs/testing.md describes its text.
type Script struct {
	Name   string
	Setup  string
	Frames []NamedQuery
	Query  string
	// Before runs between the frames and the query, and After between the query and the questions. They change settings.
	Before, After string
	// Unchanged is a query whose rows no question may change.
	Unchanged string
	// Busy has another client commit between and during the steps.
	Busy bool
	// Selected holds the values of the selected rows.
	Selected []string
	// Expected lists every base table's occurrence, and any others.
	Expected []oracle.Provenance
	// Keys is a set of keys to materialize, beside those that every script is run with.
	Keys []string
}

// NamedQuery is a query that is kept as a frame.
type NamedQuery struct{ Name, SQL string }

// String returns the text that ParseScripts reads.
func (s Script) String() string {
	var text strings.Builder
	section := func(header string, lines ...string) {
		text.WriteString(strings.Join(append([]string{header}, lines...), "\n") + "\n")
	}
	section("=== " + s.Name)
	section("--- setup", strings.TrimSpace(s.Setup))
	for _, frame := range s.Frames {
		section("--- frame "+frame.Name, frame.SQL)
	}
	for _, part := range []NamedQuery{{"before", s.Before}, {"query", s.Query}, {"after", s.After}, {"unchanged", s.Unchanged}} {
		if part.SQL != "" {
			section("--- "+part.Name, part.SQL)
		}
	}
	if s.Busy {
		section("--- busy")
	}
	if len(s.Keys) > 0 {
		section("--- keys", s.Keys...)
	}
	section("--- select", s.Selected...)
	for _, expected := range s.Expected {
		section(fmt.Sprintf("--- %s %s", expected.Kind, expected.Occurrence), expected.Rows...)
	}
	return text.String()
}

// ParseScripts reads a file of data tests. A setup before the first test serves those that have none.
func ParseScripts(text string) ([]Script, error) {
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || strings.HasPrefix(line, "#")
	})
	scripts := []Script{{}}
	for len(lines) > 0 {
		header := lines[0]
		end := 1
		for end < len(lines) && !strings.HasPrefix(lines[end], "=== ") && !strings.HasPrefix(lines[end], "--- ") {
			end++
		}
		if name, starts := strings.CutPrefix(header, "=== "); starts && end == 1 {
			scripts = append(scripts, Script{Name: name, Setup: scripts[0].Setup})
		} else if err := scripts[len(scripts)-1].addSection(header, lines[1:end]); err != nil {
			return nil, fmt.Errorf("at %q: %w", header, err)
		}
		lines = lines[end:]
	}
	for _, s := range scripts[1:] {
		if s.Query == "" || len(s.Selected) == 0 {
			return nil, fmt.Errorf("%s needs a query and a selection", s.Name)
		}
	}
	return scripts[1:], nil
}

func (s *Script) addSection(header string, body []string) error {
	kind, name, _ := strings.Cut(strings.TrimPrefix(header, "--- "), " ")
	sql := strings.Join(body, "\n")
	switch kind {
	case "setup":
		s.Setup = sql
	case "frame":
		s.Frames = append(s.Frames, NamedQuery{name, sql})
	case "query":
		s.Query = sql
	case "before":
		s.Before = sql
	case "after":
		s.After = sql
	case "unchanged":
		s.Unchanged = sql
	case "busy":
		s.Busy = true
	case "keys":
		s.Keys = body
	case "select":
		s.Selected = body
	case string(oracle.BaseTable), string(oracle.View), string(oracle.Correlated):
		s.Expected = append(s.Expected, oracle.Provenance{Occurrence: name, Kind: oracle.OccurrenceKind(kind), Rows: slices.Sorted(slices.Values(body))})
	default:
		return errors.New("not a section")
	}
	return nil
}

// ScriptOf returns a case as a script that has no selection yet.
func ScriptOf(c *oracle.Case) Script {
	script := Script{Setup: c.SetupSQL(), Query: c.Query.SQL()}
	for _, frame := range c.Frames {
		script.Frames = append(script.Frames, NamedQuery{frame.Name, frame.Query.SQL()})
	}
	return script
}
