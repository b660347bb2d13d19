package magics

import (
	"context"
	"fmt"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/answer"
)

func init() {
	register(&magic{
		name:    "%check",
		summary: "Says whether your answer to an exercise is right, without showing the solution.",
		details: "The answer is answer=, or else the rows of the latest frame. KEY is a fingerprint of the right one, which the exercise gives.\n" +
			"The order of rows, of a list and of a polynomial's terms does not matter, and 0.5 is 1/2. In answer=, neither do capitals and spaces.\n" +
			"With no KEY, it makes the key for an answer, to put in an exercise of your own.",
		words: "[KEY]", maxWords: 1,
		options: []option{{name: "answer", value: "TEXT", help: "A number, a word, a list of rows' names or a polynomial. ? stands for no answer yet."}, frameOption},
		examples: []string{
			"%check 3x1-5f0c2a91d7e4",
			"%check 9b1e44c07a3d answer=0.25",
			`%check answer="students(1), students(6)"`,
		},
		run: runCheck,
	})
}

type checkJSON struct {
	Kind string `json:"kind"`
	Key  string `json:"key"`
	// Correct is null where there is no answer yet, or the key was only made.
	Correct *bool `json:"correct"`
}

func runCheck(_ context.Context, cell *kernel.Cell, args arguments) error {
	wanted, isKey := answer.ParseKey(args.word())
	if args.word() != "" && !isKey {
		return usage.Errorf("%s is not a key. Copy the %%check line from the exercise, and give your answer as answer=.", usage.Shorten(args.word()))
	}
	given, err := givenAnswer(cell, args)
	if err != nil {
		return err
	}
	data := &checkJSON{Kind: "check", Key: args.word()}
	document := &display.Document{Data: data}
	switch {
	case args.given["answer"] == "?":
		document.Paragraph("No answer yet. Put yours in place of the question mark, in double quotes if it has spaces.")
	case args.word() == "":
		data.Key = given.String()
		document.Paragraph("The key for this answer:")
		document.Preformatted("%check " + data.Key)
	case wanted.IsTable && !given.IsTable:
		return usage.Errorf("This key is for the rows of a query. Run the query, and then %%check without answer=.")
	case !wanted.IsTable && given.IsTable:
		return usage.Errorf("This key is for a typed answer. Give yours as answer=.")
	default:
		data.Correct = new(given == wanted)
		document.Paragraph(checkVerdict(given, wanted))
	}
	cell.Show(document)
	return nil
}

func givenAnswer(cell *kernel.Cell, args arguments) (answer.Key, error) {
	if args.has("answer") && args.has("frame") {
		return answer.Key{}, usage.Errorf("%%check takes answer= or frame=, but not both.")
	} else if args.has("answer") {
		return answer.OfText(args.given["answer"]), nil
	}
	frame, err := cell.Frames.Find(args.typed["frame"])
	if err != nil {
		return answer.Key{}, err
	}
	return answer.OfRows(frame)
}

func checkVerdict(given, wanted answer.Key) string {
	switch {
	case given == wanted:
		return "✓ Right."
	case given.Columns != wanted.Columns:
		return fmt.Sprintf("✗ Not yet. Your result has %s, and the right one has %s.", display.Count(given.Columns, "column"), display.Number(wanted.Columns))
	case given.Rows != wanted.Rows:
		return fmt.Sprintf("✗ Not yet. Your result has %s, and the right one has %s.", display.Count(given.Rows, "row"), display.Number(wanted.Rows))
	case given.IsTable:
		return "✗ Not yet. Your result has the right number of rows and columns, but other values."
	}
	return "✗ Not yet."
}
