package plan

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Part says how the tagged tuples of a selection derive from one query. Where Links multiplies derivations out,
// parts keep them as a graph: each reads only its own rule's join, and names the rows of a view by a new tag.
type Part struct {
	// Parts, if set, are alternatives, or are all needed if Joint, or under Except the second is taken from the first.
	Parts         []*Part
	Joint, Except bool
	// Merges means that the query gives a row once, however many derivations it has.
	Merges bool

	// Number is the part's index in Derivations.Joins.
	Number int
	// Rows has the part's number, a tag and a record. That holds an identity and the values for each factor,
	// then the tests, the aggregates' inputs and the spellings. A factor's identity is NULL where it takes no part.
	Rows    *rule.Query
	Factors []Factor
	// Condition says how the subqueries among the factors combine. The other factors are all needed.
	Condition Formula
	Tests     int
	// Spellings counts the texts of the values that the rows were selected by. Parts with the same Tags share one selection.
	Spellings int
	Tags      *rule.Source
	// Counted means that equal records are derivations of their own, rather than one seen through a view's duplicates.
	Counted bool

	// Copies has the column that each output copies, or nil. Through counts the first outputs that are the one factor's, in order.
	Copies  []*rule.Column
	Through int
	// Picks means that a step stands for just the rows of the join, though its factor may have more equal ones, as under a LIMIT.
	Picks bool
	// RolledUp counts the last tests, one for each key of a grouping set, that say whether the set leaves the key out.
	RolledUp int

	Aggregates []Aggregate
	// Total marks an aggregate with no GROUP BY, which has a row even with no input.
	// Outermost marks a group that is passed on to the result, and Held one whose values must stay as they are.
	Total, Outermost, Held bool
}

// Factor is a table, a view or a subquery of a join.
type Factor struct {
	// Source is nil for a subquery. Value marks one whose value is held fixed.
	Source          *rule.Source
	Subquery, Value bool
	// Part has the derivations of the row whose tag is the factor's identity. It is nil for a stored row.
	Part *Part
	// Classed means that the factor's values are a number to compare derivations by, in place of its identity. A view's
	// 1.0 and 1.00 are one row, yet each gives a correlated factor other tags, and the pair must not count twice.
	Classed bool
}

// Derivations is the plan for a selection's derivations.
type Derivations struct {
	Result *Part
	Joins  []*Part
	// Merges is true if the query gives one row for several derivations, as DISTINCT and EXISTS do.
	Merges bool
	// Aggregates is true if it has any, and UsesAggregates if it does more with their values than show them.
	Aggregates, UsesAggregates bool
	// Windows and UsesWindows are the same for window functions.
	Windows, UsesWindows bool
	// Values is true if a subquery's value is held fixed.
	Values bool
	// Cut is true if it ends with a LIMIT, and Limits if it has another, or a DISTINCT ON.
	Cut, Limits bool
	// Widened is true if derivations are listed that other rows now block, and Partial if some such are left out.
	Widened, Partial bool
	Excepts          bool
	// Loose is true if it computes with a view's values that can be equal and still differ, as 1.0 and 1.00 do.
	Loose bool
	// Blurred is true if an aggregate reads merged rows that only an unrepeatable value may tell apart.
	Blurred bool
}

// Detail says what a plan for derivations is for.
type Detail int

// The details.
const (
	Lineage     Detail = iota // which rows lead to which
	Polynomials               // exact multiplicities
	Inputs                    // the same, with what each derivation gives to an aggregate
	Cells                     // the same, with every copied column followed
)

type deriver struct {
	*planner
	*widener
	detail Detail
	// root is the query that gives the result, and selected the picked rows.
	root     *rule.Query
	selected *rule.Source
	// limit is one more than the rows that a join may have.
	limit      *rule.Expr
	recursions map[*rule.Query]*recursion
	server     *rule.Server
}

// maxWidenedJoins bounds a plan that lists blocked derivations. An outer join then reads its sides twice, so a stack of them
// outgrows the query itself.
const maxWidenedJoins = 500

var errTooWide = errors.New("too many joins to list the blocked derivations")

