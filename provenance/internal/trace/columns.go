package trace

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// markColumns fills in each table's Key and Read.
func markColumns(tables []Table, targets []*plan.Occurrence, query *rule.Query) {
	needed := query.Needed()
	for i, target := range targets {
		var key []int
		if keys := deps.SourceKeys(target.Source); len(keys) > 0 {
			key = keys[0]
		}
		for at, column := range target.Source.Readable() {
			if slices.Contains(key, column.Index) {
				tables[i].Key = append(tables[i].Key, at)
			}
			if needed[column] {
				tables[i].Read = append(tables[i].Read, at)
			}
		}
	}
}
