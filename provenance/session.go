package provenance

import (
	"context"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Session runs statements and answers questions on one connection. It is not safe for concurrent use.
// The connection's client_encoding must be UTF8. After a reconnect, make a new Session.
type Session struct {
	engine *session.Session
}

// NewSession wraps a connection, which the caller may go on using between calls.
func NewSession(conn *pgconn.PgConn) *Session { return &Session{engine: session.New(conn)} }

// Run runs any one statement other than COPY to or from the client, and sends it exactly once.
// The frame is nil if the statement has no result set. The position in a server's error
// counts in the statement as typed.
func (s *Session) Run(ctx context.Context, statement Statement) (*Frame, pgconn.CommandTag, error) {
	frame, tag, err := s.engine.Run(ctx, statement.inward())
	return outwardFrame(frame), tag, err
}

// Expand returns a statement with the frames that it names inlined, for a caller that runs it itself, as for COPY.
func (s *Session) Expand(ctx context.Context, statement Statement) (string, error) {
	return s.engine.Expand(ctx, statement.inward())
}

// Filter returns those of the given rows of a frame that meet a SQL condition on its columns.
func (s *Session) Filter(ctx context.Context, frame *Frame, rows []Range, condition string) ([]Range, error) {
	met, err := s.engine.Filter(ctx, frame.inward(), inwardRanges(rows), condition)
	return outwardRanges(met), err
}

// Sort returns the first few of the given rows of a frame, in a SQL order on its columns.
func (s *Session) Sort(ctx context.Context, frame *Frame, rows []Range, order string, few int64) ([]Range, error) {
	sorted, err := s.engine.Sort(ctx, frame.inward(), inwardRanges(rows), order, few)
	return outwardRanges(sorted), err
}

// Occurrences lists the paths of the tables and views that a frame's query reads, in text order.
func (s *Session) Occurrences(ctx context.Context, frame *Frame) (names []string, err error) {
	err = inquiry.Ask(ctx, s.engine, frame.inward(), func(in *inquiry.Inquiry) { names = plan.Names(in.Tree.Occurrences) })
	return names, err
}
