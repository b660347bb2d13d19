package whynot

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// tidy takes out the line breaks, and what else the printer adds to a subquery.
var tidy = strings.NewReplacer("(\n", "(", "\n)", ")", "\nFROM public.", " FROM ", " FROM public.", " FROM ", "JOIN public.", "JOIN ", "\n", " ", ` AS "?column?"`, "")

var indents = regexp.MustCompile(`\n +`)

// show writes an expression as near to what was typed as can be: on one line, and without the steps that the binder added.
func show(e *rule.Expr) string {
	p := printer.New(printer.Options{Unbound: func(c *rule.Column) string {
		if inner := typed(c.Ref()); inner.Column != c {
			return show(inner)
		}
		return sqltext.Name(c.Source.Alias) + "." + sqltext.Name(c.Name)
	}})
	text := p.Part(&rule.Query{Generated: true, Body: rule.Body{Where: []*rule.Expr{typed(e)}}})
	return tidy.Replace(indents.ReplaceAllString(strings.TrimPrefix(text, "SELECT\nWHERE "), "\n"))
}

func typed(e *rule.Expr) *rule.Expr {
	return e.Replace(func(part *rule.Expr) *rule.Expr {
		switch c := part.Column; {
		case part.Op == rule.Cast && part.Implicit:
			return typed(part.Args[0])
		case part.Op == rule.Not && part.Args[0].Sub != nil && part.Args[0].Sub.Kind == rule.Any && part.Args[0].Sub.Operator == "=":
			left := part.Args[0].Args[0]
			if len(part.Args[0].Args) > 1 {
				left = rule.Call("(", part.Args[0].Args, ")")
			}
			return rule.Operator(typed(left), " NOT IN ", rule.Nested(rule.Scalar, part.Args[0].Sub.Query))
		case c == nil || c.Index < 0 || !c.Source.Hidden:
			return nil
		case c.Source.Query.Out[c.Index].Expr != nil:
			return typed(c.Source.Query.Out[c.Index].Expr)
		case c.Source.Query.Kind != rule.Function:
			return rule.Call(sqltext.Name(c.Name))
		}
		return nil
	})
}

func showAll(exprs []*rule.Expr, separator string) string {
	texts := make([]string, len(exprs))
	for i, e := range exprs {
		if texts[i] = show(e); e.Op == rule.Or && len(exprs) > 1 {
			texts[i] = "(" + texts[i] + ")"
		}
	}
	return strings.Join(texts, separator)
}

func refuseVolatile(name string) {
	if name != "" {
		fault.Refuse("The answer depends on %s", name)
	}
}

func isTrue(value *string) bool { return value != nil && *value == "t" }

// state writes values as "a is 1 and b is NULL".
func state(values []Value) string {
	const most = 4
	var parts []string
	for _, value := range values {
		if part := words.Short(value.Name) + " is " + words.Value(value.Text); !slices.Contains(parts, part) && len(parts) < most {
			parts = append(parts, part)
		}
	}
	return words.List(parts)
}

func nulls(values []Value) []Value {
	return slices.DeleteFunc(slices.Clone(values), func(value Value) bool { return value.Text != nil })
}

