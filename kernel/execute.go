package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"runtime/debug"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

var errBug = errors.New("rowtrace has a bug")

// Cell is one run of a cell: the kernel, and the way to the user.
type Cell struct {
	*Kernel
	// Client is for outputs that are not documents, and for those that are updated in place.
	Client jupyter.Client
	// Progress is that of the current step.
	Progress *Progress

	silent bool
	code   string
	count  int
	scrub  func(string) string // hides the passwords in code
	rest   cell.Splitter       // the steps after the current one

	resultName string // from %%frame
	named      bool   // whether a result has taken resultName

	scriptDepth int

	notices, tags, results, timings flood
}

// Execute runs a cell's steps in order, up to the first error.
func (k *Kernel) Execute(ctx context.Context, execution jupyter.Execution) *jupyter.Failure {
	c := k.newCell(execution)
	k.Database.User = listener{c}
	defer func() { k.Database.User = nil }()
	defer releaseMemory(heapBytes())

	run := c.runSteps
	if c.silent {
		run = c.runSilently
	}
	step, err := run(ctx)
	c.reportFloods()
	if loss := c.takeLoss(); err != nil {
		return c.failure(ctx, step, err, loss)
	} else if loss != "" {
		c.Warn(loss)
	}
	if reminder := c.transactionReminder(); reminder != "" {
		c.Print(reminder)
	}
	return nil
}

func (k *Kernel) newCell(execution jupyter.Execution) *Cell {
	return &Cell{
		Kernel: k, Client: execution.Client, silent: execution.Silent,
		code: execution.Code, count: execution.Count, scrub: secret.Scrubber(execution.Code), rest: cell.NewSplitter(execution.Code),
	}
}

// runSilently lets later steps use a result, and then drops it: the user, who never saw it, must not find it as the latest frame.
func (c *Cell) runSilently(ctx context.Context) (cell.Step, error) {
	end := c.Frames.Passing()
	step, err := c.runSteps(ctx)
	for _, frame := range end() {
		_, unreleased := c.Release(ctx, frame)
		err = cmp.Or(err, unreleased)
	}
	return step, err
}

// takeLoss leaves a loss that a silent request meets for the user's next cell to report.
func (c *Cell) takeLoss() string {
	if c.silent {
		return c.Database.NoteLoss()
	}
	return c.Database.TakeLoss()
}

func (c *Cell) runSteps(ctx context.Context) (cell.Step, error) {
	for {
		step, found, err := c.nextStep(ctx)
		if err != nil {
			return step, err
		}
		if !found {
			break
		}
		if err := c.runStep(ctx, step); err != nil {
			return step, err
		}
	}
	if c.resultName != "" && !c.named {
		return cell.Step{}, usage.Errorf("The cell ran, but gave no result for %%%%frame to name %s. Put a query on the lines below it.", c.resultName)
	}
	return cell.Step{}, nil
}

// nextStep connects before it splits off a statement, since the server's settings say where a string ends.
func (c *Cell) nextStep(ctx context.Context) (cell.Step, bool, error) {
	before := c.rest
	step, found := c.rest.Next(c.Database.BackslashEscapes())
	if !found {
		return step, false, nil
	}
	if loss := c.takeLoss(); loss != "" { // the rest of a transaction must not run outside it
		return step, true, &database.ConnectionError{Message: "The connection was lost.\n" + loss}
	}
	if !isCommand(step) && c.Database.Open() == nil {
		if _, err := c.Database.Conn(ctx); err != nil {
			return step, true, err
		}
		c.rest = before
		step, found = c.rest.Next(c.Database.BackslashEscapes())
	}
	return step, found, ctx.Err()
}

func isCommand(step cell.Step) bool { return step.Kind == cell.Magic || step.Kind == cell.Backslash }

func (c *Cell) runStep(ctx context.Context, step cell.Step) (err error) {
	defer c.startProgress().end()
	defer func() {
		if fault := recover(); fault != nil {
			log.Printf("panic in a cell:\n%s", debug.Stack())
			err = fmt.Errorf("%w: %v", errBug, fault)
		}
		c.Frames.Tidy()
	}()
	if err := c.checkText(step.Text); err != nil {
		return err
	}
	if isCommand(step) {
		return c.magics.Run(ctx, c, step.Text)
	}
	defer c.PrintTiming()
	return c.runStatement(ctx, step)
}

func (c *Cell) transactionReminder() string {
	switch c.Database.Transaction() {
	case database.OpenTransaction:
		return "A transaction is open. End it with COMMIT or ROLLBACK."
	case database.FailedTransaction:
		return "The transaction has failed. Run ROLLBACK before anything else."
	default:
		return ""
	}
}
