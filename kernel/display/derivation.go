package display

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

// derivationView draws one answer to a provenance.Derive.
type derivationView struct {
	*Document
	request  provenance.Derive
	answer   *provenance.Derivation
	settings *settings.Settings
	// drawn is the rows that a person is shown. The JSON has them all.
	drawn []provenance.DerivedRow
	// mentioned holds the variables that have been drawn, and copied their highlighted cells.
	mentioned map[string]bool
	copied    map[provenance.Cell]bool
}

var derivationTitles = map[provenance.Semantics]string{
	provenance.Which: "Provenance", provenance.Why: "Why-provenance", provenance.MinWhy: "Minimal why-provenance",
	provenance.How: "How-provenance", provenance.Where: "Where-provenance",
	provenance.Shapley: "Shapley values", provenance.Banzhaf: "Banzhaf values",
}

// Derivation shows what a semantics says of the selected rows. Its JSON adds to that of which, their Provenance.
func Derivation(request provenance.Derive, answer *provenance.Derivation, which *Document, settings *settings.Settings) (*Document, error) {
	data, err := derivationData(request, answer, which.Data.(*provenanceJSON), settings)
	if err != nil {
		return nil, err
	}
	v := &derivationView{Document: &Document{Data: data}, request: request, answer: answer, settings: settings,
		drawn: answer.Rows[:min(int64(len(answer.Rows)), settings.DisplayRows)], mentioned: map[string]bool{}, copied: map[provenance.Cell]bool{}}
	v.Title(derivationTitles[answer.Semantics]+" of "+Selection(request.Question), Duration(answer.Elapsed))
	inline, err := v.overview()
	if err != nil {
		return nil, err
	}
	v.keys()
	v.Notes(slices.DeleteFunc(slices.Clone(data.Notes), func(note string) bool {
		// The rows that a negation would find are in a polynomial, though in no which-provenance, where this note still stands.
		return strings.HasPrefix(note, "No row of ") && answer.Semantics != provenance.Which && answer.Semantics != provenance.Where
	})...)
	for i, row := range v.drawn {
		if v.text.Len() > maxDrawnBytes {
			v.Caption("the JSON output has " + Count(len(answer.Rows)-i, "more row"))
			break
		}
		if err := v.details(row, inline); err != nil {
			return nil, err
		}
	}
	for _, legend := range answer.Legend {
		if err := v.legend(legend); err != nil {
			return nil, err
		}
	}
	v.Raw("", `<div style="margin:10px 0"></div>`)
	v.foldedHTML("The rows of each occurrence (which-provenance), with their SQL", which)
	sql := &Document{}
	sql.Code(answer.SQL)
	v.foldedHTML("SQL that was run for the derivations", sql)
	return v.Document, nil
}

// foldedHTML adds a side matter, which plain text could not fold away.
func (d *Document) foldedHTML(summary string, inner *Document) {
	folded := &Document{}
	folded.Folded(summary, func() { folded.Raw("", inner.html.String()) })
	d.Raw("", folded.html.String())
}

// overview draws the selected rows with their values. It reports whether their formulas were short enough to stand there too.
func (v *derivationView) overview() (inline bool, err error) {
	const longestInline = 70
	frame := v.request.Frame
	excerpt, err := NewBudget(v.settings).Excerpt(frame.Columns, frame.Rows, Head(v.request.Rows, int64(len(v.drawn))))
	if err != nil {
		return false, err
	}
	excerpt.Highlighted = map[[2]int]bool{}
	add := func(name string, numeric bool, value func(provenance.DerivedRow) string) {
		excerpt.Columns = append(slices.Clip(excerpt.Columns), provenance.Column{Name: name, Numeric: numeric})
		for i := range excerpt.Rows {
			excerpt.Highlighted[[2]int{i, len(excerpt.Rows[i])}] = true
			excerpt.Rows[i] = append(excerpt.Rows[i], new(value(v.drawn[i])))
		}
	}
	inline = !slices.ContainsFunc(v.drawn, func(row provenance.DerivedRow) bool { return utf8.RuneCountInString(v.formula(row)) > longestInline })
	if name := v.formulaName(); name != "" && inline {
		add(name, false, v.formula)
	}
	if semiring := v.request.Semiring; semiring != "" {
		add(semiring, semiring != "boolean" && semiring != "security", v.value)
	}
	if v.request.Without != "" {
		add("survives", false, func(row provenance.DerivedRow) string { return map[bool]string{true: "yes", false: "no"}[row.Survives] })
	}
	v.Table(&excerpt.Table)
	if more := len(v.answer.Rows) - len(excerpt.Rows); more > 0 {
		v.Caption("and "+Count(more, "more selected row"), "the JSON output has them")
	}
	return inline, nil
}

