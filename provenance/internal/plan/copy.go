package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// copier copies queries from the outside in. A column leads to the latest copy of its source, or else stays as it is.
type copier struct {
	sources map[*rule.Source]*rule.Source
	// recursions holds the copies being made, which their Self sources read.
	recursions map[*rule.Query]*rule.Query
}

// detach copies a query so far that its lists can be changed. Its items, expressions and inner queries are the same.
func detach(q *rule.Query) *rule.Query {
	c := *q
	c.Keys, c.KeysKnown, c.Out, c.Rows = nil, false, nil, nil
	c.Items, c.Where, c.Branches = slices.Clone(q.Items), slices.Clone(q.Where), slices.Clone(q.Branches)
	c.GroupBy, c.DistinctOn, c.Order = slices.Clone(q.GroupBy), slices.Clone(q.DistinctOn), slices.Clone(q.Order)
	c.Having = slices.Clone(q.Having)
	for _, out := range q.Out {
		c.Out = append(c.Out, new(*out))
	}
	for _, row := range q.Rows {
		c.Rows = append(c.Rows, slices.Clone(row))
	}
	return &c
}

// plain returns a query with the same meaning, which reads the copies of its outer columns. If it has none, it is q itself.
func (c *copier) plain(q *rule.Query) *rule.Query {
	if len(q.Free()) == 0 {
		return q
	}
	copied := detach(q)
	c.recursions[q] = copied
	defer delete(c.recursions, q)
	c.copySources(q, c.plain)
	copied.Body = c.plainBody(&q.Body)
	for i, branch := range q.Branches {
		copied.Branches[i] = c.plain(branch)
	}
	copied.EachExpr(func(slot **rule.Expr) { *slot = c.expr(*slot, c.plain) })
	return copied
}

// copySources makes a copy of each of a query's sources, which reads what inner gives.
func (c *copier) copySources(q *rule.Query, inner func(*rule.Query) *rule.Query) {
	for _, source := range q.Sources() {
		copied := source.Another()
		copied.Query, copied.Definition, copied.Hidden, copied.Self = source.Query, source.Definition, source.Hidden, source.Self
		if recursion := c.recursions[source.Query]; source.Self && recursion != nil {
			copied.Query = recursion
		} else if !source.Self && source.Query != nil {
			copied.Query = inner(source.Query)
		}
		c.sources[source] = copied
	}
}

func (c *copier) plainBody(body *rule.Body) rule.Body {
	side := func(side *rule.Body) *rule.Body {
		if side == nil {
			return nil
		}
		return new(c.plainBody(side))
	}
	copied := rule.Body{Where: slices.Clone(body.Where)}
	for _, item := range body.Items {
		copied.Items = append(copied.Items, &rule.Item{Source: c.sources[item.Source], Optional: side(item.Optional),
			Left: side(item.Left), Right: side(item.Right), On: slices.Clone(item.On)})
	}
	return copied
}

// expr copies an expression, with what inner gives for its subqueries.
func (c *copier) expr(root *rule.Expr, inner func(*rule.Query) *rule.Query) *rule.Expr {
	sublinks := map[*rule.Sublink]*rule.Sublink{}
	var swap func(e *rule.Expr) *rule.Expr
	swap = func(e *rule.Expr) *rule.Expr {
		copied := *e
		switch {
		case e.Op == rule.Ref && c.sources[e.Column.Source] == nil:
			return e
		case e.Op == rule.Ref && e.Column.Index < 0:
			copied.Column = c.sources[e.Column.Source].System(e.Column.Name)
		case e.Op == rule.Ref:
			copied.Column = c.sources[e.Column.Source].Columns[e.Column.Index]
		case e.Sub == nil:
			return nil
		default:
			if sublinks[e.Sub] == nil {
				sublinks[e.Sub] = new(*e.Sub)
				sublinks[e.Sub].Query = inner(e.Sub.Query)
			}
			copied.Sub, copied.Args = sublinks[e.Sub], nil
			for _, arg := range e.Args {
				copied.Args = append(copied.Args, arg.Replace(swap))
			}
		}
		return &copied
	}
	return root.Replace(swap)
}
