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

// fields names the data's fields: first the plot's own, then one for each of the frame's columns.
// Vega-Lite reads dots and brackets in a name as a path and pastes quotes into its expressions,
// and its tooltips take a field called image for a picture to fetch.
func (c *chart) fields(own ...string) []string {
	taken := len(own) + 4
	all := append(own, "image", "title", "__proto__", "constructor")
	for _, name := range c.columnNames() {
		all = append(all, strings.Map(func(r rune) rune {
			if strings.ContainsRune(`.[]\'"`, r) || !unicode.IsPrint(r) {
				return '_'
			}
			return r
		}, name))
	}
	return names.Distinct(all)[taken:]
}
