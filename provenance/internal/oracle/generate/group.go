package generate

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
)

// group adds GROUP BY and HAVING, and returns what the select list may use.
func (g *generator) group(q *oracle.Query, members env) env {
	q.Group = &oracle.Grouping{}
	e := env{outer: members.outer, members: &members, outermost: members.outermost}
	severalSets := g.want(GroupingSets, 35)
	// The column of USING is left out: the server may or may not take it for one of the two that it merges.
	columns := slices.DeleteFunc(slices.Clone(members.local), func(o operand) bool { return o.nested == nil })
	g.random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })

	key := g.someKey(columns)
	columns = append(key, slices.DeleteFunc(columns, func(o operand) bool {
		return slices.ContainsFunc(key, func(k operand) bool { return k.nested == o.nested })
	})...)

	count := max(len(key), pick(g, 0, 1, 1, 1, 1, 2, 2, 3))
	if severalSets {
		count = max(count, 1)
	}
	for _, column := range columns[:min(count, len(columns))] {
		key := operand{Expr: oracle.Expr{Op: oracle.GroupKey, Type: column.Type, Index: len(q.Group.Keys)}, nested: column.nested}
		x := column.expr()
		if column.Type == oracle.Number && g.chance(18) {
			x, key.nested = call(oracle.Number, pick(g, "half", "mod", "abs"), x), nil
		}
		q.Group.Keys, e.local = append(q.Group.Keys, x), append(e.local, key)
	}
	if severalSets {
		g.groupingSets(q.Group)
	} else {
		e.local = append(e.local, determinedColumns(q.Group, columns)...)
	}
	if g.chance(30) {
		q.Having = g.condition(e)
	}
	return e
}

// determinedColumns returns the columns that SQL lets a query show because it groups by their table's primary key.
func determinedColumns(grouping *oracle.Grouping, columns []operand) (determined []operand) {
	for _, column := range columns {
		t := column.table
		if t != nil && t.KeyKind == oracle.PrimaryKey && len(t.Key) == 1 && t.Inherited == nil && column.Name != t.Key[0] &&
			slices.ContainsFunc(grouping.Keys, func(key *oracle.Expr) bool { return key.Table == column.Table && key.Name == t.Key[0] }) {
			determined = append(determined, operand{Expr: column.Expr})
		}
	}
	return determined
}

func (g *generator) groupingSets(grouping *oracle.Grouping) {
	grouping.Form = pick(g, "ROLLUP", "ROLLUP", "CUBE", "GROUPING SETS")
	if grouping.Form != "GROUPING SETS" {
		return
	}
	grouping.Sets = make([][]int, g.between(2, 3))
	for key := range grouping.Keys {
		home := g.random.IntN(len(grouping.Sets))
		for i := range grouping.Sets {
			if i == home || g.chance(25) {
				grouping.Sets[i] = append(grouping.Sets[i], key)
			}
		}
	}
}

