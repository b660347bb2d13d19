package records

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// jsonReader finds where values start and end, and leaves each to encoding/json. That package alone will not do:
// it knows no lines, and refuses the NaN that Python writes.
type jsonReader struct {
	in         *bufio.Reader
	err        error // that ended the input
	line, rows int64
	last       byte
	kept       []byte // the current row's values
}

func newJSONReader(from io.Reader) *jsonReader {
	return &jsonReader{in: bufio.NewReaderSize(from, 64<<10), line: 1}
}

// next returns 0 at the end.
func (r *jsonReader) next() byte {
	if r.err != nil {
		return 0
	}
	var b byte
	if b, r.err = r.in.ReadByte(); b <= '\r' && r.err == nil {
		if b == '\r' || b == '\n' && r.last != '\r' {
			r.line++
		} else if b == 0 {
			r.err = usage.Errorf("Line %d has a NUL character, which JSON cannot have.", r.line)
		}
	}
	r.last = b
	return b
}

// peek skips spaces, and the lines that are comments or fences around code.
func (r *jsonReader) peek() byte {
	for r.err == nil {
		ahead, err := r.in.Peek(1)
		if err != nil {
			r.err = err
			break
		}
		switch ahead[0] {
		case ' ', '\t', '\r', '\n', '\x1a', 0, byteOrderMark[0], byteOrderMark[1], byteOrderMark[2]:
			r.next()
		case '/', '`':
			if ahead, _ = r.in.Peek(2); len(ahead) < 2 || ahead[0] != ahead[1] {
				return ahead[0]
			}
			for b := r.next(); b != 0 && b != '\n' && b != '\r'; {
				b = r.next()
			}
		default:
			return ahead[0]
		}
	}
	return 0
}

func (r *jsonReader) failure() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

// explain words an error in the JSON that starts on a line, or with 0 on the current one.
func (r *jsonReader) explain(line int64, err error) error {
	if _, ours := errors.AsType[*provenance.Error](err); ours || err == nil || errors.Is(err, errEnough) || errors.Is(err, io.EOF) ||
		errors.Is(err, io.ErrClosedPipe) || errors.Is(err, context.Canceled) {
		return err
	}
	if line != 0 && line != r.line {
		err = fmt.Errorf("%w, on line %d", err, r.line)
	}
	return cmp.Or(r.failure(), usage.Errorf("Line %d is not valid JSON: %v.", cmp.Or(line, r.line), err))
}

func (r *jsonReader) unexpected(wanted string) error {
	if r.peek() == 0 {
		return fmt.Errorf("the file ends where %s should be", wanted)
	}
	ahead, _ := r.in.Peek(20)
	ahead, _, _ = bytes.Cut(ahead, []byte("\n"))
	return fmt.Errorf("it has %q where %s should be", bytes.ToValidUTF8(ahead, nil), wanted)
}

// sequence reads from an opening bracket to its end. It lets a comma follow the last item.
func (r *jsonReader) sequence(end byte, item func() error) error {
	for r.next(); r.peek() != end; {
		if r.peek() == 0 {
			return r.unexpected(string(end))
		}
		if err := item(); err != nil {
			return err
		}
		if r.peek() == ',' {
			r.next()
		} else if r.peek() != end {
			return r.unexpected("a comma or " + string(end))
		}
	}
	r.next()
	return nil
}

func (r *jsonReader) elements(item func() error) error { return r.sequence(']', item) }

// members visits an object's keys in the order written, with the reader at each one's value.
func (r *jsonReader) members(visit func(key []byte) error) error {
	return r.sequence('}', func() error {
		if r.peek() != '"' {
			return r.unexpected("a key in double quotes")
		}
		key, err := r.cell()
		if err != nil {
			return err
		} else if r.peek() != ':' {
			return r.unexpected("a colon")
		}
		r.next()
		r.peek()
		return visit(key.Text)
	})
}

func (r *jsonReader) skip() error { return r.value(false) }

// value reads a value, and perhaps adds it to kept.
func (r *jsonReader) value(keep bool) error {
	if first := r.peek(); first == 0 || first == ',' || first == ']' || first == '}' {
		return r.unexpected("a value")
	}
	for depth, quoted, escaped := 0, false, false; ; {
		if quoted && !escaped {
			r.plainRun(keep)
		}
		b := r.next()
		if keep {
			r.kept = append(r.kept, b)
		}
		switch {
		case b == 0 || quoted && b == '\n':
			return errors.New("a value does not end")
		case len(r.kept) > maxRowBytes:
			return usage.Limitf("The row on line %d is longer than %d MB.", r.line, maxRowBytes>>20)
		case quoted:
			quoted, escaped = escaped || b != '"', !escaped && b == '\\'
		case b == '"':
			quoted = true
		case b == '{' || b == '[':
			depth++
		case b == '}' || b == ']':
			depth--
		case depth == 0:
			if ahead, _ := r.in.Peek(1); len(ahead) > 0 && ahead[0] > ' ' && ahead[0] != ',' && ahead[0] != ']' && ahead[0] != '}' {
				continue
			}
		}
		if depth <= 0 && !quoted {
			return nil
		}
	}
}

// plainRun passes at once over the characters of a string that need no look.
func (r *jsonReader) plainRun(keep bool) {
	ahead, _ := r.in.Peek(r.in.Buffered())
	run := 0
	for run < len(ahead) && ahead[run] >= ' ' && ahead[run] != '"' && ahead[run] != '\\' {
		run++
	}
	if keep {
		r.kept = append(r.kept, ahead[:run]...)
	}
	_, _ = r.in.Discard(run)
}

var notANumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

func (r *jsonReader) cell() (Cell, error) {
	start := len(r.kept)
	if err := r.value(true); err != nil {
		return Cell{}, err
	}
	text := r.kept[start:]
	switch string(text) {
	case "null":
		return Cell{}, nil
	case "true", "false":
		return Cell{text, Boolean}, nil
	case "NaN", "Infinity", "-Infinity":
		return Cell{text, Number}, nil
	}
	if text[0] == '"' && bytes.IndexByte(text, '\\') < 0 {
		return Cell{text[1 : len(text)-1], String}, nil
	}
	nested := text[0] == '{' || text[0] == '['
	valid := json.Valid(text)
	if nested && !valid { // PostgreSQL, too, writes these as strings
		text = notANumber.ReplaceAllFunc(text, func(found []byte) []byte {
			if found[0] == '"' {
				return found
			}
			return fmt.Appendf(nil, "%q", found)
		})
		valid = json.Valid(text)
	}
	switch {
	case !valid:
		return Cell{}, fmt.Errorf("%s is no value", usage.Shorten(string(text)))
	case nested:
		return Cell{text, Nested}, nil
	case text[0] == '"':
		var decoded string
		err := json.Unmarshal(text, &decoded)
		return Cell{[]byte(decoded), String}, err
	}
	return Cell{text, Number}, nil
}
