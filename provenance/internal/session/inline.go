package session

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// maxInlinedBytes bounds a statement once the frames that it names are written into it.
const maxInlinedBytes = 16 << 20

// expansion is a statement with its frames written out.
type expansion struct {
	text string
	// splices maps the text back to what was typed, in characters.
	splices []splice
}

type splice struct{ at, typed, written int }

// typedPosition maps a server's error position, which counts from 1. An error inside a frame points at its name.
func (e expansion) typedPosition(position int32) int32 {
	at := int(position) - 1
	for _, s := range e.splices {
		if at < s.at+s.written {
			return int32(min(at, s.at) + 1)
		}
		at -= s.written - s.typed
	}
	return int32(at + 1)
}

// Expand returns a statement with the frames that it names inlined, for a caller that runs it itself, as for COPY.
func (s *Session) Expand(ctx context.Context, statement Statement) (string, error) {
	expanded, err := s.inline(ctx, statement, s.newOrigin(statement.SQL))
	return expanded.text, err
}

// Recheck returns the error that a frame's own text would now get, without running it.
func (s *Session) Recheck(ctx context.Context, o *Origin) error {
	return s.Within(ctx, false, func(work *server.Work) {
		work.Set(s.Restore(o, s.Look(work)))
		s.Catalog.Describe(expand(&o.text).text)
	})
}

// inline finds the frames that a statement names, notes them in its origin, and writes them out.
func (s *Session) inline(ctx context.Context, statement Statement, o *Origin) (expansion, error) {
	asTyped := expansion{text: statement.SQL}
	if statement.Frames == nil || s.Conn.TxStatus() == 'E' {
		return asTyped, nil
	}
	if o.text.Tree == nil && mentionsFrame(statement) {
		o.text.Tree, _ = bind.Parse(s.standard(statement.SQL)) // what does not parse goes as typed
	}
	if o.text.Tree == nil {
		return asTyped, nil
	}
	names := slices.DeleteFunc(unqualified(o.text.Tree), func(name string) bool { return statement.Frames(name) == nil })
	if len(names) == 0 {
		return asTyped, nil
	}
	err := s.Within(ctx, false, func(work *server.Work) {
		state := s.Look(work, quoted(names)...)
		o.text.Frames = map[string]*bind.Frame{}
		for i, name := range names {
			if realRelation := state.Relations[i].OID != 0; !realRelation {
				o.text.Frames[name] = s.standIn(statement.Frames(name), state)
			}
		}
		if len(o.text.Frames) > 0 {
			asTyped = expand(&o.text)
		}
	})
	return asTyped, err
}

func mentionsFrame(statement Statement) bool {
	for token := range sqltext.Scan(statement.SQL, false) {
		if (token.Kind == sqltext.Word || token.Kind == sqltext.QuotedName) && statement.Frames(token.Name()) != nil {
			return true
		}
	}
	return false
}

// standIn returns what a frame's name means in SQL: its query if that can run again, or else its kept rows.
func (s *Session) standIn(frame *Frame, now *server.State) *bind.Frame {
	o, picked := OriginOf(frame), Describe(frame)
	if o.Refusal == nil {
		var query *bind.Frame
		err := fault.Try(func() {
			moment := momentOf(now)
			moment.Now, moment.Path = "", now.Path
			switch bound := bind.Bind(&o.text, moment, s.Catalog); {
			case bound.Effects || bound.Query.Volatility() != "":
				picked.Types = collated(o.Types, bound.Query)
			case bound.Moved:
				query = &bind.Frame{Text: &o.text, Rows: printer.Enclose(new(printer.Printer).Statement(bound.Query))}
			default:
				query = &bind.Frame{Text: &o.text}
			}
		})
		// A query whose table is gone is sent all the same, so that the server says so.
		if fault.Is(err, fault.Stale) {
			return &bind.Frame{Text: &o.text}
		} else if query != nil {
			return query
		}
		if err != nil && !fault.Is(err, fault.Unsupported) {
			fault.Throw(err)
		}
	}
	return s.keptRows(frame, picked)
}

func tooLargeToInline() error {
	return fault.New(fault.Limit, "With its frames written out, the statement is longer than %d MB, the limit. "+
		"Keep the rows in a table with CREATE TABLE ... AS, and query that.", maxInlinedBytes>>20)
}

// expand writes each frame as a subquery. Once a text has run, its tables are qualified too, so that neither
// a new search_path nor a CTE around it can change what they mean.
func expand(text *bind.Text) expansion {
	sql := text.Tree.Text
	tokens := slices.Collect(sqltext.Scan(sql, false))
	var out strings.Builder
	var splices []splice
	done := 0
	for _, reference := range text.Tree.Relations {
		i, found := slices.BinarySearchFunc(tokens, reference.Start, func(t sqltext.Token, start int) int { return t.Start - start })
		if !found || reference.Schema != "" {
			continue
		}
		name, start, end := sqltext.Name(reference.Name.Name), tokens[i].Start, tokens[i].End()
		written := ""
		if frame := text.Frames[reference.Name.Name]; frame != nil {
			if written = frame.Rows; written == "" {
				written = "(" + strings.TrimRight(withoutSemicolon(expand(frame.Text).text), " \t\n") + "\n)"
			}
			if !reference.Aliased {
				written += " AS " + name
			}
			if before := tokens[max(i-1, 0)]; before.Is("table") {
				start, written = before.Start, "SELECT * FROM "+written
			} else if before.Is("only") {
				start = before.Start
			}
		} else if schema := text.Schemas[reference.Name.Name]; schema != "" {
			written = sqltext.Name(schema) + "." + name
		} else {
			continue
		}
		splices = append(splices, splice{utf8.RuneCountInString(sql[:start]), utf8.RuneCountInString(sql[start:end]), utf8.RuneCountInString(written)})
		out.WriteString(sql[done:start] + written)
		if done = end; out.Len() > maxInlinedBytes {
			fault.Throw(tooLargeToInline())
		}
	}
	return expansion{out.String() + sql[done:], splices}
}

func withoutSemicolon(sql string) string {
	for token := range sqltext.Scan(sql, false) {
		if token.Is(";") {
			return sql[:token.Start]
		}
	}
	return sql
}
