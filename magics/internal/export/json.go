package export

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"strconv"

	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

func (e *exporter) writeJSONLines(ctx context.Context, to io.Writer) error {
	return e.writeObjects(ctx, to, "", "\n", "\n")
}

func (e *exporter) writeJSONArray(ctx context.Context, to io.Writer) error {
	if e.Frame.Rows.Len() == 0 {
		_, err := io.WriteString(to, "[]\n")
		return err
	}
	return e.writeObjects(ctx, to, "[\n", ",\n", "\n]\n")
}

func (e *exporter) writeObjects(ctx context.Context, to io.Writer, before, between, after string) error {
	retyped, err := e.retyped(ctx, records.String)
	if err != nil {
		return err
	}
	e.noteRetyped(retyped)
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	writeString := func(text string) {
		_ = encoder.Encode(text) // a string always encodes
		line.Truncate(line.Len() - len("\n"))
	}
	keys := names.Distinct(e.columnNames())
	err = e.scan(ctx, func(row provenance.Row) error {
		line.Reset()
		line.WriteString(before)
		before = between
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
		line.WriteByte('}')
		_, err := to.Write(line.Bytes())
		return err
	})
	if err == nil && line.Len() > 0 {
		_, err = io.WriteString(to, after)
	}
	return err
}
