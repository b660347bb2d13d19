package display

import (
	"fmt"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type explanationJSON struct {
	Kind     string              `json:"kind"`
	Frame    string              `json:"frame"`
	Strategy provenance.Strategy `json:"strategy"`
	Theorem  string              `json:"theorem"`
	Rules    []string            `json:"rules"`
	Tables   []explainedJSON     `json:"tables"`
	Notes    []string            `json:"notes"`
}

type explainedJSON struct {
	Occurrence string                     `json:"occurrence"`
	Joins      int                        `json:"joins"`
	NaiveJoins int                        `json:"naive_joins"`
	SQL        string                     `json:"sql"`
	NaiveSQL   string                     `json:"naive_sql"`
	Stages     []provenance.ExplainedRule `json:"stages"`
	Remark     string                     `json:"remark"`
}

// Explanation shows a query's rules and, for each table, why each join stayed or went.
func Explanation(question provenance.Question, explanation *provenance.Explanation, asPrinted bool, limits *settings.Settings) (*Document, error) {
	data := &explanationJSON{Kind: "explanation", Frame: question.Frame.Name, Strategy: explanation.Strategy, Theorem: "corrected",
		Rules: explanation.Rules, Tables: []explainedJSON{}, Notes: append([]string{}, explanation.Notes...)}
	method := string(explanation.Strategy)
	if asPrinted {
		data.Theorem, method = "printed", method+" by the printed theorem"
	}
	d := &Document{Data: data}
	d.Title("How to find the provenance of "+Selection(question), "strategy "+method)
	if err := d.SelectedRows(question, limits); err != nil {
		return nil, err
	}
	d.Notes(explanation.Notes...)
	d.Heading("The query as rules", "columns that a join makes equal share a name")
	d.Preformatted(strings.Join(explanation.Rules, "\n"))
	for _, table := range explanation.Tables {
		if int64(d.html.Len()) > limits.OutputSize/4 { // the text and the JSON hold it all again
			note := fmt.Sprintf("Only %d of the %s fit in this output. Name the others, or raise %%config output_size.", len(data.Tables), Count(len(explanation.Tables), "table"))
			data.Notes = append(data.Notes, note)
			d.Notes(note)
			break
		}
		data.Tables = append(data.Tables, explainedJSON{table.Occurrence, table.Joins, table.NaiveJoins, table.SQL, table.NaiveSQL,
			append([]provenance.ExplainedRule{}, table.Stages...), table.Remark})
		d.Heading(table.Occurrence, fmt.Sprintf("%s (naive: %d)", Count(table.Joins, "join"), table.NaiveJoins))
		if len(explanation.Tables) == 1 {
			d.explainedTable(table, method)
		} else {
			d.Folded(outline(table), func() { d.explainedTable(table, method) })
		}
	}
	return d, nil
}

// outline lists what a table's query reads and what it does not.
func outline(table provenance.ExplainedTable) string {
	var kept, dropped []string
	for _, stage := range table.Stages {
		for _, atom := range stage.Atoms {
			if atom.Kept {
				kept = append(kept, atom.Name)
			} else {
				dropped = append(dropped, atom.Name)
			}
		}
	}
	if kept == nil {
		return "Reads no rule"
	}
	return "Keeps " + keyList(kept) + "; drops " + keyList(dropped)
}

func (d *Document) explainedTable(table provenance.ExplainedTable, method string) {
	if table.Remark != "" {
		d.Paragraph(table.Remark)
	}
	for _, stage := range table.Stages {
		d.Raw("\nIn the rule "+printable(stage.Rule)+":\n", `<div style="margin:10px 0 2px"><b>In the rule `+Escape(stage.Rule)+"</b></div>")
		if len(stage.Atoms) > 0 {
			d.joinGraph(stage)
		}
		d.numbered(stage.Steps)
		d.dependencies(stage)
	}
	if table.NaiveSQL == "" || method == string(provenance.Naive) {
		d.Code(table.SQL)
		return
	}
	d.sideBySide(func() {
		d.Caption("naive", Count(table.NaiveJoins, "join"))
		d.wrappedCode(table.NaiveSQL)
	}, func() {
		d.Caption(method, Count(table.Joins, "join"))
		d.wrappedCode(table.SQL)
	})
}

func (d *Document) numbered(steps []string) {
	d.Raw("", `<ol style="margin:4px 0;max-width:60em">`)
	for i, step := range steps {
		d.Raw(fmt.Sprintf("%2d. %s\n", i+1, Line(step)), "<li>"+Escape(Line(step))+"</li>")
	}
	d.Raw("", "</ol>")
}

func (d *Document) dependencies(stage provenance.ExplainedRule) {
	if len(stage.Dependencies) == 0 {
		return
	}
	table := NewTable("dependency used", "its source")
	table.Marked = map[int]bool{}
	for i, dependency := range stage.Dependencies {
		if table.Marked[i] = dependency.Unsound; dependency.Unsound {
			dependency.Source += ", though its table is dropped"
		}
		table.Add(dependency.Text, dependency.Source)
	}
	d.Table(table)
}

// sideBySide shares the width between parts. Plain text has them one after the other.
func (d *Document) sideBySide(parts ...func()) {
	d.Raw("\n", `<div style="margin:8px 0">`)
	for _, part := range parts {
		d.Raw("", fmt.Sprintf(`<div style="display:inline-block;vertical-align:top;width:%d%%;margin-right:1%%">`, 100/len(parts)-1))
		part()
		d.Raw("", "</div>")
	}
	d.Raw("", "</div>")
}
