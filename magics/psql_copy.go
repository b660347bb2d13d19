package magics

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel"
	sqltext "github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/export"
	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

// copyCommand is \copy SUBJECT FROM|TO FILE OPTIONS.
type copyCommand struct {
	subject, file, options string
	from                   bool
}

func parseCopy(line string) (copyCommand, error) {
	depth := 0
	for token := range sqltext.Tokens(line) {
		switch {
		case token.Text == "(":
			depth++
		case token.Text == ")":
			depth--
		case depth == 0 && (token.Is("from") || token.Is("to")):
			rest := strings.TrimSpace(line[token.Start+len(token.Text):])
			end, err := valueEnd(rest)
			if end > 0 || err != nil {
				return copyCommand{line[:token.Start], rest[:end], rest[end:], token.Is("from")}, err
			}
		}
	}
	return copyCommand{}, usage.Errorf(`Usage: \copy TABLE FROM 'FILE' [OPTIONS], or \copy TABLE|(QUERY) TO 'FILE' [OPTIONS]`)
}

func runCopy(ctx context.Context, cell *kernel.Cell, line string) error {
	command, err := parseCopy(line)
	if err != nil {
		return err
	}
	sql := "COPY " + command.subject + map[bool]string{true: "FROM STDIN", false: "TO STDOUT"}[command.from] + command.options
	switch strings.ToLower(command.file) {
	case "program":
		return usage.Errorf(`\copy does not run programs. Give it a file.`)
	case "stdin", "pstdin":
		return usage.Errorf(`For rows in the cell, write COPY ... FROM STDIN; with the rows below it, then a line \.`)
	case "stdout", "pstdout":
		return cell.RunScript(ctx, `\copy`, sql)
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	if sql, err = session.Expand(ctx, provenance.Statement{SQL: sql, Frames: cell.Frames.Lookup}); err != nil {
		return err
	}
	var tag pgconn.CommandTag
	conn, path, counter := cell.Database.Open(), filePath(command.file), &lineCounter{progress: cell.Progress}
	if command.from {
		tag, err = copyFromFile(ctx, conn, path, sql, counter)
	} else {
		err = export.WriteFile(path, true, func(file io.Writer) error {
			// pgconn closes the connection when a write fails, so the failure is kept until COPY has ended.
			patient := &patientWriter{to: file}
			tag, err = conn.CopyTo(ctx, io.MultiWriter(patient, counter), sql)
			return errors.Join(err, patient.err)
		})
	}
	if err == nil {
		cell.Print(tag.String())
		cell.PrintTiming()
	}
	return err
}

func copyFromFile(ctx context.Context, conn *pgconn.PgConn, path, sql string, counter io.Writer) (pgconn.CommandTag, error) {
	if _, err := records.Size(path); err != nil {
		return pgconn.CommandTag{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return pgconn.CommandTag{}, usage.Errorf("Cannot read the file: %v.", err)
	}
	defer func() { _ = file.Close() }()
	return conn.CopyFrom(ctx, io.TeeReader(file, counter), sql)
}

type lineCounter struct {
	progress *kernel.Progress
	lines    int64
}

func (c *lineCounter) Write(data []byte) (int, error) {
	c.lines += int64(bytes.Count(data, []byte("\n")))
	c.progress.Rows(c.lines)
	return len(data), nil
}

type patientWriter struct {
	to  io.Writer
	err error
}

func (w *patientWriter) Write(data []byte) (int, error) {
	if w.err == nil {
		_, w.err = w.to.Write(data)
	}
	return len(data), nil
}
