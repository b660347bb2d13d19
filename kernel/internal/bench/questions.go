package main

import (
	"cmp"
	"context"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// lazyTimes holds the times for the first question on each of some new frames.
type lazyTimes struct {
	// The pair is auto and the hand-written queries.
	pair
	query, firstRows series
}

// lazyTimes measures a query's questions on the live server, unless that has been done.
func (r *rig) lazyTimes(ctx context.Context, query tpch.Query) (*lazyTimes, error) {
	if known := r.lazy[query.Name]; known != nil {
		return known, nil
	}
	took := &lazyTimes{}
	for repeat := range r.repeats {
		s, err := r.pick(ctx, query, repeat)
		if err == nil {
			err = r.timeQuestion(ctx, s, took)
		}
		if err != nil {
			return nil, err
		}
	}
	r.lazy[query.Name] = took
	return took, nil
}

func (r *rig) timeQuestion(ctx context.Context, s selection, took *lazyTimes) error {
	answer, err := r.ask(s, "", r.limit)
	if err != nil {
		return err
	}
	byHand, err := r.byHand(ctx, s, answer)
	took.kernel.add(answer.ms)
	took.baseline.add(byHand)
	took.query.add(s.frame.ms)
	took.firstRows.add(answer.firstRows)
	return err
}

// questionRatios gathers what the targets on questions are judged by.
type questionRatios struct{ gain, sooner, beyond, overQuery series }

var questionColumns = []string{"Query", ">The query", ">`auto`", ">First rows", ">Hand-written", ">Faster by"}

// add takes in one query's times, and returns its cells.
func (q *questionRatios) add(query tpch.Query, took *lazyTimes) []string {
	const heavy = 20 // ms
	auto, byHand := took.kernel.median(), took.baseline.median()
	switch q.overQuery.add(auto / took.query.median()); {
	case byHand < heavy:
		q.beyond.add(auto - byHand)
	case query.Name != "q01": // its row shows its count, which spares rowtrace the counting
		q.gain.add(byHand / auto)
		q.sooner.add(byHand / took.firstRows.median())
	}
	return []string{figure(took.query.median()), figure(auto), figure(took.firstRows.median()), figure(byHand), times(byHand / auto)}
}

func inMilliseconds(ms float64) string { return figure(ms) + " ms" }

func (b *bench) lazy(ctx context.Context) error {
	b.heading("`auto` without RK, against hand-written SQL")
	b.table(questionColumns...)
	var ratios questionRatios
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		took, err := b.rig.lazyTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		return ratios.add(query, took), nil
	})
	b.judgeMean("Heavy questions, faster than hand-written SQL by", ratios.gain, missing, "at least 2×", atLeast(2))
	b.judgeMean("Their first rows, sooner by", ratios.sooner, missing, "at least 10×", atLeast(10))
	if len(ratios.beyond) > 0 {
		b.judgeWorst("Light questions, beyond hand-written SQL (median)", series{ratios.beyond.median()}, inMilliseconds, 2)
		b.judgeWorst("The same, for any query", ratios.beyond, inMilliseconds, 20)
	}
	b.judgeWorst("Any question, over its query", ratios.overQuery, times, 1.5)
	return err
}

// middle makes a new frame, with no baseline beside it, and selects the row of the middle repeat.
func (r *rig) middle(query tpch.Query) (selection, error) {
	frame, err := r.frameOf(query.SQL)
	if err == nil && frame.Count == 0 {
		err = noRows
	}
	return selection{query, frame, r.rowOf(frame, r.repeats/2)}, err
}

// idle asks about the middle row again, while nobody else commits.
func (b *bench) idle(ctx context.Context) error {
	b.heading("A question on the live server, against the same on an idle one")
	b.table("Query", ">Live", ">Idle", ">Ratio")
	var ratios series
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		live, err := b.rig.lazyTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		b.rig.other.pause(true)
		defer b.rig.other.pause(false)
		s, err := b.rig.middle(query)
		if err != nil {
			return nil, err
		}
		idle, err := b.rig.askChecked(ctx, s, "", b.limit)
		if err != nil {
			return nil, err
		}
		return (&pair{series{live.kernel[b.repeats/2]}, series{idle.ms}}).compare(&ratios), nil
	})
	b.judgeMean("A question, live over idle", ratios, missing, "at most 1.5×", atMost(1.5))
	return err
}

// ssd asks about the middle row again under a setting that draws the planner toward index scans.
func (b *bench) ssd(ctx context.Context) error {
	b.heading("`auto` without RK, under `random_page_cost = 1.1`")
	b.table(questionColumns...)
	if err := b.rig.set(ctx, "SET random_page_cost = 1.1"); err != nil {
		return err
	}
	var ratios questionRatios
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		var took lazyTimes
		s, err := b.rig.middle(query)
		if err == nil {
			err = b.rig.timeQuestion(ctx, s, &took)
		}
		if err != nil {
			return nil, err
		}
		return ratios.add(query, &took), nil
	})
	b.judgeMean("Under `random_page_cost = 1.1`: heavy questions, faster by", ratios.gain, missing, "at least 2×", atLeast(2))
	b.judgeWorst("Under `random_page_cost = 1.1`: any question, over its query", ratios.overQuery, times, 1.5)
	return cmp.Or(err, b.rig.set(ctx, "RESET random_page_cost"))
}
