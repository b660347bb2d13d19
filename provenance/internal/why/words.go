package why

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

func number(n int64) string { return words.Number(n) }

func counted(n int64, noun string) string { return words.Count(n, noun) }

// have writes a number of things, and then the words that agree with it.
func have(n int64, noun, singular, plural string) string {
	return words.Count(n, noun) + " " + words.Agree(n, singular, plural)
}

// listed joins the first few of count items as a sentence does.
func listed(items []string, count int) string {
	const few = 3
	if items = items[:min(len(items), few)]; count > len(items) {
		return strings.Join(items, ", ") + " and " + number(int64(count-len(items))) + " more"
	}
	return words.List(items)
}

const longestQuoted = 70

// shortened puts a text on one line, and cuts it to fit in a sentence.
func shortened(text string) string {
	text = strings.ReplaceAll(text, "\n", " ")
	if utf8.RuneCountInString(text) <= longestQuoted {
		return text
	}
	return string([]rune(text)[:longestQuoted-1]) + "…"
}

var (
	longFraction = regexp.MustCompile(`^-?\d+\.\d{7,}$`)
	// prose would run together with the sentence around it.
	prose = regexp.MustCompile(`\pL[ ,.]|\pL.*[,.]$`)
)

// spoken writes a value for a sentence. A long fraction, such as an average has, is rounded.
func spoken(value *string) string {
	switch {
	case value == nil:
		return "NULL"
	case *value == "" || *value == "NULL" || strings.TrimSpace(*value) != *value || prose.MatchString(*value):
		return "'" + shortened(*value) + "'"
	case !longFraction.MatchString(*value):
		return shortened(*value)
	}
	exact, x := strings.TrimSuffix(strings.TrimRight(*value, "0"), "."), fraction(value)
	if !longFraction.MatchString(exact) || math.Abs(x) > 1e13 {
		return exact
	}
	return "about " + strconv.FormatFloat(x, 'f', max(2, 3-int(math.Floor(math.Log10(math.Abs(x))))), 64)
}

// lowerFirst lets one of the summary's own sentences follow a comma. One that begins with a name is left as it is.
func lowerFirst(sentence string) string {
	for _, word := range []string{"In ", "It ", "No ", "Nothing ", "Each ", "They "} {
		if rest, found := strings.CutPrefix(sentence, word); found {
			return strings.ToLower(word) + rest
		}
	}
	return sentence
}
