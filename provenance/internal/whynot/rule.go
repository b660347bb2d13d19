package whynot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// method is how a rule's conditions are tested.
type method struct {
	// joined finds the rows of a table that pass a subquery by a join of their own, rather than one by one.
	joined bool
	// probed asks an IN subquery for just the row's own value, rather than for all of its rows.
	probed bool
	// deferred tests correlated subqueries, and guarded the conditions that may raise an error, only where all others hold.
	deferred, guarded bool
}

// ruleStage joins carried rows to the other tables of a rule or a group.
type ruleStage struct {
	stage
	*joining
	from carried
	// reached holds, for each join, the condition that it found a partner. It is nil for one that cannot fail.
	reached map[*join]*rule.Expr
}

func newRuleStage(hop rule.Hop, from carried, asked []*rule.Expr, how method) *ruleStage {
	s := &ruleStage{joining: outward(hop), from: from, reached: map[*join]*rule.Expr{}}
	s.stage = stage{combinations: from.alone(hop.Source), id: from.id, single: from.single && s.multiplying() == 0}
	for _, next := range s.joins {
		s.addJoin(next)
	}
	s.addFilters(hop, how)
	for _, part := range asked {
		s.checks = append(s.checks, &check{passes: s.judge(part, part)})
	}
	return s
}

// hasReached lists the conditions that the tables of some columns have been reached.
func (s *ruleStage) hasReached(columns []*rule.Column) (conditions []*rule.Expr) {
	for _, c := range columns {
		if reached := s.reached[s.joinOf[c.Source]]; reached != nil && !slices.Contains(conditions, reached) {
			conditions = append(conditions, reached)
		}
	}
	return conditions
}

// judge lets a test pass where a table that the condition reads was not reached.
func (s *ruleStage) judge(condition, test *rule.Expr) *rule.Expr {
	return onlyIf(s.hasReached(rule.Reads(condition)), test)
}

func onlyIf(guards []*rule.Expr, test *rule.Expr) *rule.Expr {
	if len(guards) == 0 {
		return test
	}
	return rule.When(rule.AllOf(guards...), test, yes)
}

func (s *ruleStage) addJoin(next *join) {
	tried := s.hasReached(slices.Concat(next.item.Free(), rule.Reads(next.on...)))
	if next.rank == padding {
		if s.combinations.Items = append(s.combinations.Items, next.item); tried != nil {
			s.reached[next] = rule.AllOf(tried...)
		}
		return
	}
	side := &rule.Body{Items: []*rule.Item{next.item}, Where: slices.Concat(next.on, tried)}
	if i := slices.IndexFunc(next.pairs, func(pair [2]*rule.Expr) bool { return pair[0].Op == rule.Ref }); i >= 0 {
		s.reached[next] = rule.Operator(next.pairs[i][0], next.pairs[i][0].Column.Type().NullTest(false))
	} else {
		found := marker()
		side.Items, s.reached[next] = append(side.Items, &rule.Item{Source: found}), isFound(found.Columns[0])
	}
	s.combinations.Items = append(s.combinations.Items, &rule.Item{Optional: side})
	c := joinCheck(next)
	c.passes = onlyIf(tried, s.reached[next])
	s.checks = append(s.checks, c)
}

func (s *ruleStage) addFilters(hop rule.Hop, how method) {
	kind := kindFilter
	if hop.Source.Hidden && hop.Source.Query.Kind == rule.Group {
		kind = kindHaving
	}
	// Those that wait for the others come last.
	turn := func(e *rule.Expr) int {
		if how.guarded && mayRaise(e) || how.deferred && isCorrelated(e) {
			return 1
		}
		return 0
	}
	filters := slices.Clone(s.filters)
	slices.SortStableFunc(filters, func(a, b *rule.Expr) int { return cmp.Compare(turn(a), turn(b)) })
	var earlier []*rule.Expr
	for _, c := range s.checks {
		earlier = append(earlier, c.passes)
	}
	for _, condition := range filters {
		tested := computedOnce(condition)
		test, guards := tested, s.hasReached(rule.Reads(condition))
		if turn(condition) > 0 {
			guards = append(guards, earlier...)
		} else if how.joined {
			test = s.byJoin(tested)
		} else if how.probed {
			test = byProbe(tested)
		}
		c := filterCheck(kind, show(condition), tested, s.undone(condition))
		c.passes = onlyIf(guards, test)
		for i, probe := range c.probes {
			if guards != nil && probe != no {
				c.probes[i] = rule.When(rule.AllOf(guards...), probe, rule.Constant("NULL", ""))
			}
		}
		if s.checks = append(s.checks, c); turn(condition) == 0 || how.guarded {
			earlier = append(earlier, c.passes)
		}
	}
}

