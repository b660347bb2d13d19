// Package magics holds the commands that begin with %. Each is one file, which registers it with its help.
package magics

import (
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// magic is a command with all that %help, completion and argument checking need to know of it.
type magic struct {
	name    string // with its % or %%
	summary string // one line
	details string // paragraphs, one a line
	// words is how %help writes the arguments that have no name, such as "[TABLE ...]".
	words              string
	minWords, maxWords int
	options            []option
	// raw leaves the line unparsed, in arguments.line.
	raw      bool
	examples []string
	run      func(context.Context, *kernel.Cell, arguments) error
}

// many as maxWords sets no bound.
const many = 1 << 30

// option is a name=value argument or, with neither value nor choices, a word that stands alone.
type option struct {
	name    string
	value   string   // how %help writes the value, such as "NAME"
	choices []string // the only values allowed, if there are any
	help    string
}

func (o option) isFlag() bool { return o.value == "" && o.choices == nil }

func (o option) String() string {
	if o.isFlag() {
		return o.name
	}
	return o.name + "=" + o.value + strings.Join(o.choices, "|")
}

var registry = map[string]*magic{}

// register is called by each magic's init function.
func register(m *magic) { registry[m.name] = m }

func names() []string {
	return slices.SortedFunc(maps.Keys(registry), func(a, b string) int {
		return strings.Compare(strings.TrimLeft(a, "%"), strings.TrimLeft(b, "%"))
	})
}

func find(name string) (*magic, error) {
	if m := registry[strings.ToLower(name)]; m != nil {
		return m, nil
	}
	if other := registry["%%"+strings.TrimLeft(name, "%")]; other != nil {
		return nil, usage.Unknown("magic", name, []string{other.name})
	}
	return nil, usage.Unknown("magic", name, names())
}

func (m *magic) synopsis() string {
	parts := []string{m.name}
	if m.words != "" {
		parts = append(parts, m.words)
	}
	for _, option := range m.options {
		parts = append(parts, "["+option.String()+"]")
	}
	return strings.Join(parts, " ")
}

// All is every magic, as a kernel.Magics.
type All struct{}

// Run runs one line.
func (All) Run(ctx context.Context, cell *kernel.Cell, line string) error {
	name, rest := splitName(line)
	if strings.HasPrefix(name, `\`) {
		return runPsql(ctx, cell, name, rest)
	}
	m, err := find(name)
	if err != nil {
		return err
	}
	args, err := m.parse(rest)
	if err == nil {
		err = m.fill(cell, &args)
	}
	if err != nil {
		return err
	}
	return m.run(ctx, cell, args)
}

// splitName also drops the semicolon with which people end a magic out of habit.
func splitName(line string) (name, rest string) {
	line = strings.TrimSuffix(line, ";")
	if end := strings.IndexFunc(line, unicode.IsSpace); end >= 0 {
		return line[:end], strings.TrimSpace(line[end:])
	}
	return line, ""
}
