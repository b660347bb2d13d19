package cell

import (
	"slices"
	"strings"
)

// reserved is the words that PostgreSQL does not take as a table's name without quotes.
var reserved = strings.Fields(`all analyse analyze and any array as asc asymmetric authorization binary both case cast
	check collate collation column concurrently constraint create cross current_catalog current_date current_role
	current_schema current_time current_timestamp current_user default deferrable desc distinct do else end except
	false fetch for foreign freeze from full grant group having ilike in initially inner intersect into is isnull join
	lateral leading left like limit localtime localtimestamp natural not notnull null offset on only or order outer
	overlaps placing primary references returning right select session_user similar some symmetric system_user table
	tablesample then to trailing true union unique user using variadic verbose when where window with`)

// IsReserved reports whether a word, in any case, needs quotes to be a table's name.
func IsReserved(word string) bool {
	_, found := slices.BinarySearch(reserved, strings.ToLower(word))
	return found
}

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