// undone finds a table that a condition reads and an outer join may have padded, or nil.
func (s *ruleStage) undone(condition *rule.Expr) *rule.Source {
	for _, c := range rule.Reads(condition) {
		if !s.body.Joins(c.Source) {
			return c.Source
		}
	}
	return nil
}

// byJoin turns a subquery's test of one table into a join with the rows that pass, which the server can find all at once.
func (s *ruleStage) byJoin(condition *rule.Expr) *rule.Expr {
	reads := rule.Reads(condition)
	if !condition.Has(rule.Subquery) || len(reads) == 0 {
		return condition
	}
	table := reads[0].Source
	if table.Identity() == nil || table.Sample != nil || !s.body.Joins(table) || table == s.entry && s.from.rows != table ||
		slices.ContainsFunc(reads, func(c *rule.Column) bool { return c.Source != table }) {
		return condition
	}
	q := &rule.Query{Generated: true, Body: plan.RowsOf(table, condition).Body}
	for _, c := range table.Identity() {
		q.Add("id", c.Ref())
	}
	passing := rule.Hide("passing", q)
	side := rule.From(passing)
	for i, c := range table.Identity() {
		side.Where = append(side.Where, rule.Equals(passing.Columns[i].Ref(), c.Ref()))
	}
	s.combinations.Items = append(s.combinations.Items, &rule.Item{Optional: &side})
	return isFound(passing.Columns[0])
}

// computedOnce names a condition's uncorrelated scalar subqueries, which its test and its probes then share.
func computedOnce(condition *rule.Expr) *rule.Expr {
	return condition.Replace(func(e *rule.Expr) *rule.Expr {
		if e.Sub == nil || e.Sub.Kind != rule.Scalar || len(e.Args) > 0 || len(e.Sub.Query.Free()) > 0 || e.Volatility() != "" {
			return nil
		}
		return rule.Nested(rule.Scalar, plan.RowsOf(plan.Step("subquery", plan.RowsOf(rule.Hide("subquery", e.Sub.Query)))))
	})
}

// isPlainIn reports whether a condition is x IN (SELECT ...), by the type's own equality.
func isPlainIn(e *rule.Expr) bool {
	return e.Sub != nil && e.Sub.Kind == rule.Any && len(e.Args) == 1 && slices.Equal(e.Sub.Equalities, []bool{true}) && !e.Args[0].IsUntyped()
}

// byProbe turns an IN into an EXISTS, whose value the server can take down to an index.
func byProbe(condition *rule.Expr) *rule.Expr {
	if !isPlainIn(condition) {
		return condition
	}
	source := rule.Hide("compared", condition.Sub.Query)
	return rule.Nested(rule.Exists, plan.RowsOf(source, rule.Equals(source.Columns[0].Ref(), condition.Args[0])))
}

// passing starts a query for the combinations that fail nothing, with the joins as the user wrote them.
func (s *ruleStage) passing(asked []*rule.Expr) *rule.Query {
	q := s.from.in(s.body, s.entry)
	q.Where = append(q.Where, asked...)
	return q
}

func isCorrelated(condition *rule.Expr) (found bool) {
	condition.Walk(func(e *rule.Expr) { found = found || e.Sub != nil && len(e.Sub.Query.Free()) > 0 })
	return found
}

// mayRaise reports whether a condition does more with a row's values than compare them.
func mayRaise(condition *rule.Expr) (found bool) {
	condition.Walk(func(e *rule.Expr) {
		computes := e.Op == rule.Cast || e.Op == rule.Extract || e.Op == rule.Subquery ||
			e.Op == rule.Opaque && (!e.Tight || len(e.Parts) > 1 && strings.ContainsAny(e.Parts[1], "+-*/%^"))
		found = found || computes && len(rule.Reads(e)) > 0
	})
	return found
}
