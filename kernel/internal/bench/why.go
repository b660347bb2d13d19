package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/client"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// why takes one row of each query, since %why may take as long as the query does.
func (b *bench) why(ctx context.Context) error {
	b.heading("`%why`, against the query")
	b.table("Query", ">`%why`", ">The query", ">Ratio")
	var ratios series
	missing, err := b.eachQuery(ctx, b.selected, func(query tpch.Query) ([]string, error) {
		took, err := b.rig.whyTimes(query, "")
		if err != nil {
			return nil, err
		}
		return took.compare(&ratios), nil
	})
	if err != nil {
		return err
	}
	b.judgeMean("`%why`, over the query", ratios, missing, "at most 1×", func(mean float64) bool { return mean <= 1 })
	if b.selected[0].Name == "q01" {
		err = b.whyLargestGroup(ctx, &ratios)
	}
	if len(ratios) > 0 {
		b.judge("`%why`, over the query, at worst", times(slices.Max(ratios)), "at most 3×", slices.Max(ratios) <= 3 && missing == 0)
	}
	return err
}

// whyTimes asks about a column of a new frame's middle row, which for Q1 is the largest group.
func (r *rig) whyTimes(query tpch.Query, column string) (*pair, error) {
	frame, err := r.frameOf(query.SQL)
	if err != nil {
		return nil, err
	}
	if frame.Count == 0 {
		return nil, noRows
	}
	answer, err := r.run("%why "+column+" rows="+strconv.FormatInt(frame.Count/2, 10), r.limit)
	r.logf("%s: %s\n%s\n", query.Name, answer.Summary, answer.SQL)
	return &pair{series{answer.ms}, series{frame.ms}}, err
}

// whyLargestGroup ranks the inputs of a sum in Q1, whose last column is only a count. A kernel of its own shows the memory.
func (b *bench) whyLargestGroup(ctx context.Context, ratios *series) error {
	const column, most = "sum_charge", 200
	kernel, err := client.Start(ctx, b.binary)
	if err != nil {
		return err
	}
	defer kernel.Close()
	own := &rig{options: b.options, kernel: kernel, roundTrip: b.rig.roundTrip}
	if _, err := own.run("%connect "+b.rig.database, b.limit); err != nil {
		return err
	}
	query := b.selected[0]
	query.Name += ", " + column
	missing, err := b.eachQuery(ctx, []tpch.Query{query}, func(query tpch.Query) ([]string, error) {
		took, err := own.whyTimes(query, column)
		if err != nil {
			return nil, err
		}
		return took.compare(ratios), nil
	})
	measured, target := "no figure", fmt.Sprintf("under %d MB", most)
	peak, unknown := kernel.PeakMegabytes()
	if unknown == nil {
		measured = figure(peak) + " MB"
	}
	b.judge("The kernel's memory for `%why` on Q1's largest group", measured, target, unknown == nil && peak < most && missing == 0)
	return err
}
