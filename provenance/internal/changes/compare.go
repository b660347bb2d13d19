package changes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
)

// side is the rows of a store that only accepts. Only may be nil.
type side struct {
	kept.Rows
	only func(kept.Row) bool
}

// each visits the side's rows with their numbers in the store.
func (s side) each(ctx context.Context, visit func(int64, kept.Row)) {
	number := int64(-1)
	fault.Check(s.Scan(kept.All(s.Rows), func(row kept.Row) error {
		if number++; s.only == nil || s.only(row) {
			visit(number, row)
		}
		if number%4096 == 0 {
			return ctx.Err()
		}
		return nil
	}))
}

// entry stands for a row while it is compared.
type entry struct {
	key    digest
	value  uint64
	number int64
}

// pair holds the numbers of a change's rows in their stores.
type pair struct{ before, after int64 }

// none is the number of the row that a removal or an addition lacks. It sorts last.
const none = math.MaxInt64

// difference is the outcome of a comparison.
type difference struct {
	changed, removed, added int64
	// first holds the first changes, in order once trimmed.
	first []pair
	limit int64
	// repeatedKey is true if a key did not pair its rows because it has several.
	repeatedKey bool
}

func (d *difference) count() int64 { return d.changed + d.removed + d.added }

// compare finds the difference of two bags, and keeps up to limit changes.
func (p *pairing) compare(ctx context.Context, before, after side, limit int64) *difference {
	d := &difference{limit: limit}
	passes := uint64((before.Len()+after.Len())/p.rowsPerPass + 1)
	var old, fresh []entry
	for pass := range passes {
		old, fresh = p.entries(ctx, before, pass, passes, old[:0]), p.entries(ctx, after, pass, passes, fresh[:0])
		for a, b := old, fresh; len(a)+len(b) > 0; {
			var key digest
			if len(b) == 0 || len(a) > 0 && compareKeys(a[0], b[0]) < 0 {
				key = a[0].key
			} else {
				key = b[0].key
			}
			i, j := runOf(a, key), runOf(b, key)
			d.settle(a[:i], b[:j], p.key != nil)
			a, b = a[i:], b[j:]
		}
	}
	d.trim()
	return d
}

func (p *pairing) entries(ctx context.Context, s side, pass, passes uint64, entries []entry) []entry {
	if s.only == nil {
		share := s.Len() / int64(passes)
		entries = slices.Grow(entries, int(share+share/32))
	}
	s.each(ctx, func(number int64, row kept.Row) {
		e := entry{key: p.digest(row, p.key), number: number}
		if e.key[1]%passes != pass {
			return
		}
		if p.key != nil {
			e.value = p.digest(row, nil)[0]
		}
		entries = append(entries, e)
	})
	slices.SortFunc(entries, func(a, b entry) int {
		if a.key != b.key {
			return compareKeys(a, b)
		}
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.number, b.number))
	})
	return entries
}

func compareKeys(a, b entry) int {
	if a.key[0] != b.key[0] {
		return cmp.Compare(a.key[0], b.key[0])
	}
	return cmp.Compare(a.key[1], b.key[1])
}

func runOf(entries []entry, key digest) (length int) {
	for length < len(entries) && entries[length].key == key {
		length++
	}
	return length
}

// settle takes the rows of one key. Equal rows cancel, and if one is left on each side, it has changed.
func (d *difference) settle(before, after []entry, keyed bool) {
	gone, come := before[:0], after[:0]
	for len(before)+len(after) > 0 {
		switch {
		case len(after) == 0 || len(before) > 0 && before[0].value < after[0].value:
			gone, before = append(gone, before[0]), before[1:]
		case len(before) == 0 || after[0].value < before[0].value:
			come, after = append(come, after[0]), after[1:]
		default:
			before, after = before[1:], after[1:]
		}
	}
	if len(gone) == 1 && len(come) == 1 {
		d.changed++
		d.keep(pair{gone[0].number, come[0].number})
		return
	}
	d.repeatedKey = d.repeatedKey || keyed && len(gone) > 0 && len(come) > 0
	d.removed, d.added = d.removed+int64(len(gone)), d.added+int64(len(come))
	for _, e := range gone {
		d.keep(pair{e.number, none})
	}
	for _, e := range come {
		d.keep(pair{none, e.number})
	}
}

