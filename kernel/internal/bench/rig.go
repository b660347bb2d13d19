package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/client"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// failure is why one measurement has no figure. The run goes on after it.
type failure struct{ name, reason string }

func (f failure) Error() string { return f.name + ": " + f.reason }

var (
	overLimit = failure{"over the limit", "it took too long"}
	noRows    = failure{"no rows", "the result or its provenance is empty at this scale factor"}
)

// rig is a kernel and a bare connection, on the same database.
type rig struct {
	options
	database  string
	kernel    *client.Kernel
	conn      *pgconn.PgConn
	other     *committer
	roundTrip float64
	// latest is the one frame that the kernel holds.
	latest string
	// compareCells times a query through bare pgx beside each of its first cells.
	compareCells bool

	cells map[string]*pair // by query: its cell, and bare pgx
	lazy  map[string]*lazyTimes
	// counts holds the size of each hand-written query's answer, by its SQL.
	counts map[string]int64
	// countApart says, by query and occurrence, whether a large answer is faster counted and fetched by two statements.
	countApart map[string]bool
}

// pair holds the kernel's times and the baseline's.
type pair struct{ kernel, baseline series }

// warmSQL reads every table and index into the server's cache, and leaves the database as it was.
const warmSQL = `BEGIN; CREATE EXTENSION IF NOT EXISTS pg_prewarm;
SELECT pg_prewarm(oid) FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'i'); ROLLBACK`

func newRig(ctx context.Context, o options, url string) (r *rig, err error) {
	r = &rig{options: o, database: url, cells: map[string]*pair{}, lazy: map[string]*lazyTimes{}, counts: map[string]int64{}, countApart: map[string]bool{}}
	if r.conn, err = pgconn.Connect(ctx, url); err != nil {
		return nil, err
	}
	if r.other, err = startCommitter(ctx, url); err == nil {
		r.kernel, err = client.Start(ctx, o.binary)
	}
	if err == nil {
		err = r.prepare(ctx, url)
	}
	if err != nil {
		r.close(ctx)
		return nil, err
	}
	return r, nil
}

func (r *rig) prepare(ctx context.Context, url string) error {
	if err := r.conn.Exec(ctx, warmSQL).Close(); err != nil {
		return fmt.Errorf("warming the cache: %w", err)
	}
	if err := r.limitStatements(ctx, r.limit); err != nil {
		return err
	}
	if _, err := r.run("%connect "+url, r.limit); err != nil {
		return err
	}
	// A server process reads a table's definition when it first meets the table.
	for table := range tpch.Keys {
		sql := "SELECT * FROM " + table + " LIMIT 1"
		if _, err := r.frameOf(sql); err != nil {
			return err
		}
		if _, err := r.bare(ctx, sql); err != nil {
			return err
		}
	}
	var trips series
	for range 101 {
		empty, err := r.run("", r.limit)
		if err != nil {
			return err
		}
		trips.add(empty.ms)
	}
	r.roundTrip = slices.Min(trips) // on a busy machine, the median would take off too much
	return nil
}

func (r *rig) close(ctx context.Context) {
	if r.kernel != nil {
		r.kernel.Close()
	}
	if r.other != nil {
		r.other.stop()
	}
	_ = r.conn.Close(ctx)
}

func (r *rig) logf(format string, args ...any) {
	if r.verbose {
		log.Printf(format, args...)
	}
}

// output is a cell's result, and its time less an empty cell's.
type output struct {
	client.Result
	ms float64
	// firstRows is the time until any rows were shown.
	firstRows float64
}

func (r *rig) run(code string, limit time.Duration) (output, error) {
	const shortest = 0.001 // keeps a ratio finite
	if r.other != nil {
		if err := r.other.commit(); err != nil {
			return output{}, fmt.Errorf("the other client: %w", err)
		}
	}
	reply, err := r.kernel.Execute(code, limit)
	switch {
	case err != nil:
		return output{}, err
	case reply.Elapsed >= limit:
		return output{}, overLimit
	case reply.Failure != "":
		return output{}, failure{reply.Failure, reply.Reason}
	}
	net := func(elapsed time.Duration) float64 { return max(milliseconds(elapsed)-r.roundTrip, shortest) }
	return output{reply.Result, net(reply.Elapsed), net(cmp.Or(reply.Unfinished, reply.Elapsed))}, nil
}

