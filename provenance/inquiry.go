package provenance

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// inquiry is one try at a question about a frame.
type inquiry struct {
	*Session
	*binding
	precautions
	work   *server.Work
	frame  *Frame
	origin *origin
	now    *server.State
	// unchanged is true if no transaction has ended since the frame was computed.
	unchanged bool
	// storeExists is true if the frame's materialization is still on the server.
	storeExists bool
	// fenced keeps the server from moving conditions into views.
	fenced bool
	notes  []string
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
}

// retry asks for another try, with more precautions.
type retry struct{ precautions }

func (retry) Error() string { return "another try is needed" }

// inquire binds a frame's query and runs ask, again if need be.
func (s *Session) inquire(ctx context.Context, frame *Frame, write bool, ask func(*inquiry)) error {
	o := originOf(frame)
	if o.refusal != nil {
		return o.refusal
	}
	for next := (precautions{}); ; {
		in := &inquiry{Session: s, precautions: next, frame: frame, origin: o}
		err := s.within(ctx, write, func(work *server.Work) {
			in.begin(work)
			ask(in)
		})
		// With fewer joins, a division or a cast can meet a row that the query had filtered out first.
		if code := server.Code(err); (strings.HasPrefix(code, "22") || code == "21000") && !next.careful {
			next.careful = true
		} else if again, asked := errors.AsType[retry](err); asked {
			next = again.precautions
		} else {
			return in.explain(err)
		}
	}
}

func (in *inquiry) begin(work *server.Work) {
	in.work = work
	o := in.origin
	var stores []string
	if o.stored != nil && o.stored.session == in.Session {
		stores = []string{o.stored.Source.Table.SQL()}
	}
	in.now = in.look(work, stores...)
	in.storeExists = stores != nil && in.now.Schemas[0] != ""
	in.unchanged = o.session == in.Session && o.state.Same(in.now, in.harmless)
	settings := o.state.Restore(in.now)
	settings["jit"] = "off" // compiling costs more than most of these queries take
	work.Set(settings)
	in.binding = in.bind(o, in.unchanged)
	in.notes, in.fenced = slices.Clone(in.Notes), in.careful || deps.Splits(in.Query)
	in.verify = in.verify || !in.unchanged || in.Unsteady != ""
}

// explain turns a server's complaint about our own SQL into a refusal that the user can act on.
func (in *inquiry) explain(err error) error {
	code := server.Code(err)
	switch ours := slices.Contains([]string{"21", "22", "42", "0A"}, code[:min(2, len(code))]) && code != "42501"; {
	case !ours:
		return err
	case in.now != nil && !in.unchanged:
		return fault.New(fault.Stale, "The query no longer runs as it did: %s. Run the cell again.", server.Message(err))
	}
	return fault.New(fault.Unsupported, "This query cannot be traced. The server refused a part of it on its own: %s.", server.Message(err))
}

func (in *inquiry) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(in.notes, note) {
		in.notes = append(in.notes, note)
	}
}

// noteChanges says where current rows may differ from those that made the frame.
func (in *inquiry) noteChanges() {
	if !in.unchanged {
		in.note("The data may have changed since the frame was computed. The selected rows are still in the query's result, " +
			"and these are the current rows that produce them; they may differ from the rows that did then.")
	} else if in.Unsteady != "" {
		in.note("The query depends on %s. The selected rows are still in its result, and these are the current rows that "+
			"produce them; they may differ from the rows that did then.", in.Unsteady)
	}
}

// printing writes a statement. Write is called again, with the unrepeatable parts pinned, if it turns out to have any.
// It then must check that the selected rows are found.
func (in *inquiry) printing(write func(p *printer.Printer) string) (string, *printer.Printer) {
	p := &printer.Printer{Fence: in.fenced}
	sql := write(p)
	if !p.Arbitrary && p.Unrepeatable == "" {
		return sql, p
	}
	if p.Arbitrary {
		in.note("A LIMIT or DISTINCT ON inside the query has no total order, so it may choose other rows when it runs again. " +
			"The rows that it chose this time still yield the selected rows. Add a key to its ORDER BY to settle them.")
	}
	in.verify = true
	in.work.Set(map[string]string{"max_parallel_workers_per_gather": "0", "synchronize_seqscans": "off"})
	p = &printer.Printer{Fence: in.fenced, Pin: true, Arbitrary: p.Arbitrary, Unrepeatable: p.Unrepeatable}
	return write(p), p
}

// missing writes the check that the selected rows are in the result. It has a row if one is not.
func (in *inquiry) missing(p *printer.Printer, sel *plan.Selection) string {
	arbitrary, unrepeatable := p.Arbitrary, p.Unrepeatable
	p.Relax = true
	sql := p.Part(in.tree.Missing(sel, p.Pin))
	p.Relax, p.Arbitrary, p.Unrepeatable = false, arbitrary, unrepeatable
	return sql
}

// notFound is the error for selected rows that the check did not find.
func (in *inquiry) notFound(p *printer.Printer) error {
	switch {
	case (!in.unchanged || in.Unsteady != "") && (p.Arbitrary || p.Unrepeatable != ""):
		return fault.New(fault.Stale, "A selected row was not found in the query's result. Either the data has changed, or the row "+
			"depends on the order in which rows arrive. Run the cell again.")
	case !in.unchanged || in.Unsteady != "":
	case p.Unrepeatable != "":
		return fault.New(fault.Unsupported, "The selected rows were not found again, because %s depends on the order in which rows arrive. "+
			"Show the group's key in the result, or give it an ORDER BY or an exact type such as numeric.", p.Unrepeatable)
	case p.Arbitrary:
		return fault.New(fault.Unsupported, "The selected rows were not found again, because a LIMIT or DISTINCT ON inside the query "+
			"has no total order and chose other rows this time. Add a key to its ORDER BY.")
	}
	return fault.New(fault.Stale, "A selected row is no longer in the query's result. Run the cell again.")
}

// confirm asks for a checked try if the data changed while an unchecked statement ran.
func (in *inquiry) confirm(after *server.State) {
	if !in.verify && !in.now.Same(after, in.harmless) {
		in.retryVerified()
	}
}

func (in *inquiry) retryVerified() {
	next := in.precautions
	next.verify, next.doubted = true, true
	fault.Throw(retry{next})
}

// maxRecursionRows bounds a recursion that only a LIMIT around it may have stopped.
const maxRecursionRows = 1_000_000

// refuseEndless stops a question that would run such a recursion to an end that it does not have.
func (in *inquiry) refuseEndless() {
	for _, probe := range in.tree.Endless(strconv.Itoa(maxRecursionRows)) {
		rows, err := in.work.Rows(new(printer.Printer).Statement(probe))
		if len(rows) > 0 || strings.HasPrefix(server.Code(err), "22") {
			fault.Throw(fault.New(fault.Limit, "Without its LIMIT the recursion overflows or passes %d rows, the most that are traced. "+
				"Give its recursive part a condition that ends it.", maxRecursionRows))
		}
		fault.Check(err)
	}
}

// Occurrences lists the paths of the tables and views that a frame's query reads, in text order.
func (s *Session) Occurrences(ctx context.Context, frame *Frame) ([]string, error) {
	var names []string
	err := s.inquire(ctx, frame, false, func(in *inquiry) { names = plan.Names(in.tree.Occurrences) })
	return names, err
}
