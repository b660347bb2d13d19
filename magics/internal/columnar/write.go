package columnar

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/provenance"
)

// A batch, and so a Parquet row group, ends at either of these.
const (
	batchRows  = 128 << 10
	batchBytes = 32 << 20
)

// Table is what to write.
type Table struct {
	Columns []provenance.Column
	// Scan visits the rows, whose dates are in ISO style. It is called twice if a type depends on the values.
	Scan func(visit func(provenance.Row) error) error
}

type writer struct {
	Table
	format   Format
	encoders []encoder
	notes    []string
}

type batchWriter interface {
	Write(arrow.RecordBatch) error
	Close() error
}

// Write returns notes on the columns that it had to write as text.
func Write(to io.Writer, format Format, table Table) (notes []string, err error) {
	w := &writer{Table: table, format: format}
	if err := w.chooseTypes(); err != nil {
		return nil, err
	}
	var file batchWriter
	fields := w.schema()
	to = struct{ io.Writer }{to} // which the library would otherwise close
	if format == Parquet {
		fields, file, err = newParquetWriter(to, fields)
	} else {
		file, err = ipc.NewFileWriter(to, ipc.WithSchema(fields))
	}
	if err != nil {
		return nil, err
	}
	if err := w.writeRows(file, array.NewRecordBuilder(memory.DefaultAllocator, fields)); err != nil {
		return nil, err
	}
	return w.notes, file.Close()
}

func (w *writer) chooseTypes() error {
	for _, column := range w.Columns {
		w.encoders = append(w.encoders, w.encoderFor(column.Type))
	}
	if !slices.ContainsFunc(w.encoders, func(e encoder) bool { return e.observe != nil }) {
		return nil
	}
	return w.Scan(func(row provenance.Row) error {
		for i, value := range row {
			if observe := w.encoders[i].observe; value != nil && observe != nil && !observe(*value) {
				w.encoders[i] = asText(arrow.BinaryTypes.String)
				w.notes = append(w.notes, fmt.Sprintf("Wrote %s as text, because %s has no type that holds %s with the column's other values.",
					w.Columns[i].Name, w.format, usage.Shorten(*value)))
			}
		}
		return nil
	})
}

// schema records each SQL type beside the one that the field alone would load as.
func (w *writer) schema() *arrow.Schema {
	var fields []arrow.Field
	for i, column := range w.Columns {
		field := arrow.Field{Name: column.Name, Type: w.encoders[i].dataType(), Nullable: true}
		plain, _ := (&decoder{leaves: new([]leaf)}).plan(field.Type) // it reads all that is written
		if column.Type != plain.sqlType && pgtext.IsBuiltIn(column.Type) {
			field.Metadata = arrow.NewMetadata([]string{typeKey}, []string{column.Type + " as " + plain.sqlType})
		}
		fields = append(fields, field)
	}
	return arrow.NewSchema(fields, nil)
}

// newParquetWriter stores durations as pyarrow does: as integers, which the Arrow schema in the file's metadata explains.
func newParquetWriter(to io.Writer, meant *arrow.Schema) (stored *arrow.Schema, _ batchWriter, _ error) {
	var serialized bytes.Buffer
	if err := ipc.NewWriter(&serialized, ipc.WithSchema(meant)).Close(); err != nil {
		return nil, nil, err
	}
	fields := meant.Fields()
	for i := range fields {
		fields[i].Type = withoutDurations(fields[i].Type)
	}
	stored = arrow.NewSchema(fields, new(arrow.NewMetadata([]string{"ARROW:schema"}, []string{base64.StdEncoding.EncodeToString(serialized.Bytes())})))
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy))
	file, err := pqarrow.NewFileWriter(stored, to, properties, pqarrow.DefaultWriterProps())
	return stored, file, err
}

func withoutDurations(dataType arrow.DataType) arrow.DataType {
	switch t := dataType.(type) {
	case *arrow.DurationType:
		return arrow.PrimitiveTypes.Int64
	case *arrow.ListType:
		return arrow.ListOf(withoutDurations(t.Elem()))
	}
	return dataType
}

func (w *writer) writeRows(file batchWriter, builder *array.RecordBuilder) error {
	rows, size := 0, 0
	flush := func() error {
		batch := builder.NewRecordBatch()
		defer batch.Release()
		rows, size = 0, 0
		return file.Write(batch)
	}
	err := w.Scan(func(row provenance.Row) error {
		for i, value := range row {
			if size += 8; value == nil {
				builder.Field(i).AppendNull()
			} else if size += len(*value); !w.encoders[i].add(builder.Field(i), *value) {
				return usage.Errorf("Column %s has %s, which cannot be written as %s. Cast the column to text.",
					w.Columns[i].Name, usage.Shorten(*value), w.Columns[i].Type)
			}
		}
		if rows++; rows == batchRows || size >= batchBytes {
			return flush()
		}
		return nil
	})
	if err == nil && rows > 0 {
		return flush()
	}
	return err
}
