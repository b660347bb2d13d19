package libpq

import (
	"cmp"
	"net"
	"os/user"
	"strconv"
	"syscall"
)

const knowsPeers = true

// peerOf names the user at the other end of a Unix socket.
func peerOf(conn net.Conn) (string, error) {
	socket, err := conn.(*net.UnixConn).SyscallConn()
	if err != nil {
		return "", err
	}
	var peer *syscall.Ucred
	closed := socket.Control(func(fd uintptr) {
		peer, err = syscall.GetsockoptUcred(int(fd), syscall.SOL_SOCKET, syscall.SO_PEERCRED)
	})
	if err := cmp.Or(closed, err); err != nil {
		return "", err
	}
	account, err := user.LookupId(strconv.Itoa(int(peer.Uid)))
	if err != nil {
		return "", err
	}
	return account.Username, nil
}

// limitSilence sets how long sent data may go unacknowledged.
func limitSilence(milliseconds int) func(network, address string, socket syscall.RawConn) error {
	const tcpUserTimeout = 18
	if milliseconds <= 0 {
		return nil
	}
	return func(_, _ string, socket syscall.RawConn) (err error) {
		closed := socket.Control(func(fd uintptr) {
			err = syscall.SetsockoptInt(int(fd), syscall.IPPROTO_TCP, tcpUserTimeout, milliseconds)
		})
		return cmp.Or(closed, err)
	}
}
