package whynot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// route is the way from one occurrence of a table to the result.
type route struct {
	name   string
	source *rule.Source
	hops   []rule.Hop
	// start holds the conditions that choose the start rows.
	start []*rule.Expr
	// asked holds, by hop, the parts of the missing row's description that can first be tested there.
	asked map[int][]*rule.Expr
	// carried is true if the start conditions say all that the description does.
	carried bool
}

// routeOf returns a source's route, or else says why its rows cannot be followed.
func (a *asker) routeOf(name string, source *rule.Source) (*route, string) {
	hops := a.Query.PathTo(source)
	if hops == nil {
		return nil, "in a subquery of a condition or a value, so its rows do not become rows of the result"
	}
	for _, hop := range hops {
		switch q := hop.Query; {
		case q.Operator == "EXCEPT" && hop.Branch == 1:
			return nil, "on the right of EXCEPT, so its rows only take others away"
		case hop.Source != nil && len((&rule.Item{Source: hop.Source}).Free()) > 0:
			return nil, "in a LATERAL subquery, which runs anew for each outer row"
		case q.Untraceable != "":
			fault.Refuse("%s", q.Untraceable)
		}
	}
	return &route{name: name, source: source, hops: hops, asked: map[int][]*rule.Expr{}, carried: true}, ""
}

// tableRoutes returns the routes of the table that the request names.
func (a *asker) tableRoutes() (routes []*route) {
	var obstacles []string
	for _, o := range a.Tree.Stored(a.request.Table) {
		r, obstacle := a.routeOf(o.Name(), o.Source)
		if r == nil {
			obstacles = append(obstacles, o.Name()+" is read "+obstacle)
			continue
		}
		if routes = append(routes, r); a.request.Where != "" {
			r.start = a.onTable(o.Source).Conjuncts()
		}
	}
	if routes == nil {
		fault.Refuse("%s. Ask about a table that the result is made from, or use %%impact to see what its rows affect.", strings.Join(obstacles, ", and "))
	}
	for _, obstacle := range obstacles {
		a.Note("%s. That occurrence is not followed.", obstacle)
	}
	return routes
}

// onTable binds where= to an occurrence, though it uses the table's own names for the columns.
func (a *asker) onTable(source *rule.Source) *rule.Expr {
	renamed := make([]string, len(source.Columns))
	for i, name := range source.Table.Columns {
		renamed[i], source.Columns[i].Name = source.Columns[i].Name, name
	}
	defer func() {
		for i := range source.Table.Columns {
			source.Columns[i].Name = renamed[i]
		}
	}()
	var aliases []string
	for _, o := range a.Tree.Stored(a.request.Table) {
		aliases = append(aliases, o.Source.Alias)
	}
	return a.Where(a.request.Where, source, append(aliases, source.Table.Name)...)
}

// describedRoutes returns the routes whose rows could have given the described row: one for each branch of a UNION.
func (a *asker) describedRoutes() (chosen []*route) {
	var routes []*route
	add := func(name string, source *rule.Source) {
		if r, _ := a.routeOf(name, source); r != nil {
			for _, part := range a.wanted.Conjuncts() {
				a.carryDown(r, part)
			}
			routes = append(routes, r)
		}
	}
	for _, o := range a.Tree.Tables() {
		add(o.Name(), o.Source)
	}
	a.Query.Walk(func(q *rule.Query) {
		for _, source := range q.Sources() {
			if source.Query != nil && (source.Query.Kind == rule.Values || source.Query.Kind == rule.Function) {
				add(source.Alias, source)
			}
		}
	})
	for _, r := range a.bestFirst(routes) {
		if !slices.ContainsFunc(chosen, r.meets) {
			chosen = append(chosen, r)
		}
	}
	return chosen
}

// carryDown rewrites a part of the description on the columns of each query below, as far as it goes.
func (a *asker) carryDown(r *route, part *rule.Expr) {
	source, at := a.result, -1
	for i, hop := range slices.Backward(r.hops) {
		q := hop.Query
		if hop.Source == nil {
			continue
		}
		inner := unfold(part, source, q)
		if inner == nil || q.Sets != nil && !a.rejectsNulls(part) {
			r.stop(at, part)
			return
		}
		if q.Sets != nil {
			r.stop(at, part) // the start rows also reach groups in which the key is rolled up
		}
		if part, source, at = inner, hop.Source, i; slices.ContainsFunc(rule.Reads(part), func(c *rule.Column) bool { return c.Source != source }) ||
			!q.Joins(source) && !a.rejectsNulls(part) {
			r.stop(at, part)
			return
		}
	}
	r.start = append(r.start, part)
}

