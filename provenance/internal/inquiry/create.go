package inquiry

import (
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Creation is a statement that stores a query's rows in a new table.
type Creation struct {
	SQL    string
	in     *Inquiry
	table  *rule.Table
	found  printer.Findings
	picked *plan.Picked
}

// Create writes the statement. If it checks the picked rows, which may be nil, and misses one, it stores none.
func (in *Inquiry) Create(table *rule.Table, q *rule.Query, picked *plan.Picked) *Creation {
	head := "CREATE TABLE " + table.SQL()
	if table.Schema == "pg_temp" {
		head = "CREATE TEMP TABLE " + sqltext.Name(table.Name)
	}
	c := &Creation{in: in, table: table, picked: picked}
	c.SQL, c.found = in.printing(func(p *printer.Printer) string {
		sql := p.Part(q)
		if in.verify && picked != nil {
			sql = "SELECT * FROM " + printer.Enclose(sql) + " AS stored\nWHERE NOT EXISTS " + printer.Enclose(in.missing(p, picked.Selection(true)))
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
	if count == 0 && c.picked != nil {
		c.in.lost = &plan.Picked{}
		fault.Throw(c.in.notFound(c.found))
	}
	c.in.found(c.picked)
	return count
}
