package provenance

import "github.com/rowtrace/rowtrace/provenance/internal/fault"

// Error is a refusal by rowtrace itself, with a Kind and a Message for the user.
// The server's own errors are returned as *pgconn.PgError.
type Error = fault.Error

// ErrorKind says why an Error was raised. Its text is the error's name in a notebook.
type ErrorKind = fault.Kind

// The kinds of Error.
const (
	UsageError    = fault.Usage       // a wrong table, row or option
	Unsupported   = fault.Unsupported // provenance cannot be given
	StaleFrame    = fault.Stale       // the selected rows have left the query's result
	LimitExceeded = fault.Limit       // a documented limit
)
