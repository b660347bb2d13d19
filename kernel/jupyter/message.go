package jupyter

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
)

const (
	protocolVersion = "5.4"
	delimiter       = "<IDS|MSG>"
)

type object = map[string]any

// message is a message from a client, with a good signature.
type message struct {
	route   [][]byte // the frames before the delimiter
	header  json.RawMessage
	kind    string
	content json.RawMessage
}

// codec signs and checks messages.
type codec struct {
	key     []byte
	hash    func() hash.Hash
	session string

	mutex sync.Mutex
	seen  map[[16]byte]struct{} // the start of each signature accepted
}

func newCodec(connection Connection) (*codec, error) {
	schemes := map[string]func() hash.Hash{"": sha256.New, "hmac-sha256": sha256.New, "hmac-sha384": sha512.New384, "hmac-sha512": sha512.New}
	scheme := schemes[connection.SignatureScheme]
	if scheme == nil {
		return nil, fmt.Errorf("the signature scheme %q is not supported; use hmac-sha256", connection.SignatureScheme)
	}
	return &codec{key: []byte(connection.Key), hash: scheme, session: uuid.NewString(), seen: map[[16]byte]struct{}{}}, nil
}

func (c *codec) digest(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}

func (c *codec) decode(frames [][]byte) (*message, error) {
	start := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if start < 0 || len(frames) < start+6 {
		return nil, errors.New("it has too few parts")
	}
	signature, parts := frames[start+1], frames[start+2:start+6]
	if digest := c.digest(parts); digest != nil {
		if !hmac.Equal(hex.AppendEncode(nil, digest), signature) {
			return nil, errors.New("its signature is wrong")
		}
		if c.replayed(digest) {
			return nil, errors.New("it has been sent before")
		}
	}
	var header struct {
		Kind string `json:"msg_type"`
	}
	if json.Unmarshal(parts[0], &header) != nil || header.Kind == "" {
		return nil, errors.New("its header is malformed")
	}
	return &message{route: frames[:start], header: parts[0], kind: header.Kind, content: parts[3]}, nil
}

func (c *codec) replayed(digest []byte) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_, seen := c.seen[[16]byte(digest)]
	c.seen[[16]byte(digest)] = struct{}{}
	return seen
}

func (c *codec) encode(route [][]byte, kind string, parent json.RawMessage, content any) [][]byte {
	if parent == nil {
		parent = json.RawMessage("{}")
	}
	header := object{
		"msg_id": uuid.NewString(), "msg_type": kind, "session": c.session, "username": "kernel",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion,
	}
	parts := [][]byte{marshal(header), parent, []byte("{}"), marshal(content)}
	return slices.Concat(route, [][]byte{[]byte(delimiter), hex.AppendEncode(nil, c.digest(parts))}, parts)
}

// marshal panics on a value that JSON cannot hold, which is a fault in the kernel and becomes the request's error.
func marshal(value any) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}
