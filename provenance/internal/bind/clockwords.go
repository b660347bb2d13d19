package bind

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// The date and time types read some words from the clock, also in 'today 9:00' and '[yesterday,now)'.
// Whether a quoted string is of such a type shows only in the whole query, so the server is asked once that is bound.
var (
	clockWord = regexp.MustCompile(`(?i)\b(now|today|tomorrow|yesterday)\b`)
	clockType = regexp.MustCompile(`^(pg_catalog\.)?(date|timestamp|time|ts)(tz)?((multi)?range)?($|[ (\[])`)
)

// clockStrings holds the quoted strings that have such a word. Each has a copy for each use of its CTE.
type clockStrings struct {
	copies [][]*rule.Expr
	places map[*pg.A_Const]int
}

func hasClockWord(e *rule.Expr) bool { return e.IsUntyped() && clockWord.MatchString(e.Parts[0]) }

func (b *binder) constant(node *pg.A_Const, s *scope) *rule.Expr {
	e := constant(node)
	// A view's strings were read when it was made.
	if s.view != nil || b.moment.Now == "" || !hasClockWord(e) {
		return e
	}
	place, met := b.clock.places[node]
	if !met {
		place = len(b.clock.copies)
		b.clock.places[node], b.clock.copies = place, append(b.clock.copies, nil)
	}
	b.clock.copies[place] = append(b.clock.copies[place], e)
	return e
}

// freezeCast is for 'now'::text::date, which even a view reads anew each time.
func (b *binder) freezeCast(cast *rule.Expr) {
	if inner := cast.Args[0]; inner.Op == rule.Cast && hasClockWord(inner.Args[0]) && clockType.MatchString(cast.TypeName) && b.moment.Now != "" {
		b.rewritten++
		b.freeze(inner.Args[0])
	}
}

// freezeStrings gives those of the strings that q reads as dates or times the values that they had for the frame.
func (b *binder) freezeStrings(q *rule.Query, candidates [][]*rule.Expr) {
	if len(candidates) == 0 {
		return
	}
	var types []rule.Type
	err := b.catalog.Work.Attempt(func() { types = b.catalog.ParameterTypes(withParameters(q, candidates)) })
	// A parameter cannot stand everywhere that a string can, as in concat('now'). No such place takes a date.
	if code := server.Code(err); !strings.HasPrefix(code, "42") {
		fault.Check(err)
	} else if half := len(candidates) / 2; half > 0 {
		b.freezeStrings(q, candidates[:half])
		b.freezeStrings(q, candidates[half:])
	}
	for i, typ := range types {
		if clockType.MatchString(typ.Name) {
			b.freeze(candidates[i]...)
		}
	}
}

// withParameters writes a query with $1, $2 and so on in place of some constants.
func withParameters(q *rule.Query, constants [][]*rule.Expr) string {
	for i, copies := range constants {
		for _, e := range copies {
			defer func(text string) { e.Parts[0] = text }(e.Parts[0])
			e.Parts[0] = "$" + strconv.Itoa(i+1)
		}
	}
	return printer.Shape(q)
}

func (b *binder) freeze(constants ...*rule.Expr) {
	day, clock, _ := strings.Cut(b.moment.Now, "T")
	today, err := time.Parse(time.DateOnly, day)
	fault.Check(err)
	values := map[string]string{"now": day + " " + clock, "today": day,
		"tomorrow": today.AddDate(0, 0, 1).Format(time.DateOnly), "yesterday": today.AddDate(0, 0, -1).Format(time.DateOnly)}
	for _, e := range constants {
		e.Parts[0] = clockWord.ReplaceAllStringFunc(e.Parts[0], func(word string) string { return values[strings.ToLower(word)] })
	}
}
