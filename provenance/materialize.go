package provenance

import (
	"context"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/rk"
)

// Model is a way to choose RK's keys.
type Model string

// The cost models.
const (
	PaperModel   = Model(rk.PaperModel)   // rows against joins
	PlannerModel = Model(rk.PlannerModel) // estimated time to build and to ask
)

// DefaultMaxRows bounds RK and PView unless Materialize.MaxRows says otherwise.
const DefaultMaxRows = rk.DefaultMaxRows

// Materialize asks for RK, a frame stored with keys of its sources, or for PView, one stored with their whole rows.
type Materialize struct {
	Frame *Frame
	// Keys names the tables whose keys RK holds. Nil lets Model choose; empty but not nil adds none.
	Keys []string
	// AllKeys adds every key that RK can carry.
	AllKeys bool
	// Eager builds PView instead of RK.
	Eager bool
	// Model is PaperModel if empty.
	Model Model
	// Lookups is the number of questions that PlannerModel expects; 10 if zero.
	Lookups int
	// MaxRows is DefaultMaxRows if zero.
	MaxRows int64
	// Into names a new table to keep the result in. If empty, the table is temporary.
	Into string
	// DryRun weighs the options and builds nothing.
	DryRun bool
	// Preview is the number of stored rows to return.
	Preview int
	// Progress, if not nil, is told of each stage as it begins.
	Progress func(stage string)
}

// Materialization describes a stored RK or PView, or under DryRun the one that would be stored.
type Materialization struct {
	Table   string // where it is stored; empty under DryRun, and if the kernel keeps it all
	Eager   bool
	Model   Model
	Keys    []string // the occurrences whose keys were added
	Columns []Column
	Count   int64 // rows stored; under DryRun, the estimate
	Bytes   int64 // with its index
	Preview []Row
	SQL     string
	Options []Option
	Reason  string // why the chosen option won, as a sentence
	Notes   []string
	Elapsed time.Duration
}

// Option is one set of keys that was weighed. The highest score wins.
type Option struct {
	Keys          []string
	EstimatedRows float64
	Cost          float64
	Benefit       float64
	Score         float64
	Chosen        bool
}

// Materialize builds RK or PView for a frame, in place of any earlier one.
func (s *Session) Materialize(ctx context.Context, request Materialize) (*Materialization, error) {
	built, err := rk.Build(ctx, s.engine, request.inward())
	return maybe(built, outwardMaterialization), err
}

// Release frees a frame's RK or PView, and reports whether it had one. A table made with Into is kept.
func (s *Session) Release(ctx context.Context, frame *Frame) (bool, error) {
	return rk.Release(ctx, s.engine, frame.inward())
}

func (m Materialize) inward() rk.Materialize {
	return rk.Materialize{Frame: m.Frame.inward(), Keys: m.Keys, AllKeys: m.AllKeys, Eager: m.Eager, Model: rk.Model(m.Model),
		Lookups: m.Lookups, MaxRows: m.MaxRows, Into: m.Into, DryRun: m.DryRun, Preview: m.Preview, Progress: m.Progress}
}

func outwardMaterialization(m rk.Materialization) Materialization {
	return Materialization{Table: m.Table, Eager: m.Eager, Model: Model(m.Model), Keys: m.Keys, Columns: outwardColumns(m.Columns),
		Count: m.Count, Bytes: m.Bytes, Preview: m.Preview, SQL: m.SQL, Reason: m.Reason, Notes: m.Notes, Elapsed: m.Elapsed,
		Options: each(m.Options, func(o rk.Option) Option { return Option(o) })}
}
