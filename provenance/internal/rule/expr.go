package rule

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Op tells apart the expressions that the engine reasons about. All others are Opaque.
type Op int

// The kinds of expression.
const (
	Opaque Op = iota
	Ref
	Const
	And
	Or
	Not
	Equal
	Cast
	Case     // Args are condition, result, condition, result, ..., and the ELSE result
	Coalesce // Args are the alternatives
	Aggregate
	Grouping
	WindowCall
	SetReturning
	Extract
	Subquery
)

// Expr is an expression, as a template: Parts[0], Args[0], Parts[1], ... Expressions are never changed once made.
type Expr struct {
	Op    Op
	Parts []string
	Args  []*Expr
	// Open means that it needs parentheses to be an operand. Tight means that its own Args are operands.
	Open, Tight bool
	// Verbatim means that the names in Parts are the user's, and mean what the search path makes of them. In any other
	// expression they mean the built-in ones, and = means the type's own equality. The printer sees to that.
	Verbatim bool

	Column *Column
	Sub    *Sublink
	Window *WindowSpec

	// TypeName is the target of a Cast, or the type of a Const; empty for a quoted string or NULL.
	TypeName string
	// Implicit marks a Cast that the user did not write.
	Implicit bool
	// Period is the field of an Extract, or the unit of a date_trunc, of the last of Args.
	Period string
	// Function is the name of an aggregate or window function. Ordered is true unless
	// it is an aggregate whose input comes in any order.
	Function string
	Ordered  bool
	// Filtered means that the last of Args is the aggregate's FILTER.
	Filtered bool
	// Level identifies the SELECT that an aggregate belongs to. Outer is true if it stands in a subquery of that one.
	Level int
	Outer bool
	// Volatile names the expression, if this node is volatile.
	Volatile  string
	Collation string
}

// SublinkKind is the way in which an expression uses a subquery.
type SublinkKind int

// The kinds of subquery.
const (
	Exists SublinkKind = iota
	Any
	All
	Scalar
	Array
)

// Sublink is a subquery in an expression. The expression's Args are the left side of its comparison.
type Sublink struct {
	Kind     SublinkKind
	Operator string
	Query    *Query
	// Equalities is set where the user's Operator is named =. It says for each column whether that is its type's own equality.
	Equalities []bool
}

// WindowSpec describes the Args of a WindowCall: the call, the frame clause, the partition, then the order.
type WindowSpec struct {
	Partitions int
	Directions []string
	// Framed is true if the function reads its frame, and false if it reads its partition.
	Framed bool
	// Rows is true for a ROWS frame other than the whole partition.
	Rows bool
	// Exclusion is the EXCLUDE clause, which the frame's Arg leaves out.
	Exclusion string
	// Position is the Window query's output that numbers the rows or peer groups of a partition.
	Position int
	// Helper marks such a numbering, which the user did not write.
	Helper bool
}

// Partition returns the PARTITION BY expressions of a WindowCall.
func (e *Expr) Partition() []*Expr { return e.Args[2 : 2+e.Window.Partitions] }

// Order returns the ORDER BY keys of a WindowCall.
func (e *Expr) Order() []Sort {
	var order []Sort
	for i, key := range e.Args[2+e.Window.Partitions:] {
		order = append(order, Sort{key, e.Window.Directions[i]})
	}
	return order
}

// CallOver makes a window function call. The frame may be nil.
func CallOver(call *Expr, partition []*Expr, order []Sort, frame *Expr) *Expr {
	if frame == nil {
		frame = Call()
	}
	e := &Expr{Op: WindowCall, Args: append([]*Expr{call, frame}, partition...), Window: &WindowSpec{Partitions: len(partition)}}
	for _, sort := range order {
		e.Args = append(e.Args, sort.Expr)
		e.Window.Directions = append(e.Window.Directions, sort.Direction)
	}
	return e
}

// Call makes an expression that delimits its arguments itself, as a function call does. Each piece is
// a string, an *Expr, a []*Expr or a []Sort; lists get commas.
func Call(pieces ...any) *Expr {
	e := &Expr{Parts: []string{""}}
	text := func(s string) { e.Parts[len(e.Parts)-1] += s }
	arg := func(position int, a *Expr) {
		if position > 0 {
			text(", ")
		}
		e.Args, e.Parts = append(e.Args, a), append(e.Parts, "")
	}
	for _, piece := range pieces {
		switch piece := piece.(type) {
		case string:
			text(piece)
		case *Expr:
			arg(0, piece)
		case []*Expr:
			for i, a := range piece {
				arg(i, a)
			}
		case []Sort:
			for i, sort := range piece {
				arg(i, sort.Expr)
				text(sort.Direction)
			}
		default:
			panic("rule.Call: unknown kind of piece")
		}
	}
	return e
}

// Operator is Call for an expression whose arguments are operands.
func Operator(pieces ...any) *Expr {
	e := Call(pieces...)
	e.Open, e.Tight = true, true
	return e
}

// As sets the Op of a new expression.
func (e *Expr) As(op Op) *Expr {
	e.Op = op
	return e
}

