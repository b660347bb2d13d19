package load

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const (
	cleanFile = "zip,city,unit_price,day\n01067,Köln,1234.50,2026-01-31\n80331,São Paulo,-0.10,2026-02-01\n"
	cleanDump = "zip text, city text, unit_price numeric, day date\n01067|Köln|1234.50|2026-01-31\n80331|São Paulo|-0.10|2026-02-01"
)

func encode(t *testing.T, as encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := as.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func gzipped(text string) string {
	var out bytes.Buffer
	zipper := gzip.NewWriter(&out)
	_, _ = zipper.Write([]byte(text))
	_ = zipper.Close()
	return out.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanFile) }
	german := edit(",", ";", "1234.50", "1.234,50", "0.10", "0,10", "2026-01-31", "31.01.2026", "2026-02-01", "01.02.2026")
	header, _, _ := strings.Cut(cleanFile, "\n")
	db := connect(t)
	for name, content := range map[string]string{
		"clean":               cleanFile,
		"byte-order mark":     "\ufeff" + cleanFile,
		"UTF-16":              encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), edit(",", "\t", "\n", "\r\n")),
		"UTF-16 with no mark": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanFile),
		"Windows-1252":        encode(t, charmap.Windows1252, german),
		"gzip":                gzipped(encode(t, charmap.Windows1252, cleanFile)),
		"CR":                  edit("\n", "\r"),
		"no last line end":    strings.TrimSpace(cleanFile),
		"DOS end mark":        cleanFile + "\x1a",
		"pipes":               edit(",", "|"),
		"sep line":            "sep=;\n" + german,
		"title":               "Sales, first quarter\n\n" + cleanFile,
		"padded title":        "Umsatz;;;\nStand:;31.01.2026;;\n;;;\n" + german,
		"long title":          "Sales\nNorth\nDraft\nPage one\n" + cleanFile,
		"comments":            "# one, two, three\n" + cleanFile,
		"empty rows":          "\n" + edit("\n", "\n\n,,,\n  \n"),
		"margins":             "," + edit("\n", ",,\n,"),
		"headings":            edit("zip", " ZIP ", "unit_price", "Unit  Price (€)", "day", `"Day"`),
		"repeated header":     edit("31\n", "31\n\ufeff"+header+"\n"),
		"spaces":              edit(",", " , "),
		"all quoted":          `"` + strings.TrimSuffix(edit(",", `","`, "\n", "\"\n\""), `"`),
		"American":            edit("1234.50", `"$1,234.50"`, "-0.10", "($0.10)", "2026-01-31", "1/31/26", "2026-02-01", "2/1/26"),
		"British":             edit("2026-01-31", "31/01/2026", "2026-02-01", "01/02/2026"),
		"French":              edit(",", ";", "1234.50", "1\u202f234,50 €", "-0.10", "−0,10 €", "2026-01-31", "31 janvier 2026"),
		"month names":         edit("2026-01-31", `"January 31st, 2026"`, "2026-02-01", "01-FEB-2026"),
		"JSON Lines": `{"zip": "01067", "city": "K\u00f6ln", "Unit Price": 1234.50, "day": "2026-01-31"}` + "\r\n\r\n" +
			`{"day": "2026-02-01", "zip": "80331", "city": "São Paulo", "Unit Price": -0.10}`,
	} {
		t.Run(name, func(t *testing.T) { db.expectTable(t, content, Request{}, cleanDump) })
	}
}

func TestCodePages(t *testing.T) {
	db := connect(t)
	for text, page := range map[string]encoding.Encoding{
		"Café “Größe” 5 € ½": charmap.Windows1252,
		"Łódź Wrocław":       charmap.Windows1250,
		"Dvořák Plzeň":       charmap.Windows1250,
		"Москва Тверь Ялта Пятигорск": charmap.Windows1251,
		"Ağrı Çankırı": charmap.Windows1254,
	} {
		result := db.expectTable(t, encode(t, page, "a\n"+text), Request{}, "a text\n"+text)
		if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "encoding=") {
			t.Errorf("%s: the guess is not reported: %q", text, result.Notes)
		}
	}
	tokyo := encode(t, japanese.ShiftJIS, "a\nx\n東京都")
	_, err := db.load(t, tokyo, Request{Mode: Replace})
	expectError(t, err, "Line 3", `"東京都" with encoding=shift_jis`)
	db.expectTable(t, tokyo, Request{Layout: records.Options{Encoding: "shift_jis"}}, "a text\nx\n東京都")

	late := "a\n" + strings.Repeat("plain\n", 100_000) + "K\xf6ln\n"
	if _, err := db.load(t, late, Request{Mode: Replace}); err != nil || db.query(t, "SELECT a FROM t WHERE a <> 'plain'") != "Köln" {
		t.Errorf("an accent on the last line: %v", err)
	}
}

