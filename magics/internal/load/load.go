// Package load makes a table from a file. It reads the file twice, first to choose types from every
// row and then to stream it through COPY, so that its memory does not grow with the file.
package load

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// Mode says what to do with a table that exists.
type Mode int

// The modes. Replace and Append create the table if there is none.
const (
	Create Mode = iota
	Replace
	Append
)

// Request describes one load.
type Request struct {
	// Path may be a pattern such as month_*.csv.
	Path string
	// Table is a name as typed in SQL. If empty, it is made from the file's name.
	Table string
	Mode  Mode
	// Key names the columns of the primary key, and Text those to keep as text ("all" for every one).
	Key, Text []string
	// Line and File, if not empty, name added columns for each row's line and file.
	Line, File string
	Layout     records.Options
	Values     infer.Options
	// Progress, if not nil, is called every few thousand rows, perhaps from another goroutine.
	Progress func(stage string, rows int64, done float64)
}

// Column is one loaded column.
type Column struct {
	Name, Type string
	Heading    string // in the file
	Key        bool

	values *infer.Column // nil for the line and the file
	index  int           // among the columns of all the files, or lineIndex or fileIndex
}

const (
	lineIndex = -1
	fileIndex = -2
)

// Result describes what was loaded.
type Result struct {
	Table   string
	Mode    Mode // what was done: Create if there was no such table
	Rows    int64
	Columns []Column
	Notes   []string
}

type loader struct {
	Request
	conn     *pgconn.PgConn
	sources  []*source
	headings []string // of all the files
	target   *target
	columns  []Column
	notes    []string
}

// Run loads a file. The caller provides the transaction that makes it whole or nothing.
func Run(ctx context.Context, conn *pgconn.PgConn, request Request) (*Result, error) {
	l := &loader{Request: request, conn: conn}
	defer l.closeSources()
	if err := l.openSources(ctx); err != nil {
		return nil, err
	}
	return l.run(ctx)
}

func (l *loader) run(ctx context.Context) (_ *Result, err error) {
	if l.target, err = findTarget(ctx, l.conn, l.Table, l.stem()); err != nil {
		return nil, err
	}
	switch {
	case !l.target.exists:
		l.Mode = Create
	case l.Mode == Create:
		return nil, usage.Errorf("%s already exists. Add replace or append, or choose another name with table=.", l.target.shown)
	}
	notes, err := l.plan(ctx)
	if err != nil {
		return nil, err
	}
	if l.Mode != Append {
		if err := l.exec(ctx, l.definition()); err != nil {
			return nil, err
		}
	}
	rows, err := l.copy(ctx)
	if err != nil {
		return nil, err
	}
	// Without statistics the first queries, and the costs of %materialize, would be planned blind.
	if l.Mode != Append {
		err = l.exec(ctx, "ANALYZE "+l.target.sql)
	}
	return &Result{l.target.shown, l.Mode, rows, l.columns, slices.Concat(l.sourceNotes(), notes, l.notes)}, err
}

func (l *loader) exec(ctx context.Context, sql string) error { return l.conn.Exec(ctx, sql).Close() }

// definition declares the key before the rows arrive, so that the server says which row breaks it.
func (l *loader) definition() string {
	var parts, key []string
	for _, column := range l.columns {
		parts = append(parts, sqlname.Quote(column.Name)+" "+column.Type)
	}
	for _, name := range l.Key {
		key = append(key, sqlname.Quote(name))
	}
	if len(key) > 0 {
		parts = append(parts, "PRIMARY KEY ("+strings.Join(key, ", ")+")")
	}
	create := fmt.Sprintf("CREATE TABLE %s (%s)", l.target.sql, strings.Join(parts, ", "))
	if l.Mode == Replace {
		return "DROP TABLE " + l.target.sql + "; " + create
	}
	return create
}
