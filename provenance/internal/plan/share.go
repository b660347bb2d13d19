package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// readers gives each edge its minimized join. With Share, an edge reads from another's join if that covers its own.
func (j *join) readers(edges []*edge) map[*edge]reader {
	readers := map[*edge]reader{}
	for _, e := range edges {
		readers[e] = reader{join: j, kept: j.keep(e)}
	}
	if !j.Share {
		return readers
	}
	rest := slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool { return readers[e].isLookUp() || readers[e].hasShownCount(e) })
	slices.SortStableFunc(rest, func(a, b *edge) int { return readers[b].kept.Count() - readers[a].kept.Count() })
	for len(rest) > 0 {
		largest := readers[rest[0]]
		covered := func(e *edge) bool { return largest.kept.Covers(readers[e].kept) }
		group := slices.DeleteFunc(slices.Clone(rest), func(e *edge) bool { return !covered(e) })
		rest = slices.DeleteFunc(rest, covered)
		// Only tables can be read from a join that is summed up.
		summable := !slices.ContainsFunc(group, func(e *edge) bool { return e.inner != nil || e.source.Identity() == nil })
		large := summable && slices.ContainsFunc(group, func(e *edge) bool { return largest.findsOnce(e.source) }) && largest.isLarge()
		if len(group) > 1 {
			largest = j.store(largest.kept)
		}
		for _, e := range group {
			largest.large = large
			readers[e] = largest
		}
	}
	return readers
}

func (r reader) isLarge() bool {
	if r.Many == 0 {
		return true
	}
	// Asking takes a round trip, which a join that starts from a key does not repay.
	hasLargeTable := false
	for _, source := range r.block.body.Sources() {
		if table := source.Table; table != nil && r.kept.Atoms[r.graph.AtomOf(source).Index] {
			if r.byKeyPrefix(source) || r.byIndexedKey(source) {
				return false
			}
			hasLargeTable = hasLargeTable || table.Rows > 10*r.Many
		}
	}
	if !hasLargeTable {
		return false
	}
	return r.Estimate(r.sel.query(r.body(r.kept))) > r.Many
}

// hasShownCount reports whether the selected row's own count(*) is the number of an edge's rows, and is large.
func (r reader) hasShownCount(e *edge) bool {
	if r.block.derivations == nil || e.inner != nil || !r.Share || float64(r.block.derivations.Integer()) <= r.Many {
		return false
	}
	return reader{join: r.join, kept: r.graph.KeepAll()}.findsOnce(e.source)
}

// isLookUp reports whether a reader reads one table, by a key's first column or because it is tiny.
func (r reader) isLookUp() bool {
	if r.kept.Count() != 1 {
		return r.kept.Count() == 0
	}
	source := r.graph.Atoms[slices.Index(r.kept.Atoms, true)].Item.Source
	if source == nil || source.Table == nil {
		return false
	}
	if r.givenKey(source) != nil {
		return true
	}
	return r.sel.Rel == nil && (0 <= source.Table.Rows && source.Table.Rows < r.Many/10 || r.byKeyPrefix(source)) &&
		!slices.ContainsFunc(r.keptPredicates(), func(p *deps.Predicate) bool { return p.Expr.Has(rule.Subquery) })
}

// byKeyPrefix reports whether the selection gives the first column of one of a table's keys.
func (r reader) byKeyPrefix(source *rule.Source) bool {
	return slices.ContainsFunc(source.Table.Keys, func(key []int) bool {
		_, known := r.valueOf(source.Columns[key[0]])
		return known
	})
}

// byIndexedKey reports whether an indexed column of a table equals the given key of another table with many rows.
func (r reader) byIndexedKey(source *rule.Source) bool {
	return slices.ContainsFunc(source.Table.Indexed, func(i int) bool {
		variable := r.graph.Lookup(source.Columns[i])
		return len(r.given[variable]) > 0 && slices.ContainsFunc(variable.Members, func(c *rule.Column) bool {
			return slices.Equal(c.Source.Key(), []*rule.Column{c}) && c.Source.Table.Rows*r.Many > source.Table.Rows
		})
	})
}

func (r reader) keptPredicates() []*deps.Predicate {
	var predicates []*deps.Predicate
	for i, predicate := range r.graph.Predicates {
		if r.kept.Predicates[i] {
			predicates = append(predicates, predicate)
		}
	}
	return predicates
}

// count sets up the quick way to page a table that has one row for each row of a large join.
func (r reader) count(e *edge, into *Retrieval) bool {
	shown := r.hasShownCount(e)
	if !shown && (!r.large || !r.findsOnce(e.source)) {
		return false
	}
	into.Quick = r.sel.query(r.body(r.kept))
	into.Quick.Out = RowsOf(e.source).Out
	switch rows := rule.Call("count(*)").As(rule.Aggregate); {
	case shown:
		into.Count = rule.CastTo(r.block.derivations, "bigint")
	case r.stored == nil:
		into.Count = scalar(r.sel.query(r.body(r.kept)), rows)
	default:
		// The shared join need not list this table's rows, only how many go with each row of the others.
		r.stored.Query.Kind = rule.Group
		total := rule.Call("sum(", column(r.stored, "times", rows), ")::bigint")
		into.Count = scalar(&rule.Query{Generated: true, Body: rule.From(r.stored)}, total)
	}
	return true
}

func scalar(q *rule.Query, value *rule.Expr) *rule.Expr {
	q.Add("", value)
	return rule.Nested(rule.Scalar, q)
}
