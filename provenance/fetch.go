package provenance

import (
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// failedCheck numbers the part of a statement that has a row only if its answer cannot be trusted.
const failedCheck = "-1"

// fetch fills in the tables with one statement, so that they and the checks all see one snapshot.
// It returns the statement, unless that is no more than the one table's own SQL.
func (in *inquiry) fetch(r route, picked *plan.Picked, tables []Table, limit int64) string {
	var parts []string
	sql, p := in.printing(func(p *printer.Printer) string {
		parts = nil
		for i, retrieval := range r.run {
			if retrieval.Rows != nil {
				parts = append(parts, p.Part(retrieval.Page(i, limit)))
			}
		}
		var checks []string
		for _, check := range r.unchangedRows {
			checks = append(checks, p.Part(check))
		}
		if in.verify && !r.asTheyWere {
			checks = append(checks, in.missing(p, picked.Selection(true)))
		}
		for _, check := range checks {
			parts = append(parts, "SELECT "+failedCheck+", NULL::bigint, NULL::text\nWHERE EXISTS "+printer.Enclose(check))
		}
		return p.With(strings.Join(parts, "\nUNION ALL\n"))
	})
	after, failed := *in.now, false
	steps := []server.Step{server.ReadSnapshot(&after)}
	if len(parts) > 0 {
		steps = append([]server.Step{{SQL: sql, Visit: func(row Row) error {
			if *row[0] == failedCheck {
				failed = true
				return nil
			}
			return receive(tables, row, limit)
		}}}, steps...)
	}
	fault.Check(in.work.Finish(steps...))

	switch {
	case failed && r.asTheyWere:
		next := in.precautions
		next.lazily = true
		fault.Throw(retry{next})
	case failed:
		in.unchanged = in.unchanged && in.now.Same(&after, in.harmless)
		fault.Throw(in.notFound(p))
	case !r.asTheyWere:
		in.confirm(&after)
		in.unchanged = in.unchanged && in.now.Same(&after, in.harmless)
		in.requireCertain(r, tables)
	}
	if len(parts) == 0 || len(parts) == 1 && len(tables) == 1 && r.run[0].Found == nil && r.run[0].Count == nil {
		return ""
	}
	return sql
}

// receive takes a row of a Page: the table's number, its count if rows were left out, and one of its rows as a record.
func receive(tables []Table, row Row, limit int64) error {
	number, err := strconv.Atoi(*row[0])
	if err != nil {
		return err
	}
	table := &tables[number]
	if table.Count++; row[1] != nil {
		if table.Count, err = strconv.ParseInt(*row[1], 10, 64); err != nil {
			return err
		}
	}
	if limit >= 0 && table.Rows.Len() >= limit {
		return nil
	}
	return table.Rows.(Store).Append(sqltext.Fields(*row[2])[:len(table.Columns)])
}

// requireCertain is a last guard: a table that every selected row needs cannot be empty.
func (in *inquiry) requireCertain(r route, tables []Table) {
	for i, retrieval := range r.run {
		if !retrieval.Certain || tables[i].Count > 0 || in.asPrinted {
			continue
		}
		if !in.verify {
			in.retryVerified()
		}
		fault.Refuse("The selected rows are in the query's result, but their values did not lead back to any row of %s. "+
			"Show that table's key in the result.", tables[i].Occurrence)
	}
}
