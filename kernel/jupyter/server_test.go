package jupyter

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/go-zeromq/zmq4"

	"github.com/rowtrace/rowtrace/kernel/jupyter/internal/zmtp"
)

func TestBadMessagesRunNothing(t *testing.T) {
	f := serve(t)
	shell := f.open(shellPort, "")
	good := f.signer.encode(nil, "execute_request", nil, object{"code": "once"})
	stranger, _ := newCodec(Connection{Key: "another key"})
	unsigned, _ := newCodec(Connection{})
	altered := append(slices.Clone(good[:5]), []byte(`{"code": "altered"}`))
	shouted := slices.Clone(good)
	shouted[1] = bytes.ToUpper(good[1])
	for _, frames := range [][][]byte{
		good, good, shouted, altered, good[:4], good[1:], {{}}, {[]byte(delimiter)},
		stranger.encode(nil, "execute_request", nil, object{"code": "stranger"}),
		unsigned.encode(nil, "execute_request", nil, object{"code": "unsigned"}),
		f.signer.encode(nil, "unheard_of_request", nil, object{}),
	} {
		shell.sendFrames(frames)
	}
	shell.await("execute_reply")
	for _, content := range []any{object{"code": 7}, object{}, nil, "text"} {
		if reply := shell.ask("execute", content); reply["status"] != "error" {
			t.Errorf("%v gave %v", content, reply)
		}
	}
	if f.ran() != "once" {
		t.Errorf("ran %q", f.ran())
	}
}

func TestOversizedMessagesEndOnlyTheirConnection(t *testing.T) {
	f := serve(t)
	huge := binary.BigEndian.AppendUint64([]byte{2}, 1<<62)
	endless := bytes.Repeat([]byte{1, 0}, 1000)
	for port := shellPort; port <= heartbeatPort; port++ {
		for _, wire := range [][]byte{huge, endless} {
			peer := f.open(port, "")
			_, _ = peer.conn.Write(wire)
			awaitClose(t, peer.conn)
		}
	}
	greeting := slices.Concat([]byte{0xFF}, make([]byte, 8), []byte("\x7F\x03\x00NULL"), make([]byte, 48))
	for _, handshake := range [][]byte{huge, []byte("\x04\x0d\x05READY\x01a\xff\xff\xff\xffb")} {
		conn := f.dial(shellPort)
		_, _ = conn.Write(append(slices.Clone(greeting), handshake...))
		awaitClose(t, conn)
	}
	f.open(shellPort, "").ask("kernel_info", object{})
}

func awaitClose(t *testing.T, conn io.Reader) {
	t.Helper()
	if _, err := io.ReadAll(conn); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Fatal("the connection stayed open")
	}
}

func TestSilentConnectionsHoldUpNobody(t *testing.T) {
	f := serve(t)
	silent := f.dial(shellPort)
	f.open(shellPort, "").ask("kernel_info", object{})
	if _, err := silent.Write([]byte{0xFF}); err != nil {
		t.Errorf("the answer came only after the silent connection had timed out: %v", err)
	}
}

func TestStalledSubscriberIsDroppedAndOthersMissNothing(t *testing.T) {
	f := serve(t)
	stalled := f.open(iopubPort, "")
	stalled.await("status")
	reading, shell := f.open(iopubPort, ""), f.open(shellPort, "")
	reading.check(reading.conn.SendCmd(zmq4.CmdPing, []byte{0, 0})) // the PONG shows that the subscription has been read
	_, err := reading.conn.RecvCmd()
	f.check(err)
	for range 54 {
		shell.ask("execute", object{"code": "megabyte"})
		reading.await("stream")
	}
	awaitClose(t, stalled.conn)
}

