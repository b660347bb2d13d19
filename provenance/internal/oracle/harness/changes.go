package harness

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// Tally counts the answers that a generated check compared, by what came of them.
type Tally map[string]int

// supposing is one generated case, whose data is really changed to see what %impact and %diff should have said.
type supposing struct {
	*interleaving
	tally Tally
	// table is the one that is changed, and before the query's rows until then.
	table  *oracle.Table
	before []string
}

func (db *Database) suppose(ctx context.Context, seed uint64, tally Tally, check func(*supposing, context.Context) error) error {
	c := generate.New(seed, generate.Everything).Case
	s := &supposing{interleaving: &interleaving{own: db, random: rand.New(rand.NewPCG(seed, 5)), c: c, script: ScriptOf(c)}, tally: tally}
	err := guard(func() (err error) {
		if s.notebook, s.atFrame, err = db.OpenCase(ctx, c); err != nil {
			return err
		}
		s.before = s.notebook.Rows
		if err := s.chooseTable(ctx); err != nil {
			return err
		}
		return check(s, ctx)
	})
	_, _ = db.Query(ctx, "ROLLBACK")
	switch {
	case errors.Is(err, errEnded):
		tally["no reference"]++
	case isRefusal(err):
		tally["refused: "+kindOf(err)]++
	case err != nil:
		return fmt.Errorf("%s\n%s\n%w", s.script, strings.Join(s.history, "\n"), err)
	}
	return nil
}

func (s *supposing) chooseTable(ctx context.Context) error {
	read, err := s.notebook.Session.SourceColumns(ctx, s.notebook.Frame)
	tables := slices.DeleteFunc(slices.Clone(s.c.Tables), func(t *oracle.Table) bool { return read[t.Name] == nil || len(t.Rows) == 0 })
	if err != nil || len(tables) == 0 {
		return errors.Join(err, errEnded)
	}
	s.table = tables[s.random.IntN(len(tables))]
	return nil
}

// someRows writes a condition that at least one row of a table meets.
func someRows(random *rand.Rand, table *oracle.Table) string {
	row := table.Rows[random.IntN(len(table.Rows))]
	var tests []string
	for _, i := range random.Perm(len(row))[:1+random.IntN(2)] {
		if row[i].IsNull {
			tests = append(tests, table.Columns[i].Name+" IS NULL")
		} else {
			tests = append(tests, table.Columns[i].Name+" = "+row[i].SQL())
		}
	}
	return strings.Join(tests, []string{" AND ", " AND ", " OR "}[random.IntN(3)])
}

func (s *supposing) someAssignment() string {
	row, i := generate.Row(s.random, s.table), s.random.IntN(len(s.table.Columns))
	if column := s.table.Columns[i]; row[i].IsNull {
		return column.Name + " = NULL"
	} else if column.Type == oracle.Number && s.random.IntN(3) == 0 {
		return column.Name + " = " + column.Name + " + 1"
	}
	return s.table.Columns[i].Name + " = " + row[i].SQL()
}

// apply really makes changes, in a transaction that stays open, and returns what the server then gives for the query.
func (s *supposing) apply(ctx context.Context, sql string) ([]string, error) {
	s.history = append(s.history, sql)
	if _, err := s.own.Query(ctx, "BEGIN; SET CONSTRAINTS ALL IMMEDIATE; "+sql); err != nil {
		return nil, errEnded // it broke a constraint
	}
	now, err := s.current(ctx)
	if err != nil {
		return nil, err
	}
	again := &Notebook{Session: s.notebook.Session}
	if err := again.run(ctx, s.script); err != nil {
		return nil, err
	}
	return again.Rows, again.agrees(now)
}

// CheckImpact compares Session.Impact with really deleting or updating the rows.
func (db *Database) CheckImpact(ctx context.Context, seed uint64, tally Tally) error {
	return db.suppose(ctx, seed, tally, (*supposing).impact)
}

func (s *supposing) impact(ctx context.Context) error {
	request := provenance.Impact{Table: "public." + s.table.Name, Where: someRows(s.random, s.table)}
	request.Frame, request.Limit = s.notebook.Frame, provenance.AllRows
	sql := "DELETE FROM " + s.table.Name
	if s.random.IntN(2) == 0 {
		request.Set = s.someAssignment()
		sql = "UPDATE " + s.table.Name + " SET " + request.Set
	}
	if !s.atFrame.Determined {
		return errEnded
	}
	if s.random.IntN(3) == 0 {
		s.history = append(s.history, "a transaction ends")
		_, _ = s.own.Query(ctx, "SELECT pg_current_xact_id()")
	}
	s.history = append(s.history, fmt.Sprintf("%%impact %s where=%q set=%q", request.Table, request.Where, request.Set))
	changes, err := s.notebook.Session.Impact(ctx, request)
	if err == nil {
		err = s.checkTouched(ctx, request.Where, changes)
	}
	if err != nil {
		return err
	}
	after, err := s.apply(ctx, sql+" WHERE "+request.Where)
	if err != nil {
		return err
	}
	return s.checkChanges(changes, after)
}

