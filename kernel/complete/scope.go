package complete

import (
	"slices"

	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/cell"
)

// source is something that a query reads from, or a CTE.
type source struct {
	alias    string
	relation catalog.Name // unless it is a subquery or a function
	query    []*node
	renamed  []string // the column list after the alias
	ctes     []source // those that it can name
}

// scope is what can be named at the cursor.
type scope struct {
	nodes   []*node // the innermost bracket's
	query   []*node // the innermost query
	ctes    []source
	sources []source // the innermost first
}

func scopeAtCursor(nodes []*node) (s scope) {
	for outermost := true; ; outermost = false {
		if outermost || isQuery(nodes) {
			s.ctes = withCTEs(nodes, s.ctes)
			for _, branch := range split(nodes, isSetOperator) {
				if cursorIndex(branch) >= 0 {
					s.query, s.sources = branch, append(sourcesOf(branch, s.ctes), s.sources...)
				}
			}
		}
		i := cursorIndex(nodes)
		if !nodes[i].isGroup() {
			s.nodes = nodes
			return s
		}
		if isQuery(nodes[i].inside) && at(nodes, i-1).isAny("as", "materialized", "from", "join") {
			s.sources = s.sources[len(sourcesOf(s.query, nil)):] // a CTE or a subquery in FROM cannot see its siblings
		}
		nodes = nodes[i].inside
	}
}

// withCTEs puts a query's own CTEs ahead of the outer ones.
func withCTEs(nodes []*node, ctes []source) []source {
	for i, n := range nodes {
		if !n.isAny("as") {
			continue
		}
		body, name := i+1, i-1
		for at(nodes, body).isAny("not", "materialized") {
			body++
		}
		var renamed []string
		if at(nodes, name).isGroup() {
			renamed, name = firstNames(nodes[name].inside), name-1
		}
		if before := at(nodes, name-1); at(nodes, body).isGroup() && isQuery(nodes[body].inside) &&
			(before.isAny("with", "recursive") || isComma(before)) {
			ctes = append([]source{{alias: nodes[name].name(), query: nodes[body].inside, renamed: renamed, ctes: ctes}}, ctes...)
		}
	}
	return ctes
}

func firstNames(list []*node) (names []string) {
	for _, item := range split(list, isComma) {
		if len(item) > 0 {
			names = append(names, item[0].name())
		}
	}
	return names
}

// startsSource reports whether a table's name is expected at nodes[i].
func startsSource(nodes []*node, i int) bool {
	for at(nodes, i-1).isAny("only", "lateral") {
		i--
	}
	previous := at(nodes, i-1)
	switch {
	case isComma(previous), previous.isAny("using") && !at(nodes, i).isGroup():
		clause := clauseAt(nodes, i)
		return clause == "from" || clause == "truncate" || clause == "table" || clause == "into" && !isComma(previous)
	case previous.isAny("on"):
		return slices.ContainsFunc(nodes[:i], func(n *node) bool { return n.isAny("index", "grant", "revoke", "policy", "trigger") })
	case previous.isAny("exists"):
		return at(nodes, i-2).isAny("if")
	case previous.isAny("from", "update", "into", "table", "truncate", "copy"):
		return startsClause(nodes, i-1)
	}
	return previous.isAny("join", "view", "references") || i == 1 && previous.isAny("analyze", "vacuum", "lock") && !nodes[0].cursor
}

func sourcesOf(nodes []*node, ctes []source) (sources []source) {
	for i, n := range nodes {
		if !n.isName() && !n.isGroup() || !startsSource(nodes, i) {
			continue
		}
		found, next := source{ctes: ctes}, i+1
		switch {
		case n.isGroup() && isQuery(n.inside):
			found.query = n.inside
		case n.isGroup(): // joins in brackets
			from := &node{Token: cell.Token{Kind: cell.Word, Text: "from"}}
			sources = append(sources, sourcesOf(append([]*node{from}, n.inside...), ctes)...)
			continue
		default:
			for at(nodes, next).Text == "." && next+1 < len(nodes) {
				next += 2
			}
			parts, _ := qualifier(nodes, next-1)
			found.relation = relationName(append(parts, nodes[next-1].name()))
			if found.alias = found.relation.Object; at(nodes, next).isGroup() && clauseAt(nodes, i) == "from" {
				found.relation, next = catalog.Name{}, next+1 // a function
			}
		}
		found.readAlias(nodes[next:])
		sources = append(sources, found)
	}
	return sources
}

func (s *source) readAlias(nodes []*node) {
	if at(nodes, 0).isAny("with") && at(nodes, 1).isAny("ordinality") {
		nodes = nodes[2:]
	}
	if at(nodes, 0).isAny("as") {
		nodes = nodes[1:]
	}
	if alias := at(nodes, 0); alias.isName() && !alias.cursor && !alias.isAny("set", "values", "add", "drop", "alter", "rename") {
		if s.alias = alias.name(); at(nodes, 1).isGroup() && !nodes[1].cursor {
			s.renamed = firstNames(nodes[1].inside)
		}
	}
}

func findSource(sources []source, alias string) (source, bool) {
	if i := slices.IndexFunc(sources, func(s source) bool { return s.alias == alias }); i >= 0 {
		return sources[i], true
	}
	return source{}, false
}

// selectList returns the items after SELECT or RETURNING.
func selectList(query []*node) [][]*node {
	start := slices.IndexFunc(query, func(n *node) bool { return n.isAny("returning") })
	if start < 0 {
		start = slices.IndexFunc(query, func(n *node) bool { return n.isAny("select") })
	}
	if start++; start == 0 {
		return nil
	}
	if at(query, start).isAny("distinct", "all") {
		if start++; at(query, start).isAny("on") {
			start = min(start+2, len(query))
		}
	}
	end := start
	for end < len(query) && !startsClause(query, end) {
		end++
	}
	return split(query[start:end], isComma)
}

// outputName is the name that the server gives to an item of a select list, or "" if it cannot be told.
func outputName(item []*node) string {
	last := len(item) - 1
	switch n, previous := at(item, last), at(item, last-1); {
	case n.cursor:
		return ""
	case previous.Text == ":" && last >= 2: // a cast
		return outputName(item[:last-2])
	case previous.isAny("as"), n.isName() && (previous.Kind != cell.Symbol || previous.isGroup() || previous.Text == "."):
		return n.name()
	case n.isGroup() && item[0].isName() && at(item, 1).isGroup() && (last == 1 || item[2].isAny("over", "filter", "within")):
		return item[0].name()
	}
	return ""
}
