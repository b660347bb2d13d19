package magics

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/catalog"
	sqltext "github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/complete"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/magics/internal/plot"
	"github.com/rowtrace/rowtrace/provenance"
)

// assistPatience keeps a key press from holding up the next cell when the server is slow or a table is locked.
const assistPatience = 2 * time.Second

// stepAt returns where the statement or command around the cursor starts, and whether it is a command.
func stepAt(k *kernel.Kernel, code string, cursor int) (start int, command bool) {
	var last sqltext.Step
	// The stand-in for the cursor continues a step that is open, and otherwise begins one.
	for splitter := sqltext.NewSplitter(code[:cursor] + "_"); ; {
		step, found := splitter.Next(k.Database.BackslashEscapes())
		if !found {
			return last.Start, last.Kind == sqltext.Magic || last.Kind == sqltext.Backslash
		}
		last = step
	}
}

// Complete offers what could be typed at the cursor.
func (All) Complete(ctx context.Context, k *kernel.Kernel, code string, cursor int) jupyter.Completion {
	ctx, cancel := context.WithTimeout(ctx, assistPatience)
	defer cancel()
	sources := complete.Names{Catalog: k.Database.Catalog(ctx), Frames: k.Frames}
	start, command := stepAt(k, code, cursor)
	line := code[start:cursor]
	if !command || strings.Contains(line, "\n") {
		return sources.SQL(ctx, line, code[cursor:], cursor)
	}
	name, rest, begun := strings.Cut(line, " ")
	if !begun {
		offers := complete.NewOffers(name, cursor)
		offers.Offer(commandEntries()...)
		return offers.Completion
	}
	after, _, _ := strings.Cut(code[cursor:], "\n")
	if m := registry[strings.ToLower(name)]; m != nil {
		return m.complete(ctx, k, sources, rest, after, cursor)
	}
	switch typed := lastArgument.FindString(rest); {
	case name == `\i` || name == `\copy` && copyFile.MatchString(rest):
		return completePath(typed, after, cursor)
	case name == `\copy`:
		return sources.SQL(ctx, "COPY "+rest, after, cursor)
	case name == `\df`:
		return sources.SQL(ctx, "SELECT "+rest, "", cursor)
	}
	return sources.SQL(ctx, "TABLE "+rest, "", cursor)
}

func commandEntries() (entries []catalog.Entry) {
	for _, name := range names() {
		entries = append(entries, catalog.Entry{Name: name, Kind: "magic", Detail: registry[name].summary})
	}
	for _, command := range psqlCommands {
		entries = append(entries, catalog.Entry{Name: command[0], Kind: "magic", Detail: command[2]})
	}
	return entries
}