// checkTouched asks for the provenance of each row of the frame.
func (s *supposing) checkTouched(ctx context.Context, where string, changes *provenance.Changes) error {
	stored, err := s.own.Query(ctx, "SELECT * FROM "+s.table.Name+" WHERE "+where)
	if err != nil || len(s.before) > 12 || strings.Contains(strings.Join(changes.Notes, ""), "cannot be listed") {
		return err
	}
	named := spellRows(stored, oracle.BaseTable)
	for number := range int64(len(s.before)) {
		answer, err := s.notebook.Session.Trace(ctx, provenance.Question{Frame: s.notebook.Frame, Rows: []provenance.Range{{From: number, To: number + 1}},
			Tables: []string{"public." + s.table.Name}, Limit: provenance.AllRows})
		if err != nil {
			return err
		}
		holds := slices.ContainsFunc(answer.Tables, func(table provenance.Table) bool {
			rows, _ := AllRows(table.Rows)
			return slices.ContainsFunc(spellRows(rows, oracle.BaseTable), func(row string) bool { return slices.Contains(named, row) })
		})
		if holds != slices.ContainsFunc(changes.Touched, func(span provenance.Range) bool { return span.From <= number && number < span.To }) {
			return failure("wrong touched", "%v, but for row %d it is %v\n%s", changes.Touched, number, holds, changes.SQL)
		}
	}
	s.tally["touched"]++
	return nil
}

// CheckDiff compares Session.Diff with the difference of two results as bags.
func (db *Database) CheckDiff(ctx context.Context, seed uint64, tally Tally) error {
	return db.suppose(ctx, seed, tally, (*supposing).diff)
}

func (s *supposing) diff(ctx context.Context) error {
	writes := []string{"DELETE FROM " + s.table.Name + " WHERE " + someRows(s.random, s.table),
		"UPDATE " + s.table.Name + " SET " + s.someAssignment() + " WHERE " + someRows(s.random, s.table),
		strings.TrimSuffix(oracle.InsertSQL(s.table.Name, [][]oracle.Value{generate.Row(s.random, s.table)}), ";\n") + " ON CONFLICT DO NOTHING"}
	s.random.Shuffle(len(writes), func(i, j int) { writes[i], writes[j] = writes[j], writes[i] })
	after, err := s.apply(ctx, strings.Join(writes[:1+s.random.IntN(2)], "; "))
	if err != nil {
		return err
	}
	request := provenance.Diff{Comparing: provenance.Comparing{Frame: s.notebook.Frame, Limit: provenance.AllRows}}
	if s.random.IntN(4) == 0 {
		request.Key = []string{s.notebook.Frame.Columns[0].Name}
	}
	if s.random.IntN(3) == 0 {
		again := &Notebook{Session: s.notebook.Session}
		if err := again.run(ctx, s.script); err != nil {
			return err
		}
		request.Other = again.Frame
	}
	changes, err := s.notebook.Session.Diff(ctx, request)
	if err != nil {
		return err
	}
	return s.checkChanges(changes, after)
}

// checkChanges wants exactly the rows that one bag has more of than the other, under the right numbers and in order.
func (s *supposing) checkChanges(changes *provenance.Changes, after []string) error {
	var gone, come []string
	last := int64(-1)
	for _, change := range changes.Changes {
		if change.After != nil {
			come = append(come, spellRows([]provenance.Row{change.After}, oracle.View)...)
		}
		if change.Before == nil {
			last = int64(len(s.before))
			continue
		}
		gone = append(gone, spellRows([]provenance.Row{change.Before}, oracle.View)...)
		if change.Row <= last || s.before[change.Row] != gone[len(gone)-1] {
			return failure("wrong number", "row %d is not %s, or is out of order", change.Row, gone[len(gone)-1])
		}
		last = change.Row
	}
	slices.Sort(gone)
	slices.Sort(come)
	wantGone, wantCome := surplus(s.before, after), surplus(after, s.before)
	if !slices.Equal(gone, wantGone) || !slices.Equal(come, wantCome) || changes.Count() != int64(len(changes.Changes)) ||
		changes.Unchanged != int64(len(s.before)-len(gone)) {
		return failure("wrong changes", "%q went and %q came, not %q and %q\n%s\n%s", wantGone, wantCome, gone, come, changes.Summary, changes.SQL)
	}
	s.tally["compared"]++
	for kind, count := range map[string]int64{"changed": changes.Changed, "removed": changes.Removed, "added": changes.Added} {
		s.tally[kind] += int(min(count, 1))
	}
	return nil
}

// surplus is one bag less another, sorted.
func surplus(bag, less []string) []string {
	bag = slices.Sorted(slices.Values(bag))
	for _, row := range less {
		if i := slices.Index(bag, row); i >= 0 {
			bag = slices.Delete(bag, i, i+1)
		}
	}
	return bag
}
