package rk

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// upload gives the server the frame's rows as they were shown, so that RK agrees with them under LIMIT and ties,
// and the query need not run again. Few go as constants; many go through a temporary table.
func (b *build) upload() *Result {
	const mostConstants, mostBytes = 1000, 1 << 20
	all := kept.All(b.Materialize.Frame.Rows)
	r := &Result{Inquiry: b.Inquiry, Picked: session.Describe(b.Materialize.Frame), Rows: float64(all.To), Widths: make([]int, len(b.Materialize.Frame.Columns)),
		KeysHold: b.Unchanged}
	nulls, size := make([]bool, len(b.Materialize.Frame.Columns)), 0
	fault.Check(b.Materialize.Frame.Rows.Scan(all, func(row kept.Row) error {
		size += kept.Bytes(row)
		for i, value := range row {
			if nulls[i] = nulls[i] || value == nil; value != nil {
				r.Widths[i] = max(r.Widths[i], len(*value))
			}
		}
		return nil
	}))
	switch {
	case all.To > 0 && all.To <= mostConstants && size <= mostBytes:
		r.Picked = session.Pick(b.Materialize.Frame, []kept.Range{all})
		r.Rel, r.Rows = plan.Step("result", r.Picked.Numbered(0)), float64(len(r.Picked.Rows))
	case all.To == 0 || b.DryRun:
		r.Rel = plan.Step("result", placeholder(r.Picked, all.To))
	default:
		b.progress("Sending the frame's rows")
		b.writing(func() { b.stage(r) })
	}
	r.Picked.Nulls = nulls
	return r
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

func (b *build) stage(r *Result) {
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
		writer.CloseWithError(writeCopy(writer, b.Materialize.Frame.Rows))
	}()
	err := b.Work.Copy("COPY "+r.Staged+" FROM STDIN", reader)
	reader.CloseWithError(err)
	<-written
	fault.Check(err)
	b.Work.Queue("ANALYZE " + r.Staged)
	if len(r.Picked.Names) > 0 && (!r.KeysHold || len(deps.Keys(b.Query)) == 0) {
		distinct := plan.RowsOf(r.Rel)
		distinct.DistinctOn = distinct.Exprs()[:len(r.Picked.Names)]
		r.Rel = plan.Step("result", distinct)
	}
}

var copyEscapes = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

// writeCopy writes rows in COPY's text format, each with its number last.
func writeCopy(to io.Writer, rows kept.Rows) error {
	out, number := bufio.NewWriterSize(to, 1<<16), 0
	var line []byte
	err := rows.Scan(kept.All(rows), func(row kept.Row) error {
		line = line[:0]
		for _, value := range row {
			if value == nil {
				line = append(line, "\\N\t"...)
			} else {
				line = append(append(line, copyEscapes.Replace(*value)...), '\t')
			}
		}
		number++
		_, err := out.Write(append(strconv.AppendInt(line, int64(number), 10), '\n'))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}
