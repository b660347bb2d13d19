package records

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

// A workbook that says Application made it, and has not since been saved by another program, lists its columns' types
// in its description, after TypesPrefix.
const (
	Application = "rowtrace"
	TypesPrefix = "PostgreSQL types: "
)

// maxPartBytes bounds the parts that are held in memory, which are all but the sheets and their strings.
const maxPartBytes = 64 << 20

// workbook reads xlsx as a stream. excelize's own stream tells nothing of formats, formulas or merged cells.
type workbook struct {
	file    *File
	archive *zip.Reader

	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		// OnLoad is set by the programs that write formulas and cannot calculate them.
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`

	targets map[string]string // the parts' names, by the id and by the type of their relationship
	formats []numberFormat    // by style
	// strings holds the shared strings end to end, and offsets where each starts and the last ends.
	strings, offsets *spool
	types            []string
}

func (w *workbook) part(ctx context.Context, name string) io.Reader {
	for _, file := range w.archive.File {
		if strings.EqualFold(strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/"), name) {
			return w.file.member(ctx, file)
		}
	}
	return nil
}

// decode leaves into as it is if there is no such part.
func (w *workbook) decode(ctx context.Context, name string, into any) error {
	if part := w.part(ctx, name); part != nil {
		return damaged(ctx, "xlsx", xml.NewDecoder(io.LimitReader(part, maxPartBytes)).Decode(into))
	}
	return nil
}

// relate notes where the parts are to which a part refers.
func (w *workbook) relate(ctx context.Context, from string) error {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	folder, name := path.Split(from)
	err := w.decode(ctx, folder+"_rels/"+name+".rels", &list)
	for _, related := range list.Relationship {
		target, absolute := strings.CutPrefix(related.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		w.targets[related.ID], w.targets[path.Base(related.Type)] = target, target
	}
	return err
}

func (f *File) openWorkbook(ctx context.Context, archive *zip.Reader) error {
	w := &workbook{file: f, archive: archive, targets: map[string]string{"officeDocument": "xl/workbook.xml"}}
	if err := w.relate(ctx, ""); err != nil {
		return err
	}
	main := w.targets["officeDocument"]
	if strings.HasSuffix(main, ".bin") {
		return usage.Errorf("The file is a binary workbook, .xlsb. Save it as xlsx or CSV.")
	}
	if err := w.decode(ctx, main, w); err != nil {
		return err
	}
	if len(w.Sheets) == 0 {
		return usage.Errorf("The file is an Office document, but not a workbook.")
	}
	if err := w.relate(ctx, main); err != nil {
		return err
	}
	w.strings, w.offsets = &spool{inMemory: 48 << 20 / spoolBlock}, &spool{inMemory: 16 << 20 / spoolBlock}
	defer func() {
		_, _ = w.strings.Close(), w.offsets.Close()
		w.strings, w.offsets = nil, nil
	}()
	for _, step := range []func(context.Context) error{w.readTypes, w.readFormats, w.readStrings} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	chosen, err := w.chooseSheet(ctx)
	if err != nil {
		return err
	}
	f.useGrid(&chosen.grid, chosen.convert)
	if len(w.types) == len(chosen.columns) && f.options.HeaderLine == 0 {
		f.Types, f.options.HeaderLine, f.options.KeepAll = w.types, 1, true
	}
	f.notes = append(f.notes, chosen.notes()...)
	return f.findTable(ctx, textClues{firstLine: 1})
}

func (w *workbook) readTypes(ctx context.Context) error {
	var said struct {
		Application string
		Description string `xml:"description"`
	}
	// The properties are of no matter otherwise, so a workbook may have bad ones.
	_, _ = w.decode(ctx, "docProps/app.xml", &said), w.decode(ctx, "docProps/core.xml", &said)
	if list, found := strings.CutPrefix(said.Description, TypesPrefix); found && said.Application == Application && len(w.Sheets) == 1 {
		for sqlType := range strings.SplitSeq(list, "; ") {
			if !pgtext.IsBuiltIn(sqlType) {
				sqlType = "text"
			}
			w.types = append(w.types, sqlType)
		}
	}
	return nil
}

func (w *workbook) readFormats(ctx context.Context) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := w.decode(ctx, w.targets["styles"], &styles)
	custom := map[int]numberFormat{}
	for _, format := range styles.Custom {
		custom[format.ID] = classifyCode(format.Code)
	}
	for _, style := range styles.Cells {
		format, found := custom[style.ID]
		if !found {
			format = builtInFormat(style.ID)
		}
		w.formats = append(w.formats, format)
	}
	return err
}

func (w *workbook) readStrings(ctx context.Context) error {
	part := w.part(ctx, w.targets["sharedStrings"])
	if part == nil {
		return nil
	}
	x := newXMLScanner(part)
	var text []byte
	offset := make([]byte, 8)
	_, err := w.offsets.Write(offset)
	for err == nil && x.Scan() {
		if string(x.name) == "si" && x.opens {
			text, _, _ = x.content(text[:0])
			if _, err = w.strings.Write(text); err == nil {
				_, err = w.offsets.Write(binary.LittleEndian.AppendUint64(offset[:0], uint64(w.strings.Size())))
			}
		}
	}
	return damaged(ctx, "xlsx", cmp.Or(err, x.Err()))
}

// sharedString reads a string into a buffer.
func (w *workbook) sharedString(into []byte, index int64) ([]byte, error) {
	into = slices.Grow(into[:0], 16)[:16]
	if _, err := w.offsets.ReadAt(into, 8*index); err != nil {
		return nil, errors.New("refers to text that the workbook lacks")
	}
	start, end := int(binary.LittleEndian.Uint64(into)), int(binary.LittleEndian.Uint64(into[8:]))
	into = slices.Grow(into[:0], end-start)[:end-start]
	_, err := w.strings.ReadAt(into, int64(start))
	return into, err
}

var coverName = regexp.MustCompile(`^(?i)(cover|notes?|read ?me|info|about|contents|instructions|metadata|deckblatt|hinweise)$`)

// chooseSheet takes the first that is visible and holds a table, and not just a cover's few words.
func (w *workbook) chooseSheet(ctx context.Context) (*sheet, error) {
	var names []string
	for _, listed := range w.Sheets {
		names = append(names, listed.Name)
	}
	all := usage.Shorten(strings.Join(names, ", "))
	if name := w.file.options.Sheet; name != "" {
		at := slices.IndexFunc(names, func(listed string) bool { return strings.EqualFold(strings.TrimSpace(listed), strings.TrimSpace(name)) })
		if at < 0 {
			return nil, usage.Errorf("The workbook has no sheet %q. It has %s.", name, all)
		}
		return w.readSheet(ctx, names[at], w.Sheets[at].ID)
	}
	var chosen *sheet
	for _, listed := range w.Sheets {
		if listed.State != "" && listed.State != "visible" {
			continue
		}
		read, err := w.readSheet(ctx, listed.Name, listed.ID)
		if err != nil {
			return nil, err
		}
		isTable := read.rows > 1 && (!coverName.MatchString(listed.Name) || read.rows > maxPreamble)
		if isTable || chosen == nil && read.rows > 0 {
			chosen = read
		}
		if isTable {
			break
		}
	}
	switch {
	case chosen == nil && len(names) > 1:
		return nil, usage.Errorf("The workbook's visible sheets are empty. It has %s; choose with sheet=.", all)
	case chosen == nil:
		return nil, usage.Errorf("The file is empty.")
	case len(names) > 1:
		w.file.note("Read the sheet %q. The workbook has %s; choose with sheet=.", chosen.name, all)
	}
	return chosen, nil
}
