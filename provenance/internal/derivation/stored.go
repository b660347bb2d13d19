package derivation

import (
	"slices"
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// StoredNames names rows of a source, each given by its values in the columns of NamedBy. Equal rows are numbered.
func StoredNames(source *rule.Source, tables []*rule.Source, keys ...[]*string) []string {
	table := sqltext.Step(source.Alias)
	if source.Table != nil {
		table = TableName(source, tables)
	}
	names, times, numbered := make([]string, len(keys)), map[string]int{}, map[string]int{}
	for i, key := range keys {
		names[i] = table + Spell(key)
		times[names[i]]++
	}
	for i, name := range names {
		if numbered[name]++; times[name] > 1 {
			names[i] += "#" + strconv.Itoa(numbered[name])
		}
	}
	return names
}

// SortKeys puts rows in the order of their names.
func SortKeys(keys [][]*string) {
	slices.SortStableFunc(keys, func(a, b []*string) int { return slices.CompareFunc(a, b, CompareValues) })
}
