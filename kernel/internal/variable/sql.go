package variable

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// Filled is SQL with its values written in.
type Filled struct {
	Text    string
	splices []splice
}

// splice counts in characters, as the server's error positions do.
type splice struct{ at, typed, written int }

// TypedPosition maps a position in Text, counted from 1, back to what was typed. One inside a value points at its name.
func (f Filled) TypedPosition(position int32) int32 {
	shift := 0
	for _, s := range f.splices {
		if at := int(position) - 1 - shift; at < s.at+s.written {
			return int32(min(at, s.at) + 1)
		}
		shift += s.written - s.typed
	}
	return position - int32(shift)
}

// maxFilledBytes stops variables that each name the next many times over.
const maxFilledBytes = 128 << 20

var (
	reference          = regexp.MustCompile(`^:(?:(` + namePattern + `)|'(` + namePattern + `)'|"(` + namePattern + `)"|\{\?(` + namePattern + `)\})`)
	leadingPlaceholder = regexp.MustCompile(`^` + placeholder.String())
)

// InSQL fills in a statement or a condition. Casts, slices, strings, comments and names that are not set stay as they are.
// Escapes is true while standard_conforming_strings is off.
func (s *Set) InSQL(sql string, escapes bool) (Filled, error) {
	if len(s.values) == 0 && s.Parameters == nil && !strings.Contains(sql, ":{?") {
		return Filled{Text: sql}, nil
	}
	if parameter, _ := s.parameter(sql); parameter.Type == Argument {
		sql = parameter.plain()
	}
	return (&filler{Set: s, escapes: escapes}).fill(sql)
}

// filler reads one text from left to right.
type filler struct {
	*Set
	escapes bool
	within  []string // the variables whose values are being read

	previous, earlier cell.Token // the last two that are not blank
	open              []bracket
}

type bracket int

const (
	round     bracket = iota
	array             // ARRAY[...], and those inside it
	subscript         // where a colon may make a slice
)

func (f *filler) fill(sql string) (Filled, error) {
	var filled Filled
	var out strings.Builder
	done, characters := 0, 0
	for token := range cell.Scan(sql, f.escapes) {
		if token.Start+len(token.Text) <= done || token.Blank() {
			continue
		}
		if token.Start >= done {
			length, written, err := f.replacement(token, sql)
			if err != nil {
				return Filled{}, err
			}
			if length > 0 {
				characters += utf8.RuneCountInString(sql[done:token.Start])
				typed := utf8.RuneCountInString(sql[token.Start : token.Start+length])
				filled.splices = append(filled.splices, splice{characters, typed, utf8.RuneCountInString(written)})
				out.WriteString(sql[done:token.Start] + written)
				done, characters, token = token.Start+length, characters+typed, cell.Token{Kind: cell.Number}
			}
		}
		if out.Len() > maxFilledBytes {
			return Filled{}, usage.Limitf("With its variables written out, the statement is longer than %d MB, the limit.", maxFilledBytes>>20)
		}
		f.pass(token)
	}
	filled.Text = out.String() + sql[done:]
	return filled, nil
}

func (f *filler) pass(token cell.Token) {
	switch token.Text {
	case "(":
		f.open = append(f.open, round)
	case "[":
		if f.previous.Is("array") || !f.followsOperand() {
			f.open = append(f.open, array)
		} else {
			f.open = append(f.open, subscript)
		}
	case ")", "]":
		f.open = f.open[:max(0, len(f.open)-1)]
	case ":":
		if f.endsCast(token) {
			token.Text = "::"
		}
	}
	f.earlier, f.previous = f.previous, token
}

func (f *filler) endsCast(colon cell.Token) bool {
	return f.previous.Text == ":" && f.previous.Start+1 == colon.Start
}

func (f *filler) followsOperand() bool {
	switch last := f.previous; last.Kind {
	case cell.Word:
		return last.Is("end") || last.Is("null") || !cell.IsReserved(last.Text) && !last.Is("between")
	case cell.Symbol:
		return last.Text == ")" || last.Text == "]"
	default:
		return last.Kind != cell.Space
	}
}

