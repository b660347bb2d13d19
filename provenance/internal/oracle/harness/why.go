package harness

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// WhyTotals counts what the checks of %why compared.
type WhyTotals struct{ Values, Refused, Cells, Aggregates, Inputs, Repeats int }

// CheckWhy asks about each column of one row of a case, and now and then compares it with another.
func (db *Database) CheckWhy(ctx context.Context, c *oracle.Case, seed uint64, totals *WhyTotals) error {
	n, result, err := db.OpenCase(ctx, c)
	if err != nil || len(n.Rows) == 0 {
		return err
	}
	random := rand.New(rand.NewPCG(seed, 14))
	row, other := random.IntN(len(n.Rows)), random.IntN(len(n.Rows))
	checker := &whyChecker{rows: storedNames(c), totals: totals}
	for column := range n.Frame.Columns {
		want := result.Why(n.Rows[row], column)
		request := provenance.WhyRequest{Frame: n.Frame, Row: int64(row), Column: n.Frame.Columns[column].Name, Limit: provenance.AllRows}
		if other != row && seed%3 == 0 {
			request.Versus = new(int64(other))
		}
		var answer *provenance.WhyAnswer
		err := guard(func() (err error) {
			answer, err = n.Session.Why(ctx, request)
			return err
		})
		if totals.Values++; isRefusal(err) && isDue(err.Error()) {
			totals.Refused++
			continue
		}
		if err == nil {
			if err = checker.compare(answer, want); err != nil {
				err = fmt.Errorf("%w\n%s", err, strings.Join(answer.SQL, ";\n"))
			}
		}
		if err != nil {
			return fmt.Errorf("%%why %s of the row %s: %w", request.Column, n.Rows[row], err)
		}
	}
	return nil
}

// isDue reports whether a refusal is for a choice among ties, or for a form that no question can trace.
func isDue(refusal string) bool {
	return strings.Contains(refusal, "total order") && !strings.Contains(refusal, "for that row alone") || strings.Contains(refusal, "only through a CTE")
}

// ShrinkWhy makes a case as small as it can while CheckWhy fails in the same way, and returns that failure.
func (db *Database) ShrinkWhy(ctx context.Context, c *oracle.Case, seed uint64, failed error) error {
	kind, script := kindOf(failed), ScriptOf(c)
	oracle.Shrink(c, func() bool {
		err := db.CheckWhy(ctx, c, seed, &WhyTotals{})
		same := err != nil && !errors.Is(err, oracle.ErrNoAnswer) && kindOf(err) == kind
		if same {
			failed, script = err, ScriptOf(c)
		}
		return same
	})
	return fmt.Errorf("seed %d\n%s\n%w", seed, script, failed)
}

type whyChecker struct {
	// rows gives the evaluator's spelling for each name that the engine may give a stored row.
	rows   map[string]string
	totals *WhyTotals
}

func storedNames(c *oracle.Case) map[string]string {
	names := map[string]string{}
	for _, table := range c.Tables {
		all := make([]string, len(table.Columns))
		for i, column := range table.Columns {
			all[i] = column.Name
		}
		for _, columns := range [][]string{table.Key, all} {
			for _, row := range table.AllRows() {
				var texts []*string
				for _, column := range columns {
					value := row[slices.Index(all, column)]
					if texts = append(texts, nil); !value.IsNull {
						texts[len(texts)-1] = new(strings.TrimPrefix(value.Stored(), "''"))
					}
				}
				names[table.Name+derivation.Spell(texts)] = oracle.StoredRow(table, row)
			}
		}
	}
	return names
}

var duplicateNumber = regexp.MustCompile(`#\d+$`)

func (w *whyChecker) stored(name string) string {
	return w.rows[duplicateNumber.ReplaceAllString(name, "")]
}

func (w *whyChecker) compare(got *provenance.WhyAnswer, want oracle.Why) error {
	var cells []string
	for _, cell := range got.Cells {
		cells = append(cells, w.stored(cell.Row)+"."+cell.Column)
	}
	if slices.Sort(cells); !want.CellsOpen {
		if w.totals.Cells += len(cells); !slices.Equal(cells, want.Cells) || got.CellCount != int64(len(cells)) {
			return failure("wrong cells", "got %v (count %d), want %q", got.Cells, got.CellCount, want.Cells)
		}
	}
	for _, a := range got.Aggregates {
		problems := []error{failure("wrong aggregate", "%s is none of %d", a.Expression, len(want.Aggregates))}
		for _, candidate := range want.Aggregates {
			problems = append(problems, w.compareAggregate(a, candidate))
		}
		// What a recursion hands on is not followed by the evaluator.
		if !slices.Contains(problems, nil) && !want.CellsOpen {
			return errors.Join(problems...)
		}
	}
	return nil
}

