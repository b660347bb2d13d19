package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Names returns the occurrences' paths.
func Names(occurrences []*Occurrence) []string {
	names := make([]string, len(occurrences))
	for i, o := range occurrences {
		names[i] = o.Name()
	}
	return names
}

// Find returns the occurrences that any of the typed names matches, in text order. It throws if a name matches none.
func (t *Tree) Find(typed []string) []*Occurrence {
	matched := map[*Occurrence]bool{}
	for _, name := range typed {
		text, suffix, numbered := cutNumber(name)
		path := sqltext.Path(text)
		number, err := strconv.Atoi(suffix)
		found := false
		for _, o := range t.Occurrences {
			if path != nil && o.matches(path) && (!numbered || err == nil && number == max(o.Number, 1)) {
				matched[o], found = true, true
			}
		}
		if !found {
			fault.Throw(t.unknown(name))
		}
	}
	return slices.DeleteFunc(slices.Clone(t.Occurrences), func(o *Occurrence) bool { return !matched[o] })
}

func cutNumber(name string) (path, number string, found bool) {
	if i := strings.LastIndex(name, "#"); i > strings.LastIndex(name, `"`) {
		return name[:i], name[i+1:], true
	}
	return name, "", false
}

func (o *Occurrence) matches(path []string) bool {
	schema, name := o.Relation()
	return slices.Equal(path, []string{name}) || slices.Equal(path, []string{schema, name}) ||
		len(path) <= len(o.Aliases) && slices.Equal(path, o.Aliases[len(o.Aliases)-len(path):])
}

func (t *Tree) unknown(typed string) error {
	names := Names(t.Occurrences)
	if len(names) == 0 {
		return fault.New(fault.Usage, "The query names no table, so none is named %s.", typed)
	}
	candidates := slices.Clone(names)
	for _, o := range t.Occurrences {
		_, relation := o.Relation()
		candidates = append(candidates, sqltext.Step(relation))
	}
	distance := func(name string) int {
		return levenshtein.ComputeDistance(strings.ToLower(typed), strings.ToLower(name))
	}
	nearest := slices.MinFunc(candidates, func(a, b string) int { return distance(a) - distance(b) })
	const mostListed = 30
	if len(names) > mostListed {
		names = append(names[:mostListed], "...")
	}
	return fault.New(fault.Usage, "The query reads no table named %s. Did you mean %s? It reads %s.", typed, nearest, strings.Join(names, ", "))
}
