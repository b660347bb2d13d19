// Package kept holds rows as the server wrote them. It is the vocabulary that the other packages share.
package kept

import (
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Row holds each value as the server's own text. NULL is nil.
type Row = []*string

// Column describes one column of a result.
type Column struct {
	Name string
	// Type is the type as SQL spells it, such as "numeric(15,2)".
	Type string
	// Numeric is true for the types that hold numbers.
	Numeric bool
}

// Range is the rows From to To-1, counted from 0.
type Range struct{ From, To int64 }

// Rows is a kept sequence of rows.
type Rows interface {
	Len() int64
	// Scan calls visit for each row of span in order, and stops at its first error.
	Scan(span Range, visit func(Row) error) error
}

// Store collects rows. It may keep the slices that Append is given.
// If it also has AppendRaw([][]byte) error, Run gives it each row in place, which is faster.
type Store interface {
	Rows
	Append(Row) error
}

// MemoryStore is a Store that keeps its rows in a slice.
type MemoryStore []Row

// Len returns the number of rows.
func (m *MemoryStore) Len() int64 { return int64(len(*m)) }

// Append adds a row.
func (m *MemoryStore) Append(row Row) error {
	*m = append(*m, row)
	return nil
}

// Scan visits the rows of span.
func (m *MemoryStore) Scan(span Range, visit func(Row) error) error {
	for i := max(span.From, 0); i < min(span.To, m.Len()); i++ {
		if err := visit((*m)[i]); err != nil {
			return err
		}
	}
	return nil
}

// ColumnOf describes a column of a type.
func ColumnOf(name string, typ rule.Type) Column {
	return Column{Name: name, Type: typ.Shown, Numeric: typ.Numeric}
}

// ColumnsOf describes the readable columns of a source.
func ColumnsOf(source *rule.Source) (columns []Column) {
	for _, c := range source.Readable() {
		columns = append(columns, ColumnOf(c.Name, c.Type()))
	}
	return columns
}

// All is the range of every row.
func All(rows Rows) Range { return Range{0, rows.Len()} }

// Key is the same for two rows with the same text.
func Key(row Row) string {
	var key strings.Builder
	for _, value := range row {
		if value == nil {
			key.WriteString("\x00n")
		} else {
			key.WriteString("\x00v" + *value)
		}
	}
	return key.String()
}

// Bytes is about the size of a row in a statement.
func Bytes(row Row) int {
	const overhead = 8
	size := overhead * (len(row) + 1)
	for _, value := range row {
		if value != nil {
			size += len(*value)
		}
	}
	return size
}