var (
	// lastArgument matches the argument being typed, whose quote may be open.
	lastArgument = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"'])*(?:"[^"]*|'[^']*)?$`)
	copyFile     = regexp.MustCompile(`(?i)^(\(.*\)|[^(]+(\([^)]*\))?)\s*\b(from|to)\s+('[^']*|\S*)$`)
	frameGiven   = regexp.MustCompile(`\bframe=("[^"]+"|\S+)`)
)

func entriesOf(kind string, names ...string) (entries []catalog.Entry) {
	for _, name := range names {
		entries = append(entries, catalog.Entry{Name: name, Kind: kind})
	}
	return entries
}

// complete goes by how a magic's help writes its words and values, so a new magic needs no code here.
func (m *magic) complete(ctx context.Context, k *kernel.Kernel, sources complete.Names, before, after string, cursor int) jupyter.Completion {
	typed := lastArgument.FindString(before)
	var frameName string
	if given := frameGiven.FindStringSubmatch(before + after); given != nil {
		frameName = given[1]
	} else if first := strings.Fields(before[:len(before)-len(typed)]); strings.Contains(m.words, "FRAME") && len(first) > 0 && !strings.Contains(first[0], "=") {
		frameName = first[0]
	}
	frame, _ := k.Frames.Find(frameName)
	name, value, named := strings.Cut(typed, "=")
	if o := m.option(name); named && o != nil {
		if o.name == "where" && frame != nil {
			return sources.SQL(ctx, "SELECT FROM "+sqlname.Quote(frame.Name)+" WHERE "+strings.TrimLeft(value, `"'`), "", cursor)
		}
		offers := complete.NewOffers(value[strings.LastIndexAny(value, "[,")+1:], cursor)
		offers.Offer(m.valuesOf(ctx, k, sources, o, frame)...)
		return offers.Completion
	}
	first := len(typed) == len(strings.TrimLeft(before, " "))
	if m.words == "FILE" && first {
		return completePath(typed, after, cursor)
	}
	offers := complete.NewOffers(typed[strings.LastIndexByte(typed, ',')+1:], cursor)
	if first || m.maxWords > 1 {
		offers.Offer(m.wordEntries(ctx, k, frame)...)
	}
	for _, o := range m.options {
		if entry := (catalog.Entry{Name: o.name, Kind: "option", Detail: o.help}); o.isFlag() {
			offers.Offer(entry)
		} else if entry.Name += "="; !strings.Contains(" "+before, " "+entry.Name) {
			offers.Offer(entry)
		}
	}
	return offers.Completion
}

func (m *magic) wordEntries(ctx context.Context, k *kernel.Kernel, frame *provenance.Frame) (entries []catalog.Entry) {
	switch {
	case strings.Contains(m.words, "TABLE"):
		return occurrences(ctx, k, frame)
	case strings.Contains(m.words, "FRAME"):
		return quoted(complete.FrameEntries(k.Frames))
	case m.name == "%plot":
		return entriesOf("value", plot.Kinds...)
	case m.name == "%connect":
		return entriesOf("value", "embedded")
	case m.name == "%help":
		for _, name := range names() {
			entries = append(entries, entriesOf("magic", strings.TrimLeft(name, "%"))...)
		}
	case m.name == "%sample":
		for _, s := range samples() {
			entries = append(entries, catalog.Entry{Name: s.name, Kind: "value", Detail: s.description})
		}
	}
	return entries
}

func (m *magic) valuesOf(ctx context.Context, k *kernel.Kernel, sources complete.Names, o *option, frame *provenance.Frame) []catalog.Entry {
	entries := entriesOf("value", o.choices...)
	for alternative := range strings.SplitSeq(o.value, "|") {
		switch {
		case alternative == strings.ToLower(alternative) && !strings.ContainsAny(alternative, "[."):
			entries = append(entries, entriesOf("value", alternative)...)
		case o.name == "frame":
			entries = append(entries, quoted(complete.FrameEntries(k.Frames))...)
		case o.name == "table":
			tables, _ := sources.Catalog.Relations(ctx, catalog.Name{})
			entries = append(entries, quoted(tables)...)
		case o.name == "weight", o.name == "without", o.name == "players":
			entries = append(entries, sourceEntries(ctx, k, o, frame)...)
		case o.name == "keys":
			entries = append(entries, occurrences(ctx, k, frame)...)
		case alternative == "COLUMN" && m.option("frame") != nil:
			entries = append(entries, quoted(complete.ColumnEntries(frame))...)
		}
	}
	return entries
}

func quoted(entries []catalog.Entry) []catalog.Entry {
	for i := range entries {
		entries[i].Name = sqlname.Quote(entries[i].Name)
	}
	return entries
}

// sessionFor returns the session to ask about a frame in, or nil. A key press never opens a connection.
func sessionFor(ctx context.Context, k *kernel.Kernel, frame *provenance.Frame) *provenance.Session {
	if frame == nil || k.Database.Open() == nil {
		return nil
	}
	session, err := k.Database.Session(ctx)
	if err != nil {
		return nil
	}
	return session
}

func occurrences(ctx context.Context, k *kernel.Kernel, frame *provenance.Frame) []catalog.Entry {
	session := sessionFor(ctx, k, frame)
	if session == nil {
		return nil
	}
	paths, _ := session.Occurrences(ctx, frame) // a frame with no provenance has none to offer
	return entriesOf(complete.Occurrence, paths...)
}

func completePath(typed, after string, cursor int) jupyter.Completion {
	path := strings.TrimLeft(typed, `"'`)
	folder, _ := filepath.Split(path)
	offers, inQuotes := complete.NewOffers(path, cursor), path != typed
	files, _ := os.ReadDir(filePath(folder + "."))
	for _, file := range files {
		entry := catalog.Entry{Name: folder + file.Name(), Kind: "path"}
		if file.IsDir() {
			entry.Name += "/"
		} else if inQuotes && !strings.Contains(after, typed[:1]) {
			entry.Name += typed[:1]
		}
		if !strings.HasPrefix(file.Name(), ".") || strings.HasPrefix(path[len(folder):], ".") {
			offers.Offer(entry)
		}
	}
	for i, match := range offers.Matches {
		if !inQuotes && strings.ContainsAny(match.Text, " =") {
			offers.Matches[i].Text = `"` + match.Text + `"`
		}
	}
	return offers.Completion
}

// Inspect describes the table, frame, function or command at the cursor.
func (All) Inspect(ctx context.Context, k *kernel.Kernel, code string, cursor int) jupyter.Bundle {
	ctx, cancel := context.WithTimeout(ctx, assistPatience)
	defer cancel()
	sources := complete.Names{Catalog: k.Database.Catalog(ctx), Frames: k.Frames}
	if strings.HasPrefix(code[cursor:], "%") || strings.HasPrefix(code[cursor:], `\`) {
		cursor++
	}
	start, command := stepAt(k, code, cursor)
	text := code[start:]
	var m *magic
	if command {
		text, _, _ = strings.Cut(text, "\n")
		name, _ := splitName(text)
		if m = registry[strings.ToLower(name)]; m != nil && (cursor-start <= len(name) || !strings.Contains(m.words, "TABLE") && !strings.Contains(m.words, "FRAME")) {
			return m.help().Bundle()
		} else if name[0] == '\\' && cursor-start <= len(name) {
			return psqlHelp().Bundle()
		}
	}
	switch subject := sources.Describe(ctx, text, cursor-start); {
	case subject.Frame != nil:
		return describeFrame(subject.Frame).Bundle()
	case subject.Listings != nil:
		return describeListings(subject.Listings...).Bundle()
	case m != nil:
		return m.help().Bundle()
	}
	return nil
}
