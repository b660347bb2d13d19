package session

import (
	"maps"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Frame is a kept result, with what is needed to trace it later. It holds nothing on the server,
// and outlives the Session that made it.
type Frame struct {
	Name    string
	Columns []kept.Column
	Rows    kept.Rows
	// SQL is the statement as it was typed.
	SQL string

	origin *Origin
}

// Origin is how a frame was computed.
type Origin struct {
	// Refusal says why the frame has no provenance, if it has none.
	Refusal error
	State   server.State
	Types   []rule.Type
	// Elapsed is how long the statement took.
	Elapsed time.Duration
	// Stored is its RK or PView, or nil.
	Stored Stored
	// Asked counts the questions about each table, and Questions all of them.
	Asked     map[string]int
	Questions int

	session *Session
	text    bind.Text
	views   map[string]string // OIDs by name
	bound   *Binding
	// exact, if not nil, holds the rows with the digits that the frame's own text has lost.
	exact kept.Rows
}

// Stored is a materialization.
type Stored interface {
	// Relations names the tables that it has on the server.
	Relations() []string
	// Exists reports whether a session can still use it, given what those names now mean.
	Exists(*Session, []server.Relation) bool
}

// Binding is a frame's query, bound during one epoch of one session's catalog.
type Binding struct {
	*bind.Bound
	Tree      *plan.Tree
	Relations []*catalog.Relation
	// Splits is deps.Splits of the query.
	Splits bool

	session *Session
	epoch   int
}

var queryWords = []string{"select", "with", "values", "table", "("}

// newOrigin parses a statement that looks like a query. No statement's running depends on the parser.
func (s *Session) newOrigin(sql string) *Origin {
	o := &Origin{session: s, Asked: map[string]int{}}
	o.Refusal = fault.New(fault.Unsupported, "Only a SELECT that reads has provenance. Any other statement, such as EXPLAIN, FETCH "+
		"or one with RETURNING, is never run again. Select the rows from their table instead.")
	for first := range sqltext.Scan(sql, false) {
		if slices.ContainsFunc(queryWords, first.Is) {
			tree, err := bind.Parse(s.standard(sql))
			if o.text.Tree = tree; err != nil || tree.IsQuery() {
				o.Refusal = err
			}
		}
		break
	}
	return o
}

func (s *Session) standard(sql string) string {
	if s.Conn.ParameterStatus("standard_conforming_strings") == "off" {
		return sqltext.Standard(sql)
	}
	return sql
}

// capture is a step that notes the state in which the query runs, and which relations its names mean.
func (o *Origin) capture(s *Session) server.Step {
	names := unqualified(o.text.Tree)
	step := server.ReadState(&o.State, s.followedNames(), quoted(names)...)
	return server.Step{SQL: step.SQL, Visit: func(row server.Row) error {
		if err := step.Visit(row); err != nil {
			return err
		}
		o.text.Path, o.text.Schemas = o.State.Path, map[string]string{}
		for i, name := range names {
			o.text.Schemas[name] = o.State.Relations[i].Schema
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

// Made reports whether a frame was computed on this connection.
func (s *Session) Made(o *Origin) bool { return o.session == s }

// Unchanged reports whether a frame was computed from just the data that now sees.
func (s *Session) Unchanged(o *Origin, now *server.State) bool {
	return s.Made(o) && s.Same(&o.State, now)
}

// Bind returns the frame's query under today's catalog. The caller has looked at the state and restored the settings.
func (s *Session) Bind(o *Origin, now *server.State) *Binding {
	if b := o.bound; b != nil && b.session == s && b.epoch == s.epoch {
		return b
	}
	moment := momentOf(&o.State)
	if s.Made(o) {
		moment.Later = o.State.Later(now)
	}
	bound, relations := s.bindAt(o, moment)
	for _, relation := range relations {
		if relation.Policed && now.User != o.State.User {
			fault.Throw(fault.New(fault.Stale, "The frame was computed as the role %s, and row security may show %s other rows of %s. "+
				"Go back to that role, or run the cell again.", o.State.User, now.User, relation.Name))
		}
	}
	types := o.Types
	since, ordered := o.State.Horizon(now)
	if !s.Unchanged(o, now) && (!s.Made(o) || !ordered || catalog.Altered(relations, since) || bound.Notes != nil) {
		types = bound.Query.Describe(bound.Query)
	}
	if len(bound.Query.Out) != len(o.Types) || !slices.EqualFunc(types, o.Types, func(a, b rule.Type) bool { return a.OID == b.OID }) {
		fault.Throw(fault.New(fault.Stale, "The query's columns are no longer those of the frame. Run the cell again."))
	}
	bound.Query.Expect(types)
	o.bound = &Binding{bound, plan.NewTree(bound.Query), relations, deps.Splits(bound.Query), s, s.epoch}
	return o.bound
}

// BindAnew returns a bound query that nothing else shares.
func (s *Session) BindAnew(o *Origin) *bind.Bound {
	bound, _ := s.bindAt(o, momentOf(&o.State))
	return bound
}

func (s *Session) bindAt(o *Origin, moment bind.Moment) (bound *bind.Bound, relations []*catalog.Relation) {
	relations = s.Catalog.Recording(func() { bound = bind.Bind(&o.text, moment, s.Catalog) })
	return bound, relations
}

func momentOf(state *server.State) bind.Moment {
	return bind.Moment{Now: state.Now, User: state.User, SessionUser: state.SessionUser, Settings: state.Settings}
}

// Keep makes a frame of source rows, which were written under some settings. In later SQL it stands for those rows,
// or for exact if that is not nil.
func Keep(frame Frame, types []rule.Type, settings map[string]string, exact kept.Rows) *Frame {
	frame.origin = &Origin{Types: types, State: server.State{Settings: settings}, exact: exact,
		Refusal: fault.New(fault.Unsupported, "The frame %s holds source rows that were kept with as=, "+
			"so it has no provenance of its own. Ask about the frame that it came from.", frame.Name)}
	return &frame
}

// Twin returns a copy of a frame with no materialization, and a count of questions of its own.
func Twin(frame *Frame) *Frame {
	twin, o := *frame, *OriginOf(frame)
	twin.origin, o.Stored, o.Asked = &o, nil, maps.Clone(o.Asked)
	return &twin
}
