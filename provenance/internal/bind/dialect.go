package bind

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// dialect is a server's major version, as far as it changes how a query reads. The parser knows that of 16.
type dialect int

const (
	before16 dialect = 15
	since17  dialect = 17
)

func dialectOf(version int) dialect { return min(max(dialect(version/10000), before16), since17) }

// Words that are plain names before 16, and forms that came with 17.
var (
	keywordsOf16 = strings.Fields("system_user json_array json_arrayagg json_object json_objectagg")
	formsOf17    = strings.Fields("json json_exists json_query json_scalar json_serialize json_table json_value")
)

// form is a call with keywords that the parser does not know. Its arguments stand between its parts.
type form struct{ parts []string }

// formMark and a number, after a form's name, make the name of the function that stands for it.
const formMark = " (form) "

// translation rewrites a statement of another dialect in the parser's own. It only changes the spelling of single
// words, and turns a new form into a plain call with the same arguments, so that all else is parsed as usual.
type translation struct {
	sql     string
	dialect dialect
	tokens  []sqltext.Token
	out     strings.Builder
	forms   map[string]*form
	// starts maps the offset of each copied token to its offset in sql.
	starts map[int]int
	// varies is true if the statement reads otherwise in some other dialect.
	varies bool
}

// translate returns nil for a statement that is the same in every dialect.
func translate(sql string, d dialect) *translation {
	lower := strings.ToLower(sql)
	if !strings.Contains(lower, "json") && !strings.Contains(lower, "system_user") && !strings.Contains(lower, "local") {
		return nil
	}
	t := &translation{sql: sql, dialect: d, tokens: slices.Collect(sqltext.Scan(sql, false)), forms: map[string]*form{}, starts: map[int]int{}}
	if t.copy(0, len(t.tokens)); !t.varies {
		return nil
	}
	return t
}

func (t *translation) is(i int, words ...string) bool {
	return 0 <= i && i < len(t.tokens) && slices.ContainsFunc(words, t.tokens[i].Is)
}

// gap is the space and the comments after a token.
func (t *translation) gap(i int) string {
	if i+1 == len(t.tokens) {
		return ""
	}
	return t.sql[t.tokens[i].End():t.tokens[i+1].Start]
}

func (t *translation) copy(from, to int) {
	for i := from; i < to; i++ {
		text, word := t.tokens[i].Text, ""
		if t.tokens[i].Kind == sqltext.Word && !t.is(i-1, ".") {
			word = t.tokens[i].Name()
		}
		t.starts[t.out.Len()] = t.tokens[i].Start
		switch {
		case slices.Contains(keywordsOf16, word):
			if t.varies = true; t.dialect == before16 {
				text = `"` + word + `"`
			}
		case word == "local" && t.is(i-1, "at") && !t.is(i-2, ".", "as", ",", "select", "from", "join"):
			if t.varies = true; t.dialect == since17 {
				text = "TIME ZONE pg_catalog.current_setting('TimeZone')"
			}
		case slices.Contains(formsOf17, word) && t.is(i+1, "(") && !t.is(i-1, "as"):
			end := t.closing(i + 1)
			// With no keyword inside, json(x) is a cast, or else the name of a table before those of its columns.
			plain := word == "json" && !t.is(end-1, "json", "unique", "keys", "utf8")
			if t.varies = true; t.dialect == since17 && end < to && !plain {
				t.form(word, i, end)
				i, text = end, ")"
			}
		}
		t.out.WriteString(text + t.gap(i))
	}
}

// closing finds the bracket that closes the one at open, or else the end.
func (t *translation) closing(open int) int {
	depth := 0
	for i := open; i < len(t.tokens); i++ {
		if t.is(i, "(", "[") {
			depth++
		} else if t.is(i, ")", "]") {
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return len(t.tokens)
}

// form writes the call that stands for the form between two tokens, but for its closing bracket.
func (t *translation) form(name string, start, end int) {
	f, key := &form{[]string{strings.ToUpper(name) + "("}}, name+formMark+strconv.Itoa(len(t.forms))
	t.forms[key] = f
	t.out.WriteString(`"` + key + `"(`)
	depth := 0
	for i := start + 2; i < end; i++ {
		isDefault := t.is(i-1, "default") && !t.is(i-2, "as")
		if isDefault || i == start+2 || depth == 0 && t.is(i-1, ",", "passing") && !t.is(i-2, "as") {
			if len(f.parts) > 1 {
				t.out.WriteString(", ")
			}
			after := t.endOfArgument(i, end, isDefault)
			t.copy(i, after)
			if f.parts, i = append(f.parts, ""), after; i == end {
				break
			}
			if !t.is(i, ",") {
				f.parts[len(f.parts)-1] = " "
			}
		}
		text := t.tokens[i].Text
		switch {
		case t.tokens[i].Kind == sqltext.Word && !t.is(i+1, "&"):
			text = t.tokens[i].Name()
		case text == "(":
			depth++
		case text == ")":
			depth--
		}
		if t.gap(i) != "" && i+1 < end || text == "," {
			text += " "
		}
		f.parts[len(f.parts)-1] += text
	}
	f.parts[len(f.parts)-1] += ")"
}

// endOfArgument finds the comma or keyword after an expression. That of a DEFAULT is always ON.
func (t *translation) endOfArgument(start, end int, isDefault bool) int {
	for i := start; i < end; i++ {
		switch {
		case t.is(i, "(", "["):
			i = t.closing(i)
		case i == start || t.is(i-1, "."):
		case t.is(i, "on"), !isDefault && t.startsClause(i):
			return i
		}
	}
	return end
}

func (t *translation) startsClause(i int) bool {
	return t.is(i, ",", "returning", "as", "default") ||
		t.is(i, "passing") && (t.tokens[i-1].Kind != sqltext.Symbol || t.is(i-1, ")", "]")) ||
		t.is(i, "format") && t.is(i+1, "json") ||
		t.is(i, "with", "without") && !t.is(i+1, "time") ||
		t.is(i, "keep", "omit") && t.is(i+1, "quotes") ||
		t.is(i, "columns") && t.is(i+1, "(") ||
		t.is(i, "empty") && t.is(i+1, "array", "object") ||
		t.is(i, "error", "null", "true", "false", "unknown", "empty") && t.is(i+1, "on")
}
