package session

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Traceable reports whether the frame came from a query that questions can be asked about.
func (f *Frame) Traceable() bool { return OriginOf(f).Refusal == nil }

// Aggregated reports whether an aggregate computes a column. It is a hint for display, and may be wrong about an unusual query.
func (f *Frame) Aggregated(column int) bool {
	sketch := OriginOf(f).text.Sketched
	if len(sketch) == len(f.Columns) && !slices.ContainsFunc(sketch, func(s bind.Sketch) bool { return s.Name == "" }) {
		return sketch[column].Aggregated
	}
	return slices.Contains(sketch, bind.Sketch{Name: f.Columns[column].Name, Aggregated: true})
}

// noteViews extends the step that goes with a query, to learn in the same round trip which of its relations may be views.
func (o *Origin) noteViews(step server.Step) server.Step {
	var names []string
	for _, reference := range o.text.Tree.Relations {
		names = append(names, reference.Name.Name)
	}
	if names == nil {
		return step
	}
	return server.Step{
		SQL: step.SQL + ", (SELECT pg_catalog.json_object_agg(relname, oid) FROM pg_catalog.pg_class WHERE relkind = 'v' AND relname = ANY (" + sqltext.Array(names) + "))",
		Visit: func(row server.Row) error {
			if views := row[len(row)-1]; views != nil {
				_ = json.Unmarshal([]byte(*views), &o.views) // a hint must not fail the query
			}
			return step.Visit(row[:len(row)-1])
		},
	}
}

// viewKey has the OID, so that a view that is dropped and made anew is read again.
type viewKey struct {
	catalog.Name
	oid string
}

// sketch asks the server only about a view that the session has not met before.
func (s *Session) sketch(ctx context.Context, o *Origin) {
	if o.Refusal != nil {
		return
	}
	o.text.Sketched = o.text.Sketch(func(name catalog.Name) []bind.Sketch {
		key := viewKey{name, o.views[name.Name]}
		if _, known := s.sketches[key]; !known && key.oid != "" {
			s.sketches[key] = s.sketchView(ctx, name, o)
		}
		return s.sketches[key]
	})
}

// sketchView returns nil for a view that cannot be bound.
func (s *Session) sketchView(ctx context.Context, name catalog.Name, o *Origin) (outputs []bind.Sketch) {
	_ = s.Within(ctx, false, func(work *server.Work) {
		tree, err := bind.Parse("TABLE " + sqltext.Names([]string{name.Schema, name.Name}, "."))
		fault.Check(err)
		s.Look(work)
		view := bind.Bind(&bind.Text{Tree: tree, Path: o.text.Path}, momentOf(&o.State), s.Catalog).Query
		for i, output := range view.Out {
			outputs = append(outputs, bind.Sketch{Name: output.Name, Aggregated: view.Aggregated(i)})
		}
	})
	return outputs
}
