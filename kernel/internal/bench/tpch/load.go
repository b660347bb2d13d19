// Package tpch holds the TPC-H schema and queries, with each table's provenance written out in SQL, and loads the data.
package tpch

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

var (
	//go:embed tables.sql
	tablesSQL string
	//go:embed keys.sql
	keysSQL string
)

// Keys holds the primary key of each table.
var Keys = map[string][]string{
	"region": {"r_regionkey"}, "nation": {"n_nationkey"}, "supplier": {"s_suppkey"}, "customer": {"c_custkey"}, "part": {"p_partkey"},
	"partsupp": {"ps_partkey", "ps_suppkey"}, "orders": {"o_orderkey"}, "lineitem": {"l_orderkey", "l_linenumber"},
}

// Filler fills the empty tables, inside a transaction.
type Filler func(ctx context.Context, conn *pgconn.PgConn, scale float64) error

// Ensure returns the URL of the server's database for a scale factor, such as tpch_1 or tpch_0_1, and loads it if it is not there.
func Ensure(ctx context.Context, serverURL string, scale float64, fill Filler) (string, error) {
	address, err := url.Parse(serverURL)
	if err != nil || address.Scheme == "" {
		return "", errors.New("the server's address must be a postgresql:// URL")
	}
	urlOf := func(database string) string {
		address.Path = "/" + database
		return address.String()
	}
	admin, err := pgconn.Connect(ctx, serverURL)
	if err != nil {
		return "", err
	}
	defer func() { _ = admin.Close(ctx) }()
	name := "tpch_" + strings.ReplaceAll(decimal(scale), ".", "_")
	found := admin.ExecParams(ctx, "SELECT FROM pg_database WHERE datname = $1", [][]byte{[]byte(name)}, nil, nil, nil).Read()
	if found.Err != nil || len(found.Rows) > 0 {
		return urlOf(name), found.Err
	}

	// The database gets its name last, so that an interrupted load is never taken for a whole one.
	draft := name + "_loading"
	log.Printf("loading scale factor %s into %s", decimal(scale), name)
	if err := run(ctx, admin, "DROP DATABASE IF EXISTS "+draft, "CREATE DATABASE "+draft+" TEMPLATE template0"); err != nil {
		return "", err
	}
	if err := Load(ctx, urlOf(draft), scale, fill); err != nil {
		return "", err
	}
	return urlOf(name), run(ctx, admin, "ALTER DATABASE "+draft+" RENAME TO "+name, "CHECKPOINT")
}

// Load makes and fills the tables in the first schema of a connection's search path.
func Load(ctx context.Context, url string, scale float64, fill Filler) error {
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	if err := run(ctx, conn, "SET maintenance_work_mem = '1GB'", "BEGIN", tablesSQL); err != nil {
		return err
	}
	if err := fill(ctx, conn, scale); err != nil {
		return err
	}
	return run(ctx, conn, keysSQL, "COMMIT", "VACUUM (FREEZE, ANALYZE)")
}

// Generator fills the tables from the tpchgen-cli program at path.
func Generator(path string) Filler {
	return func(ctx context.Context, conn *pgconn.PgConn, scale float64) error {
		for table := range Keys {
			if err := generate(ctx, conn, path, table, scale); err != nil {
				return fmt.Errorf("generating %s: %w", table, err)
			}
		}
		return nil
	}
}

func generate(ctx context.Context, conn *pgconn.PgConn, path, table string, scale float64) error {
	command := exec.CommandContext(ctx, path, "csv", "--stdout", "--quiet", "--scale-factor", decimal(scale), "--tables", table)
	command.Stderr = os.Stderr
	rows, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	_, err = conn.CopyFrom(ctx, rows, "COPY "+table+" FROM STDIN (FORMAT csv, HEADER, FREEZE)")
	_ = rows.Close()
	return errors.Join(err, command.Wait())
}

func run(ctx context.Context, conn *pgconn.PgConn, statements ...string) error {
	for _, sql := range statements {
		if err := conn.Exec(ctx, sql).Close(); err != nil {
			return err
		}
	}
	return nil
}

func decimal(scale float64) string { return strconv.FormatFloat(scale, 'f', -1, 64) }
