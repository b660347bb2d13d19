package inquiry

import (
	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Statement writes a query so that it stands alone.
func (in *Inquiry) Statement(q *rule.Query) string {
	return printer.New(in.printerOptions()).Statement(q)
}

func (in *Inquiry) printerOptions() printer.Options {
	return printer.Options{Fence: in.careful || in.Splits, Server: in.Query.FindServer()}
}

// printing writes a statement. Write is called again, with the unrepeatable parts pinned, if it turns out to have any.
// It then must check that the selected rows are found.
func (in *Inquiry) printing(write func(p *printer.Printer) string) (string, printer.Findings) {
	options := in.printerOptions()
	p := printer.New(options)
	sql := write(p)
	if p.Found == (printer.Findings{}) {
		return sql, p.Found
	}
	if p.Found.Arbitrary {
		in.Note("A LIMIT or DISTINCT ON inside the query has no total order, so it may choose other rows when it runs again. " +
			"The rows that it chose this time still yield the selected rows. Add a key to its ORDER BY to settle them.")
	}
	in.verify, options.Pin = true, true
	in.Work.Set(map[string]string{"max_parallel_workers_per_gather": "0", "synchronize_seqscans": "off"})
	return write(printer.New(options)), p.Found
}

// missing writes the check that the selected rows are in the result. It has a row if one is not.
func (in *Inquiry) missing(p *printer.Printer, sel *plan.Selection) string {
	return p.Relaxed(in.Tree.Check(sel, p.Pin && !in.Tree.PicksByKey(sel)))
}

// found notes that the picked rows, which may be nil, passed whatever check they needed.
func (in *Inquiry) found(picked *plan.Picked) {
	if picked != nil && in.verify && in.Now.OneSnapshot {
		in.verified = picked
	}
}

// watched sends steps, and makes sure that they saw the data that the inquiry began with.
// If they did not, and rely on the selected rows unchecked, it asks for a checked try.
func (in *Inquiry) watched(send func(...server.Step) error, steps []server.Step, relies bool) {
	after := *in.Now
	var rewritten []kept.Row
	if !in.Now.OneSnapshot {
		steps = append(steps, server.ReadSnapshot(&after))
	} else if !in.Work.Nested() {
		steps = append(steps, server.Collect(catalog.Rewritten(in.Relations), &rewritten))
	}
	fault.Check(send(steps...))
	if len(rewritten) > 0 {
		in.restart(*rewritten[0][0])
	}
	if moved := !in.Now.OneSnapshot && !in.Now.SameSnapshot(&after); moved {
		if relies {
			in.Doubt()
		}
		if in.Unchanged = false; in.ran {
			in.Note("This answer took several statements, and inside your READ COMMITTED transaction each saw what others had committed by then. " +
				"For one snapshot, ask outside it, or BEGIN ISOLATION LEVEL REPEATABLE READ.")
		}
	}
	in.ran = true
}

// restart asks for a new snapshot. To an older one, a table that was truncated or rewritten looks empty.
func (in *Inquiry) restart(table string) {
	const mostRestarts = 3
	next := in.precautions
	if next.restarts++; next.restarts > mostRestarts {
		fault.Throw(fault.New(fault.Stale, "%s was truncated or rewritten each time that it was read. Run the cell again once that is over.", table))
	}
	fault.Throw(retry{next})
}

// notFound is the error for selected rows that the check did not find.
func (in *Inquiry) notFound(found printer.Findings) error {
	changed := !in.Unchanged || in.Unsteady != ""
	switch {
	case !changed && found == printer.Findings{}:
		return fault.New(fault.Unsupported, "A selected row was not found again, although no data has changed. "+
			"The server does not give this query the same result each time.")
	case changed && found != printer.Findings{}:
		return fault.New(fault.Stale, "A selected row was not found in the query's result. Either the data has changed, or the row "+
			"depends on the order in which rows arrive. Run the cell again.")
	case found.Unrepeatable != "":
		return fault.New(fault.Unsupported, "The selected rows were not found again, because %s depends on the order in which rows arrive. "+
			"Show the group's key in the result, or give it an ORDER BY or an exact type such as numeric.", found.Unrepeatable)
	case found.Arbitrary:
		return fault.New(fault.Unsupported, "The selected rows were not found again, because a LIMIT or DISTINCT ON inside the query "+
			"has no total order and chose other rows this time. Add a key to its ORDER BY.")
	}
	return fault.New(fault.Stale, "A selected row is no longer in the query's result. Run the cell again.")
}

// Distributed reports whether the query reads a table of Citus's.
func (in *Inquiry) Distributed() bool { return in.Query.FindServer().Distributed() }
