package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/client"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
	"github.com/rowtrace/rowtrace/kernel/settings"
)

var displayRows = settings.Defaults().DisplayRows

// fetched is what a baseline returned: like a table of the kernel's answer, some rows and the count of them all.
type fetched struct {
	rows  [][]*string
	count int64
	ms    float64
}

// send times SQL through bare pgx, in one round trip and with values as text.
func (r *rig) send(ctx context.Context, sql string, visit func(values [][]byte)) (f fetched, err error) {
	began := time.Now()
	results := r.conn.Exec(ctx, sql)
	for results.NextResult() {
		for rows := results.ResultReader(); rows.NextRow(); f.count++ {
			visit(rows.Values())
		}
	}
	err = results.Close()
	f.ms = milliseconds(time.Since(began))
	const queryCanceled = "57014"
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == queryCanceled {
		return f, overLimit
	}
	return f, err
}

// drain only reads the rows off the wire.
func (r *rig) drain(ctx context.Context, sql string) (fetched, error) {
	return r.send(ctx, sql, func([][]byte) {})
}

// bare keeps the rows.
func (r *rig) bare(ctx context.Context, sql string) (fetched, error) {
	var rows [][]*string
	f, err := r.send(ctx, sql, func(values [][]byte) {
		row := make([]*string, len(values))
		for i, value := range values {
			if value != nil {
				row[i] = new(string(value))
			}
		}
		rows = append(rows, row)
	})
	f.rows = rows
	return f, err
}

func (r *rig) limitStatements(ctx context.Context, limit time.Duration) error {
	return r.conn.Exec(ctx, fmt.Sprintf("SET statement_timeout = %d", limit.Milliseconds())).Close()
}

func keyOf(table client.Result) []string {
	return tpch.Keys[strings.TrimPrefix(table.Relation, "public.")]
}

func wrong(s selection, format string, args ...any) error {
	return failure{"WRONG", fmt.Sprintf("row %d: ", s.row) + fmt.Sprintf(format, args...)}
}

// eachTable calls visit with each table of an answer and its hand-written SQL, and checks the count that visit returns.
func (r *rig) eachTable(s selection, answer output, visit func(table client.Result, sql string) (int64, error)) error {
	values, err := r.values(s)
	if err != nil {
		return err
	}
	for _, table := range answer.Tables {
		place := slices.IndexFunc(s.query.Tables, func(known tpch.Table) bool { return known.Occurrence == table.Occurrence })
		if place < 0 {
			return wrong(s, "%s has no hand-written query", table.Occurrence)
		}
		var count int64
		if sql := s.query.Tables[place].SQL(values); sql != "" {
			if count, err = visit(table, sql); err != nil {
				return err
			}
			r.counts[sql] = count
		}
		if count != table.Count || int64(len(table.Rows)) != min(count, displayRows) {
			return wrong(s, "%s has %d rows and shows %d, but the hand-written query has %d", table.Occurrence, table.Count, len(table.Rows), count)
		}
	}
	return nil
}

func complete(s selection, answer output) error {
	if len(answer.Tables) != len(s.query.Tables) {
		return wrong(s, "the answer has %d tables, not %d", len(answer.Tables), len(s.query.Tables))
	}
	return nil
}

// check compares an answer's counts with the hand-written queries'.
func (r *rig) check(ctx context.Context, s selection, answer output) error {
	return r.eachTable(s, answer, func(_ client.Result, sql string) (int64, error) {
		if count, known := r.counts[sql]; known {
			return count, nil
		}
		counted, err := r.bare(ctx, countSQL(sql))
		if err != nil {
			return 0, err
		}
		return strconv.ParseInt(*counted.rows[0][0], 10, 64)
	})
}

func countSQL(sql string) string { return "SELECT count(*) FROM (" + sql + ") found" }

// byHand times the hand-written queries, summed over the tables, and checks the answer against them.
func (r *rig) byHand(ctx context.Context, s selection, answer output) (total float64, err error) {
	if err := complete(s, answer); err != nil {
		return 0, err
	}
	err = r.eachTable(s, answer, func(table client.Result, sql string) (int64, error) {
		f, err := r.page(ctx, s.query.Name+" "+table.Occurrence, table, sql)
		if total += f.ms; err == nil && f.count == table.Count && f.count <= displayRows && !sameRows(f.rows, table.Rows) {
			err = wrong(s, "%s has other rows than the hand-written query", table.Occurrence)
		}
		return f.count, err
	})
	return total, err
}

