package cell

import (
	"strings"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

// IsReserved reports whether a word, in any case, needs quotes to be a table's name.
func IsReserved(word string) bool { return sqlname.IsReserved(word) }

// Fold returns the name that SQL means by an identifier: without its quotes, or else with A to Z in lower case.
func Fold(identifier string) string {
	if len(identifier) >= 2 && identifier[0] == '"' && strings.HasSuffix(identifier, `"`) {
		return strings.ReplaceAll(identifier[1:len(identifier)-1], `""`, `"`)
	}
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r - 'A' + 'a'
		}
		return r
	}, identifier)
}
