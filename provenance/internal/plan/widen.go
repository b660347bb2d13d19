package plan

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// widener rewrites a query to have every row that it could have if stored rows were taken away. Under negation those
// are more than it has now: NOT EXISTS keeps nothing out, EXCEPT is its left side, and an outer join pads each row
// whether or not it also matches. What would keep such a row out goes into a Formula.
//
// An aggregate, a window or a LIMIT has other values for other rows, too many to list. It keeps the rows that it has now.
type widener struct {
	copier
	*Derivations
	meanings map[*rule.Query]*meaning
	// markers are the sources that were added to outer joins.
	markers map[*rule.Source]bool
	// current asks for no more rows than a query has now. widenings counts the steps that gave the latest query more.
	current   bool
	widenings int
	widened   map[*rule.Query]bool
	// definitions holds a new name for each widened view.
	definitions map[*rule.Definition]*rule.Definition
}

// meaning says how the rows of a rewritten query are derived.
type meaning struct {
	// steps is the query to read the derivations from. It has the same outputs, and may have more rows.
	steps   *rule.Query
	formula Formula
	// constant is true if it reads no table, and wider if steps has rows that the user's query lacks.
	constant, wider bool
}

func newWidener(derivations *Derivations, current bool) *widener {
	return &widener{
		copier:      copier{map[*rule.Source]*rule.Source{}, map[*rule.Query]*rule.Query{}},
		Derivations: derivations, current: current, meanings: map[*rule.Query]*meaning{}, markers: map[*rule.Source]bool{},
		widened: map[*rule.Query]bool{}, definitions: map[*rule.Definition]*rule.Definition{},
	}
}

func (w *widener) meaning(q *rule.Query) *meaning {
	if q.Comparison {
		return &meaning{steps: q, constant: w.meaning(q.Input().Query).constant}
	}
	return w.meanings[q]
}

// widen is called at each negation, and reports whether to add the rows that it keeps out.
func (w *widener) widen() bool {
	if w.current {
		w.Partial = true
		return false
	}
	w.widenings, w.Widened = w.widenings+1, true
	return true
}

// query returns the query to read in place of q, and records its meaning.
func (w *widener) query(q *rule.Query) *rule.Query {
	m := &meaning{constant: !readsTable(q)}
	if q.Untraceable != "" && !m.constant {
		fault.Refuse("%s", q.Untraceable)
	}
	if !w.current && (m.constant || q.Kind == rule.Recursive) {
		w.current = true // a negation may be what ends a recursion
		defer func() { w.current = false }()
	}
	before := w.widenings
	m.steps, m.formula = w.steps(q)
	read := m.steps
	if q.Operator == "EXCEPT" && !m.constant && w.widen() {
		read = rule.Select(rule.Rule, rule.Hide("before_except", m.steps.Branches[0]))
		read.Distinct = !q.All
		read.Seal()
	}
	if m.wider = w.widenings > before; !m.wider || holdsValues(q) {
		read, w.widenings = w.plain(q), before
	}
	w.meanings[read], w.widened[read] = m, w.widenings > before
	return read
}

func holdsValues(q *rule.Query) bool {
	return q.Cuts() || q.Kind == rule.Window || q.Kind == rule.Group && (q.Sets != nil || computesAggregates(q))
}

func computesAggregates(q *rule.Query) bool {
	return len(q.GroupBy) == 0 || slices.ContainsFunc(q.Exprs(), func(e *rule.Expr) bool { return e.Op == rule.Aggregate })
}

func (w *widener) steps(q *rule.Query) (*rule.Query, Formula) {
	if q.Kind == rule.Rule || q.Kind == rule.Group {
		q = joinScalars(q)
	}
	w.copySources(q, w.query)
	for _, source := range q.Sources() {
		if copied := w.sources[source]; copied.Definition != nil && w.widened[copied.Query] {
			if w.definitions[source.Definition] == nil {
				w.definitions[source.Definition] = &rule.Definition{Name: "possible_" + source.Definition.Name,
					Materialized: source.Definition.Materialized, Uses: source.Definition.Uses}
			}
			copied.Definition = w.definitions[source.Definition]
		}
	}
	steps := detach(q)
	for i, branch := range q.Branches {
		steps.Branches[i] = w.query(branch)
	}
	var parts []Formula
	value := func(slot **rule.Expr) {
		var formula Formula
		*slot, formula = w.values(*slot)
		parts = append(parts, formula)
	}
	steps.Body, steps.GroupBy, steps.Having = rule.Body{}, nil, nil
	steps.EachExpr(value)
	steps.GroupBy = steps.Exprs()[:len(q.GroupBy)]
	body, formula := w.body(&q.Body)
	for _, source := range body.Sources() {
		if source.Sample != nil {
			value(&source.Sample)
		}
	}
	steps.Body = body
	return steps, product(append(parts, formula)...)
}