func TestJSONLines(t *testing.T) {
	connect(t).expectTable(t, `{"id": 1, "code": "7", "tags": ["a"], "ok": true}
{"id": 12345678901234567890.5, "code": "", "tags": "b", "late": 1e3, "ok": null}`, Request{Line: "line"},
		"id numeric, code text, tags jsonb, ok boolean, late numeric, line bigint\n"+
			`1|7|["a"]|t|∅|1`+"\n"+`12345678901234567890.5||"b"|∅|1000|2`)
}

func workbook(t *testing.T, fill func(book *excelize.File) []error) string {
	t.Helper()
	book := excelize.NewFile()
	problems := fill(book)
	content, err := book.WriteToBuffer()
	for _, err := range append(problems, err) {
		if err != nil {
			t.Fatal(err)
		}
	}
	return content.String()
}

func TestWorkbook(t *testing.T) {
	const sheet = "Sheet1"
	content := workbook(t, func(book *excelize.File) []error {
		zip, _ := book.NewStyle(&excelize.Style{CustomNumFmt: new("00000")})
		rounded, _ := book.NewStyle(&excelize.Style{CustomNumFmt: new(`#,##0 "days"`)})
		_, err := book.NewSheet("Other")
		tenth := 0.1
		return []error{
			err,
			book.SetCellValue(sheet, "B1", "Report"),
			book.SetSheetRow(sheet, "B3", &[]any{"Zip", "Amount", "Day", "At", "Paid", "Code"}),
			book.SetSheetRow(sheet, "B4", &[]any{1067, 1.234, time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC), time.Date(2026, 2, 1, 9, 5, 7, 0, time.UTC), true, "007"}),
			book.SetSheetRow(sheet, "B6", &[]any{80331, tenth + 0.2}),
			book.SetCellStyle(sheet, "B4", "B6", zip),
			book.SetCellStyle(sheet, "C4", "C6", rounded),
			book.SetSheetCol("Other", "A1", &[]any{"n", 5}),
		}
	})
	db := connect(t)
	want := "zip text, amount numeric, day date, at timestamp without time zone, paid boolean, code text, line bigint\n" +
		"01067|1.234|2026-02-01|2026-02-01 09:05:07|t|007|4\n80331|0.3|∅|∅|∅|∅|6"
	db.expectTable(t, content, Request{Line: "line"}, want)
	db.expectTable(t, gzipped(content), Request{Line: "line"}, want)
	db.expectTable(t, content, Request{Layout: records.Options{Sheet: "other"}}, "n integer\n5")
	_, err := db.load(t, content, Request{Layout: records.Options{Sheet: "Third"}})
	expectError(t, err, "Sheet1, Other")

	_, err = db.load(t, workbook(t, func(book *excelize.File) []error {
		book.Sheet.Delete("xl/worksheets/sheet1.xml") // to write the formula as openpyxl does
		book.Pkg.Store("xl/worksheets/sheet1.xml", []byte(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
			<sheetData><row r="1"><c r="A1" t="str"><v>n</v></c></row>
			<row r="2"><c r="A2"><f>1+1</f><v/></c></row></sheetData></worksheet>`))
		return nil
	}), Request{Mode: Replace})
	expectError(t, err, "A2", "never calculated")
}

// The file is several buffers long, so that their edges fall inside quotes and between CR and LF.
func TestAnyTextAndItsLineSurvive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", "😀", ",", ";", "\t", `"`, `\`, `\N`, `\.`, " ", "\n", "\r\nx", "'"}
	db := connect(t)
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		var content, want strings.Builder
		content.WriteString("a,b" + lineEnd)
		want.WriteString("a text, b integer, line bigint")
		for row, line := 0, 2; row < 40_000; row++ {
			text := "x"
			for range random.IntN(12) {
				text += pieces[random.IntN(len(pieces))]
			}
			fmt.Fprintf(&content, `"%s",%d%s`, strings.ReplaceAll(text, `"`, `""`), row, lineEnd)
			fmt.Fprintf(&want, "\n%s|%d|%d", text, row, line)
			line += 1 + strings.Count(text, "\n")
		}
		if _, err := db.load(t, content.String(), Request{Mode: Replace, Line: "line"}); err != nil {
			t.Fatal(err)
		}
		db.query(t, "CREATE INDEX by_b ON t (b); CLUSTER t USING by_b")
		if db.dump(t) != want.String() {
			t.Errorf("with line end %q, the table differs from the file", lineEnd)
		}
	}
}
