package derivation

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

const testRows = 8

// someFormula returns a formula with its truth table. Some of its products are multiplied out, as a join would.
func someFormula(random *rand.Rand, fs *Formulas, depth int) (Formula, oracle.Game) {
	game := make(oracle.Game, 1<<testRows)
	if depth == 0 {
		row, present := random.IntN(testRows), random.IntN(5) > 0
		for subset := range game {
			game[subset] = subset>>row&1 == 1 == present
		}
		if !present {
			return -fs.Variable(row), game
		}
		return fs.Variable(row), game
	}
	terms := []Formula{True}
	for subset := range game {
		game[subset] = true
	}
	for range 1 + random.IntN(3) {
		var next []Formula
		sum := make(oracle.Game, len(game))
		for range 1 + random.IntN(3) {
			part, holds := someFormula(random, fs, random.IntN(depth))
			for subset := range sum {
				sum[subset] = sum[subset] || holds[subset]
			}
			for _, term := range terms {
				next = append(next, fs.And(term, part))
			}
		}
		for subset := range game {
			game[subset] = game[subset] && sum[subset]
		}
		terms = next
	}
	return fs.Or(terms...), game
}

func TestCircuitsAgreeWithTruthTables(t *testing.T) {
	chances := make([]*big.Rat, testRows)
	for row := range chances {
		chances[row] = big.NewRat(int64(row+1), 10)
	}
	for seed := range uint64(100) {
		fs := NewFormulas(t.Context())
		formula, game := someFormula(rand.New(rand.NewPCG(seed, 1)), fs, 1+int(seed%3))
		circuit := NewCircuit(fs)
		wire := circuit.Compile(formula)
		got, rounded := circuit.Probabilities([]Wire{wire}, func(row int) *big.Rat { return chances[row] })
		if want := formatNumber(game.Probability(chances), false); got[0] != want || rounded {
			t.Errorf("seed %d: the probability is %s, not %s", seed, want, got[0])
		}
		shapley, banzhaf := circuit.Shares(wire, false), circuit.Shares(wire, true)
		for row := range testRows {
			if cmp.Or(shapley[row], ratZero).Cmp(game.Shapley(row)) != 0 || cmp.Or(banzhaf[row], ratZero).Cmp(game.Banzhaf(row)) != 0 {
				t.Errorf("seed %d: row %d has the shares %s and %s, not %s and %s", seed, row, game.Shapley(row), game.Banzhaf(row), shapley[row], banzhaf[row])
			}
		}
	}
}

// For r(x), s(x, y), t(x, z), the work must grow with the derivations and no faster.
func TestAHierarchicalJoinNeedsNoChoice(t *testing.T) {
	const n = 12
	fs := NewFormulas(t.Context())
	var terms []Formula
	for i := range n * n * n {
		x, y, z := i%n, i/n%n, i/n/n
		terms = append(terms, fs.And(fs.Variable(x), fs.Variable(n+x*n+y), fs.Variable(n+n*n+x*n+z)))
	}
	circuit := NewCircuit(fs)
	circuit.Compile(fs.Or(terms...))
	if rows := n + 2*n*n; len(circuit.cells) != 2+rows+rows-1 || fs.steps > 100*len(terms) {
		t.Errorf("%d rows took %d cells and %d steps", rows, len(circuit.cells), fs.steps)
	}
}
