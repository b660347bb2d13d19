package main

import (
	"context"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// committer is the other client that makes the server live. It commits a write to a table of its own throughout the run.
type committer struct {
	conn *pgconn.PgConn
	stop func()

	mutex  sync.Mutex
	paused bool
	err    error
}

const commitInterval = 20 * time.Millisecond

func startCommitter(ctx context.Context, url string) (*committer, error) {
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return nil, err
	}
	c := &committer{conn: conn}
	c.err = conn.Exec(ctx, "SET synchronous_commit = off; CREATE TEMP TABLE beats AS SELECT 0 AS n").Close()
	ticker, done := time.NewTicker(commitInterval), make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				_ = c.commit() // the next call from the benchmark itself reports it
			}
		}
	})
	c.stop = func() {
		close(done)
		running.Wait()
		ticker.Stop()
		_ = conn.Close(context.Background())
	}
	return c, nil
}

// commit makes sure that a transaction has ended, unless the committer is paused.
func (c *committer) commit() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.paused && c.err == nil {
		c.err = c.conn.Exec(context.Background(), "UPDATE beats SET n = n + 1").Close()
	}
	return c.err
}

func (c *committer) pause(paused bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.paused = paused
}
