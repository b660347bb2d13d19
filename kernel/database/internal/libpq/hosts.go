package libpq

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// host is one of the servers to try.
type host struct {
	name    string // or a socket's folder. It may be empty if there is an address
	address string // numeric, from hostaddr
	port    int
}

func (h host) isSocket() bool { return h.address == "" && strings.ContainsAny(h.name[:1], "/@") }

func (h host) String() string {
	return net.JoinHostPort(cmp.Or(h.name, h.address), strconv.Itoa(h.port))
}

// defaultSocketFolder is built into each psql: the first on Debian and Red Hat, and /tmp elsewhere.
func defaultSocketFolder() string {
	if folder := "/var/run/postgresql"; exists(folder) {
		return folder
	}
	return "/tmp"
}

func (s *Settings) listHosts() ([]host, error) {
	names, addresses, ports := strings.Split(s.values["host"], ","), strings.Split(s.values["hostaddr"], ","), strings.Split(s.values["port"], ",")
	switch {
	case s.values["hostaddr"] == "":
		addresses = make([]string, len(names))
	case s.values["host"] == "":
		names = make([]string, len(addresses))
	case len(names) != len(addresses):
		return nil, fmt.Errorf("host lists %d names, but hostaddr %d addresses", len(names), len(addresses))
	}
	if len(ports) == 1 {
		ports = slices.Repeat(ports, len(names))
	} else if len(ports) != len(names) {
		return nil, fmt.Errorf("port lists %d numbers for %d hosts", len(ports), len(names))
	}
	hosts := make([]host, len(names))
	for i := range hosts {
		port, err := strconv.Atoi(cmp.Or(strings.TrimSpace(ports[i]), "5432"))
		if err != nil || port < 1 || port > 65535 {
			return nil, errors.New("port must be a number from 1 to 65535")
		}
		if _, err := netip.ParseAddr(addresses[i]); err != nil && addresses[i] != "" {
			return nil, errors.New("hostaddr must be a numeric address; give a name as host")
		}
		if hosts[i] = (host{names[i], addresses[i], port}); names[i]+addresses[i] == "" {
			hosts[i].name = defaultSocketFolder()
		}
	}
	return hosts, nil
}

// inTurn returns hosts or addresses in the order in which to try them.
func inTurn[T any](s *Settings, items []T) []T {
	if items = slices.Clone(items); s.values["load_balance_hosts"] == "random" {
		rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	}
	return items
}

// lookUp returns the places at which a host may be dialled.
func (h host) lookUp(ctx context.Context) ([]string, error) {
	port := strconv.Itoa(h.port)
	if h.isSocket() {
		return []string{filepath.Join(h.name, ".s.PGSQL."+port)}, nil
	}
	addresses, err := net.DefaultResolver.LookupHost(ctx, cmp.Or(h.address, h.name))
	for i, address := range addresses {
		addresses[i] = net.JoinHostPort(address, port)
	}
	return addresses, err
}

func (s *Settings) dial(ctx context.Context, h host, place string) (net.Conn, error) {
	if h.isSocket() {
		return s.dialSocket(ctx, place)
	}
	dialer := net.Dialer{KeepAlive: -1, Control: limitSilence(s.number("tcp_user_timeout")), KeepAliveConfig: net.KeepAliveConfig{
		Enable:   s.number("keepalives") != 0,
		Idle:     s.seconds("keepalives_idle"),
		Interval: s.seconds("keepalives_interval"),
		Count:    s.number("keepalives_count"),
	}}
	conn, err := dialer.DialContext(ctx, "tcp", place)
	if err != nil {
		return nil, passOver{err}
	}
	return conn, nil
}

func (s *Settings) dialSocket(ctx context.Context, path string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "unix", path)
	if err != nil {
		return nil, passOver{err}
	}
	if wanted := s.values["requirepeer"]; wanted != "" {
		owner, err := peerOf(conn)
		if err == nil && owner != wanted {
			err = fmt.Errorf("the server runs as %s, not %s", owner, wanted)
		}
		if err != nil {
			_ = conn.Close()
			return nil, fmt.Errorf("requirepeer: %w", err)
		}
	}
	return conn, nil
}

func (s *Settings) seconds(name string) time.Duration {
	return time.Duration(s.number(name)) * time.Second
}
