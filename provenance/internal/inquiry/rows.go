package inquiry

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Pick reads the distinct selected rows, which go to the server as constants.
func (in *Inquiry) Pick(rows []kept.Range) *plan.Picked {
	ranges, _ := in.selection(rows)
	return session.Pick(in.Frame, ranges)
}

func (in *Inquiry) selection(rows []kept.Range) (ranges []kept.Range, count int64) {
	if ranges, count = session.Normalize(in.Frame, rows); count == 0 {
		fault.Throw(fault.New(fault.Usage, "No row is selected."))
	}
	return ranges, count
}

// mostSentBytes bounds a selection that is sent beside the statement.
const mostSentBytes = 64 << 20

// PickMany is Pick for a selection that may be large. All the rows of a large frame need not be sent, if they are the query's result.
func (in *Inquiry) PickMany(rows []kept.Range) *plan.Picked {
	const large = 5000
	ranges, count := in.selection(rows)
	if count <= large {
		var picked *plan.Picked
		if err := fault.Try(func() { picked = session.Pick(in.Frame, ranges) }); !fault.Is(err, fault.Limit) {
			fault.Check(err)
			return picked
		}
	}
	if count == in.Frame.Rows.Len() && in.repeats() && (!in.verify || in.givesFrameAgain()) {
		in.verified = session.Describe(in.Frame)
		return in.verified
	}
	distinct := in.Distinct(ranges)
	if distinct.Bytes > mostSentBytes {
		fault.Throw(fault.New(fault.Limit, "The selected rows take more than %d MB, the limit for one question. "+
			"Select fewer, or run the cell again and ask about all of its rows.", mostSentBytes>>20))
	}
	picked, sent := in.Send(in.Frame, distinct.Ranges)
	picked.Sent = sent
	return picked
}

// givesFrameAgain reports whether the query's result is still the frame's, as a bag of texts.
func (in *Inquiry) givesFrameAgain() bool {
	if !in.Now.OneSnapshot {
		return false
	}
	var then, now kept.Digest
	fault.Check(in.Frame.Rows.Scan(kept.All(in.Frame.Rows), then.Append))
	in.watched(in.Work.Run, []server.Step{{SQL: in.Statement(in.Query), Visit: now.Append}}, false)
	return then == now
}

// Distinct is the first of each set of a frame's rows that have the same text.
type Distinct struct {
	Ranges []kept.Range
	Count  int64
	Bytes  int
	// First gives the first's number for each later row.
	First map[int64]int64
}

// Distinct finds the distinct rows among some ranges of the frame, which are in order.
func (in *Inquiry) Distinct(ranges []kept.Range) Distinct {
	d, seen := Distinct{First: map[int64]int64{}}, map[kept.Digest]int64{}
	described := session.Describe(in.Frame)
	keyed := in.Unchanged && deps.Covered(in.Query, func(i int) bool { return !described.AsText(i) })
	for _, span := range ranges {
		number := span.From - 1
		fault.Check(in.Frame.Rows.Scan(span, func(row kept.Row) error {
			if number++; !keyed {
				var text kept.Digest
				_ = text.Append(row)
				if first, repeated := seen[text]; repeated {
					d.First[number] = first
					return nil
				}
				seen[text] = number
			}
			d.Ranges, d.Count, d.Bytes = kept.Extend(d.Ranges, number), d.Count+1, d.Bytes+kept.Bytes(row)
			return nil
		}))
	}
	return d
}

func (in *Inquiry) repeats() bool {
	repeats := in.Query.Volatility() == ""
	in.Query.Walk(func(q *rule.Query) { repeats = repeats && !deps.Arbitrary(q) })
	return repeats
}

// Send gives the server rows of a frame, which need not be the inquiry's own, with no right but SELECT.
// The relation has the frame's columns as the Picked's TypeName says, and last each row's number in the frame.
// The rows are held in memory until the inquiry ends, and travel with each statement that reads them.
func (in *Inquiry) Send(frame *session.Frame, ranges []kept.Range) (*plan.Picked, *rule.Source) {
	picked := session.Describe(frame)
	picked.Nulls = make([]bool, len(picked.Names))
	arrays := make([]sqltext.ArrayBuilder, len(picked.Names)+1)
	for _, span := range ranges {
		number := span.From
		fault.Check(frame.Rows.Scan(span, func(row kept.Row) error {
			for i, value := range row {
				arrays[i].Add(value)
				picked.Nulls[i] = picked.Nulls[i] || value == nil
			}
			arrays[len(row)].Add(new(strconv.FormatInt(number, 10)))
			number++
			return nil
		}))
	}
	// In a select list, the server reads the arrays side by side without storing them again.
	q := &rule.Query{Describe: in.Query.Describe}
	for i, name := range append(slices.Clip(picked.Names), "row_number") {
		typeName := "bigint"
		if i < len(picked.Names) {
			typeName = picked.TypeName(i)
		}
		q.Add(name, rule.CastTo(rule.Call("pg_catalog.unnest("+in.Work.Parameter(arrays[i].Bytes())+")"), typeName))
	}
	return picked, plan.Step("sent", q)
}
