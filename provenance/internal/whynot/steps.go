package whynot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

func unrepeatable(c *rule.Column) bool { return deps.Unrepeatable(c) != "" }

// intoGroups carries the rows that passed a group's conditions on to their groups. With few rows, only those are computed.
func (a *asker) intoGroups(q *rule.Query, passing *rule.Query, from carried, needed []int, few bool) carried {
	passing.Out, passing.Distinct = slices.Clone(q.Out[:len(q.GroupBy)]), !from.single
	if q.Sets == nil && !slices.ContainsFunc(needed, func(i int) bool { return i >= len(q.GroupBy) }) {
		for i := len(q.GroupBy); i < len(q.Out); i++ {
			passing.Add(q.Out[i].Name, rule.Typed(nil, q.Type(i).Name))
		}
		passing.Distinct = false
		return carry("groups", passing, from.id, from.single)
	}
	keys := carry("group_keys", passing, from.id, from.single)
	groups := rule.Hide("grouped", q)
	if q.Sets != nil {
		return intoGroupingSets(q, keys, groups)
	}
	columns := groups.Columns[:len(q.GroupBy)]
	joined := lookUp(keys, groups, matching(columns, keys.rows), few)
	if joined.Out = plan.SteadyOutputs(groups); few && len(columns) > 0 {
		joined.Where = append(joined.Where, a.pushedDown(columns, keys.rows)...)
	}
	return carry("groups", joined, keys.id, from.single)
}

// pushedDown lists the values that some columns must have as constants, which unlike a join the server moves into a view.
func (a *asker) pushedDown(columns []*rule.Column, values *rule.Source) (conditions []*rule.Expr) {
	q := &rule.Query{Generated: true, Distinct: true, Body: rule.From(values), Limit: plan.Whole(fewRows + 1)}
	picked := a.picking(columns)
	for _, c := range columns {
		q.Add(c.Name, values.Columns[c.Index].Ref())
	}
	a.stream(q, func(row kept.Row) error { picked.Rows = append(picked.Rows, row); return nil })
	if len(picked.Rows) == 0 || len(picked.Rows) > fewRows {
		return nil
	}
	for i, value := range picked.Selection(true).Values {
		switch c := columns[i]; {
		case value.Text || value.Null:
		case !value.Varies:
			conditions = append(conditions, rule.Equals(c.Ref(), value.Expr))
		case value.Among != nil:
			conditions = append(conditions, rule.Operator(c.Ref(), " = ANY (", value.Among, ")"))
		}
	}
	return conditions
}

// picking describes rows of some columns, as the frame's settings write them.
func (a *asker) picking(columns []*rule.Column) *plan.Picked {
	picked := session.Describe(a.Frame)
	picked.Names, picked.Types = nil, nil
	for _, c := range columns {
		picked.Names, picked.Types = append(picked.Names, c.Name), append(picked.Types, c.Type())
	}
	return picked
}

func intoGroupingSets(q *rule.Query, keys carried, groups *rule.Source) carried {
	keys.rows.Definition = &rule.Definition{Name: "group_keys", Materialized: true}
	groups.Definition = &rule.Definition{Name: "grouped", Materialized: true}
	union := &rule.Query{Kind: rule.SetOp, Generated: true, Operator: "UNION", All: true}
	for _, set := range q.Sets {
		branch := &rule.Query{Generated: true, Body: rule.From(keys.rows, groups), Out: plan.SteadyOutputs(groups)}
		branch.Where = matching(groups.Pick(set), keys.rows)
		for i := range q.GroupBy {
			rolledUp := plan.Whole(1)
			if slices.Contains(set, i) {
				rolledUp = plan.Whole(0)
			}
			branch.Where = append(branch.Where, rule.Equals(groups.Columns[len(q.GroupBy)+i].Ref(), rolledUp))
		}
		branch.Add("start_row", keys.id)
		union.Branches = append(union.Branches, branch)
	}
	for _, name := range union.Branches[0].Names() {
		union.Add(name, nil)
	}
	rows := rule.Hide("groups", union)
	return carried{rows: rows, id: rows.Columns[len(q.Out)].Ref()}
}

// rejoin finds carried rows of an input among the rows of a query that adds columns to that input's.
// Rows that are equal in every column cannot be told apart, so each stands for them all.
func rejoin(from carried, input, wider *rule.Source, few bool) (q *rule.Query, single bool) {
	columns, isKey := telling(input)
	return lookUp(from, wider, matching(wider.Pick(positions(columns)), from.rows), few), isKey && from.single
}

