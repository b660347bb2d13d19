package oracle

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// joinTree is a FROM list as it is seen from one of its sources.
type joinTree struct {
	// parts begins with that source. Once ordered, each comes after those that it hangs on.
	parts   []*joinPart
	filters []*Expr
}

// joinPart is a source, a FULL JOIN, or the optional side of an outer join.
type joinPart struct {
	source   *Source
	optional bool
	on       []*Expr
	parents  []*joinPart
}

func newJoinTree(q *Query, entry *Source) *joinTree {
	t := &joinTree{parts: []*joinPart{{source: entry}}, filters: conjuncts(q.Where)}
	for _, s := range q.From {
		t.flatten(s, entry)
	}
	t.requireTree()
	for done := 1; done < len(t.parts); done++ {
		t.reachOne(done)
	}
	return t
}

func (t *joinTree) flatten(s, entry *Source) {
	holdsEntry := func(s *Source) bool { return slices.Contains(leaves(s), entry) }
	if s.Kind != Join || s.Join == "FULL" && !holdsEntry(s) {
		if s != entry {
			t.parts = append(t.parts, &joinPart{source: s})
		}
		return
	}
	require(s.Using == "", "a join has USING")
	kept, other := s.Left, s.Right
	if s.Join == "RIGHT" || s.Join == "FULL" && holdsEntry(other) {
		kept, other = other, kept
	}
	if t.flatten(kept, entry); s.Join == "INNER" || s.Join == "CROSS" || holdsEntry(other) {
		t.flatten(other, entry)
		t.filters = append(t.filters, conjuncts(s.On)...)
	} else {
		t.parts = append(t.parts, &joinPart{source: other, optional: true, on: conjuncts(s.On)})
	}
}

