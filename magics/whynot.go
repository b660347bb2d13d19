package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%whynot",
		summary: "Shows why a row is missing from a result, or which rows of a table the query loses, and where.",
		details: "With no TABLE, where= describes the missing row in the frame's columns. With a TABLE, it chooses rows of that table; without it, all are followed.\n" +
			"Every reason is given, whatever the order of the tables and conditions.",
		words: "[TABLE]", maxWords: 1,
		options: []option{
			{name: "where", value: `"CONDITION"`, help: "A SQL condition on the frame's columns or, with a TABLE, on that table's."},
			frameOption,
			{name: "limit", value: "N|all", help: "Examples to show for each reason, up to 1,000; rows are always counted in full. Default: up to 3."},
		},
		examples: []string{`%whynot where="name = 'Ada'"`, "%whynot sales", `%whynot sales where="sale_id = 113"`},
		run:      runWhyNot,
	})
}

func runWhyNot(ctx context.Context, cell *kernel.Cell, args arguments) (err error) {
	request := provenance.WhyNot{Table: args.word(), Where: args.given["where"], Examples: provenance.AllRows}
	if !strings.EqualFold(args.given["limit"], "all") {
		if request.Examples, err = args.number("limit", 1, 0); err != nil {
			return err
		}
	}
	if request.Frame, err = findFrame(cell, args); err != nil {
		return err
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	losses, err := session.WhyNot(ctx, request)
	if err != nil {
		return err
	}
	document, err := display.WhyNot(request, losses, cell.Settings)
	if err == nil {
		cell.Show(document)
	}
	return err
}
