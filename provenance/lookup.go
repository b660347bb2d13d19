package provenance

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// stored is a frame's materialization.
type stored struct {
	*rk.Store
	session *Session
	// state is the data that it was built from. exact means that the frame was computed from the same.
	state *server.State
	exact bool
	// kept means that it is the user's own table, which they may have changed.
	kept bool
	// quicker holds the tables that auto finds through the store.
	quicker map[string]bool
}

const outdatedStoreNote = "The data may have changed since %materialize, so the rows were found without it. Run it again to use it."

// throughStore routes a question through the frame's materialization, and reports whether that can be used.
func (in *inquiry) throughStore(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) (route, bool) {
	store := in.requireStore(strategy)
	sel := picked.Selection(true)
	carried := func(o *plan.Occurrence) bool {
		return store.Find(o) != nil && (strategy != Auto || store.quicker[o.Name()])
	}
	others := slices.DeleteFunc(slices.Clone(targets), carried)
	var r route
	if current := store.state.Same(in.now, in.harmless) && in.Unsteady == ""; current && !in.lazily && !in.doubted {
		// RK holds for today's data, and its rows were checked when it was built.
		in.verify = false
	} else if r, current = in.asTheyWere(store, sel, targets, others); !current {
		if strategy != Auto {
			in.note("%s", outdatedStoreNote)
		}
		return route{}, false
	}
	rest := in.beside(store, strategy, picked, others)
	for _, o := range targets {
		if i := slices.Index(others, o); i >= 0 {
			r.shown, r.run = append(r.shown, rest.shown[i]), append(r.run, rest.run[i])
			continue
		}
		retrieval := store.Retrieve(sel, o)
		r.shown, r.run = append(r.shown, retrieval), append(r.run, retrieval)
		if !store.kept {
			in.note("The SQL reads %s, a temporary table, so it runs only on this connection.", store.Source.Table.Name)
		}
	}
	return r, true
}

func (in *inquiry) requireStore(strategy Strategy) *stored {
	store, command := in.origin.stored, "%materialize"
	if strategy == Eager {
		command += " mode=eager"
	}
	switch {
	case store != nil && !in.storeExists:
		fault.Throw(fault.New(fault.Usage, "The frame's materialization is gone, after a rollback, a DROP or a new connection. Run %s again.", command))
	case store == nil || strategy != Auto && store.Eager != (strategy == Eager):
		fault.Throw(fault.New(fault.Usage, "strategy=%s needs %s on this frame first.", strategy, command))
	}
	return store
}

// asTheyWere reports whether an outdated store can still give the rows exactly as the frame saw them.
// PView holds them itself. RK's keys lead to them for as long as none has been written since.
func (in *inquiry) asTheyWere(store *stored, sel *plan.Selection, targets, others []*plan.Occurrence) (route, bool) {
	r := route{asTheyWere: true}
	if in.lazily || !store.exact || store.kept || store.state.User != in.now.User {
		return r, false
	}
	if len(others) > 0 {
		neverContribute, _ := in.tree.Plan(sel, others, plan.Options{Mode: plan.Auto})
		if slices.ContainsFunc(neverContribute, func(other *plan.Retrieval) bool { return other.Rows != nil }) {
			return r, false
		}
	}
	xmin := strconv.FormatUint(uint64(uint32(store.state.Xmin)), 10)
	for _, o := range targets {
		if store.Eager || slices.Contains(others, o) {
			continue
		}
		check := store.Changed(sel, o, xmin)
		if check == nil || in.now.Standby {
			return r, false
		}
		r.unchangedRows = append(r.unchangedRows, check)
	}
	return r, true
}

// beside routes the targets that the store does not carry: under hybrid, the paper's Case 2.
func (in *inquiry) beside(store *stored, strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	if len(targets) == 0 {
		return route{}
	}
	if strategy != Hybrid {
		r := in.lazy(Auto, picked, targets)
		for i, o := range targets {
			if strategy == Eager && r.run[i].Rows != nil {
				in.note("PView does not hold %s, so it was found from the query.", o.Name())
			} else if strategy == Auto && store.quicker[o.Name()] && !store.Eager {
				extended, _ := in.tree.Plan(store.Extend(picked, in.tree, true), targets[i:i+1], plan.Options{Mode: plan.Auto, Careful: in.careful})
				r.shown[i], r.run[i] = extended[0], extended[0]
			}
		}
		return r
	}
	in.refuseEndless()
	retrievals, notes := in.tree.Plan(store.Extend(picked, in.tree, false), targets, plan.Options{Mode: plan.Minimized, Careful: in.careful})
	in.notes = append(in.notes, notes...)
	return route{shown: retrievals, run: retrievals}
}
