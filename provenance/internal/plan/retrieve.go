package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Retrieval finds the provenance in one occurrence.
type Retrieval struct {
	*Occurrence
	// Rows returns the occurrence's readable columns. It is nil if no row can contribute.
	Rows *rule.Query
	// Found, if set, returns the distinct values of By, which identify those rows. It is cheaper to count.
	Found *rule.Query
	By    []*rule.Column
	// Certain means that there must be a row.
	Certain bool
	// Single means that there is at most one.
	Single bool
	Trail  []*Stage
}

// Joins counts the joins over all the rules on the way.
func (r *Retrieval) Joins() int {
	joins := 0
	for _, stage := range r.Trail {
		joins += stage.Joins
	}
	return joins
}

// Query is Rows, or a query for no rows.
func (r *Retrieval) Query() *rule.Query {
	if r.Rows != nil {
		return r.Rows
	}
	if r.Source.Table != nil {
		return RowsOf(r.Source, no)
	}
	q := &rule.Query{Generated: true, Body: rule.Body{Where: []*rule.Expr{no}}}
	for _, c := range r.Source.Columns {
		q.Add(c.Name, rule.Typed(nil, c.Type().Name))
	}
	return q
}

// Plan returns a Retrieval for each target, and notes on them.
func (t *Tree) Plan(sel *Selection, targets []*Occurrence, options Options) ([]*Retrieval, []string) {
	wanted, bySource := map[*rule.Source]bool{}, map[*rule.Source]*Retrieval{}
	retrievals := make([]*Retrieval, len(targets))
	for i, target := range targets {
		retrievals[i] = &Retrieval{Occurrence: target}
		wanted[target.Source], bySource[target.Source] = true, retrievals[i]
	}
	p := t.planner(options, wanted)
	p.walk(p.expand(t.Root, sel), func(r reader, e *edge) { r.retrieve(e, bySource[e.source]) })
	return retrievals, *p.notes
}

// Effort is what Algorithm 1 leaves to do for one table.
type Effort struct {
	Joins int
	// Fixed means that each tuple of the selection, with its stored keys, has at most one row of the table.
	Fixed bool
}

// Efforts is Plan for a caller that only counts. A table that never contributes has no entry.
func (t *Tree) Efforts(sel *Selection, mode Mode) map[*rule.Source]Effort {
	wanted, efforts := map[*rule.Source]bool{}, map[*rule.Source]Effort{}
	for _, table := range t.Tables() {
		wanted[table.Source] = true
	}
	p := t.planner(Options{Mode: mode}, wanted)
	p.walk(p.expand(t.Root, sel), func(r reader, e *edge) {
		joins := (&Retrieval{Trail: r.stage(r.kept)}).Joins()
		efforts[e.source] = Effort{joins, r.sel.Rel == sel.Rel && r.graph.Closure(r.kept.Atoms).Row(e.source)}
	})
	return efforts
}

// walk follows a step down to each wanted source.
func (p *planner) walk(s step, found func(reader, *edge)) {
	for _, part := range s.parts {
		p.walk(part, found)
	}
	if s.block == nil {
		return
	}
	j := p.join(s.block, s.sel)
	var reading []*edge
	shortcuts := map[*edge]*Selection{}
	for _, e := range s.block.edges {
		if p.descends(e) {
			shortcuts[e], _ = j.shortcut(e)
		}
		if p.wanted[e.source] || p.descends(e) && shortcuts[e] == nil {
			reading = append(reading, e)
		}
	}
	readers := j.readers(reading)
	for _, e := range s.block.edges {
		if p.wanted[e.source] {
			found(readers[e], e)
		}
		if !p.descends(e) {
			continue
		}
		sel := shortcuts[e]
		if sel == nil {
			sel = readers[e].selection(e, j.columnsFor(e), p.Mode == Auto)
		}
		p.walk(p.expand(e.inner, sel), found)
	}
}

func (j *join) columnsFor(e *edge) []*rule.Column {
	if e.source == nil {
		return nil
	}
	return j.telling(e.source)
}

// readers gives each edge its minimized join. With Share, an edge reads from another's join if that covers its own.
func (j *join) readers(edges []*edge) map[*edge]reader {
	readers := map[*edge]reader{}
	for _, e := range edges {
		readers[e] = reader{join: j, kept: j.keep(e)}
	}
	if !j.Share {
		return readers
	}
	rest := slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool { return readers[e].isLookUp() })
	slices.SortStableFunc(rest, func(a, b *edge) int { return readers[b].kept.Count() - readers[a].kept.Count() })
	for len(rest) > 0 {
		largest := readers[rest[0]].kept
		covered := func(e *edge) bool { return largest.Covers(readers[e].kept) }
		group := slices.DeleteFunc(slices.Clone(rest), func(e *edge) bool { return !covered(e) })
		rest = slices.DeleteFunc(rest, covered)
		if len(group) > 1 {
			shared := j.store(largest)
			for _, e := range group {
				readers[e] = shared
			}
		}
	}
	return readers
}

