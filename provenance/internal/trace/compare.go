package trace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Compare asks for one question to be answered by several strategies. The Question's Strategy, if set,
// is the only one tried beside Naive. Its Limit and NewStore are not used: all rows are read, and none is kept.
type Compare struct {
	Question
	// Keys, AllKeys and MaxRows are those of Materialize.
	Keys    []string
	AllKeys bool
	MaxRows int64
	// Timeout, if not zero, bounds each build and each look-up by cancelling its context.
	// The connection must then be one that survives a cancelled context.
	Timeout  time.Duration
	Progress func(stage string)
}

// Comparison is the outcome of a Compare.
type Comparison struct {
	Trials []Trial
	// Occurrences names the tables, in the order of each trial's Counts.
	Occurrences []string
	// Differing lists the tables in which two strategies found different rows.
	Differing []string
	Notes     []string
}

// Trial is what one strategy cost.
type Trial struct {
	Strategy Strategy
	// Skipped says why the strategy gave no answer, if it gave none.
	Skipped string
	Joins   int
	// LookUp is the quickest of Runs runs.
	Build, LookUp time.Duration
	Runs          int
	StoredRows    int64
	Keys          []string // those added to RK
	Counts        []int64

	digests []kept.Digest
}

// CompareStrategies times the strategies and checks their answers against each other. It builds its own RK and PView
// and frees them, and leaves the frame's as it was.
func CompareStrategies(ctx context.Context, s *session.Session, request Compare) (*Comparison, error) {
	strategies := []Strategy{Naive, Minimized, Hybrid, Eager}
	if request.Strategy != "" {
		strategies = slices.Compact([]Strategy{Naive, request.Strategy})
	}
	// A wrong table or key is the user's error, and not one strategy's.
	err := inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		in.Targets(request.Tables)
		in.PickMany(request.Rows)
		rk.Named(in.Tree, request.Keys)
	})
	if err = cmp.Or(err, cmp.Or(request.Strategy, Auto).check()); err != nil {
		return nil, err
	}
	c := &comparer{Session: s, request: request}
	var refusal error
	for _, strategy := range strategies {
		trial, err := c.try(ctx, strategy)
		if _, refused := errors.AsType[*fault.Error](err); refused && !fault.Is(err, fault.Stale) {
			trial, refusal = Trial{Strategy: strategy, Skipped: err.Error()}, cmp.Or(refusal, err)
		} else if err != nil {
			return nil, err
		}
		c.result.Trials = append(c.result.Trials, trial)
	}
	answered := slices.DeleteFunc(slices.Clone(c.result.Trials), func(t Trial) bool { return t.Skipped != "" })
	if len(answered) == 0 {
		return nil, refusal
	}
	for i, name := range c.result.Occurrences {
		if slices.ContainsFunc(answered, func(t Trial) bool { return t.digests[i] != answered[0].digests[i] }) {
			c.result.Differing = append(c.result.Differing, name)
		}
	}
	return &c.result, nil
}

type comparer struct {
	*session.Session
	request      Compare
	result       Comparison
	notedChanges bool
}

func (c *comparer) try(ctx context.Context, strategy Strategy) (trial Trial, err error) {
	frame := session.Twin(c.request.Frame)
	trial.Strategy = strategy
	if strategy == Hybrid || strategy == Eager {
		defer func() {
			_, released := rk.Release(context.WithoutCancel(ctx), c.Session, frame)
			err = cmp.Or(err, released)
		}()
		if err := c.build(ctx, frame, &trial); err != nil {
			return trial, err
		}
	}
	return trial, c.lookUp(ctx, frame, &trial)
}

func (c *comparer) build(ctx context.Context, frame *session.Frame, trial *Trial) error {
	if c.Conn.TxStatus() != 'I' {
		// It would make the transaction one that has written, and so outdate every frame's RK.
		return fault.New(fault.Usage, "Nothing is built inside an open transaction. COMMIT or ROLLBACK first.")
	}
	request := rk.Materialize{Frame: frame, Eager: trial.Strategy == Eager, MaxRows: c.request.MaxRows}
	if !request.Eager {
		request.Keys, request.AllKeys = c.request.Keys, c.request.AllKeys
	}
	return c.bounded(ctx, fmt.Sprintf("Building for %s", trial.Strategy), func(ctx context.Context) error {
		built, err := rk.Build(ctx, c.Session, request)
		if err == nil {
			trial.Build, trial.StoredRows = built.Elapsed, built.Count
			if !request.Eager {
				trial.Keys = built.Keys
			}
		}
		return err
	})
}

// lookUp repeats a quick question, because its first run also pays for cold caches.
func (c *comparer) lookUp(ctx context.Context, frame *session.Frame, trial *Trial) error {
	const mostRuns, enough = 5, time.Second
	question := c.request.Question
	question.Frame, question.Strategy, question.Limit = frame, trial.Strategy, AllRows
	question.Early, question.NewStore = nil, func() kept.Store { return new(kept.Digest) }
	var answer *Answer
	for started := time.Now(); trial.Runs < mostRuns && time.Since(started) < enough; trial.Runs++ {
		err := c.bounded(ctx, fmt.Sprintf("Asking by %s", trial.Strategy), func(ctx context.Context) (err error) {
			answer, err = Trace(ctx, c.Session, question)
			return err
		})
		if err != nil {
			return err
		}
		if answer.notes.Has(inquiry.StoreOutdated) {
			return fault.New(fault.Usage, "Other transactions have ended since the build, and what was stored does not vouch for all of these rows. Try keys=all.")
		}
		trial.LookUp = min(cmp.Or(trial.LookUp, answer.Elapsed), answer.Elapsed)
	}
	c.result.Occurrences = nil
	for _, table := range answer.Tables {
		c.result.Occurrences = append(c.result.Occurrences, table.Occurrence)
		trial.Joins, trial.Counts, trial.digests = trial.Joins+table.Joins, append(trial.Counts, table.Count), append(trial.digests, *table.Rows.(*kept.Digest))
	}
	// A comparison shows no SQL, and one word on changed data is enough.
	notes := answer.notes.Without(inquiry.AboutSQL)
	if c.notedChanges {
		notes = notes.Without(inquiry.AboutChanges)
	}
	c.notedChanges = c.notedChanges || notes.Has(inquiry.AboutChanges)
	for _, note := range notes.Texts() {
		if !slices.Contains(c.result.Notes, note) {
			c.result.Notes = append(c.result.Notes, note)
		}
	}
	return nil
}

func (c *comparer) bounded(ctx context.Context, stage string, run func(context.Context) error) error {
	if c.request.Progress != nil {
		c.request.Progress(stage)
	}
	if c.request.Timeout == 0 {
		return run(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, c.request.Timeout)
	defer cancel()
	err := run(limited)
	if err != nil && limited.Err() != nil && ctx.Err() == nil && !c.Conn.IsClosed() {
		return fault.New(fault.Limit, "%s was stopped after %s. Raise timeout=.", stage, c.request.Timeout)
	}
	return err
}