func nameOf(item *rule.Item) string {
	var names []string
	for _, source := range item.Sources() {
		switch {
		case source.Table != nil:
			names = append(names, source.Table.Name)
		case source.Definition != nil:
			names = append(names, source.Definition.Name)
		default:
			names = append(names, source.Alias)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " and ")
}

func joinCheck(next *join) *check {
	name := nameOf(next.item)
	c := &check{kind: kindJoin, place: "the join to " + name, condition: showAll(next.on, " AND ")}
	reads := next.item.Free()
	if len(next.on) > 0 {
		_, reads = split(rule.AllOf(next.on...), next.item)
	} else if c.condition = "CROSS JOIN " + firstAlias(next.item); len(reads) > 0 {
		c.condition = "LATERAL " + firstAlias(next.item)
	}
	c.shown = rule.Refs(reads)
	for _, pair := range next.pairs {
		c.probes = append(c.probes, pair[1])
	}
	c.explain = func(e *Example, probes []*string) {
		var wanted []Value
		for i, pair := range next.pairs {
			wanted = append(wanted, Value{show(pair[0]), probes[i]})
		}
		switch {
		case len(nulls(e.Values)) > 0 && len(nulls(wanted)) > 0:
			e.Cause, e.Hint = state(nulls(e.Values)), "NULL equals nothing, not even NULL. A LEFT JOIN would keep the row."
		case wanted != nil:
			e.Cause = name + " has no row where " + state(wanted)
		case len(e.Values) > 0:
			e.Cause = name + " has no row that fits where " + state(e.Values)
		default:
			e.Cause = name + " has no rows"
		}
	}
	if next.item.Source != nil && next.pairs != nil && len(next.item.Free()) == 0 {
		c.dig = func(d *digging, e *Example, _, probes []*string) { d.nearPartners(e, next, probes) }
	}
	return c
}

// negated returns the subquery of NOT EXISTS, NOT IN or ALL, whose rows keep a row out, or else nil.
func negated(condition *rule.Expr) *rule.Expr {
	positive := true
	for condition.Op == rule.Not {
		condition, positive = condition.Args[0], !positive
	}
	if sub := condition.Sub; sub != nil && (positive && sub.Kind == rule.All || !positive && (sub.Kind == rule.Any || sub.Kind == rule.Exists)) {
		return condition
	}
	return nil
}

// The probes of a filter. The values of its scalar subqueries follow.
const (
	probeNull = iota
	probePadded
	probeMidnight
	probeSpelling
	probeCount
)

// filterCheck describes a condition. Padded is a table that it reads and an outer join may have padded, or nil.
func filterCheck(kind, text string, condition *rule.Expr, padded *rule.Source) *check {
	refuseVolatile(condition.Volatility())
	c := &check{kind: kind, condition: text, shown: rule.Refs(rule.Reads(condition)), probes: slices.Repeat([]*rule.Expr{no}, probeCount)}
	if c.place = words.Short(c.condition); kind == kindHaving {
		c.place = "HAVING " + c.place
	}
	c.probes[probeNull], c.probes[probeMidnight], c.probes[probeSpelling] = rule.Operator(condition, " IS NULL"), pastMidnight(condition), misspelled(condition)
	if sub := condition.Sub; sub != nil && sub.Kind != rule.All && sub.Kind != rule.Scalar {
		// The subquery need not run again for this.
		if c.probes[probeNull] = no; len(condition.Args) == 1 && !condition.Args[0].IsUntyped() {
			c.probes[probeNull] = rule.Operator(condition.Args[0], " IS NULL")
		}
	}
	if padded != nil {
		c.probes[probePadded] = rule.Negate(padded.Present())
	}
	subquery := negated(condition)
	if subquery != nil && kind == kindFilter {
		c.kind = kindExcluded
	}
	if subquery != nil {
		c.dig = func(d *digging, e *Example, shown, _ []*string) { d.subqueryBlockers(e, subquery, c.shown, shown) }
	}
	for _, side := range condition.Args {
		if condition.Sub == nil && side.Sub != nil && side.Sub.Kind == rule.Scalar && len(side.Sub.Query.Out) == 1 {
			c.probes = append(c.probes, side)
		}
	}
	c.explain = func(e *Example, probes []*string) {
		for _, value := range probes[probeCount:] {
			e.Values = append(e.Values, Value{"the subquery's value", value})
		}
		if e.Cause = state(e.Values); len(e.Values) == 0 {
			e.Cause = "that is not true"
		}
		if condition.Sub != nil && condition.Sub.Kind != rule.Scalar && len(e.Values) > 0 {
			e.Cause = "the subquery has no matching row where " + e.Cause
		}
		explainFilter(e, probes, subquery, padded)
	}
	return c
}

func explainFilter(e *Example, probes []*string, subquery *rule.Expr, padded *rule.Source) {
	switch unknown := nulls(e.Values); {
	case isTrue(probes[probePadded]):
		e.Cause = "the outer join found no row of " + nameOf(&rule.Item{Source: padded}) + ", so " + state(unknown)
		e.Hint = "This condition undoes the outer join: it drops the rows that a LEFT JOIN pads with NULLs. To keep them, move it into that join's ON."
	case isTrue(probes[probeNull]) && subquery != nil && len(unknown) == 0:
		e.Cause = "the subquery gives a NULL"
		e.Hint = "NOT IN and ALL are never true once the subquery has a NULL. Use NOT EXISTS, or leave the NULLs out with IS NOT NULL."
	case isTrue(probes[probeNull]):
		if e.Cause = state(unknown); len(unknown) == 0 {
			e.Cause = "it compares with a NULL"
		}
		e.Hint = "A comparison with NULL is never true, not even with <> or NOT IN. Test for it with IS NULL or IS DISTINCT FROM."
	case subquery != nil:
		e.Cause = "the subquery has a row that keeps it out"
	case isTrue(probes[probeMidnight]):
		e.Cause += ", which is past the midnight that begins that day"
		e.Hint = "A date with no time means midnight, so the rest of that day is left out. Compare with < and the next day."
	case isTrue(probes[probeSpelling]):
		e.Cause += ", which differs only in case or spaces"
		e.Hint = spellingHint
	}
}

const spellingHint = "Correct the value, or compare with lower(trim(...)) on both sides."

// pastMidnight is true where a timestamp fails a condition only by its time of day.
func pastMidnight(condition *rule.Expr) *rule.Expr {
	if len(condition.Parts) < 3 || !slices.Contains([]string{" BETWEEN ", " <= ", " = "}, condition.Parts[1]) {
		return no
	}
	moment, end := condition.Args[0], condition.Args[len(condition.Args)-1]
	if moment.Op != rule.Ref || !strings.HasPrefix(moment.Column.Type().Name, "timestamp") || moment.Column.Type().Array {
		return no
	}
	return rule.AllOf(rule.Operator(moment, " > ", end), rule.Equals(rule.Call("pg_catalog.date_trunc('day', ", moment, ")"), end))
}

// misspelled is true where two texts fail an equality only by case or spaces.
func misspelled(condition *rule.Expr) *rule.Expr {
	column, options := compared(condition)
	if column == nil || !isText(column) {
		return no
	}
	var tests []*rule.Expr
	for _, option := range options {
		tests = append(tests, rule.Equals(squashed(column), squashed(option)))
	}
	return rule.AnyOf(tests...)
}

// compared takes apart x = y and x IN (y, ...), with a column for x. It returns nil for anything else.
func compared(condition *rule.Expr) (column *rule.Expr, options []*rule.Expr) {
	switch {
	case condition.Op == rule.Equal && condition.Args[0].Op != rule.Ref && condition.Args[1].Op == rule.Ref:
		return condition.Args[1], condition.Args[:1]
	case len(condition.Parts) > 2 && condition.Args[0].Op == rule.Ref && (condition.Op == rule.Equal || condition.Parts[1] == " IN ("):
		return condition.Args[0], condition.Args[1:]
	}
	return nil, nil
}

func isText(e *rule.Expr) bool {
	for e.Op == rule.Cast && e.TypeName == "text" {
		e = e.Args[0]
	}
	return e.Op == rule.Ref && e.Column.Type().Collatable && !e.Column.Type().Array
}

// squashed is a text in lower case and without its spaces.
func squashed(e *rule.Expr) *rule.Expr {
	return rule.Call(`pg_catalog.regexp_replace(pg_catalog.lower(`, rule.CastTo(e, "text"), ` COLLATE "default"), E'[\\s\\u00a0]', '', 'g')`)
}
