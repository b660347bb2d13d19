package derivation

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Row is a stored row: a variable of the polynomials.
type Row struct {
	// Source is an occurrence of the table that the row is named after.
	Source *rule.Source
	// Name and Index, its place in Graph.Rows, are set by Graph.Name.
	Name  string
	Index int

	node     Node
	id       string
	readings []reading
	key      []*string
}

// reading is a row's values in the readable columns of one table.
type reading struct {
	source *rule.Source
	values []*string
}

func sameTable(a, b *rule.Source) bool {
	return a.Table.Name == b.Table.Name && a.Table.Schema == b.Table.Schema
}

// Values returns the row as an occurrence's table shows it, or nil if it was not read from that table.
func (r *Row) Values(source *rule.Source) []*string {
	for _, reading := range r.readings {
		if sameTable(reading.source, source) {
			return reading.values
		}
	}
	return nil
}

// NamedBy returns the columns whose values name a table's rows: its key, or else all.
func NamedBy(source *rule.Source) []*rule.Column {
	if key := source.Key(); key != nil {
		return key
	}
	return source.Readable()
}

// ColumnName is a table's own name for a column, which an alias may have renamed.
func ColumnName(c *rule.Column) string {
	if names := c.Source.Table.Columns; c.Index < len(names) {
		return names[c.Index]
	}
	return c.Name
}

// TableName is a table's name, with its schema if another of the tables has that name too.
func TableName(source *rule.Source, tables []*rule.Source) string {
	name := sqltext.Step(source.Table.Name)
	if source.Table.Schema != "" && slices.ContainsFunc(tables, func(other *rule.Source) bool {
		return other.Table.Name == source.Table.Name && !sameTable(other, source)
	}) {
		return sqltext.Step(source.Table.Schema) + "." + name
	}
	return name
}

// Name sorts the rows by table, in the given order, and by key. It names them as in orders(o1),
// and numbers rows that are equal: sale(10,east)#2.
func (g *Graph) Name(tables []*rule.Source) {
	for position, source := range slices.Backward(tables) {
		readable, columns := source.Readable(), NamedBy(source)
		if slices.IndexFunc(tables, func(other *rule.Source) bool { return sameTable(other, source) }) < position {
			continue
		}
		table := TableName(source, tables)
		for _, row := range g.Rows {
			if values := row.Values(source); values != nil {
				row.Source, row.Index, row.key = source, position, make([]*string, len(columns))
				for i, c := range columns {
					row.key[i] = values[slices.Index(readable, c)]
				}
				row.Name = table + Spell(row.key)
			}
		}
	}
	slices.SortFunc(g.Rows, func(a, b *Row) int {
		if order := cmp.Compare(a.Index, b.Index); order != 0 {
			return order
		}
		if order := slices.CompareFunc(a.key, b.key, CompareValues); order != 0 {
			return order
		}
		return CompareIDs(a.id, b.id)
	})
	times, numbered := map[string]int{}, map[string]int{}
	for _, row := range g.Rows {
		times[row.Name]++
	}
	for i, row := range g.Rows {
		if row.Index = i; times[row.Name] > 1 {
			numbered[row.Name]++
			row.Name += "#" + strconv.Itoa(numbered[row.Name])
		}
	}
}

// CompareIDs is the order in which equal rows are numbered.
func CompareIDs(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

// CompareValues puts NULL first, then numbers by value, then other text, in which l2 comes before l10.
func CompareValues(a, b *string) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return -1
	case b == nil:
		return 1
	}
	stemA, numberA := splitNumber(*a)
	stemB, numberB := splitNumber(*b)
	return cmp.Or(cmp.Compare(stemA, stemB), cmp.Compare(numberA, numberB), cmp.Compare(*a, *b))
}

func splitNumber(text string) (stem string, number float64) {
	if stem = strings.TrimRight(text, "0123456789."); stem == "-" {
		stem = ""
	}
	if stem != text {
		number, _ = strconv.ParseFloat(text[len(stem):], 64) // what is no number counts as 0
	}
	return stem, number
}

// Spell writes the part of a row's name that follows its table.
func Spell(values []*string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		switch {
		case value == nil:
			texts[i] = "NULL"
		case *value == "" || *value == "NULL" || strings.ContainsAny(*value, `,()[]"`+" \t\r\n\u00a0"):
			texts[i] = `"` + strings.ReplaceAll(*value, `"`, `""`) + `"`
		default:
			texts[i] = *value
		}
	}
	return "(" + strings.Join(texts, ",") + ")"
}

// Name is a row's name, taken apart.
type Name struct {
	Text, Table string
	Values      []*string
	// Duplicate is the number after #, or 0.
	Duplicate int
}

const quoted = `"(?:[^"]|"")*"`

var (
	namePattern  = regexp.MustCompile(`^[\s,]*(((?:` + quoted + `|[^"(),])+)\(((?:` + quoted + `|[^"()])*)\)(?:#([1-9]\d{0,8}))?)[\s,]*`)
	valuePattern = regexp.MustCompile(`((?:` + quoted + `|[^",])*),`)
)

// ParseNames reads names that commas or spaces separate, and reports whether that is all that the text holds.
func ParseNames(text string) (names []Name, ok bool) {
	for text != "" {
		match := namePattern.FindStringSubmatch(text)
		if match == nil {
			return nil, false
		}
		name := Name{Text: match[1], Table: strings.TrimSpace(match[2])}
		name.Duplicate, _ = strconv.Atoi(match[4]) // 0 if there is none
		for _, value := range valuePattern.FindAllStringSubmatch(match[3]+",", -1) {
			name.Values = append(name.Values, parseValue(strings.TrimSpace(value[1])))
		}
		names, text = append(names, name), text[len(match[0]):]
	}
	return names, names != nil
}

func parseValue(text string) *string {
	switch {
	case text == "NULL":
		return nil
	case len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"':
		return new(strings.ReplaceAll(text[1:len(text)-1], `""`, `"`))
	}
	return &text
}
