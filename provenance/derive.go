package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/derive"
)

// Semantics is what a provenance says of a result row.
type Semantics = derive.Semantics

// The semantics.
const (
	Which  = derive.Which  // the rows that contribute
	Why    = derive.Why    // the witnesses
	MinWhy = derive.MinWhy // the witnesses that hold no other
	How    = derive.How    // the polynomial
	Where  = derive.Where  // the cells that each value was copied from

	Shapley = derive.Shapley // each stored row's share in the row being derived
	Banzhaf = derive.Banzhaf // how often each stored row decides that
)

// DefaultDerivations bounds a Derive whose MaxDerivations is 0.
const DefaultDerivations = derive.DefaultDerivations

// Derive asks how some rows of a frame were derived.
type Derive = derive.Derive

// Derivation answers a Derive.
type Derivation = derive.Derivation

// DerivedRow holds what was asked about one row. A variable is the name of a stored row, such as orders(o1).
type DerivedRow = derive.DerivedRow

// Polynomial is the first terms of a sum.
type Polynomial = derive.Polynomial

// Term is a product of variables, in which one is repeated for a power.
type Term = derive.Term

// Difference is one sum less another, or 0 if that is larger.
type Difference = derive.Difference

// Share is a stored row's Shapley or Banzhaf value.
type Share = derive.Share

// Group is the sum over one group of a GROUP BY.
type Group = derive.Group

// Origin is the cells that a value was copied from.
type Origin = derive.Origin

// Cell is one value of a stored row.
type Cell = derive.Cell

// Legend holds rows of one table, each with its variable.
type Legend = derive.Legend

// Derive gives the witnesses, polynomials, copied cells or shares of some rows, or evaluates their polynomials.
func (s *Session) Derive(ctx context.Context, request Derive) (*Derivation, error) {
	return derive.Answer(ctx, s.engine, request)
}

// SourceColumns lists the columns of each stored table that a frame's query reads, under the name that its variables begin with.
func (s *Session) SourceColumns(ctx context.Context, frame *Frame) (map[string][]Column, error) {
	return derive.SourceColumns(ctx, s.engine, frame)
}

// Exploration is a provenance as a tree, from result rows down through views to stored rows.
type Exploration = derive.Exploration

// Branch is the rows of one occurrence that contribute to the row above it.
type Branch = derive.Branch

// Explore answers a question as a tree. It answers wherever Trace does.
func (s *Session) Explore(ctx context.Context, question Question) (*Exploration, error) {
	return derive.Explore(ctx, s.engine, question)
}
