package rule

import "slices"

// Sides returns the bodies that an outer join holds.
func (item *Item) Sides() []*Body {
	switch {
	case item.Optional != nil:
		return []*Body{item.Optional}
	case item.Left != nil:
		return []*Body{item.Left, item.Right}
	}
	return nil
}

// Sources lists an item's sources, those inside outer joins too.
func (item *Item) Sources() []*Source {
	if item.Source != nil {
		return []*Source{item.Source}
	}
	var sources []*Source
	for _, side := range item.Sides() {
		sources = append(sources, side.Sources()...)
	}
	return sources
}

// Sources lists a body's sources, those inside outer joins too.
func (b *Body) Sources() []*Source {
	var sources []*Source
	for _, item := range b.Items {
		sources = append(sources, item.Sources()...)
	}
	return sources
}

// Joins reports whether the source is in the body and never padded.
func (b *Body) Joins(source *Source) bool {
	return slices.ContainsFunc(b.Items, func(item *Item) bool { return item.Source == source })
}

// Conditions lists the WHERE and ON conditions of a body, at any depth of outer joins.
func (b *Body) Conditions() []*Expr {
	var conditions []*Expr
	b.eachCondition(func(slot **Expr) { conditions = append(conditions, *slot) })
	return conditions
}

func (b *Body) eachCondition(visit func(**Expr)) {
	for _, item := range b.Items {
		for _, side := range item.Sides() {
			side.eachCondition(visit)
		}
		eachOf(item.On, visit)
	}
	eachOf(b.Where, visit)
}

func eachOf(exprs []*Expr, visit func(**Expr)) {
	for i := range exprs {
		visit(&exprs[i])
	}
}

// eachClause visits the expressions of a query, other than its outputs.
func (q *Query) eachClause(visit func(**Expr)) {
	q.eachCondition(visit)
	eachOf(q.GroupBy, visit)
	eachOf(q.Having, visit)
	eachOf(q.DistinctOn, visit)
	for _, row := range q.Rows {
		eachOf(row, visit)
	}
	for i := range q.Order {
		visit(&q.Order[i].Expr)
	}
	slots := []**Expr{&q.Limit, &q.Offset, &q.Call}
	for _, source := range q.Sources() {
		slots = append(slots, &source.Sample)
	}
	for _, slot := range slots {
		if *slot != nil {
			visit(slot)
		}
	}
}

// EachExpr visits the place of each expression of a query, so that the visitor can swap it.
func (q *Query) EachExpr(visit func(**Expr)) {
	for _, out := range q.Out {
		if out.Expr != nil {
			visit(&out.Expr)
		}
	}
	q.eachClause(visit)
}

// Walk visits a query and every query in it, each once.
func (q *Query) Walk(visit func(*Query)) { q.walk(visit, map[*Query]bool{}) }

func (q *Query) walk(visit func(*Query), seen map[*Query]bool) {
	if seen[q] {
		return
	}
	seen[q] = true
	visit(q)
	q.eachInner(func(inner *Query) { inner.walk(visit, seen) })
}

// eachInner visits the queries that q reads itself.
func (q *Query) eachInner(visit func(*Query)) {
	for _, source := range q.Sources() {
		if source.Query != nil {
			visit(source.Query)
		}
	}
	for _, branch := range q.Branches {
		visit(branch)
	}
	q.EachExpr(func(slot **Expr) {
		(*slot).Walk(func(e *Expr) {
			if e.Sub != nil {
				visit(e.Sub.Query)
			}
		})
	})
}

// Free lists the outer columns that a query reads.
func (q *Query) Free() []*Column {
	var f freeColumns
	f.query(q)
	return f.columns
}

// Reads lists the columns that expressions read, from within their subqueries too.
func Reads(exprs ...*Expr) []*Column {
	var f freeColumns
	for _, e := range exprs {
		f.expr(e)
	}
	return f.columns
}

// ReadsOutside is Reads without what the given CTEs read.
func ReadsOutside(ctes []*Definition, e *Expr) []*Column {
	f := freeColumns{skipped: ctes}
	f.expr(e)
	return f.columns
}

