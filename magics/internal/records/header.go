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

// textClues is what delimited text shows of its layout that its cells do not.
type textClues struct {
	firstLine        int64
	guessedDelimiter bool
	// Whether a space follows some delimiter, and every one.
	someSpaced, allSpaced bool
}

// sample copies the first rows that are not blank, from a line on.
func (f *File) sample(ctx context.Context, from int64) (rows []row, _ error) {
	setOff, previous := false, int64(0)
	err := f.rows(ctx, func(line int64, cells []Cell) error {
		setOff, previous = setOff || f.Delimiter == 0 && line > previous+1 || filled(cells) == 0, line
		if line < from || filled(cells) == 0 || f.options.skips(line) {
			return nil
		}
		rows = append(rows, copyRow(line, cells))
		if rows[len(rows)-1].setOff, setOff = setOff, false; len(rows) == sampleRows {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return rows, nil
	}
	return rows, err
}

func (o Options) skips(line int64) bool {
	return slices.ContainsFunc(o.Skip, func(lines Lines) bool { return lines.From <= line && line <= lines.To })
}

// findTable settles where the table is among the file's rows, and what its columns are called.
func (f *File) findTable(ctx context.Context, clues textClues) error {
	given := f.options.HeaderLine
	rows, err := f.sample(ctx, max(given, clues.firstLine))
	switch {
	case err != nil:
		return err
	case given > 0 && (len(rows) == 0 || rows[0].line != given):
		return usage.Errorf("header=%d names a line on which no row starts.", given)
	case len(rows) == 0:
		return usage.Errorf("The file is empty.")
	}
	t := &table{file: f, firstLine: clues.firstLine}
	if f.table = t; given == NoHeader {
		width := 1
		for _, row := range withoutComments(rows, 0) {
			width = max(width, len(row.cells))
		}
		f.Header, t.named, t.figures = make([]string, width), width, figureColumns(withoutComments(rows, 0))
		return nil
	}
	top := rows[0].line
	if given == 0 {
		rows = rows[leadingComments(rows):]
	}
	rows = withoutComments(rows, 1)
	if clues.guessedDelimiter {
		if single, err := f.isOneColumn(rows, clues); err != nil {
			return err
		} else if single {
			f.note("Read each line as one value, since line %d has one heading. delimiter= or header= overrides that.", rows[0].line)
			f.Delimiter, clues.guessedDelimiter = None, false
			return f.findTable(ctx, clues)
		}
	}
	if f.options.RowNames || f.Delimiter != 0 && hasRowNames(rows, f.Delimiter, clues) {
		f.note("Line %d has one heading too few, so the first column was taken for the names of the rows.", rows[0].line)
		t.setHeader(rows[0], append([]Cell{{Text: []byte("row_name"), Kind: rows[0].cells[0].Kind}}, rows[0].cells...), rows[1:])
		return nil
	}
	return t.findHeader(rows, top)
}

// findHeader is told the first line with anything on it, which may have been a comment.
func (t *table) findHeader(rows []row, top int64) (err error) {
	main, at, given := mainColumns(rows), 0, t.file.options.HeaderLine > 0
	if !given {
		if at, err = locateHeader(main); err != nil {
			return err
		}
		at = slices.IndexFunc(rows, func(r row) bool { return r.line == main[at].line })
	}
	header, body := rows[at], rows[at+1:]
	headings := header.cells
	if at := slices.IndexFunc(headings, func(cell Cell) bool { return cell.Kind == uncalculated }); at >= 0 {
		return neverCalculated(headings[at])
	}
	if at > 0 && !header.setOff && needsGroups(rows[at-1], header) {
		headings = joinGroups(rows[at-1], header)
		t.file.note("Joined lines %d and %d as the header. header=%[2]d takes that line alone.", rows[at-1].line, header.line)
		// pandas puts the name of its index on a line of its own.
		if len(body) > 1 && len(rows[at-1].cells[0].Text) == 0 && filled(body[0].cells) == 1 && shapeOf(body[0].cells[0]) == word {
			t.file.note("Took line %d as the heading of the first column.", body[0].line)
			headings[0], t.extraLine, body = body[0].cells[0], body[0].line, body[1:]
		}
	} else if header.line > top {
		t.file.note("Took line %d as the header, and skipped what is above it. header= overrides that.", header.line)
	}
	if len(body) > 1 && t.extraLine == 0 && !t.file.options.KeepAll && isUnits(body[0], body[1:]) {
		t.file.note("Skipped line %d, which gives units: %s. skip=none keeps it.", body[0].line, quote(body[0].cells))
		t.extraLine, body = body[0].line, body[1:]
	}
	t.setHeader(header, headings, body)
	if !t.file.options.KeepAll {
		t.beside = besideColumns(header, body)
	}
	for _, column := range t.beside {
		if column < len(t.file.Header) {
			t.file.Header[column] = ""
		}
	}
	t.named = len(t.file.Header)
	for t.named > 0 && t.file.Header[t.named-1] == "" {
		t.named--
	}
	if given {
		return nil
	}
	return checkNotData(header, body)
}

func (t *table) setHeader(header row, headings []Cell, body []row) {
	f := t.file
	f.HeaderLine, t.firstLine, t.header, t.figures, t.named = header.line, header.line+1, header.cells, figureColumns(body), len(headings)
	bare, needless := false, false
	for _, cell := range headings {
		f.Header = append(f.Header, strings.TrimSpace(string(cell.Text)))
		bare, needless = bare || cell.Kind == Plain, needless || cell.Kind == Quoted && !bytes.ContainsAny(cell.Text, ",;|\t\r\n\"\\")
	}
	t.quotesAll = needless && !bare
	for i, cell := range headings {
		if bare && cell.Kind == Quoted && CanMarkAsText(f.Header[i]) && !slices.ContainsFunc(body, func(r row) bool { return r.at(i).Kind == Plain }) {
			t.exact = append(t.exact, i)
		}
	}
}

// CanMarkAsText reports whether a heading never needs quotes. Where only some headings have them, quotes around
// such a heading and all its values say that the column is text.
func CanMarkAsText(heading string) bool {
	return heading != "" && heading[0] > '9' && strings.Trim(strings.ToLower(heading), "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}

// isOneColumn settles whether a line with one value, above lines with delimiters, is a heading or a title.
func (f *File) isOneColumn(rows []row, clues textClues) (bool, error) {
	if len(rows[0].cells) > 1 || !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) > 1 }) || hasRowNames(rows, f.Delimiter, clues) {
		return false, nil
	}
	first := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) > 1 })
	widths := map[int]int{}
	for _, r := range rows[first:] {
		widths[len(r.cells)]++
	}
	if f.options.HeaderLine > 0 {
		return true, nil
	}
	for i := first; i < min(len(rows), maxPreamble); i++ {
		if len(rows[i].cells) > 1 && (rows[i].setOff || headingEvidence(rows[i], rows[i+1:]) > 0) {
			return false, nil
		}
	}
	switch regular := widths[commonest(widths)]*4 > 3*len(rows[first:]); {
	case widths[1] > 0 && !regular || first > len(rows[first:]):
		return true, nil
	case f.Delimiter == '\t' || regular && !clues.allSpaced && bytes.ContainsRune(rows[0].cells[0].Text, ' '):
		return false, nil
	}
	return false, usage.Errorf("Line %d has one heading, and line %d has %d values. Add delimiter=none if the file is one column whose values hold %q, "+
		"or header=%[2]d if %[5]s is a title.", rows[0].line, rows[first].line, len(rows[first].cells), string(f.Delimiter), quote(rows[0].cells))
}

