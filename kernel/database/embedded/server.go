// Package embedded runs a private PostgreSQL server that ends with the process that started it.
package embedded

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"io"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

//go:embed supervise.sh
var supervisor string

// Options describe a server.
type Options struct {
	// Dir keeps the data. If empty, the data goes with the server.
	Dir string
	// Settings are server settings, which override the defaults.
	Settings map[string]string
}

// Server is a running server. Its socket is in a folder that only its own user can enter.
type Server struct {
	home, data, port string
	lifeline         io.Closer
	ended            chan struct{}
}

// Start makes the data folder if need be, and returns when the server accepts connections.
func Start(ctx context.Context, options Options) (*Server, error) {
	installation, err := Find(ctx)
	if options.Dir != "" && err == nil {
		if options.Dir, err = filepath.Abs(options.Dir); err == nil {
			installation, err = installationFor(ctx, options.Dir)
		}
	}
	if err != nil {
		return nil, err
	}
	owner, err := accountFor(options.Dir)
	if err != nil {
		return nil, err
	}
	home, err := makeHome(owner)
	if err != nil {
		return nil, err
	}
	server := &Server{
		home:  home,
		data:  cmp.Or(options.Dir, filepath.Join(home, "data")),
		port:  cmp.Or(options.Settings["port"], "5432"),
		ended: make(chan struct{}),
	}
	if err := server.launch(ctx, installation, owner, options); err != nil {
		_ = os.RemoveAll(home)
		return nil, err
	}
	return server, nil
}

func makeHome(owner *account) (string, error) {
	const longestParent = 60 // a socket's path has at most 103 bytes
	parent, err := filepath.Abs(os.TempDir())
	if err != nil || len(parent) > longestParent || strings.ContainsAny(parent, `, "`) || !owner.reaches(parent) {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "rowtrace-pg-")
}

func (s *Server) launch(ctx context.Context, installation Installation, owner *account, options Options) error {
	log, err := os.Create(filepath.Join(s.home, "log"))
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }()
	bin, err := owner.binaries(installation, s.home)
	if err != nil {
		return err
	}
	data, err := s.prepareData(owner)
	if err != nil {
		return err
	}
	defer func() { _ = data.Close() }()

	dataPath, signal, sync := s.data, "INT", ""
	if options.Dir == "" {
		signal, sync = "QUIT", "--no-sync"
	}
	command := exec.Command("/bin/sh", "-c", supervisor, "rowtrace-server")
	if options.Dir != "" && runtime.GOOS == "linux" && !owner.reaches(filepath.Dir(s.data)) {
		// An open descriptor leads into a folder under /root with no change to anybody's rights.
		command.ExtraFiles, dataPath = []*os.File{data}, "/proc/self/fd/3"
	}
	command.Args = append(command.Args, s.home, bin, dataPath, signal, sync)
	for name, value := range s.settings(options) {
		command.Args = append(command.Args, "-c", name+"="+value)
	}
	command.Dir, command.Stdout, command.Stderr = "/", log, log
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "PG") })
	// Its own session keeps the server out of reach of signals meant for the kernel's process group.
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: (*syscall.Credential)(owner)}
	if s.lifeline, err = command.StdinPipe(); err != nil {
		return err
	}
	stale, _ := readLock(s.data)
	if err := command.Start(); err != nil {
		return err
	}
	go func() {
		_ = command.Wait()
		close(s.ended)
	}()
	return s.awaitReady(ctx, stale, log)
}

func (s *Server) prepareData(owner *account) (*os.File, error) {
	if err := os.MkdirAll(s.data, 0o700); err != nil {
		return nil, err
	}
	target, err := filepath.EvalSymlinks(s.data)
	if err != nil {
		return nil, err
	}
	for _, tree := range []string{s.home, target} {
		if err := owner.own(tree); err != nil {
			return nil, err
		}
	}
	return os.Open(s.data)
}

func (s *Server) settings(options Options) map[string]string {
	settings := map[string]string{
		"listen_addresses":        "",
		"port":                    s.port,
		"unix_socket_directories": s.home,
		// Compiling takes longer than it saves on provenance queries.
		"jit": "off",
		// Statements may hold passwords.
		"log_min_messages":        "fatal",
		"log_min_error_statement": "panic",
	}
	if options.Dir == "" {
		maps.Copy(settings, map[string]string{"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"})
	}
	maps.Copy(settings, options.Settings)
	return settings
}

func (s *Server) awaitReady(ctx context.Context, stalePID int, log *os.File) error {
	for !s.hasEnded() {
		pid, status := readLock(s.data)
		if _, err := os.Stat(filepath.Join(s.home, ".s.PGSQL."+s.port)); err == nil && pid != stalePID && (status == "ready" || status == "standby") {
			return nil
		}
		if err := pause(ctx); err != nil {
			s.Stop()
			return err
		}
	}
	said, _ := io.ReadAll(io.NewSectionReader(log, 0, 4096))
	return fmt.Errorf("the embedded server did not start: %s", strings.TrimSpace(string(said)))
}

// URL connects to a database as the superuser, postgres. The first database is also named postgres.
func (s *Server) URL(database string) string {
	query := url.Values{"host": {s.home}, "port": {s.port}, "sslmode": {"disable"}}
	return "postgresql://postgres@/" + url.PathEscape(database) + "?" + query.Encode()
}

// DataDir is the absolute path of the data folder.
func (s *Server) DataDir() string { return s.data }

// Running reports whether the server has not ended.
func (s *Server) Running() bool {
	// The socket goes a moment before the supervisor ends.
	_, err := os.Stat(filepath.Join(s.home, ".s.PGSQL."+s.port))
	return err == nil && !s.hasEnded()
}

func (s *Server) hasEnded() bool {
	select {
	case <-s.ended:
		return true
	default:
		return false
	}
}

// Stop ends the server and waits for it. Data outside Options.Dir is removed.
func (s *Server) Stop() {
	_ = s.lifeline.Close()
	<-s.ended
}
