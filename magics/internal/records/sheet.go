package records

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

const maxSheetColumns = 16384

// Two more kinds stand in a sheet's grid, since their whole column decides what they are.
const (
	paddedCode  = uncalculated + 1 + iota // the text is as shown
	formulaZero                           // the text is the stored kind and then the text
)

// sheet is one sheet, read into a grid.
type sheet struct {
	grid
	book          *workbook
	name          string
	facts         []columnFacts
	hidden        tally
	hiddenColumns []Lines // counted from 1
	text, spelt   []byte
}

type columnFacts struct {
	zeroFormulas, otherFormulas bool
	// unpaddable says that a format such as 00 stands on a number that is no code.
	unpaddable bool
}

func (w *workbook) readSheet(ctx context.Context, name, id string) (*sheet, error) {
	s := &sheet{grid: grid{store: w.file.newSpool(0)}, book: w, name: name}
	part := w.part(ctx, w.targets[id])
	if part == nil {
		return nil, usage.Errorf("The workbook lists a sheet %q, which is not in the file.", name)
	}
	x := newXMLScanner(part)
	line, column, whole := int64(0), 0, false
	var err error
	for err == nil && x.Scan() {
		switch string(x.name) {
		case "c":
			column, err = s.readCell(x, line, column)
		case "row":
			if x.opens {
				line, column = s.startRow(x, line), 0
			}
			if x.closes {
				err = cmp.Or(s.endRow(line), w.file.checkUnpacked(s.store.Size(), w.file.size, maxZipped))
			}
		case "mergeCell", "col":
			s.readRange(x)
		case "worksheet", "chartsheet", "dialogsheet", "macrosheet":
			whole = x.closes
		}
	}
	if err = cmp.Or(err, x.Err()); err == nil && !whole {
		err = fmt.Errorf("the sheet %q does not end", name)
	}
	return s, damaged(ctx, "xlsx", err)
}

func isTrue(value []byte) bool { return string(value) == "1" || string(value) == "true" }

// address reads B7 as 1 and 7. The column is -1 if there are no letters.
func address(text []byte) (column int, line int64) {
	for _, b := range text {
		if b >= 'A' {
			column = min(column*26+int(b&^0x20-'A')+1, maxSheetColumns+1)
		} else if b >= '0' && line < 1<<40 {
			line = line*10 + int64(b-'0')
		}
	}
	return column - 1, line
}

func (s *sheet) startRow(x *xmlScanner, previous int64) (line int64) {
	line, hidden := previous+1, false
	for name, value := x.nextAttribute(); name != nil; name, value = x.nextAttribute() {
		if string(name) == "r" {
			_, line = address(value)
		}
		hidden = hidden || string(name) == "hidden" && isTrue(value)
	}
	if hidden && !x.closes {
		s.hidden.add(line)
	}
	return line
}

func (s *sheet) readRange(x *xmlScanner) {
	var columns Lines
	hidden := false
	for name, value := x.nextAttribute(); name != nil; name, value = x.nextAttribute() {
		switch string(name) {
		case "ref":
			var span merge
			first, last, _ := bytes.Cut(value, []byte(":"))
			span.left, span.top = address(first)
			if span.right, span.bottom = address(last); span.left >= 0 {
				s.merges = append(s.merges, span)
			}
		case "min":
			_, columns.From = address(value)
		case "max":
			_, columns.To = address(value)
		case "hidden":
			hidden = isTrue(value)
		}
	}
	if hidden {
		s.hiddenColumns = append(s.hiddenColumns, columns)
	}
}

