package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
)

func init() {
	register(&magic{
		name:    "%help",
		summary: "Lists the magics, or explains one with examples.",
		words:   "[MAGIC]", maxWords: 1,
		examples: []string{"%help", "%help provenance"},
		run:      runHelp,
	})
}

func runHelp(_ context.Context, cell *kernel.Cell, args arguments) error {
	if args.word() == "" {
		cell.Show(overview())
		return nil
	}
	name := "%" + strings.TrimLeft(args.word(), "%")
	if registry["%"+name] != nil {
		name = "%" + name
	}
	m, err := find(name)
	if err == nil {
		cell.Show(m.help())
	}
	return err
}

func overview() *display.Document {
	document := &display.Document{}
	document.Title("rowtrace")
	document.Paragraph("A cell holds SQL, magics or both. Run a query, then ask where one of its rows came from:")
	document.Code("%sample paper\nSELECT * FROM r18;\n%provenance Customers rows=[0]")
	table := display.NewTable("magic", "what it does")
	for _, name := range names() {
		table.Add(name, registry[name].summary)
	}
	document.Table(table)
	document.Caption("%help NAME explains one, with examples", `\? lists psql's commands`)
	return document
}

func (m *magic) help() *display.Document {
	document := &display.Document{}
	document.Title(m.name)
	document.Paragraph(m.summary)
	document.Preformatted(wrapSynopsis(m.synopsis()))
	for paragraph := range strings.Lines(m.details) {
		document.Paragraph(strings.TrimSpace(paragraph))
	}
	if m.options != nil {
		table := display.NewTable("option", "meaning")
		for _, option := range m.options {
			table.Add(option.String(), option.help)
		}
		document.Table(table)
	}
	document.Heading("Examples")
	document.Preformatted(strings.Join(m.examples, "\n"))
	return document
}

func wrapSynopsis(synopsis string) string {
	const width = 90
	var lines []string
	for _, part := range strings.SplitAfter(synopsis, "] ") {
		if last := len(lines) - 1; last < 0 {
			lines = append(lines, part)
		} else if len(lines[last])+len(part) > width {
			lines[last] = strings.TrimRight(lines[last], " ")
			lines = append(lines, "    "+part)
		} else {
			lines[last] += part
		}
	}
	return strings.Join(lines, "\n")
}
