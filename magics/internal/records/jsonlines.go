package records

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

var jsonStart = regexp.MustCompile(`^\s*(\[\s*)?\{\s*["}]`)

func looksLikeJSON(path string, start []byte) bool {
	switch extension(path) {
	case ".jsonl", ".ndjson", ".json":
		return true
	}
	return jsonStart.Match(start)
}

// splitLines is a bufio.SplitFunc for lines that end in LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	switch end := bytes.IndexAny(data, "\r\n"); {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || end == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	default:
		return end + 1, data[:end], nil
	}
}

func (f *File) scanJSONLines(ctx context.Context, visit Visitor) error {
	positions := map[string]int{}
	for i, key := range f.Header {
		positions[key] = i
	}
	var cells []Cell
	line, lines := int64(1), newScanner(f.text(ctx), splitLines)
	for ; lines.Scan(); line++ {
		text := bytes.Trim(lines.Bytes(), " \t\x1a"+byteOrderMark)
		if len(text) == 0 {
			continue
		}
		cells = append(cells[:0], make([]Cell, len(f.Header))...)
		err := eachMember(text, func(key string, value Cell) error {
			position, known := positions[key]
			if !known {
				position, positions[key] = len(f.Header), len(f.Header)
				f.Header, cells = append(f.Header, key), append(cells, Cell{})
			}
			if cells[position].Kind != Null {
				return fmt.Errorf("the key %q is repeated", key)
			}
			cells[position] = value
			return nil
		})
		if err != nil {
			return usage.Errorf("Line %d is not one JSON object, as JSON Lines needs: %v.", line, err)
		}
		if err := visit(line, cells); err != nil {
			return err
		}
	}
	return scanError(lines, line)
}

// eachMember visits an object's members in the order written, which decoding into a map would lose.
func eachMember(object []byte, visit func(key string, value Cell) error) error {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return errors.New("it does not start with {")
	}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		key, _ := token.(string)
		if err := visit(key, jsonCell(value)); err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); err != nil {
		return errors.New("it does not end with }")
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the object")
	}
	return nil
}

func jsonCell(value []byte) Cell {
	switch value[0] {
	case 'n':
		return Cell{}
	case 't', 'f':
		return Cell{value, Boolean}
	case '{', '[':
		return Cell{value, Nested}
	case '"':
		var text string
		_ = json.Unmarshal(value, &text) // the decoder has checked it
		return Cell{[]byte(text), String}
	}
	return Cell{value, Number}
}
