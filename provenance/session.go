// Package provenance finds the source rows of a query's result rows, on a stock PostgreSQL.
package provenance

import (
	"context"
	"errors"
	"slices"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Session runs statements and answers questions on one connection. It is not safe for concurrent use.
// The connection's client_encoding must be UTF8. After a reconnect, make a new Session.
type Session struct {
	conn    *pgconn.PgConn
	catalog *catalog.Catalog
	// seen is the state that the catalog's cache was filled in. epoch counts the times that it was emptied.
	seen  *server.State
	epoch int
	// harmless holds the session's own transactions that only built or dropped a materialization.
	harmless map[uint64]bool
	builds   int
	// many is the size of a large join. Tests lower it.
	many float64
	// asPrinted switches to the paper's unsound Theorem 1, for the test that must catch it.
	asPrinted bool
}

// NewSession wraps a connection, which the caller may go on using between calls.
func NewSession(conn *pgconn.PgConn) *Session {
	return &Session{conn: conn, catalog: catalog.New(), harmless: map[uint64]bool{}, many: 5000}
}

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
	o := s.newOrigin(statement.SQL)
	sent, err := s.inline(ctx, statement, o)
	if err != nil {
		return nil, pgconn.CommandTag{}, err
	}
	fields, tag, err := s.send(ctx, sent.text, o, store)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		refusal.Position = sent.typedPosition(refusal.Position)
	}
	if err != nil || fields == nil {
		return nil, tag, err
	}
	s.catalog.ForgetTypes()
	// The statement has run, so a late interrupt must not lose its result.
	err = s.within(context.WithoutCancel(ctx), false, func(*server.Work) { o.types = s.catalog.FieldTypes(fields) })
	if err != nil {
		return nil, tag, err
	}
	frame := &Frame{SQL: statement.SQL, Rows: store, origin: o}
	for i, field := range fields {
		frame.Columns = append(frame.Columns, columnOf(field.Name, o.types[i]))
	}
	return frame, tag, nil
}

func columnOf(name string, typ rule.Type) Column {
	return Column{Name: name, Type: typ.Shown, Numeric: typ.Numeric}
}

// send runs the user's statement. A query shares its round trip and its transaction with a note of the state.
func (s *Session) send(ctx context.Context, sql string, o *origin, store Store) (fields []pgconn.FieldDescription, tag pgconn.CommandTag, err error) {
	pipeline := s.conn.StartPipeline(ctx)
	var capture server.Step
	if o.refusal == nil {
		capture = o.capture(s.conn)
		pipeline.SendQueryParams(capture.SQL, nil, nil, nil, nil)
	}
	pipeline.SendQueryParams(sql, nil, nil, nil, nil)
	err = pipeline.Sync()
	for err == nil {
		var next any
		next, err = pipeline.GetResults()
		result, isResult := next.(*pgconn.ResultReader)
		if !isResult {
			break
		}
		if capture.Visit != nil {
			err, capture.Visit = server.Read(ctx, s.conn, result, capture.Visit), nil
			continue
		}
		fields = slices.Clone(result.FieldDescriptions())
		if raw, ok := store.(interface{ AppendRaw([][]byte) error }); ok {
			err = server.ReadRaw(ctx, s.conn, result, raw.AppendRaw)
		} else {
			err = server.Read(ctx, s.conn, result, store.Append)
		}
		if err == nil {
			tag, err = result.Close()
		}
	}
	if closing := pipeline.Close(); err == nil {
		err = closing
	}
	return fields, tag, err
}

// within runs engine code, which throws its errors, in work that is undone unless the code commits it.
func (s *Session) within(ctx context.Context, write bool, run func(*server.Work)) error {
	work := server.Begin(ctx, s.conn, write)
	defer work.Close()
	s.catalog.Work = work
	return fault.Try(func() { run(work) })
}

// look reads the session's state, and empties the catalog's cache if anything may have changed.
func (s *Session) look(work *server.Work, relations ...string) *server.State {
	state := &server.State{}
	fault.Check(work.Run(server.ReadState(state, s.conn.ParameterStatus, relations...)))
	if s.seen == nil || !s.seen.Same(state, s.harmless) {
		s.catalog.Forget()
		s.epoch++
	}
	s.seen = state
	return state
}
