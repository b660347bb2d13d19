package whynot

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// fewRows start rows are fetched with all that their checks read. More are counted on the server,
// and a sample of them is then followed again for the examples.
const fewRows = 200

// follower follows the start rows of one route.
type follower struct {
	*asker
	*route
	// elsewhere holds queries for the ids of start rows that another route takes to the result. They are left out.
	elsewhere []*rule.Query

	// start counts the start rows, alive those that are not lost yet, and aside those that would give other rows than described.
	start, alive, aside int64
	// outcomes has an entry for each stage that was run, by hop. The result's comes last.
	outcomes map[int]*outcome
	// arrived returns the result's rows that start rows reach. It is nil if there are none.
	arrived func() carried
	few     bool

	// ids lists the rows that are followed in detail, in the order of their names.
	ids   []string
	names map[string]string
	// sampling is true while rows that have been counted are followed again.
	sampling bool
}

// startRows returns the rows of the route's table that meet the start conditions.
func (r *route) startRows() carried {
	source := r.source
	if address := source.Address(); len(address) == 1 {
		return carried{source, r.start, address[0].Ref(), true}
	}
	if id := plan.RowID(source); id != nil {
		return carried{source, r.start, id, true}
	}
	q := &rule.Query{Generated: true, Body: plan.RowsOf(source, r.start...).Body}
	for _, c := range source.Columns {
		if refuseVolatile(c.Volatility()); c.Denied {
			q.Add(c.Name, rule.Typed(nil, c.Type().Name))
		} else {
			q.Add(c.Name, c.Ref())
		}
	}
	record := plan.Record(source)
	return carry(source.Alias, q, rule.Operator(record, " || ", rule.CallOver(rule.Call("row_number()"), []*rule.Expr{record}, nil, nil)), true)
}

// among narrows start rows to those with the given ids.
func (r *route) among(rows carried, ids []string) carried {
	array := "text[]"
	if len(r.source.Address()) == 1 {
		array = "tid[]"
	}
	rows.where = append(slices.Clip(rows.where), rule.Operator(rows.id, " = ANY (", rule.CastTo(rule.Constant(sqltext.Array(ids), ""), array), ")"))
	return rows
}

func (f *follower) follow() {
	f.outcomes = map[int]*outcome{}
	rows := f.startRows()
	for _, ids := range f.elsewhere {
		reached := rule.Hide("reached", ids)
		other := plan.RowsOf(reached, rule.Equals(reached.Columns[0].Ref(), rows.id))
		rows.where = append(slices.Clip(rows.where), rule.Negate(rule.Nested(rule.Exists, other)))
	}
	if f.fetchNames(rows, fewRows+1); len(f.ids) <= fewRows && float64(len(f.ids)) <= f.Session.Many {
		f.few, f.start, f.alive = true, int64(len(f.ids)), int64(len(f.ids))
		f.arrived = f.walk(f.among(rows, f.ids))
		return
	}
	// Hash tables that spill would make a subquery's test quadratic.
	f.Work.Queue("SELECT pg_catalog.set_config('work_mem', '64MB', true) WHERE pg_catalog.pg_size_bytes(pg_catalog.current_setting('work_mem')) < 64 << 20")
	f.start, f.alive = -1, -1
	if f.arrived = f.walk(rows); f.start < 0 {
		f.start = f.count(rows.alone(f.source))
		f.alive = f.start
	}
	if sample := f.sample(); len(sample) > 0 {
		again := *f
		again.few, again.sampling = true, true
		rows = f.among(f.startRows(), sample)
		again.fetchNames(rows, len(sample))
		again.alive = int64(len(again.ids))
		again.walk(rows)
	}
}

// fetchNames fetches the ids and names of up to limit start rows.
func (f *follower) fetchNames(rows carried, limit int) {
	q := rows.alone(f.source)
	q.Limit = plan.Whole(limit)
	for _, c := range derivation.NamedBy(f.source) {
		q.Add(c.Name, c.Ref())
	}
	last := q.Add("start_row", rows.id)
	var found, keys []kept.Row
	f.stream(q, func(row kept.Row) error { found = append(found, row); return nil })
	derivation.SortKeys(found)
	f.ids, f.names = nil, map[string]string{}
	for _, row := range found {
		f.ids, keys = append(f.ids, *row[last]), append(keys, row[:last])
	}
	for i, name := range derivation.StoredNames(f.source, f.Tree.StoredSources(), keys...) {
		f.names[f.ids[i]] = name
	}
}