func (w *whyChecker) compareAggregate(got *provenance.WhyAggregate, want oracle.Aggregated) error {
	spelled := func(text *string) string { return rounded(text, want.Name == "avg") }
	if spelled(got.Value) != want.Value.Canonical() || got.InputCount != int64(want.InputCount) || got.IgnoredCount != int64(want.IgnoredCount) {
		return failure("wrong counts", "got %s of %d rows and %d ignored, want %s of %d and %d", spelled(got.Value), got.InputCount, got.IgnoredCount,
			want.Value.Canonical(), want.InputCount, want.IgnoredCount)
	}
	if w.totals.Aggregates++; want.InputsOpen {
		return segmentsAddUp(got)
	}
	var inputs, wanted []string
	for _, input := range got.Inputs {
		var rows []string
		for _, name := range input.Rows {
			if row := w.stored(name); row != "" {
				rows = append(rows, row)
			}
		}
		slices.Sort(rows)
		inputs = append(inputs, fmt.Sprint(rows, " ", rounded(input.Value, false), " x", input.Times, " ", spelled(input.Without)))
	}
	for _, input := range want.Inputs {
		if !got.Ranked {
			input.Without = oracle.Null(oracle.Number)
		}
		wanted = append(wanted, fmt.Sprint(input.Rows, " ", input.Value.Canonical(), " x", input.Times, " ", input.Without.Canonical()))
	}
	slices.Sort(inputs)
	if slices.Sort(wanted); !slices.Equal(inputs, wanted) || got.EntryCount != int64(len(inputs)) {
		return failure("wrong inputs", "got %q (count %d), want %q", inputs, got.EntryCount, wanted)
	}
	if (got.Repeats == nil) != (want.Once == nil) || want.Once != nil && spelled(got.Repeats.ValueOnce) != want.Once.Canonical() {
		return failure("wrong repeats", "got %+v, want %+v", got.Repeats, want.Once)
	}
	if w.totals.Inputs += len(inputs); got.Repeats != nil {
		w.totals.Repeats++
	}
	return errors.Join(inOrderOfEffect(got, want.Name), segmentsAddUp(got))
}

func inOrderOfEffect(got *provenance.WhyAggregate, function string) error {
	before := math.Inf(1)
	for _, input := range got.Inputs {
		if input.Without != nil && slices.Contains([]string{"sum", "avg", "count"}, function) {
			effect := math.Abs(float(input.Without) - float(got.Value))
			if effect > before+1e-9 {
				return failure("wrong order", "%v moves it by %v, after one that moves it by %v", input.Rows, effect, before)
			}
			before = effect
		}
	}
	if (function == "min" || function == "max") && len(got.Inputs) > 0 && got.Inputs[0].Times == got.InputCount && rounded(got.Inputs[0].Value, false) != rounded(got.Value, false) {
		return failure("wrong order", "the first input is not the extreme one")
	}
	return nil
}

func segmentsAddUp(got *provenance.WhyAggregate) error {
	rows := map[string]int64{}
	for _, segment := range got.Segments {
		rows[segment.Column] += segment.InputCount
	}
	for column, count := range rows {
		if count != got.InputCount {
			return failure("wrong segments", "those of %s have %d rows, not %d", column, count, got.InputCount)
		}
	}
	return nil
}

func float(text *string) float64 {
	number, _ := strconv.ParseFloat(*text, 64)
	return number
}

// rounded spells a value as the evaluator does, which keeps two digits of an average.
func rounded(text *string, isAverage bool) string {
	if text != nil && isAverage {
		text = new(strconv.FormatFloat(math.Round(float(text)*100*(1+1e-12))/100, 'f', 2, 64))
	}
	spelled := spellRows([]provenance.Row{{text}}, oracle.View)[0]
	if spelled == "-0" {
		return "0"
	}
	return spelled
}

// Summed returns a case that aggregates a case's result, perhaps joined with a table. It puts every construct under an aggregate.
func Summed(c *oracle.Case, seed uint64) *oracle.Case {
	random := rand.New(rand.NewPCG(seed, 15))
	summed, inner, types := *c, *c.Query, c.Query.Types()
	inner.Star = false // its columns need their names
	q := &oracle.Query{Group: &oracle.Grouping{}, From: []*oracle.Source{{Kind: oracle.Subquery, Alias: "whole", Query: &inner}}}
	if random.IntN(2) == 0 {
		q.From = append(q.From, &oracle.Source{Kind: oracle.Named, Name: c.Tables[random.IntN(len(c.Tables))].Name, Alias: "partner"})
	}
	for _, i := range random.Perm(len(types))[:min(2, len(types))] {
		call := &oracle.Expr{Op: oracle.Aggregate, Name: "count", Distinct: random.IntN(5) == 0,
			Args: []*oracle.Expr{{Op: oracle.ColumnRef, Table: "whole", Name: oracle.OutputName(i), Type: types[i]}}}
		if types[i] == oracle.Number {
			call.Name = []string{"sum", "sum", "avg", "max", "median"}[random.IntN(5)]
		}
		if call.Distinct = call.Distinct && call.Name != "median"; call.Name == "avg" {
			call = &oracle.Expr{Op: oracle.Call, Name: "round", Args: []*oracle.Expr{call}}
		}
		q.Items = append(q.Items, call)
	}
	summed.Query = q
	return &summed
}
