package harness

import (
	"context"
	"math/rand/v2"
	"net"

	"github.com/jackc/pgx/v5/pgconn"
)

// neighbour is another client, which commits to a table of its own just before some of the session's round trips.
// Unlike a client that runs free, it costs little and does the same each time.
type neighbour struct {
	conn *pgconn.PgConn
	// turns is nil while it rests.
	turns *rand.Rand
	err   error
}

// wake makes it start, with a commit at once.
func (n *neighbour) wake(ctx context.Context, url string, seed uint64) (err error) {
	if n.conn == nil {
		if n.conn, err = pgconn.Connect(ctx, url); err != nil {
			return err
		}
		const setup = "CREATE SCHEMA IF NOT EXISTS elsewhere; CREATE UNLOGGED TABLE IF NOT EXISTS elsewhere.noise AS SELECT 0 AS n"
		if err = n.conn.Exec(ctx, setup).Close(); err != nil {
			return err
		}
	}
	n.turns = rand.New(rand.NewPCG(seed, 6))
	n.commit()
	return n.err
}

func (n *neighbour) commit() {
	if n.err == nil {
		n.err = n.conn.Exec(context.Background(), "UPDATE elsewhere.noise SET n = n + 1").Close()
	}
}

// watchedConn gives the neighbour its turn before each message that is sent.
type watchedConn struct {
	net.Conn
	neighbour *neighbour
}

func (c watchedConn) Write(data []byte) (int, error) {
	if turns := c.neighbour.turns; turns != nil && turns.IntN(3) == 0 {
		c.neighbour.commit()
	}
	return c.Conn.Write(data)
}

func (n *neighbour) watch(config *pgconn.Config) {
	dial := config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return watchedConn{conn, n}, nil
	}
}
