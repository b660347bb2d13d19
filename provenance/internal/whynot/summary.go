package whynot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// conclude gives the verdict and the sentence.
func (a *asker) conclude() {
	answer := &a.answer
	answer.Notes, answer.SQL = a.Notes.Texts(), strings.Join(a.ran, ";\n\n")
	switch {
	case len(answer.Reasons) > 0:
		answer.Verdict, answer.Summary = "missing", a.missing()
	case answer.StartCount > 0 || answer.PresentRows != nil:
		answer.Verdict, answer.Summary = "present", a.present()
	default:
		answer.Verdict, answer.Summary = "absent", a.absent()
	}
	answer.Summary += "."
}

func (a *asker) started() string {
	return words.Count(a.answer.StartCount, "row") + " of " + words.List(a.tables)
}

func (a *asker) absent() string {
	text := "No stored row could give it, since the query makes its rows from no table"
	if a.conditions != nil {
		text = "No row of " + words.List(a.tables) + " has " + words.Short(strings.Join(a.conditions, " or "))
	} else if a.tables != nil {
		text = words.List(a.tables) + " has no rows"
	}
	if near := a.answer.Near; len(near) > 0 {
		text += "; the nearest stored value is " + sqltext.Literal(words.Short(near[0].Value))
	}
	return text
}

func (a *asker) present() string {
	subject := "It is"
	if a.request.Table != "" && a.answer.StartCount == 1 {
		subject = a.only + " is"
	} else if a.request.Table != "" {
		subject = "All " + a.started() + " are"
	}
	if a.answer.PresentRows == nil && !a.unlisted && !a.Unchanged {
		return subject + " in what the query gives now, but not in " + a.frameName() + ": the data has changed, so run its cell again"
	}
	if a.answer.PresentRows == nil && a.request.Table == "" {
		return "Nothing in the query loses it now, though no row of " + a.frameName() + " meets the condition; run its cell again"
	}
	return "Nothing is missing: " + strings.Replace(strings.Replace(subject, "It is", "it is", 1), "All ", "all ", 1) + " in " + a.presentRows()
}

func (a *asker) frameName() string { return cmp.Or(a.Frame.Name, "the frame") }

// presentRows writes "rows 1 and 3 of _2".
func (a *asker) presentRows() string {
	const few = 5
	var numbers []string
	var count int64
	for _, span := range a.answer.PresentRows {
		for number := span.From; number < span.To && len(numbers) < few; number++ {
			numbers = append(numbers, strconv.FormatInt(number, 10))
		}
		count += span.To - span.From
	}
	switch {
	case count == 0 || a.unlisted:
		return "the result"
	case count > few:
		return words.Count(count, "row") + " of " + a.frameName()
	}
	return words.Agree(count, "row ", "rows ") + words.List(numbers) + " of " + a.frameName()
}

func (a *asker) missing() string {
	answer := &a.answer
	first, lost := answer.Reasons[0], answer.StartCount-answer.ReachedCount
	if i := slices.IndexFunc(answer.Reasons, func(r Reason) bool { return r.Kind == kindDiffers }); i >= 0 && len(answer.Reasons[i].Examples) > 0 && answer.ReachedCount == 0 {
		text := "It is in the result with other values: " + answer.Reasons[i].Examples[0].Cause
		if others := lost - answer.Reasons[i].RowCount; others > 0 && len(answer.Reasons) > 1 {
			text += fmt.Sprintf("; and %s of its %s %s lost on the way", words.Number(others), a.started(), words.Agree(others, "is", "are"))
		}
		return text
	}
	text := ""
	if a.request.Table == "" && answer.PresentRows != nil {
		text = "It is in " + a.presentRows() + ", but "
	}
	if len(first.Examples) == 0 {
		return text + fmt.Sprintf("%s of %s %s lost", words.Number(lost), a.started(), words.Agree(lost, "is", "are"))
	}
	example := first.Examples[0]
	switch {
	case answer.StartCount == 1:
		return text + example.Row + " is lost " + a.everyReason()
	case lost == 1:
		return text + "1 of " + a.started() + " is lost: " + example.Row + ", " + a.everyReason()
	}
	share := words.Number(first.RowCount) + " of them"
	if first.RowCount >= lost {
		share = "all"
	}
	return text + fmt.Sprintf("%s of %s are lost, %s at %s; %s is one, because %s", words.Number(lost), a.started(), share, first.Place, example.Row, because(example))
}

// everyReason lists those of the one lost row.
func (a *asker) everyReason() string {
	const most = 3
	var parts []string
	for _, reason := range a.answer.Reasons {
		if len(parts) < most && len(reason.Examples) > 0 {
			parts = append(parts, "at "+reason.Place+", because "+because(reason.Examples[0]))
		}
	}
	if more := int64(len(a.answer.Reasons) - len(parts)); more > 0 {
		parts = append(parts, "for "+words.Count(more, "more reason"))
	}
	return strings.Join(parts, "; and ")
}

func because(e Example) string {
	if len(e.Blockers) == 0 {
		return e.Cause
	}
	const few = 3
	names := e.Blockers[:min(few, len(e.Blockers))]
	return e.Cause + " (see " + words.Short(words.List(names)) + ")"
}
