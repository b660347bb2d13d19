// Package complete finds what could be typed at a cursor, and what the name under it refers to.
// It reads tokens and brackets alone, because the SQL that it sees is seldom finished.
package complete

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/provenance"
)

// Names is where names come from. A look-up that fails only shortens the list.
type Names struct {
	Catalog catalog.Catalog
	Frames  *frame.Set
}

// Occurrence is the kind of an entry that is a path of aliases.
const Occurrence = "occurrence"

// Offers collects the completions of one word, in the order of offering and without repeats.
type Offers struct {
	jupyter.Completion

	prefix string // what was typed, without quotes
	quoted bool
	seen   map[string]bool
}

// NewOffers begins the completion of the text typed, which ends at the cursor.
func NewOffers(typed string, cursor int) *Offers {
	return &Offers{Completion: jupyter.Completion{Start: cursor - len(typed), End: cursor}, prefix: typed, seen: map[string]bool{}}
}

// Offer adds the entries that start with what was typed, in any case.
func (o *Offers) Offer(entries ...catalog.Entry) {
	for _, entry := range entries {
		if !o.quoted {
			o.add(entry, entry.Name)
		}
	}
}

// offerNames is Offer for names, which may need quotes.
func (o *Offers) offerNames(entries ...catalog.Entry) {
	for _, entry := range entries {
		if o.quoted {
			o.add(entry, `"`+strings.ReplaceAll(entry.Name, `"`, `""`)+`"`)
		} else {
			o.add(entry, sqlname.Quote(entry.Name))
		}
	}
}

func (o *Offers) offerFound(entries []catalog.Entry, _ error) { o.offerNames(entries...) }

func (o *Offers) add(entry catalog.Entry, text string) {
	name, prefix := strings.ToLower(entry.Name), strings.ToLower(o.prefix)
	// An occurrence is also found by its last steps, as lineitem finds q18_tmp.lineitem.
	fits := strings.HasPrefix(name, prefix) || entry.Kind == Occurrence && strings.Contains(name, "."+prefix)
	if fits && name != "" && !o.seen[text] {
		o.seen[text] = true
		o.Matches = append(o.Matches, jupyter.Match{Text: text, Kind: entry.Kind, Detail: entry.Detail})
	}
}

// FrameEntries lists the frames, the newest first.
func FrameEntries(frames *frame.Set) (entries []catalog.Entry) {
	all := frames.All()
	for i := range all {
		entries = append(entries, catalog.Entry{Name: all[len(all)-1-i].Name, Kind: "frame"})
	}
	return entries
}

// ColumnEntries lists a frame's columns. The frame may be nil.
func ColumnEntries(frame *provenance.Frame) (entries []catalog.Entry) {
	if frame == nil {
		return nil
	}
	for _, column := range frame.Columns {
		entries = append(entries, catalog.Entry{Name: column.Name, Kind: "column", Detail: column.Type})
	}
	return entries
}

type request struct {
	Names
	*Offers
	ctx     context.Context // a request lives for one call
	lookups int
}

func lastToken(text string) (last cell.Token) {
	for last = range cell.Tokens(text) { //nolint:revive // the loop variable is the result
	}
	return last
}

// SQL completes at a cursor that has the text before it, from the start of its statement, and after it.
func (n Names) SQL(ctx context.Context, before, after string, cursor int) jupyter.Completion {
	word := lastToken(before)
	switch {
	case word.Kind == cell.Word, word.Kind == cell.QuotedName && word.Unclosed:
	case word.Kind == cell.Space, word.Kind == cell.Symbol, word.Kind == cell.Comment && word.Blank() && word.Text[0] == '/':
		word = cell.Token{Kind: cell.Word, Start: len(before)}
	default:
		return NewOffers("", cursor).Completion
	}
	r := &request{Names: n, Offers: NewOffers(word.Text, cursor), ctx: ctx}
	if r.quoted = word.Kind == cell.QuotedName; r.quoted {
		r.prefix = cell.Fold(word.Text + `"`)
		// The editor may have closed the quote already.
		if rest, _, _ := strings.Cut(after, "\n"); strings.Count(rest, `"`)%2 == 1 {
			closed := strings.IndexByte(rest, '"') + 1
			r.End, after = r.End+closed, after[closed:]
		}
	} else if word.Text != "" {
		for rest := range cell.Tokens("_" + after) {
			after = after[len(rest.Text)-1:]
			break
		}
	}
	r.completeSQL(scopeAtCursor(parse(before[:word.Start], &node{Token: word}, after)))
	return r.Completion
}
