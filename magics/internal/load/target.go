package load

import (
	"cmp"
	"context"
	"errors"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/names"
)

// target is the table to load into.
type target struct {
	shown   string // as the user would type it
	sql     string // with its schema, if it exists
	exists  bool
	columns []targetColumn
}

type targetColumn struct {
	name, sqlType string
	textual, key  bool
}

const (
	nameQuery = `SELECT string_agg(quote_ident(part), '.' ORDER BY n) FROM unnest(parse_ident($1)) WITH ORDINALITY p(part, n)`

	targetQuery = `SELECT format('%s.%I', c.relnamespace::regnamespace, c.relname),
		a.attname, format_type(a.atttypid, a.atttypmod), t.typcategory IN ('S', 'E'),
		EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary AND a.attnum = ANY (indkey))
	FROM pg_class c
	LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
	LEFT JOIN pg_type t ON t.oid = a.atttypid
	WHERE c.oid = to_regclass($1) ORDER BY a.attnum`
)

func findTarget(ctx context.Context, conn *pgconn.PgConn, typed, stem string) (*target, error) {
	typed = cmp.Or(typed, names.Typable(stem, "t_"), "data")
	parsed := conn.ExecParams(ctx, nameQuery, [][]byte{[]byte(typed)}, nil, nil, nil).Read()
	if refusal, ok := errors.AsType[*pgconn.PgError](parsed.Err); ok && refusal.Code == "22023" {
		return nil, usage.Errorf("table=%s is not a table's name. Try table=%s.", typed, cmp.Or(names.Typable(typed, "t_"), "data"))
	} else if parsed.Err != nil {
		return nil, parsed.Err
	}
	name := parsed.Rows[0][0]
	found := &target{shown: string(name), sql: string(name)}
	described := conn.ExecParams(ctx, targetQuery, [][]byte{name}, nil, nil, nil).Read()
	for _, row := range described.Rows {
		found.exists, found.sql = true, string(row[0])
		found.columns = append(found.columns, targetColumn{string(row[1]), string(row[2]), string(row[3]) == "t", string(row[4]) == "t"})
	}
	return found, described.Err
}
