package changes

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// Compare answers a Diff.
func Compare(ctx context.Context, s *session.Session, request Diff) (answer *Changes, err error) {
	started := time.Now()
	if request.Other == nil {
		err = inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) { answer = sinceThen(ctx, in, request) })
	} else {
		err = fault.Try(func() { answer = betweenFrames(ctx, s, request) })
	}
	if err != nil {
		return nil, err
	}
	answer.cut(request.Limit)
	answer.Elapsed = time.Since(started)
	return answer, nil
}

// mostTraced is the number of changes whose source rows are looked for.
const mostTraced = 1000

func sinceThen(ctx context.Context, in *inquiry.Inquiry, request Diff) *Changes {
	// As when the cell is run again, now() has moved on.
	today := *in.Origin
	today.State.Now = in.Now.Now
	bound := in.Session.BindAnew(&today)
	bound.Query.Expect(today.Types)
	if volatile := bound.Query.Volatile; volatile != "" {
		fault.Refuse("The query cannot be run again for a comparison. Run it yourself, and compare the two frames: %%diff %s OTHER. It depends on %s", in.Frame.Name, volatile)
	}
	p, current := newPairing(request.Comparing), request.store()
	p.learn(in.Query, true)
	sql := in.Stream(bound.Query, current.Append)
	answer := p.answer(ctx, side{Rows: in.Frame.Rows}, side{Rows: current}, atLeast(request.Limit, mostTraced))
	answer.SQL, answer.Summary = sql, fmt.Sprintf("Nothing has changed: the query of %s still gives the same %s.", in.Frame.Name, words.Count(answer.Unchanged, "row"))
	if answer.Count() > 0 {
		answer.Summary = fmt.Sprintf("Since %s was computed, %s.", in.Frame.Name, p.describe(answer, has))
		nameCulprits(in, bound.Query, answer)
	}
	in.Settle()
	answer.Notes = append(in.Notes.Texts(), answer.Notes...)
	return answer
}

func betweenFrames(ctx context.Context, s *session.Session, request Diff) *Changes {
	first, other := request.Frame, request.Other
	p := newPairing(request.Comparing)
	after := p.align(first, other)
	// Kept rows can be compared though their query can no longer be bound. They then have no key.
	if err := inquiry.Ask(ctx, s, first, func(in *inquiry.Inquiry) { p.learn(in.Query, false) }); !isRefusal(err) {
		fault.Check(err)
	}
	for _, name := range []string{"DateStyle", "IntervalStyle", "TimeZone", "extra_float_digits", "bytea_output"} {
		if a, b := first.Setting(name), other.Setting(name); a != b && a != "" && b != "" {
			p.doubts.Add(inquiry.General, "%s was %s for %s and %s for %s, so equal values may be written differently, and then count as changes.", name, a, first.Name, b, other.Name)
		}
	}
	answer := p.answer(ctx, side{Rows: first.Rows}, side{Rows: after}, atLeast(request.Limit, 1))
	answer.Summary = fmt.Sprintf("%s and %s hold the same %s.", first.Name, other.Name, words.Count(answer.Unchanged, "row"))
	if answer.Count() > 0 {
		answer.Summary = fmt.Sprintf("From %s to %s, %s.", first.Name, other.Name, p.describe(answer, has))
	}
	return answer
}

func isRefusal(err error) bool {
	return fault.Is(err, fault.Unsupported) || fault.Is(err, fault.Stale) || fault.Is(err, fault.Limit)
}

// align returns the other frame's rows with their columns in the first one's order: by name if they have the same, or else by position.
func (p *pairing) align(first, other *session.Frame) kept.Rows {
	names, others := sqltext.Distinct(session.Describe(first).Names), sqltext.Distinct(session.Describe(other).Names)
	if len(names) != len(others) {
		fault.Throw(fault.New(fault.Usage, "%s has the columns %s, but %s has %s. Select the same columns from both.",
			first.Name, sqltext.Names(names, ", "), other.Name, sqltext.Names(others, ", ")))
	}
	order := make([]int, len(names))
	for i, name := range names {
		order[i] = slices.Index(others, name)
	}
	if slices.Contains(order, -1) {
		p.notes.Add(inquiry.General, "The frames' columns have different names, so they are compared by position.")
		return other.Rows
	}
	if slices.Equal(order, rule.Indexes(len(order))) {
		return other.Rows
	}
	return reordered{other.Rows, order}
}

// reordered is rows with their columns in another order.
type reordered struct {
	kept.Rows
	order []int
}

func (r reordered) Scan(span kept.Range, visit func(kept.Row) error) error {
	return r.Rows.Scan(span, func(row kept.Row) error {
		moved := make(kept.Row, len(row))
		for i, from := range r.order {
			moved[i] = row[from]
		}
		return visit(moved)
	})
}