func intoWindows(q *rule.Query, from carried, few bool) carried {
	windowed := rule.Hide("windowed", q)
	joined, single := rejoin(from, q.Input(), windowed, few)
	joined.Out = plan.SteadyOutputs(windowed)
	return carry("windows", joined, from.id, single)
}

// topStage ranks the input of a LIMIT or a DISTINCT ON. It also returns the outputs.
func (a *asker) topStage(q *rule.Query, from carried, few bool) (*stage, []*rule.Expr) {
	input := q.Input()
	numbered := rule.Select(rule.Rule, input)
	numbered.Add("place", rule.CallOver(rule.Call("rank()"), q.DistinctOn, q.Order, nil))
	numbered.Add("last_place", rule.CallOver(rule.Call("count(*)"), q.DistinctOn, q.Order, nil))
	ranked := rule.Hide("ranked", numbered.Seal())
	first, last := ranked.Columns[len(input.Columns)].Ref(), ranked.Columns[len(input.Columns)+1].Ref()

	limit, offset := bound(q.Limit, "4611686018427387904"), bound(q.Offset, "0")
	if q.DistinctOn != nil {
		limit = plan.Whole(1)
	}
	within := func(place *rule.Expr) *rule.Expr { return rule.Operator(place, " - ", offset, " <= ", limit) }
	eligible := rule.AllOf(within(first), rule.Operator(last, " > ", offset), rule.Operator(limit, " > 0"))
	c := a.topCheck(q, ranked)
	if c.passes, c.probes = eligible, []*rule.Expr{first, eligible}; deps.Arbitrary(q) {
		certain := rule.AllOf(rule.Operator(first, " > ", offset), within(last))
		c.passes = rule.When(certain, yes, eligible, a.wasChosen(q, ranked), no)
	}
	s := &stage{id: from.id, checks: []*check{c}}
	s.combinations, s.single = rejoin(from, input, ranked, few)
	s.combinations.Params = map[*rule.Column]*rule.Expr{}
	for i, column := range input.Columns {
		s.combinations.Params[column] = ranked.Columns[i].Ref()
	}
	return s, rule.Refs(ranked.Columns[:len(q.Out)])
}

// bound reads a LIMIT or OFFSET, in which NULL means none.
func bound(e *rule.Expr, none string) *rule.Expr {
	switch {
	case e == nil:
		return rule.Constant(none, "integer")
	case e.Op == rule.Const && e.TypeName == "integer":
		return e
	}
	return rule.Call("COALESCE(", rule.CastTo(e, "bigint"), ", "+none+")")
}

// wasChosen tests whether a row that ties at the edge was kept: in the frame, or for an inner query when it runs again.
func (a *asker) wasChosen(q *rule.Query, ranked *rule.Source) *rule.Expr {
	const mostSent = 5000
	shown := plan.SteadyColumns(ranked.Columns[:len(q.Out)])
	if count := a.Frame.Rows.Len(); q == a.Query && count > 0 && count <= mostSent {
		sel := session.Pick(a.Frame, []kept.Range{kept.All(a.Frame.Rows)}).Selection(true)
		inFrame := sel.Only(positions(shown)).Join(ranked)
		inFrame.Items = inFrame.Items[:len(inFrame.Items)-1]
		return rule.Nested(rule.Exists, inFrame)
	}
	a.noteTies()
	again := rule.Hide("chosen", q)
	chosen := plan.Step("chosen", &rule.Query{Body: rule.From(again), Out: plan.SteadyOutputs(again)})
	return rule.Nested(rule.Exists, &rule.Query{Generated: true, Body: rule.Body{Items: rule.From(chosen).Items, Where: matching(shown, chosen)}})
}

func (a *asker) topCheck(q *rule.Query, ranked *rule.Source) *check {
	c := &check{kind: kindLimit, rank: true}
	var clauses, keys []string
	for _, index := range q.SortColumns() {
		c.shown = append(c.shown, q.Input().Columns[index].Ref())
	}
	for _, sort := range q.Order {
		keys = append(keys, show(sort.Expr)+sort.Direction)
	}
	if keys != nil {
		clauses = append(clauses, "ORDER BY "+strings.Join(keys, ", "))
	}
	if q.DistinctOn != nil {
		c.kind, c.place = kindExcluded, "DISTINCT ON ("+showAll(q.DistinctOn, ", ")+")"
		clauses = append([]string{c.place}, clauses...)
		c.dig = func(d *digging, e *Example, shown, _ []*string) {
			winners := rule.Select(rule.Top, q.Input())
			winners.Order, winners.DistinctOn = q.Order, q.DistinctOn
			outputs := q.SortColumns()[:len(q.DistinctOn)]
			d.blockers(e, winners.Seal(), d.selecting(ranked.Pick(outputs), shown).Spread(outputs))
		}
	} else {
		c.place = limitText(q)
		clauses = append(clauses, c.place)
	}
	c.condition = strings.Join(clauses, " ")
	c.explain = func(e *Example, probes []*string) {
		if e.Cause = "another row comes before it"; q.DistinctOn == nil && probes[0] != nil {
			e.Rank, _ = strconv.ParseInt(*probes[0], 10, 64)
			e.Cause = "its rank is " + words.Number(e.Rank)
		}
		if isTrue(probes[1]) {
			e.Cause, e.Hint = "it ties with the rows that were kept", "Among rows that tie, the server chooses as it likes. Add a key to ORDER BY."
		}
	}
	return c
}

