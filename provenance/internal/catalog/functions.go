package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Calls is what matters of the functions that something runs.
type Calls struct {
	// Volatile names a volatile one. Declared is its name in SQL, if it is not built in.
	Volatile, Declared string
	// Reads names one that may read tables. Opaque is true if that cannot be ruled out of any, as of one written in C.
	Reads  string
	Opaque bool
}

// Or is what is true of either.
func (c Calls) Or(other Calls) Calls {
	if c.Volatile == "" {
		c.Volatile, c.Declared = other.Volatile, other.Declared
	}
	c.Reads, c.Opaque = cmp.Or(c.Reads, other.Reads), c.Opaque || other.Opaque
	return c
}

// callsOf is a subquery for the Calls of an array of functions. Those in C that run SQL return rows or take a table.
func callsOf(oids string) string {
	return `(SELECT json_build_object('volatile', min(proname) FILTER (WHERE provolatile = 'v'),
		'declared', min(oid::regproc::text) FILTER (WHERE provolatile = 'v' AND oid >= 16384),
		'opaque', bool_or(oid >= 16384 AND provolatile <> 'i'),
		'reads', min(proname) FILTER (WHERE CASE
			WHEN oid < 16384 THEN proname ~ '^((table|query|cursor|schema|database)_to_xml|ts_stat$|lo_get$|loread$)' OR proname = 'ts_rewrite' AND pronargs = 2
			WHEN prolang IN (12, 13) THEN provolatile <> 'i' AND (proretset OR 'regclass'::regtype = ANY (proargtypes))
			ELSE true END))
	FROM pg_proc WHERE oid = ANY (` + oids + `))`
}

// Function is a function or an operator that a call may mean.
type Function struct {
	Calls        Calls
	Schema, Name string
	// Version is the xmin of its definition.
	OID, Version uint32
	// Own is true if it is not built in.
	Own, Aggregate, ReturnsSet bool
	Arguments                  []uint32
	Least, Most                int
}

// function is an entry of the cache. Those that are not a function's have keys that no function's name can be.
type function struct {
	Function
	custom *Custom
}

const (
	customKey   = ""
	operatorKey = "\x00"
)

var functionQuery = `SELECT n.nspname AS schema, p.proname AS name, p.oid::int8, p.xmin::text::int8 AS version, p.oid >= 16384 AS own, p.prokind = 'a' AS aggregate,
	p.proretset AS returnsset, p.proargtypes::oid[]::int8[] AS arguments, p.pronargs - p.pronargdefaults AS least,
	CASE WHEN p.provariadic = 0 THEN p.pronargs ELSE 100 END AS most,
	CASE WHEN p.oid >= 16384 OR p.provolatile <> 'i' THEN ` + callsOf(`p.oid || (SELECT ARRAY[aggtransfn, aggfinalfn, aggcombinefn,
		aggmtransfn, aggminvtransfn, aggmfinalfn]::oid[] FROM pg_aggregate WHERE aggfnoid = p.oid) || ARRAY(SELECT `+calledIn("p.proargdefaults::text")+`)`) + ` END AS calls
FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace WHERE p.proname = ANY (%s::name[])`

var operatorQuery = `SELECT n.nspname AS schema, oprname AS name, o.oid::int8, o.xmin::text::int8 AS version, o.oid >= 16384 AS own,
	array_remove(ARRAY[oprleft, oprright]::int8[], 0::int8) AS arguments,
	CASE WHEN o.oid >= 16384 THEN ` + callsOf("ARRAY[oprcode::oid]") + ` END AS calls
FROM pg_operator o JOIN pg_namespace n ON n.oid = oprnamespace WHERE oprname = %s`

func (c *Catalog) functionSteps(names []string) (steps []server.Step) {
	found := map[string][]function{}
	if c.functions[customKey] == nil {
		steps = append(steps, decoded(customQuery, func(custom *Custom) { found[customKey] = []function{{custom: custom}} }))
	}
	missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return c.functions[name] != nil })
	if len(missing) > 0 {
		steps = append(steps, decoded(fmt.Sprintf(functionQuery, sqltext.Array(missing)), func(f *function) { found[f.Name] = append(found[f.Name], *f) }))
	}
	if steps == nil {
		return nil
	}
	// The cache changes only once all rows have come.
	return append(steps, server.Step{SQL: "SELECT", Visit: func(server.Row) error {
		for _, name := range append(missing, customKey) {
			if c.functions[name] == nil {
				c.functions[name] = append([]function{}, found[name]...)
			}
		}
		return nil
	}})
}

// Functions lists the functions of a name that take so many arguments, as a search of the schemas finds them.
func (c *Catalog) Functions(schemas []string, name string, arguments int) []Function {
	c.Prefetch(nil, []string{name})
	return visible(c.functions[name], schemas, func(f Function) bool { return f.Least <= arguments && arguments <= f.Most })
}

