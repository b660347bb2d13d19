package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// comparingOptions are those that %diff and %impact share.
var comparingOptions = []option{
	{name: "key", value: "COLUMN,...", help: "The columns that pair a row with its other version. Default: a key of the query, such as its group key."},
	{name: "limit", value: "N|all", help: "Changes to show, up to 50,000; they are always counted in full. Default: the setting display_rows."},
}

func init() {
	register(&magic{
		name:    "%diff",
		summary: "Shows how a frame differs from what its query gives now, or from another frame.",
		details: "With one frame, the query runs again, and the source rows that were inserted or updated since are named. The frame stays as it was.\n" +
			"With two, their kept rows are compared. The order of rows does not count, and duplicates do.",
		words: "[FRAME [OTHER]]", maxWords: 2,
		options:  append([]option{frameOption}, comparingOptions...),
		examples: []string{"%diff", "%diff report", "%diff before after key=month"},
		run:      runDiff,
	})
}

func runDiff(ctx context.Context, cell *kernel.Cell, args arguments) error {
	names := args.words
	if args.has("frame") || len(names) == 0 {
		names = append([]string{args.typed["frame"]}, names...)
	}
	if len(names) > 2 {
		return usage.Errorf("%%diff compares two frames, but frame= makes a third.")
	}
	comparing, err := parseComparing(cell, args)
	if err != nil {
		return err
	}
	request := provenance.Diff{Comparing: comparing}
	if request.Frame, err = cell.Frames.Find(names[0]); err != nil {
		return err
	}
	title := "Changes since " + request.Frame.Name
	if len(names) == 2 {
		if request.Other, err = cell.Frames.Find(names[1]); err != nil {
			return err
		}
		title = "Changes from " + request.Frame.Name + " to " + request.Other.Name
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	changes, err := session.Diff(ctx, request)
	if err != nil {
		return err
	}
	return showChanges(cell, title, request.Frame, changes)
}

// mostChanges bounds the changes that are listed, and so held in memory.
const mostChanges = 50_000

// parseComparing reads comparingOptions. It leaves the frame to the caller.
func parseComparing(cell *kernel.Cell, args arguments) (comparing provenance.Comparing, err error) {
	comparing = provenance.Comparing{Key: splitList(args.typed["key"]), Limit: mostChanges, NewStore: func() provenance.Store { return cell.Frames.NewStore() }}
	if key := args.given["key"]; key != args.typed["key"] && strings.Contains(key, ",") {
		comparing.Key = splitList(key)
	}
	if !strings.EqualFold(args.given["limit"], "all") {
		comparing.Limit, err = args.number("limit", 0, cell.Settings.DisplayRows)
	}
	comparing.Limit = min(comparing.Limit, mostChanges)
	return comparing, err
}

func showChanges(cell *kernel.Cell, title string, frame *provenance.Frame, changes *provenance.Changes) error {
	document, err := display.Changes(title, frame, changes, cell.Settings)
	if err == nil {
		cell.Show(document)
	}
	return err
}
