package kernel

import (
	"context"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// Evaluate gives the value of a SQL expression or query, for a request's user_expressions.
// It keeps no frame, and its failure leaves the user's transaction usable.
func (k *Kernel) Evaluate(ctx context.Context, expression jupyter.Execution) (jupyter.Bundle, *jupyter.Failure) {
	steps := cell.NewSplitter(expression.Code)
	if first, _ := steps.Next(k.Database.BackslashEscapes()); !beginsQuery(first) {
		expression.Code = "SELECT " + expression.Code
	}
	expression.Silent = true
	c := k.newCell(expression)
	k.Database.User = listener{c}
	defer func() { k.Database.User = nil }()
	defer k.Frames.Tidy()

	step, _, err := c.nextStep(ctx)
	var value jupyter.Bundle
	if err == nil {
		value, err = c.evaluate(ctx, step)
	}
	if loss := c.takeLoss(); err != nil {
		return nil, c.failure(ctx, step, err, loss)
	}
	return value, nil
}

func (c *Cell) evaluate(ctx context.Context, step cell.Step) (jupyter.Bundle, error) {
	if _, more := c.rest.Next(c.Database.BackslashEscapes()); more {
		return nil, errNotAnExpression
	}
	if err := c.checkText(step.Text); err != nil {
		return nil, err
	}
	var result *provenance.Frame
	run := func(*pgconn.PgConn) error {
		return c.withVariables(step, func(step cell.Step) (err error) {
			result, _, err = c.runQuery(ctx, step)
			return err
		})
	}
	defer c.startProgress().end()
	var err error
	if c.Database.Transaction() == database.NoTransaction {
		err = run(nil)
	} else {
		err = c.Database.Atomically(ctx, run)
	}
	if err != nil {
		return nil, err
	} else if result == nil || len(result.Columns) == 0 {
		return nil, errNotAnExpression
	}
	return display.Value(result, c.Settings)
}

var errNotAnExpression = usage.Errorf("A user expression is one SQL expression, such as now(), or one query.")
