package rk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// build is one try at a materialization. It is a single transaction, so a failure leaves nothing behind.
type build struct {
	*inquiry.Inquiry
	Materialize
	// noTable says why the server cannot hold a temporary table, or is empty. onServer is true if the store has a table.
	noTable  string
	onServer bool
	// middle is a typical row of the frame, to estimate a question with.
	middle  *plan.Picked
	result  *Result
	chooser *Chooser
	// options holds the sets of keys that a cost model weighed, with the chosen one first.
	options []KeySet
	report  Materialization
}

// Build builds RK or PView for a frame, in place of any earlier one.
func Build(ctx context.Context, s *session.Session, request Materialize) (*Materialization, error) {
	started := time.Now()
	request.Model, request.MaxRows = cmp.Or(request.Model, PaperModel), cmp.Or(request.MaxRows, DefaultMaxRows)
	request.Lookups = cmp.Or(request.Lookups, defaultLookups)
	if request.Model != PaperModel && request.Model != PlannerModel {
		return nil, fault.New(fault.Usage, "There is no cost model %q. Choose paper or planner.", request.Model)
	}
	if request.MaxRows < 0 || request.Lookups < 0 {
		return nil, fault.New(fault.Usage, "max_rows and lookups must be positive.")
	}
	var report Materialization
	err := inquiry.Write(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		b := &build{Inquiry: in, Materialize: request, report: Materialization{Eager: request.Eager, Model: request.Model}}
		b.run()
		report = b.report
		report.Notes = in.Notes.Texts()
	})
	if err != nil {
		return nil, err
	}
	report.Elapsed = time.Since(started)
	return &report, nil
}

const defaultLookups = 10

func (b *build) progress(stage string) {
	if b.Progress != nil {
		b.Progress(stage)
	}
}

func (b *build) run() {
	b.noTable = b.whyNoTable()
	b.onServer = b.Into != "" || b.noTable == "" && (b.Eager || b.Model == PaperModel)
	var table *rule.Table
	if b.onServer {
		table = b.destination()
	} else if b.noTable != "" && (b.Eager || b.Model == PaperModel) {
		b.Note("It is kept by the kernel, as one list for each table, since %s.", b.noTable)
	}
	b.RefuseEndless()
	b.result = b.upload()
	b.progress("Weighing the keys")
	tables := b.choose()
	if b.DryRun {
		b.rehearse(tables, table)
		return
	}
	for {
		store, err := b.attempt(tables, table)
		if !errors.Is(err, errTooMany) {
			fault.Check(err)
			b.finish(store)
			return
		}
		if b.options == nil || len(b.options[0].Keys) == 0 {
			fault.Throw(fault.New(fault.Limit, "The materialization has more than %d rows. Raise max_rows=, or choose fewer keys.", b.MaxRows))
		}
		tables = b.chooseSmaller()
	}
}

var errTooMany = errors.New("over the budget")

// attempt builds a store for some tables. If that fails, it leaves nothing.
func (b *build) attempt(tables []*plan.Occurrence, table *rule.Table) (*Stored, error) {
	store := &Stored{Eager: b.Eager, State: b.Now, Kept: b.Into != "", session: b.Session, first: b.result.First, lists: &lists{byTable: map[string]*list{}}}
	built := false
	defer func() {
		if !built {
			store.lists.spool.close()
		}
	}()
	b.report.Count, b.report.SQL, b.report.Columns, b.report.Preview = 0, "", nil, nil
	if b.onServer {
		b.writing(func() { b.Session.MarkHarmless(b.Work) })
	}
	err := b.Attempt(func() {
		err := fault.Try(func() { b.fill(store, tables, table) })
		if strings.Contains(fmt.Sprint(err), plan.Overflow) {
			err = errTooMany
		}
		fault.Check(err)
	})
	built = err == nil
	return store, err
}

// whyNoTable says why a temporary table cannot serve, or returns "".
func (b *build) whyNoTable() string {
	rows, err := b.Work.Rows(`SELECT pg_catalog.current_setting('transaction_read_only'), pg_catalog.has_database_privilege(pg_catalog.current_database(), 'TEMP')`)
	switch fault.Check(err); {
	case b.Now.Standby:
		return "the server is a standby"
	case b.Session.Catalog.Pooled:
		return "the connection goes through a pooler"
	case *rows[0][0] == "on":
		return "the transaction is read-only"
	case *rows[0][1] == "f":
		return "this role may not make temporary tables"
	case b.Distributed():
		return "the shards could not read a temporary table"
	}
	return ""
}

// finish puts the store in place of the one before it, and commits.
func (b *build) finish(store *Stored) {
	var spent []string
	earlier := Of(b.Materialize.Frame)
	if b.StoreExists && earlier.temporary() && b.noTable == "" {
		b.Session.MarkHarmless(b.Work)
		spent = earlier.Relations()
	}
	if staged := b.result.Staged; staged != "" {
		spent = append(spent, staged)
	}
	if len(spent) > 0 {
		b.Work.Queue("DROP TABLE " + strings.Join(spent, ", "))
	}
	fault.Check(b.Work.Commit())
	if earlier != nil {
		earlier.lists.spool.close()
	}
	store.Exact, b.Origin.Stored = b.Unchanged && b.Unsteady == "", store
	if !store.Exact {
		b.Notes.Add(inquiry.AboutChanges, "It holds the sources as they are now. They still give every row of the frame.")
	}
	if b.onServer && b.Work.Nested() {
		b.Note("It was built inside the open transaction, so a ROLLBACK removes it.")
	}
}
