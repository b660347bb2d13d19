package display

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type whyNotJSON struct {
	Kind         string       `json:"kind"`
	Frame        string       `json:"frame"`
	Verdict      string       `json:"verdict"`
	Summary      string       `json:"summary"`
	StartCount   int64        `json:"start_count"`
	ReachedCount int64        `json:"reached_count"`
	PresentRows  []int64      `json:"present_rows"`
	Near         []nearJSON   `json:"near"`
	Notes        []string     `json:"notes"`
	Reasons      []reasonJSON `json:"reasons"`
	Funnels      []funnelJSON `json:"funnels"`
	SQL          string       `json:"sql"`
	MS           float64      `json:"ms"`
}

type reasonJSON struct {
	Kind       string        `json:"kind"`
	Condition  string        `json:"condition"`
	Occurrence string        `json:"occurrence"`
	RowCount   int64         `json:"row_count"`
	Examples   []lostRowJSON `json:"examples"`
}

type lostRowJSON struct {
	Rows     []string           `json:"rows"`
	Values   map[string]*string `json:"values"`
	Cause    string             `json:"cause"`
	Hint     string             `json:"hint,omitempty"`
	Rank     int64              `json:"rank,omitempty"`
	Blockers []string           `json:"blockers"`
	Near     []nearJSON         `json:"near"`
}

type nearJSON struct {
	Row    string `json:"row,omitempty"`
	Column string `json:"column"`
	Value  string `json:"value"`
}

type funnelJSON struct {
	Occurrence string           `json:"occurrence"`
	StartCount int64            `json:"start_count"`
	Steps      []funnelStepJSON `json:"steps"`
}

type funnelStepJSON struct {
	Kind      string `json:"kind"`
	Condition string `json:"condition"`
	Lost      int64  `json:"lost_count"`
}

// WhyNot shows where rows are lost: the sentence, a funnel where several rows start, and each reason with its examples.
func WhyNot(request provenance.WhyNot, losses *provenance.Losses, settings *settings.Settings) (*Document, error) {
	document := &Document{Data: newWhyNotJSON(request.Frame, losses)}
	document.Title("Missing from "+request.Frame.Name, Duration(losses.Elapsed))
	document.opening(losses.Summary)
	document.Notes(losses.Notes...)
	if losses.Verdict == "present" && len(losses.PresentRows) > 0 {
		if err := document.SelectedRows(provenance.Question{Frame: request.Frame, Rows: losses.PresentRows}, settings); err != nil {
			return nil, err
		}
	}
	if len(losses.Near) > 0 {
		near := NewTable("column", "stored value")
		for _, miss := range losses.Near {
			near.Add(miss.Column, "'"+miss.Value+"'")
		}
		document.Table(near)
	}
	for _, funnel := range losses.Funnels {
		if funnel.Start > 1 && (request.Table != "" || len(losses.Reasons) > 1) {
			document.funnel(funnel, len(losses.Funnels) > 1)
		}
	}
	for _, reason := range losses.Reasons {
		document.lossReason(reason, len(losses.Funnels) > 1, settings)
	}
	document.SQL("SQL that was run for this answer", losses.SQL)
	return document, nil
}

func (d *Document) funnel(funnel provenance.Funnel, oneOfSeveral bool) {
	left := funnel.Start
	bars := []bar{{label: "rows of " + funnel.Occurrence, size: float64(left), value: Number(left)}}
	for _, step := range funnel.Steps {
		left -= step.Lost
		next := bar{label: stepWords[step.Kind] + step.Condition, size: float64(left), value: Number(left)}
		if step.Lost > 0 {
			next.detail = "loses " + Number(step.Lost)
		}
		bars = append(bars, next)
	}
	d.barChart(append(bars, bar{label: "reach the result", size: float64(left), value: Number(left)}))
	if oneOfSeveral {
		d.Caption("a row that is lost here may still reach the result another way")
	}
}

var stepWords = map[string]string{"join": "join ", "having": "HAVING "}

