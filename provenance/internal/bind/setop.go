package bind

import (
	"slices"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

func (b *binder) setQuery(statement *pg.SelectStmt, first *rule.Query) *rule.Query {
	q := b.newQuery(rule.SetOp, rule.Body{})
	q.Operator, q.All = strings.TrimPrefix(statement.Op.String(), "SETOP_"), statement.All
	for _, name := range first.Names() {
		q.Add(name, nil)
	}
	return q
}

func (b *binder) combine(statement *pg.SelectStmt, left, right *rule.Query) *rule.Query {
	q := b.setQuery(statement, left)
	q.Branches = []*rule.Query{left, right}
	if len(left.Out) != len(right.Out) {
		changedColumns()
	}
	if types := commonTypes(left, right); types != nil {
		q.Expect(types)
	} else {
		q.Expect(b.describe(q))
	}
	q.Branches = []*rule.Query{b.castTo(left, q), b.castTo(right, q)}
	return q.Seal()
}

// commonTypes returns the types of two branches if they already agree, or else nil.
func commonTypes(left, right *rule.Query) []rule.Type {
	types := make([]rule.Type, len(left.Out))
	for i := range types {
		if untypedOutput(left, i) != nil || untypedOutput(right, i) != nil || left.Type(i) != right.Type(i) {
			return nil
		}
		types[i] = left.Type(i)
	}
	return types
}

// untypedOutput finds a quoted string or NULL that takes its type from the set operation around it.
func untypedOutput(q *rule.Query, i int) *rule.Output {
	switch {
	case q.Kind == rule.Top && !slices.Contains(q.SortColumns(), i):
		return untypedOutput(q.Input().Query, i)
	case q.Kind == rule.Rule && !q.Distinct && q.Out[i].Expr.IsUntyped():
		return q.Out[i]
	}
	return nil
}

// castTo makes a branch's columns have the types of the whole, so that one value means the same in both.
func (b *binder) castTo(branch, whole *rule.Query) *rule.Query {
	differs := make([]bool, len(branch.Out))
	for i := range branch.Out {
		if out := untypedOutput(branch, i); out != nil {
			out.Retype(whole.PlainType(i))
		} else {
			differs[i] = branch.Type(i).OID != whole.PlainType(i).OID
		}
	}
	if !slices.Contains(differs, true) {
		return branch
	}
	if branch.Kind != rule.Rule || branch.Distinct {
		branch = b.wrap(branch)
	}
	for i, out := range branch.Out {
		if differs[i] {
			out.Retype(whole.PlainType(i))
			b.converted(out.Expr, func() uint32 { return whole.PlainType(i).OID })
		}
	}
	branch.KeysKnown = false
	return branch.Seal()
}

// wrap puts a rule around a query.
func (b *binder) wrap(q *rule.Query) *rule.Query {
	wrapper := rule.Select(rule.Rule, rule.Hide("branch", q))
	wrapper.Describe = b.describe
	return wrapper.Seal()
}

// values binds a VALUES list. With a subquery in it, each row is a branch of its own.
func (b *binder) values(lists []*pg.Node, s *scope) *rule.Query {
	q := b.newQuery(rule.Values, rule.Body{})
	nested := false
	for _, list := range lists {
		row := b.expanded(list.GetList().Items, s)
		nested = nested || slices.ContainsFunc(row, func(e *rule.Expr) bool { return e.Has(rule.Subquery) })
		q.Rows = append(q.Rows, row)
	}
	for i := range q.Rows[0] {
		q.Add(numbered("column", i+1), nil)
	}
	for _, row := range q.Rows {
		for i := range row {
			row[i] = b.coerced(row[i], func() uint32 { return q.PlainType(i).OID })
		}
	}
	if !nested {
		return q.Seal()
	}
	q.Expect(b.describe(q))
	var all *rule.Query
	for _, row := range q.Rows {
		branch := b.newQuery(rule.Rule, rule.Body{})
		for i, e := range row {
			branch.Add(q.Out[i].Name, e)
			branch.Out[i].Retype(q.PlainType(i))
		}
		if branch.Seal(); all == nil {
			all = branch
		} else {
			all = b.combine(&pg.SelectStmt{Op: pg.SetOperation_SETOP_UNION, All: true}, all, branch)
		}
	}
	return all
}
