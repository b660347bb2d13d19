package kernel

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/display"
)

// Show adds a document to the cell's output.
func (c *Cell) Show(document *display.Document) { c.Client.Display("", document.Bundle()) }

// Print adds a line of text to the cell's output.
func (c *Cell) Print(line string) { c.Client.Stream("stdout", display.Line(line)+"\n") }

// Warn adds a line that stands out.
func (c *Cell) Warn(line string) { c.Client.Stream("stderr", display.Line(line)+"\n") }

// flood counts outputs of one kind, of which a cell shows only so many.
type flood struct{ shown, hidden int64 }

func (f *flood) admit(limit int64) bool {
	if f.shown >= limit {
		f.hidden++
		return false
	}
	f.shown++
	return true
}

func (c *Cell) reportFloods() {
	report := func(f flood, noun string) {
		if f.hidden > 0 {
			c.Print(fmt.Sprintf("… %s not shown (%%config notices=%d).", display.Count(f.hidden, "more "+noun), c.Settings.Notices))
		}
	}
	report(c.notices, "notice")
	report(c.tags, "command tag")
	report(c.results, "result")
}

func (c *Cell) printTag(tag pgconn.CommandTag) {
	if tag.String() != "" && c.tags.admit(c.Settings.Notices) {
		c.Print(tag.String())
	}
}

// listener passes on to a cell what the server says unasked.
type listener struct{ *Cell }

func (l listener) Password(ctx context.Context, prompt string) (string, error) {
	l.Progress.end() // it is the user who is awaited now
	return l.Client.Password(ctx, prompt)
}

func (l listener) Notice(notice *pgconn.Notice) {
	if !l.notices.admit(l.Settings.Notices) {
		return
	}
	text := l.scrub(notice.Severity + ": " + notice.Message + field("DETAIL", notice.Detail) + field("HINT", notice.Hint))
	if notice.SeverityUnlocalized == "WARNING" {
		l.Warn(text)
	} else {
		l.Print(text)
	}
}

func (l listener) Notification(notification *pgconn.Notification) {
	if l.notices.admit(l.Settings.Notices) {
		l.Print(fmt.Sprintf("Notification on %s from process %d: %s", notification.Channel, notification.PID, notification.Payload))
	}
}

// field is a further line of a server's message, if it has that part.
func field(label, text string) string {
	if text == "" {
		return ""
	}
	return "\n" + label + ": " + display.Line(text)
}
