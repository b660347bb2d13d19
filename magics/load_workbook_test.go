package magics_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"strings"
	"testing"
)

// zipped takes names and contents in turn.
func zipped(parts ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(parts); i += 2 {
		part, _ := archive.Create(parts[i])
		_, _ = part.Write([]byte(parts[i+1]))
	}
	_ = archive.Close()
	return out.String()
}

var testFormats = []string{"", "yyyy-mm-dd", "0%", "[h]:mm", "00", `00000\-0000`, "h:mm", "#,##0"}

// sheetOf takes rows parted by ; and cells by |. A cell is text, a number, NUMBER@FORMAT, =SAVED for a formula, or XML.
func sheetOf(rows string, merges ...string) string {
	text := `<x:worksheet xmlns:x="main"><x:cols><x:col min="1" max="9" style="1"/></x:cols><x:sheetData>`
	for y, row := range strings.Split(rows, ";") {
		text += fmt.Sprintf(`<x:row r="%d">`, y+1)
		for x, cell := range strings.Split(row, "|") {
			value, style, _ := strings.Cut(cell, "@")
			start := fmt.Sprintf(`<x:c r="%c%d" s='0%s'`, 'A'+x, y+1, style)
			switch {
			case value == "":
			case value[0] == '<':
				text += cell
			case value[0] == '=':
				text += start + "><x:f>A1</x:f><x:v>" + value[1:] + "</x:v></x:c>"
			case strings.Trim(value, "-.0123456789") == "":
				text += start + "><x:v>" + value + "</x:v></x:c>"
			default:
				text += start + ` t="inlineStr"><x:is><x:t>` + html.EscapeString(value) + "</x:t></x:is></x:c>"
			}
		}
		text += "</x:row>"
	}
	text += "</x:sheetData><x:mergeCells>"
	for _, span := range merges {
		text += `<x:mergeCell ref="` + span + `"/>`
	}
	return text + "</x:mergeCells></x:worksheet>"
}

// workbookOf makes a workbook as the libraries do that cannot calculate formulas.
func workbookOf(sheets ...string) string {
	var listed, related, formats, styles string
	var parts []string
	for i, sheet := range sheets {
		listed += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		related += fmt.Sprintf(`<Relationship Id="r%d" Type="a/worksheet" Target="/xl/s%[1]d.xml"/>`, i+1)
		parts = append(parts, fmt.Sprintf("xl/s%d.xml", i+1), sheet)
	}
	for i, format := range testFormats {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, format)
		styles += fmt.Sprintf(`<xf numFmtId="%d"/>`, 164+i)
	}
	return zipped(append(parts,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets>`+listed+`</sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships>`+related+`<Relationship Id="a" Type="a/styles" Target="styles.xml"/>`+
			`<Relationship Id="b" Type="a/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/styles.xml", "<styleSheet><numFmts>"+formats+"</numFmts><cellXfs>"+styles+"</cellXfs></styleSheet>",
		"xl/strings.xml", `<sst><si/><!-- <si> --><si><r><t>a&amp;&#xe9;_x000D_</t></r> <r><t><![CDATA[<b>]]></t></r><rPh><t>no</t></rPh></si></sst>`)...)
}

