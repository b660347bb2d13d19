package variable

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

var (
	singleQuoted = regexp.MustCompile(`^'((?:[^'\\]|''|\\.)*)'`)
	doubleQuoted = regexp.MustCompile(`^"[^"]*"`)
	escape       = regexp.MustCompile(`''|\\(?:[0-7]{1,3}|x[[:xdigit:]]{1,2}|.)`)
)

// Words reads the arguments of a psql command as psql does. Single quotes go, with their escapes;
// double quotes stay; and outside both, variables are filled in.
func (s *Set) Words(line string) (words []string, _ error) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		var word strings.Builder
		for line != "" && strings.IndexFunc(line[:1], unicode.IsSpace) != 0 {
			length, text, err := s.piece(line)
			if err != nil {
				return nil, err
			}
			word.WriteString(text)
			line = line[length:]
		}
		if !utf8.ValidString(word.String()) || strings.ContainsRune(word.String(), 0) {
			return nil, usage.Errorf("The escapes in %q do not make UTF-8 text.", usage.Shorten(word.String()))
		}
		words = append(words, word.String())
	}
	return words, nil
}

// piece reads the start of a word.
func (s *Set) piece(line string) (length int, text string, err error) {
	switch line[0] {
	case '\'':
		if match := singleQuoted.FindStringSubmatch(line); match != nil {
			return len(match[0]), escape.ReplaceAllStringFunc(match[1], unescape), nil
		}
		return 0, "", usage.Errorf("A ' is not closed.")
	case '"':
		if match := doubleQuoted.FindString(line); match != "" {
			return len(match), match, nil
		}
		return 0, "", usage.Errorf(`A " is not closed.`)
	case '`':
		return 0, "", usage.Errorf("Backquotes do not run programs here. Put the value in single quotes.")
	case '\\':
		return 0, "", usage.Errorf(`Give each command a line of its own. A \ that is part of a value goes in single quotes, doubled.`)
	case '{':
		if match := leadingPlaceholder.FindStringSubmatch(line); match != nil && s.Parameters != nil {
			return 0, "", usage.Errorf(`A psql command takes no Python value. Put {{%s}} in the SQL itself.`, match[1])
		}
	case ':':
		if match := reference.FindStringSubmatch(line); match != nil {
			if value, found := s.values[match[1]]; found {
				return len(match[0]), value, nil
			}
			if written, found, err := (&filler{Set: s}).value(match, ""); found {
				return len(match[0]), strings.TrimSpace(written), err
			}
			return len(match[0]), match[0], nil
		}
		if strings.HasPrefix(line, "::") {
			return 2, "::", nil
		}
	}
	return 1, line[:1], nil
}

func unescape(sequence string) string {
	digits, base := sequence[1:], 8
	if digits[0] == 'x' {
		digits, base = digits[1:], 16
	}
	if code, err := strconv.ParseUint(digits, base, 16); err == nil {
		return string([]byte{byte(code)})
	}
	if i := strings.IndexByte("ntbrf", sequence[1]); i >= 0 {
		return "\n\t\b\r\f"[i : i+1]
	}
	return sequence[1:]
}
