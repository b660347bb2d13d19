// Package database holds a kernel's one connection: where it leads, how it is made again, and what is lost with it.
package database

import (
	"cmp"
	"context"
	"os"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/internal/libpq"
	"github.com/rowtrace/rowtrace/provenance"
)

// Target is where to connect.
type Target struct {
	// Address is a URL or key=value pairs, as psql takes them.
	Address string
	// Embedded chooses the private server instead. Dir keeps its data, and is an absolute path.
	Embedded bool
	Dir      string
}

// User is whoever is running the current cell.
type User interface {
	Password(ctx context.Context, prompt string) (string, error)
	Notice(*pgconn.Notice)
	Notification(*pgconn.Notification)
}

// ConnectionError says that there is no connection.
type ConnectionError struct{ Message string }

func (e *ConnectionError) Error() string { return e.Message }

// Database connects on first use, and again after a connection is lost. It is not safe for concurrent use.
type Database struct {
	// User is nil between cells.
	User User

	target  *Target       // nil until one is chosen
	typed   libpq.Secrets // for connecting again
	link    *link         // nil while there is no connection
	servers map[string]*embedded.Server
	loss    string // one that the user has yet to hear of
}

type link struct {
	conn    *pgconn.PgConn
	place   string
	session *provenance.Session
}

// Connect moves to another target. If that fails, the current connection stays.
func (d *Database) Connect(ctx context.Context, target Target) error {
	var typed libpq.Secrets
	if target == d.Target() {
		typed = d.typed
	}
	link, err := d.open(ctx, target, &typed)
	if err == nil {
		d.disconnect()
		d.target, d.typed, d.link = &target, typed, link
	}
	d.releaseFolders()
	return err
}

// releaseFolders stops the servers of kept folders that are not in use, so that other notebooks can open them.
func (d *Database) releaseFolders() {
	for dir, server := range d.servers {
		if dir != "" && dir != d.Target().Dir {
			server.Stop()
			delete(d.servers, dir)
		}
	}
}

// Target returns the chosen target or, before any is chosen, the one that the environment implies.
func (d *Database) Target() Target {
	if d.target != nil {
		return *d.target
	}
	if url := os.Getenv("DATABASE_URL"); url != "" {
		return Target{Address: url}
	}
	variables := []string{"PGHOST", "PGHOSTADDR", "PGPORT", "PGDATABASE", "PGUSER", "PGSERVICE"}
	return Target{Embedded: !slices.ContainsFunc(variables, func(name string) bool { return os.Getenv(name) != "" })}
}

// Conn returns the connection, making it if need be.
func (d *Database) Conn(ctx context.Context) (*pgconn.PgConn, error) {
	if d.Open() == nil {
		if err := d.Connect(ctx, d.Target()); err != nil {
			return nil, err
		}
	}
	return d.link.conn, nil
}

// Session returns the connection's provenance session, connecting if need be.
func (d *Database) Session(ctx context.Context) (*provenance.Session, error) {
	if _, err := d.Conn(ctx); err != nil {
		return nil, err
	}
	return d.link.session, nil
}

// Open returns the connection, or nil if there is none now. It never connects.
func (d *Database) Open() *pgconn.PgConn {
	if d.link == nil || d.link.conn.IsClosed() {
		return nil
	}
	return d.link.conn
}

// Transaction is the state of the user's transaction.
type Transaction byte

// The states, as the server's protocol spells them.
const (
	NoTransaction     Transaction = 'I'
	OpenTransaction   Transaction = 'T'
	FailedTransaction Transaction = 'E'
)

// Transaction returns the state after the last statement.
func (d *Database) Transaction() Transaction {
	if conn := d.Open(); conn != nil {
		return Transaction(conn.TxStatus())
	}
	return NoTransaction
}

// BackslashEscapes reports whether standard_conforming_strings is off.
func (d *Database) BackslashEscapes() bool {
	conn := d.Open()
	return conn != nil && conn.ParameterStatus("standard_conforming_strings") == "off"
}

// TakeLoss returns what was lost if the connection has broken since it was last called, and otherwise "".
func (d *Database) TakeLoss() string {
	d.NoteLoss()
	loss := d.loss
	d.loss = ""
	return loss
}

// NoteLoss is TakeLoss for a caller whom the user does not hear: TakeLoss will still return the loss.
func (d *Database) NoteLoss() string {
	if d.link == nil || d.Open() != nil && !d.link.conn.IsBusy() {
		return ""
	}
	loss := "Temporary tables, session settings and materializations were lost with the connection."
	if Transaction(d.link.conn.TxStatus()) != NoTransaction {
		loss += " So was the open transaction, unless it had just committed."
	}
	if server := d.servers[""]; d.target.Embedded && d.target.Dir == "" && !server.Running() {
		loss += " The embedded server ended, and its tables with it."
	}
	d.disconnect()
	d.loss = loss + "\nFrames are kept, and the next statement connects again. Nothing is sent twice: if this was a write, check whether it took effect."
	return d.loss
}

// Atomically makes the changes of work, or none of them. It leaves a transaction of the user's open and usable.
func (d *Database) Atomically(ctx context.Context, work func(*pgconn.PgConn) error) error {
	conn, err := d.Conn(ctx)
	if err != nil {
		return err
	}
	begin, commit, undo := "BEGIN", "COMMIT", "ROLLBACK"
	if d.Transaction() != NoTransaction {
		begin, commit, undo = "SAVEPOINT rowtrace_magic", "RELEASE rowtrace_magic", "ROLLBACK TO rowtrace_magic; RELEASE rowtrace_magic"
	}
	if err := Finish(ctx, conn, begin); err != nil {
		return err
	}
	if err := cmp.Or(work(conn), ctx.Err()); err != nil {
		_ = Finish(ctx, conn, undo) // fails only with the connection, which is reported as lost
		return err
	}
	return Finish(ctx, conn, commit)
}

// Finish runs SQL that an interrupt must not stop half way, such as a rollback.
// After an interrupt it still gives up on a server that does not answer.
func Finish(ctx context.Context, conn *pgconn.PgConn, sql string) error {
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(cancelPatience, cancel) })()
	return conn.Exec(patient, sql).Close()
}

func (d *Database) disconnect() {
	if d.link != nil {
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		_ = d.link.conn.Close(ctx)
		d.link = nil
	}
}

// Close disconnects and stops the embedded servers.
func (d *Database) Close() {
	d.disconnect()
	for _, server := range d.servers {
		server.Stop()
	}
}
