package sqltext

import (
	"iter"
	"strings"
)

// Kind is a kind of token.
type Kind int

// The kinds of token.
const (
	Word Kind = iota
	QuotedName
	PlainString // in single quotes with no prefix
	OtherString
	Number
	Symbol // one character of punctuation or of an operator
)

// Token is a piece of SQL text, other than space and comments.
type Token struct {
	Kind  Kind
	Start int
	Text  string
}

// End is the offset just after the token.
func (t Token) End() int { return t.Start + len(t.Text) }

// Is reports whether the token is the given keyword or symbol.
func (t Token) Is(word string) bool { return strings.EqualFold(t.Text, word) }

// Name is the identifier that a Word or QuotedName stands for.
func (t Token) Name() string {
	if t.Kind == QuotedName {
		return strings.ReplaceAll(strings.TrimSuffix(t.Text[1:], `"`), `""`, `"`)
	}
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, t.Text)
}

// Scan yields the tokens of sql. With backslashes, as under standard_conforming_strings=off,
// a backslash escapes in plain strings too.
func Scan(sql string, backslashes bool) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for at := skipBlank(sql, 0); at < len(sql); {
			kind, end := scanToken(sql, at, backslashes)
			if !yield(Token{kind, at, sql[at:end]}) {
				return
			}
			at = skipBlank(sql, end)
		}
	}
}

func skipBlank(sql string, at int) int {
	for depth := 0; at < len(sql); at++ {
		switch rest := sql[at:]; {
		case strings.HasPrefix(rest, "/*"):
			depth++
			at++
		case depth > 0 && strings.HasPrefix(rest, "*/"):
			depth--
			at++
		case depth > 0 || strings.IndexByte(" \t\n\r\f\v", rest[0]) >= 0:
		case strings.HasPrefix(rest, "--"):
			at = endOfRun(sql, at, func(c byte) bool { return c != '\n' && c != '\r' })
		default:
			return at
		}
	}
	return len(sql)
}

func scanToken(sql string, at int, backslashes bool) (Kind, int) {
	c := sql[at]
	switch {
	case c == '\'':
		return PlainString, endOfQuote(sql, at, backslashes)
	case c == '"':
		return QuotedName, endOfQuote(sql, at, false)
	case (c == 'e' || c == 'E') && strings.HasPrefix(sql[at+1:], "'"):
		return OtherString, endOfQuote(sql, at+1, true)
	case isDigit(c):
		return Number, endOfRun(sql, at, func(c byte) bool { return isDigit(c) || c == '.' })
	case isLetter(c):
		return Word, endOfRun(sql, at, func(c byte) bool { return isLetter(c) || isDigit(c) || c == '$' })
	case c == '$':
		end := endOfRun(sql, at+1, func(c byte) bool { return isLetter(c) || isDigit(c) })
		if end < len(sql) && sql[end] == '$' && !isDigit(sql[at+1]) {
			tag := sql[at : end+1]
			if length := strings.Index(sql[end+1:], tag); length >= 0 {
				return OtherString, end + 1 + length + len(tag)
			}
			return OtherString, len(sql)
		}
	}
	return Symbol, at + 1
}

func endOfRun(sql string, at int, within func(byte) bool) int {
	for at < len(sql) && within(sql[at]) {
		at++
	}
	return at
}

func endOfQuote(sql string, at int, backslashes bool) int {
	quote := sql[at]
	for at++; at < len(sql); at++ {
		if sql[at] == '\\' && backslashes {
			at++
		} else if sql[at] == quote {
			next := at + 1
			// A string goes on, under the same escape rules, after a line break.
			if after := skipBlank(sql, next); quote == '\'' && strings.ContainsAny(sql[next:after], "\n\r") {
				next = after
			}
			if next >= len(sql) || sql[next] != quote {
				return at + 1
			}
			at = next
		}
	}
	return len(sql)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return c == '_' || c >= 0x80 || 'a' <= c|0x20 && c|0x20 <= 'z' }

// Standard rewrites SQL written under standard_conforming_strings=off so that it means the same under either setting.
func Standard(sql string) string {
	var out strings.Builder
	done := 0
	for token := range Scan(sql, true) {
		if token.Kind == PlainString && strings.Contains(token.Text, `\`) {
			out.WriteString(sql[done:token.Start] + " E")
			done = token.Start
		}
	}
	return out.String() + sql[done:]
}

// Path reads names joined by dots, under SQL's rules for case and quotes. It returns nil for any other text.
func Path(text string) []string {
	var names []string
	wantName := true
	for token := range Scan(text, false) {
		switch closed := token.Kind == QuotedName && len(token.Text) > 2 && strings.Count(token.Text, `"`)%2 == 0; {
		case wantName && (token.Kind == Word || closed):
			names = append(names, token.Name())
		case wantName || !token.Is("."):
			return nil
		}
		wantName = !wantName
	}
	if wantName {
		return nil
	}
	return names
}
