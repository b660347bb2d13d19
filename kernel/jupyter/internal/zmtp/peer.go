package zmtp

import (
	"bufio"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// Message is the frames of one ZeroMQ message.
type Message = [][]byte

// maxQueued is how far a peer may fall behind before it is disconnected, beside one message of any size.
// ZeroMQ clients connect again by themselves.
const maxQueued = 48 << 20

// Peer is one connection to a Socket. It has its own queue, so that it can hold up nobody else.
type Peer struct {
	// Identity is the name that the peer gave itself, if any.
	Identity string

	wire *bufferedConn
	conn *zmq4.Conn

	mutex   sync.Mutex
	queue   []Message
	queued  int // bytes
	largest int // of the messages since the queue was last empty
	writing bool
	closed  bool
	written sync.WaitGroup
}

// Send queues a message, and reports whether the peer is still there. It never waits.
func (p *Peer) Send(message Message) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.queued-p.largest > maxQueued {
		p.closed, p.queue = true, nil
		_ = p.wire.Close()
	}
	if p.closed {
		return false
	}
	p.queue = append(p.queue, message)
	p.queued, p.largest = p.queued+weight(message), max(p.largest, weight(message))
	if !p.writing {
		p.writing = true
		p.written.Go(p.write)
	}
	return true
}

func weight(message Message) int {
	const overhead = 64
	total := 0
	for _, frame := range message {
		total += len(frame) + overhead
	}
	return total
}

func (p *Peer) write() {
	for message := p.next(); message != nil; message = p.next() {
		if p.wire.whole(func() error { return p.conn.SendMsg(zmq4.NewMsgFrom(message...)) }) != nil {
			_ = p.wire.Close()
		}
	}
}

func (p *Peer) next() Message {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.queue) == 0 {
		p.writing, p.largest = false, 0
		return nil
	}
	message := p.queue[0]
	p.queue[0], p.queue = nil, p.queue[1:]
	p.queued -= weight(message)
	return message
}

// close gives what is queued until the deadline to leave.
func (p *Peer) close(deadline time.Time) {
	p.mutex.Lock()
	p.closed = true
	p.mutex.Unlock()
	_ = p.wire.SetWriteDeadline(deadline)
	p.written.Wait()
	_ = p.wire.Close()
}

// bufferedConn sends a message in one write, where zmq4 makes two for each frame.
type bufferedConn struct {
	net.Conn
	mutex  sync.Mutex
	buffer *bufio.Writer // nil during the handshake
}

func (c *bufferedConn) Write(data []byte) (int, error) {
	if c.buffer == nil {
		return c.Conn.Write(data)
	}
	return c.buffer.Write(data)
}

// whole keeps the writes that send makes together.
func (c *bufferedConn) whole(send func() error) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if err := send(); err != nil {
		return err
	}
	return c.buffer.Flush()
}