// isLookUp reports whether a reader reads one table, either through an index or one too small to need any.
func (r reader) isLookUp() bool {
	const small = 500
	if r.kept.Count() != 1 {
		return r.kept.Count() == 0
	}
	source := r.graph.Atoms[slices.Index(r.kept.Atoms, true)].Item.Source
	if source == nil || source.Table == nil {
		return false
	}
	if r.givenKey(source) != nil {
		return true
	}
	if slices.ContainsFunc(r.body(r.kept).Where, func(e *rule.Expr) bool { return e.Has(rule.Subquery) }) {
		return false
	}
	return 0 <= source.Table.Rows && source.Table.Rows < small || slices.ContainsFunc(source.Table.Indexed, func(i int) bool {
		_, known := r.valueOf(source.Columns[i])
		return known
	})
}

// RowsOf returns a source's rows that meet the conditions.
func RowsOf(source *rule.Source, where ...*rule.Expr) *rule.Query {
	q := &rule.Query{Generated: true, Body: rule.From(source)}
	q.Where = where
	for _, c := range source.Readable() {
		q.Add(c.Name, c.Ref())
	}
	return q
}

// In is the condition that the columns are a row of q.
func In(columns []*rule.Column, q *rule.Query) *rule.Expr {
	return rule.Nested(rule.Any, q, rule.Refs(columns)...)
}

// retrieve writes a semi-join, so that each row comes once, and each stored duplicate too.
func (r reader) retrieve(e *edge, into *Retrieval) {
	source := e.source
	into.Trail, into.Certain = r.stage(r.kept), r.reaches(e)
	into.Single = r.sel.Rel == nil && r.graph.Closure(r.kept.Atoms).Row(source)
	by := source.Identity()
	if address := source.Address(); r.Share && len(by) > 1 && len(address) == 1 {
		by = address // quicker to hash and to fetch than a composite key
	}
	if by != nil {
		found := &rule.Query{Generated: true}
		for _, c := range by {
			found.Add(nameOf(c), c.Ref())
		}
		r.fill(found, e)
		into.Rows = RowsOf(source, In(by, found))
		if r.Share && !r.isLookUp() {
			distinct := *found
			distinct.Distinct = !r.findsOnce(source)
			into.Found, into.By = &distinct, by
		}
	}
	if direct := r.direct(e); direct != nil {
		into.Rows = direct
	} else if by == nil {
		into.Rows = r.byValue(e)
	}
}

// findsOnce reports whether each row of a source is in at most one row of the join.
func (r reader) findsOnce(source *rule.Source) bool {
	return r.sel.Rel == nil && r.block.body.Joins(source) && r.fixedBy(source)
}

// fixedBy reports whether a tuple of the selection and rows of the tables fix all other kept rows.
func (r reader) fixedBy(tables ...*rule.Source) bool {
	var keys []*rule.Column
	for _, table := range tables {
		keys = append(keys, table.Key()...)
	}
	closure := r.graph.Closure(r.kept.Atoms, keys...)
	return !slices.ContainsFunc(r.graph.Atoms, func(atom *deps.Atom) bool {
		return r.kept.Atoms[atom.Index] && slices.ContainsFunc(atom.Sources, func(s *rule.Source) bool { return !slices.Contains(tables, s) && !closure.Row(s) })
	})
}

// direct reads the target once, with EXISTS for the rest. It returns nil where the rest has several sources,
// because the server would have to join those to each other first.
func (r reader) direct(e *edge) *rule.Query {
	if r.stored != nil || e.inner != nil && len(r.freeOf(e.inner)) > 0 || e.source.Sample != nil && len(rule.Reads(e.source.Sample)) > 0 {
		return nil
	}
	body := r.body(r.kept)
	body = body.Matched(e.place)
	others := slices.DeleteFunc(body.Items, func(item *rule.Item) bool { return item.Source == e.source })
	if len(others) > 1 || len(others) == 1 && (others[0].Source == nil || len(others[0].Free()) > 0) {
		return nil
	}
	rest := r.sel.query(rule.Body{Items: others})
	q := RowsOf(e.source)
	q.Params = rest.Params
	for _, condition := range body.Where {
		reads := (&rule.Query{Body: rule.Body{Where: []*rule.Expr{condition}}, Params: rest.Params}).Free()
		if slices.ContainsFunc(reads, func(c *rule.Column) bool { return rest.Joins(c.Source) }) {
			rest.Where = append(rest.Where, condition)
		} else {
			q.Where = append(q.Where, condition)
		}
	}
	if len(rest.Items) > 0 {
		q.Where = append(q.Where, rule.Nested(rule.Exists, rest))
	}
	return q
}

// byValue finds rows that have no identity. The selection's tuples differ, so no row matches two for the same outer values.
func (r reader) byValue(e *edge) *rule.Query {
	q := r.selection(e, r.telling(e.source), true).Join(e.source)
	q.Out = RowsOf(e.source).Out
	return q
}
