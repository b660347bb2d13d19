package kernel

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

func (c *Cell) checkText(text string) error {
	if size, limit := int64(len(text)), c.Settings.StatementSize; size > limit {
		return usage.Limitf("The statement has %s of text, which passes statement_size (%s), so it was not sent.\n"+
			"Load bulk data with COPY, or raise the limit with %%config statement_size=SIZE.", settings.FormatSize(size), settings.FormatSize(limit))
	}
	if strings.ContainsRune(text, 0) {
		return usage.Errorf("The cell holds a NUL character, which PostgreSQL does not take.")
	}
	return nil
}

func (c *Cell) runStatement(ctx context.Context, step cell.Step) error {
	ending, err := c.takeEnding()
	if err != nil {
		return err
	}
	return c.withVariables(step, func(step cell.Step) error { return c.send(ctx, step, ending) })
}

func (c *Cell) send(ctx context.Context, step cell.Step, ending ending) error {
	defer c.keepUTF8(ctx)
	if step.Kind != cell.SQL {
		return c.runCopy(ctx, step)
	}
	result, tag, err := c.runQuery(ctx, step)
	if err != nil {
		return err
	}
	if ending.gset {
		return c.assignRow(result, ending.prefix)
	}
	if result != nil {
		if err := c.keepResult(ctx, result, step); err != nil {
			return err
		}
	}
	if result == nil || tag.Insert() || tag.Update() || tag.Delete() || strings.HasPrefix(tag.String(), "MERGE") {
		c.printTag(tag)
	}
	return nil
}

// runQuery returns a statement's result, if it has one, without keeping it.
func (c *Cell) runQuery(ctx context.Context, step cell.Step) (*provenance.Frame, pgconn.CommandTag, error) {
	session, err := c.Database.Session(ctx)
	if err != nil {
		return nil, pgconn.CommandTag{}, err
	}
	query, cancel := context.WithCancel(ctx)
	defer cancel()
	store := c.Frames.NewStore()
	store.OnFull = cancel
	result, tag, err := session.Run(query, provenance.Statement{SQL: step.Text, Frames: c.Frames.Lookup, Store: c.Progress.counting(store)})
	if full := store.Err(); full != nil && step.Keyword == "select" {
		return nil, tag, full
	} else if full != nil {
		return nil, tag, fmt.Errorf("%w\nIf the statement was a write, check whether it took effect.", full) //nolint:staticcheck // a sentence for the user
	}
	if result != nil {
		if counted, ok := result.Rows.(countedStore); ok {
			result.Rows = counted.Store
		}
	}
	return result, tag, err
}

// keepUTF8 undoes a SET client_encoding, as dumps have. A notebook's text is always UTF-8.
func (c *Cell) keepUTF8(ctx context.Context) {
	conn := c.Database.Open()
	if conn != nil && conn.ParameterStatus("client_encoding") != "UTF8" && database.Finish(ctx, conn, "SET client_encoding = 'UTF8'") == nil {
		c.Warn("client_encoding stays UTF8, which is what a notebook's text is in.")
	}
}

// NameResult gives a name from frame.ParseName to the cell's last result.
func (c *Cell) NameResult(name string) error {
	if c.resultName != "" && !c.named {
		return usage.Errorf("%%%%frame %s has no result to name yet. Put a query below it.", c.resultName)
	}
	c.resultName, c.named = name, false
	return nil
}

func (c *Cell) keepResult(ctx context.Context, result *provenance.Frame, step cell.Step) error {
	c.Frames.AddResult(result, c.count)
	if c.resultName != "" && !c.queryFollows() {
		c.named = true
		if err := c.NameFrame(ctx, result, c.resultName); err != nil {
			return err
		}
	}
	ahead := c.rest
	_, more := ahead.Next(c.Database.BackslashEscapes())
	if more && !c.results.admit(c.Settings.Notices) {
		return nil
	}
	var document *display.Document
	var err error
	if step.Keyword == "explain" {
		document, err = display.Plan(result, c.Settings)
	} else {
		document, err = display.Frame(result, display.First(c.Settings.DisplayRows), c.Settings)
	}
	switch {
	case err != nil:
		return err
	case more:
		c.Show(document)
	default:
		c.Client.Result(document.Bundle())
	}
	return nil
}

