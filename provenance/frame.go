package provenance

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

// Frame is a kept result, with what is needed to trace it later. It holds nothing on the server,
// and outlives the Session that made it.
type Frame struct {
	Name    string
	Columns []Column
	Rows    Rows
	// SQL is the statement as it was typed.
	SQL string

	origin *origin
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
