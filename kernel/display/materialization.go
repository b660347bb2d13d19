package display

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type materializationJSON struct {
	Kind   string           `json:"kind"`
	Frame  string           `json:"frame"`
	Mode   string           `json:"mode"`
	Model  provenance.Model `json:"model"`
	Table  string           `json:"table"`
	DryRun bool             `json:"dry_run"`
	Keys   []string         `json:"keys"`
	RowsJSON
	Bytes   int64        `json:"bytes"`
	SQL     string       `json:"sql"`
	MS      float64      `json:"ms"`
	Options []optionJSON `json:"options"`
	Reason  string       `json:"reason"`
	Notes   []string     `json:"notes"`
}

type optionJSON struct {
	Keys          []string `json:"keys"`
	EstimatedRows float64  `json:"estimated_rows"`
	Cost          float64  `json:"cost"`
	Benefit       float64  `json:"benefit"`
	Score         float64  `json:"score"`
	Chosen        bool     `json:"chosen"`
}

// Materialization shows what was stored for a frame, or would be, and the sets of keys that were weighed.
func Materialization(request provenance.Materialize, built *provenance.Materialization, limits *settings.Settings) (*Document, error) {
	preview := provenance.MemoryStore(built.Preview)
	excerpt, err := NewBudget(limits).Excerpt(built.Columns, &preview, First(preview.Len()))
	if err != nil {
		return nil, err
	}
	excerpt.JSON.Count = built.Count
	data := materializationJSON{
		Kind: "materialization", Frame: request.Frame.Name, Mode: "hybrid", Model: built.Model, Table: built.Table, DryRun: request.DryRun,
		Keys: append([]string{}, built.Keys...), RowsJSON: excerpt.JSON, Bytes: built.Bytes, SQL: built.SQL, MS: milliseconds(built.Elapsed),
		Options: optionsJSON(built.Options), Reason: built.Reason, Notes: append([]string{}, built.Notes...),
	}
	name := "RK"
	if built.Eager {
		name, data.Mode = "PView", "eager"
	}
	document := &Document{Data: data}
	title, columns := name+" for "+request.Frame.Name, Count(len(built.Columns), "column")
	if request.DryRun {
		document.Title(title, "dry run: nothing was built", "about "+Count(built.Count, "row"), columns)
	} else {
		document.Title(title, Count(built.Count, "row"), columns, settings.FormatSize(built.Bytes), "built in "+Duration(built.Elapsed))
	}
	if !built.Eager {
		document.Paragraph(strings.TrimSpace("Keys added: " + keyList(built.Keys) + ". " + built.Reason))
	}
	document.Notes(built.Notes...)
	document.options(built)
	if !request.DryRun {
		document.Heading("Stored rows", append([]string{cmp.Or(built.Table, "kept by the kernel"), excerpt.Extent()}, excerpt.Omissions...)...)
		excerpt.Labels = nil
		document.Table(&excerpt.Table)
	}
	document.SQL("SQL", built.SQL)
	return document, nil
}

func keyList(keys []string) string { return cmp.Or(strings.Join(keys, ", "), "none") }

func optionsJSON(options []provenance.Option) []optionJSON {
	converted := []optionJSON{}
	for _, option := range options {
		converted = append(converted, optionJSON{
			append([]string{}, option.Keys...), finite(option.EstimatedRows), finite(option.Cost), finite(option.Benefit), finite(option.Score), option.Chosen,
		})
	}
	return converted
}

// finite is needed because JSON has no infinity, and a product of estimates can overflow.
func finite(number float64) float64 {
	if math.IsNaN(number) {
		return 0
	}
	return max(-math.MaxFloat64, min(number, math.MaxFloat64))
}

func (d *Document) options(built *provenance.Materialization) {
	const most = 12
	if len(built.Options) == 0 {
		return
	}
	table := NewTable("keys", ">estimated rows", ">cost", ">benefit", ">score", "")
	table.Marked = map[int]bool{}
	for _, option := range built.Options {
		verdict := ""
		if option.Chosen {
			verdict, table.Marked[len(table.Rows)] = "chosen", true
		}
		if option.Chosen || len(table.Rows) < most {
			table.Add(keyList(option.Keys), figure(math.Round(option.EstimatedRows), 0), figure(option.Cost, 2), figure(option.Benefit, 2), figure(option.Score, 3), verdict)
		}
	}
	facts := []string{"model " + string(built.Model), "the highest score wins"}
	if len(table.Rows) < len(built.Options) {
		facts = append(facts, fmt.Sprintf("%d of %s shown", len(table.Rows), Number(len(built.Options))))
	}
	d.Heading("Key sets weighed", facts...)
	d.Table(table)
}

func figure(number float64, decimals int) string {
	switch size := math.Abs(number); {
	case size >= 1e15 || size > 0 && size < 0.01:
		return fmt.Sprintf("%.2g", number)
	case size >= 1000:
		return Number(int64(math.Round(number)))
	}
	return fmt.Sprintf("%.*f", decimals, number)
}
