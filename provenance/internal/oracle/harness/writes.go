package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// WriteTotals counts what the questions between writes were told.
type WriteTotals struct {
	Unchanged int // the rows were the frame's and are still
	Current   int // the rows as they are now, which differ from the frame's
	AsStored  int // the frame's rows, from a materialization
	Stale     int
	Refused   int
}

// interleaving is one generated case, whose data changes between questions.
type interleaving struct {
	own, other *Database
	random     *rand.Rand
	totals     *WriteTotals
	c          *oracle.Case
	script     Script
	notebook   *Notebook
	atFrame    *oracle.Result // the result when the frame was computed
	atBuild    results        // and when its materialization was built
	stored     *Probe         // the frame's materialization, if any
	mayBeLost  bool           // it was built in a transaction, so a rollback takes it away
	history    []string
}

// errEnded says that a write left nothing to check: the query is no longer valid, or depends on ties.
var errEnded = errors.New("the case has ended")

// CheckWrites runs the generated case of a seed, with writes on this connection and on another between its questions.
func (db *Database) CheckWrites(ctx context.Context, other *Database, seed uint64, totals *WriteTotals) error {
	c := generate.New(seed, generate.Everything).Case
	w := &interleaving{own: db, other: other, random: rand.New(rand.NewPCG(seed, 4)), totals: totals, c: c, script: ScriptOf(c)}
	w.script.Name = fmt.Sprintf("seed_%d", seed)
	err := guard(func() error { return w.run(ctx) })
	for _, connection := range []*Database{db, other} {
		_, _ = connection.Query(ctx, "ROLLBACK")
	}
	db.installed = ""
	if err == nil || errors.Is(err, errEnded) {
		return nil
	}
	return fmt.Errorf("%s\n%s\n%w", w.script, strings.Join(w.history, "\n"), err)
}

func (w *interleaving) run(ctx context.Context) (err error) {
	if w.notebook, w.atFrame, err = w.own.OpenCase(ctx, w.c); err != nil {
		return err
	}
	// One goroutine drives both connections, so a write that waits for the other's lock must give up.
	// It is said more than once so that it reaches each backend of a pooler.
	for _, connection := range []*Database{w.own, w.other, w.own, w.other} {
		if _, err := connection.Query(ctx, "SET lock_timeout = '10ms'"); err != nil {
			return err
		}
	}
	steps := []func(context.Context) error{w.write, w.write, w.write, w.transact, w.transact, w.ask, w.ask, w.ask, w.materialize, w.runAgain, w.redefineView}
	for range 16 {
		if err := steps[w.random.IntN(len(steps))](ctx); err != nil {
			return err
		}
	}
	return w.ask(ctx)
}

func (w *interleaving) either() *Database { return []*Database{w.own, w.other}[w.random.IntN(2)] }

func (db *Database) inTransaction() bool { return db.conn.TxStatus() != 'I' }

// send runs a statement, which may break a key or meet a lock. A transaction that it aborts is rolled back.
func (w *interleaving) send(ctx context.Context, db *Database, sql string) error {
	who := "other connection"
	var err error
	switch {
	case db == w.own && w.random.IntN(4) > 0:
		who = "Session.Run"
		_, _, err = w.notebook.Session.Run(ctx, provenance.Statement{SQL: sql})
	case db == w.own:
		who = "own connection"
		fallthrough
	default:
		_, err = db.Query(ctx, sql)
	}
	w.history = append(w.history, fmt.Sprintf("%s: %s -- error: %v", who, strings.TrimSpace(sql), err))
	if db.conn.TxStatus() == 'E' {
		return w.send(ctx, db, "ROLLBACK")
	}
	if db.conn.IsClosed() {
		return err
	}
	return nil
}

func (w *interleaving) transact(ctx context.Context) error {
	db := w.either()
	if !db.inTransaction() {
		return w.send(ctx, db, []string{"BEGIN", "BEGIN", "BEGIN ISOLATION LEVEL REPEATABLE READ"}[w.random.IntN(3)])
	}
	return w.send(ctx, db, []string{"COMMIT", "ROLLBACK"}[w.random.IntN(2)])
}

