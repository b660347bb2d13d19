package pgtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
)

// Standby starts a new server and a hot standby that follows it, and returns the superuser's URL for each.
// A commit on the primary returns once it can be seen on the standby. Nothing else writes to either.
func Standby(t testing.TB) (primary, standby string) {
	t.Helper()
	primary = start(t, embedded.Options{Settings: map[string]string{
		"autovacuum": "off", "synchronous_standby_names": "*", "synchronous_commit": "remote_apply",
	}}).URL("postgres")
	installation, err := embedded.Find(t.Context())
	check(t, err)
	data := filepath.Join(publicFolder(t), "data")
	backup := exec.Command(filepath.Join(installation.Bin, "pg_basebackup"),
		"--dbname", primary, "--pgdata", data, "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest")
	if said, err := backup.CombinedOutput(); err != nil {
		t.Fatalf("pg_basebackup: %v: %s", err, said)
	}
	return primary, start(t, embedded.Options{Dir: data, Settings: map[string]string{"fsync": "off"}}).URL("postgres")
}

func start(t testing.TB, options embedded.Options) *embedded.Server {
	t.Helper()
	server, err := embedded.Start(t.Context(), options)
	check(t, err)
	t.Cleanup(server.Stop)
	return server
}

// publicFolder is t.TempDir for programs that run as another user, and is short enough for a socket.
func publicFolder(t testing.TB) string {
	t.Helper()
	folder, err := os.MkdirTemp("/tmp", "pgtest-")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	check(t, os.Chmod(folder, 0o711))
	return folder
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal("pgtest: ", err)
	}
}
