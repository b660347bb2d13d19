package display

import "github.com/rowtrace/rowtrace/provenance"

type whyJSON struct {
	Kind       string             `json:"kind"`
	Frame      string             `json:"frame"`
	Row        int64              `json:"row"`
	Column     string             `json:"column"`
	Value      *string            `json:"value"`
	OtherRow   *int64             `json:"other_row,omitempty"`
	OtherValue *string            `json:"other_value,omitempty"`
	Summary    string             `json:"summary"`
	Notes      []string           `json:"notes"`
	MS         float64            `json:"ms"`
	Formula    whyStepJSON        `json:"formula"`
	Cells      []whyCellJSON      `json:"cells"`
	CellCount  int64              `json:"cell_count"`
	Aggregates []whyAggregateJSON `json:"aggregates"`
	SQL        string             `json:"sql"`
}

type whyStepJSON struct {
	Name       string        `json:"name,omitempty"`
	Expression string        `json:"expression"`
	Value      *string       `json:"value"`
	Row        string        `json:"row,omitempty"`
	Remark     string        `json:"remark,omitempty"`
	Parts      []whyStepJSON `json:"parts,omitempty"`
}

type whyCellJSON struct {
	Row    string  `json:"row"`
	Column string  `json:"column"`
	Value  *string `json:"value"`
}

type whyAggregateJSON struct {
	Expression   string           `json:"expression"`
	Value        *string          `json:"value"`
	OtherValue   *string          `json:"other_value,omitempty"`
	InputCount   int64            `json:"input_count"`
	IgnoredCount int64            `json:"ignored_count"`
	EntryCount   int64            `json:"entry_count"`
	Ranked       bool             `json:"ranked"`
	Inputs       []whyInputJSON   `json:"inputs"`
	Repeats      *whyRepeatsJSON  `json:"repeats"`
	Tables       []whyTableJSON   `json:"tables,omitempty"`
	Segments     []map[string]any `json:"segments"`
}

type whyInputJSON struct {
	Rows       []string           `json:"rows"`
	Value      *string            `json:"value"`
	Times      int64              `json:"times"`
	Without    *string            `json:"without"`
	Aggregates []whyAggregateJSON `json:"aggregates,omitempty"`
}

type whyRepeatsJSON struct {
	Through   []string `json:"through"`
	ValueOnce *string  `json:"value_once"`
	Count     int64    `json:"repeated_count"`
}

type whyTableJSON struct {
	Occurrence string `json:"occurrence"`
	Count      int64  `json:"row_count"`
}

func whyStepData(step *provenance.WhyStep) whyStepJSON {
	data := whyStepJSON{Name: step.Name, Expression: step.Expression, Value: step.Value, Row: step.Row, Remark: step.Remark}
	for _, part := range step.Parts {
		data.Parts = append(data.Parts, whyStepData(part))
	}
	return data
}

func whyAggregatesData(aggregates []*provenance.WhyAggregate) []whyAggregateJSON {
	list := []whyAggregateJSON{}
	for _, a := range aggregates {
		data := whyAggregateJSON{Expression: a.Expression, Value: a.Value, OtherValue: a.Other, InputCount: a.InputCount, IgnoredCount: a.IgnoredCount,
			EntryCount: a.EntryCount, Ranked: a.Ranked, Inputs: []whyInputJSON{}, Segments: []map[string]any{}}
		for _, input := range a.Inputs {
			data.Inputs = append(data.Inputs, whyInputJSON{input.Rows, input.Value, input.Times, input.Without, whyAggregatesData(input.Aggregates)})
		}
		if r := a.Repeats; r != nil {
			data.Repeats = &whyRepeatsJSON{r.Through, r.ValueOnce, r.Count}
		}
		for _, table := range a.Tables {
			data.Tables = append(data.Tables, whyTableJSON{table.Occurrence, table.Count})
		}
		for _, s := range a.Segments {
			segment := map[string]any{"column": s.Column, "value": s.Value, "input_count": s.InputCount, "amount": s.Amount}
			if a.Compared {
				segment["other_amount"], segment["difference"] = s.OtherAmount, s.Difference
			}
			data.Segments = append(data.Segments, segment)
		}
		list = append(list, data)
	}
	return list
}
