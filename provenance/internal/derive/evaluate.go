package derive

import (
	"context"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// SourceColumns lists the columns of each stored table that a frame's query reads, under the name that its variables begin with.
func SourceColumns(ctx context.Context, s *session.Session, frame *session.Frame) (map[string][]kept.Column, error) {
	columns := map[string][]kept.Column{}
	err := inquiry.Ask(ctx, s, frame, func(in *inquiry.Inquiry) {
		sources := tableSources(in.Tree)
		for _, source := range sources {
			columns[derivation.TableName(source, sources)] = tableColumns(source)
		}
	})
	return columns, err
}

// table finds the one stored table that a typed name means.
func (d *deriving) table(option, typed string) *rule.Source {
	var source *rule.Source
	for _, o := range d.Tree.Find([]string{typed}) {
		switch {
		case o.IsView():
			fault.Throw(fault.New(fault.Usage, "%s= speaks of stored rows, and %s is a view. Name a table that it reads.", option, typed))
		case source == nil:
			source = o.Source
		case source.Table.SQL() != o.Source.Table.SQL():
			fault.Throw(fault.New(fault.Usage, "In %s=, %s could be %s or %s. Write it with its schema.", option, typed, source.Table.SQL(), o.Source.Table.SQL()))
		}
	}
	return source
}

// weightColumns finds the columns that Weights names.
func (d *deriving) weightColumns() (columns []*rule.Column) {
	for _, typed := range d.Weights {
		path := sqltext.Path(typed)
		if len(path) < 2 {
			fault.Throw(fault.New(fault.Usage, "weight= takes TABLE.COLUMN, or several as [a.cost, b.cost]; not %s.", typed))
		}
		steps := make([]string, len(path)-1)
		for i := range steps {
			steps[i] = sqltext.Step(path[i])
		}
		source := d.table("weight", strings.Join(steps, "."))
		var names []string
		for _, c := range source.Readable() {
			names = append(names, derivation.ColumnName(c))
		}
		i := slices.Index(names, path[len(path)-1])
		if i < 0 {
			fault.Throw(fault.New(fault.Usage, "There is no column %s for weight=. The table has %s.", typed, sqltext.Names(names, ", ")))
		}
		if slices.ContainsFunc(columns, func(c *rule.Column) bool { return c.Source.Table.SQL() == source.Table.SQL() }) {
			fault.Throw(fault.New(fault.Usage, "weight= names two columns of %s, but a row has one weight wherever it is read.", source.Table.Name))
		}
		columns = append(columns, source.Readable()[i])
	}
	return columns
}

// survive says which of the picked rows the query would still give after the deletion.
func (d *deriving) survive(rows []DerivedRow) {
	count := derivation.Count(func(row *derivation.Row) bool { return !d.deleted[row] })
	for position, node := range d.results() {
		if d.deletion.rerun != nil {
			rows[position].Survives = !d.deletion.gone[position]
		} else if d.Without != "" {
			rows[position].Survives = count.Solve(node) > 0
		}
	}
}

// evaluate gives the picked rows their values in the semiring.
func (d *deriving) evaluate(rows []DerivedRow, weights []*rule.Column) {
	if d.Semiring == "" {
		return
	}
	valuation := derivation.NewValuation(d.Semiring)
	var tables []*rule.Source
	for _, c := range weights {
		tables = append(tables, c.Source)
	}
	weigh := func() {
		for _, c := range weights {
			d.weigh(valuation, c)
		}
		for row := range d.deleted {
			valuation.Delete(row)
		}
	}
	weigh()
	var values []string
	if d.Semiring == "probability" || d.Semiring == "boolean" && !d.graph.Decides() {
		values = d.probabilities(valuation, tables, weigh)
	} else {
		values = valuation.Values(d.graph, d.results())
	}
	for position, value := range values {
		rows[position].Value = value
	}
	if d.Semiring == "counting" && weights == nil && d.Without == "" {
		d.noteMultiplicities(values)
	}
}

func (d *deriving) weigh(valuation *derivation.Valuation, c *rule.Column) {
	index := slices.Index(c.Source.Readable(), c)
	for _, row := range d.graph.Rows {
		values := row.Values(c.Source)
		if values == nil || d.deleted[row] {
			continue
		}
		weight := "NULL"
		if values[index] != nil {
			weight = *values[index]
		} else if d.Semiring == "probability" {
			d.Note("A row whose %s is NULL has no weight, so it is certain.", derivation.ColumnName(c))
			continue
		}
		if values[index] == nil || !valuation.Weigh(row, weight) {
			fault.Throw(fault.New(fault.Usage, "The %s of %.200s is %.200s, but with semiring=%s each weight must be %s.",
				derivation.ColumnName(c), row.Name, weight, d.Semiring, valuation.Wants))
		}
	}
}