// Derive plans the derivations of the picked rows, which are tagged with their positions.
// No join is read beyond most+1 rows. Where the blocked derivations take too many joins, it is DeriveCurrent.
func (t *Tree) Derive(picked *Picked, detail Detail, most int64, options Options) (all *Derivations) {
	err := fault.Try(func() { all = t.derive(picked, detail, most, options, false) })
	if errors.Is(err, errTooWide) {
		return t.DeriveCurrent(picked, detail, most, options)
	}
	fault.Check(err)
	return all
}

// DeriveCurrent is Derive without the derivations that other rows now block.
func (t *Tree) DeriveCurrent(picked *Picked, detail Detail, most int64, options Options) *Derivations {
	return t.derive(picked, detail, most, options, true)
}

func (t *Tree) derive(picked *Picked, detail Detail, most int64, options Options, current bool) *Derivations {
	wanted := map[*rule.Source]bool{}
	for _, o := range t.Occurrences {
		wanted[o.Source] = true
	}
	own := &Tree{Root: t.Root, edges: map[*rule.Query][]*edge{}, free: map[*rule.Query][]*rule.Column{}}
	d := &deriver{planner: own.planner(options, wanted), widener: newWidener(&Derivations{}, current), detail: detail,
		limit: rule.Constant(strconv.FormatInt(most+1, 10), "bigint"), recursions: map[*rule.Query]*recursion{}, server: t.Root.FindServer()}
	if sel := picked.Tagged(); detail == Lineage {
		d.Result = d.lineage(d.expand(t.Root, sel))
	} else {
		d.root, d.selected, d.Loose = d.query(t.Root), sel.Rel, tellsApart(t.Root)
		d.outerColumns(d.root)
		d.Result = d.exact(d.root, sel, outermost)
	}
	return d.Derivations
}

// Tagged selects the rows, each with its position as its tag.
func (p *Picked) Tagged() *Selection {
	rel := Step("selected", p.Numbered(0))
	sel := p.Over(rel, true)
	sel.Tag, sel.OwnTag = rel.Columns[len(p.Names)].Ref(), true
	return sel
}

func (d *deriver) lineage(s step) *Part {
	if s.block == nil {
		whole := &Part{Parts: []*Part{}}
		for _, part := range s.parts {
			whole.Parts = append(whole.Parts, d.lineage(part))
		}
		return whole
	}
	edges := slices.DeleteFunc(slices.Clone(s.block.edges), func(e *edge) bool { return !d.follows(e) })
	w := d.write(s.block, s.sel, edges)
	for _, e := range edges {
		columns := w.columnsFor(e)
		if e.source != nil && !e.source.Hidden {
			columns = with(columns, SteadyColumns(e.source.Columns))
		}
		w.factor(e, columns, func(sel *Selection) *Part { return d.lineage(d.expand(e.inner, sel)) })
	}
	return w.finish()
}

