// Package columnar reads and writes Arrow and Parquet files, and turns their types and values into PostgreSQL's and back.
package columnar

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	Parquet     Format = "Parquet"
	Arrow       Format = "Arrow"
	arrowStream Format = "Arrow stream"
)

const readRows = 8192

// Detect knows a file by its first bytes. It returns "" for any other.
func Detect(start []byte) Format {
	switch {
	case bytes.HasPrefix(start, []byte("PAR1")) && len(start) > 4 && start[4] < ' ' && start[4] != '\t' && start[4] != '\n' && start[4] != '\r':
		return Parquet
	case bytes.HasPrefix(start, []byte("ARROW1\x00\x00")):
		return Arrow
	case bytes.HasPrefix(start, []byte("\xff\xff\xff\xff")):
		return arrowStream
	}
	return ""
}

// Reader is an open file.
type Reader struct {
	// Names and Types describe the columns. A type is fit to stand in SQL, or is "" where only NULL can be.
	Names, Types []string

	format  Format
	columns []*decoder
	batches func(context.Context, func(batch arrow.RecordBatch, done float64) error) error
}

// While it knows the type arrow.json, the library refuses each Parquet file that has it.
func init() { _ = arrow.UnregisterExtensionType("arrow.json") }

// Open reads a file's schema.
func Open(format Format, content *io.SectionReader) (_ *Reader, err error) {
	r := &Reader{format: format}
	defer r.blameFile(&err)
	var fields *arrow.Schema
	var leaves []leaf
	switch format {
	case Parquet:
		fields, leaves, err = r.openParquet(content)
	case Arrow:
		fields, err = r.openArrow(content)
	default:
		fields, err = r.openStream(content)
	}
	if err != nil {
		return nil, r.damaged(err)
	}
	for _, field := range fields.Fields() {
		column := &decoder{name: field.Name, leaves: &leaves}
		if column.value, err = column.planField(field); err != nil {
			return nil, err
		}
		r.Names, r.Types = append(r.Names, field.Name), append(r.Types, column.sqlType(field))
		r.columns = append(r.columns, column)
	}
	return r, nil
}

func (r *Reader) damaged(cause any) error {
	return usage.Errorf("The %s file is damaged or incomplete: %v.", r.format, cause)
}

// blameFile turns into an error the panic with which the library meets some damage.
func (r *Reader) blameFile(err *error) {
	if cause := recover(); cause != nil {
		*err = r.damaged(cause)
	}
}

// boundedAllocator keeps a damaged length from ending the kernel, as running out of memory would.
type boundedAllocator struct{ memory.Allocator }

func bounded(size int) int {
	if size > 2<<30 {
		panic("one of its blocks claims over 2 GB")
	}
	return size
}

func (a boundedAllocator) Allocate(size int) []byte { return a.Allocator.Allocate(bounded(size)) }

func (a boundedAllocator) Reallocate(size int, b []byte) []byte {
	return a.Allocator.Reallocate(bounded(size), b)
}

var allocator = boundedAllocator{memory.NewGoAllocator()}

func (r *Reader) openParquet(content *io.SectionReader) (*arrow.Schema, []leaf, error) {
	properties := parquet.NewReaderProperties(allocator)
	properties.BufferedStreamEnabled, properties.BufferSize = true, 64<<10
	stored, err := file.NewParquetReader(content, file.WithReadProps(properties))
	if err != nil {
		return nil, nil, err
	}
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: readRows}, allocator)
	if err != nil {
		return nil, nil, err
	}
	r.batches = func(ctx context.Context, visit func(arrow.RecordBatch, float64) error) error {
		batches, err := reader.GetRecordReader(ctx, nil, nil)
		if err != nil {
			return r.damaged(err)
		}
		defer batches.Release()
		var rows int64
		for rows < stored.NumRows() && batches.Next() {
			rows += batches.RecordBatch().NumRows()
			if err := visit(batches.RecordBatch(), float64(rows)/float64(stored.NumRows())); err != nil {
				return err
			}
		}
		if rows != stored.NumRows() {
			return r.damaged(cmp.Or(batches.Err(), fmt.Errorf("it has %d rows and claims %d", rows, stored.NumRows())))
		}
		return nil
	}
	return storedFields(reader, stored.MetaData().Schema)
}