func TestControlAndHeartbeatAnswerDuringACell(t *testing.T) {
	f := serve(t)
	shell, control, heartbeat := f.open(shellPort, ""), f.open(controlPort, ""), f.open(heartbeatPort, "")
	shell.send("execute_request", object{"code": "wait"})
	shell.send("execute_request", object{"code": "doomed"})
	f.open(iopubPort, "").await("stream")
	heartbeat.sendFrames([][]byte{{}, []byte("ping")})
	if echo, err := heartbeat.conn.RecvMsg(); err != nil || string(echo.Bytes()) != "ping" {
		t.Errorf("the heartbeat gave %v, %v", echo, err)
	}
	control.ask("kernel_info", object{})
	control.ask("interrupt", object{})
	if first, second := shell.await("execute_reply"), shell.await("execute_reply"); first["ename"] != "Interrupted" || second["status"] != "aborted" {
		t.Errorf("got %v and %v", first, second)
	}
	if shell.ask("execute", object{"code": "after"}); f.ran() != "wait after" {
		t.Errorf("ran %q", f.ran())
	}
	if reply := control.ask("shutdown", object{"restart": true}); reply["restart"] != true {
		t.Errorf("got %v", reply)
	}
}

func TestReplyFollowsAClientThatReconnected(t *testing.T) {
	f := serve(t)
	first := f.open(shellPort, "me")
	first.send("execute_request", object{"code": "wait"})
	f.open(iopubPort, "").await("stream")
	_, _ = first.conn.Write(binary.BigEndian.AppendUint64([]byte{2}, 1<<40))
	awaitClose(t, first.conn)
	second := f.open(shellPort, "me")
	second.check(second.conn.SendCmd(zmq4.CmdPing, []byte("\x00\x00context")))
	if pong, err := second.conn.RecvCmd(); err != nil || string(pong.Body) != "context" {
		t.Fatalf("PING gave %v, %v", pong, err)
	}
	f.open(controlPort, "").ask("interrupt", object{})
	second.await("execute_reply")
}

func TestPanicBecomesTheRequestsError(t *testing.T) {
	shell := serve(t).open(shellPort, "")
	if reply := shell.ask("is_complete", object{"code": ""}); reply["ename"] != "InternalError" {
		t.Errorf("got %v", reply)
	}
}

func TestCursorCountsCodePoints(t *testing.T) {
	shell := serve(t).open(shellPort, "")
	for cursor, want := range map[int]float64{-1: 0, 2: 2, 99: 3} {
		if reply := shell.ask("complete", object{"code": "😀é!", "cursor_pos": cursor}); reply["cursor_end"] != want {
			t.Errorf("%d gave %v", cursor, reply)
		}
	}
}

// FuzzMessage gives the server well-signed messages of any content, and checks that a wrong signature never passes.
func FuzzMessage(f *testing.F) {
	for _, kind := range []string{"execute", "history", "complete", "inspect", "shutdown"} {
		f.Add([]byte(`{"msg_type":"`+kind+`_request"}`), []byte(`{"code":"é","cursor_pos":1,"hist_access_type":"search","pattern":"*[","n":1}`), []byte("00"))
	}
	listener, err := Connection{Transport: "ipc", IP: f.TempDir() + "/k"}.listenOn(iopubPort)
	if err != nil {
		f.Fatal(err)
	}
	iopub := zmtp.NewPublisher(listener)
	f.Cleanup(iopub.Close)
	f.Fuzz(func(t *testing.T, header, content, signature []byte) {
		keyed, _ := newCodec(Connection{Key: "key"})
		frames := [][]byte{[]byte(delimiter), signature, header, []byte("{}"), []byte("{}"), content}
		if _, err := keyed.decode(frames); err == nil {
			t.Fatal("a made-up signature passed")
		}
		open, _ := newCodec(Connection{})
		message, err := open.decode(frames)
		if err != nil || message.kind == "is_complete_request" || bytes.Contains(content, []byte("wait")) {
			return
		}
		server := &Server{handler: &scripted{}, codec: open, iopub: iopub, stop: func() {}}
		server.history.add(1, "SELECT 1")
		if reply, err := server.shellReply(t.Context(), request{message: message}); err == nil {
			marshal(reply)
		}
	})
}
