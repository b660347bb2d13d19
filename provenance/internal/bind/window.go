package bind

import (
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// The parser's frame options, from PostgreSQL's parsenodes.h.
const (
	frameGiven = 1 << iota
	_          // RANGE
	frameRows
	frameGroups
	_ // BETWEEN
	startUnbounded
	_
	_
	endUnbounded
	startCurrent
	endCurrent
	startPreceding
	endPreceding
	_ // start FOLLOWING
	_ // end FOLLOWING
	excludeCurrent
	excludeGroup
	excludeTies
)

// over binds a window function call.
func (b *binder) over(call *rule.Expr, isAggregate bool, definition *pg.WindowDef, s *scope) *rule.Expr {
	if definition.Name != "" {
		definition = s.window(definition.Name)
	}
	partition, order := definition.PartitionClause, definition.OrderClause
	for base := definition; base.Refname != ""; {
		base = s.window(base.Refname)
		partition = slices.Concat(partition, base.PartitionClause)
		order = slices.Concat(order, base.OrderClause)
	}
	options := definition.FrameOptions
	e := rule.CallOver(call, b.exprs(partition, s), b.sorts(order, s), b.frameClause(definition, s))
	e.Window.Framed = isAggregate || slices.Contains([]string{"first_value", "last_value", "nth_value"}, call.Function)
	e.Window.Rows = e.Window.Framed && options&frameRows != 0 && (options&startUnbounded == 0 || options&endUnbounded == 0)
	switch {
	case options&excludeCurrent != 0:
		e.Window.Exclusion = " EXCLUDE CURRENT ROW"
	case options&excludeGroup != 0:
		e.Window.Exclusion = " EXCLUDE GROUP"
	case options&excludeTies != 0:
		e.Window.Exclusion = " EXCLUDE TIES"
	}
	return e
}

func (s *scope) window(name string) *pg.WindowDef {
	return s.windows[slices.IndexFunc(s.windows, func(node *pg.Node) bool { return node.GetWindowDef().Name == name })].GetWindowDef()
}

func (b *binder) frameClause(definition *pg.WindowDef, s *scope) *rule.Expr {
	options := definition.FrameOptions
	if options&frameGiven == 0 {
		return nil
	}
	unit := "RANGE"
	if options&frameRows != 0 {
		unit = "ROWS"
	} else if options&frameGroups != 0 {
		unit = "GROUPS"
	}
	edge := func(offset *pg.Node, preceding, current int32, unbounded string) *rule.Expr {
		switch {
		case options&current != 0:
			return rule.Call("CURRENT ROW")
		case offset == nil:
			return rule.Call(unbounded)
		}
		distance, side := b.expr(offset, s), " FOLLOWING"
		if distance.Has(rule.Subquery) {
			fault.Refuse("A subquery in a window frame's bounds cannot be traced. Write its value there.")
		}
		if options&preceding != 0 {
			side = " PRECEDING"
		}
		bound := rule.Operator(distance, side)
		bound.Open = false
		return bound
	}
	return rule.Call(unit+" BETWEEN ", edge(definition.StartOffset, startPreceding, startCurrent, "UNBOUNDED PRECEDING"),
		" AND ", edge(definition.EndOffset, endPreceding, endCurrent, "UNBOUNDED FOLLOWING"))
}

// windows puts a Window query under the selection, if it has window functions, and a rule under that
// which computes their inputs.
func (b *binder) windows(sel *selection) {
	if !slices.ContainsFunc(sel.targets, func(target named) bool { return target.expr.Has(rule.WindowCall) }) {
		return
	}
	input := rule.Hide("input", b.newQuery(rule.Rule, sel.body))
	own := input.Query.Sources()
	calls := map[*rule.Expr]*rule.Expr{}
	var order []*rule.Expr
	for i, target := range sel.targets {
		sel.targets[i].expr = redirect(target.expr, func(e *rule.Expr, nested bool) *rule.Expr {
			switch {
			case e.Op == rule.WindowCall && !nested:
				if calls[e] == nil {
					calls[e] = overColumns(e, input)
					order = append(order, calls[e])
				}
				return calls[e]
			case e.Op == rule.Ref && slices.Contains(own, e.Column.Source):
				return provide(input, "whole_row", e)
			}
			return nil
		})
	}
	b.liftSetReturning(input.Query, len(input.Query.Out))
	input.Query.Seal()

	q := rule.Select(rule.Window, input)
	source := rule.Hide("windowed", q)
	results := map[*rule.Expr]*rule.Expr{}
	for _, call := range order {
		results[call] = provide(source, call.Args[0].Function, call)
	}
	for _, call := range order {
		numbering := rule.Call("rank()")
		if numbering.Function = "rank"; call.Window.Rows {
			numbering = rule.Call("row_number()")
			numbering.Function = "row_number"
		}
		numbering.Ordered = true
		if call.Window.Framed {
			position := rule.CallOver(numbering, call.Partition(), call.Order(), nil)
			position.Window.Helper = true
			call.Window.Position = q.Add("position", position)
			source.Extend()
		}
	}
	q.Seal()
	for i, target := range sel.targets {
		sel.targets[i].expr = redirect(target.expr, func(e *rule.Expr, _ bool) *rule.Expr {
			if e.Op == rule.Ref && e.Column.Source == input {
				return source.Columns[e.Column.Index].Ref()
			}
			return results[e]
		})
	}
	sel.body = rule.From(source)
}

// overColumns rewrites a window function so that its arguments and keys are columns of input.
func overColumns(e *rule.Expr, input *rule.Source) *rule.Expr {
	call := *e.Args[0]
	call.Args = slices.Clone(call.Args)
	for i, arg := range call.Args {
		if arg.Op != rule.Const {
			call.Args[i] = provide(input, "argument", arg)
		}
	}
	rewritten := *e
	rewritten.Args = []*rule.Expr{&call, e.Args[1]}
	for _, key := range e.Args[2:] {
		rewritten.Args = append(rewritten.Args, provide(input, "key", key))
	}
	return &rewritten
}
