package magics

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	compareMaxRows = 1_000_000
	compareSeconds = 30
)

func init() {
	register(&magic{
		name:    "%compare",
		summary: "Answers one question by naive, minimized, hybrid and eager, and shows what each costs.",
		details: "It takes the tables and rows as %provenance does, and checks that the answers agree. It builds an RK and a PView of its own and frees them; the frame's RK stays as it is.\n" +
			"A strategy that passes a limit is skipped, with a note.",
		words: "[TABLE ...]", maxWords: many,
		options: slices.Concat(planOptions("Tries only this strategy beside naive."), []option{
			{name: "keys", value: "auto|all|none|[TABLE, ...]", help: "Whose keys hybrid adds to RK. Default: auto, the model's choice."},
			{name: "max_rows", value: "N", help: "The most rows to store. Default: " + display.Number(compareMaxRows) + "."},
			{name: "timeout", value: "SECONDS", help: "The longest that one build or one look-up may take. Default: " + strconv.Itoa(compareSeconds) + "."},
		}),
		examples: []string{"%compare rows=[0]", "%compare q18_tmp.lineitem rows=[0] keys=all timeout=120"},
		run:      asking(runCompare),
	})
}

func runCompare(ctx context.Context, cell *kernel.Cell, args arguments, session *provenance.Session, question provenance.Question) error {
	const year = 365 * 24 * 60 * 60 // keeps the Duration from overflowing
	build, err := parseMaterialize(question.Frame, args)
	if err != nil {
		return err
	}
	seconds, err := args.number("timeout", 1, compareSeconds)
	if err != nil {
		return err
	}
	comparison, err := session.Compare(ctx, provenance.Compare{
		Question: question, Keys: build.Keys, AllKeys: build.AllKeys, MaxRows: cmp.Or(build.MaxRows, compareMaxRows),
		Timeout: time.Duration(min(seconds, year)) * time.Second, Progress: cell.Progress.Stage,
	})
	if err != nil {
		return err
	}
	document, err := display.Comparison(question, comparison, cell.Settings)
	if err != nil {
		return err
	}
	cell.Show(document)
	return nil
}
