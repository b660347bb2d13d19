// Package server runs the engine's own statements so that they leave no trace on the user's session.
package server

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Row holds each value as the server's text. NULL is nil.
type Row = []*string

// Work is a transaction with one snapshot, or a savepoint inside the user's own. It starts with its first statement.
type Work struct {
	ctx    context.Context
	conn   *pgconn.PgConn
	nested bool
	write  bool
	open   bool
	queued []Step
	begin  string
	// before holds the user's own settings. Releasing a savepoint, unlike a commit, does not bring them back.
	before map[string]string
	// parameters holds the values of $1, $2 and so on.
	parameters [][]byte
	finished   bool
}

const savepoint = "SAVEPOINT rowtrace"

// Begin prepares work that only reads, unless write is true. The caller defers Close.
func Begin(ctx context.Context, conn *pgconn.PgConn, write bool) *Work {
	w := &Work{ctx: ctx, conn: conn, nested: conn.TxStatus() != 'I', begin: "BEGIN ISOLATION LEVEL REPEATABLE READ"}
	w.write, w.before = write, map[string]string{}
	switch {
	case w.nested:
		w.begin = savepoint
	case !write:
		w.begin += " READ ONLY"
	}
	return w
}

// Nested reports whether the work is inside the user's transaction.
func (w *Work) Nested() bool { return w.nested }

// Open reports whether the work has begun and not ended.
func (w *Work) Open() bool { return w.open }

// Queue holds back a statement with no rows, to go with the next round trip.
func (w *Work) Queue(sql string) { w.queued = append(w.queued, Step{SQL: sql}) }

// Step is a statement and what to do with each of its rows. Visit may be nil.
type Step struct {
	SQL   string
	Visit func(Row) error
	// Kept, if not nil, has the server keep the statement's plan. It is not for a pooled connection.
	Kept *Prepared
}

// Prepared is the statement that was last put in the one place that a connection has for it.
// Two sessions on a connection share that place, so the statement's rows must show whose it is.
type Prepared struct{ sql string }

const preparedName = "rowtrace_watch"

func (w *Work) prepare(p *Prepared, sql string) error {
	if p.sql == sql {
		return nil
	}
	p.sql = ""
	err := w.conn.Deallocate(w.ctx, preparedName)
	if err == nil {
		_, err = w.conn.Prepare(w.ctx, preparedName, sql, nil)
	}
	if err == nil {
		p.sql = sql
	}
	return err
}

// Collect is a Step that appends its rows to a slice.
func Collect(sql string, rows *[]Row) Step {
	return Step{SQL: sql, Visit: func(row Row) error { *rows = append(*rows, row); return nil }}
}

// Run sends statements in one round trip.
func (w *Work) Run(steps ...Step) error {
	if w.finished {
		panic("server: the work has finished, and its snapshot and settings are gone")
	}
	var all []Step
	if !w.open {
		all = append(all, Step{SQL: w.begin})
	}
	all, w.queued = slices.Concat(all, w.queued, steps), nil
	if len(all) == 0 {
		return nil
	}
	// The extended protocol takes one statement at a time, so no text can smuggle in another.
	var batch pgconn.Batch
	for _, step := range all {
		if step.Kept != nil {
			if err := w.prepare(step.Kept, step.SQL); err != nil {
				return err
			}
			batch.ExecPrepared(preparedName, nil, nil, nil)
			continue
		}
		values, types := w.parametersOf(step.SQL)
		batch.ExecParams(step.SQL, values, types, nil, nil)
	}
	if err := w.ctx.Err(); err != nil {
		return err
	}
	failedBefore := !w.open && w.conn.TxStatus() == 'E'
	results := w.conn.ExecBatch(w.ctx, &batch)
	w.open = !failedBefore
	var failure error
	for i := 0; failure == nil && i < len(all) && results.NextResult(); i++ {
		failure = Read(w.ctx, w.conn, results.ResultReader(), all[i].Visit)
	}
	err := results.Close()
	if failure != nil {
		return failure
	}
	return err
}

// Read hands each row of a result to visit, which may be nil. If visit fails, the statement is cancelled.
func Read(ctx context.Context, conn *pgconn.PgConn, result *pgconn.ResultReader, visit func(Row) error) error {
	return ReadRaw(ctx, conn, result, func(values [][]byte) error {
		if visit == nil {
			return nil
		}
		return visit(copyRow(values))
	})
}

// ReadRaw is Read without the copy: the values are valid only until visit returns.
func ReadRaw(ctx context.Context, conn *pgconn.PgConn, result *pgconn.ResultReader, visit func([][]byte) error) error {
	for result.NextRow() {
		if err := visit(result.Values()); err != nil {
			_ = conn.CancelRequest(ctx) // else the rest of the rows must be read, which is only slower
			_, _ = result.Close()
			return err
		}
	}
	_, err := result.Close()
	return err
}

