package rule

// demand finds the columns that a query's result depends on.
type demand struct {
	columns map[*Column]bool
	queries map[*Query]bool
	outputs map[*Output]bool
}

// Needed returns the columns that a query shows or tests, at any depth. One that a view only passes on, unused, is not among them.
func (q *Query) Needed() map[*Column]bool {
	d := demand{map[*Column]bool{}, map[*Query]bool{}, map[*Output]bool{}}
	d.query(q, Indexes(len(q.Out)))
	return d.columns
}

func (d demand) query(q *Query, outputs []int) {
	if q.Distinct || q.Branches != nil && (!q.All || q.Operator != "UNION") {
		outputs = Indexes(len(q.Out))
	}
	if !d.queries[q] {
		d.queries[q] = true
		q.eachClause(func(slot **Expr) { d.expr(*slot) })
		for _, source := range q.Sources() {
			if source.Query != nil {
				d.query(source.Query, nil)
			}
		}
		for _, branch := range q.Branches {
			d.query(branch, nil)
		}
	}
	for _, i := range outputs {
		if i >= len(q.Out) || d.outputs[q.Out[i]] {
			continue
		}
		if d.outputs[q.Out[i]] = true; q.Out[i].Expr != nil {
			d.expr(q.Out[i].Expr)
		}
		for _, branch := range q.Branches {
			d.query(branch, []int{i})
		}
	}
}

func (d demand) expr(root *Expr) {
	root.Walk(func(e *Expr) {
		switch {
		case e.Sub != nil && e.Sub.Kind == Exists:
			d.query(e.Sub.Query, nil)
		case e.Sub != nil:
			d.query(e.Sub.Query, Indexes(len(e.Sub.Query.Out)))
		case e.Op == Ref && e.Column.Name == WholeRow && e.Column.Index < 0:
			for _, column := range e.Column.Source.Columns {
				d.column(column)
			}
		case e.Op == Ref:
			d.column(e.Column)
		}
	})
}

func (d demand) column(column *Column) {
	if d.columns[column] = true; column.Source.Query != nil {
		d.query(column.Source.Query, column.Outputs())
	}
}
