package derivation

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// Formula is a Boolean function of stored rows: the number of a gate, or its negative for the negation.
type Formula int32

// The constant formulas.
const (
	True  Formula = 1
	False Formula = -1
)

// gate is the conjunction of its parts, or else says that the row with an index is present.
type gate struct {
	parts []Formula
	row   int
}

// MaxSteps bounds the work on the formulas of one question.
const MaxSteps = 40_000_000

// ErrTooHard is thrown where formulas take more than MaxSteps.
var ErrTooHard = errors.New("the formula is too hard")

// Formulas makes formulas, so that two with the same parts have the same number.
type Formulas struct {
	ctx          context.Context
	gates        []gate
	conjunctions map[string]Formula
	variables    map[int]Formula
	steps, check int
}

// NewFormulas begins with the constants. All work on the formulas stops with the context.
func NewFormulas(ctx context.Context) *Formulas {
	return &Formulas{ctx: ctx, gates: []gate{{}, {parts: []Formula{}}}, conjunctions: map[string]Formula{}, variables: map[int]Formula{}}
}

func (fs *Formulas) spend(steps int) {
	const betweenChecks = 20_000
	if fs.steps += steps; fs.steps < fs.check {
		return
	}
	fault.Check(fs.ctx.Err())
	if fs.check = fs.steps + betweenChecks; fs.steps > MaxSteps {
		fault.Throw(ErrTooHard)
	}
}

func magnitude[T ~int32](signed T) T { return max(signed, -signed) }

func (fs *Formulas) gate(f Formula) gate { return fs.gates[magnitude(f)] }

func (fs *Formulas) add(g gate) Formula {
	fs.gates = append(fs.gates, g)
	return Formula(len(fs.gates) - 1)
}

// Variable says that the row with an index is present.
func (fs *Formulas) Variable(row int) Formula {
	if fs.variables[row] == 0 {
		fs.variables[row] = fs.add(gate{row: row})
	}
	return fs.variables[row]
}

func keyOf(parts []Formula) string {
	key := make([]byte, 0, 4*len(parts))
	for _, part := range parts {
		key = binary.LittleEndian.AppendUint32(key, uint32(part))
	}
	return string(key)
}

// And is the conjunction. It reorders its argument.
func (fs *Formulas) And(parts ...Formula) Formula {
	const stepsPerGate = 8 // looking it up, and keeping it
	fs.spend(stepsPerGate + len(parts))
	parts = slices.DeleteFunc(parts, func(part Formula) bool { return part == True })
	slices.SortFunc(parts, func(a, b Formula) int { return int(magnitude(a) - magnitude(b)) })
	parts = slices.Compact(parts)
	for i, part := range parts {
		if part == False || i > 0 && part == -parts[i-1] {
			return False
		}
	}
	switch len(parts) {
	case 0:
		return True
	case 1:
		return parts[0]
	}
	key := keyOf(parts)
	f, known := fs.conjunctions[key]
	if !known {
		f = fs.add(gate{parts: slices.Clone(parts)})
		fs.conjunctions[key] = f
	}
	return f
}

// Or is the disjunction.
func (fs *Formulas) Or(parts ...Formula) Formula {
	negated := make([]Formula, len(parts))
	for i, part := range parts {
		negated[i] = -part
	}
	return -fs.And(negated...)
}

// FromTable returns the formula with a truth table. Bit i of a position says whether the ith row is present.
func (fs *Formulas) FromTable(rows []*Row, table []bool) Formula {
	if len(rows) == 0 && table[0] {
		return True
	} else if len(rows) == 0 {
		return False
	}
	last, half := len(rows)-1, len(table)/2
	absent, present := fs.FromTable(rows[:last], table[:half]), fs.FromTable(rows[:last], table[half:])
	if absent == present {
		return present
	}
	row := fs.Variable(rows[last].Index)
	return fs.Or(fs.And(row, present), fs.And(-row, absent))
}

// Bounds encloses the condition under which a query gives a row. They are equal unless copies must be counted,
// or a value is held fixed.
type Bounds struct{ Enough, Needed Formula }

// Bounds reads formulas off a graph, with what variable gives for each stored row. Use Solve with it.
func (fs *Formulas) Bounds(variable func(*Row) Formula) *Evaluator[Bounds] {
	both := func(combine func(...Formula) Formula) func([]Bounds) Bounds {
		return func(values []Bounds) Bounds {
			enough, needed := make([]Formula, len(values)), make([]Formula, len(values))
			for i, value := range values {
				enough[i], needed[i] = value.Enough, value.Needed
			}
			if slices.Equal(enough, needed) {
				f := combine(enough...)
				return Bounds{f, f}
			}
			return Bounds{combine(enough...), combine(needed...)}
		}
	}
	now := Found()
	e := &Evaluator[Bounds]{
		Sum: both(fs.Or), Product: both(fs.And),
		Variable: func(row *Row) Bounds { f := variable(row); return Bounds{f, f} },
		Once:     func(b Bounds) Bounds { return b },
		Absent:   func(b Bounds) Bounds { return Bounds{-b.Needed, -b.Enough} },
		Same:     func(a, b Bounds) bool { return a == b },
	}
	// With all of its rows, a node is as it is now.
	asNow := func(node *Node) Formula {
		if now.Solve(node) == 0 {
			return False
		}
		return e.all(node).Enough
	}
	e.Value = func(node *Node, _ func() Bounds) Bounds { return Bounds{e.all(node).Enough, True} }
	e.Held = func(node *Node, sum Bounds) Bounds { return Bounds{asNow(node), sum.Needed} }
	e.Less = func(node *Node, left, right Bounds) Bounds {
		if right.Needed == False {
			return left
		}
		return Bounds{fs.Or(fs.And(left.Enough, -right.Needed), asNow(node)), left.Needed}
	}
	return e
}
