package provenance_test

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

const (
	// bagConstructs keep every derivation as a row of its own.
	bagConstructs = generate.InnerJoins | generate.Views | generate.Frames | generate.CTEs | generate.FromSubqueries |
		generate.Lateral | generate.Values | generate.SetFunctions | generate.Unions
	positiveConstructs = bagConstructs | generate.Distinct | generate.PositiveSubqueries | generate.Intersections | generate.Recursion
	// negativeConstructs give a row because others are absent.
	negativeConstructs = generate.OuterJoins | generate.NegativeSubqueries | generate.Differences
)

// lawCase is a generated query with some of its rows selected.
type lawCase struct {
	*testing.T
	*harness.Notebook
	db       *harness.Database
	script   harness.Script
	random   *rand.Rand
	question provenance.Question
}

// forEachCase runs a check, which reports whether it could be made, on a fifth of the seeds.
func forEachCase(t *testing.T, allowed generate.Constructs, check func(lawCase) bool) {
	t.Parallel()
	db, seeds, checked := connectHarness(t, pgtest.Database(t)), chosenSeeds(t, 5), 0
	for _, seed := range seeds {
		generated := generate.New(seed, allowed&chosenConstructs(t))
		notebook, _, err := db.OpenCase(t.Context(), generated.Case)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		count := int64(len(notebook.Rows))
		if count == 0 {
			continue
		}
		c := lawCase{T: t, Notebook: notebook, db: db, script: harness.ScriptOf(generated.Case), random: rand.New(rand.NewPCG(seed, 4))}
		c.script.Name = fmt.Sprint("seed_", seed)
		from := c.random.Int64N(count)
		c.question = provenance.Question{Frame: notebook.Frame, Limit: provenance.AllRows, Rows: []provenance.Range{{From: from, To: min(count, from+1+c.random.Int64N(3))}}}
		if check(c) {
			checked++
		}
		if t.Failed() && *keepGoing == 0 {
			t.Fatalf("in the case\n%s", c.script)
		}
	}
	if t.Logf("checked %d of %d cases", checked, len(seeds)); len(seeds) >= 20 && checked < len(seeds)*2/3 {
		t.Error("too few cases were answered for the run to prove much")
	}
}

func (c lawCase) wrong(format string, args ...any) {
	c.Helper()
	c.Errorf("%s: %s", c.script.Name, fmt.Sprintf(format, args...))
}

// derive returns nil where the theory or a limit refuses.
func (c lawCase) derive(request provenance.Derive) *provenance.Derivation {
	request.Question = c.question
	answer, err := c.Session.Derive(c.Context(), request)
	refusal, refused := errors.AsType[*provenance.Error](err)
	if err != nil && (!refused || refusal.Kind != provenance.LimitExceeded &&
		!strings.Contains(refusal.Message, "still work here") && !strings.Contains(refusal.Message, "derivation by derivation") && !strings.Contains(refusal.Message, "VALUES list")) {
		c.wrong("%v", err)
	}
	return answer
}

// which returns the rows of each occurrence, for one row of the frame.
func (c lawCase) which(number int64) []provenance.Table {
	question := c.question
	question.Rows = []provenance.Range{{From: number, To: number + 1}}
	answer, err := c.Session.Trace(c.Context(), question)
	if err != nil {
		c.Fatalf("%s: %v", c.script.Name, err)
	}
	return answer.Tables
}

func rowText(row provenance.Row) string { return rowsText(&provenance.MemoryStore{row}) }

// storedRow is a variable's entry in the legend.
type storedRow struct {
	provenance.Legend
	values provenance.Row
}

func legendOf(answer *provenance.Derivation) map[string]storedRow {
	rows := map[string]storedRow{}
	for _, legend := range answer.Legend {
		for i, variable := range legend.Variables {
			rows[variable] = storedRow{legend, legend.Rows[i]}
		}
	}
	return rows
}

func sortedSet(set map[string]bool) []string { return slices.Sorted(maps.Keys(set)) }

func TestGeneratedVariablesAreTheWhichProvenance(t *testing.T) {
	forEachCase(t, positiveConstructs|generate.Aggregates, func(c lawCase) bool {
		how := c.derive(provenance.Derive{Semantics: provenance.How})
		if how == nil {
			return false
		}
		legend := legendOf(how)
		for _, row := range how.Rows {
			variables, which := map[string]bool{}, map[string]bool{}
			for _, term := range row.Polynomial.Terms {
				for _, variable := range term.Variables {
					variables[legend[variable].Table+":"+rowText(legend[variable].values)] = true
				}
			}
			for _, table := range c.which(row.Number) {
				for _, values := range *table.Rows.(*provenance.MemoryStore) {
					which[strings.TrimPrefix(table.Relation, "public.")+":"+rowText(values)] = true
				}
			}
			// Which-provenance also lists a subquery that holds beside a false condition, in an arm of OR that is in no derivation.
			if hasSubqueryUnderOr(how.SQL) {
				maps.DeleteFunc(which, func(text string, _ bool) bool { return !variables[text] })
			}
			if !maps.Equal(variables, which) {
				c.wrong("row %d has the variables %q, but the provenance %q", row.Number, sortedSet(variables), sortedSet(which))
			}
		}
		return true
	})
}

