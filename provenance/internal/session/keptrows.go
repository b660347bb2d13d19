package session

import (
	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// keptRows writes a frame's rows as SQL that gives the same values under any settings.
func (s *Session) keptRows(frame *Frame, picked *plan.Picked) *bind.Frame {
	o, rows := OriginOf(frame), frame.Rows
	if o.exact != nil {
		rows, picked.RoundedFloats, picked.NamedZones = o.exact, false, false
	}
	size := 0
	fault.Check(rows.Scan(kept.All(rows), func(row kept.Row) error {
		if size += kept.Bytes(row); size > maxInlinedBytes {
			return tooLargeToInline()
		}
		picked.Rows = append(picked.Rows, row)
		return nil
	}))
	if ambiguous := o.State.NamesZones() || o.State.Settings["IntervalStyle"] == "sql_standard"; ambiguous && o.exact == nil {
		sql, _ := restored(picked)
		picked.Rows, picked.NamedZones = nil, false
		fault.Check(s.Catalog.Work.Neutrally(o.State.Settings, sql, server.Collect("", &picked.Rows).Visit))
	}
	sql, types := restored(picked)
	return &bind.Frame{Columns: sqltext.Distinct(picked.Names), Types: types, Rows: "(" + sql + ")"}
}

// restored returns a query for the picked rows with their own types, and those types.
func restored(picked *plan.Picked) (sql string, types []rule.Type) {
	listed := *picked
	if len(picked.Rows) == 0 {
		listed.Rows = []kept.Row{make(kept.Row, len(picked.Names))}
	}
	q := rule.Select(rule.Rule, rule.Hide("kept", listed.Literals()))
	for i, out := range q.Out {
		var typ rule.Type
		out.Expr, typ = picked.Restored(i, out.Expr)
		types = append(types, typ)
	}
	if q.Generated = true; len(picked.Rows) == 0 {
		q.Limit = rule.Constant("0", "integer")
	}
	return new(printer.Printer).Statement(q), types
}
