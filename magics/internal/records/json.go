package records

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

var jsonStart = regexp.MustCompile("^\\s*(```\\w*\\s*)?(\\[\\s*)?(\\{\\s*[\"}]|\\[\\s*\\[)")

func isJSONLines(path string) bool {
	return extension(path) == ".jsonl" || extension(path) == ".ndjson"
}

func looksLikeJSON(path string, start []byte) bool {
	return isJSONLines(path) || extension(path) == ".json" || jsonStart.Match(start)
}

// openJSON takes values one after another, an array of them, or an object with such an array among its members.
func (f *File) openJSON(ctx context.Context) (err error) {
	key := f.options.Part
	if key == "none" {
		key = ""
	} else if !isJSONLines(f.name) || key != "" {
		if key, err = f.findRows(ctx); err != nil {
			return err
		}
	}
	each := func(ctx context.Context, visit func(*jsonReader) error) error {
		return newJSONReader(f.text(ctx)).eachRow(key, isJSONLines(f.name), visit)
	}
	var first byte
	if err := each(ctx, func(r *jsonReader) error {
		first = r.peek()
		return errEnough
	}); err != nil && !errors.Is(err, errEnough) {
		return err
	}
	rows := &jsonRows{file: f, shape: first, positions: map[string]int{}}
	f.rows = func(ctx context.Context, visit Visitor) error {
		return each(ctx, func(r *jsonReader) error { return rows.read(r, visit) })
	}
	switch first {
	case 0:
		return usage.Errorf("The file is empty.")
	case '[':
		f.options.KeepAll = true
		if err := f.findTable(ctx, textClues{firstLine: 1}); err != nil {
			return err
		}
		// Several rows may share a line, so the table is not told by lines.
		all, header := f.rows, f.HeaderLine
		f.table, f.rows = nil, func(ctx context.Context, visit Visitor) error {
			return all(ctx, func(number int64, cells []Cell) error {
				if number <= header {
					return nil
				} else if len(cells) != len(f.Header) {
					return usage.Errorf("Row %d has %d value(s), but the table has %d column(s).", number, len(cells), len(f.Header))
				}
				return visit(number, cells)
			})
		}
	case '{':
	default:
		f.Header = []string{"value"}
	}
	return nil
}

// findRows returns the key under which a file that is one object has its rows, or "".
func (f *File) findRows(ctx context.Context) (string, error) {
	r := newJSONReader(f.text(ctx))
	var keys, arrays, tables []string
	if r.peek() == '{' {
		err := r.members(func(key []byte) error {
			name := string(key)
			if keys = append(keys, name); r.peek() != '[' {
				return r.skip()
			}
			arrays = append(arrays, name)
			return r.elements(func() error {
				if r.peek() == '{' && !slices.Contains(tables, name) {
					tables = append(tables, name)
				}
				return r.skip()
			})
		})
		if err != nil {
			return "", r.explain(1, err)
		}
	}
	switch part := f.options.Part; {
	case part != "" && !slices.Contains(arrays, part):
		return "", usage.Unknown("array", part, arrays)
	case part != "" || keys == nil || r.peek() != 0:
		return part, nil
	case len(tables) > 1:
		return "", usage.Errorf("The JSON object has rows under several keys. Choose one with part=: %s. part=none loads the object as one row.",
			usage.Shorten(strings.Join(tables, ", ")))
	case len(tables) == 1 && tables[0] != "":
		f.note("Read the rows under the key %q. part=none loads the whole object, with its %d key(s), as one row.", tables[0], len(keys))
		return tables[0], nil
	}
	f.note("The file is one JSON object, so the table has one row.")
	return "", nil
}

// jsonRows turns objects, arrays or single values into cells.
type jsonRows struct {
	file      *File
	shape     byte // the first character of the first row
	positions map[string]int
	cells     []Cell
	seen      []bool
}

func (j *jsonRows) read(r *jsonReader, visit Visitor) (err error) {
	line, shape := r.line, r.peek()
	j.cells, r.kept = j.cells[:0], r.kept[:0]
	add := func() error {
		cell, err := r.cell()
		j.cells = append(j.cells, cell)
		return err
	}
	switch {
	case j.shape != '{' && j.shape != '[':
		err = add()
	case shape != j.shape:
		err = fmt.Errorf("a row starts with %c, and the first started with %c", shape, j.shape)
	case shape == '[':
		err = r.elements(add)
	default:
		err = j.readObject(r)
	}
	if err != nil {
		return r.explain(line, err)
	}
	if r.rows++; j.shape == '[' {
		line = r.rows
	}
	return visit(line, j.cells)
}

func (j *jsonRows) readObject(r *jsonReader) error {
	header := &j.file.Header
	j.cells, j.seen = append(j.cells, make([]Cell, len(*header))...), append(j.seen[:0], make([]bool, len(*header))...)
	return r.members(func(key []byte) (err error) {
		position, known := j.positions[string(key)]
		if !known {
			position, j.positions[string(key)] = len(*header), len(*header)
			*header, j.cells, j.seen = append(*header, string(key)), append(j.cells, Cell{}), append(j.seen, false)
		}
		if j.seen[position] {
			return fmt.Errorf("the key %q is repeated", key)
		}
		j.seen[position] = true
		j.cells[position], err = r.cell()
		return err
	})
}

// eachRow calls visit with the reader at the start of each row.
func (r *jsonReader) eachRow(key string, linesOnly bool, visit func(*jsonReader) error) (err error) {
	row := func() error { return visit(r) }
	for err == nil && r.peek() != 0 {
		switch line := r.line; {
		case key != "":
			err = r.explain(line, r.members(func(name []byte) error {
				if string(name) == key {
					return r.elements(row)
				}
				return r.skip()
			}))
		case r.peek() == '[' && r.holdsRows(linesOnly):
			err = r.explain(0, r.elements(row))
		default:
			err = row()
		}
		if err == nil && r.peek() == ',' {
			r.next()
		}
	}
	if err == nil {
		err = r.failure()
	}
	return err
}

// holdsRows tells an array of rows from an array that is a row.
func (r *jsonReader) holdsRows(linesOnly bool) bool {
	ahead, _ := r.in.Peek(1024)
	ahead = bytes.TrimSpace(ahead[1:])
	return !linesOnly || len(ahead) > 0 && ahead[0] == '{'
}
