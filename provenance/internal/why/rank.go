package why

import (
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// maxRecomputed is the most rows for which a statistic is computed again without each input.
const maxRecomputed = 500

const descending = " DESC NULLS LAST"

// ranking returns the order of the entries, and an entry's value without it. That reads first, which holds the entries that are listed.
func (e *entries) ranking(first *rule.Source, pass func(*rule.Expr) *rule.Expr) (order []rule.Sort, without *rule.Expr) {
	c := e.call
	switch c.kind {
	case unranked:
		return nil, rule.Typed(nil, "text")
	case recomputed:
		few := rule.Operator(e.total("rows", countOf(e.taken)), " <= ", integer(maxRecomputed))
		without = onlyIf(few, e.recompute(e.pass))
		change := rule.Call("abs(", measure(rule.Operator(without, " - ", e.value()), c.result), ")")
		return []rule.Sort{{Expr: change, Direction: descending}}, provide(first, "without", without)
	case least, greatest:
		direction := map[kind]string{greatest: descending}[c.kind]
		return []rule.Sort{{Expr: e.input, Direction: direction}}, e.withoutExtreme(first)
	}
	weight := e.weight()
	count := e.total("count", filtered(c.plain("count", e.arguments[0]), e.passes))
	left := rule.Operator(count, " - ", provide(first, "weight", weight))
	if c.kind == counting {
		return []rule.Sort{{Expr: weight, Direction: descending}}, left
	}
	sum := e.total("sum", filtered(c.plain("sum", c.wide(e.arguments[0])), e.passes))
	part := rule.Operator(c.wide(provide(first, "input", e.input)), " * ", provide(first, "weight", weight))
	without = rule.Operator(sum, " - ", part)
	effect := c.wide(e.input)
	if c.kind == averaging {
		// Leaving it out moves the average by weight × (input − average) / (count − weight).
		effect = rule.Operator(rule.Operator(effect, " * ", count), " - ", sum)
	}
	if effect = rule.Call("abs(", measure(effect, c.input), ")"); e.several || c.distinct {
		if effect = rule.Operator(effect, " * ", weight); c.kind == averaging {
			effect = rule.Operator(effect, " / ", rule.Call("NULLIF(", rule.Operator(count, " - ", weight), ", 0)"))
		}
	}
	rest := without
	if c.kind == averaging {
		without = rule.Operator(without, " / ", left)
	}
	// Subtraction cannot take back a NaN, nor recover what a huge float has rounded away.
	lost := notFinite(part)
	if c.input.Float {
		lost = rule.AnyOf(lost, rule.Operator(rule.Call("(abs(", part, ") / 1000)"), " > ", rule.Call("abs(", rest, ")")))
	}
	if c.kind == averaging && (c.input.Float || c.input.Name == "numeric") {
		// One NaN makes every effect NaN. It sorts above all numbers, so this puts the cause first.
		spoilt := scalar(&rule.Query{Generated: true}, notFinite(sum))
		effect = rule.When(spoilt, rule.Call("abs(", e.input, ")"), effect)
	}
	order = []rule.Sort{{Expr: effect, Direction: descending}}
	return order, rule.When(rule.Equals(left, integer(0)), null, lost, e.recompute(pass), rule.CastTo(without, c.result.Name))
}

// weight is how often an entry counts. Under DISTINCT, a value that another row also has is not lost with it.
func (e *entries) weight() *rule.Expr {
	if !e.call.distinct {
		return e.times
	}
	holders := rule.CallOver(rule.Call("sum(", e.times, ")"), []*rule.Expr{e.input}, nil, nil)
	alone := rule.Equals(holders, e.times)
	if e.present != nil {
		unnamed := selectFrom(e.rows, e.taken, rule.Negate(e.present))
		unnamed.Add("input", e.arguments[0])
		alone = rule.AllOf(alone, rule.Negate(rule.Nested(rule.Any, unnamed, e.input)))
	}
	return rule.When(alone, one, integer(0))
}

func (e *entries) withoutExtreme(first *rule.Source) *rule.Expr {
	value := e.value()
	isExtreme := rule.Equals(e.arguments[0], value)
	holders := scalar(selectFrom(e.rows, e.taken, isExtreme), countOf(nil))
	next := scalar(selectFrom(e.rows, e.taken, rule.Negate(isExtreme)), e.applied)
	alone := rule.AllOf(rule.Equals(provide(first, "input", e.input), value), rule.Equals(provide(first, "times", e.times), holders))
	return rule.When(alone, next, value)
}

// recompute is the aggregate over the rows of other entries. Pass gives the entry's own value of a column.
func (e *entries) recompute(pass func(*rule.Expr) *rule.Expr) *rule.Expr {
	var same []*rule.Expr
	for _, id := range e.ids(e.read.leaves) {
		same = append(same, rule.Operator(id, " IS NOT DISTINCT FROM ", pass(id)))
	}
	return scalar(selectFrom(e.rows, e.passes, rule.Negate(rule.AllOf(same...))), e.applied)
}

func (t *taking) noteRanking() {
	switch {
	case t.call.kind == unranked:
		t.in.Note("The inputs of %s are in the order of their rows, since there is no telling how much each one moves it.", t.Expression)
	case t.call.kind == recomputed && t.InputCount > maxRecomputed:
		t.in.Note("The inputs of %s are in the order of their rows. It is ranked only up to %d rows, since it must be computed again for each.", t.Expression, maxRecomputed)
	default:
		t.Ranked = true
	}
}

// notFinite is a test that suits every type.
func notFinite(e *rule.Expr) *rule.Expr {
	return rule.Operator(rule.CastTo(e, "text"), " IN ('NaN', 'Infinity', '-Infinity')")
}
