package display

import (
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

// Value shows a result that is not kept. As plain text, one of a single value is that value alone.
func Value(result *provenance.Frame, settings *settings.Settings) (jupyter.Bundle, error) {
	excerpt, err := NewBudget(settings).Excerpt(result.Columns, result.Rows, First(settings.DisplayRows))
	if err != nil {
		return nil, err
	}
	document := &Document{Data: frameJSON{"frame", "", excerpt.JSON}}
	excerpt.Labels = nil // no magic can select these rows
	document.Table(&excerpt.Table)
	document.Caption(append([]string{excerpt.Extent()}, excerpt.Omissions...)...)
	bundle := document.Bundle()
	if result.Rows.Len() == 1 && len(result.Columns) == 1 && len(excerpt.Rows) == 1 {
		bundle["text/plain"] = "NULL"
		if value := excerpt.Rows[0][0]; value != nil {
			bundle["text/plain"] = *value
		}
	}
	return bundle, nil
}
