package tpch

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

// A file holds a TPC-H query with the specification's validation parameters, and then parts, each under a heading:
//
//	-- table OCCURRENCE   that table's provenance; with no SQL, it is known to be empty
//	-- define NAME        text that later parts include as {NAME}
//	-- keyed              the result holds a key that bounds the size of the provenance
//
// Any other {NAME} is the selected row's value in that column.
//
//go:embed queries/*.sql
var files embed.FS

var placeholder = regexp.MustCompile(`\{\w+\}`)

// Query is a query, and the provenance queries that an expert would write for a row of its result.
type Query struct {
	Name, SQL string
	Keyed     bool
	Tables    []Table
}

// Table is the provenance query of one occurrence. It has no SQL where no row can contribute.
type Table struct{ Occurrence, template string }

// Queries returns the 22 queries and two-step Q18.
func Queries() (queries []Query, err error) {
	names, err := fs.Glob(files, "queries/*.sql")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		text, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		query, err := parse(strings.TrimSuffix(path.Base(name), ".sql"), string(text))
		if err != nil {
			return nil, err
		}
		queries = append(queries, query)
	}
	return queries, nil
}

func parse(name, text string) (Query, error) {
	parts := strings.Split(text, "\n-- ")
	query, defined := Query{Name: name, SQL: strings.TrimSpace(parts[0])}, map[string]string{}
	for _, part := range parts[1:] {
		heading, body, _ := strings.Cut(part, "\n")
		body = substitute(strings.TrimSpace(body), defined)
		switch kind, subject, _ := strings.Cut(heading, " "); kind {
		case "keyed":
			query.Keyed = true
		case "define":
			defined[subject] = body
		case "table":
			query.Tables = append(query.Tables, Table{subject, body})
		default:
			return query, fmt.Errorf("%s has the unknown heading %q", name, heading)
		}
	}
	return query, nil
}

// SQL is the query for a selected row, whose values become constants.
func (t Table) SQL(row map[string]*string) string {
	constants := map[string]string{}
	for column, value := range row {
		if constants[column] = "NULL"; value != nil {
			constants[column] = sqlname.Literal(*value)
		}
	}
	return substitute(t.template, constants)
}

func substitute(text string, values map[string]string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		if value, found := values[strings.Trim(name, "{}")]; found {
			return value
		}
		return name
	})
}
