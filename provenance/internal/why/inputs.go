package why

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// entries is an aggregate's inputs, one row for each.
type entries struct {
	*taking
	source *rule.Source
	// present is the condition that a row of the population has a row of a leaf that is read, or nil.
	present *rule.Expr
	// input and times are columns of source.
	input, times *rule.Expr
	// multipliers are the leaves that may repeat an input, if several says that anything may.
	multipliers []*rule.Source
	several     bool
}

func (t *taking) entries() *entries {
	read := t.read.leaves
	e := &entries{taking: t, present: t.anyPresent(read)}
	var strict *rule.Expr
	if t.call.strict > 0 {
		strict = t.call.arguments[0]
	}
	e.multipliers, e.several = t.multipliers(given{read, keysOf(t.group.query), t.needs(strict, read)})
	q, times := selectFrom(t.rows, t.taken, e.present), rule.CastTo(one, "bigint")
	if e.source = rule.Hide("inputs", q); e.several {
		q.Kind, times, e.source = rule.Group, countOf(nil), plan.Step("inputs", q)
	}
	input := t.arguments[0]
	if t.call.strict > 1 {
		input, t.call.input = record(t.arguments), textType
	} else if !t.call.input.Comparable() {
		input, t.call.input = rule.CastTo(input, "text"), textType
	}
	for _, id := range t.ids(read) {
		e.pass(id)
	}
	e.input, e.times = provide(e.source, "input", input), provide(e.source, "times", times)
	return e
}

var textType = rule.Type{OID: 25, Name: "text", Shown: "text", Family: "text", Collatable: true}

// pass brings a column of the population into the entries.
func (e *entries) pass(column *rule.Expr) *rule.Expr {
	return provide(e.source, column.Column.Name, column)
}

// listing is a query for the first entries, and the way to read its rows.
type listing struct {
	*entries
	query *rule.Query
	// groups holds the position of the outer record of each leaf that is a group.
	groups map[*rule.Source]int
}

// The columns of a listing. An identity and a name follow for each leaf.
const (
	valueColumn = iota
	timesColumn
	withoutColumn
	sizeColumn
	sizeWithoutColumn
	firstLeafColumn
)

func (e *entries) list(limit *rule.Expr) *listing {
	ranked := selectFrom(e.source)
	first := rule.Hide("first", ranked)
	pass := func(column *rule.Expr) *rule.Expr { return provide(first, column.Column.Name, e.pass(column)) }
	q := selectFrom(first)
	order, without := e.ranking(first, pass)
	for _, id := range e.ids(e.read.leaves) {
		order = append(order, rule.Sort{Expr: e.pass(id)})
	}
	for _, sort := range order {
		key := provide(first, "effect", sort.Expr)
		ranked.Order, q.Order = append(ranked.Order, sort), append(q.Order, rule.Sort{Expr: key, Direction: sort.Direction})
	}
	ranked.Limit = limit

	input, times := provide(first, "input", e.input), provide(first, "times", e.times)
	q.Add("value", input)
	q.Add("times", times)
	q.Add("without", without)
	q.Add("size", measured(input, e.call.input))
	q.Add("size_without", null)
	if e.call.kind == averaging || e.call.kind == recomputed {
		q.Out[sizeWithoutColumn].Expr = measured(without, e.call.result)
	}
	l := &listing{e, q, map[*rule.Source]int{}}
	for _, leaf := range e.read.leaves {
		var id []*rule.Expr
		for _, column := range e.track(leaf).id {
			id = append(id, pass(column))
		}
		q.Add("id", onlyIf(rule.Operator(id[0], " IS DISTINCT FROM NULL"), record(id)))
		q.Add("name", e.name(leaf, pass))
	}
	for _, leaf := range e.read.leaves {
		if len(e.aggregatesOf(leaf)) > 0 {
			l.groups[leaf] = q.Add("outer_values", pass(e.outer(leaf)))
		}
	}
	return l
}

