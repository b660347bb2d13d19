// Package sqlname writes names and strings as a person would type them in SQL.
package sqlname

import (
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/kernel/cell"
)

// Quote puts a name in double quotes if it needs them.
func Quote(name string) string {
	bare := name != "" && !cell.IsReserved(name)
	for i, r := range name {
		bare = bare && (r == '_' || unicode.IsLetter(r) && !unicode.IsUpper(r) || i > 0 && (unicode.IsDigit(r) || unicode.IsMark(r)))
	}
	if bare {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// Literal writes a string constant that means the same under either value of standard_conforming_strings.
func Literal(text string) string {
	quoted := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	if strings.Contains(text, `\`) {
		return "E" + strings.ReplaceAll(quoted, `\`, `\\`)
	}
	return quoted
}
