package magics

import (
	"context"
	"slices"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%drop",
		summary: "Forgets frames, and frees their rows and materializations.",
		details: "No table is dropped. Frames that were made from a dropped one can still be traced.",
		words:   "FRAME ...", minWords: 1, maxWords: many,
		examples: []string{"%drop big_orders"},
		run:      runDrop,
	})
}

func runDrop(ctx context.Context, cell *kernel.Cell, args arguments) error {
	var frames []*provenance.Frame
	for _, name := range args.list() {
		frame, err := cell.Frames.Find(name)
		if err != nil {
			return err
		}
		if !slices.Contains(frames, frame) {
			frames = append(frames, frame)
		}
	}
	for _, frame := range frames {
		if _, err := cell.Release(ctx, frame); err != nil {
			return err
		}
		cell.Frames.Drop(frame)
		cell.Print("Dropped the frame " + frame.Name + ".")
	}
	return nil
}
