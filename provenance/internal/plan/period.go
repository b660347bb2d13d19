package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

var truncatedUnits = []string{"year", "quarter", "month", "week", "day"}

// inPeriod writes the test that a date's year or truncation has a constant value with a range on the date itself,
// which an index can serve and the planner can estimate. It returns nil for any other test.
func inPeriod(e *rule.Expr, value Value) *rule.Expr {
	if e.Period == "" || value.Varies || value.Null || value.Text || value.Expr.Op != rule.Cast || value.Expr.Args[0].Op != rule.Const {
		return nil
	}
	date := e.Args[len(e.Args)-1]
	column := deps.Plain(date)
	if column == nil || column.Type().Array || column.Type().Name != "date" && !strings.HasPrefix(column.Type().Name, "timestamp with") {
		return nil
	}
	if e.Op == rule.Extract {
		year, _ := value.Expr.WholeNumber()
		if e.Period != "year" || year < 1 || year > 9998 {
			return nil
		}
		start := func(year int64) *rule.Expr { return rule.Typed(new(fmt.Sprintf("%04d-01-01", year)), "date") }
		return rule.AllOf(rule.Operator(date, " >= ", start(year)), rule.Operator(date, " < ", start(year+1)))
	}
	if !slices.Contains(truncatedUnits, e.Period) || strings.Contains(value.Expr.Args[0].Parts[0], "infinity") {
		return nil
	}
	// A change of the clocks can move a period's ends, so the range is a little wide, and the test itself stays.
	length := strings.Replace("1 "+e.Period, "1 quarter", "3 months", 1)
	return rule.AllOf(rule.Equals(e, value.Expr),
		rule.Operator(date, " >= ", rule.Operator(value.Expr, " - interval '1 day'")),
		rule.Operator(date, " < ", rule.Operator(value.Expr, " + interval '"+length+"' + interval '1 day'")))
}

// pushed is filters for a column of a whole query, which the server will move the conditions into. It would take
// EXTRACT(year ...) = 1996 to keep one row in 200, and join in another order. Of a COALESCE it expects half.
func (v Value) pushed(c *rule.Column) []*rule.Expr {
	conditions := v.filters(c)
	if !v.Varies && isExtracted(c) {
		conditions[0] = rule.Call("COALESCE(", conditions[0], ", false)")
	}
	return conditions
}

func isExtracted(c *rule.Column) bool {
	if c.Index < 0 || c.Source.Query == nil {
		return false
	}
	e := c.Source.Query.Out[c.Index].Expr
	return e != nil && (e.Op == rule.Extract || e.Op == rule.Ref && isExtracted(e.Column))
}