// hasSubqueryUnderOr recognises the tests that such a condition's plan reads.
func hasSubqueryUnderOr(sql string) bool { return strings.Contains(sql, " IS TRUE AS value") }

func TestGeneratedCountsAreMultiplicities(t *testing.T) {
	forEachCase(t, bagConstructs|generate.OuterJoins, func(c lawCase) bool {
		// As UNION ALL, a union keeps its derivations apart too.
		all := strings.NewReplacer("UNION ALL", "UNION ALL", "UNION", "UNION ALL")
		c.script.Setup, c.script.Query = all.Replace(c.script.Setup), all.Replace(c.script.Query)
		for i := range c.script.Frames {
			c.script.Frames[i].SQL = all.Replace(c.script.Frames[i].SQL)
		}
		bag, err := c.db.Open(c.Context(), c.script)
		if err != nil {
			c.Fatal(err)
		}
		c.Notebook, c.question.Frame = bag, bag.Frame
		how := c.derive(provenance.Derive{Semantics: provenance.How, Semiring: "counting"})
		if how == nil {
			return false
		}
		for _, row := range how.Rows {
			copies := len(slices.DeleteFunc(slices.Clone(c.Rows), func(other string) bool { return other != c.Rows[row.Number] }))
			sum := new(big.Int)
			for _, term := range row.Polynomial.Terms {
				sum.Add(sum, countOf(term))
			}
			if row.Value != strconv.Itoa(copies) && !respelled(how) || sum.String() != row.Value {
				c.wrong("row %d is there %d times, but counts %s with coefficients that sum to %s", row.Number, copies, row.Value, sum)
			}
		}
		return true
	})
}

// countOf is a term's value on the rows as they are.
func countOf(term provenance.Term) *big.Int {
	count := new(big.Int)
	if term.Blocked {
		return count
	}
	count.Set(term.Coefficient)
	for _, difference := range term.Differences {
		left := new(big.Int)
		for _, term := range difference.Left.Terms {
			left.Add(left, countOf(term))
		}
		for _, term := range difference.Right.Terms {
			left.Sub(left, countOf(term))
		}
		count.Mul(count, left)
	}
	return count
}

func respelled(answer *provenance.Derivation) bool {
	return strings.Contains(strings.Join(answer.Notes, " "), "as 1.0 and 1.00 are")
}

func TestGeneratedTermsAddUpToTheAggregate(t *testing.T) {
	forEachCase(t, generate.Everything, func(c lawCase) bool {
		c.script.Frames = append(c.script.Frames, harness.NamedQuery{Name: "counted", SQL: c.script.Query})
		c.script.Query = "SELECT count(*) FROM counted"
		total, err := c.db.Open(c.Context(), c.script)
		if err != nil {
			c.Fatal(err)
		}
		c.Notebook, c.question = total, firstRow(total.Frame, provenance.Auto)
		how := c.derive(provenance.Derive{Semantics: provenance.How})
		if how == nil || how.Rows[0].Groups == nil { // a query of no table has no group
			return false
		}
		sum := new(big.Int)
		for _, term := range how.Rows[0].Groups[0].Terms {
			sum.Add(sum, countOf(term))
		}
		if sum.String() != c.Rows[0] && !respelled(how) && !strings.Contains(strings.Join(how.Notes, " "), "stand together in one δ") {
			c.wrong("the terms count %s rows, and the server %s", sum, c.Rows[0])
		}
		return true
	})
}

func TestGeneratedWitnessesAreThePolynomialsTerms(t *testing.T) {
	forEachCase(t, positiveConstructs, func(c lawCase) bool {
		how := c.derive(provenance.Derive{Semantics: provenance.How})
		if how == nil {
			return false
		}
		why, minwhy := c.derive(provenance.Derive{Semantics: provenance.Why}), c.derive(provenance.Derive{Semantics: provenance.MinWhy})
		for i, row := range how.Rows {
			sets := map[string][]string{}
			for _, term := range row.Polynomial.Terms {
				set := slices.Compact(slices.Clone(term.Variables))
				sets[fmt.Sprint(set)] = set
			}
			minimal := maps.Clone(sets)
			maps.DeleteFunc(minimal, func(_ string, set []string) bool {
				return slices.ContainsFunc(why.Rows[i].Witnesses, func(other []string) bool {
					return len(other) < len(set) && !slices.ContainsFunc(other, func(variable string) bool { return !slices.Contains(set, variable) })
				})
			})
			c.sameSets(why.Rows[i].Witnesses, sets)
			c.sameSets(minwhy.Rows[i].Witnesses, minimal)
		}
		return true
	})
}

