package inquiry

import (
	"fmt"
	"slices"
	"strings"
)

// Topic is what a note is about. Code decides by it, never by the wording.
type Topic int

// The topics.
const (
	General       Topic = iota
	AboutSQL            // where the SQL that is shown can run
	AboutChanges        // which moment's rows the answer holds
	StoreOutdated       // the materialization could not be used
)

// Note is a whole sentence on what an answer does and does not say.
type Note struct {
	Topic Topic
	Text  string
}

// Notes holds each note once, in the order that they came.
type Notes []Note

// Add appends a note, unless it is there.
func (n *Notes) Add(topic Topic, format string, args ...any) {
	if note := (Note{topic, fmt.Sprintf(format, args...)}); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// AddTexts adds general notes.
func (n *Notes) AddTexts(texts []string) {
	for _, text := range texts {
		n.Add(General, "%s", text)
	}
}

// Has reports whether any note is on a topic.
func (n Notes) Has(topic Topic) bool { return len(n.Without(topic)) < len(n) }

// Without returns the notes on other topics.
func (n Notes) Without(topic Topic) Notes {
	return slices.DeleteFunc(slices.Clone(n), func(note Note) bool { return note.Topic == topic })
}

// Texts returns the notes for display.
func (n Notes) Texts() (texts []string) {
	for _, note := range n {
		texts = append(texts, note.Text)
	}
	return texts
}

// Note adds a general note.
func (in *Inquiry) Note(format string, args ...any) { in.Notes.Add(General, format, args...) }

// NoteUnwritten is NoteChanges for an answer whose shown rows are all known to be as the frame saw them.
func (in *Inquiry) NoteUnwritten() {
	if in.Unchanged || in.Unsteady != "" {
		in.NoteChanges()
	} else {
		in.Notes.Add(AboutChanges, "These are the current rows. None of those shown has been written since the frame was computed.")
	}
}

// NoteChanges says where current rows may differ from those that made the frame.
func (in *Inquiry) NoteChanges() {
	if causes := in.WhatMayDiffer(); causes != "" {
		in.Notes.Add(AboutChanges, "%s The selected rows are still in the query's result, "+
			"and these are the current rows that produce them; they may differ from the rows that did then.", causes)
	}
}

// WhatMayDiffer says why the query may now give other rows than it gave the frame. It is empty if it cannot.
func (in *Inquiry) WhatMayDiffer() string {
	var causes []string
	if !in.Unchanged {
		causes = append(causes, "The data may have changed since the frame was computed.")
	}
	if in.Unsteady != "" {
		causes = append(causes, "The query depends on "+in.Unsteady+".")
	}
	return strings.Join(causes, " ")
}

// NoteStored says which moment's rows a materialization gave. Exact means that it was the frame's own.
func (in *Inquiry) NoteStored(exact bool) {
	switch {
	case exact:
		in.Notes.Add(AboutChanges, "These rows come from the materialization, and are exactly as they were when the frame was computed.")
	case in.Unsteady != "":
		in.Notes.Add(AboutChanges, "These rows come from the materialization, and are as they were when %%materialize ran. "+
			"The query depends on %s, so they may differ from the rows that made the frame.", in.Unsteady)
	default:
		in.Notes.Add(AboutChanges, "These rows come from the materialization, and are as they were when %%materialize ran.")
	}
}
