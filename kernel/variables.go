package kernel

import (
	"errors"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/internal/variable"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// withVariables runs a statement with its values written in. An error's position still counts in what was typed.
func (c *Cell) withVariables(step cell.Step, run func(cell.Step) error) error {
	escapes := c.Database.BackslashEscapes()
	filled, err := c.Variables.InSQL(step.Text, escapes)
	if err != nil {
		return err
	}
	if filled.Text == step.Text {
		return run(step)
	}
	if err := c.checkText(filled.Text); err != nil {
		return err
	}
	splitter := cell.NewSplitter(filled.Text)
	first, _ := splitter.Next(escapes)
	if _, more := splitter.Next(escapes); more || isCommand(first) {
		return usage.Errorf(`A variable may hold one statement or a part of one, but not several, nor a command. Put those in a file for \i.`)
	}
	step.Text, step.Keyword, step.Kind = filled.Text, first.Keyword, first.Kind
	err = run(step)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		refusal.Position = filled.TypedPosition(refusal.Position)
	}
	return err
}

// ending is the \g or \gset [PREFIX] that psql takes in place of a statement's semicolon.
type ending struct {
	gset   bool
	prefix string
}

var endingCommand = regexp.MustCompile(`^\\g(set)?(\s.*?)?;?$`)

// takeEnding consumes the next step if it is an ending.
func (c *Cell) takeEnding() (ending, error) {
	ahead := c.rest
	next, _ := ahead.Next(c.Database.BackslashEscapes())
	match := endingCommand.FindStringSubmatch(next.Text)
	if match == nil {
		return ending{}, nil
	}
	c.rest = ahead
	gset := match[1] != ""
	words, err := c.Variables.Words(match[2])
	if len(words) > 1 || len(words) > 0 && !gset {
		return ending{}, usage.Errorf(`Usage: \gset [PREFIX], or \g alone. To write a result to a file, use %%export.`)
	}
	return ending{gset, strings.Join(words, "")}, err
}

// assignRow does \gset: it sets a variable for each column, and unsets one for a NULL.
func (c *Cell) assignRow(result *provenance.Frame, prefix string) error {
	if result == nil {
		return usage.Errorf(`The statement ran, but gave no result for \gset.`)
	}
	if count := result.Rows.Len(); count != 1 {
		return usage.Errorf(`\gset needs one row, but the statement gave %s.`, display.Count(count, "row"))
	}
	for _, column := range result.Columns {
		if err := variable.CheckName(prefix + column.Name); err != nil {
			return usage.Errorf("%v Name the column with AS.", err)
		}
	}
	return result.Rows.Scan(provenance.Range{To: 1}, func(row provenance.Row) (err error) {
		for i, column := range result.Columns {
			err = errors.Join(err, c.Variables.Assign(prefix+column.Name, row[i]))
		}
		return err
	})
}
