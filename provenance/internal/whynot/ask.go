package whynot

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// asker is one try at a request.
type asker struct {
	*inquiry.Inquiry
	request Request
	// result stands for the frame's query, and wanted is the description of the missing row, on its columns.
	result *rule.Source
	wanted *rule.Expr

	answer Answer
	ran    []string
	// tables names those that rows start from, conditions what chooses them, and only the start row if there is just one.
	tables, conditions []string
	only               string
	// unlisted is true if PresentRows may lack rows that are in the frame.
	unlisted bool
}

func (a *asker) ask() {
	a.result = rule.Hide(cmp.Or(a.Frame.Name, "frame"), a.Query)
	for i, name := range sqltext.Distinct(session.Describe(a.Frame).Names) {
		a.result.Columns[i].Name = name
	}
	var routes []*route
	if a.request.Table != "" {
		routes = a.tableRoutes()
	} else {
		a.wanted = a.Where(a.request.Where, a.result)
		routes = a.describedRoutes()
	}
	a.RefuseEndless()
	var followers []*follower
	for rest := routes; len(rest) > 0; {
		first := rest[0]
		otherTable := func(r *route) bool { return r != first && !sameTable(r.source, first.source) }
		followers = append(followers, a.followTable(slices.DeleteFunc(slices.Clone(rest), otherTable))...)
		rest = slices.DeleteFunc(slices.Clone(rest), func(r *route) bool { return !otherTable(r) })
	}
	slices.SortStableFunc(a.answer.Reasons, func(a, b Reason) int {
		return cmp.Or(cmp.Compare(b.RowCount, a.RowCount), cmp.Compare(a.Condition, b.Condition), cmp.Compare(a.Occurrence, b.Occurrence))
	})
	for _, r := range routes {
		if a.answer.StartCount == 0 {
			a.nearValues(r)
		}
		a.noteDoubts(r)
	}
	if a.request.Table != "" {
		a.findInFrame(followers)
	}
	a.Settle()
	if causes := a.WhatMayDiffer(); causes != "" {
		a.Notes.Add(inquiry.AboutChanges, "%s This answer is about the rows as they are now.", causes)
	}
}

// sameTable reports whether the rows of two sources have the same ids.
func sameTable(a, b *rule.Source) bool {
	return a.Table != nil && b.Table != nil && a.Table.SQL() == b.Table.SQL() && a.Table.Inherited == b.Table.Inherited
}

// followTable follows the routes of one table. A row is lost only if none of them takes it to the result.
func (a *asker) followTable(routes []*route) (followers []*follower) {
	var arrivals []*rule.Query
	for _, r := range routes {
		f := &follower{asker: a, route: r}
		f.follow()
		followers, arrivals = append(followers, f), append(arrivals, nil)
		if f.arrived != nil && len(routes) > 1 {
			arrivals[len(arrivals)-1] = idsOf(f.arrived())
		}
		if len(r.start) > 0 && !slices.Contains(a.conditions, showAll(r.start, " AND ")) {
			a.conditions = append(a.conditions, showAll(r.start, " AND "))
		}
	}
	first := followers[0]
	start, reached := first.start-first.aside, first.alive
	if len(routes) > 1 {
		var starts []*rule.Query
		for _, r := range routes {
			starts = append(starts, idsOf(r.startRows()))
		}
		start, reached = a.countTogether(starts), a.countTogether(arrivals)
	}
	a.answer.StartCount, a.answer.ReachedCount = a.answer.StartCount+start, a.answer.ReachedCount+reached
	a.tables = append(a.tables, nameOf(&rule.Item{Source: routes[0].source}))
	for i, f := range followers {
		if len(f.ids) == 1 {
			a.only = f.names[f.ids[0]]
		}
		reasons, funnel := f.report()
		if others := slices.DeleteFunc(slices.Delete(slices.Clone(arrivals), i, i+1), isNil); len(others) > 0 && reasons != nil {
			lost := &follower{asker: a, route: f.route, elsewhere: others}
			lost.follow()
			reasons, _ = lost.report()
		}
		if a.answer.Reasons = append(a.answer.Reasons, reasons...); funnel.Start > 0 {
			a.answer.Funnels = append(a.answer.Funnels, funnel)
		}
	}
	return followers
}

func isNil(q *rule.Query) bool { return q == nil }

func idsOf(rows carried) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(rows.rows)}
	q.Where = rows.where
	q.Add("start_row", rows.id)
	return q
}

