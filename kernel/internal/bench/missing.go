package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/client"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

var largestFirst = []string{"lineitem", "orders", "partsupp", "part", "customer", "supplier", "nation", "region"}

// missingTimes holds the times of one query, and of the questions about it.
type missingTimes struct {
	table                            string
	query, oneRow, all, impact, diff float64
	// idleImpact is with nobody else committing. It is 0 unless only the deleted row's group can change.
	idleImpact float64
}

func (b *bench) missing(ctx context.Context) error {
	b.heading("`%whynot`, `%impact` and `%diff`, over the query")
	b.table("Query", "Table", ">The query", ">`%whynot`, one row", ">`%whynot`, all rows", ">`%impact`", ">One group, idle", ">`%diff`")
	var oneRow, all, impact, oneGroup, idleGroup, diff series
	// Q18 alone would take minutes.
	queries := slices.DeleteFunc(slices.Clone(b.selected), func(query tpch.Query) bool { return b.queries == "" && strings.HasPrefix(query.Name, "q18") })
	lacking, err := b.eachQuery(ctx, queries, func(query tpch.Query) ([]string, error) {
		took, err := b.rig.missingTimes(query)
		if err != nil {
			return nil, err
		}
		ratio := func(ratios *series, ms float64) string {
			ratios.add(ms / took.query)
			return times(ms / took.query)
		}
		cells := []string{took.table, figure(took.query), ratio(&oneRow, took.oneRow), ratio(&all, took.all), ratio(&impact, took.impact), "", ratio(&diff, took.diff)}
		if took.idleImpact > 0 {
			cells[5] = ratio(&idleGroup, took.idleImpact)
			oneGroup.add(took.impact / took.query)
		}
		return cells, nil
	})
	if err != nil {
		return err
	}
	for _, target := range []struct {
		what   string
		ratios series
		most   float64
	}{
		{"`%whynot` for one row", oneRow, 0.2}, {"`%whynot` for all of a table's rows", all, 3}, {"`%impact` of one row", impact, 1.2},
		{"`%impact` where only that row's group can change", oneGroup, 0.2},
		{"`%impact` there on an idle server", idleGroup, 0.2}, {"`%diff`", diff, 1.5},
	} {
		b.judgeMean(target.what+", over the query", target.ratios, lacking, fmt.Sprintf("at most %g×", target.most), atMost(target.most))
	}
	return b.diffMemory(ctx)
}

func (r *rig) missingTimes(query tpch.Query) (took missingTimes, err error) {
	r.other.pause(true)
	defer r.other.pause(false)
	frame, err := r.frameOf(query.SQL)
	if err == nil && frame.Count == 0 {
		err = noRows
	}
	if err != nil {
		return took, err
	}
	s := selection{query, frame, frame.Count / 2}
	sources, err := r.ask(s, "limit=1", r.limit)
	if err != nil {
		return took, err
	}
	table, funnel, err := r.largestFunnel(s, sources.Tables)
	if err != nil {
		return took, err
	}
	took.table, took.query, took.all = table.Occurrence, frame.ms, funnel.ms
	name := relationName(table)
	var key []string
	for _, column := range tpch.Keys[name] {
		key = append(key, *table.Rows[0][slices.IndexFunc(table.Columns, func(c display.ColumnJSON) bool { return c.Name == column })])
	}
	readOnce := !slices.ContainsFunc(sources.Tables, func(other client.Result) bool {
		return other.Relation == table.Relation && other.Occurrence != table.Occurrence
	})
	deletion := fmt.Sprintf(`%%impact %s where="%s"`, table.Occurrence, keyCondition(name, key))
	if took.idleImpact, took.impact, err = r.impactTimes(s, deletion, readOnce && frame.Count > 1 && !strings.Contains(query.SQL, "LIMIT")); err != nil {
		return took, err
	}
	if len(funnel.Reasons) > 0 {
		lost := funnel.Reasons[0].Examples[0].Rows[0]
		key = strings.Split(strings.TrimSuffix(strings.TrimPrefix(lost, name+"("), ")"), ",")
	}
	oneRow, err := r.timed(s, fmt.Sprintf(`%%whynot %s where="%s"`, table.Occurrence, keyCondition(name, key)))
	if err == nil && oneRow.Verdict != funnel.Verdict {
		err = wrong(s, "the row %s is %s on its own", key, oneRow.Verdict)
	}
	if err != nil {
		return took, err
	}
	diff, err := r.timed(s, "%diff")
	took.oneRow, took.diff = oneRow.ms, diff.ms
	return took, err
}

