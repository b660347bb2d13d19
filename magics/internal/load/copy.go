package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const batchBytes = 60 << 10 // just under what pgconn sends at once

// copy streams the file to the server, and returns the number of rows.
func (l *loader) copy(ctx context.Context) (int64, error) {
	var list []string
	for _, column := range l.columns {
		list = append(list, sqlname.Quote(column.Name))
	}
	reader, writer := io.Pipe()
	written := inBackground(func() (err error) {
		err = io.ErrUnexpectedEOF // stands after a panic, so that the server keeps no part of the rows
		defer func() { _ = writer.CloseWithError(err) }()
		return l.writeRows(ctx, writer)
	})
	tag, err := l.conn.CopyFrom(ctx, reader, fmt.Sprintf("COPY %s (%s) FROM STDIN", l.target.sql, strings.Join(list, ", ")))
	_ = reader.Close()
	if ours := <-written; ours != nil && !errors.Is(ours, io.ErrClosedPipe) {
		return 0, ours
	}
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		l.pointAtLine(ctx, refusal)
	}
	return tag.RowsAffected(), err
}

// writeRows writes COPY's text format, in which each row is exactly one line.
func (l *loader) writeRows(ctx context.Context, to io.Writer) error {
	var batch, value []byte
	err := l.scan(ctx, "Loading", func(from *source, line int64, cells []records.Cell) (err error) {
		for i := range l.columns {
			column := &l.columns[i]
			null, ok := true, true
			switch {
			case column.index == lineIndex:
				value, null = strconv.AppendInt(value[:0], line, 10), false
			case column.index == fileIndex:
				value, null = append(value[:0], from.path...), false
			case from.places[column.index] < len(cells):
				value, null, ok = column.values.Append(value[:0], cells[from.places[column.index]])
			}
			if !ok {
				return usage.Errorf("Line %d changed while the file was being loaded.", line)
			}
			if null {
				batch = append(batch, `\N`...)
			} else if batch, ok = appendEscaped(batch, value); !ok {
				return usage.Errorf("Line %d has a NUL character in column %s, which PostgreSQL cannot store.", line, column.Name)
			}
			batch = append(batch, '\t')
		}
		if batch[len(batch)-1] = '\n'; len(batch) >= batchBytes {
			_, err = to.Write(batch)
			batch = batch[:0]
		}
		return err
	})
	if err == nil && len(batch) > 0 {
		_, err = to.Write(batch)
	}
	return err
}

var escapes = [256]byte{0: '0', '\\': '\\', '\t': 't', '\n': 'n', '\r': 'r'}

func appendEscaped(out, value []byte) (_ []byte, ok bool) {
	start := 0
	for i, b := range value {
		if escapes[b] == 0 {
			continue
		}
		if b == 0 {
			return out, false
		}
		out, start = append(append(out, value[start:i]...), '\\', escapes[b]), i+1
	}
	return append(out, value[start:]...), true
}

// copyContext matches "COPY sales, line 7, column price", in whatever language the server speaks.
var copyContext = regexp.MustCompile(`(?m)^\S*COPY [^,]*, \D*(\d+)`)

// pointAtLine makes an error about COPY's Nth row name that row's line in the file.
func (l *loader) pointAtLine(ctx context.Context, refusal *pgconn.PgError) {
	match := copyContext.FindStringSubmatchIndex(refusal.Where)
	if match == nil || ctx.Err() != nil {
		return
	}
	remaining, _ := strconv.ParseInt(refusal.Where[match[2]:match[3]], 10, 64)
	// If the row cannot be found again, the server's own words stand.
	_ = l.scan(ctx, "Finding the line", func(from *source, line int64, _ []records.Cell) error {
		if remaining--; remaining > 0 {
			return nil
		}
		refusal.Message = fmt.Sprintf("line %d of %s: %s", line, from.path, refusal.Message)
		refusal.Where = fmt.Sprint(refusal.Where[:match[2]], line, refusal.Where[match[3]:])
		return io.EOF
	})
}
