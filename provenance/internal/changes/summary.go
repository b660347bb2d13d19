package changes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// tense holds the verbs of a summary, each for one row and for several.
type tense struct{ changes, leaves, enters, moves [2]string }

var (
	would = tense{both("would change"), both("would disappear"), both("would appear"), both("would go")}
	has   = tense{[2]string{"has changed", "have changed"}, [2]string{"is gone", "are gone"}, [2]string{"has appeared", "have appeared"}, both("went")}
)

func both(verb string) [2]string { return [2]string{verb, verb} }

// describe says what differs, as in "1 of 60 rows has changed: revenue for month 2025-12 went from 69 to 59".
func (p *pairing) describe(c *Changes, t tense) string {
	var parts []string
	add := func(count int64, subject string, verb [2]string) {
		if count > 0 {
			parts = append(parts, subject+" "+words.Agree(count, verb[0], verb[1]))
		}
	}
	of := " of " + words.Count(c.Unchanged+c.Changed+c.Removed, "row")
	add(c.Changed, words.Number(c.Changed)+of, t.changes)
	if c.Changed > 0 {
		of = ""
	}
	add(c.Removed, words.Number(c.Removed)+of, t.leaves)
	add(c.Added, words.Count(c.Added, "new row"), t.enters)
	text := words.List(parts)
	i := slices.IndexFunc(c.Changes, func(change Change) bool { return change.Cells != nil })
	switch {
	case i < 0:
		return text
	case c.Count() == 1:
		return text + ": " + p.move(c.Changes[i], t)
	}
	return text + "; for one, " + p.move(c.Changes[i], t)
}

func (p *pairing) move(change Change, t tense) string {
	cell := change.Cells[0]
	text := p.columns[cell].Name
	if len(p.key) > 0 {
		text += " for " + p.naming(change.Before)
	}
	text += fmt.Sprintf(" %s from %s to %s", t.moves[0], words.Value(change.Before[cell]), words.Value(change.After[cell]))
	if more := int64(len(change.Cells) - 1); more > 0 {
		text += ", with " + words.Count(more, "more value")
	}
	return text
}

func (p *pairing) naming(row kept.Row) string {
	var parts []string
	for _, i := range p.key {
		value := row[i]
		if value != nil && strings.HasPrefix(p.columns[i].Type, "character(") {
			value = new(strings.TrimRight(*value, " "))
		}
		parts = append(parts, p.columns[i].Name+" "+words.Value(value))
	}
	return strings.Join(parts, ", ")
}
