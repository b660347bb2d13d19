package records

import (
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// numberFormat is what a cell's format says that its number means.
type numberFormat int

const (
	quantity   numberFormat = iota
	paddedCode              // such as 00000 for a postcode
	moment                  // days since the workbook's epoch
	duration                // days
)

type sheet struct {
	book     *excelize.File
	name     string
	date1904 bool
	formats  map[int]numberFormat // by style
}

func (f *File) openWorkbook(ctx context.Context, name string) error {
	book, err := excelize.OpenReader(f.raw(ctx), excelize.Options{UnzipSizeLimit: 1 << 30})
	if err != nil {
		return errors.Join(ctx.Err(), usage.Errorf("The file is a zip archive, but not a readable xlsx workbook: %v.", err))
	}
	f.closeBook = book.Close
	names := book.GetSheetList()
	index := slices.IndexFunc(names, func(candidate string) bool {
		visible, _ := book.GetSheetVisible(candidate)
		return name == "" && visible || strings.EqualFold(candidate, name)
	})
	switch {
	case len(names) == 0:
		return usage.Errorf("The file is a zip archive, but not an xlsx workbook. Unpack it first.")
	case index < 0:
		return usage.Errorf("The workbook has no sheet %q. It has %s.", name, strings.Join(names, ", "))
	case name == "" && len(names) > 1:
		f.note("Read the sheet %q. The workbook has %s; choose with sheet=.", names[index], strings.Join(names, ", "))
	}
	properties, _ := book.GetWorkbookProps()
	chosen := &sheet{book, names[index], properties.Date1904 != nil && *properties.Date1904, map[int]numberFormat{}}
	values, err := book.GetRows(chosen.name, excelize.Options{RawCellValue: true})
	if err != nil {
		return usage.Errorf("The sheet %q is damaged: %v.", chosen.name, err)
	}
	f.rows = func(ctx context.Context, visit Visitor) error {
		return chosen.scan(values, func(line int64, cells []Cell) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			f.done = float64(line) / float64(len(values))
			return visit(line, cells)
		})
	}
	return nil
}

func (s *sheet) scan(values [][]string, visit Visitor) (err error) {
	width := 0
	for _, row := range values {
		width = max(width, len(row))
	}
	cells := make([]Cell, width)
	for y, row := range values {
		clear(cells)
		for x, value := range row {
			address, _ := excelize.CoordinatesToCellName(x+1, y+1)
			if cells[x], err = s.cell(address, value); err != nil {
				return usage.Errorf("Cell %s on line %d cannot be read: %v.", address, y+1, err)
			}
		}
		if err := visit(int64(y+1), cells); err != nil {
			return err
		}
	}
	return nil
}

func (s *sheet) cell(address, value string) (Cell, error) {
	kind, err := s.book.GetCellType(s.name, address)
	if err != nil {
		return Cell{}, err
	}
	number, notNumber := strconv.ParseFloat(value, 64)
	switch numeric := kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber; {
	case value == "" && numeric:
		formula, _ := s.book.GetCellFormula(s.name, address)
		// In a merged range, both of these calls answer for its first cell.
		if shown, _ := s.book.GetCellValue(s.name, address); formula != "" && shown == "" {
			return Cell{}, errors.New("its formula was never calculated. Open the workbook in a spreadsheet and save it")
		}
		return Cell{}, nil
	case kind == excelize.CellTypeBool:
		return Cell{strconv.AppendBool(nil, number != 0), Boolean}, nil
	case !numeric || notNumber != nil:
		return plain([]byte(value)), nil
	}
	format, err := s.format(address)
	switch {
	case err != nil:
		return Cell{}, err
	case format == paddedCode:
		shown, err := s.book.GetCellValue(s.name, address)
		return plain([]byte(shown)), err
	case format != quantity && number >= 0:
		return plain([]byte(s.timeText(number, format))), nil
	case strings.ContainsAny(value, ".eE"):
		// A spreadsheet keeps 15 digits; what follows them is an artefact of binary storage.
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
		value = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return Cell{[]byte(value), Number}, nil
}

func (s *sheet) timeText(days float64, format numberFormat) string {
	const dayMillis = 24 * 60 * 60 * 1000
	millis := int64(math.Round(days * dayMillis))
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if s.date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	at := time.UnixMilli(epoch.UnixMilli() + millis).UTC()
	switch {
	case millis < dayMillis:
		return at.Format("15:04:05.999")
	case format == duration:
		return strconv.FormatInt(millis*24/dayMillis, 10) + at.Format(":04:05.999")
	case millis%dayMillis == 0:
		return at.Format(time.DateOnly)
	}
	return at.Format("2006-01-02 15:04:05.999")
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i)general`)
	elapsedFormat  = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	paddedFormat   = regexp.MustCompile(`^00[-0 ]*$`)
)

func (s *sheet) format(address string) (numberFormat, error) {
	id, err := s.book.GetCellStyle(s.name, address)
	if format, known := s.formats[id]; known || err != nil {
		return format, err
	}
	format := quantity
	if style, err := s.book.GetStyle(id); err == nil { // a workbook need not have styles
		format = classifyFormat(style)
	}
	s.formats[id] = format
	return format, nil
}

func classifyFormat(style *excelize.Style) numberFormat {
	if style.CustomNumFmt == nil {
		switch id := style.NumFmt; { // the built-in formats of ECMA-376
		case id == 46:
			return duration
		case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
			return moment
		}
		return quantity
	}
	switch code := formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""); {
	case elapsedFormat.MatchString(*style.CustomNumFmt):
		return duration
	case strings.ContainsAny(code, "ymdhsYMDHS"):
		return moment
	case paddedFormat.MatchString(code):
		return paddedCode
	}
	return quantity
}
