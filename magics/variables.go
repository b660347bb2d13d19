package magics

import (
	"maps"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

func runSet(cell *kernel.Cell, line string) error {
	words, err := cell.Variables.Words(line)
	if err != nil {
		return err
	}
	if len(words) > 0 {
		return cell.Variables.Assign(words[0], new(strings.Join(words[1:], "")))
	}
	table, values := display.NewTable("variable", "value"), cell.Variables.All()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		table.Add(name, usage.Shorten(values[name]))
	}
	document := &display.Document{}
	if document.Table(table); len(values) == 0 {
		document.Caption("none")
	}
	cell.Show(document)
	return nil
}

func runUnset(cell *kernel.Cell, line string) error {
	words, err := cell.Variables.Words(line)
	if err != nil {
		return err
	}
	if len(words) != 1 {
		return usage.Errorf(`Usage: \unset NAME`)
	}
	return cell.Variables.Assign(words[0], nil)
}

// fillCommand fills in what follows a psql command. A line that names no variable keeps its quotes and spaces.
func fillCommand(cell *kernel.Cell, line string) (string, error) {
	filled, err := cell.Variables.InSQL(line, false)
	if err != nil || filled.Text == line {
		return line, err
	}
	words, err := cell.Variables.Words(line)
	return strings.Join(words, " "), err
}

// sqlOptions are the options of any magic whose value is SQL, and where a parameter must therefore be a constant.
var sqlOptions = []string{"where", "filter", "order", "set"}

// mayBeVariable reports whether an option's value can be checked only once it is filled in.
func mayBeVariable(value string) bool {
	return strings.HasPrefix(value, ":") || strings.Contains(value, "{{")
}

// fill writes variables and parameters into arguments that are already split, so that no value can add an option.
func (m *magic) fill(cell *kernel.Cell, args *arguments) (err error) {
	if m.raw {
		args.line, err = cell.Variables.InArgument(args.line)
		return err
	}
	for i, word := range args.words {
		if args.words[i], err = fillTyped(cell, word); err != nil {
			return err
		}
	}
	for name, typed := range maps.Clone(args.typed) {
		if slices.Contains(sqlOptions, name) {
			filled, err := cell.Variables.InSQL(args.given[name], cell.Database.BackslashEscapes())
			if err != nil {
				return err
			}
			if filled.Text != args.given[name] {
				args.given[name], args.typed[name] = filled.Text, filled.Text
			}
		} else if err := m.fillOption(cell, *args, name, typed); err != nil {
			return err
		}
		if choices := m.option(name).choices; choices != nil && !slices.Contains(choices, args.given[name]) {
			return usage.Unknown(name, args.given[name], choices)
		}
	}
	return nil
}

func (m *magic) fillOption(cell *kernel.Cell, args arguments, name, typed string) error {
	filled, err := fillTyped(cell, typed)
	if err != nil || filled == typed {
		return err
	}
	delete(args.given, name)
	return m.setOption(args, name, filled)
}

// fillTyped keeps an argument's quotes around what it fills in.
func fillTyped(cell *kernel.Cell, typed string) (string, error) {
	value := unquote(typed)
	filled, err := cell.Variables.InArgument(value)
	switch {
	case filled == value:
		return typed, err
	case value == typed:
		return filled, err
	}
	quote := typed[:1]
	return quote + strings.ReplaceAll(filled, quote, quote+quote) + quote, err
}
