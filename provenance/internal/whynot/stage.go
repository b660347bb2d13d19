package whynot

import (
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

var (
	yes = rule.Constant("true", "boolean")
	no  = rule.Constant("false", "boolean")
)

// carried is the rows of a query that start rows have reached, each with the start row's id.
type carried struct {
	// rows begins with the query's columns. It is read under the conditions in where.
	rows  *rule.Source
	where []*rule.Expr
	id    *rule.Expr
	// single means that no start row has two of them.
	single bool
}

// carry makes a query's rows the carried ones. It adds the id to its outputs.
func carry(alias string, q *rule.Query, id *rule.Expr, single bool) carried {
	q.Out = append(slices.Clip(q.Out), &rule.Output{Name: "start_row", Expr: id})
	rows := rule.Hide(alias, q)
	return carried{rows: rows, id: rows.Columns[len(q.Out)-1].Ref(), single: single}
}

// in starts a query of a body, with the carried rows in the place of a source.
func (c carried) in(body rule.Body, source *rule.Source) *rule.Query {
	if c.rows != source {
		c.rows.Alias = source.Alias
	}
	q := rule.Reading(body, source, c.rows)
	q.Where = slices.Concat(c.where, q.Where)
	return q
}

// alone starts a query of the carried rows, which stand for a source.
func (c carried) alone(source *rule.Source) *rule.Query { return c.in(rule.From(source), source) }

// stage is one query on a route, as far as it can lose rows.
type stage struct {
	// combinations has a row for each carried row and each way to join it. It has no outputs.
	combinations *rule.Query
	id           *rule.Expr
	single       bool
	checks       []*check
}

// check is one test that a combination may fail.
type check struct {
	// kind is empty for a part of the missing row's description. A row that fails only that is of no interest.
	kind, condition, place string
	// passes is false or NULL for a combination that fails.
	passes *rule.Expr
	// shown is what an example shows, and probes what else explain reads. Both reach it as text.
	shown, probes []*rule.Expr
	// rank, if set, is the first of probes, and the example with the least is taken.
	rank bool
	// explain gives an example its cause.
	explain func(e *Example, probes []*string)
	// dig, if set, queues the searches for an example's blockers and near misses.
	dig func(d *digging, e *Example, shown, probes []*string)
}

func (s *stage) query() *rule.Query {
	q := *s.combinations
	q.Where = slices.Clip(q.Where)
	return &q
}

// code has a bit for each of the tests that is not true.
func code(tests []*rule.Expr) *rule.Expr {
	var pieces []any
	for i, test := range tests {
		bit := rule.Constant(new(big.Int).Lsh(big.NewInt(1), uint(i)).String(), "integer")
		pieces = append(pieces, "\n  + ", rule.When(test, plan.Whole(0), bit))
	}
	return rule.Operator(pieces[1:]...)
}

// tested returns a source with each combination's id, and whether it passes each check.
func (s *stage) tested() *rule.Source {
	q := s.query()
	q.Add("start_row", s.id)
	for _, c := range s.checks {
		q.Add("passes", rule.Operator(c.passes, " IS TRUE"))
	}
	return rule.Hide("combinations", q)
}

func grouped(source *rule.Source, keys ...*rule.Column) *rule.Query {
	q := &rule.Query{Generated: true, Kind: rule.Group, Body: rule.From(source)}
	for _, key := range keys {
		q.Add(key.Name, key.Ref())
	}
	return q
}

func aggregate(pieces ...any) *rule.Expr { return rule.Call(pieces...).As(rule.Aggregate) }

// tally returns a query for each list of codes that a start row has: the list, the number of such rows, and some of their ids.
// With no samples it gives just two ids, which takes no sorting.
func (s *stage) tally(samples int64) *rule.Query {
	// The server groups by the truths, not by their code, so that it expects few groups and counts in parallel.
	rows := s.tested()
	q, failed := grouped(rows, rows.Columns[1:]...), code
	if !s.single {
		distinct := rule.Hide("tested", grouped(rows, rows.Columns...))
		lists := grouped(distinct, distinct.Columns[0])
		own := code(rule.Refs(distinct.Columns[1:]))
		lists.Add("failed", aggregate("pg_catalog.string_agg(", rule.CastTo(own, "text"), ", ',' ORDER BY ", own, ")"))
		rows = rule.Hide("start_rows", lists)
		q, failed = grouped(rows, rows.Columns[1]), func(list []*rule.Expr) *rule.Expr { return list[0] }
	}
	id, keys := rows.Columns[0].Ref(), len(q.Out)
	q.Add("row_count", aggregate("count(*)"))
	if samples == 0 {
		q.Add("examples", aggregate("pg_catalog.json_build_array(min(", id, "), max(", id, "))"))
	} else {
		q.Add("examples", aggregate("pg_catalog.to_json((pg_catalog.array_agg(", id, " ORDER BY ", id, "))[1:", plan.Whole(samples), "])"))
	}
	counted := rule.Hide("counted", q)
	tally := plan.RowsOf(counted)
	tally.Out = append([]*rule.Output{{Name: "failed", Expr: failed(rule.Refs(counted.Columns[:keys]))}}, tally.Out[keys:]...)
	return tally
}

// details returns a query with a row for each start row and code: those two, and then what each check reads.
func (s *stage) details() *rule.Query {
	coded := s.query()
	var tests []*rule.Expr
	for _, c := range s.checks {
		tests = append(tests, c.passes)
	}
	coded.Add("start_row", s.id)
	coded.Add("failed", code(tests))
	all := rule.Hide("combinations", coded)
	var first []rule.Sort
	for _, c := range s.checks {
		for i, e := range slices.Concat(c.shown, c.probes) {
			if c.rank && i == len(c.shown) {
				first = append(first, rule.Sort{Expr: e})
			}
			if e.Op == rule.Ref && i < len(c.shown) && e.Column.Type().Name == "bpchar" {
				e = rule.CastTo(e, "text") // its padding means nothing
			}
			all.Query.Add("value", e)
		}
	}
	all.Extend()
	q := rule.Select(rule.Rule, all)
	if q.Generated = true; s.single {
		return q
	}
	q.DistinctOn = rule.Refs(all.Columns[:2])
	q.Order = []rule.Sort{{Expr: q.DistinctOn[0]}, {Expr: q.DistinctOn[1]}}
	for _, sort := range first {
		q.Order = append(q.Order, rule.Sort{Expr: all.Columns[slices.Index(all.Query.Exprs(), sort.Expr)].Ref()})
	}
	return q
}

// survivors carries on the combinations that pass every check, as the given outputs.
func (s *stage) survivors(outputs []*rule.Expr) carried {
	q := s.query()
	for _, c := range s.checks {
		q.Where = append(q.Where, c.passes)
	}
	for _, e := range outputs {
		if e.Volatility() != "" {
			q.Out = append(q.Out, &rule.Output{Name: e.Column.Name, Expr: rule.Typed(nil, e.Column.Type().Name)})
		} else {
			q.Add(e.Column.Name, e)
		}
	}
	return carry("passed", q, s.id, s.single)
}

// matching returns the conditions that some columns of a source equal those at their positions in another, NULLs too.
func matching(columns []*rule.Column, other *rule.Source) []*rule.Expr {
	if len(columns) == 0 {
		return nil
	}
	sel := &plan.Selection{Values: make([]plan.Value, len(columns[0].Source.Columns))}
	for _, c := range columns {
		typ := c.Type()
		value := plan.Value{Expr: other.Columns[c.Index].Ref(), Varies: true, Strict: c.NotNull, Text: !typ.Comparable()}
		if value.Text {
			value.Expr = rule.CastTo(value.Expr, "text")
		}
		sel.Values[c.Index] = value
	}
	return sel.Join(columns[0].Source).Where
}

// lookUp joins carried rows to the rows of a source that they match. Each has one.
// For many rows it is a FULL JOIN, which cannot run as the nested loop that a low estimate would make quadratic.
func lookUp(from carried, source *rule.Source, on []*rule.Expr, few bool) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(from.rows, source)}
	if q.Where = slices.Concat(from.where, on); few || len(on) == 0 || from.where != nil || slices.ContainsFunc(on, func(e *rule.Expr) bool { return e.Op != rule.Equal }) {
		return q
	}
	left, right := rule.From(from.rows), rule.From(source)
	q.Items, q.Where = []*rule.Item{{Left: &left, Right: &right, On: on}}, []*rule.Expr{rule.Equals(rule.Call("num_nonnulls(", from.id, ")"), plan.Whole(1))}
	return q
}

// marker is a relation whose one column is true, until an outer join pads it.
func marker() *rule.Source {
	q := &rule.Query{Generated: true}
	q.Add("found", yes)
	return rule.Hide("matched", q)
}

func isFound(c *rule.Column) *rule.Expr { return rule.Operator(c.Ref(), " IS NOT NULL") }
