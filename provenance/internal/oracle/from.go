package oracle

import "slices"

func (e *evaluator) from(sources []*Source, sc *scope) []tuple {
	if len(sources) == 0 {
		return []tuple{{}}
	}
	all := sources[0]
	for _, next := range sources[1:] {
		all = &Source{Kind: Join, Join: "CROSS", Left: all, Right: next}
	}
	return e.source(all, sc)
}

func (e *evaluator) source(s *Source, sc *scope) []tuple {
	if s.Kind == Join {
		return e.join(s, sc)
	}
	columns := e.columns(s)
	return mapped(e.sourceRows(s, sc), func(r row) tuple {
		return tuple{bindings: []binding{{alias: s.Alias, columns: columns, values: r.values}}, lineage: r.lineage, leaves: r.leaves}
	})
}

func (e *evaluator) columns(s *Source) []string {
	switch {
	case s.Kind == Values:
		return outputNames(len(s.Rows[0]))
	case s.Kind == Function:
		return outputNames(2)
	case s.Kind == Subquery:
		return outputNames(len(s.Query.Types()))
	case e.tables[s.Name] != nil:
		return mapped(e.tables[s.Name].Columns, func(c Column) string { return c.Name })
	}
	return outputNames(len(e.definitions[s.Name].Query.Types()))
}

func (e *evaluator) sourceRows(s *Source, sc *scope) []row {
	var rows []row
	switch s.Kind {
	case Values:
		for _, items := range s.Rows {
			rows = append(rows, e.project(items, sc.inside(sc.occurrence.children[s]))...)
		}
		return shareAmongEqual(mapped(rows, func(r row) row { return r.asLeaf(true) }))
	case Function:
		var l lineage
		for i, element := range e.elements(s.Call, sc, &l) {
			rows = append(rows, row{values: []Value{element.computed(), Int(i + 1)}, lineage: l}.asLeaf(true))
		}
		return rows
	}
	o := sc.occurrence.children[s]
	if o == nil {
		return workingRows(s.Name, sc)
	}
	rows, known := e.constant[o]
	if !known {
		rows = e.occurrenceRows(s, o, sc)
		if o.kind != Correlated {
			e.constant[o] = rows
		}
	}
	return rows
}

func workingRows(name string, sc *scope) []row {
	for sc.recursion == nil || sc.recursion.name != name {
		sc = sc.parent
		require(sc != nil, "%s reads itself", name)
	}
	return sc.recursion.rows
}

// occurrenceRows computes an occurrence's rows, and adds each to its own lineage.
func (e *evaluator) occurrenceRows(s *Source, o *occurrence, sc *scope) []row {
	var rows []row
	if o.kind == BaseTable {
		for number, values := range e.tables[s.Name].AllRows() {
			rows = append(rows, storedRow(e.tables[s.Name], number, e.read(fact{o, join(values, Separator, Value.Stored), number})))
		}
		return rows
	}
	if s.Kind == Subquery {
		rows = e.query(s.Query, sc.inside(o))
	} else {
		rows = e.defined(e.definitions[s.Name], o, sc)
	}
	copies := map[string]int{}
	for i, r := range rows {
		copies[r.key()]++
		if o.kind == Correlated {
			rows[i] = r.sharing(r.values, true)
		}
		rows[i].lineage.add(e.read(fact{o, r.key(), copies[r.key()]}))
	}
	return shareAmongEqual(rows)
}

// defined computes a view, frame or CTE in the scope of its definition.
func (e *evaluator) defined(definition *Definition, o *occurrence, sc *scope) []row {
	for !slices.Contains(sc.ctes, definition) {
		sc = sc.parent
		require(sc != nil, "%s is out of scope", definition.Name)
	}
	if definition.Recursive && definition.Query.SetOp == "UNION" {
		return e.recursive(definition, sc.inside(o))
	}
	return e.query(definition.Query, sc.inside(o))
}

func (e *evaluator) join(s *Source, sc *scope) []tuple {
	lateral := s.Right.Lateral || s.Right.Kind == Function
	var joined, right []tuple
	if !lateral {
		right = e.source(s.Right, sc)
	}
	rightMatched := map[int]bool{}
	for _, l := range e.source(s.Left, sc) {
		if lateral {
			right = e.source(s.Right, sc.with(l))
		}
		matched := false
		for i, r := range right {
			e.step()
			pair := pairOf(s, l, r)
			if s.Using != "" && !holds("=", usingValue(s, l), usingValue(s, r)).isTrue() {
				continue
			}
			if s.On == nil || e.expr(s.On, sc.with(pair), &pair.lineage).isTrue() {
				matched, rightMatched[i] = true, true
				joined = append(joined, pair)
			}
		}
		if !matched && (s.Join == "LEFT" || s.Join == "FULL") {
			joined = append(joined, pairOf(s, l, tuple{bindings: e.padding(s.Right)}))
		}
	}
	for i, r := range right {
		if !rightMatched[i] && (s.Join == "RIGHT" || s.Join == "FULL") {
			joined = append(joined, pairOf(s, tuple{bindings: e.padding(s.Left)}, r))
		}
	}
	return joined
}

// pairOf joins two tuples. The column of USING comes first, so that its bare name finds it.
func pairOf(s *Source, l, r tuple) tuple {
	var merged []binding
	if s.Using != "" {
		value := usingValue(s, l)
		if value.IsNull {
			value = usingValue(s, r)
		}
		value.cause.cellsUnsure, value.cause.reads.unsure = true, true // which side it is depends on the types
		value.cause.aggregations = slices.Concat(usingValue(s, l).cause.aggregations, usingValue(s, r).cause.aggregations)
		merged = []binding{{columns: []string{s.Using}, values: []Value{value}}}
	}
	return tuple{bindings: slices.Concat(merged, l.bindings, r.bindings), lineage: l.lineage.union(r.lineage), leaves: l.leaves.and(r.leaves)}
}

func usingValue(s *Source, side tuple) Value {
	return (&scope{tuple: side}).column(&Expr{Name: s.Using})
}

func (e *evaluator) padding(s *Source) []binding {
	if s.Kind == Join {
		return slices.Concat(e.padding(s.Left), e.padding(s.Right))
	}
	return []binding{{alias: s.Alias, columns: e.columns(s), lateral: s.Lateral || s.Kind == Function}}
}
