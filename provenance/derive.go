package provenance

import (
	"context"
	"math/big"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/derive"
)

// Semantics is what a provenance says of a result row.
type Semantics string

// The semantics.
const (
	Which  = Semantics(derive.Which)  // the rows that contribute
	Why    = Semantics(derive.Why)    // the witnesses
	MinWhy = Semantics(derive.MinWhy) // the witnesses that hold no other
	How    = Semantics(derive.How)    // the polynomial
	Where  = Semantics(derive.Where)  // the cells that each value was copied from

	Shapley = Semantics(derive.Shapley) // each stored row's share in the row being derived
	Banzhaf = Semantics(derive.Banzhaf) // how often each stored row decides that
)

// DefaultDerivations bounds a Derive whose MaxDerivations is 0.
const DefaultDerivations = derive.DefaultDerivations

// Derive asks how some rows of a frame were derived.
type Derive struct {
	Question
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
	Sources *Question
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
	Sources *Answer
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

// Polynomial is the first terms of a sum.
type Polynomial struct {
	Terms []Term
	Count int
}

// Term is a product of variables, in which one is repeated for a power.
type Term struct {
	Coefficient *big.Int
	Variables   []string
	// Values, in a Group, is what the term gives to each aggregate.
	Values Row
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

// Difference is one sum less another, or 0 if that is larger.
type Difference struct{ Left, Right Polynomial }

// Share is a stored row's Shapley or Banzhaf value.
type Share = derive.Share

// Group is the sum over one group of a GROUP BY.
type Group struct {
	Polynomial
	// Aggregates holds their SQL. Columns has the index of the frame's column that shows each, or -1.
	Aggregates []string
	Columns    []int
}

// Origin is the cells that a value was copied from.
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
	Columns   []Column
	Variables []string
	Rows      MemoryStore
}

// Derive gives the witnesses, polynomials, copied cells or shares of some rows, or evaluates their polynomials.
func (s *Session) Derive(ctx context.Context, request Derive) (*Derivation, error) {
	derivation, err := derive.Answer(ctx, s.engine, request.inward())
	return maybe(derivation, outwardDerivation), err
}

// SourceColumns lists the columns of each stored table that a frame's query reads, under the name that its variables begin with.
func (s *Session) SourceColumns(ctx context.Context, frame *Frame) (map[string][]Column, error) {
	found, err := derive.SourceColumns(ctx, s.engine, frame.inward())
	if err != nil {
		return nil, err
	}
	tables := map[string][]Column{}
	for name, columns := range found {
		tables[name] = outwardColumns(columns)
	}
	return tables, nil
}

// Exploration is a provenance as a tree, from result rows down through views to stored rows.
type Exploration struct {
	// Numbers lists the selected rows. Result has an entry for each, unless they could only be traced together.
	Numbers []int64
	Result  Branch
	Notes   []string
	Elapsed time.Duration
}

// Branch is the rows of one occurrence that contribute to the row above it.
type Branch struct {
	Occurrence, Relation string
	View                 bool
	// Distinct is true for a view that may have equal rows, which are listed and counted once.
	Distinct bool
	Columns  []Column
	// Rows is the first of Count rows.
	Rows  MemoryStore
	Count int64
	// Below has the branches under each of Rows. Where it is nil, Together has those under all Count rows.
	Below    [][]Branch
	Together []Branch
}

// Explore answers a question as a tree. It answers wherever Trace does.
func (s *Session) Explore(ctx context.Context, question Question) (*Exploration, error) {
	tree, err := derive.Explore(ctx, s.engine, question.inward())
	return maybe(tree, func(e derive.Exploration) Exploration {
		return Exploration{Numbers: e.Numbers, Result: outwardBranch(e.Result), Notes: e.Notes, Elapsed: e.Elapsed}
	}), err
}

func (d Derive) inward() derive.Derive {
	return derive.Derive{Question: d.Question.inward(), Semantics: derive.Semantics(d.Semantics), Semiring: d.Semiring, Weights: d.Weights,
		Players: d.Players, Without: d.Without, MaxDerivations: d.MaxDerivations, Sources: maybe(d.Sources, Question.inward)}
}

func outwardDerivation(d derive.Derivation) Derivation {
	legend := each(d.Legend, func(l derive.Legend) Legend {
		return Legend{Table: l.Table, Columns: outwardColumns(l.Columns), Variables: l.Variables, Rows: MemoryStore(l.Rows)}
	})
	return Derivation{Semantics: Semantics(d.Semantics), Rows: each(d.Rows, outwardDerivedRow), Legend: legend, Deleted: d.Deleted,
		Sources: maybe(d.Sources, outwardAnswer), Notes: d.Notes, SQL: d.SQL, Elapsed: d.Elapsed}
}

func outwardDerivedRow(r derive.DerivedRow) DerivedRow {
	groups := each(r.Groups, func(g derive.Group) Group {
		return Group{Polynomial: outwardPolynomial(g.Polynomial), Aggregates: g.Aggregates, Columns: g.Columns}
	})
	origins := each(r.Origins, func(o derive.Origin) Origin {
		return Origin{Cells: each(o.Cells, func(c derive.Cell) Cell { return Cell(c) }), Count: o.Count, Computed: o.Computed}
	})
	return DerivedRow{Number: r.Number, Polynomial: outwardPolynomial(r.Polynomial), Groups: groups, Witnesses: r.Witnesses,
		WitnessCount: r.WitnessCount, Absent: r.Absent, Shares: r.Shares, ShareCount: r.ShareCount, Origins: origins,
		Value: r.Value, Survives: r.Survives}
}

func outwardPolynomial(p derive.Polynomial) Polynomial {
	return Polynomial{Count: p.Count, Terms: each(p.Terms, func(t derive.Term) Term {
		differences := each(t.Differences, func(d derive.Difference) Difference {
			return Difference{Left: outwardPolynomial(d.Left), Right: outwardPolynomial(d.Right)}
		})
		return Term{Coefficient: t.Coefficient, Variables: t.Variables, Values: t.Values, Once: outwardPolynomial(t.Once),
			Absent: outwardPolynomial(t.Absent), Fixed: outwardPolynomial(t.Fixed), Differences: differences, Blocked: t.Blocked}
	})}
}

func outwardBranch(b derive.Branch) Branch {
	return Branch{Occurrence: b.Occurrence, Relation: b.Relation, View: b.View, Distinct: b.Distinct, Columns: outwardColumns(b.Columns),
		Rows: MemoryStore(b.Rows), Count: b.Count, Below: each(b.Below, outwardBranches), Together: outwardBranches(b.Together)}
}

func outwardBranches(branches []derive.Branch) []Branch { return each(branches, outwardBranch) }