func TestLoadReadsWorkbooks(t *testing.T) {
	book := func(rows string, merges ...string) string { return workbookOf(sheetOf(rows, merges...)) }
	expectLoads(t, "t.xlsx", map[string]loadCase{
		"merged down":      {book("a|b;x|1;|2", "A2:A3"), "", "a text, b integer = x,1;x,2", "A2:A3"},
		"a merged number":  {book("a|b;x|1;y|", "B2:B3"), "", "a text, b integer = x,1;y,1", "more than once"},
		"a merged title":   {book("Sales;a|b|c;x|1|2", "A1:C1"), "", "a text, b integer, c integer = x,1,2", "line 2 as the header"},
		"merged for width": {book("a||b;x||1", "A1:B1", "A2:B2"), "", "a text, b integer = x,1", ""},
		"merged headings": {book("shop|In||Out|;|kg|eur|kg|eur;x|1|2|3|4", "A1:A2", "B1:C1", "D1:E1"), "",
			"shop text, in_kg integer, in_eur integer, out_kg integer, out_eur integer = x,1,2,3,4", "Joined"},
		"a pivot from pandas":  {book("|v||w|;q|a|b|a|b;r;N|1|2|3|4", "B1:C1", "D1:E1"), "", "r text, v_a integer, v_b integer, w_a integer, w_b integer = N,1,2,3,4", "line 3"},
		"placeholders":         {book("a|b;1|=0;2|=0"), "", "", "B2 was never calculated"},
		"placeholders, taken":  {book("a|b;1|=0;2|="), "formulas=saved", "a integer, b integer = 1,0;2,NULL", ""},
		"a result of 0":        {book("a|b;1|=0;2|=4"), "", "a integer, b integer = 1,0;2,4", "column B"},
		"a formula in a title": {book("=;;a|b|c;1|2|3"), "", "a integer, b integer, c integer = 1,2,3", "line 3"},
		"hidden decimals":      {book("a|b;7.5@4|1234.56@7;5@4|1"), "", "a numeric, b numeric = 7.5,1234.56;5,1", ""},
		"codes":                {book("a|b;5@4|12345678@5"), "", "a text, b text = 05,01234-5678", ""},
		"percentages":          {book("a;0.12@2;15,5 %;0.5"), "", "a numeric = 0.12;0.155;0.5", "12% is 0.12"},
		"two scales":           {book("a;0.125@2;15"), "", "a text = 12.5%;15", "two scales"},
		"lengths of time":      {book("a|b|c;0.25@3|1.5@6|0.5@6;-1.5@3|0.5@6|0@6"), "", "a interval, b interval, c time = 06:00:00,36:00:00,12:00:00;-36:00:00,12:00:00,00:00:00", ""},
		"dates and numbers":    {book("a|b;46053@1|250"), "", "a date, b integer = 2026-01-31,250", ""},
		"notes beside":         {book("|||Checked;a|b||by Ada;x|1;y|2||12;z|3;|||and Ben"), "", "a text, b integer = x,1;y,2;z,3", "column D"},
		"a note far out":       {book(`a|b;x|1;<c r="XFD3"><v>1</v></c>`), "", "a text, b integer = x,1", "XFD"},
		"shared strings":       {book(`a|b;<c t="s"><v>1</v></c>|<c t="s"><v>0</v></c>`), "", "a text, b text = a&é\r<b>,NULL", ""},
		"an empty first sheet": {workbookOf(sheetOf(""), sheetOf("See next"), sheetOf("a;1")), "", "a integer = 1", `"S3"`},
		"a hidden row":         {workbookOf(strings.Replace(sheetOf("a;1"), `r="2"`, `r="2" hidden="1"`, 1)), "", "a integer = 1", "hidden rows"},
		"cut off":              {workbookOf(strings.TrimSuffix(sheetOf("a;1"), "</x:worksheet>")), "", "", "damaged"},
		"in a zip":             {zipped("a.xlsx", book("a;1")), "", "a integer = 1", ""},
		"HTML": {`<html><table><tr><td><table><tr><th>a<th>b<tr><td rowspan=2> x &amp;<br>y <td>1<tr><td>2</table></table>`, "",
			"a text, b integer = x &\ny,1;x &\ny,2", "HTML"},
		"HTML with no table": {"<!DOCTYPE html><p>Log in", "", "", "HTML page with no table"},
		"XML":                {`<?xml version="1.0"?><Workbook/>`, "", "", "XML"},
		"OpenDocument":       {zipped("META-INF/manifest.xml", ""), "", "", ".ods"},
	})
}
