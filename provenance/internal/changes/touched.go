package changes

import (
	"context"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// touched finds the frame's rows whose provenance holds a named row. Current is the query's result.
func (i *impact) touched(ctx context.Context, scope *scope, current kept.Rows) (ranges []kept.Range) {
	candidates := side{Rows: current}
	if scope.columns != nil {
		candidates.only = i.pairing.among(scope.holding, scope.columns)
	}
	holds := candidates.only
	if !scope.sure {
		err := i.Attempt(func() { holds = i.linked(ctx, candidates) })
		if isRefusal(err) {
			i.Note("The changes are exact, but the rows whose provenance holds these rows cannot be listed. %s", err)
			return nil
		}
		fault.Check(err)
	}
	side{i.frame.Rows, holds}.each(ctx, func(number int64, _ kept.Row) { ranges = kept.Extend(ranges, number) })
	return ranges
}

// linked traces the candidates, and returns a test for those that lead to a named row.
func (i *impact) linked(ctx context.Context, candidates side) func(kept.Row) bool {
	const mostSent, mostBytes = 2000, 1 << 20
	picked, seen, size := session.Describe(i.frame), map[string]bool{}, 0
	candidates.each(ctx, func(_ int64, row kept.Row) {
		if len(picked.Rows) <= mostSent && size <= mostBytes && !seen[kept.Key(row)] {
			seen[kept.Key(row)], size, picked.Rows = true, size+kept.Bytes(row), append(picked.Rows, row)
		}
	})
	found := map[digest]bool{}
	holds := func(row kept.Row) bool { return found[i.pairing.digest(row, nil)] }
	if len(picked.Rows) == 0 {
		return holds
	}
	i.RefuseEndless()
	many := len(picked.Rows) > mostSent || size > mostBytes
	sel := picked.Tagged()
	if many {
		picked.Rows = nil
		sel = i.everyRow(picked)
	}
	batch := i.Batch(nil)
	for _, o := range i.occurrences() {
		tags := i.tagsLeadingTo(sel, o.Source)
		switch {
		case tags == nil:
		case many:
			rows := plan.RowsOf(sel.Rel, rule.Nested(rule.Any, tags, sel.Tag))
			batch.Queue(rows, func(row kept.Row) error { found[i.pairing.digest(row[:len(picked.Names)], nil)] = true; return nil })
		default:
			batch.Queue(tags, func(row kept.Row) error {
				position, err := strconv.Atoi(*row[0])
				found[i.pairing.digest(picked.Rows[position], nil)] = true
				return err
			})
		}
	}
	if sql := batch.Run(); sql != "" {
		i.ran = append(i.ran, sql)
	}
	return holds
}

// everyRow selects the whole result on the server, with a tag for each row.
func (i *impact) everyRow(picked *plan.Picked) *plan.Selection {
	result := rule.Hide("result", i.Query)
	numbered := &rule.Query{Body: rule.From(result), Out: plan.SteadyOutputs(result), Describe: i.Query.Describe}
	for n, out := range numbered.Out {
		if picked.AsText(n) {
			out.Expr = rule.CastTo(out.Expr, "text")
		}
	}
	tag := numbered.Add("row_number", rule.CallOver(rule.Call("row_number()"), nil, nil, nil))
	sel := picked.Over(plan.Step("selected", numbered), false)
	sel.Tag, sel.OwnTag = sel.Rel.Columns[tag].Ref(), true
	return sel
}

// tagsLeadingTo returns a query for the selected rows that have a named row of an occurrence, or nil if none can.
func (i *impact) tagsLeadingTo(sel *plan.Selection, source *rule.Source) *rule.Query {
	identity := source.Identity()
	if identity == nil {
		fault.Refuse("The rows of %s have neither a key nor an address.", source.Table.Name)
	}
	links := i.Tree.Link(sel, map[*rule.Source][]*rule.Column{source: identity}, i.Options(plan.Auto))
	if _, contributes := links.Values[identity[0]]; !contributes {
		return nil
	}
	on := i.on(source)
	named := &rule.Query{Generated: true, Body: on.before().Body}
	var linked []*rule.Expr
	for n, c := range on.source.Identity() {
		named.Add(c.Name, c.Ref())
		linked = append(linked, links.Values[identity[n]].Expr)
	}
	tags := &rule.Query{Generated: true, Distinct: true, Body: rule.From(links.Rel)}
	tags.Where = []*rule.Expr{rule.Nested(rule.Any, named, linked...)}
	// Unlike the join, constants are moved down to the table's index.
	if key := source.Key(); len(i.named) == 1 && key != nil && source.Table.SQL() == i.table.Table.SQL() && !i.table.Table.Only && !source.Table.Only {
		for n, c := range key {
			if c.Type().Identical() && !session.Describe(i.frame).NamedZones {
				tags.Where = append(tags.Where, rule.Equals(linked[n], rule.Typed(i.named[0][n], c.Type().Name)))
			}
		}
	}
	tags.Add("row_number", links.Tag)
	return tags
}

// blame words a data error in the user's own expression as their mistake.
func blame(option string, err error) error {
	if code := server.Code(err); strings.HasPrefix(code, "22") || code == "21000" {
		return fault.New(fault.Usage, "%s fails on a stored row: %s.", option, server.Message(err))
	}
	return err
}
