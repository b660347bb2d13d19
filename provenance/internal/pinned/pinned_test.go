package pinned

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the pinned files")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// quietServer is a server of the test's own, since another test's commit would change the SQL.
type quietServer struct {
	*testing.T
	conn *pgconn.PgConn
	wire *wire
}

func TestPinnedSQL(t *testing.T) {
	server := must(embedded.Start(t.Context(), embedded.Options{Settings: map[string]string{"autovacuum": "off"}}))
	defer server.Stop()
	conn, w := connect(t, server.URL("postgres"))
	s := &quietServer{t, conn, w}

	for _, path := range must(filepath.Glob("../../testdata/*.txt")) {
		var text strings.Builder
		for _, script := range must(harness.ParseScripts(string(must(os.ReadFile(path))))) {
			s.install(script.Setup)
			text.WriteString(s.pin(script))
		}
		s.compare(strings.TrimSuffix(filepath.Base(path), ".txt"), text.String())
	}

	// TPC-H's tables are empty, with the sizes of scale factor 1 in the catalog.
	const tpch = "../../../kernel/internal/bench/tpch/"
	s.install(string(must(os.ReadFile(tpch+"tables.sql"))) + string(must(os.ReadFile(tpch+"keys.sql"))) + `;
		UPDATE pg_class SET reltuples = size FROM (VALUES ('region', 5), ('nation', 25), ('supplier', 1e4), ('customer', 15e4),
			('part', 2e5), ('partsupp', 8e5), ('orders', 15e5), ('lineitem', 6e6)) AS sizes (name, size) WHERE relname = name`)
	for _, path := range must(filepath.Glob(tpch + "queries/*.sql")) {
		query, _, _ := strings.Cut(string(must(os.ReadFile(path))), "\n-- ")
		name := strings.TrimSuffix(filepath.Base(path), ".sql")
		s.compare("tpch/"+name, s.pin(harness.Script{Name: name, Query: query}))
	}
}

func (s *quietServer) install(setup string) {
	must(s.conn.Exec(s.Context(), "DISCARD TEMP; DROP SCHEMA public CASCADE; CREATE SCHEMA public;"+setup).ReadAll())
}

// pin asks about a script's first row under each strategy, and then under auto after a commit.
func (s *quietServer) pin(script harness.Script) string {
	session, frames := provenance.NewSession(s.conn), map[string]*provenance.Frame{}
	for _, query := range append(slices.Clip(script.Frames), harness.NamedQuery{Name: "_1", SQL: script.Query}) {
		frame, _, err := session.Run(s.Context(), provenance.Statement{SQL: query.SQL, Frames: func(name string) *provenance.Frame { return frames[name] }})
		if err != nil {
			s.Fatalf("%s: %v", script.Name, err)
		}
		frames[query.Name] = frame
	}
	frame := frames["_1"]
	frame.Rows = &provenance.MemoryStore{firstRow(frame, script.Selected == nil)}

	var text strings.Builder
	section := func(heading string, run func()) {
		fmt.Fprintf(&text, "-- %s: %s\n%s\n\n", script.Name, heading, s.wire.first(run))
	}
	// Only the SQL matters here, and a made-up row is not found. The data tests check the answers.
	ask := func(strategy provenance.Strategy) func() {
		return func() {
			_, _ = session.Trace(s.Context(), provenance.Question{Frame: frame, Rows: []provenance.Range{{To: 1}}, Strategy: strategy, Limit: 50})
		}
	}
	build := func(request provenance.Materialize) func() {
		request.Frame = frame
		return func() { _, _ = session.Materialize(s.Context(), request) }
	}
	section("auto", ask(provenance.Auto))
	section("minimized", ask(provenance.Minimized))
	section("naive", ask(provenance.Naive))
	section("%materialize keys=all", build(provenance.Materialize{AllKeys: true}))
	section("hybrid", ask(provenance.Hybrid))
	section("%materialize mode=eager", build(provenance.Materialize{Eager: true}))
	section("eager", ask(provenance.Eager))
	must(session.Release(s.Context(), frame))
	must(s.conn.Exec(s.Context(), "SELECT pg_current_xact_id()").ReadAll())
	section("auto, after a commit", ask(provenance.Auto))
	return text.String()
}

// firstRow returns the row that sorts first as text, or one made up for the columns' types.
func firstRow(frame *provenance.Frame, madeUp bool) (row provenance.Row) {
	if !madeUp {
		return slices.MinFunc(must(harness.AllRows(frame.Rows)), func(a, b provenance.Row) int {
			return slices.CompareFunc(a, b, func(a, b *string) int { return strings.Compare(textOf(a), textOf(b)) })
		})
	}
	for _, column := range frame.Columns {
		switch {
		case column.Numeric:
			row = append(row, new("1995"))
		case column.Type == "date":
			row = append(row, new("1995-03-01"))
		default:
			row = append(row, new("x"))
		}
	}
	return row
}

func textOf(value *string) string {
	if value == nil {
		return "~"
	}
	return *value
}

func (s *quietServer) compare(name, got string) {
	path := filepath.Join("testdata", name+".sql")
	if *rewrite {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			s.Fatal(err)
		}
	}
	want := strings.Split(string(must(os.ReadFile(path))), "\n")
	for i, line := range append(strings.Split(got, "\n"), "(the end)") {
		if pinned := append(want, "(the end)")[min(i, len(want))]; line != pinned {
			s.Errorf("%s:%d: the SQL has changed; -rewrite shows it all in a diff\n got %s\nwant %s", path, i+1, line, pinned)
			return
		}
	}
}
