package derive

import (
	"context"
	"errors"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// describeAll gives each picked row what the semantics says of it. A semiring needs no polynomial multiplied out,
// so polynomials that nobody asked for are left out where they are too large.
func (d *deriving) describeAll(ctx context.Context, answer *Derivation, count int) []DerivedRow {
	rows, polynomials := make([]DerivedRow, count), derivation.Polynomials(d.MaxDerivations)
	err := fault.Try(func() {
		for position := range rows {
			fault.Check(ctx.Err())
			rows[position] = d.describe(answer.Semantics, d.graph.Result(position), polynomials)
		}
	})
	if d.Semantics != "" || !errors.Is(err, derivation.ErrTooMany) {
		fault.Check(err)
		return rows
	}
	d.Note("The polynomials have more than %d terms, so they were evaluated without being multiplied out.", d.MaxDerivations)
	answer.Semantics = Which
	clear(d.named)
	return make([]DerivedRow, count)
}

func (d *deriving) describe(semantics Semantics, node *derivation.Node, polynomials *derivation.Evaluator[derivation.Polynomial]) (row DerivedRow) {
	switch semantics {
	case How:
		row.Polynomial, row.Groups = d.polynomial(polynomials.Of(node)), d.groups(node, polynomials)
	case Why, MinWhy:
		witnesses := polynomials.Of(node).Witnesses()
		if semantics == MinWhy {
			witnesses = derivation.Minimal(witnesses)
		}
		row.WitnessCount = len(witnesses)
		for _, witness := range firstOf(witnesses, d.Limit) {
			row.Witnesses = append(row.Witnesses, d.names(witness))
		}
	case Where:
		for i := range d.Inquiry.Frame.Columns {
			found := derivation.OriginOf(node, i)
			origin := Origin{Count: len(found.Cells), Computed: found.Computed}
			for _, cell := range firstOf(found.Cells, d.Limit) {
				origin.Cells = append(origin.Cells, Cell{d.name(cell.Row.Index), derivation.ColumnName(cell.Column)})
			}
			row.Origins = append(row.Origins, origin)
		}
	}
	return row
}

func firstOf[T any](items []T, limit int64) []T {
	if limit < 0 || limit > int64(len(items)) {
		return items
	}
	return items[:limit]
}

func (d *deriving) name(index int) string {
	d.named[d.graph.Rows[index]] = true
	return d.graph.Rows[index].Name
}

func (d *deriving) names(indexes []int) []string {
	names := make([]string, len(indexes))
	for i, index := range indexes {
		names[i] = d.name(index)
	}
	return names
}

func (d *deriving) polynomial(terms derivation.Polynomial) Polynomial {
	polynomial := Polynomial{Count: len(terms)}
	for _, term := range firstOf(terms, d.Limit) {
		polynomial.Terms = append(polynomial.Terms, Term{term.Coefficient, d.names(term.Rows), term.Inputs, d.polynomial(term.Once)})
	}
	return polynomial
}

func (d *deriving) groups(node *derivation.Node, polynomials *derivation.Evaluator[derivation.Polynomial]) (groups []Group) {
	nodes := derivation.Groups(node)
	if len(nodes) == 0 {
		return nil
	}
	origins := make([]derivation.Origin, len(d.Inquiry.Frame.Columns))
	for i := range origins {
		origins[i] = derivation.OriginOf(node, i)
	}
	if d.Limit > 0 && d.Limit < int64(len(nodes)) {
		d.Note("A row comes from more than %d groups. The terms' values are shown for that many; limit= shows more.", d.Limit)
	}
	for _, inner := range firstOf(nodes, d.Limit) {
		group := Group{Polynomial: d.polynomial(derivation.GroupTerms(inner, polynomials))}
		for _, aggregate := range inner.Part.Aggregates {
			group.Aggregates = append(group.Aggregates, aggregate.SQL)
			group.Columns = append(group.Columns, slices.IndexFunc(origins, func(origin derivation.Origin) bool {
				output, shown := origin.Outputs[inner]
				return shown && output == aggregate.Output
			}))
		}
		groups = append(groups, group)
	}
	return groups
}

// legend lists the named rows of the tables in or under the given occurrences.
func (d *deriving) legend(shown []*plan.Occurrence) (legends []Legend) {
	sources, listed := tableSources(d.Tree), map[string]bool{}
	for _, table := range d.Tree.Tables() {
		legend := Legend{Table: derivation.TableName(table.Source, sources), Columns: tableColumns(table.Source)}
		around := table
		for around != nil && !slices.Contains(shown, around) {
			around = around.Parent
		}
		if around == nil || listed[legend.Table] {
			continue
		}
		listed[legend.Table] = true
		for _, row := range d.graph.Rows {
			if values := row.Values(table.Source); values != nil && d.named[row] {
				legend.Variables, legend.Rows = append(legend.Variables, row.Name), append(legend.Rows, values)
			}
		}
		if legend.Rows != nil {
			legends = append(legends, legend)
		}
	}
	return legends
}

func tableColumns(source *rule.Source) (columns []kept.Column) {
	for _, c := range source.Readable() {
		columns = append(columns, kept.ColumnOf(derivation.ColumnName(c), c.Type()))
	}
	return columns
}
