// Package jupyter speaks the kernel's side of the Jupyter messaging protocol. It knows nothing of SQL.
package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"sync"
	"sync/atomic"

	"github.com/go-zeromq/zmq4"

	"github.com/rowtrace/rowtrace/kernel/jupyter/internal/zmtp"
)

const (
	maxShellMessage = 128 << 20
	maxOtherMessage = 1 << 20
	maxWaiting      = 4096 // requests; beyond it they wait in their clients
	maxComplaints   = 20
)

// Server is a kernel's five channels.
type Server struct {
	handler Handler
	codec   *codec

	shell, control, stdin, heartbeat *zmtp.Socket
	iopub                            *zmtp.Publisher

	waiting chan request // shell requests
	inputs  chan request
	ready   chan struct{} // closed once the sockets are set
	done    context.Context
	stop    context.CancelFunc

	interruptMutex sync.Mutex
	interrupt      context.CancelFunc // of the running request
	controlMutex   sync.Mutex         // held while a control request is answered
	complaints     atomic.Int64

	// These belong to the goroutine of Serve.
	count   int
	history history
	doomed  []request // what was waiting behind a cell that failed
}

// request is a message with the way back to its sender.
type request struct {
	*message
	peer    *zmtp.Peer
	control bool
}

// Listen opens the channels. Serve must follow.
func Listen(connection Connection, handler Handler) (*Server, error) {
	codec, err := newCodec(connection)
	if err != nil {
		return nil, err
	}
	listeners, err := connection.listen(connection.IOPubPort, connection.HeartbeatPort, connection.StdinPort, connection.ShellPort, connection.ControlPort)
	if err != nil {
		return nil, err
	}
	s := &Server{handler: handler, codec: codec, waiting: make(chan request, maxWaiting), inputs: make(chan request, 1), ready: make(chan struct{})}
	s.done, s.stop = context.WithCancel(context.Background())
	s.iopub = zmtp.NewPublisher(listeners[0])
	s.heartbeat = zmtp.Serve(listeners[1], zmq4.Rep, maxOtherMessage, func(peer *zmtp.Peer, ping zmtp.Message) { peer.Send(ping) })
	s.stdin = zmtp.Serve(listeners[2], zmq4.Router, maxOtherMessage, s.verified(s.receiveInput))
	s.shell = zmtp.Serve(listeners[3], zmq4.Router, maxShellMessage, s.verified(s.receiveShell))
	s.control = zmtp.Serve(listeners[4], zmq4.Router, maxOtherMessage, s.verified(s.receiveControl))
	s.publishStatus(nil, "starting")
	close(s.ready)
	return s, nil
}

// Serve answers requests until a client asks for shutdown or the context ends, and then closes the channels.
func (s *Server) Serve(ctx context.Context) {
	defer context.AfterFunc(ctx, s.stop)()
	for s.done.Err() == nil {
		select {
		case next := <-s.waiting:
			s.answerShell(next)
		case <-s.done.Done():
		}
	}
	s.controlMutex.Lock()
	defer s.controlMutex.Unlock()
	for _, socket := range []*zmtp.Socket{s.control, s.shell, s.iopub.Socket, s.stdin, s.heartbeat} {
		socket.Close()
	}
}

// Interrupt ends the context of the running request, if there is one.
func (s *Server) Interrupt() {
	s.interruptMutex.Lock()
	defer s.interruptMutex.Unlock()
	if s.interrupt != nil {
		s.interrupt()
	}
}

func (s *Server) verified(receive func(request)) func(*zmtp.Peer, zmtp.Message) {
	return func(peer *zmtp.Peer, frames zmtp.Message) {
		<-s.ready
		message, err := s.codec.decode(frames)
		if err == nil {
			receive(request{message: message, peer: peer})
		} else if s.complaints.Add(1) <= maxComplaints {
			log.Printf("ignored a message: %v", err)
		}
	}
}

func (s *Server) receiveShell(r request) {
	select {
	case s.waiting <- r:
	case <-s.done.Done():
	}
}

func (s *Server) receiveInput(r request) {
	select {
	case s.inputs <- r:
	default: // nobody asked
	}
}

func (s *Server) receiveControl(r request) {
	s.controlMutex.Lock()
	defer s.controlMutex.Unlock()
	r.control = true
	s.answer(r, func() (object, error) { return s.anyChannelReply(r) })
}

func (s *Server) answerShell(r request) {
	ctx, cancel := context.WithCancel(s.done)
	defer cancel()
	s.interruptMutex.Lock()
	s.interrupt = cancel
	s.interruptMutex.Unlock()
	s.answer(r, func() (object, error) { return s.shellReply(ctx, r) })

	doomed := s.doomed
	s.doomed = nil
	for _, next := range doomed {
		if next.kind == "execute_request" {
			s.answer(next, func() (object, error) { return object{"status": "aborted", "execution_count": s.count}, nil })
		} else {
			s.answerShell(next)
		}
	}
}

// answer brackets a request with busy and idle. If compute returns nothing, no reply is due.
func (s *Server) answer(r request, compute func() (object, error)) {
	s.publishStatus(r.header, "busy")
	defer s.publishStatus(r.header, "idle")
	defer func() {
		if fault := recover(); fault != nil {
			s.reply(r, failureReply(&Failure{Name: "InternalError", Value: fmt.Sprint(fault)}))
		}
	}()
	content, err := compute()
	if err != nil {
		content = failureReply(&Failure{Name: "UsageError", Value: fmt.Sprintf("malformed %s: %v", r.kind, err)})
	}
	if content != nil {
		s.reply(r, content)
	}
}

func (s *Server) publish(parent json.RawMessage, kind string, content any) {
	s.iopub.Publish(s.codec.encode([][]byte{[]byte("kernel." + s.codec.session + "." + kind)}, kind, parent, content))
}

func (s *Server) publishStatus(parent json.RawMessage, state string) {
	s.publish(parent, "status", object{"execution_state": state})
}
