package inquiry

import (
	"regexp"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Where binds the text of where= to the columns of a source, which also goes by the other names.
func (in *Inquiry) Where(text string, source *rule.Source, otherNames ...string) *rule.Expr {
	fragment := bind.ParseCondition(in.standardText(text))
	if fragment == nil {
		fault.Throw(fault.New(fault.Usage, "where= takes one SQL condition and nothing more, as in where=\"id = 7\"."))
	}
	return in.bindFragment("where=", fragment, source, otherNames, func(exprs []*rule.Expr) *rule.Query {
		return &rule.Query{Body: rule.Body{Where: exprs}}
	})[0]
}

// Assignments binds the text of set= likewise. It returns the new value of each column, in the column's type, or nil.
func (in *Inquiry) Assignments(text string, source *rule.Source, otherNames ...string) []*rule.Expr {
	fragment := bind.ParseAssignments(in.standardText(text))
	if fragment == nil {
		fault.Throw(fault.New(fault.Usage, "set= takes COLUMN = EXPRESSION, or several with commas, and nothing more, as in set=\"price = price / 10\"."))
	}
	values := make([]*rule.Expr, len(source.Columns))
	in.bindFragment("set=", fragment, source, otherNames, func(exprs []*rule.Expr) *rule.Query {
		probe := &rule.Query{}
		for i, name := range fragment.Columns {
			c := readableColumn(source, name)
			if values[c.Index] != nil {
				fault.Refuse("It names %s twice.", name)
			}
			values[c.Index] = rule.CastTo(exprs[i], c.Type().Shown)
			probe.Add(name, values[c.Index])
		}
		return probe
	})
	return values
}

func readableColumn(source *rule.Source, name string) *rule.Column {
	for _, c := range source.Readable() {
		if c.Name == name {
			return c
		}
	}
	fault.Refuse("There is no column %s.", name)
	return nil
}

func (in *Inquiry) standardText(text string) string {
	if in.Session.Conn.ParameterStatus("standard_conforming_strings") == "off" {
		return sqltext.Standard(text)
	}
	return text
}

// unknownName finds the name in the binder's refusal, which is worded for a query that once ran.
var unknownName = regexp.MustCompile(`^The query (?:names|reads) (.*), which `)

// bindFragment has the server check the query that probe makes of the expressions, so that the user's mistakes are not taken for ours.
func (in *Inquiry) bindFragment(option string, fragment *bind.Fragment, source *rule.Source, otherNames []string,
	probe func([]*rule.Expr) *rule.Query) (exprs []*rule.Expr) {
	state := &in.Origin.State
	text := &bind.Text{Tree: fragment.Tree, Path: state.Path, Schemas: in.schemasOf(fragment.Tree)}
	err := fault.Try(func() {
		exprs = fragment.Bind(text, bind.Moment{Now: state.Now, User: state.User, SessionUser: state.SessionUser, Settings: state.Settings}, in.Session.Catalog, source, otherNames...)
		for _, e := range exprs {
			if volatile := e.OwnVolatility(); volatile != "" {
				name, _, _ := strings.Cut(volatile, ", which")
				fault.Refuse("It uses %s, which may write, or give another value each time.", name)
			}
		}
		in.Session.Catalog.Describe(printer.Shape(probe(exprs)))
	})
	if err == nil {
		return exprs
	}
	problem, code := strings.TrimSuffix(server.Message(err), "."), server.Code(err)
	if name := unknownName.FindStringSubmatch(problem); name != nil {
		problem = "There is no " + name[1]
	} else if mistake := fault.Is(err, fault.Unsupported) || strings.HasPrefix(code, "22") || strings.HasPrefix(code, "42") && code != "42501"; !mistake {
		fault.Throw(err)
	}
	var names []string
	for _, c := range source.Readable() {
		names = append(names, c.Name)
	}
	fault.Throw(fault.New(fault.Usage, "%s cannot be used on %s (%s). %s.", option, source.Alias, sqltext.Names(names, ", "),
		strings.ToUpper(problem[:1])+problem[1:]))
	return nil
}

// schemasOf finds the relations that a fragment's subqueries name, under the frame's search path.
func (in *Inquiry) schemasOf(tree *bind.Tree) map[string]string {
	if len(tree.Relations) == 0 {
		return nil
	}
	var names []string
	for _, reference := range tree.Relations {
		names = append(names, sqltext.Name(reference.Name.Name))
	}
	var state server.State
	fault.Check(in.Work.Run(server.ReadState(&state, nil, names...)))
	schemas := map[string]string{}
	for i, reference := range tree.Relations {
		schemas[reference.Name.Name] = state.Relations[i].Schema
	}
	return schemas
}
