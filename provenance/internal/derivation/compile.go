package derivation

import "slices"

// Circuit holds formulas in a form whose probability takes one pass: the two sides of each conjunction share no row,
// and each disjunction is a choice on one row.
type Circuit struct {
	formulas *Formulas
	cells    []cell
	compiled map[Formula]Wire
	// marks holds, for each gate, what the current walk has noted of it.
	marks []mark
	walk  int32
}

// Wire is the number of a circuit's cell, or its negative for the negation. 1 is true.
type Wire int32

// cell is a row if a is 0, else "a and b" if choice is 0, and else "a if choice, or else b". Its wires have smaller numbers.
type cell struct {
	row          int
	choice, a, b Wire
}

type mark struct {
	walk, owner, uses int32
	result            Formula
}

// NewCircuit begins a circuit. The formulas that it compiles share their common parts.
func NewCircuit(formulas *Formulas) *Circuit {
	return &Circuit{formulas: formulas, cells: make([]cell, 2), compiled: map[Formula]Wire{True: 1}}
}

func (c *Circuit) add(made cell) Wire {
	c.cells = append(c.cells, made)
	return Wire(len(c.cells) - 1)
}

// Compile splits a formula into independent parts where it can, and else decides one row (Shannon expansion).
// It throws ErrTooHard.
func (c *Circuit) Compile(f Formula) Wire {
	if f < 0 {
		return -c.Compile(-f)
	}
	wire, known := c.compiled[f]
	if !known {
		wire = c.compile(f)
		c.compiled[f] = wire
	}
	return wire
}

func (c *Circuit) compile(f Formula) Wire {
	fs := c.formulas
	parts := fs.gate(f).parts
	if parts == nil {
		return c.add(cell{row: fs.gate(f).row})
	}
	if slices.ContainsFunc(parts, c.isConjunction) {
		return c.Compile(fs.And(c.flatten(f)...))
	}
	groups, busiest := c.independent(parts)
	if len(groups) > 1 {
		wires := make([]Wire, len(groups))
		for i, group := range groups {
			wires[i] = c.Compile(fs.And(group...))
		}
		return c.all(wires)
	}
	var wires []Wire
	var units []Formula
	for _, part := range parts {
		if fs.gate(part).parts == nil {
			units, wires = append(units, part), append(wires, c.Compile(part))
		}
	}
	if units != nil {
		return c.all(append(wires, c.Compile(c.given(f, units...))))
	}
	if product := c.factor(parts); product != 0 {
		return -c.Compile(product)
	}
	present, absent := c.Compile(c.given(f, busiest)), c.Compile(c.given(f, -busiest))
	if present == absent {
		return present
	}
	return c.add(cell{choice: c.Compile(busiest), a: present, b: absent})
}

// all joins wires as a balanced tree, which keeps the polynomials of Shares small.
func (c *Circuit) all(wires []Wire) Wire {
	if len(wires) == 1 {
		return wires[0]
	}
	a, b := c.all(wires[:len(wires)/2]), c.all(wires[len(wires)/2:])
	switch {
	case a == -1 || b == 1:
		return a
	case b == -1 || a == 1:
		return b
	}
	return c.add(cell{a: a, b: b})
}

func (c *Circuit) isConjunction(f Formula) bool { return f > 0 && c.formulas.gate(f).parts != nil }

func (c *Circuit) beginWalk() {
	c.walk++
	c.marks = append(c.marks, make([]mark, len(c.formulas.gates)-len(c.marks))...)
}

// visit returns a gate's mark, and whether this walk has been there before.
func (c *Circuit) visit(f Formula) (*mark, bool) {
	c.formulas.spend(1)
	m := &c.marks[magnitude(f)]
	seen := m.walk == c.walk
	if !seen {
		*m = mark{walk: c.walk}
	}
	return m, seen
}

// flatten lists the parts of a conjunction and of those in it.
func (c *Circuit) flatten(f Formula) (parts []Formula) {
	c.beginWalk()
	var open func(Formula)
	open = func(f Formula) {
		if !c.isConjunction(f) {
			parts = append(parts, f)
		} else if _, seen := c.visit(f); !seen {
			for _, part := range c.formulas.gate(f).parts {
				open(part)
			}
		}
	}
	open(f)
	return parts
}

// independent groups formulas so that no two groups share a row. It also returns the row that is used most.
func (c *Circuit) independent(parts []Formula) (groups [][]Formula, busiest Formula) {
	leaders := make([]int32, len(parts))
	leader := func(i int32) int32 {
		for leaders[i] != i {
			leaders[i], i = leaders[leaders[i]], leaders[leaders[i]]
		}
		return i
	}
	c.beginWalk()
	var most int32
	var claim func(Formula, int32)
	claim = func(f Formula, owner int32) {
		m, seen := c.visit(f)
		inner := c.formulas.gate(f).parts
		if m.uses++; inner == nil && (m.uses > most || m.uses == most && magnitude(f) < busiest) {
			most, busiest = m.uses, magnitude(f)
		}
		if seen {
			leaders[leader(owner)] = leader(m.owner)
			return
		}
		m.owner = owner
		for _, part := range inner {
			claim(part, owner)
		}
	}
	for i, part := range parts {
		leaders[i] = int32(i)
		claim(part, int32(i))
	}
	positions := make([]int, len(parts))
	for i, part := range parts {
		position := &positions[leader(int32(i))]
		if *position == 0 {
			groups = append(groups, nil)
			*position = len(groups)
		}
		groups[*position-1] = append(groups[*position-1], part)
	}
	return groups, busiest
}

// given simplifies a formula, where some rows are known to be present or absent.
func (c *Circuit) given(f Formula, literals ...Formula) Formula {
	c.beginWalk()
	for _, literal := range literals {
		m, _ := c.visit(literal)
		m.result = literal / magnitude(literal)
	}
	var simplify func(Formula) Formula
	simplify = func(f Formula) Formula {
		if f < 0 {
			return -simplify(-f)
		}
		m, seen := c.visit(f)
		if seen {
			return m.result
		}
		m.result = f
		parts := c.formulas.gate(f).parts
		var changed []Formula
		for i, part := range parts {
			if simpler := simplify(part); simpler != part {
				if changed == nil {
					changed = slices.Clone(parts)
				}
				changed[i] = simpler
			}
		}
		if changed != nil {
			m.result = c.formulas.And(changed...)
		}
		return m.result
	}
	return simplify(f)
}
