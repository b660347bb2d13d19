package export

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	sheetDigits  = 15  // all that a spreadsheet keeps of a number
	roundedBelow = 1e9 // where that still leaves six decimals
)

type sheetWriter struct {
	stream                       *excelize.StreamWriter
	bold, dateStyle, dateTime    int
	rounded, inexact, unwritable int
}

func beyondWorkbook(format string, args ...any) error {
	return usage.Limitf(format+" Write .csv or .jsonl instead.", args...)
}

func (e *exporter) writeWorkbook(ctx context.Context, to io.Writer) error {
	if rows := e.Frame.Rows.Len(); rows >= excelize.TotalRows {
		return beyondWorkbook("The frame has %d rows, and a sheet holds %d below its header.", rows, excelize.TotalRows-1)
	}
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	sheet, err := newSheetWriter(book, e.columnNames())
	if err != nil {
		return err
	}
	line := 1
	err = e.scan(ctx, func(row provenance.Row) error {
		line++
		cells := make([]any, len(row))
		for i, value := range row {
			if value == nil {
				continue
			}
			if len(*value) > excelize.TotalCellChars && len(utf16.Encode([]rune(*value))) > excelize.TotalCellChars {
				return beyondWorkbook("Row %d has a value in column %s beyond the %d characters that a cell holds.",
					line-2, e.Frame.Columns[i].Name, excelize.TotalCellChars)
			}
			cells[i] = sheet.cell(e.Frame.Columns[i], *value)
		}
		return sheet.stream.SetRow("A"+strconv.Itoa(line), cells)
	})
	if err != nil {
		return err
	}
	if sheet.rounded > 0 {
		e.notes = append(e.notes, fmt.Sprintf("Rounded %d number(s) to the %d digits that a spreadsheet keeps.", sheet.rounded, sheetDigits))
	}
	if sheet.inexact > 0 {
		e.notes = append(e.notes, fmt.Sprintf("Wrote %d number(s) as text, because a spreadsheet would round them to %d digits. "+
			"Use round() in the query to get numbers.", sheet.inexact, sheetDigits))
	}
	if sheet.unwritable > 0 {
		e.notes = append(e.notes, fmt.Sprintf("Wrote \ufffd for the control characters in %d value(s). A .csv or .jsonl file would keep them.", sheet.unwritable))
	}
	if err := sheet.stream.Flush(); err != nil {
		return err
	}
	return book.Write(to)
}

func newSheetWriter(book *excelize.File, names []string) (sheet *sheetWriter, err error) {
	sheet = &sheetWriter{}
	for _, style := range []struct {
		id *int
		excelize.Style
	}{
		{&sheet.bold, excelize.Style{Font: &excelize.Font{Bold: true}}},
		{&sheet.dateStyle, excelize.Style{CustomNumFmt: new("yyyy-mm-dd")}},
		{&sheet.dateTime, excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")}},
	} {
		if *style.id, err = book.NewStyle(&style.Style); err != nil {
			return nil, err
		}
	}
	if sheet.stream, err = book.NewStreamWriter(book.GetSheetName(0)); err != nil {
		return nil, err
	}
	// A date in a column of the default width shows as ####.
	if err := sheet.stream.SetColWidth(1, max(len(names), 1), 19); err != nil {
		return nil, err
	}
	var header []any
	for _, name := range names {
		header = append(header, excelize.Cell{StyleID: sheet.bold, Value: name})
	}
	return sheet, sheet.stream.SetRow("A1", header)
}

// cell gives a value the spreadsheet's own type where that loses nothing. A string cell is never a formula.
func (s *sheetWriter) cell(column provenance.Column, text string) any {
	switch {
	case column.Type == "boolean":
		return text == "t"
	case column.Numeric:
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			break
		}
		digits := strings.Trim(strings.Replace(text, ".", "", 1), "-0")
		if len(digits) <= sheetDigits || column.Type == "double precision" {
			return number
		}
		// An average has 16 decimals or more. As text it would drop out of the sheet's sums.
		if math.Abs(number) < roundedBelow {
			s.rounded++
			return number
		}
		s.inexact++
	case column.Type == "date" || strings.HasPrefix(column.Type, "timestamp"):
		layout, style := time.DateTime, s.dateTime
		if column.Type == "date" {
			layout, style = time.DateOnly, s.dateStyle
		}
		if at, err := time.Parse(layout, text); err == nil && at.Year() > 1900 && at.Nanosecond()%1e6 == 0 {
			return excelize.Cell{StyleID: style, Value: at}
		}
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }) {
		s.unwritable++
	}
	return text
}
