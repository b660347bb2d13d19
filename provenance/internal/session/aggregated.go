package session

import (
	"context"
	"fmt"
	"slices"
	"strings"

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
	if f.origin == nil || column >= len(f.Columns) {
		return false
	}
	sketch := f.origin.text.Sketched
	if len(sketch) == len(f.Columns) && !slices.ContainsFunc(sketch, func(s bind.Sketch) bool { return s.Name == "" }) {
		return sketch[column].Aggregated
	}
	return slices.Contains(sketch, bind.Sketch{Name: f.Columns[column].Name, Aggregated: true})
}

// noteViews extends the step that goes with a query, to learn in the same round trip which of its relations are views.
func (o *Origin) noteViews(step server.Step) server.Step {
	var relations []catalog.Name
	var oids []string
	for _, reference := range o.text.Tree.Relations {
		if !slices.Contains(relations, reference.Name) {
			relations, oids = append(relations, reference.Name), append(oids, viewOID(reference.Name))
		}
	}
	if relations == nil {
		return step
	}
	return server.Step{
		SQL: step.SQL + ", ARRAY[" + strings.Join(oids, ", ") + "]",
		Visit: func(row server.Row) error {
			o.views = map[string]string{}
			for i, oid := range strings.Split(strings.Trim(*row[len(row)-1], "{}"), ",") {
				if oid != "NULL" {
					o.views[relations[i].Name] = oid
				}
			}
			return step.Visit(row[:len(row)-1])
		},
	}
}

// viewOID is NULL for any other relation. It reads no catalog table and raises no error, since either could fail the user's query.
func viewOID(name catalog.Name) string {
	typed, usable := sqltext.Name(name.Name), "true"
	if name.Schema != "" {
		typed = sqltext.Name(name.Schema) + "." + typed
		usable = "pg_catalog.has_schema_privilege(pg_catalog.to_regnamespace(" + sqltext.Literal(sqltext.Name(name.Schema)) + "), 'USAGE')"
	}
	return fmt.Sprintf("CASE WHEN %s THEN CASE (pg_catalog.pg_identify_object(1259, %s, 0)).type WHEN 'view' THEN %[2]s::pg_catalog.oid END END",
		usable, "pg_catalog.to_regclass("+sqltext.Literal(typed)+")")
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
