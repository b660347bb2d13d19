// Package records reads a file, in any format that %load takes, as a header and rows of cells.
// It settles how a file is written (packing, encoding, quoting, where its table is), but not what its values mean.
package records

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/columnar"
)

// Visitor receives one row and the line on which it starts.
type Visitor func(line int64, cells []Cell) error

// NoHeader as Options.HeaderLine says that the file begins with data.
const NoHeader = -1

// Lines is the lines From to To.
type Lines struct{ From, To int64 }

// Options settle what would otherwise be detected.
type Options struct {
	Encoding   string
	Delimiter  byte
	Quote      byte
	Escape     Escape
	HeaderLine int64
	Sheet      string
	// Part is a file in a zip archive, or the key of a JSON object that holds the rows.
	Part string
	// Skip lists lines to leave out. KeepAll leaves out nothing below the header.
	Skip    []Lines
	KeepAll bool
	// RowNames says that the first column has no heading.
	RowNames bool
	// Verbatim keeps the marks with which CSV files protect text from spreadsheets.
	Verbatim bool
	// SavedFormulas takes whatever a workbook has saved for a formula.
	SavedFormulas bool
	// Unpack, if not 0, is the size to which an archive may unpack.
	Unpack int64
}

// File is an open file whose layout is known.
type File struct {
	// Header holds the columns' names as written. That of JSON is whole only after a Scan.
	Header []string
	// Types holds the SQL type of each column, if the file says them. It is "" where only NULL can be.
	Types []string
	// HeaderLine is 0 where the header is not a line of the file.
	HeaderLine int64
	// Delimiter is 0 except in delimited text.
	Delimiter byte

	options Options
	content
	encoding encoding.Encoding // nil for UTF-8
	rows     func(context.Context, Visitor) error
	table    *table // nil if rows gives nothing but the table's
	// columnName says where a column is, for a message.
	columnName func(index int) string
	notes      []string
	scanNotes  func() []string // of the format's last reading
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
	file := &File{options: options, columnName: func(index int) string { return fmt.Sprint(index + 1) }}
	err := file.open(path, options.Unpack)
	if err == nil {
		err = file.detect(ctx)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// Scan visits each data row, from the start of the file. A row may be narrower than the Header.
func (f *File) Scan(ctx context.Context, visit Visitor) error {
	if f.table == nil {
		return f.rows(ctx, visit)
	}
	return f.table.scan(ctx, visit)
}

// Notes lists, as sentences, what was assumed or left out. It is whole after a Scan.
func (f *File) Notes() []string {
	notes := slices.Clone(f.notes)
	if f.scanNotes != nil {
		notes = append(notes, f.scanNotes()...)
	}
	if f.table != nil {
		notes = append(notes, f.table.notes()...)
	}
	return notes
}

func (f *File) note(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

func (f *File) detect(ctx context.Context) error {
	start, archive, err := f.unpack(ctx, &f.options.Part)
	switch format := columnar.Detect(start); {
	case err != nil:
		return err
	case archive != nil:
		return f.openWorkbook(ctx, archive)
	case f.options.Sheet != "" && otherFormat(start) == nil:
		return usage.Errorf("sheet= is for xlsx workbooks, and this file is not one.")
	case format != "":
		return f.openColumnar(ctx, format)
	case otherFormat(start) != nil:
		return otherFormat(start)
	}
	found, err := f.chooseEncoding(ctx, start, f.options.Encoding)
	if err != nil {
		return err
	}
	if start, err = head(f.text(ctx)); err != nil {
		return err
	}
	switch detect := f.options.Delimiter == 0; {
	case detect && looksLikeJSON(f.name, start):
		return f.openJSON(ctx)
	case f.options.Part != "":
		return usage.Errorf("part= is for zip archives and JSON, and this file is neither.")
	case detect && looksLikeHTML(start):
		return f.openHTML(ctx)
	case detect && otherText(start) != nil:
		return otherText(start)
	}
	return f.openDelimited(ctx, start, found.backslashes)
}

func head(reader io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(reader, sniffBytes)) }

// text reads the file from its start as UTF-8, without a byte-order mark.
func (f *File) text(ctx context.Context) io.Reader {
	reader := f.read(ctx)
	if f.encoding != nil {
		reader = f.encoding.NewDecoder().Reader(reader)
	}
	buffered := bufio.NewReader(reader)
	start, err := buffered.Peek(len(byteOrderMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return failing(err)
	}
	if bytes.Equal(start, []byte(byteOrderMark)) {
		_, _ = buffered.Discard(len(byteOrderMark))
	}
	return buffered
}

// Stem is a file's name without its folder and its extensions for format and packing.
func Stem(path string) string {
	name := withoutPacking(filepath.Base(path))
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func withoutPacking(name string) string {
	if suffix := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".bz2", ".zip"}, strings.ToLower(suffix)) {
		return strings.TrimSuffix(name, suffix)
	}
	return name
}

func extension(path string) string { return strings.ToLower(filepath.Ext(withoutPacking(path))) }
