package generate

import "strings"

// Constructs is a set of SQL constructs. Selection, projection and scalar expressions are always allowed.
type Constructs uint32

// The constructs.
const (
	InnerJoins Constructs = 1 << iota
	OuterJoins
	Aggregates
	GroupingSets
	Distinct
	DistinctOn
	Limits
	Views
	Frames
	CTEs
	FromSubqueries
	Lateral
	// PositiveSubqueries are EXISTS, IN and ANY in WHERE or an inner join's ON, under AND and OR only.
	PositiveSubqueries
	// NegativeSubqueries are ALL, and EXISTS, IN and ANY in any other place, such as under NOT.
	NegativeSubqueries
	// ScalarSubqueries include ARRAY subqueries and comparisons with one row. They may use LIMIT 1, even if Limits is not allowed.
	ScalarSubqueries
	Unions
	Intersections
	Differences
	Windows
	Recursion
	Values
	SetFunctions

	// Everything holds all the constructs.
	Everything Constructs = 1<<iota - 1
)

var constructNames = strings.Fields(`inner-joins outer-joins aggregates grouping-sets distinct distinct-on limits views frames
	ctes from-subqueries lateral positive-subqueries negative-subqueries scalar-subqueries unions intersections differences
	windows recursion values set-functions`)

// Names lists the constructs of a set.
func (c Constructs) Names() []string {
	var names []string
	for bit, name := range constructNames {
		if c&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}
