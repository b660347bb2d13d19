package frame

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"runtime"
	"slices"
	"sort"

	"github.com/rowtrace/rowtrace/provenance"
)

const (
	blockSize = 256 << 10 // of the rows between two marks, and of a write
	readSize  = 32 << 10
)

// Store keeps rows in memory while they are few, and then in a file. A value is stored as
// its length plus one and its bytes; NULL is a zero.
type Store struct {
	// OnFull, if not nil, is called when a row cannot be kept, so that the query can be cancelled.
	OnFull func()

	storage *Storage
	space   *space
	tail    []byte // the rows after those in the file
	marks   []mark // where each block after the first begins
	rows    int64
	width   int
	failure error
}

type mark struct{ row, offset int64 }

// Len returns the number of rows.
func (s *Store) Len() int64 { return s.rows }

// Size returns the bytes that the rows take.
func (s *Store) Size() int64 { return s.space.onDisk + int64(len(s.tail)) }

// Err returns the error that stopped Append, if any.
func (s *Store) Err() error { return s.failure }

// Append adds a row. All rows have the same number of values.
func (s *Store) Append(row provenance.Row) error {
	if s.failure != nil {
		return s.failure
	}
	before := len(s.tail)
	for _, value := range row {
		if value == nil {
			s.tail = append(s.tail, 0)
		} else {
			s.tail = append(binary.AppendUvarint(s.tail, uint64(len(*value))+1), *value...)
		}
	}
	return s.added(len(row), before)
}

// AppendRaw adds a row as it came off the wire, which saves making a Row of it.
func (s *Store) AppendRaw(values [][]byte) error {
	if s.failure != nil {
		return s.failure
	}
	before := len(s.tail)
	for _, value := range values {
		if value == nil {
			s.tail = append(s.tail, 0)
		} else {
			s.tail = append(binary.AppendUvarint(s.tail, uint64(len(value))+1), value...)
		}
	}
	return s.added(len(values), before)
}

// added accounts for the row that begins at before in the tail.
func (s *Store) added(width, before int) error {
	s.rows, s.width = s.rows+1, width
	s.failure = s.storage.reserve(s.space, int64(len(s.tail)-before))
	if s.failure == nil && len(s.tail) >= blockSize {
		s.failure = s.spill()
	}
	if s.failure != nil && s.OnFull != nil {
		s.OnFull()
	}
	return s.failure
}

func (s *Store) spill() error {
	if err := s.storage.write(s.space, s.tail); err != nil {
		return err
	}
	s.marks = append(s.marks, mark{s.rows, s.space.onDisk})
	if s.tail = s.tail[:0]; cap(s.tail) > 2*blockSize {
		s.tail = nil
	}
	return nil
}

// settle gives back the memory that a finished store does not need.
func (s *Store) settle(toDisk bool) {
	if len(s.tail) > 0 && (toDisk || s.space.file != nil) {
		_ = s.spill() // on a full disk the rows just stay in memory
	}
	if cap(s.tail) > 2*len(s.tail) {
		s.tail = append([]byte(nil), s.tail...)
	}
}

// Scan visits the rows of span.
func (s *Store) Scan(span provenance.Range, visit func(provenance.Row) error) error {
	var from mark
	if after := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].row > span.From }); after > 0 {
		from = s.marks[after-1]
	}
	var source io.Reader = bytes.NewReader(s.tail)
	if from.offset < s.space.onDisk {
		source = io.MultiReader(io.NewSectionReader(s.space.file, from.offset, s.space.onDisk-from.offset), source)
	}
	reader := rowReader{Reader: bufio.NewReaderSize(source, int(min(readSize, s.Size()))), width: s.width}
	for number := from.row; number < min(span.To, s.rows); number++ {
		if err := reader.next(); err != nil {
			return err
		}
		if number >= span.From {
			if err := visit(reader.row()); err != nil {
				return err
			}
		}
	}
	runtime.KeepAlive(s) // a sweep closes the file of a store that nothing refers to
	return nil
}

type rowReader struct {
	*bufio.Reader
	width   int
	text    []byte // the current row's values, end to end
	lengths []int  // -1 for NULL
}

func (r *rowReader) next() error {
	r.text, r.lengths = r.text[:0], r.lengths[:0]
	for range r.width {
		prefix, err := binary.ReadUvarint(r)
		if err != nil {
			return err
		}
		length, start := int(prefix)-1, len(r.text)
		if r.lengths = append(r.lengths, length); length > 0 {
			r.text = slices.Grow(r.text, length)[:start+length]
			if _, err := io.ReadFull(r, r.text[start:]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *rowReader) row() provenance.Row {
	text, values, row := string(r.text), make([]string, r.width), make(provenance.Row, r.width)
	for i, length := range r.lengths {
		if length >= 0 {
			values[i], text, row[i] = text[:length], text[length:], &values[i]
		}
	}
	return row
}
