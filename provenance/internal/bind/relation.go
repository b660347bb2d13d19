package bind

import (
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
}

// relation binds a name in FROM: a CTE, a frame, a view or a table.
func (b *binder) relation(name *pg.RangeVar, s *scope) *rule.Source {
	source := b.lookUp(name, s)
	source.Location = int(name.Location)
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
	b.Temporary = b.Temporary || relation.Schema == "pg_temp"
	switch {
	case relation.Kind == "v":
		return b.view(relation)
	case relation.Remote || relation.Kind == "S":
		b.Unsteady = relation.Name + ", which this server's transactions do not cover"
	case relation.Filtered:
		b.Unsteady = "the row security policy of " + relation.Name
	}
	source := b.catalog.Source(relation, !name.Inh)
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

// view unfolds a view, or leaves it whole if the user could not read what it reads.
func (b *binder) view(relation *catalog.Relation) *rule.Source {
	whole := b.catalog.Source(relation, false)
	access := &viewAccess{runsAsUser: relation.RunsAsUser}
	rewritten, notes := b.rewritten, len(b.Notes)
	tree, err := Parse(relation.Definition)
	fault.Check(err)
	q := b.statement(&Text{Tree: tree, Path: []string{"pg_catalog"}}, access)
	if access.hidden || len(whole.Readable()) < len(whole.Columns) {
		b.Notes = b.Notes[:notes]
		b.note("The view %s reads rows or columns that you may not be able to read, so it is traced no further.", relation.Name)
		b.Unsteady = "the view " + relation.Name
		whole.Table.Volatile = q.Volatility()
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