// leaf is what a Parquet file says of a column beyond the type in which the library gives it.
type leaf struct {
	logical schema.LogicalType
	meant   arrow.DataType
}

// storedFields makes the reader give Parquet's own types, since it cannot read all those of the Arrow schema in the metadata.
func storedFields(reader *pqarrow.FileReader, stored *schema.Schema) (_ *arrow.Schema, leaves []leaf, err error) {
	meant := reader.Manifest
	if reader.Manifest, err = pqarrow.NewSchemaManifest(stored, nil, &reader.Props); err != nil {
		return nil, nil, err
	}
	var collect func(field pqarrow.SchemaField)
	collect = func(field pqarrow.SchemaField) {
		if len(field.Children) == 0 && field.IsLeaf() {
			leaves = append(leaves, leaf{stored.Column(field.ColIndex).LogicalType(), field.Field.Type})
		}
		for _, child := range field.Children {
			collect(child)
		}
	}
	var fields []arrow.Field
	for i, field := range meant.Fields {
		collect(field)
		fields = append(fields, arrow.Field{Name: field.Field.Name, Type: reader.Manifest.Fields[i].Field.Type, Metadata: field.Field.Metadata})
	}
	return arrow.NewSchema(fields, nil), leaves, nil
}

func (r *Reader) openArrow(content *io.SectionReader) (*arrow.Schema, error) {
	reader, err := ipc.NewFileReader(content, ipc.WithAllocator(allocator), ipc.WithBodySizeLimit(content.Size()))
	if err != nil {
		return nil, err
	}
	r.batches = func(_ context.Context, visit func(arrow.RecordBatch, float64) error) error {
		for i := range reader.NumRecords() {
			batch, err := reader.RecordBatch(i)
			if err != nil {
				return r.damaged(err)
			}
			if err := visit(batch, float64(i)/float64(reader.NumRecords())); err != nil {
				return err
			}
		}
		return nil
	}
	return reader.Schema(), nil
}

func (r *Reader) openStream(content *io.SectionReader) (*arrow.Schema, error) {
	open := func() (*ipc.Reader, error) {
		_, _ = content.Seek(0, io.SeekStart)
		return ipc.NewReader(content, ipc.WithAllocator(allocator), ipc.WithBodySizeLimit(content.Size()))
	}
	r.batches = func(_ context.Context, visit func(arrow.RecordBatch, float64) error) error {
		batches, err := open()
		if err != nil {
			return r.damaged(err)
		}
		for batches.Next() {
			offset, _ := content.Seek(0, io.SeekCurrent)
			if err := visit(batches.RecordBatch(), float64(offset)/float64(content.Size())); err != nil {
				return err
			}
		}
		if batches.Err() != nil {
			return r.damaged(batches.Err())
		}
		return nil
	}
	reader, err := open()
	if err != nil {
		return nil, err
	}
	return reader.Schema(), nil
}

// Scan visits each row, as the text that PostgreSQL reads. NULL is nil. The values are valid until the next row.
func (r *Reader) Scan(ctx context.Context, visit func(values [][]byte, done float64) error) (err error) {
	defer r.blameFile(&err)
	values, buffers := make([][]byte, len(r.columns)), make([][]byte, len(r.columns))
	for i, column := range r.columns {
		buffers[i], column.rounded = []byte{}, false
	}
	return r.batches(ctx, func(batch arrow.RecordBatch, done float64) error {
		arrays := batch.Columns()
		for row := range int(batch.NumRows()) {
			if row%readRows == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			for i, column := range r.columns {
				if values[i] = nil; !isNull(arrays[i], row) {
					buffers[i] = column.value.text(buffers[i][:0], arrays[i], row)
					values[i] = buffers[i]
				}
			}
			if err := visit(values, done); err != nil {
				return err
			}
		}
		return nil
	})
}

// Notes lists what the last Scan could not keep as it was.
func (r *Reader) Notes() (notes []string) {
	for _, column := range r.columns {
		if column.rounded {
			notes = append(notes, column.name+": cut nanoseconds to the microseconds that PostgreSQL keeps.")
		}
		if column.unknown != "" {
			notes = append(notes, fmt.Sprintf("%s: PostgreSQL has nothing like the type %s, so the column holds what that is stored as.", column.name, column.unknown))
		}
	}
	return notes
}
