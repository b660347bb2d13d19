package why

import (
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// field is something of one source's row that is carried up through the opened views.
type field struct {
	source *rule.Source
	name   string
	// expr reads the source's columns. If own, it is computed with the source's rows, and so is NULL where they are padded.
	expr *rule.Expr
	own  bool
	// typeName is for the NULL that other branches of a union give in its place.
	typeName string
}

// carrier copies the views that fields lie in, each with more outputs. A copy keeps its expressions:
// its Params say which new column each old one has become.
type carrier struct {
	*joined
	fields []*field
	// at holds each field's expression in the query that it has reached so far.
	at map[*field]*rule.Expr
	// narrowed holds further conditions for the copies of some views.
	narrowed map[*rule.Query][]*rule.Expr
}

// into rewrites the FROM list of a generated query, so that at is valid in it.
func (c *carrier) into(q *rule.Query) (carried []*field) {
	if q.Params = maps.Clone(q.Params); q.Params == nil {
		q.Params = map[*rule.Column]*rule.Expr{}
	}
	var rewrite func(*rule.Body) *rule.Body
	rewrite = func(body *rule.Body) *rule.Body {
		if body == nil {
			return nil
		}
		copied := &rule.Body{Where: body.Where}
		for _, item := range body.Items {
			changed := &rule.Item{On: item.On, Optional: rewrite(item.Optional), Left: rewrite(item.Left), Right: rewrite(item.Right)}
			if item.Source != nil {
				var fields []*field
				changed.Source, fields = c.source(item.Source, q.Params)
				carried = append(carried, fields...)
			}
			copied.Items = append(copied.Items, changed)
		}
		return copied
	}
	q.Body = *rewrite(&q.Body)
	return carried
}

// query returns a copy of a query with an output for each field under it, after its own.
func (c *carrier) query(q *rule.Query) (*rule.Query, []*field) {
	deps.Keys(q) // they cannot be worked out from the copy
	copied := *q
	copied.Generated, copied.Out = true, slices.Clone(q.Out)
	copied.Where = slices.Concat(q.Where, c.narrowed[q])
	carried := c.into(&copied)
	for _, f := range carried {
		copied.Add(f.name, c.at[f])
	}
	return &copied, carried
}

func (c *carrier) union(source *rule.Source) (*rule.Query, []*field) {
	var branches []*rule.Query
	var carried []*field
	var own [][]*field
	for _, branch := range c.inside[source] {
		q, fields := c.query(rule.Select(rule.Rule, branch))
		q.Out = q.Out[:len(branch.Columns)]
		branches, own, carried = append(branches, q), append(own, fields), append(carried, fields...)
	}
	for _, f := range carried {
		for i, q := range branches {
			if slices.Contains(own[i], f) {
				q.Add(f.name, c.at[f])
			} else {
				q.Add(f.name, rule.Typed(nil, f.typeName))
			}
		}
	}
	union := unionAll(branches...)
	union.Describe = source.Query.Describe
	return union, carried
}

// source returns the source to read in an old one's place, and the fields in or under it.
func (c *carrier) source(old *rule.Source, params map[*rule.Column]*rule.Expr) (*rule.Source, []*field) {
	var q *rule.Query
	var lifted, beside []*field
	for _, f := range c.fields {
		if f.source == old && f.own {
			lifted = append(lifted, f)
		} else if f.source == old {
			beside, c.at[f] = append(beside, f), f.expr
		}
	}
	switch {
	case lifted != nil:
		q = selectFrom(old)
		for _, column := range old.Readable() {
			q.Add(column.Name, column.Ref())
		}
		for _, f := range lifted {
			q.Add(f.name, f.expr)
		}
	case c.isLeaf(old):
	case old.Query.Kind == rule.SetOp:
		q, lifted = c.union(old)
	default:
		q, lifted = c.query(old.Query)
	}
	if lifted == nil && c.narrowed[old.Query] == nil {
		return old, beside
	}
	source := rule.Over(old.Alias, q)
	for i, column := range old.Readable() {
		source.Columns[i].Name, params[column] = column.Name, source.Columns[i].Ref()
	}
	for i, f := range lifted {
		c.at[f] = source.Columns[len(old.Readable())+i].Ref()
	}
	params[old.System(rule.WholeRow)] = narrowRow(source, len(old.Readable()))
	return source, append(lifted, beside...)
}

// narrowRow is a source's whole row without the columns that were added to it.
func narrowRow(source *rule.Source, columns int) *rule.Expr {
	narrow := &rule.Query{Generated: true}
	for _, c := range source.Columns[:columns] {
		narrow.Add(c.Name, c.Ref())
	}
	row := rule.Over("whole_row", narrow)
	there := rule.Operator(rule.Call("num_nonnulls(", source.System(rule.WholeRow).Ref(), ")"), " > 0")
	return scalar(selectFrom(row, there), row.System(rule.WholeRow).Ref())
}
