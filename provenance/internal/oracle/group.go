package oracle

import "slices"

// group is one group of one grouping set.
type group struct {
	members []tuple
	keys    []Value // NULL for those outside the set
	set     []int
}

// sets spells out the grouping sets.
func (g *Grouping) sets() [][]int {
	if g.Form == "GROUPING SETS" {
		return g.Sets
	}
	sets := [][]int{{}}
	for key := range g.Keys {
		extended := mapped(sets, func(set []int) []int { return append(slices.Clip(set), key) })
		switch g.Form {
		case "CUBE":
			sets = append(sets, extended...)
		case "ROLLUP":
			sets = append(sets, extended[len(extended)-1])
		default:
			sets = extended
		}
	}
	return sets
}

func (e *evaluator) groups(grouping *Grouping, tuples []tuple, sc *scope) []tuple {
	type keyed struct {
		tuple
		keys []Value
	}
	var groups []tuple
	for _, set := range grouping.sets() {
		keysOf := func(t *tuple) []Value {
			keys := mapped(grouping.Keys, func(key *Expr) Value { return Null(key.Type) })
			for _, key := range set {
				keys[key] = e.expr(grouping.Keys[key], sc.with(*t), &t.lineage)
			}
			return keys
		}
		if len(set) == 0 && len(tuples) == 0 {
			keys := keysOf(nil)
			groups = append(groups, tuple{bindings: keyBindings(grouping, keys), group: &group{keys: keys}, leaves: newLeaf(nil, 0)})
		}
		members := mapped(tuples, func(t tuple) keyed {
			keys := keysOf(&t)
			return keyed{t, keys}
		})
		for _, equal := range partition(members, func(m keyed) string { return spell(m.keys) }) {
			first := equal[0]
			first.keys = merged(mapped(equal, func(m keyed) row { return row{values: m.keys} })).values
			// The first member stands for the columns that a primary key among the keys determines.
			t := tuple{bindings: append(keyBindings(grouping, first.keys), first.bindings...), group: &group{keys: first.keys, set: set}}
			t.leaves = newLeaf(nil, 0)
			for _, member := range equal {
				t.group.members = append(t.group.members, member.tuple)
				t.lineage.add(member.lineage)
			}
			groups = append(groups, t)
		}
	}
	return groups
}

// keyBindings lets the keys that are plain columns be found by name, as a subquery finds them.
func keyBindings(grouping *Grouping, keys []Value) []binding {
	var bindings []binding
	for i, key := range grouping.Keys {
		if key.Op == ColumnRef {
			bindings = append(bindings, binding{alias: key.Table, columns: []string{key.Name}, values: keys[i : i+1]})
		}
	}
	return bindings
}

func (e *evaluator) ofGroup(x *Expr, sc *scope, used *lineage) Value {
	g := sc.tuple.group
	require(g != nil && (x.Op == Aggregate || x.Index < len(g.keys)), "an aggregate or group key stands outside its group")
	switch x.Op {
	case GroupKey:
		return g.keys[x.Index]
	case GroupingBit:
		return Int(ordinal(!slices.Contains(g.set, x.Index)))
	}
	return e.aggregate(x, g.members, sc.parent, used)
}

// aggregate computes an aggregate function over the rows of a group or a frame.
func (e *evaluator) aggregate(x *Expr, members []tuple, sc *scope, used *lineage) Value {
	var inputs []Value
	taken := &aggregation{call: x, rows: len(members)}
	for _, member := range members {
		e.step()
		if x.Filter != nil && !e.expr(x.Filter, sc.with(member), used).isTrue() {
			continue
		}
		input := Int(1)
		if len(x.Args) > 0 {
			input = e.expr(x.Args[0], sc.with(member), used)
		}
		if !input.IsNull || x.Name == "array_agg" {
			inputs = append(inputs, input)
			taken.add(input, sc.with(member))
		}
	}
	return taken.explaining(apply(x, inputs))
}

// apply computes an aggregate function of the inputs that it takes.
func apply(x *Expr, inputs []Value) Value {
	slices.SortFunc(inputs, compare)
	if x.Distinct {
		inputs = slices.CompactFunc(inputs, func(a, b Value) bool { return compare(a, b) == 0 })
	}
	if len(inputs) == 0 && x.Name != "count" {
		return Null(x.Type)
	}
	return aggregates[x.Name].apply(inputs)
}
