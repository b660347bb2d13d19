package oracle

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// Player is a stored row that may be left out.
type Player struct {
	Table *Table
	Row   []Value
}

// Game says, for each subset of some players, whether a query gives a row. Bit i of a position stands for player i.
type Game []bool

// Subsets evaluates a case on every subset of the rows of some of its tables. It returns the game of each row that any of them gives.
func Subsets(c *Case, tables []*Table) (players []Player, games map[string]Game, err error) {
	for _, table := range tables {
		for _, row := range table.AllRows() {
			players = append(players, Player{table, row})
		}
	}
	games = map[string]Game{}
	for subset := range 1 << len(players) {
		smaller := *c
		smaller.Tables = mapped(c.Tables, func(table *Table) *Table {
			if !slices.Contains(tables, table) {
				return table
			}
			kept := *table
			kept.Rows, kept.Inherited = nil, nil
			for i, player := range players {
				if player.Table == table && subset>>i&1 == 1 {
					kept.Rows = append(kept.Rows, player.Row)
				}
			}
			return &kept
		})
		result, err := Evaluate(&smaller)
		if err != nil {
			return nil, nil, err
		} else if !result.Determined {
			return nil, nil, fmt.Errorf("%w: the result has ties", ErrNoAnswer)
		}
		for _, row := range result.Rows {
			if games[row] == nil {
				games[row] = make(Game, 1<<len(players))
			}
			games[row][subset] = true
		}
	}
	return players, games, nil
}

func (g Game) players() int { return bits.Len(uint(len(g))) - 1 }

// Probability adds up the chances of the subsets that give the row.
func (g Game) Probability(chances []*big.Rat) *big.Rat {
	total := new(big.Rat)
	for subset, gives := range g {
		if !gives {
			continue
		}
		chance := big.NewRat(1, 1)
		for i, p := range chances {
			if subset>>i&1 == 0 {
				p = new(big.Rat).Sub(big.NewRat(1, 1), p)
			}
			chance.Mul(chance, p)
		}
		total.Add(total, chance)
	}
	return total
}

// Shapley is what a player changes on joining those before it, averaged over all orders of the players.
func (g Game) Shapley(player int) *big.Rat {
	n := int64(g.players())
	return g.average(player, func(others int) *big.Rat {
		subsets := new(big.Int).Binomial(n-1, int64(others))
		return new(big.Rat).SetFrac(big.NewInt(1), subsets.Mul(subsets, big.NewInt(n)))
	})
}

// Banzhaf is what a player changes on joining a subset of the others, averaged over all of those.
func (g Game) Banzhaf(player int) *big.Rat {
	return g.average(player, func(int) *big.Rat { return big.NewRat(2, int64(len(g))) })
}

func (g Game) average(player int, weight func(others int) *big.Rat) *big.Rat {
	total := new(big.Rat)
	for subset, before := range g {
		if after := g[subset|1<<player]; after && !before {
			total.Add(total, weight(bits.OnesCount(uint(subset))))
		} else if before && !after {
			total.Sub(total, weight(bits.OnesCount(uint(subset))))
		}
	}
	return total
}
