package whynot

import (
	"cmp"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// joining is the order in which a rule's tables are reached from one of them.
// It follows from the conditions, the keys and the names, and so never from how the query is written.
type joining struct {
	// body is the rule's, with the outer joins that would pad the entry made inner.
	body  rule.Body
	entry *rule.Source
	joins []*join
	// filters holds the conditions that are part of no join.
	filters []*rule.Expr
	// joinOf finds the join that reaches a source. It is nil for the entry, and has no entry for those still to be reached.
	joinOf map[*rule.Source]*join
}

// join reaches one item of a FROM list.
type join struct {
	item *rule.Item
	on   []*rule.Expr
	// pairs holds the two sides of each condition, this item's first, if they are equalities.
	pairs [][2]*rule.Expr
	rank  rank
}

// rank orders the ways to reach a table. The earlier ones multiply rows less.
type rank int

const (
	padding   rank = iota // it is the optional side of an outer join, which cannot fail
	toOne                 // by its key
	fromOne               // by the key of a table that has been reached
	equality              // by other equalities
	otherLink             // by any other condition, or as LATERAL
	unlinked
)

func outward(hop rule.Hop) *joining {
	body := hop.Query.Matched(rule.Place{Source: hop.Source})
	for {
		j := &joining{body: body, entry: hop.Source, filters: factored(body.Where), joinOf: map[*rule.Source]*join{hop.Source: nil}}
		needed := j.reachAll()
		if needed == nil {
			return j
		}
		body = body.Matched(rule.Place{Source: needed})
	}
}

// reachAll orders the joins. It stops early with a padded source if the only way on is an equality with it, which rejects the padding.
func (j *joining) reachAll() *rule.Source {
	left := slices.DeleteFunc(slices.Clone(j.body.Items), func(item *rule.Item) bool { return item.Source == j.entry })
	for len(left) > 0 {
		var options []*join
		for _, item := range left {
			if j.hasReached(item.Free()) {
				options = append(options, j.link(item))
			}
		}
		next := slices.MinFunc(options, func(a, b *join) int {
			return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(firstAlias(a.item), firstAlias(b.item)))
		})
		for _, item := range left {
			if pairs := j.equalities(item); next.rank == unlinked && item.Optional != nil && len(pairs) > 0 && pairs[0].own.Op == rule.Ref {
				return pairs[0].own.Column.Source
			}
		}
		j.joins, left = append(j.joins, next), slices.DeleteFunc(left, func(item *rule.Item) bool { return item == next.item })
		j.filters = slices.DeleteFunc(j.filters, func(e *rule.Expr) bool { return slices.Contains(next.on, e) })
		for _, source := range next.item.Sources() {
			j.joinOf[source] = next
		}
	}
	return nil
}

func firstAlias(item *rule.Item) string {
	return slices.MinFunc(item.Sources(), func(a, b *rule.Source) int { return cmp.Compare(a.Alias, b.Alias) }).Alias
}

func (j *joining) hasReached(columns []*rule.Column) bool {
	return !slices.ContainsFunc(columns, func(c *rule.Column) bool { _, reached := j.joinOf[c.Source]; return !reached })
}

// split parts the columns that an expression reads into an item's and the others.
func split(e *rule.Expr, item *rule.Item) (own, others []*rule.Column) {
	sources := item.Sources()
	for _, c := range rule.Reads(e) {
		if slices.Contains(sources, c.Source) {
			own = append(own, c)
		} else {
			others = append(others, c)
		}
	}
	return own, others
}

// links lists the conditions between an item and the tables that have been reached, in the order of their text.
func (j *joining) links(item *rule.Item) []*rule.Expr {
	links := slices.DeleteFunc(slices.Clone(j.filters), func(e *rule.Expr) bool {
		own, others := split(e, item)
		return own == nil || others == nil || !j.hasReached(others) || e.Has(rule.Subquery)
	})
	slices.SortStableFunc(links, func(a, b *rule.Expr) int { return cmp.Compare(printer.Show(a), printer.Show(b)) })
	return links
}

// equation is a link that has an item alone on one side.
type equation struct{ condition, own, other *rule.Expr }

func (j *joining) equalities(item *rule.Item) (found []equation) {
	for _, e := range j.links(item) {
		for side := 0; side < 2 && e.Op == rule.Equal; side++ {
			_, strangers := split(e.Args[side], item)
			if own, _ := split(e.Args[1-side], item); strangers == nil && own == nil {
				found = append(found, equation{e, e.Args[side], e.Args[1-side]})
			}
		}
	}
	return found
}

func (j *joining) link(item *rule.Item) *join {
	if item.Optional != nil {
		return &join{item: item, rank: padding}
	}
	next := &join{item: item, rank: equality}
	var own, others []*rule.Column
	for _, e := range j.equalities(item) {
		next.on, next.pairs = append(next.on, e.condition), append(next.pairs, [2]*rule.Expr{e.own, e.other})
		if e.own.Op == rule.Ref && e.other.Op == rule.Ref && e.own.Column.Type().Joinable(e.other.Column.Type()) {
			own, others = append(own, e.own.Column), append(others, e.other.Column)
		}
	}
	switch {
	case item.Source != nil && holdsKey(own):
		next.rank = toOne
	case holdsKey(others):
		next.rank = fromOne
	case next.on == nil:
		if next.on, next.rank = j.links(item), otherLink; len(next.on) == 0 && len(item.Free()) == 0 {
			next.rank = unlinked
		}
	}
	return next
}

// holdsKey reports whether some of the columns are a key of their source.
func holdsKey(columns []*rule.Column) bool {
	return slices.ContainsFunc(columns, func(c *rule.Column) bool {
		return slices.ContainsFunc(deps.SourceKeys(c.Source), func(key []int) bool {
			return !slices.ContainsFunc(c.Source.Pick(key), func(part *rule.Column) bool { return !slices.Contains(columns, part) })
		})
	})
}

// multiplying counts the joins that may give a row several partners.
func (j *joining) multiplying() (count int) {
	for _, next := range j.joins {
		if next.rank != toOne {
			count++
		}
	}
	return count
}

// factored adds to conditions the equalities that every arm of an OR has, since those may be the joins.
func factored(conditions []*rule.Expr) []*rule.Expr {
	all := slices.Clone(conditions)
	for _, condition := range conditions {
		if condition.Op != rule.Or {
			continue
		}
		for _, shared := range condition.Args[0].Conjuncts() {
			reads := rule.Reads(shared)
			lacks := func(arm *rule.Expr) bool {
				return !slices.ContainsFunc(arm.Conjuncts(), func(e *rule.Expr) bool { return printer.Fingerprint(e) == printer.Fingerprint(shared) })
			}
			if shared.Op == rule.Equal && !shared.Has(rule.Subquery) && len(reads) == 2 && reads[0].Source != reads[1].Source && !slices.ContainsFunc(condition.Args, lacks) {
				all = append(all, shared)
			}
		}
	}
	return all
}
