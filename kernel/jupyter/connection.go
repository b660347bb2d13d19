package jupyter

import (
	"encoding/json"
	"fmt"
	"net"
	"os"
	"strconv"
)

// Connection is the content of a connection file.
type Connection struct {
	Transport       string `json:"transport"`
	IP              string `json:"ip"`
	Key             string `json:"key"`
	SignatureScheme string `json:"signature_scheme"`
	ShellPort       int    `json:"shell_port"`
	ControlPort     int    `json:"control_port"`
	StdinPort       int    `json:"stdin_port"`
	IOPubPort       int    `json:"iopub_port"`
	HeartbeatPort   int    `json:"hb_port"`
}

// ReadConnection reads a connection file.
func ReadConnection(path string) (Connection, error) {
	connection := Connection{Transport: "tcp", IP: "127.0.0.1"}
	content, err := os.ReadFile(path)
	if err != nil {
		return connection, err
	}
	if err := json.Unmarshal(content, &connection); err != nil {
		return connection, fmt.Errorf("%s is not a connection file: %w", path, err)
	}
	return connection, nil
}

// listen opens every port, or none.
func (c Connection) listen(ports ...int) (listeners []net.Listener, err error) {
	for _, port := range ports {
		listener, err := c.listenOn(port)
		if err != nil {
			for _, opened := range listeners {
				_ = opened.Close()
			}
			return nil, err
		}
		listeners = append(listeners, listener)
	}
	return listeners, nil
}

func (c Connection) listenOn(port int) (net.Listener, error) {
	switch {
	case port <= 0:
		return nil, fmt.Errorf("the connection file lacks a port")
	case c.Transport == "ipc":
		path := c.IP + "-" + strconv.Itoa(port)
		if info, err := os.Lstat(path); err == nil && info.Mode()&os.ModeSocket != 0 {
			_ = os.Remove(path) // left by a kernel that was killed
		}
		return net.Listen("unix", path)
	case c.Transport != "tcp":
		return nil, fmt.Errorf("the transport %q is neither tcp nor ipc", c.Transport)
	case c.IP == "*":
		return net.Listen("tcp", ":"+strconv.Itoa(port))
	}
	return net.Listen("tcp", net.JoinHostPort(c.IP, strconv.Itoa(port)))
}
