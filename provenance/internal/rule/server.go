package rule

import "github.com/rowtrace/rowtrace/provenance/internal/fault"

// Server is what the planner and the printer must know of the place where a query runs. All parts of a bound query share one.
type Server struct {
	// Shadowed holds the built-in names that may mean something else under the search path, as sqltext.Qualify takes them.
	Shadowed map[string]bool
	// Equalities gives the equality operator of each type whose operator class is not built in, by the type's name.
	Equalities map[string]string
	// Shards means that Citus plans the query, and it takes fewer shapes of SQL.
	Shards bool
	// Interrupted returns an error once the question has been interrupted.
	Interrupted func() error
}

// Yield throws if the question has been interrupted. The Server may be nil.
func (s *Server) Yield() {
	if s != nil {
		fault.Check(s.Interrupted())
	}
}

// Distributed is Shards, for a Server that may be nil.
func (s *Server) Distributed() bool { return s != nil && s.Shards }

// FindServer returns the Server of the bound query that q is or reads, or nil.
func (q *Query) FindServer() *Server { return q.findServer(map[*Query]bool{}) }

func (q *Query) findServer(seen map[*Query]bool) *Server {
	if q.Server != nil || seen[q] {
		return q.Server
	}
	seen[q] = true
	for _, source := range q.Sources() {
		if source.Table != nil && source.Table.Server != nil {
			return source.Table.Server
		}
	}
	var found *Server
	q.eachInner(func(inner *Query) {
		if found == nil {
			found = inner.findServer(seen)
		}
	})
	return found
}

// Same is the condition that two values are equal, or both NULL, by an operator that IS NOT DISTINCT FROM cannot name.
func Same(equal *Expr) *Expr {
	return Call("COALESCE(", equal, ", ", Equals(Call("num_nonnulls(", equal.Args, ")"), Constant("0", "integer")), ")")
}

// KnownType returns the name of an expression's type where a column or a cast of the engine's gives it, or else "".
func (e *Expr) KnownType() string {
	switch {
	case e.Op == Cast && !e.Verbatim:
		return e.TypeName
	case e.Op != Ref:
		return ""
	case e.Column.typ != nil:
		return e.Column.typ.Name
	}
	return e.Column.Source.Query.knownType(e.Column.Index)
}

func (q *Query) knownType(i int) string {
	switch out := q.Out[i]; {
	case out.hint != nil:
		return out.hint.Name
	case q.Describe != nil && !q.Generated:
		return q.Type(i).Name
	case out.Expr != nil:
		return out.Expr.KnownType()
	case len(q.Rows) > 0:
		return q.Rows[0][i].KnownType()
	case len(q.Branches) > 0:
		return q.Start().knownType(i)
	}
	return ""
}