// body copies a body whose sources have been copied.
func (w *widener) body(old *rule.Body) (body rule.Body, formula Formula) {
	var parts []Formula
	for _, item := range old.Items {
		switch {
		case item.Source != nil:
			body.Items = append(body.Items, &rule.Item{Source: w.sources[item.Source]})
		case item.Optional != nil:
			parts = append(parts, w.leftJoin(item, &body))
		default:
			parts = append(parts, w.fullJoin(item, &body))
		}
	}
	conditions, formula := w.conditions(old.Where)
	body.Where = append(body.Where, conditions...)
	return body, product(append(parts, formula)...)
}

// A row goes into a widened outer join twice: in the mode that matches, and in one that never does.
const (
	matching = iota
	leftAlone
	rightAlone
)

func modeConstant(mode int) *rule.Expr { return rule.Constant(strconv.Itoa(mode), "integer") }

// marker makes a source with a row for each mode. Its column is NULL exactly where an outer join pads it.
func (w *widener) marker(modes ...int) (*rule.Item, *rule.Expr) {
	q := &rule.Query{Kind: rule.Values}
	q.ExpectAt(q.Add("mode", nil), rule.Bigint)
	for _, mode := range modes {
		q.Rows = append(q.Rows, []*rule.Expr{modeConstant(mode)})
	}
	source := rule.Hide("side", q)
	source.Columns[0].NotNull, w.markers[source] = true, true
	return &rule.Item{Source: source}, source.Columns[0].Ref()
}

func marked(marker *rule.Item, side rule.Body) *rule.Body {
	return &rule.Body{Items: append([]*rule.Item{marker}, side.Items...), Where: slices.Clip(side.Where)}
}

func isSet(mode *rule.Expr) *rule.Expr { return rule.Operator(mode, " IS NOT NULL") }

// unmatched is the formula for a side of an outer join having no row.
func (w *widener) unmatched(side rule.Body, formula Formula, constant bool) Formula {
	q := (&rule.Query{Body: side}).Seal()
	w.meanings[q] = &meaning{steps: q, formula: formula, constant: constant}
	return noneOf(q)
}

func bodyReadsTable(body rule.Body) bool { return readsTable(&rule.Query{Body: body}) }

func (w *widener) leftJoin(item *rule.Item, body *rule.Body) Formula {
	side, formula := w.body(item.Optional)
	marker, mode := w.marker(matching)
	optional, padded := marked(marker, side), Formula{}
	if bodyReadsTable(*item.Optional) && w.widen() {
		modes, outer := w.marker(matching, leftAlone)
		optional.Where = append(optional.Where, rule.Equals(outer, mode))
		body.Items = append(body.Items, modes)
		body.Where = append(body.Where, rule.AnyOf(isSet(mode), rule.Equals(outer, modeConstant(leftAlone))))
		padded = w.unmatched(side, formula, false)
	}
	body.Items = append(body.Items, &rule.Item{Optional: optional})
	return depending(isSet(mode), formula, padded)
}

func (w *widener) fullJoin(item *rule.Item, body *rule.Body) Formula {
	left, leftFormula := w.body(item.Left)
	right, rightFormula := w.body(item.Right)
	on, onFormula := w.conditions(item.On)
	leftModes, rightModes := []int{matching}, []int{matching}
	var noLeft, noRight Formula
	widens := bodyReadsTable(rule.Body{Items: []*rule.Item{item}}) && w.widen()
	if widens {
		unmatched := func(side rule.Body, formula Formula, old *rule.Body) Formula {
			constant := !bodyReadsTable(*old) && !slices.ContainsFunc(item.On, hasTable)
			return w.unmatched(rule.Body{Items: side.Items, Where: slices.Concat(side.Where, on)}, product(formula, onFormula), constant)
		}
		leftModes, rightModes = append(leftModes, leftAlone), append(rightModes, rightAlone)
		noLeft, noRight = unmatched(left, leftFormula, item.Left), unmatched(right, rightFormula, item.Right)
	}
	leftMarker, leftMode := w.marker(leftModes...)
	rightMarker, rightMode := w.marker(rightModes...)
	matched := rule.Equals(leftMode, rightMode)
	body.Items = append(body.Items, &rule.Item{Left: marked(leftMarker, left), Right: marked(rightMarker, right), On: append(slices.Clip(on), matched)})
	if widens {
		body.Where = append(body.Where, rule.AnyOf(matched, rule.Equals(leftMode, modeConstant(leftAlone)), rule.Equals(rightMode, modeConstant(rightAlone))))
	}
	return product(depending(isSet(leftMode), leftFormula, noLeft), depending(isSet(rightMode), rightFormula, noRight), depending(matched, onFormula, Formula{}))
}
