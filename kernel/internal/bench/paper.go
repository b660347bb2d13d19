package main

import (
	"context"
	"errors"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

// approach is a column group of the paper's summary table.
type approach struct{ name, strategy, materialize string }

var approaches = []approach{
	{"W", "naive", ""}, {"O1", "minimized", ""}, {"O2", "hybrid", "model=paper"}, {"G", "eager", "mode=eager"},
}

func (b *bench) paper(ctx context.Context) error {
	small, err := b.smaller(ctx)
	if err != nil {
		return err
	}
	defer small.close(ctx)
	// The paper's server was idle, and its strategies check nothing.
	for _, other := range []*committer{b.rig.other, small.other} {
		other.pause(true)
		defer other.pause(false)
	}
	b.heading("The paper's summary table")
	b.printf("\nScale factor %g, on an idle server. One row of each result, asked about once. \"over\" marks a cell that was stopped after %s.\n", b.scale/10, b.paperLimit)
	columns := []string{"Query"}
	for _, a := range approaches {
		columns = append(columns, ">"+a.name+" OQ", ">"+a.name+" AP", ">"+a.name+" MP")
	}
	b.table(columns...)
	_, err = b.eachQuery(ctx, b.selected, func(query tpch.Query) (cells []string, err error) {
		s, err := small.middle(query)
		if err != nil {
			return nil, err
		}
		for _, a := range approaches {
			figures, err := b.paperFigures(ctx, small, s, a)
			if err != nil {
				return nil, err
			}
			cells = append(cells, figures...)
		}
		return cells, nil
	})
	return err
}

// paperFigures returns OQ, AP and MP. It asks about no more tables once one has no figure.
func (b *bench) paperFigures(ctx context.Context, r *rig, s selection, a approach) ([]string, error) {
	excuse := func(err error) (string, error) {
		if errors.Is(err, overLimit) {
			return "over", nil
		}
		return b.excuse(ctx, s.query.Name+" under "+a.strategy, err)
	}
	original := s.frame
	if a.materialize != "" {
		var err error
		if original, err = r.store(s, a.materialize, b.paperLimit); err != nil {
			word, err := excuse(err)
			return []string{word, "", ""}, err
		}
	}
	var took series
	for _, table := range s.query.Tables {
		answer, err := r.askChecked(ctx, s, table.Occurrence+" strategy="+a.strategy, b.paperLimit)
		if err != nil {
			word, err := excuse(err)
			if len(took) == 0 {
				return []string{figure(original.ms), word, ""}, err
			}
			return []string{figure(original.ms), word, "≤ " + figure(slices.Min(took))}, err
		}
		took.add(answer.ms)
	}
	return []string{figure(original.ms), figure(took.mean()), figure(slices.Min(took))}, nil
}
