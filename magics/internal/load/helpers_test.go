package load

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	kerneldb "github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type database struct {
	*pgconn.PgConn
	url   string
	owner *kerneldb.Database
}

func connect(t testing.TB) database {
	t.Helper()
	url := pgtest.Database(t)
	owner := &kerneldb.Database{}
	if err := owner.Connect(t.Context(), kerneldb.Target{Address: url}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(owner.Close)
	db := database{owner.Open(), url, owner}
	db.query(t, "SET TimeZone = 'UTC'")
	return db
}

// query returns the last result, a line a row, with | between values and ∅ for NULL.
func (db database) query(t testing.TB, sql string) string {
	t.Helper()
	results, err := db.Exec(t.Context(), sql).ReadAll()
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	var lines []string
	for _, row := range results[len(results)-1].Rows {
		var values []string
		for _, value := range row {
			if value == nil {
				value = []byte("∅")
			}
			values = append(values, string(value))
		}
		lines = append(lines, strings.Join(values, "|"))
	}
	return strings.Join(lines, "\n")
}

// dump gives the table t's columns and types as the server has them, and then its rows.
func (db database) dump(t testing.TB) string {
	t.Helper()
	return db.query(t, `SELECT string_agg(quote_ident(attname) || ' ' || atttypid::regtype, ', ' ORDER BY attnum)
		FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0`) + "\n" + db.query(t, "TABLE t")
}

// load loads content into the table t.
func (db database) load(t testing.TB, content string, request Request) (*Result, error) {
	t.Helper()
	request.Path, request.Table = filepath.Join(t.TempDir(), "data.csv"), "t"
	if err := os.WriteFile(request.Path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return db.run(t.Context(), request)
}

func (db database) run(ctx context.Context, request Request) (result *Result, err error) {
	err = db.owner.Atomically(ctx, func(conn *pgconn.PgConn) error {
		result, err = Run(ctx, conn, request)
		return err
	})
	return result, err
}

func (db database) expectTable(t *testing.T, content string, request Request, want string) *Result {
	t.Helper()
	if request.Mode == Create {
		request.Mode = Replace
	}
	result, err := db.load(t, content, request)
	if err != nil {
		t.Fatal(err)
	}
	if got := db.dump(t); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	return result
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}
