package records

import (
	"bytes"
	"slices"
)

// block is the columns from one to just before another, between columns with nothing in them.
type block struct{ from, to, cells int }

// blocks splits the columns, and also returns the block with the most cells. The last may have none.
func blocks(rows []row) (all []block, main block) {
	var counts []int
	for _, r := range rows {
		for i, cell := range r.cells {
			if i == len(counts) {
				counts = append(counts, 0)
			}
			counts[i] += min(1, len(cell.Text))
		}
	}
	for i, count := range counts {
		if i == 0 || counts[i-1] == 0 && (count > 0 || all[len(all)-1].cells > 0) {
			all = append(all, block{from: i})
		}
		if last := &all[len(all)-1]; count > 0 || last.cells == 0 {
			last.to, last.cells = i+1, last.cells+count
		}
	}
	for _, b := range all {
		if b.cells > main.cells {
			main = b
		}
	}
	return all, main
}

// mainColumns empties the cells that stand apart from most of the others, so that no note is taken for the header.
func mainColumns(rows []row) (kept []row) {
	all, main := blocks(rows)
	setOff := false
	for _, r := range rows {
		r.cells = slices.Clone(r.cells)
		for _, b := range all {
			if b != main && b.from < len(r.cells) && b.cells*2 <= main.cells {
				clear(r.cells[b.from:min(b.to, len(r.cells))])
			}
		}
		if r.setOff, setOff = r.setOff || setOff, filled(r.cells) == 0; !setOff {
			kept = append(kept, r)
		}
	}
	return kept
}

// besideColumns finds the notes beside a table: what an empty column parts from it, unless that goes on like the table.
func besideColumns(header row, body []row) (columns []int) {
	all, main := blocks(append([]row{header}, body...))
	for _, b := range all {
		if b == main || b.from == 0 && b.cells == 0 || isTablePart(b, main, header, body) {
			continue
		}
		for column := b.from; column < b.to; column++ {
			columns = append(columns, column)
		}
	}
	return columns
}

func isTablePart(b, main block, header row, body []row) bool {
	in := func(r row, b block) []Cell { return r.cells[min(b.from, len(r.cells)):min(b.to, len(r.cells))] }
	rows, along, figures := 0, 0, false
	for _, r := range body {
		if filled(in(r, main)) > 0 {
			rows++
			along += min(1, filled(in(r, b)))
			figures = figures || slices.ContainsFunc(in(r, b), func(cell Cell) bool { return shapeOf(cell) == figure })
		}
	}
	headings := in(header, b)
	named := filled(headings) == b.to-b.from && !slices.ContainsFunc(headings, func(cell Cell) bool {
		return bytes.ContainsRune(cell.Text, ':') || bytes.Count(cell.Text, []byte(" ")) > 3 || shapeOf(cell) == figure && !IsYear(string(cell.Text))
	})
	return named && along*2 > rows && (figures || along == rows) || along == rows && rows > 3
}
