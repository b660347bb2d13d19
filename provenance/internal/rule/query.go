// Package rule is the bound form of a query: the paper's rules, widened to all of SELECT.
//
// One SELECT becomes a chain of small queries, each reading the next through a hidden source:
//
//	Top (ORDER BY, LIMIT) → Rule (select list) → Window → Rule (HAVING) → Group (FROM, WHERE)
//
// Only the links that the SELECT needs are there. Names are for printing alone: a column is its pointer.
// Each use of a view, CTE or frame is bound anew, so a Source is exactly one occurrence.
package rule

// Kind says what a query does.
type Kind int

// The kinds of query.
const (
	Rule      Kind = iota // select, project and join, perhaps with DISTINCT
	Group                 // outputs only group keys, aggregates and the columns that the keys determine
	Window                // outputs its one source's columns, then window functions of them
	Top                   // ORDER BY with LIMIT or with DISTINCT ON, over one source
	SetOp                 // two branches whose column types agree
	Recursive             // a UNION whose second branch reads the result so far
	Values                // rows with no subquery in them
	Function              // a function in FROM
	Generator             // set-returning functions of a select list
)

// Query is a rule, or one of the other steps that a SELECT is made of.
type Query struct {
	Kind Kind
	Out  []*Output
	Body
	Distinct bool

	GroupBy []*Expr
	Sets    [][]int // grouping sets, as indexes into GroupBy; nil for a plain GROUP BY
	// Having holds the keys that are ANDs and stand in the HAVING of grouping sets. Before 18 the server takes those
	// apart, and tests them on a group's first row even if it is rolled up. Only the same words give the same groups.
	Having []*Expr

	Order         []Sort
	DistinctOn    []*Expr
	Limit, Offset *Expr
	WithTies      bool

	Operator string // UNION, INTERSECT or EXCEPT
	All      bool
	Branches []*Query

	Rows [][]*Expr
	Call *Expr

	// Volatile names what may give the query other rows on each run.
	Volatile string
	// Untraceable says why the rows below the query cannot be traced, if they cannot.
	Untraceable string
	// Describe asks the server for the types of a query's outputs.
	Describe func(*Query) []Type
	Server   *Server
	// Closed means that the query is known to read no outer column, which spares a walk through it.
	Closed bool

	// Generated marks a query that the planner wrote. If a Group, it groups by all its outputs but the aggregates.
	// Params gives it the values of outer columns.
	Generated bool
	Params    map[*Column]*Expr
	// Exact lists outputs of a generated query whose equal values must stay apart unless they are identical.
	Exact []*Column
	// Comparison marks the rule that stands for an IN, ANY or ALL. The subqueries in its condition belong to the query around it.
	Comparison bool

	// Keys caches the sets of outputs that no two rows agree on, once KeysKnown is true.
	Keys      [][]int
	KeysKnown bool
}

// Output is one column of a query's result.
type Output struct {
	Name string
	Expr *Expr // nil for SetOp, Recursive, Values and Function
	// Volatile names what may give the column another value on each run.
	Volatile string
	// Unrepeatable caches what may give it another value on the same data.
	Unrepeatable *string

	hint, typ *Type
}

// Sort is one key of an ORDER BY.
type Sort struct {
	Expr      *Expr
	Direction string // such as " DESC NULLS LAST"
}

// Body is a FROM list with its conditions. Inner joins are flattened into it.
type Body struct {
	Items []*Item
	Where []*Expr
}

// Item is one of: a source; the padded side of a LEFT JOIN to the items before it, with the ON
// conditions in its Where; or a FULL JOIN.
type Item struct {
	Source      *Source
	Optional    *Body
	Left, Right *Body
	On          []*Expr
}

// From makes a body of sources.
func From(sources ...*Source) Body {
	var body Body
	for _, source := range sources {
		body.Items = append(body.Items, &Item{Source: source})
	}
	return body
}

// Input is the one source of a Top or a Window.
func (q *Query) Input() *Source { return q.Items[0].Source }

// Start is the branch of a recursive query that does not read it.
func (q *Query) Start() *Query { return q.Branches[0] }

// Add appends an output and returns its index.
func (q *Query) Add(name string, e *Expr) int {
	q.Out = append(q.Out, &Output{Name: name, Expr: e})
	return len(q.Out) - 1
}

// Exprs returns the outputs' expressions.
func (q *Query) Exprs() []*Expr {
	exprs := make([]*Expr, len(q.Out))
	for i, out := range q.Out {
		exprs[i] = out.Expr
	}
	return exprs
}

// Names returns the outputs' names.
func (q *Query) Names() []string {
	names := make([]string, len(q.Out))
	for i, out := range q.Out {
		names[i] = out.Name
	}
	return names
}

// Cuts reports whether a query keeps only some of its input's rows, by their order.
func (q *Query) Cuts() bool { return q.Limit != nil || q.Offset != nil || q.DistinctOn != nil }

// Volatility names something that may give a query other rows or other values on each run.
func (q *Query) Volatility() string {
	for _, out := range q.Out {
		if q.Volatile == "" && out.Volatile != "" {
			return out.Volatile
		}
	}
	return q.Volatile
}

// SortColumns lists the columns of a Top's input that decide which rows it keeps.
func (q *Query) SortColumns() []int {
	var columns []int
	for _, e := range q.DistinctOn {
		columns = append(columns, e.Column.Index)
	}
	for _, sort := range q.Order {
		columns = append(columns, sort.Expr.Column.Index)
	}
	return columns
}

// Select makes a query that passes on all the columns of a source.
func Select(kind Kind, source *Source) *Query {
	q := &Query{Kind: kind, Body: From(source)}
	if source.Query != nil {
		q.Describe = source.Query.Describe
	}
	for _, column := range source.Columns {
		q.Add(column.Name, column.Ref())
	}
	return q
}

// Seal notes what in a finished query is volatile, and returns the query.
func (q *Query) Seal() *Query {
	note := func(name string) {
		if q.Volatile == "" {
			q.Volatile = name
		}
	}
	for _, source := range q.Sources() {
		if source.Query != nil {
			note(source.Query.Volatile)
		} else {
			note(source.Table.Volatile)
		}
	}
	for _, branch := range q.Branches {
		note(branch.Volatile)
	}
	q.eachClause(func(slot **Expr) {
		if q.Kind != Top || q.Cuts() {
			note((*slot).Volatility())
		}
	})
	input := q.Volatile
	for i, out := range q.Out {
		if out.Expr != nil {
			out.Volatile = out.Expr.Volatility()
			if out.Volatile == "" && (out.Expr.Op == Aggregate || out.Expr.Op == WindowCall) {
				out.Volatile = input
			}
		}
		if q.Kind == Function {
			out.Volatile = input
		}
		for _, branch := range q.Branches {
			if i < len(branch.Out) && out.Volatile == "" {
				out.Volatile = branch.Out[i].Volatile
			}
		}
		comparesRows := q.Branches != nil && (!q.All || q.Operator != "UNION")
		if q.Distinct || comparesRows || q.Kind == Generator || q.Kind == Recursive {
			note(out.Volatile)
		}
	}
	return q
}
