package derivation

import (
	"errors"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// MaxPlayers bounds the rows that share in one result row. An exact share has about as many digits.
const MaxPlayers = 2000

// ErrTooManyPlayers is thrown beyond MaxPlayers.
var ErrTooManyPlayers = errors.New("too many players")

// series holds the coefficients of a polynomial in t, from the constant up.
type series []*big.Int

func newSeries(length int) series {
	s := make(series, length)
	for i := range s {
		s[i] = new(big.Int)
	}
	return s
}

// Shares returns each row's Shapley or Banzhaf value in a wire being true, by the row's index. A row that is left out has none.
//
// Give every row the probability t. The wire's probability then grows with one row's at a rate that is a polynomial in t.
// Its integral from 0 to 1 is the row's Shapley value, and its value at 1/2 the Banzhaf value. Both are linear in the
// polynomial, so one pass up the circuit and one down give them for all the rows.
func (c *Circuit) Shares(root Wire, banzhaf bool) map[int]*big.Rat {
	order := c.below(root)
	if len(order) == 0 {
		return map[int]*big.Rat{}
	}
	chances := c.chancesInT(order)
	// worth[cell][k] is what t^k, added to the cell's probability, adds to a share.
	top, denominator := worthOfPowers(len(chances(root))-1, banzhaf)
	worth := map[Wire]series{}
	credit := func(wire Wire, k int, amount *big.Int) {
		if worth[magnitude(wire)] == nil {
			worth[magnitude(wire)] = newSeries(len(chances(magnitude(wire))) - 1)
		}
		if total := worth[magnitude(wire)][k]; wire < 0 {
			total.Sub(total, amount)
		} else {
			total.Add(total, amount)
		}
	}
	for k, amount := range top {
		credit(root, k, amount)
	}
	shares := map[int]*big.Rat{}
	for _, wire := range slices.Backward(order) {
		cell, own := c.cells[wire], worth[wire]
		if delete(worth, wire); cell.a == 0 {
			shares[cell.row] = new(big.Rat).SetFrac(own[0], denominator)
			continue
		}
		a, b := chances(cell.a), chances(cell.b)
		for k := range len(a) - 1 {
			if cell.choice == 0 {
				credit(cell.a, k, c.dot(own[k:], b))
			} else {
				credit(cell.a, k, own[k+1])
			}
		}
		for k := range len(b) - 1 {
			if cell.choice == 0 {
				credit(cell.b, k, c.dot(own[k:], a))
			} else {
				credit(cell.b, k, new(big.Int).Sub(own[k], own[k+1]))
			}
		}
		if cell.choice != 0 {
			credit(cell.choice, 0, new(big.Int).Sub(c.dot(own, a), c.dot(own, b)))
		}
	}
	return shares
}

// below lists the cells that a wire depends on, each after those that it reads.
func (c *Circuit) below(root Wire) (order []Wire) {
	seen, players := map[Wire]bool{0: true, 1: true}, 0
	var visit func(Wire)
	visit = func(wire Wire) {
		if wire = magnitude(wire); seen[wire] {
			return
		}
		seen[wire] = true
		cell := c.cells[wire]
		if cell.a == 0 {
			if players++; players > MaxPlayers {
				fault.Throw(ErrTooManyPlayers)
			}
		}
		visit(cell.choice)
		visit(cell.a)
		visit(cell.b)
		order = append(order, wire)
	}
	visit(root)
	return order
}

// chancesInT finds the probability of each cell, if every row has the probability t.
func (c *Circuit) chancesInT(order []Wire) func(Wire) series {
	known := map[Wire]series{1: {one}}
	of := func(wire Wire) series {
		if known[wire] == nil {
			complement := newSeries(len(known[-wire]))
			for k, coefficient := range known[-wire] {
				complement[k].Neg(coefficient)
			}
			complement[0].Add(complement[0], one)
			known[wire] = complement
		}
		return known[wire]
	}
	product := new(big.Int)
	for _, wire := range order {
		cell := c.cells[wire]
		if cell.a == 0 {
			known[wire] = series{new(big.Int), one}
			continue
		}
		a, b := of(cell.a), of(cell.b)
		if cell.choice == 0 {
			known[wire] = newSeries(len(a) + len(b) - 1)
			for i, x := range a {
				c.formulas.spend(stepsPerProduct * len(b))
				for j, sum := range known[wire][i:][:len(b)] {
					sum.Add(sum, product.Mul(x, b[j]))
				}
			}
			continue
		}
		sum := newSeries(max(len(a), len(b)) + 1)
		c.formulas.spend(stepsPerProduct * 2 * len(sum))
		for k, x := range a {
			sum[k+1].Add(sum[k+1], x)
		}
		for k, y := range b {
			sum[k].Add(sum[k], y)
			sum[k+1].Sub(sum[k+1], y)
		}
		known[wire] = sum
	}
	return of
}

const stepsPerProduct = 3

func (c *Circuit) dot(worth, coefficients series) *big.Int {
	c.formulas.spend(stepsPerProduct * len(coefficients))
	sum, product := new(big.Int), new(big.Int)
	for k, coefficient := range coefficients {
		sum.Add(sum, product.Mul(worth[k], coefficient))
	}
	return sum
}

// worthOfPowers gives, for each k below count, the integral of t^k or its value at 1/2, over a common denominator.
func worthOfPowers(count int, banzhaf bool) (numerators series, denominator *big.Int) {
	divisors, denominator := newSeries(count), big.NewInt(1)
	for k, divisor := range divisors {
		if divisor.SetInt64(int64(k + 1)); banzhaf {
			divisor.Lsh(one, uint(k))
		}
		common := new(big.Int).GCD(nil, nil, denominator, divisor)
		denominator.Mul(denominator, common.Quo(divisor, common))
	}
	for _, divisor := range divisors {
		numerators = append(numerators, new(big.Int).Quo(denominator, divisor))
	}
	return numerators, denominator
}
