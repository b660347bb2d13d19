// Package export writes a frame to a CSV, TSV, JSON, xlsx, Parquet or Arrow file.
package export

import (
	"bufio"
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/columnar"
	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/provenance"
)

// Request describes one export. The path's extension gives the format.
type Request struct {
	Path    string
	Frame   *provenance.Frame
	Replace bool
	// Style is that in which the frame's dates and intervals are written.
	Style pgtext.Style
	// Verbatim leaves out the mark that keeps a spreadsheet from taking CSV or TSV text for a formula.
	Verbatim bool
	// Progress, if not nil, is told of the rows written so far.
	Progress func(rows int64)
}

type exporter struct {
	Request
	notes []string
}

type format func(e *exporter, ctx context.Context, to io.Writer) error

var formats = map[string]format{
	".csv":     func(e *exporter, ctx context.Context, to io.Writer) error { return e.writeDelimited(ctx, to, ',') },
	".tsv":     func(e *exporter, ctx context.Context, to io.Writer) error { return e.writeDelimited(ctx, to, '\t') },
	".jsonl":   (*exporter).writeJSONLines,
	".json":    (*exporter).writeJSONArray,
	".ndjson":  (*exporter).writeJSONLines,
	".xlsx":    (*exporter).writeWorkbook,
	".parquet": columnarFormat(columnar.Parquet),
	".arrow":   columnarFormat(columnar.Arrow),
	".feather": columnarFormat(columnar.Arrow),
}

func columnarFormat(kind columnar.Format) format {
	return func(e *exporter, ctx context.Context, to io.Writer) (err error) {
		if len(e.Frame.Columns) == 0 {
			return usage.Errorf("The frame has no columns, and %s needs one.", kind)
		}
		table := columnar.Table{Columns: slices.Clone(e.Frame.Columns)}
		table.Scan = func(visit func(provenance.Row) error) error { return e.scan(ctx, visit) }
		for i, name := range names.Distinct(e.columnNames()) {
			table.Columns[i].Name = name
		}
		e.notes, err = columnar.Write(to, kind, table)
		return err
	}
}

// Run writes the file, whole or not at all, and returns notes on any value that it had to change.
func Run(ctx context.Context, request Request) (notes []string, _ error) {
	name, gzipped := strings.CutSuffix(strings.ToLower(request.Path), ".gz")
	write, known := formats[filepath.Ext(name)]
	if !known {
		return nil, usage.Errorf("The file's name must end in .csv, .tsv, .json, .jsonl, .xlsx, .parquet or .arrow, and may add .gz.")
	}
	e := &exporter{Request: request}
	err := WriteFile(request.Path, request.Replace, func(to io.Writer) error {
		if !gzipped {
			return write(e, ctx, to)
		}
		zipped := gzip.NewWriter(to)
		return errors.Join(write(e, ctx, zipped), zipped.Close())
	})
	return e.notes, err
}

// WriteFile fills a new file beside path and then moves it into place, so that a failure loses nothing.
func WriteFile(path string, replace bool, fill func(io.Writer) error) error {
	if resolved, err := filepath.EvalSymlinks(path); err == nil && replace {
		path = resolved
	}
	exists := usage.Errorf("%s already exists. Add replace to overwrite it.", path)
	mode := fs.FileMode(0o666)
	if old, err := os.Lstat(path); err == nil {
		if !replace {
			return exists
		}
		if mode = old.Mode(); !mode.IsRegular() {
			return usage.Errorf("%s is not a regular file.", path)
		}
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".rowtrace-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer func() { _, _ = draft.Close(), os.Remove(draft.Name()) }()
	buffered := bufio.NewWriterSize(draft, 64<<10)
	if err := fill(buffered); err != nil {
		return cannotWrite(path, err)
	}
	if err := errors.Join(buffered.Flush(), draft.Close()); err != nil {
		return cannotWrite(path, err)
	}
	if _, err := os.Lstat(path); err == nil && !replace { // it appeared in the meantime
		return exists
	}
	return cannotWrite(path, os.Rename(draft.Name(), path))
}

// cannotWrite words the file system's errors without the draft's name. Others pass unchanged.
func cannotWrite(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return usage.Errorf("Cannot write %s: %v.", path, failure.Err)
	}
	return err
}

// scan visits the rows with their dates and intervals in the default styles, which every program reads.
func (e *exporter) scan(ctx context.Context, visit func(provenance.Row) error) error {
	respellers := map[int]func(string) string{}
	for i, column := range e.Frame.Columns {
		if respell := e.Style.Respeller(column.Type); respell != nil {
			respellers[i] = respell
		}
	}
	var rows int64
	return e.Frame.Rows.Scan(provenance.Range{To: e.Frame.Rows.Len()}, func(row provenance.Row) error {
		if rows++; rows%1024 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if e.Progress != nil {
				e.Progress(rows)
			}
		}
		if len(respellers) > 0 {
			row = slices.Clone(row)
			for i, respell := range respellers {
				if row[i] != nil {
					row[i] = new(respell(*row[i]))
				}
			}
		}
		return visit(row)
	})
}

// noteCount adds a note, in which %d is the count, unless that is 0.
func (e *exporter) noteCount(count int, format string) {
	if count > 0 {
		e.notes = append(e.notes, fmt.Sprintf(format, count))
	}
}

func (e *exporter) columnNames() []string {
	var all []string
	for _, column := range e.Frame.Columns {
		all = append(all, column.Name)
	}
	return all
}
