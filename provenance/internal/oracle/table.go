package oracle

import (
	"fmt"
	"slices"
	"strings"
)

// Table is a base table and its rows.
type Table struct {
	Name    string
	Columns []Column
	// Key is unique in Rows, where it holds no NULL, and is declared as KeyKind says.
	Key     []string
	KeyKind KeyKind
	// Partitioned spreads the rows over two partitions by the first column.
	Partitioned bool
	Rows        [][]Value
	// Inherited holds the rows of a child table, which the key does not cover.
	Inherited [][]Value
}

// Column is a column of a Table.
type Column struct {
	Name    string
	SQLType string
	Type    Type
	NotNull bool
}

// KeyKind is a way to declare uniqueness. Only some of them make a key.
type KeyKind int

// The kinds of key.
const (
	NoKey KeyKind = iota
	PrimaryKey
	Unique
	DeferredUnique
	PartialIndex // covers only the rows whose first key column is above 1
)

// AllRows returns the rows that a query of the table reads.
func (t *Table) AllRows() [][]Value { return slices.Concat(t.Rows, t.Inherited) }

// SQL returns the statements that make and fill the table.
func (t *Table) SQL() string {
	key := strings.Join(t.Key, ", ")
	body := join(t.Columns, ", ", func(c Column) string {
		return c.Name + " " + c.SQLType + when(c.NotNull, " NOT NULL")
	})
	switch t.KeyKind {
	case PrimaryKey:
		body += ", PRIMARY KEY (" + key + ")"
	case Unique:
		body += ", UNIQUE (" + key + ")"
	case DeferredUnique:
		body += ", UNIQUE (" + key + ") DEFERRABLE INITIALLY DEFERRED"
	}
	sql := fmt.Sprintf("CREATE TABLE %s (%s)%s;\n", t.Name, body, when(t.Partitioned, " PARTITION BY HASH ("+t.Columns[0].Name+")"))
	if t.Partitioned {
		for part := range 2 {
			sql += fmt.Sprintf("CREATE TABLE %[1]s_%[2]d PARTITION OF %[1]s FOR VALUES WITH (MODULUS 2, REMAINDER %[2]d);\n", t.Name, part)
		}
	}
	if t.KeyKind == PartialIndex {
		sql += fmt.Sprintf("CREATE UNIQUE INDEX ON %s (%s) WHERE %s > 1;\n", t.Name, key, t.Key[0])
	}
	sql += InsertSQL(t.Name, t.Rows)
	if len(t.Inherited) > 0 {
		sql += fmt.Sprintf("CREATE TABLE %[1]s_child () INHERITS (%[1]s);\n", t.Name) + InsertSQL(t.Name+"_child", t.Inherited)
	}
	return sql
}

// InsertSQL returns the statement that adds rows to a table, or nothing if there are none.
func InsertSQL(table string, rows [][]Value) string {
	values := join(rows, ", ", func(row []Value) string {
		return "(" + join(row, ", ", func(v Value) string {
			if v.IsNull {
				return "NULL"
			}
			return v.SQL()
		}) + ")"
	})
	return when(len(rows) > 0, "INSERT INTO "+table+" VALUES "+values+";\n")
}

// SetupSQL returns the statements that make a case's tables and views.
func (c *Case) SetupSQL() string {
	return join(c.Tables, "", (*Table).SQL) + join(c.Views, "", func(view *Definition) string {
		return "CREATE VIEW " + view.Name + " AS " + view.Query.SQL() + ";\n"
	})
}
