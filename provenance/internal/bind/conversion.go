package bind

import (
	"slices"

	"github.com/jackc/pgx/v5/pgtype"
	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// convertsFor reports whether passing an argument to one of the functions may hide a call.
func (b *binder) convertsFor(candidates []catalog.Function) bool {
	return slices.ContainsFunc(b.catalog.Conversions(), func(c catalog.Conversion) bool {
		return slices.ContainsFunc(candidates, func(f catalog.Function) bool { return slices.Contains(f.Arguments, c.Target) })
	})
}

// conversion returns what is run to make a value one of the target type.
func (b *binder) conversion(from rule.Type, target uint32) (calls catalog.Calls) {
	for _, c := range b.catalog.Conversions() {
		if c.Target == target && (c.Source == 0 && from.OID != target || c.Source != 0 && c.Source == from.OID) {
			calls = calls.Or(c.Calls)
		}
	}
	return calls
}

// converted notes the calls that are hidden in making e's arguments values of a type.
func (b *binder) converted(e *rule.Expr, target func() uint32) *rule.Expr {
	if len(b.catalog.Conversions()) == 0 {
		return e
	}
	oid := target()
	if b.convertsFor([]catalog.Function{{Arguments: []uint32{oid}}}) {
		for _, from := range b.typesOf(e.Args) {
			b.runs(e, b.conversion(from, oid))
		}
	}
	return e
}

// unified is converted for a form such as COALESCE, whose arguments all take the type of its result.
func (b *binder) unified(e *rule.Expr) *rule.Expr {
	b.converted(e, func() uint32 { return b.typeOf(e).OID })
	return e
}

// coerced notes the calls that are hidden where the server, unasked, makes e a value of a type.
func (b *binder) coerced(e *rule.Expr, target func() uint32) *rule.Expr {
	if wrapped := b.converted(rule.Call("(", e, ")"), target); wrapped.Volatile != "" {
		return wrapped
	}
	return e
}

func (b *binder) asBoolean(e *rule.Expr) *rule.Expr {
	return b.coerced(e, func() uint32 { return pgtype.BoolOID })
}

func (b *binder) condition(node *pg.Node, s *scope) *rule.Expr { return b.asBoolean(b.expr(node, s)) }

// array binds ARRAY[...], whose elements all take one type.
func (b *binder) array(elements []*rule.Expr) *rule.Expr {
	e := rule.Call("ARRAY[", elements, "]")
	if len(elements) < 2 {
		return e
	}
	return b.converted(e, func() uint32 { return b.typeOf(rule.Call("COALESCE(", elements, ")")).OID })
}
