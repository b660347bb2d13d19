package display

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/provenance"
)

// maxButtons bounds what a table adds to the notebook, at about 300 bytes a button.
const maxButtons = 1000

// clickStyle shows what can be clicked. It reaches only a trusted notebook in JupyterLab or Notebook 7, where a click works.
const clickStyle = `<style>.jp-NotebookPanel .rowtrace [role=button]{display:block;cursor:pointer;text-decoration:underline ` + accent + `;text-underline-offset:3px}` +
	`.jp-NotebookPanel .rowtrace [role=button]:hover{color:` + accent + `}` +
	`.jp-NotebookPanel .rowtrace-clicks>div:last-child::after{content:" · click what is underlined to see where it came from"}</style>`

// pointAt makes a table of a frame's rows clickable: a row's number asks for its provenance, and an aggregate's value asks why.
func (t *Table) pointAt(frame *provenance.Frame) {
	name, ok := typable(frame.Name)
	if !ok || !frame.Traceable() || t.expanded || len(t.Rows) == 0 {
		return
	}
	t.commands = map[[2]int]string{}
	add := func(row, column int, magic string) {
		if len(t.commands) < maxButtons {
			t.commands[[2]int{row, column}] = fmt.Sprintf("%s rows=[%s] frame=%s", magic, t.Labels[row], name)
		}
	}
	for row := range t.Rows {
		add(row, labelColumn, "%provenance")
	}
	for i, column := range t.Columns {
		namesake := func(other provenance.Column) bool { return other.Name == column.Name }
		unique := !slices.ContainsFunc(frame.Columns[:i], namesake) && !slices.ContainsFunc(frame.Columns[i+1:], namesake)
		if typed, ok := typable(column.Name); ok && unique && frame.Aggregated(i) {
			for row := range t.Rows {
				add(row, i, "%why "+typed)
			}
		}
	}
}

// typable quotes a name for a magic's line. It refuses one that could end the line or its quotes, or be taken for a variable.
func typable(name string) (string, bool) {
	unsafe := strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || r == '\\' })
	return sqlname.Quote(name), !unsafe && !strings.Contains(name, "{{") && !strings.HasPrefix(name, ":")
}

// button wraps markup so that a click runs a command in a new cell below.
// It is a span, since an untrusted notebook would strip from a real button the styles that make it look like text.
func button(command, markup string) string {
	if command == "" {
		return markup
	}
	args, _ := json.Marshal(map[string]any{ // one object of arguments serves all three
		"commands": []string{"notebook:insert-cell-below", "notebook:replace-selection", "notebook:run-cell"},
		"args":     map[string]string{"text": command},
	})
	attribute := strings.ReplaceAll(Escape(string(args)), "&#34;", `"`) // which stands in single quotes
	return `<span role="button" data-commandlinker-command="apputils:run-all-enabled" data-commandlinker-args='` + attribute + `'>` + markup + "</span>"
}
