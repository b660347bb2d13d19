package pinned

import (
	"bytes"
	"context"
	"encoding/binary"
	"net"
	"regexp"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
)

// wire is a connection that notes each statement sent through it.
type wire struct {
	net.Conn
	listening  bool
	parsed     string
	statements []string
}

func (w *wire) Write(sent []byte) (int, error) {
	for rest := sent; w.listening && len(rest) > 0; rest = rest[1+binary.BigEndian.Uint32(rest[1:]):] {
		// A statement that is parsed but never bound is only being described.
		switch rest[0] {
		case 'P':
			w.parsed = string(bytes.SplitN(rest[5:], []byte{0}, 3)[1])
		case 'B':
			w.statements, w.parsed = append(w.statements, w.parsed), ""
		}
	}
	return w.Conn.Write(sent)
}

func connect(t *testing.T, url string) (*pgconn.PgConn, *wire) {
	t.Helper()
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		t.Fatal(err)
	}
	w, dial := &wire{}, config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (_ net.Conn, err error) {
		w.Conn, err = dial(ctx, network, address)
		return w, err
	}
	conn, err := pgconn.ConnectConfig(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	w.listening = true
	return conn, w
}

var (
	// What the planner writes has a FROM on a line of its own. The engine's bookkeeping has none, and estimates start with EXPLAIN.
	planned   = regexp.MustCompile(`(?s)^(WITH|SELECT|CREATE|\().*\n *FROM `)
	aboutData = regexp.MustCompile(`public\.|rowtrace_`)
	storeName = regexp.MustCompile(`(rowtrace_[a-z]+)_\w+`)
)

// first returns the first planned statement that run sends. Later ones are second tries.
func (w *wire) first(run func()) string {
	w.statements = nil
	run()
	for _, sql := range w.statements {
		if planned.MatchString(sql) && aboutData.MatchString(sql) {
			return storeName.ReplaceAllString(sql, "$1") + ";"
		}
	}
	return "-- none"
}
