package records

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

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

func scanError(scanner *bufio.Scanner, line int64) error {
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return usage.Errorf("The row on line %d is longer than %d MB. If a quote there is only a character, add quote=none.", line, maxRowBytes>>20)
	}
	return scanner.Err()
}

// rowParser splits delimited text into cells. encoding/csv will not do: it takes no CR line ends,
// rewrites CRLF inside values, hides whether a cell was quoted, and allocates for each row.
type rowParser struct {
	dialect
	stops [256]bool // the bytes at which a value without quotes ends, or needs a closer look

	line      int64 // where the row being parsed starts
	lines     int64 // how many it covers
	cells     []Cell
	unescaped []byte
	lenient   bool           // a quote that does not end properly is only a character
	seen      [oddities]bool // in this row, which is parsed again if it passes the buffer's end

	oddities [oddities]tally
}

// What a row may have that decides on a dialect or gets a note.
const (
	strayQuote = iota
	escapedNull
	wrappedText
	markedText
	rowLikeValue
	oddities
)

func newRowParser(d dialect) *rowParser {
	p := &rowParser{dialect: d, line: 1}
	p.stops[d.delimiter], p.stops['\n'], p.stops['\r'], p.stops['\\'] = true, true, true, d.escape >= quoteEscapes || d.delimiter == '\\'
	return p
}

func (p *rowParser) scan(reader io.Reader, visit Visitor) error {
	rows := newScanner(reader, p.split)
	for ; rows.Scan(); p.line += p.lines {
		for sort, seen := range p.seen {
			if seen {
				p.oddities[sort].add(p.line)
			}
		}
		if p.lines > 1 && p.doubtQuotes {
			if err := p.checkSwallowed(rows.Bytes()); err != nil {
				return err
			}
		}
		if err := visit(p.line, p.cells); err != nil {
			return err
		}
	}
	return scanError(rows, p.line)
}

// split is a bufio.SplitFunc for one row.
func (p *rowParser) split(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 || atEOF && string(data) == "\x1a" { // DOS's end-of-file mark
		return 0, nil, nil
	}
	p.cells, p.unescaped, p.lines = p.cells[:0], p.unescaped[:0], 1
	clear(p.seen[:])
	// Much TSV is written with no quoting rules at all, as are comments.
	p.lenient = p.delimiter == '\t' || p.delimiter == None || data[0] == '#'
	for at := 0; ; at++ {
		var err error
		if end := p.bareEnd(data, at); end > at {
			p.cells, at = append(p.cells, Cell{data[at:end], Plain}), end
		} else {
			end, err = p.cell(data[at:], atEOF)
			at += end
		}
		switch {
		case err != nil:
			return 0, nil, err
		case at == len(data) && atEOF:
			return at, data[:at], nil
		case at >= len(data)-1 && !atEOF: // a CR may yet be followed by LF
			return 0, nil, nil
		case data[at] == p.delimiter:
		case data[at] == '\r' && at+1 < len(data) && data[at+1] == '\n':
			return at + 2, data[:at], nil
		default:
			return at + 1, data[:at], nil
		}
	}
}

// bareEnd is the fast path for a value with no quotes, marks, escapes or spaces around it. For any other it returns start.
func (p *rowParser) bareEnd(data []byte, start int) int {
	if start == len(data) || data[start]-'(' > '~'-'(' || data[start] == '=' {
		return start
	}
	end := start
	for end < len(data) && !p.stops[data[end]] {
		end++
	}
	if end == start || end == len(data) || data[end] == '\\' || data[end-1]-'!' > '~'-'!' {
		return start
	}
	return end
}

// cell reads the cell that data starts with, and returns its length.
func (p *rowParser) cell(data []byte, atEOF bool) (int, error) {
	start, kind := p.skipSpaces(data, 0), Quoted
	if start+1 < len(data) && data[start] == '=' && data[start+1] == '"' && p.quote == '"' && !p.verbatim {
		start, kind = start+1, String
	}
	if start == len(data) || data[start] != p.quote {
		return p.plainCell(data), nil
	}
	end, escaped := p.closingQuote(data, start+1)
	if end < 0 && !atEOF && (!p.lenient || len(data) < maxRowBytes) {
		return len(data), nil
	}
	after := p.skipSpaces(data, end+1)
	if end < 0 || after < len(data) && !p.endsCell(data[after]) {
		if p.lenient || kind == String {
			p.seen[strayQuote] = true
			return p.plainCell(data), nil
		}
		return 0, usage.Errorf(`Line %d has a quoted value that does not end properly. A quote inside one is written %c%[2]c. `+
			`If the file's quotes are only characters, add quote=none.`, p.line+p.lines-1, p.quote)
	}
	text := data[start+1 : end]
	p.lines += countLines(text)
	if escaped {
		text = p.unescape(text, p.quote)
	}
	p.seen[wrappedText] = p.seen[wrappedText] || kind == String
	p.add(Cell{text, kind})
	return after, nil
}

