package variable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// Parameter is a value from Python. In SQL it becomes one constant, whatever its text holds.
type Parameter struct {
	// Type is one of sqlTypes, "list", "file", Argument, or empty for a string or NULL, which takes its type from where it stands.
	Type string
	// Text is as the server reads the type, or nil for NULL.
	Text  *string
	Items []Parameter
}

// Argument is the Type of a magic's whole argument, as a user would have typed it but without its quotes.
const Argument = "argument"

var (
	sqlTypes = []string{"boolean", "integer", "bigint", "numeric", "double precision", "date", "time", "timetz",
		"timestamp", "timestamptz", "interval", "bytea", "uuid", "jsonb"}

	placeholder = regexp.MustCompile(`\{\{ *([\pL_][\pL\pN_]*) *\}\}`)
)

// constant has brackets and a cast, so that a number is never taken for a column's position and its sign never joins an operator.
func (p Parameter) constant(name string) (string, error) {
	switch {
	case p.Type == "list" && len(p.Items) == 0:
		return "'{}'", nil
	case p.Type == "list":
		items, err := p.list(name)
		return "(ARRAY[" + items + "])", err
	case p.Text == nil:
		return "NULL", nil
	case strings.ContainsRune(*p.Text, 0):
		return "", usage.Errorf("The value of %s holds a NUL character, which PostgreSQL does not take.", name)
	case p.Type == "":
		return sqlname.Literal(*p.Text), nil
	case slices.Contains(sqlTypes, p.Type):
		return "(" + sqlname.Literal(*p.Text) + "::" + p.Type + ")", nil
	}
	return "", usage.Errorf("%s is not a value that SQL can hold. To query a DataFrame, load it as a table first.", name)
}

// list parts the items with commas.
func (p Parameter) list(name string) (_ string, err error) {
	if len(p.Items) == 0 {
		return "", usage.Errorf("%s is empty, and IN needs at least one value. Write = ANY(...) in its place.", name)
	}
	items := make([]string, len(p.Items))
	for i, item := range p.Items {
		if items[i], err = item.constant(name); err != nil {
			return "", err
		}
	}
	return strings.Join(items, ", "), nil
}

// plain is the value where no SQL is expected, as in rows={{chosen}}.
func (p Parameter) plain() string {
	if p.Text != nil {
		return *p.Text
	}
	if p.Type != "list" {
		return "NULL"
	}
	items := make([]string, len(p.Items))
	for i, item := range p.Items {
		items[i] = item.plain()
	}
	return "[" + strings.Join(items, ",") + "]"
}

// parameter returns the one that text, as a whole, stands for.
func (s *Set) parameter(text string) (Parameter, bool) {
	match := placeholder.FindStringSubmatch(text)
	if match == nil || match[0] != text {
		return Parameter{}, false
	}
	parameter, found := s.Parameters[match[1]]
	return parameter, found
}

// inText writes parameters into text that is not SQL.
func (s *Set) inText(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(written string) string {
		if parameter, found := s.parameter(written); found {
			return parameter.plain()
		}
		return written
	})
}

func undefined(name string) error {
	return usage.Errorf("There is no Python variable %s for {{%[1]s}}.", name)
}

// InArgument fills in an argument of a magic that is not SQL: {{name}} anywhere in it, or :name as the whole of it.
func (s *Set) InArgument(text string) (string, error) {
	if name, named := strings.CutPrefix(text, ":"); named {
		if parameter, found := s.Parameters[name]; found {
			return parameter.plain(), nil
		}
		if value, found := s.values[name]; found {
			return value, nil
		}
	}
	for _, match := range placeholder.FindAllStringSubmatch(text, -1) {
		if _, found := s.Parameters[match[1]]; !found && s.Parameters != nil {
			return "", undefined(match[1])
		}
	}
	return s.inText(text), nil
}
