package rk

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// exhaustiveUpTo is the most candidates whose every subset is weighed.
const exhaustiveUpTo = 7

// Search returns the sets that it weighed, best first. Those beyond MaxRows come last.
func (c *Chooser) Search() []KeySet {
	if c.Check > 0 && len(c.Candidates) > 0 { // no smaller set would be used
		sets := slices.CompactFunc([][]int{nil, c.needed(), rule.Indexes(len(c.Candidates))}, slices.Equal)
		var options []KeySet
		for _, keys := range sets {
			options = append(options, c.Weigh(keys))
		}
		return c.ranked(options)
	}
	if len(c.Candidates) <= exhaustiveUpTo {
		return c.Exhaustive()
	}
	return c.Pruned()
}

// Exhaustive weighs every set.
func (c *Chooser) Exhaustive() []KeySet {
	var options []KeySet
	for set := range 1 << len(c.Candidates) {
		keys := slices.DeleteFunc(rule.Indexes(len(c.Candidates)), func(i int) bool { return set>>i&1 == 0 })
		options = append(options, c.Weigh(keys))
	}
	return c.ranked(options)
}

// Pruned climbs from no keys and from the two best of some likely sets, one move at a time.
// A key comes with all that it fixes,
// since those add no rows, and goes alone or with all that fix it, since those would keep its rows.
func (c *Chooser) Pruned() []KeySet {
	const rounds = 3
	weighed, joins := map[string]KeySet{}, c.roughJoins()
	weigh := func(keys []int) KeySet {
		keys = slices.Compact(slices.Sorted(slices.Values(keys)))
		name := fmt.Sprint(keys)
		if _, known := weighed[name]; !known {
			weighed[name] = c.score(keys, joins(keys))
		}
		return weighed[name]
	}
	// A key that adds no row is nearly free, so each start has all of those.
	free := slices.DeleteFunc(rule.Indexes(len(c.Candidates)), func(key int) bool { return c.Candidates[key].Rows > c.Rows })
	starts := []KeySet{weigh(free), weigh(rule.Indexes(len(c.Candidates)))}
	for key, candidate := range c.Candidates {
		keys := slices.Concat(free, candidate.Fixes, []int{key})
		for other := range c.Candidates {
			if c.rows(append(slices.Clip(keys), other)) <= c.rows(keys) {
				keys = append(keys, other)
			}
		}
		starts = append(starts, weigh(keys))
	}
	starts = slices.CompactFunc(c.ranked(starts), func(a, b KeySet) bool { return slices.Equal(a.Keys, b.Keys) })
	for _, best := range append(starts[:min(len(starts), 2)], weigh(nil)) {
		for round, improved := 0, true; round < rounds && improved; round++ {
			improved = false
			for key := range c.Candidates {
				for _, keys := range c.moves(best.Keys, key) {
					if option := weigh(keys); c.compare(option, best) < 0 {
						best, improved = option, true
					}
				}
			}
		}
	}
	const finalists = 20
	options := []KeySet{c.Weigh(nil)}
	for _, option := range c.ranked(slices.Collect(maps.Values(weighed)))[:min(len(weighed), finalists)] {
		if len(option.Keys) > 0 {
			options = append(options, c.Weigh(option.Keys))
		}
	}
	return c.ranked(options)
}

// roughJoins spares running Algorithm 1 for each set: it gives each table the joins that the set's best key alone leaves.
func (c *Chooser) roughJoins() func(keys []int) []int {
	none, alone := c.JoinsWith(nil), make([][]int, len(c.Candidates))
	for key := range c.Candidates {
		alone[key] = c.JoinsWith([]int{key})
	}
	return func(keys []int) []int {
		joins := slices.Clone(none)
		for _, key := range keys {
			for table := range joins {
				joins[table] = min(joins[table], alone[key][table])
			}
		}
		return joins
	}
}

func (c *Chooser) moves(keys []int, key int) [][]int {
	without := func(key int) []int {
		return slices.DeleteFunc(slices.Clone(keys), func(other int) bool { return other == key || slices.Contains(c.Candidates[other].Fixes, key) })
	}
	if slices.Contains(keys, key) {
		return [][]int{slices.DeleteFunc(slices.Clone(keys), func(other int) bool { return other == key }), without(key)}
	}
	added := append([]int{key}, c.Candidates[key].Fixes...)
	moves := [][]int{slices.Concat(keys, added)}
	// It may also take the place of a key that brings rows, since fan-outs multiply.
	const mostSwaps = 3
	for _, other := range keys {
		sameRows := func(fixed int) bool { return c.Candidates[fixed].Rows >= c.Candidates[other].Rows }
		if len(moves) <= mostSwaps && c.rows(without(other)) < c.rows(keys) && !slices.ContainsFunc(c.Candidates[other].Fixes, sameRows) {
			moves = append(moves, slices.Concat(without(other), added))
		}
	}
	return moves
}

func (c *Chooser) ranked(options []KeySet) []KeySet {
	slices.SortFunc(options, c.compare)
	return options
}

func (c *Chooser) compare(a, b KeySet) int {
	score := func(option KeySet) float64 {
		if option.Rows > c.MaxRows && len(option.Keys) > 0 {
			return -option.Rows
		}
		return option.Score
	}
	return cmp.Or(cmp.Compare(score(b), score(a)), len(a.Keys)-len(b.Keys), slices.Compare(a.Keys, b.Keys))
}
