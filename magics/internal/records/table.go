package records

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// maxFooter is how many lines below a table may be notes.
const maxFooter = 100

// table picks a table's rows and columns out of all that a file has.
type table struct {
	file          *File
	firstLine     int64
	extraLine     int64 // one more that belongs to the header, such as a row of units
	header        []Cell
	named         int    // the columns up to the last one with a heading
	figures       []bool // by column, as far as the sample shows
	beside, exact []int  // the columns that hold notes; those marked as text
	quotesAll     bool

	scanState
}

type scanState struct {
	visit    Visitor
	previous int64 // the last line with anything on it
	gap      bool  // whether an empty one has followed
	// held are the rows that are a footer unless data follows. empties are the lines that are NULL if it does.
	held    []row
	empties []int64
	total   []byte // the label of the last row, if it may be a total

	rows, lastLine                                          int64
	repeated, comments, empty, nulls, short, outside, apart tally
	besideColumn                                            int
}

func (t *table) scan(ctx context.Context, visit Visitor) error {
	t.scanState = scanState{visit: visit, previous: t.firstLine - 1}
	return t.file.rows(ctx, t.take)
}

func (t *table) take(line int64, cells []Cell) error {
	if line < t.firstLine-1 || line == t.extraLine || t.file.options.Skip != nil && t.file.options.skips(line) {
		return nil
	}
	for _, column := range t.beside {
		if column < len(cells) && column < len(t.file.Header) && len(cells[column].Text) > 0 {
			if t.outside.add(line, cells[column]); t.outside.count == 1 {
				t.besideColumn = column
			}
			cells[column] = Cell{}
		}
	}
	if line < t.firstLine {
		return nil
	}
	if t.file.options.KeepAll {
		return t.give(line, cells)
	}
	start := firstFilled(cells)
	if start < 0 && (t.quotesAll || !slices.ContainsFunc(cells, func(cell Cell) bool { return cell.Kind == Quoted || cell.Kind == String })) {
		if t.gap = true; len(t.file.Header) == 1 && t.file.Delimiter != 0 && len(t.held) == 0 {
			t.empties = append(t.empties, line)
		} else if len(cells) > 1 && t.file.Delimiter != 0 {
			t.empty.add(line)
		}
		return nil
	}
	setOff := t.gap || t.file.Delimiter == 0 && line > t.previous+1
	t.previous, t.gap = line, false
	switch {
	case start < 0:
	case start == 0 && isComment(cells[0]) && t.isRemark(cells), t.named > 1 && t.rows == 0 && isRule(cells):
		t.comments.add(line, cells...)
		return nil
	case t.named > 1 && t.isHeader(cells):
		t.repeated.add(line)
		return nil
	case t.rows > 0 && len(t.held) < maxFooter && t.mayBeFooter(cells, start, setOff):
		t.held = append(t.held, copyRow(line, cells))
		return nil
	}
	if len(t.empties) > 0 || len(t.held) > 0 {
		if err := t.release(); err != nil {
			return err
		}
	}
	if setOff && t.rows > 0 {
		t.apart.add(line, cells...)
	}
	t.lastLine = line
	if t.total = t.total[:0]; start >= 0 && len(cells) > 1 && isTotal(cells[start].Text) {
		t.total = append(t.total, cells[start].Text...)
	}
	return t.give(line, cells)
}

// release gives the rows that have turned out to stand among data. In a file of one column an empty line is a NULL.
func (t *table) release() error {
	for _, line := range t.empties {
		if t.rows == 0 && t.file.HeaderLine == 0 {
			break
		}
		t.nulls.add(line)
		if err := t.give(line, []Cell{{}}); err != nil {
			return err
		}
	}
	for _, held := range t.held {
		if err := t.give(held.line, held.cells); err != nil {
			return err
		}
	}
	t.empties, t.held = t.empties[:0], t.held[:0]
	return nil
}

func (t *table) give(line int64, cells []Cell) error {
	width := len(t.file.Header)
	if len(cells) > width {
		if filled(cells[width:]) > 0 {
			return t.tooLong(line, len(cells))
		}
		cells = cells[:width]
	} else if len(cells) < t.named {
		t.short.add(line)
	}
	for i := 0; (t.quotesAll || t.file.Delimiter == 0) && i < len(cells); i++ {
		if cells[i].Kind == uncalculated {
			return neverCalculated(cells[i])
		} else if t.quotesAll && len(cells[i].Text) == 0 { // then "" is the only way that the writer had to leave a cell empty
			cells[i].Kind = Null
		}
	}
	for _, column := range t.exact {
		if column < len(cells) && cells[column].Kind == Quoted {
			cells[column].Kind = Exact
		}
	}
	t.rows++
	return t.visit(line, cells)
}

func (t *table) tooLong(line int64, values int) error {
	advice := fmt.Sprintf("If the line is right, set delimiter=, quote= or header=LINE; skip=%d leaves it out.", line)
	if t.rows == 0 && values == len(t.file.Header)+1 {
		advice += " If the first column has no heading, add rownames."
	}
	return usage.Errorf("Line %d has %d value(s), but the table has %d column(s). %s", line, values, len(t.file.Header), advice)
}

func (t *table) holdsFigures(column int) bool { return column < len(t.figures) && t.figures[column] }