// someTable mostly picks a table that the query names. Writes to the others must cause no error.
func (w *interleaving) someTable() (table *oracle.Table) {
	for range 3 {
		if table = w.c.Tables[w.random.IntN(len(w.c.Tables))]; strings.Contains(w.script.Query, " "+table.Name) {
			break
		}
	}
	return table
}

func (w *interleaving) write(ctx context.Context) error {
	db, table := w.either(), w.someTable()
	row := generate.Row(w.random, table)
	assignment := func() string {
		position := w.random.IntN(len(row))
		return table.Columns[position].Name + " = " + row[position].SQL()
	}
	insert, update := oracle.InsertSQL(table.Name, [][]oracle.Value{row}), "UPDATE "+table.Name+" SET "+assignment()+" WHERE "+assignment()
	writes := []string{insert, insert, insert, insert, update, update, update, update,
		"DELETE FROM " + table.Name + " WHERE " + assignment(), "UPDATE " + table.Name + " SET id = id"}
	// In an open transaction of the other connection, these would lock the questions out.
	if db == w.own || !db.inTransaction() {
		writes = append(writes, "TRUNCATE "+table.Name, "VACUUM FULL "+table.Name, fmt.Sprintf("ALTER TABLE %[1]s DROP CONSTRAINT %[1]s_pkey", table.Name))
	}
	return w.send(ctx, db, writes[w.random.IntN(len(writes))])
}

// redefineView takes the WHERE from a view, outside any transaction so that no rollback brings it back.
func (w *interleaving) redefineView(ctx context.Context) error {
	view := w.c.Views[w.random.IntN(len(w.c.Views))]
	if w.own.inTransaction() || w.other.inTransaction() || view.Query.Where == nil {
		return nil
	}
	view.Query.Where = nil
	sql := "CREATE OR REPLACE VIEW " + view.Name + " AS " + view.Query.SQL()
	w.history = append(w.history, "other connection: "+sql)
	_, err := w.other.Query(ctx, sql)
	return err
}

// current evaluates the query on the rows that the session now sees.
func (w *interleaving) current(ctx context.Context) (*oracle.Result, error) {
	for _, table := range w.c.Tables {
		rows, err := w.own.Query(ctx, "TABLE "+table.Name)
		if err != nil {
			return nil, err
		}
		table.Rows, table.Inherited = make([][]oracle.Value, len(rows)), nil
		for i, row := range rows {
			for position, text := range row {
				table.Rows[i] = append(table.Rows[i], oracle.Parse(table.Columns[position].Type, text))
			}
		}
	}
	result, err := oracle.Evaluate(w.c)
	if err != nil || !result.Determined || !w.atFrame.Determined || !w.stillValid(ctx) {
		return nil, errEnded
	}
	return result, nil
}

// results holds the query's result with its outermost LIMIT, and without.
type results struct{ Cut, Uncut *oracle.Result }

// bothResults evaluates both on the rows that current last read.
func (w *interleaving) bothResults() (both results) {
	both.Cut, _ = oracle.Evaluate(w.c)
	limit := w.c.Query.Limit
	defer func() { w.c.Query.Limit = limit }()
	w.c.Query.Limit = nil
	uncut, _ := oracle.Evaluate(w.c)
	both.Uncut = cmp.Or(uncut, both.Cut)
	return both
}

// stillValid is false once a query that groups by a primary key has lost it.
func (w *interleaving) stillValid(ctx context.Context) bool {
	query := *w.c.Query
	query.With = slices.Concat(w.c.Frames, query.With)
	_, err := w.own.conn.Prepare(ctx, "", query.SQL(), nil)
	return err == nil
}

func (w *interleaving) runAgain(ctx context.Context) (err error) {
	if w.atFrame, err = w.current(ctx); err != nil {
		return err
	}
	w.history = append(w.history, "the frames and the query run again")
	w.stored = nil
	if err := w.notebook.run(ctx, w.script); err != nil {
		return err
	}
	return w.notebook.agrees(w.atFrame)
}

