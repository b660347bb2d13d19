package magics

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// arguments is a magic's line, checked against its options.
type arguments struct {
	line  string            // all that follows the magic's name
	words []string          // those without a name, with any quotes that they had
	given map[string]string // options by name, unquoted; a flag's value is empty
	typed map[string]string // the same with their quotes, for names that follow SQL's rules
}

func (a arguments) has(name string) bool {
	_, found := a.given[name]
	return found
}

// word returns the first word, or "".
func (a arguments) word() string {
	if len(a.words) == 0 {
		return ""
	}
	return a.words[0]
}

// list returns the words, which commas may part as well as spaces.
func (a arguments) list() (items []string) {
	for _, word := range a.words {
		items = append(items, splitList(word)...)
	}
	return items
}

// number reads a whole number, which may have underscores or commas in it.
func (a arguments) number(name string, least, otherwise int64) (int64, error) {
	if !a.has(name) {
		return otherwise, nil
	}
	number, err := strconv.ParseInt(strings.NewReplacer("_", "", ",", "").Replace(a.given[name]), 10, 64)
	if err != nil || number < least {
		return 0, usage.Errorf("%s= takes a whole number from %d up, not %q.", name, least, usage.Shorten(a.given[name]))
	}
	return number, nil
}

func (m *magic) parse(line string) (arguments, error) {
	args := arguments{line: line, given: map[string]string{}, typed: map[string]string{}}
	if m.raw {
		return args, nil
	}
	pieces, err := splitArguments(line)
	if err != nil {
		return args, err
	}
	for _, piece := range pieces {
		if flag := m.option(piece.value); piece.name == "" && flag != nil && flag.isFlag() {
			args.given[flag.name] = ""
		} else if piece.name == "" {
			args.words = append(args.words, piece.value)
		} else if err := m.setOption(args, piece.name, piece.value); err != nil {
			return args, err
		}
	}
	return args, m.checkWords(args)
}

func (m *magic) option(name string) *option {
	for i := range m.options {
		if strings.EqualFold(m.options[i].name, name) {
			return &m.options[i]
		}
	}
	return nil
}

func (m *magic) unknownOption(name string) error {
	var known []string
	for _, option := range m.options {
		known = append(known, option.name)
	}
	return usage.Unknown(m.name+" option", name, known)
}

func (m *magic) setOption(args arguments, name, typed string) error {
	option, value := m.option(name), unquote(typed)
	switch {
	case option == nil:
		return m.unknownOption(name)
	case option.isFlag():
		return usage.Errorf("%s takes no value. Write it alone, or leave it out.", option.name)
	case args.has(option.name):
		return usage.Errorf("%s= is given twice.", option.name)
	case value == "":
		return usage.Errorf("%s= needs a value: %s", option.name, option)
	case option.choices != nil && !mayBeVariable(value):
		if value = strings.ToLower(value); !slices.Contains(option.choices, value) {
			return usage.Unknown(option.name, value, option.choices)
		}
	}
	args.given[option.name], args.typed[option.name] = value, typed
	return nil
}

func (m *magic) checkWords(args arguments) error {
	if len(args.words) < m.minWords {
		return usage.Errorf("%s needs %s.\nUsage: %s", m.name, m.words, m.synopsis())
	}
	if len(args.words) <= m.maxWords {
		return nil
	}
	extra := args.words[m.maxWords]
	if m.maxWords == 0 && m.options != nil && m.option(extra) == nil {
		return usage.Errorf("%v\nUsage: %s", m.unknownOption(extra), m.synopsis())
	}
	return usage.Errorf("%s does not expect %s.\nUsage: %s", m.name, usage.Shorten(extra), m.synopsis())
}

// piece is name=value, or a value alone.
type piece struct{ name, value string }

var (
	optionName = regexp.MustCompile(`^([A-Za-z_]\w*)(?:\s+=\s*|=)`)
	listItem   = regexp.MustCompile(`(?:"[^"]*"|[^,])+`)
	comment    = regexp.MustCompile(`^(--|#)(\s|$)`)
)

const blanks = " \t\r\n\u00a0"

// splitArguments cuts at the spaces outside quotes and brackets, and stops at a comment.
func splitArguments(line string) ([]piece, error) {
	var pieces []piece
	for {
		if line = strings.TrimLeft(line, blanks); line == "" || comment.MatchString(line) {
			return pieces, nil
		}
		var next piece
		if match := optionName.FindStringSubmatch(line); match != nil {
			next.name, line = match[1], line[len(match[0]):]
			if spaced := strings.TrimLeft(line, blanks); !optionName.MatchString(spaced) {
				line = spaced
			}
		}
		end, err := valueEnd(line)
		if err != nil {
			return nil, err
		}
		next.value, line = line[:end], line[end:]
		pieces = append(pieces, next)
	}
}

func valueEnd(text string) (int, error) {
	depth, skipTo := 0, 0
	for i, character := range text {
		switch {
		case i < skipTo:
		case character == '"', character == '\'' && i == 0:
			length := quotationLength(text[i:])
			if length == 0 {
				return 0, usage.Errorf("A %c is not closed.", character)
			}
			skipTo = i + length
		case character == '[':
			depth++
		case character == ']':
			depth = max(0, depth-1)
		case depth == 0 && strings.ContainsRune(blanks, character):
			return i, nil
		}
	}
	if depth > 0 {
		return 0, usage.Errorf("A [ is not closed.")
	}
	return len(text), nil
}

// quotationLength measures the quotation that text begins with, or returns 0 if it is not closed.
// Inside it, its own quote is doubled or follows a backslash.
func quotationLength(text string) int {
	quote := text[0]
	for i := 1; i < len(text); i++ {
		if (text[i] == '\\' || text[i] == quote) && i+1 < len(text) && text[i+1] == quote {
			i++
		} else if text[i] == quote {
			return i + 1
		}
	}
	return 0
}

// unquote removes the quotes around a whole value. Backslashes stay, except before that quote.
func unquote(value string) string {
	if value == "" || value[0] != '"' && value[0] != '\'' || quotationLength(value) != len(value) {
		return value
	}
	quote := value[:1]
	return strings.NewReplacer(quote+quote, quote, `\`+quote, quote).Replace(value[1 : len(value)-1])
}

// splitList reads a, b or [a, b]. Items keep their quotes.
func splitList(text string) []string {
	if inner, found := strings.CutPrefix(text, "["); found {
		text = strings.TrimSuffix(inner, "]")
	}
	items := []string{}
	for _, item := range listItem.FindAllString(text, -1) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}
