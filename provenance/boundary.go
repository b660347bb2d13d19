package provenance

// The released types are defined here, where apidiff looks for them, and the engine has types of its own, since it
// cannot import this package. This file carries frames and rows across. Each question's file carries its own types.

import (
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// each converts a slice, and keeps nil as nil.
func each[From, To any](values []From, convert func(From) To) []To {
	if values == nil {
		return nil
	}
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}

// maybe converts a pointer, and keeps nil as nil.
func maybe[From, To any](value *From, convert func(From) To) *To {
	if value == nil {
		return nil
	}
	converted := convert(*value)
	return &converted
}

func inwardRanges(ranges []Range) []kept.Range {
	return each(ranges, func(r Range) kept.Range { return kept.Range(r) })
}

func outwardRanges(ranges []kept.Range) []Range {
	return each(ranges, func(r kept.Range) Range { return Range(r) })
}

func inwardColumns(columns []Column) []kept.Column {
	return each(columns, func(c Column) kept.Column { return kept.Column(c) })
}

func outwardColumns(columns []kept.Column) []Column {
	return each(columns, func(c kept.Column) Column { return Column(c) })
}

// inward gives the engine a frame as it is now: callers rename frames, and move their rows.
func (f *Frame) inward() *session.Frame {
	return maybe(f, func(f Frame) session.Frame {
		frame := f.inner
		frame.Name, frame.Columns, frame.Rows, frame.SQL = f.Name, inwardColumns(f.Columns), inwardRows(f.Rows), f.SQL
		return frame
	})
}

func outwardFrame(frame *session.Frame) *Frame {
	return maybe(frame, func(f session.Frame) Frame {
		outer := Frame{Name: f.Name, Columns: outwardColumns(f.Columns), Rows: outwardRows(f.Rows), SQL: f.SQL, inner: f}
		outer.inner.Rows = nil // so that rows which the caller replaces are freed
		return outer
	})
}

func (s Statement) inward() session.Statement {
	statement := session.Statement{SQL: s.SQL, Store: inwardStore(s.Store)}
	if s.Frames != nil {
		statement.Frames = func(name string) *session.Frame { return s.Frames(name).inward() }
	}
	return statement
}

// callerRows are a caller's rows, as the engine reads them.
type callerRows struct{ Rows }

func (r callerRows) Scan(span kept.Range, visit func(Row) error) error {
	return r.Rows.Scan(Range(span), visit)
}

func (r callerRows) unwrap() Rows { return r.Rows }

type appender interface{ Append(Row) error }

type rawAppender interface{ AppendRaw([][]byte) error }

type callerStore struct {
	callerRows
	appender
}

type callerRawStore struct {
	callerStore
	rawAppender
}

// engineRows are the engine's rows, as a caller reads them.
type engineRows struct{ kept.Rows }

func (r engineRows) Scan(span Range, visit func(Row) error) error {
	return r.Rows.Scan(kept.Range(span), visit)
}

func inwardRows(rows Rows) kept.Rows {
	switch rows := rows.(type) {
	case nil:
		return nil
	case Store:
		return inwardStore(rows)
	}
	return callerRows{rows}
}

func inwardStore(store Store) kept.Store {
	switch typed := store.(type) {
	case nil:
		return nil
	case *MemoryStore:
		return (*kept.MemoryStore)(typed)
	case rawAppender:
		return callerRawStore{callerStore{callerRows{store}, store}, typed}
	}
	return callerStore{callerRows{store}, store}
}

func inwardStores(newStore func() Store) func() kept.Store {
	if newStore == nil {
		return nil
	}
	return func() kept.Store { return inwardStore(newStore()) }
}

// outwardRows gives a caller back the very store that it passed in.
func outwardRows(rows kept.Rows) Rows {
	switch rows := rows.(type) {
	case nil:
		return nil
	case *kept.MemoryStore:
		return (*MemoryStore)(rows)
	case interface{ unwrap() Rows }:
		return rows.unwrap()
	}
	return engineRows{rows}
}
