package bind

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// lookup is a search for the function or operator that a name means.
type lookup struct {
	find  func(schemas []string, name string, arguments int) []catalog.Function
	names []string
	path  []string
	// args has nil for an argument whose place or type is not known.
	args []*rule.Expr
	// byType asks for the choice that the types make even where all candidates behave alike.
	byType bool
}

// meaning is what a lookup finds.
type meaning struct {
	// names is the name as it must be written under the search path that the query runs with.
	names      []string
	candidates []catalog.Function
	calls      catalog.Calls
}

func (m meaning) any(holds func(catalog.Function) bool) bool {
	return slices.ContainsFunc(m.candidates, holds)
}

func isOwn(f catalog.Function) bool { return f.Own }

func sameFunction(a, b catalog.Function) bool { return a.OID == b.OID }

// resolve asks the server for the arguments' types only where the answer depends on them.
func (b *binder) resolve(l lookup) meaning {
	m, name := meaning{names: l.names}, l.names[len(l.names)-1]
	if len(l.names) > 1 {
		l.path = l.names[len(l.names)-2 : len(l.names)-1]
	}
	m.candidates = l.find(l.path, name, len(l.args))
	here := m.candidates
	if len(l.names) == 1 && !slices.Equal(l.path, b.path) {
		here = l.find(b.path, name, len(l.args))
	}
	moved := !slices.EqualFunc(m.candidates, here, sameFunction)
	var types []rule.Type
	if m.candidates != nil && (moved || m.any(b.isLater) || l.byType && m.any(isOwn) || m.varies() || b.convertsFor(m.candidates)) {
		types = b.typesOf(l.args)
		m.candidates, here = b.catalog.Narrow(m.candidates, types), b.catalog.Narrow(here, types)
	}
	if m.any(b.isLater) {
		b.refuseTakeover(l, types)
	}
	for _, f := range m.candidates {
		m.calls = m.calls.Or(f.Calls)
		for i := range min(len(types), len(f.Arguments)) {
			m.calls = m.calls.Or(b.conversion(types[i], f.Arguments[i]))
		}
	}
	if m.candidates != nil && !slices.EqualFunc(m.candidates, here, sameFunction) {
		schema := m.candidates[0].Schema
		if m.any(func(f catalog.Function) bool { return f.Schema != schema }) {
			fault.Refuse("%s was written under another search_path, in which several schemas offer it. Write its schema.", name)
		}
		m.names, b.Moved = []string{schema, name}, true
	}
	return m
}

func (b *binder) isLater(f catalog.Function) bool {
	return f.Own && b.moment.Later != nil && b.moment.Later(f.Version)
}

// refuseTakeover stops at a call that now means a function newer than the frame, if it may have meant an older one.
func (b *binder) refuseTakeover(l lookup, arguments []rule.Type) {
	name := l.names[len(l.names)-1]
	for _, schema := range l.path { // one by one, so that none hides another's
		for _, f := range l.find([]string{schema}, name, len(arguments)) {
			if !b.isLater(f) && b.catalog.MayTake(f, arguments) {
				fault.Throw(fault.New(fault.Stale, "A function or operator named %s was created or changed after the query ran, "+
					"so the query may now call another than it did. Run the cell again.", name))
			}
		}
	}
}

// varies reports whether the candidates differ in a way that matters to tracing.
func (m meaning) varies() bool {
	first := m.candidates[0]
	return m.any(func(f catalog.Function) bool {
		return f.Calls.Volatile != first.Calls.Volatile || f.Calls.Reads != first.Calls.Reads ||
			f.Own && (f.Aggregate != first.Aggregate || f.ReturnsSet != first.ReturnsSet)
	})
}

func (b *binder) typesOf(exprs []*rule.Expr) []rule.Type {
	types := make([]rule.Type, len(exprs))
	for i, e := range exprs {
		types[i] = b.typeOf(e)
	}
	return types
}

// typeOf returns the zero Type for a quoted string or NULL.
func (b *binder) typeOf(e *rule.Expr) rule.Type {
	switch {
	case e == nil || e.IsUntyped():
		return rule.Type{}
	case e.Op == rule.Ref && e.Column.Index >= 0:
		return e.Column.Type()
	}
	_, types := b.describeExpr(e)
	return types[0]
}

func (b *binder) describeExpr(e *rule.Expr) ([]string, []rule.Type) {
	probe := b.newQuery(rule.Rule, rule.Body{})
	probe.Add("", e.Replace(func(e *rule.Expr) *rule.Expr {
		if e.Op == rule.Grouping {
			return rule.Constant("0", "integer")
		}
		return nil
	}))
	return b.describeSQL(printer.Shape(probe))
}

// harmless are the built-in volatile functions that change nothing.
var harmless = strings.Fields("random random_normal clock_timestamp timeofday gen_random_uuid uuidv4 uuidv7 array_shuffle array_sample timezone")

// runs notes what makes an expression hard to trace, given the functions that it calls.
func (b *binder) runs(e *rule.Expr, calls catalog.Calls) *rule.Expr {
	b.HiddenReads = b.HiddenReads || calls.Opaque || calls.Reads != ""
	if calls.Reads != "" {
		b.suspect = calls.Reads + "()"
		b.note("The function %s() may read tables. They are not traced.", calls.Reads)
	}
	switch {
	case calls.Volatile == "":
		if calls.Reads != "" {
			b.Unsteady = calls.Reads + "()"
		}
		return e
	case calls.Declared != "":
		e.Volatile = calls.Volatile + "(), which is volatile and so is never run again. If it only reads, declare that with " +
			"ALTER FUNCTION " + strings.TrimPrefix(calls.Declared, "public.") + " STABLE, and run the cell again."
	default:
		e.Volatile = volatileCall(calls.Volatile)
	}
	b.rewritten++
	b.Effects = b.Effects || calls.Declared != "" || !slices.Contains(harmless, calls.Volatile)
	return e
}

func volatileCall(name string) string {
	return name + "(), which is volatile and so is never run again. Show a key of each table in the result, " +
		"or keep the result as a frame and query that."
}

// verbatim marks an expression whose names are written as they must be.
func verbatim(e *rule.Expr) *rule.Expr {
	e.Verbatim = true
	return e
}

// typeNames returns a type's name as it must be written.
func (b *binder) typeNames(names []string, s *scope) []string {
	shadowed := len(names) == 1 && b.server.Shadowed["::"+names[0]]
	if len(names) > 1 || !shadowed && (s.view != nil || slices.Equal(s.text.Path, b.path)) {
		return names
	}
	schema, _ := b.catalog.TypeNamed(s.text.Path, names[0], false)
	here, _ := b.catalog.TypeNamed(b.path, names[0], false)
	if schema == "" || schema == here && !shadowed {
		return names
	}
	b.Moved = b.Moved || schema != here
	return []string{schema, names[0]}
}

// typeOID returns the OID of a named type or of its array, or 0.
func (b *binder) typeOID(names []string, array bool, s *scope) uint32 {
	path := s.text.Path
	if len(names) > 1 {
		path = names[len(names)-2 : len(names)-1]
	}
	_, oid := b.catalog.TypeNamed(path, names[len(names)-1], array)
	return oid
}

func field(record *rule.Expr, name string) *rule.Expr {
	return verbatim(rule.Call("(", record, ")."+sqltext.Name(name)))
}
