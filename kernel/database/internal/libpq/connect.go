package libpq

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// These errors ask for what a user could type.
var (
	ErrPassword   = errors.New("the server wants a password")
	ErrPassphrase = errors.New("the client key is encrypted, and needs its pass phrase")
)

// Secrets are what the user has typed. They serve where the settings have none.
type Secrets struct{ Password, Passphrase string }

// passOver is a failure after which the next host is tried. Any other ends the search, as in psql:
// a server that has answered and refused is not a reason to give the password to another.
type passOver struct{ error }

func (p passOver) Unwrap() error { return p.error }

// wrongWay is a failure that may not happen with TLS, or without it. A refused password is
// not one, although psql sends it again in the clear.
type wrongWay struct{ error }

func (w wrongWay) Unwrap() error { return w.error }

// Error is a failure to connect.
type Error struct {
	lines []string
	last  error
}

func (e *Error) Error() string { return strings.Join(e.lines, "\n") }
func (e *Error) Unwrap() error { return e.last }

// Connect returns a connection, and its place as user@host:port/database. Prepare may add handlers to each attempt.
func (s *Settings) Connect(ctx context.Context, typed Secrets, prepare func(*pgconn.Config)) (*pgconn.PgConn, string, error) {
	wishes := []string{s.values["target_session_attrs"]}
	if wishes[0] == "prefer-standby" {
		wishes = []string{"standby", "any"}
	}
	var failure *Error
	for _, wish := range wishes {
		failure = &Error{}
		for _, h := range inTurn(s, s.hosts) {
			place := fmt.Sprintf("%s@%s/%s", s.User(), h, s.values["dbname"])
			conn, err := attempt{Settings: s, host: h, typed: typed, wish: wish, prepare: prepare}.everyAddress(ctx)
			if err == nil {
				return conn, place, nil
			}
			failure.lines, failure.last = append(failure.lines, fmt.Sprintf("Could not connect to %s: %v", place, err)), err
			if !is[passOver](err) || ctx.Err() != nil {
				return nil, "", failure
			}
		}
	}
	return nil, "", failure
}

func is[Kind error](err error) bool {
	_, found := errors.AsType[Kind](err)
	return found
}

func (a attempt) everyAddress(ctx context.Context) (conn *pgconn.PgConn, _ error) {
	places, err := a.host.lookUp(ctx)
	if err != nil {
		return nil, passOver{err}
	}
	for _, a.place = range inTurn(a.Settings, places) {
		if conn, err = a.everyWay(ctx); !is[passOver](err) {
			break
		}
	}
	return conn, err
}

// everyWay tries one address with TLS, without it or both, as sslmode says.
func (a attempt) everyWay(ctx context.Context) (*pgconn.PgConn, error) {
	if limit := a.seconds("connect_timeout"); limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	var failures []error
	for _, a.encrypted = range a.ways(a.host) {
		conn, err := a.once(ctx)
		switch {
		case err == nil:
			return conn, nil
		case ctx.Err() != nil:
			return nil, passOver{fmt.Errorf("it did not answer within connect_timeout (%d s)", a.number("connect_timeout"))}
		case !is[wrongWay](err):
			return nil, err
		}
		failures = append(failures, err)
	}
	// A server without TLS is no news where none was required.
	if len(failures) > 1 {
		failures = slices.DeleteFunc(failures, func(err error) bool { return strings.Contains(err.Error(), "server refused TLS") })
	}
	return nil, errors.Join(slices.CompactFunc(failures, func(a, b error) bool { return a.Error() == b.Error() })...)
}
