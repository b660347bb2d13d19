//go:build !linux

package libpq

import (
	"errors"
	"net"
	"syscall"
)

const knowsPeers = false

func peerOf(net.Conn) (string, error) { return "", errors.ErrUnsupported }

// limitSilence has no effect outside Linux, as in psql.
func limitSilence(int) func(network, address string, socket syscall.RawConn) error { return nil }
