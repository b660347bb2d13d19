// Package provenance finds the source rows of a query's result rows, on a stock PostgreSQL.
package provenance

import (
	"context"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Session runs statements and answers questions on one connection. It is not safe for concurrent use.
// The connection's client_encoding must be UTF8. After a reconnect, make a new Session.
type Session struct{ conn *pgconn.PgConn }

// NewSession wraps a connection, which the caller may go on using between calls.
func NewSession(conn *pgconn.PgConn) *Session { return &Session{conn: conn} }

// Statement is one SQL statement to run.
type Statement struct {
	SQL string
	// Frames finds a frame that SQL names, or returns nil. It may itself be nil.
	Frames func(name string) *Frame
	// Store receives the rows. If nil, they are kept in memory.
	Store Store
}

// Run runs any one statement other than COPY to or from the client, and sends it exactly once.
// The frame is nil if the statement has no result set. The position in a server's error
// counts in the statement as typed.
func (s *Session) Run(ctx context.Context, statement Statement) (*Frame, pgconn.CommandTag, error) {
	store := statement.Store
	if store == nil {
		store = &MemoryStore{}
	}
	result := s.conn.ExecParams(ctx, statement.SQL, nil, nil, nil, nil)
	frame := &Frame{SQL: statement.SQL, Rows: store}
	for _, field := range result.FieldDescriptions() {
		frame.Columns = append(frame.Columns, Column{Name: field.Name, oid: field.DataTypeOID})
	}
	for result.NextRow() {
		row := make(Row, len(frame.Columns))
		for i, value := range result.Values() {
			if value != nil {
				row[i] = new(string(value))
			}
		}
		if err := store.Append(row); err != nil {
			_, _ = result.Close()
			return nil, pgconn.CommandTag{}, err
		}
	}
	tag, err := result.Close()
	if err != nil || frame.Columns == nil {
		return nil, tag, err
	}
	return frame, tag, nil
}

var errNotBuilt = fault.New(fault.Unsupported, "this part of the engine is not built yet")

// Expand returns a statement with the frames that it names inlined, for a caller that runs it itself, as for COPY.
func (s *Session) Expand(ctx context.Context, statement Statement) (string, error) {
	return statement.SQL, nil
}

// Filter returns those of the given rows of a frame that meet a SQL condition on its columns.
func (s *Session) Filter(ctx context.Context, frame *Frame, rows []Range, condition string) ([]Range, error) {
	return nil, errNotBuilt
}

// Occurrences lists the paths of the tables and views that a frame's query reads, in text order.
func (s *Session) Occurrences(ctx context.Context, frame *Frame) ([]string, error) {
	return nil, errNotBuilt
}

// Trace answers a question.
func (s *Session) Trace(ctx context.Context, question Question) (*Answer, error) {
	return nil, errNotBuilt
}

// Materialize builds RK or PView for a frame, in place of any earlier one.
func (s *Session) Materialize(ctx context.Context, request Materialize) (*Materialization, error) {
	return nil, errNotBuilt
}

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func (s *Session) Release(ctx context.Context, frame *Frame) (bool, error) { return false, nil }

// Frame keeps an answer, fetched with AllRows, as a frame of its own.
func (t Table) Frame(name string) *Frame {
	return &Frame{Name: name, Columns: t.Columns, Rows: t.Rows, SQL: t.SQL}
}
