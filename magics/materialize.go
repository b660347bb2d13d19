package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%materialize",
		summary: "Stores a result with a few keys of its tables (RK), so that later questions are look-ups.",
		details: "A cost model weighs the rows that each key adds against the joins that it saves. RK is a temporary table unless into= names one. Under model=planner, or where the server cannot hold a table, the kernel keeps it. A second %materialize replaces the first.",
		options: []option{
			frameOption,
			{name: "keys", value: "auto|all|none|[TABLE, ...]", help: "Whose keys to add. Default: auto, the model's choice."},
			{name: "mode", choices: []string{"hybrid", "eager"}, help: "hybrid, the default, stores RK. eager stores PView, with a row for every derivation."},
			{name: "model", choices: []string{"paper", "planner"}, help: "paper, the default, counts rows and joins. planner estimates time."},
			{name: "lookups", value: "N", help: "The questions that model=planner expects. Default: 10."},
			{name: "max_rows", value: "N", help: "The most rows to store. Default: " + display.Number(provenance.DefaultMaxRows) + "."},
			{name: "into", value: "TABLE", help: "Keeps it as a new table. An existing one is never replaced."},
			{name: "dry_run", help: "Weighs the keys and builds nothing."},
			{name: "drop", help: "Frees what was stored for the frame."},
		},
		examples: []string{"%materialize", "%materialize model=planner lookups=100 dry_run", "%materialize keys=[q18_tmp.lineitem]", "%materialize drop"},
		run:      runMaterialize,
	})
}

func runMaterialize(ctx context.Context, cell *kernel.Cell, args arguments) error {
	frame, err := findFrame(cell, args)
	if err != nil {
		return err
	}
	if args.has("drop") {
		return dropMaterialization(ctx, cell, frame, args)
	}
	request, err := parseMaterialize(frame, args)
	if err != nil {
		return err
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	request.Progress = cell.Progress.Stage
	built, err := session.Materialize(ctx, request)
	if err != nil {
		return err
	}
	document, err := display.Materialization(request, built, cell.Settings)
	if err != nil {
		return err
	}
	cell.Show(document)
	return nil
}

func parseMaterialize(frame *provenance.Frame, args arguments) (provenance.Materialize, error) {
	const previewRows = 10
	request := provenance.Materialize{
		Frame: frame, Eager: args.given["mode"] == "eager", Model: provenance.Model(args.given["model"]),
		Into: args.typed["into"], DryRun: args.has("dry_run"), Preview: previewRows,
	}
	switch keys := args.typed["keys"]; strings.ToLower(keys) {
	case "", "auto":
	case "all":
		request.AllKeys = true
	case "none":
		request.Keys = []string{}
	default:
		request.Keys = splitList(keys)
	}
	if request.Eager && request.Keys != nil {
		return request, usage.Errorf("mode=eager stores every table's rows, so there are no keys to choose. Leave out keys= or mode=.")
	}
	lookups, err := args.number("lookups", 1, 0)
	if err != nil {
		return request, err
	}
	request.Lookups = int(lookups)
	request.MaxRows, err = args.number("max_rows", 1, 0)
	return request, err
}

func dropMaterialization(ctx context.Context, cell *kernel.Cell, frame *provenance.Frame, args arguments) error {
	for name := range args.given {
		if name != "drop" && name != "frame" {
			return usage.Errorf("drop goes with frame= alone, not with %s.", name)
		}
	}
	had, err := cell.Release(ctx, frame)
	switch {
	case err != nil:
		return err
	case had:
		cell.Print("Dropped the materialization of " + frame.Name + ".")
	default:
		cell.Print(frame.Name + " has no materialization.")
	}
	return nil
}
