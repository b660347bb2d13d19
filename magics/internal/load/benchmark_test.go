package load

import (
	"bufio"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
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
	var used syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &used); err != nil {
		b.Fatal(err)
	}
	if runtime.GOOS != "darwin" { // which alone counts bytes
		used.Maxrss *= 1024
	}
	b.ReportMetric(ours.Seconds()/float64(b.N), "load-s")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "psql-s")
	b.ReportMetric(float64(ours)/float64(theirs), "load/psql")
	b.ReportMetric(float64(used.Maxrss)/1e6, "peak-MB")
}