func (r *route) stop(hop int, part *rule.Expr) {
	if r.carried = false; hop >= 0 && (r.hops[hop].Query.Kind == rule.Rule || r.hops[hop].Query.Kind == rule.Group) {
		r.asked[hop] = append(r.asked[hop], part)
	}
}

// unfold writes q's expressions for the columns of a source that has its rows. It returns nil if one is computed from several rows.
func unfold(e *rule.Expr, source *rule.Source, q *rule.Query) *rule.Expr {
	possible := true
	inner := e.Replace(func(part *rule.Expr) *rule.Expr {
		if part.Sub != nil && len(part.Sub.Query.Free()) > 0 || part.Op == rule.Ref && part.Column.Index < 0 {
			possible = false
		}
		if part.Op != rule.Ref || part.Column.Source != source || !possible {
			return nil
		}
		out := q.Out[part.Column.Index]
		possible = out.Volatile == "" && !out.Expr.Has(rule.Aggregate) && !out.Expr.Has(rule.WindowCall) && !out.Expr.Has(rule.Grouping)
		if out.Expr.IsUntyped() {
			return rule.CastTo(out.Expr, q.Type(part.Column.Index).Name)
		}
		return out.Expr
	})
	if !possible {
		return nil
	}
	return inner
}

// rejectsNulls reports whether a condition fails for a row that is padded with NULLs.
func (a *asker) rejectsNulls(condition *rule.Expr) bool {
	q := &rule.Query{Generated: true, Params: map[*rule.Column]*rule.Expr{}, Body: rule.Body{Where: []*rule.Expr{condition}}}
	for _, c := range rule.Reads(condition) {
		q.Params[c] = rule.Typed(nil, c.Type().Name)
	}
	rejects := true
	a.Stream(q, func(kept.Row) error { rejects = false; return nil })
	return rejects
}

// meets reports whether two routes join, rather than being branches of a UNION.
func (r *route) meets(other *route) bool {
	for i := 1; i <= min(len(r.hops), len(other.hops)); i++ {
		if own, others := r.hops[len(r.hops)-i], other.hops[len(other.hops)-i]; own != others {
			return own.Query.Operator != "UNION"
		}
	}
	return true
}

// bestFirst prefers a table that the description narrows to few rows, and then one whose rows are least multiplied.
func (a *asker) bestFirst(routes []*route) []*route {
	const unnarrowed = 1 << 20
	narrowed := slices.DeleteFunc(slices.Clone(routes), func(r *route) bool { return len(rule.Reads(r.start...)) == 0 })
	ranks := map[*route][]int{}
	for _, r := range routes {
		rank := []int{unnarrowed, 0, 0}
		if slices.Contains(narrowed, r) {
			if rank[0] = 0; len(narrowed) > 1 {
				rank[0] = a.countSome(r)
			}
		}
		for _, hop := range r.hops {
			if hop.Query.Operator == "INTERSECT" && rank[0] == 0 {
				rank[0] = unnarrowed - 1 // the side that has the row says more
			}
			if hop.Source != nil && !hop.Query.Joins(hop.Source) {
				rank[1]++
			}
			if hop.Source != nil {
				rank[2] += outward(hop).multiplying()
			}
		}
		ranks[r] = rank
	}
	slices.SortStableFunc(routes, func(a, b *route) int { return cmp.Or(slices.Compare(ranks[a], ranks[b]), cmp.Compare(a.name, b.name)) })
	return routes
}

// countSome counts a route's start rows, as far as it takes to choose between routes.
func (a *asker) countSome(r *route) (count int) {
	const enough = 1000
	q := &rule.Query{Generated: true, Body: plan.RowsOf(r.source, r.start...).Body, Limit: plan.Whole(enough)}
	a.Stream(q, func(kept.Row) error { count++; return nil })
	return count
}
