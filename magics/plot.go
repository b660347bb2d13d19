package magics

import (
	"context"
	"maps"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/magics/internal/plot"
)

func init() {
	register(&magic{
		name:    "%plot",
		summary: "Draws a frame as bars, a line, points or a histogram.",
		details: "KIND is bar, line, scatter or hist. Axes that you leave out are chosen from the columns' types.\n" +
			"Point at a mark to see its row number, or a bin's where=, and give that to %provenance.",
		words: "KIND", minWords: 1, maxWords: 1,
		options: []option{
			{name: "x", value: "COLUMN", help: "The horizontal axis."},
			{name: "y", value: "COLUMN", help: "The vertical axis. A column of text here lays bars on their side."},
			{name: "color", value: "COLUMN", help: "Colours the marks by this column."},
			frameOption,
			{name: "bins", value: "N", help: "The most bins that a histogram should have, roughly."},
			{name: "limit", value: "N", help: "The most marks to draw. Default: " + display.Number(plot.DefaultLimit) + "."},
		},
		examples: []string{"%plot bar", "%plot line x=day y=total color=region", "%plot hist x=price bins=30"},
		run:      runPlot,
	})
}

func runPlot(ctx context.Context, cell *kernel.Cell, args arguments) (err error) {
	request := plot.Request{Kind: strings.ToLower(args.word()), X: args.given["x"], Y: args.given["y"], Color: args.given["color"]}
	if request.Bins, err = args.number("bins", 1, 0); err != nil {
		return err
	}
	if request.Limit, err = args.number("limit", 1, plot.DefaultLimit); err != nil {
		return err
	}
	if request.Frame, err = findFrame(cell, args); err != nil {
		return err
	}
	drawn, err := plot.Draw(ctx, request)
	if err != nil {
		return err
	}
	bundle := jupyter.Bundle{plot.MediaType: drawn.Spec, "text/plain": display.Line(drawn.Summary)}
	maps.Copy(bundle, drawn.Picture)
	cell.Client.Display("", bundle)
	if drawn.Notes != nil {
		var document display.Document
		document.Notes(drawn.Notes...)
		cell.Show(&document)
	}
	return nil
}
