package sqltext

import (
	"slices"
	"strings"
)

// BuiltIn writes the built-in operator of a name.
func BuiltIn(operator string) string { return "OPERATOR(pg_catalog." + operator + ")" }

// Qualify makes names in a piece of the engine's own SQL mean the built-in ones. They are given as "=" for an
// operator, which the SQL must set off with spaces, as "count(" for a function and as "::text" for a type.
func Qualify(sql string, names map[string]bool) string {
	if len(names) == 0 {
		return sql
	}
	var out strings.Builder
	done := 0
	for token := range Scan(sql, false) {
		before, rest := sql[:token.Start], sql[token.Start:]
		operator, _, spaced := strings.Cut(rest, " ")
		switch {
		case token.Kind == Symbol && spaced && strings.HasSuffix(before, " ") && names[operator]:
			out.WriteString(sql[done:token.Start] + BuiltIn(operator))
			done = token.Start + len(operator)
		case token.Kind != Word || strings.HasSuffix(before, ".") || slices.Contains(typeKeywords, token.Text):
		case strings.HasSuffix(before, "::") && names["::"+token.Text] && !strings.HasPrefix(sql[token.End():], "."),
			names[token.Text+"("] && strings.HasPrefix(sql[token.End():], "("):
			out.WriteString(sql[done:token.Start] + "pg_catalog.")
			done = token.Start
		}
	}
	return out.String() + sql[done:]
}

// typeKeywords mean the built-in type whatever the search path is.
var typeKeywords = []string{"bit", "char", "interval", "numeric", "time", "timestamp", "varchar"}
