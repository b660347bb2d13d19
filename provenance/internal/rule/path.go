package rule

// Hop is one query on the way from a source to the result. The way enters it by a Source, or else by a Branch.
type Hop struct {
	Query  *Query
	Source *Source
	Branch int
}

// PathTo lists the queries that a source's rows flow through, innermost first.
// It is nil for a source that stands in the subquery of an expression.
func (q *Query) PathTo(target *Source) []Hop {
	for _, source := range q.Sources() {
		if source == target {
			return []Hop{{Query: q, Source: source}}
		}
		if source.Query == nil || source.Self {
			continue
		}
		if path := source.Query.PathTo(target); path != nil {
			return append(path, Hop{Query: q, Source: source})
		}
	}
	for i, branch := range q.Branches {
		if path := branch.PathTo(target); path != nil {
			return append(path, Hop{Query: q, Branch: i})
		}
	}
	return nil
}

// Reading returns a generated query of a body in which stand is read in the place of source, whose columns it begins with.
func Reading(body Body, source, stand *Source) *Query {
	q := &Query{Generated: true, Body: body, Params: map[*Column]*Expr{}}
	q.Items = make([]*Item, len(body.Items))
	for i, item := range body.Items {
		if q.Items[i] = item; item.Source == source {
			q.Items[i] = &Item{Source: stand}
		}
	}
	if stand != source {
		for i, c := range source.Columns {
			q.Params[c] = stand.Columns[i].Ref()
		}
		for _, c := range source.SystemInUse() {
			if c.Name == WholeRow {
				q.Params[c] = wholeRowOf(source, stand)
			}
		}
	}
	return q
}

// wholeRowOf keeps the names of the fields, which ROW would lose.
func wholeRowOf(source, stand *Source) *Expr {
	row := &Query{Generated: true}
	for i, c := range source.Columns {
		row.Add(c.Name, stand.Columns[i].Ref())
	}
	named := Hide("whole", row)
	q := &Query{Generated: true, Body: From(named)}
	q.Add("whole", named.System(WholeRow).Ref())
	return Nested(Scalar, q)
}
