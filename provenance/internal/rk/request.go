package rk

import (
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Model is a way to choose RK's keys.
type Model string

// The cost models.
const (
	PaperModel   Model = "paper"   // rows against joins
	PlannerModel Model = "planner" // estimated time to build and to ask
)

// DefaultMaxRows bounds RK and PView unless Materialize.MaxRows says otherwise.
const DefaultMaxRows = 10_000_000

// Materialize asks for RK, or for PView, to be built for a frame.
type Materialize struct {
	Frame *session.Frame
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
	Columns []kept.Column
	Count   int64 // rows stored; under DryRun, the estimate
	Bytes   int64 // with its index
	Preview []kept.Row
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
