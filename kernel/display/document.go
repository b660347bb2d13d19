// Package display turns results into text, HTML and JSON. Its HTML has inline styles alone, in colours that
// suit light and dark themes, because an untrusted notebook keeps nothing else.
package display

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// MIME is the type of the machine-readable form of a result.
const MIME = "application/vnd.rowtrace+json"

const (
	accent     = "#2f81d6"
	faint      = "opacity:0.68"
	tint       = "background-color:rgba(128,128,128,0.1)"
	blockStyle = "margin:4px 0;padding:8px 12px;border-radius:4px;overflow:auto;white-space:pre;font-size:12px;line-height:1.45;" + tint
)

// Document is one output, written as plain text and as HTML at once. Its methods take plain text, and escape it.
type Document struct {
	// Data, if not nil, is sent as JSON under MIME.
	Data any

	text, html strings.Builder
	codeSize   int64
}

// Bundle returns the document's forms by MIME type.
func (d *Document) Bundle() map[string]any {
	bundle := map[string]any{
		"text/plain": strings.Trim(d.text.String(), "\n"),
		// The classes keep MathJax away from $...$ in values.
		"text/html": `<div class="rowtrace tex2jax_ignore mathjax_ignore">` + d.html.String() + "</div>",
	}
	if d.Data != nil {
		bundle[MIME] = d.Data
	}
	return bundle
}

// Raw adds a part whose HTML the caller has already escaped.
func (d *Document) Raw(text, markup string) {
	d.text.WriteString(text)
	d.html.WriteString(markup)
}

// Title begins a document. The facts follow it in small print.
func (d *Document) Title(title string, facts ...string) {
	d.heading("margin:2px 0 6px", "font-size:1.15em", title, facts)
}

// Heading begins a part.
func (d *Document) Heading(title string, facts ...string) {
	d.text.WriteString("\n")
	d.heading("margin:14px 0 4px", "color:"+accent, title, facts)
}

func (d *Document) heading(blockStyle, titleStyle, title string, facts []string) {
	small := strings.Join(facts, " · ")
	d.Raw(printable(strings.Join(append([]string{title}, facts...), " · "))+"\n", fmt.Sprintf(
		`<div style="%s"><b style="%s">%s</b> <span style="margin-left:6px;font-size:0.92em;%s">%s</span></div>`,
		blockStyle, titleStyle, Escape(title), faint, Escape(small)))
}

// Paragraph adds running text.
func (d *Document) Paragraph(text string) {
	d.Raw(printable(text)+"\n", `<div style="margin:4px 0;max-width:60em">`+Escape(text)+"</div>")
}

// Caption adds small print, such as the line under a table.
func (d *Document) Caption(facts ...string) {
	text := strings.Join(facts, " · ")
	d.Raw("("+printable(text)+")\n", `<div style="margin:2px 0;font-size:0.92em;`+faint+`">`+Escape(text)+"</div>")
}

// Notes adds sentences that the reader should not miss.
func (d *Document) Notes(notes ...string) {
	for _, note := range notes {
		d.Raw("Note: "+printable(note)+"\n", `<div style="margin:6px 0;padding:4px 10px;max-width:60em;border-left:3px solid #d29922;`+
			`background-color:rgba(210,153,34,0.13)">`+Escape(note)+"</div>")
	}
}

// Preformatted adds text that keeps its layout.
func (d *Document) Preformatted(text string) {
	d.Raw(printable(text)+"\n", `<pre style="`+blockStyle+`">`+Escape(text)+"</pre>")
}

// Code adds highlighted SQL.
func (d *Document) Code(sql string) { d.code(sql, "pre", blockStyle) }

// wrappedCode is Code for a narrow place. In a pre, JupyterLab would break lines inside words.
func (d *Document) wrappedCode(sql string) {
	d.code(sql, "div", blockStyle+";white-space:pre-wrap;font-family:monospace")
}

func (d *Document) code(sql, tag, style string) {
	// With hundreds of tables, each with its SQL, a browser would be given many megabytes.
	const longest, inAll, shortest = 64 << 10, 512 << 10, 300
	if short, cut := clip(sql, max(min(longest, inAll-d.codeSize), shortest)); cut {
		sql = short + "\n-- cut here; the JSON output has it all"
	}
	d.codeSize += int64(len(sql))
	d.Raw("    "+strings.ReplaceAll(printable(sql), "\n", "\n    ")+"\n", "<"+tag+` style="`+style+`">`+highlight(sql)+"</"+tag+">")
}

// Folded adds what fill writes, behind a summary that opens on a click.
func (d *Document) Folded(summary string, fill func()) {
	d.Raw(printable(summary)+":\n", `<details style="margin:4px 0"><summary style="cursor:pointer;font-size:0.92em;`+faint+`">`+Escape(summary)+"</summary>")
	fill()
	d.Raw("", "</details>")
}

// SQL adds highlighted SQL, folded.
func (d *Document) SQL(summary, sql string) {
	if sql != "" {
		d.Folded(summary, func() { d.Code(sql) })
	}
}

// Escape makes text safe as the content of an HTML element or of a quoted attribute.
func Escape(text string) string { return html.EscapeString(printable(text)) }

// printable spells out the control characters that a terminal would obey, as psql does.
func printable(text string) string {
	obeyed := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	if !strings.ContainsFunc(text, obeyed) {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		if obeyed(r) {
			fmt.Fprintf(&safe, `\x%02X`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// clip returns the first characters of text, and whether there were more.
func clip(text string, characters int64) (string, bool) {
	if int64(len(text)) <= characters {
		return text, false
	}
	for offset := range text {
		if characters--; characters < 0 {
			return text[:offset], true
		}
	}
	return text, false
}

// Line makes a server's message fit to print: bounded, and without control characters.
func Line(text string) string {
	const longest = 10_000
	if short, cut := clip(text, longest); cut {
		text = short + "…"
	}
	return printable(text)
}