// aggregatesOf lists the aggregates of a leaf that the argument reads.
func (e *entries) aggregatesOf(leaf *rule.Source) (outputs []int) {
	for _, c := range e.read.columns {
		if c.Source == leaf && c.Index >= 0 && leaf.Query != nil && leaf.Query.Kind == rule.Group && leaf.Query.Out[c.Index].Expr.Op == rule.Aggregate {
			outputs = append(outputs, c.Index)
		}
	}
	return outputs
}

// rowsOf returns the names of the rows of an entry, sorted.
func (l *listing) rowsOf(row kept.Row) (names []rowName) {
	for i, leaf := range l.read.leaves {
		if at := firstLeafColumn + 2*i; row[at] != nil {
			_, table := l.names.of(leaf)
			name := nameFrom(table, row[at+1], len(namedBy(leaf)), nil)
			if leaf.Table != nil && leaf.Key() == nil {
				name.id = *row[at]
			}
			names = append(names, name)
		}
	}
	slices.SortFunc(names, compareNames)
	return slices.CompactFunc(names, func(a, b rowName) bool { return compareNames(a, b) == 0 })
}

// queueInputs ranks the inputs, and looks for repeats.
func (t *taking) queueInputs(batch *inquiry.Batch) (afterwards func()) {
	const compared = 3 // by the summary
	e := t.entries()
	l := e.list(t.limit(compared))
	var rows []kept.Row
	batch.Queue(l.query, func(row kept.Row) error {
		rows = append(rows, row)
		return nil
	})
	e.queueRepeats(batch)
	if t.NewStore != nil && t.keeping == nil && !t.group.nested {
		e.keep()
	}
	return func() {
		t.noteRanking()
		var names []rowName
		for _, row := range rows {
			names = append(names, l.rowsOf(row)...)
		}
		spell, nested := numbering(names), false
		for _, row := range rows {
			input := &Input{Value: row[valueColumn], Times: whole(row[timesColumn]), Without: row[withoutColumn],
				Size: fraction(row[sizeColumn]), sizeWithout: fraction(row[sizeWithoutColumn])}
			if t.call.kind == counting {
				input.Size = float64(input.Times)
			} else if t.call.kind == summing && !t.call.distinct {
				input.Size *= float64(input.Times)
			}
			for _, name := range l.rowsOf(row) {
				input.Rows = append(input.Rows, spell(name))
			}
			nested = nested || l.nest(row, input)
			t.Inputs = append(t.Inputs, input)
		}
	}
}

// nest asks for the aggregates that an input is computed from, and reports whether there are any.
func (l *listing) nest(row kept.Row, input *Input) bool {
	for i, leaf := range l.read.leaves {
		outer, isGroup := l.groups[leaf]
		if at := firstLeafColumn + 2*i; isGroup && row[at] != nil {
			g := &group{query: leaf.Query, sel: selectionOf(leaf, *row[at+1], *row[outer]), nested: true}
			for _, output := range l.aggregatesOf(leaf) {
				input.Aggregates = append(input.Aggregates, g.aggregate(l.asking, output))
			}
			l.group.inner = append(l.group.inner, g)
		}
	}
	return input.Aggregates != nil
}

// keep plans the statement that sends all entries to the request's store.
func (e *entries) keep() {
	l := e.list(nil)
	types := []rule.Type{textType, e.call.input, rule.Bigint, e.call.result}
	store := e.NewStore()
	frame := &session.Frame{Rows: store}
	for i, name := range []string{"rows", "value", "times", "without"} {
		frame.Columns = append(frame.Columns, kept.ColumnOf(name, types[i]))
	}
	e.answer.kept, e.answer.keptTypes, e.answer.settings = frame, types, e.in.Origin.State.Settings
	e.keeping = func(batch *inquiry.Batch) {
		if len(e.answer.Aggregates) > 1 {
			e.in.Note("The kept inputs are those of %s.", e.Expression)
		}
		frame.SQL = e.in.Statement(l.query)
		batch.Queue(l.query, func(row kept.Row) error {
			var names []string
			for _, name := range l.rowsOf(row) {
				names = append(names, name.String())
			}
			return store.Append(append(kept.Row{new(strings.Join(names, " "))}, row[:sizeColumn]...))
		})
	}
}