// Operators is Functions for operators. It lists none if all of that name are built in.
func (c *Catalog) Operators(schemas []string, name string, arguments int) []Function {
	if !slices.ContainsFunc(c.Custom().Operators, func(o ownName) bool { return o.Name == name }) {
		return nil
	}
	key := operatorKey + name
	if c.functions[key] == nil {
		c.functions[key] = ask[function](c, fmt.Sprintf(operatorQuery, sqltext.Literal(name)))
	}
	return visible(c.functions[key], schemas, func(f Function) bool { return len(f.Arguments) == arguments })
}

// visible leaves out what an earlier schema hides.
func visible(all []function, schemas []string, fits func(Function) bool) (found []Function) {
	for _, schema := range schemas {
		earlier := found
		for _, f := range all {
			hides := func(other Function) bool { return slices.Equal(other.Arguments, f.Arguments) }
			if f.Schema == schema && fits(f.Function) && !slices.ContainsFunc(earlier, hides) {
				found = append(found, f.Function)
			}
		}
	}
	slices.SortFunc(found, func(a, b Function) int { return cmp.Compare(a.OID, b.OID) })
	return found
}

// Parameters describes a function's arguments.
func (c *Catalog) Parameters(f Function) []rule.Type {
	refs := make([]TypeRef, len(f.Arguments))
	for i, oid := range f.Arguments {
		refs[i] = TypeRef{oid, -1}
	}
	return c.Types(refs)
}

// Narrow drops the candidates that the server would not choose for the arguments, whose OID is 0 for a quoted
// string. It follows the first steps of the server's own choice, and keeps a candidate wherever it is in doubt.
func (c *Catalog) Narrow(candidates []Function, arguments []rule.Type) []Function {
	var all Function
	for _, f := range candidates {
		all.Arguments = append(all.Arguments, f.Arguments...)
	}
	c.Parameters(all) // in one round trip
	scores, best := map[uint32]int{}, 0
	for _, f := range candidates {
		score, sure := c.fit(f, arguments)
		if scores[f.OID] = score; sure {
			best = max(best, score)
		}
	}
	narrowed := slices.DeleteFunc(slices.Clone(candidates), func(f Function) bool { return scores[f.OID] < best })
	if len(narrowed) == 0 {
		return candidates
	}
	return narrowed
}

// MayTake reports false if a function surely cannot take the arguments.
func (c *Catalog) MayTake(f Function, arguments []rule.Type) bool {
	exact, _ := c.fit(f, arguments)
	return exact >= 0
}

// fit counts the arguments that may have just a function's types, or returns -1 if it cannot take them. Sure means that it can.
func (c *Catalog) fit(f Function, arguments []rule.Type) (exact int, sure bool) {
	parameters := c.Parameters(f)
	if len(parameters) != len(arguments) || f.Most > len(parameters) {
		return len(arguments), false
	}
	sure = true
	for i, parameter := range parameters {
		switch argument := arguments[i]; {
		case argument.OID == 0:
			// An operator's quoted string is first tried as the type on its other side.
			if isOperator := f.Most == 0; isOperator && len(arguments) == 2 && parameters[0].OID == parameters[1].OID && parameter.OID == arguments[1-i].OID {
				exact++
			}
		case argument.OID == parameter.OID:
			exact++
		case parameter.Pseudo, parameter.Array && argument.Array, parameter.Composite && (argument.Composite || argument.Pseudo):
			sure = false
		case !c.isImplicit(argument.OID, parameter.OID):
			return -1, false
		}
		// The server describes a domain as its base type, so a match may be only that.
		sure = sure && !parameter.Domain
	}
	return exact, sure
}

// ViewCalls returns what a view runs, in the views that it reads too, and the schemas of the users' operators named = in its own text.
func (c *Catalog) ViewCalls(view uint32) (Calls, []string) {
	type usage struct {
		Calls   Calls
		Schemas []string
	}
	found := ask[usage](c, strings.ReplaceAll(`WITH RECURSIVE rules (oid, tree) AS (SELECT oid, ev_action::text FROM pg_rewrite WHERE ev_class = VIEW AND ev_type = '1'
		UNION SELECT w.oid, ev_action::text FROM rules JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = rules.oid
		JOIN pg_class ON refclassid = 'pg_class'::regclass AND pg_class.oid = refobjid AND relkind = 'v' JOIN pg_rewrite w ON ev_class = refobjid AND ev_type = '1')
	SELECT `+callsOf("ARRAY(SELECT "+calledIn("tree")+" FROM rules)")+` AS calls,
		ARRAY(SELECT DISTINCT nspname FROM pg_rewrite w JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = w.oid
			JOIN pg_operator o ON refclassid = 'pg_operator'::regclass AND o.oid = refobjid JOIN pg_namespace n ON n.oid = oprnamespace
			WHERE ev_class = VIEW AND oprname = '=') AS schemas`, "VIEW", fmt.Sprintf("'%d'::oid", view)))[0]
	return found.Calls, found.Schemas
}

// calledIn lists the functions in a stored expression. The server records no dependency on a built-in one.
func calledIn(tree string) string {
	return "(regexp_matches(" + tree + ", ':(?:funcid|opfuncid|aggfnoid|winfnoid) ([0-9]+)', 'g'))[1]::oid"
}
