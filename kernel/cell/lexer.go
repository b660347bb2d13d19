package cell

import (
	"iter"
	"strings"
)

// TokenKind is the lexical class of a piece of SQL.
type TokenKind int

// The kinds of token.
const (
	Space TokenKind = iota
	Comment
	Word       // a keyword, or a name without quotes
	QuotedName // "a name"
	String     // in single or dollar quotes
	Number
	Symbol // any other single character
)

// Token is a piece of SQL text.
type Token struct {
	Kind  TokenKind
	Text  string
	Start int // in bytes
	// Unclosed is true if the text ended inside a string, quoted name or block comment.
	Unclosed bool
}

// Is reports whether the token is the given keyword, in any case.
func (t Token) Is(keyword string) bool { return t.Kind == Word && strings.EqualFold(t.Text, keyword) }

// Blank reports whether the token means nothing to the server.
func (t Token) Blank() bool { return t.Kind == Space || t.Kind == Comment && !t.Unclosed }

// Tokens cuts any text into tokens that add up to it, by PostgreSQL's lexical rules.
func Tokens(text string) iter.Seq[Token] { return Scan(text, false) }

// Scan is Tokens for a given server. Escapes is true while standard_conforming_strings is off.
func Scan(text string, escapes bool) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for l := (lexer{text: text, escapes: escapes}); l.more(); {
			if !yield(l.next()) {
				return
			}
		}
	}
}

type lexer struct {
	text     string
	position int
	// escapes is true if a backslash escapes in plain strings too (standard_conforming_strings=off).
	escapes bool
}

func (l *lexer) more() bool { return l.position < len(l.text) }

func (l *lexer) next() Token {
	rest := l.text[l.position:]
	kind, length := l.measure(rest)
	token := Token{Kind: kind, Text: rest, Start: l.position, Unclosed: length == unclosed}
	if !token.Unclosed {
		token.Text = rest[:length]
	}
	l.position += len(token.Text)
	return token
}

const unclosed = -1

func (l *lexer) measure(text string) (TokenKind, int) {
	switch first := text[0]; {
	case isSpace(first):
		return Space, span(text, isSpace)
	case strings.HasPrefix(text, "--"):
		return Comment, span(text, func(b byte) bool { return b != '\n' && b != '\r' })
	case strings.HasPrefix(text, "/*"):
		return Comment, blockComment(text)
	case first == '\'':
		return String, stringConstant(text, 0, l.escapes)
	case strings.HasPrefix(text, "e'"), strings.HasPrefix(text, "E'"):
		return String, stringConstant(text, 1, true)
	case first == '"':
		return QuotedName, quoted(text, 0, false)
	case first == '$':
		return dollar(text)
	case isDigit(first):
		return Number, span(text, func(b byte) bool { return isDigit(b) || b == '.' })
	case isLetter(first):
		return Word, span(text, func(b byte) bool { return isLetter(b) || isDigit(b) || b == '$' })
	}
	return Symbol, 1
}

func isSpace(b byte) bool  { return b == ' ' || b >= '\t' && b <= '\r' }
func isDigit(b byte) bool  { return b >= '0' && b <= '9' }
func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' || b == '_' || b >= 0x80 }

func span(text string, belongs func(byte) bool) int {
	length := 0
	for length < len(text) && belongs(text[length]) {
		length++
	}
	return length
}

func blockComment(text string) int {
	for i, depth := 0, 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "/*":
			depth, i = depth+1, i+1
		case "*/":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return unclosed
}

// stringConstant joins strings that only a line break parts, since the later ones inherit the first one's E.
func stringConstant(text string, open int, escapes bool) int {
	for {
		end := quoted(text, open, escapes)
		if end == unclosed {
			return unclosed
		}
		open = end + span(text[end:], isSpace)
		if !strings.HasPrefix(text[open:], "'") || !strings.ContainsAny(text[end:open], "\r\n") {
			return end
		}
	}
}

// quoted returns the end of the quotation that begins at open.
func quoted(text string, open int, escapes bool) int {
	quote := text[open]
	for i := open + 1; i < len(text); i++ {
		switch {
		case escapes && text[i] == '\\', text[i] == quote && i+1 < len(text) && text[i+1] == quote:
			i++
		case text[i] == quote:
			return i + 1
		}
	}
	return unclosed
}

func dollar(text string) (TokenKind, int) {
	end := 1 + span(text[1:], func(b byte) bool { return isLetter(b) || isDigit(b) })
	if end == len(text) || text[end] != '$' || isDigit(text[1]) {
		return Symbol, 1
	}
	tag := text[:end+1]
	body := strings.Index(text[len(tag):], tag)
	if body < 0 {
		return String, unclosed
	}
	return String, body + 2*len(tag)
}
