package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Tree is a bound query with its occurrences.
type Tree struct {
	Root *rule.Query
	// Occurrences is in text order.
	Occurrences []*Occurrence

	edges map[*rule.Query][]*edge
	free  map[*rule.Query][]*rule.Column
}

// Occurrence is one use of a table, view, CTE, subquery or frame.
type Occurrence struct {
	Source *rule.Source
	// Aliases is the path that leads to it. Number tells equal paths apart, and is 0 for a path that is unique.
	Aliases []string
	Number  int
	// Parent is the view that it is in, or nil.
	Parent *Occurrence
	// WhyEmpty completes "It has no rows because ...", where the query's shape offers a reason.
	WhyEmpty   string
	NaiveJoins int

	location []int
}

// Name is the occurrence's path, as a user would type it.
func (o *Occurrence) Name() string {
	names := make([]string, len(o.Aliases))
	for i, alias := range o.Aliases {
		names[i] = sqltext.Step(alias)
	}
	if o.Number == 0 {
		return strings.Join(names, ".")
	}
	return strings.Join(names, ".") + "#" + strconv.Itoa(o.Number)
}

// IsView reports whether the occurrence is traced through.
func (o *Occurrence) IsView() bool { return o.Source.Table == nil }

// Relation returns the schema and name of what the occurrence reads. A CTE, frame or subquery has no schema.
func (o *Occurrence) Relation() (schema, name string) {
	table, definition := o.Source.Table, o.Source.Definition
	switch {
	case table != nil:
		return table.Schema, table.Name
	case definition == nil:
		return "", o.Source.Alias
	case definition.View != nil:
		return definition.View.Schema, definition.View.Name
	}
	return "", definition.Name
}

// RelationName is Relation as a user would type it.
func (o *Occurrence) RelationName() string {
	schema, name := o.Relation()
	if schema == "" {
		return sqltext.Step(name)
	}
	return sqltext.Step(schema) + "." + sqltext.Step(name)
}

// Without returns the occurrences that drop does not hold for.
func Without(occurrences []*Occurrence, drop func(*Occurrence) bool) []*Occurrence {
	return slices.DeleteFunc(slices.Clone(occurrences), drop)
}

// NewTree lists a query's occurrences.
func NewTree(root *rule.Query) *Tree {
	t := &Tree{Root: root, edges: map[*rule.Query][]*edge{}, free: map[*rule.Query][]*rule.Column{}}
	t.list(root, Occurrence{})
	slices.SortStableFunc(t.Occurrences, func(a, b *Occurrence) int { return slices.Compare(a.location, b.location) })
	samePath := map[string][]*Occurrence{}
	for _, o := range t.Occurrences {
		samePath[o.Name()] = append(samePath[o.Name()], o)
	}
	for _, group := range samePath {
		for i, o := range group {
			if len(group) > 1 {
				o.Number = i + 1
			}
		}
	}
	return t
}

// Tables returns the occurrences that are not traced further.
func (t *Tree) Tables() []*Occurrence {
	return Without(t.Occurrences, (*Occurrence).IsView)
}

// list adds the occurrences in q. Around holds what they inherit.
func (t *Tree) list(q *rule.Query, around Occurrence) {
	if q.Kind == rule.Group && (len(q.GroupBy) == 0 || q.Sets != nil) {
		around.because("an aggregate over no rows still gives a row")
	}
	for i, branch := range q.Branches {
		inner := around
		if q.Operator == "EXCEPT" && i == 1 {
			inner.WhyEmpty = "it is on the right of EXCEPT, which only takes rows away"
		} else if q.Operator == "UNION" {
			inner.because("the selected rows came from another branch of the UNION")
		}
		t.list(branch, inner)
	}
	for _, source := range q.Sources() {
		if !source.Hidden {
			around.NaiveJoins++
		}
	}
	for _, e := range t.edgesOf(q) {
		inner := around
		switch {
		case e.never:
			inner.WhyEmpty = "it is under NOT EXISTS, NOT IN or ALL, which holds just when no row of it gets in the way"
		case e.guard != nil:
			inner.because("its subquery matched nothing, or stands in an arm that was not reached")
		case e.source == nil && !e.always:
			inner.because("its subquery matched nothing")
		case q.Presence(e.place) != nil:
			inner.because("the outer join found no match in it, and padded the row with NULLs")
		}
		if e.source != nil && e.source.Self {
			continue
		}
		if e.source != nil && !e.source.Hidden {
			inner.Source = e.source
			inner.Aliases = append(slices.Clip(around.Aliases), e.source.Alias)
			inner.location = append(slices.Clip(around.location), e.source.Location)
			listed := inner
			t.Occurrences, inner.Parent = append(t.Occurrences, &listed), &listed
		}
		if e.inner != nil {
			t.list(e.inner, inner)
		}
	}
}

// because adds a possible reason for having no rows. Any on the way down may be the one.
func (o *Occurrence) because(reason string) {
	switch {
	case o.WhyEmpty == "":
		o.WhyEmpty = reason
	case !strings.Contains(o.WhyEmpty, reason) && !strings.HasPrefix(o.WhyEmpty, "it is "):
		o.WhyEmpty += ", or because " + reason
	}
}

func (t *Tree) freeOf(q *rule.Query) []*rule.Column {
	free, known := t.free[q]
	if !known {
		free = q.Free()
		t.free[q] = free
	}
	return free
}