func with(columns, more []*rule.Column) []*rule.Column {
	columns = slices.Clone(columns)
	for _, c := range more {
		if !slices.Contains(columns, c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// writer writes the part for one join. The join is bounded first, and numbered then.
type writer struct {
	reader
	deriver  *deriver
	part     *Part
	numbered *rule.Source
	fields   []*rule.Expr
}

func (d *deriver) write(b *block, sel *Selection, edges []*edge) *writer {
	j := d.join(b, sel)
	r := j.store(j.keep(edges...))
	r.stored.Query.Limit = d.limit
	return &writer{reader: r, deriver: d, part: &Part{}, numbered: Step("numbered", &rule.Query{Body: rule.From(r.stored)})}
}

// read carries an expression over the join into the numbered relation.
func (w *writer) read(name string, e *rule.Expr) *rule.Expr {
	return column(w.numbered, name, column(w.stored, name, e))
}

var null = rule.Constant("NULL", "")

func record(fields ...*rule.Expr) *rule.Expr {
	return rule.CastTo(rule.Call("ROW(", fields, ")"), "text")
}

// Record is the text of a source's readable columns. A volatile one is NULL.
func Record(source *rule.Source) *rule.Expr {
	var fields []*rule.Expr
	for _, c := range source.Readable() {
		if fields = append(fields, c.Ref()); c.Volatility() != "" {
			fields[len(fields)-1] = null
		}
	}
	return record(fields...)
}

// RowID is the same for one stored row in all of a statement, through whichever parent or partition it is read.
// It is nil for a table whose rows cannot be told apart.
func RowID(source *rule.Source) *rule.Expr {
	switch {
	case source.Address() != nil:
		return record(source.System("tableoid").Ref(), source.System("ctid").Ref())
	case source.Key() != nil:
		return record(rule.Refs(source.Key())...)
	}
	return nil
}

// factor adds the row at the end of an edge. A view's rows are told apart by the columns, and follow derives them.
func (w *writer) factor(e *edge, columns []*rule.Column, follow func(*Selection) *Part) {
	factor := Factor{Source: e.source, Subquery: e.source == nil}
	var id *rule.Expr
	values := null
	switch {
	case e.inner != nil:
		var sel *Selection
		sel, id = w.number(e, columns)
		factor.Part = follow(sel)
		if w.deriver.detail == Lineage && e.source != nil && !e.source.Hidden {
			values = w.read("source_row", Record(e.source))
		} else if w.deriver.detail != Lineage && sel.Rel.Query.Exact != nil {
			own, _ := identifying(w.draft(&edge{source: e.source}, columns, true).Rel.Query)
			values, factor.Classed = column(w.numbered, "class", w.rank(own)), true
		}
	case RowID(e.source) == nil:
		var sel *Selection
		sel, id = w.number(e, e.source.Readable())
		factor.Part = w.deriver.copies(e.source, sel)
	default:
		if id = RowID(e.source); w.reached(e) != nil {
			id = rule.When(w.reached(e), id, null)
		}
		id, values = w.read("row_id", id), w.read("source_row", Record(e.source))
	}
	w.part.Factors, w.fields = append(w.part.Factors, factor), append(w.fields, id, values)
}

// number returns the selection at the end of an edge with a new tag for each tuple, and that tag in the join.
func (w *writer) number(e *edge, columns []*rule.Column) (*Selection, *rule.Expr) {
	sel := w.draft(e, columns, true)
	tuples := sel.Rel.Query
	keys, _ := identifying(tuples)
	number := w.rank(keys)
	if reached := w.reached(e); reached != nil {
		number = rule.When(column(w.stored, "reached", reached), number, null)
	}
	number = column(w.numbered, "row_number", number)
	for _, out := range tuples.Out {
		out.Expr = w.read(out.Name, out.Expr)
	}
	tuples.Body, tuples.DistinctOn = rule.From(w.numbered), []*rule.Expr{number}
	tuples.Where = []*rule.Expr{rule.Operator(number, " IS NOT NULL")}
	sel.Tag, sel.OwnTag = column(sel.Rel, "row_number", number), true
	return sel, number
}

// rank numbers the distinct values of expressions over the join.
func (w *writer) rank(keys []*rule.Expr) *rule.Expr {
	order := make([]rule.Sort, len(keys))
	for i, key := range keys {
		order[i].Expr = column(w.stored, "key", key)
	}
	return rule.CallOver(rule.Call("dense_rank()"), nil, order, nil)
}

func (w *writer) finish() *Part {
	return w.deriver.add(w.part, &rule.Query{Generated: true, Body: rule.From(w.numbered)}, w.read("tag", w.sel.Tag), w.fields...)
}

// add gives a part its rows, from a query with no outputs yet.
func (d *deriver) add(part *Part, q *rule.Query, tag *rule.Expr, fields ...*rule.Expr) *Part {
	if d.server.Yield(); d.Widened && len(d.Joins) >= maxWidenedJoins {
		fault.Throw(errTooWide)
	}
	part.Number, part.Rows = len(d.Joins), q
	q.Add("part", rule.Constant(strconv.Itoa(part.Number), "integer"))
	q.Add("tag", rule.CastTo(tag, "bigint"))
	q.Add("fields", record(fields...))
	d.Joins = append(d.Joins, part)
	return part
}

// copies lists the equal rows of a table whose rows have no identity.
func (d *deriver) copies(source *rule.Source, sel *Selection) *Part {
	q := sel.Join(source)
	q.Limit = d.limit
	return d.add(&Part{Factors: []Factor{{Source: source}}, Counted: true, Through: len(source.Columns)}, q, sel.Tag, Record(source), Record(source))
}