// Constant makes a constant from its SQL.
func Constant(sql, typeName string) *Expr {
	return &Expr{Op: Const, Parts: []string{sql}, TypeName: typeName, Open: sql[0] == '-'}
}

// Typed makes a constant of a type from the server's text for it, or NULL from nil.
func Typed(value *string, typeName string) *Expr {
	if value == nil {
		return CastTo(Constant("NULL", ""), typeName)
	}
	return CastTo(Constant(sqltext.Literal(*value), ""), typeName)
}

// CastTo casts an expression.
func CastTo(e *Expr, typeName string) *Expr {
	cast := Call(e, "::"+typeName).As(Cast)
	cast.Tight, cast.TypeName = true, typeName
	return cast
}

// Equals compares two expressions by their type's own equality.
func Equals(left, right *Expr) *Expr { return Operator(left, " = ", right).As(Equal) }

// Negate is NOT e.
func Negate(e *Expr) *Expr { return Operator("NOT ", e).As(Not) }

// AllOf is the AND of conditions.
func AllOf(conditions ...*Expr) *Expr { return connect(And, " AND ", "true", conditions) }

// AnyOf is the OR of conditions.
func AnyOf(conditions ...*Expr) *Expr { return connect(Or, " OR ", "false", conditions) }

func connect(op Op, word, neutral string, conditions []*Expr) *Expr {
	switch len(conditions) {
	case 0:
		return Constant(neutral, "bool")
	case 1:
		return conditions[0]
	}
	parts := slices.Repeat([]string{word}, len(conditions)+1)
	parts[0], parts[len(conditions)] = "", ""
	return &Expr{Op: op, Parts: parts, Args: conditions, Open: true}
}

// When makes a CASE from conditions and results in turn, and the ELSE result.
func When(args ...*Expr) *Expr {
	pieces := []any{"CASE"}
	for i := 0; i+1 < len(args); i += 2 {
		pieces = append(pieces, " WHEN ", args[i], " THEN ", args[i+1])
	}
	return Call(append(pieces, " ELSE ", args[len(args)-1], " END")...).As(Case)
}

// Nested makes an expression of a subquery, with the left side of its comparison if it has one.
func Nested(kind SublinkKind, q *Query, left ...*Expr) *Expr {
	open := kind == Any || kind == All
	return &Expr{Op: Subquery, Sub: &Sublink{Kind: kind, Operator: "=", Query: q}, Args: left, Open: open}
}

// IsUntyped reports whether e is a quoted string or NULL, which takes its type from where it stands.
func (e *Expr) IsUntyped() bool { return e != nil && e.Op == Const && e.TypeName == "" }

// WholeNumber returns the value of a constant, perhaps quoted and cast, and reports whether it is a whole number.
func (e *Expr) WholeNumber() (int64, bool) {
	if e.Op == Cast {
		e = e.Args[0]
	}
	if e.Op != Const {
		return 0, false
	}
	n, err := strconv.ParseInt(strings.Trim(e.Parts[0], "'"), 10, 64)
	return n, err == nil
}

// Conjuncts splits a condition at its ANDs.
func (e *Expr) Conjuncts() []*Expr {
	if e == nil {
		return nil
	}
	if e.Op != And {
		return []*Expr{e}
	}
	var conjuncts []*Expr
	for _, arg := range e.Args {
		conjuncts = append(conjuncts, arg.Conjuncts()...)
	}
	return conjuncts
}

// Walk visits e and all its arguments, but does not enter subqueries.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Has reports whether e or any argument of it is of a kind.
func (e *Expr) Has(op Op) bool {
	found := false
	e.Walk(func(e *Expr) { found = found || e.Op == op })
	return found
}

// Replace returns e with parts swapped. Where swap returns nil, Replace goes on into the arguments.
func (e *Expr) Replace(swap func(*Expr) *Expr) *Expr {
	if swapped := swap(e); swapped != nil {
		return swapped
	}
	if len(e.Args) == 0 {
		return e
	}
	changed := *e
	changed.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		changed.Args[i] = arg.Replace(swap)
	}
	if slices.Equal(changed.Args, e.Args) {
		return e
	}
	return &changed
}

// Volatility names something volatile in e or in the columns that it reads.
func (e *Expr) Volatility() string {
	name := e.OwnVolatility()
	e.Walk(func(e *Expr) {
		if name == "" && e.Op == Ref {
			name = e.Column.Volatility()
		}
	})
	return name
}

// OwnVolatility names something volatile that is computed each time that e is.
func (e *Expr) OwnVolatility() string {
	var names []string
	e.Walk(func(e *Expr) {
		if e.Volatile != "" {
			names = append(names, e.Volatile)
		}
		if e.Sub != nil && e.Sub.Kind == Exists {
			names = append(names, e.Sub.Query.Volatile)
		} else if e.Sub != nil {
			names = append(names, e.Sub.Query.Volatility())
		}
	})
	if i := slices.IndexFunc(names, func(name string) bool { return name != "" }); i >= 0 {
		return names[i]
	}
	return ""
}
