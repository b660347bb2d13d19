package derive

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// presence is what a question assumes of a stored row.
type presence int

const (
	absent presence = iota
	present
	uncertain
)

// assumptions say which stored rows are there. Only rows of the tables may be other than present.
type assumptions struct {
	tables []*rule.Source
	of     func(*derivation.Row) presence
	// extended, if not nil, is called once the graph has gained rows.
	extended func()
}

// compile returns, for each picked row, the condition on the uncertain rows under which the query gives it.
// It is read off the graph if that decides it, and else found by running the query.
func (d *deriving) compile(assumed assumptions) (*derivation.Circuit, []derivation.Wire) {
	formulas := derivation.NewFormulas(d.ctx)
	conditions := d.readOff(formulas, assumed)
	if conditions == nil {
		formulas = derivation.NewFormulas(d.ctx)
		conditions = d.enumerate(formulas, assumed)
	}
	circuit := derivation.NewCircuit(formulas)
	wires := make([]derivation.Wire, len(conditions))
	for position, condition := range conditions {
		wires[position] = circuit.Compile(condition)
	}
	return circuit, wires
}

func (d *deriving) readOff(formulas *derivation.Formulas, assumed assumptions) (conditions []derivation.Formula) {
	if !d.graph.Decides() {
		return nil
	}
	bounds := formulas.Bounds(func(row *derivation.Row) derivation.Formula {
		switch assumed.of(row) {
		case absent:
			return derivation.False
		case present:
			return derivation.True
		}
		return formulas.Variable(row.Index)
	})
	for _, node := range d.results() {
		found := bounds.Solve(node)
		if found.Enough != found.Needed {
			return nil
		}
		conditions = append(conditions, found.Enough)
	}
	return conditions
}

// probabilities evaluates the picked rows. With boolean weights, each chance is 0 or 1.
func (d *deriving) probabilities(valuation *derivation.Valuation, tables []*rule.Source, weigh func()) []string {
	certain := big.NewRat(1, 1)
	circuit, wires := d.compile(assumptions{tables: tables, extended: weigh, of: func(row *derivation.Row) presence {
		if weight := valuation.Weight(row); weight.Sign() == 0 {
			return absent
		} else if weight.Cmp(certain) == 0 {
			return present
		}
		return uncertain
	}})
	values, rounded := circuit.Probabilities(wires, func(row int) *big.Rat { return valuation.Weight(d.graph.Rows[row]) })
	if rounded {
		d.Note("The exact probability has more digits than are written: it is rounded to %d significant ones.", derivation.Digits)
	}
	for i, value := range values {
		if d.Semiring == "boolean" {
			values[i] = map[string]string{"0": "false", "1": "true"}[value]
		}
	}
	return values
}

// playerTables finds the tables that Players names, or else all.
func (d *deriving) playerTables() (tables []*rule.Source) {
	if d.Players == nil {
		return tableSources(d.Tree)
	}
	for _, typed := range d.Players {
		tables = append(tables, d.table("players", typed))
	}
	if tables == nil {
		fault.Throw(fault.New(fault.Usage, "players= takes a table, or several as [a, b]."))
	}
	return tables
}

// share gives each picked row the shares of the players that its derivations mention, and of any others that have one.
func (d *deriving) share(rows []DerivedRow, tables []*rule.Source) {
	if !d.Semantics.shares() {
		return
	}
	of := func(row *derivation.Row) presence {
		switch {
		case d.deleted[row]:
			return absent
		case slices.ContainsFunc(tables, func(table *rule.Source) bool { return row.Values(table) != nil }):
			return uncertain
		}
		return present
	}
	circuit, wires := d.compile(assumptions{tables: tables, of: of})
	for position, node := range d.results() {
		shares := circuit.Shares(wires[position], d.Semantics == Banzhaf)
		for _, row := range derivation.Under(node) {
			if shares[row.Index] == nil && of(row) == uncertain {
				shares[row.Index] = new(big.Rat)
			}
		}
		rows[position].Shares, rows[position].ShareCount = d.largestFirst(shares), len(shares)
	}
}

func (d *deriving) largestFirst(shares map[int]*big.Rat) (largest []Share) {
	type ranked struct {
		row    int
		nearly *big.Float
	}
	// Comparing two long fractions takes two multiplications, which most pairs can do without.
	var order []ranked
	for row, share := range shares {
		order = append(order, ranked{row, new(big.Float).SetPrec(64).SetRat(share)})
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if by := b.nearly.Cmp(a.nearly); by != 0 {
			return by
		}
		return cmp.Or(shares[b.row].Cmp(shares[a.row]), a.row-b.row)
	})
	for _, entry := range firstOf(order, d.Limit) {
		largest = append(largest, Share{d.name(entry.row), shares[entry.row]})
	}
	return largest
}
