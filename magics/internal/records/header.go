package records

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

const sampleRows = 200

var errEnough = errors.New("the sample is complete")

type sampleRow struct {
	line  int64
	cells []Cell
}

func filled(cells []Cell) (count int) {
	for _, cell := range cells {
		if len(cell.Text) > 0 {
			count++
		}
	}
	return count
}

func blank(cells []Cell) bool {
	return !slices.ContainsFunc(cells, func(cell Cell) bool { return len(cell.Text) > 0 })
}

// sample copies the first rows that are not blank, from a line on.
func (f *File) sample(ctx context.Context, from int64) (rows []sampleRow, _ error) {
	err := f.rows(ctx, func(line int64, cells []Cell) error {
		if line < from || blank(cells) {
			return nil
		}
		row := sampleRow{line, slices.Clone(cells)}
		for i := range row.cells {
			row.cells[i].Text = bytes.Clone(row.cells[i].Text)
		}
		if rows = append(rows, row); len(rows) == sampleRows {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return rows, nil
	}
	return rows, err
}

func (f *File) findHeader(ctx context.Context, given int64) error {
	rows, err := f.sample(ctx, max(given, f.firstLine))
	switch {
	case err != nil:
		return err
	case given > 0 && (len(rows) == 0 || rows[0].line != given):
		return usage.Errorf("header=%d names a line on which no row starts.", given)
	case len(rows) == 0:
		return usage.Errorf("The file is empty.")
	case given == NoHeader:
		f.Header = make([]string, len(rows[0].cells))
		return nil
	}
	header := rows[0]
	if titles := countTitles(rows); given == 0 && titles > 0 {
		header = rows[titles]
		f.note("Took line %d as the header, and skipped the title above it.", header.line)
	}
	f.HeaderLine, f.firstLine, f.quotesAll = header.line, header.line+1, true
	for _, cell := range header.cells {
		f.Header = append(f.Header, strings.TrimSpace(string(cell.Text)))
		f.quotesAll = f.quotesAll && cell.Kind != Plain
	}
	return nil
}

// countTitles returns how many rows stand above the header: those that fill far fewer cells than the
// table has, or somewhat fewer and are set off from it.
func countTitles(rows []sampleRow) int {
	widths, fullest := map[int]int{}, 0
	for _, row := range rows {
		widths[len(row.cells)]++
		fullest = max(fullest, filled(row.cells))
	}
	width := commonest(widths)
	if width == 1 && len(rows[len(rows)-1].cells) > 1 && len(rows) > 2 && len(rows[len(rows)-2].cells) > 1 {
		width = len(rows[len(rows)-1].cells) // more lines of title than of table
	}
	fullest = min(fullest, width)
	for i, row := range rows[:len(rows)-1] {
		count, next := filled(row.cells), rows[i+1]
		setOff := next.line > row.line+1 || bytes.HasPrefix(row.cells[0].Text, []byte("#"))
		// pandas and R leave the name of their index column empty.
		indexed := len(row.cells) == width && len(row.cells[0].Text) == 0 && count == fullest-1
		isTitle := count*2 <= fullest || setOff && count < fullest && len(row.cells) != width
		if indexed || !isTitle {
			return i
		}
	}
	// Nothing but titles would leave no data, so the first row is the header and the last is a bad row.
	return 0
}

// Scan visits each data row, from the start of the file. A row of JSON Lines may be narrower than the final Header.
func (f *File) Scan(ctx context.Context, visit Visitor) error {
	if f.selfNaming {
		return f.rows(ctx, visit)
	}
	f.repeated = 0
	named := len(f.Header)
	for f.HeaderLine > 0 && named > 0 && f.Header[named-1] == "" {
		named--
	}
	return f.rows(ctx, func(line int64, cells []Cell) error {
		switch {
		case line < f.firstLine || blank(cells):
			return nil
		case len(cells) < named || len(cells) > len(f.Header) && !blank(cells[len(f.Header):]):
			return usage.Errorf("Line %d has %d value(s), but the table has %d column(s). "+
				"If the line is right, set delimiter= or header=LINE.", line, len(cells), len(f.Header))
		case named > 1 && f.isHeader(cells[:named]):
			f.repeated++
			return nil
		}
		if f.quotesAll { // then "" is the only way that the writer had to leave a cell empty
			for i := range cells {
				if len(cells[i].Text) == 0 {
					cells[i].Kind = Null
				}
			}
		}
		return visit(line, cells[:min(len(cells), len(f.Header))])
	})
}

// isHeader spots the header where files were joined, or where a report prints it on each page.
func (f *File) isHeader(cells []Cell) bool {
	for i := len(cells) - 1; i >= 0; i-- {
		text := bytes.TrimSpace(cells[i].Text)
		if rest, marked := bytes.CutPrefix(text, []byte(byteOrderMark)); marked {
			text = bytes.Trim(rest, `"`)
		}
		if string(text) != f.Header[i] {
			return false
		}
	}
	return f.HeaderLine > 0
}
