package oracle

// Visitor walks a query in the order of its text. Its functions, any of which may be nil,
// are given the place that holds a node, and return whether to go below it.
type Visitor struct {
	Query  func(**Query) bool
	Source func(**Source) bool
	Expr   func(**Expr) bool
	// SkipWith leaves out the queries of WITH clauses.
	SkipWith bool
}

// Walk visits a query and all that it holds.
func (v Visitor) Walk(place **Query) {
	if *place == nil || v.Query != nil && !v.Query(place) {
		return
	}
	q := *place
	if !v.SkipWith {
		for _, cte := range q.With {
			v.Walk(&cte.Query)
		}
	}
	v.Walk(&q.Left)
	v.Walk(&q.Right)
	// A group key that the select list shows is written there.
	shown := map[int]bool{}
	for i, item := range q.Items {
		if item.Op == GroupKey && q.Group != nil && item.Index < len(q.Group.Keys) && !shown[item.Index] {
			shown[item.Index] = true
			v.expr(&q.Group.Keys[item.Index])
		}
		v.expr(&q.Items[i])
	}
	for i := range q.From {
		v.source(&q.From[i])
	}
	v.expr(&q.Where)
	if q.Group != nil {
		for i := range q.Group.Keys {
			if !shown[i] {
				v.expr(&q.Group.Keys[i])
			}
		}
	}
	v.expr(&q.Having)
	v.order(q.Order)
}

func (v Visitor) source(place **Source) {
	if *place == nil || v.Source != nil && !v.Source(place) {
		return
	}
	s := *place
	v.Walk(&s.Query)
	for _, row := range s.Rows {
		v.exprs(row)
	}
	v.expr(&s.Call)
	v.source(&s.Left)
	v.source(&s.Right)
	v.expr(&s.On)
}

func (v Visitor) expr(place **Expr) {
	if *place == nil || v.Expr != nil && !v.Expr(place) {
		return
	}
	x := *place
	v.exprs(x.Args)
	v.Walk(&x.Query)
	v.expr(&x.Filter)
	if x.Over != nil {
		v.exprs(x.Over.Partition)
		v.order(x.Over.Order)
	}
}

func (v Visitor) exprs(list []*Expr) {
	for i := range list {
		v.expr(&list[i])
	}
}

func (v Visitor) order(keys []SortKey) {
	for i := range keys {
		v.expr(&keys[i].Expr)
	}
}
