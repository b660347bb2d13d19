package records

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// grid keeps the cells of a sheet or an HTML table. They are read once, since only their end tells which are merged.
// A row is stored as its line and its size, and then each cell's column, kind, size and text.
type grid struct {
	store   *spool
	row     []byte
	used    []bool // by column
	merges  []merge
	rows    int64 // with anything in them
	cells   int64
	columns []int // of the cells that scan gives
}

// merge is a range of cells that share the value of the first.
type merge struct {
	top, bottom int64
	left, right int
	value       Cell
}

func (g *grid) add(column int, kind Kind, text []byte) {
	for len(g.used) <= column {
		g.used = append(g.used, false)
	}
	g.used[column] = true
	g.cells++
	g.row = append(binary.AppendUvarint(g.row, uint64(column)), byte(kind))
	g.row = append(binary.AppendUvarint(g.row, uint64(len(text))), text...)
}

func (g *grid) endRow(line int64) error {
	if len(g.row) > 0 {
		g.rows++
	}
	var prefix [12]byte
	binary.LittleEndian.PutUint32(binary.LittleEndian.AppendUint64(prefix[:0], uint64(line))[8:12], uint32(len(g.row)))
	_, errPrefix := g.store.Write(prefix[:])
	_, err := g.store.Write(g.row)
	g.row = g.row[:0]
	return cmp.Or(errPrefix, err)
}

// ColumnLetters names a column as a spreadsheet does.
func ColumnLetters(column int) (name string) {
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// layOut returns each column's place in a row. Of several empty columns only one is kept, as a stray cell may be far out.
func (g *grid) layOut() []int {
	places := make([]int, len(g.used))
	g.columns = g.columns[:0]
	for column, used := range g.used {
		if places[column] = len(g.columns); used || column > 0 && g.used[column-1] {
			g.columns = append(g.columns, column)
		}
	}
	slices.SortFunc(g.merges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	return places
}

// useGrid makes a grid the file's rows. Convert, if not nil, gives a stored cell its final form.
func (f *File) useGrid(g *grid, convert func(cell Cell, line int64, column int) Cell) {
	places := g.layOut()
	f.columnName = func(index int) string { return ColumnLetters(g.columns[min(index, len(g.columns)-1)]) }
	f.rows = func(ctx context.Context, visit Visitor) error {
		in := bufio.NewReaderSize(f.tracked(ctx, io.NewSectionReader(g.store, 0, g.store.Size()), g.store.Size()), 64<<10)
		cells, filler := make([]Cell, len(g.columns)), &merger{grid: g, places: places, waiting: g.merges}
		f.scanNotes = filler.notes
		var prefix [12]byte
		var stored []byte
		for {
			if _, err := io.ReadFull(in, prefix[:]); err == io.EOF { //nolint:errorlint // ReadFull returns it bare
				return nil
			} else if err != nil {
				return err
			}
			line, size := int64(binary.LittleEndian.Uint64(prefix[:])), int(binary.LittleEndian.Uint32(prefix[8:]))
			stored = slices.Grow(stored[:0], size)[:size]
			if _, err := io.ReadFull(in, stored); err != nil {
				return err
			}
			clear(cells)
			for rest := stored; len(rest) > 0; {
				column, n := binary.Uvarint(rest)
				length, m := binary.Uvarint(rest[n+1:])
				cell := Cell{rest[n+1+m:][:length:length], Kind(rest[n])}
				if rest = rest[n+1+m+int(length):]; convert != nil {
					cell = convert(cell, line, int(column))
				}
				cells[places[column]] = cell
			}
			filler.fill(line, cells, line > f.HeaderLine)
			if err := visit(line, cells); err != nil {
				return err
			}
		}
	}
}

// merger gives each cell of a merged range its value.
type merger struct {
	*grid
	places          []int
	waiting, active []merge
	first, number   string // addresses in the table's body
}

func (m *merger) fill(line int64, cells []Cell, inBody bool) {
	for len(m.waiting) > 0 && m.waiting[0].top <= line {
		if next := m.waiting[0]; next.top == line && next.left < len(m.used) && m.used[next.left] && len(m.active) < len(cells)*2 {
			next.value = copyRow(line, cells[m.places[next.left]:][:1]).cells[0]
			m.active = append(m.active, next)
		}
		m.waiting = m.waiting[1:]
	}
	if len(m.active) == 0 {
		return
	}
	own := filled(cells)
	for _, span := range m.active {
		// A title is merged across the table, and is no value of each column. Nor is a row made of merged cells alone.
		if span.bottom < line || len(span.value.Text) == 0 || own == 0 || own == 1 && span.top == line {
			continue
		}
		for column := span.left; column <= min(span.right, len(m.used)-1); column++ {
			if !m.used[column] || column == span.left && line == span.top {
				continue
			}
			if cells[m.places[column]] = span.value; inBody && (m.first == "" || m.number == "" && span.value.Kind == Number) {
				address := fmt.Sprintf("%s%d:%s%d", ColumnLetters(span.left), span.top, ColumnLetters(span.right), span.bottom)
				if m.first = cmp.Or(m.first, address); span.value.Kind == Number {
					m.number = address
				}
			}
		}
	}
	m.active = slices.DeleteFunc(m.active, func(span merge) bool { return span.bottom <= line })
}

func (m *merger) notes() []string {
	switch {
	case m.number != "":
		return []string{"Repeated the value of merged cells in each of them. That of " + m.number + " is a number, which a sum will count more than once."}
	case m.first != "":
		return []string{"Repeated the value of merged cells, such as " + m.first + ", in each of them."}
	}
	return nil
}
