package database

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/internal/libpq"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// open asks the user for the secrets that the connection needs, once for each, and adds them to typed.
func (d *Database) open(ctx context.Context, target Target, typed *libpq.Secrets) (*link, error) {
	settings, err := d.resolve(ctx, target)
	if err != nil {
		return nil, err
	}
	defer func() { d.warn(settings.Warnings) }()
	questions := []question{
		{libpq.ErrPassphrase, &typed.Passphrase, "Pass phrase for the client key: ", "Give it as sslpassword in a service file"},
		{libpq.ErrPassword, &typed.Password, fmt.Sprintf("Password for user %s: ", settings.User()), "Put the password in ~/.pgpass or PGPASSWORD"},
	}
	for {
		conn, place, err := settings.Connect(ctx, *typed, d.addHandlers)
		if err == nil {
			return &link{conn: conn, place: place, session: provenance.NewSession(conn)}, nil
		}
		failure := &ConnectionError{secret.Scrubber(target.Address)(err.Error())}
		i := slices.IndexFunc(questions, func(q question) bool { return errors.Is(err, q.need) })
		if i < 0 {
			return nil, failure
		}
		if !d.ask(ctx, questions[i]) {
			failure.Message += "\n" + questions[i].otherwise + ", or use a client that can ask for it."
			return nil, failure
		}
		questions = slices.Delete(questions, i, i+1)
	}
}

// question asks for a secret.
type question struct {
	need              error
	answer            *string
	prompt, otherwise string
}

func (d *Database) ask(ctx context.Context, q question) (answered bool) {
	if d.User == nil {
		return false
	}
	var err error
	*q.answer, err = d.User.Password(ctx, q.prompt)
	return err == nil
}

func (d *Database) warn(warnings []string) {
	for _, warning := range warnings {
		if d.User != nil {
			d.User.Notice(&pgconn.Notice{Severity: "WARNING", SeverityUnlocalized: "WARNING", Message: warning})
		}
	}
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
	if _, encrypted := d.link.conn.Conn().(*tls.Conn); encrypted {
		version += ", over TLS"
	}
	return fmt.Sprintf("%s (PostgreSQL %s)", d.link.place, version)
}

func (d *Database) resolve(ctx context.Context, target Target) (*libpq.Settings, error) {
	address, getenv := target.Address, os.Getenv
	if target.Embedded {
		server, err := d.server(ctx, target.Dir)
		if err != nil {
			return nil, &ConnectionError{"Could not start the embedded server: " + err.Error()}
		}
		address, getenv = server.URL("postgres"), preferences
	}
	settings, err := libpq.Resolve(address, getenv)
	if err != nil {
		return nil, usage.Errorf("The connection's settings cannot be used: %s.\n"+
			"Write postgresql://user@host:5432/database, or host=... dbname=... user=..., or embedded.", secret.Scrubber(address)(err.Error()))
	}
	return settings, nil
}

// preferences is the environment without the variables that were meant for another server.
func preferences(name string) string {
	if slices.Contains([]string{"PGTZ", "PGDATESTYLE", "PGGEQO", "PGAPPNAME"}, name) {
		return os.Getenv(name)
	}
	return ""
}

func (d *Database) addHandlers(config *pgconn.Config) {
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
