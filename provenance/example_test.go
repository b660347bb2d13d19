package provenance_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/provenance"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

// Find the orders behind a total. Any PostgreSQL will do; this starts a private one.
func Example() {
	ctx := context.Background()
	server := must(embedded.Start(ctx, embedded.Options{}))
	defer server.Stop()
	conn := must(pgconn.Connect(ctx, server.URL("postgres")))
	must(conn.Exec(ctx, `CREATE TABLE orders (id int PRIMARY KEY, city text, amount int);
		INSERT INTO orders VALUES (1, 'Lima', 20), (2, 'Pune', 5), (3, 'Lima', 900)`).ReadAll())

	session := provenance.NewSession(conn)
	frame, _, err := session.Run(ctx, provenance.Statement{SQL: "SELECT city, sum(amount) FROM orders GROUP BY city ORDER BY 2 DESC"})
	if err != nil {
		log.Panic(err)
	}
	answer := must(session.Trace(ctx, provenance.Question{Frame: frame, Rows: []provenance.Range{{From: 0, To: 1}}, Limit: 10}))

	orders := answer.Tables[0]
	fmt.Println(orders.SQL)
	_ = orders.Rows.Scan(provenance.Range{To: orders.Rows.Len()}, func(row provenance.Row) error {
		fmt.Println(*row[0], *row[1], *row[2])
		return nil
	})
	// Output:
	// SELECT orders.*
	// FROM public.orders
	// WHERE orders.city = 'Lima'::text
	// 1 Lima 20
	// 3 Lima 900
}
