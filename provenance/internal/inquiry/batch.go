package inquiry

import (
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Batch is some queries that run as one statement, so that they share their CTEs and see the same rows
// whatever the isolation level. Queue them with their readers, and then Run.
type Batch struct {
	in              *Inquiry
	picked          *plan.Picked
	parts           []part
	checks          []*rule.Query
	checked, failed bool
	// shared is the check in a form that reads what the queries read, or nil.
	shared *rule.Query
}

// part is one branch of the statement's UNION ALL, with three columns: its number, a bigint and a text.
type part struct {
	write func(*printer.Printer) string
	read  func(number, text *string) error
}

// failedCheck numbers the parts that have a row only if the answer cannot be trusted.
const failedCheck = "-1"

// Batch starts a batch whose queries rely on the picked rows being in the frame's result. Picked may be nil.
func (in *Inquiry) Batch(picked *plan.Picked) *Batch { return &Batch{in: in, picked: picked} }

// Queue adds a query. Its rows come in its own order, though perhaps among those of other queries.
func (b *Batch) Queue(q *rule.Query, read func(kept.Row) error) {
	b.QueueSQL(func(p *printer.Printer) string { return p.Part(q) }, func(row kept.Row) error { return read(row[:len(q.Out)]) })
}

// QueueSQL is Queue for SQL that is put together from the printer's parts. Write may be called more than once.
func (b *Batch) QueueSQL(write func(*printer.Printer) string, read func(kept.Row) error) {
	head := "SELECT " + strconv.Itoa(len(b.parts)) + ", NULL::bigint, ROW(part.*)::text\nFROM "
	b.parts = append(b.parts, part{
		func(p *printer.Printer) string { return head + printer.Enclose(write(p)) + " AS part" },
		func(_, record *string) error { return read(sqltext.Fields(*record)) },
	})
}

// QueueShaped adds a query that already has the statement's three columns, the first of which is Len.
// A nil query only takes its number.
func (b *Batch) QueueShaped(q *rule.Query, read func(number, text *string) error) {
	shaped := part{read: read}
	if q != nil && q.Limit != nil {
		shaped.write = func(p *printer.Printer) string { return "(" + p.Part(q) + ")" }
	} else if q != nil {
		shaped.write = func(p *printer.Printer) string { return p.Part(q) }
	}
	b.parts = append(b.parts, shaped)
}

// Len is the number of queries so far.
func (b *Batch) Len() int { return len(b.parts) }

// RelyOnStore adds a query that has a row if the materialization is outdated. The question is then tried without it.
func (b *Batch) RelyOnStore(check *rule.Query) { b.checks = append(b.checks, check) }

// CheckWith gives the check that was planned together with the queries. It may be nil.
func (b *Batch) CheckWith(outcome plan.Outcome) { b.shared = outcome.Check }

func (b *Batch) missing(p *printer.Printer) string {
	if b.shared != nil && !p.Pin {
		return p.Relaxed(b.shared)
	}
	return b.in.missing(p, b.picked.Selection(true))
}

// Run sends the statement, and returns it. Readers may have seen rows by the time that it throws.
func (b *Batch) Run() string { return b.run(b.in.Work.Run) }

// Finish is Run for the question's last dealing with the server, which saves a round trip.
func (b *Batch) Finish() string { return b.run(b.in.Work.Finish) }

// Checked reports whether the statement that ran had a check beside the queries.
func (b *Batch) Checked() bool { return b.checked }

func (b *Batch) run(send func(...server.Step) error) string {
	in := b.in
	sql, found := in.printing(b.write)
	var steps []server.Step
	if sql != "" {
		steps = append(steps, server.Step{SQL: sql, Visit: b.read})
	}
	in.watched(send, steps, b.picked != nil)
	if b.failed && b.checks != nil {
		in.WithoutStore()
	} else if b.failed {
		in.lost = b.picked
		fault.Throw(in.notFound(found))
	}
	in.found(b.picked)
	return sql
}

func (b *Batch) read(row kept.Row) error {
	if *row[0] == failedCheck {
		b.failed = true
		return nil
	}
	number, err := strconv.Atoi(*row[0])
	if err != nil {
		return err
	}
	return b.parts[number].read(row[1], row[2])
}

// SQL returns the statement without running it.
func (b *Batch) SQL() string { return b.write(printer.New(b.in.printerOptions())) }

// Glance runs the statement for at most a short time, and ignores its failure. What the readers get is unchecked.
func (b *Batch) Glance(budget time.Duration) {
	p := printer.New(b.in.printerOptions())
	sql := b.write(p)
	if sql == "" || p.Found != (printer.Findings{}) {
		return
	}
	hurried := map[string]string{"statement_timeout": strconv.FormatInt(budget.Milliseconds(), 10), "max_parallel_workers_per_gather": "0"}
	err := b.in.Work.Aside(server.Step{SQL: "SELECT " + server.Setting(hurried)}, server.Step{SQL: sql, Visit: b.read})
	if server.Code(err) == "" || b.in.Session.Conn.TxStatus() != 'T' {
		fault.Check(err)
	}
}

func (b *Batch) write(p *printer.Printer) string {
	var texts, checks []string
	for _, part := range b.parts {
		if part.write != nil {
			texts = append(texts, part.write(p))
		}
	}
	for _, check := range b.checks {
		checks = append(checks, p.Part(check))
	}
	if b.picked != nil && b.in.verify && (p.Pin || b.in.verified != b.picked) {
		checks = append(checks, b.missing(p))
	}
	b.checked = checks != nil
	for _, check := range checks {
		texts = append(texts, "SELECT "+failedCheck+", NULL::bigint, NULL::text\nWHERE EXISTS "+printer.Enclose(check))
	}
	return p.With(strings.Join(texts, "\nUNION ALL\n"))
}
