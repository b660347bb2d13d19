package rk

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Stored is a frame's materialization.
type Stored struct {
	// Table is its table on the server, or nil if the kernel keeps it all.
	Table *Store
	Eager bool
	// State is the data that it was built from. Exact means that the frame was computed from the same.
	State *server.State
	Exact bool
	// Kept means that the table is the user's own, which they may have changed.
	Kept bool

	session *session.Session
	// oid proves whose the table is: another client's, or a later one, can have its name.
	oid   uint32
	lists *lists
	// first gives, for each row of the frame that repeats an earlier one, the number of that one.
	first map[int64]int64
}

// Of returns a frame's materialization, or nil.
func Of(frame *session.Frame) *Stored {
	stored, _ := session.OriginOf(frame).Stored.(*Stored)
	return stored
}

// Relations names its table, if it has one.
func (s *Stored) Relations() []string {
	if s.Table == nil {
		return nil
	}
	return []string{s.Table.Source.Table.SQL()}
}

// Exists reports whether a session can still use it, given what the names of its Relations now mean.
func (s *Stored) Exists(on *session.Session, found []server.Relation) bool {
	return s.session == on && (s.Table == nil || found[0].OID == s.oid)
}

// temporary reports whether it has a table for rowtrace to drop.
func (s *Stored) temporary() bool { return s.Table != nil && !s.Kept }

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func Release(ctx context.Context, s *session.Session, frame *session.Frame) (bool, error) {
	store := Of(frame)
	if store == nil {
		return false, nil
	}
	if store.session == s && store.temporary() {
		err := s.Within(ctx, true, func(work *server.Work) {
			if store.Exists(s, s.Look(work, store.Relations()...).Relations) {
				s.MarkHarmless(work)
				work.Queue("DROP TABLE " + store.Table.Source.Table.SQL())
				fault.Check(work.Commit())
			}
		})
		if err != nil {
			return true, err
		}
	}
	store.lists.spool.close()
	session.OriginOf(frame).Stored = nil
	return store.session == s, nil
}
