package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// questionOptions are those of every magic that asks about rows. Its words are tables.
var questionOptions = []option{
	rowsOption, whereOption, frameOption,
	{
		name: "strategy", choices: []string{"auto", "naive", "minimized", "hybrid", "eager"},
		help: "How to compute it; all give the same rows. Default: auto, the fastest known. hybrid and eager need %materialize.",
	},
	{name: "limit", value: "N|all", help: "Rows to show of each table; they are always counted in full. Default: the setting display_rows."},
}

// answerer is a magic that takes a selection, once that has been read.
type answerer func(context.Context, *kernel.Cell, arguments, *provenance.Session, provenance.Question) error

// asking gives a magic the opening that all those with a selection share.
func asking(answer answerer) func(context.Context, *kernel.Cell, arguments) error {
	return func(ctx context.Context, cell *kernel.Cell, args arguments) error {
		question, err := parseQuestion(ctx, cell, args)
		if err != nil {
			return err
		}
		session, err := cell.Database.Session(ctx)
		if err != nil {
			return err
		}
		return answer(ctx, cell, args, session, question)
	}
}

// parseQuestion reads questionOptions and the tables. The question selects at least one row.
func parseQuestion(ctx context.Context, cell *kernel.Cell, args arguments) (provenance.Question, error) {
	question := provenance.Question{
		Tables:   args.list(),
		Strategy: provenance.Strategy(args.given["strategy"]),
		Limit:    provenance.AllRows,
		NewStore: func() provenance.Store { return cell.Frames.NewStore() },
	}
	var err error
	if !strings.EqualFold(args.given["limit"], "all") {
		if question.Limit, err = args.number("limit", 0, cell.Settings.DisplayRows); err != nil {
			return question, err
		}
	}
	if question.Frame, err = findFrame(cell, args); err != nil {
		return question, err
	}
	name, count := question.Frame.Name, question.Frame.Rows.Len()
	if count == 0 {
		return question, usage.Errorf("%s has no rows, so there is nothing to trace.", name)
	}
	if count > 1 && !args.has("rows") && !args.has("where") {
		return question, usage.Errorf(`%s has %s, numbered 0 to %d. Say which, with rows=[0], rows=all or where="CONDITION".`, name, display.Count(count, "row"), count-1)
	}
	rows, err := selectRows(ctx, cell, question.Frame, args)
	if question.Rows = inOrder(rows); err == nil && len(rows) == 0 {
		err = usage.Errorf("No selected row of %s meets the condition %s.", name, usage.Shorten(args.given["where"]))
	}
	return question, err
}
