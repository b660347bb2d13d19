package display

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
)

// openBars is how many inputs or segments show before the rest are unfolded.
const openBars = 5

// Why shows the cause of a value: the sentence, and under it the evidence.
func Why(request provenance.WhyRequest, answer *provenance.WhyAnswer) *Document {
	sql := strings.Join(answer.SQL, ";\n\n")
	data := &whyJSON{Kind: "why", Frame: request.Frame.Name, Row: request.Row, Column: answer.Column, Value: answer.Value,
		OtherRow: request.Versus, OtherValue: answer.Other, Summary: answer.Summary, Notes: append([]string{}, answer.Notes...),
		MS: milliseconds(answer.Elapsed), Formula: whyStepData(answer.Formula), Cells: []whyCellJSON{}, CellCount: answer.CellCount,
		Aggregates: whyAggregatesData(answer.Aggregates), SQL: sql}
	for _, cell := range answer.Cells {
		data.Cells = append(data.Cells, whyCellJSON(cell))
	}
	d := &Document{Data: data}
	d.Raw(printable(answer.Summary)+"\n", `<div style="margin:2px 0 4px;max-width:56em;font-size:1.15em;line-height:1.4">`+Escape(answer.Summary)+"</div>")
	d.Caption(fmt.Sprintf("%s in row %d of %s", answer.Column, request.Row, request.Frame.Name), Duration(answer.Elapsed))
	d.Notes(answer.Notes...)
	d.formula(answer.Formula)
	d.storedCells(answer)
	// The one that the reader needs is open, so that the answer fits a screen.
	open := max(0, slices.IndexFunc(answer.Aggregates, func(a *provenance.WhyAggregate) bool { return a.Repeats != nil }))
	for i, a := range answer.Aggregates {
		if i == open {
			d.Heading(clipped(a.Expression)+" = "+brief(a.Value), aggregateFacts(a)...)
			d.aggregate(a)
		} else {
			d.foldedAggregate("", a)
		}
	}
	d.SQL("SQL that was run for this answer", sql)
	return d
}

// formula draws the steps as an indented list. A single step says no more than the sentence and the headings do.
func (d *Document) formula(root *provenance.WhyStep) {
	const mostOpen = 7
	var lines []string
	var add func(step *provenance.WhyStep, depth int)
	add = func(step *provenance.WhyStep, depth int) {
		lines = append(lines, strings.Repeat("  ", depth)+stepLine(step))
		for _, part := range step.Parts {
			add(part, depth+1)
		}
	}
	add(root, 0)
	if draw := func() { d.Preformatted(strings.Join(lines, "\n")) }; len(lines) > mostOpen {
		d.Folded("The formula, in "+Count(len(lines), "step"), draw)
	} else if len(lines) > 1 {
		draw()
	}
}

func stepLine(step *provenance.WhyStep) string {
	terms := []string{step.Name, clipped(step.Expression), brief(step.Value)}
	if step.Row != "" {
		terms[1] = clipped(step.Row) + "." + step.Expression
	}
	if step.Name == "" || step.Name == step.Expression {
		terms = terms[1:]
	}
	line := strings.Join(slices.Compact(terms), " = ")
	if step.Remark != "" {
		line += "   (" + step.Remark + ")"
	}
	return oneLine.Replace(line)
}

func (d *Document) storedCells(answer *provenance.WhyAnswer) {
	const named = 3 // by the sentence
	if answer.CellCount <= named || len(answer.Cells) == 0 {
		return
	}
	table := NewTable("row", "column", "value")
	for _, cell := range answer.Cells[:min(len(answer.Cells), maxDrawnRows)] {
		table.Add(clipped(cell.Row), cell.Column, brief(cell.Value))
	}
	d.Folded(firstOfAll(len(table.Rows), answer.CellCount, "stored cell"), func() { d.Table(table) })
}

func firstOfAll(shown int, count int64, noun string) string {
	if int64(shown) < count {
		return "The first " + Number(shown) + " of " + Count(count, noun)
	}
	return "All " + Count(count, noun)
}

func aggregateFacts(a *provenance.WhyAggregate) []string {
	facts := []string{Count(a.InputCount, "row")}
	if a.NullCount > 0 {
		facts = append(facts, Number(a.NullCount)+" left out for a NULL")
	}
	if filtered := a.IgnoredCount - a.NullCount; filtered > 0 {
		facts = append(facts, Number(filtered)+" left out by FILTER")
	}
	if r := a.Repeats; r != nil {
		if len(r.Through) > 0 {
			facts = append(facts, "repeated through "+strings.Join(r.Through, ", "))
		}
		facts = append(facts, brief(r.ValueOnce)+" with each once")
	}
	if a.Compared {
		facts = append(facts, "against "+brief(a.Other))
	}
	return facts
}

