package magics

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/load"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// dateOrders is in the order of infer's constants.
var dateOrders = []string{"dmy", "mdy", "ymd"}

func init() {
	register(&magic{
		name:    "%load",
		summary: "Makes a table from a CSV, TSV, JSON Lines, xlsx, Parquet or Arrow file, which may be gzipped.",
		details: "It works out the encoding, the delimiter, the header and each column's type from the whole file, and asks where that is ambiguous.\n" +
			"If any row is bad, nothing is loaded. A path with spaces goes in double quotes.",
		words: "FILE", minWords: 1, maxWords: 1,
		options: []option{
			{name: "table", value: "NAME", help: "The table to make. Default: named after the file."},
			{name: "key", value: "COLUMN,...", help: "Declares a primary key."},
			{name: "line", value: "COLUMN", help: "Adds a column with each row's line in the file, so that provenance leads back to it."},
			{name: "replace", help: "Replaces the table if it exists."},
			{name: "append", help: "Adds to the table if it exists, matching columns by name."},
			{name: "text", value: "COLUMN,...|all", help: "Keeps these columns as text."},
			{name: "dates", choices: dateOrders, help: "The order in a date such as 01/02/2026."},
			{name: "decimal", choices: []string{"point", "comma"}, help: "The decimal mark in a number such as 1.234."},
			{name: "null", value: "TEXT", help: "The text that stands for NULL, in every column."},
			{name: "header", value: "LINE|none", help: "The line that names the columns."},
			{name: "delimiter", value: "CHARACTER|tab", help: "What parts the values."},
			{name: "encoding", value: "NAME", help: "The file's encoding, such as windows-1250."},
			{name: "sheet", value: "NAME", help: "A workbook's sheet. Default: the first."},
		},
		examples: []string{"%load sales.csv key=id line=line", `%load "Umsatz 2026.xlsx" table=sales sheet=Januar replace`},
		run:      runLoad,
	})
}

// filePath reads a path as typed in a magic. Relative ones start at the notebook's folder, where Jupyter starts the kernel.
func filePath(typed string) string {
	path := unquote(typed)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return filepath.Join(home, path[2:])
	}
	return path
}

func parseLoad(args arguments) (request load.Request, err error) {
	request = load.Request{
		Path: filePath(args.word()), Table: args.typed["table"], Line: args.given["line"],
		Key: splitList(args.given["key"]), Text: splitList(args.given["text"]),
		Layout: records.Options{Encoding: args.given["encoding"], Sheet: args.given["sheet"], HeaderLine: records.NoHeader},
		Values: infer.Options{
			Order:   infer.Order(slices.Index(dateOrders, args.given["dates"]) + 1),
			Decimal: map[string]byte{"point": '.', "comma": ','}[args.given["decimal"]],
		},
	}
	switch {
	case args.has("replace") && args.has("append"):
		return request, usage.Errorf("Give replace or append, not both.")
	case args.has("replace"):
		request.Mode = load.Replace
	case args.has("append"):
		request.Mode = load.Append
	}
	if args.has("null") {
		request.Values.Null = new(args.given["null"])
	}
	if delimiter := strings.NewReplacer("tab", "\t", `\t`, "\t").Replace(args.given["delimiter"]); len(delimiter) == 1 && delimiter != `"` {
		request.Layout.Delimiter = delimiter[0]
	} else if delimiter != "" {
		return request, usage.Errorf(`delimiter= takes tab or one ASCII character, as in delimiter=";".`)
	}
	if args.given["header"] != "none" {
		request.Layout.HeaderLine, err = args.number("header", 1, 0)
	}
	return request, err
}

func runLoad(ctx context.Context, cell *kernel.Cell, args arguments) error {
	request, err := parseLoad(args)
	if err != nil {
		return err
	}
	progress := cell.Progress
	request.Progress = func(stage string, rows int64, done float64) {
		progress.Stage(fmt.Sprintf("%s, %.0f%%", stage, done*100))
		progress.Rows(rows)
	}
	var result *load.Result
	var start time.Time
	err = cell.Database.Atomically(ctx, func(conn *pgconn.PgConn) error {
		start = time.Now() // after the embedded server has started
		result, err = load.Run(ctx, conn, request)
		return err
	})
	if err == nil {
		cell.Show(describeLoad(result, request.Path, time.Since(start)))
	}
	return err
}

type loadJSON struct {
	Kind    string               `json:"kind"`
	Table   string               `json:"table"`
	Columns []display.ColumnJSON `json:"columns"`
	Count   int64                `json:"row_count"`
	Notes   []string             `json:"notes"`
}

func describeLoad(result *load.Result, path string, elapsed time.Duration) *display.Document {
	data := loadJSON{Kind: "load", Table: result.Table, Count: result.Rows, Notes: append([]string{}, result.Notes...)}
	table := display.NewTable("column", "type", "in the file")
	for _, column := range result.Columns {
		data.Columns = append(data.Columns, display.ColumnJSON{Name: column.Name, Type: column.Type})
		if column.Key {
			column.Type += ", key"
		}
		table.Add(column.Name, column.Type, usage.Shorten(column.Heading))
	}
	document := &display.Document{Data: data}
	verb := map[load.Mode]string{load.Create: "Created", load.Replace: "Replaced", load.Append: "Appended to"}[result.Mode]
	document.Title(verb+" "+result.Table, display.Count(result.Rows, "row")+" from "+filepath.Base(path), display.Duration(elapsed))
	document.Table(table)
	document.Notes(result.Notes...)
	return document
}
