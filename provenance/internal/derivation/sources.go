package derivation

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Sources returns, for each table and view that a node's query reads itself, the rows that contribute to the node.
// They are in the order of their values. Graph.Name must have been called.
func Sources(root *Node) map[*rule.Source][]*Node {
	type use struct {
		source *rule.Source
		node   *Node
	}
	found, seen := map[*rule.Source][]*Node{}, map[use]bool{}
	var visit func(*rule.Source, *Node)
	descend := func(node *Node) {
		for _, part := range node.Parts {
			visit(nil, part)
		}
		for _, step := range node.Steps {
			for i, factor := range step.Factors {
				visit(node.Part.Factors[i].Source, factor)
			}
		}
	}
	visit = func(source *rule.Source, node *Node) {
		if node == nil || seen[use{source, node}] {
			return
		}
		seen[use{source, node}] = true
		if node.Row != nil || source != nil && source.Table == nil && !source.Hidden {
			found[source] = append(found[source], node)
		} else {
			descend(node)
		}
	}
	descend(root)
	for _, nodes := range found {
		slices.SortStableFunc(nodes, func(a, b *Node) int {
			if a.Row != nil {
				return a.Row.Index - b.Row.Index
			}
			return slices.CompareFunc(a.Values, b.Values, CompareValues)
		})
	}
	return found
}
