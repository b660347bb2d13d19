package sqltext

import (
	"slices"
	"strings"
)

// These words each add a level to an expression's tree, or to the tree of joins and set operations.
var (
	operatorWords = strings.Fields("not is isnull notnull collate at like ilike in between similar operator escape overlaps")
	chainWords    = strings.Fields("union intersect except join")
	// These end an expression, or join expressions in a flat list.
	separatorWords = strings.Fields("and or when then else where having")
)

// bracket measures the text between one pair of brackets.
type bracket struct {
	chain     int // joins and set operations so far
	operators int // in the current expression
	inner     int // the deepest bracket in the current expression
	deepest   int // of the finished expressions
	between   int // BETWEENs that wait for their AND
	isCase    bool
}

func (b *bracket) endExpression() {
	b.deepest, b.operators, b.inner = max(b.deepest, b.operators+b.inner), 0, 0
}

// Depth is an upper bound on how deep a statement's parse tree is, found without recursion.
func Depth(sql string) int {
	const perBracket = 3 // a subquery takes several nodes
	stack := []bracket{{}}
	pop := func() int {
		top := &stack[len(stack)-1]
		top.endExpression()
		depth := top.deepest + top.chain + perBracket
		if stack = stack[:len(stack)-1]; len(stack) > 0 {
			stack[len(stack)-1].inner = max(stack[len(stack)-1].inner, depth)
		}
		return depth
	}
	var previous Token
	for token := range Scan(sql, false) {
		top, word := &stack[len(stack)-1], ""
		// After a dot or AS, a keyword is a name.
		if token.Kind == Symbol || token.Kind == Word && !previous.Is(".") && !previous.Is("as") {
			word = token.Name()
		}
		switch {
		case word == "(" || word == "[" || word == "case":
			stack = append(stack, bracket{isCase: word == "case"})
		case word == "end" && top.isCase:
			pop()
		case word == ")" || word == "]":
			for len(stack) > 1 && stack[len(stack)-1].isCase {
				pop()
			}
			if len(stack) > 1 {
				pop()
			}
		case word == "and" && top.between > 0:
			top.between--
		case word == "," || slices.Contains(separatorWords, word):
			top.endExpression()
		case slices.Contains(chainWords, word):
			// No CASE holds one of these, so any that is open was only a column's label.
			for stack[len(stack)-1].isCase {
				pop()
			}
			stack[len(stack)-1].chain++
			stack[len(stack)-1].endExpression()
		case word == "between":
			top.between++
			top.operators++
		case slices.Contains(operatorWords, word) || word == "+" || word == "-":
			top.operators++
		case token.Kind == Symbol && word != "." && !continuesOperator(previous, token):
			top.operators++
		}
		previous = token
	}
	depth := 0
	for len(stack) > 0 {
		depth = pop()
	}
	return depth
}

func continuesOperator(previous, token Token) bool {
	return previous.Kind == Symbol && previous.End() == token.Start && !previous.Is(")") && !previous.Is("]")
}
