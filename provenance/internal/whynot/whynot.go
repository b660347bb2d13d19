// Package whynot answers %whynot: it follows stored rows outward through a query, and finds where each is lost.
//
// A route leads from a table to the result. Each query on it is a stage: the rows that have come so far are joined
// to the rest of its tables by outer joins, and each combination gets a code with a bit for every check that it
// fails. The codes of a start row with the fewest bits are its nearest misses. The rows with code 0 go on.
package whynot

import (
	"context"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Request asks about the rows of Table that meet Where, or all of them.
// With no Table, Where is on the frame's columns, and describes the row that is missing.
type Request struct {
	Frame        *session.Frame
	Table, Where string
	// Examples is the most to give for each reason. With 0 a few are given, and with a negative number up to 1,000.
	Examples int64
}

// Answer says where the start rows are lost.
type Answer struct {
	// Verdict is "missing", "present" or "absent", and Summary is the answer in a sentence.
	Verdict, Summary         string
	StartCount, ReachedCount int64
	// PresentRows holds the frame's rows that were asked for.
	PresentRows []kept.Range
	// Near holds stored values that are spelled nearly as asked, if no row is.
	Near []Near
	// Reasons has the largest first.
	Reasons []Reason
	// Funnels has one for each occurrence of a table that rows start from.
	Funnels []Funnel
	Notes   []string
	SQL     string
	Elapsed time.Duration
}

// Reason is one cause of loss. A row that fails several conditions counts for each.
type Reason struct {
	// Kind is "join", "filter", "having", "limit", "excluded" or "differs".
	Kind, Condition string
	// Occurrence is where the lost rows start, and Place completes "They are lost at".
	Occurrence, Place string
	RowCount          int64
	Examples          []Example
}

// Example is one lost row.
type Example struct {
	Row    string
	Values []Value
	// Cause completes "It is lost because". Hint, if not empty, says what to do about it.
	Cause, Hint string
	// Rank is its place before a LIMIT, from 1, or else 0.
	Rank     int64
	Blockers []string
	Near     []Near
}

// Value is what a column or an aggregate was.
type Value struct {
	Name string
	Text *string
}

// Near is a stored value that nearly matches. Row is empty where it stands in a view, or in several rows.
type Near struct{ Row, Column, Value string }

// Funnel counts the rows of an occurrence down to the result. Each lost row counts once, at its first step.
type Funnel struct {
	Occurrence string
	Start      int64
	Steps      []Step
}

// Step is a check of a Funnel.
type Step struct {
	Kind, Condition string
	Lost            int64
}

// The kinds of reason.
const (
	kindJoin     = "join"
	kindFilter   = "filter"
	kindHaving   = "having"
	kindLimit    = "limit"
	kindExcluded = "excluded"
	kindDiffers  = "differs"
)

// Ask answers a request.
func Ask(ctx context.Context, s *session.Session, request Request) (*Answer, error) {
	if request.Table == "" && strings.TrimSpace(request.Where) == "" {
		return nil, fault.New(fault.Usage, `Describe the missing row, as in %%whynot where="name = 'Ada'", or name a table to see which of its rows are lost.`)
	}
	started := time.Now()
	var a *asker
	err := inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		a = &asker{Inquiry: in, request: request}
		a.ask()
	})
	if err == nil && request.Table == "" {
		a.answer.PresentRows, err = s.Filter(ctx, request.Frame, []kept.Range{kept.All(request.Frame.Rows)}, request.Where)
	}
	if err != nil {
		return nil, err
	}
	a.conclude()
	a.answer.Elapsed = time.Since(started)
	return &a.answer, nil
}
