package export

import (
	"cmp"
	"context"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	sheetRows      = 1 << 20
	cellCharacters = 1<<15 - 1
	sheetDigits    = 15  // all that a spreadsheet keeps of a number
	roundedBelow   = 1e9 // where that still leaves six decimals
)

type sheetWriter struct {
	*xlsxWriter
	rounded, inexact, timesAsText, timesRounded int
}

func beyondWorkbook(format string, args ...any) error {
	return usage.Limitf(format+" Write .csv or .parquet instead.", args...)
}

func (e *exporter) writeWorkbook(ctx context.Context, to io.Writer) (err error) {
	if rows := e.Frame.Rows.Len(); rows >= sheetRows {
		return beyondWorkbook("The frame has %d rows, and a sheet holds %d below its header.", rows, sheetRows-1)
	}
	var widths []int
	var types []string
	for i, column := range e.Frame.Columns {
		// A date in a column that is too narrow shows as ####.
		widths = append(widths, cmp.Or(map[string]int{pgtext.TimestampLayout: 24, pgtext.ZonedLayout: 31}[pgtext.Layout(column.Type)], 19))
		if types = append(types, column.Type); !pgtext.IsBuiltIn(column.Type) {
			types[i] = "text"
		}
	}
	var sheet sheetWriter
	if sheet.xlsxWriter, err = newXLSXWriter(to, widths); err != nil {
		return err
	}
	sheet.startRow()
	for i, name := range e.columnNames() {
		sheet.text(i, boldStyle, name)
	}
	err = cmp.Or(sheet.endRow(), e.scan(ctx, func(row provenance.Row) error {
		sheet.startRow()
		for i, value := range row {
			if value == nil {
				continue
			}
			if len(*value) > cellCharacters && len(utf16.Encode([]rune(*value))) > cellCharacters {
				return beyondWorkbook("Row %d has a value in column %s beyond the %d characters that a cell holds.",
					sheet.line-2, e.Frame.Columns[i].Name, cellCharacters)
			}
			sheet.cell(i, e.Frame.Columns[i], *value)
		}
		return sheet.endRow()
	}))
	if err != nil {
		return err
	}
	e.noteCount(sheet.rounded, "Rounded %d number(s) to the 15 digits that a spreadsheet keeps.")
	e.noteCount(sheet.inexact, "Wrote %d number(s) as text, because a spreadsheet would round them to 15 digits. Use round() in the query to get numbers.")
	e.noteCount(sheet.timesAsText, "Wrote %d date(s) or time(s) as text. A spreadsheet has no date before March 1900, and no interval with months or below zero.")
	e.noteCount(sheet.timesRounded, "Rounded the microseconds of %d value(s), which a workbook keeps only until 2079.")
	return sheet.close(records.TypesPrefix + strings.Join(types, "; "))
}

// cell gives a value the spreadsheet's own type where that loses nothing.
func (s *sheetWriter) cell(at int, column provenance.Column, text string) {
	switch {
	case column.Type == "boolean":
		s.boolean(at, text == "t")
		return
	case column.Numeric:
		if number, ok := s.asNumber(column.Type, text); ok {
			s.number(at, number, "")
			return
		}
	case !isTextual(column) && !strings.HasPrefix(column.Type, "json") && !strings.HasSuffix(column.Type, "]"):
		if micros, format, ok := sheetTime(column.Type, text); ok {
			days := float64(micros/pgtext.DayMicros) + float64(micros%pgtext.DayMicros)/pgtext.DayMicros
			if s.number(at, days, format); records.SheetMicros(days, true) != micros {
				s.timesRounded++
			}
			return
		}
		s.timesAsText++
	}
	s.text(at, plainStyle, text)
}

func (s *sheetWriter) asNumber(sqlType, text string) (number float64, ok bool) {
	number, err := strconv.ParseFloat(text, 64)
	switch digits := strings.Trim(strings.Replace(text, ".", "", 1), "-0"); {
	case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
		return 0, false
	case len(digits) <= sheetDigits || sqlType == "double precision":
		return number, true
	case math.Abs(number) < roundedBelow: // an average has 16 decimals or more, and as text would drop out of the sheet's sums
		s.rounded++
		return number, true
	}
	s.inexact++
	return 0, false
}

// sheetTime counts from a spreadsheet's epoch. A spreadsheet has no zones, so a timestamptz is the time that was shown,
// in a format that shows its offset too.
func sheetTime(sqlType, text string) (micros int64, format string, ok bool) {
	if pgtext.IsInterval(sqlType) {
		value, parsed := pgtext.ParseInterval(text)
		micros, ok = value.Duration()
		return micros, withFraction("[h]:mm:ss", micros), parsed && ok && micros >= 0 && micros < 1e6*pgtext.DayMicros
	}
	layout := pgtext.Layout(sqlType)
	if layout == "" {
		micros, ok = pgtext.Clock(text)
		return micros, withFraction("hh:mm:ss", micros), ok && micros < pgtext.DayMicros
	}
	at, ok := pgtext.Style{}.Moment(text)
	_, offset := at.Zone()
	micros = at.UnixMicro() + int64(offset)*1e6 - time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).UnixMicro()
	if format = "yyyy-mm-dd"; layout != pgtext.DateLayout {
		format = withFraction("yyyy-mm-dd hh:mm:ss", micros)
	}
	if layout == pgtext.ZonedLayout {
		format += ` "` + strings.TrimSuffix(at.Format("-07:00:00"), ":00") + `"`
	}
	const firstOfMarch1900 = 61
	return micros, format, ok && micros >= firstOfMarch1900*pgtext.DayMicros && at.Year() <= 9999
}

func withFraction(format string, micros int64) string {
	if micros%1e6 != 0 {
		return format + ".000"
	}
	return format
}
