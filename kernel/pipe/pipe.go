// Package pipe serves a kernel to the one program that started it, in lines of JSON on standard input and output.
// The Python package is its client, and the two change together.
package pipe

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/internal/variable"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
)

// request runs a cell, interrupts it, or answers its prompt.
type request struct {
	ID        int64
	Interrupt bool
	// Answers marks a reply to a prompt. Password is nil if there is nobody to ask.
	Answers  bool
	Password *string

	Code       string
	Count      int
	Parameters map[string]variable.Parameter
	// Source, if set, asks for that table of an earlier answer to be exported to the parameter path, in place of Code.
	Source    *int
	Clickable bool
	// Folder and Environment are the client's, which may have changed since it started this process.
	Folder      string
	Environment map[string]string
}

type message = map[string]any

type server struct {
	kernel  *kernel.Kernel
	magics  *exporting
	writing sync.Mutex
	out     *json.Encoder
}

// Run serves until standard input closes or the parent ends. Then it cancels what is running, and stops the embedded server.
func Run(magics kernel.Magics, version string) error {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE, os.Interrupt) // the client decides what to interrupt
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	go func(parent int) { // a process that the client forked may keep the pipe open
		for os.Getppid() == parent {
			time.Sleep(250 * time.Millisecond)
		}
		stop()
	}(os.Getppid())

	// DataFrames pass through this folder, which only the user can enter. It is made here so that it goes however the client ends.
	folder, err := os.MkdirTemp("", "rowtrace-pipe-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()

	s := &server{magics: &exporting{Magics: magics}, out: json.NewEncoder(os.Stdout)}
	s.kernel = kernel.New(s.magics, version)
	defer s.kernel.Close()
	summaries := map[string]string{}
	for _, match := range s.kernel.Complete(ctx, "%", 1).Matches {
		summaries[match.Text] = match.Detail
	}
	s.send(message{"type": "ready", "folder": folder, "magics": summaries})

	calls := make(chan *call)
	go func() {
		defer stop()
		s.read(ctx, os.Stdin, calls)
	}()
	for {
		select {
		case <-ctx.Done():
			return nil
		case next := <-calls:
			s.execute(next)
		}
	}
}

func (s *server) send(m message) {
	s.writing.Lock()
	defer s.writing.Unlock()
	_ = s.out.Encode(m) // if the client has gone, so has standard input
}

func (s *server) read(ctx context.Context, in io.Reader, calls chan<- *call) {
	var current *call
	for decoder := json.NewDecoder(in); ; {
		var r request
		if decoder.Decode(&r) != nil {
			return
		}
		switch {
		case !r.Interrupt && !r.Answers:
			current = &call{request: r, server: s, passwords: make(chan *string, 1)}
			current.ctx, current.cancel = context.WithCancel(ctx)
			calls <- current
		case current == nil || current.ID != r.ID:
		case r.Interrupt:
			current.cancel()
		default:
			current.passwords <- r.Password
		}
	}
}

func (s *server) execute(c *call) {
	defer c.cancel()
	follow(c.Folder, c.Environment)
	s.kernel.Variables.Parameters, s.kernel.Settings.Unclickable = c.Parameters, !c.Clickable
	if s.magics.wanted = c.Source; c.Source != nil {
		c.Code = "%export"
	}
	failure := s.kernel.Execute(c.ctx, jupyter.Execution{Code: c.Code, Count: c.Count, Client: c})
	s.send(message{"type": "done", "id": c.ID, "failure": failure})
}

// follow takes on the client's working folder and environment.
func follow(folder string, environment map[string]string) {
	_ = os.Chdir(folder) // if it is gone, only relative paths suffer
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if _, kept := environment[name]; !kept {
			_ = os.Unsetenv(name)
		}
	}
	for name, value := range environment {
		_ = os.Setenv(name, value)
	}
}
