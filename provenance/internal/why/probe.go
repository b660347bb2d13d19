package why

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// probe reads, from one row of a site, the value of each part of an expression and the way into each view that it reads.
type probe struct {
	*formula
	site  plan.Site
	exprs []*rule.Expr
	row   kept.Row
	// views has the selection of each view's row, and assumed the aggregates that were computed beforehand.
	views   map[*rule.Source]*plan.Selection
	assumed map[*rule.Column]*Aggregate
}

// later makes a step once the probe's row is there. The step is nil if the expression did not reach it.
type later func() *Step

// read asks for expressions, and returns a function that gives their values.
func (p *probe) read(exprs ...*rule.Expr) func() kept.Row {
	from := len(p.exprs)
	p.exprs = append(p.exprs, exprs...)
	return func() kept.Row { return p.row[from : from+len(exprs)] }
}

// holds asks for a condition. Nil is true.
func (p *probe) holds(condition *rule.Expr) func() bool {
	if condition == nil {
		return func() bool { return true }
	}
	value := p.read(condition)
	return func() bool { return isTrue(value()[0]) }
}

// assumeGroup computes the aggregates that e reads, and moves the probe to a site where they are constants.
func (p *probe) assumeGroup(source *rule.Source, sel *plan.Selection, e *rule.Expr) {
	g := p.reach(source.Query, sel)
	p.assumed = map[*rule.Column]*Aggregate{}
	for _, i := range aggregatesRead(e, source) {
		p.assumed[source.Columns[i]] = g.aggregate(p.asking, i)
	}
	p.analyse([]*group{g})
	values := map[*rule.Column]plan.Value{}
	for _, c := range rule.Reads(e) {
		if a := p.assumed[c]; a != nil {
			values[c] = plan.Constant(a.Value, new(c.Type()))
		} else if c.Source == source {
			values[c], _ = p.site.Exactly(c)
		}
	}
	p.site, p.views[source] = p.site.Assuming(values), sel
}

func (p *probe) unfold(e *rule.Expr) *Step {
	read := rule.Reads(e)
	drafts := map[*rule.Source]func() *plan.Selection{}
	for _, c := range read {
		if source := c.Source; source.Query != nil && !source.Self && p.site.Owns(source) && drafts[source] == nil {
			drafts[source] = p.draft(p.site.Draft(source, read))
		}
	}
	ways := len(p.exprs)
	build := p.step(e, nil)
	rows := p.fetch(p.site.Values(nil, p.exprs...))
	if len(rows) == 0 {
		return nil
	}
	p.row = rows[0]
	for source, selection := range drafts {
		p.views[source] = selection()
	}
	step := build()
	if len(rows) > 1 && (kept.Key(rows[0][:ways]) != kept.Key(rows[1][:ways]) && step.hasAggregate() ||
		len(step.Parts) > 0 && kept.Key(rows[0]) != kept.Key(rows[1])) {
		p.noteSeveral()
	}
	return step
}

func (s *Step) hasAggregate() bool {
	return s.aggregate != nil || slices.ContainsFunc(s.Parts, (*Step).hasAggregate)
}

func (p *probe) draft(draft plan.Draft) func() *plan.Selection {
	row := p.read(draft.Exprs()...)
	return func() *plan.Selection { return draft.At(row()) }
}

// step plans the step of an expression that is evaluated where guard holds.
func (p *probe) step(e, guard *rule.Expr) later {
	for isMereCast(e) {
		e = e.Args[0]
	}
	reached, value := p.holds(guard), p.read(onlyIf(guard, e))
	if e.IsUntyped() {
		p.exprs[len(p.exprs)-1] = rule.CastTo(e, "text")
	}
	var complete func(*Step) *Step
	switch {
	case e.Op == rule.Ref:
		complete = p.columnStep(e.Column)
	case isScalarSubquery(e):
		complete = p.subqueryStep(e.Sub.Query)
	default:
		complete = p.parts(e, guard)
	}
	return func() *Step {
		if !reached() {
			return nil
		}
		return complete(&Step{Expression: p.names.bare(e), Value: value()[0]})
	}
}

// isScalarSubquery reports whether e is a subquery's one value, and not a row that is compared with it.
func isScalarSubquery(e *rule.Expr) bool {
	return e.Sub != nil && e.Sub.Kind == rule.Scalar && len(e.Args) == 0 && len(e.Sub.Query.Out) == 1
}