// queryFollows reports whether a later statement is the one for the current %%frame to name.
func (c *Cell) queryFollows() bool {
	for ahead := c.rest; ; {
		step, found := ahead.Next(c.Database.BackslashEscapes())
		if !found || strings.HasPrefix(step.Text, "%%") {
			return false
		}
		after := ahead
		if next, _ := after.Next(c.Database.BackslashEscapes()); strings.HasPrefix(next.Text, `\gset`) {
			continue
		}
		if step.Kind == cell.SQL && (beginsQuery(step) || step.Keyword == "(") {
			return true
		}
	}
}

func beginsQuery(step cell.Step) bool {
	return slices.Contains([]string{"select", "with", "values", "table"}, step.Keyword)
}

// NameFrame keeps a frame under a name from frame.ParseName, in place of any frame that had it.
func (c *Cell) NameFrame(ctx context.Context, frame *provenance.Frame, name string) error {
	dropped := c.Frames.Name(frame, name)
	conn := c.Database.Open()
	if conn == nil || c.Database.Transaction() == database.FailedTransaction {
		return nil
	}
	if dropped != nil {
		if _, err := c.Release(ctx, dropped); err != nil {
			return err
		}
	}
	rival := conn.ExecParams(ctx, "SELECT 1 WHERE pg_catalog.to_regclass(pg_catalog.quote_ident($1)) IS NOT NULL", [][]byte{[]byte(name)}, nil, nil, nil).Read()
	if len(rival.Rows) > 0 {
		c.Warn(fmt.Sprintf("The database has a relation named %s, so in SQL that name means the relation and not this frame.", name))
	}
	return rival.Err
}

// Release frees a frame's materialization, and reports whether it had one. It never connects: none outlives its connection.
func (c *Cell) Release(ctx context.Context, frame *provenance.Frame) (bool, error) {
	if c.Database.Open() == nil {
		return false, nil
	}
	session, err := c.Database.Session(ctx)
	if err != nil {
		return false, err
	}
	return session.Release(ctx, frame)
}

func (c *Cell) runCopy(ctx context.Context, step cell.Step) error {
	if step.Kind == cell.CopyIn && !step.Ended && strings.TrimSpace(step.Data) == "" {
		return usage.Errorf(`COPY ... FROM STDIN has no data. End the statement with ; and put the rows on the lines below it, then a line \.`)
	}
	session, err := c.Database.Session(ctx)
	if err != nil {
		return err
	}
	sql, err := session.Expand(ctx, provenance.Statement{SQL: step.Text, Frames: c.Frames.Lookup})
	if err != nil {
		return err
	}
	var tag pgconn.CommandTag
	if step.Kind == cell.CopyIn {
		tag, err = c.Database.Open().CopyFrom(ctx, strings.NewReader(step.Data), sql)
	} else {
		var output copyOutput
		tag, err = c.Database.Open().CopyTo(ctx, &output, sql)
		output.show(c)
	}
	if err == nil {
		c.printTag(tag)
	} else if refusal, ok := err.(*pgconn.PgError); ok && sql != step.Text { //nolint:errorlint // pgconn returns it bare
		refusal.Position = 0 // it counts in text that the user did not type
	}
	return err
}

// copyOutput keeps the start of what COPY ... TO STDOUT sends. Each write is one row.
type copyOutput struct {
	kept    bytes.Buffer
	dropped int64
}

func (o *copyOutput) Write(row []byte) (int, error) {
	const room = 512 << 10 // under the rate at which Jupyter's server drops a stream
	if o.dropped > 0 || o.kept.Len()+len(row) > room {
		o.dropped++
		return len(row), nil
	}
	return o.kept.Write(row)
}

func (o *copyOutput) show(c *Cell) {
	if o.kept.Len() > 0 {
		c.Client.Stream("stdout", o.kept.String())
	}
	if o.dropped > 0 {
		c.Warn("… " + display.Count(o.dropped, "more row") + " not shown. To save a whole result, use %export.")
	}
}
