package harness

import (
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance"
)

// Failure is a wrong answer, or an error where there should be none.
type Failure struct {
	// Kind is short, and stays the same while a case shrinks.
	Kind   string
	Detail string
}

func (f *Failure) Error() string { return f.Kind + ": " + f.Detail }

// The kinds of Failure that are not errors of the engine.
const (
	WrongRows        = "wrong rows"
	WrongOccurrences = "wrong occurrences"
	WrongSQL         = "the table's SQL gives other rows"
	RepeatedWrite    = "a question repeated a write"
	// Disagreement is a fault of the generator, the evaluator or the server, unless the query names a frame.
	Disagreement = "evaluator and server disagree"
)

func failure(kind, format string, args ...any) *Failure {
	return &Failure{Kind: kind, Detail: fmt.Sprintf(format, args...)}
}

var variableParts = regexp.MustCompile(`"[^"]*"|\b[a-z_]*\d[\w.#]*`)

// generalize removes from a message the names and numbers that differ between cases.
func generalize(message string) string { return variableParts.ReplaceAllString(message, "_") }

// kindOf sorts errors into kinds.
func kindOf(err error) string {
	if f, ok := errors.AsType[*Failure](err); ok {
		return f.Kind
	}
	if server, ok := errors.AsType[*pgconn.PgError](err); ok {
		return "SQLSTATE " + server.Code + " " + generalize(server.Message)
	}
	return generalize(err.Error())
}

// IsKind reports whether the engine itself raised an error, of the given kind.
func IsKind(err error, kind provenance.ErrorKind) bool {
	raised, ok := errors.AsType[*provenance.Error](err)
	return ok && raised.Kind == kind
}

func isRefusal(err error) bool {
	return IsKind(err, provenance.Unsupported) || IsKind(err, provenance.LimitExceeded)
}

var ownFaults = regexp.MustCompile(`The server refused|not lead back|led back to|although no data has changed`)

// admitsFault reports whether a refusal is the engine's own guard catching its SQL out. That spares the user, but is a bug.
func admitsFault(err error) bool { return ownFaults.MatchString(err.Error()) }

// guard turns a panic into a failure, so that its case can be shrunk.
func guard(run func() error) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = failure("panic "+generalize(fmt.Sprint(problem)), "%s", debug.Stack())
		}
	}()
	return run()
}
