package provenance

import (
	"context"

	"github.com/rowtrace/rowtrace/provenance/internal/rk"
)

// Model is a way to choose RK's keys.
type Model = rk.Model

// The cost models.
const (
	PaperModel   = rk.PaperModel   // rows against joins
	PlannerModel = rk.PlannerModel // estimated time to build and to ask
)

// DefaultMaxRows bounds RK and PView unless Materialize.MaxRows says otherwise.
const DefaultMaxRows = rk.DefaultMaxRows

// Materialize asks for RK, a frame stored with keys of its sources, or for PView, one stored with their whole rows.
type Materialize = rk.Materialize

// Materialization describes a stored RK or PView, or under DryRun the one that would be stored.
type Materialization = rk.Materialization

// Option is one set of keys that was weighed. The highest score wins.
type Option = rk.Option

// Materialize builds RK or PView for a frame, in place of any earlier one.
func (s *Session) Materialize(ctx context.Context, request Materialize) (*Materialization, error) {
	return rk.Build(ctx, s.engine, request)
}

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func (s *Session) Release(ctx context.Context, frame *Frame) (bool, error) {
	return rk.Release(ctx, s.engine, frame)
}
