package zmtp

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"net"
)

const (
	greetingSize = 64
	moreFlag     = 1
	longFlag     = 2
	commandFlag  = 4

	maxHandshakeSize = 8 << 10
	maxFrames        = 256
)

var errTooLarge = errors.New("zmtp: message too large")

// guard follows the frame headers of an incoming stream and ends it at a message that is too large.
// zmq4 allocates whatever length a header declares, before anybody has checked a signature.
type guard struct {
	net.Conn
	reader *bufio.Reader
	limit  uint64 // of a message's frames together
	// onCommand, once set, takes the commands out of the stream. zmq4 would answer a PING in the middle of another write.
	onCommand func(body []byte)

	approved     uint64 // bytes that may pass before the next header
	size, frames uint64 // of the message so far
}

func newGuard(conn net.Conn) *guard {
	return &guard{Conn: conn, reader: bufio.NewReader(conn), limit: maxHandshakeSize, approved: greetingSize}
}

func (g *guard) Read(buffer []byte) (int, error) {
	for g.approved == 0 {
		if err := g.approveFrame(); err != nil {
			return 0, err
		}
	}
	n, err := g.reader.Read(buffer[:min(uint64(len(buffer)), g.approved)])
	g.approved -= uint64(n)
	return n, err
}

func (g *guard) approveFrame() error {
	header, err := g.reader.Peek(2)
	if err != nil {
		return err
	}
	length := uint64(header[1])
	if header[0]&longFlag != 0 {
		if header, err = g.reader.Peek(9); err != nil {
			return err
		}
		length = binary.BigEndian.Uint64(header[1:])
	}
	if length > g.limit-g.size || g.frames == maxFrames {
		return errTooLarge
	}
	if header[0]&commandFlag != 0 && g.onCommand != nil {
		return g.takeCommand(len(header), length)
	}
	g.approved = uint64(len(header)) + length
	g.size, g.frames = g.size+length, g.frames+1
	if header[0]&moreFlag == 0 {
		g.size, g.frames = 0, 0
	}
	return nil
}

func (g *guard) takeCommand(headerSize int, length uint64) error {
	if length > maxHandshakeSize {
		return errTooLarge
	}
	frame := make([]byte, headerSize+int(length))
	if _, err := io.ReadFull(g.reader, frame); err != nil {
		return err
	}
	g.onCommand(frame[headerSize:])
	return nil
}
