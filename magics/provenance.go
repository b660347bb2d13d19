package magics

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%provenance",
		summary: "Shows the rows that produced some rows of a result, and the SQL that finds them.",
		details: "With no TABLE, every base table is shown. A TABLE is a name, an alias, or a path of aliases such as q18_tmp.lineitem; views can be asked about too.\n" +
			"Select rows with rows=, where= or both. A result of one row needs neither.\n" +
			"semantics=, semiring= and without= say how the rows combine. They also give a row's probability, and each stored row's share in it.",
		words: "[TABLE ...]", maxWords: many,
		options: slices.Concat(questionOptions, semanticsOptions, []option{
			{name: "filter", value: `"CONDITION"`, help: "A SQL condition on the source rows of one table. Only those that pass are shown and counted."},
			{name: "order", value: `"ORDER"`, help: "Sorts the source rows of one table, as ORDER BY does."},
			{name: "as", value: "NAME", help: "Keeps one table's answer, whole, as a frame."},
		}),
		examples: []string{
			"%provenance Customers rows=[0]",
			`%provenance where="tot_qty > 300"`,
			"%provenance q18_tmp.lineitem rows=all strategy=minimized as=sources",
			`%provenance orders rows=[0] filter="o_date > 'd0'" order="o_date DESC"`,
			"%provenance rows=[0] semantics=how",
			"%provenance rows=[0] semiring=tropical weight=lineitem.qty",
			"%provenance rows=[0] semantics=shapley players=lineitem",
			"%provenance rows=[0] without=orders(o1)",
		},
		run: asking(runProvenance),
	})
}

func runProvenance(ctx context.Context, cell *kernel.Cell, args arguments, session *provenance.Session, question provenance.Question) error {
	shown := question.Limit
	if shown == provenance.AllRows {
		shown = math.MaxInt64
	}
	asked := question
	question.Filter, question.Order = args.given["filter"], args.given["order"]
	var name string
	if args.has("as") {
		var err error
		if name, err = frame.ParseName(args.typed["as"]); err != nil {
			return err
		}
		question.Limit = provenance.AllRows
	}
	draft := cell.NewDraft()
	defer draft.Withdraw()
	question.Early = func(early *provenance.Answer) {
		if document, err := display.FirstRows(question, early, shown, cell.Settings); err == nil {
			draft.Show(document)
		}
	}
	request, derives := parseDerive(cell, asked, args)
	var derivation *provenance.Derivation
	var answer *provenance.Answer
	var err error
	if request.Sources = &question; !derives {
		answer, err = session.Trace(ctx, question)
	} else if derivation, err = session.Derive(ctx, request); err == nil {
		answer = derivation.Sources
	}
	if err != nil {
		return err
	}
	if name != "" && len(answer.Tables) != 1 {
		return notOneTable(answer)
	}
	document, err := display.Provenance(question, answer, shown, cell.Settings)
	if err == nil && derivation != nil {
		document, err = display.Derivation(request, derivation, document, cell.Settings)
	}
	if err != nil {
		return err
	}
	if question.Filter != "" {
		document.Caption("only the rows where " + question.Filter)
	}
	if name != "" {
		if err := cell.NameFrame(ctx, answer.Tables[0].Frame(name), name); err != nil {
			return err
		}
		document.Caption(fmt.Sprintf("kept as the frame %s", name))
	}
	if keeper, ok := cell.Client.(answerKeeper); ok {
		keeper.KeepAnswer(question, answer)
	}
	draft.Finish(document)
	return nil
}

// answerKeeper is a client, such as Python's, that may come back for all the rows of an answer.
type answerKeeper interface {
	KeepAnswer(provenance.Question, *provenance.Answer)
}

func notOneTable(answer *provenance.Answer) error {
	var paths []string
	for _, table := range answer.Tables {
		paths = append(paths, table.Occurrence)
	}
	if paths == nil {
		return usage.Errorf("as= keeps the rows of one table, but the query reads none.")
	}
	return usage.Errorf("as= keeps the rows of one table, but %d match. Name one of: %s", len(paths), strings.Join(paths, ", "))
}
