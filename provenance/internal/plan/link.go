package plan

import (
	"maps"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Links pairs the tag of each selected row with columns of the rows that derive it, one row for each derivation,
// as far as those columns tell derivations apart. It stands for the paper's VK views, joined from the bottom up.
type Links struct {
	// Rel is nil if no wanted table can contribute.
	Rel *rule.Source
	Tag *rule.Expr
	// Values has the wanted columns. They are NULL in a derivation that does not use their table.
	Values map[*rule.Column]Value
	// Certain holds the tables that every selected row has a row of.
	Certain map[*rule.Source]bool
	// Distinct is true if no two rows agree on the tag and every table's identity.
	Distinct bool
	// order lists the keys of Values, so that the SQL is the same each time.
	order []*rule.Column
}

type linker struct {
	*planner
	columns map[*rule.Source][]*rule.Column
}

// Link follows a tagged selection down to the given columns of tables. Each table's columns begin with its Identity.
func (t *Tree) Link(sel *Selection, columns map[*rule.Source][]*rule.Column, options Options) *Links {
	wanted := map[*rule.Source]bool{}
	for source := range columns {
		wanted[source] = true
	}
	l := linker{t.planner(options, wanted), columns}
	return l.link(l.expand(t.Root, sel))
}

func newLinks(q *rule.Query, tag *rule.Expr) *Links {
	links := &Links{Rel: Step("derivations", q), Values: map[*rule.Column]Value{}, Certain: map[*rule.Source]bool{}}
	links.Rel.Definition.Materialized = false
	links.Tag = column(links.Rel, "row_number", tag)
	return links
}

func (links *Links) add(c *rule.Column, value Value) {
	// Two tables' columns may be the same expression, and a union needs each in its own place.
	i := links.Rel.Query.Add(c.Source.Alias+"_"+c.Name, value.Expr)
	links.Rel.Extend()
	links.Values[c] = Value{Expr: links.Rel.Columns[i].Ref(), Origin: value.Origin}
	links.order = append(links.order, c)
}

// attach joins the links of a part to each row whose tag it has.
func (links *Links) attach(part *Links, tag *rule.Expr) {
	if part.Rel == nil {
		return
	}
	part.JoinTo(links.Rel.Query, tag)
	links.Distinct = links.Distinct && part.Distinct
	for _, c := range part.order {
		links.add(c, part.Values[c])
	}
	maps.Copy(links.Certain, part.Certain)
}

// JoinTo adds the links to q's rows by tag, keeping the rows that have none. Each link has its row, so a FULL JOIN
// gives the same as a LEFT JOIN; but it cannot run as a nested loop, which a low estimate would make quadratic.
func (links *Links) JoinTo(q *rule.Query, tag *rule.Expr) {
	right := rule.From(links.Rel)
	q.Items = []*rule.Item{{Left: &rule.Body{Items: q.Items}, Right: &right, On: []*rule.Expr{rule.Equals(links.Tag, tag)}}}
}

func (l linker) link(s step) *Links {
	if s.block != nil {
		return l.block(l.join(s.block, s.sel))
	}
	var parts []*Links
	for _, part := range s.parts {
		if links := l.link(part); links.Rel != nil {
			parts = append(parts, links)
		}
	}
	switch {
	case len(parts) == 0:
		return &Links{}
	case len(parts) == 1:
		return parts[0]
	case s.alternatives:
		return either(parts[0], parts[1])
	}
	return both(parts[0], parts[1])
}

// either puts the derivations of a union's branches one after the other.
func either(left, right *Links) *Links {
	order := slices.Concat(left.order, right.order)
	branch := func(part *Links) *Links {
		padded := newLinks(&rule.Query{Body: rule.From(part.Rel)}, part.Tag)
		for _, c := range order {
			value, own := part.Values[c]
			if !own {
				value.Expr = rule.Typed(nil, c.Type().Name)
			}
			padded.add(c, value)
		}
		return padded
	}
	links := branch(left)
	links.Rel.Query = unionAll(links.Rel.Query, branch(right).Rel.Query)
	for c, value := range right.Values {
		links.Values[c] = Value{Expr: links.Values[c].Expr, Origin: value.Origin}
	}
	return links
}

// both pairs the derivations of two parts. Either may have none for a tag.
func both(left, right *Links) *Links {
	first, second := rule.From(left.Rel), rule.From(right.Rel)
	full := &rule.Item{Left: &first, Right: &second, On: []*rule.Expr{rule.Equals(left.Tag, right.Tag)}}
	links := newLinks(&rule.Query{Body: rule.Body{Items: []*rule.Item{full}}}, rule.Call("COALESCE(", left.Tag, ", ", right.Tag, ")"))
	for _, part := range []*Links{left, right} {
		for _, c := range part.order {
			links.add(c, part.Values[c])
		}
		maps.Copy(links.Certain, part.Certain)
	}
	return links
}

func (l linker) block(j *join) *Links {
	edges := slices.DeleteFunc(slices.Clone(j.block.edges), func(e *edge) bool { return !l.follows(e) })
	var reading []*edge
	shortcuts := map[*edge]*Selection{}
	for _, e := range edges {
		if e.inner != nil {
			sel, fixed := j.shortcut(e)
			if sel != nil && len(edges) == 1 {
				return l.link(l.expand(e.inner, sel))
			}
			// Beside other edges, a shortcut must not mix up which rows went together.
			if fixed && j.sel.OwnTag {
				shortcuts[e] = sel
				continue
			}
		}
		reading = append(reading, e)
	}
	r := j.store(j.keep(reading...))
	tag := column(r.stored, "row_number", j.sel.Tag)
	r.stored.Query.DistinctOn = []*rule.Expr{j.sel.Tag}
	links := newLinks(&rule.Query{Body: rule.From(r.stored)}, tag)
	keyed := j.sel.OwnTag && r.isKeyed(edges)
	links.Distinct, r.stored.Definition.Materialized = true, false
	for _, e := range edges {
		switch {
		case e.inner == nil:
			l.table(r, e, links)
		case shortcuts[e] != nil:
			links.attach(l.link(l.expand(e.inner, shortcuts[e])), tag)
		default:
			sel, number := r.numbered(e)
			links.attach(l.link(l.expand(e.inner, sel)), number)
			// Two tuples for the same rows here may lead to the same rows below.
			links.Distinct, r.stored.Definition.Materialized = links.Distinct && keyed, true
		}
	}
	if keyed {
		r.stored.Query.DistinctOn = nil
	}
	return links
}

// isKeyed reports whether a tuple and a row of each edge's table fix the rest of the join.
func (r reader) isKeyed(edges []*edge) bool {
	var sources []*rule.Source
	for _, e := range edges {
		if e.inner == nil {
			sources = append(sources, e.source)
		}
	}
	return r.fixedBy(sources...)
}

func (l linker) table(r reader, e *edge, links *Links) {
	links.Certain[e.source] = r.reaches(e)
	r.stored.Query.DistinctOn = append(r.stored.Query.DistinctOn, rule.Refs(e.source.Identity())...)
	for _, c := range l.columns[e.source] {
		known, _ := r.valueOf(c)
		links.add(c, Value{Expr: column(r.stored, nameOf(c), c.Ref()), Origin: known.Origin})
	}
}

// numbered computes the selection at the end of an edge, with a number for each tuple. It also returns
// the stored join's column with that number.
func (r reader) numbered(e *edge) (*Selection, *rule.Expr) {
	sel := r.draft(e, r.columnsFor(e), true)
	keys, _ := identifying(sel.Rel.Query)
	order := make([]rule.Sort, len(keys))
	for i, key := range keys {
		order[i].Expr = key
	}
	number := rule.CallOver(rule.Call("dense_rank()"), nil, order, nil)
	if reached := r.reached(e); reached != nil {
		number = rule.When(reached, number, rule.Constant("NULL", ""))
	}
	sel.Tag, sel.OwnTag = column(sel.Rel, "row_number", number), true
	sel.Rel.Query.DistinctOn = []*rule.Expr{number}
	r.stored.Query.DistinctOn = append(r.stored.Query.DistinctOn, number)
	r.fill(sel.Rel.Query, e)
	return sel, column(r.stored, "row_number", number)
}
