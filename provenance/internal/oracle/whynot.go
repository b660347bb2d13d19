package oracle

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Losses is where the rows of one occurrence of a table are lost.
type Losses struct {
	Start, Reached int
	// Reasons holds the kind of each, with the number of rows lost to it, as in "filter 2". They are sorted.
	Reasons []string
	// Arrived holds the rows of the result that the others reach.
	Arrived []string
}

// Followable lists the occurrences of tables that no other shares a name with.
func (r *Result) Followable() (paths []string) {
	for _, o := range r.evaluator.occurrences {
		rivals := slices.ContainsFunc(r.evaluator.occurrences, func(other *occurrence) bool { return strings.HasSuffix(other.path, "."+o.path) })
		if o.kind == BaseTable && !rivals && !strings.Contains(o.path, "#") && r.evaluator.tables[o.path] == nil {
			paths = append(paths, o.path)
		}
	}
	return paths
}

// WhyNot follows each row of an occurrence to the result, by brute force. It gives ErrNoAnswer where the definition leaves
// a choice, as in a cycle of joins, and for the few forms that it does not cover.
func WhyNot(c *Case, path string) (losses *Losses, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			var isError bool
			if err, isError = problem.(error); !isError || !errors.Is(err, ErrNoAnswer) {
				panic(problem)
			}
		}
	}()
	f := &follower{evaluator: newEvaluator(c), views: c.Views, path: path, lost: map[failing]int{}}
	arrived, found := f.follow(c.Query, f.outermost)
	require(found, "the table is not in a FROM on the way to the result")
	losses = &Losses{Start: f.start, Reached: len(arrived)}
	for reason, count := range f.lost {
		losses.Reasons = append(losses.Reasons, fmt.Sprintf("%s %d", reason.kind, count))
	}
	for _, rows := range arrived {
		losses.Arrived = append(losses.Arrived, mapped(rows, func(r sortedRow) string { return r.key() })...)
	}
	slices.Sort(losses.Reasons)
	return losses, nil
}

// failing is a check: its kind, and the node of the query that makes it.
type failing struct {
	kind string
	node any
}

type follower struct {
	*evaluator
	views []*Definition
	path  string
	start int
	lost  map[failing]int
}

// alive holds, for each start row that has come so far, the rows that it has reached.
type alive map[int][]sortedRow

// nearest counts a start row for every check that its nearest misses fail, and reports whether one fails none.
func (f *follower) nearest(misses [][]failing) bool {
	fewest := len(slices.MinFunc(misses, func(a, b []failing) int { return len(a) - len(b) }))
	reasons := map[failing]bool{}
	for _, miss := range misses {
		for _, reason := range miss {
			reasons[reason] = reasons[reason] || len(miss) == fewest
		}
	}
	for reason, counts := range reasons {
		f.lost[reason] += ordinal(counts)
	}
	maps.DeleteFunc(f.lost, func(_ failing, count int) bool { return count == 0 })
	return fewest == 0
}

// sift keeps the rows that pass one check.
func (f *follower) sift(rows alive, check failing, passes func(sortedRow) bool) {
	for id := range rows {
		if rows[id] = slices.DeleteFunc(slices.Clone(rows[id]), func(r sortedRow) bool { return !passes(r) }); len(rows[id]) == 0 {
			delete(rows, id)
			f.lost[check]++
		}
	}
}

func (f *follower) follow(q *Query, outer *scope) (rows alive, found bool) {
	sc := &scope{parent: outer, occurrence: outer.occurrence, ctes: q.With}
	if q.SetOp != "" {
		rows, found = f.throughSetOp(q, sc)
	} else {
		rows, found = f.throughSelect(q, sc)
	}
	if found && (q.DistinctOn > 0 || q.Limit != nil) {
		f.throughTop(q, outer, f.unsorted(q, sc), rows)
	}
	return rows, found
}

func (f *follower) throughSetOp(q *Query, sc *scope) (alive, bool) {
	rows, found := f.follow(q.Left, sc)
	if !found && q.SetOp != "EXCEPT" {
		rows, found = f.follow(q.Right, sc)
	}
	if !found {
		return nil, false
	}
	result := countByValue(combine(q, f.query(q.Left, sc), f.query(q.Right, sc)))
	f.sift(rows, failing{map[string]string{"INTERSECT": "join", "EXCEPT": "excluded"}[q.SetOp], q}, func(r sortedRow) bool { return result[r.key()] > 0 })
	for id := range rows {
		rows[id] = mapped(rows[id], func(r sortedRow) sortedRow { return f.withSortKeys(q, r.row, sc) })
	}
	return rows, true
}

func (f *follower) throughTop(q *Query, outer *scope, all []sortedRow, rows alive) {
	_, _, determined := f.choose(q, outer)
	require(determined, "a LIMIT or DISTINCT ON chooses among ties")
	slices.SortStableFunc(all, func(a, b sortedRow) int { return compareKeys(q.Order, a.keys, b.keys) })
	places := placesOf(q, all)
	require(q.DistinctOn == 0 || !slices.ContainsFunc(places, func(p place) bool { return len(partition(p, sortedRow.key)) > 1 }),
		"DISTINCT ON chooses among ties that the LIMIT then drops")
	holds := func(r sortedRow) func(place) bool {
		return func(p place) bool { return spell(p[0].keys) == spell(r.keys) }
	}
	f.sift(rows, failing{"excluded", &q.DistinctOn}, func(r sortedRow) bool { return slices.ContainsFunc(places, holds(r)) })
	if q.Limit == nil {
		return
	}
	places = places[min(q.Limit.Offset, len(places)):]
	if q.Limit.Count >= 0 {
		places = places[:min(q.Limit.Count, len(places))]
	}
	f.sift(rows, failing{"limit", q.Limit}, func(r sortedRow) bool { return slices.ContainsFunc(places, holds(r)) })
}

