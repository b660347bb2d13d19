package export

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/provenance"
)

var signedNumber = regexp.MustCompile(`^[-+]\d+(\.\d+)?$`)

func looksLikeFormula(text string) bool {
	text = strings.TrimSpace(text)
	return len(text) > 1 && strings.ContainsAny(text[:1], "=+-@") && !signedNumber.MatchString(text)
}

// writeDelimited writes NULL as nothing and the empty string as "", as COPY does.
func (e *exporter) writeDelimited(ctx context.Context, to io.Writer, delimiter byte) error {
	var line []byte
	marked := 0
	write := func(row provenance.Row, header bool) error {
		line = line[:0]
		for i, value := range row {
			if i > 0 {
				line = append(line, delimiter)
			}
			switch column := e.Frame.Columns[i]; {
			case value == nil:
			case !header && column.Type == "boolean":
				line = strconv.AppendBool(line, *value == "t")
			case (header || !column.Numeric) && !e.Verbatim && looksLikeFormula(*value):
				line = appendField(line, "'"+*value)
				marked++
			default:
				line = appendField(line, *value)
			}
		}
		line = append(line, '\n')
		_, err := to.Write(line)
		return err
	}
	var header provenance.Row
	for _, name := range e.columnNames() {
		header = append(header, &name)
	}
	if err := write(header, true); err != nil {
		return err
	}
	err := e.scan(ctx, func(row provenance.Row) error { return write(row, false) })
	if marked > 0 {
		e.notes = append(e.notes, fmt.Sprintf("Put ' before %d value(s) that a spreadsheet would take for a formula. "+
			"To keep them unchanged, write .xlsx or .jsonl, or add verbatim.", marked))
	}
	return err
}

// appendField also quotes the delimiters that a reader may wrongly expect.
func appendField(line []byte, text string) []byte {
	if text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text, ",;\t\"\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

func (e *exporter) writeJSONLines(ctx context.Context, to io.Writer) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	writeString := func(text string) {
		_ = encoder.Encode(text) // a string always encodes
		line.Truncate(line.Len() - len("\n"))
	}
	keys := names.Distinct(e.columnNames())
	return e.scan(ctx, func(row provenance.Row) error {
		line.Reset()
		line.WriteByte('{')
		for i, value := range row {
			if i > 0 {
				line.WriteByte(',')
			}
			writeString(keys[i])
			line.WriteByte(':')
			switch column := e.Frame.Columns[i]; {
			case value == nil:
				line.WriteString("null")
			case column.Type == "boolean":
				line.WriteString(strconv.FormatBool(*value == "t"))
			case (column.Numeric || column.Type == "json" || column.Type == "jsonb") && json.Compact(&line, []byte(*value)) == nil:
			default: // NaN too, which JSON has no number for
				writeString(*value)
			}
		}
		line.WriteString("}\n")
		_, err := to.Write(line.Bytes())
		return err
	})
}
