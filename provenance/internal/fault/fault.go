// Package fault holds the errors that the engine raises itself, as opposed to the server's.
package fault

import (
	"errors"
	"fmt"
)

// Kind says what went wrong. Its text is the error's name in a notebook.
type Kind string

// The kinds of error.
const (
	Usage       Kind = "UsageError"
	Unsupported Kind = "Unsupported"
	Stale       Kind = "StaleFrame"
	Limit       Kind = "LimitExceeded"
)

// Error is a refusal, with a message for the user.
type Error struct {
	Kind    Kind
	Message string
}

func (e *Error) Error() string { return e.Message }

// New formats an error.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

type thrown struct{ err error }

// Throw leaves a deep tree walk with err. The walk's entry point defers Catch.
func Throw(err error) { panic(thrown{err}) }

// Refuse throws an Unsupported error.
func Refuse(format string, args ...any) { Throw(New(Unsupported, format, args...)) }

// Catch stores a thrown error in *err. Any other panic goes on.
func Catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case thrown:
		*err = caught.err
	default:
		panic(caught)
	}
}

// Check throws err, unless it is nil.
func Check(err error) {
	if err != nil {
		Throw(err)
	}
}

// Try runs walk, and returns the error that it throws.
func Try(walk func()) (err error) {
	defer Catch(&err)
	walk()
	return nil
}

// Is reports whether err is a refusal of a kind.
func Is(err error, kind Kind) bool {
	refusal, ok := errors.AsType[*Error](err)
	return ok && refusal.Kind == kind
}
