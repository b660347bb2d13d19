package main

import (
	"cmp"
	"context"
	"strconv"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// storedTimes holds a %materialize against its query, and the questions after it against look-ups by key.
type storedTimes struct {
	build, question pair
	stored          output
}

func (r *rig) storedTimes(ctx context.Context, query tpch.Query) (took storedTimes, err error) {
	s, err := r.pick(ctx, query, 0)
	if err != nil {
		return took, err
	}
	if took.stored, err = r.store(s, "model=planner lookups=100", r.limit); err != nil {
		return took, err
	}
	took.build = pair{series{took.stored.ms}, series{s.frame.ms}}
	for repeat := range r.repeats {
		s.row = r.rowOf(s.frame, repeat)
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
	b.judgeMean("`auto` after `%materialize`, over fetching its rows by key", questions, missing, "at most 3×", atMost(3))
	b.judgeWorst("The same, for any query", questions, times, 10)
	b.judgeMean("`%materialize`, over the query", builds, missing, "at most 1×", atMost(1))
	b.judgeWorst("The same, for any query", builds, times, 4)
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
