package oracle

import (
	"cmp"
	"slices"
)

// windowValue is a window function's value for one row, and the lineage of the frame or partition that it read.
type windowValue struct {
	value   Value
	lineage lineage
}

// windowRow is a row of a sorted partition.
type windowRow struct {
	*tuple
	keys      []Value
	peerGroup int
}

// computeWindows gives each tuple the values of a query's window functions.
func (e *evaluator) computeWindows(q *Query, tuples []tuple, sc *scope) {
	Visitor{
		Query: func(place **Query) bool { return *place == q },
		Expr: func(place **Expr) bool {
			if x := *place; x.Op == Window {
				for _, rows := range e.partitions(x.Over, tuples, sc) {
					for i, r := range rows {
						if r.windows == nil {
							r.windows = map[*Expr]windowValue{}
						}
						r.windows[x] = e.window(x, rows, i, sc)
					}
				}
			}
			return true
		},
	}.Walk(&q)
}

func (e *evaluator) partitions(over *Over, tuples []tuple, sc *scope) [][]windowRow {
	var none lineage // windows hold no subqueries
	rows := make([]windowRow, len(tuples))
	for i, t := range tuples {
		keys := mapped(over.Order, func(key SortKey) Value { return e.expr(key.Expr, sc.with(t), &none) })
		rows[i] = windowRow{tuple: &tuples[i], keys: keys}
	}
	slices.SortStableFunc(rows, func(a, b windowRow) int { return compareKeys(over.Order, a.keys, b.keys) })
	partitions := partition(rows, func(r windowRow) string { return spell(e.exprs(over.Partition, sc.with(*r.tuple), &none)) })
	for _, p := range partitions {
		for i := 1; i < len(p); i++ {
			p[i].peerGroup = p[i-1].peerGroup + ordinal(compareKeys(over.Order, p[i-1].keys, p[i].keys) != 0)
		}
	}
	return partitions
}

// window computes a window function for the row at a position of its partition.
func (e *evaluator) window(x *Expr, rows []windowRow, at int, sc *scope) windowValue {
	_, isAggregate := aggregates[x.Name]
	readsFrame := isAggregate || slices.Contains([]string{"first_value", "last_value", "nth_value"}, x.Name)
	ignoresTies := x.Name == "rank" || x.Name == "dense_rank" || isAggregate && (x.Over.Frame == nil || x.Over.Frame.Mode != "ROWS")
	require(ignoresTies || rows[len(rows)-1].peerGroup == len(rows)-1, "%s depends on the order of ties", x.Name)

	var result windowValue
	var read []tuple
	for i, r := range rows {
		e.step()
		if !readsFrame || inFrame(x.Over, rows, at, i) {
			read = append(read, *r.tuple)
			result.lineage.add(r.lineage)
		}
	}
	argumentAt := func(position int) Value {
		if position < 0 || position >= len(read) {
			return Null(x.Type)
		}
		return e.expr(x.Args[0], sc.with(read[position]), &result.lineage)
	}
	switch x.Name {
	case "row_number":
		result.value = Int(at + 1)
	case "rank":
		result.value = Int(1 + slices.IndexFunc(rows, func(r windowRow) bool { return r.peerGroup == rows[at].peerGroup }))
	case "dense_rank":
		result.value = Int(1 + rows[at].peerGroup)
	case "lag":
		result.value = argumentAt(at - 1)
	case "lead":
		result.value = argumentAt(at + 1)
	case "first_value":
		result.value = argumentAt(0)
	case "last_value":
		result.value = argumentAt(len(read) - 1)
	case "nth_value":
		result.value = argumentAt(x.Args[1].Value.whole() - 1)
	default:
		result.value = e.aggregate(x, read, sc, &result.lineage)
	}
	return result
}

// inFrame reports whether the row at other is in the frame of the row at current.
func inFrame(over *Over, rows []windowRow, current, other int) bool {
	frame := cmp.Or(over.Frame, &WindowFrame{Mode: "RANGE", Start: -Unbounded})
	peers := rows[other].peerGroup - rows[current].peerGroup
	switch frame.Exclude {
	case "CURRENT ROW":
		if other == current {
			return false
		}
	case "GROUP", "TIES":
		if peers == 0 && (frame.Exclude == "GROUP" || other != current) {
			return false
		}
	}
	start, end, distance := frame.Start, frame.End, int64(peers)*unit
	switch {
	case frame.Mode == "ROWS":
		distance = int64(other-current) * unit
	case frame.Mode == "GROUPS" || len(over.Order) != 1:
	case rows[current].keys[0].IsNull:
		// From NULL, any offset reaches just the other NULLs.
		start, end = start/Unbounded*Unbounded, end/Unbounded*Unbounded
	case rows[other].keys[0].IsNull:
		distance = int64(cmp.Compare(peers, 0)) * Unbounded * unit
	case over.Order[0].Expr.Type == Number:
		gap := rows[other].keys[0].hundredths - rows[current].keys[0].hundredths
		distance = int64(cmp.Compare(peers, 0)) * max(gap, -gap)
	}
	return int64(start)*unit <= distance && distance <= int64(end)*unit
}
