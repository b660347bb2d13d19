package plot

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance"
)

const (
	rowField      = "row"
	lettersAcross = 75 // of labels, side by side
)

// finite reads a number that can be drawn.
func finite(value *string) (float64, bool) {
	if value == nil {
		return 0, false
	}
	number, err := strconv.ParseFloat(*value, 64)
	return number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
}

func label(value *string) string {
	if value == nil {
		return "NULL"
	}
	return *value
}

var isoTime = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d(?:\.\d+)?)(?:[-+][\d:]+)?)?$`)

// wallClock marks a time as UTC for a UTC axis, which then reads as the table does in any browser's time zone.
func wallClock(value *string) (string, bool) {
	match := isoTime.FindStringSubmatch(label(value))
	if match == nil {
		return "", false
	}
	if match[2] == "" {
		return match[1], true
	}
	return match[1] + "T" + match[2] + "Z", true
}

// channel is one column on an axis or in the legend.
type channel struct {
	column   int
	field    string
	scale    string // Vega-Lite's type
	distinct map[string]bool
	longest  int
}

// text names the field that holds the server's own text, for the tooltip.
func (ch *channel) text() string {
	if ch.scale == "temporal" {
		return ch.field + " "
	}
	return ch.field
}

// put adds a row's value to its datum, and reports whether it has a place on the scale.
func (ch *channel) put(datum object, row provenance.Row) (ok bool) {
	value := row[ch.column]
	switch ch.scale {
	case "quantitative":
		if number, ok := finite(value); ok {
			datum[ch.field] = number
			return true
		}
		return false
	case "temporal":
		datum[ch.text()] = label(value)
		datum[ch.field], ok = wallClock(value)
		return ok
	}
	datum[ch.field] = shownLabel(value)
	ch.distinct[label(value)], ch.longest = true, max(ch.longest, len(label(value)))
	return true
}

func (c *chart) channel(column int, field string, discrete bool, rows []provenance.Row) *channel {
	ch := &channel{column: column, field: field, scale: "nominal", distinct: map[string]bool{}}
	switch {
	case discrete:
	case isNumber(c.Frame.Columns[column]):
		ch.scale = "quantitative"
	case isTime(c.Frame.Columns[column]):
		for _, row := range rows { // under another DateStyle none can be read, and they stay labels
			if _, ok := wallClock(row[column]); ok {
				ch.scale = "temporal"
			}
		}
	}
	return ch
}

func (c *chart) encode(ch *channel) object {
	encoded := object{"field": ch.field, "type": ch.scale, "title": c.title(ch.column)}
	switch ch.scale {
	case "nominal":
		encoded["sort"] = nil // the query's ORDER BY
	case "temporal":
		encoded["scale"] = object{"type": "utc"}
	default:
		encoded["scale"] = object{"zero": c.Kind == "bar"}
	}
	return encoded
}

// marks draws one mark a row.
func (c *chart) marks(ctx context.Context) (*Plot, error) {
	if err := c.checkLimit(c.Frame.Rows.Len()); err != nil {
		return nil, err
	}
	var rows []provenance.Row
	if err := c.scan(ctx, func(row provenance.Row) { rows = append(rows, append(provenance.Row{}, row...)) }); err != nil {
		return nil, err
	}
	fields := c.fields(rowField)
	y := c.channel(c.y, fields[c.y], c.Kind == "bar" && !isNumber(c.Frame.Columns[c.y]), rows)
	channels := map[string]*channel{"y": y}
	encoding := object{"x": object{"field": rowField, "type": "ordinal"}}
	shown, summary := []string{rowField}, fmt.Sprintf("A %s plot of %s", c.Kind, c.Frame.Columns[c.y].Name)
	if c.x != none {
		channels["x"] = c.channel(c.x, fields[c.x], c.Kind == "bar" && y.scale == "quantitative" && c.x != c.y, rows)
		shown, summary = append(shown, channels["x"].text()), summary+" by "+c.Frame.Columns[c.x].Name
	}
	shown = append(shown, y.text())
	var color *channel
	if c.color != none {
		discrete := c.Kind != "scatter" || !isMeasure(c.Frame.Columns[c.color])
		color = c.channel(c.color, fields[c.color], discrete, rows)
		if c.color == c.x || c.color == c.y { // one field cannot be both a number and a label
			color.field += "  "
		}
		shown, encoding["color"] = append(shown, color.text()), c.encode(color)
	}
	values := []object{}
	for number, row := range rows {
		datum, drawable := object{rowField: number}, true
		for _, ch := range channels {
			drawable = ch.put(datum, row) && drawable
		}
		if color != nil && !color.put(datum, row) {
			drawable = false
		}
		if drawable {
			values = append(values, datum)
		}
	}
	for name, ch := range channels {
		encoding[name] = c.encodeAxis(name, ch)
	}
	encoding["tooltip"] = tooltip(shown...)
	summary = fmt.Sprintf("%s, from %d row(s) of %s.", summary, len(values), c.Frame.Name)
	return c.finish(summary, values, c.mark(channels["x"], len(values)), encoding, int64(len(rows)-len(values)))
}

func (c *chart) encodeAxis(name string, ch *channel) object {
	encoded := c.encode(ch)
	switch column := c.Frame.Columns[ch.column]; {
	case name == "x" && ch.scale == "nominal" && len(ch.distinct)*(ch.longest+1) <= lettersAcross:
		encoded["axis"] = object{"labelAngle": 0}
	case name == "x" && ch.scale == "nominal":
		encoded["axis"] = object{"labelAngle": -45, "labelOverlap": true}
	case ch.scale == "temporal" && column.Type == "date":
		const dayMillis = 24 * 60 * 60 * 1000
		encoded["axis"] = object{"format": "%Y-%m-%d", "tickCount": 6, "tickMinStep": dayMillis}
	case name == "x" && ch.scale == "quantitative" && c.Kind != "bar": // often a year, which must not read 2,026
		axis := object{"format": "~f"}
		if column.Type == "integer" || column.Type == "bigint" || column.Type == "smallint" {
			axis["tickMinStep"] = 1
		}
		encoded["axis"] = axis
	}
	return encoded
}

func (c *chart) mark(x *channel, marks int) object {
	switch c.Kind {
	case "line":
		return object{"type": "line", "point": true}
	case "scatter":
		return object{"type": "point", "filled": true, "size": 60}
	}
	if x != nil && len(x.distinct) < marks && marks <= 200 { // rows share a bar, so show where each ends
		return object{"type": "bar", "stroke": "white", "strokeWidth": 0.5}
	}
	return object{"type": "bar"}
}
