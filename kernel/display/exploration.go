package display

import (
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type explorationJSON struct {
	Kind     string     `json:"kind"`
	Frame    string     `json:"frame"`
	Selected []int64    `json:"selected"`
	Notes    []string   `json:"notes"`
	MS       float64    `json:"ms"`
	Tree     branchJSON `json:"tree"`
}

type branchJSON struct {
	Occurrence string `json:"occurrence"`
	Relation   string `json:"relation,omitempty"`
	View       bool   `json:"view"`
	RowsJSON
	Below    [][]branchJSON `json:"below,omitempty"`
	Together []branchJSON   `json:"together,omitempty"`
}

// treeView draws a tree of <details>, which opens and closes with no script.
type treeView struct {
	budget *Budget
	err    error
}

// Exploration shows a provenance as a tree.
func Exploration(question provenance.Question, exploration *provenance.Exploration, settings *settings.Settings) (*Document, error) {
	data := &explorationJSON{Kind: "exploration", Frame: question.Frame.Name, Selected: exploration.Numbers,
		Notes: append([]string{}, exploration.Notes...), MS: milliseconds(exploration.Elapsed)}
	document, view := &Document{Data: data}, &treeView{budget: NewBudget(settings)}
	document.Title("Exploring "+Selection(question), Duration(exploration.Elapsed))
	document.Notes(exploration.Notes...)
	labels := make([]string, len(exploration.Numbers))
	for i, number := range exploration.Numbers {
		labels[i] = strconv.FormatInt(number, 10)
	}
	data.Tree = view.rows(document, exploration.Result, labels)
	return document, view.err
}

// rows draws a branch's rows, and what lies under them. Only the result's rows have labels.
func (v *treeView) rows(d *Document, branch provenance.Branch, labels []string) branchJSON {
	excerpt, err := v.budget.Excerpt(branch.Columns, &branch.Rows, First(branch.Rows.Len()))
	if err != nil {
		v.err = err
		return branchJSON{}
	}
	excerpt.JSON.Count, excerpt.Labels = branch.Count, labels
	data := branchJSON{Occurrence: branch.Occurrence, Relation: branch.Relation, View: branch.View, RowsJSON: excerpt.JSON}
	if branch.Below == nil && len(excerpt.Rows) > 0 {
		d.Table(&excerpt.Table)
	}
	for i, below := range branch.Below[:min(len(branch.Below), int(excerpt.JSON.included))] {
		inner := &Document{}
		data.Below = append(data.Below, v.branches(inner, below))
		if i >= len(excerpt.Rows) {
			continue
		}
		title := rowSummary(excerpt.Columns, excerpt.Rows[i])
		if labels != nil {
			title = "row " + labels[i] + ": " + title
		}
		d.node(title, "font-weight:normal", sourceCounts(below), len(branch.Rows) == 1 || labels != nil && i == 0, inner)
	}
	if more := branch.Count - int64(len(excerpt.Rows)); more > 0 {
		excerpt.Omissions = append([]string{"and " + Count(more, "more row")}, excerpt.Omissions...)
	}
	if len(excerpt.Omissions) > 0 {
		d.Caption(excerpt.Omissions...)
	}
	data.Together = v.branches(d, branch.Together)
	return data
}

func (v *treeView) branches(d *Document, branches []provenance.Branch) []branchJSON {
	const mostOpen = 10
	data := []branchJSON{}
	for _, branch := range branches {
		inner, facts := &Document{}, branchCount(branch)
		data = append(data, v.rows(inner, branch, nil))
		if branch.View {
			facts = "view · " + facts
		}
		d.node(branch.Occurrence, "color:"+accent, facts, len(branch.Rows) <= mostOpen || branch.Together != nil, inner)
	}
	return data
}

func branchCount(branch provenance.Branch) string {
	if branch.Distinct {
		return Count(branch.Count, "distinct row")
	}
	return Count(branch.Count, "row")
}

func sourceCounts(branches []provenance.Branch) string {
	var counts []string
	for _, branch := range branches {
		if branch.Count > 0 {
			counts = append(counts, branchCount(branch)+" of "+branch.Occurrence)
		}
	}
	if counts == nil {
		return "from no stored row"
	}
	return "from " + strings.Join(counts, ", ")
}

func rowSummary(columns []provenance.Column, row provenance.Row) string {
	values := make([]string, len(row))
	for i, value := range row {
		values[i] = columns[i].Name + " = " + plainValue(value)
	}
	return strings.Join(values, ", ")
}

// node adds a line of a tree, with what it holds indented under it.
func (d *Document) node(title, titleStyle, facts string, open bool, inner *Document) {
	line := `<b style="` + titleStyle + `">` + Escape(title) + `</b> <span style="margin-left:6px;font-size:0.92em;` + faint + `">` + Escape(facts) + "</span>"
	d.text.WriteString("- " + printable(title+" · "+facts) + "\n")
	if inner.html.Len() == 0 {
		d.html.WriteString(`<div style="margin:3px 0 3px 1.1em">` + line + "</div>")
		return
	}
	for text := range strings.Lines(inner.text.String()) {
		d.text.WriteString("    " + text)
	}
	d.html.WriteString("<details" + map[bool]string{true: " open"}[open] + ` style="margin:3px 0"><summary style="cursor:pointer">` + line + "</summary>" +
		`<div style="margin-left:4px;padding-left:16px;border-left:1px solid rgba(128,128,128,0.4)">` + inner.html.String() + "</div></details>")
}
