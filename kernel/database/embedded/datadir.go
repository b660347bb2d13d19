package embedded

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// installationFor picks the binaries for a kept data folder, or refuses the folder. It writes nothing.
func installationFor(ctx context.Context, dir string) (Installation, error) {
	preferred, err := Find(ctx)
	if err != nil {
		return Installation{}, err
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return preferred, nil
	}
	if err != nil {
		return Installation{}, err
	}
	version, err := os.ReadFile(filepath.Join(dir, "PG_VERSION"))
	if err != nil {
		return Installation{}, fmt.Errorf("%s holds other files and is not a PostgreSQL data folder; give a new or empty one", dir)
	}
	if err := awaitUnused(ctx, dir); err != nil {
		return Installation{}, err
	}
	major := firstNumber(string(version))
	for installation := range installations(ctx) {
		if installation.Major == major {
			return installation, nil
		}
	}
	return Installation{}, fmt.Errorf("%s was made by PostgreSQL %d, but the server installed here is version %d; install version %d, or upgrade the folder with pg_upgrade",
		dir, major, preferred.Major, major)
}

// awaitUnused allows for a server that is just ending, as it is when a kernel restarts.
func awaitUnused(ctx context.Context, dir string) error {
	const notice, shutdown = 500 * time.Millisecond, 30 * time.Second
	for began := time.Now(); ; {
		pid, status := readLock(dir)
		if !isServer(pid) {
			return nil
		}
		if waited := time.Since(began); waited > shutdown || waited > notice && status != "stopping" {
			return fmt.Errorf("%s is in use by another PostgreSQL server (process %d); shut down the notebook or server that has it open", dir, pid)
		}
		if err := pause(ctx); err != nil {
			return err
		}
	}
}

// isServer is false for the process of a lock that a crash left, whose number another program may have by now.
func isServer(pid int) bool {
	if pid <= 0 || errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) {
		return false
	}
	name, err := os.ReadFile(fmt.Sprintf("/proc/%d/comm", pid))
	return err != nil || strings.HasPrefix(string(name), "post")
}

// readLock reads the process and its status from postmaster.pid. The process is 0 if there is no lock.
func readLock(dir string) (pid int, status string) {
	const statusLine = 7
	content, _ := os.ReadFile(filepath.Join(dir, "postmaster.pid"))
	lines := strings.Split(string(content), "\n")
	if len(lines) > statusLine {
		status = strings.TrimSpace(lines[statusLine])
	}
	return firstNumber(lines[0]), status
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(5 * time.Millisecond):
		return nil
	}
}
