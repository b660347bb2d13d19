// Command bench measures the kernel on TPC-H and prints Markdown. docs/benchmarks.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
)

type options struct {
	binary, data, url, queries, sections string
	fill                                 tpch.Filler
	scale                                float64
	repeats                              int
	limit, paperLimit                    time.Duration
	verbose, serve                       bool
}

// bench is one run.
type bench struct {
	options
	*report
	rig      *rig
	selected []tpch.Query
}

type section struct {
	name string
	run  func(*bench, context.Context) error
}

var sections = []section{
	{"lazy", (*bench).lazy}, {"idle", (*bench).idle}, {"ssd", (*bench).ssd},
	{"materialize", (*bench).materialize}, {"cell", (*bench).cell}, {"q18", (*bench).q18},
	{"paper", (*bench).paper}, {"planning", (*bench).planning}, {"start", (*bench).start}, {"growth", (*bench).growth},
	{"why", (*bench).why}, {"missing", (*bench).missing}, {"chances", (*bench).chances},
}

func sectionNames() (names []string) {
	for _, section := range sections {
		names = append(names, section.name)
	}
	return names
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var o options
	flag.StringVar(&o.binary, "rowtrace", "./rowtrace", "the binary to measure")
	generator := flag.String("tpchgen", "tpchgen-cli", "the program that generates the data")
	flag.StringVar(&o.data, "data", ".cache/tpch", "the server's data folder, which keeps the loaded databases")
	flag.StringVar(&o.url, "url", "", "use this running server instead; it gets a database for each scale factor, such as tpch_1")
	flag.BoolVar(&o.serve, "serve", false, "measure nothing: print the database's URL, and serve until interrupted")
	flag.Float64Var(&o.scale, "scale", 1, "TPC-H scale factor")
	flag.StringVar(&o.queries, "queries", "", "regular expression for the queries' names, such as 'q05|q18'")
	flag.StringVar(&o.sections, "sections", strings.Join(sectionNames(), ","), "sections to run")
	flag.IntVar(&o.repeats, "repeats", 3, "frames, and selected rows, behind each median")
	flag.DurationVar(&o.limit, "limit", time.Minute, "time limit for a cell or a baseline's statement")
	flag.DurationVar(&o.paperLimit, "paper-limit", time.Second, "time limit for a question or a %materialize in the paper's table")
	flag.BoolVar(&o.verbose, "v", false, "print the kernel's SQL and the baselines', with their times, on standard error")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("%q is not a flag; see -help", flag.Arg(0))
	}
	o.fill = tpch.Generator(*generator)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	err := run(ctx, o, os.Stdout)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

// run fails if an answer was wrong or refused. A missed target is only reported.
func run(ctx context.Context, o options, out io.Writer) error {
	b := &bench{options: o, report: &report{out: out}}
	if err := b.choose(); err != nil {
		return err
	}
	if b.url == "" {
		server, err := startServer(ctx, b.data)
		if err != nil {
			return err
		}
		defer server.Stop()
		b.url = server.URL("postgres")
	}
	url, err := tpch.Ensure(ctx, b.url, b.scale, b.fill)
	if err != nil {
		return err
	}
	if b.serve {
		b.printf("%s\n", url)
		<-ctx.Done()
		return nil
	}
	if b.rig, err = newRig(ctx, b.options, url); err != nil {
		return err
	}
	defer b.rig.close(ctx)
	b.rig.compareCells = b.wants("cell")
	return b.measure(ctx)
}

func (b *bench) wants(section string) bool {
	return slices.Contains(strings.Split(b.sections, ","), section)
}

func (b *bench) choose() error {
	if b.repeats < 1 || !(b.scale > 0) || min(b.limit, b.paperLimit) < time.Millisecond {
		return errors.New("-repeats, -scale, -limit and -paper-limit must be positive")
	}
	for name := range strings.SplitSeq(b.sections, ",") {
		if !slices.Contains(sectionNames(), name) {
			return fmt.Errorf("there is no section %q; choose among %s", name, strings.Join(sectionNames(), ", "))
		}
	}
	pattern, err := regexp.Compile(b.queries)
	if err != nil {
		return err
	}
	all, err := tpch.Queries()
	if err != nil {
		return err
	}
	if b.selected = slices.DeleteFunc(all, func(query tpch.Query) bool { return !pattern.MatchString(query.Name) }); len(b.selected) == 0 {
		return fmt.Errorf("no query matches %q; they are named q01 to q22, and %s", b.queries, twoStep)
	}
	return nil
}

func (b *bench) measure(ctx context.Context) error {
	if err := b.describeRun(ctx); err != nil {
		return err
	}
	for _, section := range sections {
		if !b.wants(section.name) {
			continue
		}
		began := time.Now()
		if err := section.run(b, ctx); err != nil {
			return errors.Join(append(b.faults, fmt.Errorf("section %s: %w", section.name, err))...)
		}
		log.Printf("section %s took %s", section.name, time.Since(began).Round(time.Second))
	}
	b.summarize()
	return errors.Join(b.faults...)
}
