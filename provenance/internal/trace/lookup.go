package trace

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// throughStore routes a question through the frame's materialization, and reports whether that can be used.
func (in tracer) throughStore(question Question, picked *plan.Picked, targets []*plan.Occurrence) (route, bool) {
	l := lookup{tracer: in, Stored: in.requireStore(question.Strategy), strategy: question.Strategy, picked: picked, targets: targets,
		keys: map[*plan.Occurrence]*rk.Keys{}}
	rows, _ := session.Normalize(in.Frame, question.Rows)
	for _, o := range targets {
		l.keys[o] = l.Keys(o, rows, question.Limit)
	}
	if in.Session.Same(l.State, in.Now) && in.Unsteady == "" && in.TrustStore() {
		return l.route(route{}, l.held, l.beside), true
	}
	if r, usable := l.asTheyWere(); usable {
		return r, true
	}
	if r, usable := l.recomputed(); usable {
		return r, true
	}
	if r, usable := l.mixed(); usable {
		return r, true
	}
	if l.strategy != Auto {
		in.Notes.Add(inquiry.StoreOutdated, "The data may have changed since %%materialize, so the rows were found without it. Run it again to use it.")
	}
	return route{}, false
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

// lookup is a question through a materialization. Auto reads the kernel's keys. Hybrid and eager read the table, as the paper does.
type lookup struct {
	tracer
	*rk.Stored
	strategy Strategy
	picked   *plan.Picked
	targets  []*plan.Occurrence
	keys     map[*plan.Occurrence]*rk.Keys
}

func (l lookup) inTable(o *plan.Occurrence) bool { return l.Table != nil && l.Table.Find(o) != nil }

// held reports whether a table's rows can be looked up. Beside a table, hybrid keeps to the paper's Case 2 for those that it only fixes.
func (l lookup) held(o *plan.Occurrence) bool {
	if l.strategy == Auto || l.Table == nil {
		return l.keys[o] != nil
	}
	return l.inTable(o) || l.keys[o] != nil && l.Tree.Independent()[o.Source]
}

// asTheyWere gives the rows as the store's build saw them, if it has every table. PView holds them itself.
// RK's keys lead to them for as long as those that are shown have not been written.
func (l lookup) asTheyWere() (route, bool) {
	since, ordered := l.Horizon(l.State)
	whole := l.strategy == Eager && (l.Table == nil || !l.Kept)
	if l.Lazily() || l.State.User != l.Now.User || !whole && (!ordered || l.strategy != Auto && l.Kept) {
		return route{}, false
	}
	vouched := func(o *plan.Occurrence) bool {
		if whole {
			return l.inTable(o) || l.keys[o] != nil && l.keys[o].Whole
		}
		return l.held(o) && l.keys[o] != nil
	}
	if others := plan.Without(l.targets, vouched); len(others) > 0 {
		retrievals, _ := l.Tree.Plan(l.picked.Selection(true), others, l.Options(plan.Auto))
		if slices.ContainsFunc(retrievals, func(other *plan.Retrieval) bool { return other.Rows != nil }) {
			return route{}, false
		}
	}
	return l.route(route{asTheyWere: true, stored: &since}, vouched, l.beside), true
}

// recomputed lets Case 2 mix stored keys with current rows, by checking that the selected rows still have just those keys.
func (l lookup) recomputed() (route, bool) {
	if l.Lazily() || l.strategy != Hybrid || l.Table == nil || l.picked.Rows == nil {
		return route{}, false
	}
	clear(l.keys)
	return l.route(route{differs: l.Table.Differs(l.Inquiry, l.picked)}, l.inTable, l.beside), true
}

// mixed takes the tables that the kernel has lists for as they were, and finds the others' current rows.
// Auto has no use for that: the check of the selected rows reads the listed tables anyway.
func (l lookup) mixed() (route, bool) {
	since, ordered := l.Horizon(l.State)
	if l.Lazily() || l.strategy == Auto || l.State.User != l.Now.User || !ordered || l.Kept {
		return route{}, false
	}
	listed := func(o *plan.Occurrence) bool { return l.keys[o] != nil }
	current := func(others []*plan.Occurrence) route { return l.lazy(Minimized, l.picked, others) }
	if others := plan.Without(l.targets, listed); len(others) < len(l.targets) {
		l.Notes.Add(inquiry.AboutChanges, "The data may have changed since %%materialize. The rows of %s are the current ones, "+
			"and the others are as they were when it ran.", strings.Join(plan.Names(others), ", "))
		return l.route(route{stored: &since}, listed, current), true
	}
	return current(l.targets), true
}

// route looks up the tables that are held, and has find plan the others.
func (l lookup) route(r route, held func(*plan.Occurrence) bool, find func([]*plan.Occurrence) route) route {
	others := plan.Without(l.targets, held)
	rest := find(others)
	for _, o := range l.targets {
		if i := slices.Index(others, o); i >= 0 {
			r.ways = append(r.ways, rest.ways[i])
		} else {
			r.ways = append(r.ways, l.way(o, r.stored != nil))
		}
	}
	return r
}

func (l lookup) way(o *plan.Occurrence, asTheyWere bool) way {
	w := way{keys: l.keys[o]}
	if l.inTable(o) && (!l.Kept || l.strategy != Auto) {
		if w.shown = l.Table.Retrieve(l.picked.Selection(true), o); !l.Kept {
			l.Notes.Add(inquiry.AboutSQL, "The SQL reads %s, a temporary table, so it runs only on this connection.", l.Table.Source.Table.Name)
		}
		if l.strategy == Eager || l.strategy == Hybrid && !asTheyWere {
			return way{shown: w.shown, run: w.shown}
		} else if l.strategy == Hybrid && !w.keys.Digested {
			w.run = w.shown
			return w
		}
	}
	w.run = &plan.Retrieval{Occurrence: o, Single: true, Most: -1, Trail: []*plan.Stage{{Joins: 1}}}
	if w.keys.Count > 0 {
		w.run.Rows = w.keys.Fetch(o.Source, l.Work)
	}
	if w.shown == nil {
		if w.shown = w.run; w.keys.Count > int64(len(w.keys.First)) {
			l.Notes.Add(inquiry.AboutSQL, "The SQL fetches only the rows shown, by the keys that %%materialize stored.")
		}
	}
	return w
}

// beside routes the targets that the store does not hold: under hybrid, the paper's Case 2.
func (l lookup) beside(targets []*plan.Occurrence) route {
	switch {
	case len(targets) == 0:
		return route{}
	case l.strategy == Hybrid && l.Table == nil:
		return l.lazy(Minimized, l.picked, targets)
	case l.strategy == Hybrid:
		l.RefuseEndless()
		retrievals, notes := l.Tree.Plan(l.Table.Extend(l.picked, l.picked.Selection(true), l.Tree), targets, l.Options(plan.Minimized))
		l.Notes.AddTexts(notes)
		return routeOf(retrievals, retrievals)
	}
	r := l.lazy(Auto, l.picked, targets)
	for i, o := range targets {
		if l.strategy == Eager && r.ways[i].run.Rows != nil {
			l.Note("PView does not hold %s, so it was found from the query.", o.Name())
		}
	}
	return r
}
