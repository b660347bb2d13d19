package trace

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
)

// throughStore routes a question through the frame's materialization, and reports whether that can be used.
func (in tracer) throughStore(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) (route, bool) {
	store := in.requireStore(strategy)
	sel := picked.Selection(true)
	carried := func(o *plan.Occurrence) bool {
		return store.Find(o) != nil && (strategy != Auto || store.Quicker[o.Name()])
	}
	others := slices.DeleteFunc(slices.Clone(targets), carried)
	var r route
	if current := in.Session.Same(store.State, in.Now) && in.Unsteady == ""; !current || !in.TrustStore() {
		if r, current = in.asTheyWere(store, sel, targets, others); !current {
			if strategy != Auto {
				in.Notes.Add(inquiry.StoreOutdated, "The data may have changed since %%materialize, so the rows were found without it. Run it again to use it.")
			}
			return route{}, false
		}
	}
	rest := in.beside(store, strategy, picked, others)
	for _, o := range targets {
		if i := slices.Index(others, o); i >= 0 {
			r.shown, r.run = append(r.shown, rest.shown[i]), append(r.run, rest.run[i])
			continue
		}
		retrieval := store.Retrieve(sel, o)
		r.shown, r.run = append(r.shown, retrieval), append(r.run, retrieval)
		if !store.Kept {
			in.Notes.Add(inquiry.AboutSQL, "The SQL reads %s, a temporary table, so it runs only on this connection.", store.Source.Table.Name)
		}
	}
	return r, true
}

func (in tracer) requireStore(strategy Strategy) *rk.Stored {
	store, command := rk.Of(in.Frame), "%materialize"
	if strategy == Eager {
		command += " mode=eager"
	}
	switch {
	case store != nil && !in.StoreExists:
		fault.Throw(fault.New(fault.Usage, "The frame's materialization is gone, after a rollback, a DROP or a new connection. Run %s again.", command))
	case store == nil || strategy != Auto && store.Eager != (strategy == Eager):
		fault.Throw(fault.New(fault.Usage, "strategy=%s needs %s on this frame first.", strategy, command))
	}
	return store
}

// asTheyWere reports whether an outdated store can still give the rows exactly as the frame saw them.
// PView holds them itself. RK's keys lead to them for as long as none has been written since.
func (in tracer) asTheyWere(store *rk.Stored, sel *plan.Selection, targets, others []*plan.Occurrence) (route, bool) {
	r := route{asTheyWere: true}
	if in.Lazily() || !store.Exact || store.Kept || store.State.User != in.Now.User {
		return r, false
	}
	if len(others) > 0 {
		neverContribute, _ := in.Tree.Plan(sel, others, in.Options(plan.Auto))
		if slices.ContainsFunc(neverContribute, func(other *plan.Retrieval) bool { return other.Rows != nil }) {
			return r, false
		}
	}
	xmin := strconv.FormatUint(uint64(uint32(store.State.Xmin)), 10)
	for _, o := range targets {
		if store.Eager || slices.Contains(others, o) {
			continue
		}
		check := store.Changed(sel, o, xmin)
		if check == nil || in.Now.Standby {
			return r, false
		}
		r.unchangedRows = append(r.unchangedRows, check)
	}
	return r, true
}

// beside routes the targets that the store does not carry: under hybrid, the paper's Case 2.
func (in tracer) beside(store *rk.Stored, strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	if len(targets) == 0 {
		return route{}
	}
	if strategy != Hybrid {
		r := in.lazy(Auto, picked, targets)
		for i, o := range targets {
			if strategy == Eager && r.run[i].Rows != nil {
				in.Note("PView does not hold %s, so it was found from the query.", o.Name())
			} else if strategy == Auto && store.Quicker[o.Name()] && !store.Eager {
				extended, _ := in.Tree.Plan(store.Extend(picked, in.Tree, true), targets[i:i+1], in.Options(plan.Auto))
				r.shown[i], r.run[i] = extended[0], extended[0]
			}
		}
		return r
	}
	in.RefuseEndless()
	retrievals, notes := in.Tree.Plan(store.Extend(picked, in.Tree, false), targets, in.Options(plan.Minimized))
	in.Notes.AddTexts(notes)
	return route{shown: retrievals, run: retrievals}
}
