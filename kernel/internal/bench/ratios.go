package main

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// lazyTimes measures the first question on a new frame, and the hand-written queries, unless that has been done.
func (r *rig) lazyTimes(ctx context.Context, query tpch.Query) (*pair, error) {
	if known := r.lazy[query.Name]; known != nil {
		return known, nil
	}
	took := &pair{}
	for repeat := range r.repeats {
		s, err := r.pick(ctx, query, repeat)
		if err != nil {
			return nil, err
		}
		answer, err := r.ask(s, "", r.limit)
		if err != nil {
			return nil, err
		}
		byHand, err := r.byHand(ctx, s, answer)
		if err != nil {
			return nil, err
		}
		took.kernel.add(answer.ms)
		took.baseline.add(byHand)
	}
	r.lazy[query.Name] = took
	return took, nil
}

func (b *bench) lazy(ctx context.Context) error {
	b.heading("`auto` without RK, against hand-written SQL")
	b.table("Query", ">Tables", ">`auto`", ">Hand-written", ">Faster by", "Within 1.2× or 2 ms")
	var ratios series
	var slow []string
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		took, err := b.rig.lazyTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		auto, byHand := took.kernel.median(), took.baseline.median()
		ratios.add(byHand / auto)
		keepsUp := auto <= max(1.2*byHand, byHand+2)
		if !keepsUp {
			slow = append(slow, query.Name)
		}
		return []string{strconv.Itoa(len(query.Tables)), figure(auto), figure(byHand), times(byHand / auto), verdict(keepsUp)}, nil
	})
	b.judgeMean("`auto` without RK, faster than hand-written SQL by", ratios, missing, "at least 2×", func(mean float64) bool { return mean >= 2 })
	b.judge("Queries over 1.2× slower, and by more than 2 ms", cmp.Or(strings.Join(slow, ", "), "none"), "none", len(slow)+missing == 0)
	return err
}

// storedTimes holds a %materialize against its query, and the first question after it against look-ups by key.
type storedTimes struct {
	build, question pair
	stored          output
}

func (r *rig) storedTimes(ctx context.Context, query tpch.Query) (took storedTimes, err error) {
	for repeat := range r.repeats {
		s, err := r.pick(ctx, query, repeat)
		if err != nil {
			return took, err
		}
		if took.stored, err = r.store(s, "model=planner lookups=100", r.limit); err != nil {
			return took, err
		}
		answer, err := r.ask(s, "", r.limit)
		if err != nil {
			return took, err
		}
		byKey, err := r.byKey(ctx, s, answer)
		if err != nil {
			return took, err
		}
		if err := cmp.Or(complete(s, answer), r.check(ctx, s, answer)); err != nil {
			return took, err
		}
		if byKey == 0 {
			return took, noRows
		}
		took.build.kernel.add(took.stored.ms)
		took.build.baseline.add(s.frame.ms)
		took.question.kernel.add(answer.ms)
		took.question.baseline.add(byKey)
	}
	return took, nil
}

// compare adds the kernel's time over the baseline's to ratios, and returns the cells for both and their ratio.
func (p *pair) compare(ratios *series) []string {
	kernel, baseline := p.kernel.median(), p.baseline.median()
	ratios.add(kernel / baseline)
	return []string{figure(kernel), figure(baseline), times(kernel / baseline)}
}

func (b *bench) materialize(ctx context.Context) error {
	b.heading("`%materialize model=planner lookups=100`, and `auto` after it")
	b.table("Query", ">Keys", ">RK's rows", ">`%materialize`", ">The query", ">Ratio", ">`auto`", ">By key", ">Ratio")
	var builds, questions series
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		took, err := b.rig.storedTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		cells := []string{strconv.Itoa(len(took.stored.Keys)), display.Number(took.stored.Count)}
		return append(append(cells, took.build.compare(&builds)...), took.question.compare(&questions)...), nil
	})
	b.judgeMean("`auto` after `%materialize`, over fetching its rows by key", questions, missing, "at most 1.5×", func(mean float64) bool { return mean <= 1.5 })
	b.judgeMean("`%materialize`, over the query", builds, missing, "at most 2×", func(mean float64) bool { return mean <= 2 })
	return err
}

// cell needs new frames only where the sections before it made too few.
func (b *bench) cell(ctx context.Context) error {
	b.heading("A SQL cell, against bare pgx")
	b.table("Query", ">Cell", ">pgx", ">Ratio")
	var ratios series
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		for b.rig.cells[query.Name] == nil || len(b.rig.cells[query.Name].kernel) < b.repeats {
			if _, err := b.rig.newFrame(ctx, query); err != nil {
				return nil, err
			}
		}
		return b.rig.cells[query.Name].compare(&ratios), nil
	})
	b.judgeMean("A SQL cell, over bare pgx", ratios, missing, "at most 1.05×", func(mean float64) bool { return mean <= 1.05 })
	return err
}
