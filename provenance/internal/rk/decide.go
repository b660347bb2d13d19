package rk

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// choose returns the tables that the store will carry, and reports the options.
func (b *build) choose() []*plan.Occurrence {
	named := Named(b.Tree, b.Keys)
	listed, independent := !b.onServer && (b.Eager || b.Model == PlannerModel), b.Tree.Independent()
	sample := b.sample().Selection(true)
	c := b.result.NewChooser(sample, func(o *plan.Occurrence) bool {
		return listed || !b.Eager && independent[o.Source] && o.Source.Key() != nil
	})
	b.chooser, c.MaxRows = c, float64(b.MaxRows)
	var counted map[*plan.Occurrence]bool
	if b.Model == PlannerModel {
		c.Lookups, counted = b.Lookups, b.counted()
	}
	if live := !b.Unchanged || b.Unsteady != ""; live && listed && b.result.Rows > 0 {
		// The planner's cost leaves out planning, which is most of a small join's time.
		c.Check = statementCost * float64(len(b.Tree.Occurrences))
		if cost := b.Estimate([]*rule.Query{b.Tree.Missing(sample, false)})[0].Cost; !math.IsInf(cost, 1) {
			c.Check += cost
		}
	}
	for _, candidate := range c.Candidates {
		if counted[candidate.Occurrence] {
			candidate.Lazy = 0
		}
		// A table that was never asked about keeps a small share.
		const unasked = 0.05
		candidate.Weight = (float64(b.Origin.Asked[candidate.Name()]) + unasked) / (float64(b.Origin.Questions) + unasked)
	}
	if b.Keys == nil && !b.AllKeys && !b.Eager {
		b.options = c.Search()
		return b.chooseFirst()
	}
	keys := slices.DeleteFunc(rule.Indexes(len(c.Candidates)), func(i int) bool {
		return !b.AllKeys && !b.Eager && !slices.Contains(named, c.Candidates[i].Occurrence)
	})
	options, reason := []KeySet{c.Weigh(keys)}, "The keys are those that keys= asked for."
	if len(keys) > 0 {
		options = append(options, c.Weigh(nil))
	}
	tables := slices.Concat(c.Free, c.Tables(keys))
	if b.Eager {
		reason = "PView holds every column of every table, with one row for each derivation."
		tables = append(tables, plan.Without(b.Tree.Tables(), func(o *plan.Occurrence) bool { return listed || !b.addressable(o) })...)
		tables = plan.Without(b.Tree.Tables(), func(o *plan.Occurrence) bool { return !slices.Contains(tables, o) })
	}
	if b.reportOptions(options, reason); b.AllKeys || b.Eager {
		named = b.Tree.Tables()
	}
	if b.Eager {
		b.report.Keys = plan.Names(tables)
	}
	b.noteLeftOut(plan.Without(named, func(o *plan.Occurrence) bool { return slices.Contains(tables, o) }))
	return tables
}

// addressable reports whether PView can tell the rows of a table with no key apart.
func (b *build) addressable(o *plan.Occurrence) bool {
	if o.Source.Key() != nil || o.Source.Address() == nil {
		return false
	}
	_, runs := b.Print(b.result.Design([]*plan.Occurrence{o}, true).Query)
	return runs
}

func (b *build) noteLeftOut(tables []*plan.Occurrence) {
	retrievals, _ := b.Tree.Plan(b.sample().Selection(true), tables, b.Options(plan.Auto))
	for _, retrieval := range retrievals {
		switch {
		case retrieval.Rows == nil:
			b.Note("No row of %s can contribute, so nothing of it is stored.", retrieval.Name())
		case retrieval.Source.Key() == nil:
			b.Note("%s has no key to store. Questions about it join it to the stored rows (Case 2).", retrieval.Name())
		default:
			b.Note("The rows of %s depend on something volatile, so its key cannot be stored.", retrieval.Name())
		}
	}
}

func (b *build) chooseFirst() []*plan.Occurrence {
	b.reportOptions(b.options, b.reason(b.options))
	return slices.Concat(b.chooser.Free, b.chooser.Tables(b.options[0].Keys))
}

