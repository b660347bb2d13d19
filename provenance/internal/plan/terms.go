package plan

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Aggregate is one aggregate of a group, and the group's output that holds it.
type Aggregate struct {
	SQL    string
	Output int
}

// grouped plans the sum over each selected group.
func (d *deriver) grouped(q *rule.Query, m *meaning, sel *Selection, use fate) *Part {
	keys := len(q.GroupBy)
	total := keys == 0 || slices.ContainsFunc(q.Sets, func(set []int) bool { return len(set) == 0 })
	aggregates := computesAggregates(q)
	// A total has its row whatever its input, and under negation other groups may come. The sum says neither.
	held := aggregates && use == tested || total && (use != outermost || !aggregates) || holdsValues(q) && m.wider && use != outermost
	d.Aggregates, d.UsesAggregates = d.Aggregates || aggregates, d.UsesAggregates || held
	finish := func(part *Part) *Part {
		part.Merges, part.Total, part.Outermost, part.Held = true, total, use == outermost, held && aggregates
		return part
	}
	b := d.blockOf(m.steps)
	if b.types = q.Type; q.Sets == nil {
		return finish(d.rule(b, m.formula, d.group(q, sel).sel, use))
	}
	return d.through(q, sel, rule.Indexes(2*keys), func(groups *Selection) *Part {
		var rolledUp []*rule.Expr
		for i, key := range m.steps.GroupBy {
			rolledUp = append(rolledUp, rule.Equals(groups.Values[keys+i].Expr, rule.Constant("1", "integer")))
			b.filters = append(b.filters, rule.AnyOf(rolledUp[i], groups.Values[i].match(key, func() rule.Type { return q.Type(i) })))
		}
		part := finish(d.rule(b, m.formula, groups.with(nil).unsure(), use, rolledUp...))
		part.RolledUp = keys
		return part
	})
}

// inputs notes a group's aggregates in its part, and returns what a derivation gives to each.
func (d *deriver) inputs(q *rule.Query, part *Part) (inputs []*rule.Expr) {
	for i, e := range q.Exprs() {
		if d.detail == Inputs && q.Kind == rule.Group && e.Op == rule.Aggregate && e.Volatility() == "" {
			part.Aggregates, inputs = append(part.Aggregates, Aggregate{printer.Show(e), i}), append(inputs, inputOf(e))
		}
	}
	return inputs
}

// inputOf is the value that an aggregate takes from a row: 1 for count(*), and NULL where its FILTER fails.
func inputOf(aggregate *rule.Expr) *rule.Expr {
	args := aggregate.Args
	if aggregate.Filtered {
		args = args[:len(args)-1]
	}
	if i := slices.IndexFunc(aggregate.Parts, func(part string) bool { return strings.Contains(part, "ORDER BY ") }); i >= 0 {
		if strings.Contains(aggregate.Parts[i], "WITHIN GROUP") {
			args = args[i:]
		} else {
			args = args[:i]
		}
	}
	for len(args) > 1 && len(rule.Reads(args[len(args)-1])) == 0 {
		args = args[:len(args)-1] // a setting, such as string_agg's separator
	}
	input := rule.Constant("1", "integer")
	if len(args) == 1 {
		input = args[0]
	} else if len(args) > 1 {
		input = record(args...)
	}
	if aggregate.Filtered {
		return rule.When(aggregate.Args[len(aggregate.Args)-1], input, null)
	}
	return input
}

// isComputedOverRows reports whether a column's value comes from an aggregate or a window function.
func isComputedOverRows(c *rule.Column) bool {
	return !c.Source.Self && slices.ContainsFunc(c.Outputs(), func(i int) bool { return ComputedOverRows(c.Source.Query, i) })
}

// ComputedOverRows reports whether an output's value comes from an aggregate or a window function, other than a subquery's.
func ComputedOverRows(q *rule.Query, output int) bool {
	if e := q.Out[output].Expr; e != nil {
		return e.Op == rule.Aggregate || e.Op == rule.WindowCall || slices.ContainsFunc(rule.Reads(e), isComputedOverRows)
	}
	return slices.ContainsFunc(q.Branches, func(branch *rule.Query) bool { return ComputedOverRows(branch, output) })
}