func (c lawCase) sameSets(got [][]string, want map[string][]string) {
	if len(got) != len(want) || slices.ContainsFunc(got, func(set []string) bool { return want[fmt.Sprint(set)] == nil }) {
		c.wrong("the witnesses are %q, not %q", got, want)
	}
}

func TestGeneratedSurvivalAgreesWithDeleting(t *testing.T) {
	forEachCase(t, positiveConstructs|negativeConstructs|generate.Aggregates|generate.GroupingSets, func(c lawCase) bool {
		how := c.derive(provenance.Derive{Semantics: provenance.How})
		if how == nil || how.Legend == nil {
			return false
		}
		legend, names, deletes := legendOf(how), []string{}, ""
		variables := slices.Sorted(maps.Keys(legend))
		for _, i := range c.random.Perm(len(variables))[:min(len(variables), 1+c.random.IntN(3))] {
			row := legend[variables[i]]
			var equal []string
			for j, value := range row.values {
				if value == nil {
					equal = append(equal, row.Columns[j].Name+" IS NULL")
				} else {
					equal = append(equal, fmt.Sprintf("%s::text = '%s'::%s::text", row.Columns[j].Name, strings.ReplaceAll(*value, "'", "''"), row.Columns[j].Type))
				}
			}
			names = append(names, variables[i])
			deletes += fmt.Sprintf("DELETE FROM %[1]s WHERE (tableoid, ctid) = (SELECT tableoid, ctid FROM %[1]s WHERE %s LIMIT 1);", row.Table, strings.Join(equal, " AND "))
		}
		answer := c.derive(provenance.Derive{Semantics: provenance.Which, Without: strings.Join(names, ", ")})
		c.script.Setup += deletes
		after, err := c.db.Open(c.Context(), c.script)
		if err != nil || answer == nil {
			c.Fatalf("%s: %v", c.script.Name, err)
		}
		for _, row := range answer.Rows {
			if survives := slices.Contains(after.Rows, c.Rows[row.Number]); row.Survives != survives {
				c.wrong("without %s, that row %d survives is %t, but the answer is %t", names, row.Number, survives, row.Survives)
			}
		}
		return true
	})
}

func TestGeneratedCellsHoldTheValueThatWasCopied(t *testing.T) {
	forEachCase(t, generate.Everything, func(c lawCase) bool {
		where := c.derive(provenance.Derive{Semantics: provenance.Where})
		if where == nil {
			return false
		}
		legend := legendOf(where)
		result, _ := harness.AllRows(c.Frame.Rows)
		for _, row := range where.Rows {
			for i, origin := range row.Origins {
				if origin.Cells == nil && !origin.Computed {
					c.wrong("column %d of row %d is neither copied nor computed", i, row.Number)
				}
				for _, cell := range origin.Cells {
					stored := legend[cell.Variable]
					value := stored.values[slices.IndexFunc(stored.Columns, func(column provenance.Column) bool { return column.Name == cell.Column })]
					if !equalValues(value, result[row.Number][i]) {
						c.wrong("column %d of row %d differs from %v", i, row.Number, cell)
					}
				}
			}
		}
		return true
	})
}

func equalValues(a, b *string) bool {
	if a == nil || b == nil {
		return a == b
	}
	x, isNumber := new(big.Rat).SetString(*a)
	y, alsoNumber := new(big.Rat).SetString(*b)
	return *a == *b || isNumber && alsoNumber && x.Cmp(y) == 0
}

func TestGeneratedTreesEndInTheWhichProvenance(t *testing.T) {
	forEachCase(t, generate.Everything, func(c lawCase) bool {
		tree, err := c.Session.Explore(c.Context(), c.question)
		if err != nil {
			if _, refused := c.Session.Trace(c.Context(), c.question); refused == nil {
				c.wrong("%v", err)
			}
			return false
		}
		for i, below := range tree.Result.Below {
			leaves, which := map[string]bool{}, map[string]bool{}
			collectLeaves(below, leaves)
			for _, table := range c.which(tree.Numbers[i]) {
				for _, values := range *table.Rows.(*provenance.MemoryStore) {
					which[table.Occurrence+":"+rowText(values)] = true
				}
			}
			if !maps.Equal(leaves, which) {
				c.wrong("the tree of row %d ends in %q, but its provenance is %q", tree.Numbers[i], sortedSet(leaves), sortedSet(which))
			}
		}
		return tree.Result.Below != nil
	})
}

func collectLeaves(branches []provenance.Branch, leaves map[string]bool) {
	for _, branch := range branches {
		for i, row := range branch.Rows {
			if branch.View {
				collectLeaves(branch.Below[i], leaves)
			} else {
				leaves[branch.Occurrence+":"+rowText(row)] = true
			}
		}
	}
}
