package rk

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// upload gives the server the frame's rows as they were shown, so that RK agrees with them under LIMIT and ties, and the
// query need not run again. Few go as constants. Many go through a temporary table, or else beside each statement.
func (b *build) upload() *Result {
	const mostConstants, mostConstantBytes, mostSentBytes = 1000, 1 << 20, 256 << 20
	frame := b.Materialize.Frame
	distinct := b.Distinct([]kept.Range{kept.All(frame.Rows)})
	r := &Result{Inquiry: b.Inquiry, Picked: session.Describe(frame), Rows: float64(distinct.Count), First: distinct.First,
		Widths: make([]int, len(frame.Columns)), KeysHold: b.keysHold()}
	few := distinct.Count <= mostConstants && distinct.Bytes <= mostConstantBytes
	r.Picked.Nulls = make([]bool, len(frame.Columns))
	var numbers []*rule.Expr
	fault.Check(eachRow(frame.Rows, distinct.Ranges, func(number int64, row kept.Row) error {
		for i, value := range row {
			if r.Picked.Nulls[i] = r.Picked.Nulls[i] || value == nil; value != nil {
				r.Widths[i] = max(r.Widths[i], len(*value))
			}
		}
		if few {
			r.Picked.Rows, numbers = append(r.Picked.Rows, row), append(numbers, rule.Constant(strconv.FormatInt(number, 10), "integer"))
		}
		return nil
	}))
	switch {
	case few && distinct.Count > 0:
		rows := r.Picked.Numbered(0)
		for i, row := range rows.Rows {
			row[len(row)-1] = numbers[i]
		}
		r.Rel = plan.Step("result", rows)
	case distinct.Count == 0 || b.DryRun:
		r.Rel = plan.Step("result", placeholder(r.Picked, distinct.Count))
	case b.noTable == "" && (b.onServer || distinct.Bytes > mostSentBytes/8):
		b.progress("Sending the frame's rows")
		b.writing(func() { b.stage(r, distinct.Ranges) })
	case distinct.Bytes > mostSentBytes:
		fault.Throw(fault.New(fault.Limit, "The frame has more than %d MB of rows, the most that can be materialized here, since %s.", mostSentBytes>>20, b.noTable))
	default:
		_, r.Rel = b.Send(frame, distinct.Ranges)
	}
	r.Picked.Sent = r.Rel
	return r
}

// keysHold reports whether the query's keys are those that it had when the frame was computed.
func (b *build) keysHold() bool {
	_, unaltered := b.FrameHorizon()
	return b.Unchanged || unaltered
}

func eachRow(rows kept.Rows, ranges []kept.Range, visit func(number int64, row kept.Row) error) error {
	for _, span := range ranges {
		number := span.From - 1
		if err := rows.Scan(span, func(row kept.Row) error { number++; return visit(number, row) }); err != nil {
			return err
		}
	}
	return nil
}

// placeholder has the shape and the size of a frame, for the planner to estimate with.
func placeholder(picked *plan.Picked, rows int64) *rule.Query {
	numbers := &rule.Query{Kind: rule.Function, Generated: true, Call: rule.Call("pg_catalog.generate_series(1, " + strconv.FormatInt(rows, 10) + ")")}
	numbers.Add("n", nil)
	source := rule.Hide("numbers", numbers)
	q := &rule.Query{Body: rule.From(source)}
	for i, name := range picked.Names {
		q.Add(name, rule.Typed(nil, picked.TypeName(i)))
	}
	q.Add("row_number", source.Columns[0].Ref())
	return q
}

func (b *build) stage(r *Result, ranges []kept.Range) {
	b.Session.MarkHarmless(b.Work)
	table := &rule.Table{Schema: "pg_temp", Name: fmt.Sprintf("rowtrace_rows_%d", b.Session.Builds)}
	table.Columns = sqltext.Storable(append(session.Describe(b.Materialize.Frame).Names, "row_number"))
	r.Staged, r.Rel = table.SQL(), &rule.Source{Alias: "result", Table: table, Hidden: true}
	var definitions []string
	for i, name := range table.Columns {
		typ := rule.Bigint
		if i < len(r.Picked.Names) {
			typ = rule.Type{Name: r.Picked.TypeName(i)}
		}
		r.Rel.AddColumn(name, typ)
		definitions = append(definitions, sqltext.Name(name)+" "+typ.Name)
	}
	b.Work.Queue("CREATE TEMP TABLE " + table.Name + " (" + strings.Join(definitions, ", ") + ")")
	reader, writer := io.Pipe()
	written := make(chan struct{})
	go func() {
		defer close(written)
		writer.CloseWithError(writeCopy(writer, b.Materialize.Frame.Rows, ranges))
	}()
	err := b.Work.Copy("COPY "+r.Staged+" FROM STDIN", reader)
	reader.CloseWithError(err)
	<-written
	fault.Check(err)
	b.Work.Queue("ANALYZE " + r.Staged)
}

var copyEscapes = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

// writeCopy writes rows in COPY's text format, each with its number last.
func writeCopy(to io.Writer, rows kept.Rows, ranges []kept.Range) error {
	out := bufio.NewWriterSize(to, 1<<16)
	var line []byte
	err := eachRow(rows, ranges, func(number int64, row kept.Row) error {
		line = line[:0]
		for _, value := range row {
			if value == nil {
				line = append(line, "\\N\t"...)
			} else {
				line = append(append(line, copyEscapes.Replace(*value)...), '\t')
			}
		}
		_, err := out.Write(append(strconv.AppendInt(line, number, 10), '\n'))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}