// isMereCast reports whether e is a cast that the user did not write, or that leaves a string as it is.
func isMereCast(e *rule.Expr) bool {
	return e.Implicit && !e.Args[0].IsUntyped() || e.Op == rule.Cast && e.TypeName == "text" && e.Args[0].Op == rule.Ref && e.Args[0].Column.Type().Family == "text"
}

func (p *probe) columnStep(c *rule.Column) func(*Step) *Step {
	source := c.Source
	if a := p.assumed[c]; a != nil {
		return func(step *Step) *Step { step.aggregate = a; return step }
	}
	present := p.holds(all(p.site.Presence(source)...))
	var name func() kept.Row
	if source.Table != nil && p.site.Owns(source) {
		name = p.read(record(rule.Refs(derivation.NamedBy(source))))
	}
	return func(step *Step) *Step {
		switch {
		case !present():
			_, table := p.names.of(source)
			step.Remark = "the outer join found no row of " + table
		case name != nil:
			return p.storedStep(c, name()[0], step.Value)
		case source.Self:
			step.Remark = "from the recursion's step before"
		case p.views[source] != nil && c.Index >= 0:
			if inner := p.column(c, p.views[source], step.Value); inner != nil {
				return inner
			}
			p.mismatch(step.Expression)
		}
		return step
	}
}

func (p *probe) subqueryStep(q *rule.Query) func(*Step) *Step {
	selection := p.draft(p.site.DraftSubquery(q))
	return func(step *Step) *Step {
		sel := selection()
		sel.Sure = step.Value != nil // only a row gives a value
		if inner := p.output(q, 0, sel, step.Value); inner != nil {
			return inner
		}
		step.Remark = "the subquery has no row"
		return step
	}
}

// parts plans the steps of the arguments, other than constants.
func (p *probe) parts(e, guard *rule.Expr) func(*Step) *Step {
	var parts []later
	var positions []int
	for i, arg := range e.Args {
		isArm := e.Op == rule.Coalesce || e.Op == rule.Case && (i%2 == 1 || i == len(e.Args)-1)
		isRow := arg.Sub != nil && arg.Sub.Kind == rule.Scalar && len(arg.Args) == 0 && !isScalarSubquery(arg) // it cannot stand alone
		if isRow || !isArm && len(rule.Reads(arg)) == 0 && !arg.Has(rule.Subquery) {
			continue
		}
		reached := reaches(e, i)
		if reached == nil {
			reached = guard
		} else if guard != nil {
			reached = rule.When(guard, reached, no)
		}
		parts, positions = append(parts, p.step(arg, reached)), append(positions, i)
	}
	return func(step *Step) *Step {
		worked := *e
		worked.Args = slices.Clone(e.Args)
		for i, build := range parts {
			if part := build(); part != nil {
				step.Parts, worked.Args[positions[i]] = append(step.Parts, part), part.operand()
			}
		}
		if e.Op != rule.Case && e.Sub == nil && len(step.Parts) == len(parts) {
			step.worked = &worked
		}
		switch last := len(step.Parts) - 1; {
		case e.Op == rule.Cast && last == 0 && step.Parts[0].Parts == nil && step.Parts[0].aggregate == nil && sameValue(step.Value, step.Parts[0].Value):
			return step.Parts[0]
		case e.Op == rule.Case || e.Op == rule.Coalesce:
			if arm := step.Parts[last]; arm.Remark == "" {
				arm.Remark = armTaken
			}
		}
		return step
	}
}

// operand is what stands for a step in the worked expression around it.
func (s *Step) operand() *rule.Expr {
	if s.worked != nil && s.Name == "" {
		return s.worked
	}
	return rule.Constant(strings.TrimPrefix(spoken(s.Value), "about "), "")
}

const armTaken = "the arm taken"

// reaches is the condition that e needs its ith argument, or nil. An AND or OR may rely on stopping early.
func reaches(e *rule.Expr, i int) *rule.Expr {
	switch {
	case e.Op == rule.And && i > 0:
		return rule.Operator(rule.AllOf(e.Args[:i]...), " IS NOT FALSE")
	case e.Op == rule.Or && i > 0:
		return rule.Operator(rule.AnyOf(e.Args[:i]...), " IS NOT TRUE")
	}
	return plan.Reaches(e, i)
}