func limitText(q *rule.Query) string {
	var clauses []string
	if q.Limit != nil && !q.WithTies {
		clauses = append(clauses, "LIMIT "+show(q.Limit))
	}
	if q.Offset != nil {
		clauses = append(clauses, "OFFSET "+show(q.Offset))
	}
	if q.WithTies {
		clauses = append(clauses, "FETCH FIRST "+show(q.Limit)+" ROWS WITH TIES")
	}
	return strings.Join(clauses, " ")
}

// setStage looks for the carried rows of one branch of INTERSECT or EXCEPT in the other. It also returns the outputs.
func setStage(hop rule.Hop, from carried) (*stage, []*rule.Expr) {
	q := hop.Query
	own, other := rule.Hide("branch", q.Branches[hop.Branch]), q.Branches[1-hop.Branch]
	searched := other
	if q.Operator == "EXCEPT" && q.All {
		searched = q // each row on the right takes away only one
	}
	values := rule.Select(rule.Rule, rule.Hide("other", searched))
	values.Distinct = true
	distinct, found := rule.Hide("other", values.Seal()), marker()
	s := &stage{combinations: from.alone(own), id: from.id, single: from.single}
	side := rule.From(distinct, found)
	side.Where = matching(distinct.Columns, own)
	s.combinations.Items = append(s.combinations.Items, &rule.Item{Optional: &side})

	operator := q.Operator
	if q.All {
		operator += " ALL"
	}
	c := &check{kind: kindJoin, place: operator, condition: operator + " " + show(rule.Nested(rule.Scalar, other)), passes: isFound(found.Columns[0]), shown: rule.Refs(own.Columns)}
	c.explain = func(e *Example, _ []*string) { e.Cause = "the other side has no row where " + state(e.Values) }
	if q.Operator == "EXCEPT" {
		if c.kind = kindExcluded; !q.All {
			c.passes = rule.Negate(c.passes)
		}
		c.explain = func(e *Example, _ []*string) { e.Cause = "the other side also has a row where " + state(e.Values) }
		c.dig = func(d *digging, e *Example, shown, _ []*string) {
			d.blockers(e, other, d.selecting(distinct.Columns, shown))
		}
	}
	s.checks = []*check{c}
	return s, c.shown
}

// resultStage tests the missing row's description on the result.
func (a *asker) resultStage(from carried) *stage {
	c := &check{kind: kindDiffers, condition: a.request.Where, place: "the result", passes: a.wanted, shown: rule.Refs(steadyOrRead(a.result, a.wanted))}
	var failed [][]*rule.Column
	for _, part := range a.wanted.Conjuncts() {
		c.probes, failed = append(c.probes, part), append(failed, rule.Reads(part))
	}
	c.explain = func(e *Example, probes []*string) {
		var differing []Value
		for i, column := range c.shown {
			e.Values[i].Name = column.Column.Name
			for part, reads := range failed {
				if !isTrue(probes[part]) && slices.Contains(reads, column.Column) && !slices.Contains(differing, e.Values[i]) {
					differing = append(differing, e.Values[i])
				}
			}
		}
		if e.Cause = state(differing); differing == nil {
			e.Cause = "the condition does not hold"
		}
	}
	return &stage{combinations: from.alone(a.result), id: from.id, single: from.single, checks: []*check{c}}
}

// steadyOrRead lists the columns that are not volatile. It refuses a condition on one that is.
func steadyOrRead(source *rule.Source, condition *rule.Expr) []*rule.Column {
	refuseVolatile(condition.Volatility())
	return slices.DeleteFunc(slices.Clone(source.Columns), func(c *rule.Column) bool { return c.Volatility() != "" })
}
