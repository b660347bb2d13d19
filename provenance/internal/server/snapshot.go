package server

import (
	"slices"
	"strconv"
	"strings"
)

// ReadSnapshot is a step that fills in the snapshot alone, of a state that is otherwise as before.
func ReadSnapshot(state *State) Step {
	return Step{SQL: "SELECT pg_catalog.pg_current_snapshot()", Visit: func(row Row) error { state.readSnapshot(*row[0]); return nil }}
}

func (s *State) readSnapshot(text string) {
	var ids []uint64
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return r == ':' || r == ',' }) {
		id, _ := strconv.ParseUint(field, 10, 64)
		ids = append(ids, id)
	}
	s.Xmin, s.Xmax, s.Running = ids[0], ids[1], ids[2:]
}

// SameSnapshot reports whether the same transactions had ended in both states.
func (s *State) SameSnapshot(other *State) bool {
	return s.Xmin == other.Xmin && s.Xmax == other.Xmax && slices.Equal(s.Running, other.Running) && (!s.Standby || s.Xmin == s.Xmax)
}

// Same reports whether a later state sees the same data: no transaction has ended between them, other than the harmless.
func (s *State) Same(later *State, harmless map[uint64]bool) bool {
	// A standby's snapshot does not list the running transactions.
	hidesRunning := s.Standby && s.Xmin != s.Xmax
	if s.Writing || later.Writing || hidesRunning || s.User != later.User || !later.follows(s) || later.Xmax-s.Xmax > uint64(len(harmless)+len(later.Running)) {
		return false
	}
	open := slices.Clone(s.Running)
	for id := s.Xmax; id < later.Xmax; id++ {
		open = append(open, id)
	}
	return !slices.ContainsFunc(open, func(id uint64) bool { return !harmless[id] && !slices.Contains(later.Running, id) })
}

// follows reports whether s sees every transaction that an earlier state saw. An imported snapshot may not.
func (s *State) follows(earlier *State) bool {
	if s.Standby {
		return s.Xmax >= earlier.Xmax && s.Xmin >= earlier.Xmin
	}
	sawEnd := func(id uint64) bool { return id < earlier.Xmax && !slices.Contains(earlier.Running, id) }
	return s.Xmax >= earlier.Xmax && !slices.ContainsFunc(s.Running, sawEnd)
}

// Horizon tells the row versions that an earlier state saw from those that it may not have. A row's xmin has only
// 32 bits and may be a subtransaction's, which no snapshot lists, so all of a range of them count as new.
type Horizon struct{ From, Span uint32 }

// Horizon is for rows that a later state sees. It reports false if nothing can be told.
func (s *State) Horizon(later *State) (Horizon, bool) {
	const half = 1 << 31
	from := s.Xmax
	for _, id := range s.Running {
		// What is still running has written nothing that can be seen.
		if !slices.Contains(later.Running, id) {
			from = min(from, id)
		}
	}
	if s.Standby {
		from = s.Xmin // a primary's transactions are not listed
	}
	span := later.Xmax - from
	if later.Writing {
		span = half // its own writes lie beyond its snapshot
	}
	// What an open transaction had written may have been rolled back, which brings old versions back.
	return Horizon{uint32(from), uint32(span)}, !s.Writing && later.follows(s) && span <= half
}

// New reports whether the transaction with an xid may have ended after the earlier state.
func (h Horizon) New(xid uint32) bool {
	const firstNormal = 3
	return xid >= firstNormal && xid-h.From < h.Span
}

// Later returns a test for the transactions that surely ended after s, for rows that a later state sees. It is nil if nothing can be told.
func (s *State) Later(later *State) func(xid uint32) bool {
	horizon, ordered := s.Horizon(later)
	if !ordered {
		return nil
	}
	return func(xid uint32) bool {
		wasRunning := slices.ContainsFunc(s.Running, func(id uint64) bool { return uint32(id) == xid })
		return horizon.New(xid) && (wasRunning || xid-horizon.From >= uint32(s.Xmax)-horizon.From)
	}
}

// ReadWriting is a step that notes whether the transaction has an ID by now.
func ReadWriting(writing *bool) Step {
	return Step{SQL: "SELECT pg_catalog.pg_current_xact_id_if_assigned()", Visit: func(row Row) error { *writing = row[0] != nil; return nil }}
}
