package display

import (
	"fmt"
	"math"
	"strings"

	"github.com/mattn/go-runewidth"
)

// bar is one line of a bar chart.
type bar struct {
	label string
	// size sets the length. A negative one is drawn in another colour.
	size float64
	// value stands beside the bar, and detail after it in small print.
	value, detail string
}

// barChart adds a chart made of a table and boxes, which an untrusted notebook keeps.
func (d *Document) barChart(bars []bar) {
	const (
		longestLabel, longestValue = 60, 40
		pixels, characters         = 160, 16
		negative                   = "#d9702f"
		cell                       = `<td style="padding:1px 10px 1px 0;white-space:pre;text-align:%s">%s</td>`
	)
	largest, labelWidth, valueWidth := 0.0, 0, 0
	fitted := make([]bar, len(bars))
	for i, b := range bars {
		b.label, b.value = runewidth.Truncate(plainLine(b.label), longestLabel, "…"), runewidth.Truncate(plainLine(b.value), longestValue, "…")
		if math.IsNaN(b.size) || math.IsInf(b.size, 0) {
			b.size = 0
		}
		largest, fitted[i] = max(largest, math.Abs(b.size)), b
		labelWidth, valueWidth = max(labelWidth, runewidth.StringWidth(b.label)), max(valueWidth, runewidth.StringWidth(b.value))
	}
	d.html.WriteString(`<div style="overflow:auto"><table style="margin:2px 0;table-layout:auto;border-collapse:collapse"><tbody>`)
	for _, b := range fitted {
		share, colour, block, box := 0.0, accent, "█", ""
		if b.size < 0 {
			colour, block = negative, "░"
		}
		if b.size != 0 {
			share = math.Abs(b.size) / largest
			box = fmt.Sprintf(`<div style="width:%.0fpx;height:11px;border-radius:2px;background-color:%s"></div>`, math.Ceil(share*pixels), colour)
		}
		drawn := ""
		if largest > 0 {
			drawn = pad(strings.Repeat(block, int(math.Ceil(share*characters))), characters, false) + "  "
		}
		line := "  " + pad(b.label, labelWidth, false) + "  " + pad(b.value, valueWidth, true) + "  " + drawn + plainLine(b.detail)
		d.Raw(strings.TrimRight(line, " ")+"\n", `<tr style="background-color:transparent">`+
			fmt.Sprintf(cell+cell+cell+cell, "left", Escape(b.label), "right", Escape(b.value), "left", box, "left;"+faint, Escape(b.detail))+"</tr>")
	}
	d.html.WriteString("</tbody></table></div>")
}

func plainLine(text string) string { return oneLine.Replace(printable(text)) }
