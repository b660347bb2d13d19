package load

import (
	"archive/zip"
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

var megabytes = flag.Int("megabytes", 100, "the size of BenchmarkLoad's file")

func writeOrders(b *testing.B, path string) {
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	size, _ := fmt.Fprintln(out, "id,customer,zip,quantity,price,day,shipped,paid,remark")
	for id := 1; size < *megabytes*1e6; id++ {
		at := time.Unix(1.6e9+random.Int64N(2e8), 0).UTC()
		n, _ := fmt.Fprintf(out, "%d,Customer %d,%05d,%d,%.2f,%s,%s,%t,\"Leave at door %d, by the café\"\n", id, random.IntN(1e5),
			random.IntN(1e5), random.IntN(50), random.Float64()*1e4, at.Format(time.DateOnly), at.Format(time.DateTime), id%3 == 0, id%97)
		size += n
	}
	if out.Flush() != nil || file.Close() != nil {
		b.Fatal("cannot write ", path)
	}
}

// BenchmarkLoad compares a load, types and all, with psql's \copy into a table that is already there.
func BenchmarkLoad(b *testing.B) {
	db, path := connect(b), filepath.Join(b.TempDir(), "orders.csv")
	writeOrders(b, path)
	installation, err := embedded.Find(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	var ours, theirs time.Duration
	for b.Loop() {
		db.query(b, "CHECKPOINT")
		start := time.Now()
		if _, err := db.run(b.Context(), Request{Path: path, Mode: Replace}); err != nil {
			b.Fatal(err)
		}
		ours += time.Since(start)
		db.query(b, "TRUNCATE orders; CHECKPOINT")
		start = time.Now()
		psql := exec.Command(filepath.Join(installation.Bin, "psql"), "-X", db.url, "-c", `\copy orders from '`+path+`' csv header`)
		if output, err := psql.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
		theirs += time.Since(start)
	}
	b.ReportMetric(ours.Seconds()/float64(b.N), "load-s")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "psql-s")
	b.ReportMetric(float64(ours)/float64(theirs), "load/psql")
	reportPeak(b)
}

// reportPeak gives the most memory that the process has had so far.
func reportPeak(b *testing.B) {
	var used syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &used); err != nil {
		b.Fatal(err)
	}
	if runtime.GOOS != "darwin" { // which alone counts bytes
		used.Maxrss *= 1024
	}
	b.ReportMetric(float64(used.Maxrss)/1e6, "peak-MB")
}

// writeWorkbook writes six columns as Excel does, with the text, which never repeats, in a part of its own.
func writeWorkbook(path string, rows int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(file)
	part := func(name, start, end string, row func(to io.Writer, n int)) {
		to, _ := archive.Create(name) // Close reports any failure
		out := bufio.NewWriter(to)
		_, _ = out.WriteString(start)
		for n := 0; row != nil && n <= rows; n++ {
			row(out, n)
		}
		_, _ = out.WriteString(end)
		_ = out.Flush()
	}
	part("xl/workbook.xml", `<workbook><sheets><sheet name="Orders" id="a"/></sheets>`, "</workbook>", nil)
	part("xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="sheet.xml"/><Relationship Type="styles" Target="styles.xml"/>`+
		`<Relationship Type="sharedStrings" Target="strings.xml"/>`, "</Relationships>", nil)
	part("xl/styles.xml", `<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs>`, "</styleSheet>", nil)
	part("xl/strings.xml", "<sst>", "</sst>", func(to io.Writer, n int) {
		_, _ = fmt.Fprintf(to, "<si><t>Customer %d</t></si><si><t>Leave at door %[1]d, by the café</t></si>", n)
	})
	part("xl/sheet.xml", "<worksheet><sheetData>", "</sheetData></worksheet>", func(to io.Writer, n int) {
		_, _ = fmt.Fprintf(to, `<row r="%d"><c r="A%[1]d"><v>%[1]d</v></c><c r="B%[1]d" t="s"><v>%[2]d</v></c><c r="C%[1]d"><v>%[3]d</v></c>`+
			`<c r="D%[1]d"><v>%[4]g</v></c><c r="E%[1]d" s="1"><v>%[5]d</v></c><c r="F%[1]d" t="s"><v>%[6]d</v></c></row>`,
			n+1, 2*n, n%50, float64(n*7919%1e6)/100, 44000+n%2000, 2*n+1)
	})
	return errors.Join(archive.Close(), file.Close())
}

func BenchmarkLoadWorkbook(b *testing.B) {
	const rows = 1_000_000
	db, path := connect(b), filepath.Join(b.TempDir(), "orders.xlsx")
	if err := writeWorkbook(path, rows); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if result, err := db.run(b.Context(), Request{Path: path, Mode: Replace, Layout: records.Options{HeaderLine: 1}}); err != nil || result.Rows != rows {
			b.Fatalf("got %+v, %v", result, err)
		}
	}
	reportPeak(b)
}