// impactTimes times a deletion while the server is still idle, if it may change just one group, and then on the live server.
func (r *rig) impactTimes(s selection, deletion string, grouped bool) (idleMS, liveMS float64, err error) {
	var idle output
	if grouped {
		if idle, err = r.timed(s, deletion); err != nil {
			return 0, 0, err
		}
	}
	r.other.pause(false)
	live, err := r.timed(s, deletion)
	switch {
	case err != nil:
		return 0, 0, err
	case !slices.Contains(live.Touched, s.row):
		return 0, 0, wrong(s, "a row of its provenance does not touch it")
	case grouped && idle.Summary != live.Summary:
		return 0, 0, wrong(s, "%q became %q on the live server", idle.Summary, live.Summary)
	case live.ChangeCount > 1:
		return 0, live.ms, nil
	}
	return idle.ms, live.ms, nil
}

// largestFunnel times %whynot for the largest table that the result is made from.
func (r *rig) largestFunnel(s selection, tables []client.Result) (client.Result, output, error) {
	tables = slices.DeleteFunc(slices.Clone(tables), func(table client.Result) bool { return len(table.Rows) == 0 })
	slices.SortStableFunc(tables, func(a, b client.Result) int {
		return slices.Index(largestFirst, relationName(a)) - slices.Index(largestFirst, relationName(b))
	})
	for _, table := range tables {
		funnel, err := r.timed(s, "%whynot "+table.Occurrence)
		if failed, _ := errors.AsType[failure](err); !strings.Contains(failed.reason, "is read in a subquery") {
			return table, funnel, err
		}
	}
	return client.Result{}, output{}, noRows
}

func (r *rig) timed(s selection, code string) (output, error) {
	answer, err := r.run(code, r.limit)
	if err == nil {
		r.logf("%s: %s took %s ms: %s %q\n%s\n", s.query.Name, code, figure(answer.ms), answer.Summary, answer.Notes, answer.SQL)
	}
	return answer, err
}

func relationName(table client.Result) string { return strings.TrimPrefix(table.Relation, "public.") }

func keyCondition(table string, values []string) string {
	var tests []string
	for i, column := range tpch.Keys[table] {
		tests = append(tests, column+" = "+sqlname.Literal(values[i]))
	}
	return strings.Join(tests, " AND ")
}

// diffMemory compares two frames in a kernel of their own. They have a million rows at scale factor 1.
func (b *bench) diffMemory(ctx context.Context) error {
	kernel, err := client.Start(ctx, b.binary)
	if err != nil {
		return err
	}
	defer kernel.Close()
	rows := int64(1e6 * min(b.scale, 1))
	frame := "%%%%frame %s\nSELECT n, md5(n::text) AS name, n * 1.5 + (n %% %d = 0)::int AS amount FROM generate_series(1, %d) AS n"
	var compared output
	for _, code := range []string{"%connect " + b.url, fmt.Sprintf(frame, "earlier", 2, rows), fmt.Sprintf(frame, "later", 4, rows), "%diff earlier later key=n"} {
		if compared, err = (&rig{kernel: kernel}).run(code, b.limit); err != nil {
			return err
		}
	}
	if compared.ChangeCount != rows/2-rows/4 {
		return fmt.Errorf("%%diff found %d changes in %d rows, of which a quarter differ", compared.ChangeCount, rows)
	}
	measured := "no figure"
	peak, err := kernel.PeakMegabytes()
	if err == nil {
		measured = fmt.Sprintf("%s MB, in %s ms", figure(peak), figure(compared.ms))
	}
	b.judge("The kernel's peak memory, comparing two frames of "+display.Count(rows, "row"), measured, "under 200 MB", err == nil && peak < 200)
	return nil
}
