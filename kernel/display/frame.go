package display

import (
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type frameJSON struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
	RowsJSON
}

// Frame shows the rows of spans, with their numbers.
func Frame(frame *provenance.Frame, spans []provenance.Range, settings *settings.Settings) (*Document, error) {
	excerpt, err := NewBudget(settings).Excerpt(frame.Columns, frame.Rows, spans)
	if err != nil {
		return nil, err
	}
	document := &Document{Data: frameJSON{"frame", frame.Name, excerpt.JSON}}
	if !settings.Unclickable {
		excerpt.pointAt(frame)
	}
	if excerpt.commands != nil {
		document.Raw("", clickStyle+`<div class="rowtrace-clicks">`)
		defer document.Raw("", "</div>")
	}
	document.Table(&excerpt.Table)
	document.Caption(append([]string{frame.Name, excerpt.Extent()}, excerpt.Omissions...)...)
	if frame.Rows.Len() == 0 && frame.Traceable() {
		document.Caption(`expected a row? %whynot where="CONDITION" says why it is missing, and %whynot TABLE where that table's rows are lost`)
	}
	return document, nil
}

// Plan shows the result of EXPLAIN as the server laid it out.
func Plan(frame *provenance.Frame, limits *settings.Settings) (*Document, error) {
	roomy := *limits
	roomy.DisplayWidth = max(roomy.DisplayWidth, maxDrawnBytes) // a plan in JSON is one value
	excerpt, err := NewBudget(&roomy).Excerpt(frame.Columns, frame.Rows, First(max(maxDrawnRows, limits.DisplayRows)))
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, row := range excerpt.Rows {
		if len(row) > 0 && row[0] != nil {
			lines = append(lines, *row[0])
		}
	}
	document := &Document{Data: frameJSON{"frame", frame.Name, excerpt.JSON}}
	document.Preformatted(strings.Join(lines, "\n"))
	document.Caption(append([]string{frame.Name, excerpt.Extent()}, excerpt.Omissions...)...)
	return document, nil
}
