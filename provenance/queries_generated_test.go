package provenance_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

var (
	caseCount    = flag.Uint64("cases", 300, "how many seeds to run")
	firstSeed    = flag.Uint64("first", 0, "the first seed")
	onlySeed     = flag.Int64("seed", -1, "run this seed alone")
	shardOfSeeds = flag.String("shard", "0/1", "I/N runs the Ith of N shares of the seeds, counted from 0")
	strategyList = flag.String("strategy", "", "ask under these strategies alone, separated by commas")
	withoutList  = flag.String("without", "", "leave out these constructs, separated by commas; this changes each seed's case")
	plain        = flag.Bool("plain", false, "run the generated cases on a quiet server with default settings, no extension and no hidden call")
	keepGoing    = flag.Int("keep-going", 0, "run every seed, then shrink and print this many of the smallest distinct failures")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the evaluator makes much garbage on a small heap
	pgtest.Main(m)
}

func connectHarness(t *testing.T, url string) *harness.Database {
	t.Helper()
	db, err := harness.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(db.Close)
	db.Plain, db.Pooled = *plain, os.Getenv("ROWTRACE_TEST_POOLER") != ""
	return db
}

// chosenSeeds returns the seeds that the flags ask for, taking one in every sparseness of the count.
func chosenSeeds(t *testing.T, sparseness uint64) (seeds []uint64) {
	t.Helper()
	if *onlySeed >= 0 {
		return []uint64{uint64(*onlySeed)}
	}
	var shard, shards uint64
	if _, err := fmt.Sscanf(*shardOfSeeds, "%d/%d", &shard, &shards); err != nil || shard >= shards {
		t.Fatalf("-shard=%s is not I/N with I below N", *shardOfSeeds)
	}
	for seed := *firstSeed; seed < *firstSeed+*caseCount/sparseness; seed++ {
		if seed/generate.CasesPerSchema%shards == shard {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

func commaList(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }

func chosenStrategies(t *testing.T) (strategies []provenance.Strategy) {
	t.Helper()
	known := []provenance.Strategy{provenance.Auto, provenance.Minimized, provenance.Naive, provenance.Hybrid, provenance.Eager}
	for _, name := range commaList(*strategyList) {
		if !slices.Contains(known, provenance.Strategy(name)) {
			t.Fatalf("-strategy=%s is not among %v", name, known)
		}
		strategies = append(strategies, provenance.Strategy(name))
	}
	return strategies
}

func chosenConstructs(t *testing.T) generate.Constructs {
	t.Helper()
	allowed, known := generate.Everything, generate.Everything.Names()
	for _, name := range commaList(*withoutList) {
		if !slices.Contains(known, name) {
			t.Fatalf("-without=%s is not among %v", name, known)
		}
		allowed &^= 1 << slices.Index(known, name)
	}
	return allowed
}

func TestGeneratedQueries(t *testing.T) {
	t.Parallel()
	db := connectHarness(t, pgtest.Database(t))
	allowed, strategies := chosenConstructs(t), chosenStrategies(t)
	var totals harness.Totals
	for _, seed := range chosenSeeds(t, 1) {
		if *onlySeed >= 0 {
			t.Log(db.ScriptOfSeed(seed, generate.New(seed, allowed).Case))
		}
		chooseFetching(db, seed)
		outcome := db.CheckSeed(t.Context(), seed, allowed, strategies)
		if totals.Add(outcome); outcome.Failed != nil && *keepGoing == 0 {
			break
		} else if outcome.Failed != nil {
			t.Logf("seed %d failed: %s", seed, outcome.Failed.Kind())
		}
		if totals.Cases%5000 == 0 {
			t.Logf("%d cases so far, %d wrong", totals.Cases, len(totals.Failed))
		}
	}
	for _, failed := range totals.Smallest(max(*keepGoing, 1)) {
		chooseFetching(db, failed.Seed)
		db.Shrink(t.Context(), failed)
		t.Error(failed)
	}
	t.Log(&totals)
	if totals.Cases >= 100 && (totals.NonEmpty < totals.Cases*3/4 || totals.Refused > totals.Cases/20) {
		t.Error("too few cases had a provenance, or too many were refused, for the run to prove much")
	}
}

// chooseFetching takes turns among the ways to fetch an answer: whole, counted, and counted as for a large join.
func chooseFetching(db *harness.Database, turn uint64) {
	db.Paged, db.Configure = turn%3 > 0, nil
	if turn%3 == 2 {
		db.Configure = provenance.TreatAllJoinsAsLarge
	}
}

func TestDataFiles(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no data tests: %v", err)
	}
	db := connectHarness(t, pgtest.Database(t))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		scripts, err := harness.ParseScripts(string(text))
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, script := range scripts {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txt")+"/"+script.Name, func(t *testing.T) {
				for turn := range uint64(3) {
					chooseFetching(db, turn)
					checkScript(t, db, script)
				}
			})
		}
	}
}

func checkScript(t *testing.T, db *harness.Database, script harness.Script) {
	t.Helper()
	notebook, err := db.Open(t.Context(), script)
	if err != nil {
		t.Fatal(err)
	}
	for _, probe := range script.EveryProbe() {
		if probe, asks := probe.Only(chosenStrategies(t)); asks {
			if err := notebook.Check(t.Context(), script, probe); err != nil {
				t.Fatalf("%s\n%v", probe, err)
			}
		}
	}
}
