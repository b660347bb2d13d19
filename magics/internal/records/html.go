package records

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

var htmlStart = regexp.MustCompile(`^(?i)\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html|head|body|meta|style|table|div)[\s>]`)

func looksLikeHTML(start []byte) bool { return htmlStart.Match(start) }

// htmlTable is a table that is being read. Its rows have numbers in place of lines.
type htmlTable struct {
	grid
	line   int64
	column int
	inCell bool
	text   []byte
	below  []int64 // by column, the last row that a cell above reaches
}

// openHTML reads the largest table of a page, which is what many sites save under the name .xls.
func (f *File) openHTML(ctx context.Context) error {
	tokens := html.NewTokenizer(f.text(ctx))
	tokens.SetMaxBuf(maxRowBytes)
	var open []*htmlTable
	largest, count := &htmlTable{}, 0
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		token := tokens.Token()
		isTable := kind != html.TextToken && token.Data == "table"
		if isTable && kind == html.StartTagToken {
			open = append(open, &htmlTable{grid: grid{store: f.newSpool(0)}})
		} else if len(open) > 0 {
			table := open[len(open)-1]
			if err := table.take(token); err != nil {
				return err
			}
			if isTable {
				if open, count = open[:len(open)-1], count+1; table.cells > largest.cells {
					largest = table
				}
			}
		}
	}
	switch err := tokens.Err(); {
	case !errors.Is(err, io.EOF):
		return damaged(ctx, "HTML", err)
	case len(open) > 0:
		return usage.Errorf("The file is HTML with a table that does not end. It may be cut off.")
	case largest.cells == 0:
		return usage.Errorf("The file is an HTML page with no table in it. If it was downloaded, it may be a site's error or login page.")
	case count > 1:
		f.note("The file is an HTML page with %d tables. Read the largest.", count)
	default:
		f.note("The file is an HTML page. Read its table.")
	}
	f.useGrid(&largest.grid, nil)
	return f.findTable(ctx, textClues{firstLine: 1})
}

func (t *htmlTable) take(token html.Token) error {
	switch starts := token.Type == html.StartTagToken || token.Type == html.SelfClosingTagToken; {
	case token.Type == html.TextToken:
		if t.inCell {
			t.text = append(t.text, strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(token.Data)...)
		}
	case token.Type == html.CommentToken:
	case token.Data == "br" || token.Data == "p" || token.Data == "div":
		t.text = append(t.text, '\n')
	case token.Data == "td" || token.Data == "th":
		if t.endCell(); starts {
			t.startCell(token.Attr)
		}
	case token.Data == "tr" && starts, token.Data == "table":
		t.endCell()
		t.line, t.column = t.line+1, 0
		if t.line > 1 {
			return t.endRow(t.line - 1)
		}
	}
	return nil
}

func (t *htmlTable) startCell(attributes []html.Attribute) {
	for t.column < len(t.below) && t.below[t.column] >= t.line {
		t.column++
	}
	spans := map[string]int{}
	for _, attribute := range attributes {
		span, _ := strconv.Atoi(attribute.Val)
		spans[attribute.Key] = min(max(span, 1), maxSheetColumns)
	}
	t.line, t.inCell, t.text = max(t.line, 1), t.column < maxSheetColumns, t.text[:0]
	span := merge{top: t.line, bottom: t.line + int64(cmp.Or(spans["rowspan"], 1)) - 1, left: t.column, right: t.column + cmp.Or(spans["colspan"], 1) - 1}
	if span.bottom > span.top || span.right > span.left {
		t.merges = append(t.merges, span)
	}
	for column := span.left; column <= span.right && t.inCell; column++ {
		if column == len(t.below) {
			t.below = append(t.below, 0)
		}
		t.below[column] = span.bottom
	}
}

func (t *htmlTable) endCell() {
	var lines [][]byte
	for line := range bytes.Lines(t.text) {
		if words := bytes.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\n' }); len(words) > 0 {
			lines = append(lines, bytes.Join(words, []byte(" ")))
		}
	}
	if cell := plain(bytes.Join(lines, []byte("\n"))); t.inCell && cell.Kind != Null {
		t.add(t.column, cell.Kind, cell.Text)
	}
	t.inCell, t.text = false, t.text[:0]
}
