package trace

import (
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// fetch fills in the tables with one statement. It returns that, unless it is no more than the one table's own SQL.
func (in tracer) fetch(r route, picked *plan.Picked, tables []Table, limit int64) string {
	if r.asTheyWere {
		picked = nil
	}
	batch := in.Batch(picked)
	for i, retrieval := range r.run {
		var page *rule.Query
		if retrieval.Rows != nil {
			page = retrieval.Page(i, limit)
		}
		batch.QueueShaped(page, func(count, record *string) error { return tables[i].receive(count, *record, limit) })
	}
	for _, check := range r.unchangedRows {
		batch.RelyOnStore(check)
	}
	run := batch.Run
	if in.last {
		run = batch.Finish
	}
	sql := run()
	if !r.asTheyWere {
		in.requireCertain(r, tables)
	}
	if len(tables) == 1 && r.run[0].Found == nil && r.run[0].Count == nil && !batch.Checked() {
		return ""
	}
	return sql
}

// receive takes a row of a Page: the table's count if rows were left out, and one of its rows as a record.
func (t *Table) receive(count *string, record string, limit int64) (err error) {
	if t.Count++; count != nil {
		t.Count, err = strconv.ParseInt(*count, 10, 64)
	}
	if err != nil || limit >= 0 && t.Rows.Len() >= limit {
		return err
	}
	return t.Rows.(kept.Store).Append(sqltext.Fields(record)[:len(t.Columns)])
}

// requireCertain is a last guard: a table that every selected row needs cannot be empty.
func (in tracer) requireCertain(r route, tables []Table) {
	for i, retrieval := range r.run {
		if !retrieval.Certain || tables[i].Count > 0 || in.Session.AsPrinted {
			continue
		}
		in.Doubt()
		fault.Refuse("The selected rows are in the query's result, but their values did not lead back to any row of %s. "+
			"Show that table's key in the result.", tables[i].Occurrence)
	}
}