// walk runs each stage that can lose rows, until none is left. What lies between stages is planned only if a later one needs it.
func (f *follower) walk(start carried) func() carried {
	rows := func() carried { return start }
	for i, hop := range f.hops {
		if f.alive == 0 || f.sampling && !f.losesFrom(i) {
			return nil
		}
		rows = once(f.step(i, hop, rows))
	}
	if f.alive != 0 && !f.carried && (!f.sampling || f.losesFrom(len(f.hops))) {
		s := f.resultStage(rows())
		f.run(len(f.hops), s, method{})
		rows = func() carried { return s.survivors(rule.Refs(f.result.Columns)) }
	}
	if f.alive == 0 {
		return nil
	}
	return rows
}

// once is sync.OnceValue for code that throws.
func once(compute func() carried) func() carried {
	var known *carried
	return func() carried {
		if known == nil {
			known = new(compute())
		}
		return *known
	}
}

func (f *follower) step(i int, hop rule.Hop, rows func() carried) func() carried {
	var s *stage
	var outputs []*rule.Expr
	switch q := hop.Query; {
	case q.Kind == rule.Rule || q.Kind == rule.Group:
		return f.ruleStep(i, hop, rows)
	case q.Kind == rule.Window:
		return func() carried { return intoWindows(q, rows(), f.few) }
	case q.Kind == rule.Top && q.Cuts():
		refuseVolatile(q.Volatile)
		s, outputs = f.topStage(q, rows(), f.few)
	case q.Kind == rule.SetOp && q.Operator != "UNION":
		s, outputs = setStage(hop, rows())
	default:
		return rows
	}
	f.run(i, s, method{})
	return func() carried { return s.survivors(outputs) }
}

func (f *follower) ruleStep(i int, hop rule.Hop, rows func() carried) func() carried {
	q, asked := hop.Query, f.asked[i]
	if len(q.Items) > 1 || q.Items[0].Source == nil || len(q.Where)+len(asked) > 0 {
		how := f.methodFor(i, hop, rows())
		if s := newRuleStage(hop, rows(), asked, how); len(s.checks) > 0 && f.run(i, &s.stage, how).undescribed {
			asked = nil
		}
	}
	few := f.alive >= 0 && f.alive <= fewRows || f.few
	return func() carried {
		s := newRuleStage(hop, rows(), nil, method{})
		passing, from := s.passing(asked), carried{id: s.id, single: s.single}
		if q.Kind == rule.Group {
			return f.intoGroups(q, passing, from, f.needed(i), few)
		}
		needed := f.needed(i)
		for n, out := range q.Out {
			if passing.Add(out.Name, out.Expr); !slices.Contains(needed, n) {
				passing.Out[n].Expr = rule.Typed(nil, "text") // it may read an aggregate that was not computed
			} else if out.Volatile != "" {
				passing.Out[n].Expr = rule.Typed(nil, q.Type(n).Name)
			} else if out.Expr.IsUntyped() {
				passing.Out[n].Expr = rule.CastTo(out.Expr, "text")
			}
		}
		return carry("passed", passing, from.id, from.single)
	}
}

// methodFor asks the planner how subqueries are best tested.
func (f *follower) methodFor(i int, hop rule.Hop, from carried) method {
	how, filters := method{guarded: f.Options(plan.Auto).Careful}, outward(hop).filters
	if counted := f.outcomes[i]; counted != nil {
		how.deferred = counted.how.deferred
	}
	for _, e := range filters {
		if how.guarded && mayRaise(e) {
			f.Note("A condition raised an error on a row that the query itself never tests, so %s was tested only on rows that pass the others.", show(e))
		}
	}
	if f.few && slices.ContainsFunc(filters, isPlainIn) {
		costs := f.Estimate([]*rule.Query{newRuleStage(hop, from, nil, how).details(), newRuleStage(hop, from, nil, method{probed: true}).details()})
		how.probed = costs[1].Cost < costs[0].Cost
	}
	if f.few || !slices.ContainsFunc(filters, func(e *rule.Expr) bool { return e.Has(rule.Subquery) }) {
		return how
	}
	joined := how
	joined.joined = true
	costs := f.Estimate([]*rule.Query{newRuleStage(hop, from, nil, how).tally(0), newRuleStage(hop, from, nil, joined).tally(0), f.Query})
	const slow, factor = 1e6, 10
	if least := min(costs[0].Cost, costs[1].Cost); least > slow && least > factor*costs[2].Cost && slices.ContainsFunc(filters, isCorrelated) {
		f.Note("Testing a correlated subquery on every row would take long, so it was tested only on the rows that pass all other conditions. "+
			"For every reason of each row, choose up to %d rows with where=.", fewRows)
		how.deferred = true
	} else if costs[1].Cost < costs[0].Cost {
		return joined
	}
	return how
}
