package records

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

const (
	saveAsTable = " Save it as CSV, JSON, xlsx or Parquet."
	toPlainDump = ` Turn it into SQL with pg_restore -f dump.sql FILE, and run that with \i.`
)

// otherFormats are the first bytes of files that would otherwise be taken for badly encoded text.
var otherFormats = map[string]string{
	"\xd0\xcf\x11\xe0":    "an old .xls workbook, or one with a password." + saveAsTable,
	"%PDF-":               "a PDF." + saveAsTable,
	"SQLite format 3\x00": "an SQLite database." + saveAsTable,
	"FEA1\x00":            "in the first version of Feather." + saveAsTable,
	"Obj\x01":             "an Avro file." + saveAsTable,
	"\x89HDF":             "an HDF5 file." + saveAsTable,
	"$FL2@(#)":            "an SPSS file." + saveAsTable,
	"<stata_dta>":         "a Stata file." + saveAsTable,
	"PGDMP\x01":           "a dump in pg_dump's custom format." + toPlainDump,
	"toc.dat\x00":         "a dump in pg_dump's tar format." + toPlainDump,
	"\xfd7zXZ":            "compressed with xz. Unpack it first.",
	"7z\xbc\xaf":          "a 7z archive. Unpack it first.",
	"Rar!\x1a":            "a RAR archive. Unpack it first.",
}

func otherFormat(start []byte) error {
	for signature, format := range otherFormats {
		if bytes.HasPrefix(start, []byte(signature)) {
			return usage.Errorf("The file is %s", format)
		}
	}
	if len(start) > 512 && bytes.HasPrefix(start[257:], []byte("ustar")) && start[99] == 0 {
		return usage.Errorf("The file is a tar archive. Unpack it first.")
	}
	return nil
}

func otherText(start []byte) error {
	switch start = bytes.TrimSpace(start); {
	case bytes.HasPrefix(start, []byte("<?xml")):
		return usage.Errorf("The file is XML, whatever its name says.%s", saveAsTable)
	case bytes.HasPrefix(start, []byte("MIME-Version:")):
		return usage.Errorf("The file is an archived HTML page, whatever its name says.%s", saveAsTable)
	case bytes.HasPrefix(start, []byte("--")) && bytes.Contains(start[:min(len(start), 200)], []byte("PostgreSQL database")):
		return usage.Errorf(`The file is a dump in SQL. Run it with \i.`)
	}
	return nil
}

// ReadScript returns a file of SQL, which may be packed, as UTF-8. It is not ok if that passes limit.
func ReadScript(ctx context.Context, path string, limit int64) (script string, ok bool, err error) {
	f := &File{}
	defer f.Close()
	if _, err := Size(path + "/toc.dat"); err == nil {
		return "", false, usage.Errorf("%s is a dump in pg_dump's directory format.%s", path, toPlainDump)
	}
	if err := f.open(path, 0); err != nil {
		return "", false, err
	}
	start, workbook, err := f.unpack(ctx, new(""))
	switch {
	case err != nil:
		return "", false, err
	case workbook != nil:
		return "", false, usage.Errorf("%s is a workbook, and not SQL. Use %%load.", path)
	case otherFormat(start) != nil:
		return "", false, otherFormat(start)
	case f.direct != nil && f.size > limit:
		return "", false, nil
	}
	f.encoding = markedEncoding(start)
	text, err := io.ReadAll(io.LimitReader(f.text(ctx), limit+1))
	if err != nil || int64(len(text)) > limit {
		return "", false, err
	}
	if utf8.Valid(text) {
		return string(text), true, nil
	}
	// A dump says its encoding, and PostgreSQL's names are mostly the usual ones.
	if said := regexp.MustCompile(`(?m)^SET client_encoding = '(LATIN\d+|WIN\d+|SJIS|GBK|BIG5|EUC_JP|EUC_KR|KOI8R)';`).FindSubmatch(start); said != nil {
		if from, err := namedEncoding(string(bytes.Replace(said[1], []byte("WIN"), []byte("windows-"), 1))); err == nil {
			return decode(from, text), true, nil
		}
	}
	return "", false, usage.Errorf("%s is not UTF-8 text. Save it as that.", path)
}
