package why

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// maxProbes bounds the statements that one formula takes.
const maxProbes = 60

// formula unfolds one row's value.
type formula struct {
	*asking
	// compared is true for the row that vs= names, of which only the groups are needed.
	compared bool
	probes   int
}

func (f *formula) of(picked *plan.Picked, column int) *Step {
	step := f.output(f.in.Query, column, picked.Selection(true), picked.Rows[0][column])
	if step == nil {
		f.mismatch(picked.Names[column])
	}
	if !f.compared && !sameValue(step.Value, picked.Rows[0][column]) && deps.UnrepeatableOutput(f.in.Query, column) == "" {
		f.mismatch(step.Expression)
	}
	step.Name, step.Value = sqltext.Step(picked.Names[column]), picked.Rows[0][column]
	return step
}

// output unfolds an output of one of a query's selected rows, whose value is known. It is nil if no row is selected.
func (f *formula) output(q *rule.Query, i int, sel *plan.Selection, value *string) *Step {
	switch q.Kind {
	case rule.Rule:
		return f.at(f.descent.Rule(q, sel), q.Out[i].Expr, value)
	case rule.Top:
		return f.output(q.Input().Query, i, f.descent.Below(q, sel, i), value)
	case rule.Group:
		if q.Out[i].Expr.Op == rule.Aggregate {
			return f.aggregate(q, i, sel, value)
		}
		if q.Sets == nil && len(q.GroupBy) > 0 && q.Out[i].Expr.Op != rule.Grouping {
			return f.at(f.descent.Group(q, sel), q.Out[i].Expr, value)
		}
	case rule.Window:
		return f.window(q, i, sel, value)
	case rule.SetOp, rule.Recursive, rule.Values:
		if q.Kind == rule.Values && len(q.Free()) == 0 {
			break
		}
		sel = f.descent.InBranches(q, sel)
		for _, branch := range givingBranches(q) {
			if step := f.output(branch, i, sel, value); step != nil {
				return step
			}
		}
		return nil
	}
	if f.settle(q, sel) == nil {
		return nil
	}
	step := &Step{Expression: sqltext.Step(q.Out[i].Name), Value: value, Remark: "written in VALUES"}
	if e := cmp.Or(q.Out[i].Expr, q.Call); e != nil {
		step.Expression, step.Remark = f.names.bare(e), ""
	}
	return step
}

// givingBranches leaves out the right side of an EXCEPT, which gives no value. Each row of a LATERAL VALUES is a branch.
func givingBranches(q *rule.Query) (branches []*rule.Query) {
	if q.Kind == rule.Values && len(q.Free()) > 0 {
		for _, row := range q.Rows {
			branch := &rule.Query{Describe: q.Describe, Server: q.Server}
			for i, e := range row {
				out := branch.Out[branch.Add(q.Out[i].Name, e)]
				out.Retype(q.Type(i))
			}
			branches = append(branches, branch.Seal())
		}
		return branches
	}
	if q.Operator == "EXCEPT" {
		return q.Branches[:1]
	}
	return q.Branches
}

func (f *formula) aggregate(q *rule.Query, i int, sel *plan.Selection, value *string) *Step {
	if sel = f.settle(q, sel); sel == nil {
		return nil
	}
	return &Step{Expression: f.names.bare(q.Out[i].Expr), Value: value, aggregate: f.reach(q, sel).aggregate(f.asking, i)}
}

// reach returns the group or frame of a single row.
func (f *formula) reach(q *rule.Query, sel *plan.Selection) *group {
	groups, key := &f.groups, keyOf(q, sel)
	if f.compared {
		groups = &f.others
	}
	// The functions of one row may each have another frame.
	if i := slices.IndexFunc(*groups, func(g *group) bool { return g.key == key && !g.analysed }); i >= 0 && q.Kind == rule.Group {
		return (*groups)[i]
	}
	*groups = append(*groups, &group{query: q, sel: sel, key: key})
	return (*groups)[len(*groups)-1]
}

var shifting = []string{"lag", "lead", "first_value", "last_value", "nth_value"}

func (f *formula) window(q *rule.Query, i int, sel *plan.Selection, value *string) *Step {
	e := q.Out[i].Expr
	if e.Op != rule.WindowCall {
		return f.output(q.Input().Query, i, f.descent.Below(q, sel, i), value)
	}
	call := e.Args[0]
	shifts := slices.Contains(shifting, call.Function)
	if e.Window.Framed && !shifts {
		return f.aggregate(q, i, sel, value)
	}
	if sel = f.settle(q, sel); sel == nil {
		return nil
	}
	step := &Step{Expression: f.names.bare(e), Value: value}
	if !shifts || call.Args[0].Op != rule.Ref {
		return step
	}
	found, notFound := f.descent.Shifted(q, sel, i)
	part := f.output(q.Input().Query, call.Args[0].Column.Index, found, value)
	if part == nil {
		step.Remark = "there is no such row"
		if fallback := call.Args[len(call.Args)-1]; len(call.Args) == 3 && fallback.Op == rule.Ref {
			part = f.output(q.Input().Query, fallback.Column.Index, notFound, value)
		}
	}
	if part != nil {
		step.Parts = []*Step{part}
	}
	return step
}

