// Package records reads CSV, TSV, JSON Lines and xlsx files as a header and rows of cells.
// It settles how a file is written (compression, encoding, delimiter, titles), but not what its values mean.
package records

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/columnar"
)

// Kind is what the file itself says about a cell.
type Kind uint8

// The kinds of cell.
const (
	Null    Kind = iota
	Plain        // text that may spell any type
	Quoted       // the same, in quotes
	String       // a JSON string, which is never a number
	Number       // written with a decimal point and no grouping
	Boolean      // true or false
	Nested       // a JSON object or array
)

// Cell is one value. Its Text is UTF-8, and valid only until the next row is read.
type Cell struct {
	Text []byte
	Kind Kind
}

// Visitor receives one row and the line on which it starts.
type Visitor func(line int64, cells []Cell) error

// NoHeader as Options.HeaderLine says that the file begins with data.
const NoHeader = -1

// Options settle what would otherwise be detected.
type Options struct {
	Encoding   string
	Delimiter  byte
	Sheet      string
	HeaderLine int64
}

// File is an open file whose layout is known.
type File struct {
	// Header holds the columns' names as written. That of JSON Lines is whole only after a Scan.
	Header []string
	// Types holds the SQL type of each column, if the file says them.
	Types []string
	// HeaderLine is 0 where the header is not a line of the file.
	HeaderLine int64
	// Delimiter is 0 except in delimited text.
	Delimiter byte

	handle     *os.File
	size       int64
	gzipped    bool
	encoding   encoding.Encoding // nil for UTF-8
	rows       func(context.Context, Visitor) error
	closeBook  func() error
	done       float64
	notes      []string
	scanNotes  func() []string
	firstLine  int64
	quotesAll  bool
	repeated   int
	selfNaming bool // each row names its own columns
}

const sniffBytes = 256 << 10

// Size returns the size of a regular file. Anything else, such as a pipe, could block for ever, and gets an error.
func Size(path string) (int64, error) {
	switch info, err := os.Stat(path); {
	case path == "":
		return 0, usage.Errorf("Name a file.")
	case errors.Is(err, fs.ErrNotExist):
		absolute, _ := filepath.Abs(path)
		return 0, usage.Errorf("There is no file %s.", absolute)
	case err != nil:
		return 0, usage.Errorf("Cannot read the file: %v.", err)
	case !info.Mode().IsRegular():
		return 0, usage.Errorf("%s is not a regular file.", path)
	default:
		return info.Size(), nil
	}
}

// Open works out how a file is written.
func Open(ctx context.Context, path string, options Options) (*File, error) {
	size, err := Size(path)
	if err != nil {
		return nil, err
	}
	handle, err := os.Open(path)
	if err != nil {
		return nil, usage.Errorf("Cannot read the file: %v.", err)
	}
	file := &File{handle: handle, size: size}
	if err := file.detect(ctx, options); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// Close releases the file.
func (f *File) Close() {
	_ = f.handle.Close()
	if f.closeBook != nil {
		_ = f.closeBook()
	}
}

// Done is the share of the file that the current Scan has read. Only its Visitor may call it.
func (f *File) Done() float64 { return f.done }

// Notes lists, as sentences, what was assumed or left out.
func (f *File) Notes() []string {
	if f.scanNotes != nil {
		return append(f.notes, f.scanNotes()...)
	}
	if f.repeated > 0 {
		return append(f.notes, fmt.Sprintf("Skipped %d later line(s) that repeat the header.", f.repeated))
	}
	return f.notes
}

func (f *File) note(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

// otherFormats are the first bytes of files that would otherwise be taken for badly encoded text.
var otherFormats = map[string]string{
	"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
	"%PDF-":            "a PDF",
	"SQLite format 3":  "an SQLite database",
	"\xfd7zXZ":         "compressed with xz",
	"\x28\xb5\x2f\xfd": "compressed with zstd",
	"BZh91AY":          "compressed with bzip2",
}

func (f *File) detect(ctx context.Context, options Options) error {
	start, err := head(f.raw(ctx))
	if f.gzipped = bytes.HasPrefix(start, []byte("\x1f\x8b")); f.gzipped {
		start, err = head(f.raw(ctx))
	}
	if err != nil {
		return err
	}
	for signature, format := range otherFormats {
		if bytes.HasPrefix(start, []byte(signature)) {
			return usage.Errorf("The file is %s. Save it as CSV, TSV, JSON Lines or xlsx.", format)
		}
	}
	if format := columnar.Detect(start); format != "" {
		return f.openColumnar(ctx, format)
	}
	if bytes.HasPrefix(start, []byte("PK\x03\x04")) {
		if err := f.openWorkbook(ctx, options.Sheet); err != nil {
			return err
		}
		return f.findHeader(ctx, options.HeaderLine)
	}
	if options.Sheet != "" {
		return usage.Errorf("sheet= is for xlsx workbooks, and this file is text.")
	}
	if err := f.chooseEncoding(ctx, start, options.Encoding); err != nil {
		return err
	}
	if start, err = head(f.text(ctx)); err != nil {
		return err
	}
	if options.Delimiter == 0 && looksLikeJSON(f.handle.Name(), start) {
		f.rows, f.selfNaming = f.scanJSONLines, true
		return nil
	}
	f.chooseDelimiter(start, options.Delimiter)
	return f.findHeader(ctx, options.HeaderLine)
}

func head(reader io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(reader, sniffBytes)) }

type readerFunc func([]byte) (int, error)

func (r readerFunc) Read(p []byte) (int, error) { return r(p) }

// raw reads the file from its start, uncompressed, and stops when ctx ends.
func (f *File) raw(ctx context.Context) io.Reader {
	var offset int64
	stored := readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		n, err := f.handle.ReadAt(p, offset)
		offset += int64(n)
		f.done = float64(offset) / float64(max(f.size, 1))
		return n, err
	})
	if !f.gzipped {
		return stored
	}
	unzipped, err := gzip.NewReader(bufio.NewReaderSize(stored, 64<<10))
	return readerFunc(func(p []byte) (n int, _ error) {
		if err == nil {
			n, err = unzipped.Read(p)
		}
		if err != nil && !errors.Is(err, io.EOF) && ctx.Err() == nil {
			return n, usage.Errorf("The gzip file is damaged or incomplete: %v.", err)
		}
		return n, err
	})
}

// randomAccess is for formats that cannot be read from start to end. A gzipped one is first unpacked to a file.
func (f *File) randomAccess(ctx context.Context) (*io.SectionReader, error) {
	if !f.gzipped {
		return io.NewSectionReader(f.handle, 0, f.size), nil
	}
	unpacked, err := os.CreateTemp("", "rowtrace-load-")
	if err != nil {
		return nil, err
	}
	f.closeBook = unpacked.Close
	_ = os.Remove(unpacked.Name())
	size, err := io.Copy(unpacked, f.raw(ctx))
	return io.NewSectionReader(unpacked, 0, size), err
}

// text reads the file from its start as UTF-8, without a byte-order mark.
func (f *File) text(ctx context.Context) io.Reader {
	reader := f.raw(ctx)
	if f.encoding != nil {
		reader = f.encoding.NewDecoder().Reader(reader)
	}
	buffered := bufio.NewReader(reader)
	if start, _ := buffered.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
		_, _ = buffered.Discard(len(byteOrderMark))
	}
	return buffered
}

// Stem is a file's name without its folder and its extensions for format and compression.
func Stem(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}