// Free lists the columns of other items, and the outer columns, that an item reads.
func (item *Item) Free() []*Column {
	if item.Source != nil && item.Source.Query == nil && item.Source.Sample == nil {
		return nil
	}
	return (&Query{Body: Body{Items: []*Item{item}}}).Free()
}

type freeColumns struct {
	columns []*Column
	open    []*Query
	bound   []*Source
	skipped []*Definition
}

func (f *freeColumns) query(q *Query) {
	if q.Closed || slices.Contains(f.open, q) {
		return
	}
	open, bound := f.open, f.bound
	sources := q.Sources()
	f.open, f.bound = append(f.open, q), append(f.bound, sources...)
	for _, source := range sources {
		if closed := source.Definition != nil && source.Query != nil && source.Query.Generated; source.Query != nil && !closed && !slices.Contains(f.skipped, source.Definition) {
			f.query(source.Query)
		}
	}
	for _, branch := range q.Branches {
		f.query(branch)
	}
	q.EachExpr(func(slot **Expr) { f.expr(*slot) })
	f.open, f.bound = open, bound
}

func (f *freeColumns) expr(root *Expr) {
	root.Walk(func(e *Expr) {
		if e.Sub != nil {
			f.query(e.Sub.Query)
		}
		if e.Op != Ref {
			return
		}
		for _, q := range slices.Backward(f.open) {
			if value := q.Params[e.Column]; value != nil {
				f.expr(value)
				return
			}
		}
		if !slices.Contains(f.bound, e.Column.Source) && !slices.Contains(f.columns, e.Column) {
			f.columns = append(f.columns, e.Column)
		}
	})
}

// Place is a source or a condition of a body.
type Place struct {
	Source    *Source
	Condition *Expr
}

// Holds reports whether an item has the place in it.
func (item *Item) Holds(place Place) bool {
	if item.Source != nil {
		return item.Source == place.Source
	}
	return slices.Contains(item.On, place.Condition) || slices.ContainsFunc(item.Sides(), func(side *Body) bool { return side.holds(place) })
}

func (b *Body) holds(place Place) bool {
	return slices.Contains(b.Where, place.Condition) || slices.ContainsFunc(b.Items, func(item *Item) bool { return item.Holds(place) })
}

// Matched returns the body without the rows in which an outer join pads the place.
// The joins on the way to it become inner joins, or a FULL JOIN a LEFT JOIN.
func (b *Body) Matched(place Place) Body {
	matched := Body{Where: slices.Clone(b.Where)}
	add := func(side *Body) {
		inner := side.Matched(place)
		matched.Items = append(matched.Items, inner.Items...)
		matched.Where = append(matched.Where, inner.Where...)
	}
	for _, item := range b.Items {
		switch {
		case item.Source != nil || !item.Holds(place):
			matched.Items = append(matched.Items, item)
		case item.Optional != nil:
			add(item.Optional)
		case slices.Contains(item.On, place.Condition):
			add(item.Left)
			add(item.Right)
			matched.Where = append(matched.Where, item.On...)
		default:
			kept, other := item.Left, item.Right
			if other.holds(place) {
				kept, other = other, kept
			}
			add(kept)
			matched.Items = append(matched.Items, &Item{Optional: &Body{other.Items, slices.Concat(other.Where, item.On)}})
		}
	}
	return matched
}

// Presence lists conditions that all hold exactly where no outer join pads the place.
func (b *Body) Presence(place Place) []*Expr {
	for _, item := range b.Items {
		if item.Source != nil || !item.Holds(place) {
			continue
		}
		var conditions []*Expr
		for _, side := range item.Sides() {
			if side.holds(place) || slices.Contains(item.On, place.Condition) {
				conditions = append(append(conditions, side.present()), side.Presence(place)...)
			}
		}
		return conditions
	}
	return nil
}

func (b *Body) present() *Expr {
	first := b.Items[0]
	if first.Source != nil {
		return first.Source.Present()
	}
	return AnyOf(first.Left.present(), first.Right.present())
}
