package display

import (
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type provenanceJSON struct {
	Kind     string              `json:"kind"`
	Frame    string              `json:"frame"`
	Strategy provenance.Strategy `json:"strategy"`
	Notes    []string            `json:"notes"`
	MS       float64             `json:"ms"`
	Tables   []tableJSON         `json:"tables"`
	RanSQL   string              `json:"ran_sql,omitempty"`
}

type tableJSON struct {
	Occurrence string `json:"occurrence"`
	Relation   string `json:"relation"`
	View       bool   `json:"view"`
	RowsJSON
	SQL        string `json:"sql"`
	Joins      int    `json:"joins"`
	NaiveJoins int    `json:"naive_joins"`
}

// Provenance shows an answer: each table's count, the rows asked about, and then up to limit rows of each table with its SQL.
func Provenance(question provenance.Question, answer *provenance.Answer, limit int64, settings *settings.Settings) (*Document, error) {
	data := &provenanceJSON{
		Kind: "provenance", Frame: question.Frame.Name, Strategy: answer.Strategy, MS: milliseconds(answer.Elapsed),
		Notes: append([]string{}, answer.Notes...), Tables: []tableJSON{}, RanSQL: answer.RanSQL,
	}
	document := &Document{Data: data}
	document.Title("Provenance of "+Selection(question), Duration(answer.Elapsed))
	if len(answer.Tables) > 1 {
		document.sourceCounts(answer.Tables)
	}
	if err := document.SelectedRows(question, settings); err != nil {
		return nil, err
	}
	document.Notes(answer.Notes...)
	if len(answer.Tables) == 0 {
		document.Paragraph("The query names no table.")
	}
	budget := NewBudget(settings)
	for _, table := range answer.Tables {
		excerpt, err := budget.sourceExcerpt(table, limit)
		if err != nil {
			return nil, err
		}
		if excerpt.JSON.included < min(limit, table.Count) {
			note := fmt.Sprintf("Only %s of the %s of %s fit in this output. Keep them all as a frame with as=NAME, or raise %%config output_size.",
				Number(excerpt.JSON.included), Count(table.Count, "row"), table.Occurrence)
			data.Notes = append(data.Notes, note)
			document.Notes(note)
		}
		document.sourceTable(table, excerpt, limit, answer.Strategy)
		data.Tables = append(data.Tables, tableJSON{table.Occurrence, table.Relation, table.View, excerpt.JSON, table.SQL, table.Joins, table.NaiveJoins})
	}
	if slices.ContainsFunc(answer.Tables, func(table provenance.Table) bool { return table.Rows != nil && table.Rows.Len() > 0 }) {
		document.Raw("", `<div style="margin:10px 0 2px;font-size:0.92em;`+faint+`">Each table's key and the columns that the query reads come first, in blue.</div>`)
	}
	if answer.RanSQL != "" {
		document.Raw("\n", "")
		document.SQL("SQL that was run for this answer", answer.RanSQL)
	}
	return document, nil
}

// Selection names the rows that a question is about, as "row 0 of _3".
func Selection(question provenance.Question) string {
	count := Total(question.Rows)
	if count == 1 {
		return fmt.Sprintf("row %d of %s", question.Rows[0].From, question.Frame.Name)
	}
	return Count(count, "row") + " of " + question.Frame.Name
}

// Total counts the rows of a selection.
func Total(spans []provenance.Range) (rows int64) {
	for _, span := range spans {
		rows += span.To - span.From
	}
	return rows
}

// Head returns the first n rows of a selection.
func Head(spans []provenance.Range, n int64) (head []provenance.Range) {
	for _, span := range spans {
		if span.To = min(span.To, span.From+n); span.From < span.To {
			head, n = append(head, span), n-(span.To-span.From)
		}
	}
	return head
}

// SelectedRows adds the first few of the rows that a question is about.
func (d *Document) SelectedRows(question provenance.Question, settings *settings.Settings) error {
	const few = 5
	excerpt, err := NewBudget(settings).Excerpt(question.Frame.Columns, question.Frame.Rows, Head(question.Rows, few))
	if err != nil {
		return err
	}
	excerpt.Marked = map[int]bool{}
	for i := range excerpt.Rows {
		excerpt.Marked[i] = true
	}
	d.Table(&excerpt.Table)
	if more := Total(question.Rows) - int64(len(excerpt.Rows)); more > 0 {
		d.Caption("and " + Count(more, "more selected row"))
	}
	return nil
}
