package display

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/cell"
)

// otherKeywords are highlighted although SQL does not reserve them.
var otherKeywords = strings.Fields(`between by exists filter index materialized over partition recursive temp values view`)

func highlight(sql string) string {
	var markup strings.Builder
	for token := range cell.Tokens(sql) {
		if style := styleOf(token); style != "" {
			markup.WriteString(`<span style="` + style + `">` + Escape(token.Text) + "</span>")
		} else {
			markup.WriteString(Escape(token.Text))
		}
	}
	return markup.String()
}

func styleOf(token cell.Token) string {
	switch {
	case token.Kind == cell.Comment:
		return "font-style:italic;" + faint
	case token.Kind == cell.String:
		return "color:#d1603d"
	case token.Kind == cell.Number:
		return "color:#2a9461"
	case token.Kind == cell.Word && (cell.IsReserved(token.Text) || slices.ContainsFunc(otherKeywords, token.Is)):
		return "font-weight:bold;color:" + accent
	}
	return ""
}