// colonIsSQL reports whether a colon belongs to a cast, a slice such as a[1:n], or a pair such as JSON_OBJECT('a':n).
func (f *filler) colonIsSQL(colon cell.Token) bool {
	inSubscript := len(f.open) > 0 && f.open[len(f.open)-1] == subscript
	afterKey := f.previous.Kind == cell.String && f.previous.Start+len(f.previous.Text) == colon.Start
	return f.endsCast(colon) || inSubscript && f.followsOperand() || afterKey
}

// replacement returns how many bytes from the token's start stand for a value, and what to write in their place.
func (f *filler) replacement(token cell.Token, sql string) (int, string, error) {
	rest := sql[token.Start:]
	switch {
	case token.Text == ":" && !f.colonIsSQL(token):
		if match := reference.FindStringSubmatch(rest); match != nil {
			if written, found, err := f.value(match, rest[len(match[0]):]); found {
				return len(match[0]), written, err
			}
		}
	case f.Parameters == nil:
	case token.Text == "{":
		if match := leadingPlaceholder.FindStringSubmatch(rest); match != nil {
			written, err := f.constant(match[1], rest[len(match[0]):])
			return len(match[0]), written, err
		}
	case token.Kind == cell.String && f.inText(token.Text) != token.Text:
		written, err := f.inString(token)
		return len(token.Text), written, err
	}
	return 0, "", nil
}

// value takes a match of reference.
func (f *filler) value(match []string, after string) (written string, found bool, err error) {
	name := strings.Join(match[1:], "")
	text, isVariable := f.values[name]
	parameter, isParameter := f.Parameters[name]
	if isParameter {
		text = parameter.plain()
	}
	switch {
	case match[4] != "":
		return strings.ToUpper(strconv.FormatBool(isVariable || isParameter)), true, nil
	case !isVariable && !isParameter:
		return "", false, nil
	case match[3] != "":
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`, true, nil
	case isParameter:
		written, err = f.constant(name, after)
		return written, true, err
	case match[2] != "":
		return " " + sqlname.Literal(text), true, nil
	case slices.Contains(f.within, name):
		return "", true, usage.Errorf("The variable %s names itself.", name)
	}
	inner := &filler{Set: &Set{values: f.values}, escapes: f.escapes, within: append(slices.Clone(f.within), name)}
	filled, err := inner.fill(text)
	if strings.HasPrefix(filled.Text, "-") && f.previous.Text == "-" { // two would begin a comment
		filled.Text = " " + filled.Text
	}
	return filled.Text, true, err
}

func (f *filler) constant(name, after string) (written string, err error) {
	parameter, found := f.Parameters[name]
	switch {
	case !found:
		return "", undefined(name)
	case parameter.Type == "list" && f.previous.Is("in"):
		written, err = parameter.list(name)
		written = "(" + written + ")"
	case parameter.Type == "list" && f.earlier.Is("in") && f.previous.Text == "(" && strings.HasPrefix(strings.TrimSpace(after), ")"):
		written, err = parameter.list(name)
	default:
		written, err = parameter.constant(name)
	}
	return " " + written + " ", err // or a neighbouring E or quote would change how it is read
}

// inString makes '%{{name}}%' one new string, so that the value cannot end it.
func (f *filler) inString(token cell.Token) (string, error) {
	if token.Text[0] == '$' || token.Unclosed { // a function's body is code, and is left alone
		return token.Text, nil
	}
	content := token.Text[1 : len(token.Text)-1]
	if token.Text[0] != '\'' || strings.Contains(strings.ReplaceAll(content, "''", ""), "'") || f.escapes && strings.Contains(content, `\`) {
		return "", usage.Errorf("{{name}} cannot stand in a string with escapes or in several parts. Join the value to it with ||.")
	}
	written, err := Parameter{Text: new(f.inText(strings.ReplaceAll(content, "''", "'")))}.constant("a parameter")
	return " " + written, err
}
