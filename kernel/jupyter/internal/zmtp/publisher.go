package zmtp

import (
	"bytes"
	"net"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

const (
	maxTopics    = 64
	maxTopicSize = 1 << 10
	maxBacklog   = 1 << 20
)

// Publisher is a PUB socket. What is published before anybody subscribes is kept for the first subscriber,
// because a client's first request often overtakes its subscription.
type Publisher struct {
	*Socket

	mutex       sync.Mutex
	topics      map[*Peer][][]byte
	backlog     []Message
	backlogRoom int
}

// NewPublisher accepts subscribers until Close.
func NewPublisher(listener net.Listener) *Publisher {
	publisher := &Publisher{topics: map[*Peer][][]byte{}, backlogRoom: maxBacklog}
	publisher.Socket = Serve(listener, zmq4.Pub, maxTopicSize, publisher.subscribe)
	return publisher
}

func (p *Publisher) subscribe(peer *Peer, request Message) {
	if len(request) != 1 || len(request[0]) == 0 {
		return
	}
	wanted, topic := request[0][0] == 1, request[0][1:]
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.topics[peer] = slices.DeleteFunc(p.topics[peer], func(other []byte) bool { return bytes.Equal(other, topic) })
	if !wanted || len(p.topics[peer]) == maxTopics {
		return
	}
	p.topics[peer] = append(p.topics[peer], topic)
	for _, message := range p.backlog {
		p.deliver(message)
	}
	p.backlog, p.backlogRoom = nil, 0
}

// Publish sends a message to each peer that subscribes to a prefix of its first frame. It never waits.
func (p *Publisher) Publish(message Message) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.backlogRoom -= weight(message); p.backlogRoom > 0 {
		p.backlog = append(p.backlog, message)
	}
	p.deliver(message)
}

func (p *Publisher) deliver(message Message) {
	matches := func(topic []byte) bool { return bytes.HasPrefix(message[0], topic) }
	for peer, topics := range p.topics {
		if slices.ContainsFunc(topics, matches) && !peer.Send(message) {
			delete(p.topics, peer)
		}
	}
}