func (d *Document) lossReason(reason provenance.LossReason, withOccurrence bool, settings *settings.Settings) {
	title, facts := "Lost at "+reason.Place, []string{Count(reason.RowCount, "row")}
	if reason.Kind == "differs" {
		title = "In the result with other values"
	}
	if withOccurrence {
		facts[0] += " of " + reason.Occurrence
	}
	d.Heading(title, facts...)
	if !strings.HasSuffix(reason.Place, reason.Condition) {
		d.wrappedCode(reason.Condition)
	}
	table, hints := examplesTable(reason.Examples, settings)
	d.Table(table)
	if shown := int64(len(reason.Examples)); shown < reason.RowCount && reason.Kind != "differs" {
		d.Caption(fmt.Sprintf("%s of %s; limit= shows more", Number(shown), Count(reason.RowCount, "row")))
	}
	for _, hint := range hints {
		d.Paragraph("Hint: " + hint)
	}
}

func examplesTable(examples []provenance.LostRow, settings *settings.Settings) (table *Table, hints []string) {
	table = NewTable()
	blocked := slices.ContainsFunc(examples, func(e provenance.LostRow) bool { return len(e.Blockers) > 0 })
	for i, example := range examples {
		headings, row := []string{"row"}, provenance.Row{&example.Row}
		for _, value := range example.Values[:min(int64(len(example.Values)), settings.DisplayColumns)] {
			if !slices.Contains(headings[1:], value.Name) {
				headings, row = append(headings, value.Name), append(row, value.Text)
			}
		}
		row, _ = clipRow(row, settings.DisplayWidth)
		// The cause is left out where it only repeats the values.
		if slices.ContainsFunc(examples, func(e provenance.LostRow) bool { return e.Hint != "" || e.Rank > 0 }) {
			headings, row = append(headings, "because"), append(row, &example.Cause)
		}
		if blocked {
			headings, row = append(headings, "kept out by"), append(row, new(strings.Join(example.Blockers, ", ")))
		}
		for n := 0; i == 0 && n < len(headings); n++ {
			name, _ := clip(headings[n], settings.DisplayWidth)
			table.Columns = append(table.Columns, provenance.Column{Name: name})
		}
		if table.Rows = append(table.Rows, row); example.Hint != "" && !slices.Contains(hints, example.Hint) {
			hints = append(hints, example.Hint)
		}
	}
	return table, hints
}

func newWhyNotJSON(frame *provenance.Frame, losses *provenance.Losses) *whyNotJSON {
	data := &whyNotJSON{
		Kind: "whynot", Frame: frame.Name, Verdict: losses.Verdict, Summary: losses.Summary, StartCount: losses.StartCount, ReachedCount: losses.ReachedCount,
		PresentRows: firstNumbers(losses.PresentRows), Near: nearMisses(losses.Near), Notes: orEmpty(losses.Notes),
		Reasons: []reasonJSON{}, Funnels: []funnelJSON{}, SQL: losses.SQL, MS: milliseconds(losses.Elapsed),
	}
	for _, reason := range losses.Reasons {
		entry := reasonJSON{reason.Kind, reason.Condition, reason.Occurrence, reason.RowCount, []lostRowJSON{}}
		for _, e := range reason.Examples {
			values := map[string]*string{}
			for _, value := range e.Values {
				clipped, _ := clipRow(provenance.Row{value.Text}, longestJSONValue)
				values[value.Name] = clipped[0]
			}
			entry.Examples = append(entry.Examples, lostRowJSON{[]string{e.Row}, values, e.Cause, e.Hint, e.Rank, orEmpty(e.Blockers), nearMisses(e.Near)})
		}
		data.Reasons = append(data.Reasons, entry)
	}
	for _, funnel := range losses.Funnels {
		entry := funnelJSON{funnel.Occurrence, funnel.Start, []funnelStepJSON{}}
		for _, step := range funnel.Steps {
			entry.Steps = append(entry.Steps, funnelStepJSON(step))
		}
		data.Funnels = append(data.Funnels, entry)
	}
	return data
}

func nearMisses(misses []provenance.NearMiss) []nearJSON {
	all := []nearJSON{}
	for _, miss := range misses {
		all = append(all, nearJSON(miss))
	}
	return all
}
