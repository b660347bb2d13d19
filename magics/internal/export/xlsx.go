package export

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// xlsxWriter streams a workbook of one sheet, as ECMA-376 has it. excelize's writer will not do: it cuts each number
// to 15 digits, which loses a time's microseconds, and replaces control characters.
type xlsxWriter struct {
	archive *zip.Writer
	sheet   *bufio.Writer
	columns []string // their letters
	line    int
	row     []byte
	formats []string
	styles  map[string]int // by number format
}

const (
	plainStyle = iota
	boldStyle
	firstFormatStyle

	openXML        = "http://schemas.openxmlformats.org/"
	sheetNamespace = ` xmlns="` + openXML + `spreadsheetml/2006/main"`
)

func newXLSXWriter(to io.Writer, widths []int) (*xlsxWriter, error) {
	w := &xlsxWriter{archive: zip.NewWriter(to), styles: map[string]int{}}
	w.archive.RegisterCompressor(zip.Deflate, func(to io.Writer) (io.WriteCloser, error) { return flate.NewWriter(to, 3) })
	const office = "application/vnd.openxmlformats-officedocument."
	err := w.part("[Content_Types].xml", `<Types xmlns="`+openXML+`package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="`+office+`spreadsheetml.sheet.main+xml"/>`+
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="`+office+`spreadsheetml.worksheet+xml"/>`+
		`<Override PartName="/xl/styles.xml" ContentType="`+office+`spreadsheetml.styles+xml"/>`+
		`<Override PartName="/docProps/app.xml" ContentType="`+office+`extended-properties+xml"/>`+
		`<Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/></Types>`)
	if err != nil {
		return nil, err
	}
	sheet, err := w.archive.Create("xl/worksheets/sheet1.xml")
	if err != nil {
		return nil, err
	}
	w.sheet, w.row = bufio.NewWriterSize(sheet, 64<<10), []byte(xml.Header+"<worksheet"+sheetNamespace+"><cols>")
	for i, width := range widths {
		w.columns = append(w.columns, records.ColumnLetters(i))
		w.row = fmt.Appendf(w.row, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	w.row = append(w.row, "</cols><sheetData>"...)
	return w, nil
}

func (w *xlsxWriter) part(name, content string) error {
	part, err := w.archive.Create(name)
	if err == nil {
		_, err = io.WriteString(part, xml.Header+content)
	}
	return err
}

func (w *xlsxWriter) startRow() {
	w.line++
	w.row = append(strconv.AppendInt(append(w.row, `<row r="`...), int64(w.line), 10), `">`...)
}

func (w *xlsxWriter) endRow() error {
	_, err := w.sheet.Write(append(w.row, "</row>"...))
	w.row = w.row[:0]
	return err
}

func (w *xlsxWriter) startCell(column, style int, rest string) {
	w.row = strconv.AppendInt(append(append(w.row, `<c r="`...), w.columns[column]...), int64(w.line), 10)
	if style != plainStyle {
		w.row = strconv.AppendInt(append(w.row, `" s="`...), int64(style), 10)
	}
	w.row = append(append(w.row, '"'), rest...)
}

func (w *xlsxWriter) boolean(column int, value bool) {
	w.startCell(column, plainStyle, map[bool]string{true: ` t="b"><v>1</v></c>`, false: ` t="b"><v>0</v></c>`}[value])
}

func (w *xlsxWriter) number(column int, value float64, format string) {
	if format != "" && w.styles[format] == 0 {
		w.styles[format], w.formats = firstFormatStyle+len(w.formats), append(w.formats, format)
	}
	w.startCell(column, w.styles[format], "><v>")
	w.row = append(strconv.AppendFloat(w.row, value, 'f', -1, 64), "</v></c>"...)
}

var looksEscaped = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}`)

// text is never a formula. What XML cannot hold is written as _x0007_ is.
func (w *xlsxWriter) text(column, style int, text string) {
	w.startCell(column, style, ` t="inlineStr"><is><t xml:space="preserve">`)
	start := 0
	for i, r := range text {
		var escaped string
		switch {
		case r == '<' || r == '>' || r == '&' || r == '\r':
			escaped = fmt.Sprintf("&#%d;", r)
		case r < ' ' && r != '\t' && r != '\n', r == 0xfffe, r == 0xffff, r == '_' && strings.HasPrefix(text[i:], "_x") && looksEscaped.MatchString(text[i:]):
			escaped = fmt.Sprintf("_x%04X_", r)
		default:
			continue
		}
		w.row, start = append(append(w.row, text[start:i]...), escaped...), i+len(string(r))
	}
	w.row = append(append(w.row, text[start:]...), "</t></is></c>"...)
}

func relationships(typesAndTargets ...string) string {
	list := `<Relationships xmlns="` + openXML + `package/2006/relationships">`
	for i := 0; i < len(typesAndTargets); i += 2 {
		list += fmt.Sprintf(`<Relationship Id="rId%d" Type="%s%s" Target="%s"/>`, i/2+1, openXML, typesAndTargets[i], typesAndTargets[i+1])
	}
	return list + "</Relationships>"
}

func (w *xlsxWriter) styleSheet() string {
	const firstCustomFormat = 164
	var formats, styles string
	for i, format := range w.formats {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustomFormat+i, html.EscapeString(format))
		styles += fmt.Sprintf(`<xf numFmtId="%d" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`, firstCustomFormat+i)
	}
	if formats != "" {
		formats = fmt.Sprintf(`<numFmts count="%d">%s</numFmts>`, len(w.formats), formats)
	}
	return "<styleSheet" + sheetNamespace + ">" + formats +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		fmt.Sprintf(`<cellXfs count="%d">`, firstFormatStyle+len(w.formats)) + `<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>` + styles + `</cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
}

func (w *xlsxWriter) close(description string) error {
	const related = "officeDocument/2006/relationships"
	_, err := w.sheet.WriteString("</sheetData></worksheet>")
	return errors.Join(err, w.sheet.Flush(),
		w.part("xl/styles.xml", w.styleSheet()),
		w.part("xl/workbook.xml", "<workbook"+sheetNamespace+` xmlns:r="`+openXML+related+`"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`),
		w.part("xl/_rels/workbook.xml.rels", relationships(related+"/worksheet", "worksheets/sheet1.xml", related+"/styles", "styles.xml")),
		w.part("docProps/app.xml", `<Properties xmlns="`+openXML+`officeDocument/2006/extended-properties"><Application>`+records.Application+`</Application></Properties>`),
		w.part("docProps/core.xml", `<cp:coreProperties xmlns:cp="`+openXML+`package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">`+
			"<dc:description>"+html.EscapeString(description)+"</dc:description></cp:coreProperties>"),
		w.part("_rels/.rels", relationships(related+"/officeDocument", "xl/workbook.xml", related+"/extended-properties", "docProps/app.xml",
			"package/2006/relationships/metadata/core-properties", "docProps/core.xml")),
		w.archive.Close())
}
