package trace

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

const (
	// slowAnswer is how long an answer must be expected to take before its first rows are worth a statement of their own.
	slowAnswer = 100 * time.Millisecond
	earlyRows  = 10
)

// showEarly gives the question's Early function some of the rows, if the answer will be slow and those come quickly.
// They are found by a plan that can stop early, and nothing is checked.
func (in tracer) showEarly(question Question, r route, picked *plan.Picked, targets []*plan.Occurrence) {
	scans := slices.ContainsFunc(r.ways, func(w way) bool { return w.run.Scans })
	if question.Early == nil || question.Strategy != Auto || question.Limit == 0 || !scans || in.expectedTime(picked) < slowAnswer {
		return
	}
	options := in.Options(plan.Auto)
	options.Share, options.Check, options.First = true, false, earlyRows
	retrievals, _ := in.Tree.Plan(picked.Selection(true), targets, options)
	early, batch := &Answer{Strategy: Auto, Tables: make([]Table, len(targets))}, in.Batch(nil)
	for i, retrieval := range retrievals {
		early.Tables[i] = describe(retrieval, new(kept.MemoryStore))
		if retrieval.Rows != nil {
			first := *retrieval.Rows
			first.Limit = rule.Constant(strconv.Itoa(earlyRows), "integer")
			retrieval.Rows = &first
		}
		to := &receiver{way: way{run: retrieval}, Table: &early.Tables[i], limit: -1}
		batch.QueueShaped(to.page(i), to.receive)
	}
	const least, share = 20 * time.Millisecond, 20
	batch.Glance(max(in.Origin.Elapsed/share, least))
	markColumns(early.Tables, targets, in.Query)
	if slices.ContainsFunc(early.Tables, func(table Table) bool { return table.Count > 0 }) {
		question.Early(early)
	}
}

// expectedTime guesses how long an answer will take: the query's time, or less for a small share of its rows.
// Such a share seldom narrows the work in proportion, hence the square root.
func (in tracer) expectedTime(picked *plan.Picked) time.Duration {
	const leastShare = 0.1
	if picked.Rows == nil {
		return in.Origin.Elapsed
	}
	share := math.Sqrt(float64(len(picked.Rows)) / float64(in.Frame.Rows.Len()))
	return time.Duration(float64(in.Origin.Elapsed) * max(share, leastShare))
}
