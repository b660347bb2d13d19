package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

func (p *planner) top(q *rule.Query, sel *Selection) step {
	if input := q.Input().Query; p.wants(input) {
		return p.expand(input, p.taken(q, sel))
	}
	return step{}
}

// taken selects the input rows inside a LIMIT's window, or first under DISTINCT ON, with the tied rows that show the same values.
func (p *planner) taken(q *rule.Query, sel *Selection) *Selection {
	input, sorted := q.Input(), q.SortColumns()
	if !q.Cuts() || sel.Sure && deps.Covered(input.Query, sel.fixes) {
		return sel
	}
	// Which of several tied rows were taken shows only in the result itself.
	shown := repeatable(input.Columns[:len(q.Out)])
	if complete := sel.Sure && every(shown, sel.gives); !complete && (len(sorted) == 0 || deps.Arbitrary(q)) {
		sel = p.resolve(q, sel, shown)
	}
	if sel.Sure && (every(sorted, sel.fixes) || deps.Covered(input.Query, sel.fixes)) {
		return sel
	}
	return p.resolveSource(rule.Hide("first", eligible(q)), sel, identity(input), true)
}

// repeatable lists the positions of the columns that can be computed again.
func repeatable(columns []*rule.Column) []int {
	return slices.DeleteFunc(rule.Indexes(len(columns)), func(i int) bool { return columns[i].Volatility() != "" })
}

// identity lists the columns that tell a query's rows apart, as far as any do.
func identity(source *rule.Source) []int {
	key := steadyKey(source)
	if key == nil {
		return repeatable(source.Columns)
	}
	indexes := make([]int, len(key))
	for i, c := range key {
		indexes[i] = c.Index
	}
	return indexes
}

// eligible returns the rows of a Top's input that some way of breaking ties would keep.
func eligible(q *rule.Query) *rule.Query {
	input := q.Input()
	if q.DistinctOn != nil {
		return filterByWindow(input, "place", rule.CallOver(rule.Call("rank()"), q.DistinctOn, q.Order, nil), " = ", rule.Constant("1", "integer"))
	}
	if len(q.Order) == 0 {
		return input.Query
	}
	upTo := rule.Select(rule.Top, input)
	upTo.Order, upTo.WithTies = q.Order, q.Limit != nil
	if q.Limit != nil {
		const noLimit = "4611686018427387904"
		upTo.Limit = orElse(q.Limit, noLimit)
	}
	if q.Offset == nil {
		return upTo.Seal()
	}
	offset := orElse(q.Offset, "0")
	if q.Limit != nil {
		upTo.Limit = rule.When(rule.Operator(upTo.Limit, " > 0"), rule.Operator(upTo.Limit, " + ", offset), rule.Constant("0", "integer"))
	}
	first := rule.Hide("up_to_limit", upTo.Seal())
	order := slices.Clone(q.Order)
	for i, sort := range order {
		order[i].Expr = first.Columns[sort.Expr.Column.Index].Ref()
	}
	return filterByWindow(first, "last_place", rule.CallOver(rule.Call("count(*)"), nil, order, nil), " > ", offset)
}

// orElse reads a LIMIT or OFFSET, in which NULL means none.
func orElse(bound *rule.Expr, none string) *rule.Expr {
	if bound.Op == rule.Const && bound.TypeName == "integer" {
		return bound
	}
	return rule.Call("COALESCE(", rule.CastTo(bound, "bigint"), ", "+none+")")
}

func filterByWindow(source *rule.Source, name string, call *rule.Expr, operator string, bound *rule.Expr) *rule.Query {
	numbered := rule.Select(rule.Rule, source)
	last := numbered.Add(name, call)
	q := rule.Select(rule.Rule, rule.Hide("numbered", numbered.Seal()))
	q.Where, q.Out = []*rule.Expr{rule.Operator(q.Out[last].Expr, operator, bound)}, q.Out[:last]
	return q.Seal()
}