// countTogether counts the different ids that some queries give. They may be nil.
func (a *asker) countTogether(queries []*rule.Query) int64 {
	union := &rule.Query{Kind: rule.SetOp, Generated: true, Operator: "UNION", Branches: slices.DeleteFunc(slices.Clone(queries), isNil)}
	switch union.Add("start_row", nil); len(union.Branches) {
	case 0:
		return 0
	case 1:
		union = new(*union.Branches[0])
		union.Distinct = true
	}
	return a.count(&rule.Query{Generated: true, Body: rule.From(rule.Hide("start_rows", union))})
}

// count counts the rows of a query that has no outputs yet.
func (a *asker) count(q *rule.Query) (count int64) {
	q.Add("row_count", rule.Call("count(*)"))
	a.stream(q, func(row kept.Row) (err error) {
		count, err = strconv.ParseInt(*row[0], 10, 64)
		return err
	})
	return count
}

func (a *asker) stream(q *rule.Query, visit func(kept.Row) error) {
	a.ran = append(a.ran, a.Stream(q, visit))
}

// findInFrame lists the frame's rows that start rows reach. Where many rows start and some are lost, that is not the question.
func (a *asker) findInFrame(followers []*follower) {
	const most = 10_000
	columns, isKey := telling(a.result)
	reached := map[string]bool{}
	keyOf := func(value func(n int, c *rule.Column) *string) string {
		key := make(kept.Row, len(columns))
		for n, c := range columns {
			if key[n] = value(n, c); key[n] != nil {
				key[n] = new(kept.Compared(a.Frame.Columns[c.Index], *key[n]))
			}
		}
		return kept.Key(key)
	}
	for _, f := range followers {
		if f.arrived == nil {
			continue
		}
		if !f.few && a.answer.Reasons != nil {
			a.unlisted = true
			continue
		}
		q := f.arrived().alone(a.result)
		q.Distinct, q.Limit = true, plan.Whole(most+1)
		for _, c := range columns {
			q.Add(c.Name, rule.Call("CASE WHEN num_nonnulls(", c.Ref(), ") = 1 THEN pg_catalog.format('%s', ", c.Ref(), `) END COLLATE "C"`))
		}
		q.Add("reached", yes)
		a.stream(q, func(row kept.Row) error {
			reached[keyOf(func(n int, _ *rule.Column) *string { return row[n] })] = true
			return nil
		})
	}
	if len(reached) > most {
		a.unlisted = true
		a.Note("The rows reach more than %s of the frame, so only some of those are listed.", words.Count(most, "row"))
	}
	if len(reached) > 0 {
		a.listPresent(reached, !isKey && len(columns) < len(a.result.Columns), func(row kept.Row) string {
			return keyOf(func(_ int, c *rule.Column) *string { return row[c.Index] })
		})
	}
}

// listPresent lists the frame's rows that have one of the reached keys. Partial means that rows which differ may share a key.
func (a *asker) listPresent(reached map[string]bool, partial bool, keyOf func(kept.Row) string) {
	number, seen := int64(-1), map[string]string{}
	fault.Check(a.Frame.Rows.Scan(kept.All(a.Frame.Rows), func(row kept.Row) error {
		key := keyOf(row)
		if number++; !reached[key] {
			return nil
		}
		if a.answer.PresentRows = kept.Extend(a.answer.PresentRows, number); partial {
			if other, found := seen[key]; found && other != kept.Key(row) {
				a.Note("Some of the frame's rows differ only in a value that may not come out the same again. They cannot be told apart, so all of them are listed.")
			}
			seen[key] = kept.Key(row)
		}
		return nil
	}))
}

// noteDoubts says what on a route may go another way than it did for the frame.
func (a *asker) noteDoubts(r *route) {
	for _, hop := range r.hops {
		if hop.Query.Kind == rule.Recursive && a.answer.Reasons != nil {
			a.Note("In a recursion, a row is followed to the rows that it gives directly, and not on to those that later rounds derive from them.")
		}
	}
	a.Query.Walk(func(q *rule.Query) {
		for _, c := range rule.Reads(slices.Concat(q.Conditions(), q.GroupBy)...) {
			if unrepeatable(c) {
				a.Note("A condition reads %s, which depends on the order in which rows arrive. It may have come out otherwise for the frame.", deps.Unrepeatable(c))
			}
		}
		if deps.Arbitrary(q) && q != a.Query {
			a.noteTies()
		}
	})
}

func (a *asker) noteTies() {
	a.Note("A LIMIT or DISTINCT ON has no total order, so among rows that tie it may have chosen others than it does now. Add a key to its ORDER BY.")
}
