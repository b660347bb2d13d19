package display

import (
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/rowtrace/rowtrace/provenance"
)

// Table is rows to draw, already cut to size.
type Table struct {
	Columns []provenance.Column
	Rows    []provenance.Row
	// Labels, if not nil, stand beside the rows, as row numbers do.
	Labels []string
	// Marked rows are drawn to stand out.
	Marked map[int]bool
	// Highlighted cells, by row and column, stand out in HTML.
	Highlighted map[[2]int]bool

	expanded bool
	scrolls  bool               // whether rows past the first ten or so are reached by scrolling
	roles    map[int]columnRole // by column
	commands map[[2]int]string  // what a click runs, by row and column
}

// labelColumn stands for the labels where a column's position is expected.
const labelColumn = -1

// NewTable begins a table of the kernel's own text. A heading that begins with > is of a column of numbers.
func NewTable(headings ...string) *Table {
	table := &Table{}
	for _, heading := range headings {
		name, numeric := strings.CutPrefix(heading, ">")
		table.Columns = append(table.Columns, provenance.Column{Name: name, Numeric: numeric})
	}
	return table
}

// Add appends a row with no NULL in it.
func (t *Table) Add(values ...string) {
	row := make(provenance.Row, len(values))
	for i := range values {
		row[i] = &values[i]
	}
	t.Rows = append(t.Rows, row)
}

// Table adds a table.
func (d *Document) Table(table *Table) {
	if table.expanded {
		d.expanded(table)
	} else if len(table.Columns) > 0 {
		table.writeText(&d.text)
		table.writeHTML(&d.html)
	}
}

var oneLine = strings.NewReplacer("\n", "↵", "\t", "→")

// plainValue quotes the text NULL, which has no other way to differ from a NULL.
func plainValue(value *string) string {
	switch {
	case value == nil:
		return "NULL"
	case *value == "NULL":
		return "'NULL'"
	}
	return oneLine.Replace(printable(*value))
}

func (t *Table) writeText(out *strings.Builder) {
	var lines [][]string
	header := make(provenance.Row, len(t.Columns))
	for i := range header {
		header[i] = &t.Columns[i].Name
	}
	widths := make([]int, len(t.Columns))
	for _, row := range append([]provenance.Row{header}, t.Rows...) {
		line := make([]string, len(row))
		for i, value := range row {
			line[i] = plainValue(value)
			widths[i] = max(widths[i], runewidth.StringWidth(line[i]))
		}
		lines = append(lines, line)
	}
	labelWidth := 0
	for _, label := range t.Labels {
		labelWidth = max(labelWidth, runewidth.StringWidth(label))
	}
	rule := make([]string, len(widths))
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	write := func(label, separator string, line []string) {
		for i, column := range t.Columns {
			line[i] = pad(line[i], widths[i], column.Numeric)
		}
		if labelWidth > 0 {
			line = append([]string{pad(label, labelWidth, true)}, line...)
		}
		out.WriteString(strings.TrimRight(strings.Join(line, separator), " ") + "\n")
	}
	write("", " | ", lines[0])
	write(strings.Repeat("-", labelWidth), "-+-", rule)
	for i, line := range lines[1:] {
		write(t.label(i), " | ", line)
	}
}

func (t *Table) label(row int) string {
	if t.Labels == nil {
		return ""
	}
	return t.Labels[row]
}

func pad(text string, width int, right bool) string {
	if right {
		return runewidth.FillLeft(text, width)
	}
	return runewidth.FillRight(text, width)
}

func (t *Table) writeHTML(out *strings.Builder) {
	const fewRows = 10
	if t.scrolls && len(t.Rows) > fewRows {
		out.WriteString(scrollStyle + `<div style="overflow:auto;max-height:23.4em;display:inline-block;max-width:100%">`)
	} else {
		out.WriteString(`<div style="overflow:auto">`)
	}
	out.WriteString(`<table style="margin:2px 0;table-layout:auto;border-collapse:collapse"><thead><tr>`)
	if t.Labels != nil {
		out.WriteString("<th></th>")
	}
	for i, column := range t.Columns {
		out.WriteString(htmlHeading(column, t.roles[i]))
	}
	out.WriteString("</tr></thead><tbody>")
	for i, row := range t.Rows {
		if t.Marked[i] {
			out.WriteString(`<tr style="font-weight:bold;background-color:rgba(47,129,214,0.18)">`)
		} else {
			out.WriteString("<tr>")
		}
		if t.Labels != nil {
			fmt.Fprintf(out, `<th style="font-weight:normal;%s">%s</th>`, faint, button(t.commands[[2]int{i, labelColumn}], Escape(t.Labels[i])))
		}
		for j, value := range row {
			out.WriteString(htmlValue(t.Columns[j], value, t.Highlighted[[2]int{i, j}], t.commands[[2]int{i, j}]))
		}
		out.WriteString("</tr>")
	}
	out.WriteString("</tbody></table></div>")
}

// scrollStyle keeps the headings in sight, where a notebook is trusted.
const scrollStyle = `<style>.rowtrace thead{position:sticky;top:0;background:var(--jp-layout-color0,Canvas)}</style>`

func htmlHeading(column provenance.Column, role columnRole) string {
	style, name, below := alignment(column)+";white-space:nowrap", Escape(column.Name), shortType(column.Type)
	if role != unreadColumn {
		style, name = style+";border-bottom:2px solid "+accent, `<span style="color:`+accent+`">`+name+"</span>"
	}
	if role == keyColumn {
		below += " · key"
	}
	if below != "" {
		below = `<div style="font-weight:normal;font-size:0.85em;` + faint + `">` + Escape(below) + "</div>"
	}
	return `<th style="` + style + `">` + name + below + "</th>"
}

func alignment(column provenance.Column) string {
	if column.Numeric {
		return "text-align:right"
	}
	return "text-align:left"
}

func htmlValue(column provenance.Column, value *string, highlighted bool, command string) string {
	const longestUnwrapped = 40
	style, content := alignment(column), `<i style="opacity:0.5">NULL</i>`
	if value != nil {
		content = Escape(*value)
		if len(*value) > longestUnwrapped {
			style += ";white-space:pre-wrap;min-width:18em"
		} else if strings.ContainsAny(*value, " -\n\t") {
			style += ";white-space:pre"
		}
	}
	if highlighted {
		style += ";background-color:rgba(47,129,214,0.25)"
	}
	return `<td style="` + style + `">` + button(command, content) + "</td>"
}
