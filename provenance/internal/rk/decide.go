package rk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// choose returns the tables that the store will carry, and reports the options.
func (b *build) choose() []*plan.Occurrence {
	named := Named(b.Tree, b.Keys)
	c := b.result.NewChooser(b.sample().Selection(true))
	b.chooser, c.MaxRows = c, float64(b.MaxRows)
	if b.Model == PlannerModel {
		c.Lookups = b.Lookups
	}
	counted := b.counted()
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
		tables = append(tables, plan.Without(b.Tree.Tables(), func(o *plan.Occurrence) bool { return !b.addressable(o) })...)
		tables = plan.Without(b.Tree.Tables(), func(o *plan.Occurrence) bool { return !slices.Contains(tables, o) })
	}
	if b.reportOptions(options, reason); b.AllKeys || b.Eager {
		named = b.Tree.Tables()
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
	if b.options == nil || len(b.options[0].Keys) == 0 {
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
	middle := b.Materialize.Frame.Rows.Len() / 2
	if b.Materialize.Frame.Rows.Len() == 0 {
		return session.Describe(b.Materialize.Frame)
	}
	return session.Pick(b.Materialize.Frame, []kept.Range{{From: middle, To: middle + 1}})
}

func (b *build) reportOptions(options []KeySet, reason string) {
	b.report.Reason, b.report.Count = reason, int64(min(options[0].Rows, 1<<62))
	b.report.Options = nil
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

// quicker finds the tables for which the planner expects the store to beat the lazy query.
func (b *build) quicker(design *Design) map[string]bool {
	sample, tables := b.sample(), b.Tree.Tables()
	sel, options := sample.Selection(true), b.Options(plan.Auto)
	lazy, _ := b.Tree.Plan(sel, tables, options)
	through := make([]*plan.Retrieval, len(tables))
	if !b.Eager && sample.Rows != nil {
		through, _ = b.Tree.Plan(design.Extend(sample, b.Tree, true), tables, options)
	}
	const shownRows = 50
	counted := b.counted()
	var compared []string
	var queries []*rule.Query
	for i, o := range tables {
		if carried := design.Find(o); carried != nil {
			carried.Once = b.storedOnce(design, o)
			through[i] = design.Retrieve(sel, o)
		} else if through[i] == nil || through[i].Joins() > lazy[i].Joins() {
			continue
		}
		if isLookUp := counted[o] || lazy[i].Single && lazy[i].Joins() == 0; !isLookUp && lazy[i].Rows != nil && through[i].Rows != nil {
			compared, queries = append(compared, o.Name()), append(queries, lazy[i].Rows, through[i].Page(0, shownRows))
		}
	}
	estimates, quicker := b.Estimate(queries), map[string]bool{}
	for i, name := range compared {
		quicker[name] = estimates[2*i+1].Cost < estimates[2*i].Cost
	}
	return quicker
}

// storedOnce reports whether a table's row fixes all the keys that the store adds.
func (b *build) storedOnce(design *Design, o *plan.Occurrence) bool {
	index := func(table *plan.Occurrence) int {
		return slices.IndexFunc(b.chooser.Candidates, func(candidate *Candidate) bool { return candidate.Occurrence == table })
	}
	var added []int
	for _, table := range design.Added {
		// A table that some derivations do without gives a second row, with NULL for its key.
		if table != o && !design.Carried[table.Name()].Certain {
			return false
		}
		added = append(added, index(table))
	}
	// Equal rows of the frame can differ in their text, and are then stored apart. A key rules that out.
	return index(o) >= 0 && b.result.KeysHold && len(deps.Keys(b.Query)) > 0 && b.chooser.FixesAll(index(o), added)
}

// counted finds the tables whose count the frame itself shows. Auto reads only their first rows, which no store can beat.
func (b *build) counted() map[*plan.Occurrence]bool {
	options := b.Options(plan.Auto)
	options.Share, options.Many, options.Estimate = true, max(options.Many, 1), func(*rule.Query) float64 { return 0 }
	retrievals, _ := b.Tree.Plan(b.sample().Selection(true), b.Tree.Tables(), options)
	counted := map[*plan.Occurrence]bool{}
	for _, retrieval := range retrievals {
		counted[retrieval.Occurrence] = retrieval.Count != nil
	}
	return counted
}
