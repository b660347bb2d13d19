// Package catalog reads and caches what the engine must know of relations, functions and types.
package catalog

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Catalog answers from its cache where it can. Its methods throw the server's errors.
type Catalog struct {
	// Work is where it asks. The owner sets it before each use.
	Work *server.Work
	// Pooled means that the next work may be on another backend.
	Pooled bool

	relations map[Name]*Relation
	functions map[string][]function
	types     map[TypeRef]rule.Type
	// read collects the relations that are looked up.
	read map[*Relation]bool

	watch watch
	// loaded is true if the cache has grown since Watch, and unwatchable if any of it came from the user's transaction.
	loaded, unwatchable bool
}

// Name is a possibly qualified name.
type Name struct{ Schema, Name string }

// firstUserOID is above the OID of every built-in object.
const firstUserOID = 16384

// New returns an empty catalog.
func New() *Catalog {
	// Knowing text spares SHOW a query, which would forbid a later SET TRANSACTION.
	text := rule.Type{OID: textOID, Name: "text", Shown: "text", Family: "text", Collatable: true}
	c := &Catalog{read: map[*Relation]bool{}, types: map[TypeRef]rule.Type{{textOID, -1}: text}}
	c.Forget()
	return c
}

// Forget drops all that DDL, a grant or another role could change.
func (c *Catalog) Forget() {
	c.relations, c.functions = map[Name]*Relation{}, map[string][]function{}
	c.watch, c.loaded, c.unwatchable = watch{}, false, false
	c.ForgetTypes()
}

// ForgetTypes drops the types that users made.
func (c *Catalog) ForgetTypes() {
	for ref := range c.types {
		if ref.OID >= firstUserOID {
			delete(c.types, ref)
		}
	}
}

// Prefetch loads relations and functions in one round trip.
func (c *Catalog) Prefetch(relations []Name, functions []string) {
	var found []*Relation
	steps := append(c.relationSteps(relations, &found), c.functionSteps(functions)...)
	if len(steps) == 0 {
		return
	}
	c.loaded, c.unwatchable = true, c.unwatchable || c.Work.Nested()
	// With these settings a view's text is fully qualified, and its constants read the same in any session.
	neutral := server.Step{SQL: `SELECT pg_catalog.set_config('search_path', '', true), pg_catalog.set_config('jit', 'off', true),
		pg_catalog.set_config('DateStyle', 'ISO', true), pg_catalog.set_config('IntervalStyle', 'iso_8601', true),
		pg_catalog.set_config('extra_float_digits', '3', true), pg_catalog.set_config('standard_conforming_strings', 'on', true)`}
	fault.Check(c.Work.Aside(append([]server.Step{neutral}, steps...)...))
	var refs []TypeRef
	for _, relation := range found {
		for _, column := range relation.Columns {
			refs = append(refs, column.TypeRef)
		}
	}
	c.Types(refs)
	for _, relation := range found {
		c.relations[relation.Asked] = relation
	}
}

// decoded is a step whose rows each hold one JSON object.
func decoded[T any](sql string, visit func(*T)) server.Step {
	return server.Step{SQL: "SELECT pg_catalog.row_to_json(entry) FROM (" + sql + ") AS entry", Visit: func(row server.Row) error {
		entry := new(T)
		if err := json.Unmarshal([]byte(*row[0]), entry); err != nil {
			return err
		}
		visit(entry)
		return nil
	}}
}

// Recording returns the relations that run looks up.
func (c *Catalog) Recording(run func()) []*Relation {
	clear(c.read)
	run()
	c.Watch()
	return slices.Collect(maps.Keys(c.read))
}
