package bind

import (
	"fmt"
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// Limits on a query once its views, CTEs and frames are unfolded.
const (
	MaxSources   = 2000
	MaxViewDepth = 200
)

// Text is a statement, with what its names meant when it ran.
type Text struct {
	Tree *Tree
	// Path is the schemas searched for functions. Schemas gives each unqualified relation's schema.
	Path    []string
	Schemas map[string]string
	Frames  map[string]*Frame
	// Wrote is true if running it gave its transaction an ID, as a write does.
	Wrote bool
	// Sketched keeps what Sketch gave, for the statements that name this one's frame.
	Sketched []Sketch
}

// Frame is a frame that a statement names: its query, or else its kept rows as SQL.
type Frame struct {
	Text *Text
	// Rows, where there is a Text too, is that query written so that it keeps its meaning under another search path.
	Rows    string
	Columns []string
	Types   []rule.Type
}

// Moment holds the values that now() and its kin had, and the settings that the query ran under.
type Moment struct {
	// Now is empty for a query that has yet to run.
	Now, User, SessionUser string
	Settings               map[string]string
	// Path is the search path, if it is not the text's own.
	Path []string
	// Later, if not nil, reports whether a transaction is known to have ended after the query ran.
	Later func(xid uint32) bool
}

// Bound is a query with all its names resolved.
type Bound struct {
	Query *rule.Query
	// Notes says what the provenance cannot show.
	Notes []string
	// Unsteady names something that can change though no transaction has ended.
	Unsteady string
	// Temporary is true if the query reads a temporary table.
	Temporary bool
	// HiddenReads is true if a function may read tables that the query does not name.
	HiddenReads bool
	// Effects is true if running the query may write, even in a part whose value nothing reads.
	Effects bool
	// Moved is true if a name had to be given its schema, because it means something else under the Moment's path.
	Moved bool
}

type binder struct {
	Bound
	catalog *catalog.Catalog
	moment  Moment
	server  *rule.Server
	// path is the search path that the bound query will run under.
	path  []string
	views map[*catalog.Relation]*Tree
	// filtered holds the tables whose row security applies.
	filtered map[*rule.Source]bool
	// described holds the server's answers, since each use of a view asks the same.
	described map[string]description
	// views and frames hold one definition for all uses of each.
	definitions map[any]*rule.Definition
	// elsewhere holds the CTEs that were written under another search path.
	elsewhere []*rule.Definition
	clock     clockStrings
	// locks is true if the query locks rows. suspect names something whose calls cannot be seen.
	locks     bool
	suspect   string
	sources   int
	viewDepth int
	levels    int
	// recursions counts the recursive parts that are being bound.
	recursions int
	// rewritten counts the places that must not run as they were written, such as a call of now().
	rewritten int
}

// Bind resolves a query. It throws refusals and the server's errors.
func Bind(text *Text, moment Moment, c *catalog.Catalog) *Bound {
	b := newBinder(text, moment, c)
	b.Query = b.statement(text, nil)
	if text.Wrote && b.suspect != "" && !b.Effects && !b.locks {
		fault.Refuse("The query wrote to the database, perhaps through %s, so it is never run again. Select the rows without that.", b.suspect)
	}
	b.freezeStrings(b.Query, b.clock.copies)
	// A CTE that nothing reads is never bound, yet the server would resolve its names.
	b.Moved = b.Moved || slices.ContainsFunc(b.elsewhere, func(d *rule.Definition) bool { return d.Uses == 0 })
	return &b.Bound
}

func newBinder(text *Text, moment Moment, c *catalog.Catalog) *binder {
	b := &binder{catalog: c, moment: moment, definitions: map[any]*rule.Definition{}, filtered: map[*rule.Source]bool{}}
	b.views, b.described, b.clock.places = map[*catalog.Relation]*Tree{}, map[string]description{}, map[*pg.A_Const]int{}
	if b.path = moment.Path; b.path == nil {
		b.path = text.Path
	}
	b.prefetch(text)
	custom := c.Custom()
	b.server = &rule.Server{Shadowed: custom.Shadowed(b.path), Equalities: custom.Equalities, Interrupted: func() error { return c.Work.Err() }}
	return b
}

// statement binds a whole text, which sees no name from around it.
func (b *binder) statement(text *Text, view *viewAccess) *rule.Query {
	if b.viewDepth++; b.viewDepth > MaxViewDepth {
		fault.Throw(fault.New(fault.Limit, "Views and frames nest more than %d deep, the most that can be traced.", MaxViewDepth))
	}
	defer func() { b.viewDepth-- }()
	read := *text
	read.Tree = text.Tree.in(b.catalog.Custom().Version)
	b.prefetch(&read)
	return b.query(read.Tree.query, &scope{text: &read, view: view})
}

func (b *binder) prefetch(text *Text) {
	var names []catalog.Name
	for _, reference := range text.Tree.Relations {
		if reference.Schema != "" || text.Frames[reference.Name.Name] == nil {
			names = append(names, text.qualify(reference.Name))
		}
	}
	b.catalog.Prefetch(names, text.Tree.functions)
}

func (t *Text) qualify(name catalog.Name) catalog.Name {
	if name.Schema == "" {
		name.Schema = t.Schemas[name.Name]
	}
	return name
}

func (b *binder) newQuery(kind rule.Kind, body rule.Body) *rule.Query {
	return &rule.Query{Kind: kind, Body: body, Describe: b.describe, Server: b.server}
}

func (b *binder) describe(q *rule.Query) []rule.Type {
	_, types := b.describeSQL(printer.Shape(q))
	return types
}

type description struct {
	names []string
	types []rule.Type
}

func (b *binder) describeSQL(sql string) ([]string, []rule.Type) {
	d, known := b.described[sql]
	if !known {
		d.names, d.types = b.catalog.Describe(sql)
		b.described[sql] = d
	}
	return d.names, slices.Clone(d.types)
}

func (b *binder) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(b.Notes, note) {
		b.Notes = append(b.Notes, note)
	}
}

func (b *binder) countSource() {
	if b.sources++; b.sources > MaxSources {
		fault.Throw(fault.New(fault.Limit, "With its views and CTEs unfolded, the query reads more than %d tables and views, the most that can be traced.", MaxSources))
	}
}
