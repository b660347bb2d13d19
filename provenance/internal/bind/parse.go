// Package bind turns SQL text into rules. It is the only package that knows the parser's tree.
package bind

import (
	"slices"

	pg "github.com/pganalyze/pg_query_go/v5"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/rowtrace/rowtrace/provenance/internal/catalog"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Limits on what is parsed. The parser's C code recurses on the tree, and overflows its stack at several thousand levels.
const (
	MaxDepth = 1000
	MaxBytes = 4 << 20
)

// Tree is a parsed statement.
type Tree struct {
	Text string
	// Relations lists the names that are read as relations, not as CTEs, in text order.
	Relations []Reference
	// Writes is true if the statement changes data.
	Writes bool

	query     *pg.SelectStmt
	functions []string
	// dialect is the one that it was read in, or 0 if all read it alike. forms holds what the parser did not know.
	dialect dialect
	forms   map[string]*form
}

// Reference is a relation's name in a statement.
type Reference struct {
	catalog.Name
	Start   int
	Aliased bool
}

// Parse parses one statement, in the newest dialect that it is valid in. Bind reads it again if the server has another.
func Parse(sql string) (*Tree, error) {
	if len(sql) > MaxBytes {
		return nil, fault.New(fault.Limit, "The statement is longer than %d MB, the most that can be traced. Put its constants in a table.", MaxBytes>>20)
	}
	if sqltext.Depth(sql) > MaxDepth {
		return nil, fault.New(fault.Limit, "The statement nests more than %d operators, joins or brackets, the most that can be traced. Split it into views.", MaxDepth)
	}
	tree, err := parse(sql, since17)
	if err != nil && translate(sql, before16) != nil {
		if older, err := parse(sql, before16); err == nil {
			return older, nil
		}
	}
	return tree, err
}

// in returns the tree as a server of some version reads its text.
func (t *Tree) in(version int) *Tree {
	if t.dialect == 0 || t.dialect == dialectOf(version) {
		return t
	}
	tree, err := parse(t.Text, dialectOf(version))
	fault.Check(err)
	return tree
}

func parse(sql string, d dialect) (*Tree, error) {
	tree, translated := &Tree{Text: sql}, translate(sql, d)
	if translated != nil {
		sql, tree.dialect, tree.forms = translated.out.String(), d, translated.forms
	}
	result, err := pg.Parse(sql)
	if err != nil {
		return nil, fault.New(fault.Unsupported, "The statement cannot be traced, because it has syntax that rowtrace does not know: %v.", err)
	}
	if len(result.Stmts) != 1 {
		return nil, fault.New(fault.Unsupported, "Only a single statement can be traced.")
	}
	tree.query = result.Stmts[0].Stmt.GetSelectStmt()
	tree.survey(result.Stmts[0].Stmt.ProtoReflect(), nil)
	for i := 0; translated != nil && i < len(tree.Relations); i++ {
		tree.Relations[i].Start = translated.starts[tree.Relations[i].Start]
	}
	slices.SortFunc(tree.Relations, func(a, b Reference) int { return a.Start - b.Start })
	slices.Sort(tree.functions)
	tree.functions = slices.Compact(tree.functions)
	return tree, nil
}

// IsQuery reports whether the statement only reads rows.
func (t *Tree) IsQuery() bool { return t.query != nil && !t.Writes }

// survey collects the names in a tree. Only a relation in a Node is read; the targets of writes and DDL are not in one.
func (t *Tree) survey(message protoreflect.Message, ctes []string) {
	switch node := message.Interface().(type) {
	case *pg.Node:
		if name := node.GetRangeVar(); name != nil && (name.Schemaname != "" || !slices.Contains(ctes, name.Relname)) {
			t.Relations = append(t.Relations, Reference{catalog.Name{Schema: name.Schemaname, Name: name.Relname}, int(name.Location), name.Alias != nil})
		}
		// Range would try each of the node's 250 alternatives.
		if field := message.WhichOneof(message.Descriptor().Oneofs().Get(0)); field != nil {
			t.survey(message.Get(field).Message(), ctes)
		}
		return
	case *pg.ColumnRef, *pg.A_Const, *pg.TypeName, *pg.String, *pg.RangeVar, *pg.WithClause,
		*pg.LockingClause, *pg.TruncateStmt, *pg.LockStmt, *pg.GrantStmt, *pg.CreateStmt:
		return
	case *pg.FuncCall:
		if name := last(node.Funcname); t.forms[name] == nil {
			t.functions = append(t.functions, name)
		}
	case *pg.A_Indirection:
		t.functions = append(t.functions, slices.DeleteFunc(words(node.Indirection), func(name string) bool { return name == "" })...)
	case *pg.InsertStmt, *pg.UpdateStmt, *pg.DeleteStmt, *pg.MergeStmt, *pg.IntoClause:
		t.Writes = true
	}
	if statement, ok := message.Interface().(interface{ GetWithClause() *pg.WithClause }); ok {
		ctes = t.surveyWith(statement.GetWithClause(), ctes)
	}
	eachChild(message, func(child protoreflect.Message) { t.survey(child, ctes) })
}

func (t *Tree) surveyWith(with *pg.WithClause, outer []string) []string {
	all := slices.Clone(outer)
	for _, cte := range with.GetCtes() {
		all = append(all, cte.GetCommonTableExpr().Ctename)
	}
	for i, cte := range with.GetCtes() {
		visible := all[:len(outer)+i]
		if with.Recursive {
			visible = all
		}
		t.survey(cte.ProtoReflect(), visible)
	}
	return all
}

func eachChild(message protoreflect.Message, visit func(protoreflect.Message)) {
	message.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		switch {
		case field.Message() == nil:
		case field.IsList():
			for i := range value.List().Len() {
				visit(value.List().Get(i).Message())
			}
		default:
			visit(value.Message())
		}
		return true
	})
}

func words(nodes []*pg.Node) []string {
	var names []string
	for _, node := range nodes {
		names = append(names, node.GetString_().GetSval())
	}
	return names
}

func last(nodes []*pg.Node) string { return nodes[len(nodes)-1].GetString_().GetSval() }
