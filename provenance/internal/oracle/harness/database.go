package harness

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// Database is a connection to a database whose public schema the harness may empty and fill.
type Database struct {
	// Configure, if not nil, is given each new session.
	Configure func(*provenance.Session)
	// Paged asks with a limit above any answer, so that the server counts the rows apart from fetching them.
	Paged bool
	// Pooled says that the URL leads through a pooler, where no SET lasts. Plain leaves out all surroundings of generated cases.
	Pooled, Plain bool

	url       string
	conn      *pgconn.PgConn
	installed string // the setup that the schema holds
	neighbour neighbour
	// unsettled is true if a script has changed settings.
	unsettled bool
	// sessions holds those that the generated cases of this setup share, by whether they are configured.
	sessions map[bool]*provenance.Session
}

// Connect opens a Database.
func Connect(ctx context.Context, url string) (*Database, error) {
	db := &Database{url: url}
	return db, db.reconnect(ctx)
}

func (db *Database) reconnect(ctx context.Context) error {
	config, err := pgconn.ParseConfig(db.url)
	if err != nil {
		return err
	}
	config.RuntimeParams["jit"] = "off"
	config.RuntimeParams["synchronous_commit"] = "off"
	config.RuntimeParams["statement_timeout"] = "20s"
	db.neighbour.watch(config)
	db.sessions = map[bool]*provenance.Session{}
	db.conn, err = pgconn.ConnectConfig(ctx, config)
	return err
}

// Close ends the connection.
func (db *Database) Close() {
	_ = db.conn.Close(context.Background())
	if db.neighbour.conn != nil {
		_ = db.neighbour.conn.Close(context.Background())
	}
	db.neighbour = neighbour{}
}

// Query runs statements, and returns the rows of the last.
func (db *Database) Query(ctx context.Context, sql string) ([]provenance.Row, error) {
	results, err := db.conn.Exec(ctx, sql).ReadAll()
	if err != nil || len(results) == 0 {
		return nil, err
	}
	var rows []provenance.Row
	for _, values := range results[len(results)-1].Rows {
		row := make(provenance.Row, len(values))
		for i, value := range values {
			if value != nil {
				row[i] = new(string(value))
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// thrifty keeps the server from starting workers and clearing large hash tables for tables that it has not analysed.
const thrifty = "SET max_parallel_workers_per_gather = 0; SET work_mem = '256kB';"

// install makes the schema hold a setup, unless it does so already.
func (db *Database) install(ctx context.Context, setup string) error {
	db.neighbour.turns = nil
	if db.conn.IsClosed() || db.conn.IsBusy() || db.conn.TxStatus() != 'I' {
		db.Close()
		if err := db.reconnect(ctx); err != nil {
			return err
		}
	}
	sql := "DISCARD TEMP;"
	if db.unsettled {
		sql += "RESET ALL;"
	}
	if !db.Pooled {
		sql += thrifty
	}
	if setup != db.installed {
		sql += "DROP SCHEMA IF EXISTS public, ext, decoy CASCADE; CREATE SCHEMA public;" + setup
		clear(db.sessions)
	}
	_, err := db.Query(ctx, sql)
	if err == nil {
		db.installed, db.unsettled = setup, false
	}
	return err
}

// Notebook is a new session that has run a script's frames and its query.
type Notebook struct {
	Session *provenance.Session
	Frame   *provenance.Frame
	// Rows holds the frame's rows, spelled as the evaluator spells them.
	Rows []string

	db     *Database
	script Script
	built  *provenance.Materialize
}

// Open installs a script's setup, and runs its frames and its query.
func (db *Database) Open(ctx context.Context, script Script) (*Notebook, error) {
	return db.open(ctx, script, false)
}

// open may use the session of an earlier script with the same setup, which spares reading the catalog again.
func (db *Database) open(ctx context.Context, script Script, shared bool) (*Notebook, error) {
	if err := db.install(ctx, script.Setup); err != nil {
		return nil, fmt.Errorf("setup: %w", err)
	}
	n := &Notebook{Session: db.sessions[db.Configure != nil], db: db, script: script}
	if !shared || n.Session == nil {
		n.Session = provenance.NewSession(db.conn)
	}
	if shared {
		db.sessions[db.Configure != nil] = n.Session
	}
	if db.Configure != nil {
		db.Configure(n.Session)
	}
	if script.Busy {
		if err := db.neighbour.wake(ctx, db.url, uint64(len(script.Query))); err != nil {
			return nil, fmt.Errorf("the other client: %w", err)
		}
	}
	return n, guard(func() error { return n.run(ctx, script) })
}

// set changes settings, until the next script.
func (db *Database) set(ctx context.Context, sql string) (err error) {
	if sql != "" {
		db.unsettled = true
		_, err = db.Query(ctx, sql)
	}
	return err
}

// queryAsBefore runs SQL under the settings that a script's query had.
func (db *Database) queryAsBefore(ctx context.Context, script Script, sql string) ([]provenance.Row, error) {
	if script.After == "" {
		return db.Query(ctx, sql)
	}
	rows, err := db.Query(ctx, "RESET ALL;"+script.Before+sql)
	return rows, errors.Join(err, db.set(ctx, script.After))
}

func (n *Notebook) run(ctx context.Context, script Script) error {
	frames := map[string]*provenance.Frame{}
	for _, query := range append(slices.Clip(script.Frames), NamedQuery{"_1", script.Query}) {
		if len(frames) == len(script.Frames) {
			if err := n.db.set(ctx, script.Before); err != nil {
				return err
			}
		}
		frame, _, err := n.Session.Run(ctx, provenance.Statement{SQL: query.SQL, Frames: func(name string) *provenance.Frame { return frames[name] }})
		if err != nil {
			return err
		}
		frame.Name = query.Name
		frames[query.Name], n.Frame = frame, frame
	}
	rows, err := AllRows(n.Frame.Rows)
	n.Rows = spellRows(rows, oracle.View)
	return errors.Join(err, n.db.set(ctx, script.After))
}

// AllRows copies kept rows to a slice.
func AllRows(kept provenance.Rows) (rows []provenance.Row, err error) {
	err = kept.Scan(provenance.Range{To: kept.Len()}, func(row provenance.Row) error {
		rows = append(rows, slices.Clone(row))
		return nil
	})
	return rows, err
}

var decimal = regexp.MustCompile(`^-?\d+\.\d+$`)

// spellRows spells rows as the evaluator does: only a base table's numbers keep their trailing zeros.
func spellRows(rows []provenance.Row, kind oracle.OccurrenceKind) []string {
	spelled := make([]string, len(rows))
	for i, row := range rows {
		values := make([]string, len(row))
		for j, value := range row {
			switch {
			case value == nil:
				values[j] = "NULL"
			case *value == "":
				values[j] = "''"
			case kind != oracle.BaseTable && decimal.MatchString(*value):
				values[j] = strings.TrimSuffix(strings.TrimRight(*value, "0"), ".")
			default:
				values[j] = *value
			}
		}
		spelled[i] = strings.Join(values, oracle.Separator)
	}
	return spelled
}
