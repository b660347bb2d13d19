package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

var boolean = rule.Type{OID: 16, Name: "boolean", Shown: "boolean", Family: "boolean"}

// Frame returns the rows that a window function, which is an output, read for the first of the selected rows.
// The source has the window query's outputs.
func (d Descent) Frame(q *rule.Query, sel *Selection, output int) (Site, *rule.Source) {
	site, member, _ := d.frames(q, sel, output)
	site.j.sel.Rel.Query.Limit = rule.Constant("1", "integer")
	return site, member
}

// FrameExtreme returns the rows that hold the value of a min or max over a window, and the column that holds it.
// The column is nil if the argument is a constant.
func (d Descent) FrameExtreme(q *rule.Query, sel *Selection, output int) (Site, *rule.Column) {
	site, member, value := d.frames(q, sel, output)
	over := func(e *rule.Expr) *rule.Expr {
		if e.Op != rule.Ref {
			return nil
		}
		return member.Columns[e.Column.Index].Ref()
	}
	call := q.Out[output].Expr.Args[0]
	return site.holding(call, value, over), call.Args[0].Replace(over).Column
}

func (d Descent) frames(q *rule.Query, sel *Selection, output int) (Site, *rule.Source, Value) {
	// With no other window function, there is just one extent.
	alone, call := *q, q.Out[output].Expr
	alone.Out = slices.Clone(q.Out)
	for i, out := range q.Out {
		if e := *out.Expr; e.Op == rule.WindowCall && i != output {
			helper, changed := *e.Window, *out
			helper.Helper, e.Window, changed.Expr, alone.Out[i] = true, &helper, &e, &changed
		}
	}
	bounded, extents := d.p.bounds(&alone, sel)
	numbered := rule.Select(rule.Rule, rule.Hide("bounded", bounded))
	number := numbered.Add("row_number", rule.Call("row_number() OVER ()"))
	numbered.ExpectAt(number, rule.Bigint)
	numbered.Params = map[*rule.Column]*rule.Expr{}
	for param, value := range sel.Params {
		if !value.Varies {
			numbered.Params[param] = value.Expr
		}
	}
	current, member := rule.Hide("windows", numbered.Seal()), rule.Hide("member", numbered)
	current.Definition = &rule.Definition{Name: "windows", Materialized: true}
	member.Definition = current.Definition

	x := extents[0]
	chosen := d.p.resolveSource(current, sel.unsure(), []int{output, x.partition, x.first, x.last, x.peers, number}, false)
	x.excludesPeers = call.Window.Exclusion == " EXCLUDE GROUP"
	filters := x.covers(member, chosen)
	itself := rule.Equals(member.Columns[number].Ref(), chosen.Values[number].Expr)
	switch call.Window.Exclusion {
	case " EXCLUDE CURRENT ROW":
		filters = append(filters, rule.Negate(itself))
	case " EXCLUDE TIES":
		filters = append(filters, rule.AnyOf(itself, rule.Negate(rule.Equals(member.Columns[x.peers].Ref(), chosen.Values[x.peers].Expr))))
	}
	body := rule.From(member)
	return Site{j: d.p.join(&block{body: &body, filters: filters}, chosen.with(nil).unsure())}, member, chosen.Values[output]
}

// Shifted is for lag, lead, first_value and their kin. It selects the input rows that the function, which is an
// output, took its value from, and apart from them the window's own rows for which it found none.
func (d Descent) Shifted(q *rule.Query, sel *Selection, output int) (found, notFound *Selection) {
	window, input := q.Out[output].Expr, q.Input()
	call := window.Args[0]
	wide := *q
	wide.Out = slices.Clone(q.Out)
	shift := func(e *rule.Expr, typ rule.Type) int {
		shifted := *window
		shifted.Args = slices.Clone(window.Args)
		shifted.Args[0] = rule.Call(call.Function+"(", append([]*rule.Expr{e}, call.Args[1:min(2, len(call.Args))]...), ")")
		shifted.Args[0].Function, shifted.Args[0].Ordered = call.Function, true
		i := wide.Add("shifted", &shifted)
		wide.ExpectAt(i, typ)
		return i
	}
	flag, columns := shift(yes, boolean), identity(input)
	if argument := call.Args[0].Column; argument != nil && !slices.Contains(columns, argument.Index) {
		columns = append(columns, argument.Index)
	}
	var outputs []int
	for _, c := range input.Pick(columns) {
		outputs = append(outputs, shift(c.Ref(), c.Type()))
	}
	flagged := func(text *string, outputs []int) *Selection {
		values := make([]Value, flag+1)
		copy(values, sel.Values)
		values[flag] = Constant(text, &boolean)
		return d.p.resolveSource(rule.Hide("windowed", &wide), sel.with(values).unsure(), outputs, false)
	}
	found = flagged(new("true"), outputs)
	values := make([]Value, len(input.Columns))
	for i, column := range columns {
		values[column] = found.Values[outputs[i]]
	}
	return found.with(values), flagged(nil, repeatable(input.Columns))
}