// value cuts a long probability short. The JSON has all its digits.
func (v *derivationView) value(row provenance.DerivedRow) string {
	const longest, digits = 14, 10
	mantissa, exponent, tiny := strings.Cut(row.Value, "e")
	number, err := strconv.ParseFloat(mantissa, 64)
	if v.request.Semiring != "probability" || len(row.Value) <= longest || err != nil {
		return row.Value
	}
	text := "≈ " + strconv.FormatFloat(number, 'g', digits, 64)
	if tiny {
		text += "e" + exponent
	}
	return text
}

func (v *derivationView) formulaName() string {
	return map[provenance.Semantics]string{provenance.How: "polynomial", provenance.Why: "witnesses", provenance.MinWhy: "minimal witnesses"}[v.answer.Semantics]
}

var readingKeys = map[string]string{
	"how":         "· joins rows that are used together, and + separates other ways to get the row",
	"why":         "each set holds the rows of one way to get the row",
	"minwhy":      "each set is enough to get the row, and no part of it is",
	"where":       "highlighted cells were copied into the result",
	"shapley":     "add the rows one by one in a random order: a row's share is the chance that it is the one that brings the result row, less the chance that it takes it away",
	"banzhaf":     "keep each other row with a chance of one half: a row's share is how much likelier it then makes the result row",
	"probability": "probability: the chance of the row, if each stored row is present independently with its weight; a row with no weight is certain",
	"counting":    "counting: + adds and · multiplies; a row with no weight counts 1",
	"boolean":     "boolean: + is OR and · is AND; a row with no weight is true",
	"tropical":    "tropical: + takes the cheaper way and · adds costs; a row with no weight costs 0",
	"security":    "security: + takes the lower level and · the higher; a row with no weight has the lowest",
}

// keys says how to read the answer.
func (v *derivationView) keys() {
	for _, name := range []string{string(v.answer.Semantics), v.request.Semiring} {
		if key := readingKeys[name]; key != "" {
			v.Caption(key)
		}
	}
	v.notationKeys()
	switch {
	case v.answer.Deleted != nil:
		v.Caption("survives: whether the query would give this very row without " + v.list(v.answer.Deleted, ", ", len(v.answer.Deleted)))
	case v.request.Without != "":
		v.Caption("survives: no derivation of the selected rows reads the rows of without=")
	}
}

func (v *derivationView) details(row provenance.DerivedRow, inline bool) error {
	title := "row " + strconv.FormatInt(row.Number, 10)
	switch {
	case v.answer.Semantics == provenance.Where:
		v.Heading(title)
		return v.origins(row)
	case v.answer.Semantics == provenance.Shapley || v.answer.Semantics == provenance.Banzhaf:
		v.Heading(title, extent(len(row.Shares), row.ShareCount, "stored row")...)
		v.shares(row.Shares)
	case !inline:
		count, noun := row.Polynomial.Count, "term"
		if v.answer.Semantics != provenance.How {
			count, noun = row.WitnessCount, "set"
		}
		v.Heading(title, extent(len(row.Polynomial.Terms)+len(row.Witnesses), count, noun)...)
		v.Paragraph(v.formula(row))
	}
	for _, group := range row.Groups {
		v.Heading("the group of "+title, append([]string{"what each term gives to the aggregates"}, extent(len(group.Terms), group.Count, "term")...)...)
		v.group(group)
	}
	return nil
}

