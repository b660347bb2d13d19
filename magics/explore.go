package magics

import (
	"context"
	"fmt"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%explore",
		summary: "Shows a tree from some rows of a result, down through views, to the stored rows.",
		details: "Each row of a view opens to the rows that made it, with counts. The tree needs no script, so it also works in a saved notebook and in exported HTML.\n" +
			"With a TABLE, only the branches that lead to it, or lie in it, are shown.",
		words: "[TABLE ...]", maxWords: many,
		options:  questionOptions,
		examples: []string{"%explore rows=[0]", "%explore lineitem rows=all limit=5"},
		run:      asking(runExplore),
	})
}

func runExplore(ctx context.Context, cell *kernel.Cell, args arguments, session *provenance.Session, question provenance.Question) error {
	const mostRoots = 1000
	selected := display.Total(question.Rows)
	question.Rows = display.Head(question.Rows, min(max(cell.Settings.DisplayRows, question.Limit), mostRoots))
	exploration, err := session.Explore(ctx, question)
	if err != nil {
		return err
	}
	if explored := display.Total(question.Rows); explored < selected {
		exploration.Notes = append(exploration.Notes, fmt.Sprintf("These are the first %s of the %s. Choose others with rows=.",
			display.Number(explored), display.Count(selected, "selected row")))
	}
	document, err := display.Exploration(question, exploration, cell.Settings)
	if err == nil {
		cell.Show(document)
	}
	return err
}
