package magics

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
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
		summary: "Makes a table from a CSV, TSV, JSON, xlsx, Parquet or Arrow file, which may be zipped.",
		details: "It works out the encoding, the delimiter, the header and each column's type from the whole file, and asks where that is ambiguous.\n" +
			"If any row is bad, nothing is loaded. A path with spaces goes in double quotes. A pattern such as month_*.csv makes one table.",
		words: "FILE", minWords: 1, maxWords: 1,
		options: []option{
			{name: "table", value: "NAME", help: "The table to make. Default: named after the file."},
			{name: "key", value: "COLUMN,...", help: "Declares a primary key."},
			{name: "line", value: "COLUMN", help: "Adds a column with each row's line in the file, so that provenance leads back to it."},
			{name: "file", value: "COLUMN", help: "Adds a column with each row's file."},
			{name: "replace", help: "Replaces the table if it exists."},
			{name: "append", help: "Adds to the table if it exists, matching columns by name."},
			{name: "text", value: "COLUMN,...|all", help: "Keeps these columns as text."},
			{name: "dates", choices: dateOrders, help: "The order in a date such as 01/02/2026."},
			{name: "decimal", choices: []string{"point", "comma"}, help: "The decimal mark in a number such as 1.234."},
			{name: "null", value: "TEXT", help: "The text that stands for NULL, in every column."},
			{name: "header", value: "LINE|none", help: "The line that names the columns."},
			{name: "skip", value: "LINE,FROM-TO,...|none", help: "Lines to leave out. none keeps comments, footers, empty rows and notes beside the table."},
			{name: "rownames", help: "The first column has no heading, as R writes it."},
			{name: "delimiter", value: "CHARACTER|tab|none", help: "What parts the values."},
			{name: "quote", choices: []string{"double", "single", "none"}, help: "The quotes around a value."},
			{name: "escape", choices: []string{"backslash", "none"}, help: `Whether \" is a quote and \n a line break.`},
			{name: "verbatim", help: `Keeps ="01234" and '=text as they are written.`},
			{name: "encoding", value: "NAME", help: "The file's encoding, such as windows-1250."},
			{name: "sheet", value: "NAME", help: "A workbook's sheet. Default: the first with a table."},
			{name: "formulas", choices: []string{"saved"}, help: "Takes what a workbook has saved for formulas that were never calculated."},
			{name: "part", value: "NAME", help: "The file in a zip archive, or the key in a JSON object, that holds the rows."},
			{name: "unpack", value: "GIGABYTES", help: "Lets an archive unpack to this size."},
		},
		examples: []string{"%load sales.csv key=id line=line", `%load "Umsatz 2026.xlsx" table=sales sheet=Januar replace`, "%load month_*.csv file=file line=line"},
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
		Path: filePath(args.word()), Table: args.typed["table"], Line: args.given["line"], File: args.given["file"],
		Key: splitList(args.given["key"]), Text: splitList(args.given["text"]),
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
	request.Layout, err = parseLayout(args)
	return request, err
}

func parseLayout(args arguments) (layout records.Options, err error) {
	layout = records.Options{
		Encoding: args.given["encoding"], Sheet: args.given["sheet"], Part: args.given["part"], HeaderLine: records.NoHeader,
		Quote:    map[string]byte{"double": '"', "single": '\'', "none": records.None}[args.given["quote"]],
		Escape:   map[string]records.Escape{"backslash": records.Backslashes, "none": records.NoEscapes}[args.given["escape"]],
		RowNames: args.has("rownames"), Verbatim: args.has("verbatim"), SavedFormulas: args.has("formulas"),
	}
	switch delimiter := strings.NewReplacer("tab", "\t", `\t`, "\t").Replace(args.given["delimiter"]); {
	case delimiter == "none":
		layout.Delimiter = records.None
	case len(delimiter) == 1 && delimiter != `"`:
		layout.Delimiter = delimiter[0]
	case delimiter != "":
		return layout, usage.Errorf(`delimiter= takes tab, none or one ASCII character, as in delimiter=";".`)
	}
	for _, item := range splitList(args.given["skip"]) {
		if item == "none" {
			layout.KeepAll = true
			continue
		}
		first, last, isRange := strings.Cut(item, "-")
		if !isRange {
			last = first
		}
		from, errFrom := strconv.ParseInt(first, 10, 64)
		to, errTo := strconv.ParseInt(cmp.Or(last, strconv.Itoa(math.MaxInt)), 10, 64)
		if errFrom != nil || errTo != nil || from < 1 || to < from {
			return layout, usage.Errorf("skip= takes lines and ranges, as in skip=2,7-9,40-, or none. It does not take %s.", usage.Shorten(item))
		}
		layout.Skip = append(layout.Skip, records.Lines{From: from, To: to})
	}
	gigabytes, err := args.number("unpack", 1, 0)
	if layout.Unpack = min(gigabytes, 1<<30) << 30; err == nil && args.given["header"] != "none" {
		layout.HeaderLine, err = args.number("header", 1, 0)
	}
	return layout, err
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