func extent(shown, count int, noun string) []string {
	if shown < count {
		return []string{"first " + Number(shown) + " of " + Count(count, noun), "limit= shows more"}
	}
	return []string{Count(count, noun)}
}

func (v *derivationView) formula(row provenance.DerivedRow) string {
	if v.answer.Semantics == provenance.How {
		return v.writer().sum(row.Polynomial)
	}
	var items []string
	for i, witness := range row.Witnesses[:min(len(row.Witnesses), maxDrawnRows)] {
		var conditions []string
		for _, variable := range witness[:min(len(witness), maxDrawnRows)] {
			conditions = append(conditions, v.variable(variable))
		}
		count := len(witness)
		if row.Absent != nil {
			for _, variable := range row.Absent[i][:min(len(row.Absent[i]), maxDrawnRows)] {
				conditions = append(conditions, "not "+v.variable(variable))
			}
			count += len(row.Absent[i])
		}
		items = append(items, "{"+joinCut(conditions, ", ", count)+"}")
	}
	return cmp.Or(joinCut(items, ", ", row.WitnessCount), "none")
}

// joinCut joins the first items of count.
func joinCut(items []string, separator string, count int) string {
	if len(items) < count {
		items = append(slices.Clip(items), "… "+Number(count-len(items))+" more")
	}
	return strings.Join(items, separator)
}

func (v *derivationView) list(variables []string, separator string, count int) string {
	names := make([]string, len(variables))
	for i, variable := range variables {
		names[i] = v.variable(variable)
	}
	return joinCut(names, separator, count)
}

func (v *derivationView) variable(name string) string {
	v.mentioned[name] = true
	return v.clipped(name)
}

func (v *derivationView) clipped(text string) string {
	if short, cut := clip(text, v.settings.DisplayWidth); cut {
		return short + "…"
	}
	return text
}

func (v *derivationView) origins(row provenance.DerivedRow) error {
	frame, table := v.request.Frame, NewTable("column", "value", "copied from")
	err := frame.Rows.Scan(provenance.Range{From: row.Number, To: row.Number + 1}, func(values provenance.Row) error {
		values, _ = clipRow(values, v.settings.DisplayWidth)
		for i, origin := range row.Origins {
			table.Rows = append(table.Rows, provenance.Row{&frame.Columns[i].Name, values[i], new(v.origin(origin))})
		}
		return nil
	})
	v.Table(table)
	return err
}

func (v *derivationView) origin(origin provenance.Origin) string {
	var cells []string
	for _, cell := range origin.Cells[:min(len(origin.Cells), maxDrawnRows)] {
		cells, v.copied[cell] = append(cells, v.variable(cell.Variable)+"."+cell.Column), true
	}
	switch text := joinCut(cells, ", ", origin.Count); {
	case origin.Count == 0:
		return "no cell: the value is computed"
	case origin.Computed:
		return text + "; another derivation computes it"
	default:
		return text
	}
}

// legend draws the rows of a table that have been mentioned.
func (v *derivationView) legend(legend provenance.Legend) error {
	var rows provenance.MemoryStore
	var variables []string
	for i, variable := range legend.Variables {
		if v.mentioned[variable] {
			rows, variables = append(rows, legend.Rows[i]), append(variables, variable)
		}
	}
	if rows == nil {
		return nil
	}
	excerpt, err := NewBudget(v.settings).Excerpt(legend.Columns, &rows, First(maxDrawnRows))
	if err != nil {
		return err
	}
	excerpt.Highlighted = map[[2]int]bool{}
	for i := range excerpt.Rows {
		excerpt.Labels[i] = v.clipped(variables[i])
		if slices.Contains(v.answer.Deleted, variables[i]) {
			excerpt.Labels[i] += " (deleted)"
		}
		for j, column := range excerpt.Columns {
			excerpt.Highlighted[[2]int{i, j}] = v.copied[provenance.Cell{Variable: variables[i], Column: column.Name}]
		}
	}
	v.Heading(legend.Table, excerpt.Extent()+" named above")
	v.Table(&excerpt.Table)
	if len(excerpt.Omissions) > 0 {
		v.Caption(excerpt.Omissions...)
	}
	return nil
}