// sortsWrongly reports whether the server may sort a query's groups wrongly. PostgreSQL 15 skips a sort key
// that a condition equates with a constant or another key, even where a grouping set has made it NULL.
func sortsWrongly(q *oracle.Query, e env) bool {
	if q.Group == nil || q.Group.Form == "" {
		return false
	}
	conditions := (&oracle.Query{From: q.From, Where: q.Where}).SQL()
	names := strings.FieldsFunc(conditions, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.ContainsFunc(q.Group.Keys, func(key *oracle.Expr) bool {
		if key.Op == oracle.Call {
			key = key.Args[0]
		}
		isStored := slices.ContainsFunc(e.members.local, func(o operand) bool { return o.table != nil && o.Table == key.Table })
		return !isStored || slices.Contains(names, key.Name)
	})
}

// showGroup fills some of a select list with group keys and aggregates.
func (g *generator) showGroup(q *oracle.Query, types []oracle.Type, e env, windowed bool) {
	members := *e.members
	// A window reads other groups, and the semantics leaves open whether it then reads their aggregates' subqueries.
	members.flat = windowed
	if last := len(types) - 1; len(q.Group.Keys) == 0 || g.chance(70) {
		q.Items[last] = g.aggregate(types[last], members)
		// The value that a row shows then also comes from the condition, in the form that it has there.
		if shown := *q.Items[last]; shown.Name == "count" && shown.Args == nil && shown.Filter == nil && g.chance(25) {
			q.Having = conjoin(q.Having, call(oracle.Bool, "=", &shown, g.literal(oracle.Number)))
		}
	}
	for index, key := range q.Group.Keys {
		if g.chance(85) {
			show(q, types, &oracle.Expr{Op: oracle.GroupKey, Type: key.Type, Index: index})
		}
	}
	free := slices.Index(q.Items, nil)
	isFree := free >= 0 && types[free] == oracle.Number
	switch {
	case q.Group.Form != "" && isFree && g.chance(40):
		q.Items[free] = &oracle.Expr{Op: oracle.GroupingBit, Index: g.random.IntN(len(q.Group.Keys))}
	case q.Group.Form == "" && g.want(ScalarSubqueries, 10):
		if isFree {
			q.Items[free] = &oracle.Expr{Op: oracle.GroupKey, Index: len(q.Group.Keys)}
		}
		q.Group.Keys = append(q.Group.Keys, g.scalarSubquery(oracle.Number, *e.members))
	}
	if len(q.Group.Keys) == 0 && windowed {
		// The window may replace the only aggregate, without which the query would not be grouped.
		q.Having = conjoin(q.Having, call(oracle.Bool, ">=", &oracle.Expr{Op: oracle.Aggregate, Name: "count"}, integer(0)))
	}
}

func (g *generator) window(t oracle.Type, e env) *oracle.Expr {
	e = e.withoutSubqueries()
	x := &oracle.Expr{Op: oracle.Window, Type: t, Over: &oracle.Over{}}
	x.Name = pick(g, "lag", "lead", "first_value", "last_value", "nth_value")
	switch {
	case t == oracle.Number && g.chance(35):
		x.Name = pick(g, "rank", "dense_rank", "row_number")
	case t == oracle.Number && g.chance(75):
		x.Name = pick(g, "sum", "sum", "count", "min")
	case t == oracle.Text && g.chance(50):
		x.Name = "max"
	}
	isRanking := x.Name == "rank" || x.Name == "dense_rank"
	isAggregate := slices.Contains([]string{"sum", "count", "min", "max"}, x.Name)
	if !isRanking && x.Name != "row_number" {
		x.Args = []*oracle.Expr{g.leaf(t, e)}
	}
	if x.Name == "nth_value" {
		x.Args = append(x.Args, integer(2))
	}
	if isAggregate && g.chance(10) {
		x.Filter = g.condition(env{local: e.local, flat: true})
	}
	if g.chance(50) {
		x.Over.Partition = []*oracle.Expr{g.leaf(g.comparableType(), e)}
	}
	if g.chance(80) {
		x.Over.Order = []oracle.SortKey{g.direction(g.leaf(oracle.Number, e))}
		if g.chance(60) {
			x.Over.Frame = g.windowFrame()
		}
	}
	if frame := x.Over.Frame; !isRanking && !isAggregate || frame != nil && frame.Mode == "ROWS" {
		g.breakTies(x.Over, e)
	}
	return x
}

func (g *generator) windowFrame() *oracle.WindowFrame {
	start, end := pick(g, -oracle.Unbounded, -2, -1, -1, 0, 0, 1), pick(g, -1, 0, 0, 1, 1, 2, oracle.Unbounded)
	return &oracle.WindowFrame{
		Mode: pick(g, "ROWS", "RANGE", "GROUPS"), Start: min(start, end), End: max(start, end),
		Exclude: pick(g, "", "", "", "", "CURRENT ROW", "GROUP", "TIES"),
	}
}

// breakTies sorts a window by enough columns that ties are rare. The evaluator rejects those that remain.
func (g *generator) breakTies(over *oracle.Over, e env) {
	columns := keyOperands(e.local)
	if len(columns) == 0 || g.chance(40) {
		columns = e.local
	}
	for _, column := range columns {
		over.Order = append(over.Order, oracle.SortKey{Expr: column.expr()})
	}
	if over.Frame != nil && over.Frame.Mode == "RANGE" {
		over.Frame.Mode = "ROWS" // an offset of RANGE needs a single sort key
	}
}
