package bind

import (
	"cmp"
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// viewAccess records whether the user could see for themselves all that a view reads.
type viewAccess struct {
	runsAsUser bool
	hidden     bool
	oid        uint32
	// equalsPath holds the schemas of the operators named = that the view uses, once they are known.
	equalsPath []string
}

// relation binds a name in FROM: a CTE, a frame, a view or a table.
func (b *binder) relation(name *pg.RangeVar, s *scope) *rule.Source {
	source := b.lookUp(name, s)
	if source.Location = int(name.Location); source.Table != nil {
		source.Table.Server = b.server
	}
	return source
}

func (b *binder) lookUp(name *pg.RangeVar, s *scope) *rule.Source {
	if name.Schemaname == "" {
		for _, c := range slices.Backward(s.ctes) {
			if c.node.Ctename == name.Relname {
				return b.cteSource(c)
			}
		}
		if frame := s.text.Frames[name.Relname]; frame != nil {
			return b.frame(name.Relname, frame)
		}
	}
	relation := b.catalog.Relation(s.text.qualify(catalog.Name{Schema: name.Schemaname, Name: name.Relname}))
	if relation == nil {
		fault.Throw(fault.New(fault.Stale, "The query reads %s, which no longer exists. Run the cell again.", name.Relname))
	}
	if s.view != nil && !s.view.runsAsUser {
		denied := slices.ContainsFunc(relation.Columns, func(column catalog.Column) bool { return !column.Readable })
		s.view.hidden = s.view.hidden || denied || relation.Policed
	}
	if relation.Policed {
		b.suspect = "the row security policy of " + relation.Name
	}
	b.server.Shards = b.server.Shards || relation.Distributed()
	b.Temporary = b.Temporary || relation.Schema == "pg_temp"
	switch {
	case relation.Kind == "v":
		return b.view(relation)
	case !relation.Trust().Snapshot:
		b.Unsteady = relation.Name + ", which this server's transactions do not cover"
	case relation.Filtered:
		b.Unsteady = "the row security policy of " + relation.Name
	}
	source := b.catalog.Source(relation, !name.Inh)
	b.filtered[source] = relation.Filtered
	if len(source.Readable()) < len(source.Columns) && s.view == nil {
		b.note("Only the columns of %s that you may read are shown.", relation.Name)
	}
	return source
}

func (b *binder) frame(name string, frame *Frame) *rule.Source {
	if frame.Text != nil {
		q := b.statement(frame.Text, nil)
		source := rule.Over(name, q)
		source.Definition = b.definition(frame.Text, &rule.Definition{Name: name})
		return source
	}
	source := &rule.Source{Alias: name, Table: &rule.Table{Name: name, Text: frame.Rows}}
	for i, column := range frame.Columns {
		source.AddColumn(column, frame.Types[i])
	}
	b.note("The frame %s cannot run again, so it stands for its kept rows and is not traced further.", name)
	return source
}

func (b *binder) definition(key any, fresh *rule.Definition) *rule.Definition {
	if b.definitions[key] == nil {
		b.definitions[key] = fresh
	}
	return b.definitions[key]
}

func (b *binder) parseView(relation *catalog.Relation) (tree *Tree, err error) {
	if tree = b.views[relation]; tree == nil {
		tree, err = Parse(relation.Definition)
		b.views[relation] = tree
	}
	return tree, err
}

// view unfolds a view, or leaves it whole if its text cannot be traced or the user could not read what it reads.
func (b *binder) view(relation *catalog.Relation) *rule.Source {
	whole := b.catalog.Source(relation, false)
	access := &viewAccess{runsAsUser: relation.RunsAsUser, oid: relation.OID}
	rewritten, notes, moved, recursions := b.rewritten, len(b.Notes), b.Moved, b.recursions
	var q *rule.Query
	tree, err := b.parseView(relation)
	if err == nil {
		b.recursions = 0
		if err = fault.Try(func() { q = b.statement(&Text{Tree: tree, Path: []string{"pg_catalog"}}, access) }); !fault.Is(err, fault.Unsupported) {
			fault.Check(err)
		}
	}
	// Under its own name, a view means the same whatever the search path.
	b.Moved, b.recursions = moved, recursions
	if denied := access.hidden || len(whole.Readable()) < len(whole.Columns); denied || err != nil {
		b.Notes = b.Notes[:notes]
		calls, _ := b.catalog.ViewCalls(relation.OID)
		if whole.Table.Volatile = b.runs(rule.Call(), calls).Volatile; q != nil {
			whole.Table.Volatile = cmp.Or(q.Volatility(), whole.Table.Volatile)
		}
		if denied {
			b.note("The view %s reads rows or columns that you may not be able to read, so it is traced no further.", relation.Name)
		} else {
			b.note("The view %s is traced no further. %v", relation.Name, err)
		}
		b.Unsteady = "the view " + relation.Name
		return whole
	}
	types := make([]rule.Type, len(q.Out))
	for i, column := range whole.Columns {
		q.Out[i].Name, types[i] = column.Name, column.Type()
	}
	q.Expect(types)
	source := rule.Over(relation.Name, q)
	repeatable := b.rewritten == rewritten && q.Volatility() == ""
	source.Definition = b.definition(relation, &rule.Definition{Name: relation.Name, View: whole.Table, ByName: repeatable})
	return source
}
