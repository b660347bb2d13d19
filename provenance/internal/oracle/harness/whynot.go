package harness

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// losing is one generated case, asked where its rows are lost.
type losing struct {
	db       *Database
	c        *oracle.Case
	random   *rand.Rand
	tally    Tally
	notebook *Notebook
	asked    provenance.WhyNot
}

// CheckWhyNot compares Session.WhyNot with the reference evaluator, and with itself once the query is reordered.
func (db *Database) CheckWhyNot(ctx context.Context, seed uint64, tally Tally) error {
	l := &losing{db: db, c: generate.New(seed, generate.Everything).Case, random: rand.New(rand.NewPCG(seed, 6)), tally: tally}
	script := ScriptOf(l.c)
	err := guard(func() error { return l.run(ctx) })
	if err != nil {
		return fmt.Errorf("%s\n%%whynot %s where=%q on %s\n%w", script, l.asked.Table, l.asked.Where, l.c.Query.SQL(), err)
	}
	return nil
}

func (l *losing) run(ctx context.Context) error {
	notebook, result, err := l.db.OpenCase(ctx, l.c)
	if l.notebook = notebook; err != nil || !result.Determined {
		return err
	}
	paths := result.Followable()
	l.random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	requests := []provenance.WhyNot{{Where: l.description()}}
	for _, path := range paths[:min(2, len(paths))] {
		requests = append(requests, provenance.WhyNot{Table: path})
	}
	var answers []string
	for _, request := range requests {
		losses, err := l.ask(ctx, request)
		if losses != nil && request.Table != "" {
			err = l.compare(losses)
		}
		if answers = append(answers, fingerprint(losses)); err != nil {
			return err
		}
	}
	for _, frame := range l.c.Frames {
		oracle.Reorder(frame.Query, l.random)
	}
	oracle.Reorder(l.c.Query, l.random)
	if l.notebook, _, err = l.db.OpenCase(ctx, l.c); errors.Is(err, oracle.ErrNoAnswer) {
		return nil
	}
	for i := 0; err == nil && i < len(requests); i++ {
		var losses *provenance.Losses
		if losses, err = l.ask(ctx, requests[i]); err == nil && fingerprint(losses) != answers[i] {
			return failure("the order matters", "%s became %s", answers[i], fingerprint(losses))
		}
		l.tally["reordered"]++
	}
	return err
}

// description writes a condition on one or two of the frame's columns.
func (l *losing) description() string {
	var tests []string
	types := l.c.Query.Types()
	for _, i := range l.random.Perm(len(types))[:min(len(types), 1+l.random.IntN(2))] {
		name := `"` + l.notebook.Frame.Columns[i].Name + `"`
		switch choice := l.random.IntN(4); {
		case choice == 0 || types[i] > oracle.Text:
			tests = append(tests, name+" IS NULL")
		case types[i] == oracle.Text:
			tests = append(tests, name+" = '"+"abc"[choice-1:choice]+"'")
		default:
			tests = append(tests, fmt.Sprintf("%s = %d", name, choice))
		}
	}
	if l.c.Query.Star {
		return "true" // reordering gives the columns other names
	}
	return strings.Join(tests, " AND ")
}

// ask returns nil for a table that cannot be followed. It checks what must hold of every answer.
func (l *losing) ask(ctx context.Context, request provenance.WhyNot) (*provenance.Losses, error) {
	request.Frame, l.asked = l.notebook.Frame, request
	losses, err := l.notebook.Session.WhyNot(ctx, request)
	if isRefusal(err) && strings.Contains(err.Error(), " is read ") {
		l.tally["not followed"]++
		return nil, nil
	} else if isRefusal(err) && !strings.Contains(err.Error(), "The server refused") {
		l.tally["refused: "+kindOf(err)]++
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	l.tally[losses.Verdict]++
	if notes := strings.Join(losses.Notes, " "); strings.Contains(notes, "could not be found") {
		return nil, failure("no blockers", "%s", notes)
	}
	if request.Table == "" && (losses.PresentRows == nil && (losses.ReachedCount > 0 || losses.Verdict == "present")) {
		return nil, failure("wrongly present", "%s\n%s", losses.Summary, losses.SQL)
	}
	for _, reason := range losses.Reasons {
		if l.tally[reason.Kind]++; len(reason.Examples) == 0 || reason.RowCount > losses.StartCount-losses.ReachedCount {
			return nil, failure("wrong reason", "%+v in %s\n%s", reason, fingerprint(losses), losses.SQL)
		}
	}
	return losses, nil
}

func (l *losing) compare(losses *provenance.Losses) error {
	want, err := oracle.WhyNot(l.c, l.asked.Table)
	notes := strings.Join(losses.Notes, " ")
	// The evaluator judges every condition on every row, which the engine may say it did not.
	if err != nil || strings.Contains(notes, "was tested only on") {
		l.tally["no reference"]++
		return nil
	}
	var reasons []string
	for _, reason := range losses.Reasons {
		reasons = append(reasons, fmt.Sprintf("%s %d", reason.Kind, reason.RowCount))
	}
	if slices.Sort(reasons); !slices.Equal(reasons, want.Reasons) || losses.StartCount != int64(want.Start) || losses.ReachedCount != int64(want.Reached) {
		return failure("wrong reasons", "want %+v, got %s\n%s", want, fingerprint(losses), losses.SQL)
	}
	alike := strings.Contains(notes, "cannot be told apart")
	for number, row := range l.notebook.Rows {
		listed := slices.ContainsFunc(losses.PresentRows, func(span provenance.Range) bool { return span.From <= int64(number) && int64(number) < span.To })
		if (losses.PresentRows != nil || losses.Verdict == "present") && listed != slices.Contains(want.Arrived, row) && (!listed || !alike) {
			return failure("wrong present rows", "want %q, got %v of %q\n%s", want.Arrived, losses.PresentRows, l.notebook.Rows, losses.SQL)
		}
	}
	l.tally["compared"]++
	return nil
}

// fingerprint is all in an answer that must not depend on how the query is written.
func fingerprint(losses *provenance.Losses) string {
	if losses == nil {
		return "none"
	}
	var reasons []string
	for _, reason := range losses.Reasons {
		condition, _, _ := strings.Cut(reason.Condition, "SELECT")
		reasons = append(reasons, fmt.Sprintf("%s %d: %s", reason.Kind, reason.RowCount, condition))
	}
	return fmt.Sprintf("%s, %d of %d: %q", losses.Verdict, losses.ReachedCount, losses.StartCount, slices.Sorted(slices.Values(reasons)))
}
