package session

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Filter returns those of the given rows of a frame that meet a SQL condition on its columns.
func (s *Session) Filter(ctx context.Context, frame *Frame, rows []kept.Range, condition string) ([]kept.Range, error) {
	var passed []kept.Range
	err := s.Within(ctx, false, func(work *server.Work) {
		checkCondition(condition)
		batch, size := s.typed(work, frame), 0
		var numbers []int64
		flush := func() error {
			err := work.Run(server.Step{SQL: filterQuery(frame, batch, condition), Visit: func(row kept.Row) error {
				position, err := strconv.Atoi(*row[0])
				passed = kept.Extend(passed, numbers[position])
				return err
			}})
			batch.Rows, numbers, size = nil, nil, 0
			return err
		}
		spans, _ := Normalize(frame, rows)
		for _, span := range spans {
			number := span.From
			fault.Check(frame.Rows.Scan(span, func(row kept.Row) error {
				batch.Rows, numbers, number = append(batch.Rows, row), append(numbers, number), number+1
				if size += kept.Bytes(row); size > batchBytes {
					return flush()
				}
				return nil
			}))
		}
		if len(numbers) > 0 {
			fault.Check(flush())
		}
	})
	return passed, misuse(err, frame, "where= is not a condition")
}

// batchBytes is about the size of the rows that go to the server at a time.
const batchBytes = 1 << 20

// typed restores a frame's settings, and returns a batch for its rows.
func (s *Session) typed(work *server.Work, frame *Frame) *plan.Picked {
	batch := Describe(frame)
	o, now := OriginOf(frame), s.Look(work)
	if work.Set(s.Restore(o, now)); o.Refusal == nil {
		// A frame that can no longer be bound is still filtered, under the default collation.
		err := fault.Try(func() {
			batch.Types = collated(o.Types, s.Bind(o, now).Query)
		})
		if _, refused := errors.AsType[*fault.Error](err); !refused {
			fault.Check(err)
		}
	}
	return batch
}

// misuse turns the server's complaint about a user's text into a UsageError.
func misuse(err error, frame *Frame, problem string) error {
	if code := server.Code(err); strings.HasPrefix(code, "42") && code != "42501" {
		return fault.New(fault.Usage, "%s on the frame's columns (%s): %s.", problem, sqltext.Names(Describe(frame).Names, ", "), server.Message(err))
	}
	return err
}

// checkCondition keeps a condition from closing the parentheses that it is put in.
func checkCondition(condition string) {
	depth := 0
	for token := range sqltext.Scan(condition, false) {
		if token.Is("(") {
			depth++
		} else if token.Is(")") {
			depth--
		}
		if depth < 0 || token.Is(";") {
			fault.Throw(fault.New(fault.Usage, "where= takes one condition, with balanced parentheses and no semicolon."))
		}
	}
}

// mentioned lists the columns that a condition may read. Only those are sent.
func mentioned(frame *Frame, names []string, condition string) []int {
	words := map[string]bool{}
	for token := range sqltext.Scan(condition, false) {
		if token.Kind == sqltext.Word || token.Kind == sqltext.QuotedName {
			words[token.Name()] = true
		}
	}
	wholeRow := words[aliasOf(frame)] || words["u"] // U&"..." spells a name in escapes
	return slices.DeleteFunc(rule.Indexes(len(names)), func(i int) bool { return !wholeRow && !words[names[i]] })
}

func aliasOf(frame *Frame) string { return cmp.Or(frame.Name, "frame") }

// filterQuery returns the positions of the batch's rows that pass.
func filterQuery(frame *Frame, batch *plan.Picked, condition string) string {
	position, from := typedRows(frame, batch, condition)
	return "SELECT " + position + " FROM " + from + " WHERE (" + condition + "\n) ORDER BY 1"
}

// typedRows returns a FROM item with the columns that a text mentions, and its column of positions.
// The server reads arrays far faster than VALUES.
func typedRows(frame *Frame, batch *plan.Picked, text string) (position, from string) {
	names := sqltext.Distinct(append(slices.Clone(batch.Names), "row_number"))
	position = sqltext.Name(names[len(batch.Names)])
	outputs := []string{"pg_catalog.generate_series(0, " + strconv.Itoa(len(batch.Rows)-1) + ") AS " + position}
	typed := []string{position}
	for _, i := range mentioned(frame, names[:len(batch.Names)], text) {
		values := make([]*string, len(batch.Rows))
		for n, row := range batch.Rows {
			values[n] = row[i]
		}
		name := sqltext.Name(names[i])
		outputs = append(outputs, "pg_catalog.unnest("+sqltext.NullableArray(values)+"::text[]) AS "+name)
		restored, _ := batch.Restored(i, rule.CastTo(rule.Call(name), batch.TypeName(i)))
		typed = append(typed, printer.Show(restored)+" AS "+name)
	}
	return position, "(SELECT " + strings.Join(typed, ", ") + " FROM (SELECT " + strings.Join(outputs, ", ") +
		") AS texts) AS " + sqltext.Name(aliasOf(frame))
}

// collated adds to a frame's types the collations of its query's outputs, which the server does not describe.
func collated(types []rule.Type, q *rule.Query) []rule.Type {
	types = slices.Clone(types)
	for i := range min(len(types), len(q.Out)) {
		if types[i].Collatable {
			types[i].Collation, types[i].Inexact = q.Type(i).Collation, q.Type(i).Inexact
		}
	}
	return types
}
