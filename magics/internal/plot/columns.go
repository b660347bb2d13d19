package plot

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/provenance"
)

func isNumber(column provenance.Column) bool { return column.Numeric && column.Type != "money" }

func isTime(column provenance.Column) bool {
	return column.Type == "date" || strings.HasPrefix(column.Type, "timestamp") && !strings.HasSuffix(column.Type, "[]")
}

func isLabel(column provenance.Column) bool { return !isNumber(column) }

// isMeasure leaves out the numbers that only identify a row.
func isMeasure(column provenance.Column) bool {
	name := strings.ToLower(column.Name)
	return isNumber(column) && name != "id" && name != "line" && !strings.HasSuffix(name, "_id") && !strings.HasSuffix(name, "key")
}

func isAny(provenance.Column) bool { return true }

func (c *chart) columnNames() (all []string) {
	for _, column := range c.Frame.Columns {
		all = append(all, column.Name)
	}
	return all
}

func (c *chart) find(name string) (int, error) {
	if name == "" {
		return none, nil
	}
	all := c.columnNames()
	at := slices.Index(all, name)
	if at < 0 {
		at = slices.IndexFunc(all, func(candidate string) bool { return strings.EqualFold(candidate, name) })
	}
	if at < 0 {
		return none, usage.Unknown("column", name, all)
	}
	return at, c.checkUnique(at)
}

func (c *chart) checkUnique(at int) error {
	all := c.columnNames()
	if name := all[at]; slices.Contains(slices.Delete(all, at, at+1), name) {
		return usage.Errorf("%s has two columns called %s. Rename one with AS.", c.Frame.Name, name)
	}
	return nil
}

// fill gives an axis that has no column the first unused one to pass the earliest test.
func (c *chart) fill(axis *int, tests ...func(provenance.Column) bool) {
	for _, test := range tests {
		for i, column := range c.Frame.Columns {
			if *axis == none && i != c.x && i != c.y && i != c.color && test(column) {
				*axis = i
			}
		}
	}
}

func (c *chart) chooseColumns() (err error) {
	if c.x, err = c.find(c.X); err != nil {
		return err
	}
	if c.y, err = c.find(c.Y); err != nil {
		return err
	}
	if c.color, err = c.find(c.Color); err != nil {
		return err
	}
	if c.y != none && !isNumber(c.Frame.Columns[c.y]) { // lying bars
		c.fill(&c.x, isMeasure, isNumber)
	}
	switch c.Kind {
	case "hist":
		if c.y != none {
			return usage.Errorf("A histogram counts rows, so it takes x= but no y=.")
		}
		if c.fill(&c.x, isMeasure, isNumber); c.x == none || !isNumber(c.Frame.Columns[c.x]) {
			return usage.Errorf("A histogram needs a column of numbers as x=. For other values, count them with GROUP BY and use %%plot bar.")
		}
		return c.checkUnique(c.x)
	case "scatter":
		if c.countMeasures() > 1 {
			c.fill(&c.x, isMeasure)
		}
		c.fill(&c.x, isTime, isNumber, isAny)
	case "line":
		c.fill(&c.x, isTime, isAny)
	default:
		c.fill(&c.x, isLabel, isAny)
	}
	if c.fill(&c.y, isMeasure, isNumber); c.y == none && c.X == "" && c.x != none && isNumber(c.Frame.Columns[c.x]) {
		c.x, c.y = none, c.x // the only number is the measure
		c.fill(&c.x, isAny)
	}
	if c.y == none && c.X != "" && isNumber(c.Frame.Columns[c.x]) {
		c.fill(&c.y, isAny)
	}
	if c.y == none || !isNumber(c.Frame.Columns[c.y]) && (c.x == none || !isNumber(c.Frame.Columns[c.x])) {
		return usage.Errorf("%%plot %s needs a column of numbers on an axis. %s has %s.", c.Kind, c.Frame.Name, strings.Join(c.columnNames(), ", "))
	}
	return nil
}

func (c *chart) countMeasures() (count int) {
	for i, column := range c.Frame.Columns {
		if isMeasure(column) && i != c.color {
			count++
		}
	}
	return count
}

// mistaken is the names that Vega trips over: its own if, and what every JavaScript object inherits.
var mistaken = strings.Fields(`if __proto__ constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf
	__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`)

// unseen ends a label that Vega would mistake for something else. It has no width.
const unseen = "\u200b"

// shownLabel is a value as a label on an axis or in the legend. Different values stay different.
func shownLabel(value *string) string {
	text := label(value)
	if bare := strings.TrimRight(text, unseen); slices.Contains(mistaken, bare) || value != nil && bare == "NULL" {
		return text + unseen
	}
	return text
}

// title is a column's name for an axis or the legend. Vega-Lite pastes it into an expression unescaped.
func (c *chart) title(column int) string {
	name := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, strings.NewReplacer(`\`, "∖", `"`, "”").Replace(c.Frame.Columns[column].Name))
	if slices.Contains(mistaken, name) {
		return name + unseen
	}
	return name
}

// fields names the data's fields: first the plot's own, then one for each of the frame's columns.
// Vega-Lite reads dots and brackets in a name as a path, pastes quotes into its expressions, and stacks a field
// into NAME_start and NAME_end. Its tooltips take a field called image for a picture to fetch.
// No field ends in a space, so those that do are free for a column's second form.
func (c *chart) fields(own ...string) []string {
	var columns, stacked []string
	for _, name := range c.columnNames() {
		field := strings.Map(func(r rune) rune {
			if strings.ContainsRune(`.[]\'"`, r) || !unicode.IsPrint(r) {
				return '_'
			}
			return r
		}, name)
		if field == "" || strings.HasSuffix(field, " ") {
			field += "_"
		}
		columns = append(columns, field)
	}
	taken := slices.Concat(own, mistaken, []string{"image", "title"})
	for _, field := range names.Distinct(slices.Concat(taken, columns)) {
		stacked = append(stacked, field+"_start", field+"_end")
	}
	return names.Distinct(slices.Concat(taken, stacked, columns))[len(taken)+len(stacked):]
}
