package why

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// NoteRepeats adds a note if the query's shape lets a join repeat a row that a shown sum or average reads.
// It reads no data, so it can only say that this may happen.
func NoteRepeats(in *inquiry.Inquiry) {
	for i := range min(len(in.Query.Out), len(in.Frame.Columns)) {
		for places := aggregatesBehind(in.Query, i); len(places) > 0; places = places[1:] {
			at := places[0]
			c := shapeOf(at)
			if !c.canRepeat() || c.kind == counting {
				continue
			}
			j := open(&at.query.Body)
			read := j.reads(c.arguments...)
			for _, column := range read.columns {
				if j.isLeaf(column.Source) && column.Source.Query != nil && column.Index >= 0 && !column.Source.Self {
					places = append(places, aggregatesBehind(column.Source.Query, column.Index)...)
				}
			}
			if len(read.leaves) == 0 || len(j.leaves) == 1 {
				continue
			}
			if through, _ := j.multipliers(given{read.leaves, keysOf(at.query), j.needs(c.arguments[0], read.leaves)}); len(through) > 0 {
				n := newNames(in)
				in.Note("The join to %s can make %s count a row of %s more than once. To see whether it does, ask %%why %s about one row.",
					n.list(through), shortened(n.bare(at.query.Out[at.output].Expr)), n.list(read.leaves), sqltext.Step(in.Frame.Columns[i].Name))
				return
			}
		}
	}
}

func (n *names) list(sources []*rule.Source) string {
	var tables []string
	for _, source := range sources {
		if _, name := n.of(source); !slices.Contains(tables, name) {
			tables = append(tables, name)
		}
	}
	return listed(tables, len(tables))
}
