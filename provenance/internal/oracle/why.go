package oracle

import (
	"fmt"
	"slices"
)

// Why is the reference answer for one value.
type Why struct {
	// Cells are sorted, and spelled by StoredRow and then the column. They are not defined if CellsOpen.
	Cells     []string
	CellsOpen bool
	// Aggregates has those of every way in which the row comes about.
	Aggregates []Aggregated
}

// Aggregated is one aggregate over one group or frame.
type Aggregated struct {
	Name                     string
	Value                    Value
	InputCount, IgnoredCount int
	// Inputs and Once are not defined if InputsOpen. Once is nil unless there is a repeat.
	Inputs     []Input
	Once       *Value
	InputsOpen bool
}

// Input is a combination of rows that an aggregate's argument reads. Rows has those that are stored, sorted.
type Input struct {
	Rows           []string
	Value, Without Value
	Times          int
}

// StoredRow spells a row of a table.
func StoredRow(table *Table, values []Value) string {
	return table.Name + "(" + join(values, Separator, Value.Stored) + ")"
}

// Why explains a column of the result's rows that have a spelling.
func (r *Result) Why(row string, column int) Why {
	c := r.causes[row][column].cause
	why := Why{CellsOpen: c.cellsUnsure, Aggregates: mapped(c.aggregations, (*aggregation).explain)}
	for _, cell := range c.cells {
		why.Cells = append(why.Cells, StoredRow(cell.table, cell.table.AllRows()[cell.row])+"."+cell.table.Columns[cell.column].Name)
	}
	slices.Sort(why.Cells)
	return why
}

// aggregation is what one aggregate took of a group or frame of so many rows.
type aggregation struct {
	call   *Expr
	rows   int
	inputs []Value
}

// add takes an input. Rows that it reads outside the group's own query are the same for all, and are left out.
func (a *aggregation) add(input Value, sc *scope) {
	var read reading
	if len(a.call.Args) > 0 {
		read = readBy(a.call.Args[0], sc)
	}
	read.rows = slices.DeleteFunc(slices.Clone(read.rows), func(l *leaf) bool { return !slices.Contains(sc.tuple.leaves.rows, l) })
	input.cause.reads = read
	a.inputs = append(a.inputs, input)
}

// explaining gives the aggregate's value its cause.
func (a *aggregation) explaining(value Value) Value {
	value = value.computed()
	for _, input := range a.inputs {
		if (a.call.Name == "min" || a.call.Name == "max") && compare(input, value) == 0 {
			value.cause = value.cause.or(input.cause)
		}
	}
	value.cause.aggregations = []*aggregation{a}
	return value
}

func (a *aggregation) explain() Aggregated {
	whole := Aggregated{Name: a.call.Name, Value: apply(a.call, slices.Clone(a.inputs)), InputCount: len(a.inputs), IgnoredCount: a.rows - len(a.inputs)}
	key := func(v Value) string {
		rows := mapped(v.cause.reads.rows, func(l *leaf) string { return fmt.Sprintf("%p", l) })
		return fmt.Sprint(slices.Sorted(slices.Values(rows)), v.Canonical())
	}
	var once []Value
	for _, equal := range partition(a.inputs, key) {
		first := equal[0]
		whole.InputsOpen = whole.InputsOpen || slices.ContainsFunc(equal, func(v Value) bool { return v.cause.reads.unsure })
		if len(first.cause.reads.rows) == 0 {
			once = append(once, equal...)
			continue
		}
		others := slices.DeleteFunc(slices.Clone(a.inputs), func(v Value) bool { return key(v) == key(first) })
		whole.Inputs, once = append(whole.Inputs, Input{storedRows(first.cause.reads), first, apply(a.call, others), len(equal)}), append(once, first)
	}
	if len(once) < len(a.inputs) && !a.call.Distinct && slices.Contains([]string{"sum", "avg", "count"}, a.call.Name) {
		whole.Once = new(apply(a.call, once))
	}
	return whole
}

func storedRows(read reading) (rows []string) {
	var seen []leaf
	for _, l := range read.rows {
		if l.table != nil && !slices.Contains(seen, *l) {
			seen, rows = append(seen, *l), append(rows, StoredRow(l.table, l.table.AllRows()[l.row]))
		}
	}
	slices.Sort(rows)
	return rows
}
