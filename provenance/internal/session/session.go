// Package session runs the user's statements, and keeps with each frame what is needed to ask about it later.
package session

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Session is one connection, with what the engine has learnt of its catalog.
type Session struct {
	Conn    *pgconn.PgConn
	Catalog *catalog.Catalog
	// Many is the size of a large join. Tests lower it.
	Many float64
	// AsPrinted switches to the paper's unsound Theorem 1, for the test that must catch it.
	AsPrinted bool
	// Builds counts the materializations so far.
	Builds int

	// seen is the state that the catalog's cache was filled in. epoch counts the times that it was emptied.
	seen  *server.State
	epoch int
	// looked is the work in which the cache was last known to hold.
	looked *server.Work
	// harmless holds the session's own transactions that only built or dropped a materialization.
	harmless map[uint64]bool
	sketches map[viewKey][]bind.Sketch
	// followed holds the settings with a dot in their names that the session has met, each with the value that it had until then.
	followed map[string]*string
	// called holds the functions that its statements have named.
	called map[string]bool
	// queried is true once it has made a frame of a query.
	queried bool
}

// New wraps a connection.
func New(conn *pgconn.PgConn) *Session {
	return &Session{Conn: conn, Catalog: catalog.New(), harmless: map[uint64]bool{}, followed: map[string]*string{}, called: map[string]bool{},
		sketches: map[viewKey][]bind.Sketch{}, Many: 5000}
}

// Statement is one SQL statement to run.
type Statement struct {
	SQL string
	// Frames finds a frame that SQL names, or returns nil. It may itself be nil.
	Frames func(name string) *Frame
	// Store receives the rows. If nil, they are kept in memory.
	Store kept.Store
}

// Run runs any one statement other than COPY to or from the client, and sends it exactly once.
// The frame is nil if the statement has no result set. The position in a server's error
// counts in the statement as typed.
func (s *Session) Run(ctx context.Context, statement Statement) (*Frame, pgconn.CommandTag, error) {
	store := statement.Store
	if store == nil {
		store = &kept.MemoryStore{}
	}
	o := s.newOrigin(statement.SQL)
	sent, err := s.inline(ctx, statement, o)
	if err != nil {
		return nil, pgconn.CommandTag{}, err
	}
	s.followCustomSettings(ctx, statement.SQL)
	started := time.Now()
	fields, tag, err := s.send(ctx, sent.text, o, store)
	o.Elapsed = time.Since(started)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		refusal.Position = sent.typedPosition(refusal.Position)
	}
	if err != nil || fields == nil {
		return nil, tag, err
	}
	s.settle(o)
	s.Catalog.ForgetTypes()
	// The statement has run, so a late interrupt must not lose its result.
	err = s.Within(context.WithoutCancel(ctx), false, func(*server.Work) { o.Types = s.Catalog.FieldTypes(fields) })
	if err != nil {
		return nil, tag, err
	}
	s.sketch(ctx, o)
	frame := &Frame{SQL: statement.SQL, Rows: store, origin: o}
	for i, field := range fields {
		frame.Columns = append(frame.Columns, kept.ColumnOf(field.Name, o.Types[i]))
	}
	return frame, tag, nil
}

// send runs the user's statement. A query shares its round trip and its transaction with a note of the state.
func (s *Session) send(ctx context.Context, sql string, o *Origin, store kept.Store) (fields []pgconn.FieldDescription, tag pgconn.CommandTag, err error) {
	pipeline := s.Conn.StartPipeline(ctx)
	steps := []server.Step{{SQL: sql}}
	if o.Refusal == nil {
		steps = []server.Step{o.noteViews(o.capture(s)), {SQL: sql}, server.ReadExtensionSettings(&o.State, s.followExtensionSetting),
			server.ReadWriting(&o.text.Wrote)}
	}
	for _, step := range steps {
		pipeline.SendQueryParams(step.SQL, nil, nil, nil, nil)
	}
	err = pipeline.Sync()
	for ; err == nil; steps = steps[1:] {
		var next any
		next, err = pipeline.GetResults()
		result, isResult := next.(*pgconn.ResultReader)
		if !isResult {
			break
		}
		if visit := steps[0].Visit; visit != nil {
			err = server.Read(ctx, s.Conn, result, visit)
			continue
		}
		fields = slices.Clone(result.FieldDescriptions())
		if raw, ok := store.(interface{ AppendRaw([][]byte) error }); ok {
			err = server.ReadRaw(ctx, s.Conn, result, raw.AppendRaw)
		} else {
			err = server.Read(ctx, s.Conn, result, store.Append)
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

// Within runs engine code, which throws its errors, in work that is undone unless the code commits it.
func (s *Session) Within(ctx context.Context, write bool, run func(*server.Work)) error {
	work := server.Begin(ctx, s.Conn, write)
	defer work.Close()
	s.Catalog.Work = work
	return fault.Try(func() {
		if run(work); work.Open() && s.looked == work {
			s.Catalog.Watch()
		}
	})
}

// Look begins some work by reading the session's state, and empties the catalog's cache if that may no longer hold.
func (s *Session) Look(work *server.Work, relations ...string) *server.State {
	state := &server.State{}
	read := server.ReadState(state, s.followedNames(), relations...)
	watching, holds := s.Catalog.Unchanged()
	err := work.Run(append(watching, read)...)
	if server.Code(err) == "26000" { // the user has deallocated the watching statement
		work.Close()
		err = work.Run(read)
	}
	fault.Check(err)
	if s.noteBackend(state); s.seen == nil || !s.seen.Same(state, s.harmless) && !holds() {
		s.Catalog.Forget()
		s.epoch++
	} else if watching != nil && !holds() {
		s.Catalog.Rewatch()
	}
	s.seen, s.looked = state, work
	return state
}

// noteBackend recognizes a pooler, which announces a process of its own making when a client connects.
func (s *Session) noteBackend(state *server.State) {
	s.Catalog.Pooled = s.Catalog.Pooled || state.Backend != s.Conn.PID()
}

// Same reports whether two states see the same data.
func (s *Session) Same(earlier, later *server.State) bool { return earlier.Same(later, s.harmless) }

// MarkHarmless notes the work's transaction, so that its end does not count as a change of the data.
func (s *Session) MarkHarmless(work *server.Work) {
	rows, err := work.Rows("SELECT pg_catalog.pg_current_xact_id()")
	fault.Check(err)
	if id, err := strconv.ParseUint(*rows[0][0], 10, 64); err == nil && !work.Nested() {
		s.harmless[id] = true
	}
}

// MarkHarmlessPart is MarkHarmless for a subtransaction of the work, known by the xmin of a row that it wrote.
func (s *Session) MarkHarmlessPart(work *server.Work, xmin uint32) {
	if !work.Nested() {
		s.harmless[s.seen.Xmax+uint64(xmin-uint32(s.seen.Xmax))] = true
	}
}
