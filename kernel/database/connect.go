package database

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/provenance"
)

// open also returns the password that the user typed for the target, if any.
func (d *Database) open(ctx context.Context, target Target, password string) (*link, string, error) {
	config, err := d.configure(ctx, target)
	if err != nil {
		return nil, "", err
	}
	mayAsk := config.Password == "" && d.User != nil
	if config.Password == "" {
		config.Password = password
	}
	conn, err := pgconn.ConnectConfig(ctx, config)
	advice := ""
	if refusedPassword(err) && mayAsk {
		var unasked error
		if password, unasked = d.User.Password(ctx, fmt.Sprintf("Password for user %s: ", config.User)); unasked == nil {
			config.Password = password
			conn, err = pgconn.ConnectConfig(ctx, config)
		} else {
			advice = "\nThe server wants a password. Put it in ~/.pgpass or PGPASSWORD, or use a client that can ask for one."
		}
	}
	if err != nil {
		return nil, "", &ConnectionError{secret.Scrubber(target.Address)(explain(config, err)) + advice}
	}
	return &link{conn: conn, config: config, session: provenance.NewSession(conn)}, password, nil
}

func refusedPassword(err error) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (refusal.Code == "28P01" || refusal.Code == "28000" && strings.Contains(refusal.Message, "authentication failed"))
}

// explain prefers the server's own refusal to the list of every attempt, with TLS and without.
func explain(config *pgconn.Config, err error) string {
	reason := err.Error()
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		reason = fmt.Sprintf("%s (SQLSTATE %s)", refusal.Message, refusal.Code)
	} else if attempts, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		lines := strings.Split(attempts.Unwrap().Error(), "\n")
		reason = strings.Join(slices.Compact(lines), "\n")
	}
	return fmt.Sprintf("Could not connect to %s: %s", describe(config), reason)
}

func describe(config *pgconn.Config) string {
	return fmt.Sprintf("%s@%s/%s", config.User, net.JoinHostPort(config.Host, strconv.Itoa(int(config.Port))), config.Database)
}

// Describe says where the open connection leads. It never holds a password.
func (d *Database) Describe() string {
	version, _, _ := strings.Cut(d.link.conn.ParameterStatus("server_version"), " ")
	switch {
	case d.target.Dir != "":
		return fmt.Sprintf("the embedded PostgreSQL %s, which keeps its data in %s", version, d.target.Dir)
	case d.target.Embedded:
		return fmt.Sprintf("the embedded PostgreSQL %s, whose data goes when the kernel ends", version)
	}
	used := d.link.config.Copy()
	if address, ok := d.link.conn.Conn().RemoteAddr().(*net.TCPAddr); ok && slices.ContainsFunc(used.Fallbacks, func(other *pgconn.FallbackConfig) bool {
		return other.Host != used.Host || other.Port != used.Port
	}) {
		used.Host, used.Port = address.IP.String(), uint16(address.Port) // whichever of several hosts answered
	}
	if _, encrypted := d.link.conn.Conn().(*tls.Conn); encrypted {
		version += ", over TLS"
	}
	return fmt.Sprintf("%s (PostgreSQL %s)", describe(used), version)
}

func (d *Database) configure(ctx context.Context, target Target) (*pgconn.Config, error) {
	address := target.Address
	if target.Embedded {
		server, err := d.server(ctx, target.Dir)
		if err != nil {
			return nil, &ConnectionError{"Could not start the embedded server: " + err.Error()}
		}
		// These keep PG* variables that were meant for another server from applying.
		address = server.URL("postgres") + "&hostaddr=&options=&target_session_attrs=any&channel_binding=disable&require_auth=&sslnegotiation=postgres"
	}
	config, err := parseAddress(address)
	if err != nil {
		return nil, err
	}
	config.BuildContextWatcherHandler = newCanceller
	config.OnNotice = func(_ *pgconn.PgConn, notice *pgconn.Notice) {
		if d.User != nil {
			d.User.Notice(notice)
		}
	}
	config.OnNotification = func(_ *pgconn.PgConn, notification *pgconn.Notification) {
		if d.User != nil {
			d.User.Notification(notification)
		}
	}
	return config, nil
}

func (d *Database) server(ctx context.Context, dir string) (*embedded.Server, error) {
	if server := d.servers[dir]; server != nil && server.Running() {
		return server, nil
	}
	server, err := embedded.Start(ctx, embedded.Options{Dir: dir})
	if err != nil {
		return nil, err
	}
	if d.servers == nil {
		d.servers = map[string]*embedded.Server{}
	}
	d.servers[dir] = server
	return server, nil
}
