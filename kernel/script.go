package kernel

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

const maxScriptDepth = 16

// RunScript runs code as if it stood in the cell in place of the current step. An error names its line in the code.
func (c *Cell) RunScript(ctx context.Context, name, code string) error {
	if c.scriptDepth == maxScriptDepth {
		return usage.Errorf("Files include each other more than %d deep. Does %s include itself?", maxScriptDepth, name)
	}
	outer := c.rest
	c.Progress.end() // each of the script's steps has its own
	c.rest, c.scriptDepth = cell.NewSplitter(code), c.scriptDepth+1
	defer func() { c.rest, c.scriptDepth = outer, c.scriptDepth-1 }()

	run := c.runStep
	if isDump(code) {
		dump, err := c.startDump(ctx)
		if err != nil {
			return err
		}
		defer dump.finish(ctx)
		run = dump.runStep
	}
	var key string
	for {
		step, found, err := c.nextStep(ctx)
		if err == nil && found {
			err = runRestricted(ctx, step, &key, run)
		}
		if err != nil {
			return locate(err, name, code, step)
		}
		if !found {
			return nil
		}
	}
}

// runRestricted honours the \restrict KEY and \unrestrict KEY that pg_dump puts around a dump, between which only SQL may run.
func runRestricted(ctx context.Context, step cell.Step, key *string, run func(context.Context, cell.Step) error) error {
	switch command, argument, _ := strings.Cut(step.Text, " "); {
	case *key == "" && command == `\restrict`:
		*key = argument
	case *key != "" && command == `\unrestrict` && argument == *key:
		*key = ""
	case *key != "" && isCommand(step):
		return usage.Errorf(`%s may not run after \restrict.`, usage.Shorten(command))
	default:
		return run(ctx, step)
	}
	return nil
}

func locate(err error, name, code string, step cell.Step) error {
	scrub := secret.Scrubber(step.Text)
	line := 1 + strings.Count(code[:step.Start], "\n")
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		text := []rune(step.Text)
		line += strings.Count(string(text[:min(int(refusal.Position), len(text))]), "\n")
		refusal.Message = scrub(refusal.Message)
		refusal.Position, refusal.Where = 0, strings.TrimSpace(fmt.Sprintf("%s\n%s, line %d", refusal.Where, name, line))
	} else if own, ok := errors.AsType[*provenance.Error](err); ok && !strings.HasPrefix(step.Text, `\i`) {
		return &provenance.Error{Kind: own.Kind, Message: fmt.Sprintf("%s, line %d: %s", name, line, scrub(err.Error()))}
	}
	return err
}