// reading lists the parts whose columns stand in some expressions, or in a source.
func (t *joinTree) reading(s *Source, exprs ...*Expr) (parts []*joinPart) {
	q := &Query{Items: exprs}
	if s != nil {
		q.From = []*Source{s}
	}
	Visitor{Expr: func(place **Expr) bool {
		require((*place).Op != ColumnRef || (*place).Table != "", "a column of USING is read")
		for _, part := range t.parts {
			named := slices.ContainsFunc(leaves(part.source), func(leaf *Source) bool { return leaf.Alias == (*place).Table })
			if (*place).Op == ColumnRef && named && part.source != s && !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
		return true
	}}.Walk(&q)
	return parts
}

// isLink reports whether a condition may be part of a join.
func (t *joinTree) isLink(x *Expr) bool {
	plain := true
	Visitor{Query: func(place **Query) bool { plain = plain && slices.Contains((*place).Items, x); return plain }}.Walk(new(&Query{Items: []*Expr{x}}))
	return plain && len(t.reading(nil, x)) > 1
}

// requireTree gives up on a cycle, where it is a matter of choice which join fails.
func (t *joinTree) requireTree() {
	group, seen := map[*joinPart]*joinPart{}, map[[2]*joinPart]bool{}
	root := func(p *joinPart) *joinPart {
		for group[p] != nil {
			p = group[p]
		}
		return p
	}
	connect := func(a, b *joinPart) {
		if !seen[[2]*joinPart{a, b}] {
			require(root(a) != root(b), "the joins have a cycle")
			group[root(a)], seen[[2]*joinPart{a, b}], seen[[2]*joinPart{b, a}] = root(b), true, true
		}
	}
	for _, part := range t.parts {
		part.parents = t.reading(part.source, part.on...)
		for _, parent := range part.parents {
			connect(part, parent)
		}
	}
	for _, x := range t.filters {
		if ends := t.reading(nil, x); t.isLink(x) {
			require(len(ends) == 2 && x.Name != "or", "a condition links three tables, or may hold a join in each arm")
			connect(ends[0], ends[1])
		}
	}
}

// reachOne moves to a position a part that the earlier ones lead to, or else the one with the first name.
func (t *joinTree) reachOne(done int) {
	reached, rest := t.parts[:done], t.parts[done:]
	firstName := func(p *joinPart) string {
		return slices.Min(mapped(leaves(p.source), func(s *Source) string { return s.Alias }))
	}
	slices.SortFunc(rest, func(a, b *joinPart) int { return strings.Compare(firstName(a), firstName(b)) })
	links := func(p *joinPart) []*Expr {
		return slices.DeleteFunc(slices.Clone(t.filters), func(x *Expr) bool {
			ends := t.reading(nil, x)
			return !t.isLink(x) || !slices.Contains(ends, p) || !slices.Contains(reached, ends[0]) && !slices.Contains(reached, ends[1])
		})
	}
	ready := func(p *joinPart) bool {
		return !slices.ContainsFunc(p.parents, func(parent *joinPart) bool { return !slices.Contains(reached, parent) })
	}
	next := slices.IndexFunc(rest, func(p *joinPart) bool { return ready(p) && (p.optional || p.parents != nil || len(links(p)) > 0) })
	if next < 0 {
		require(!slices.ContainsFunc(rest, func(p *joinPart) bool { return len(links(p)) > 0 }), "the only way on is through a part that is not ready")
		next = slices.IndexFunc(rest, ready)
	}
	rest[0], rest[next] = rest[next], rest[0]
	part := rest[0]
	if part.optional {
		return
	}
	part.on = links(part)
	separates := func(x *Expr) bool {
		return x.Op == Call && x.Name == "=" && len(t.reading(nil, x.Args[0])) == 1 && len(t.reading(nil, x.Args[1])) == 1
	}
	if slices.ContainsFunc(part.on, separates) {
		part.on = slices.DeleteFunc(part.on, func(x *Expr) bool { return !separates(x) })
	}
	part.parents = t.reading(part.source, part.on...)
	t.filters = slices.DeleteFunc(t.filters, func(x *Expr) bool { return slices.Contains(part.on, x) })
}

// misses lists what each combination of a row of the entry fails.
func (t *joinTree) misses(e *evaluator, entry tuple, sc *scope) (all [][]failing) {
	var extend func(at int, so tuple, unreached []*joinPart, failed []failing)
	extend = func(at int, so tuple, unreached []*joinPart, failed []failing) {
		e.step()
		isUnreached := func(p *joinPart) bool { return slices.Contains(unreached, p) }
		if at == len(t.parts) {
			judged := slices.DeleteFunc(slices.Clone(t.filters), func(x *Expr) bool { return slices.ContainsFunc(t.reading(nil, x), isUnreached) })
			all = append(all, slices.Concat(failed, e.failed(judged, "filter", sc.with(so))))
			return
		}
		part, matched := t.parts[at], false
		if slices.ContainsFunc(part.parents, isUnreached) {
			extend(at+1, so, append(slices.Clip(unreached), part), failed)
			return
		}
		for _, partner := range e.source(part.source, sc.with(so)) {
			if pair := (tuple{bindings: slices.Concat(so.bindings, partner.bindings)}); e.failed(part.on, "", sc.with(pair)) == nil {
				matched = true
				extend(at+1, pair, unreached, failed)
			}
		}
		if !matched && part.optional {
			extend(at+1, tuple{bindings: slices.Concat(so.bindings, e.padding(part.source))}, unreached, failed)
		} else if !matched {
			extend(at+1, so, append(slices.Clip(unreached), part), append(slices.Clip(failed), failing{"join", part.source}))
		}
	}
	extend(1, entry, nil, nil)
	return all
}

// Reorder shuffles the tables and conditions of a query, and of its CTEs and subqueries in FROM, without changing its meaning.
func Reorder(q *Query, random *rand.Rand) {
	shuffled := func(x *Expr) (all *Expr) {
		parts := conjuncts(x)
		for _, i := range random.Perm(len(parts)) {
			if all == nil {
				all = parts[i]
			} else {
				all = &Expr{Op: Call, Type: Bool, Name: "and", Args: []*Expr{all, parts[i]}}
			}
		}
		return all
	}
	free := func(sources ...*Source) bool {
		return !slices.ContainsFunc(leaves(sources...), func(s *Source) bool { return s.Lateral || s.Kind == Function })
	}
	Visitor{
		Expr: func(**Expr) bool { return false },
		Query: func(place **Query) bool {
			q := *place
			if q.Star, q.Where, q.Having = false, shuffled(q.Where), shuffled(q.Having); free(q.From...) {
				slices.Reverse(q.From)
			}
			return true
		},
		Source: func(place **Source) bool {
			if s := *place; s.Kind == Join && s.Using == "" && free(s) {
				s.On, s.Left, s.Right = shuffled(s.On), s.Right, s.Left
				if mirrored := map[string]string{"LEFT": "RIGHT", "RIGHT": "LEFT"}[s.Join]; mirrored != "" {
					s.Join = mirrored
				}
			}
			return true
		},
	}.Walk(&q)
}
