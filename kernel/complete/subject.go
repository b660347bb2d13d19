package complete

import (
	"context"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/provenance"
)

// Subject is what a name refers to: a frame, or something that the listings describe. Both are nil if it is unknown.
type Subject struct {
	Frame    *provenance.Frame
	Listings []catalog.Listing
}

// Describe finds what the name at or before the cursor refers to. An alias or a column leads to its table.
func (n Names) Describe(ctx context.Context, statement string, cursor int) Subject {
	var word cell.Token
	for token := range cell.Tokens(statement) {
		if token.Start > cursor {
			break
		}
		if token.Kind == cell.Word || token.Kind == cell.QuotedName {
			word = token
		}
	}
	if word.Text == "" {
		return Subject{}
	}
	r := &request{Names: n, ctx: ctx}
	s := scopeAtCursor(parse(statement[:word.Start], &node{Token: word}, statement[word.Start+len(word.Text):]))
	i, name := cursorIndex(s.nodes), cell.Fold(word.Text)
	names, _ := qualifier(s.nodes, i)
	if at(s.nodes, i+1).Text == "." && startsSource(s.nodes, i) { // on the schema of a table
		names, name = append(names, name), at(s.nodes, i+2).name()
	}
	full := relationName(append(names, name))
	if at(s.nodes, i+1).isGroup() {
		if listings, _ := n.Catalog.DescribeFunction(ctx, full); listings != nil {
			return Subject{Listings: listings}
		}
	}
	named, found := findSource(s.sources, name)
	if !found || len(names) > 0 {
		named = source{alias: name, relation: full, ctes: s.ctes}
	}
	if subject := r.describeSource(named); subject.Frame != nil || subject.Listings != nil {
		return subject
	}
	for _, owner := range s.sources {
		if (len(names) == 0 || owner.alias == names[len(names)-1]) &&
			slices.ContainsFunc(r.columnsOf(owner), func(column catalog.Entry) bool { return column.Name == name }) {
			return r.describeSource(owner)
		}
	}
	listings, _ := n.Catalog.DescribeFunction(ctx, full)
	return Subject{Listings: listings}
}

func (r *request) describeSource(s source) Subject {
	if _, isCTE := findSource(s.ctes, s.relation.Object); isCTE && s.relation.Schema == "" || s.query != nil {
		listing := catalog.Listing{Title: "Subquery " + s.alias, Columns: []string{"Column"}}
		for _, column := range r.columnsOf(s) {
			listing.Rows = append(listing.Rows, []string{column.Name})
		}
		return Subject{Listings: []catalog.Listing{listing}}
	}
	if listings, _ := r.Catalog.Describe(r.ctx, s.relation); listings != nil || s.relation.Schema != "" {
		return Subject{Listings: listings}
	}
	return Subject{Frame: r.Frames.Lookup(s.relation.Object)}
}
