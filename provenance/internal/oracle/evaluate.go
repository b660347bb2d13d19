package oracle

import (
	"errors"
	"fmt"
	"slices"
)

// ErrNoAnswer is wrapped by every error of Evaluate: the query is invalid, too large to evaluate
// by brute force, or has a result that depends on the server's choice among ties.
var ErrNoAnswer = errors.New("no reference answer")

const (
	maxSteps = 30_000
	maxRows  = 150
)

// Result is a query's rows and the lineage of each.
type Result struct {
	// Rows holds the result, spelled by Canonical. Unless Determined, it is one of several right results.
	Rows []string
	// Determined is false if the outermost LIMIT or DISTINCT ON chooses among tied rows that differ.
	Determined bool

	candidates map[string]lineage
	causes     map[string][]Value
	evaluator  *evaluator
}

// Provenance is the contributing rows of one occurrence.
type Provenance struct {
	Occurrence string
	Kind       OccurrenceKind
	Rows       []string // sorted
}

// Evaluate computes a case's query.
func Evaluate(c *Case) (result *Result, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			var isError bool
			if err, isError = problem.(error); !isError || !errors.Is(err, ErrNoAnswer) {
				panic(problem)
			}
		}
	}()
	e := newEvaluator(c)
	rows, candidates, determined := e.choose(c.Query, e.outermost)
	return &Result{Rows: mapped(rows, row.key), Determined: determined, candidates: lineageByValue(candidates),
		causes: causesByValue(candidates), evaluator: e}, nil
}

// MayHold reports whether a row is in some right result.
func (r *Result) MayHold(row string) bool {
	_, found := r.candidates[row]
	return found
}

// Provenance returns the rows that contribute to the selected ones, for every occurrence in text order.
func (r *Result) Provenance(selected []string) []Provenance {
	var all lineage
	for _, row := range selected {
		all.add(r.candidates[row])
	}
	rows := map[*occurrence][]string{}
	for f, bit := range r.evaluator.facts {
		if all.has(bit) {
			rows[f.occurrence] = append(rows[f.occurrence], f.row)
		}
	}
	return mapped(r.evaluator.occurrences, func(o *occurrence) Provenance {
		slices.Sort(rows[o])
		if o.kind == Correlated {
			rows[o] = slices.Compact(rows[o])
		}
		return Provenance{Occurrence: o.path, Kind: o.kind, Rows: rows[o]}
	})
}

type evaluator struct {
	tables      map[string]*Table
	definitions map[string]*Definition
	outermost   *scope // holds the views and frames, as if they were CTEs
	occurrences []*occurrence
	facts       map[fact]int
	constant    map[*occurrence][]row // the rows of occurrences that depend on no outer row
	steps       int
}

func newEvaluator(c *Case) *evaluator {
	e := &evaluator{
		tables: map[string]*Table{}, definitions: map[string]*Definition{},
		facts: map[fact]int{}, constant: map[*occurrence][]row{},
		outermost: &scope{ctes: slices.Concat(c.Views, c.Frames), occurrence: &occurrence{children: map[*Source]*occurrence{}}},
	}
	for _, table := range c.Tables {
		e.tables[table.Name] = table
	}
	for _, definition := range e.outermost.ctes {
		e.definitions[definition.Name] = definition
	}
	e.unfold(c.Query, e.outermost.occurrence, nil, false)
	numberRepeatedPaths(e.occurrences)
	return e
}

// require ends the evaluation with ErrNoAnswer unless a condition holds.
func require(condition bool, format string, args ...any) {
	if !condition {
		panic(fmt.Errorf("%w: %s", ErrNoAnswer, fmt.Sprintf(format, args...)))
	}
}

func (e *evaluator) step() {
	e.steps++
	require(e.steps < maxSteps, "too much work")
}

// row is a row of a query's result.
type row struct {
	values  []Value
	lineage lineage
	leaves  reading
}

func (r row) key() string { return spell(r.values) }

// binding is the current row of one source. Its values are nil where an outer join padded it.
type binding struct {
	alias   string
	columns []string
	values  []Value
	// lateral marks the padding of a LATERAL, which may be taken to read the outer row.
	lateral bool
}

// tuple is a combination of source rows, or a group of them, on its way through a SELECT.
type tuple struct {
	bindings []binding
	lineage  lineage
	leaves   reading
	group    *group
	windows  map[*Expr]windowValue
}

// scope is what names mean at one place in a query.
type scope struct {
	parent     *scope
	occurrence *occurrence // the view, CTE or subquery that is being computed
	tuple      tuple
	ctes       []*Definition
	recursion  *recursion
}

func (s *scope) with(t tuple) *scope { return &scope{parent: s, occurrence: s.occurrence, tuple: t} }

func (s *scope) inside(o *occurrence) *scope { return &scope{parent: s, occurrence: o} }

func (s *scope) column(x *Expr) Value {
	for ; s != nil; s = s.parent {
		for _, b := range s.tuple.bindings {
			if position := b.find(x); position >= 0 {
				if b.values == nil {
					padded := Null(x.Type)
					padded.cause.reads.unsure = b.lateral
					return padded
				}
				return b.values[position]
			}
		}
	}
	require(false, "no column is named %s.%s", x.Table, x.Name)
	return Value{}
}

func (b binding) find(x *Expr) int {
	if x.Table != "" && x.Table != b.alias {
		return -1
	}
	return slices.Index(b.columns, x.Name)
}
