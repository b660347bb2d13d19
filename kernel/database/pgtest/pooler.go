package pgtest

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// untilInputEnds runs a command for as long as standard input stays open, so that it ends however the tests do.
const untilInputEnds = `"$@" & read -r _; kill -9 $!; wait`

// Pooler starts pgbouncer in transaction mode before the database at address, and returns its URL.
// All its clients share that number of backends, which take turns. With one, each client meets what the
// others left behind; with more, a client that is alone never gets the same backend twice running.
func Pooler(t testing.TB, address string, backends int) string {
	t.Helper()
	server, err := pgconn.ParseConfig(address)
	check(t, err)
	folder := publicFolder(t)
	settings := filepath.Join(folder, "pgbouncer.ini")
	check(t, os.WriteFile(settings, []byte(poolerSettings(server, folder, backends)), 0o600))

	var log strings.Builder
	command := exec.Command("/bin/sh", "-c", untilInputEnds, "pooler", findPgbouncer(t), settings)
	command.Stderr = &log
	check(t, os.Chmod(folder, 0o700)) // it asks for no password
	if os.Geteuid() == 0 {            // which pgbouncer refuses
		account := socketOwner(t, server.Host)
		for _, path := range []string{folder, settings} {
			check(t, os.Chown(path, int(account.Uid), int(account.Gid)))
		}
		command.SysProcAttr = &syscall.SysProcAttr{Credential: account}
	}
	lifeline, err := command.StdinPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() {
		_ = lifeline.Close()
		_ = command.Wait()
		if t.Failed() {
			t.Logf("pgbouncer said:\n%s", &log)
		}
	})

	query := url.Values{"host": {folder}, "port": {"6432"}, "sslmode": {"disable"}}
	pooled := url.URL{Scheme: "postgresql", User: url.User(server.User), Path: "/" + server.Database, RawQuery: query.Encode()}
	fillPool(t, pooled.String(), backends)
	return pooled.String()
}

func poolerSettings(server *pgconn.Config, folder string, backends int) string {
	quote := func(value string) string { return "'" + strings.ReplaceAll(value, "'", "''") + "'" }
	target := fmt.Sprintf("host=%s port=%d user=%s", quote(server.Host), server.Port, quote(server.User))
	if server.Password != "" {
		target += " password=" + quote(server.Password)
	}
	return fmt.Sprintf(`[databases]
* = %s
[pgbouncer]
unix_socket_dir = %s
listen_port = 6432
auth_type = any
pool_mode = transaction
default_pool_size = %d
server_round_robin = 1
ignore_startup_parameters = jit, synchronous_commit, statement_timeout
server_tls_sslmode = prefer
log_connections = 0
log_disconnections = 0
`, target, folder, backends)
}

// fillPool opens every backend, by holding that many transactions at once.
func fillPool(t testing.TB, address string, backends int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var clients []*pgconn.PgConn
	for len(clients) < backends {
		conn, err := pgconn.Connect(ctx, address)
		if err != nil && len(clients) == 0 && ctx.Err() == nil { // it is still starting
			time.Sleep(5 * time.Millisecond)
			continue
		}
		check(t, err)
		check(t, conn.Exec(ctx, "BEGIN").Close())
		clients = append(clients, conn)
	}
	for _, conn := range clients {
		check(t, conn.Exec(ctx, "COMMIT").Close())
		check(t, conn.Close(ctx))
	}
}

func findPgbouncer(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"pgbouncer", "/usr/sbin/pgbouncer"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("pgtest: pgbouncer is not installed; run make need-pgbouncer")
	return ""
}

// socketOwner returns an account other than root that can reach a server.
func socketOwner(t testing.TB, host string) *syscall.Credential {
	t.Helper()
	if info, err := os.Stat(host); err == nil {
		if owner, ok := info.Sys().(*syscall.Stat_t); ok && owner.Uid != 0 {
			return &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}
		}
	}
	nobody, err := user.Lookup("nobody")
	check(t, err)
	uid, _ := strconv.Atoi(nobody.Uid)
	gid, _ := strconv.Atoi(nobody.Gid)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}