func (d *difference) keep(change pair) {
	if d.first = append(d.first, change); d.limit >= 0 && int64(len(d.first))/2 > d.limit+512 {
		d.trim()
	}
}

func (d *difference) trim() {
	slices.SortFunc(d.first, func(a, b pair) int { return cmp.Or(cmp.Compare(a.before, b.before), cmp.Compare(a.after, b.after)) })
	if d.limit >= 0 && int64(len(d.first)) > d.limit {
		d.first = d.first[:d.limit]
	}
}

// changes reads the rows of the kept changes.
func (p *pairing) changes(ctx context.Context, d *difference, before, after kept.Rows) []Change {
	old := fetch(ctx, before, d.first, func(change pair) int64 { return change.before })
	fresh := fetch(ctx, after, d.first, func(change pair) int64 { return change.after })
	changes := make([]Change, len(d.first))
	for i, numbers := range d.first {
		change := Change{Row: numbers.before, Before: old[numbers.before], After: fresh[numbers.after]}
		if change.Before == nil {
			change.Row = -1
		} else if change.After != nil {
			change.Cells = p.cells(change.Before, change.After)
			for column, ignored := range p.ignored {
				if ignored {
					change.After[column] = change.Before[column]
				}
			}
		}
		changes[i] = change
	}
	return changes
}

func fetch(ctx context.Context, rows kept.Rows, pairs []pair, numberOf func(pair) int64) map[int64]kept.Row {
	found, span := map[int64]kept.Row{}, kept.Range{From: none}
	for _, change := range pairs {
		if number := numberOf(change); number != none {
			found[number], span = nil, kept.Range{From: min(span.From, number), To: max(span.To, number+1)}
		}
	}
	if number := span.From; len(found) > 0 {
		fault.Check(rows.Scan(span, func(row kept.Row) error {
			if _, wanted := found[number]; wanted {
				found[number] = append(kept.Row{}, row...)
			}
			number++
			return ctx.Err()
		}))
	}
	return found
}

// answer compares the sides. The rows of the first store that its side leaves out count as unchanged.
func (p *pairing) answer(ctx context.Context, before, after side, limit int64) *Changes {
	d := p.compare(ctx, before, after, limit)
	answer := &Changes{Key: p.names(p.key), Changes: p.changes(ctx, d, before.Rows, after.Rows),
		Changed: d.changed, Removed: d.removed, Added: d.added, Unchanged: before.Len() - d.changed - d.removed, Notes: p.notes.Texts()}
	if p.tiedLimit && d.removed > 0 && d.added > 0 {
		p.doubts.Add(inquiry.General, aboutTies)
	}
	if d.count() > 0 {
		answer.Notes = append(answer.Notes, p.doubts.Texts()...)
	}
	if d.repeatedKey {
		answer.Notes = append(answer.Notes, "Several rows that differ have the same key, so those are shown as removed and added. Name more columns in key=.")
	} else if p.key == nil && d.removed > 0 && d.added > 0 {
		answer.Notes = append(answer.Notes, "The result has no key, so a changed row is shown as one removed and one added. Pair rows with key=COLUMN.")
	}
	return answer
}

// cut lists no more than limit changes.
func (c *Changes) cut(limit int64) {
	if limit >= 0 && int64(len(c.Changes)) > limit {
		c.Changes = c.Changes[:limit]
	}
}

// atLeast raises a limit, for the changes that are needed though they are not listed.
func atLeast(limit, least int64) int64 {
	if limit < 0 {
		return limit
	}
	return max(limit, least)
}