// add takes off what keeps a spreadsheet from reading text as a number, ="01234", or as a formula, '=A1.
func (p *rowParser) add(cell Cell) {
	switch text := cell.Text; {
	case len(text) < 3 || text[0] != '=' && text[0] != '\'' || p.verbatim:
	case text[0] == '\'' && NeedsMark(string(text)):
		cell.Text, p.seen[markedText] = text[1:], true
	case text[0] == '=' && text[1] == '"' && bytes.IndexByte(text[2:], '"') == len(text)-3:
		cell, p.seen[wrappedText] = Cell{text[2 : len(text)-1], String}, true
	}
	if cell.Kind == String && len(cell.Text) == 0 {
		cell.Kind = Null
	}
	p.cells = append(p.cells, cell)
}

func (p *rowParser) endsCell(b byte) bool { return b == p.delimiter || b == '\n' || b == '\r' }

func (p *rowParser) skipSpaces(data []byte, at int) int {
	for at < len(data) && data[at] == ' ' && p.delimiter != ' ' {
		at++
	}
	return at
}

func (p *rowParser) plainCell(data []byte) int {
	end, escaped := 0, false
	for stops := &p.stops; ; end, escaped = min(end+2, len(data)), true {
		for end < len(data) && !stops[data[end]] {
			end++
		}
		if end == len(data) || data[end] != '\\' || p.delimiter == '\\' {
			break
		}
	}
	cell := plain(data[:end])
	if escaped && string(cell.Text) == `\N` {
		cell, p.seen[escapedNull] = Cell{}, true
	} else if escaped {
		p.lines += countLines(data[:end])
		cell.Text = p.unescape(cell.Text, None)
	}
	p.add(cell)
	return end
}

func (p *rowParser) closingQuote(data []byte, from int) (at int, escaped bool) {
	for {
		offset := bytes.IndexByte(data[from:], p.quote)
		if offset < 0 {
			return -1, escaped
		}
		at = from + offset
		if before := data[from:at]; p.escape >= quoteEscapes && slices.Contains(before, '\\') {
			if escaped = true; (len(before)-len(bytes.TrimRight(before, `\`)))%2 == 1 {
				from = at + 1
				continue
			}
		}
		if at+1 == len(data) || data[at+1] != p.quote {
			return at, escaped
		}
		from, escaped = at+2, true
	}
}

var controlEscapes = [256]byte{'n': '\n', 'r': '\r', 't': '\t', 'b': '\b', 'f': '\f', 'v': '\v'}

func (p *rowParser) unescape(text []byte, doubled byte) []byte {
	start := len(p.unescaped)
	for i := 0; i < len(text); i++ {
		b := text[i]
		if b == '\\' && p.escape >= quoteEscapes && i+1 < len(text) {
			if next := text[i+1]; p.stops[next] || next == '"' || next == '\'' {
				b, i = next, i+1
			} else if p.escape == Backslashes && controlEscapes[next] != 0 {
				b, i = controlEscapes[next], i+1
			}
		} else if b == doubled {
			i++
		}
		p.unescaped = append(p.unescaped, b)
	}
	return p.unescaped[start:]
}

// checkSwallowed looks at a row of several lines. Two ditto marks or stray quotes make one out of rows that are whole.
func (p *rowParser) checkSwallowed(text []byte) error {
	if len(p.cells) < 2 || bytes.Count(text, []byte{p.delimiter}) < int(p.lines)*(len(p.cells)-1) {
		return nil
	}
	column := slices.IndexFunc(p.cells, func(cell Cell) bool { return bytes.ContainsAny(cell.Text, "\r\n") })
	var first, last [][]byte
	for line := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if last = bytes.Split(line, []byte{p.delimiter}); len(last) != len(p.cells) {
			return nil
		}
		if first == nil {
			first = last
		}
	}
	alike, telling := true, column >= 0 && len(bytes.TrimSpace(first[column])) == 1 && len(bytes.TrimSpace(last[column])) == 1
	for i := range first {
		if above, below := shapeOf(plain(first[i])), shapeOf(plain(last[i])); i != column && above != nothing && below != nothing {
			alike, telling = alike && above == below, telling || above == figure
		}
	}
	if !alike || !telling {
		p.oddities[rowLikeValue].add(p.line)
		return nil
	}
	return usage.Errorf("A quote on line %d is closed on line %d, and the lines from one to the other look like rows of their own. "+
		"Add quote=none if the quotes are ditto marks or part of the text, or quote=double if this is one value.", p.line, p.line+p.lines-1)
}

func (p *rowParser) notes() (notes []string) {
	notes = p.oddities[wrappedText].report(notes, `Read values written as ="..." as the text inside, on {lines}. verbatim keeps them whole.`)
	notes = p.oddities[markedText].report(notes, "Took off the ' that keeps text from being a formula, on {lines}. verbatim keeps it.")
	return p.oddities[rowLikeValue].report(notes, "A quoted value covers lines that could be rows of their own, on {lines}. If they are, add quote=none.")
}
