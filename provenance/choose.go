package provenance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// choose returns the tables that the store will carry, and reports the options.
func (b *build) choose() []*plan.Occurrence {
	named := b.namedKeys()
	c := b.result.NewChooser(b.sample().Selection(true), b.estimate)
	b.chooser, c.MaxRows = c, float64(b.MaxRows)
	if b.Model == PlannerModel {
		c.Lookups = b.Lookups
	}
	for _, candidate := range c.Candidates {
		// A table that was never asked about keeps a small share.
		const unasked = 0.05
		candidate.Weight = (float64(b.origin.asked[candidate.Name()]) + unasked) / (float64(b.origin.questions) + unasked)
	}
	if b.Keys == nil && !b.AllKeys && !b.Eager {
		options := c.Search()
		b.reportOptions(options, b.reason(options))
		return slices.Concat(c.Free, c.Tables(options[0].Keys))
	}
	keys := slices.DeleteFunc(rule.Indexes(len(c.Candidates)), func(i int) bool {
		return !b.AllKeys && !b.Eager && !slices.Contains(named, c.Candidates[i].Occurrence)
	})
	options, reason := []rk.Option{c.Weigh(keys)}, "The keys are those that keys= asked for."
	if len(keys) > 0 {
		options = append(options, c.Weigh(nil))
	}
	tables := slices.Concat(c.Free, c.Tables(keys))
	if b.Eager {
		reason = "PView holds every column of every table, with one row for each derivation."
		tables = append(tables, without(b.tree.Tables(), func(o *plan.Occurrence) bool { return !b.addressable(o) })...)
		tables = without(b.tree.Tables(), func(o *plan.Occurrence) bool { return !slices.Contains(tables, o) })
	}
	if b.reportOptions(options, reason); b.AllKeys || b.Eager {
		named = b.tree.Tables()
	}
	b.noteLeftOut(without(named, func(o *plan.Occurrence) bool { return slices.Contains(tables, o) }))
	return tables
}

// addressable reports whether PView can tell the rows of a table with no key apart.
func (b *build) addressable(o *plan.Occurrence) bool {
	if o.Source.Key() != nil || o.Source.Address() == nil {
		return false
	}
	_, runs := b.print(b.result.Design([]*plan.Occurrence{o}, true).Query)
	return runs
}

func (b *build) noteLeftOut(tables []*plan.Occurrence) {
	retrievals, _ := b.tree.Plan(b.sample().Selection(true), tables, plan.Options{Mode: plan.Auto})
	for _, retrieval := range retrievals {
		switch {
		case retrieval.Rows == nil:
			b.note("No row of %s can contribute, so nothing of it is stored.", retrieval.Name())
		case retrieval.Source.Key() == nil:
			b.note("%s has no key to store. Questions about it join it to the stored rows (Case 2).", retrieval.Name())
		default:
			b.note("The rows of %s depend on something volatile, so its key cannot be stored.", retrieval.Name())
		}
	}
}

func (b *build) chooseNone() []*plan.Occurrence {
	for i := range b.report.Options {
		b.report.Options[i].Chosen = len(b.report.Options[i].Keys) == 0
	}
	b.report.Reason = "No key fits within max_rows."
	return b.chooser.Free
}

func (b *build) namedKeys() []*plan.Occurrence {
	var named []*plan.Occurrence
	for _, name := range b.Keys {
		matches := b.tree.Find([]string{name})
		tables := without(matches, (*plan.Occurrence).IsView)
		if len(tables) == 0 {
			fault.Throw(fault.New(fault.Usage, "%s is a view, which has no stored key. Name a table: %s.", name, strings.Join(plan.Names(b.tree.Tables()), ", ")))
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
	middle := b.frame.Rows.Len() / 2
	if b.frame.Rows.Len() == 0 {
		return describe(b.frame)
	}
	return pick(b.frame, []Range{{middle, middle + 1}})
}

func (b *build) reportOptions(options []rk.Option, reason string) {
	b.report.Reason, b.report.Count = reason, int64(min(options[0].Rows, 1<<62))
	for i, option := range options {
		b.report.Options = append(b.report.Options, Option{Keys: plan.Names(b.chooser.Tables(option.Keys)),
			EstimatedRows: option.Rows, Cost: option.Cost, Benefit: option.Benefit, Score: option.Score, Chosen: i == 0})
	}
}

func (b *build) reason(options []rk.Option) string {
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
func (b *build) quicker(design *rk.Design) map[string]bool {
	sample, tables := b.sample(), b.tree.Tables()
	sel, options := sample.Selection(true), plan.Options{Mode: plan.Auto, Careful: b.careful}
	lazy, _ := b.tree.Plan(sel, tables, options)
	through := make([]*plan.Retrieval, len(tables))
	if !b.Eager && sample.Rows != nil {
		through, _ = b.tree.Plan(design.Extend(sample, b.tree, true), tables, options)
	}
	var compared []string
	var queries []*rule.Query
	for i, o := range tables {
		if design.Find(o) != nil {
			through[i] = design.Retrieve(sel, o)
		} else if through[i] == nil || through[i].Joins() > lazy[i].Joins() {
			continue
		}
		if isLookUp := lazy[i].Single && lazy[i].Joins() == 0; !isLookUp && lazy[i].Rows != nil {
			compared, queries = append(compared, o.Name()), append(queries, lazy[i].Rows, through[i].Query())
		}
	}
	estimates, quicker := b.estimate(queries), map[string]bool{}
	for i, name := range compared {
		quicker[name] = estimates[2*i+1].Cost < estimates[2*i].Cost
	}
	return quicker
}
