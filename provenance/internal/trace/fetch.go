package trace

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// receiver fills in one table, and notes what came.
type receiver struct {
	way
	*Table
	limit int64
	since *server.Horizon
	// version is what follows the columns in each record: the row's xmin, its digest, or nothing.
	version *rule.Expr

	received int64
	digests  []string
	// written is true if a row may have been written since the horizon.
	written bool
}

// fetch fills in the answer's tables with one statement, and reports whether the rows shown are all known to be unwritten.
func (in tracer) fetch(r route, picked *plan.Picked, answer *Answer, limit int64, last bool) (unwritten bool) {
	if r.asTheyWere {
		picked = nil
	}
	since := r.stored
	if frame, ordered := in.FrameHorizon(); since == nil && ordered && !in.Unchanged {
		since = &frame
	}
	batch, receivers := in.Batch(picked), make([]*receiver, len(r.ways))
	for i, w := range r.ways {
		receivers[i] = &receiver{way: w, Table: &answer.Tables[i], limit: limit, since: since}
		batch.QueueShaped(receivers[i].page(i), receivers[i].receive)
	}
	if batch.CheckWith(r.outcome); r.differs != nil {
		batch.RelyOnStore(r.differs)
	}
	run := batch.Run
	if last {
		run = batch.Finish
	}
	sql := run()
	unwritten = since != nil
	for _, table := range receivers {
		in.inspect(table, r)
		unwritten = unwritten && !table.written
	}
	// An empty answer is right for an aggregate over no rows, but looks the same as that for a row that was not found again.
	searched := slices.ContainsFunc(receivers, func(table *receiver) bool { return table.run.Rows != nil })
	if searched && !r.asTheyWere && !slices.ContainsFunc(receivers, func(table *receiver) bool { return table.Count > 0 }) {
		in.Doubt()
	}
	if len(r.ways) != 1 || batch.Checked() || r.ways[0].keys != nil && r.ways[0].run != r.ways[0].shown || r.ways[0].run.Found != nil || r.ways[0].run.Count != nil {
		answer.RanSQL = sql // it is more than the one table's own
	}
	return unwritten
}

func (r *receiver) page(number int) *rule.Query {
	switch table := r.run.Source.Table; {
	case r.run.Rows == nil || r.keys != nil && r.keys.Whole:
		return nil
	case r.keys != nil && r.keys.Digested:
		r.version = rk.Digest(r.run.Source)
	case r.since != nil && table != nil && table.Stored && !r.run.Copied:
		r.version = r.run.Source.System("xmin").Ref()
	default:
		return r.run.Page(number, r.limit)
	}
	return r.run.Page(number, r.limit, r.version)
}

// receive takes a row of a Page: the table's count if rows were left out, and one of its rows as a record.
func (r *receiver) receive(count, record *string) (err error) {
	r.received++
	if r.Count++; count != nil {
		r.Count, err = strconv.ParseInt(*count, 10, 64)
	}
	fields := sqltext.Fields(*record)
	switch version := fields[len(fields)-1]; {
	case r.version == nil:
		r.written = true
	case r.keys != nil && r.keys.Digested:
		r.digests = append(r.digests, *version)
	default:
		xmin, _ := strconv.ParseUint(*version, 10, 32)
		r.written = r.written || r.since.New(uint32(xmin))
	}
	return cmp.Or(err, r.show(fields[:len(r.Columns)]))
}

func (r *receiver) show(row kept.Row) error {
	if r.limit >= 0 && r.Rows.Len() >= r.limit {
		return nil
	}
	return r.Rows.(kept.Store).Append(row)
}

// inspect holds a table's answer against all else that is known of it.
func (in tracer) inspect(r *receiver, by route) {
	if keys := r.keys; keys != nil {
		for _, row := range keys.Rows {
			fault.Check(r.show(row))
		}
		same := slices.Equal(slices.Sorted(slices.Values(r.digests)), slices.Sorted(slices.Values(keys.Digests)))
		if !keys.Whole && (r.received != int64(len(keys.First)) || !same || by.stored != nil && r.written) {
			in.WithoutStore()
		}
		r.Count, r.written = keys.Count, r.written || keys.Whole || keys.Digested
		return
	}
	switch run := r.run; {
	case by.asTheyWere || in.Session.AsPrinted:
	case run.Certain && r.Count == 0:
		in.Doubt()
		fault.Refuse("The selected rows are in the query's result, but their values did not lead back to any row of %s. "+
			"Show that table's key in the result.", r.Occurrence)
	case r.Count < run.Least || run.Most >= 0 && r.Count > run.Most:
		in.Doubt()
		fault.Refuse("The selected row shows a count of %d, but its values led back to %d rows of %s. Show the group's key in the result.",
			run.Most, r.Count, r.Occurrence)
	}
}

// fetchExactly reads again the tables whose floats were written with too few digits, since they may be kept as frames.
func (in tracer) fetchExactly(r route, tables []Table, question Question) {
	for i, w := range r.ways {
		mayHoldFloats := slices.ContainsFunc(tables[i].types, func(typ rule.Type) bool { return typ.Float || !typ.Identical() && !typ.Numeric })
		if !mayHoldFloats || w.run.Rows == nil || w.keys != nil && w.keys.Whole {
			continue
		}
		exact := question.store()
		fault.Check(in.Work.Neutrally(nil, in.Statement(w.run.Rows), exact.Append))
		if exact.Len() == tables[i].Count {
			tables[i].exact = exact
		}
	}
}
