package inquiry

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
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

// PickMany is Pick for a selection that may be large. All the rows of a large, unchanged frame need not be read:
// they are the query's result.
func (in *Inquiry) PickMany(rows []kept.Range) *plan.Picked {
	const large = 5000
	ranges, count := in.selection(rows)
	if count == in.Frame.Rows.Len() && count > large && !in.verify && in.repeats() {
		return session.Describe(in.Frame)
	}
	return session.Pick(in.Frame, ranges)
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
