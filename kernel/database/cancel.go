package database

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
)

const (
	// cancelPatience is how long a server may ignore an interrupt before the connection is given up.
	cancelPatience = 5 * time.Second
	cancelInterval = 250 * time.Millisecond
)

// canceller cancels on the server when a context ends, and keeps the connection. Unlike pgx's own handler
// it asks again, because the server ignores a request that overtakes its statement.
type canceller struct {
	conn           *pgconn.PgConn
	answered, done chan struct{}
}

func newCanceller(conn *pgconn.PgConn) ctxwatch.Handler { return &canceller{conn: conn} }

func (c *canceller) HandleCancel(context.Context) {
	deadline := time.Now().Add(cancelPatience)
	_ = c.conn.Conn().SetDeadline(deadline)
	c.answered, c.done = make(chan struct{}), make(chan struct{})
	go func() {
		defer close(c.done)
		ctx, cancel := context.WithDeadline(context.Background(), deadline)
		defer cancel()
		for {
			_ = c.conn.CancelRequest(ctx)
			select {
			case <-c.answered:
				time.Sleep(50 * time.Millisecond) // so that a request still on its way cannot hit the next statement
				return
			case <-time.After(cancelInterval):
			}
		}
	}()
}

func (c *canceller) HandleUnwatchAfterCancel() {
	close(c.answered)
	<-c.done
	_ = c.conn.Conn().SetDeadline(time.Time{})
}
