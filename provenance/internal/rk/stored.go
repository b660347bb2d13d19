package rk

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Stored is a frame's materialization.
type Stored struct {
	*Store
	// State is the data that it was built from. Exact means that the frame was computed from the same.
	State *server.State
	Exact bool
	// Kept means that it is the user's own table, which they may have changed.
	Kept bool
	// Quicker holds the tables that auto finds through the store.
	Quicker map[string]bool

	session *session.Session
}

// Of returns a frame's materialization, or nil.
func Of(frame *session.Frame) *Stored {
	stored, _ := session.OriginOf(frame).Stored.(*Stored)
	return stored
}

// Relations names its table, if that is on the session's server.
func (s *Stored) Relations(on *session.Session) []string {
	if s.session != on {
		return nil
	}
	return []string{s.Source.Table.SQL()}
}

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func Release(ctx context.Context, s *session.Session, frame *session.Frame) (bool, error) {
	o := session.OriginOf(frame)
	store := Of(frame)
	if store == nil || store.session != s || store.Kept {
		o.Stored = nil
		return store != nil && store.session == s, nil
	}
	err := s.Within(ctx, true, func(work *server.Work) {
		s.MarkHarmless(work)
		work.Set(map[string]string{"client_min_messages": "warning"})
		work.Queue("DROP TABLE IF EXISTS " + store.Source.Table.SQL())
		fault.Check(work.Commit())
		o.Stored = nil
	})
	return true, err
}
