package jupyter

import (
	"context"
	"encoding/json"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	shellPort = iota + 1
	controlPort
	stdinPort
	iopubPort
	heartbeatPort
)

// scripted is a Handler whose cells are single words.
type scripted struct {
	mutex sync.Mutex
	ran   []string
}

func (*scripted) Info() Info                                  { return Info{} }
func (*scripted) IsComplete(string) bool                      { panic("on purpose") }
func (*scripted) Redact(code string) string                   { return code }
func (*scripted) Inspect(context.Context, string, int) Bundle { return nil }

func (*scripted) Complete(_ context.Context, _ string, cursor int) Completion {
	return Completion{Start: cursor, End: cursor}
}

func (s *scripted) Execute(ctx context.Context, execution Execution) *Failure {
	s.mutex.Lock()
	s.ran = append(s.ran, execution.Code)
	s.mutex.Unlock()
	switch execution.Code {
	case "wait":
		execution.Client.Stream("stdout", "waiting")
		<-ctx.Done()
		return &Failure{Name: "Interrupted"}
	case "megabyte":
		execution.Client.Stream("stdout", strings.Repeat("x", 1<<20))
	}
	return nil
}

// fixture is a server on sockets in a folder of the test's own.
type fixture struct {
	*testing.T
	handler    *scripted
	connection Connection
	signer     *codec
}

func serve(t *testing.T) *fixture {
	f := &fixture{T: t, handler: &scripted{}, connection: Connection{
		Transport: "ipc", IP: filepath.Join(t.TempDir(), "k"), Key: "key",
		ShellPort: shellPort, ControlPort: controlPort, StdinPort: stdinPort, IOPubPort: iopubPort, HeartbeatPort: heartbeatPort,
	}}
	server, err := Listen(f.connection, f.handler)
	f.check(err)
	f.signer, _ = newCodec(f.connection)
	var serving sync.WaitGroup
	serving.Go(func() { server.Serve(t.Context()) })
	t.Cleanup(serving.Wait)
	return f
}

func (f *fixture) check(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) ran() string {
	f.handler.mutex.Lock()
	defer f.handler.mutex.Unlock()
	return strings.Join(f.handler.ran, " ")
}

func (f *fixture) dial(port int) net.Conn {
	conn, err := net.Dial("unix", f.connection.IP+"-"+strconv.Itoa(port))
	f.check(err)
	f.check(conn.SetDeadline(time.Now().Add(2 * time.Minute))) // so that a hang fails
	f.Cleanup(func() { _ = conn.Close() })
	return conn
}

type testPeer struct {
	*fixture
	conn *zmq4.Conn
}

func (f *fixture) open(port int, identity string) testPeer {
	kind := zmq4.Dealer
	if port == iopubPort {
		kind = zmq4.Sub
	}
	conn, err := zmq4.Open(f.dial(port), null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	f.check(err)
	peer := testPeer{f, conn}
	if port == iopubPort {
		peer.sendFrames([][]byte{{1}})
	}
	return peer
}

func (p testPeer) sendFrames(frames [][]byte) { p.check(p.conn.SendMsg(zmq4.NewMsgFrom(frames...))) }

func (p testPeer) send(kind string, content any) {
	p.sendFrames(p.signer.encode(nil, kind, nil, content))
}

// await returns the content of the next message of a kind.
func (p testPeer) await(kind string) (content object) {
	p.Helper()
	for {
		received, err := p.conn.RecvMsg()
		p.check(err)
		checker, _ := newCodec(p.connection)
		message, err := checker.decode(received.Frames)
		p.check(err)
		if message.kind == kind {
			p.check(json.Unmarshal(message.content, &content))
			return content
		}
	}
}

func (p testPeer) ask(what string, content any) object {
	p.Helper()
	p.send(what+"_request", content)
	return p.await(what + "_reply")
}
