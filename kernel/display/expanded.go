package display

import "github.com/rowtrace/rowtrace/provenance"

// expanded draws each row as a table of its own, a line a column, as psql does under \x.
func (d *Document) expanded(table *Table) {
	for i, row := range table.Rows {
		record := NewTable("row "+table.label(i), "")
		for j, column := range table.Columns {
			record.Rows = append(record.Rows, provenance.Row{&column.Name, row[j]})
		}
		d.Table(record)
	}
}
