package rk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomChooser makes a tree of foreign keys, in which a table's row fixes those of its ancestors.
// A question walks up from its table to the root or to a stored key.
func randomChooser(random *rand.Rand, tables int) (c *Chooser, weighed *int) {
	c, weighed = &Chooser{Rows: 100, MaxRows: 1e7, Lookups: []int{0, 10, 100}[random.IntN(3)]}, new(int)
	for i := range tables {
		candidate := &Candidate{Rows: c.Rows, Lazy: math.Pow(10, 1+4*random.Float64()), Weight: 1}
		if parent := random.IntN(i+1) - 1; parent >= 0 {
			candidate.Fixes = append([]int{parent}, c.Candidates[parent].Fixes...)
			candidate.Rows = c.Candidates[parent].Rows
		}
		candidate.Rows *= []float64{1, 1, 2, 7, 50}[random.IntN(5)]
		candidate.Build = candidate.Lazy + candidate.Rows/10
		c.Candidates = append(c.Candidates, candidate)
	}
	c.JoinsWith = func(keys []int) (joins []int) {
		*weighed++
		for i, candidate := range c.Candidates {
			path := append([]int{i}, candidate.Fixes...)
			if stored := slices.IndexFunc(path, func(table int) bool { return slices.Contains(keys, table) }); stored >= 0 {
				joins = append(joins, stored+1)
			} else {
				joins = append(joins, len(path)+1)
			}
		}
		return joins
	}
	c.Joins = c.Weigh(nil).Joins
	return c, weighed
}

func TestPrunedSearchIsCloseToExhaustive(t *testing.T) {
	const trials = 150
	random, best, worst := rand.New(rand.NewPCG(1, 2)), 0, 1.0
	for range trials {
		c, _ := randomChooser(random, 9)
		share := c.Pruned()[0].Score / c.Exhaustive()[0].Score
		if worst = min(worst, share); share > 0.99 {
			best++
		}
	}
	t.Logf("within 1%% of the best score in %d of %d trials, and at worst %.0f%% of it", best, trials, 100*worst)
	if best < trials*9/10 || worst < 0.85 {
		t.Fail()
	}
}

func TestSearchGrowsLinearly(t *testing.T) {
	c, weighed := randomChooser(rand.New(rand.NewPCG(3, 4)), 40)
	options := c.Search()
	if *weighed > 2*40 || options[0].Rows > c.MaxRows {
		t.Errorf("%d sets were weighed, and the best has %g rows", *weighed, options[0].Rows)
	}
}
