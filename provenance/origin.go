package provenance

import (
	"slices"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// origin is how a frame was computed.
type origin struct {
	session *Session
	text    bind.Text
	// refusal says why the frame has no provenance, if it has none.
	refusal error
	state   server.State
	types   []rule.Type

	bound  *binding
	stored *stored
	// asked counts the questions about each table, and questions all of them.
	asked     map[string]int
	questions int
}

// binding is a frame's query, bound during one epoch of one session's catalog.
type binding struct {
	*bind.Bound
	tree    *plan.Tree
	session *Session
	epoch   int
}

var queryWords = []string{"select", "with", "values", "table", "("}

// newOrigin parses a statement that looks like a query. No statement's running depends on the parser.
func (s *Session) newOrigin(sql string) *origin {
	o := &origin{session: s, asked: map[string]int{}}
	o.refusal = fault.New(fault.Unsupported, "Only a SELECT that reads has provenance. Any other statement, such as EXPLAIN, FETCH "+
		"or one with RETURNING, is never run again. Select the rows from their table instead.")
	for first := range sqltext.Scan(sql, false) {
		if slices.ContainsFunc(queryWords, first.Is) {
			tree, err := bind.Parse(s.standard(sql))
			if o.text.Tree = tree; err != nil || tree.IsQuery() {
				o.refusal = err
			}
		}
		break
	}
	return o
}

func (s *Session) standard(sql string) string {
	if s.conn.ParameterStatus("standard_conforming_strings") == "off" {
		return sqltext.Standard(sql)
	}
	return sql
}

// capture is a step that notes the state in which the query runs, and which relations its names mean.
func (o *origin) capture(conn *pgconn.PgConn) server.Step {
	names := unqualified(o.text.Tree)
	step := server.ReadState(&o.state, conn.ParameterStatus, quoted(names)...)
	return server.Step{SQL: step.SQL, Visit: func(row server.Row) error {
		if err := step.Visit(row); err != nil {
			return err
		}
		o.text.Path, o.text.Schemas = o.state.Path, map[string]string{}
		for i, name := range names {
			o.text.Schemas[name] = o.state.Schemas[i]
		}
		return nil
	}}
}

func unqualified(tree *bind.Tree) []string {
	var names []string
	for _, reference := range tree.Relations {
		if reference.Schema == "" {
			names = append(names, reference.Name.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func quoted(names []string) []string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = sqltext.Name(name)
	}
	return texts
}

// bind returns the frame's query under today's catalog. The caller has looked at the state and restored the settings.
func (s *Session) bind(o *origin, unchanged bool) *binding {
	if b := o.bound; b != nil && b.session == s && b.epoch == s.epoch {
		return b
	}
	moment := bind.Moment{Now: o.state.Now, User: o.state.User, SessionUser: o.state.SessionUser}
	bound := bind.Bind(&o.text, moment, s.catalog)
	types := o.types
	if !unchanged {
		types = bound.Query.Describe(bound.Query)
	}
	if len(bound.Query.Out) != len(o.types) || !slices.EqualFunc(types, o.types, func(a, b rule.Type) bool { return a.OID == b.OID }) {
		fault.Throw(fault.New(fault.Stale, "The query's columns are no longer those of the frame. Run the cell again."))
	}
	bound.Query.Expect(types)
	o.bound = &binding{bound, plan.NewTree(bound.Query), s, s.epoch}
	return o.bound
}

// Frame keeps an answer, fetched with AllRows, as a frame of its own. In later SQL it stands for those rows.
func (t Table) Frame(name string) *Frame {
	o := &origin{types: t.types, refusal: fault.New(fault.Unsupported, "The frame %s holds source rows that were kept with as=, "+
		"so it has no provenance of its own. Ask about the frame that it came from.", name)}
	return &Frame{Name: name, Columns: t.Columns, Rows: t.Rows, SQL: t.SQL, origin: o}
}
