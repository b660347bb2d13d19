package database

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

const defaultConnectTimeout = 15 * time.Second

// clientKeys are libpq's. pgx does not know them, and would pass them on for the server to refuse.
var clientKeys = strings.Fields(`hostaddr keepalives keepalives_idle keepalives_interval keepalives_count tcp_user_timeout
	sslcompression fallback_application_name`)

// driverScheme is how SQLAlchemy and JDBC spell a URL.
var driverScheme = regexp.MustCompile(`^(?:jdbc:)?postgres(?:ql)?(?:\+\w+)?://`)

// parseAddress reads an address as psql does, where pgx alone would differ.
func parseAddress(address string) (*pgconn.Config, error) {
	config, err := parseWithPgx(address)
	if err != nil {
		return nil, err
	}
	ip, given := config.RuntimeParams["hostaddr"]
	if !given {
		ip = os.Getenv("PGHOSTADDR")
	}
	if ip != "" && strings.HasPrefix(config.Host, "/") { // no host was given
		address = withSetting(address, "host", ip)
	}
	if config.Database == "" { // .pgpass is searched for the default name too
		address = withSetting(address, "dbname", config.User)
	}
	if config, err = parseWithPgx(address); err != nil {
		return nil, err
	}
	if ip != "" {
		config.LookupFunc = func(context.Context, string) ([]string, error) { return []string{ip}, nil }
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, defaultConnectTimeout)

	parameters := config.RuntimeParams
	parameters["client_encoding"] = "UTF8"
	parameters["application_name"] = cmp.Or(parameters["application_name"], parameters["fallback_application_name"], "rowtrace")
	for _, key := range clientKeys {
		delete(parameters, key)
	}
	if parameters["gssencmode"] != "require" {
		delete(parameters, "gssencmode")
	}
	return config, nil
}

func parseWithPgx(address string) (*pgconn.Config, error) {
	config, err := pgconn.ParseConfig(driverScheme.ReplaceAllString(address, "postgresql://"))
	if unparsed, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		unparsed.ConnString = "" // a mistyped address may hold a password where no pattern finds it
		reason := secret.Scrubber(address)(strings.TrimPrefix(unparsed.Error(), "cannot parse ``: "))
		if strings.HasPrefix(reason, "failed to parse as") {
			reason, _, _ = strings.Cut(reason, " (") // the detail quotes part of the address
		}
		return nil, usage.Errorf("The connection's address cannot be used: %s.\n"+
			"Write postgresql://user@host:5432/database, or host=... dbname=... user=..., or embedded.", reason)
	} else if err != nil {
		return nil, err
	}
	if strings.Contains(config.Host, "@") && !strings.HasPrefix(config.Host, "/") {
		return nil, usage.Errorf("The URL has more than one @. Write an @ in a name or password as %s.", url.QueryEscape("@"))
	}
	return config, nil
}

func withSetting(address, key, value string) string {
	if !driverScheme.MatchString(address) {
		return address + " " + key + "='" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(value) + "'"
	}
	separator := "?"
	if address = strings.TrimRight(address, "?&"); strings.Contains(address, "?") {
		separator = "&"
	}
	return address + separator + key + "=" + url.PathEscape(value)
}
