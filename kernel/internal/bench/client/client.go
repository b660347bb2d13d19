// Package client starts a rowtrace binary and runs cells in it over the Jupyter protocol.
package client

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"

	"github.com/rowtrace/rowtrace/kernel/jupyter"
)

const (
	delimiter = "<IDS|MSG>"
	// patience is how long a kernel may take to start, or to obey an interrupt.
	patience = time.Minute
)

// Kernel is a running kernel.
type Kernel struct {
	// Startup is the time from starting the process to its kernel_info reply.
	Startup time.Duration

	process      *exec.Cmd
	folder       string
	connection   jupyter.Connection
	sockets      []net.Conn
	shell, iopub *zmq4.Conn
}

// Start runs the binary as Jupyter would, on sockets in a private folder.
func Start(ctx context.Context, binary string) (*Kernel, error) {
	folder, err := os.MkdirTemp("", "rowtrace-bench-")
	if err != nil {
		return nil, err
	}
	k := &Kernel{folder: folder, connection: jupyter.Connection{
		Transport: "ipc", IP: filepath.Join(folder, "k"), Key: rand.Text(), SignatureScheme: "hmac-sha256",
		ShellPort: 1, ControlPort: 2, StdinPort: 3, IOPubPort: 4, HeartbeatPort: 5,
	}}
	if err := k.start(ctx, binary); err != nil {
		k.Close()
		return nil, fmt.Errorf("starting %s: %w", binary, err)
	}
	return k, nil
}

func (k *Kernel) start(ctx context.Context, binary string) error {
	file := filepath.Join(k.folder, "connection.json")
	content, err := json.Marshal(k.connection)
	if err != nil {
		return err
	}
	if err := os.WriteFile(file, content, 0o600); err != nil {
		return err
	}
	process := exec.CommandContext(ctx, binary, "kernel", "-f", file)
	process.Cancel = func() error { return process.Process.Signal(syscall.SIGTERM) }
	process.Env, process.Stderr = append(os.Environ(), "JPY_PARENT_PID="+strconv.Itoa(os.Getpid())), os.Stderr
	began := time.Now()
	if err := process.Start(); err != nil {
		return err
	}
	k.process = process
	if k.iopub, err = k.open(k.connection.IOPubPort, zmq4.Sub); err != nil {
		return err
	}
	const subscribeToAll = 1
	if err := k.iopub.SendMsg(zmq4.NewMsg([]byte{subscribeToAll})); err != nil {
		return err
	}
	if k.shell, err = k.open(k.connection.ShellPort, zmq4.Dealer); err != nil {
		return err
	}
	if _, err := k.send("kernel_info_request", struct{}{}); err != nil {
		return err
	}
	_, err = receive(k.shell)
	k.Startup = time.Since(began)
	return err
}

func (k *Kernel) open(port int, kind zmq4.SocketType) (*zmq4.Conn, error) {
	for deadline := time.Now().Add(patience); ; time.Sleep(time.Millisecond) {
		socket, err := net.Dial("unix", k.connection.IP+"-"+strconv.Itoa(port))
		if err == nil {
			k.sockets = append(k.sockets, socket)
			return zmq4.Open(socket, null.Security(), kind, zmq4.SocketIdentity("bench"), false, nil)
		}
		if time.Now().After(deadline) {
			return nil, err
		}
	}
}

// Close ends the kernel and waits for it.
func (k *Kernel) Close() {
	for _, socket := range k.sockets {
		_ = socket.Close()
	}
	if k.process != nil {
		_ = k.process.Cancel()
		_ = k.process.Wait()
	}
	_ = os.RemoveAll(k.folder)
}

type header struct {
	ID      string `json:"msg_id"`
	Kind    string `json:"msg_type"`
	Session string `json:"session"`
	Version string `json:"version"`
}

type message struct {
	header, parent header
	content        []byte
}

func (k *Kernel) send(kind string, content any) (id string, err error) {
	id = rand.Text()
	frames, signature := [][]byte{[]byte(delimiter), nil}, hmac.New(sha256.New, []byte(k.connection.Key))
	for _, part := range []any{header{id, kind, "bench", "5.4"}, struct{}{}, struct{}{}, content} {
		frame, err := json.Marshal(part)
		if err != nil {
			return "", err
		}
		signature.Write(frame)
		frames = append(frames, frame)
	}
	frames[1] = hex.AppendEncode(nil, signature.Sum(nil))
	return id, k.shell.SendMsg(zmq4.NewMsgFrom(frames...))
}

func receive(conn *zmq4.Conn) (m message, err error) {
	received, err := conn.RecvMsg()
	if err != nil {
		return m, fmt.Errorf("the kernel did not answer: %w", err)
	}
	start := slices.IndexFunc(received.Frames, func(frame []byte) bool { return string(frame) == delimiter })
	if start < 0 || len(received.Frames) < start+6 {
		return m, errors.New("the kernel sent a message with too few parts")
	}
	parts := received.Frames[start+2:]
	m.content = parts[3]
	err = errors.Join(json.Unmarshal(parts[0], &m.header), json.Unmarshal(parts[1], &m.parent))
	return m, err
}
