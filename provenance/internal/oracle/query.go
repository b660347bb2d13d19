// Package oracle is a reference evaluator, for tests only. It has its own query tree, which it prints as SQL
// and evaluates in memory by brute force, carrying each row's lineage along. It shares no code with the engine.
package oracle

import "strconv"

// Case is a query with all that it reads.
type Case struct {
	Tables []*Table
	Views  []*Definition
	Frames []*Definition
	Query  *Query
}

// Definition names a query: a view, a frame or a CTE.
type Definition struct {
	Name  string
	Query *Query
	// Recursive marks a CTE whose query is a UNION with a right branch that reads the CTE once.
	Recursive bool
	// Hint is "MATERIALIZED", "NOT MATERIALIZED" or empty.
	Hint string
}

// Query is a set operation if SetOp is set, and otherwise a SELECT. Its columns are named by OutputName.
type Query struct {
	With []*Definition

	SetOp       string // "UNION", "INTERSECT" or "EXCEPT"
	All         bool
	Left, Right *Query

	Distinct   bool
	DistinctOn int  // how many of the first sort keys stand in DISTINCT ON
	Star       bool // Items, which lists every column of From, is printed as *
	Items      []*Expr
	From       []*Source
	Where      *Expr
	Group      *Grouping // not nil if the query aggregates, even with no keys
	Having     *Expr

	Order []SortKey
	Limit *Limit
}

// OutputName is the name of a query's column, counted from 0.
func OutputName(position int) string { return "c" + strconv.Itoa(position) }

// Types returns the types of a query's columns.
func (q *Query) Types() []Type {
	if q.SetOp != "" {
		return q.Left.Types()
	}
	return mapped(q.Items, func(item *Expr) Type { return item.Type })
}

// Grouping is a GROUP BY clause.
type Grouping struct {
	Keys []*Expr
	Form string  // "ROLLUP", "CUBE", "GROUPING SETS" or empty
	Sets [][]int // for GROUPING SETS, positions in Keys
}

// SortKey is one key of an ORDER BY.
type SortKey struct {
	Expr             *Expr
	Desc, NullsFirst bool
}

// Limit is LIMIT, OFFSET or FETCH. A negative Count is no limit.
type Limit struct {
	Count, Offset int
	WithTies      bool
}

// SourceKind says what stands in FROM.
type SourceKind int

// The kinds of Source, with the fields that each uses.
const (
	Named    SourceKind = iota // Name: a table, view, frame or CTE
	Subquery                   // Query, Lateral
	Values                     // Rows
	Function                   // Call; its columns are the element and its ordinality
	Join                       // Join, Left, Right, and On or Using
)

// Source is an item of FROM.
type Source struct {
	Kind    SourceKind
	Name    string
	Alias   string
	Query   *Query
	Lateral bool
	Rows    [][]*Expr
	Call    *Expr

	Join        string // "INNER", "LEFT", "RIGHT", "FULL" or "CROSS"
	Left, Right *Source
	On          *Expr
	Using       string
}

// Op says what an expression does.
type Op int

// The kinds of Expr, with the fields that each uses.
const (
	Literal     Op = iota // Value
	ColumnRef             // Table and Name; Bare prints Name alone, as for the column of USING, which has no Table
	Call                  // Name, one of the scalar functions, and Args
	When                  // Args: condition, THEN, ELSE
	Coalesce              // Args
	Exists                // Query
	Any                   // Args, as a row, compared by the operator Name with the rows of Query
	All                   // the same
	CompareRow            // the same, with the one row of Query
	Scalar                // Query
	ArrayOf               // Query
	Aggregate             // Name, Args, Distinct, Filter
	Window                // Name, Args, Filter, Over
	GroupKey              // Index in the Grouping's keys
	GroupingBit           // GROUPING() of the key at Index
	Output                // as a sort key, the query's column at Index
	SetOf                 // Name, "generate_series" or "unnest", and Args; a whole select item, or a Source
)

// Expr is an expression.
type Expr struct {
	Op       Op
	Type     Type
	Value    Value
	Table    string
	Name     string
	Bare     bool
	Index    int
	Args     []*Expr
	Query    *Query
	Distinct bool
	Filter   *Expr
	Over     *Over
}

// Constant returns a value as an expression.
func Constant(v Value) *Expr { return &Expr{Op: Literal, Type: v.Type, Value: v} }

// Over is the window of a window function.
type Over struct {
	Partition []*Expr
	Order     []SortKey
	Frame     *WindowFrame // nil for the default
}

// Unbounded as a frame's End, or negated as its Start, is the end of the partition.
const Unbounded = 1 << 20

// WindowFrame is a frame clause. Start and End are negative for PRECEDING and zero for CURRENT ROW.
type WindowFrame struct {
	Mode       string // "ROWS", "RANGE" or "GROUPS"
	Start, End int
	Exclude    string // "CURRENT ROW", "GROUP", "TIES" or empty
}
