package plan

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Page returns the retrieval in a shape that all tables share, so that one UNION ALL can hold them: the given
// number, the count of all rows (or NULL if all follow), and a row as a record. A negative limit means all rows.
// Extra, if any, is expressions on the table's row that follow its columns in the record.
func (r *Retrieval) Page(number int, limit int64, extra ...*rule.Expr) *rule.Query {
	count := rule.Typed(nil, "bigint")
	widened := func(q *rule.Query) *rule.Query {
		wider := *q
		wider.Out = slices.Clone(q.Out)
		for _, e := range extra {
			wider.Add("row_version", e)
		}
		return &wider
	}
	var page rule.Query
	switch {
	case limit < 0 || r.Single:
		page = *widened(r.Rows)
	case r.Count != nil:
		quick := widened(r.Quick)
		quick.Limit = atLeastOne(limit)
		count, page = r.Count, *RowsOf(rule.Hide(r.Source.Alias, quick))
	case r.Found != nil:
		found := Step("found_"+r.Source.Alias, r.Found)
		count = countOf(found)
		first := firstOf(found, found.Columns, limit)
		if r.Cheap {
			found.Definition = nil
		}
		page = *widened(RowsOf(r.Source, In(r.By, first)))
		if len(r.By) == 1 && !r.By[0].Type().Array {
			page.Where[0] = rule.Operator(r.By[0].Ref(), " = ANY (", rule.Nested(rule.Array, first), ")")
		}
	default:
		// With LIMIT on the query itself, the planner would expect to stop early, and counting needs all rows.
		rows := Step("found_"+r.Source.Alias, widened(r.Rows))
		var key []*rule.Column
		for _, c := range r.Source.Key() {
			key = append(key, rows.Columns[slices.Index(r.Source.Readable(), c)])
		}
		count = countOf(rows)
		page = *RowsOf(rule.Hide(r.Source.Alias, firstOf(rows, key, limit)))
	}
	record := rule.CastTo(rule.Call("ROW(", page.Exprs(), ")"), "text")
	page.Out = nil
	page.Add("part", rule.Constant(strconv.Itoa(number), "integer"))
	page.Add("total", count)
	page.Add("source_row", record)
	return &page
}

func countOf(source *rule.Source) *rule.Expr {
	return scalar(&rule.Query{Generated: true, Body: rule.From(source)}, rule.Call("count(*)"))
}

// atLeastOne is a limit that leaves a row to carry the count.
func atLeastOne(limit int64) *rule.Expr {
	return rule.Constant(strconv.FormatInt(max(limit, 1), 10), "integer")
}

func firstOf(source *rule.Source, order []*rule.Column, limit int64) *rule.Query {
	q := RowsOf(source)
	for _, c := range order {
		q.Order = append(q.Order, rule.Sort{Expr: c.Ref()})
	}
	q.Limit = atLeastOne(limit)
	return q
}
