package display

import (
	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

// Unfinished marks the first rows of an answer that is still being found.
const Unfinished = "Unfinished: still counting and checking"

// FirstRows shows up to limit rows of each table of an answer that has not been checked. It has no JSON.
func FirstRows(question provenance.Question, early *provenance.Answer, limit int64, settings *settings.Settings) (*Document, error) {
	document := &Document{}
	document.Title("Provenance of " + Selection(question))
	document.Notes(Unfinished + ". These are only the first rows found.")
	budget := NewBudget(settings)
	for _, table := range early.Tables {
		if table.Count == 0 {
			continue
		}
		excerpt, err := budget.sourceExcerpt(table, min(table.Count, limit))
		if err != nil {
			return nil, err
		}
		document.Heading(table.Occurrence, "not counted yet")
		excerpt.Labels = nil
		document.Table(&excerpt.Table)
	}
	return document, nil
}

// Withdrawn takes the place of first rows whose answer never came.
func Withdrawn() *Document {
	document := &Document{}
	document.Caption("The first rows were withdrawn, because the answer was not finished.")
	return document
}
