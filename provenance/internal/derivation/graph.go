// Package derivation holds the derivations of some result rows as a graph of sums and products,
// and reads polynomials, witnesses, copied cells and semiring values off it.
package derivation

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// ErrTooMany is thrown or returned where there are more derivations than were allowed.
var ErrTooMany = errors.New("too many derivations")

// Graph is filled with the rows of a plan's joins.
type Graph struct {
	*plan.Derivations
	// Rows holds the stored rows. Name puts them in order.
	Rows []*Row

	// Respelled is true if a view's row stands for several whose values are equal, but are written differently.
	Respelled bool

	most   int64
	counts []int64
	nodes  map[place]*Node
	rows   map[rowID]*Row
	// steps holds the position of each step in its node, and duplicates counts equal rows that have no identity.
	steps, duplicates map[fingerprint]int
	spellings         map[tagged]string
}

type tagged struct {
	selection *rule.Source
	tag       int64
}

type place struct {
	part *plan.Part
	tag  int64
}

type rowID struct{ relation, id string }

type fingerprint struct {
	node   *Node
	fields string
}

// Node is a stored row, or the sum of the ways in which a row of some query is derived.
type Node struct {
	Row *Row

	Part  *plan.Part
	Steps []Step
	// Parts holds a node for each of Part.Parts.
	Parts []*Node
	// Values is a view's row, where the plan asked for it.
	Values []*string
}

// Step is one way to derive a row, by one rule.
type Step struct {
	// Factors has a node for each of the part's factors, or nil for one that takes no part.
	Factors []*Node
	Tests   []*string
	Inputs  []*string
	// Times counts the rows of the rule's join that it stands for: more than one where a view has equal rows.
	Times int
}

// NewGraph begins a graph in which no join may have more than most rows.
func NewGraph(derivations *plan.Derivations, most int64) *Graph {
	return &Graph{Derivations: derivations, most: most, counts: make([]int64, len(derivations.Joins)),
		nodes: map[place]*Node{}, rows: map[rowID]*Row{}, steps: map[fingerprint]int{}, duplicates: map[fingerprint]int{},
		spellings: map[tagged]string{}}
}

// Result returns the node of the picked row at a position.
func (g *Graph) Result(position int) *Node { return g.node(g.Derivations.Result, int64(position)) }

func (g *Graph) node(part *plan.Part, tag int64) *Node {
	node := g.nodes[place{part, tag}]
	if node == nil {
		node = &Node{Part: part}
		g.nodes[place{part, tag}] = node
		for _, inner := range part.Parts {
			node.Parts = append(node.Parts, g.node(inner, tag))
		}
	}
	return node
}

// Add takes a row of the join with a number.
func (g *Graph) Add(number int, tag int64, record string) error {
	if g.counts[number]++; g.counts[number] > g.most {
		return ErrTooMany
	}
	part, fields := g.Joins[number], sqltext.Fields(record)
	node, factors := g.node(part, tag), len(part.Factors)
	rest := fields[2*factors:]
	if part.Spellings > 0 {
		g.noteSpelling(tagged{part.Tags, tag}, kept.Key(rest[part.Tests+len(part.Aggregates):][:part.Spellings]))
	}
	ids := ""
	for i, factor := range part.Factors {
		id := fields[2*i]
		if factor.Classed && id != nil {
			id = fields[2*i+1]
		}
		if ids += "\x00"; id != nil {
			ids += *id
		}
	}
	key := fingerprint{node, ids}
	if part.Counted {
		g.duplicates[key]++
	} else if position, seen := g.steps[key]; seen {
		node.Steps[position].Times++
		return nil
	}
	g.steps[key] = len(node.Steps)
	step := Step{Factors: make([]*Node, factors), Tests: rest[:part.Tests], Inputs: rest[part.Tests:][:len(part.Aggregates)], Times: 1}
	for i, factor := range part.Factors {
		switch id, values := fields[2*i], fields[2*i+1]; {
		case id == nil:
		case factor.Part == nil:
			step.Factors[i] = &g.row(factor.Source, *id, g.duplicates[key], *values).node
		default:
			inner, err := strconv.ParseInt(*id, 10, 64)
			if err != nil {
				return err
			}
			if step.Factors[i] = g.node(factor.Part, inner); values != nil && !factor.Classed {
				step.Factors[i].Values = sqltext.Fields(*values)[:len(factor.Source.Columns)]
			}
		}
	}
	node.Steps = append(node.Steps, step)
	return nil
}

func (g *Graph) noteSpelling(row tagged, spelling string) {
	earlier, seen := g.spellings[row]
	g.spellings[row], g.Respelled = spelling, g.Respelled || seen && earlier != spelling
}

// Decides reports whether the formulas say, of any subset of the stored rows, whether the query gives a row.
func (g *Graph) Decides() bool {
	return !g.UsesAggregates && !g.UsesWindows && !g.Values && !g.Limits && !g.Partial && !g.Respelled
}

// Include adds a stored row that no derivation need read, from its plan.RowID and its plan.Record.
func (g *Graph) Include(source *rule.Source, id, record string) *Row {
	return g.row(source, id, 0, record)
}

// ID is the row's plan.RowID, if its table has one.
func (r *Row) ID() string { return r.id }

// Under lists the stored rows that the derivations of a node mention, in order. Graph.Name must have been called.
func Under(root *Node) (rows []*Row) {
	seen := map[*Node]bool{nil: true}
	for stack := []*Node{root}; len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[node] {
			continue
		}
		if seen[node], stack = true, append(stack, node.Parts...); node.Row != nil {
			rows = append(rows, node.Row)
		}
		for _, step := range node.Steps {
			stack = append(stack, step.Factors...)
		}
	}
	slices.SortFunc(rows, func(a, b *Row) int { return a.Index - b.Index })
	return rows
}

func idOf(source *rule.Source, id string, duplicate int) rowID {
	switch {
	case source.Address() != nil:
		return rowID{id: id}
	case source.Key() == nil:
		id += strconv.Itoa(duplicate)
	}
	return rowID{source.Table.SQL(), id}
}

func (g *Graph) row(source *rule.Source, id string, duplicate int, record string) *Row {
	key := idOf(source, id, duplicate)
	row := g.rows[key]
	if row == nil {
		row = &Row{Source: source, id: key.id}
		row.node.Row, g.rows[key], g.Rows = row, row, append(g.Rows, row)
	}
	// A parent and its child read one stored row with different columns.
	if !slices.ContainsFunc(row.readings, func(r reading) bool { return sameTable(r.source, source) }) {
		row.readings = append(row.readings, reading{source, sqltext.Fields(record)[:len(source.Readable())]})
	}
	return row
}

// Find returns the row that has a plan.RowID, or else is the given duplicate of a plan.Record. It is nil if no derivation reads it.
func (g *Graph) Find(source *rule.Source, id string, duplicate int) *Row {
	return g.rows[idOf(source, id, duplicate)]
}
