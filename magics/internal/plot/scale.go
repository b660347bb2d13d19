package plot

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/mattn/go-runewidth"
	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
)

const (
	longestLabel = 24
	longestTitle = 50
)

// scale turns one channel of a specification into positions in a picture.
type scale struct {
	field, kind, title string
	whole              bool // whether ticks stand only at whole numbers
	labels             []string
	index              map[string]int
	low, high          float64
}

// newScale takes nil for a channel that is not used, which puts everything at 0.
func newScale(channel any) *scale {
	encoded, _ := channel.(object)
	s := &scale{index: map[string]int{}, low: math.Inf(1), high: math.Inf(-1)}
	s.field, _ = encoded["field"].(string)
	s.kind, _ = encoded["type"].(string)
	if s.title, _ = encoded["title"].(string); s.title == "" {
		s.title = s.field
	}
	axis, _ := encoded["axis"].(object)
	s.whole = axis["tickMinStep"] != nil
	return s
}

func (s *scale) discrete() bool { return s.kind != "quantitative" && s.kind != "temporal" }

func (s *scale) position(datum object) (position float64) {
	value := fmt.Sprint(datum[s.field])
	switch s.kind {
	case "quantitative":
		position, _ = strconv.ParseFloat(value, 64)
	case "temporal":
		if len(value) == len(time.DateOnly) {
			value += "T00:00:00Z"
		}
		moment, _ := time.Parse(time.RFC3339Nano, value)
		position = float64(moment.UnixMilli()) / 1000
	default:
		if _, seen := s.index[value]; !seen {
			s.index[value], s.labels = len(s.labels), append(s.labels, value)
		}
		position = float64(s.index[value])
	}
	s.low, s.high = min(s.low, position), max(s.high, position)
	return position
}

// crowded reports whether the labels are too long to stand side by side.
func (s *scale) crowded() bool {
	longest := 0
	for _, label := range s.labels {
		longest = max(longest, runewidth.StringWidth(label))
	}
	return len(s.labels)*(longest+1) > lettersAcross
}

// setAxis reports false for a range that floating point cannot divide.
func (p *picture) setAxis(axis *gonum.Axis, s *scale) bool {
	axis.Label.Text, axis.Label.Padding = p.lettering(s.title, longestTitle), 6
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = font.From(typeface, 10.5), grey
	axis.Tick.Label.Font, axis.Tick.Label.Color, axis.Tick.Color, axis.Color = typeface, grey, grey, grey
	if s.discrete() {
		axis.Min, axis.Max = -0.5, float64(len(s.labels))-0.5
	} else if axis.Min == axis.Max {
		margin := max(1, math.Abs(axis.Min)*1e-6)
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
	if span := axis.Max - axis.Min; !(span > 1e-290 && span < 1e300) {
		return false
	}
	var ticks gonum.ConstantTicks
	switch s.kind {
	case "quantitative":
		ticks = numberTicks(axis, s.whole)
	case "temporal":
		ticks = timeTicks(axis, s.whole)
	default:
		const most = 24
		for i := 0; i < len(s.labels); i += (len(s.labels) + most - 1) / most {
			ticks = append(ticks, gonum.Tick{Value: float64(i), Label: p.lettering(s.labels[i], longestLabel)})
		}
	}
	axis.Tick.Marker = ticks
	return true
}

const mostTicks = 7

// numberTicks also widens the axis to round numbers.
func numberTicks(axis *gonum.Axis, whole bool) (ticks []gonum.Tick) {
	width := (axis.Max - axis.Min) / mostTicks
	if whole {
		width = max(width, 1)
	}
	cuts := newBins(width)
	step, _ := cuts.step.Float64()
	first, last := math.Floor(axis.Min/step), math.Ceil(axis.Max/step)
	axis.Min, axis.Max = min(axis.Min, first*step), max(axis.Max, last*step)
	for i := range min(int(last-first), 2*mostTicks) + 1 {
		value := (first + float64(i)) * step
		label := strconv.FormatFloat(value, 'f', cuts.decimals, 64)
		if len(label) > 13 {
			label = strconv.FormatFloat(value, 'g', 12, 64)
		}
		ticks = append(ticks, gonum.Tick{Value: value, Label: label})
	}
	return ticks
}

func timeTicks(axis *gonum.Axis, wholeDays bool) (ticks []gonum.Tick) {
	const day = 24 * 60 * 60
	width := (axis.Max - axis.Min) / mostTicks
	start := time.Unix(int64(math.Floor(axis.Min)), 0).UTC().Truncate(day * time.Second)
	months, seconds, layout := 0, 0.0, "2006-01"
	switch {
	case width > 183*day:
		years, _ := newBins(max(1, width/(365*day))).step.Float64()
		months, layout = 12*int(years), "2006"
	case width > 14*day:
		months = int(atLeast(width/(30.5*day), 1, 2, 3, 6))
	case width > day/2 || wholeDays:
		seconds, layout = day*atLeast(width/day, 1, 2, 7, 14), time.DateOnly
	default:
		seconds, layout = atLeast(width, 1, 5, 15, 60, 300, 900, 3600, 3*3600, 6*3600, 12*3600), "2006-01-02\n15:04:05"
	}
	if months > 0 {
		start = time.Date(start.Year()-start.Year()%max(1, months/12), 1, 1, 0, 0, 0, 0, time.UTC)
	}
	for at := start; float64(at.Unix()) <= axis.Max; at = at.AddDate(0, months, 0).Add(time.Duration(seconds) * time.Second) {
		if value := float64(at.Unix()); value >= axis.Min {
			ticks = append(ticks, gonum.Tick{Value: value, Label: at.Format(layout)})
		}
	}
	return ticks
}

// atLeast returns the first of some rising steps that is no less than width, or else the last.
func atLeast(width float64, steps ...float64) float64 {
	for _, step := range steps {
		if step >= width {
			return step
		}
	}
	return steps[len(steps)-1]
}

// lettering makes a label one short line, and notes whether the typeface can draw it.
func (p *picture) lettering(label string, width int) string {
	face := font.DefaultCache.Lookup(typeface, typeface.Size).Face
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		if glyph, err := face.GlyphIndex(nil, r); glyph == 0 || err != nil {
			p.foreign = true
		}
		return r
	}, runewidth.Truncate(strings.TrimRight(label, unseen), width, "…"))
}
