// Package pgtest gives tests fresh databases on a real PostgreSQL server.
package pgtest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
)

var adminURL string

// Main runs a package's tests from TestMain, with one server for them all:
// a private one, or the superuser's URL in ROWTRACE_TEST_URL.
func Main(m *testing.M) { os.Exit(run(m)) }

func run(m *testing.M) int {
	if adminURL = os.Getenv("ROWTRACE_TEST_URL"); adminURL == "" {
		server, err := embedded.Start(context.Background(), embedded.Options{Settings: map[string]string{"autovacuum": "off"}})
		if err != nil {
			fmt.Fprintln(os.Stderr, "pgtest:", err)
			return 1
		}
		defer server.Stop()
		adminURL = server.URL("postgres")
	}
	return m.Run()
}

// Database returns the superuser's URL for a new, empty database, which is dropped when the test ends.
// If ROWTRACE_TEST_POOLER is set, it leads through a Pooler whose backends take turns.
func Database(t testing.TB) string {
	t.Helper()
	return DatabaseWith(t, "")
}

// DatabaseWith is Database with options for CREATE DATABASE, such as "ENCODING 'LATIN1' LOCALE 'C'".
func DatabaseWith(t testing.TB, options string) string {
	t.Helper()
	address, err := url.Parse(adminURL)
	if err != nil || address.Scheme == "" {
		t.Fatal("pgtest: TestMain must call pgtest.Main, and ROWTRACE_TEST_URL must be a postgresql:// URL")
	}
	name := "test_" + strings.ToLower(rand.Text()[:12])
	Exec(t, adminURL, "CREATE DATABASE "+name+" TEMPLATE template0 "+options)
	t.Cleanup(func() { Exec(t, adminURL, "DROP DATABASE "+name+" WITH (FORCE)") })
	address.Path = "/" + name
	if os.Getenv("ROWTRACE_TEST_POOLER") != "" {
		return Pooler(t, address.String(), 3)
	}
	return address.String()
}

// HasICU reports whether the server has ICU's collations. conda-forge's PostgreSQL 13 is built without them.
func HasICU(t testing.TB) bool {
	t.Helper()
	return Exec(t, adminURL, "SELECT EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu')") == "t"
}

// Exec runs SQL on a connection of its own, and returns the first value of the last result, if any.
func Exec(t testing.TB, url, sql string) string {
	t.Helper()
	ctx := context.Background() // a test's own context has ended by the time of its clean-up
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(ctx) }()
	results, err := conn.Exec(ctx, sql).ReadAll()
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	if n := len(results); n > 0 && len(results[n-1].Rows) > 0 && len(results[n-1].Rows[0]) > 0 {
		return string(results[n-1].Rows[0][0])
	}
	return ""
}
