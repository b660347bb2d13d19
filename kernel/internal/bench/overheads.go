package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/client"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// wideJoin chains tables by their keys, and shows only the first one's.
func wideJoin(tables int) tpch.Query {
	lines := []string{"SELECT n1.n_nationkey FROM nation n1"}
	for n := 2; n <= tables; n++ {
		lines = append(lines, fmt.Sprintf("JOIN nation n%d ON n%[1]d.n_nationkey = n%d.n_regionkey", n, n-1))
	}
	return tpch.Query{Name: "wide join", SQL: strings.Join(lines, "\n")}
}

// planning is the engine's time for a first question, less what the server takes for the statement that it made.
func (b *bench) planning(ctx context.Context) error {
	const tables = 20
	query := wideJoin(tables)
	var whole, own series
	for repeat := range 3 * b.repeats {
		s, err := b.rig.pick(ctx, query, repeat%b.repeats)
		if err != nil {
			return err
		}
		answer, err := b.rig.ask(s, "", b.limit)
		if err != nil {
			return err
		}
		if len(answer.Tables) != tables || slices.ContainsFunc(answer.Tables, func(table client.Result) bool { return table.Count != 1 }) {
			return wrong(s, "each of the %d tables should have one row", tables)
		}
		server, err := b.rig.drain(ctx, ranSQL(answer))
		if err != nil {
			return err
		}
		whole.add(answer.ms)
		own.add(answer.MS - server.ms)
	}
	b.judge("Planning a 20-table query", fmt.Sprintf("%s ms, of %s ms for the whole question", figure(own.median()), figure(whole.median())), "under 10 ms", own.median() < 10)
	return nil
}

func (b *bench) start(ctx context.Context) error {
	var startups, firstCells series
	for range b.repeats {
		kernel, err := client.Start(ctx, b.binary)
		if err != nil {
			return err
		}
		first, err := (&rig{kernel: kernel}).run("%connect embedded\nSELECT 1", b.limit)
		kernel.Close()
		if err != nil {
			return err
		}
		startups.add(milliseconds(kernel.Startup))
		firstCells.add(first.ms)
	}
	b.judge("Start to `kernel_info`", figure(startups.median())+" ms", "under 200 ms", startups.median() < 200)
	b.judge("The first cell on the embedded server", figure(firstCells.median())+" ms", "under 2,000 ms", firstCells.median() < 2000)
	return nil
}

// growth compares auto with itself on a tenth of the data, for the queries whose result holds a key.
func (b *bench) growth(ctx context.Context) error {
	keyed := slices.DeleteFunc(slices.Clone(b.selected), func(query tpch.Query) bool { return !query.Keyed })
	if len(keyed) == 0 {
		return nil
	}
	small, err := b.smaller(ctx)
	if err != nil {
		return err
	}
	defer small.close(ctx)
	b.heading("Growth of `auto` without RK, where the result holds a key")
	b.table("Query", fmt.Sprintf(">Scale factor %g", b.scale), fmt.Sprintf(">Scale factor %g", b.scale/10), ">Ratio")
	var ratios series
	missing, err := b.eachQuery(ctx, keyed, func(query tpch.Query) ([]string, error) {
		before, err := small.lazyTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		after, err := b.rig.lazyTimes(ctx, query)
		if err != nil {
			return nil, err
		}
		return (&pair{after.kernel, before.kernel}).compare(&ratios), nil
	})
	b.judgeMean("Growth with ten times the data", ratios, missing, "flat: at most 1.5×", func(mean float64) bool { return mean <= 1.5 })
	return err
}
