package complete

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/cell"
)

// node is a token, or a pair of brackets with what they hold. That is all the structure
// that unfinished SQL can be relied on to have.
type node struct {
	cell.Token
	inside []*node
	// cursor marks the word being typed, and each bracket around it.
	cursor bool
}

// maxDepth bounds the recursion over brackets and over CTEs that name each other.
const maxDepth = 50

func (n *node) isGroup() bool { return n.Text == "(" }

func (n *node) isName() bool {
	return n.Kind == cell.QuotedName || n.Kind == cell.Word && (n.cursor || !cell.IsReserved(n.Text))
}

func (n *node) name() string { return cell.Fold(n.Text) }

func (n *node) isAny(keywords ...string) bool {
	return !n.cursor && slices.ContainsFunc(keywords, n.Is)
}

var nothing = &node{Token: cell.Token{Kind: cell.Space}}

// at makes it safe to look past either end.
func at(nodes []*node, i int) *node {
	if i < 0 || i >= len(nodes) {
		return nothing
	}
	return nodes[i]
}

// parse nests the statement that has word between the texts before and after. Brackets may be left open.
func parse(before string, word *node, after string) []*node {
	stack := []*node{{}}
	add := func(text string) {
		for token := range cell.Tokens(text) {
			for token.Is("from") && len(stack) > 1 && !takesFrom(stack[len(stack)-2].inside) { // as in SELECT sum( FROM t
				stack = stack[:len(stack)-1]
			}
			top := stack[len(stack)-1]
			switch {
			case token.Blank():
			case token.Text == ";" && stack[0].cursor:
				return
			case (token.Text == ")" || token.Text == "]") && len(stack) > 1:
				stack = stack[:len(stack)-1]
			case (token.Text == "(" || token.Text == "[") && len(stack) < maxDepth:
				token.Text = "("
				stack = append(stack, &node{Token: token})
				top.inside = append(top.inside, stack[len(stack)-1])
			default:
				top.inside = append(top.inside, &node{Token: token})
			}
		}
	}
	add(before)
	top := stack[len(stack)-1]
	top.inside, word.cursor = append(top.inside, word), true
	for _, open := range stack {
		open.cursor = true
	}
	add(after)
	return stack[0].inside
}

// takesFrom reports whether FROM can come next in the bracket with which nodes end.
func takesFrom(nodes []*node) bool {
	inside := nodes[len(nodes)-1].inside
	return isQuery(inside) || at(inside, 0).isAny("delete", "update") || at(inside, len(inside)-1).isAny("distinct") ||
		at(nodes, len(nodes)-2).isAny("extract", "substring", "trim", "overlay")
}

func cursorIndex(nodes []*node) int {
	return slices.IndexFunc(nodes, func(n *node) bool { return n.cursor })
}

// split cuts nodes at each separator.
func split(nodes []*node, separator func(*node) bool) (parts [][]*node) {
	for {
		end := slices.IndexFunc(nodes, separator)
		if end < 0 {
			return append(parts, nodes)
		}
		parts, nodes = append(parts, nodes[:end]), nodes[end+1:]
	}
}

func isComma(n *node) bool       { return n.Text == "," }
func isSetOperator(n *node) bool { return n.isAny("union", "intersect", "except") }

func isQuery(nodes []*node) bool {
	return slices.ContainsFunc(nodes, func(n *node) bool { return n.isAny("select", "values", "with", "table", "returning") })
}

// clauseAt returns the keyword that begins the clause in which nodes[i] stands, or "".
func clauseAt(nodes []*node, i int) string {
	for i--; i >= 0; i-- {
		if startsClause(nodes, i) {
			return strings.ToLower(nodes[i].Text)
		}
	}
	return ""
}

func startsClause(nodes []*node, i int) bool {
	switch n, previous := nodes[i], at(nodes, i-1); {
	case previous.Text == ".":
		return false
	case n.isAny("from"):
		return !previous.isAny("distinct") || !at(nodes, i-2).isAny("is", "not")
	case n.isAny("group"):
		return !previous.isAny("within")
	case n.isAny("update"):
		return !previous.isAny("for", "do", "key", "then", "on")
	default:
		return n.isAny("select", "where", "having", "window", "order", "limit", "offset", "fetch", "returning", "set",
			"values", "into", "table", "truncate", "copy")
	}
}

// qualifier returns the dotted names that stand before nodes[i], and the index of the first.
func qualifier(nodes []*node, i int) (names []string, start int) {
	for at(nodes, i-1).Text == "." && (at(nodes, i-2).Kind == cell.Word || at(nodes, i-2).Kind == cell.QuotedName) {
		i -= 2
		names = slices.Insert(names, 0, nodes[i].name())
	}
	return names, i
}

func relationName(parts []string) (name catalog.Name) {
	if name.Object = parts[len(parts)-1]; len(parts) > 1 {
		name.Schema = parts[len(parts)-2]
	}
	return name
}