// hasRowNames spots the header that R writes, which has nothing above the first column.
func hasRowNames(rows []row, delimiter byte, clues textClues) bool {
	header, seen, lastFilled := rows[0], map[string]bool{}, false
	if len(rows) < 2 || rows[1].setOff || filled(header.cells) < len(header.cells) || headingEvidence(rows[1], rows[2:]) > 0 {
		return false
	}
	for _, r := range rows[1:] {
		name := r.cells[0]
		// A comma that should have been quoted makes a row too long in just the same way.
		doubtful := delimiter == ',' && name.Kind != Quoted && (clues.someSpaced || shapeOf(name) != word)
		if len(r.cells) != len(header.cells)+1 || len(name.Text) == 0 || seen[string(name.Text)] || doubtful {
			return false
		}
		seen[string(name.Text)], lastFilled = true, lastFilled || len(r.cells[len(header.cells)].Text) > 0
	}
	// Above nothing but words, a short line may as well be a title.
	figures := figureColumns(rows[1:])[1:]
	return lastFilled && (slices.Contains(figures, true) || len(header.cells) > 1 && (delimiter != ',' || rows[1].cells[0].Kind == Quoted))
}

// checkNotData refuses to lose a row of data by taking it for the header.
func checkNotData(header row, body []row) error {
	pattern := func(cell Cell) string {
		return strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' {
				return '9'
			}
			return r
		}, string(cell.Text))
	}
	for i, cell := range header.cells {
		text := string(cell.Text)
		all := func(like func(string) bool) bool {
			return len(body) > 0 && !slices.ContainsFunc(body, func(r row) bool { return !like(string(r.at(i).Text)) })
		}
		isCode := shapeOf(cell) == figure && !IsYear(text) && (len(body) == 0 || text[0] == '0' && pattern(cell) == pattern(body[0].at(i)))
		// Years above other numbers are headings, but one year above years is not.
		loneYear := IsYear(text) && all(IsYear) && !IsYear(string(header.at(i+1).Text)) && (i == 0 || !IsYear(string(header.at(i-1).Text)))
		if isCode || loneYear || isLink(text) && all(isLink) {
			return LooksLikeData(header.line, text)
		}
	}
	return nil
}

func isLink(text string) bool {
	return !strings.Contains(text, " ") && (strings.Contains(text, "://") || strings.IndexByte(text, '@') > 0)
}

// LooksLikeData is the error for a header with a value in it.
func LooksLikeData(line int64, value string) error {
	return usage.Errorf("Line %d looks like data and not like a header: it has %s where a name should be. "+
		"Add header=none if the file has no header, or header=%[1]d if this is it.", line, usage.Shorten(value))
}
