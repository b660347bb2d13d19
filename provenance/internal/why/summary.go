package why

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/printer"
)

// summary writes what the value is, and then the most telling fact about it.
func summary(a *Answer, versus *int64) string {
	opening := fmt.Sprintf("%s is %s", a.Column, spoken(a.Value))
	if versus != nil {
		return opening + fmt.Sprintf(", against %s in row %d. ", spoken(a.Other), *versus) + comparison(a)
	}
	alone := len(a.Aggregates) == 1 && a.Aggregates[0].gives(a.Value)
	switch {
	case alone:
		opening += ", " + a.Aggregates[0].phrase() + "."
	case a.CellCount > 0:
		return opening + ", " + cellsPhrase(a) + "."
	default:
		opening += computation(a) + "."
	}
	if len(a.Aggregates) == 0 || alone && a.Aggregates[0].InputCount == 0 {
		return opening
	}
	if alone && a.CellCount > 0 {
		return opening + " It is " + cellsPhrase(a) + "."
	}
	found := mostTelling(a.Aggregates, alone)
	if a.Value == nil && found.rank < leftOut {
		return opening
	}
	return strings.TrimSpace(opening + " " + found.text)
}

// gives reports whether a value is the aggregate's own, whatever stands around that.
func (a *Aggregate) gives(value *string) bool { return sameValue(value, a.Value) }

// computation completes "x is 5" for a value that is neither a cell nor an aggregate.
func computation(a *Answer) string {
	root := a.Formula
	for len(root.Parts) > 0 && root.Parts[len(root.Parts)-1].Remark == armTaken && len(root.Parts[len(root.Parts)-1].Parts) > 0 {
		root = root.Parts[len(root.Parts)-1]
	}
	var operands []string
	for _, part := range root.Parts {
		operands = part.operands(operands)
	}
	how := ", computed as " + shortened(root.Expression)
	switch {
	case root.Row != "":
		return ", the " + root.Expression + " of " + shortened(root.Row)
	case root.reason() != "" && root.Value == nil:
		return ", because " + root.reason()
	case root.reason() != "":
		return ", " + root.reason()
	case root.Parts == nil && root.Value != nil && strings.Trim(root.Expression, "'") == *root.Value:
		return ", as written in the query"
	case operands == nil:
		return how
	case len(a.Aggregates) < 2 || root.worked == nil || root.Value == nil:
		return how + ", where " + listed(operands, len(operands))
	case len(root.Expression) > longestQuoted:
		how = ""
	}
	return how + ", which is " + shortened(printer.Show(root.worked))
}

func (s *Step) reason() string { return strings.TrimPrefix(s.Remark, armTaken) }

// operands adds a clause for each aggregate, cell and missing row that a step is computed from.
func (s *Step) operands(clauses []string) []string {
	clause := shortened(cmp.Or(s.Name, s.Expression)) + " is " + spoken(s.Value)
	switch {
	case s.Row != "":
		clause = "the " + s.Expression + " of " + shortened(s.Row) + " is " + spoken(s.Value)
	case s.reason() != "" && s.Value == nil:
		clause += " (" + s.reason() + ")"
	case s.aggregate == nil && (s.Name == "" || !s.hasAggregate()):
		for _, part := range s.Parts {
			clauses = part.operands(clauses)
		}
		return clauses
	}
	if slices.Contains(clauses, clause) {
		return clauses
	}
	return append(clauses, clause)
}

func cellsPhrase(a *Answer) string {
	column, oneColumn := a.Cells[0].Column, true
	var rows, cells []string
	for _, cell := range a.Cells {
		oneColumn = oneColumn && cell.Column == column
		rows, cells = append(rows, shortened(cell.Row)), append(cells, "the "+cell.Column+" of "+shortened(cell.Row))
	}
	if oneColumn {
		return "the " + column + " of " + listed(rows, int(a.CellCount))
	}
	return listed(cells, int(a.CellCount))
}

// phrase says what an aggregate is of.
func (a *Aggregate) phrase() string {
	values := counted(a.InputCount, "value")
	switch function := a.call.expr.Function; {
	case a.InputCount == 0 && a.IgnoredCount == 0:
		return "because " + shortened(a.Expression) + " has no rows to take"
	case a.InputCount == 0 && a.NullCount == 0:
		return "because no row passes the FILTER of " + shortened(a.Expression)
	case a.InputCount == 0 && a.unmatched != "":
		return "because " + a.nullCause()
	case a.InputCount == 0:
		return "because " + a.nullCause() + " in every row that " + a.call.expr.Function + " was given"
	case a.call.kind == counting && a.call.distinct:
		return "the number of different values of " + shortened(a.argument) + " in " + counted(a.InputCount, "row")
	case a.call.distinct:
		return shortened(a.Expression) + " over " + counted(a.InputCount, "row")
	case a.call.kind == counting && a.Tables != nil:
		return "a count of rows"
	case a.call.kind == counting:
		return "a count of the rows where " + shortened(a.argument) + " is not NULL"
	case a.call.kind == summing:
		return "a sum of " + values
	case a.call.kind == averaging:
		return "an average of " + values
	case (function == "min" || function == "max") && a.InputCount > 1:
		return "the " + map[string]string{"min": "smallest", "max": "largest"}[function] + " of " + values
	}
	return shortened(a.Expression) + " over " + counted(a.InputCount, "row")
}

// comparison says what explains the difference between two rows.
func comparison(a *Answer) string {
	if len(a.Aggregates) == 0 {
		if a.CellCount > 0 {
			return "It is " + cellsPhrase(a) + "."
		}
		return "No aggregate computes it, so it has no segments to compare."
	}
	alone := len(a.Aggregates) == 1 && a.Aggregates[0].gives(a.Value)
	differs := func(a *Aggregate) bool { return a.Compared && len(a.Segments) > 0 && a.Segments[0].Size != 0 }
	largest := func(i int) string {
		s, of := a.Aggregates[i].Segments[0], ""
		if !alone {
			of = " in " + shortened(a.Aggregates[i].Expression)
		}
		return fmt.Sprintf("The largest difference%s is where %s is %s: %s against %s.", of, s.Column, spoken(s.Value), spoken(s.Amount), spoken(s.OtherAmount))
	}
	text := "No one segment explains the difference."
	switch i := slices.IndexFunc(a.Aggregates, func(a *Aggregate) bool { return a.moved && differs(a) }); {
	case i >= 0:
		text = largest(i)
	case !slices.ContainsFunc(a.Aggregates, func(a *Aggregate) bool { return a.Compared }):
		text = "That row is computed in another way, so they have no segments to compare."
	case sameValue(a.Value, a.Other):
		text = "They are equal."
	case slices.ContainsFunc(a.Aggregates, differs):
		text = "No one segment explains it. " + largest(slices.IndexFunc(a.Aggregates, differs))
	}
	if found := mostTelling(a.Aggregates, alone); found.rank >= dominant {
		text += " In this row, " + lowerFirst(found.text)
	}
	return text
}
