package provenance

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// build is one try at a materialization. It is a single transaction, so a failure leaves nothing behind.
type build struct {
	*inquiry
	Materialize
	result  *rk.Result
	chooser *rk.Chooser
	// options holds the sets of keys that a cost model weighed, with the chosen one first.
	options []rk.Option
	report  Materialization
}

// Materialize builds RK or PView for a frame, in place of any earlier one.
func (s *Session) Materialize(ctx context.Context, request Materialize) (*Materialization, error) {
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
	err := s.inquire(ctx, request.Frame, !request.DryRun, func(in *inquiry) {
		b := &build{inquiry: in, Materialize: request, report: Materialization{Eager: request.Eager, Model: request.Model}}
		b.run()
		report = b.report
		report.Notes = in.notes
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
	table := b.destination()
	b.refuseEndless()
	if !b.DryRun {
		b.writing(func() { b.markHarmless(b.work) })
	}
	b.result = b.upload()
	b.progress("Weighing the keys")
	design := b.result.Design(b.choose(), b.Eager)
	if b.DryRun {
		design.Source.Table.Schema, design.Source.Table.Name = table.Schema, table.Name
		b.report.SQL, _ = b.createSQL(design)
		b.describe(design)
		return
	}
	b.progress("Building " + table.Name)
	for !b.create(design, table) {
		if b.options == nil || len(design.Added) == 0 {
			fault.Throw(b.tooManyRows())
		}
		b.work.Queue("DROP TABLE " + table.SQL())
		design = b.result.Design(b.chooseSmaller(), false)
	}
	b.progress("Indexing and analyzing")
	b.describe(design)
	b.finish(design)
}

func (b *build) tooManyRows() error {
	return fault.New(fault.Limit, "The materialization has more than %d rows. Raise max_rows=, or choose fewer keys.", b.MaxRows)
}

// markHarmless notes the transaction, so that its end does not count as a change of the data.
func (s *Session) markHarmless(work *server.Work) {
	rows, err := work.Rows("SELECT pg_catalog.pg_current_xact_id()")
	fault.Check(err)
	if id, err := strconv.ParseUint(*rows[0][0], 10, 64); err == nil && !work.Nested() {
		s.harmless[id] = true
	}
}

// writing explains a refusal to write.
func (b *build) writing(write func()) {
	err := fault.Try(write)
	if code := server.Code(err); code == "25006" || code == "42501" || code == "3F000" {
		err = fault.New(fault.Usage, "This connection may not store a materialization: %s. %%provenance works without one.", server.Message(err))
	}
	fault.Check(err)
}

// destination names the table to build.
func (b *build) destination() *rule.Table {
	if b.Into == "" {
		b.builds++
		kind := "rk"
		if b.Eager {
			kind = "pview"
		}
		return &rule.Table{Schema: "pg_temp", Name: fmt.Sprintf("rowtrace_%s_%d", kind, b.builds)}
	}
	path := sqltext.Path(b.Into)
	if len(path) == 1 {
		path = []string{b.now.Schema, path[0]}
	}
	if len(path) != 2 || path[0] == "" {
		fault.Throw(fault.New(fault.Usage, "into=%s does not name a table in a schema. Write into=TABLE or into=SCHEMA.TABLE.", b.Into))
	}
	table := &rule.Table{Schema: path[0], Name: path[1]}
	rows, err := b.work.Rows("SELECT pg_catalog.to_regclass(" + sqltext.Literal(table.SQL()) + ")")
	if fault.Check(err); rows[0][0] != nil {
		fault.Throw(fault.New(fault.Usage, "%s already exists, and into= never replaces a table. Choose another name, or drop it first.", table.SQL()))
	}
	return table
}

// createSQL writes the statement that builds the store. If it checks the frame's rows and misses one, it stores none.
func (b *build) createSQL(design *rk.Design) (string, *printer.Printer) {
	const mostColumns = 1600
	if len(design.Query.Out) > mostColumns {
		fault.Throw(fault.New(fault.Limit, "The materialization has more than %d columns, the most that a table can have. Use mode=hybrid with fewer keys.", mostColumns))
	}
	table := design.Source.Table
	head := "CREATE TABLE " + table.SQL()
	if table.Schema == "pg_temp" {
		head = "CREATE TEMP TABLE " + sqltext.Name(table.Name)
	}
	return b.printing(func(p *printer.Printer) string {
		sql := p.Part(design.Rows(b.budget()))
		if b.verify && b.result.Rows > 0 {
			sql = "SELECT * FROM " + printer.Enclose(sql) + " AS stored\nWHERE NOT EXISTS " + printer.Enclose(b.missing(p, b.result.Selection(true)))
		}
		return head + " AS\n" + p.With(sql)
	})
}

// create builds the table, and reports whether it stays within the budget.
func (b *build) create(design *rk.Design, table *rule.Table) bool {
	design.Source.Table.Schema, design.Source.Table.Name = table.Schema, table.Name
	sql, p := b.createSQL(design)
	after := *b.now
	var count []Row
	b.writing(func() {
		fault.Check(b.work.Run(server.Step{SQL: sql}, server.ReadSnapshot(&after), server.Collect("SELECT count(*) FROM "+table.SQL(), &count)))
	})
	if !b.work.Nested() {
		b.confirm(&after)
	}
	b.unchanged = b.unchanged && b.now.Same(&after, b.harmless)
	b.report.SQL = sql
	if b.report.Count, _ = strconv.ParseInt(*count[0][0], 10, 64); b.report.Count == 0 && b.result.Rows > 0 {
		fault.Throw(b.notFound(p))
	}
	return b.report.Count <= b.budget()
}

func (b *build) describe(design *rk.Design) {
	b.report.Keys = plan.Names(design.Added)
	for _, c := range design.Source.Columns {
		b.report.Columns = append(b.report.Columns, columnOf(c.Name, c.Type()))
	}
	if len(design.Indexed) > 0 {
		var names []string
		for _, c := range design.Source.Pick(design.Indexed) {
			names = append(names, c.Name)
		}
		index := "CREATE INDEX ON " + design.Source.Table.SQL() + " (" + sqltext.Names(names, ", ") + ")"
		b.report.SQL += ";\n" + index
		b.work.Queue(index)
	}
	b.report.SQL += ";\nANALYZE " + design.Source.Table.SQL() + ";"
}

// finish indexes the store, drops the one before it, and commits.
func (b *build) finish(design *rk.Design) {
	name := design.Source.Table.SQL()
	var size []Row
	preview := "SELECT * FROM " + name + " LIMIT " + strconv.Itoa(max(b.Preview, 0))
	fault.Check(b.work.Run(server.Step{SQL: "ANALYZE " + name}, server.Collect(preview, &b.report.Preview),
		server.Collect("SELECT pg_catalog.pg_total_relation_size("+sqltext.Literal(name)+")", &size)))
	b.report.Table = name
	b.report.Bytes, _ = strconv.ParseInt(*size[0][0], 10, 64)

	store := &stored{Store: design.Store, session: b.Session, state: b.now, exact: b.unchanged, kept: b.Into != ""}
	store.quicker = b.quicker(design)
	var spent []string
	if b.storeExists && !b.origin.stored.kept {
		spent = append(spent, b.origin.stored.Source.Table.SQL())
	}
	if staged := b.result.Staged; staged != "" {
		spent = append(spent, staged)
	}
	if len(spent) > 0 {
		b.work.Queue("DROP TABLE " + strings.Join(spent, ", "))
	}
	fault.Check(b.work.Commit())
	b.origin.stored = store
	if b.noteChanges(); b.work.Nested() {
		b.note("It was built inside the open transaction, so a ROLLBACK removes it.")
	}
}

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func (s *Session) Release(ctx context.Context, frame *Frame) (bool, error) {
	o := originOf(frame)
	store := o.stored
	if store == nil || store.session != s || store.kept {
		o.stored = nil
		return store != nil && store.session == s, nil
	}
	err := s.within(ctx, true, func(work *server.Work) {
		s.markHarmless(work)
		work.Set(map[string]string{"client_min_messages": "warning"})
		work.Queue("DROP TABLE IF EXISTS " + store.Source.Table.SQL())
		fault.Check(work.Commit())
		o.stored = nil
	})
	return true, err
}

// without returns the occurrences that drop does not hold for.
func without(occurrences []*plan.Occurrence, drop func(*plan.Occurrence) bool) []*plan.Occurrence {
	return slices.DeleteFunc(slices.Clone(occurrences), drop)
}
