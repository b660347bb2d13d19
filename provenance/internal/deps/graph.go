// Package deps finds functional dependencies, and uses them to drop joins (the paper's Algorithm 1).
//
// Take R(o_key) :- Customers(c_key), Orders(o_key, c_key), and a row of R. Some derivation yields that
// row. Keep only some atoms, and match them to the row. If what is kept fixes every column that it shares
// with the rest, then each match can borrow the rest from that derivation, so the rest need not be read.
//
// For Orders, o_key fixes the row and so c_key: Customers goes. For Customers nothing fixes c_key until
// Orders is kept. The paper's Theorem 1 would use o_key → c_key while dropping Orders, the table that
// enforces it, and return every customer. Here only kept atoms give dependencies. Also unlike the paper,
// conditions and computed columns are atoms, and an outer join is one atom.
package deps

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Graph is a body seen as atoms that share variables.
type Graph struct {
	Atoms      []*Atom
	Variables  []*Variable
	Predicates []*Predicate

	atomOf     map[*rule.Source]*Atom
	variableOf map[*rule.Column]*Variable
}

// Atom is a source, or a whole outer join.
type Atom struct {
	Index   int
	Item    *rule.Item
	Sources []*rule.Source
	// Inputs are the columns of other atoms that it reads: a LATERAL's, or those in an ON.
	Inputs []*rule.Column

	once *bool // whether an outer join finds at most one match, once that is known
}

// Variable is a set of columns that the body's equalities make equal.
type Variable struct {
	Members []*rule.Column
	// Fixed lists the constants and outer columns that the conditions make it equal to.
	Fixed []*rule.Expr
	// Selected is true if the selection gives its value.
	Selected bool

	index int
}

// Predicate is a condition other than a variable's equality.
type Predicate struct {
	Expr    *rule.Expr
	Columns []*rule.Column
	// Volatile predicates may treat any two combinations of rows differently.
	Volatile bool
}

// NewGraph analyses a body.
func NewGraph(body *rule.Body) *Graph {
	g := &Graph{atomOf: map[*rule.Source]*Atom{}, variableOf: map[*rule.Column]*Variable{}}
	for i, item := range body.Items {
		atom := &Atom{Index: i, Item: item, Sources: item.Sources()}
		g.Atoms = append(g.Atoms, atom)
		for _, source := range atom.Sources {
			g.atomOf[source] = atom
		}
	}
	for _, atom := range g.Atoms {
		atom.Inputs = g.local(atom.Item.Free())
		if atom.Item.Source == nil || len(atom.Inputs) > 0 {
			g.markVolatile(atom)
		}
	}
	for _, condition := range body.Where {
		if !g.equate(condition) {
			g.Require(condition)
		}
	}
	g.Variables = slices.DeleteFunc(g.Variables, func(v *Variable) bool { return v.Members == nil })
	for i, variable := range g.Variables {
		variable.index = i
	}
	return g
}

// markVolatile ties every row to an atom that is computed afresh, and differently, for each.
func (g *Graph) markVolatile(atom *Atom) {
	if name := (&rule.Query{Body: rule.Body{Items: []*rule.Item{atom.Item}}}).Seal().Volatile; name != "" {
		marker := rule.Constant("true", "bool")
		marker.Volatile = name
		g.Require(marker)
	}
}

// Require adds a predicate.
func (g *Graph) Require(condition *rule.Expr) *Predicate {
	predicate := &Predicate{condition, g.local(rule.Reads(condition)), condition.OwnVolatility() != ""}
	g.Predicates = append(g.Predicates, predicate)
	return predicate
}

func (g *Graph) local(columns []*rule.Column) []*rule.Column {
	return slices.DeleteFunc(columns, func(c *rule.Column) bool { return g.atomOf[c.Source] == nil })
}

// AtomOf returns the atom that holds a source, or nil for an outer one.
func (g *Graph) AtomOf(source *rule.Source) *Atom { return g.atomOf[source] }

// Lookup returns a column's variable, or nil if nothing equates or selects the column.
func (g *Graph) Lookup(column *rule.Column) *Variable { return g.variableOf[column] }

// Variable returns a column's variable, making one if need be.
func (g *Graph) Variable(column *rule.Column) *Variable {
	variable := g.variableOf[column]
	if variable == nil {
		variable = &Variable{Members: []*rule.Column{column}, index: len(g.Variables)}
		g.variableOf[column] = variable
		g.Variables = append(g.Variables, variable)
	}
	return variable
}

// Plain returns the column that e merely reads, if it has the same value on every run; or else nil.
func Plain(e *rule.Expr) *rule.Column {
	// A view's stored text casts varchar to text, which changes nothing.
	if e.Op == rule.Cast && e.TypeName == "text" && e.Args[0].Op == rule.Ref && e.Args[0].Column.Type().Family == "text" {
		e = e.Args[0]
	}
	if e.Op != rule.Ref || e.Column.Volatility() != "" || Unrepeatable(e.Column) != "" {
		return nil
	}
	return e.Column
}

// equate takes in a condition that makes a column equal to a column or a constant.
func (g *Graph) equate(condition *rule.Expr) bool {
	if condition.Op != rule.Equal || condition.Volatile != "" {
		return false
	}
	column, other := Plain(condition.Args[0]), condition.Args[1]
	if column == nil || g.atomOf[column.Source] == nil {
		column, other = Plain(other), condition.Args[0]
	}
	if column == nil || g.atomOf[column.Source] == nil {
		return false
	}
	partner := Plain(other)
	switch {
	case partner == nil:
		constant := constantFor(column, other)
		if constant == nil {
			return false
		}
		g.Variable(column).Fixed = append(g.Variable(column).Fixed, constant)
	case partner == column || !column.Type().Joinable(partner.Type()):
		return false
	case g.atomOf[partner.Source] == nil:
		g.Variable(column).Fixed = append(g.Variable(column).Fixed, partner.Ref())
	default:
		g.merge(g.Variable(column), g.Variable(partner))
	}
	return true
}

func (g *Graph) merge(into, from *Variable) {
	if into == from {
		return
	}
	for _, member := range from.Members {
		g.variableOf[member] = into
	}
	into.Members, into.Fixed = append(into.Members, from.Members...), append(into.Fixed, from.Fixed...)
	from.Members = nil
}

// constantFor returns e as a constant that at most one value of the column equals, or nil.
func constantFor(column *rule.Column, e *rule.Expr) *rule.Expr {
	isCast := e.Op == rule.Cast && e.Args[0].IsUntyped()
	if e.Op != rule.Const && !isCast {
		return nil
	}
	switch typ := column.Type(); {
	case !typ.Comparable():
		return nil
	case e.IsUntyped():
		return rule.CastTo(e, typ.Name)
	case e.TypeName == typ.Name, e.TypeName == typ.Family, e.TypeName == "integer" && typ.Family == "numeric":
		return e
	}
	return nil
}