// readCell returns the next column. Only a cell's own style counts: that of its column is for cells yet to be typed.
func (s *sheet) readCell(x *xmlScanner, line int64, column int) (_ int, err error) {
	var format numberFormat
	cellType := "n"
	for name, value := x.nextAttribute(); name != nil; name, value = x.nextAttribute() {
		switch string(name) {
		case "r":
			column, _ = address(value)
		case "s":
			if _, style := address(value); style < int64(len(s.book.formats)) {
				format = s.book.formats[style]
			}
		case "t":
			if at := slices.IndexFunc(cellTypes, func(known string) bool { return known == string(value) }); at >= 0 {
				cellType = cellTypes[at]
			}
		}
	}
	if column < 0 || column >= maxSheetColumns || len(s.row) > maxRowBytes {
		return 0, fmt.Errorf("row %d is wider than a sheet can be", line)
	}
	for len(s.facts) <= column {
		s.facts = append(s.facts, columnFacts{})
	}
	var hasValue, hasFormula bool
	s.text, hasValue, hasFormula = x.content(s.text[:0])
	cell := Cell{Kind: uncalculated}
	if !hasFormula || len(s.text) > 0 || hasValue && cellType == "str" {
		if cell, err = s.value(cellType, format, hasValue, &s.facts[column]); err != nil {
			return 0, fmt.Errorf("cell %s%d %w", ColumnLetters(column), line, err)
		}
	}
	if facts := &s.facts[column]; hasFormula && (string(s.text) == "0" || string(s.text) == "0.0") && cellType != "s" {
		facts.zeroFormulas, cell = true, Cell{append([]byte{byte(cell.Kind)}, cell.Text...), formulaZero}
	} else if hasFormula && cell.Kind != uncalculated {
		facts.otherFormulas = true
	}
	if cell.Kind != Null {
		s.add(column, cell.Kind, cell.Text)
	}
	return column + 1, nil
}

var cellTypes = []string{"s", "n", "inlineStr", "str", "b", "e", "d"}

func (s *sheet) value(cellType string, format numberFormat, hasValue bool, facts *columnFacts) (cell Cell, err error) {
	switch {
	case !hasValue || len(s.text) == 0 && cellType != "inlineStr" && cellType != "str":
		return Cell{}, nil
	case cellType == "b":
		return Cell{strconv.AppendBool(s.spelt[:0], isTrue(s.text)), Boolean}, nil
	case cellType == "n":
		if cell, ok := s.number(format, facts); ok {
			return cell, nil
		}
	case cellType == "s":
		_, index := address(s.text)
		s.text, err = s.book.sharedString(s.text, index)
	}
	if s.book.types != nil {
		return Cell{s.text, Exact}, err
	}
	return plain(s.text), err
}

func (s *sheet) convert(cell Cell, line int64, column int) Cell {
	saved := s.book.file.options.SavedFormulas
	if cell.Kind == formulaZero {
		if cell = (Cell{cell.Text[1:], Kind(cell.Text[0])}); s.book.Calculation.OnLoad && !s.facts[column].otherFormulas && !saved {
			cell.Kind = uncalculated
		}
	}
	switch {
	case cell.Kind == uncalculated && saved:
		return Cell{}
	case cell.Kind == uncalculated:
		return Cell{fmt.Append(nil, ColumnLetters(column), line), uncalculated}
	case cell.Kind == paddedCode && s.facts[column].unpaddable:
		digits := bytes.TrimLeft(slices.DeleteFunc(cell.Text, func(b byte) bool { return b-'0' > 9 }), "0")
		return Cell{[]byte(cmp.Or(string(digits), "0")), Number}
	case cell.Kind == paddedCode:
		cell.Kind = Plain
	}
	return cell
}

func neverCalculated(cell Cell) error {
	return usage.Errorf("The formula in cell %s was never calculated: the workbook holds nothing for it, or a 0 in place of its result. "+
		"Open the workbook in a spreadsheet, recalculate and save it. formulas=saved loads it as it is.", cell.Text)
}

func (s *sheet) notes() (notes []string) {
	notes = s.hidden.report(notes, "Loaded hidden rows like any other: {lines}.")
	for column, used := range s.used {
		if used && (Options{Skip: s.hiddenColumns}).skips(int64(column+1)) {
			notes = append(notes, "Loaded hidden columns, such as "+ColumnLetters(column)+", like any other.")
			break
		}
	}
	calculated := slices.ContainsFunc(s.facts, func(facts columnFacts) bool { return facts.otherFormulas })
	column := slices.IndexFunc(s.facts, func(facts columnFacts) bool { return facts.zeroFormulas })
	if column >= 0 && (s.book.Calculation.OnLoad || !calculated) && !s.book.file.options.SavedFormulas {
		notes = append(notes, "Formulas in column "+ColumnLetters(column)+" are saved as 0, and may never have been calculated. If so, recalculate and save the workbook.")
	}
	return notes
}
