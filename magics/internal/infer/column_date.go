package infer

import (
	"bytes"
	"regexp"
	"sync"

	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

type dateFacts struct {
	seen     moment // what any value had
	slashed  bool   // some date depends on the order, and has no dots
	zoneless bool

	shortYear example
	// yearInDoubt is the first date that could have its year at either end, and ends the numbers seen at each.
	yearInDoubt example
	ends        [2][100]bool

	// A length of time is known by its seconds, since 45:30 may be hours or minutes.
	withSeconds, withoutSeconds, duration bool
}

func isEndless(text []byte) bool { return string(text) == "infinity" || string(text) == "-infinity" }

func (c *Column) fitDate(text []byte) (fit readings) {
	for order := DayFirst; order <= YearFirst; order++ {
		reading, scratch := dayFirstDate<<(order-DayFirst), &c.scratch[order-DayFirst]
		if c.open&reading == 0 {
			continue
		}
		spelt, m, ok := appendMoment((*scratch)[:0], text, order)
		if *scratch = spelt; !ok {
			continue
		}
		c.zoneless = c.zoneless || !m.zone
		c.seen.zone = c.seen.zone || m.zone
		c.seen.clock = c.seen.clock || m.clock
		c.rewritten = c.rewritten || !bytes.Equal(spelt, text)
		if m.shortYear {
			c.keep(&c.shortYear, text)
		}
		if c.zoneless && c.seen.zone { // one type cannot hold both without inventing a time zone
			return 0
		}
		if !m.ordered {
			return dates
		}
		c.respelt, c.slashed = true, c.slashed || !m.dotted
		if fit |= reading; order == YearFirst && c.options.Order == 0 {
			c.ends[0][atoi(spelt[2:4])], c.ends[1][atoi(spelt[8:10])] = true, true
			if fit != yearFirstDate|dayFirstDate || !bytes.Equal(c.scratch[0], spelt) {
				c.keep(&c.yearInDoubt, text)
			}
		}
	}
	if fit&(dayFirstDate|monthFirstDate) == dayFirstDate|monthFirstDate && !bytes.Equal(c.scratch[0], c.scratch[1]) {
		c.keep(&c.ambiguous, text)
	}
	return fit
}

// yearIsLast goes by which end of the dates varies less, as years do. With dots, day first is the custom.
func (c *Column) yearIsLast() bool {
	var distinct [2]int
	for end, seen := range c.ends {
		for _, found := range seen {
			if found {
				distinct[end]++
			}
		}
	}
	return c.open != yearFirstDate && (distinct[1] < distinct[0] || !c.slashed && (distinct[0] > 1 || distinct[1] == 1))
}

// intervalText matches what PostgreSQL, pandas and Python write: 1 year 2 mons, 0 days 01:30:00, 1 day, 2:00:00 or 26:00:00.
var intervalText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?\d{1,7} (year|mon|day)s?(,? |$))*([-+]?\d{1,9}:[0-5]\d(:[0-5]\d(\.\d{1,6})?)?)?$`)
})

func appendInterval(out, text []byte) (_ []byte, ok bool) {
	if len(text) == 0 || text[0] > '9' || !intervalText().Match(text) {
		return out, false
	}
	value, ok := pgtext.ParseInterval(string(bytes.ReplaceAll(text, []byte(","), nil)))
	return value.Append(out), ok
}

func (c *Column) fitTime(cell records.Cell) (fit readings) {
	colons := bytes.Count(cell.Text, []byte(":"))
	spelt, zone, isClock := appendClock(c.scratch[0][:0], cell.Text)
	if isClock && !zone && cell.Kind != records.Duration {
		fit = timeOfDay
	}
	if fit == timeOfDay && bytes.Equal(spelt, cell.Text) {
		fit |= interval
	} else if _, ok := appendInterval(spelt[:0], cell.Text); ok {
		fit |= interval
	}
	c.scratch[0], c.rewritten = spelt, c.rewritten || fit != 0
	c.withSeconds, c.withoutSeconds = c.withSeconds || colons == 2, c.withoutSeconds || colons == 1
	c.duration = c.duration || cell.Kind == records.Duration
	return fit
}
