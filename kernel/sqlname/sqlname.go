// Package sqlname is the one home for quoting names and strings in SQL, for the kernel and the engine alike.
package sqlname

import (
	"strings"
	"unicode"
)

// Quote writes a name as a person would type it: in double quotes only if it needs them.
func Quote(name string) string {
	bare := name != "" && !IsReserved(name)
	for i, r := range name {
		bare = bare && (r == '_' || unicode.IsLetter(r) && !unicode.IsUpper(r) || i > 0 && (unicode.IsDigit(r) || unicode.IsMark(r)))
	}
	if bare {
		return name
	}
	return quoted(name)
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Portable writes a name that means the same in every place, version and encoding, and holds no line break.
func Portable(name string) string {
	plain := name != "" && !IsKeyword(name)
	for i := 0; plain && i < len(name); i++ {
		c := name[i]
		plain = c == '_' || 'a' <= c && c <= 'z' || i > 0 && '0' <= c && c <= '9'
	}
	switch {
	case plain:
		return name
	case strings.Contains(name, "\n"):
		return "U&" + nameEscapes.Replace(quoted(name))
	}
	return quoted(name)
}

var (
	nameEscapes = strings.NewReplacer(`\`, `\\`, "\n", `\000A`)
	textEscapes = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\n", `\n`, "\r", `\r`)
)

// Literal writes a string constant that means the same under either value of standard_conforming_strings.
// It holds no line break, so that indenting the SQL around it cannot change it.
func Literal(text string) string {
	if !strings.ContainsAny(text, "\\\n\r") {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return "E'" + textEscapes.Replace(text) + "'"
}
