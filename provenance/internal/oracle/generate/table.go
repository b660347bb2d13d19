package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// table makes a table whose values come from so few that duplicates, ties and matches are common.
func (g *generator) table(name string) *oracle.Table {
	t := &oracle.Table{Name: name, Columns: []oracle.Column{
		{Name: "id", SQLType: pick(g, "int", "int", "bigint")},
		{Name: "a", SQLType: pick(g, "int", "int", "bigint", "numeric")},
		{Name: "n", SQLType: pick(g, "numeric", "numeric", "int")},
		{Name: "s", SQLType: pick(g, "text", "text", "varchar(9)"), Type: oracle.Text},
	}}
	t.KeyKind = pick(g, oracle.PrimaryKey, oracle.PrimaryKey, oracle.PrimaryKey, oracle.PrimaryKey, oracle.PrimaryKey,
		oracle.NoKey, oracle.NoKey, oracle.Unique, oracle.Unique, pick(g, oracle.DeferredUnique, oracle.PartialIndex))
	if t.KeyKind != oracle.NoKey {
		t.Key = pick(g, []string{"id"}, []string{"id"}, []string{"id"}, []string{"id", "a"}, []string{"a", "s"}, []string{"n"})
	}
	for i, column := range t.Columns {
		t.Columns[i].NotNull = g.chance(15) || slices.Contains(t.Key, column.Name) && (t.KeyKind == oracle.PrimaryKey || g.chance(35))
	}
	if g.chance(5) {
		return t
	}
	t.Rows = g.rows(t, g.between(3, 8))
	switch {
	case g.chance(6):
		t.Inherited = g.rows(t, 2)
	case g.chance(8) && (t.Key == nil || t.Key[0] == "id"):
		t.Partitioned = true
	}
	return t
}

func (g *generator) rows(t *oracle.Table, count int) [][]oracle.Value {
	var rows [][]oracle.Value
	for range count {
		row := Row(g.random, t)
		if len(rows) > 0 && g.chance(20) {
			row = slices.Clone(pick(g, rows...))
		}
		for try := 0; try < 3 && breaksKey(t, rows, row); try++ {
			row = Row(g.random, t)
		}
		if !breaksKey(t, rows, row) {
			rows = append(rows, row)
		}
	}
	return rows
}

func breaksKey(t *oracle.Table, rows [][]oracle.Value, row []oracle.Value) bool {
	return t.Key != nil && slices.ContainsFunc(rows, func(other []oracle.Value) bool {
		for i, column := range t.Columns {
			if !slices.Contains(t.Key, column.Name) {
				continue
			}
			outsideIndex := t.KeyKind == oracle.PartialIndex && column.Name == t.Key[0] && row[i].Canonical() == "1"
			if outsideIndex || row[i].IsNull || row[i].Canonical() != other[i].Canonical() {
				return false
			}
		}
		return true
	})
}

// Row makes a row for a table, without regard to its key.
func Row(random *rand.Rand, t *oracle.Table) []oracle.Value {
	g := &generator{random: random}
	row := make([]oracle.Value, len(t.Columns))
	for i, column := range t.Columns {
		switch {
		case !column.NotNull && g.chance(20):
			row[i] = oracle.Null(column.Type)
		case column.Type == oracle.Text:
			row[i] = g.text()
		case column.SQLType == "numeric":
			row[i] = g.decimal()
		case column.Name == "id":
			row[i] = oracle.Int(g.between(1, 5))
		default:
			row[i] = oracle.Int(g.between(1, 3))
		}
	}
	return row
}

func (g *generator) decimal() oracle.Value {
	return oracle.Decimal(pick(g, "1", "1.0", "1.00", "2", "2.0", "1.5", "1.50", "3"))
}

// text picks among strings that sort alike in every collation, also when joined.
func (g *generator) text() oracle.Value {
	return oracle.String(pick(g, "a", "a", "a", "b", "b", "b", "c", "", "it's", `x\y`))
}
