// Package variable writes values into a cell's text: psql's variables, and the parameters that come from Python.
// That happens before a statement is sent, so a frame's SQL holds the values that it ran with.
package variable

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// Set is a kernel's variables. The zero value has none.
type Set struct {
	// Parameters belong to the cell that is running, and hide variables of the same name.
	// While they are not nil, {{name}} stands for one.
	Parameters map[string]Parameter

	values map[string]string
}

const namePattern = `[\w[:^ascii:]]+`

var validName = regexp.MustCompile(`^` + namePattern + `$`)

// CheckName refuses what psql would not take as a variable's name.
func CheckName(name string) error {
	if !validName.MatchString(name) {
		return usage.Errorf("%q cannot name a variable. Use letters, digits and underscores.", usage.Shorten(name))
	}
	return nil
}

// Assign sets a variable or, if value is nil, unsets it.
func (s *Set) Assign(name string, value *string) error {
	if err := CheckName(name); err != nil {
		return err
	}
	if value == nil {
		delete(s.values, name)
		return nil
	}
	if name == "AUTOCOMMIT" && !slices.Contains([]string{"", "on", "true", "yes", "1"}, strings.ToLower(*value)) {
		return usage.Errorf("AUTOCOMMIT cannot be switched off here. Start a transaction with BEGIN.")
	}
	if s.values == nil {
		s.values = map[string]string{}
	}
	s.values[name] = *value
	return nil
}

// All returns a copy of the variables.
func (s *Set) All() map[string]string { return maps.Clone(s.values) }
