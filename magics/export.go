package magics

import (
	"context"
	"fmt"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/magics/internal/export"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%export",
		summary: "Writes a whole frame to a CSV, TSV, JSON, xlsx, Parquet or Arrow file.",
		details: "The file's name gives the format: .csv, .tsv, .json, .jsonl, .xlsx, .parquet or .arrow, and .gz after any of them.\n" +
			"To export a provenance, keep it as a frame with as= first.",
		words: "FILE", minWords: 1, maxWords: 1,
		options: []option{
			frameOption,
			{name: "replace", help: "Overwrites the file if it exists."},
			{name: "verbatim", help: "In CSV and TSV, puts no ' before text that a spreadsheet would take for a formula."},
		},
		examples: []string{"%export totals.csv", "%provenance sales rows=[0] as=sources\n%export sources.xlsx frame=sources"},
		run:      runExport,
	})
}

// frameSetting falls back on the session's, since only a query's frame knows its own.
func frameSetting(cell *kernel.Cell, frame *provenance.Frame, name string) string {
	if conn := cell.Database.Open(); conn != nil && frame.Setting(name) == "" {
		return conn.ParameterStatus(name)
	}
	return frame.Setting(name)
}

func runExport(ctx context.Context, cell *kernel.Cell, args arguments) error {
	frame, err := findFrame(cell, args)
	if err != nil {
		return err
	}
	path := filePath(args.word())
	notes, err := export.Run(ctx, export.Request{
		Path: path, Frame: frame, Replace: args.has("replace"), Verbatim: args.has("verbatim"), Progress: cell.Progress.Rows,
		Style: pgtext.NewStyle(frameSetting(cell, frame, "DateStyle"), frameSetting(cell, frame, "IntervalStyle"), frameSetting(cell, frame, "TimeZone")),
	})
	if err != nil {
		return err
	}
	var document display.Document
	document.Paragraph(fmt.Sprintf("Wrote %s of %s to %s.", display.Count(frame.Rows.Len(), "row"), frame.Name, path))
	document.Notes(notes...)
	cell.Show(&document)
	return nil
}
