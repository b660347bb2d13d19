// Package inquiry is one question's dealings with the server. It alone restores the frame's settings, holds the
// snapshot, checks that the selected rows are still in the result, and tries again. A question looks like this:
//
//	err := inquiry.Ask(ctx, s, frame, func(in *inquiry.Inquiry) {
//		picked := in.Pick(rows)
//		batch := in.Batch(picked)
//		batch.Queue(query, func(row kept.Row) error { ...; return nil })
//		sql := batch.Run() // throws StaleFrame unless picked is in the result
//		...                // more batches see the same data
//		in.NoteChanges()
//		answer = &Answer{SQL: sql, Notes: in.Notes.Texts()}
//	})
//
// The function may be called more than once, so it must start afresh each time. It throws its errors (package fault).
package inquiry

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Inquiry is one try at a question about a frame.
type Inquiry struct {
	Session *session.Session
	Frame   *session.Frame
	Origin  *session.Origin
	// Binding has the frame's Query and its Tree. Other questions share them, so they must not be changed.
	*session.Binding
	// Work runs statements that need no check, under the frame's settings.
	Work *server.Work
	Now  *server.State
	// Unchanged is true if no transaction has ended since the frame was computed.
	Unchanged bool
	// StoreExists is true if the frame's materialization is still on the server.
	StoreExists bool
	Notes       Notes

	precautions
	// verified is the selection that a batch has already found in this snapshot.
	verified *plan.Picked
	// lost is the selection that a check did not find.
	lost        *plan.Picked
	ran, writes bool
}

// precautions are what earlier tries showed to be needed.
type precautions struct {
	// verify checks, in the same statement as the answer, that the selected rows are still in the result.
	verify bool
	// doubted means that an unchecked try went wrong, so that nothing may stand in for that check.
	doubted bool
	// careful keeps expressions away from rows that the query did not evaluate them on.
	careful bool
	// lazily ignores the materialization.
	lazily bool
	// restarts counts the tries that lost their snapshot.
	restarts int
}

// retry asks for another try, with more precautions.
type retry struct{ precautions }

func (retry) Error() string { return "another try is needed" }

// Ask binds a frame's query and runs ask, again if need be, in work that only reads and is then undone.
func Ask(ctx context.Context, s *session.Session, frame *session.Frame, ask func(*Inquiry)) error {
	return run(ctx, s, frame, false, ask)
}

// Write is Ask for work that may write, and that ask may commit.
func Write(ctx context.Context, s *session.Session, frame *session.Frame, ask func(*Inquiry)) error {
	return run(ctx, s, frame, true, ask)
}

func run(ctx context.Context, s *session.Session, frame *session.Frame, write bool, ask func(*Inquiry)) error {
	o := session.OriginOf(frame)
	if o.Refusal != nil {
		return o.Refusal
	}
	for next := (precautions{}); ; {
		in := &Inquiry{Session: s, precautions: next, Frame: frame, Origin: o, writes: write}
		err := s.Within(ctx, write, func(work *server.Work) {
			in.begin(work)
			ask(in)
		})
		var again bool
		if next, again = in.nextTry(err); !again {
			return in.withMoves(ctx, in.explain(in.unbound(ctx, err)))
		}
	}
}

func (in *Inquiry) nextTry(err error) (precautions, bool) {
	// With fewer joins, a division or a cast can meet a row that the query had filtered out first.
	if code := server.Code(err); (strings.HasPrefix(code, "22") || code == "21000") && !in.careful {
		next := in.precautions
		next.careful = true
		return next, true
	}
	again, asked := errors.AsType[retry](err)
	return again.precautions, asked
}

func (in *Inquiry) begin(work *server.Work) {
	s, o := in.Session, in.Origin
	var stores []string
	if o.Stored != nil {
		stores = o.Stored.Relations()
	}
	in.Work, in.Now = work, s.Look(work, stores...)
	in.StoreExists = o.Stored != nil && o.Stored.Exists(s, in.Now.Relations)
	in.Unchanged = s.Unchanged(o, in.Now)
	settings := s.Restore(o, in.Now)
	settings["jit"] = "off" // compiling costs more than most of these queries take
	if work.Nested() && !in.writes {
		settings["transaction_read_only"] = "on" // a rollback would not undo a nextval()
	}
	work.Set(settings)
	in.Binding = s.Bind(o, in.Now)
	in.Notes.AddTexts(in.Bound.Notes)
	in.verify = in.verify || !in.Unchanged || in.Unsteady != ""
}

