package magics

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

func init() {
	register(&magic{
		name:    "%connect",
		summary: "Connects to a database or, alone, shows the connection.",
		details: "Addresses, TLS modes, ~/.pgpass and service files work as in psql. Leave the password out, since a notebook saves what you type: you are asked for it if it is needed.\n" +
			"Without %connect, the kernel uses DATABASE_URL or the PG* variables if they are set, and otherwise a private embedded server. That server's data goes with the kernel, unless dir= names a folder to keep it in.",
		words: "[URL | key=value ... | embedded [dir=PATH]]", raw: true,
		examples: []string{"%connect postgresql://analyst@localhost:5432/shop", "%connect service=warehouse sslmode=verify-full", "%connect embedded dir=course-data"},
		run:      runConnect,
	})
}

func runConnect(ctx context.Context, cell *kernel.Cell, args arguments) error {
	db := cell.Database
	if args.line == "" {
		if _, err := db.Conn(ctx); err != nil {
			return err
		}
		cell.Print("Connected to " + db.Describe() + ".")
		return nil
	}
	target, err := parseTarget(args.line)
	if err != nil {
		return err
	}
	inTransaction := db.Transaction() != database.NoTransaction
	if err := db.Connect(ctx, target); err != nil {
		if db.Open() != nil {
			cell.Warn("Still connected to " + db.Describe() + ".")
		} else if db.Target().Embedded {
			cell.Warn("Until a %connect succeeds, SQL runs on the embedded server.")
		}
		return err
	}
	if inTransaction {
		cell.Warn("The transaction that was open has been rolled back.")
	}
	cell.Print("Connected to " + db.Describe() + ".")
	return nil
}

func parseTarget(line string) (database.Target, error) {
	first, rest := splitName(line)
	if !strings.EqualFold(first, "embedded") {
		if !strings.ContainsAny(line, "=:@") {
			return database.Target{}, usage.Errorf("%%connect takes a URL such as postgresql://user@host/database, key=value pairs such as dbname=shop, or the word embedded.")
		}
		return database.Target{Address: unquote(line)}, nil
	}
	embedded := magic{name: "%connect embedded", options: []option{{name: "dir", value: "PATH"}}}
	args, err := embedded.parse(rest)
	target := database.Target{Embedded: true}
	if err == nil && args.has("dir") {
		target.Dir, err = absolutePath(args.given["dir"])
	}
	return target, err
}

// absolutePath also expands a leading ~, as a shell would.
func absolutePath(path string) (string, error) {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	return filepath.Abs(path)
}
