package display

import (
	"fmt"
	"math"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type comparisonJSON struct {
	Kind  string `json:"kind"`
	Frame string `json:"frame"`
	// Agree is null if only one strategy answered.
	Agree       *bool       `json:"agree"`
	Differing   []string    `json:"differing"`
	Occurrences []string    `json:"occurrences"`
	Strategies  []trialJSON `json:"strategies"`
	Notes       []string    `json:"notes"`
}

type trialJSON struct {
	Strategy provenance.Strategy `json:"strategy"`
	Skipped  string              `json:"skipped,omitempty"`
	*measures
}

type measures struct {
	Joins      int      `json:"joins"`
	BuildMS    float64  `json:"build_ms"`
	LookUpMS   float64  `json:"lookup_ms"`
	StoredRows int64    `json:"stored_rows"`
	Keys       []string `json:"keys"`
	Counts     []int64  `json:"row_counts"`
}

// Comparison shows what each strategy cost, as a table and as bars, and whether their answers agree.
func Comparison(question provenance.Question, comparison *provenance.Comparison, limits *settings.Settings) (*Document, error) {
	data := &comparisonJSON{Kind: "comparison", Frame: question.Frame.Name, Differing: append([]string{}, comparison.Differing...),
		Occurrences: append([]string{}, comparison.Occurrences...), Notes: append([]string{}, comparison.Notes...)}
	d := &Document{Data: data}
	d.Title("Strategies for "+Selection(question), strings.Join(comparison.Occurrences, ", "))
	if err := d.SelectedRows(question, limits); err != nil {
		return nil, err
	}
	table := NewTable("strategy", ">joins", ">build time", ">look-up time", ">stored rows", ">rows found", "stores")
	var answered []provenance.Trial
	for _, trial := range comparison.Trials {
		entry := trialJSON{Strategy: trial.Strategy, Skipped: trial.Skipped}
		if trial.Skipped != "" {
			table.Add(string(trial.Strategy), "", "", "skipped", "", "", "")
			data.Notes = append(data.Notes, fmt.Sprintf("%s was skipped. %s", trial.Strategy, trial.Skipped))
		} else {
			entry.measures = &measures{trial.Joins, milliseconds(trial.Build), milliseconds(trial.LookUp), trial.StoredRows,
				append([]string{}, trial.Keys...), append([]int64{}, trial.Counts...)}
			table.Add(string(trial.Strategy), Number(trial.Joins), buildTime(trial), Duration(trial.LookUp), Number(trial.StoredRows), Number(found(trial)), stores(trial))
			answered = append(answered, trial)
		}
		data.Strategies = append(data.Strategies, entry)
	}
	d.Raw("\n", `<div style="margin:10px 0"></div>`)
	d.Table(table)
	d.Caption("joins and rows are summed over the tables", "a look-up time is the best of up to 5 runs")
	d.sideBySide(
		d.bars("look-up time", answered, func(t provenance.Trial) (float64, string) { return float64(t.LookUp), Duration(t.LookUp) }),
		d.bars("build time", answered, func(t provenance.Trial) (float64, string) { return float64(t.Build), buildTime(t) }),
		d.bars("stored rows", answered, func(t provenance.Trial) (float64, string) { return float64(t.StoredRows), Number(t.StoredRows) }))
	switch {
	case len(answered) == 1:
		d.Paragraph("Only one strategy answered, so there was nothing to check it against.")
	case len(comparison.Differing) == 0:
		data.Agree = new(true)
		d.Paragraph(fmt.Sprintf("The %d answers agree, row for row.", len(answered)))
	default:
		data.Agree = new(false)
		data.Notes = append([]string{"THE ANSWERS DIFFER in " + strings.Join(comparison.Differing, ", ") + ". Unless the data changed meanwhile, or the query " +
			"can give other rows or values on each run, this is a bug in rowtrace."}, data.Notes...)
	}
	d.Notes(data.Notes...)
	return d, nil
}

func found(trial provenance.Trial) (rows int64) {
	for _, count := range trial.Counts {
		rows += count
	}
	return rows
}

func buildTime(trial provenance.Trial) string {
	if trial.Build == 0 {
		return "none"
	}
	return Duration(trial.Build)
}

func stores(trial provenance.Trial) string {
	switch trial.Strategy {
	case provenance.Hybrid:
		return "RK; keys added: " + keyList(trial.Keys)
	case provenance.Eager:
		return "PView"
	}
	return "nothing"
}

// bars returns a part that draws one measure on a linear scale. Plain elements, unlike a chart library, follow the theme and need no script.
func (d *Document) bars(title string, trials []provenance.Trial, measure func(provenance.Trial) (float64, string)) func() {
	const characters, percent = 30, 45
	return func() {
		most := math.SmallestNonzeroFloat64
		for _, trial := range trials {
			value, _ := measure(trial)
			most = max(most, value)
		}
		d.Raw(title+"\n", `<div style="margin:4px 0"><b>`+title+"</b></div>")
		for _, trial := range trials {
			value, label := measure(trial)
			d.Raw(fmt.Sprintf("  %-9s |%s %s\n", trial.Strategy, strings.Repeat("█", int(math.Ceil(value/most*characters))), label), fmt.Sprintf(
				`<div style="white-space:nowrap;font-size:12px;line-height:20px"><span style="display:inline-block;width:68px">%s</span>`+
					`<span style="display:inline-block;vertical-align:middle;height:12px;width:%.0f%%;background-color:%s"></span> %s</div>`,
				trial.Strategy, math.Ceil(value/most*percent), accent, label))
		}
	}
}
