package records

import (
	"context"

	"github.com/rowtrace/rowtrace/magics/internal/columnar"
)

// openColumnar reads Parquet or Arrow, whose rows have numbers in place of lines.
func (f *File) openColumnar(ctx context.Context, format columnar.Format) error {
	content, err := f.randomAccess(ctx)
	if err != nil {
		return err
	}
	reader, err := columnar.Open(format, content)
	if err != nil {
		return err
	}
	f.Header, f.Types, f.scanNotes = reader.Names, reader.Types, reader.Notes
	f.rows = func(ctx context.Context, visit Visitor) error {
		cells, number := make([]Cell, len(f.Header)), int64(0)
		return reader.Scan(ctx, func(values [][]byte, done float64) error {
			for i, value := range values {
				if cells[i] = (Cell{value, Plain}); value == nil {
					cells[i].Kind = Null
				}
			}
			f.done = done
			number++
			return visit(number, cells)
		})
	}
	return nil
}