// isRemark tells a comment from a row whose first value happens to start like one.
func (t *table) isRemark(cells []Cell) bool {
	if len(cells) < t.named || len(cells) > len(t.file.Header) {
		return isProse(cells[0]) || len(cells) == 1
	}
	return t.holdsFigures(0) && shapeOf(cells[0]) == word || isProse(cells[0]) && (t.misfits(cells) || t.named > 1 && bytes.Count(cells[0].Text, []byte(" ")) > 1)
}

// misfits reports whether a row has a word in a column of figures.
func (t *table) misfits(cells []Cell) bool {
	for i, cell := range cells {
		if t.holdsFigures(i) && shapeOf(cell) == word {
			return true
		}
	}
	return false
}

// isHeader spots the header where files were joined, or where a report prints it on each page.
func (t *table) isHeader(cells []Cell) bool {
	if len(t.header) == 0 || len(cells) < min(t.named, len(t.header)) {
		return false
	}
	for i := min(t.named, len(t.header)) - 1; i >= 0; i-- {
		text, marked := bytes.CutPrefix(cells[i].Text, []byte(byteOrderMark))
		if marked {
			text = bytes.Trim(text, `"`)
		}
		if !bytes.Equal(text, t.header[i].Text) || !marked && cells[i].Kind != t.header[i].Kind {
			return false
		}
	}
	return true
}

var (
	totalLabel = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?i)((grand )?totals?|sum|summe|gesamt|gesamtsumme|insgesamt):?$`)
	})
	footerStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?i)((data )?(sources?|notes?|quelle|fuente|stand|hinweis|anmerkung|legend|footnotes?) ?:|` +
			`(generated|exported|printed|created|downloaded|retrieved|last updated|copyright|end of)\b.|©|\*+ ?\pL|page \d|\(?\d+ (rows?|records?)\b)`)
	})
)

func isTotal(label []byte) bool {
	return len(label) >= 3 && len(label) <= 13 && bytes.IndexByte([]byte("tsgi"), label[0]|0x20) >= 0 && totalLabel().Match(label)
}

// mayBeFooter reports whether a row would be a note on the table, were it among the last.
func (t *table) mayBeFooter(cells []Cell, start int, setOff bool) bool {
	first, figures := cells[start].Text, t.holdsFigures(start)
	if len(t.held) == 0 && !setOff && len(cells) == t.named && len(cells[len(cells)-1].Text) > 0 && (!figures && t.named > 2 || first[0] <= '9' && first[0] != '(') {
		return false // as most rows are
	}
	count := filled(cells)
	sparse := t.named > 1 && (count == 1 || len(cells) < t.named || count*2 <= t.named)
	if !sparse && !figures && !setOff && len(cells) <= len(t.file.Header) && !t.misfits(cells) {
		return false
	}
	switch prose := bytes.ContainsAny(first, " :"); {
	case shapeOf(cells[start]) != word:
		return len(t.held) > 0 && sparse && !figures
	case figures && isTotal(first):
		return true
	case footerStart().Match(first):
		return count == 1 || figures || setOff || bytes.ContainsRune(first, ':')
	case !sparse:
		return len(t.held) > 0 && t.misfits(cells) && prose
	default:
		sentence := bytes.Count(first, []byte(" ")) > 2 && len(cells) < t.named && t.short.count == 0
		return len(t.held) > 0 || figures && (prose || setOff || count == 1) || count == 1 && (setOff && prose || sentence)
	}
}

func (t *table) notes() (notes []string) {
	var footer tally
	for _, held := range t.held {
		footer.add(held.line, held.cells...)
	}
	empty := t.empty
	for _, line := range t.empties {
		empty.add(line)
	}
	notes = t.outside.report(notes, "Left out what stands beside the table, on {lines}: {text} in column "+t.file.columnName(t.besideColumn)+". skip=none keeps it.")
	notes = t.comments.report(notes, "Skipped the comment on {lines}: {text}. skip=none keeps comments.")
	notes = t.repeated.report(notes, "Skipped lines that repeat the header: {lines}.")
	notes = empty.report(notes, "Skipped rows with no values: {lines}. skip=none keeps them as NULLs.")
	notes = t.nulls.report(notes, "Read an empty line as NULL, on {lines}.")
	notes = t.short.report(notes, "Filled the missing ends of rows with NULL, on {lines}. Check that the file is not cut off.")
	notes = footer.report(notes, "Skipped the footer on {lines}: {text}. skip=none keeps it.")
	if len(t.total) > 0 {
		notes = append(notes, fmt.Sprintf("Line %d starts with %q and was loaded like any other. "+
			"If it adds up the rows above, sums will count them twice; skip=%[1]d leaves it out.", t.lastLine, t.total))
	} else if t.apart.count == 1 && t.apart.first == t.lastLine && t.named > 1 && t.rows > 2 {
		notes = t.apart.report(notes, "Loaded {lines}, though an empty line parts it from the rest: {text}. If it is a footer, leave it out with skip=.")
	}
	if t.rows == 0 && t.file.options.HeaderLine == 0 {
		notes = append(notes, fmt.Sprintf("The file has no row below line %d, which was taken as the header. If that is data, add header=none.", t.file.HeaderLine))
	}
	return notes
}
