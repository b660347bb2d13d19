package display

import (
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/rowtrace/rowtrace/provenance"
)

// An image cannot know the theme, so it has solid boxes, and otherwise a grey that reads on white and on black.
const (
	graphInk   = "#858585"
	graphKept  = "#1f6fc4"
	graphStart = "#1d7a4c"

	letterWidth = 7.3 // of a 12px monospace font
	boxHeight   = 40.0
	arcStep     = 22.0
)

// joinGraph draws a rule's atoms in a row, their joins as arcs above, and the selection below.
// It is an image because an untrusted notebook drops inline SVG.
func (d *Document) joinGraph(stage provenance.ExplainedRule) {
	var text []string
	for _, atom := range stage.Atoms {
		text = append(text, atom.Name+" ("+role(atom)+")")
	}
	summary := "Join graph: " + strings.Join(text, ", ")
	lines := printable(summary) + "\n"
	for _, edge := range stage.Edges {
		lines += Line(fmt.Sprintf("  %s -- %s on %s", stage.Atoms[edge.From].Name, stage.Atoms[edge.To].Name, strings.Join(edge.On, ", "))) + "\n"
	}
	image := base64.StdEncoding.EncodeToString([]byte(newGraph(stage).draw()))
	d.Raw(lines, `<div style="overflow:auto"><img alt="`+Escape(summary)+`" src="data:image/svg+xml;base64,`+image+`"></div>`)
}

func role(atom provenance.ExplainedAtom) string {
	switch {
	case atom.Start:
		return "start"
	case atom.Kept:
		return "kept"
	}
	return "dropped"
}

type graph struct {
	provenance.ExplainedRule
	// pitch is the distance between two boxes' centres, and top the height at which they begin.
	pitch, top float64
	svg        strings.Builder
}

func newGraph(stage provenance.ExplainedRule) *graph {
	g := &graph{ExplainedRule: stage, pitch: 130, top: 4}
	if len(stage.Atoms) <= 5 {
		g.pitch = 170
	}
	for _, edge := range stage.Edges {
		g.top = max(g.top, rise(edge)+18)
	}
	return g
}

func rise(edge provenance.ExplainedEdge) float64 { return arcStep * float64(edge.To-edge.From) }

func (g *graph) centre(atom int) float64 { return g.pitch * (float64(atom) + 0.5) }

func (g *graph) draw() string {
	width, bottom := g.pitch*float64(len(g.Atoms)), g.top+boxHeight
	selectionTop := bottom + 48
	fmt.Fprintf(&g.svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" font-family="monospace" font-size="12" text-anchor="middle">`,
		width, selectionTop+28)
	for _, edge := range g.Edges {
		from, to, kept := g.centre(edge.From)+8, g.centre(edge.To)-8, g.Atoms[edge.From].Kept && g.Atoms[edge.To].Kept
		peak := g.top - rise(edge)*4/3 // a cubic curve reaches three quarters of the way to its control points
		g.line(fmt.Sprintf("M%g %g C%g %.0f %g %.0f %g %g", from, g.top, from, peak, to, peak, to, g.top), kept)
		g.label((from+to)/2, g.top-rise(edge)-5, g.pitch*float64(edge.To-edge.From), strings.Join(edge.On, ", "), graphInk)
	}
	for i, atom := range g.Atoms {
		x := g.centre(i)
		g.box(x, atom)
		if len(atom.Selected) > 0 {
			g.line(fmt.Sprintf("M%g %g v12 m0 18 V%g", x, bottom, selectionTop), atom.Kept)
			g.label(x, bottom+25, g.pitch, strings.Join(atom.Selected, ", "), graphInk)
		}
	}
	fmt.Fprintf(&g.svg, `<rect x="10" y="%g" width="%g" height="24" rx="12" fill="#666"/>`, selectionTop, width-20)
	g.label(width/2, selectionTop+16, width-20, "selection "+g.Rule+"′", "#fff")
	return g.svg.String() + "</svg>"
}

func (g *graph) box(x float64, atom provenance.ExplainedAtom) {
	paint, ink := `fill="none" stroke="`+graphInk+`" stroke-dasharray="4 3"`, graphInk
	if atom.Start {
		paint, ink = `fill="`+graphStart+`"`, "#fff"
	} else if atom.Kept {
		paint, ink = `fill="`+graphKept+`"`, "#fff"
	}
	fmt.Fprintf(&g.svg, `<rect x="%g" y="%g" width="%g" height="%g" rx="6" %s/><g font-weight="bold">`, x-g.pitch/2+10, g.top, g.pitch-20, boxHeight, paint)
	g.label(x, g.top+17, g.pitch-20, atom.Name, ink)
	g.svg.WriteString("</g>")
	g.label(x, g.top+32, g.pitch-20, role(atom), ink)
}

func (g *graph) line(path string, kept bool) {
	paint := `stroke="` + graphInk + `" stroke-dasharray="4 3"`
	if kept {
		paint = `stroke="` + accent + `" stroke-width="2"`
	}
	fmt.Fprintf(&g.svg, `<path d="%s" fill="none" %s/>`, path, paint)
}

func (g *graph) label(x, y, room float64, text, ink string) {
	text = runewidth.Truncate(oneLine.Replace(printable(text)), int((room-6)/letterWidth), "…")
	fmt.Fprintf(&g.svg, `<text x="%g" y="%g" fill="%s">%s</text>`, x, y, ink, Escape(text))
}