func (d *Document) foldedAggregate(prefix string, a *provenance.WhyAggregate) {
	title := append([]string{prefix + clipped(a.Expression) + " = " + brief(a.Value)}, aggregateFacts(a)...)
	d.Folded(strings.Join(title, " · "), func() { d.aggregate(a) })
}

func (d *Document) aggregate(a *provenance.WhyAggregate) {
	var columns [][]provenance.WhySegment
	for i, segment := range a.Segments {
		if i == 0 || segment.Column != a.Segments[i-1].Column {
			columns = append(columns, nil)
		}
		columns[len(columns)-1] = append(columns[len(columns)-1], segment)
	}
	if !a.Compared {
		d.inputs(a)
	}
	for i, segments := range columns {
		title := "By " + segments[0].Column
		if i > 0 {
			d.Folded(title, func() { d.segments(a, segments, maxDrawnRows) })
			continue
		}
		d.label(title)
		d.segments(a, segments, openBars)
	}
	if a.Compared && len(a.Inputs)+len(a.Tables) > 0 {
		d.Folded("This row's inputs", func() { d.inputs(a) })
	}
	if len(a.Untried) > 0 {
		d.Caption("with so many rows, not every column was tried", "by= can name "+clipped(strings.Join(a.Untried, ", ")))
	}
}

func (d *Document) label(text string) {
	d.Raw(printable(text)+":\n", `<div style="margin:6px 0 0;font-size:0.92em;`+faint+`">`+Escape(text)+"</div>")
}

func (d *Document) inputs(a *provenance.WhyAggregate) {
	var bars []bar
	for _, table := range a.Tables {
		bars = append(bars, bar{label: table.Occurrence, size: float64(table.Count), value: Number(table.Count)})
	}
	if bars != nil {
		d.label("Different rows from each table")
		d.barChart(bars)
	}
	if len(a.Inputs) == 0 {
		return
	}
	for _, input := range a.Inputs[:min(len(a.Inputs), maxDrawnRows)] {
		b := bar{label: strings.Join(input.Rows, " "), size: input.Size, value: brief(input.Value)}
		if input.Times > 1 {
			b.value += " × " + Number(input.Times)
		}
		if a.Ranked {
			b.detail = "without it " + brief(input.Without)
		}
		bars = append(bars, b)
	}
	d.label(map[bool]string{true: "The inputs that move it most", false: "Inputs"}[a.Ranked])
	d.firstBars(bars, openBars, firstOfAll(len(bars), a.EntryCount, "input"))
	for _, input := range a.Inputs {
		for _, inner := range input.Aggregates {
			d.foldedAggregate(clipped(strings.Join(input.Rows, " "))+": ", inner)
		}
	}
}

// firstBars draws a few bars, and all of them behind a summary.
func (d *Document) firstBars(bars []bar, open int, summary string) {
	if d.barChart(bars[:min(len(bars), open)]); len(bars) <= open {
		return
	}
	// Plain text cannot fold, so there the list just goes on.
	all, rest := &Document{}, &Document{}
	all.Folded(summary, func() { all.barChart(bars) })
	rest.barChart(bars)
	lines := slices.Collect(strings.Lines(rest.text.String()))
	d.Raw(strings.Join(lines[open:], "")+"("+strings.ToLower(summary[:1])+summary[1:]+")\n", all.html.String())
}

func (d *Document) segments(a *provenance.WhyAggregate, segments []provenance.WhySegment, open int) {
	var bars []bar
	for _, s := range segments[:min(len(segments), maxDrawnRows)] {
		b := bar{label: plainValue(s.Value), size: s.Size, value: brief(s.Amount), detail: Count(s.InputCount, "row")}
		if a.Compared {
			b.value, b.detail = "", brief(s.Amount)+" against "+brief(s.OtherAmount)
			if s.Difference != nil {
				b.value = map[bool]string{true: "+"}[s.Size > 0] + brief(s.Difference)
			}
		}
		bars = append(bars, b)
	}
	d.firstBars(bars, open, Count(len(bars), "segment"))
}

var manyDecimals = regexp.MustCompile(`^(-?\d+\.0*\d{4})(\d{3,})$`)

// brief writes a value for the picture, where an average's sixteen decimals would crowd out the rest.
func brief(value *string) string {
	text := plainValue(value)
	if match := manyDecimals.FindStringSubmatch(text); match != nil && strings.Trim(match[2], "0") != "" {
		return match[1] + "…"
	} else if match != nil {
		return strings.TrimSuffix(strings.TrimRight(match[1], "0"), ".")
	}
	return clipped(text)
}

func clipped(text string) string {
	const longest = 100
	if short, cut := clip(text, longest); cut {
		return short + "…"
	}
	return text
}
