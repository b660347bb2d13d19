package session

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// ParseOrder reads the text of order= for rows with so many columns, or throws a UsageError.
func ParseOrder(text string, columns int) (*bind.Fragment, []bind.SortKey) {
	fragment, keys := bind.ParseOrder(text)
	if fragment == nil {
		fault.Throw(fault.New(fault.Usage, `order= takes what follows ORDER BY and nothing more, as in order="price DESC, id".`))
	}
	for _, key := range keys {
		if key.Position > columns {
			fault.Throw(fault.New(fault.Usage, "order= names column %d, but the columns are numbered 1 to %d.", key.Position, columns))
		}
	}
	return fragment, keys
}

// Sort returns the first few of the given rows of a frame in a SQL order on its columns. Rows that tie keep their order.
// The rows go to the server in batches, each with the first few so far.
func (s *Session) Sort(ctx context.Context, frame *Frame, rows []kept.Range, order string, few int64) (sorted []kept.Range, err error) {
	err = s.Within(ctx, false, func(work *server.Work) {
		_, keys := ParseOrder(s.standard(order), len(frame.Columns))
		batch, size, carried := s.typed(work, frame), 0, 0
		names := sqltext.Distinct(batch.Names)
		read := order
		for _, key := range keys {
			if key.Position > 0 {
				read += "\n" + sqltext.Name(names[key.Position-1])
			}
		}
		needed, outputs := mentioned(frame, names, read), slices.Repeat([]string{"NULL"}, len(names))
		for _, i := range needed {
			outputs[i] = sqltext.Name(names[i])
		}
		var numbers []int64
		flush := func() error {
			position, from := typedRows(frame, batch, read)
			sent, sentNumbers := batch.Rows, numbers
			batch.Rows, numbers, size = nil, nil, 0
			sql := "SELECT " + position + " FROM (SELECT " + strings.Join(append(outputs, position), ", ") + " FROM " + from +
				" ORDER BY " + order + "\n, " + position + " LIMIT " + strconv.FormatInt(few, 10) + ") AS sorted"
			defer func() { carried = size }()
			return work.Run(server.Step{SQL: sql, Visit: func(row kept.Row) error {
				at, err := strconv.Atoi(*row[0])
				batch.Rows, numbers, size = append(batch.Rows, sent[at]), append(numbers, sentNumbers[at]), size+kept.Bytes(sent[at])
				return err
			}})
		}
		spans, _ := Normalize(frame, rows)
		for _, span := range spans {
			number := span.From
			fault.Check(frame.Rows.Scan(span, func(row kept.Row) error {
				narrow := make(kept.Row, len(row))
				for _, i := range needed {
					if row[i] != nil {
						narrow[i] = new(strings.Clone(*row[i])) // else it would hold on to the whole row's text
					}
				}
				batch.Rows, numbers, number = append(batch.Rows, narrow), append(numbers, number), number+1
				if size += kept.Bytes(narrow); size > batchBytes+2*carried {
					return flush()
				}
				return nil
			}))
		}
		fault.Check(flush())
		for _, number := range numbers {
			sorted = kept.Extend(sorted, number)
		}
	})
	return sorted, misuse(err, frame, "order= is not a sort order")
}
