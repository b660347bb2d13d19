// Package secret finds passwords in what a user typed, so that they are never shown or kept.
package secret

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// In each pattern, the one group that matches is the password.
var patterns = []struct {
	hint   string // text without which the pattern cannot match
	regexp *regexp.Regexp
}{
	// A URL, as far as its last @, because people forget to escape one in the password.
	{"://", regexp.MustCompile(`://[^\s:/]*:(\S+)@`)},
	{"://", regexp.MustCompile(`(?m)^\s*%\w+\s+\S+://[^\s:/]*:(.+)@`)},
	// A connection string or a URL's parameter.
	{"password", regexp.MustCompile(`(?i)password[ \t]*=[ \t]*(?:'((?:[^'\\\n]|\\.)*)|"([^"\n]*)|([^\s']+))`)},
	// CREATE ROLE, ALTER ROLE and the options of a user mapping.
	{"password", regexp.MustCompile(`(?is)\bpassword(?:\s*e'((?:[^'\\]|\\.|'')*)|\s+(?:u&)?'((?:[^']|'')*)|\s+\$\w*\$(.*?)\$\w*\$|\s+"([^"]*))`)},
}

// find returns the start and end of each password.
func find(text string) (spans [][2]int) {
	lower := strings.ToLower(text)
	for _, pattern := range patterns {
		if !strings.Contains(lower, pattern.hint) {
			continue
		}
		for _, match := range pattern.regexp.FindAllStringSubmatchIndex(text, -1) {
			for group := 2; group < len(match); group += 2 {
				if match[group] < match[group+1] {
					spans = append(spans, [2]int{match[group], match[group+1]})
				}
			}
		}
	}
	return spans
}

// Mask puts a star for each character of each password, so that positions in the text keep their meaning.
func Mask(text string) string {
	spans := find(text)
	if spans == nil {
		return text
	}
	hidden := make([]bool, len(text))
	for _, span := range spans {
		for i := span[0]; i < span[1]; i++ {
			hidden[i] = true
		}
	}
	var masked strings.Builder
	for i, character := range text {
		if hidden[i] && character != '\n' {
			character = '*'
		}
		masked.WriteRune(character)
	}
	return masked.String()
}

// Scrubber returns a function that hides the passwords typed in source, wherever a message quotes them.
func Scrubber(source string) func(message string) string {
	const shortest = 4 // hiding every "a" would only spoil the message
	replacer := sync.OnceValue(func() *strings.Replacer {
		var passwords, pairs []string
		for _, span := range find(source) {
			typed := source[span[0]:span[1]]
			decoded, _ := url.PathUnescape(typed)
			passwords = append(passwords, typed, decoded)
		}
		slices.SortFunc(passwords, func(a, b string) int { return len(b) - len(a) }) // one may begin another
		for _, password := range passwords {
			if length := utf8.RuneCountInString(password); length >= shortest {
				pairs = append(pairs, password, strings.Repeat("*", length))
			}
		}
		return strings.NewReplacer(pairs...)
	})
	return func(message string) string { return replacer().Replace(message) }
}
