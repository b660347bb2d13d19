// Package cell splits a cell into statements and magic lines. It looks at tokens alone, as psql does,
// so syntax that no parser here knows still reaches the server.
package cell

import (
	"regexp"
	"strings"
)

// Kind is what a step of a cell is.
type Kind int

// The kinds of step.
const (
	SQL       Kind = iota
	CopyIn         // COPY ... FROM STDIN
	CopyOut        // COPY ... TO STDOUT
	Magic          // a line that begins with %
	Backslash      // a line that begins with \
)

// Step is one statement or command.
type Step struct {
	Kind Kind
	// Text is as typed. A statement has the comments before it, and not its semicolon.
	Text string
	// Start is where Text begins in the cell, in bytes.
	Start int
	// Keyword is a statement's first token, in lower case.
	Keyword string
	// Data is the lines after a CopyIn statement, up to a line \. or the end of the cell.
	Data string
	// Ended is false if the cell ran out before a statement's semicolon, or before the \. of its data.
	Ended bool
}

// Splitter yields a cell's steps one by one, because a statement may change how the next is read.
// A copy of a Splitter reads ahead without moving the original.
type Splitter struct {
	lexer lexer
	// dataEnd, if not 0, is where SQL goes on after the COPY data that follows the current line.
	dataEnd int
	code    string
}

// NewSplitter begins at the start of a cell.
func NewSplitter(code string) Splitter {
	const byteOrderMark = "\uFEFF"
	return Splitter{code: code, lexer: lexer{text: code, position: len(code) - len(strings.TrimPrefix(code, byteOrderMark))}}
}

// Next returns the next step, or false at the end. Escapes is true while standard_conforming_strings is off.
func (s *Splitter) Next(escapes bool) (Step, bool) {
	s.lexer.escapes = escapes
	start := -1
	for {
		if !s.lexer.more() {
			if s.dataEnd == 0 {
				return Step{}, false
			}
			s.lexer.text, s.lexer.position, s.dataEnd, start = s.code, s.dataEnd, 0, -1
			continue
		}
		token := s.lexer.next()
		if start < 0 && token.Kind != Space {
			start = token.Start
		}
		switch {
		case token.Blank():
		case token.Text == ";":
			start = -1
		case token.Text == "%":
			return s.line(Magic, token.Start), true
		case token.Text == `\`:
			return s.line(Backslash, token.Start), true
		default:
			return s.statement(start, token), true
		}
	}
}

func (s *Splitter) line(kind Kind, start int) Step {
	text, _, _ := strings.Cut(s.lexer.text[start:], "\n")
	s.lexer.position = start + len(text)
	return Step{Kind: kind, Text: strings.TrimSpace(text), Start: start, Ended: true}
}

// sendCommand matches psql's \g and \gset, which end a statement as a semicolon does and are the next step.
var sendCommand = regexp.MustCompile(`^\\g(set)?\b`)

func (s *Splitter) statement(start int, first Token) Step {
	step := Step{Start: start, Keyword: strings.ToLower(first.Text)}
	var previous Token
	depth, inBody := 0, false // a body is that of BEGIN ATOMIC
	end := first.Start
	for token := first; ; token = s.lexer.next() {
		switch {
		case token.Text == "(":
			depth++
		case token.Text == ")":
			depth = max(0, depth-1)
		case depth > 0:
		case token.Text == `\` && sendCommand.MatchString(s.lexer.text[token.Start:]):
			step.Ended, s.lexer.position = true, token.Start
		case token.Text == ";" && !inBody:
			step.Ended = true
		case step.Keyword == "create" && previous.Is("begin") && token.Is("atomic"):
			inBody = true
		case token.Is("end") && (previous.Text == ";" || previous.Is("atomic")):
			inBody = false
		case step.Keyword == "copy" && (token.Is("stdin") || token.Is("stdout")):
			if previous.Is("from") {
				step.Kind = CopyIn
			} else if previous.Is("to") {
				step.Kind = CopyOut
			}
		}
		if !token.Blank() && !step.Ended {
			previous, end = token, s.lexer.position
		}
		if step.Ended || !s.lexer.more() {
			break
		}
	}
	step.Text = s.code[start:end]
	if step.Kind == CopyIn && step.Ended {
		step.Data, step.Ended = s.copyData()
	}
	return step
}

// copyData takes the lines after the current one. The rest of the current line is still read as SQL, as in psql.
func (s *Splitter) copyData() (data string, ended bool) {
	if s.dataEnd == 0 {
		rest, _, _ := strings.Cut(s.code[s.lexer.position:], "\n")
		s.dataEnd = min(s.lexer.position+len(rest)+1, len(s.code))
		s.lexer.text = s.code[:s.dataEnd]
	}
	start := s.dataEnd
	for line := range strings.Lines(s.code[start:]) {
		s.dataEnd += len(line)
		if strings.TrimRight(line, "\r\n") == `\.` {
			return s.code[start : s.dataEnd-len(line)], true
		}
	}
	return s.code[start:], false
}

// IsComplete reports whether a console should run code now: its last statement has ended,
// or the user has left a blank line outside any quotes.
func IsComplete(code string, escapes bool) bool {
	last := Step{Ended: true}
	splitter := NewSplitter(code)
	for step, found := splitter.Next(escapes); found; step, found = splitter.Next(escapes) {
		last = step
	}
	if last.Ended {
		return !strings.HasPrefix(last.Text, "%%")
	}
	for l := (lexer{text: last.Text, escapes: escapes}); l.more(); {
		if l.next().Unclosed {
			return false
		}
	}
	return strings.HasSuffix(strings.TrimRight(code, " \t"), "\n\n")
}