// frameOf runs a SQL cell, after dropping the frame before it and whatever was stored for that.
func (r *rig) frameOf(sql string) (output, error) {
	if r.latest != "" {
		if _, err := r.run("%drop "+r.latest, r.limit); err != nil {
			return output{}, err
		}
	}
	frame, err := r.run(sql, r.limit)
	r.latest = frame.Name
	return frame, err
}

// newFrame runs a query in a cell. The cell and bare pgx take turns to go first.
func (r *rig) newFrame(ctx context.Context, query tpch.Query) (frame output, err error) {
	if r.cells[query.Name] == nil {
		r.cells[query.Name] = &pair{}
	}
	cells := r.cells[query.Name]
	if !r.compareCells || len(cells.kernel) >= r.repeats {
		return r.frameOf(query.SQL)
	}
	var bare fetched
	for turn := range 2 {
		if turn == len(cells.kernel)%2 {
			bare, err = r.drain(ctx, query.SQL)
		} else {
			frame, err = r.frameOf(query.SQL)
		}
		if err != nil {
			return frame, err
		}
	}
	if frame.Count != bare.count {
		return frame, failure{"WRONG", fmt.Sprintf("the cell has %d rows, and bare pgx %d", frame.Count, bare.count)}
	}
	cells.kernel.add(frame.ms)
	cells.baseline.add(bare.ms)
	return frame, nil
}

// selection is a row of the latest frame.
type selection struct {
	query tpch.Query
	frame output
	row   int64
}

// pick makes a new frame and selects a row of it. The repeats' rows are spread evenly over the result.
func (r *rig) pick(ctx context.Context, query tpch.Query, repeat int) (selection, error) {
	frame, err := r.newFrame(ctx, query)
	if err == nil && frame.Count == 0 {
		err = noRows
	}
	return selection{query, frame, r.rowOf(frame, repeat)}, err
}

func (r *rig) rowOf(frame output, repeat int) int64 {
	return frame.Count * int64(2*repeat+1) / int64(2*r.repeats)
}

// set changes a setting for the kernel and the baselines alike.
func (r *rig) set(ctx context.Context, sql string) error {
	_, err := r.run(sql, r.limit)
	return cmp.Or(err, r.conn.Exec(ctx, sql).Close())
}

// smaller returns a rig on a tenth of the data, which the caller closes.
func (b *bench) smaller(ctx context.Context) (*rig, error) {
	url, err := tpch.Ensure(ctx, b.url, b.scale/10, b.fill)
	if err != nil {
		return nil, err
	}
	return newRig(ctx, b.options, url)
}

// ask times %provenance for a selection.
func (r *rig) ask(s selection, arguments string, limit time.Duration) (output, error) {
	code := strings.TrimSpace(fmt.Sprintf("%%provenance rows=[%d] %s", s.row, arguments))
	answer, err := r.run(code, limit)
	if err == nil {
		r.logf("%s: %s took %s ms, %s of them in the engine %q\n%s\n", s.query.Name, code, figure(answer.ms), figure(answer.MS), answer.Notes, ranSQL(answer))
	}
	return answer, err
}

// askChecked also checks the answer against the hand-written queries.
func (r *rig) askChecked(ctx context.Context, s selection, arguments string, limit time.Duration) (output, error) {
	answer, err := r.ask(s, arguments, limit)
	if err != nil {
		return answer, err
	}
	return answer, r.check(ctx, s, answer)
}

// store times %materialize for the latest frame.
func (r *rig) store(s selection, arguments string, limit time.Duration) (output, error) {
	stored, err := r.run("%materialize "+arguments, limit)
	if err == nil {
		r.logf("%s: %%materialize %s took %s ms for %d rows\n%s\n", s.query.Name, arguments, figure(stored.ms), stored.Count, stored.SQL)
	}
	return stored, err
}

func ranSQL(answer output) string {
	if answer.RanSQL == "" && len(answer.Tables) == 1 {
		return answer.Tables[0].SQL
	}
	return answer.RanSQL
}

// values reads the selected row, by column.
func (r *rig) values(s selection) (map[string]*string, error) {
	shown, err := r.run(fmt.Sprintf("%%show %s rows=[%d]", s.frame.Name, s.row), r.limit)
	if err != nil {
		return nil, err
	}
	values := map[string]*string{}
	for i, column := range shown.Columns {
		values[column.Name] = shown.Rows[0][i]
	}
	return values, nil
}
