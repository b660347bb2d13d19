package oracle

import "slices"

// cause is what %why says of a value. Each value carries its own along.
type cause struct {
	// cells are the stored cells that the value is. aggregations are those that it may have been computed from.
	cells        []storedCell
	aggregations []*aggregation
	// reads holds the rows whose cells the value's column reads.
	reads reading
	// cellsUnsure means that the definition leaves the cells open, as it does through a recursion.
	cellsUnsure bool
}

type storedCell struct {
	table       *Table
	row, column int
}

// leaf is one use of a stored row, or with no table, a row of a view that groups or merges.
type leaf struct {
	table *Table
	row   int
}

// reading is some leaves. If unsure, they depend on a choice among ties, or on how a LATERAL's rows are told apart.
type reading struct {
	rows   []*leaf
	unsure bool
}

func newLeaf(table *Table, row int) reading { return reading{rows: []*leaf{{table, row}}} }

func (r reading) and(other reading) reading {
	return reading{union(r.rows, other.rows), r.unsure || other.unsure}
}

func union[T comparable](a, b []T) []T {
	a = slices.Clip(a)
	for _, item := range b {
		if !slices.Contains(a, item) {
			a = append(a, item)
		}
	}
	return a
}

func storedRow(table *Table, number int, l lineage) row {
	r := row{slices.Clone(table.AllRows()[number]), l, newLeaf(table, number)}
	for i := range r.values {
		r.values[i].cause = cause{cells: []storedCell{{table, number, i}}, reads: r.leaves}
	}
	return r
}

// or is the cause of a value that two rows give alike.
func (c cause) or(other cause) cause {
	return cause{union(c.cells, other.cells), union(c.aggregations, other.aggregations), c.reads, c.cellsUnsure || other.cellsUnsure}
}

func (v Value) computed() Value {
	v.cause = cause{}
	return v
}

// after adds the aggregates of values that were computed on the way to this one.
func (v Value) after(others ...Value) Value {
	for _, other := range others {
		v.cause.aggregations = union(v.cause.aggregations, other.cause.aggregations)
	}
	return v
}

// resultOf gives a function's value its cause. A cast that leaves a value as it reads still gives the cell.
func (v Value) resultOf(x *Expr, args []Value) Value {
	v = v.computed().after(args...)
	switch first := args[0].cause; x.Name {
	case "text":
		v.cause = first
	case "int", "bigint":
		v.cause.cellsUnsure = first.cellsUnsure || first.cells != nil
	}
	return v
}

func causesByValue(rows []row) map[string][]Value {
	causes := map[string][]Value{}
	for _, equal := range partition(rows, row.key) {
		causes[equal[0].key()] = merged(equal).values
	}
	return causes
}

// merged is the one row that stands for equal rows.
func merged(equal []row) row {
	r := equal[0].asLeaf(false)
	for _, other := range equal[1:] {
		for i, v := range other.values {
			r.values[i].cause = r.values[i].cause.or(v.cause)
		}
	}
	return r
}

// asLeaf makes a row one of its own, which its values read.
func (r row) asLeaf(unsure bool) row {
	r.values, r.leaves = slices.Clone(r.values), newLeaf(nil, 0)
	r.leaves.unsure = unsure
	for i := range r.values {
		r.values[i].cause.reads = r.leaves
	}
	return r
}

// sharing gives a row the causes of all that are equal to it, since a selection picks values.
func (r row) sharing(causes []Value, unsure bool) row {
	r.values, r.leaves.unsure = slices.Clone(r.values), r.leaves.unsure || unsure
	for i := range r.values {
		c := &r.values[i].cause
		*c = c.or(causes[i].cause)
		c.reads.unsure = c.reads.unsure || unsure
	}
	return r
}

func (r row) recursed() row {
	r = r.asLeaf(false)
	for i := range r.values {
		r.values[i].cause.cellsUnsure = true
	}
	return r
}

// readBy returns the rows that an expression reads, whichever of its arms is taken.
func readBy(root *Expr, sc *scope) (read reading) {
	Visitor{Expr: func(place **Expr) bool {
		switch x := *place; {
		case x.Query != nil:
			read.unsure = true
		case x.Op == Window, x.Op == Aggregate, x.Op == GroupKey, x.Op == GroupingBit, x.Op == ColumnRef && sc.tuple.group != nil:
			read = read.and(sc.tuple.leaves)
		case x.Op == ColumnRef:
			read = read.and(sc.column(x).cause.reads)
		default:
			return true
		}
		return false
	}}.expr(&root)
	return read
}
