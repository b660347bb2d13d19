package rk

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Keys is what a materialization knows of one table, for some rows of the frame.
type Keys struct {
	Count int64
	// First holds the identities of the first rows. Digests, or Rows, go with them if they were stored.
	First   []kept.Row
	Digests []string
	Rows    []kept.Row
	// Whole means that the rows themselves were stored, and Digested that their digests were.
	Whole, Digested bool
}

// mostKeys bounds the keys that one question holds in memory.
const mostKeys = 1_000_000

// Keys looks up a table for some rows, and reads at least one key and at most limit, or all if that is negative.
// It returns nil if the table is not kept, or if that takes too many keys.
func (s *Stored) Keys(o *plan.Occurrence, rows []kept.Range, limit int64) *Keys {
	list := s.lists.byTable[o.Name()]
	if list == nil || o.IsView() || !slices.Equal(list.shape, shapeOf(o.Source)) {
		return nil
	}
	tags := s.tags(list, rows)
	var runs []run
	var total int64
	for _, tag := range tags {
		for _, r := range list.runsOf(tag) {
			runs, total = append(runs, r), total+r.count
		}
	}
	wanted := total
	if limit >= 0 {
		wanted = min(total, max(limit, 1))
	}
	// Rows of the frame may share sources, so those of several must all be read to be counted.
	several := len(tags) > 1
	if wanted > mostKeys || several && total > mostKeys {
		return nil
	}
	keys, seen := &Keys{Count: total, Whole: list.form == withRow, Digested: list.form == withDigest}, map[string]bool{}
	for _, r := range runs {
		for entry := range s.lists.entries(r) {
			full := int64(len(keys.First)) >= wanted
			if full && !several {
				return keys
			}
			if seen[entry] {
				keys.Count--
			} else if seen[entry] = true; !full {
				keys.add(sqltext.Fields(entry), o.Source)
			}
		}
	}
	return keys
}

func (k *Keys) add(entry kept.Row, source *rule.Source) {
	width := len(source.Identity())
	if k.First = append(k.First, entry[:width]); k.Digested {
		k.Digests = append(k.Digests, *entry[width])
	} else if k.Whole {
		k.Rows = append(k.Rows, sqltext.Fields(*entry[width])[:len(source.Readable())])
	}
}

// tags lists the tags of some rows of the frame. Equal rows have the first one's number.
func (s *Stored) tags(list *list, rows []kept.Range) (tags []int64) {
	if list.shared {
		return []int64{0}
	}
	for _, span := range rows {
		for number := span.From; number < span.To; number++ {
			first, repeats := s.first[number]
			if !repeats {
				first = number
			}
			tags = append(tags, first)
		}
	}
	slices.Sort(tags)
	return slices.Compact(tags)
}

// Fetch returns a query for the first rows, by their keys.
func (k *Keys) Fetch(source *rule.Source, work *server.Work) *rule.Query {
	const mostInText = 1000
	identity := source.Identity()
	first := &plan.Picked{Rows: k.First}
	for _, c := range identity {
		first.Names, first.Types = append(first.Names, c.Name), append(first.Types, c.Type())
	}
	if len(k.First) == 1 || len(identity) == 1 && len(k.First) <= mostInText && !identity[0].Type().Array {
		return plan.RowsOf(source, first.Holds(identity)...)
	}
	listed := &rule.Query{Generated: true}
	for i, c := range identity {
		var array sqltext.ArrayBuilder
		for _, key := range k.First {
			array.Add(key[i])
		}
		var sql string
		if len(k.First) > mostInText {
			sql = work.Parameter(array.Bytes())
		} else {
			sql = sqltext.Literal(string(array.Bytes())) + "::text[]"
		}
		listed.Add(c.Name, rule.CastTo(rule.Call("pg_catalog.unnest("+sql+")"), c.Type().Name))
	}
	q := plan.RowsOf(source, plan.In(identity, listed))
	if source.Table.Remote {
		q.Where = append(q.Where, first.Holds(identity)...) // so that each shard sends only these
	}
	return q
}
