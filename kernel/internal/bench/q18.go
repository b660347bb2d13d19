package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

const (
	twoStep       = "q18_two_step"
	innerLineitem = "q18_tmp.lineitem"
)

var lazyStrategies = []string{"auto", "minimized", "naive"}

// trial holds the questions about one table under one strategy.
type trial struct {
	took  series
	joins int
	// cut is true if a question reached the time limit, which then stands for its time.
	cut bool
}

func (t *trial) cells() []string {
	if t.cut {
		return []string{"", "≥ " + figure(t.took.median())}
	}
	return []string{strconv.Itoa(t.joins), figure(t.took.median())}
}

// q18 repeats the paper's study of two-step Q18, whichever queries are selected.
func (b *bench) q18(ctx context.Context) error {
	all, err := tpch.Queries()
	if err != nil {
		return err
	}
	query := all[slices.IndexFunc(all, func(query tpch.Query) bool { return query.Name == twoStep })]
	b.heading("Two-step Q18, on an idle server as in the paper")
	b.rig.other.pause(true)
	defer b.rig.other.pause(false)
	s, err := b.rig.middle(query)
	if err == nil {
		err = b.q18Times(ctx, s)
	}
	if err == nil {
		err = b.q18Sizes(s)
	}
	if err != nil {
		word, err := b.excuse(ctx, twoStep, err)
		b.judge("Two-step Q18", word, "", false)
		return err
	}
	return nil
}

func (b *bench) q18Times(ctx context.Context, s selection) error {
	// The inner lineitem under auto comes first, so that it is the first question on its frame.
	tables := []string{innerLineitem, "customer", "orders", "l1"}
	trials := make([][3]trial, len(tables))
	for strategy, name := range lazyStrategies {
		for table, occurrence := range tables {
			t := &trials[table][strategy]
			switch answer, err := b.rig.askChecked(ctx, s, occurrence+" strategy="+name, b.limit); {
			case errors.Is(err, overLimit):
				t.cut, t.took = true, append(t.took, milliseconds(b.limit))
			case err != nil:
				return err
			default:
				t.joins, t.took = answer.Tables[0].Joins, append(t.took, answer.ms)
			}
		}
	}
	b.table("Table", ">`auto` joins", ">`auto`", ">`minimized` joins", ">`minimized`", ">`naive` joins", ">`naive`")
	for table, occurrence := range tables {
		auto, minimized, naive := &trials[table][0], &trials[table][1], &trials[table][2]
		b.row(slices.Concat([]string{"`" + occurrence + "`"}, auto.cells(), minimized.cells(), naive.cells())...)
		if occurrence == innerLineitem {
			gain := naive.took.median() / auto.took.median()
			b.judge("Two-step Q18's inner `lineitem`: `auto` faster than `naive` by", times(gain), "at least 1,000×", gain >= 1000)
			continue
		}
		gain := naive.took.median() / minimized.took.median()
		b.judge(fmt.Sprintf("Two-step Q18's `%s`: `minimized` faster than `naive` by", occurrence),
			times(gain)+", with "+display.Count(minimized.joins, "join"), "at least 1,000×, with 1 join", gain >= 1000 && minimized.joins == 1)
	}
	return nil
}

func (b *bench) q18Sizes(s selection) error {
	rk, err := b.rig.store(s, "model=paper", b.limit)
	if err != nil {
		return err
	}
	view, err := b.rig.store(s, "mode=eager", b.limit)
	if err != nil {
		return err
	}
	b.table("", ">R", ">RK", ">PView")
	rows, columns, took := []string{"Rows"}, []string{"Columns"}, []string{"Time to compute"}
	for _, result := range []output{s.frame, rk, view} {
		rows, columns, took = append(rows, display.Number(result.Count)), append(columns, strconv.Itoa(len(result.Columns))), append(took, figure(result.ms))
	}
	b.row(rows...)
	b.row(columns...)
	b.row(took...)
	if b.scale == 1 {
		const paper = "R 57 × 6, RK 399 × 7, PView 2,793 rows"
		sizes := fmt.Sprintf("R %s × %s, RK %s × %s, PView %s rows", rows[1], columns[1], rows[2], columns[2], rows[3])
		b.judge("Two-step Q18's sizes", sizes, paper, sizes == paper)
	}
	return nil
}
