package records

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"regexp"
	"slices"
)

// None as a delimiter or a quote says that the file has none. No UTF-8 text has this byte.
const None = 0xff

// Escape is what a backslash means.
type Escape uint8

// The meanings.
const (
	NoEscapes    Escape = iota + 1
	quoteEscapes        // it protects a quote, a delimiter or itself, and is a character in C:\temp
	Backslashes         // the same, and \n is a line break, as COPY writes it
)

// dialect is how delimited text is written.
type dialect struct {
	delimiter, quote      byte
	escape                Escape
	verbatim, doubtQuotes bool
}

// backslashes says what a whole file has after its backslashes.
type backslashes struct{ punctuation, null, other bool }

func (found *backslashes) look(block []byte) {
	for at := bytes.IndexByte(block, '\\'); at >= 0 && at+1 < len(block); at = bytes.IndexByte(block, '\\') {
		switch next := block[at+1]; next {
		case '"', '\'', ',', ';', '|', '\t', '\n':
			found.punctuation = true
		case 'N':
			found.null = true
		default:
			found.other = found.other || next != '\\' && controlEscapes[next] == 0
		}
		block = block[at+2:]
	}
}

var (
	// Excel reads and writes this line ahead of the header.
	declaredDelimiter = regexp.MustCompile(`^(?i)"?sep=([\t -~])"?[\r\n]`)
	// One column of decimal commas under one name is not two columns under a title.
	loneDecimalColumn = regexp.MustCompile(`^[^,;|\t\r\n]+([\r\n]+-?[\d.]+(,\d+)?)+[-,\r\n]*$`)
)

func (f *File) openDelimited(ctx context.Context, start []byte, found backslashes) (err error) {
	d := dialect{f.options.Delimiter, cmp.Or(f.options.Quote, '"'), cmp.Or(f.options.Escape, NoEscapes), f.options.Verbatim, false}
	firstLine := int64(1)
	if declared := declaredDelimiter.FindSubmatch(start); declared != nil {
		d.delimiter, firstLine = cmp.Or(d.delimiter, declared[1][0]), 2
	}
	if end := bytes.LastIndexAny(start, "\r\n"); len(start) == sniffBytes && end > 0 {
		start = start[:end]
	}
	guessed := d.delimiter == 0
	d.delimiter = cmp.Or(d.delimiter, guessDelimiter(start, extension(f.name), d))
	if f.options.Quote == 0 && bytes.ContainsRune(start, '\'') {
		d = f.trySingleQuotes(start, d, found)
	}
	if f.options.Escape == 0 && (found.punctuation || found.null) {
		if d, err = f.tryBackslashes(ctx, d, found); err != nil {
			return err
		}
	}
	f.Delimiter, d.doubtQuotes = d.delimiter, f.options.Quote == 0
	f.rows = func(ctx context.Context, visit Visitor) error {
		d.delimiter = f.Delimiter
		parser := newRowParser(d)
		f.scanNotes = parser.notes
		return parser.scan(f.text(ctx), visit)
	}
	spaced := bytes.Count(start, []byte{d.delimiter, ' '})
	return f.findTable(ctx, textClues{firstLine, guessed, spaced > 0, spaced == bytes.Count(start, []byte{d.delimiter})})
}

// trial is how well a dialect fits some text.
type trial struct {
	*rowParser
	err              error
	rows             int
	widths           map[int]int
	quoted, unquoted map[int]int // the values below the first row, by column
}

func try(text io.Reader, d dialect) trial {
	t := trial{rowParser: newRowParser(d), widths: map[int]int{}, quoted: map[int]int{}, unquoted: map[int]int{}}
	t.err = t.scan(text, func(_ int64, cells []Cell) error {
		if filled(cells) == 0 || t.rows > 0 && isComment(cells[0]) {
			return nil
		}
		t.rows++
		t.widths[len(cells)]++
		for i := 0; i < len(cells) && t.rows > 1 && t.rows <= sampleRows; i++ {
			if cells[i].Kind == Quoted {
				t.quoted[i]++
			} else if shapeOf(cells[i]) != nothing {
				t.unquoted[i]++
			}
		}
		return nil
	})
	return t
}

// faults counts the rows that do not fit.
func (t trial) faults() int {
	if t.err != nil {
		return 1 << 30
	}
	return t.rows - t.widths[commonest(t.widths)] + int(t.oddities[strayQuote].count)
}

// trySingleQuotes takes them if they mend the rows, or stand around every value of a column in a file with no double ones.
func (f *File) trySingleQuotes(start []byte, d dialect, found backslashes) dialect {
	other := d
	if other.quote = '\''; found.punctuation && bytes.Contains(start, []byte(`\'`)) && f.options.Escape == 0 {
		other.escape = quoteEscapes
	}
	double, single := try(bytes.NewReader(start), d), try(bytes.NewReader(start), other)
	wholeColumn := false
	for column := range single.quoted {
		wholeColumn = wholeColumn || single.unquoted[column] == 0
	}
	if single.err != nil || len(double.quoted) > 0 || len(single.quoted) == 0 ||
		single.faults() > double.faults() || single.faults() == double.faults() && !wholeColumn {
		return d
	}
	f.note("Read ' as the quote around values. quote=none keeps it.")
	d.quote = '\''
	return d
}

// tryBackslashes reads the whole file both ways, since the first \" may be on its last line.
func (f *File) tryBackslashes(ctx context.Context, d dialect, found backslashes) (dialect, error) {
	without := try(f.text(ctx), d)
	if without.faults() == 0 && (!found.null || found.other) {
		return d, nil
	}
	other := d
	if other.escape = Backslashes; found.other {
		other.escape = quoteEscapes
	}
	with := try(f.text(ctx), other)
	// A file that writes NULL as \N, and has no backslash that could not be an escape, is a database's.
	fromDatabase := with.oddities[escapedNull].count > 0 && !found.other
	if with.faults() < without.faults() || with.faults() == without.faults() && with.err == nil && fromDatabase {
		f.note(`Read backslashes as escapes, so \" is a quote and \N is NULL. escape=none keeps them.`)
		return other, nil
	}
	return d, ctx.Err()
}

// guessDelimiter picks the delimiter that splits the most rows. A comma loses a tie, being the
// likeliest to stand inside values.
func guessDelimiter(start []byte, extension string, d dialect) byte {
	if d.delimiter != 0 {
		return d.delimiter
	}
	if slices.Contains(start, ',') && loneDecimalColumn.Match(start) {
		return ';'
	}
	best, bestScore := byte(','), 0
	if extension == ".tsv" {
		best = '\t'
	}
	candidates := []byte("\t;|,")
	if header, _, _ := bytes.Cut(start, []byte("\n")); bytes.Contains(header, []byte(`" "`)) { // as R writes it
		candidates = append(candidates, ' ')
	}
	for _, d.delimiter = range candidates {
		// An error only ends the sample: a wrong delimiter, or the cut at its end, can break a quoted value.
		t := try(bytes.NewReader(start), d)
		split := t.rows - t.widths[1]
		delete(t.widths, 1)
		if score := split + t.widths[commonest(t.widths)]; score > bestScore && split*4 >= t.rows {
			best, bestScore = d.delimiter, score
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
