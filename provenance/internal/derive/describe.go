package derive

import (
	"errors"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// describeAll gives each picked row what the semantics says of it. A semiring needs no polynomial multiplied out,
// so polynomials that nobody asked for are left out where they are too large or endless.
func (d *deriving) describeAll(answer *Derivation, rows []DerivedRow) {
	described, polynomials := slices.Clone(rows), derivation.Polynomials(d.MaxDerivations)
	witnesses := d.witnesses(polynomials)
	err := fault.Try(func() {
		for position, node := range d.results() {
			fault.Check(d.ctx.Err())
			d.describe(&described[position], answer.Semantics, node, polynomials, witnesses)
		}
	})
	switch {
	case d.Semantics == "" && errors.Is(err, derivation.ErrTooMany):
		d.Note("The polynomials have more than %d terms, so they were evaluated without being multiplied out.", d.MaxDerivations)
	case d.Semantics == "" && fault.Is(err, fault.Unsupported):
		d.Note("The recursion goes round a cycle in the data, so there is no finite polynomial to show.")
	default:
		fault.Check(err)
		copy(rows, described)
		return
	}
	answer.Semantics = Which
	clear(d.named)
}

// witnesses returns the way to find a node's witnesses. Those of a positive query are its polynomial's terms.
func (d *deriving) witnesses(polynomials *derivation.Evaluator[derivation.Polynomial]) func(*derivation.Node) []derivation.Witness {
	formulas := derivation.NewFormulas(d.ctx)
	bounds := formulas.Bounds(func(row *derivation.Row) derivation.Formula { return formulas.Variable(row.Index) })
	witnessing := derivation.NewWitnessing(formulas, d.MaxDerivations)
	return func(node *derivation.Node) (witnesses []derivation.Witness) {
		if g := d.graph; g.Widened || g.Excepts || g.Values || g.UsesAggregates {
			witnesses = witnessing.Of(bounds.Solve(node).Enough)
		} else {
			witnesses = polynomials.Of(node).Witnesses()
		}
		if d.Semantics == MinWhy {
			return witnessing.Prime(witnesses)
		}
		return witnesses
	}
}

func (d *deriving) describe(row *DerivedRow, semantics Semantics, node *derivation.Node,
	polynomials *derivation.Evaluator[derivation.Polynomial], witnesses func(*derivation.Node) []derivation.Witness) {
	switch semantics {
	case How:
		row.Polynomial, row.Groups = d.polynomial(polynomials.Of(node)), d.groups(node, polynomials)
	case Why, MinWhy:
		all := witnesses(node)
		row.WitnessCount = len(all)
		for _, witness := range firstOf(all, d.Limit) {
			present, absent := derivation.Split(witness)
			row.Witnesses, row.Absent = append(row.Witnesses, d.names(present)), append(row.Absent, d.names(absent))
		}
		if !slices.ContainsFunc(row.Absent, func(names []string) bool { return len(names) > 0 }) {
			row.Absent = nil
		}
	case Where:
		d.acyclic.Of(node)
		for i := range d.Frame.Columns {
			found := derivation.OriginOf(node, i)
			origin := Origin{Count: len(found.Cells), Computed: found.Computed}
			for _, cell := range firstOf(found.Cells, d.Limit) {
				origin.Cells = append(origin.Cells, Cell{d.name(cell.Row.Index), derivation.ColumnName(cell.Column)})
			}
			row.Origins = append(row.Origins, origin)
		}
	}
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
		const repeats = 4 // a sum is written out again in each term that has it as a factor
		if d.terms++; d.terms > repeats*d.MaxDerivations {
			fault.Throw(derivation.ErrTooMany)
		}
		written := Term{Coefficient: term.Coefficient, Variables: d.names(term.Rows), Values: term.Inputs, Blocked: !term.Holds(),
			Once: d.polynomial(term.Once), Absent: d.polynomial(term.Absent), Fixed: d.polynomial(term.Fixed)}
		for i := 0; i < len(term.Differences); i += 2 {
			written.Differences = append(written.Differences, Difference{d.polynomial(term.Differences[i]), d.polynomial(term.Differences[i+1])})
		}
		polynomial.Terms = append(polynomial.Terms, written)
	}
	return polynomial
}

func (d *deriving) groups(node *derivation.Node, polynomials *derivation.Evaluator[derivation.Polynomial]) (groups []Group) {
	nodes := derivation.Groups(node)
	if len(nodes) == 0 {
		return nil
	}
	origins := make([]derivation.Origin, len(d.Frame.Columns))
	for i := range origins {
		origins[i] = derivation.OriginOf(node, i)
	}
	if d.Limit > 0 && d.Limit < int64(len(nodes)) {
		d.Note("A row comes from more than %d groups. The terms' values are shown for that many; limit= shows more.", d.Limit)
	}
	for _, inner := range firstOf(nodes, d.Limit) {
		group := Group{Polynomial: d.polynomial(d.graph.GroupTerms(inner, polynomials))}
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
