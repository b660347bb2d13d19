package why

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// queueRepeats counts the entries, and if some come more than once, finds out why.
func (e *entries) queueRepeats(batch *inquiry.Batch) {
	counts := &rule.Query{Generated: true}
	if e.several {
		counts.Add("inputs", scalar(selectFrom(e.source), countOf(nil)))
	} else {
		counts.Add("inputs", e.total("inputs", countOf(all(e.taken, e.present))))
	}
	unmatched := integer(0)
	if e.present != nil && e.taken != nil {
		unmatched = e.total("unmatched", countOf(all(e.passes, rule.Negate(e.present), rule.Negate(e.taken))))
	}
	counts.Add("unmatched", unmatched)
	counts.Add("not_taken", rule.Operator(e.total("rows", countOf(e.passes)), " - ", e.total("rows", countOf(e.taken))))
	batch.Queue(counts, func(row kept.Row) error {
		if e.EntryCount = whole(row[0]); whole(row[1]) == whole(row[2]) && len(e.read.leaves) == 1 && e.call.arguments[0].Op == rule.Ref {
			e.unmatched = e.names.list(e.read.leaves)
		}
		return nil
	})
	if !e.several || !e.call.canRepeat() {
		return
	}
	repeated := func() *rule.Query { return selectFrom(e.source, rule.Operator(e.times, " > 1")) }
	q := &rule.Query{Generated: true, Body: rule.Body{Where: []*rule.Expr{rule.Nested(rule.Exists, repeated())}}}
	q.Add("repeated", scalar(repeated(), countOf(nil)))
	q.Add("value_once", e.once())
	through := e.through(q)
	batch.Queue(q, func(row kept.Row) error {
		e.Repeats = &Repeats{Count: whole(row[0]), ValueOnce: row[1], Through: []string{}}
		for _, leaf := range through(row) {
			if path, name := e.names.of(leaf); !slices.Contains(e.Repeats.Through, path) {
				e.Repeats.Through, e.Repeats.through = append(e.Repeats.Through, path), append(e.Repeats.through, name)
			}
		}
		for _, leaf := range e.read.leaves {
			_, name := e.names.of(leaf)
			e.Repeats.repeated = append(e.Repeats.repeated, name)
		}
		return nil
	})
}

// once is the aggregate with each entry taken once. A row with no stored row to name is nobody's repeat.
func (e *entries) once() *rule.Expr {
	each := selectFrom(e.source)
	each.Add("input", e.input)
	if e.present != nil {
		unnamed := selectFrom(e.rows, e.taken, rule.Negate(e.present))
		unnamed.Add("input", e.source.Query.Out[e.input.Column.Index].Expr)
		each = unionAll(each, unnamed)
	}
	inputs := rule.Hide("once", each)
	return scalar(selectFrom(inputs), e.call.over(func(*rule.Expr) *rule.Expr { return inputs.Columns[0].Ref() }))
}

// through adds the counts that tell which leaves multiply the entries, where the keys leave a choice.
// A leaf does if the entries have more different rows with it than without. One fixes another if that adds no more.
func (e *entries) through(q *rule.Query) func(kept.Row) []*rule.Source {
	const mostPaired = 6
	leaves := e.multipliers
	if len(leaves) < 2 {
		return func(kept.Row) []*rule.Source { return leaves }
	}
	count := func(with ...*rule.Source) int {
		ids := e.ids(e.read.leaves)
		for _, leaf := range with {
			ids = append(ids, e.ids(e.rowOf(leaf))...)
		}
		return q.Add("different", distinctCount(selectFrom(e.rows, e.taken, e.present), ids))
	}
	none, counts := count(), map[[2]*rule.Source]int{}
	for i, a := range leaves {
		counts[[2]*rule.Source{a, a}] = count(a)
		for _, b := range leaves[:i] {
			if len(leaves) <= mostPaired {
				counts[[2]*rule.Source{a, b}] = count(a, b)
				counts[[2]*rule.Source{b, a}] = counts[[2]*rule.Source{a, b}]
			}
		}
	}
	return func(row kept.Row) []*rule.Source {
		alone := func(leaf *rule.Source) int64 { return whole(row[counts[[2]*rule.Source{leaf, leaf}]]) }
		left := slices.DeleteFunc(slices.Clone(leaves), func(leaf *rule.Source) bool { return alone(leaf) == whole(row[none]) })
		// Of two that fix each other, the one that is joined to what is read stays.
		for _, a := range slices.SortedStableFunc(slices.Values(slices.Clone(left)), func(a, b *rule.Source) int { return e.nearness(b) - e.nearness(a) }) {
			if slices.Contains(left, a) {
				left = slices.DeleteFunc(left, func(b *rule.Source) bool {
					both, counted := counts[[2]*rule.Source{a, b}]
					return a != b && counted && whole(row[both]) == alone(a)
				})
			}
		}
		return left
	}
}

// nearness is 1 if the rows that are read fix some column of a leaf, and otherwise 0.
func (e *entries) nearness(leaf *rule.Source) int {
	with, without := e.fix(given{rows: e.read.leaves}), e.fix(given{})
	if slices.ContainsFunc(leaf.Columns, func(c *rule.Column) bool { return with.columns[c] && !without.columns[c] }) {
		return 1
	}
	return 0
}
