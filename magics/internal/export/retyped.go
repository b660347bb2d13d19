package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

func isTextual(column provenance.Column) bool {
	name := column.Type
	return !column.Numeric && name != "boolean" && name != "date" && !strings.HasPrefix(name, "json") && !strings.HasPrefix(name, "time") && !pgtext.IsInterval(name)
}

// retyped finds the text columns that %load would take for numbers, dates or the like. It mostly needs one row.
func (e *exporter) retyped(ctx context.Context, kind records.Kind) (columns []int, _ error) {
	open := map[int]*infer.Column{}
	for i, column := range e.Frame.Columns {
		if isTextual(column) {
			open[i] = infer.NewColumn(infer.Options{})
		}
	}
	err := e.scan(ctx, func(row provenance.Row) error {
		for i, column := range open {
			if row[i] != nil {
				column.Observe(1, records.Cell{Text: []byte(*row[i]), Kind: kind})
			}
			if column.IsText() {
				delete(open, i)
			}
		}
		if len(open) == 0 {
			return io.EOF
		}
		return nil
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, i := range slices.Sorted(maps.Keys(open)) {
		if _, ambiguous := infer.Settle([]*infer.Column{open[i]}); ambiguous != nil || open[i].Type != "text" {
			columns = append(columns, i)
		}
	}
	return columns, nil
}

func (e *exporter) noteRetyped(columns []int) {
	var list []string
	for _, i := range columns {
		list = append(list, e.Frame.Columns[i].Name)
	}
	if len(list) > 0 {
		e.notes = append(e.notes, fmt.Sprintf("Some text looks like numbers, dates or booleans. To load it back as text, add text=%s.", strings.Join(list, ",")))
	}
}
