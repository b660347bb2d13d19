// Package zmtp serves ZeroMQ clients with zmq4's framing under its own accept loop,
// so that no client can stall or end the others.
package zmtp

import (
	"bufio"
	"bytes"
	"errors"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTime = 10 * time.Second
	flushTime     = 300 * time.Millisecond
)

// Socket is a listening ZeroMQ socket.
type Socket struct {
	listener net.Listener
	kind     zmq4.SocketType
	maxSize  uint64
	receive  func(*Peer, Message)

	mutex sync.Mutex
	peers []*Peer // oldest first
}

// Serve accepts peers until Close. Each peer's messages go to receive in order, on that peer's goroutine.
// A peer that sends a message of more than maxSize bytes is disconnected.
func Serve(listener net.Listener, kind zmq4.SocketType, maxSize uint64, receive func(*Peer, Message)) *Socket {
	socket := &Socket{listener: listener, kind: kind, maxSize: maxSize, receive: receive}
	go socket.accept()
	return socket
}

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of descriptors, until some handshakes time out
			time.Sleep(50 * time.Millisecond)
		default:
			go s.serve(conn)
		}
	}
}

func (s *Socket) serve(conn net.Conn) {
	defer func() {
		_ = recover() // zmq4 panics on some malformed handshakes
		_ = conn.Close()
	}()
	peer, err := s.handshake(conn)
	if err != nil {
		return
	}
	s.mutex.Lock()
	s.peers = append(s.peers, peer)
	s.mutex.Unlock()
	defer s.remove(peer)
	for {
		message, err := peer.conn.RecvMsg()
		if err != nil {
			return
		}
		s.receive(peer, message.Frames)
	}
}

func (s *Socket) handshake(conn net.Conn) (*Peer, error) {
	if err := conn.SetDeadline(time.Now().Add(handshakeTime)); err != nil {
		return nil, err
	}
	guarded := newGuard(conn)
	wire := &bufferedConn{Conn: guarded}
	framed, err := zmq4.Open(wire, null.Security(), s.kind, nil, true, nil)
	if err != nil {
		return nil, err
	}
	wire.buffer = bufio.NewWriterSize(conn, 16<<10)
	guarded.limit = s.maxSize
	guarded.onCommand = func(body []byte) {
		const timeToLive = 2 // bytes
		if rest, isPing := bytes.CutPrefix(body, []byte("\x04PING")); isPing && len(rest) >= timeToLive {
			_ = wire.whole(func() error { return framed.SendCmd(zmq4.CmdPong, rest[timeToLive:]) })
		}
	}
	return &Peer{Identity: framed.Peer.Meta["Identity"], wire: wire, conn: framed}, conn.SetDeadline(time.Time{})
}

func (s *Socket) remove(peer *Peer) {
	s.mutex.Lock()
	s.peers = slices.DeleteFunc(s.peers, func(other *Peer) bool { return other == peer })
	s.mutex.Unlock()
	peer.close(time.Now())
}

// SendTo sends to the newest peer with an identity, and reports whether there was one.
func (s *Socket) SendTo(identity string, message Message) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, peer := range slices.Backward(s.peers) {
		if identity != "" && peer.Identity == identity {
			return peer.Send(message)
		}
	}
	return false
}

// Close stops listening, lets queued messages leave, and disconnects the peers.
func (s *Socket) Close() {
	_ = s.listener.Close()
	s.mutex.Lock()
	peers := slices.Clone(s.peers)
	s.mutex.Unlock()
	deadline := time.Now().Add(flushTime)
	var closing sync.WaitGroup
	for _, peer := range peers {
		closing.Go(func() { peer.close(deadline) })
	}
	closing.Wait()
}
