package magics

import (
	"context"
	"slices"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%explain",
		summary: "Shows why each join stays in a provenance query or goes: the rules, the dependencies and the minimizer's steps.",
		details: "It takes the tables and rows as %provenance does, and fetches no provenance. It explains strategy=minimized, the paper's Algorithm 1, unless you name another.",
		words:   "[TABLE ...]", maxWords: many,
		options: slices.Concat(planOptions("The plan to explain, beside the naive one. Default: minimized."), []option{{
			name: "theorem", choices: []string{"corrected", "printed"},
			help: "printed plans by Theorem 1 as the paper prints it, to show where that goes wrong. Default: corrected.",
		}}),
		examples: []string{"%explain Customers rows=[0]", "%explain q18_tmp.lineitem rows=[0] strategy=auto"},
		run:      asking(runExplain),
	})
}

// planOptions are questionOptions for a magic that shows no source rows, and gives strategy= a meaning of its own.
func planOptions(strategyHelp string) []option {
	options := slices.Clone(questionOptions)
	for i := range options {
		switch options[i].name {
		case "strategy":
			options[i].help = strategyHelp
		case "limit":
			options[i].help = "Changes nothing here. It is taken so that a %provenance line works as it is."
		}
	}
	return options
}

func runExplain(ctx context.Context, cell *kernel.Cell, args arguments, session *provenance.Session, question provenance.Question) error {
	asPrinted := args.given["theorem"] == "printed"
	explanation, err := session.Explain(ctx, question, asPrinted)
	if err != nil {
		return err
	}
	document, err := display.Explanation(question, explanation, asPrinted, cell.Settings)
	if err != nil {
		return err
	}
	cell.Show(document)
	return nil
}
