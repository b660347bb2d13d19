package changes

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// mostNamed bounds the written rows, and the deleted ones, that are named from each table.
const mostNamed = 100

// culprits finds the source rows behind a %diff's changes that were written or deleted since the frame.
type culprits struct {
	*inquiry.Inquiry
	answer *Changes
	since  server.Horizon
	// dated is true if a row's xmin tells whether it was written since.
	dated bool
}

// nameCulprits fills in Written and Deleted. Current is the query as it has just run.
func nameCulprits(in *inquiry.Inquiry, current *rule.Query, answer *Changes) {
	c := culprits{Inquiry: in, answer: answer}
	if c.since, c.dated = in.FrameHorizon(); !c.dated {
		in.Note("Which source rows were written since cannot be told: the frame comes from another connection or from a transaction that had written, " +
			"or a table's definition has changed.")
	} else if c.since.From != uint32(in.Origin.State.Xmax) {
		in.Note("Other transactions were running when the frame was computed, so a row that was written just before it may also be named as written since.")
	}
	if traced := int64(len(answer.Changes)); traced < answer.Count() {
		in.Note("Source rows were looked for behind the first %s.", words.Count(traced, "change"))
	}
	err := in.Attempt(func() {
		if c.dated {
			c.behindNewRows(plan.NewTree(current))
		}
		c.behindOldRows()
	})
	if isRefusal(err) {
		answer.Written, answer.Deleted = nil, nil
		in.Note("The changes are exact, but their source rows cannot be named. %s", err)
	} else {
		fault.Check(err)
	}
}

// behindNewRows names the written rows in the provenance of the changed and added rows.
func (c culprits) behindNewRows(tree *plan.Tree) {
	picked, seen := session.Describe(c.Frame), map[string]bool{}
	for _, change := range c.answer.Changes {
		if key := kept.Key(change.After); change.After != nil && !seen[key] {
			seen[key], picked.Rows = true, append(picked.Rows, change.After)
		}
	}
	if picked.Rows == nil {
		return
	}
	c.RefuseEndless()
	retrievals, _ := tree.Plan(picked.Selection(true), tree.Tables(), c.Options(plan.Auto))
	for _, retrieval := range retrievals {
		source := retrieval.Source
		switch {
		case retrieval.Rows == nil:
		case !source.Table.Stored || !retrieval.Rows.Joins(source):
			c.Note("The rows of %s do not show when they were written.", source.Table.Name)
		default:
			q := *retrieval.Rows
			q.Where, q.Out, q.Limit = append(slices.Clip(q.Where), inquiry.Written(source, c.since)), nil, plan.Whole(mostNamed+1)
			for _, column := range derivation.NamedBy(source) {
				q.Add(column.Name, column.Ref())
			}
			var keys []kept.Row
			c.answer.SQL += ";\n\n" + c.Stream(&q, func(row kept.Row) error { keys = append(keys, row); return nil })
			c.name(&c.answer.Written, source, keys)
		}
	}
}

// behindOldRows looks up the rows that a materialization holds for the changed and removed rows.
func (c culprits) behindOldRows() {
	var rows []kept.Range
	for _, change := range c.answer.Changes {
		if change.Before != nil {
			rows = kept.Extend(rows, change.Row)
		}
	}
	store := rk.Of(c.Frame)
	if store == nil || !c.StoreExists {
		c.Note("A source row that was deleted, or that no longer contributes, leaves no trace. To have those named too, %%materialize a frame as soon as it is computed.")
		return
	}
	c.Note("The frame was materialized, so its source rows that were deleted, or no longer contribute, are named too.")
	if !store.Exact {
		c.Note("They are the sources that it had when %%materialize ran.")
	}
	for _, o := range c.Tree.Tables() {
		const mostKeys = 200_000
		keys := store.Keys(o, rows, mostKeys)
		switch {
		case rows == nil || keys != nil && keys.Count == 0:
		case keys == nil || keys.Count > mostKeys || o.Source.Key() == nil:
			c.Note("That does not hold for %s: it has no key, or the materialization holds none or too many of its rows.", o.Name())
		default:
			c.lookUp(o.Source, keys)
		}
	}
}

func (c culprits) lookUp(source *rule.Source, keys *rk.Keys) {
	q := keys.Fetch(source, c.Work)
	q.Out = nil
	for _, column := range source.Key() {
		q.Add(column.Name, column.Ref())
	}
	width := q.Add("written", rule.Constant("false", "boolean"))
	if c.dated && source.Table.Stored {
		q.Out[width].Expr = inquiry.Written(source, c.since)
	}
	var written []kept.Row
	remaining := map[string]bool{}
	c.Stream(q, func(row kept.Row) error {
		if remaining[kept.Key(row[:width])] = true; *row[width] == "t" && len(written) <= mostNamed {
			written = append(written, row[:width])
		}
		return nil
	})
	c.name(&c.answer.Written, source, written)
	c.name(&c.answer.Deleted, source, slices.DeleteFunc(keys.First, func(key kept.Row) bool { return remaining[kept.Key(key)] }))
}

// name adds the names of a table's rows to a list, unless they are there.
func (c culprits) name(list *[]string, source *rule.Source, keys []kept.Row) {
	if derivation.SortKeys(keys); len(keys) > mostNamed {
		keys = keys[:mostNamed]
		c.Note("Only %d rows of %s are named; there are more.", mostNamed, source.Table.Name)
	}
	for _, name := range derivation.StoredNames(source, c.Tree.StoredSources(), keys...) {
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
}