// unbound finds out whose fault it is that the server refused a part of the query while that was bound.
// If it refuses the user's own text too, the frame is stale.
func (in *Inquiry) unbound(ctx context.Context, err error) error {
	if in.Binding != nil || in.Unchanged || !isComplaint(err) {
		return err
	}
	if own := in.Session.Recheck(ctx, in.Origin); isComplaint(own) {
		return fault.New(fault.Stale, "The query no longer runs as it did: %s. Run the cell again.", server.Message(own))
	}
	return err
}

// isComplaint reports whether the server refused a statement for what it says, and not for a right or a resource.
func isComplaint(err error) bool {
	code := server.Code(err)
	return slices.Contains([]string{"21", "22", "42", "0A"}, code[:min(2, len(code))]) && code != "42501"
}

// explain turns a server's complaint about our own SQL into a refusal that the user can act on.
func (in *Inquiry) explain(err error) error {
	code := server.Code(err)
	if code == "25006" && !in.writes {
		return fault.New(fault.Unsupported, "A function that the query calls tried to write, so the query is never run again: %s.", server.Message(err))
	}
	switch {
	case !isComplaint(err):
		return err
	case in.Unchanged:
	case code[0] == '2':
		return fault.New(fault.Unsupported, "The server refused a part of the query: %s. If the query itself now fails so, the data has changed: "+
			"run the cell again.", server.Message(err))
	}
	return fault.New(fault.Unsupported, "This query cannot be traced. The server refused a part of it on its own: %s.", server.Message(err))
}

// Attempt runs a part of the question that may fail without ending it, and returns the error that Ask would.
func (in *Inquiry) Attempt(run func()) error {
	err := in.Work.Attempt(run)
	if _, again := in.nextTry(err); again {
		fault.Throw(err)
	}
	return in.explain(err)
}

// Options returns the options that every plan of this try starts from.
func (in *Inquiry) Options(mode plan.Mode) plan.Options {
	return plan.Options{Mode: mode, Check: in.verify && in.verified == nil && !in.Splits, Careful: in.careful, AsPrinted: in.Session.AsPrinted, Many: in.Session.Many,
		Estimate: func(q *rule.Query) float64 { return in.Estimate([]*rule.Query{q})[0].Rows }}
}

// Targets returns the occurrences that a user's names mean, or with none every base table.
func (in *Inquiry) Targets(names []string) []*plan.Occurrence {
	if len(names) == 0 {
		return in.Tree.Tables()
	}
	return in.Tree.Find(names)
}

// Doubt asks for a checked try, because an answer looks wrong. It returns if this try was already checked.
func (in *Inquiry) Doubt() {
	if !in.verify {
		next := in.precautions
		next.verify, next.doubted = true, true
		fault.Throw(retry{next})
	}
}

// TrustStore lets the checks that a materialization passed when it was built stand for this try's,
// unless an earlier try went wrong. It reports whether they do.
func (in *Inquiry) TrustStore() bool {
	trusted := !in.lazily && !in.doubted
	in.verify = in.verify && !trusted
	return trusted
}

// WithoutStore asks for another try, in which Lazily is true.
func (in *Inquiry) WithoutStore() {
	next := in.precautions
	next.lazily = true
	fault.Throw(retry{next})
}

// Lazily reports whether an earlier try found the materialization to be outdated.
func (in *Inquiry) Lazily() bool { return in.lazily }

// maxRecursionRows bounds a recursion that only a LIMIT around it may have stopped.
const maxRecursionRows = 1_000_000

// RefuseEndless stops a question that would run such a recursion to an end that it does not have.
func (in *Inquiry) RefuseEndless() {
	for _, probe := range in.Tree.Endless(strconv.Itoa(maxRecursionRows)) {
		rows, err := in.Work.Rows(new(printer.Printer).Statement(probe))
		if len(rows) > 0 || strings.HasPrefix(server.Code(err), "22") {
			fault.Throw(fault.New(fault.Limit, "Without its LIMIT the recursion overflows or passes %d rows, the most that are traced. "+
				"Give its recursive part a condition that ends it.", maxRecursionRows))
		}
		fault.Check(err)
	}
}
