package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

func init() {
	register(&magic{
		name:     "%frames",
		summary:  "Lists the kept results.",
		details:  "Each result is kept as a frame, named _N after its cell's execution count. Frames live in the kernel, and leave nothing on the server.",
		examples: []string{"%frames"},
		run:      runFrames,
	})
}

func runFrames(_ context.Context, cell *kernel.Cell, _ arguments) error {
	const most = 1000
	frames := cell.Frames.All()
	if len(frames) == 0 {
		cell.Print("There are no frames. Run a query; its result is kept as one.")
		return nil
	}
	table := display.NewTable("frame", ">rows", ">columns", ">size", "statement")
	for _, kept := range frames[max(0, len(frames)-most):] {
		size := ""
		if store, ok := kept.Rows.(*frame.Store); ok {
			size = settings.FormatSize(store.Size())
		}
		statement := usage.Shorten(strings.Join(strings.Fields(secret.Mask(kept.SQL)), " "))
		table.Add(kept.Name, display.Number(kept.Rows.Len()), display.Number(len(kept.Columns)), size, statement)
	}
	var document display.Document
	document.Table(table)
	if len(frames) > most {
		document.Caption("the latest " + display.Number(most) + " of " + display.Count(len(frames), "frame"))
	}
	cell.Show(&document)
	return nil
}