func (w *interleaving) materialize(ctx context.Context) error {
	now, err := w.current(ctx)
	if err != nil {
		return err
	}
	probe := materialized(w.notebook.someMaterialization(ctx, w.random))
	err = w.notebook.Materialize(ctx, probe.Materialize)
	w.history = append(w.history, fmt.Sprintf("%s is built -- error: %v", probe, err))
	changed := !slices.Equal(slices.Sorted(slices.Values(now.Rows)), slices.Sorted(slices.Values(w.atFrame.Rows)))
	switch {
	case err == nil:
		w.stored, w.atBuild, w.mayBeLost = &probe, w.bothResults(), w.own.inTransaction()
	case !isRefusal(err) && (!changed || !IsKind(err, provenance.StaleFrame)):
		return err
	}
	return nil
}

func (w *interleaving) ask(ctx context.Context) error {
	now, err := w.current(ctx)
	if err != nil || len(w.notebook.Rows) == 0 {
		return err
	}
	selected := someOf(w.random, w.notebook.Values())
	strategies := lazyStrategies
	if w.stored != nil {
		strategies = append(slices.Clip(strategies), w.stored.Strategies[0])
	}
	for _, strategy := range strategies {
		w.history = append(w.history, fmt.Sprintf("ask about %q under %s", selected, strategy))
		status := w.own.conn.TxStatus()
		if err := w.judge(ctx, selected, strategy, now); err != nil {
			return err
		}
		if w.own.conn.TxStatus() != status {
			return failure("transaction changed", "the question took its status from %c to %c", status, w.own.conn.TxStatus())
		}
	}
	return nil
}

// judge asks one question. If a selected row has left the result, the error must be StaleFrame, and otherwise the answer
// must be the current rows, with a note if they differ from the frame's. A materialization may give the frame's, or its own, instead.
func (w *interleaving) judge(ctx context.Context, selected []string, strategy provenance.Strategy, now *oracle.Result) error {
	lacks := func(result *oracle.Result) bool {
		return slices.ContainsFunc(selected, func(row string) bool { return !result.MayHold(row) })
	}
	gone := lacks(now)
	answer, err := w.notebook.Trace(ctx, selected, nil, strategy)
	if uncut := w.bothResults(); gone && err == nil && !lacks(uncut.Uncut) {
		gone, now = false, uncut.Uncut // other rows have only pushed it out of the LIMIT
	}
	isLazy := strategy == provenance.Naive || strategy == provenance.Minimized
	switch {
	case gone && IsKind(err, provenance.StaleFrame):
		w.totals.Stale++
		return nil
	case isRefusal(err), w.mayBeLost && !slices.Contains(lazyStrategies, strategy) && IsKind(err, provenance.UsageError):
		w.totals.Refused++
		return nil
	case err != nil:
		return err
	}
	asAtFrame := w.notebook.compare(ctx, answer, w.atFrame.Provenance(selected), Probe{})
	asNow := w.notebook.compare(ctx, answer, now.Provenance(selected), Probe{})
	asAtBuild := func(result *oracle.Result) bool {
		return len(answer.Notes) > 0 && !lacks(result) && w.notebook.compare(ctx, answer, result.Provenance(selected), Probe{}) == nil
	}
	switch {
	case !gone && asNow == nil && asAtFrame == nil:
		w.totals.Unchanged++
	case !gone && asNow == nil && len(answer.Notes) == 0:
		return failure("no note", "the rows differ from the frame's: %v", asAtFrame)
	case !gone && asNow == nil:
		w.totals.Current++
	case w.stored != nil && !isLazy && (asAtFrame == nil || asAtBuild(w.atBuild.Cut) || asAtBuild(w.atBuild.Uncut)):
		w.totals.AsStored++
	case gone:
		return failure("no StaleFrame", "the result is now %q", now.Rows)
	default:
		return asNow
	}
	return nil
}
