package records

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// maxRowBytes keeps a quote that is never closed from pulling a whole file into memory.
const maxRowBytes = 32 << 20

func newScanner(reader io.Reader, split bufio.SplitFunc) *bufio.Scanner {
	scanner := bufio.NewScanner(reader)
	scanner.Buffer(make([]byte, sniffBytes), maxRowBytes)
	scanner.Split(split)
	return scanner
}

func newBlockScanner(reader io.Reader) *bufio.Scanner { return newScanner(reader, splitBlocks) }

func scanError(scanner *bufio.Scanner, line int64) error {
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return usage.Errorf("The row on line %d is longer than %d MB. Is a quote left open?", line, maxRowBytes>>20)
	}
	return scanner.Err()
}

// rowParser splits delimited text into cells. encoding/csv will not do: it takes no CR line ends,
// rewrites CRLF inside values, hides whether a cell was quoted, and allocates for each row.
type rowParser struct {
	delimiter byte
	line      int64 // where the row being parsed starts
	lines     int64 // how many it covers
	cells     []Cell
	unescaped []byte
}

func scanDelimited(reader io.Reader, delimiter byte, visit Visitor) error {
	parser := &rowParser{delimiter: delimiter, line: 1}
	rows := newScanner(reader, parser.split)
	for ; rows.Scan(); parser.line += parser.lines {
		if err := visit(parser.line, parser.cells); err != nil {
			return err
		}
	}
	return scanError(rows, parser.line)
}

// split is a bufio.SplitFunc for one row.
func (p *rowParser) split(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 || atEOF && string(data) == "\x1a" { // DOS's end-of-file mark
		return 0, nil, nil
	}
	p.cells, p.unescaped, p.lines = p.cells[:0], p.unescaped[:0], 1
	for at := 0; ; at++ {
		length, err := p.cell(data[at:], atEOF)
		at += length
		switch {
		case err != nil:
			return 0, nil, err
		case at == len(data) && atEOF:
			return at, data[:at], nil
		case at >= len(data)-1 && !atEOF: // a CR may yet be followed by LF
			return 0, nil, nil
		case data[at] == '\r' && at+1 < len(data) && data[at+1] == '\n':
			return at + 2, data[:at], nil
		case data[at] != p.delimiter:
			return at + 1, data[:at], nil
		}
	}
}

// cell reads the cell that data starts with, and returns its length.
func (p *rowParser) cell(data []byte, atEOF bool) (int, error) {
	start := p.skipSpaces(data, 0)
	if start == len(data) || data[start] != '"' {
		return p.plainCell(data), nil
	}
	end, escaped := closingQuote(data, start+1)
	if end < 0 && !atEOF {
		return len(data), nil
	}
	after := p.skipSpaces(data, end+1)
	if end < 0 || after < len(data) && !p.endsCell(data[after]) {
		if p.delimiter == '\t' { // much TSV is written with no quoting rules at all
			return p.plainCell(data), nil
		}
		return 0, usage.Errorf(`Line %d has a quoted value that does not end properly. A quote inside one is written "".`,
			p.line+p.lines-1)
	}
	text := data[start+1 : end]
	p.lines += countLines(text)
	if escaped {
		text = p.unescape(text)
	}
	p.cells = append(p.cells, Cell{text, Quoted})
	return after, nil
}

func (p *rowParser) endsCell(b byte) bool { return b == p.delimiter || b == '\n' || b == '\r' }

func (p *rowParser) skipSpaces(data []byte, at int) int {
	for at < len(data) && data[at] == ' ' && p.delimiter != ' ' {
		at++
	}
	return at
}

func (p *rowParser) plainCell(data []byte) int {
	end := 0
	for end < len(data) && !p.endsCell(data[end]) {
		end++
	}
	p.cells = append(p.cells, plain(data[:end]))
	return end
}

func plain(text []byte) Cell {
	if text = bytes.TrimSpace(text); len(text) == 0 {
		return Cell{}
	}
	return Cell{text, Plain}
}

func closingQuote(data []byte, from int) (at int, escaped bool) {
	for {
		offset := bytes.IndexByte(data[from:], '"')
		if offset < 0 {
			return -1, escaped
		}
		if at = from + offset; at+1 == len(data) || data[at+1] != '"' {
			return at, escaped
		}
		from, escaped = at+2, true
	}
}

func (p *rowParser) unescape(text []byte) []byte {
	start := len(p.unescaped)
	for i := 0; i < len(text); i++ {
		p.unescaped = append(p.unescaped, text[i])
		if text[i] == '"' {
			i++
		}
	}
	return p.unescaped[start:]
}

var (
	// Excel reads and writes this line ahead of the header.
	declaredDelimiter = regexp.MustCompile(`^(?i)"?sep=([\t -~])"?[\r\n]`)
	// One column of decimal commas under one name is not two columns under a title.
	loneDecimalColumn = regexp.MustCompile(`^[^,\r\n]+([\r\n]+-?[\d.]+(,\d+)?)+[-,\r\n]*$`)
)

func (f *File) chooseDelimiter(start []byte, delimiter byte) {
	if declared := declaredDelimiter.FindSubmatch(start); declared != nil {
		f.Delimiter, f.firstLine = declared[1][0], 2
	} else {
		f.Delimiter = guessDelimiter(start, extension(f.handle.Name()))
	}
	if delimiter != 0 {
		f.Delimiter = delimiter
	}
	f.rows = func(ctx context.Context, visit Visitor) error {
		return scanDelimited(f.text(ctx), f.Delimiter, visit)
	}
}

// guessDelimiter picks the delimiter that splits the most rows. A comma loses a tie, being the
// likeliest to stand inside values.
func guessDelimiter(start []byte, extension string) byte {
	if loneDecimalColumn.Match(start) {
		return ';'
	}
	best, bestScore := byte(','), 0
	if extension == ".tsv" {
		best = '\t'
	}
	for _, delimiter := range []byte("\t;|,") {
		widths, rows, split := map[int]int{}, 0, 0
		// An error only ends the sample: a wrong delimiter, or the cut at its end, can break a quoted value.
		_ = scanDelimited(bytes.NewReader(start), delimiter, func(_ int64, cells []Cell) error {
			if filled(cells) > 0 {
				rows++
				if len(cells) > 1 {
					split++
					widths[len(cells)]++
				}
			}
			return nil
		})
		if score := split + widths[commonest(widths)]; score > bestScore && split*4 >= rows {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// commonest returns the key with the highest count, and of several the largest.
func commonest(counts map[int]int) (best int) {
	for key, count := range counts {
		if count > counts[best] || count == counts[best] && key > best {
			best = key
		}
	}
	return best
}
