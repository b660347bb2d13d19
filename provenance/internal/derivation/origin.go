package derivation

import (
	"cmp"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Cell is one value of a stored row.
type Cell struct {
	Row    *Row
	Column *rule.Column
}

// Origin is where a value of a result comes from.
type Origin struct {
	// Cells is what it was copied from, in order.
	Cells []Cell
	// Computed is true if some derivation does not copy it.
	Computed bool
	// Outputs holds the output of each group that it shows as it is.
	Outputs map[*Node]int
}

type output struct {
	node  *Node
	index int
}

type tracer struct {
	Origin
	// outer holds, for each output visited, the columns of a query around it that it copies, as under LATERAL.
	outer map[output][]*rule.Column
}

// OriginOf follows an output of a node down to the cells that it was copied from. The graph has no cycle.
func OriginOf(node *Node, index int) Origin {
	t := tracer{Origin{Outputs: map[*Node]int{}}, map[output][]*rule.Column{}}
	t.output(node, index)
	order := func(a, b Cell) int {
		return cmp.Or(a.Row.Index-b.Row.Index, cmp.Compare(ColumnName(a.Column), ColumnName(b.Column)))
	}
	slices.SortFunc(t.Cells, order)
	t.Cells = slices.CompactFunc(t.Cells, func(a, b Cell) bool { return order(a, b) == 0 })
	return t.Origin
}

func (t *tracer) output(node *Node, index int) []*rule.Column {
	outer, visited := t.outer[output{node, index}]
	if visited {
		return outer
	}
	part := node.Part
	for i, inner := range node.Parts {
		if i == 0 || !part.Except {
			outer = append(outer, t.output(inner, index)...)
		}
	}
	if part.Aggregates != nil {
		t.Outputs[node] = index
	}
	t.Computed = t.Computed || part.Total && node.Steps == nil
	for _, step := range node.Steps {
		switch {
		case index < part.Through:
			outer = append(outer, t.factor(node, step, 0, index)...)
		case part.Copies == nil || part.Copies[index] == nil,
			index < part.RolledUp && *step.Tests[part.Tests-part.RolledUp+index] == "t":
			t.Computed = true
		default:
			outer = append(outer, t.column(node, step, part.Copies[index])...)
		}
	}
	var distinct []*rule.Column
	for _, c := range outer {
		if !slices.Contains(distinct, c) {
			distinct = append(distinct, c)
		}
	}
	t.outer[output{node, index}] = distinct
	return distinct
}

func (t *tracer) column(node *Node, step Step, c *rule.Column) []*rule.Column {
	i := slices.IndexFunc(node.Part.Factors, func(factor plan.Factor) bool { return factor.Source == c.Source })
	if i < 0 {
		return []*rule.Column{c}
	}
	return t.factor(node, step, i, c.Index)
}

func (t *tracer) factor(node *Node, step Step, factor, index int) (outer []*rule.Column) {
	if step.Factors[factor] == nil { // an outer join's NULL
		t.Computed = true
		return nil
	}
	if row := step.Factors[factor].Row; row != nil {
		t.Cells = append(t.Cells, Cell{row, node.Part.Factors[factor].Source.Columns[index]})
		return nil
	}
	for _, c := range t.output(step.Factors[factor], index) {
		outer = append(outer, t.column(node, step, c)...)
	}
	return outer
}
