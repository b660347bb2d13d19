package plot

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	pictureWidth, pictureHeight = 500, 290 // in points
	longestLegend               = 16
)

var (
	typeface = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9.5}
	grey     = rgb(0x858585) // as ink
	// palette is Tableau 10, which Vega-Lite uses too.
	palette = []uint32{0x4c78a8, 0xf58518, 0xe45756, 0x72b7b2, 0x54a24b, 0xeeca3b, 0xb279a2, 0xff9da6, 0x9d755d, 0xbab0ac}
)

func rgb(code uint32) color.Color {
	return color.NRGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 255}
}

// picture draws a specification's marks once more, for readers such as GitHub that run no script.
type picture struct {
	kind        string
	x, y, color *scale
	marks       []placed
	// foreign is true if the typeface lacks a letter of some label.
	foreign bool
}

// placed is a point or, with its far corner, a bar.
type placed struct{ x, y, x2, y2, color float64 }

// drawPicture returns a media type and its content, or nothing if the numbers lie too far apart to be scaled.
func drawPicture(kind string, values []object, encoding object) (map[string]any, error) {
	p := &picture{kind: kind, x: newScale(encoding["x"]), y: newScale(encoding["y"]), color: newScale(encoding["color"])}
	p.place(values)
	figure := gonum.New()
	figure.BackgroundColor = nil
	figure.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: color.NRGBA{R: 133, G: 133, B: 133, A: 64}, Width: 0.5}}, p)
	if !p.setAxis(&figure.X, p.x) || !p.setAxis(&figure.Y, p.y) {
		return nil, nil
	}
	if p.y.discrete() {
		figure.Y.Scale = gonum.InvertedScale{Normalizer: gonum.LinearScale{}}
	}
	if p.x.crowded() {
		label := &figure.X.Tick.Label
		label.Rotation, label.XAlign, label.YAlign = math.Pi/4, text.XRight, text.YCenter
	}
	legend, legendWidth := p.legend()
	paint := func(canvas vg.CanvasSizer) {
		page := draw.Crop(draw.New(canvas), 4, -8, 4, -8)
		figure.Draw(draw.Crop(page, 0, -legendWidth, 0, 0))
		legend.Draw(draw.Crop(page, page.Size().X-legendWidth+12, 0, 0, 0))
	}
	var file bytes.Buffer
	if p.foreign { // the reader's browser has the letters
		canvas := vgsvg.New(pictureWidth, pictureHeight)
		paint(canvas)
		_, err := canvas.WriteTo(&file)
		return map[string]any{"image/svg+xml": file.String()}, err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(pictureWidth, pictureHeight), vgimg.UseBackgroundColor(color.Transparent))
	paint(canvas)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&file)
	return map[string]any{"image/png": base64.StdEncoding.EncodeToString(file.Bytes())}, err
}

// place stacks the bars that share a position, above and below zero apart.
func (p *picture) place(values []object) {
	type stack struct {
		at       float64
		negative bool
	}
	tops := map[stack]float64{}
	pile := func(at, height float64) (from, to float64) {
		key := stack{at, height < 0}
		from, tops[key] = tops[key], tops[key]+height
		return from, tops[key]
	}
	const halfBar = 0.45
	for _, datum := range values {
		x, y := p.x.position(datum), p.y.position(datum)
		mark := placed{x, y, x, y, p.color.position(datum)}
		switch {
		case p.kind == "hist":
			mark.x2, _ = datum["to"].(float64)
			mark.y, mark.y2 = pile(x, y)
		case p.kind == "bar" && p.y.discrete():
			mark.y, mark.y2 = y-halfBar, y+halfBar
			mark.x, mark.x2 = pile(y, x)
		case p.kind == "bar":
			mark.x, mark.x2 = x-halfBar, x+halfBar
			mark.y, mark.y2 = pile(x, y)
		}
		p.marks = append(p.marks, mark)
	}
}

// DataRange tells gonum how far the axes must reach.
func (p *picture) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, m := range p.marks {
		xmin, xmax = min(xmin, m.x, m.x2), max(xmax, m.x, m.x2)
		ymin, ymax = min(ymin, m.y, m.y2), max(ymax, m.y, m.y2)
	}
	return xmin, xmax, ymin, ymax
}

// Plot draws the marks for gonum.
func (p *picture) Plot(canvas draw.Canvas, figure *gonum.Plot) {
	x, y := figure.Transforms(&canvas)
	lines := map[float64][]vg.Point{}
	for _, m := range p.marks {
		at, far := vg.Point{X: x(m.x), Y: y(m.y)}, vg.Point{X: x(m.x2), Y: y(m.y2)}
		if p.kind == "hist" && far.X-at.X > 3 {
			at.X += 0.75
		}
		if p.kind == "bar" || p.kind == "hist" {
			canvas.FillPolygon(p.shade(m.color), []vg.Point{at, {X: at.X, Y: far.Y}, far, {X: far.X, Y: at.Y}})
			continue
		}
		canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: p.shade(m.color), Radius: 2.5, Shape: draw.CircleGlyph{}}, at)
		if p.kind == "line" {
			lines[m.color] = append(lines[m.color], at)
		}
	}
	for _, series := range slices.Sorted(maps.Keys(lines)) {
		slices.SortStableFunc(lines[series], func(a, b vg.Point) int {
			if p.y.discrete() {
				return cmp.Compare(a.Y, b.Y)
			}
			return cmp.Compare(a.X, b.X)
		})
		canvas.StrokeLines(draw.LineStyle{Color: p.shade(series), Width: 1.5}, lines[series])
	}
}

// shade runs from light to dark blue for a number.
func (p *picture) shade(position float64) color.Color {
	if p.color.discrete() {
		return rgb(palette[int(position)%len(palette)])
	}
	share := 1.0
	if span := p.color.high/2 - p.color.low/2; span > 0 {
		share = (position/2 - p.color.low/2) / span
	}
	return color.NRGBA{R: uint8(190 - 170*share), G: uint8(216 - 126*share), B: uint8(236 - 70*share), A: 255}
}

func (p *picture) legend() (gonum.Legend, vg.Length) {
	legend := gonum.NewLegend()
	legend.TextStyle.Font, legend.TextStyle.Color = typeface, grey
	legend.Top, legend.Left, legend.ThumbnailWidth, legend.Padding = true, true, 9, 3
	if p.color.field == "" {
		return legend, 0
	}
	var width vg.Length
	add := func(label string, swatches ...gonum.Thumbnailer) {
		label = p.lettering(label, longestLabel)
		legend.Add(label, swatches...)
		width = max(width, legend.TextStyle.Width(label))
	}
	add(p.color.title)
	for i, label := range p.color.labels[:min(len(p.color.labels), longestLegend)] {
		add(label, &plotter.Polygon{Color: p.shade(float64(i))})
	}
	if more := len(p.color.labels) - longestLegend; more > 0 {
		add("and " + strconv.Itoa(more) + " more")
	}
	if !p.color.discrete() {
		for _, end := range []float64{p.color.high, p.color.low} {
			add(strconv.FormatFloat(end, 'g', 10, 64), &plotter.Polygon{Color: p.shade(end)})
		}
	}
	return legend, width + 28
}
