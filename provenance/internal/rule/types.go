package rule

// Type is what the engine must know of a column's type in order to compare its values.
type Type struct {
	OID uint32
	// Name is the type without its modifier, for casts. Shown has the modifier.
	Name, Shown string
	// Family is shared by types whose equality is transitive across them. It is empty for a type
	// with no btree equality, whose values are compared as text.
	Family string
	// Loose is true where equal values can still be told apart, as 1.0 and 1.00 can.
	Loose bool
	// Collation is its name in SQL, or empty for the default. Under an Inexact one, different strings may be equal.
	Collation  string
	Inexact    bool
	Collatable bool

	Array, Composite, Domain, Float, Numeric, Pseudo bool
}

// Bigint is the type of counts and ranks.
var Bigint = Type{OID: 20, Name: "bigint", Shown: "bigint", Family: "integer", Numeric: true}

// Comparable reports whether the type has an equality.
func (t Type) Comparable() bool { return t.Family != "" }

// Identical reports whether two equal values of the type behave alike in every expression.
func (t Type) Identical() bool { return t.Comparable() && !t.Loose && !t.Inexact }

// Joinable reports whether an equality between the two types lets one column stand for the other.
func (t Type) Joinable(other Type) bool {
	return t.Comparable() && t.Family == other.Family && (!t.Inexact && !other.Inexact || t.Collation == other.Collation)
}

// NullTest is the test of a value of the type for NULL. For a row, IS NULL would look at its fields.
func (t Type) NullTest(null bool) string {
	switch {
	case (t.Composite || t.Pseudo) && null:
		return " IS NOT DISTINCT FROM NULL"
	case t.Composite || t.Pseudo:
		return " IS DISTINCT FROM NULL"
	case null:
		return " IS NULL"
	}
	return " IS NOT NULL"
}

// Type returns the column's type, asking the server if need be.
func (c *Column) Type() Type {
	if c.typ != nil {
		return *c.typ
	}
	return c.Source.Query.Type(c.Index)
}

// Type returns the type of an output, asking the server if need be.
func (q *Query) Type(i int) Type {
	out := q.Out[i]
	if out.typ != nil {
		return *out.typ
	}
	if out.Expr != nil && out.Expr.Op == Ref {
		return out.Expr.Column.Type()
	}
	typ := q.PlainType(i)
	out.typ = &typ
	if typ.Collatable {
		q.inheritCollation(i, &typ)
	}
	return typ
}

// PlainType is the type that the server describes for an output, which has no collation.
func (q *Query) PlainType(i int) Type {
	if q.Out[i].hint == nil {
		q.Expect(q.Describe(q))
	}
	return *q.Out[i].hint
}

// Retype casts an output.
func (out *Output) Retype(typ Type) {
	out.Expr, out.hint, out.typ = CastTo(out.Expr, typ.Name), &typ, nil
	out.Expr.Implicit = true
}

// inheritCollation errs toward a special collation, since the server does not describe it.
func (q *Query) inheritCollation(i int, typ *Type) {
	inherit := func(from Type) {
		if from.Collation != "" && !typ.Inexact {
			typ.Collation, typ.Inexact = from.Collation, from.Inexact
		}
	}
	for _, branch := range q.Branches {
		inherit(branch.Type(i))
	}
	exprs := []*Expr{q.Out[i].Expr, q.Call}
	for _, row := range q.Rows {
		exprs = append(exprs, row[i])
	}
	for _, root := range exprs {
		root.Walk(func(e *Expr) {
			switch {
			case e.Collation != "":
				inherit(Type{Collation: e.Collation, Inexact: true})
			case e.Op == Ref:
				inherit(e.Column.Type())
			case e.Sub != nil && e.Sub.Kind == Scalar:
				inherit(e.Sub.Query.Type(0))
			}
		})
	}
}

// Expect records the types that the server gives a query's first outputs, which saves asking for them.
func (q *Query) Expect(types []Type) {
	for i := range min(len(types), len(q.Out)) {
		q.ExpectAt(i, types[i])
	}
}

// ExpectAt is Expect for one output.
func (q *Query) ExpectAt(i int, typ Type) {
	out := q.Out[i]
	if out.hint != nil {
		return
	}
	out.hint = &typ
	if e := out.Expr; e != nil && e.Op == Ref && e.Column.typ == nil {
		e.Column.Source.Query.ExpectAt(e.Column.Index, typ)
	}
}
