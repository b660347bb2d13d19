// Package plot draws a frame as a Vega-Lite specification in which every mark says which rows it stands for,
// and as a static picture.
package plot

import (
	"context"
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// MediaType is what JupyterLab draws with no extension.
const MediaType = "application/vnd.vegalite.v5+json"

// DefaultLimit bounds the marks, each of which is stored in the notebook.
const DefaultLimit = 10_000

// Kinds lists the kinds of plot.
var Kinds = []string{"bar", "line", "scatter", "hist"}

// Request describes one plot. Columns left empty are chosen.
type Request struct {
	Frame       *provenance.Frame
	Kind        string
	X, Y, Color string
	Bins        int64 // roughly how many a histogram has; chosen if 0
	Limit       int64 // DefaultLimit if 0
}

// Plot is a drawn frame.
type Plot struct {
	Spec    map[string]any
	Picture map[string]any // by media type, for clients that cannot draw Spec
	Summary string         // for those that show no pictures
	Notes   []string
}

type object = map[string]any

const none = -1

// chart is a Request with its columns found.
type chart struct {
	Request
	x, y, color int
}

// Draw makes a plot.
func Draw(ctx context.Context, request Request) (*Plot, error) {
	if !slices.Contains(Kinds, request.Kind) {
		return nil, usage.Unknown("kind of plot", request.Kind, Kinds)
	}
	if request.Limit == 0 {
		request.Limit = DefaultLimit
	}
	c := &chart{Request: request}
	if err := c.chooseColumns(); err != nil {
		return nil, err
	}
	if c.Frame.Rows.Len() == 0 {
		return nil, usage.Errorf("%s has no rows to plot.", c.Frame.Name)
	}
	if c.Kind == "hist" {
		return c.histogram(ctx)
	}
	return c.marks(ctx)
}

func (c *chart) scan(ctx context.Context, visit func(provenance.Row)) error {
	return c.Frame.Rows.Scan(provenance.Range{To: c.Frame.Rows.Len()}, func(row provenance.Row) error {
		visit(row)
		return ctx.Err()
	})
}

func (c *chart) checkLimit(marks int64) error {
	if marks <= c.Limit {
		return nil
	}
	return usage.Limitf("The plot would have more than %d marks. Group or filter the rows, or raise limit=.", c.Limit)
}

// ink is a grey that can be read on a light and on a dark page, since a specification cannot know the theme.
const ink = "#858585"

func (c *chart) finish(summary string, values []object, mark, encoding object, skipped int64) (*Plot, error) {
	text := object{"labelColor": ink, "titleColor": ink, "labelFontSize": 12, "titleFontSize": 13}
	axis := object{"gridColor": ink, "gridOpacity": 0.25, "domainColor": ink, "tickColor": ink}
	for key, value := range text {
		axis[key] = value
	}
	drawn := &Plot{Summary: summary, Spec: object{
		"$schema": "https://vega.github.io/schema/vega-lite/v5.json", "description": summary,
		"width": 560, "height": 300, "background": "transparent",
		"config": object{"axis": axis, "legend": text, "view": object{"stroke": nil}},
		"data":   object{"values": values}, "mark": mark, "encoding": encoding,
	}}
	if skipped > 0 {
		drawn.Notes = append(drawn.Notes, fmt.Sprintf("Left out %d row(s) with NULL, NaN or infinity on an axis.", skipped))
	}
	var err error
	drawn.Picture, err = drawPicture(c.Kind, values, encoding)
	return drawn, err
}

// tooltip shows fields as they are, with no number or date format.
func tooltip(fields ...string) (lines []object) {
	for i, field := range fields {
		if !slices.Contains(fields[:i], field) {
			lines = append(lines, object{"field": field, "type": "nominal"})
		}
	}
	return lines
}
