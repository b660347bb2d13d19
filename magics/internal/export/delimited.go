package export

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

// writeDelimited writes NULL as nothing and the empty string as "", as COPY does.
func (e *exporter) writeDelimited(ctx context.Context, to io.Writer, delimiter byte) error {
	asText, err := e.markAsText(ctx)
	if err != nil {
		return err
	}
	var line []byte
	marked, empty, lastEmpty := 0, 0, false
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
			case (header || !column.Numeric) && !e.Verbatim && records.NeedsMark(*value):
				line = appendField(line, "'"+*value, asText[i])
				marked++
			default: // a row that is the header again would be skipped
				line = appendField(line, *value, asText[i] || !header && *value == column.Name)
			}
		}
		if lastEmpty = len(line) < len(row); lastEmpty {
			empty++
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
	err = e.scan(ctx, func(row provenance.Row) error { return write(row, false) })
	e.noteCount(marked, "Put ' before %d value(s) that a spreadsheet would take for a formula. %%load takes it off again. "+
		"For other programs, write .xlsx or .jsonl, or add verbatim.")
	if len(header) > 1 || lastEmpty {
		e.noteCount(empty, "%d row(s) are all NULL, and so look empty. To load them back, add skip=none.")
	}
	return err
}

// markAsText chooses the columns to put in quotes, heading and all, by which %load knows text that looks like numbers or dates.
func (e *exporter) markAsText(ctx context.Context) ([]bool, error) {
	retyped, err := e.retyped(ctx, records.Plain)
	marks, contrast := make([]bool, len(e.Frame.Columns)), false
	for i, name := range e.columnNames() {
		contrast = contrast || !slices.Contains(retyped, i) && !needsQuotes(name) && !records.NeedsMark(name)
	}
	e.noteRetyped(slices.DeleteFunc(retyped, func(i int) bool {
		marks[i] = contrast && records.CanMarkAsText(e.Frame.Columns[i].Name)
		return marks[i]
	}))
	return marks, err
}

// needsQuotes also guards against what a reader may wrongly expect: other delimiters, other quotes, comments and
// escapes. COPY ends at a line that is \. alone.
func needsQuotes(text string) bool {
	return text == "" || text != strings.TrimSpace(text) || strings.ContainsAny(text, ",;|\t\"\r\n\\\x1a") ||
		strings.ContainsAny(text[:1], "#/%`") || strings.HasSuffix(text, "'") || strings.HasPrefix(text, "--") || strings.HasPrefix(text, "\ufeff")
}

func appendField(line []byte, text string, quote bool) []byte {
	if !quote && !needsQuotes(text) {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
