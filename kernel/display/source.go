package display

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/provenance"
)

// columnRole is what a source table's column is to the query. Greater roles are shown first.
type columnRole int

const (
	unreadColumn columnRole = iota
	readColumn
	keyColumn
)

// sourceExcerpt draws the key and the columns that the query reads first. The JSON keeps the table's own order.
func (b *Budget) sourceExcerpt(table provenance.Table, limit int64) (*Excerpt, error) {
	role := func(column int) columnRole {
		if slices.Contains(table.Key, column) {
			return keyColumn
		} else if slices.Contains(table.Read, column) {
			return readColumn
		}
		return unreadColumn
	}
	order := inOrder(len(table.Columns))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(role(b), role(a)) })
	excerpt, err := b.reordered(table.Columns, order, table.Rows, First(limit))
	if err != nil {
		return nil, err
	}
	excerpt.JSON.Count, excerpt.roles, excerpt.scrolls = table.Count, map[int]columnRole{}, true
	for at, column := range order {
		excerpt.roles[at] = role(column)
	}
	return excerpt, nil
}

var repeatNumber = regexp.MustCompile(`#\d+$`)

// sourceName is the table's own name, with the path that the query gave it unless that says the same: invoice (i).
func sourceName(table provenance.Table) string {
	name := table.Relation
	for token := range cell.Tokens(table.Relation) {
		if token.Text == "." {
			name = table.Relation[token.Start+1:]
		}
	}
	if path := repeatNumber.ReplaceAllString(table.Occurrence, ""); name == "" || path == name || strings.HasSuffix(path, "."+name) {
		return table.Occurrence
	}
	return name + " (" + table.Occurrence + ")"
}

// sourceCounts lets the reader see all that follows without scrolling.
func (d *Document) sourceCounts(tables []provenance.Table) {
	longest := 0
	for _, table := range tables {
		longest = max(longest, runewidth.StringWidth(sourceName(table)))
	}
	for _, table := range tables {
		name, count := sourceName(table), Count(table.Count, "row")
		d.Raw("  "+printable(name)+": "+count+"\n", fmt.Sprintf(`<div><b style="display:inline-block;min-width:%.1fem;color:%s">%s</b> %s</div>`,
			0.62*float64(min(longest, 50))+1, accent, Escape(name), count))
	}
	d.Raw("\n", `<div style="margin:8px 0"></div>`)
}

func (d *Document) sourceTable(table provenance.Table, excerpt *Excerpt, limit int64, strategy provenance.Strategy) {
	facts := []string{excerpt.Extent()}
	if table.View {
		facts = append(facts, strings.TrimSpace("view "+table.Relation))
	} else if table.Relation != "" {
		facts = append(facts, table.Relation)
	}
	d.Heading(sourceName(table), facts...)
	if table.Count > limit {
		excerpt.Omissions = append(excerpt.Omissions, "limit=all shows every row, and as=NAME keeps them as a frame")
	}
	if len(excerpt.Rows) > 0 {
		excerpt.Labels = nil // numbers here could be mistaken for the frame's
		d.Table(&excerpt.Table)
	}
	if len(excerpt.Omissions) > 0 {
		d.Caption(excerpt.Omissions...)
	}
	d.Folded("SQL", func() {
		d.Caption("strategy "+string(strategy), fmt.Sprintf("%s (naive: %d)", Count(table.Joins, "join"), table.NaiveJoins))
		d.Code(table.SQL)
	})
}
