package magics

import (
	"cmp"
	"context"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

func init() {
	register(&magic{
		name:    "%show",
		summary: "Shows rows of a frame, without running its query again.",
		details: "With no rows=, it shows the first rows, or the first that meet where=. With order=, they are the first in that order.",
		words:   "[FRAME]", maxWords: 1,
		options: []option{rowsOption, whereOption, frameOption,
			{name: "order", value: `"ORDER"`, help: "Sorts the rows, as ORDER BY does. They keep their numbers."}},
		examples: []string{"%show", "%show rows=[-5:]", `%show where="tot_qty > 300"`, `%show order="tot_qty DESC"`},
		run:      runShow,
	})
}

func runShow(ctx context.Context, cell *kernel.Cell, args arguments) error {
	if args.word() != "" && args.has("frame") {
		return usage.Errorf("%%show takes one frame, but got %s and frame=%s.", usage.Shorten(args.word()), usage.Shorten(args.typed["frame"]))
	}
	frame, err := cell.Frames.Find(cmp.Or(args.word(), args.typed["frame"]))
	if err != nil {
		return err
	}
	selected, err := selectRows(ctx, cell, frame, args)
	if err != nil {
		return err
	}
	shown := selected
	if !args.has("rows") {
		shown = display.Head(selected, cell.Settings.DisplayRows)
	}
	if args.has("order") {
		session, err := cell.Database.Session(ctx)
		if err != nil {
			return err
		}
		if shown, err = session.Sort(ctx, frame, selected, args.given["order"], display.Total(shown)); err != nil {
			return err
		}
	}
	document, err := display.Frame(frame, shown, cell.Settings)
	if err != nil {
		return err
	}
	if args.has("where") {
		document.Caption("the condition holds for " + display.Count(display.Total(selected), "row"))
	}
	cell.Show(document)
	return nil
}
