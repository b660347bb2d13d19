package export

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rowtrace/rowtrace/provenance"
)

func awkwardFrame() *provenance.Frame {
	return &provenance.Frame{
		Columns: []provenance.Column{
			{Name: "=a", Type: "text"},
			{Name: "n", Type: "numeric", Numeric: true},
			{Name: "n", Type: "boolean"},
			{Name: "day", Type: "date"},
			{Name: "doc", Type: "json"},
		},
		Rows: &provenance.MemoryStore{
			{new("=1+1"), new("-1.50"), new("t"), new("2026-01-31"), new("{\"k\":\n1}")},
			{new(""), new("12345678901234567890.1"), new("f"), new("0044-03-15 BC"), nil},
			{new(" @x;<_x0041_\x07"), new("NaN"), nil, nil, nil},
		},
	}
}

func exported(t *testing.T, name string, request Request) ([]byte, []string) {
	t.Helper()
	request.Path, request.Frame = filepath.Join(t.TempDir(), name), awkwardFrame()
	notes, err := Run(t.Context(), request)
	content, unread := os.ReadFile(request.Path)
	if err != nil || unread != nil {
		t.Fatal(err, unread)
	}
	return content, notes
}

func TestCSVKeepsValuesAndDisarmsFormulas(t *testing.T) {
	want := "'=a,n,n,day,doc\n'=1+1,-1.50,true,2026-01-31,\"{\"\"k\"\":\n1}\"\n" +
		"\"\",12345678901234567890.1,false,0044-03-15 BC,\n\"' @x;<_x0041_\x07\",NaN,,,\n"
	if got, notes := exported(t, "out.CSV", Request{}); string(got) != want || len(notes) != 1 {
		t.Errorf("got %q, %q", got, notes)
	}
	zipped, notes := exported(t, "out.tsv.gz", Request{Verbatim: true})
	unzipped, err := gzip.NewReader(bytes.NewReader(zipped))
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := io.ReadAll(unzipped); !bytes.HasPrefix(got, []byte("=a\tn\tn\tday\tdoc\n=1+1\t")) || notes != nil {
		t.Errorf("got %q, %q", got, notes)
	}
}

func TestJSONLines(t *testing.T) {
	want := `{"=a":"=1+1","n":-1.50,"n_2":true,"day":"2026-01-31","doc":{"k":1}}
{"=a":"","n":12345678901234567890.1,"n_2":false,"day":"0044-03-15 BC","doc":null}
{"=a":" @x;<_x0041_\u0007","n":"NaN","n_2":null,"day":null,"doc":null}
`
	if got, _ := exported(t, "out.jsonl", Request{}); string(got) != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWorkbook(t *testing.T) {
	content, notes := exported(t, "out.xlsx", Request{})
	book, err := excelize.OpenReader(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("Sheet1", excelize.Options{RawCellValue: true})
	want := [][]string{
		{"=a", "n", "n", "day", "doc"},
		{"=1+1", "-1.5", "1", "46053", "{\"k\":\n1}"},
		{"", "12345678901234567890.1", "0", "0044-03-15 BC"},
		{" @x;<_x0041_\x07", "NaN"},
	}
	if !slices.EqualFunc(rows, want, slices.Equal) || len(notes) != 2 {
		t.Errorf("got %q, %q", rows, notes)
	}
	if formula, _ := book.GetCellFormula("Sheet1", "A2"); formula != "" {
		t.Errorf("A2 is the formula %s", formula)
	}
}

func TestAFileIsReplacedOnlyOnRequestAndOnlyWhole(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.xlsx")
	if err := os.WriteFile(path, []byte("precious"), 0o600); err != nil {
		t.Fatal(err)
	}
	column := []provenance.Column{{Name: "a"}}
	long := &provenance.Frame{Columns: column, Rows: &provenance.MemoryStore{{new(strings.Repeat("x", 40_000))}}}
	many := &provenance.Frame{Columns: column, Rows: new(provenance.MemoryStore(slices.Repeat([]provenance.Row{{nil}}, 5000)))}
	for want, request := range map[string]Request{
		"Add replace":  {Path: path, Frame: many},
		"32767":        {Path: path, Frame: long, Replace: true},
		".csv":         {Path: path + ".txt", Frame: many},
		"no such file": {Path: filepath.Join(folder, "missing", "out.csv"), Frame: many},
	} {
		if _, err := Run(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Run(ctx, Request{Path: path, Frame: many, Replace: true, Progress: func(int64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
	files, _ := os.ReadDir(folder)
	if content, _ := os.ReadFile(path); string(content) != "precious" || len(files) != 1 {
		t.Errorf("the file holds %q, among %v", content, files)
	}
	if _, err := Run(t.Context(), Request{Path: path, Frame: many, Replace: true}); err != nil {
		t.Fatal(err)
	}
	if info, _ := os.Stat(path); info.Size() < 100 || info.Mode() != 0o600 {
		t.Errorf("the new file has %d bytes and the mode %v", info.Size(), info.Mode())
	}
}

func TestAnAverageStaysANumberInAWorkbook(t *testing.T) {
	var sheet sheetWriter
	if got, _ := sheet.asNumber("numeric", "0.33333333333333333333"); got != 1.0/3 || sheet.rounded != 1 {
		t.Errorf("got %#v, with %d rounded", got, sheet.rounded)
	}
}
