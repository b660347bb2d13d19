// Package why answers %why: what makes one value of a result what it is.
//
// The formula follows one row down the query, reading its values as it goes. At an aggregate it asks for a
// population: the rows of that group or frame, widened to say which row of each joined table they came from.
// One statement then counts, ranks and splits them on the server. The cells follow all rows that give the value.
package why

import (
	"context"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Ask explains a value.
func Ask(ctx context.Context, s *session.Session, request Request) (*Answer, error) {
	started := time.Now()
	var answer *Answer
	err := inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		answer = &Answer{}
		w := &asking{Request: request, in: in, answer: answer, descent: in.Tree.Descend(in.Options(plan.Auto)),
			names: newNames(in), settled: map[rowKey]*plan.Selection{}, split: map[string]bool{}}
		w.run()
	})
	if err != nil {
		return nil, err
	}
	answer.Elapsed = time.Since(started)
	return answer, nil
}

// asking is one try at a request.
type asking struct {
	Request
	in      *inquiry.Inquiry
	answer  *Answer
	descent plan.Descent
	names   *names
	picked  *plan.Picked

	// settled holds the one row that was chosen of each selection.
	settled map[rowKey]*plan.Selection
	// groups are those that the formula has reached, and others those of the row that it is compared with.
	groups, others []*group
	// split holds the names in By that some aggregate could be split by, and choices what they might have been.
	split   map[string]bool
	choices []string
	// keeping is the statement that gives the inputs to keep. It runs last, when no second try can follow.
	keeping func(*inquiry.Batch)
}

func (w *asking) run() {
	a, rows := w.answer, []kept.Range{{From: w.Row, To: w.Row + 1}}
	column, own := w.column(), w.in.Pick(rows)
	a.Column, a.Value, w.picked = own.Names[column], own.Rows[0][column], own
	w.in.RefuseEndless()
	if w.Versus != nil {
		if *w.Versus == w.Row {
			fault.Throw(fault.New(fault.Usage, "vs= names another row to compare with, but row %d is the one asked about.", w.Row))
		}
		rows = append(rows, kept.Range{From: *w.Versus, To: *w.Versus + 1})
		other := w.in.Pick(rows[1:])
		a.Other, w.picked = other.Rows[0][column], w.in.Pick(rows)
		(&formula{asking: w, compared: true}).of(other, column)
	}
	a.Formula = (&formula{asking: w}).of(own, column)
	w.analyse(w.groups)
	w.collect(a.Formula)
	w.requireSplits()
	w.findCells(own.Selection(true), column)
	w.finish()
	a.Summary = summary(a, w.Versus)
	a.Cells = firstOf(a.Cells, w.Limit)
	w.trim(a.Aggregates)
	w.in.Notes.AddTexts(w.descent.Notes())
	w.in.NoteChanges()
	a.Notes = w.in.Notes.Texts()
}

// finish keeps the inputs. It also makes sure of the row where the answer needed no statement.
func (w *asking) finish() {
	if w.keeping == nil && w.answer.SQL != nil {
		return
	}
	batch := w.in.Batch(w.picked)
	if w.keeping != nil {
		w.keeping(batch)
	}
	w.send(batch)
}

func (w *asking) send(batch *inquiry.Batch) {
	if sql := batch.Run(); sql != "" {
		w.answer.SQL = append(w.answer.SQL, sql)
	}
}

// column returns the position of the column that is asked about.
func (w *asking) column() int {
	names := session.Describe(w.Frame).Names
	if len(names) == 0 {
		fault.Throw(fault.New(fault.Usage, "The frame %s has no columns, so it has no value to explain.", w.Frame.Name))
	}
	if w.Column == "" {
		for i := range slices.Backward(names) {
			if computedByAggregate(w.in.Query, i) {
				return i
			}
		}
		return len(names) - 1
	}
	names = sqltext.Distinct(names)
	path := sqltext.Path(w.Column)
	i := slices.IndexFunc(names, func(name string) bool { return slices.Equal(path, []string{name}) })
	if i < 0 {
		i = slices.Index(names, w.Column)
	}
	if i < 0 {
		fault.Throw(fault.New(fault.Usage, "%s has no column %s. Choose from: %s.", w.Frame.Name, w.Column, choices(steps(names))))
	}
	return i
}

// computedByAggregate reports whether an aggregate is on the way to an output.
func computedByAggregate(q *rule.Query, output int) bool {
	return len(aggregatesBehind(q, output)) > 0
}

// collect lists the formula's aggregates, and makes sure that each came out as the formula says.
func (w *asking) collect(step *Step) {
	if found := step.aggregate; found != nil {
		if !sameValue(step.Value, found.Value) && !found.call.dependsOnOrder {
			w.mismatch(step.Expression)
		}
		if found.Value = step.Value; !slices.Contains(w.answer.Aggregates, found) {
			w.answer.Aggregates = append(w.answer.Aggregates, found)
		}
	}
	for _, part := range step.Parts {
		w.collect(part)
	}
}

func (w *asking) mismatch(expression string) {
	w.in.Doubt()
	arbitrary := false
	w.in.Query.Walk(func(q *rule.Query) { arbitrary = arbitrary || q != w.in.Query && deps.Arbitrary(q) })
	if arbitrary {
		fault.Refuse("%s came out differently this time, because a LIMIT or DISTINCT ON inside the query has no total order. Add a key to its ORDER BY.", expression)
	}
	fault.Refuse("The row is in the query's result, but %s came out differently when it was computed for that row alone. "+
		"Show the group's key in the result, and give each window a total order.", expression)
}

// sameValue allows for the rounding of floats that were added in another order.
func sameValue(a, b *string) bool {
	if a == nil || b == nil || *a == *b {
		return (a == nil) == (b == nil)
	}
	x, errX := strconv.ParseFloat(*a, 64)
	y, errY := strconv.ParseFloat(*b, 64)
	return errX == nil && errY == nil && math.Abs(x-y) <= 1e-12*math.Abs(x)
}

// trim drops the inputs that were read only for the summary.
func (w *asking) trim(aggregates []*Aggregate) {
	for _, a := range aggregates {
		a.Inputs = firstOf(a.Inputs, w.Limit)
		for _, input := range a.Inputs {
			w.trim(input.Aggregates)
		}
	}
}

func firstOf[T any](items []T, limit int64) []T {
	if limit < 0 {
		return items
	}
	return items[:min(int64(len(items)), limit)]
}
