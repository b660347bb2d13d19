package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%why",
		summary: "Says why a value is what it is: a row counted twice, a row that dominates, a NULL, or the segment that moved.",
		details: "It explains one value of one row. With no COLUMN, that is the last column that an aggregate computes, or else the last column.\n" +
			"Under the sentence are the formula, the stored cells that the value is, and each aggregate's largest inputs and segments.",
		words: "[COLUMN]", maxWords: 1,
		options: []option{
			{name: "rows", value: "N", help: "The row's number, from 0; -1 is the last. A result of one row needs none."},
			whereOption, frameOption,
			{name: "vs", value: "N", help: "Another row of the frame to compare with, such as last month's."},
			{name: "by", value: "COLUMN,...", help: "Columns of the joined tables to split each aggregate by. Default: the few that say most."},
			{name: "limit", value: "N|all", help: "Inputs and cells to list; they are always counted in full. Default: the setting display_rows."},
			{name: "as", value: "NAME", help: "Keeps all the inputs of the aggregate as a frame."},
		},
		examples: []string{"%why", "%why revenue rows=2", "%why rows=2 vs=1 by=channel", `%why where="month = '2025-03'" as=inputs`},
		run:      runWhy,
	})
}

func runWhy(ctx context.Context, cell *kernel.Cell, args arguments) error {
	request, err := parseWhy(ctx, cell, args)
	if err != nil {
		return err
	}
	var name string
	if args.has("as") {
		if name, err = frame.ParseName(args.typed["as"]); err != nil {
			return err
		}
		request.NewStore = func() provenance.Store { return cell.Frames.NewStore() }
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	answer, err := session.Why(ctx, request)
	if err != nil {
		return err
	}
	document := display.Why(request, answer)
	if name != "" {
		inputs := answer.Inputs(name)
		if inputs == nil {
			return usage.Errorf("as= keeps an aggregate's inputs, but %s has none. To keep the rows behind it, use %%provenance TABLE as=%s.", answer.Column, name)
		}
		if err := cell.NameFrame(ctx, inputs, name); err != nil {
			return err
		}
		document.Caption(display.Count(inputs.Rows.Len(), "input") + " kept as the frame " + name)
	}
	cell.Show(document)
	return nil
}

func parseWhy(ctx context.Context, cell *kernel.Cell, args arguments) (request provenance.WhyRequest, err error) {
	asked, err := findFrame(cell, args)
	if err != nil {
		return request, err
	}
	if count := asked.Rows.Len(); count > 1 && !args.has("rows") && !args.has("where") {
		return request, usage.Errorf(`%s has %s, numbered 0 to %d. Say which, with rows=0 or where="CONDITION".`, asked.Name, display.Count(count, "row"), count-1)
	}
	question, err := parseQuestion(ctx, cell, args)
	if err != nil {
		return request, err
	}
	first := question.Rows[0].From
	if count := display.Total(question.Rows); count > 1 {
		return request, usage.Errorf("%%why explains one row, but %s are selected, from row %d to row %d. Choose one, as with rows=%d, and compare it with another by vs=.",
			display.Number(count), first, question.Rows[len(question.Rows)-1].To-1, first)
	}
	request = provenance.WhyRequest{Frame: asked, Row: first, Column: args.word(), Limit: question.Limit}
	if args.has("by") {
		if request.By = splitList(args.typed["by"]); len(request.By) == 1 && strings.Contains(args.given["by"], ",") {
			request.By = splitList(args.given["by"])
		}
	}
	if args.has("vs") {
		other, err := parseRows(args.given["vs"], asked)
		if err != nil || display.Total(other) != 1 {
			return request, usage.Errorf("vs=%s is not one row of %s, whose rows are numbered 0 to %d.", usage.Shorten(args.given["vs"]), asked.Name, asked.Rows.Len()-1)
		}
		request.Versus = &other[0].From
	}
	return request, nil
}
