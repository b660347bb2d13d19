// Package generate makes schemas, data and queries from a seed, for tests.
package generate

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// CasesPerSchema consecutive seeds, from a multiple of it, share their tables, rows and views.
const CasesPerSchema = 20

// Generated is a case that the evaluator can answer.
type Generated struct {
	*oracle.Case
	// Uses holds the constructs of the query, and of the views and frames that it reads.
	Uses Constructs
}

// New returns the case of a seed, using only the allowed constructs. Most cases have rows with a provenance.
// The case shares no memory with any other.
func New(seed uint64, allowed Constructs) Generated {
	schema := &generator{random: rand.New(rand.NewPCG(seed/CasesPerSchema, 1)), allowed: allowed}
	schema.schema(seed / CasesPerSchema)
	random := rand.New(rand.NewPCG(seed, 2))
	mayBeEmpty := random.IntN(100) < 4
	schema.manyJoins = random.IntN(100) < 30
	// A case keeps its constructs through many attempts, so that those that often give no rows are not starved.
	var chosen Constructs
	for attempt := 0; ; attempt++ {
		if attempt%30 == 0 {
			chosen = allowed & someConstructs(random)
			if schema.manyJoins {
				chosen = allowed & (InnerJoins | chosen&(Aggregates|Views|FromSubqueries|Distinct|OuterJoins|PositiveSubqueries))
			}
		}
		g := *schema
		g.random, g.allowed, g.uses = random, chosen, 0
		g.relations = slices.Clip(g.relations)
		for g.want(Frames, 35) {
			g.made.Frames = append(g.made.Frames, g.define("f", Frames, env{}))
		}
		g.fuel, g.uses = 2+random.IntN(7), 0
		if g.manyJoins {
			g.fuel = 1 + random.IntN(5)
		}
		g.made.Query = g.query(request{env: env{outermost: true}, shown: true})
		result, err := oracle.Evaluate(&g.made)
		if err == nil && (mayBeEmpty || attempt > 300 || hasProvenance(result) && (g.uses != 0 || attempt%30 == 29)) {
			return Generated{&g.made, g.uses}
		}
	}
}

// someConstructs leaves out about half of the constructs, so that the rest meet one another more often.
func someConstructs(random *rand.Rand) Constructs {
	return Constructs(random.Uint32()) | Constructs(random.Uint32())&(InnerJoins|Aggregates|FromSubqueries)
}

func hasProvenance(result *oracle.Result) bool {
	return slices.ContainsFunc(result.Provenance(result.Rows), func(p oracle.Provenance) bool {
		return p.Kind == oracle.BaseTable && len(p.Rows) > 0
	})
}

type generator struct {
	random  *rand.Rand
	allowed Constructs
	uses    Constructs
	fuel    int // how many more constructs the query may take
	names   int // how many names have been given
	// manyJoins favours joins and plain columns, where the minimizer has most to remove.
	manyJoins bool
	made      oracle.Case
	relations []relation // those in scope
}

// relation is something that FROM can name.
type relation struct {
	name    string
	columns []oracle.Column
	table   *oracle.Table // nil for a view, frame or CTE
	kind    Constructs    // Views, Frames or CTEs
	uses    Constructs
}

func (g *generator) chance(percent int) bool { return g.random.IntN(100) < percent }

func (g *generator) between(low, high int) int { return low + g.random.IntN(high-low+1) }

func pick[T any](g *generator, options ...T) T { return options[g.random.IntN(len(options))] }

// want decides whether to use a construct here, and records it if so.
func (g *generator) want(construct Constructs, percent int) bool {
	if g.allowed&construct != construct || g.fuel <= 0 || !g.chance(percent) {
		return false
	}
	g.fuel--
	g.uses |= construct
	return true
}

func (g *generator) name(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

// viewAttempts remembers which attempt gave each view, so that the other seeds of its schema need not evaluate any.
var viewAttempts sync.Map

type viewKey struct {
	schema  uint64
	allowed Constructs
	view    int
}

func (g *generator) schema(number uint64) {
	for i := range 4 {
		table := g.table("t" + strconv.Itoa(i))
		g.made.Tables = append(g.made.Tables, table)
		g.relations = append(g.relations, relation{name: table.Name, columns: table.Columns, table: table})
	}
	if allowed := g.allowed; allowed&Views != 0 {
		for i := range 4 {
			g.allowed = allowed & someConstructs(g.random)
			g.made.Views = append(g.made.Views, g.view(viewKey{number, allowed, i}))
		}
	}
	g.fuel = 2
}

// view tries for a view that the evaluator can answer, and that has rows.
func (g *generator) view(key viewKey) *oracle.Definition {
	chosen, known := viewAttempts.Load(key)
	for attempt := 0; ; attempt++ {
		view := g.define("v", Views, env{})
		reader := g.made
		reader.Query = &oracle.Query{From: []*oracle.Source{{Kind: oracle.Subquery, Query: view.Query}}}
		if known && chosen == attempt {
			return view
		} else if !known {
			if result, err := oracle.Evaluate(&reader); err == nil && (len(result.Rows) > 0 || attempt > 5) {
				viewAttempts.Store(key, attempt)
				return view
			}
		}
		g.relations = g.relations[:len(g.relations)-1]
	}
}

// define makes a view, frame or CTE, on fuel of its own, and brings it into scope.
func (g *generator) define(prefix string, kind Constructs, outer env) *oracle.Definition {
	uses, fuel := g.uses, g.fuel
	g.uses, g.fuel = 0, g.between(1, 3)
	if kind == CTEs {
		g.fuel = min(g.fuel, fuel)
	}
	definition := &oracle.Definition{Name: g.name(prefix), Query: g.query(request{env: outer})}
	g.relations = append(g.relations, relation{name: definition.Name, columns: columnsOf(definition.Query.Types()), kind: kind, uses: g.uses})
	g.uses, g.fuel = uses, fuel
	return definition
}

func columnsOf(types []oracle.Type) []oracle.Column {
	columns := make([]oracle.Column, len(types))
	for i, t := range types {
		columns[i] = oracle.Column{Name: oracle.OutputName(i), Type: t}
	}
	return columns
}