// entering finds the source of a SELECT that the start rows come through, with the rows that they have reached in it.
func (f *follower) entering(q *Query, sc *scope) (*Source, alive) {
	for _, s := range leaves(q.From...) {
		o := sc.occurrence.children[s]
		if o == nil || !strings.HasPrefix(f.path+".", o.path+".") {
			continue
		}
		require(!s.Lateral && s.Kind != Values, "the table is in a LATERAL or in VALUES")
		if o.kind == BaseTable {
			rows := alive{}
			for id, values := range f.tables[s.Name].AllRows() {
				rows[id] = []sortedRow{{row: row{values: values}}}
			}
			f.start = len(rows)
			return s, rows
		}
		inner, at := s.Query, sc
		if definition := f.definitions[s.Name]; s.Kind == Named {
			require(!definition.Recursive, "the table is in a recursion")
			for inner = definition.Query; !slices.Contains(at.ctes, definition); {
				at = at.parent
			}
		}
		if rows, found := f.follow(inner, at.inside(o)); found {
			require(!slices.Contains(f.views, f.definitions[s.Name]) || !hasBetween(inner), "the server stores a view's BETWEEN as two conditions")
			return s, rows
		}
	}
	return nil, nil
}

func (f *follower) throughSelect(q *Query, sc *scope) (alive, bool) {
	entry, rows := f.entering(q, sc)
	if entry == nil {
		return nil, false
	}
	joins := newJoinTree(q, entry)
	for id := range rows {
		var misses [][]failing
		for _, r := range rows[id] {
			misses = append(misses, joins.misses(f.evaluator, tuple{bindings: []binding{{alias: entry.Alias, columns: f.columns(entry), values: r.values}}}, sc)...)
		}
		if !f.nearest(misses) {
			delete(rows, id)
		}
	}
	spelling := Value.Canonical
	if f.tables[entry.Name] != nil {
		spelling = Value.Stored
	}
	var holds func(t tuple, id int) bool
	holds = func(t tuple, id int) bool {
		if t.group != nil {
			return slices.ContainsFunc(t.group.members, func(member tuple) bool { return holds(member, id) })
		}
		own := t.bindings[slices.IndexFunc(t.bindings, func(b binding) bool { return b.alias == entry.Alias })].values
		return own != nil && slices.ContainsFunc(rows[id], func(r sortedRow) bool { return join(r.values, Separator, spelling) == join(own, Separator, spelling) })
	}
	tuples := f.filter(f.from(q.From, sc), q.Where, sc)
	if q.Group != nil {
		tuples = f.groups(q.Group, tuples, sc)
		for id := range rows {
			own := slices.DeleteFunc(slices.Clone(tuples), func(t tuple) bool { return !holds(t, id) })
			if !f.nearest(mapped(own, func(t tuple) []failing { return f.failed(conjuncts(q.Having), "having", sc.with(t)) })) {
				delete(rows, id)
			}
		}
		tuples = f.filter(tuples, q.Having, sc)
	}
	return f.projected(q, tuples, sc, rows, holds), true
}

func (f *follower) projected(q *Query, tuples []tuple, sc *scope, rows alive, holds func(tuple, int) bool) alive {
	Visitor{Expr: func(place **Expr) bool {
		x := *place
		require(x.Op != Window || x.Over.Frame == nil && (aggregates[x.Name].format != "" || strings.HasSuffix(x.Name, "rank")), "equal rows may get other values from a window")
		require(x.Op != SetOf || !slices.Contains(q.Items, x), "a select list returns a set")
		return true
	}}.Walk(&q)
	f.computeWindows(q, tuples, sc)
	reached := alive{}
	for id := range rows {
		for _, t := range tuples {
			if holds(t, id) {
				reached[id] = append(reached[id], f.withSortKeys(q, f.project(q.Items, sc.with(t))[0], sc.with(t)))
			}
		}
	}
	return reached
}

func (e *evaluator) failed(conditions []*Expr, kind string, sc *scope) (failed []failing) {
	for _, x := range conditions {
		if e.expr(x, sc, new(lineage)).isTrue() {
			continue
		}
		inner, positive := x, true
		for inner.Op == Call && inner.Name == "not" {
			inner, positive = inner.Args[0], !positive
		}
		// NOT IN is the negation of IN, however it is spelled.
		if kind == "filter" && (positive && inner.Op == All || !positive && (inner.Op == Any || inner.Op == Exists)) {
			failed = append(failed, failing{"excluded", x})
		} else {
			failed = append(failed, failing{kind, x})
		}
	}
	return failed
}

func hasBetween(q *Query) (found bool) {
	Visitor{Expr: func(place **Expr) bool {
		found = found || (*place).Op == Call && (*place).Name == "between"
		return true
	}}.Walk(&q)
	return found
}

func conjuncts(x *Expr) []*Expr {
	switch {
	case x == nil:
		return nil
	case x.Op == Call && x.Name == "and":
		return slices.Concat(conjuncts(x.Args[0]), conjuncts(x.Args[1]))
	}
	return []*Expr{x}
}

func leaves(sources ...*Source) (all []*Source) {
	for _, s := range sources {
		if s.Kind == Join {
			all = append(all, leaves(s.Left, s.Right)...)
		} else {
			all = append(all, s)
		}
	}
	return all
}
