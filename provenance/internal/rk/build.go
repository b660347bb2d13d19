package rk

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// build is one try at a materialization. It is a single transaction, so a failure leaves nothing behind.
type build struct {
	*inquiry.Inquiry
	Materialize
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
	ask := inquiry.Write
	if request.DryRun {
		ask = inquiry.Ask
	}
	err := ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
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
	table := b.destination()
	b.RefuseEndless()
	if !b.DryRun {
		b.writing(func() { b.Session.MarkHarmless(b.Work) })
	}
	b.result = b.upload()
	b.progress("Weighing the keys")
	design := b.result.Design(b.choose(), b.Eager)
	if b.DryRun {
		design.Source.Table.Schema, design.Source.Table.Name = table.Schema, table.Name
		b.report.SQL = b.creation(design).SQL
		b.describe(design)
		return
	}
	b.progress("Building " + table.Name)
	for !b.create(design, table) {
		if b.options == nil || len(design.Added) == 0 {
			fault.Throw(b.tooManyRows())
		}
		b.Work.Queue("DROP TABLE " + table.SQL())
		design = b.result.Design(b.chooseSmaller(), false)
	}
	b.progress("Indexing and analyzing")
	b.describe(design)
	b.finish(design)
}

func (b *build) tooManyRows() error {
	return fault.New(fault.Limit, "The materialization has more than %d rows. Raise max_rows=, or choose fewer keys.", b.MaxRows)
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
		b.Session.Builds++
		kind := "rk"
		if b.Eager {
			kind = "pview"
		}
		return &rule.Table{Schema: "pg_temp", Name: fmt.Sprintf("rowtrace_%s_%d", kind, b.Session.Builds)}
	}
	path := sqltext.Path(b.Into)
	if len(path) == 1 {
		path = []string{b.Now.Schema, path[0]}
	}
	if len(path) != 2 || path[0] == "" {
		fault.Throw(fault.New(fault.Usage, "into=%s does not name a table in a schema. Write into=TABLE or into=SCHEMA.TABLE.", b.Into))
	}
	table := &rule.Table{Schema: path[0], Name: path[1]}
	rows, err := b.Work.Rows("SELECT pg_catalog.to_regclass(" + sqltext.Literal(table.SQL()) + ")")
	if fault.Check(err); rows[0][0] != nil {
		fault.Throw(fault.New(fault.Usage, "%s already exists, and into= never replaces a table. Choose another name, or drop it first.", table.SQL()))
	}
	return table
}

// creation writes the statement that builds the store.
func (b *build) creation(design *Design) *inquiry.Creation {
	const mostColumns = 1600
	if len(design.Query.Out) > mostColumns {
		fault.Throw(fault.New(fault.Limit, "The materialization has more than %d columns, the most that a table can have. Use mode=hybrid with fewer keys.", mostColumns))
	}
	var sel *plan.Selection
	if b.result.Rows > 0 {
		sel = b.result.Selection(true)
	}
	return b.Create(design.Source.Table, design.Rows(b.budget()), sel)
}

// create builds the table, and reports whether it stays within the budget.
func (b *build) create(design *Design, table *rule.Table) bool {
	design.Source.Table.Schema, design.Source.Table.Name = table.Schema, table.Name
	creation := b.creation(design)
	b.writing(func() { b.report.SQL, b.report.Count = creation.SQL, creation.Run() })
	return b.report.Count <= b.budget()
}

func (b *build) describe(design *Design) {
	b.report.Keys = plan.Names(design.Added)
	for _, c := range design.Source.Columns {
		b.report.Columns = append(b.report.Columns, kept.ColumnOf(c.Name, c.Type()))
	}
	if len(design.Indexed) > 0 {
		var names []string
		for _, c := range design.Source.Pick(design.Indexed) {
			names = append(names, c.Name)
		}
		index := "CREATE INDEX ON " + design.Source.Table.SQL() + " (" + sqltext.Names(names, ", ") + ")"
		b.report.SQL += ";\n" + index
		b.Work.Queue(index)
	}
	b.report.SQL += ";\nANALYZE " + design.Source.Table.SQL() + ";"
}

// finish indexes the store, drops the one before it, and commits.
func (b *build) finish(design *Design) {
	name := design.Source.Table.SQL()
	var size []kept.Row
	preview := "SELECT * FROM " + name + " LIMIT " + strconv.Itoa(max(b.Preview, 0))
	fault.Check(b.Work.Run(server.Step{SQL: "ANALYZE " + name}, server.Collect(preview, &b.report.Preview),
		server.Collect("SELECT pg_catalog.pg_total_relation_size("+sqltext.Literal(name)+")", &size)))
	b.report.Table = name
	b.report.Bytes, _ = strconv.ParseInt(*size[0][0], 10, 64)

	store := &Stored{Store: design.Store, session: b.Session, State: b.Now, Exact: b.Unchanged, Kept: b.Into != ""}
	store.Quicker = b.quicker(design)
	var spent []string
	if earlier := Of(b.Materialize.Frame); b.StoreExists && !earlier.Kept {
		spent = append(spent, earlier.Source.Table.SQL())
	}
	if staged := b.result.Staged; staged != "" {
		spent = append(spent, staged)
	}
	if len(spent) > 0 {
		b.Work.Queue("DROP TABLE " + strings.Join(spent, ", "))
	}
	fault.Check(b.Work.Commit())
	b.Origin.Stored = store
	if b.NoteChanges(); b.Work.Nested() {
		b.Note("It was built inside the open transaction, so a ROLLBACK removes it.")
	}
}
