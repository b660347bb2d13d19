package rk

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// writing explains a refusal to write.
func (b *build) writing(write func()) {
	err := fault.Try(write)
	if code := server.Code(err); code == "25006" || code == "42501" || code == "3F000" {
		err = fault.New(fault.Usage, "This connection may not store a table: %s. Leave out into=, and the kernel keeps the keys.", server.Message(err))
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
	rows := design.Rows(b.budget())
	// The bounds make the SQL harder to read, so they are left out where the planner expects no large join.
	if bound := joinBound(b.budget()); b.Session.Many == 0 || b.Estimate([]*rule.Query{design.Query})[0].Largest > b.Session.Many {
		plan.Bound(bound, rows)
	}
	return b.Create(design.Source.Table, rows, b.result.toCheck())
}

// design lays out the table, for those of the tables that are not listed apart, and reports its shape.
func (b *build) design(tables []*plan.Occurrence, table *rule.Table) (*Design, *inquiry.Creation) {
	design := b.result.Design(plan.Without(tables, b.chooser.isApart), b.Eager)
	design.Source.Table.Schema, design.Source.Table.Name = table.Schema, table.Name
	b.report.Columns = kept.ColumnsOf(design.Source)
	creation := b.creation(design)
	b.report.SQL = strings.Join(append([]string{creation.SQL}, design.afterwards()...), ";\n") + ";"
	return design, creation
}

// afterwards returns the statements that make a new table quick to read.
func (d *Design) afterwards() (statements []string) {
	var names []string
	for _, c := range d.Source.Pick(d.Indexed) {
		names = append(names, c.Name)
	}
	if names != nil {
		statements = append(statements, "CREATE INDEX ON "+d.Source.Table.SQL()+" ("+sqltext.Names(names, ", ")+")")
	}
	return append(statements, "ANALYZE "+d.Source.Table.SQL())
}

// createTable builds and indexes the table.
func (b *build) createTable(store *Stored, tables []*plan.Occurrence, table *rule.Table) {
	b.progress("Building " + table.Name)
	design, creation := b.design(tables, table)
	if b.writing(func() { b.report.Count = creation.Run() }); b.report.Count > b.budget() {
		fault.Throw(errTooMany)
	}
	b.progress("Indexing and analyzing")
	for _, sql := range design.afterwards() {
		b.Work.Queue(sql)
	}
	var facts []kept.Row
	fault.Check(b.Work.Run(server.Collect("SELECT * FROM "+table.SQL()+" LIMIT "+strconv.Itoa(max(b.Preview, 0)), &b.report.Preview),
		server.Collect("SELECT oid, pg_catalog.pg_total_relation_size(oid), xmin FROM pg_catalog.pg_class WHERE oid = "+sqltext.Literal(table.SQL())+"::regclass", &facts)))
	oid, _ := strconv.ParseUint(*facts[0][0], 10, 32)
	subtransaction, _ := strconv.ParseUint(*facts[0][2], 10, 32)
	b.Session.MarkHarmlessPart(b.Work, uint32(subtransaction))
	store.Table, store.oid, b.report.Table = design.Store, uint32(oid), table.SQL()
	b.report.Bytes, _ = strconv.ParseInt(*facts[0][1], 10, 64)
}
