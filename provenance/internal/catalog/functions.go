package catalog

import (
	"fmt"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Function holds what is true of any function or operator that a call might mean.
type Function struct {
	Aggregate, ReturnsSet, Volatile bool
	// Own is true for a function that is not built in. Interpreted is true if it may also read tables.
	Own, Interpreted bool
}

type function struct {
	Function
	Schema, Name string
	Least, Most  int
}

// Operators share the cache with functions. Only names that no built-in operator has are looked at.
const functionQuery = `SELECT n.nspname AS schema, f.name, p.prokind = 'a' AS aggregate, p.proretset AS returnsset,
	p.provolatile = 'v' AS volatile, p.oid >= 16384 AS own, p.oid >= 16384 AND p.prolang NOT IN (12, 13) AS interpreted,
	p.pronargs - p.pronargdefaults AS least, CASE WHEN p.provariadic = 0 THEN p.pronargs ELSE 100 END AS most
FROM (SELECT oid, proname, pronamespace FROM pg_proc WHERE proname = ANY (%[1]s::name[])
	UNION ALL SELECT oprcode, oprname, oprnamespace FROM pg_operator o WHERE oprname = ANY (%[1]s::name[])
		AND NOT EXISTS (SELECT FROM pg_operator b WHERE b.oprname = o.oprname AND b.oid < 16384)) AS f (oid, name, schema)
JOIN pg_proc p ON p.oid = f.oid JOIN pg_namespace n ON n.oid = f.schema`

func (c *Catalog) functionSteps(names []string) []server.Step {
	missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return c.functions[name] != nil })
	if len(missing) == 0 {
		return nil
	}
	found := map[string][]function{}
	fetch := decoded(fmt.Sprintf(functionQuery, sqltext.Array(missing)), func(f *function) { found[f.Name] = append(found[f.Name], *f) })
	// The cache changes only once all rows have come.
	keep := server.Step{SQL: "SELECT", Visit: func(server.Row) error {
		for _, name := range missing {
			c.functions[name] = append([]function{}, found[name]...)
		}
		return nil
	}}
	return []server.Step{fetch, keep}
}

// Function describes the functions of a name, in any of the schemas, that take so many arguments.
func (c *Catalog) Function(schemas []string, name string, arguments int) Function {
	c.Prefetch(nil, []string{name})
	var all Function
	for _, f := range c.functions[name] {
		if slices.Contains(schemas, f.Schema) && f.Least <= arguments && arguments <= f.Most {
			all = Function{all.Aggregate || f.Aggregate, all.ReturnsSet || f.ReturnsSet, all.Volatile || f.Volatile,
				all.Own || f.Own, all.Interpreted || f.Interpreted}
		}
	}
	return all
}
