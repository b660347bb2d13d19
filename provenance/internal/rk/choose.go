package rk

import (
	"math"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Candidate is a table whose key RK could gain.
type Candidate struct {
	*plan.Occurrence
	// Rows is the estimated size of RK with this key alone, and Build the cost of computing it.
	Rows, Build float64
	// Lazy is the cost of one question about the table without RK, and Weight the share of questions that ask it.
	Lazy, Weight float64
	// Fixes lists the candidates whose rows this one's row fixes, so that their keys add no rows beside it.
	Fixes []int
	// Apart means that its keys are listed by themselves, so that their rows add to the others' and do not multiply them.
	Apart bool
}

// KeySet is a set of candidates, weighed.
type KeySet struct {
	Keys                       []int
	Rows, Cost, Benefit, Score float64
	Joins                      int
}

// Chooser weighs sets of keys.
type Chooser struct {
	Candidates []*Candidate
	// Free lists the tables whose keys are among the frame's columns already.
	Free []*plan.Occurrence
	// Rows is the size of R.
	Rows float64
	// Joins is the number of joins over all tables' queries without RK. JoinsWith gives each table's for a set of keys.
	Joins     int
	JoinsWith func(keys []int) []int
	// Lookups, if not 0, scores by the planner's costs for so many questions, and not by the paper's model.
	Lookups int
	MaxRows float64
	// Check is the cost of finding a selected row again, which a question on a live server pays unless RK has all its tables.
	Check float64
}

// NewChooser estimates each table's key alone. Sample selects one typical row.
func (r *Result) NewChooser(sample *plan.Selection, apart func(*plan.Occurrence) bool) *Chooser {
	c := &Chooser{Rows: r.Rows}
	plain := r.Tree.JoinsLeft(r.extended(nil), r.Options(plan.Minimized))
	var builds []*rule.Query
	var keyed []*plan.Occurrence
	for _, o := range r.Tree.Tables() {
		joins, contributes := plain[o.Source]
		if c.Joins += joins; contributes && apart(o) {
			for _, listing := range r.listings(r.Selection(true), []*plan.Occurrence{o}, false).listings {
				keyed, builds = append(keyed, o), append(builds, listing.Rows)
			}
			continue
		}
		if !contributes || o.Source.Key() == nil {
			continue
		}
		if design := r.Design([]*plan.Occurrence{o}, false); len(design.Added) == 0 {
			c.Free = append(c.Free, o)
		} else {
			keyed, builds = append(keyed, o), append(builds, design.Query)
		}
	}
	lazy, _ := r.Tree.Plan(sample, keyed, r.Options(plan.Auto))
	for _, retrieval := range lazy {
		builds = append(builds, retrieval.Query())
	}
	estimates := r.Estimate(builds)
	fixed := r.fixed(nil)
	for i, o := range keyed {
		candidate := &Candidate{Occurrence: o, Rows: max(estimates[i].Rows, r.Rows), Build: estimates[i].Cost, Lazy: estimates[len(keyed)+i].Cost, Weight: 1}
		if candidate.Apart = apart(o); candidate.Apart {
			candidate.Rows = estimates[i].Rows
		} else if fixed[o.Source] {
			candidate.Rows = r.Rows
		}
		if !math.IsInf(candidate.Build, 1) {
			c.Candidates = append(c.Candidates, candidate)
		}
	}
	for i, candidate := range c.Candidates {
		if candidate.Apart {
			continue
		}
		fixed := r.fixed(c.Tables([]int{i}))
		for other := range c.Candidates {
			if other != i && !c.Candidates[other].Apart && fixed[c.Candidates[other].Source] {
				candidate.Fixes = append(candidate.Fixes, other)
			}
		}
	}
	c.JoinsWith = func(keys []int) []int { return r.joinsWith(slices.Concat(c.Free, c.Tables(keys))) }
	return c
}

// extended selects all rows as if RK held the keys of the stored tables.
func (r *Result) extended(stored []*plan.Occurrence) *plan.Selection {
	sel := r.Selection(false)
	sel.Tag, sel.Stored = nil, map[*rule.Column]plan.Value{}
	for _, o := range stored {
		storeKey(sel, o, o.Source.Key()) // never printed, so any columns will do
	}
	return sel
}

// fixed returns the tables that would have at most one row for each row of such an RK.
func (r *Result) fixed(stored []*plan.Occurrence) map[*rule.Source]bool {
	return r.Tree.Fixed(r.extended(stored), r.Options(plan.Auto))
}

func (r *Result) joinsWith(stored []*plan.Occurrence) []int {
	left := r.Tree.JoinsLeft(r.extended(stored), r.Options(plan.Minimized))
	var joins []int
	for _, o := range r.Tree.Tables() {
		if slices.Contains(stored, o) {
			joins = append(joins, 1)
		} else {
			joins = append(joins, left[o.Source])
		}
	}
	return joins
}

func (c *Chooser) isApart(o *plan.Occurrence) bool {
	return slices.ContainsFunc(c.Candidates, func(candidate *Candidate) bool { return candidate.Occurrence == o && candidate.Apart })
}

// Tables returns the occurrences of a set of candidates.
func (c *Chooser) Tables(keys []int) []*plan.Occurrence {
	var tables []*plan.Occurrence
	for _, key := range keys {
		tables = append(tables, c.Candidates[key].Occurrence)
	}
	return tables
}

// rows multiplies the fan-outs of the keys that no other key of the set fixes. A table that fixes them all bounds the product.
func (c *Chooser) rows(keys []int) float64 {
	keys = slices.Compact(slices.Sorted(slices.Values(keys)))
	rows, largest, apart := c.Rows, c.Rows, 0.0
	keys = slices.DeleteFunc(keys, func(key int) bool {
		if c.Candidates[key].Apart {
			apart += c.Candidates[key].Rows
		}
		return c.Candidates[key].Apart
	})
	for _, key := range keys {
		fixed := slices.ContainsFunc(keys, func(other int) bool {
			mutual := slices.Contains(c.Candidates[key].Fixes, other)
			return slices.Contains(c.Candidates[other].Fixes, key) && (!mutual || other < key)
		})
		if !fixed {
			rows *= c.Candidates[key].Rows / max(c.Rows, 1)
		}
		largest = max(largest, c.Candidates[key].Rows)
	}
	for key, candidate := range c.Candidates {
		if len(keys) > 0 && c.FixesAll(key, keys) {
			rows = min(rows, candidate.Rows)
		}
	}
	return math.Round(max(largest, rows) + apart)
}

// FixesAll reports whether one candidate's row fixes those of the others.
func (c *Chooser) FixesAll(key int, others []int) bool {
	return !slices.ContainsFunc(others, func(other int) bool { return other != key && !slices.Contains(c.Candidates[key].Fixes, other) })
}

// Weigh scores a set of keys.
func (c *Chooser) Weigh(keys []int) KeySet { return c.score(keys, c.JoinsWith(keys)) }

func (c *Chooser) score(keys, joins []int) KeySet {
	option := KeySet{Keys: keys, Rows: c.rows(keys), Cost: 1, Benefit: 1}
	for _, count := range joins {
		option.Joins += count
	}
	if c.Rows > 0 {
		option.Cost = option.Rows / c.Rows
	}
	if option.Joins > 0 {
		option.Benefit = float64(c.Joins) / float64(option.Joins)
	}
	// Ten times the rows must buy a tenth more benefit.
	if option.Score = option.Benefit / (1 + math.Log10(option.Cost)/10); c.Lookups > 0 {
		option.Score = c.time(nil) / c.time(keys)
	}
	return option
}

// Costs in the planner's units, of which a page read in sequence is 1.
const (
	statementCost = 100  // the least that any statement takes
	storeRowCost  = 0.15 // writing, indexing and analyzing a row of RK
	scanRowCost   = 0.03 // reading it back, and finding its key's repeats
	fetchRowCost  = 4    // fetching a shown row by key
	shownRows     = 20
)

// LookupCost is the cost of one question about a candidate, through an RK of so many rows.
func (c *Chooser) LookupCost(candidate *Candidate, rows float64) float64 {
	fetching := fetchRowCost * (1 + min(candidate.Rows/max(c.Rows, 1), shownRows))
	if candidate.Apart {
		return fetching
	}
	return fetching + scanRowCost*rows/max(c.Rows, 1)
}

// needed lists the candidates that most questions ask about.
func (c *Chooser) needed() []int {
	const rarely = 0.1
	return slices.DeleteFunc(rule.Indexes(len(c.Candidates)), func(key int) bool { return c.Candidates[key].Weight < rarely })
}

// time is the cost of building RK and then answering the expected questions.
func (c *Chooser) time(keys []int) float64 {
	rows, build, asking := c.rows(keys), 0.0, 0.0
	used := c.Check == 0 || len(keys) > 0 && !slices.ContainsFunc(c.needed(), func(key int) bool { return !slices.Contains(keys, key) })
	if !used {
		asking = c.Check
	}
	for i, candidate := range c.Candidates {
		cost := candidate.Lazy
		if slices.Contains(keys, i) {
			// The keys are found together, in about the time of the hardest.
			if build = max(build, candidate.Build); used {
				cost = min(cost, c.LookupCost(candidate, rows))
			}
		}
		asking += candidate.Weight * cost
	}
	return statementCost + build + storeRowCost*rows + float64(c.Lookups)*(statementCost+asking)
}
