package why

import (
	"cmp"
	"math"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// maxSegments is the most values that a column may have if the user did not name it.
const maxSegments = 50

// splitting splits the aggregates of a population by some columns.
type splitting struct {
	*population
	takings []*taking
	columns []*splitColumn
	// both has the population's columns. If two rows are compared it has the other's rows too, and own tells them apart.
	both *rule.Source
	own  *rule.Expr
}

type splitColumn struct {
	column *rule.Column
	label  string
	// carried is the population's column.
	carried *rule.Expr
}

func (p *population) splits(takings []*taking) *splitting {
	s := &splitting{population: p, takings: takings, both: p.rows}
	columns := p.namedColumns()
	if p.By == nil && !p.group.nested {
		columns = p.likelyColumns(takings)
	}
	for _, c := range columns {
		s.columns = append(s.columns, &splitColumn{c, p.label(c), p.column(c)})
	}
	return s
}

// queue adds the queries for the segments. Other holds the rows to compare with, or is nil.
func (s *splitting) queue(batch *inquiry.Batch, other *rule.Query) (afterwards func()) {
	if other != nil {
		s.compareWith(batch, other)
	}
	found := map[*taking][][]Segment{}
	for _, t := range s.takings {
		found[t] = make([][]Segment, len(s.columns))
	}
	sample := selectFrom(s.both)
	sample.Limit = integer(4 * maxSegments)
	first := rule.Hide("first", sample)
	variety := plan.Step("variety", selectFrom(first))
	for i, column := range s.columns {
		if s.By != nil {
			for _, t := range s.takings {
				s.queueColumn(batch, column, []*taking{t}, nil, func(t *taking, segment Segment) { found[t][i] = append(found[t][i], segment) })
			}
			continue
		}
		// Most columns show in their first rows that they have too many values, and are then not read.
		values := provide(variety, "values", rule.Call("count(DISTINCT ", provide(first, column.column.Name, s.moved(column.carried)), ")"))
		few := rule.Operator(scalar(selectFrom(variety), values), " <= ", integer(maxSegments))
		s.queueColumn(batch, column, s.takings, few, func(t *taking, segment Segment) { found[t][i] = append(found[t][i], segment) })
	}
	return func() {
		for _, t := range s.takings {
			s.settle(t, found[t])
		}
	}
}

func (s *splitting) compareWith(batch *inquiry.Batch, other *rule.Query) {
	own := plan.RowsOf(s.rows)
	own.Add("own", yes)
	other.Add("own", no)
	s.both = plan.Step("both_rows", unionAll(own, other))
	s.own = s.both.Columns[len(s.rows.Columns)].Ref()
	q := selectFrom(s.both, rule.Negate(s.own))
	for _, t := range s.takings {
		q.Add("other_value", filtered(s.moved(t.applied), s.moved(t.passes)))
	}
	batch.Queue(q, func(row kept.Row) error {
		for i, t := range s.takings {
			t.Other, t.Compared = row[i], true
		}
		return nil
	})
}

// moved rewrites an expression over the population's rows to read both.
func (s *splitting) moved(e *rule.Expr) *rule.Expr {
	if e == nil {
		return nil
	}
	return e.Replace(func(e *rule.Expr) *rule.Expr {
		if e.Op == rule.Ref && e.Column.Source == s.rows {
			return s.both.Columns[e.Column.Index].Ref()
		}
		return nil
	})
}

// queueColumn splits aggregates by one column. If few is nil, there is one aggregate, and its largest segments are listed.
func (s *splitting) queueColumn(batch *inquiry.Batch, column *splitColumn, takings []*taking, few *rule.Expr, add func(*taking, Segment)) {
	grouped := selectFrom(s.both, few)
	grouped.Kind = rule.Group
	segments := rule.Hide("segments", grouped)
	q := selectFrom(segments)
	value := provide(segments, "segment", groupable(s.moved(column.carried), column.column.Type()))
	q.Add("segment", value)
	const width = 8
	for _, t := range takings {
		typ := t.call.result
		side := func(own *rule.Expr) (count, amount *rule.Expr) {
			return provide(segments, "rows", countOf(all(s.moved(t.taken), own))), provide(segments, "amount", filtered(s.moved(t.applied), all(s.moved(t.passes), own)))
		}
		count, amount := side(s.own)
		otherCount, other, difference := integer(0), rule.Typed(nil, "text"), rule.Typed(nil, "text")
		otherSize, size := integer(0), measured(amount, typ)
		if s.own != nil {
			if otherCount, other = side(rule.Negate(s.own)); t.call.kind == summing {
				zero := rule.Typed(new("0"), typ.Name)
				amount, other = rule.Call("COALESCE(", amount, ", ", zero, ")"), rule.Call("COALESCE(", other, ", ", zero, ")")
			}
			if otherSize = measured(other, typ); measure(one, typ) != nil {
				difference = rule.Operator(amount, " - ", other)
				size = measure(difference, typ)
			}
		}
		for _, e := range []*rule.Expr{count, otherCount, amount, other, difference, size, measured(amount, typ), otherSize} {
			q.Add("amount", e)
		}
		if few == nil {
			if s.own != nil {
				size = rule.Call("abs(", size, ")")
			}
			q.Where = []*rule.Expr{rule.Operator(rule.Operator(count, " + ", otherCount), " > 0")}
			q.Order = []rule.Sort{{Expr: size, Direction: descending}, {Expr: count, Direction: descending}}
		}
	}
	if q.Limit = integer(maxSegments + 1); few == nil {
		q.Order, q.Limit = append(q.Order, rule.Sort{Expr: value}), s.limit(maxSegments)
		if q.Limit != nil {
			q.Limit = rule.Operator(q.Limit, " + 1")
		}
	}
	batch.Queue(q, func(row kept.Row) error {
		for i, t := range takings {
			at := row[1+i*width:]
			add(t, Segment{Column: column.label, Value: row[0], InputCount: whole(at[0]), otherCount: whole(at[1]), Amount: at[2],
				OtherAmount: at[3], Difference: at[4], Size: fraction(at[5]), amount: fraction(at[6]), other: fraction(at[7])})
		}
		return nil
	})
}

// settle gives an aggregate its segments, from those of each column.
func (s *splitting) settle(t *taking, columns [][]Segment) {
	if s.By == nil {
		columns = s.choose(t, columns)
	} else if s.own != nil {
		columns = slices.DeleteFunc(columns, func(segments []Segment) bool { return segments == nil })
		slices.SortStableFunc(columns, func(a, b []Segment) int { return cmp.Compare(math.Abs(b[0].Size), math.Abs(a[0].Size)) })
		t.moved = len(columns) > 0
	}
	for _, segments := range columns {
		if most := max(s.Limit, maxSegments); s.Limit >= 0 && int64(len(segments)) > most {
			segments = segments[:most]
			s.in.Note("%s has more than %s values, and the segments with the largest are listed. limit= lists more.", segments[0].Column, number(most))
		}
		t.Segments = append(t.Segments, segments...)
	}
}
