package why

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// kind says how an aggregate's inputs are ranked.
type kind int

const (
	unranked kind = iota
	summing
	averaging
	counting
	least
	greatest
	// recomputed is a built-in statistic, which is computed again without each input if there are few.
	recomputed
)

var (
	kinds = map[string]kind{"sum": summing, "avg": averaging, "count": counting,
		"min": least, "bool_and": least, "every": least, "max": greatest, "bool_or": greatest}
	spreads = []string{"stddev", "stddev_pop", "stddev_samp", "variance", "var_pop", "var_samp", "percentile_cont", "percentile_disc"}
	// ofPairs ignore a row if either argument is NULL.
	ofPairs = []string{"corr", "covar_pop", "covar_samp", "regr_avgx", "regr_avgy", "regr_count", "regr_intercept", "regr_r2",
		"regr_slope", "regr_sxx", "regr_sxy", "regr_syy"}
	// skippingNulls are the other built-in aggregates that ignore a row whose first argument is NULL.
	skippingNulls = []string{"string_agg", "bit_and", "bit_or", "bit_xor", "mode", "xmlagg", "range_agg", "range_intersect_agg",
		"any_value", "json_agg_strict", "jsonb_agg_strict"}
)

// call is an aggregate call, taken apart.
type call struct {
	expr     *rule.Expr
	kind     kind
	distinct bool
	// arguments are those that it aggregates, without its sort keys and FILTER. A NULL in one of the first strict keeps a row out.
	arguments      []*rule.Expr
	strict         int
	filter         *rule.Expr
	result, input  rule.Type
	dependsOnOrder bool
}

// shapeOf takes apart the aggregate that is an output, without asking for types.
func shapeOf(at place) *call {
	e := at.query.Out[at.output].Expr
	if e.Op == rule.WindowCall {
		e = e.Args[0]
	}
	c := &call{expr: e, arguments: e.Args, distinct: strings.Contains(e.Parts[0], "(DISTINCT ")}
	if e.Filtered {
		c.arguments, c.filter = e.Args[:len(e.Args)-1], e.Args[len(e.Args)-1]
	}
	if i := slices.IndexFunc(e.Parts, func(part string) bool { return strings.Contains(part, "ORDER BY ") }); i >= 0 && strings.Contains(e.Parts[i], "WITHIN GROUP") {
		c.arguments = c.arguments[i:]
	} else if i >= 0 {
		c.arguments = c.arguments[:i]
	}
	name := strings.Trim(strings.TrimPrefix(e.Parts[0][:strings.LastIndex(e.Parts[0], "(")], "pg_catalog."), `"`)
	switch name, _, _ = strings.Cut(name, "("); {
	case kinds[name] != unranked && len(c.arguments) <= 1:
		c.kind, c.strict = kinds[name], len(c.arguments)
	case slices.Contains(spreads, name):
		c.kind, c.strict = recomputed, 1
	case slices.Contains(ofPairs, name):
		c.kind, c.strict = recomputed, len(c.arguments)
	case slices.Contains(skippingNulls, name):
		c.strict = 1
	}
	return c
}

// callAt is shapeOf with the types. Path is the search path that the query ran under.
func callAt(at place, path []string) *call {
	c := shapeOf(at)
	ahead := slices.Index(path, "pg_catalog") > 0
	if server := at.query.FindServer(); ahead && server != nil && server.Shadowed[c.expr.Function+"("] && !strings.HasPrefix(c.expr.Parts[0], "pg_catalog.") {
		c.kind, c.strict = unranked, 0 // the user's own may have taken the name
	}
	c.result, c.dependsOnOrder = at.query.Type(at.output), deps.UnrepeatableOutput(at.query, at.output) != ""
	if len(c.arguments) > 0 {
		c.input = c.typeOf(c.arguments[0], at.query)
	}
	// The user's own sum, of a type of their own, need not add.
	adds := c.kind == summing || c.kind == averaging
	if (adds || c.kind == recomputed) && measure(one, c.result) == nil || adds && measure(one, c.input) == nil {
		c.kind = unranked
	}
	if (c.kind == least || c.kind == greatest) && !c.input.Comparable() {
		c.kind = unranked
	}
	return c
}

func (c *call) typeOf(e *rule.Expr, in *rule.Query) rule.Type {
	q := &rule.Query{Describe: in.Describe, Server: in.Server}
	return q.Type(q.Add("", e))
}

// canRepeat reports whether a row that comes twice counts twice, in a way that people are misled by.
func (c *call) canRepeat() bool {
	return !c.distinct && len(c.arguments) == 1 && (c.kind == summing || c.kind == averaging || c.kind == counting)
}

// over returns the call without its FILTER, and with each other argument swapped.
func (c *call) over(swap func(*rule.Expr) *rule.Expr) *rule.Expr {
	e := *c.expr
	e.Args, e.Parts, e.Op, e.Outer = slices.Clone(e.Args), slices.Clone(e.Parts), rule.Opaque, false
	if e.Filtered {
		last := len(e.Args) - 1
		e.Args, e.Parts, e.Filtered = e.Args[:last], e.Parts[:last+1], false
		e.Parts[last] = strings.TrimSuffix(e.Parts[last], " FILTER (WHERE ")
	}
	for i, arg := range e.Args {
		e.Args[i] = swap(arg)
	}
	return &e
}

// wide is an input in a type in which it can be multiplied and added without overflow or more rounding.
func (c *call) wide(e *rule.Expr) *rule.Expr {
	switch {
	case c.input.Family == "integer":
		return rule.CastTo(e, "numeric")
	case c.input.Float:
		return rule.CastTo(e, "float8")
	}
	return e
}

// plain is a call of another function on one argument, with DISTINCT if this one has it.
func (c *call) plain(function string, argument *rule.Expr) *rule.Expr {
	if c.distinct {
		return rule.Call(function+"(DISTINCT ", argument, ")")
	}
	return rule.Call(function+"(", argument, ")")
}