// rowKey is equal for two selections of the same constants on one query.
type rowKey struct {
	query  *rule.Query
	rel    *rule.Source
	values string
}

func keyOf(q *rule.Query, sel *plan.Selection) rowKey {
	var texts []string
	for i, value := range sel.Values {
		if value.Expr != nil {
			texts = append(texts, fmt.Sprint(i, printer.Fingerprint(value.Expr)))
		}
	}
	for param, value := range sel.Params {
		texts = append(texts, fmt.Sprintf("%p%s", param, printer.Fingerprint(value.Expr)))
	}
	slices.Sort(texts)
	return rowKey{q, sel.Rel, strings.Join(texts, "\x00")}
}

// settle returns constants that select one of the selected rows, or nil if there is none.
func (f *formula) settle(q *rule.Query, sel *plan.Selection) *plan.Selection {
	if sel.Single(q) {
		return sel
	}
	key := keyOf(q, sel)
	if settled, known := f.settled[key]; known {
		return settled
	}
	site, source := f.descent.Result(q, sel)
	draft := site.DraftRow(source)
	probe := site.Values(source, draft.Exprs()...)
	if len(probe.Out) > 0 {
		probe.Distinct = true
		for _, e := range draft.Exprs() {
			probe.Order = append(probe.Order, rule.Sort{Expr: e})
		}
		// An outer column's type may have no order.
		if len(sel.Params) > 0 {
			probe.Distinct, probe.Order = false, nil
		}
	}
	rows := f.fetch(probe)
	if f.settled[key] = nil; len(rows) > 0 {
		f.settled[key] = draft.At(rows[0])
	}
	if len(rows) > 1 && kept.Key(rows[0]) != kept.Key(rows[1]) && (q.Kind == rule.Group || q.Kind == rule.Window) {
		f.noteSeveral()
	}
	return f.settled[key]
}

func (f *formula) noteSeveral() {
	f.in.Note("This row comes about in more than one way, and the formula follows one of them. Show a key in the result to tell them apart.")
}

// fetch returns a query's first two rows.
func (f *formula) fetch(q *rule.Query) (rows []kept.Row) {
	f.probes++
	q.Limit = integer(2)
	batch := f.in.Batch(f.picked)
	batch.Queue(q, func(row kept.Row) error {
		rows = append(rows, row)
		return nil
	})
	f.send(batch)
	return rows
}

// at unfolds an expression at one row of a site.
func (f *formula) at(site plan.Site, e *rule.Expr, value *string) *Step {
	if c := e.Column; e.Op == rule.Ref && c.Index >= 0 && c.Source.Query != nil && site.Owns(c.Source) {
		if sel := site.Known(c.Source); sel != nil {
			return f.column(c, sel, value)
		}
	}
	if f.probes >= maxProbes {
		f.in.Note("The formula is too long to unfold whole, so some of its steps are not followed further.")
		return &Step{Expression: f.names.bare(e), Value: value}
	}
	p := &probe{formula: f, site: site, views: map[*rule.Source]*plan.Selection{}}
	if source, sel := loneGroup(site, e); sel != nil {
		if f.compared {
			for _, i := range aggregatesRead(e, source) {
				f.aggregate(source.Query, i, sel, nil)
			}
			return &Step{}
		}
		p.assumeGroup(source, sel, e)
	}
	return p.unfold(e)
}

// column unfolds a view's column.
func (f *formula) column(c *rule.Column, sel *plan.Selection, value *string) *Step {
	step := f.output(c.Source.Query, c.Index, sel, value)
	if step != nil && !c.Source.Hidden {
		step.Name = f.names.column(c)
	}
	return step
}

// loneGroup returns the one group that an expression reads, if it reads only aggregates and known keys of it.
// Its steps can then be computed from the aggregates' values, which saves reading the group twice.
func loneGroup(site plan.Site, e *rule.Expr) (group *rule.Source, sel *plan.Selection) {
	for _, c := range rule.Reads(e) {
		if !site.Owns(c.Source) {
			continue
		}
		if q := c.Source.Query; q == nil || q.Kind != rule.Group || c.Index < 0 || group != nil && group != c.Source {
			return nil, nil
		}
		group = c.Source
		if _, known := site.Exactly(c); !known && (group.Query.Out[c.Index].Expr.Op != rule.Aggregate || c.Type().Pseudo) {
			return nil, nil
		}
	}
	if group == nil || e.Has(rule.Subquery) {
		return nil, nil
	}
	if sel = site.Known(group); sel == nil || !sel.Single(group.Query) {
		return nil, nil
	}
	return group, sel
}

func aggregatesRead(e *rule.Expr, group *rule.Source) (outputs []int) {
	for _, c := range rule.Reads(e) {
		if c.Source == group && group.Query.Out[c.Index].Expr.Op == rule.Aggregate {
			outputs = append(outputs, c.Index)
		}
	}
	return outputs
}

// storedStep is the step for a cell of a stored row.
func (f *formula) storedStep(c *rule.Column, name, value *string) *Step {
	_, table := f.names.of(c.Source)
	step := &Step{Expression: f.names.column(c), Value: value}
	if c.Index >= 0 {
		step.Expression = sqltext.Step(derivation.ColumnName(c))
	}
	step.Row = nameFrom(table, name, len(derivation.NamedBy(c.Source)), nil).String()
	return step
}
