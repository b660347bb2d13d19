package display

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

// derivationJSON has an entry for each selected row in each list that was asked for.
type derivationJSON struct {
	provenanceJSON
	Semantics     provenance.Semantics `json:"semantics"`
	Polynomials   []polynomialJSON     `json:"polynomials,omitempty"`
	Witnesses     []witnessesJSON      `json:"witnesses,omitempty"`
	Origins       []originsJSON        `json:"origins,omitempty"`
	Contributions []contributionsJSON  `json:"contributions,omitempty"`
	Semiring      string               `json:"semiring,omitempty"`
	Values        []string             `json:"values,omitempty"`
	Survives      []bool               `json:"survives,omitempty"`
	Selected      []int64              `json:"selected"`
	Legend        []legendJSON         `json:"legend"`
	Truncated     bool                 `json:"truncated,omitempty"`
}

type polynomialJSON struct {
	Terms  []termJSON  `json:"terms"`
	Count  int         `json:"term_count"`
	Text   string      `json:"text"`
	Groups []groupJSON `json:"groups,omitempty"`
}

type termJSON struct {
	Coefficient *big.Int         `json:"coefficient"`
	Variables   []string         `json:"variables"`
	Values      provenance.Row   `json:"values,omitempty"`
	Once        *polynomialJSON  `json:"once,omitempty"`
	Absent      *polynomialJSON  `json:"absent,omitempty"`
	Fixed       *polynomialJSON  `json:"fixed,omitempty"`
	Differences []differenceJSON `json:"differences,omitempty"`
	Blocked     bool             `json:"blocked,omitempty"`
}

type differenceJSON struct {
	Left  polynomialJSON `json:"left"`
	Right polynomialJSON `json:"right"`
}

type contributionsJSON struct {
	Values []shareJSON `json:"values"`
	Count  int         `json:"value_count"`
}

type shareJSON struct {
	Variable string `json:"variable"`
	Value    string `json:"value"`
	Exact    string `json:"exact"`
}

type groupJSON struct {
	Aggregates []string   `json:"aggregates"`
	Sums       []string   `json:"sums"`
	Terms      []termJSON `json:"terms"`
	Count      int        `json:"term_count"`
}

type witnessesJSON struct {
	Sets   [][]string `json:"sets"`
	Count  int        `json:"set_count"`
	Absent [][]string `json:"absent,omitempty"`
}

type originsJSON struct {
	Columns []originJSON `json:"columns"`
}

type originJSON struct {
	Name     string     `json:"name"`
	Computed bool       `json:"computed"`
	Cells    []cellJSON `json:"cells"`
	Count    int        `json:"cell_count"`
}

type cellJSON struct {
	Variable string `json:"variable"`
	Column   string `json:"column"`
}

type legendJSON struct {
	Table     string   `json:"table"`
	Variables []string `json:"variables"`
	RowsJSON
}

func derivationData(request provenance.Derive, answer *provenance.Derivation, which *provenanceJSON, config *settings.Settings) (*derivationJSON, error) {
	data := &derivationJSON{provenanceJSON: *which, Semantics: answer.Semantics, Semiring: request.Semiring, Selected: []int64{}, Legend: []legendJSON{}}
	data.MS += milliseconds(answer.Elapsed)
	for _, note := range answer.Notes {
		if !slices.Contains(data.Notes, note) {
			data.Notes = append(slices.Clip(data.Notes), note)
		}
	}
	budget := NewBudget(config)
	for i, row := range answer.Rows {
		alone := derivationJSON{Semantics: data.Semantics}
		alone.add(request, row)
		encoded, err := json.Marshal([]any{alone.Polynomials, alone.Witnesses, alone.Origins, alone.Contributions, alone.Values})
		if err != nil {
			return nil, err
		}
		if budget.bytes -= int64(len(encoded)); budget.bytes < 0 {
			data.Truncated, data.Notes = true, append(data.Notes, fmt.Sprintf("The JSON output has room for %s of the %s. Lower limit=, or raise %%config output_size.",
				Number(i), Count(len(answer.Rows), "selected row")))
			break
		}
		data.add(request, row)
	}
	budget = NewBudget(config)
	for _, legend := range answer.Legend {
		excerpt, err := budget.Excerpt(legend.Columns, &legend.Rows, First(legend.Rows.Len()))
		if err != nil {
			return nil, err
		}
		data.Legend = append(data.Legend, legendJSON{legend.Table, legend.Variables[:excerpt.JSON.included], excerpt.JSON})
	}
	return data, nil
}

func (data *derivationJSON) add(request provenance.Derive, row provenance.DerivedRow) {
	data.Selected = append(data.Selected, row.Number)
	switch data.Semantics {
	case provenance.How:
		data.Polynomials = append(data.Polynomials, polynomialData(row.Polynomial, row.Groups))
	case provenance.Why, provenance.MinWhy:
		data.Witnesses = append(data.Witnesses, witnessesJSON{append([][]string{}, row.Witnesses...), row.WitnessCount, row.Absent})
	case provenance.Shapley, provenance.Banzhaf:
		shares := contributionsJSON{[]shareJSON{}, row.ShareCount}
		for _, share := range row.Shares {
			shares.Values = append(shares.Values, shareJSON{share.Variable, shareText(share.Value), share.Value.RatString()})
		}
		data.Contributions = append(data.Contributions, shares)
	case provenance.Where:
		origins := originsJSON{[]originJSON{}}
		for i, origin := range row.Origins {
			cells := []cellJSON{}
			for _, cell := range origin.Cells {
				cells = append(cells, cellJSON(cell))
			}
			origins.Columns = append(origins.Columns, originJSON{request.Frame.Columns[i].Name, origin.Computed, cells, origin.Count})
		}
		data.Origins = append(data.Origins, origins)
	}
	if request.Semiring != "" {
		data.Values = append(data.Values, row.Value)
	}
	if request.Without != "" {
		data.Survives = append(data.Survives, row.Survives)
	}
}

func polynomialData(sum provenance.Polynomial, groups []provenance.Group) polynomialJSON {
	polynomial := polynomialJSON{Terms: termsData(sum), Count: sum.Count, Text: inFull.sum(sum)}
	for _, group := range groups {
		sums := make([]string, len(group.Aggregates))
		for i := range sums {
			sums[i] = inFull.aggregate(group, i)
		}
		polynomial.Groups = append(polynomial.Groups, groupJSON{group.Aggregates, sums, termsData(group.Polynomial), group.Count})
	}
	return polynomial
}

func termsData(polynomial provenance.Polynomial) []termJSON {
	terms := []termJSON{}
	for _, term := range polynomial.Terms {
		data := termJSON{Coefficient: term.Coefficient, Variables: term.Variables, Values: term.Values, Blocked: term.Blocked,
			Once: factorData(term.Once), Absent: factorData(term.Absent), Fixed: factorData(term.Fixed)}
		for _, difference := range term.Differences {
			data.Differences = append(data.Differences, differenceJSON{polynomialData(difference.Left, nil), polynomialData(difference.Right, nil)})
		}
		terms = append(terms, data)
	}
	return terms
}

func factorData(factor provenance.Polynomial) *polynomialJSON {
	if factor.Count == 0 {
		return nil
	}
	return new(polynomialData(factor, nil))
}
