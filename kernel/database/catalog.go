package database

import (
	"context"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/catalog"
)

// Catalog reads the catalog through the current connection, without disturbing the user's transaction.
// It is for use between cells too, so it never starts a server, nor replaces a connection whose loss
// the user has yet to hear of.
func (d *Database) Catalog(ctx context.Context) catalog.Catalog {
	if d.link == nil && !d.Target().Embedded {
		_, _ = d.Conn(ctx) // each look-up then fails, below
	}
	return func(ctx context.Context, sql string, args ...string) (rows [][]string, err error) {
		if d.Open() == nil {
			return nil, &ConnectionError{Message: "There is no connection."}
		}
		if d.Transaction() == NoTransaction {
			return queryText(ctx, d.Open(), sql, args)
		}
		err = d.Atomically(ctx, func(conn *pgconn.PgConn) error {
			rows, err = queryText(ctx, conn, sql, args)
			return err
		})
		return rows, err
	}
}

func queryText(ctx context.Context, conn *pgconn.PgConn, sql string, args []string) (rows [][]string, _ error) {
	parameters := make([][]byte, len(args))
	for i, arg := range args {
		parameters[i] = []byte(arg)
	}
	result := conn.ExecParams(ctx, sql, parameters, nil, nil, nil)
	for result.NextRow() {
		var row []string
		for _, value := range result.Values() {
			row = append(row, string(value))
		}
		rows = append(rows, row)
	}
	_, err := result.Close()
	return rows, err
}
