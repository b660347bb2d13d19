package plan

import (
	"maps"
	"slices"
	"strconv"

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
	if len(rest) > 0 {
		if pass, shared := j.pass(readers[rest[0]]); shared {
			for _, e := range edges {
				if !readers[e].isLookUp() {
					readers[e] = pass
				}
			}
			rest = nil
		}
	}
	for len(rest) > 0 {
		largest := readers[rest[0]].detached()
		covered := func(e *edge) bool { return largest.kept.Covers(readers[e].kept) }
		group := slices.DeleteFunc(slices.Clone(rest), func(e *edge) bool { return !covered(e) })
		rest = slices.DeleteFunc(rest, covered)
		if e := group[0]; len(group) > 1 || j.First > 0 {
			largest = largest.store(largest.kept)
		} else {
			largest.large = e.inner == nil && largest.findsOnce(e.source) && (j.Many == 0 || largest.hasOver(j.Many))
		}
		if j.First > 0 {
			largest.stored.Query.Limit = atLeastOne(j.First)
		}
		for _, e := range group {
			readers[e] = largest
		}
	}
	for e, r := range readers {
		if r.stored == nil {
			readers[e] = r.detached()
		}
	}
	return readers
}

// detached spares a join that reads nothing of the selection's tuples being done once for each.
func (r reader) detached() reader {
	sel := r.sel
	if sel.Rel == nil || !sel.Certain || sel.Stored != nil || varies(slices.Collect(maps.Values(sel.Params))...) {
		return r
	}
	if slices.ContainsFunc(rule.Reads(r.body(r.kept).Where...), func(c *rule.Column) bool { return c.Source == sel.Rel }) {
		return r
	}
	alone := *r.join
	alone.sel = sel.detached()
	r.join = &alone
	return r
}

// scans reports whether a join reads a table with over so many rows, and starts from no key.
func (r reader) scans(rows float64) bool {
	found := false
	for _, source := range r.block.body.Sources() {
		if table := source.Table; table != nil && r.kept.Atoms[r.graph.AtomOf(source).Index] {
			if r.sel.Rel == nil && (r.byKeyPrefix(source) || r.byIndexedKey(source)) {
				return false
			}
			found = found || table.Rows > rows
		}
	}
	return found
}

// hasOver reports whether a join is expected to have over so many rows. Asking takes a round trip, which one from a key does not repay.
func (r reader) hasOver(rows float64) bool {
	return r.scans(max(rows, 10*r.Many)) && r.Estimate(r.sel.query(r.body(r.kept))) > rows
}

// hasShownCount reports whether the selected row's own count(*) is the number of an edge's rows, and is large.
func (r reader) hasShownCount(e *edge) bool {
	if r.block.derivations == nil || e.inner != nil || !r.Share || float64(*r.block.derivations) <= r.Many {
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
	if r.stored != nil || !shown && !r.large {
		return false
	}
	into.Quick = r.sel.query(r.body(r.kept))
	into.Quick.Out = RowsOf(e.source).Out
	if shown {
		into.Count = rule.Typed(new(strconv.FormatInt(*r.block.derivations, 10)), "bigint")
	} else {
		into.Count = scalar(r.sel.query(r.body(r.kept)), rule.Call("count(*)").As(rule.Aggregate))
	}
	return true
}

// bounds returns the least and the most rows that the selected row's own count(*) allows a table, or -1 for no most.
func (r reader) bounds(e *edge) (least, most int64) {
	if r.block.derivations == nil || e.source.Table == nil {
		return 0, -1
	}
	most = *r.block.derivations
	if (reader{join: r.join, kept: r.graph.KeepAll()}).findsOnce(e.source) {
		return most, most
	}
	return 0, most
}

func scalar(q *rule.Query, value *rule.Expr) *rule.Expr {
	q.Add("", value)
	return rule.Nested(rule.Scalar, q)
}
