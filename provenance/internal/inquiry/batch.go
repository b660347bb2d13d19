package inquiry

import (
	"strconv"
	"strings"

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
	in      *Inquiry
	picked  *plan.Picked
	parts   []part
	checks  []*rule.Query
	checked bool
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
	failed := false
	if sql != "" {
		steps = append(steps, server.Step{SQL: sql, Visit: func(row kept.Row) error {
			if *row[0] == failedCheck {
				failed = true
				return nil
			}
			number, err := strconv.Atoi(*row[0])
			if err != nil {
				return err
			}
			return b.parts[number].read(row[1], row[2])
		}})
	}
	in.watched(send, steps, b.picked != nil)
	if failed && b.checks != nil {
		in.WithoutStore()
	} else if failed {
		fault.Throw(in.notFound(found))
	}
	if in.verify && in.Now.OneSnapshot {
		in.verified = b.picked
	}
	return sql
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
		checks = append(checks, b.in.missing(p, b.picked.Selection(true)))
	}
	b.checked = checks != nil
	for _, check := range checks {
		texts = append(texts, "SELECT "+failedCheck+", NULL::bigint, NULL::text\nWHERE EXISTS "+printer.Enclose(check))
	}
	return p.With(strings.Join(texts, "\nUNION ALL\n"))
}

// Creation is a statement that stores a query's rows in a new table.
type Creation struct {
	SQL   string
	in    *Inquiry
	table *rule.Table
	found printer.Findings
	// needsRows is true if an empty table means that a selected row was not found.
	needsRows bool
}

// Create writes the statement. If it checks the selection, which may be nil, and misses a row of it, it stores none.
func (in *Inquiry) Create(table *rule.Table, q *rule.Query, sel *plan.Selection) *Creation {
	head := "CREATE TABLE " + table.SQL()
	if table.Schema == "pg_temp" {
		head = "CREATE TEMP TABLE " + sqltext.Name(table.Name)
	}
	c := &Creation{in: in, table: table, needsRows: sel != nil}
	c.SQL, c.found = in.printing(func(p *printer.Printer) string {
		sql := p.Part(q)
		if in.verify && sel != nil {
			sql = "SELECT * FROM " + printer.Enclose(sql) + " AS stored\nWHERE NOT EXISTS " + printer.Enclose(in.missing(p, sel))
		}
		return head + " AS\n" + p.With(sql)
	})
	return c
}

// Run makes the table, and returns the number of its rows.
func (c *Creation) Run() int64 {
	var counted []kept.Row
	c.in.watched(c.in.Work.Run, []server.Step{{SQL: c.SQL}, server.Collect("SELECT count(*) FROM "+c.table.SQL(), &counted)}, true)
	count, _ := strconv.ParseInt(*counted[0][0], 10, 64)
	if count == 0 && c.needsRows {
		fault.Throw(c.in.notFound(c.found))
	}
	return count
}