// copyRow makes three allocations, however wide the row.
func copyRow(values [][]byte) Row {
	size := 0
	for _, value := range values {
		size += len(value)
	}
	var joined strings.Builder
	joined.Grow(size)
	for _, value := range values {
		joined.Write(value)
	}
	rest, texts, row := joined.String(), make([]string, len(values)), make(Row, len(values))
	for i, value := range values {
		if value != nil {
			texts[i], rest = rest[:len(value)], rest[len(value):]
			row[i] = &texts[i]
		}
	}
	return row
}

// Rows runs one statement and returns its rows.
func (w *Work) Rows(sql string) ([]Row, error) {
	var rows []Row
	err := w.Run(Collect(sql, &rows))
	return rows, err
}

// Aside runs steps, then undoes the settings that they changed, or their failure.
func (w *Work) Aside(steps ...Step) error {
	const mark = "SAVEPOINT rowtrace_aside"
	undo := []Step{{SQL: "ROLLBACK TO " + mark}, {SQL: "RELEASE " + mark}}
	err := w.Run(append(append([]Step{{SQL: mark}}, steps...), undo...)...)
	if _, refused := errors.AsType[*pgconn.PgError](err); refused && w.open && w.conn.TxStatus() == 'E' {
		return errors.Join(err, w.Run(undo...))
	}
	return err
}

// Describe returns the parameters and columns of a statement without running it.
func (w *Work) Describe(sql string) (*pgconn.StatementDescription, error) {
	if !w.open || len(w.queued) > 0 {
		if err := w.Run(); err != nil {
			return nil, err
		}
	}
	_, types := w.parametersOf(sql)
	return w.conn.Prepare(w.ctx, "", sql, types)
}

// Finish runs the last steps, and undoes the work in the same round trip.
func (w *Work) Finish(steps ...Step) error {
	for _, sql := range w.undo() {
		steps = append(steps, Step{SQL: sql})
	}
	err := w.Run(steps...)
	w.open, w.finished = w.open && err != nil && w.conn.TxStatus() == 'E', true
	return err
}

// Commit keeps what the work wrote.
func (w *Work) Commit() error {
	sql := "COMMIT"
	if w.nested {
		if err := w.Run(); err != nil {
			return err
		}
		w.Set(w.before)
		sql = "RELEASE " + savepoint
	}
	err := w.Run(Step{SQL: sql})
	w.open = w.open && err != nil
	return err
}

func (w *Work) undo() []string {
	if w.nested {
		return []string{"ROLLBACK TO " + savepoint, "RELEASE " + savepoint}
	}
	return []string{"ROLLBACK"}
}

// Close undoes work that is still open, also after an interrupt.
func (w *Work) Close() {
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(w.ctx), patience)
	defer cancel()
	w.queued = nil
	// A late cancel request can hit the rollback itself.
	for try := 0; try < 3 && w.open && !w.conn.IsClosed() && w.conn.TxStatus() != 'I'; try++ {
		w.open = w.conn.Exec(ctx, strings.Join(w.undo(), "; ")).Close() != nil
	}
	w.open = false
}

// Code returns the SQLSTATE of a server's error, or "".
func Code(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.Code
	}
	return ""
}

// Message returns the text of a server's error without its severity and code.
func Message(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.Message
	}
	return err.Error()
}

// Copy sends rows in COPY's text format.
func (w *Work) Copy(sql string, rows io.Reader) error {
	if err := w.Run(); err != nil {
		return err
	}
	_, err := w.conn.CopyFrom(w.ctx, rows, sql)
	return err
}

// Parameter returns SQL for a text[] that later statements of the work may read. It travels beside their text.
func (w *Work) Parameter(array []byte) string {
	w.parameters = append(w.parameters, array)
	return parameter(len(w.parameters))
}

func parameter(number int) string { return "$" + strconv.Itoa(number) + "::text[]" }

// parametersOf leaves out the values that a statement does not read.
func (w *Work) parametersOf(sql string) (values [][]byte, types []uint32) {
	for i, value := range w.parameters {
		if strings.Contains(sql, parameter(i+1)) {
			values = append(append(values, make([][]byte, i-len(values))...), value)
		}
	}
	return values, slices.Repeat([]uint32{pgtype.TextArrayOID}, len(values))
}

// Attempt runs code that throws its errors. If it fails, the work is as it was before.
func (w *Work) Attempt(run func()) error {
	const mark = "SAVEPOINT rowtrace_attempt"
	w.Queue(mark)
	err := fault.Try(run)
	if err != nil && w.ctx.Err() == nil && !w.conn.IsClosed() {
		w.Queue("ROLLBACK TO " + mark)
	}
	w.Queue("RELEASE " + mark)
	return err
}
