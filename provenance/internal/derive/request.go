package derive

import (
	"math/big"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
)

// Semantics is what a provenance says of a result row.
type Semantics string

// The semantics.
const (
	Which  Semantics = "which"  // the rows that contribute
	Why    Semantics = "why"    // the witnesses
	MinWhy Semantics = "minwhy" // the witnesses that hold no other
	How    Semantics = "how"    // the polynomial
	Where  Semantics = "where"  // the cells that each value was copied from

	Shapley Semantics = "shapley" // each stored row's share in the row being derived
	Banzhaf Semantics = "banzhaf" // how often each stored row decides that
)

// DefaultDerivations bounds a Derive whose MaxDerivations is 0.
const DefaultDerivations = 250_000

// Derive asks how some rows of a frame were derived. Its Limit cuts each list of terms, witnesses, cells or shares,
// and its Tables only narrow the legend.
type Derive struct {
	trace.Question
	// Semantics, if empty, is How as far as the polynomials stay within MaxDerivations.
	Semantics Semantics
	// Semiring is counting, boolean, tropical, security or probability, or empty. Weights holds a TABLE.COLUMN for some tables.
	Semiring string
	Weights  []string
	// Players names the tables whose rows get shares. None means all; the rows of the others are always present.
	Players []string
	// Without names rows to think deleted, as in "t(r), t(s)".
	Without string
	// MaxDerivations bounds the rows of each rule's join, and the terms of a polynomial.
	MaxDerivations int64
	// Sources, if not nil, is a question about the same frame, to be answered from the same snapshot.
	Sources *trace.Question
}

// Derivation answers a Derive.
type Derivation struct {
	Semantics Semantics
	// Rows has an entry for each selected row, in order.
	Rows []DerivedRow
	// Legend holds the stored rows that Rows names.
	Legend []Legend
	// Deleted names the rows of Without that some derivation reads.
	Deleted []string
	// Sources answers the Derive's.
	Sources *trace.Answer
	Notes   []string
	SQL     string
	Elapsed time.Duration
}

// DerivedRow holds what was asked about one row. A variable is the name of a stored row, such as orders(o1).
type DerivedRow struct {
	Number int64

	Polynomial Polynomial
	Groups     []Group

	Witnesses    [][]string
	WitnessCount int
	// Absent, if any witness needs rows to be absent, has those rows for each of Witnesses.
	Absent [][]string

	// Shares is the largest of ShareCount.
	Shares     []Share
	ShareCount int

	// Origins has an entry for each column.
	Origins []Origin

	// Value is the polynomial's value in the semiring.
	Value string
	// Survives says whether the query would still give the row without the deleted ones.
	Survives bool
}

// Polynomial is the first terms of a sum of Count.
type Polynomial struct {
	Terms []Term
	Count int
}

// Term is a product of variables, in which one is repeated for a power.
type Term struct {
	Coefficient *big.Int
	Variables   []string
	// Values, in a Group, is what the term gives to each aggregate.
	Values kept.Row
	// Once, in a Group, is a further factor δ(Once): derivations that an inner DISTINCT, group or subquery merges into one row.
	Once Polynomial
	// Absent is a further factor 1 ∸ Absent: the term counts only if none of those derivations does.
	Absent Polynomial
	// Fixed is the derivations behind the values of subqueries, which are held fixed.
	Fixed Polynomial
	// Differences holds a further factor for each EXCEPT ALL.
	Differences []Difference
	// Blocked is true if the term is 0 on the stored rows as they are. It would count if some were deleted.
	Blocked bool
}

// Difference is Left ∸ Right: their difference, or 0 if Right is larger.
type Difference struct{ Left, Right Polynomial }

// Share is a stored row's Shapley or Banzhaf value.
type Share struct {
	Variable string
	Value    *big.Rat
}

// Group is the sum over one group of a GROUP BY.
type Group struct {
	Polynomial
	// Aggregates holds their SQL. Columns has the index of the frame's column that shows each, or -1.
	Aggregates []string
	Columns    []int
}

// Origin is the first of the Count cells that a value was copied from.
type Origin struct {
	Cells []Cell
	Count int
	// Computed is true if some derivation computes the value, or takes it from a constant.
	Computed bool
}

// Cell is one value of a stored row.
type Cell struct{ Variable, Column string }

// Legend holds rows of one table, each with its variable.
type Legend struct {
	Table     string
	Columns   []kept.Column
	Variables []string
	Rows      kept.MemoryStore
}
