package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// report writes Markdown as the figures come in, and ends with the targets.
type report struct {
	out      io.Writer
	verdicts [][]string
	// faults are wrong answers and errors.
	faults []error
}

func (r *report) printf(format string, args ...any) { _, _ = fmt.Fprintf(r.out, format, args...) }

func (r *report) heading(title string) { r.printf("\n### %s\n", title) }

// table begins a table. A column whose name starts with ">" is aligned right.
func (r *report) table(columns ...string) {
	var names, rules []string
	for _, column := range columns {
		name, right := strings.CutPrefix(column, ">")
		names, rules = append(names, name), append(rules, map[bool]string{false: "---", true: "--:"}[right])
	}
	r.printf("\n")
	r.row(names...)
	r.row(rules...)
}

func (r *report) row(cells ...string) { r.printf("| %s |\n", strings.Join(cells, " | ")) }

func (r *report) judge(what, measured, target string, met bool) {
	r.verdicts = append(r.verdicts, []string{what, measured, target, verdict(met)})
}

func (r *report) summarize() {
	if len(r.verdicts) == 0 {
		return
	}
	r.heading("Targets")
	r.table("What", "Measured", "Target", "Result")
	for _, cells := range r.verdicts {
		r.row(cells...)
	}
}

// excuse says in a word why there is no figure. It returns an error only if the run cannot go on.
func (r *report) excuse(ctx context.Context, subject string, err error) (string, error) {
	failed, isFailure := errors.AsType[failure](err)
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case !isFailure:
		return "", fmt.Errorf("%s: %w", subject, err)
	case !slices.Contains([]string{overLimit.name, noRows.name, "LimitExceeded"}, failed.name):
		r.faults = append(r.faults, fmt.Errorf("%s: %w", subject, err))
	}
	return failed.name, nil
}

// eachQuery writes a row for each query, and counts those that should have had figures but have none.
func (r *report) eachQuery(ctx context.Context, queries []tpch.Query, measure func(tpch.Query) ([]string, error)) (missing int, err error) {
	for _, query := range queries {
		cells, failed := measure(query)
		if failed != nil {
			word, err := r.excuse(ctx, query.Name, failed)
			if err != nil {
				return 0, err
			}
			if cells = []string{word}; !errors.Is(failed, noRows) {
				missing++
			}
		}
		r.row(append([]string{query.Name}, cells...)...)
	}
	return missing, nil
}

func verdict(met bool) string {
	if met {
		return "pass"
	}
	return "**miss**"
}

// figure writes a number with about three significant digits.
func figure(number float64) string {
	switch size := math.Abs(number); {
	case size >= 100:
		return display.Number(int64(math.Round(number)))
	case size >= 10:
		return fmt.Sprintf("%.1f", number)
	}
	return fmt.Sprintf("%.2f", number)
}

func times(ratio float64) string { return figure(ratio) + "×" }

func milliseconds(elapsed time.Duration) float64 { return elapsed.Seconds() * 1000 }

// series is a list of times in ms, or of ratios.
type series []float64

func (s *series) add(value float64) { *s = append(*s, value) }

func (s series) median() float64 {
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

func (s series) mean() (mean float64) {
	for _, value := range s {
		mean += value / float64(len(s))
	}
	return mean
}

func (s series) geometricMean() float64 {
	var logarithms series
	for _, value := range s {
		logarithms.add(math.Log(value))
	}
	return math.Exp(logarithms.mean())
}

// judgeMean judges the geometric mean of some queries' ratios. A query without a figure misses the target.
func (r *report) judgeMean(what string, ratios series, missing int, target string, meets func(float64) bool) {
	switch mean := ratios.geometricMean(); {
	case len(ratios) == 0:
		r.judge(what, "no figure", target, false)
	case missing > 0:
		r.judge(what, fmt.Sprintf("%s, with no figure for %d", times(mean), missing), target, false)
	default:
		r.judge(what, times(mean), target, meets(mean))
	}
}

func atMost(most float64) func(float64) bool {
	return func(value float64) bool { return value <= most }
}

func atLeast(least float64) func(float64) bool {
	return func(value float64) bool { return value >= least }
}

// judgeWorst judges the largest of some figures.
func (r *report) judgeWorst(what string, figures series, write func(float64) string, most float64) {
	if len(figures) == 0 {
		r.judge(what, "no figure", "at most "+write(most), false)
		return
	}
	r.judge(what, write(slices.Max(figures)), "at most "+write(most), slices.Max(figures) <= most)
}
