package magics

import (
	"context"
	"regexp"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// psqlCommands is what \? shows and Tab offers: a name, its arguments, and what it does.
var psqlCommands = [][3]string{
	{`\d`, "[PATTERN]", "Lists tables, views and sequences, or describes those that match"},
	{`\dt`, "[PATTERN]", "Lists tables"},
	{`\dv`, "[PATTERN]", "Lists views"},
	{`\dm`, "[PATTERN]", "Lists materialized views"},
	{`\di`, "[PATTERN]", "Lists indexes"},
	{`\ds`, "[PATTERN]", "Lists sequences"},
	{`\dn`, "[PATTERN]", "Lists schemas"},
	{`\df`, "[PATTERN]", "Lists functions"},
	{`\du`, "[PATTERN]", "Lists roles"},
	{`\l`, "[PATTERN]", "Lists databases"},
	{`\x`, "[on|off]", "Shows each row as a list of its columns"},
	{`\timing`, "[on|off]", "Shows how long each statement takes"},
	{`\i`, "FILE", "Runs a file of SQL"},
	{`\copy`, "TABLE|(QUERY) FROM|TO FILE [OPTIONS]", "Runs COPY with a file on the kernel's machine"},
	{`\echo`, "TEXT", "Prints text"},
	{`\set`, "[NAME [VALUE]]", `Sets a variable, for :name, :'name' and :"name" in SQL; alone, lists them`},
	{`\unset`, "NAME", "Forgets a variable"},
	{`\gset`, "[PREFIX]", "Ends a query of one row, and sets a variable for each column"},
	{`\?`, "", "Lists these commands"},
}

// listCommand matches \dt, \dtv+, \dfS and their kin.
var listCommand = regexp.MustCompile(`^\\(l|d[nfu]|d[tvmisE]*)([S+]*)$`)

func runPsql(ctx context.Context, cell *kernel.Cell, name, rest string) error {
	switch name {
	case `\set`:
		return runSet(cell, rest)
	case `\unset`:
		return runUnset(cell, rest)
	case `\gset`, `\g`:
		return usage.Errorf("%s ends a query. Put it after one, in the same cell.", name)
	case `\copy`, `\COPY`: // as in psql, it takes no variables
		return runCopy(ctx, cell, rest)
	}
	rest, err := fillCommand(cell, rest)
	if err != nil {
		return err
	}
	if match := listCommand.FindStringSubmatch(name); match != nil {
		pattern := catalog.Pattern{Text: rest, System: strings.Contains(match[2], "S")}
		return runList(ctx, cell, match[1], pattern, strings.Contains(match[2], "+"))
	}
	switch name {
	case `\x`:
		return toggle(cell, &cell.Settings.Expanded, "Expanded display", rest)
	case `\timing`:
		return toggle(cell, &cell.Settings.Timing, "Timing", rest)
	case `\i`, `\include`:
		return runInclude(ctx, cell, filePath(rest))
	case `\echo`:
		cell.Print(unquote(rest))
	case `\?`:
		cell.Show(psqlHelp())
	case `\c`, `\connect`, `\conninfo`:
		return usage.Errorf("Use %%connect in place of %s.", name)
	default:
		var known []string
		for _, command := range psqlCommands {
			known = append(known, command[0])
		}
		return usage.Unknown("psql command", name, known)
	}
	return nil
}

func psqlHelp() *display.Document {
	table := display.NewTable("command", "what it does")
	for _, command := range psqlCommands {
		table.Add(command[0]+" "+command[1], command[2])
	}
	document := &display.Document{}
	document.Table(table)
	document.Caption("a PATTERN is [schema.]name, with * and ?", `\dt+ shows more`, `\dtS includes the system's own`)
	return document
}

func toggle(cell *kernel.Cell, setting *bool, label, value string) error {
	switch strings.ToLower(value) {
	case "":
		*setting = !*setting
	case "on", "off":
		*setting = strings.EqualFold(value, "on")
	default:
		return usage.Errorf("%s is set with on or off, not %s.", label, usage.Shorten(value))
	}
	cell.Print(label + map[bool]string{true: " is on.", false: " is off."}[*setting])
	return nil
}

// maxScriptBytes bounds \i, which holds its file in memory.
const maxScriptBytes = 128 << 20

func runInclude(ctx context.Context, cell *kernel.Cell, path string) error {
	script, fits, err := records.ReadScript(ctx, path, maxScriptBytes)
	if err != nil {
		return err
	}
	if !fits {
		return usage.Limitf(`\i reads files of up to %d MB. Run a larger one with psql, or load its data with \copy.`, maxScriptBytes>>20)
	}
	return cell.RunScript(ctx, path, script)
}