// budget is the most rows to store. Keys that a model chose are given up far beyond the estimate that it chose them by.
func (b *build) budget() int64 {
	const slack, least, most = 30, 500_000, 1 << 60
	multiplies := func(key int) bool { return !b.chooser.Candidates[key].Apart }
	if b.options == nil || !slices.ContainsFunc(b.options[0].Keys, multiplies) {
		return min(b.MaxRows, most)
	}
	return int64(min(float64(b.MaxRows), max(slack*b.options[0].Rows, least), most))
}

// chooseSmaller moves on to the best set that is estimated at a tenth of the rows, or else to no keys.
func (b *build) chooseSmaller() []*plan.Occurrence {
	failed := b.options[0]
	b.Note("With the keys of %s, RK passed %d rows where %.0f were estimated, so a smaller set was taken.",
		strings.Join(plan.Names(b.chooser.Tables(failed.Keys)), ", "), b.budget(), failed.Rows)
	next := slices.IndexFunc(b.options, func(option KeySet) bool { return len(option.Keys) == 0 || option.Rows <= failed.Rows/10 })
	b.options = slices.Concat(b.options[next:], b.options[:next])
	return b.chooseFirst()
}

// Named returns the tables that keys= names. It throws if one has no key.
func Named(tree *plan.Tree, keys []string) []*plan.Occurrence {
	var named []*plan.Occurrence
	for _, name := range keys {
		matches := tree.Find([]string{name})
		tables := plan.Without(matches, (*plan.Occurrence).IsView)
		if len(tables) == 0 {
			fault.Throw(fault.New(fault.Usage, "%s is a view, which has no stored key. Name a table: %s.", name, strings.Join(plan.Names(tree.Tables()), ", ")))
		}
		for _, o := range tables {
			if o.Source.Key() == nil {
				fault.Throw(fault.New(fault.Usage, "%s has no key that RK could store: a primary key, or a unique index on NOT NULL columns. "+
					"Leave it out of keys=; questions about it still work.", o.Name()))
			}
		}
		named = append(named, tables...)
	}
	return named
}

// sample is a typical row of the frame, to estimate a question with.
func (b *build) sample() *plan.Picked {
	if frame := b.Materialize.Frame; b.middle == nil {
		middle := frame.Rows.Len() / 2
		b.middle = session.Pick(frame, []kept.Range{{From: middle, To: min(middle+1, frame.Rows.Len())}})
	}
	return b.middle
}

func (b *build) reportOptions(options []KeySet, reason string) {
	b.report.Reason, b.report.Count = reason, int64(min(options[0].Rows, 1<<62))
	b.report.Options, b.report.Keys = nil, plan.Names(b.chooser.Tables(options[0].Keys))
	for i, option := range options {
		b.report.Options = append(b.report.Options, Option{Keys: plan.Names(b.chooser.Tables(option.Keys)),
			EstimatedRows: option.Rows, Cost: option.Cost, Benefit: option.Benefit, Score: option.Score, Chosen: i == 0})
	}
}

func (b *build) reason(options []KeySet) string {
	best := options[0]
	switch {
	case len(options) == 1:
		return "There is no key to add: each is in the result already, or its table has none."
	case len(best.Keys) == 0 && b.Model == PlannerModel:
		return fmt.Sprintf("No key within max_rows would save, over %d questions, the time that it takes to store.", b.Lookups)
	case len(best.Keys) == 0:
		return "No key within max_rows saves enough joins to pay for the rows that it adds."
	case b.Model == PlannerModel:
		return fmt.Sprintf("Building RK with these keys and asking %d questions is estimated to be %.1f times as quick as without them, "+
			"the best of the %d sets weighed.", b.Lookups, best.Score, len(options))
	}
	return fmt.Sprintf("These keys cut the joins from %d to %d, for an estimated %.3g times the rows: the best score of the %d sets weighed.",
		b.chooser.Joins, best.Joins, best.Cost, len(options))
}

// counted finds the tables whose count the frame itself shows. Auto reads only their first rows, which no store can beat.
func (b *build) counted() map[*plan.Occurrence]bool {
	options := b.Options(plan.Auto)
	options.Share, options.Check, options.Many, options.Estimate = true, false, max(options.Many, 1), func(*rule.Query) float64 { return 0 }
	retrievals, _ := b.Tree.Plan(b.sample().Selection(true), b.Tree.Tables(), options)
	counted := map[*plan.Occurrence]bool{}
	for _, retrieval := range retrievals {
		counted[retrieval.Occurrence] = retrieval.Count != nil
	}
	return counted
}