// page gets a table's count and first rows in the fastest form for its size, which the expert is taken to know.
func (r *rig) page(ctx context.Context, name string, table client.Result, sql string) (fetched, error) {
	const large = 10_000
	first := fmt.Sprintf(" ORDER BY %s LIMIT %d", strings.Join(keyOf(table), ", "), displayRows)
	onePass := "WITH found AS MATERIALIZED (" + sql + ")\nSELECT (SELECT count(*) FROM found), * FROM found" + first
	apart := countSQL(sql) + ";\nSELECT * FROM (" + sql + ") found" + first
	countApart, raced := r.countApart[name]
	switch {
	case table.Count <= displayRows:
		return r.baseline(ctx, name, sql)
	case table.Count > large && !raced:
		return r.race(ctx, name, onePass, apart)
	case table.Count > large && countApart:
		return r.counting(ctx, name, apart)
	}
	return r.counting(ctx, name, onePass)
}

// race tries both forms, and remembers which was faster.
func (r *rig) race(ctx context.Context, name, onePass, apart string) (fetched, error) {
	first, err := r.counting(ctx, name, onePass)
	if err != nil {
		return first, err
	}
	if err := r.limitStatements(ctx, time.Duration(first.ms+10)*time.Millisecond); err != nil {
		return first, err
	}
	second, err := r.counting(ctx, name, apart)
	if err != nil && !errors.Is(err, overLimit) {
		return first, err
	}
	if r.countApart[name] = err == nil && second.ms < first.ms; r.countApart[name] {
		first = second
	}
	return first, r.limitStatements(ctx, r.limit)
}

func (r *rig) baseline(ctx context.Context, name, sql string) (fetched, error) {
	f, err := r.bare(ctx, sql)
	r.logf("%s: the baseline took %s ms\n%s\n", name, figure(f.ms), sql)
	return f, err
}

// counting runs a baseline whose first value is the count.
func (r *rig) counting(ctx context.Context, name, sql string) (fetched, error) {
	f, err := r.baseline(ctx, name, sql)
	if err == nil && len(f.rows) > 0 {
		f.count, err = strconv.ParseInt(*f.rows[0][0], 10, 64)
	}
	return f, err
}

// byKey times fetching the rows that an answer shows by their primary keys, summed over the tables.
func (r *rig) byKey(ctx context.Context, s selection, answer output) (total float64, err error) {
	for _, table := range answer.Tables {
		if len(table.Rows) == 0 {
			continue
		}
		f, err := r.baseline(ctx, s.query.Name+" "+table.Occurrence, lookupSQL(table))
		if err != nil {
			return 0, err
		}
		if !sameRows(f.rows, table.Rows) {
			return 0, wrong(s, "the rows shown of %s are not the stored rows with their keys", table.Occurrence)
		}
		total += f.ms
	}
	return total, nil
}

// lookupSQL relies on TPC-H's keys being integers.
func lookupSQL(table client.Result) string {
	var key, equalities, arrays []string
	for i, column := range table.Columns {
		if !slices.Contains(keyOf(table), column.Name) {
			continue
		}
		var values []string
		for _, row := range table.Rows {
			values = append(values, *row[i])
		}
		key, equalities = append(key, column.Name), append(equalities, column.Name+" = "+values[0])
		arrays = append(arrays, "'{"+strings.Join(values, ",")+"}'::int[]")
	}
	switch {
	case len(table.Rows) == 1:
		return fmt.Sprintf("SELECT * FROM %s WHERE %s", table.Relation, strings.Join(equalities, " AND "))
	case len(key) == 1:
		return fmt.Sprintf("SELECT * FROM %s WHERE %s = ANY (%s)", table.Relation, key[0], arrays[0])
	}
	return fmt.Sprintf("SELECT t.* FROM unnest(%s) k (%s) JOIN %s t USING (%[2]s)", strings.Join(arrays, ", "), strings.Join(key, ", "), table.Relation)
}

func sameRows(a, b [][]*string) bool { return slices.Equal(sortedText(a), sortedText(b)) }

func sortedText(rows [][]*string) (texts []string) {
	for _, row := range rows {
		var text []byte
		for _, value := range row {
			if text = append(text, ','); value != nil {
				text = strconv.AppendQuote(text, *value)
			}
		}
		texts = append(texts, string(text))
	}
	slices.Sort(texts)
	return texts
}
