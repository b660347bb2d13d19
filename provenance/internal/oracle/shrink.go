package oracle

import "slices"

// edit changes a case in place, and returns the way to change it back.
type edit func() (undo func())

func set[T any](place *T, value T) edit {
	return func() func() {
		old := *place
		*place = value
		return func() { *place = old }
	}
}

func together(edits ...edit) edit {
	return func() func() {
		undos := mapped(edits, func(e edit) func() { return e() })
		return func() {
			for _, undo := range slices.Backward(undos) {
				undo()
			}
		}
	}
}

func without[T any](place *[]T, position int) edit {
	return set(place, slices.Delete(slices.Clone(*place), position, position+1))
}

func withoutEach[T any](place *[]T) (edits []edit) {
	for i := range *place {
		edits = append(edits, without(place, i))
	}
	return edits
}

// Shrink makes a case smaller in place, one edit at a time, for as long as it still fails.
// An edit may leave the case invalid; stillFails must then return false.
func Shrink(c *Case, stillFails func() bool) {
	for shrunk := true; shrunk; {
		shrunk = false
		edits, size := c.edits(), c.Size()
		for i := 0; i < len(edits); {
			undo := edits[i]()
			if c.Size() < size && stillFails() {
				edits, size, shrunk = c.edits(), c.Size(), true
			} else {
				undo()
				i++
			}
		}
	}
}

// Size is the length of a case's SQL.
func (c *Case) Size() int {
	return len(c.SetupSQL()) + len(c.Query.SQL()) + len(join(c.Frames, "", func(d *Definition) string { return d.Query.SQL() }))
}

// edits lists the ways to simplify a case, the boldest first.
func (c *Case) edits() []edit {
	edits := slices.Concat(withoutEach(&c.Frames), withoutEach(&c.Views), withoutEach(&c.Tables))
	used := map[string]bool{}
	visitor := Visitor{
		Query: func(place **Query) bool {
			edits = append(edits, queryEdits(place)...)
			return true
		},
		Source: func(place **Source) bool {
			edits = append(edits, sourceEdits(place)...)
			used[(*place).Using] = true
			return true
		},
		Expr: func(place **Expr) bool {
			edits = append(edits, exprEdits(place)...)
			used[(*place).Name] = true
			return true
		},
	}
	for _, definition := range slices.Concat(c.Frames, c.Views) {
		edits = append(edits, set(&c.Query, definition.Query))
	}
	visitor.Walk(&c.Query)
	for _, definition := range slices.Concat(c.Frames, c.Views) {
		visitor.Walk(&definition.Query)
	}
	for _, table := range c.Tables {
		edits = append(edits, tableEdits(table, used)...)
	}
	return edits
}

func queryEdits(place **Query) []edit {
	q := *place
	var edits []edit
	Visitor{Query: func(inner **Query) bool {
		if *inner != q {
			edits = append(edits, set(place, *inner))
		}
		return *inner == q
	}}.Walk(place)
	edits = append(edits,
		set(&q.Where, nil), set(&q.Having, nil), set(&q.Limit, nil), set(&q.Distinct, false), set(&q.DistinctOn, 0),
		together(set(&q.Order, nil), set(&q.DistinctOn, 0)), together(set(&q.Star, false), set(&q.Items, q.Items[:min(1, len(q.Items))])))
	edits = slices.Concat(edits, withoutEach(&q.With), withoutEach(&q.From))
	if len(q.Order) > q.DistinctOn {
		edits = append(edits, withoutEach(&q.Order)...)
	}
	if width := len(q.Types()); width > 1 {
		for position := range width {
			edits = append(edits, withoutColumn(q, position))
		}
	}
	if q.Group != nil {
		edits = append(edits, groupEdits(q)...)
	}
	return edits
}

func withoutColumn(q *Query, position int) edit {
	if q.SetOp != "" {
		return together(withoutColumn(q.Left, position), withoutColumn(q.Right, position))
	}
	if position >= len(q.Items) {
		return together() // an earlier edit narrowed a branch that is never evaluated
	}
	return together(set(&q.Star, false), without(&q.Items, position))
}

func groupEdits(q *Query) []edit {
	edits := []edit{together(set(&q.Group.Form, ""), set(&q.Group.Sets, nil))}
	lastKeyUsed := -1
	Visitor{
		Query: func(place **Query) bool { return *place == q },
		Expr: func(place **Expr) bool {
			if x := *place; x.Op == GroupKey || x.Op == GroupingBit {
				lastKeyUsed = max(lastKeyUsed, x.Index)
			}
			return true
		},
	}.Walk(&q)
	if lastKeyUsed < 0 {
		edits = append(edits, together(set(&q.Group, nil), set(&q.Having, nil)))
	}
	if last := len(q.Group.Keys) - 1; last > lastKeyUsed && q.Group.Sets == nil {
		edits = append(edits, without(&q.Group.Keys, last))
	}
	return edits
}

func sourceEdits(place **Source) []edit {
	s := *place
	switch {
	case s.Kind == Join:
		return []edit{
			set(place, s.Left), set(place, s.Right), set(&s.Join, "INNER"),
			together(set(&s.Join, "CROSS"), set(&s.On, nil), set(&s.Using, "")),
		}
	case len(s.Rows) > 1:
		return withoutEach(&s.Rows)
	}
	return []edit{set(&s.Lateral, false)}
}

func exprEdits(place **Expr) []edit {
	x := *place
	var edits []edit
	for _, arg := range x.Args {
		if arg.Type == x.Type {
			edits = append(edits, set(place, arg))
		}
	}
	if simplest, exists := map[Type]Value{Number: Int(1), Text: String("a"), Bool: Truth(true)}[x.Type]; exists && x.Op != Output {
		edits = append(edits, set(place, Constant(simplest)))
	}
	if x.Over != nil {
		edits = slices.Concat(edits, []edit{set(&x.Over.Frame, nil)}, withoutEach(&x.Over.Partition), withoutEach(&x.Over.Order))
	}
	return append(edits, set(&x.Filter, nil), set(&x.Distinct, false))
}

func tableEdits(t *Table, used map[string]bool) []edit {
	edits := []edit{
		set(&t.Rows, t.Rows[:len(t.Rows)/2]), set(&t.Rows, t.Rows[len(t.Rows)/2:]),
		set(&t.Partitioned, false), together(set(&t.KeyKind, NoKey), set(&t.Key, nil)),
	}
	edits = slices.Concat(edits, withoutEach(&t.Inherited), withoutEach(&t.Rows))
	for position, column := range t.Columns {
		edits = append(edits, set(&t.Columns[position].NotNull, false))
		if used[column.Name] || slices.Contains(t.Key, column.Name) || len(t.Columns) == 1 {
			continue
		}
		drop := []edit{without(&t.Columns, position)}
		for _, rows := range [][][]Value{t.Rows, t.Inherited} {
			for i := range rows {
				drop = append(drop, without(&rows[i], position))
			}
		}
		edits = append(edits, together(drop...))
	}
	return edits
}
