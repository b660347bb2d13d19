package trace

import (
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// route is how each target of a question is found.
type route struct {
	ways    []way
	outcome plan.Outcome
	// asTheyWere means that the rows are those that the materialization saw, so the query is not run again.
	asTheyWere bool
	// stored, if not nil, is the materialization's moment. The rows that its keys lead to must be unwritten since.
	stored *server.Horizon
	// differs, if not nil, has a row if the materialization does not hold for the selected rows.
	differs *rule.Query
}

// way is how one target is found.
type way struct {
	// shown stands alone, and run is run in its place.
	shown, run *plan.Retrieval
	// keys, if not nil, is what the materialization says that run must find.
	keys *rk.Keys
}

func routeOf(shown, run []*plan.Retrieval) (r route) {
	for i := range shown {
		r.ways = append(r.ways, way{shown: shown[i], run: run[i]})
	}
	return r
}

func (r route) shown() (retrievals []*plan.Retrieval) {
	for _, w := range r.ways {
		retrievals = append(retrievals, w.shown)
	}
	return retrievals
}

func (in tracer) route(question Question, picked *plan.Picked, targets []*plan.Occurrence) route {
	strategy := question.Strategy
	if strategy == Hybrid || strategy == Eager || strategy == Auto && in.StoreExists {
		if r, usable := in.throughStore(question, picked, targets); usable {
			return r
		}
	}
	return in.lazy(strategy, picked, targets)
}

func (in tracer) lazy(strategy Strategy, picked *plan.Picked, targets []*plan.Occurrence) route {
	in.RefuseEndless()
	options := in.Options(plan.Auto)
	switch strategy {
	case Naive:
		options.Mode = plan.Naive
	case Minimized:
		options.Mode = plan.Minimized
	}
	sel := picked.Selection(options.Mode == plan.Auto)
	shown, notes := in.Tree.Plan(sel, targets, options)
	in.Notes.AddTexts(notes)
	if options.Mode != plan.Auto {
		return routeOf(shown, shown)
	}
	options.Share = true
	run, outcome := in.Tree.PlanChecked(sel, targets, options)
	r := routeOf(shown, run)
	r.outcome = outcome
	return r
}
