package magics

import (
	"context"
	"errors"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

func init() {
	register(&magic{
		name:    "%impact",
		summary: "Shows how a result would change if some stored rows were deleted or updated. It writes nothing.",
		details: "The change applies wherever the query reads the table. Foreign keys and triggers play no part.\n" +
			"Rows can also appear: through NOT EXISTS, an outer join or a LIMIT.",
		words: "TABLE", minWords: 1, maxWords: 1,
		options: append([]option{
			{name: "where", value: `"CONDITION"`, help: "A SQL condition on the table's columns: the rows to delete or update."},
			{name: "set", value: `"COLUMN = EXPRESSION, ..."`, help: "Their new values, as in UPDATE. Without it, they are deleted."},
			{name: "frame", value: "NAME", help: "The frame, or all for a line on each. Default: the latest that a SQL statement made."},
		}, comparingOptions...),
		examples: []string{
			`%impact orders where="o_key = 'o1'"`,
			`%impact products where="product = 'desk'" set="price = price / 10"`,
			`%impact sales where="sale_id = 110" frame=all`,
		},
		run: runImpact,
	})
}

func runImpact(ctx context.Context, cell *kernel.Cell, args arguments) error {
	comparing, err := parseComparing(cell, args)
	if err != nil {
		return err
	}
	request := provenance.Impact{Comparing: comparing, Table: args.word(), Where: args.given["where"], Set: args.given["set"]}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return err
	}
	if strings.EqualFold(args.typed["frame"], "all") {
		return impactOnAll(ctx, cell, session, request)
	}
	if request.Frame, err = findFrame(cell, args); err != nil {
		return err
	}
	changes, err := session.Impact(ctx, request)
	if err != nil {
		return err
	}
	return showChanges(cell, "Impact on "+request.Frame.Name, request.Frame, changes)
}

func impactOnAll(ctx context.Context, cell *kernel.Cell, session *provenance.Session, request provenance.Impact) error {
	if len(request.Key) > 0 {
		return usage.Errorf("key= names columns of one frame, so it does not go with frame=all.")
	}
	var impacts []display.FrameImpact
	read := false
	for _, frame := range cell.Frames.All() {
		request.Frame, request.IfRead = frame, true
		changes, err := session.Impact(ctx, request)
		impact := display.FrameImpact{Frame: frame, Changes: changes}
		if refusal, refused := errors.AsType[*provenance.Error](err); refused && refusal.Kind != provenance.UsageError {
			impact.Problem = refusal.Message
		} else if err != nil {
			return err
		}
		impacts, read = append(impacts, impact), read || changes != nil && changes.SQL != ""
	}
	if !read {
		return usage.Errorf("No frame that can be traced reads a table named %s.", usage.Shorten(request.Table))
	}
	cell.Show(display.Impacts(request.Table, impacts))
	return nil
}
